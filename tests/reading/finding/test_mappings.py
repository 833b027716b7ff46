"""Mappings, written by hand and drafted."""

import json
import tomllib
from pathlib import Path

import pytest

from shedcheck import File
from support import VALIDATOR, grams, problems, status, substance

CAR = "tw-car-2008"
MAPPINGS = Path(__file__).parents[3] / "templates/mappings"


@pytest.mark.parametrize(
    "names",
    [
        "taiwan-form.xlsx taiwan-form.toml",
        "mainland-sheet.xlsx mainland-logger.csv mainland-sheet.toml",
        "lims-export.xml lims-export.toml",
    ],
)
def test_the_worked_mappings(names):
    main, *parts = (MAPPINGS / name for name in names.split())
    assessment = VALIDATOR.validate(main, parts)
    assert (status(assessment, "limit.total"), status(assessment, "data.all_read"), assessment.synthetic) == (
        "pass",
        "pass",
        True,
    )
    assert not assessment.having("fail", "error")
    record = json.loads(VALIDATOR.convert(main, "json", parts))
    assert substance(VALIDATOR.validate(record))[1] == substance(assessment)[1]


def test_a_mapping_with_cells_labels_units_and_constants():
    sheet = "Room,,46800\nHS,10:00,11:00\nC3,1,3\nP,1010,1005\nT,25,27\n"
    cells = {
        "time": (2, ', date = { value = "2026-03-10" }'),
        "hc": (3, ', unit = "ppm propane"'),
        "pressure": (4, ', unit = "hPa"'),
        "temperature": (5, ""),
    }
    lines = [
        f'"hot_soak.readings.{n}.{name}" = {{ cell = "{column}{row}"{more} }}'
        for name, (row, more) in cells.items()
        for n, column in ((1, "B"), (2, "C"))
    ]
    mapping = "\n".join(
        [
            f'format = 1\nprocedure = "{CAR}"\n[fields]',
            '"enclosure.volume" = { label = "Room", right = 2, unit = "L" }',
            '"vehicle.volume" = { value = 2 }',
            *lines,
        ]
    )
    expected = grams(
        {"hc": 3, "pressure": 101, "temperature": 25}, {"hc": 9, "pressure": 100.5, "temperature": 27}, 17.04 * 44.8
    )
    assert VALIDATOR.validate(sheet.encode(), [mapping.encode()]).results["hot_soak"].value == pytest.approx(expected)


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ('"report.numbr" = { value = 1 }', "report.number"),
        ('"report.number" = { file = "other.csv" }', "unknown field"),
        ('"report.number" = { value = 1, cell = "A1" }', "exactly one"),
        ('"report.number" = { xpath = "document(\'other.xml\')" }', "XPath"),
    ],
)
def test_a_wrong_mapping_is_named(entry, words):
    mapping = File("lab.toml", f'format = 1\nprocedure = "{CAR}"\n[fields]\n{entry}'.encode())
    problem = problems(MAPPINGS / "lims-export.xml", [mapping])[0]
    assert (problem.file, words in problem.message) == ("lab.toml", True), problem.message


def test_a_drafted_mapping_works_and_lists_what_it_could_not_place():
    sheet = File("lab.csv", "報告編號,R-1\n密閉室容積 (L),46800\nOur own thing,7\n".encode())
    draft = VALIDATOR.draft_mapping(sheet, procedure=CAR).decode()
    assert set(tomllib.loads(draft)["fields"]) == {"report.number", "enclosure.volume"}
    assert "Our own thing" in draft
    assert VALIDATOR.validate(sheet, [draft.encode()]).value_of("enclosure.volume") == "46800 L"
