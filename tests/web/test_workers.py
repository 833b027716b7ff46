"""The service's own faults, and its workers' lives."""

import re
import sys
from pathlib import Path
from types import ModuleType

import faulty_plugin
import psutil
import pytest
from fastapi import FastAPI
from fastapi.testclient import TestClient

import shedcheck
from shedcheck.web import create_app
from support import VALIDATOR, example_bytes

RECORD = {"record": example_bytes("tw-car-crankcase")}


def workers():
    return {each for each in psutil.Process().children() if "spawn_main" in " ".join(each.cmdline())}


def test_a_fault_answers_500_and_is_logged_without_the_record(caplog):
    with TestClient(create_app(shedcheck.Validator(["taiwan", faulty_plugin]), jobs=1)) as client:
        for word, logged in (("crash", "KeyError"), ("raise", "RuntimeError"), ("kill", "ended with code -9")):
            answer = client.post("/v1/validate", files={"record": ("SECRET.txt", f"{word} SECRET")})
            assert (answer.status_code, answer.json()["status"]) == (500, 500)
            assert (caplog.records[-1].name, logged in caplog.records[-1].message) == ("shedcheck.web", True)
        assert "SECRET" not in caplog.text
        assert client.post("/v1/validate", files=RECORD).json()["verdict"] == "conforming"


def test_a_fault_outside_the_workers(caplog, monkeypatch):
    validator = shedcheck.Validator(["taiwan"])
    monkeypatch.setattr(validator, "describe_rules", lambda procedure: {}[procedure.upper()])
    assert TestClient(create_app(validator)).get("/v1/procedures/tw-car-2008/rules").status_code == 500
    assert ("KeyError" in caplog.text, "TW-CAR" in caplog.text) == (True, False)


def test_health(monkeypatch):
    client = TestClient(create_app(VALIDATOR, jobs=1, token="a-long-enough-token", max_requests=0))
    assert client.get("/v1/health").json() == {"status": "ok"}

    def no_processes(*_):
        raise OSError("no more processes")

    monkeypatch.setattr("shedcheck.web.runner.Workers", no_processes)
    assert client.get("/v1/health").status_code == 503


@pytest.mark.parametrize("as_module", [False, True])
def test_the_manuals_plugin_is_served(as_module, caplog, monkeypatch):
    guide = (Path(__file__).parents[2] / "docs/plugins.md").read_text(encoding="utf-8")
    module = ModuleType("made_up_plugin")
    exec(re.findall(r"```python\n(.*?)```", guide, re.DOTALL)[0], vars(module))
    module.shedcheck_procedures = module.hookimpl(lambda: [module.strict])
    monkeypatch.setitem(sys.modules, module.__name__, module)
    validator = shedcheck.Validator([module]) if as_module else module.validator
    with TestClient(create_app(validator, jobs=1)) as client:
        record = client.get("/v1/procedures/example-warm-oil/template?example=true&format=json").content
        assert client.post("/v1/validate", files={"record": record}).json()["verdict"] == "conforming"
    assert caplog.text.count("module that can be imported") == 1


def test_workers_end_with_the_app_that_mounts_ours():
    before, outer = workers(), FastAPI()
    outer.mount("/emissions", create_app(VALIDATOR, jobs=1))
    with TestClient(outer) as client:
        assert client.post("/emissions/v1/validate", files=RECORD).status_code == 200
        assert len(workers() - before) == 1
    assert workers() - before == set()
