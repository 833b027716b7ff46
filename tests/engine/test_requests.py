"""Areas, and what is asked for."""

import io
import json
import random

import openpyxl
import pytest

from shedcheck import Assessment, File
from support import GONE, PROCEDURES, VALIDATOR, check, example, finding, problems, read_record, status

CAR = "tw-car-2019"


def standings(assessment):
    return {area.id: area.standing for area in assessment.areas}


def asked(assessment):
    return {need.key: need.condition for request in assessment.requests for need in request.needs}


@pytest.mark.parametrize("procedure", PROCEDURES)
def test_each_finding_is_in_one_of_six_areas(procedure):
    assessment = VALIDATOR.validate({"procedure": procedure})
    assert list(standings(assessment)) == ["result", "calculation", "vehicle", "procedure", "fuel", "calibration"]
    assert sorted(rule for area in assessment.areas for rule in area.rules) == sorted(
        f.rule for f in assessment.findings
    )
    assert "verified" not in standings(assessment).values()


@pytest.mark.parametrize(
    ("edits", "area", "expected"),
    [
        ({"diurnal.fill": 47}, "procedure", ("fail", "failed")),
        ({"fuel.properties.sulfur": GONE}, "fuel", ("missing", "missing")),
        ({"calibration.propane.injected": 5}, "calibration", ("fail", "failed")),
        ({"declared.total": 0.1}, "calculation", ("fail", "failed")),
        ({"report.applicant": GONE}, "vehicle", ("missing", "missing")),
    ],
)
def test_a_fault_shows_in_its_area_alone(edits, area, expected):
    found = {each.id: (each.status, each.standing) for each in check("tw-car-2008", edits).areas}
    assert found.pop(area) == expected
    assert set(found.values()) == {("pass", "verified")}


def test_a_summary_is_only_declared():
    declared = {"hot_soak": 0.21, "diurnal": 0.55, "total": 0.76, "recovery": 99, "retention": 98}
    partly, wholly = (
        standings(VALIDATOR.validate({"procedure": "eu-car-r83", "declared": declared | more}))
        for more in ({}, {"background": 0.01})
    )
    assert (partly["result"], partly["calculation"], partly["calibration"]) == ("declared", "declared", "missing")
    assert wholly["calibration"] == "declared"


def test_what_a_limit_waits_for_comes_first():
    assessment = check("tw-car-2008", {"fuel.properties.sulfur": GONE, "hot_soak.readings": GONE, "diurnal.fill": GONE})
    assert [(each.document, [need.key for need in each.needs]) for each in assessment.requests] == [
        ("readings", ["hot_soak.readings"]),
        ("test_sheet", ["diurnal.fill"]),
        ("fuel_certificate", ["fuel.properties.sulfur"]),
    ]
    assert check("tw-car-2008").requests == ()


def test_what_hangs_on_an_answer_stands_under_it():
    found = asked(VALIDATOR.validate({"procedure": CAR}))
    assert found["sealed_tank.overflow"] == "If “Sealed fuel tank system” is “yes”"
    assert found["diurnal.flows"] == "If “Enclosure type” is “Fixed volume”"
    assert "sealed_tank.overflow" not in asked(
        VALIDATOR.validate({"procedure": CAR, "vehicle": {"sealed_tank": False}})
    )


def test_an_unanswered_declaration_is_no_statement():
    assessment = check(CAR, {"declarations.windows_open": GONE})
    assert finding(assessment, "declarations.windows_open").message.startswith("Not stated whether “")
    assert assessment.requests[0].needs[0].label.endswith(": yes or no?")


def flat(tree, path=""):
    for key, value in tree.items():
        yield from flat(value, f"{path}{key}.") if isinstance(value, dict) else [(path + key, value)]


@pytest.mark.parametrize("procedure", PROCEDURES)
def test_the_first_list_is_whole(procedure):
    """Whichever part of a lawful record arrives, it brings no need that was not named at the start."""
    first, chance = asked(VALIDATOR.validate({"procedure": procedure})), random.Random(procedure)
    values = {key: value for key, value in flat(example(procedure, logs=False)) if key in first}
    for share in (0.4, 0.75, 1):
        record = {key: value for key, value in values.items() if chance.random() < share}
        findings = VALIDATOR.validate({"procedure": procedure, **record}).findings
        # The room's humidity, which is asked for, stands in for that of the dilution air.
        needs = {need.key for each in findings for need in each.needs} - {"exhaust.humidity"}
        assert {
            key for key in needs if key not in first and not any(key.startswith(f"{each}.") for each in record)
        } == set()


def filled(reply, answers):
    book, buffer = openpyxl.load_workbook(io.BytesIO(reply)), io.BytesIO()
    sheet, keys = book.worksheets[0], []
    column = next(cell.column for cell in sheet[3] if "Value" in cell.value)
    for row in sheet.iter_rows(min_row=6):
        if key := row[-1].value:
            keys.append(key)
            sheet.cell(row[0].row, column).value = answers.get(key)
    book.save(buffer)
    return File("reply.xlsx", buffer.getvalue()), keys


@pytest.mark.parametrize("language", ["zh-Hant", "zh-Hans", "en"])
def test_the_reply_holds_the_open_items_and_goes_back_in(language):
    whole = example("tw-car-2008")
    answers = {
        "diurnal.readings.1.hc": whole["diurnal"]["readings"][0]["hc"],
        "diurnal.readings.2.hc": whole["diurnal"]["readings"][1]["hc"],
        "hot_soak.readings.2.pressure": whole["hot_soak"]["readings"][1]["pressure"],
        "diurnal.fill": whole["diurnal"]["fill"],
        "fuel.properties.sulfur": whole["fuel"]["properties"]["sulfur"],
    }
    gone = ("diurnal.readings.*.hc", "hot_soak.readings.1.pressure", "diurnal.fill", "fuel.properties.sulfur")
    record = example("tw-car-2008", dict.fromkeys(gone, GONE))
    reply, keys = filled(VALIDATOR.request(VALIDATOR.validate(record), "xlsx", language=language), answers)
    assert sorted(keys) == sorted([*answers, "report.number"])
    again = VALIDATOR.validate(record, [reply])
    assert (again.verdict, status(again, "data.all_read")) == ("conforming", "pass")


@pytest.mark.parametrize("procedure", [CAR, "tw-motorcycle-trap", "cn-component", "us-diesel-ftp"])
def test_a_reply_that_is_left_blank_adds_nothing(procedure):
    record = {"procedure": procedure}
    read = read_record(record, [File("reply.xlsx", VALIDATOR.request(VALIDATOR.validate(record), "xlsx"))])
    assert (read.entries, read.notices, [key for key, rows in read.tables.items() if rows.count]) == ({}, [], [])


def test_which_gives_the_list_of_a_check():
    answer = VALIDATOR.which("motorcycle", standard="7")[0]
    assert answer.requests == VALIDATOR.validate({"procedure": answer.procedure, **answer.settings}).requests


def test_a_stored_result_keeps_them():
    assessment = check(CAR, {"fuel": GONE}, logs=False)
    stored = Assessment.from_dict(json.loads(VALIDATOR.render(assessment, "json")))
    assert (stored.areas, stored.requests, stored.texts) == (assessment.areas, assessment.requests, assessment.texts)


def test_a_reply_is_refused_with_another_report():
    reply = File("reply.xlsx", VALIDATOR.request(check("tw-car-2008", {"diurnal.fill": GONE}), "xlsx"))
    other = example("tw-car-2008", {"diurnal.fill": GONE, "report.number": "OTHER-9"})
    assert problems(other, [reply])[0].file == "reply.xlsx"
