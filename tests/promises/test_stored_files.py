"""What users stored with format 1 opens whole, and no rule id goes away."""

import json
import tomllib
import zipfile
from pathlib import Path

import pytest

from shedcheck import Assessment, File
from support import VALIDATOR, status

FROZEN = Path(__file__).parents[1] / "format_1"
RULE_IDS = json.loads((FROZEN / "rule_ids.json").read_text(encoding="utf-8"))


def stored(archive, name):
    with zipfile.ZipFile(FROZEN / archive) as members:
        return File(name, members.read(name))


def holds(now, then):
    """All that was stored is there. Later releases may add keys."""
    if isinstance(then, dict):
        return all(key in now and holds(now[key], value) for key, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


@pytest.mark.parametrize("procedure", RULE_IDS)
def test_records(procedure):
    whole = json.loads(stored("records.zip", f"{procedure}.json").data)
    for ending in ("json", "xml", "xlsx"):
        assert json.loads(VALIDATOR.convert(stored("records.zip", f"{procedure}.{ending}"), "json")) == whole
    findings = VALIDATOR.validate(whole).findings
    assert set(RULE_IDS[procedure].split()) <= {each.rule for each in findings}


@pytest.mark.parametrize(
    "names",
    [
        "taiwan-form.xlsx taiwan-form.toml",
        "mainland-sheet.xlsx mainland-logger.csv mainland-sheet.toml",
        "lims-export.xml lims-export.toml",
    ],
)
def test_mappings(names):
    main, *parts = (stored("mappings.zip", name) for name in names.split())
    assessment = VALIDATOR.validate(main, parts)
    assert (status(assessment, "limit.total"), status(assessment, "data.all_read")) == ("pass", "pass")


def test_result():
    tree = json.loads((FROZEN / "result.json").read_text(encoding="utf-8"))
    assessment = Assessment.from_dict(tree)
    assert holds(assessment.to_dict(), tree)
    assert VALIDATOR.render(assessment).startswith(b"%PDF")


def test_report():
    found = {each.name: each.status for each in VALIDATOR.verify(FROZEN / "report.pdf").checks}
    assert (found["attachments"], found["result"] in ("ok", "rules_changed")) == ("ok", True)


def later(archive, name):
    return stored(FROZEN.with_name("stored") / archive, name)


def test_an_accepted_mapping():
    main, *parts = (
        later("accepted-form.zip", name) for name in ("form.xlsx", "logger.csv", "standing-data.xlsx", "our-lab.toml")
    )
    assessment = VALIDATOR.validate(main, parts)
    assert [status(assessment, rule) for rule in ("data.confirmed", "data.all_read", "declared.total")] == ["pass"] * 3
    mapped = {claim.key for claim in assessment.claims if claim.how == "mapped"}
    assert mapped >= set(tomllib.loads(parts[-1].data.decode())["fields"])


@pytest.mark.parametrize("name", ["inferred-result.json", "declared-result.json"])
def test_results_with_claims_and_with_declared_figures(name):
    tree = json.loads(later("accepted-form.zip", name).data)
    assessment = Assessment.from_dict(tree)
    assert holds(assessment.to_dict(), tree)
    assert VALIDATOR.render(assessment).startswith(b"%PDF")


def decided(*names):
    return [later("documents-and-decisions.zip", name) for name in names]


def test_a_mapping_of_sentences():
    main, mapping = decided("prose.pdf", "prose.toml")
    assessment = VALIDATOR.validate(main, [mapping])
    assert (assessment.value_of("declared.total"), status(assessment, "data.confirmed")) == ("0.76 g", "pass")


def test_a_report_on_a_chosen_test():
    [report] = decided("chosen-test.pdf")
    assert VALIDATOR.validate(report).value_of("report.number") == "R-2"


def test_a_review_and_a_policy_still_hold():
    record, *reviews = decided("record.json", "review.toml", "policy.toml")
    review = VALIDATOR.review(VALIDATOR.validate(record), reviews).review
    assert (review.decision, [each.state for each in review.rulings]) == ("accepted", ["accepted"] * 2)


def test_a_reviewed_result_and_its_report():
    result, report = decided("reviewed.json", "reviewed.pdf")
    assessment = Assessment.from_dict(json.loads(result.data))
    assert holds(assessment.to_dict(), json.loads(result.data))
    assert VALIDATOR.render(assessment).startswith(b"%PDF")
    found = {each.name: each.status for each in VALIDATOR.verify(report).checks}
    assert (found["attachments"], found["review"]) == ("ok", "ok")


def test_a_filled_reply():
    record, reply = decided("lacking.json", "reply.xlsx")
    assert status(VALIDATOR.validate(record, [reply]), "fuel.sulfur") == "pass"
