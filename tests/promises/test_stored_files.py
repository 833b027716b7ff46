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


def kept(*names):
    return [later("laboratory-and-after-approval.zip", name) for name in names]


@pytest.mark.parametrize(
    "procedure", ["tw-fuel", "tw-motorcycle-enclosure", "eu-motorcycle-permeation", "us-permeation"]
)
def test_records_without_a_vehicle(procedure):
    files = kept(*(f"{procedure}.{ending}" for ending in ("json", "xml", "xlsx")))
    assert [json.loads(VALIDATOR.convert(each, "json")) for each in files] == [json.loads(files[0].data)] * 3


@pytest.mark.parametrize(("name", "rule"), [("production.xlsx", "limit.vent"), ("in-service.xlsx", "canister.sniff")])
def test_records_after_approval(name, rule):
    assessment = VALIDATOR.validate(*kept(name))
    assert (status(assessment, rule), status(assessment, "data.all_read")) == ("pass", "pass")


def test_a_stored_result_decides_a_sample_as_it_did():
    result, sample = (json.loads(each.data) for each in kept("production-result.json", "sample.json"))
    now = VALIDATOR.sample([Assessment.from_dict(result)], sample["plan"]).to_dict()
    assert (now["outcome"], now.keys() >= sample.keys(), holds(now["tests"], sample["tests"])) == ("pass", True, True)


def test_a_laboratorys_folder_and_what_was_made_from_it():
    lab = VALIDATOR.laboratory(kept("lab/equipment.json", "lab/fuel.json", "lab/march.json"))
    test, result, report, survey = kept("test.json", "with-lab.json", "with-lab.pdf", "survey.json")
    assert sum(each.from_lab for each in VALIDATOR.validate(test, lab=lab).inputs) == 3
    assert holds(Assessment.from_dict(json.loads(result.data)).to_dict(), json.loads(result.data))
    found = {each.name: each.status for each in VALIDATOR.verify(report).checks}
    assert (found["attachments"], found["result"] in ("ok", "rules_changed")) == ("ok", True)
    assert VALIDATOR.survey(lab).to_dict().keys() >= json.loads(survey.data).keys()


def test_a_short_template():
    assessment = VALIDATOR.validate(*kept("short-template.xlsx"))
    assert (assessment.value_of("vehicle.model"), status(assessment, "data.all_read")) == ("Synthetic 125", "pass")


def test_what_the_page_keeps():
    form, *parts = kept("form.xlsx", "logger.csv", "standing-data.xlsx", "corrected.toml", "typed-values.json")
    claims = {each.key: (each.how, each.place) for each in VALIDATOR.validate(form, parts).claims}
    assert (claims["declared.total"], claims["vehicle.vin"][0]) == (("mapped", "測試紀錄!B12"), "typed")
    record, policy = decided("record.json", "policy.toml")
    assert VALIDATOR.review(VALIDATOR.validate(record), [*kept("review.json"), policy]).review.decision == "accepted"
