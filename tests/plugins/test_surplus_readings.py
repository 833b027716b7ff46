"""A reading that the method does not need neither hides a breach nor makes one."""

from datetime import datetime, timedelta

import pytest

from support import VALIDATOR, check, example, get, status


def with_extra(procedure, table, row, seconds, hc, edits=None):
    """The example with a copy of one reading, at another time and concentration."""
    record = example(procedure, edits)
    readings = get(record, f"{table}.readings")
    time = datetime.fromisoformat(readings[row]["time"]) + timedelta(seconds=seconds)
    readings.append(readings[row] | {"time": time.isoformat(), "hc": hc})
    readings.sort(key=lambda reading: datetime.fromisoformat(reading["time"]))
    return VALIDATOR.validate(record)


def test_a_heat_build_loses_none_of_its_first_minute():
    extra = with_extra("eu-motorcycle", "diurnal", 0, 60, 2.9)
    assert extra.results["diurnal"].value == check("eu-motorcycle").results["diurnal"].value


@pytest.mark.parametrize(("last", "expected"), [(1.2, "pass"), (5, "fail")])
def test_a_background_runs_from_the_reading_after_purging(last, expected):
    extra = with_extra(
        "tw-car-2019", "calibration.background", 0, -1800, 5, {"calibration.background.readings.1.hc": last}
    )
    assert status(extra, "calibration.background") == expected


def test_a_reading_before_purging_is_not_taken_for_the_injection():
    assert with_extra("tw-car-2019", "calibration.propane", 0, -1800, 25).verdict == "conforming"


@pytest.mark.parametrize(
    ("procedure", "table", "seconds", "hc", "verdict"),
    [
        ("tw-car-2019", "calibration.propane", 0, 100, "incomplete"),
        ("tw-car-2019", "diurnal", 15, 250, "incomplete"),
        ("eu-motorcycle", "hot_soak", 15, 250, "incomplete"),
        ("eu-motorcycle", "hot_soak", 15, 5, "conforming"),
        ("eu-motorcycle", "hot_soak", 300, 250, "conforming"),
    ],
)
def test_two_last_readings_that_disagree_are_asked_about(procedure, table, seconds, hc, verdict):
    assert with_extra(procedure, table, -1, seconds, hc).verdict == verdict
