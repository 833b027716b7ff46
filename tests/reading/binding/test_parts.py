"""One record from several files, with all of its problems at once."""

import json

import pytest

from shedcheck import File
from support import GONE, VALIDATOR, check, example, example_bytes, finding, problems, substance

CAR = "tw-car-2008"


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


def test_an_absent_value_is_listed_for_the_importer():
    assessment = check(CAR, {"fuel.properties.sulfur": GONE})
    assert [need.key for each in assessment.having("missing") for need in each.needs] == ["fuel.properties.sulfur"]


def test_a_logger_with_a_shifted_clock_is_named():
    record = example(CAR, logs=False)
    assert "clock" in problems(record, [b"time,temperature\n2026-03-10 01:00,25\n2026-03-10 01:01,25"])[0].message
