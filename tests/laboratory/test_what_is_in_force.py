"""What a test takes from a laboratory's folder."""

import json
import pickle

import pytest
from lab_folder import TEST, WHOLE, checks, equipment, file, fuel, judged, leaking, said, short_test, used, usual

from certificates import certificate, result, table
from shedcheck import File
from support import GONE, VALIDATOR, check, example, finding, status


def test_it_gives_the_same_findings_as_a_whole_record():
    assessment, whole = judged(usual()), check(TEST)
    assert assessment.verdict == "conforming"
    assert [(e.rule, e.status, e.found) for e in assessment.findings] == [
        (e.rule, e.status, e.found) for e in whole.findings
    ]
    assert "march.json: /calibration/propane/injected" in finding(assessment, "calibration.recovery").sources


def test_only_the_latest_before_the_test_is_used_and_attached():
    others = [checks("february.json", -28), leaking("april.json", 30), leaking("other.json", 3, enclosure="SHED-2")]
    assessment = judged([*usual(), *others, fuel("old.json", {"fuel.batch": "B-6", "fuel.properties.sulfur": 900})])
    assert (assessment.verdict, used(assessment)) == ("conforming", ["equipment.json", "fuel.json", "march.json"])


def test_a_failed_check_is_not_skipped_for_an_older_good_one():
    assessment = judged([*usual(), leaking("later.json", 3, only=["propane"])])
    assert (assessment.verdict, status(assessment, "calibration.retention")) == ("invalid", "fail")
    assert used(assessment) == ["equipment.json", "fuel.json", "later.json", "march.json"]


def test_a_repeated_check_replaces_a_failed_one():
    assert judged([*usual(), leaking("failed.json", -2)]).verdict == "conforming"


def test_a_later_check_is_not_completed_from_an_older():
    assessment = judged([*usual(), checks("later.json", 3, {"calibration.propane.injected": GONE}, ["propane"])])
    assert status(assessment, "calibration.recovery") == "missing"


@pytest.mark.parametrize(
    "edits",
    [
        {"calibration.propane.readings.2.hc": "leak!"},
        {"calibration.propane.readings.*.time": GONE, "calibration.propane.readings.2.hc": 90},
        {"enclosure": GONE},
        {"calibration.propane.readings": GONE},
        {"calibration.propane.readings.0.time": "2025-03-05T09:00"},
    ],
    ids=["unreadable", "undated", "of no enclosure", "unread", "a slip in a year"],
)
def test_a_check_that_may_be_the_latest_blocks_the_verdict(edits):
    assessment = judged([*usual(), checks("doubtful.json", 3, edits, ["propane"])])
    assert (assessment.verdict, status(assessment, "data.confirmed")) == ("incomplete", "missing")
    assert "doubtful.json" in said(assessment)


def test_two_that_disagree_are_both_named_and_neither_is_used():
    assessment = judged([*usual(), leaking("copy.json")])
    assert (assessment.verdict, status(assessment, "calibration.retention")) == ("incomplete", "missing")
    assert "copy.json" in said(assessment) and "march.json" in said(assessment)


def test_two_that_agree_count_once():
    twin = fuel("twin.json", {"report.number": "2", "fuel.properties.vapour_pressure": "584 hPa"})
    assessment = judged([equipment(), fuel(edits={"fuel.properties.vapour_pressure": 58.4}), twin, checks("m.json")])
    assert (assessment.verdict, len(used(assessment))) == ("conforming", 3)


def test_a_later_analysis_of_a_batch_replaces_what_it_measured():
    first = fuel(edits={"report.tested_on": "2026-01-05"})
    again = {"report.tested_on": "2026-03-01", "fuel.properties": {"vapour_pressure": 51}}
    assessment = judged([equipment(), checks("m.json"), first, fuel("again.json", again)])
    assert [status(assessment, f"fuel.{each}") for each in ("vapour_pressure", "sulfur")] == ["fail", "pass"]


@pytest.mark.parametrize(("id", "found"), [("shed 01", True), ("ＳＨＥＤ１", True), ("SHED-11", False)])
def test_ids_match_whatever_their_case_and_spacing(id, found):
    assessment = judged(usual(), short_test({"enclosure.id": id}))
    assert ("march.json" in used(assessment), bool(assessment.lab_warnings)) == (found, not found)


