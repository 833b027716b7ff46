"""The five plugins of 0.1.0, installed as another distribution, against today's kit."""

import json
import re
import sys
import zipfile
from pathlib import Path

import pytest

import shedcheck

TESTS = Path(__file__).parents[1]
NAMES = ["china", "europe", "japan", "taiwan", "united_states"]
RULE_IDS = json.loads((TESTS / "format_1/rule_ids.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def validator(tmp_path_factory):
    """Only the packages' names are changed, so that they can stand beside today's."""
    folder = tmp_path_factory.mktemp("site")
    with zipfile.ZipFile(TESTS / "stored/plugins-0.1.0.zip") as archive:
        for name in (name for name in archive.namelist() if not name.endswith("/")):
            path = folder / name.replace("shedcheck_", "first_")
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(re.sub(rf"shedcheck_({'|'.join(NAMES)})".encode(), rb"first_\1", archive.read(name)))
    (metadata := folder / "first-0.1.0.dist-info").mkdir()
    (metadata / "METADATA").write_text("Name: first\nVersion: 0.1.0\n")
    (metadata / "entry_points.txt").write_text("[shedcheck]\n" + "".join(f"first_{n} = first_{n}\n" for n in NAMES))
    sys.path.append(str(folder))
    try:
        yield shedcheck.Validator([f"first_{name}" for name in NAMES])
    finally:
        sys.path.remove(str(folder))


def test_they_load(validator):
    assert [problem for plugin in validator.plugins for problem in plugin.problems] == []
    assert set(validator.procedures) == set(RULE_IDS)
    assert validator.which("car", standard="2019")[0].procedure == "tw-car-2019"


@pytest.mark.parametrize("procedure", RULE_IDS)
def test_they_judge_their_examples(validator, procedure):
    assessment = validator.validate(validator.template(procedure, example=True, format="json"))
    # That example's hot soak lasts 61 min from sealing, which 0.1.0 wrongly passed.
    overdue = ["hot_soak.duration"] if procedure in ("eu-motorcycle", "tw-motorcycle-2017") else []
    assert [each.rule for each in assessment.having("fail", "missing", "error")] == overdue
    assert set(RULE_IDS[procedure].split()) <= {each.rule for each in assessment.findings}
