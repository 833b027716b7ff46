"""The manual's examples run, and its links lead somewhere."""

import json
import re
import tomllib
import zipfile
from pathlib import Path

import pytest
from click.testing import CliRunner
from european_report import european_report
from laboratory_files import laboratory_files
from vehicles import IN_SERVICE, measuring

from shedcheck import hookspecs
from shedcheck.cli.main import shedcheck
from support import VALIDATOR, example_bytes, status

ROOT = Path(__file__).parents[2]
PAGES = {path.name: path for path in (ROOT / "README.md", *(ROOT / "docs").glob("*.md"))}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", PAGES[page].read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", ["embedding.md", "plugins.md"])
def test_python_examples(page):
    names = {}
    exec("\n".join(blocks(page, "python")), names)
    assert names["validator"].procedures


def test_the_readmes_commands(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("records").mkdir()
    for name, data in laboratory_files(VALIDATOR).items():
        Path("records" if name.startswith("standing") else "", name).write_bytes(data)
    Path("report.pdf").write_bytes(european_report())
    with zipfile.ZipFile("march.zip", "w") as archive:
        archive.writestr("one/test.json", example_bytes("tw-car-2008"))
    Path("cars").mkdir()
    for name in "abc":
        car = measuring(1.2, "eu-car-r83", IN_SERVICE | {"vehicle.vin": name, "vehicle.family": "EV-1"})
        Path("cars", f"{name}.json").write_text(json.dumps(car))
    commands = re.findall("`shedcheck ([^`]+)`", PAGES["README.md"].read_text(encoding="utf-8"))
    assert [CliRunner().invoke(shedcheck, each.split()).exit_code for each in commands] == [1, 1, 0, 0, 0, 0]
    assert {"letter.pdf", "march.xlsx", "test.xlsx"} <= {path.name for path in Path().iterdir()}


def test_the_record_and_the_mapping():
    assert status(VALIDATOR.validate(json.loads(blocks("files.md", "json")[0])), "data.all_read") == "pass"
    sheet = "SHED容積,46800\n\nDay,Clock,CH2\n2026-03-10,09:00,16\n2026-03-10,09:01,16.2\n"
    assessment = VALIDATOR.validate(sheet.encode(), [blocks("mappings.md", "toml")[0].encode()])
    assert (assessment.value_of("enclosure.volume"), status(assessment, "diurnal.fuel_start")) == ("46800 L", "pass")


def test_every_hook_is_in_the_guide():
    guide = PAGES["plugins.md"].read_text(encoding="utf-8")
    assert [name for name in vars(hookspecs) if name.startswith("shedcheck_") and name not in guide] == []


@pytest.mark.parametrize("page", PAGES)
def test_links(page):
    targets = re.findall(r'(?:\]\(|src=")([^)#"]+)', PAGES[page].read_text(encoding="utf-8"))
    assert [target for target in targets if not (PAGES[page].parent / target).exists()] == []


def test_every_declared_dependency_has_its_licence():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = [each for name, each in project["optional-dependencies"].items() if name not in ("test", "dev")]
    names = {re.match(r"[\w-]+", each)[0] for group in (project["dependencies"], *extras) for each in group}
    assert names - set(re.findall(r"[\w-]+", PAGES["dependencies.md"].read_text(encoding="utf-8"))) == set()
