"""What an accepted mapping does with next week's files, when they have changed."""

import io

import openpyxl
import pytest

from logged import log_file, moments, record
from shedcheck import File
from support import VALIDATOR, example, finding, grams, problems

STANDING = example("tw-car-2008")
READINGS = STANDING["hot_soak"].pop("readings")
FORM = [
    ["Evaporative test sheet"],
    ["Hot soak test"],
    ["", "Start", "End"],
    *([label, *(each[name] for each in READINGS)] for label, name in (
        ("Time", "time"), ("THC", "hc"), ("Baro /kPa", "pressure"), ("SHED temp /°C", "temperature"),
    )),
]  # fmt: skip


def form(*more, rows=FORM, second_sheet=(), comment=""):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for row in (*rows, *more):
        book.active.append(row)
    for row in second_sheet:
        (book["Copy"] if "Copy" in book else book.create_sheet("Copy")).append(row)
    if comment:
        book.active["C5"].comment = openpyxl.comments.Comment(comment, "")
    book.save(buffer)
    return File("form.xlsx", buffer.getvalue())


PARTS = [STANDING, VALIDATOR.accept(form(), [STANDING])]
HIGHER = [[*row[:2], 95] if row[0] == "THC" else row for row in FORM]


def check(main, *parts):
    return VALIDATOR.validate(main, [*parts, *PARTS])


def test_the_same_sheet_conforms():
    assert check(form()).verdict == "conforming"


@pytest.mark.parametrize(
    "files",
    [[form(second_sheet=HIGHER)], [form(), File("retest.xlsx", form(rows=HIGHER).data)]],
    ids=["a copied sheet", "a second file"],
)
def test_a_second_figure_is_never_hidden(files):
    assessment = check(*files)
    assert assessment.verdict == "incomplete"
    assert "given twice" in finding(assessment, "data.confirmed").message


def test_a_second_sheet_that_agrees_does_no_harm():
    assert check(form(second_sheet=FORM)).verdict == "conforming"


@pytest.mark.parametrize("note", ["HC concentrations are in ppm propane", "註：THC 濃度單位為 ppm propane"])
def test_a_notes_unit_is_used(note):
    first, last = ({name: float(each[name]) for name in ("hc", "pressure", "temperature")} for each in READINGS)
    as_carbon = grams(first, last, 17.04 * (float(STANDING["enclosure"]["volume"]) - 1.42))
    assert check(form([], [note])).results["hot_soak"].value == pytest.approx(3 * as_carbon, rel=1e-4)


@pytest.mark.parametrize(
    ("note", "words"),
    [
        ("THC unit: ppm hexane", "ppm hexane"),
        ("註：THC 濃度單位為 mg/m3", "mg/m3"),
        ("All temperatures are in °F", "Two units"),
        ("All times are UTC", "Time zone"),
    ],
)
def test_a_note_that_cannot_be_followed_is_refused(note, words):
    assert words in problems(form([], [note]), PARTS)[0].message


@pytest.mark.parametrize("main", [form(comment="wrong range"), form(["", "", "wrong range"])], ids=["comment", "below"])
def test_a_remark_on_a_cell_is_named(main):
    assert "wrong range" in finding(check(main), "data.all_read").message


def test_a_title_that_names_another_procedure_is_reported():
    retitled = form(rows=[["汽油汽車蒸發排放測試（第六期）"], *FORM[1:]])
    assert "tw-car-2019" in finding(check(retitled), "data.all_read").message


def test_a_new_channel_is_never_dropped():
    times = moments(seconds=15)
    accepted = VALIDATOR.accept(record(), [log_file("Time,SHED Temp,Tank Temp", times=times)])
    wider = log_file("Time,SHED Temp,Tank Temp,Fuel temperature in tank 2", "{time},{air},{fuel},45", times)
    assessment = VALIDATOR.validate(record(), [wider, accepted])
    assert (assessment.verdict, "tank 2" in finding(assessment, "data.confirmed").message) == ("incomplete", True)
    ignoring = accepted + b'\n[fields."diurnal.log.fuel_temperature_2"]\nignore = true\n'
    assert VALIDATOR.validate(record(), [wider, ignoring]).verdict == "conforming"
