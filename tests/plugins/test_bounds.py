"""Every rule on both sides of its bound, and with its evidence absent."""

from collections import defaultdict

import pytest
from bounds_tables import cases

from shedcheck.engine.verdict import verdict_of
from shedcheck.model.terms import walk
from support import GONE, PROCEDURES, VALIDATOR, all_findings, check, example, one_finding, status

CASES = defaultdict(list)
for case in cases():
    CASES[case.procedure, case.rule].append(case)

# These rules are tested for every procedure at once: below, or in the files on fuels, diesel limits, stated figures and evidence.
ELSEWHERE = (
    "declarations.",
    "declared.",
    "limit.declared",
    "fuel.",
    "report.identity",
    "report.issued_on",
    "report.tested_on",
    "canister.aged_before_test",
    "data.all_read",
    "data.confirmed",
    "data.scatter",
    "diurnal.profile_mean",
)
ONLY_IN_SERVICE = ("declarations.loaded_outside", "declarations.selected")
DIESEL_LIMITS = {"jp-diesel-10mode", "us-diesel-ftp", "us-diesel-heavy-duty"}


def rule_ids(procedure):
    return [rule["id"] for rule in VALIDATOR.describe_rules(procedure)]


def so_that_all_apply(procedure):
    needed = {
        "crankcase.sealed": {"crankcase.conditions": [{"speed": 0, "load": 0, "pressure": -0.1}]},
        "declarations.discharged": {"vehicle.hybrid": "ovc", "vehicle.devices_aged": True},
    }
    return {key: value for rule in rule_ids(procedure) for key, value in needed.get(rule, {}).items()}


def unread_sections(procedure, rule):
    """The long ones that the rule has no use for. Reading them for each case would take most of the time."""
    own = next((each for each in VALIDATOR.procedures[procedure].rules if each.id == rule), None)
    if not own or rule.startswith(("data.", "result.", "declared.", "limit.")):
        return set()
    return {"fuel", "calibration", "instruments"} - {term.key.partition(".")[0] for term in walk([own.judge])}


@pytest.mark.parametrize(("procedure", "rule"), CASES)
def test_each_side_of_the_bound(procedure, rule):
    breached, unread = None, unread_sections(procedure, rule)
    for case in CASES[procedure, rule]:
        record = case.record()
        found = one_finding({name: part for name, part in record.items() if name not in unread}, rule)
        assert found.status in case.expected, f"{case.line} at {case.value}: {found.message}"
        breached = breached or (found.status == "fail" and record)
    if breached:
        findings = all_findings(breached)
        assert verdict_of(findings, VALIDATOR.procedures[procedure].supports_tests) in ("invalid", "nonconforming")
        assert "error" not in {each.status for each in findings}


@pytest.mark.parametrize("procedure", PROCEDURES)
def test_no_rule_lacks_its_cases(procedure):
    untested = []
    for rule in rule_ids(procedure):
        if (
            rule.startswith(ELSEWHERE)
            or rule.endswith((".in_date", "_margin", "_declared"))
            or (procedure in DIESEL_LIMITS and rule.startswith("limit."))
        ):
            continue
        expected = {case.expected[0] for case in CASES.get((procedure, rule), ())}
        if "pass" not in expected or len(expected) < 2:
            untested.append(rule)
    assert not untested


@pytest.mark.parametrize("procedure", PROCEDURES)
def test_no_rule_passes_on_an_empty_record(procedure):
    assessment = VALIDATOR.validate({"procedure": procedure})
    assert assessment.verdict == "incomplete"
    assert [each.rule for each in assessment.findings] == rule_ids(procedure)
    assert [each.rule for each in assessment.having("pass", "fail", "warning", "error")] == [
        "data.all_read",
        "data.confirmed",
    ]
    assert all(each.detail for each in assessment.having("missing", "not_applicable"))


@pytest.mark.parametrize("procedure", PROCEDURES)
def test_declarations(procedure):
    covered = so_that_all_apply(procedure)
    for rule in (rule for rule in rule_ids(procedure) if rule.startswith("declarations.")):
        for answer, expected in ((True, "pass"), (False, "fail"), (GONE, "missing")):
            purpose = {"report.purpose": "in_service"} if rule in ONLY_IN_SERVICE else {}
            found = one_finding(example(procedure, {rule: answer, **covered, **purpose}, logs=False), rule)
            assert found.status == expected
            assert [note.kind for note in found.notes][:1] == ["declared"]


@pytest.mark.parametrize("procedure", PROCEDURES)
def test_declared_figures_and_identity(procedure):
    for name, text in example(procedure).get("declared", {}).items():
        absent = "not_applicable" if name == "corrected" else "missing"
        for value, expected in ((text, "pass"), (f"{float(text) * 1.02 + 0.02:.4f}", "fail"), (GONE, absent)):
            assert status(check(procedure, {f"declared.{name}": value}, logs=False), f"declared.{name}") == expected
    assert status(check(procedure, {"report.number": GONE}, logs=False), "report.identity") == "missing"


@pytest.mark.parametrize("procedure", [each for each in PROCEDURES if not each.endswith("permeation")])
def test_calibration_dates_of_instruments(procedure):
    day, covered = check(procedure).value_of("report.tested_on"), so_that_all_apply(procedure)
    for rule in (rule for rule in rule_ids(procedure) if rule.endswith(".in_date")):
        key = rule.removesuffix(".in_date")
        for edits, expected in (
            ({f"{key}.calibrated_on": day, f"{key}.due_on": day}, "pass"),
            ({f"{key}.due_on": "2026-03-08"}, "fail"),
            ({f"{key}.calibrated_on": "2026-03-11"}, "fail"),
            ({f"{key}.calibrated_on": day.replace("2026", "2025")}, "pass"),
            ({f"{key}.calibrated_on": "2025-03-08"}, "missing"),
            ({}, "not_applicable"),
        ):
            assert one_finding(example(procedure, covered | edits, logs=False), rule).status == expected
    assert day in ("2026-03-09", "2026-03-10")