def test_a_test_without_its_ids_takes_nothing_and_is_told_why():
    assessment = judged(usual(), short_test({"enclosure": GONE, "fuel": GONE}))
    assert (assessment.verdict, used(assessment)) == ("incomplete", [])
    assert ["SHED-1" in assessment.lab_warnings[0], "B-7" in assessment.lab_warnings[1]] == [True, True]


@pytest.mark.parametrize(("in_folder", "verdict"), [(4, "conforming"), (900, "incomplete")])
def test_own_values_come_first_and_a_conflict_is_reported(in_folder, verdict):
    files = [equipment(), checks("m.json"), fuel(edits={"fuel.properties.sulfur": in_folder})]
    assessment = judged(files, short_test({"fuel.properties.sulfur": 2}))
    assert (assessment.verdict, finding(assessment, "fuel.sulfur").found) == (verdict, "2 mg/kg")
    assert "fuel.json: This differs" in said(assessment)


@pytest.mark.parametrize(
    ("in_folder", "verdict", "named"),
    [
        (leaking("f.json", 3), "incomplete", True),
        (checks("f.json", 3), "conforming", True),
        (leaking("f.json", -9), "conforming", False),
    ],
    ids=["later and failed", "later and good", "older"],
)
def test_a_check_in_the_own_files_against_the_folders(in_folder, verdict, named):
    assessment = judged([in_folder], file("test.json", WHOLE))
    assert (assessment.verdict, used(assessment)) == (verdict, ["f.json"] * named)


def test_a_file_that_only_keeps_an_older_value_out_is_attached():
    older = equipment(edits={"report.tested_on": "2025-01-01", "instruments.temperature.accuracy": 9})
    newer = {"report": {"tested_on": "2026-01-01"}, "enclosure": {"id": "SHED-1"}}
    files = [fuel(), checks("m.json"), older, file("newer.json", newer, {"instruments.temperature.accuracy": 0.5})]
    assert judged(files, short_test({"instruments.temperature.accuracy": 0.5})).verdict == "conforming"


@pytest.mark.parametrize(("error", "expected"), [(0.5, "pass"), (1.8, "fail")])
def test_a_digital_certificate_is_found_by_its_instrument(error, expected):
    listed = equipment(edits={"instruments.temperature.id": "T1", "instruments.temperature.accuracy": GONE})
    own, other = certificate(result(table(error))), certificate(result(table(0.1)), items=("T2",))
    assessment = judged([listed, fuel(), checks("m.json"), File("t1.xml", own), File("t2.xml", other)])
    assert status(assessment, "instruments.temperature.accuracy") == expected
    assert "t1.xml" in used(assessment) and "t2.xml" not in used(assessment)


def thermometer(name, day, accuracy, role="temperature", more=None):
    certificate = {"id": "T-17", "calibrated_on": day, "due_on": "2026-12-31", "accuracy": accuracy}
    return file(name, {"instruments": {role: {key: value for key, value in certificate.items() if value}}}, more)


@pytest.mark.parametrize(
    ("newer", "verdict"),
    [
        (("2026-02-10", 3), "invalid"),
        (("2026-02-10", None), "incomplete"),
        (("2026-02-10", 3, "fuel_temperature"), "incomplete"),
    ],
    ids=["failed", "with no accuracy", "filed for another use"],
)
def test_an_accuracy_goes_with_its_certificate(newer, verdict):
    copied = thermometer(
        "copied.json", "2025-04-22", 0.5, more={"enclosure.id": "SHED-1", "report.tested_on": "2026-03-05"}
    )
    listed = equipment(edits={"instruments.temperature.accuracy": GONE})
    assert judged([listed, fuel(), checks("m.json"), copied]).verdict == "conforming"
    assert judged([listed, fuel(), checks("m.json"), copied, thermometer("new.json", *newer)]).verdict == verdict


