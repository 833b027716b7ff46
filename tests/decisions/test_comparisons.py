"""What changed between two records, and what a batch notices."""

import io
import json
from datetime import datetime, timedelta

import openpyxl
import pytest
from reviews import completed, reviewed

from pdfs import pages, pdf_of, shows
from shedcheck import File
from support import GONE, VALIDATOR, check, example, example_bytes

CAR = "eu-car-r83"


def with_log(change):
    change((record := example(CAR))["diurnal"]["log"])
    return record


def excursion(log):
    for row in log[600:640]:
        row["temperature"] = 38


def moved(log):
    for row in log:
        row["time"] = (datetime.fromisoformat(row["time"]) + timedelta(minutes=3)).isoformat()


def test_an_erased_excursion_stands_first_as_a_span_with_a_chart():
    old, new = with_log(excursion), example(CAR, {"report.operator": "7", "report.applicant": "Other Motors"})
    comparison, log = VALIDATOR.compare(old, new), new["diurnal"]["log"]
    assert [(each.key, each.raw, each.state) for each in comparison.values] == [
        ("diurnal.log.temperature", True, "changed"),
        ("report.applicant", False, "changed"),
        ("report.operator", False, "added"),
    ]
    [span] = comparison.values[0].spans
    assert (span.start, span.end, span.rows, span.old) == (log[600]["time"], log[639]["time"], 40, 38)
    assert ("diurnal.profile", "resolved") in [(each.rule, each.state) for each in comparison.findings]
    assert max(y for _x, y in comparison.charts[0].old) == 38
    assert shows(pages(VALIDATOR.render(comparison))[0], "Raw data that was edited", "Edited", "經修改")


def test_rows_that_were_cut_out():
    values = VALIDATOR.compare(example(CAR), with_log(lambda log: log.__delitem__(slice(600, 640)))).values
    assert {(each.state, each.raw, each.spans[0].rows) for each in values} == {("removed", True, 40)}


def test_a_log_that_was_moved_in_time_is_one_change():
    [change] = VALIDATOR.compare(example(CAR), with_log(moved)).values
    assert (change.key, change.raw, change.text) == ("diurnal.log.time", True, "every time was moved by 3 min")


def test_values_and_findings_in_each_state():
    old = example(
        CAR, {"preparation.fill": 47, "fuel.properties.sulfur": GONE, "hot_soak.readings.1.pressure": 100.5}, logs=False
    )
    new = example(
        CAR,
        {"preparation.fill": 45, "fuel.properties.lead": GONE, "hot_soak.readings.1.pressure": "1006 hPa"},
        logs=False,
    )
    tree = VALIDATOR.compare(old, new).to_dict()
    assert [(each["key"], each["state"], each["raw"]) for each in tree["values"]] == [
        ("hot_soak.readings.2.pressure", "changed", True),
        ("preparation.fill", "changed", False),
        ("fuel.properties.lead", "removed", False),
        ("fuel.properties.sulfur", "added", False),
    ]
    assert (tree["values"][0]["old"], tree["values"][0]["new"]) == pytest.approx((100.5, 100.6))
    states = {each["rule"]: each["state"] for each in tree["findings"]}
    assert states.items() >= {"preparation.fill": "changed", "fuel.lead": "new", "fuel.sulfur": "resolved"}.items()


def test_a_record_is_the_same_in_a_folder_a_report_and_another_format(tmp_path):
    procedure = "tw-motorcycle-shed"
    (tmp_path / "test.xlsx").write_bytes(example_bytes(procedure, "xlsx"))
    (tmp_path / "ours.pdf").write_bytes(report := pdf_of(check(procedure)))
    for other in (
        tmp_path,
        File("ours.pdf", report),
        [File("a.xml", example_bytes(procedure, "xml"))],
        check(procedure),
    ):
        comparison = VALIDATOR.compare(example(procedure), other)
        assert (comparison.values, comparison.findings) == ((), ())


