PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint test-external bench docs messages

demo: .venv/.core
	$(BIN)/python examples/demo.py demo

test: .venv/.test
	$(BIN)/python -m pytest -q -n auto

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python scripts/catalogs.py --check
	$(BIN)/python scripts/reference.py --check

test-external: .venv/.dev
	$(BIN)/python -m pytest -q tests/external $(PYTEST_OPTIONS)

bench: .venv/.dev
	rm -rf build/bench
	$(BIN)/python -m build --wheel --outdir build/bench/dist
	$(PYTHON) -m venv build/bench/venv
	build/bench/venv/bin/pip install --quiet build/bench/dist/*.whl
	build/bench/venv/bin/python benchmarks/speed.py build/bench/work
	$(BIN)/python benchmarks/page.py build/bench/page

docs: .venv/.test
	$(BIN)/python scripts/reference.py
	$(BIN)/python scripts/surface.py > tests/promises/public_surface.txt

messages: .venv/.core
	$(BIN)/python scripts/catalogs.py

.venv/.core: pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.test .venv/.dev: .venv/.%: .venv/.core
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	touch $@