def test_an_undated_assigned_permeability_does_not_hide_a_measured_one():
    whole, family = example("eu-car-wltp", {"vehicle.family": "EV-1"}, logs=False), {"vehicle": {"family": "EV-1"}}
    measured = file("m.json", {**family, "permeability": {"week_20": 1.2, "week_3": 0.3, "tested_on": "2026-01-10"}})
    assigned = [file("a.json", {**family, "permeability": whole.pop("permeability")})]
    assessment = judged([measured, *assigned], file("test.json", whole))
    assert (status(assessment, "data.confirmed"), "m.json" in said(assessment)) == ("missing", True)


def test_a_test_with_its_own_checks_and_no_id_is_told_that_none_was_compared():
    assert "SHED-1" in judged(usual(), file("test.json", WHOLE, {"enclosure.id": GONE})).lab_warnings[0]


def test_another_analysers_curve_is_not_taken():
    files = [equipment(), fuel(), checks("m.json", edits={"instruments.analyser.id": "FID-1"})]
    own, other = (judged(files, short_test({"instruments.analyser.id": id})) for id in ("FID-1", "FID-2"))
    assert (status(own, "calibration.curve"), status(other, "calibration.curve")) == ("pass", "missing")


@pytest.mark.parametrize(("family", "expected"), [("EV-1", "pass"), ("EV-2", "missing")])
def test_ageing_and_permeability_belong_to_a_family(family, expected):
    whole = example("eu-car-wltp", logs=False)
    kept = file("family.json", {"vehicle": {"family": "EV-1"}, **{k: whole[k] for k in ("canister", "permeability")}})
    test = file("test.json", whole, {"canister": GONE, "permeability": GONE, "vehicle.family": family})
    assessment = judged([kept], test)
    assert [status(assessment, each) for each in ("canister.ageing_cycles", "limit.total")] == [expected] * 2


@pytest.mark.parametrize(("name", "days", "warnings"), [("a.json", 1, 1), ("a.json", -40, 0), ("SHED-l/a.json", 1, 0)])
def test_a_later_check_under_an_id_of_its_own_is_named(name, days, warnings):
    assert len(judged([*usual(), checks(name, days, enclosure="SHED-l")]).lab_warnings) == warnings


def test_another_test_lends_nothing():
    assessment = judged([file("other.json", WHOLE, {"fuel.batch": "B-7"})])
    assert (assessment.verdict, used(assessment)) == ("incomplete", [])


def test_a_file_that_cannot_be_read_is_named_and_stops_nothing():
    assessment = judged([*usual(), File("broken.xlsx", b"PK\x03\x04 cut"), File(".hidden/x.json", b"{")])
    assert (assessment.verdict, len(assessment.lab_warnings)) == ("conforming", 1)
    assert assessment.translate(assessment.lab_warnings[0], "zh-Hant").startswith("broken.xlsx：未使用")


def test_a_report_is_verified_and_checked_again_without_the_folder():
    assessment = judged([*usual(), leaking("SHED-1/later.json", 3, only=["propane"])], short_test())
    report = VALIDATOR.render(assessment)
    assert VALIDATOR.verify(report).verified
    assert VALIDATOR.validate(report).findings == assessment.findings
    assert json.loads(VALIDATOR.convert(report, "json"))["calibration"]["propane"]["readings"][0]["time"] > "2026-03-04"


def test_a_report_of_ours_in_the_folder_is_its_record():
    report = File("fuel.pdf", VALIDATOR.render(VALIDATOR.validate(fuel())))
    assessment = judged([equipment(), checks("m.json"), report])
    assert (assessment.verdict, "fuel.pdf" in used(assessment)) == ("conforming", True)


def test_a_file_of_the_folder_may_have_the_name_of_the_tests():
    assessment = judged([equipment("test.json"), fuel(), checks("m.json")])
    assert (assessment.verdict, "test (2).json" in used(assessment)) == ("conforming", True)


def test_a_monthly_check_is_completed_from_the_folder():
    files = [equipment(edits={"declarations.enclosure": True}), checks("march.json")]
    assert judged(files, checks("april.json", 20, only=["propane"])).verdict == "conforming"


def test_a_laboratory_goes_to_another_process():
    lab = pickle.loads(pickle.dumps(VALIDATOR.laboratory(usual())))
    assert [each.verdict for each in VALIDATOR.validate_many([short_test()] * 2, lab=lab)] == ["conforming"] * 2