def named(name, procedure="tw-car-crankcase", **edits):
    edits = {key.replace("__", "."): value for key, value in edits.items()}
    return VALIDATOR.validate(File(name, json.dumps(example(procedure, edits)).encode()))


def test_a_resubmission_is_noticed_by_its_number_or_its_vehicle():
    batch = [
        named("a", report__number="R-1", crankcase__conditions__0__pressure=-1.1),
        named("b", report__number="r-1", crankcase__conditions__0__pressure=-1.2, vehicle__vin="SYN1"),
        named("c", report__number="R-3", crankcase__conditions__0__pressure=-1.3, vehicle__vin="SYN1"),
        named("d", "tw-car-2008", report__number="R-1", vehicle__vin="SYN1"),
    ]
    linked = VALIDATOR.across(batch)
    assert [[each.split(": ")[1].partition(".")[0] for each in one.batch_warnings] for one in linked] == [
        ["b"],
        ["a, c"],
        ["b"],
        [],
    ]
    report = pdf_of(linked[0])
    assert shows(pages(report)[0], "the same as in: b", "其報告編號或車輛")
    assert VALIDATOR.verify(report).verified


def test_the_summary_is_in_words_and_can_be_filtered():
    faulty = named("=a", "tw-car-2008", diurnal__fill=47, fuel=GONE, report__laboratory="=Lab")
    batch = [reviewed(faulty, completed(faulty, "returned", reason="Too full.")), named("b", "tw-car-2008")]
    sheet = openpyxl.load_workbook(io.BytesIO(VALIDATOR.summary(batch))).active
    row = {heading.value: cell.value for heading, cell in zip(sheet[1], sheet[2], strict=True)}
    assert (row["Laboratory"], row["The body's decision"], row["Fuel"], row["Calibration"]) == (
        "=Lab",
        "Returned",
        "Evidence missing",
        "Verified",
    )
    assert (row["Test date"].date().isoformat(), "f" in {cell.data_type for cell in sheet[2]}) == (
        faulty.value_of("report.tested_on"),
        False,
    )
    assert row["Margin"] == pytest.approx(2 - row["Total (g)"], abs=0.006)
    assert all(words in row["Reasons"] for words in ("Too full.", "47 %", "Fuel certificate"))
    assert ("same as in: b" in row["Warnings"], sheet.auto_filter.ref) == (True, sheet.dimensions)
    assert len({cell.value for cell in sheet[1]}) == sheet.max_column


@pytest.mark.parametrize("seconds", [1, 3600])
def test_a_shift_and_a_dropped_row_do_not_hide_an_edit(seconds):
    def blurred(log):
        del log[5]
        for row in log:
            row["time"] = (datetime.fromisoformat(row["time"]) + timedelta(seconds=seconds)).isoformat()

    changes = {each.key: each for each in VALIDATOR.compare(with_log(excursion), with_log(blurred)).values}
    assert "diurnal.log.time" in changes
    assert [(each.state, each.rows) for each in changes["diurnal.log.temperature"].spans] == [
        ("removed", 1),
        ("changed", 40),
    ]


def test_a_deleted_reading_is_one_row():
    fuller = example("eu-car-wltp", logs=False)
    first = fuller["diurnal"]["readings"][0]
    later = (datetime.fromisoformat(first["time"]) + timedelta(hours=5)).isoformat()
    fuller["diurnal"]["readings"].insert(1, first | {"time": later})
    values = VALIDATOR.compare(fuller, example("eu-car-wltp", logs=False)).values
    assert {(each.key.rpartition(".")[0], each.state) for each in values} == {("diurnal.readings.2", "removed")}


def test_a_finding_with_more_rows_outside_has_changed():
    few, many = (
        example(CAR, {"diurnal.log.0.temperature": 40, f"diurnal.log.600:{end}.temperature": 38}) for end in (605, 645)
    )
    assert ("diurnal.profile", "changed") in [(each.rule, each.state) for each in VALIDATOR.compare(few, many).findings]
