"""Values as people type them, records in several files, and mappings."""

import json
import tomllib
from pathlib import Path

import pytest

from shedcheck import File
from support import GONE, VALIDATOR, check, example, example_bytes, finding, get, grams, problems, status, substance

CAR = "tw-car-2008"
MAPPINGS = Path(__file__).parents[1] / "templates/mappings"


def as_read(key, typed):
    return get(json.loads(VALIDATOR.convert(example(CAR, {key: typed}, logs=False), "json")), key)


@pytest.mark.parametrize(
    ("key", "typed", "plain"),
    [
        ("diurnal.fill", "４０．５％", 40.5), ("diurnal.fill", "40,5", 40.5), ("diurnal.fill", " 40.5 % ", 40.5),
        ("vehicle.reference_mass", "1,250.5 kg", 1250.5), ("vehicle.reference_mass", "1.250,5", 1250.5),
        ("diurnal.fill_temperature", "－１.５℃", -1.5), ("declarations.vehicle", "是", True), ("declarations.vehicle", "否", False),
        ("declarations.vehicle", "YES", True), ("report.purpose", "Quality Control", "quality_control"),
        ("vehicle.market_date", "101/03/10", "2012-03-10"), ("vehicle.market_date", "民國101年3月10日", "2012-03-10"),
        ("vehicle.market_date", "2012年3月10日", "2012-03-10"), ("vehicle.market_date", "25.03.2012", "2012-03-25"),
        ("drive.ended_at", "115/03/10 下午 1:05", "2026-03-10T13:05:00"), ("drive.ended_at", "2026/3/10 上午12:05:30", "2026-03-10T00:05:30"),
    ],
)  # fmt: skip
def test_spellings(key, typed, plain):
    assert as_read(key, typed) == plain


@pytest.mark.parametrize("typed", ["N/A", "—", "", None])
def test_a_dash_is_no_value(typed):
    assert status(check(CAR, {"diurnal.fill": typed}, logs=False), "diurnal.fill") == "missing"


@pytest.mark.parametrize(
    ("key", "typed", "words"),
    [
        ("diurnal.readings.0.temperature", 296, "K"), ("diurnal.readings.0.pressure", 1013, "hPa"),
        ("crankcase.conditions.1.load", "1,250", "1250"), ("vehicle.market_date", "03/04/2012", "2012"),
        ("diurnal.fill", "40 kPa", "kPa"), ("diurnal.fill", "NaN", "NaN"), ("diurnal.fill", True, "number"),
        ("declarations.vehicle", "maybe", "maybe"), ("declarations.vehicle", "Yes?", "Yes?"), ("vehicle.market_date", "2012-02-30", "2012-02-30"),
    ],
)  # fmt: skip
def test_what_is_ambiguous_or_implausible_is_named(key, typed, words):
    (problem,) = problems(example(CAR, {key: typed}, logs=False))
    assert (problem.place, words in problem.message) == ("/" + key.replace(".", "/"), True), problem.message
    assert set(problem.translations) == {"zh-Hant", "zh-Hans"}


def test_all_problems_come_in_one_go():
    edits = {"diurnal.fill": "x", "enclosure.volume": -3, "hot_soak.log.7.temperature": "warm"}
    assert sorted(problem.place for problem in problems(example(CAR, edits))) == [
        "/diurnal/fill",
        "/enclosure/volume",
        "/hot_soak/log/7/temperature",
    ]


def test_an_unknown_key_warns_with_the_nearest_name():
    found = finding(check(CAR, {"vehicle.volum": 2}), "data.all_read")
    assert (found.status, "vehicle.volume" in found.detail) == ("warning", True)


def test_a_repeated_json_key_is_not_settled_in_silence():
    assert problems(b'{"procedure": "tw-car-2008", "diurnal": {"fill": 40, "fill": 50}}')


@pytest.mark.parametrize("row", [4, 2])
def test_duplicate_and_backward_times(row):
    record = example(CAR)
    record["diurnal"]["log"][5]["time"] = record["diurnal"]["log"][row]["time"]
    assert problems(record)[0].place == "/diurnal/log/5/time"


def test_time_zones():
    record = example(CAR, {"report.time_zone": "+08:00"})
    local = record["drive"]["ended_at"]
    record["drive"]["ended_at"] = f"{local[:11]}{int(local[11:13]) - 8:02}{local[13:]}Z"
    assert substance(VALIDATOR.validate(record))[2] == substance(check(CAR))[2]
    del record["report"]["time_zone"]
    assert "zone" in problems(record)[0].message


LOGGERS = {
    "iso": ("time,temperature", lambda n, row: f"{row['time']},{row['temperature']}"),
    "date and time": (
        "日期,時間,溫度(℃)",
        lambda n, row: f"115/03/{row['time'][8:10]},{row['time'][11:]},{row['temperature']}",
    ),
    "clock across midnight": (
        "Time;Temp\nhh:mm:ss;°C",
        lambda n, row: f"{row['time'][11:]};{str(row['temperature']).replace('.', ',')}",
    ),
    "elapsed": ("Elapsed time (min)\tTemperature [K]", lambda n, row: f"{n}\t{row['temperature'] + 273.15:.2f}"),
}


@pytest.mark.parametrize("logger", LOGGERS)
def test_a_loggers_file_as_a_part(logger):
    record, (heading, line) = example("eu-car-r83"), LOGGERS[logger]
    text = "\n".join(["Diurnal: log", heading, *(line(n, row) for n, row in enumerate(record["diurnal"].pop("log")))])
    found = finding(VALIDATOR.validate(record, [File("logger.csv", text.encode())]), "diurnal.profile")
    assert (found.status, found.found.split("(")[0]) == (
        "pass",
        finding(check("eu-car-r83"), "diurnal.profile").found.split("(")[0],
    )
    assert any("logger.csv" in place for place in found.sources)


def test_one_untitled_logger_file_serves_both_phases():
    record = example("eu-car-r83")
    rows = [*record["hot_soak"].pop("log"), *record["diurnal"].pop("log")]
    text = "\n".join(
        [
            "time,temperature,dP",
            *(",".join(map(str, (r["time"], r["temperature"], r["pressure_difference"]))) for r in rows),
        ]
    )
    assert substance(VALIDATOR.validate(record, [text.encode()])) == substance(check("eu-car-r83"))


def test_parts_add_up_and_a_conflict_names_both_places():
    record = example(CAR)
    parts = [File(f"{name}.json", json.dumps({name: record.pop(name)}).encode()) for name in ("fuel", "calibration")]
    assessment = VALIDATOR.validate(record, parts)
    assert substance(assessment) == substance(check(CAR))
    assert [each.name for each in assessment.inputs][1:] == ["fuel.json", "calibration.json"]
    (problem,) = problems(File("test.json", example_bytes(CAR)), [File("other.json", b'{"enclosure": {"volume": 20}}')])
    assert "test.json: /enclosure/volume" in str(problem)
    assert "other.json: /enclosure/volume" in str(problem)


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


def test_an_absent_value_is_listed_for_the_importer():
    assessment = check(CAR, {"fuel.properties.sulfur": GONE})
    assert [need.key for each in assessment.having("missing") for need in each.needs] == ["fuel.properties.sulfur"]


def test_a_logger_with_a_shifted_clock_is_named():
    record = example(CAR, logs=False)
    assert "clock" in problems(record, [b"time,temperature\n2026-03-10 01:00,25\n2026-03-10 01:01,25"])[0].message
