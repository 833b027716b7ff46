"""Numbers, units and times as people type them."""

import json

import pytest

from support import VALIDATOR, check, example, get, problems, status, substance

CAR = "tw-car-2008"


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
