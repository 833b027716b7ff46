"""The finer points of the shared rules: charts, certificates, screening thresholds and exact ties."""

import pytest

from shedcheck import Assessment
from support import GONE, VALIDATOR, check, example, finding, grams, one_finding

CAR, R83 = "tw-car-2008", "eu-car-r83"
CONDITIONS = [
    {"speed": 0, "load": 0, "pressure": -0.1, "bag_inflated": False},
    {"speed": 50, "load": 80, "pressure": 7, "bag_inflated": False},
    {"speed": 50, "load": 136, "pressure": -0.3, "bag_inflated": False},
]


def judged(procedure, rule, edits=None):
    return one_finding(example(procedure, edits), rule)


@pytest.mark.parametrize(
    ("procedure", "rule", "edits", "expected"),
    [
        (R83, "calibration.curve_points", {"calibration.analyser.points.0:2.nominal": 0}, "fail"),
        (R83, "calibration.curve", {"calibration.analyser.degree": 6}, "missing"),
        (R83, "calibration.propane.injected", {"calibration.propane.injected": 5.01}, "warning"),
        (R83, "canister.butane_rate", {"canister.butane_rate": 44.1}, "warning"),
        (R83, "calibration.analyser_date", {"calibration.analyser.calibrated_on": "2026-03-09"}, "pass"),
        (R83, "preparation.order", {"preparation.parked_at": "2026-03-08 14:57"}, "pass"),
        (
            R83,
            "diurnal.reading_temperature",
            {"diurnal.readings.1.time": "2026-03-10 19:00", "diurnal.readings.1.temperature": 35},
            "pass",
        ),
        (R83, "data.vehicle_volume", {"vehicle.volume": 5}, "pass"),
        (R83, "limit.total", {"enclosure.volume": 1.42}, "missing"),
        (R83, "limit.total", {"enclosure.type": GONE}, "pass"),
        (CAR, "result.negative_mass", {"hot_soak.readings.*.hc": 0}, "pass"),
        (CAR, "crankcase.bag_time", {"crankcase.conditions.*.bag_inflated": False}, "not_applicable"),
        (CAR, "hot_soak.temperature", {"hot_soak.log.1:60": GONE}, "missing"),
        ("tw-motorcycle-shed", "hot_soak.logging", {"hot_soak.log.0": GONE}, "pass"),
        (
            "eu-motorcycle-crankcase",
            "crankcase.sealed",
            {"crankcase.conditions": CONDITIONS, "crankcase.leak_start": 8, "crankcase.leak_end": 1},
            "missing",
        ),
        (
            "eu-motorcycle-crankcase",
            "crankcase.leak_start",
            {"crankcase.conditions": CONDITIONS, "crankcase.leak_start": 6, "crankcase.peak_pressure": 1},
            "fail",
        ),
        ("jp-diesel-10mode", "drive.trace", {"drive.log.0.speed": 3}, "fail"),
        (
            "jp-diesel-10mode",
            "drive.trace",
            {"drive.log.70:76.speed": 0, "drive.log.70:76.full_throttle": True},
            "fail",
        ),
        ("jp-diesel-10mode", "drive.logging", {"drive.log.5.time": 5.25}, "pass"),
        ("jp-diesel-10mode", "drive.logging", {"drive.log.5.time": 5.26}, "warning"),
        ("eec-diesel-ece15", "limit.hc_nox", {"conditions.temperature": 40, "conditions.humidity": 90}, "missing"),
    ],
)
def test_edges(procedure, rule, edits, expected):
    assert judged(procedure, rule, edits).status == expected


@pytest.mark.parametrize(
    ("sulfur", "expected"),
    [("<15", "fail"), ("≤15", "missing"), (">15", "missing"), (">80", "fail"), ("≥80", "missing"), ("<20", "missing")],
)
def test_a_bound_against_a_range(sulfur, expected):
    assert (
        judged(CAR, "fuel.sulfur", {"fuel.specification": "tw-tier2", "fuel.properties.sulfur": sulfur}).status
        == expected
    )


def test_a_range_is_shown_by_its_ends_and_a_conversion_beside_the_value():
    assert judged(CAR, "preparation.area_temperature").found == "23.4 to 26.1 °C"
    assert (
        judged(CAR, "hot_soak.temperature", {"hot_soak.log.3.temperature": 21, "hot_soak.log.9.temperature": 29}).found
        == "21 to 29 °C"
    )
    assert judged(CAR, "diurnal.fill_temperature", {"diurnal.fill_temperature": "50 °F"}).found == "50 °F = 10 °C"
    assert [
        judged("eu-motorcycle", "fuel.specification", {"fuel.specification": name}).unconfirmed
        for name in ("eu-e5", "eu-e10")
    ] == [False, True]


def test_a_small_result_keeps_three_digits():
    assert check("cn-component", logs=False).results["hot_soak"].reported == "0.00820"


def test_a_gap_is_placed_at_the_row_after_it():
    found = judged(R83, "diurnal.logging", {"diurnal.log.600:603.temperature": GONE})
    assert (found.found.endswith("240 s (at 9.983 h)"), found.sources) == (True, ("/diurnal/log/603/temperature",))


def test_retention_in_a_fixed_enclosure_adds_the_last_periods_flow():
    flows = [{"hc_out": 9, "hc_in": 0}, {"hc_out": 0.3, "hc_in": 0.1}]
    record = example(R83, {"enclosure.type": "fixed", "calibration.propane.flows": flows}, logs=False)
    first, _mixed, last = record["calibration"]["propane"]["readings"]
    assert VALIDATOR.validate(record).results["propane_retained"].value == pytest.approx(
        grams(first, last, 17.6 * 46.8) + 0.2
    )


@pytest.mark.parametrize(
    ("start", "ahead", "expected"), [(24, 0, "pass"), (24, 3, "fail"), (26, 0, "pass"), (26.1, 0, "fail")]
)
def test_warm_vapour_has_no_band_until_the_fuel_nears_it(start, ahead, expected):
    record = example("eu-motorcycle")
    for minute, row in enumerate(record["diurnal"]["log"]):
        row["fuel_temperature"] = 15.5 + minute / 3
        row["vapour_temperature"] = max(start, 21 + minute / 3 + ahead * (4 < minute < 25))
    assert one_finding(record, "diurnal.vapour_ramp").status == expected


POINTS = [(0, 9), (20, -0.7), (26, 0.2), (30, 0.4), (50, 9)]


@pytest.mark.parametrize(
    ("points", "expected"),
    [(POINTS, "0.7 °C"), ([(0, 9), (24, 0.1), (28, -1.6), (50, 9)], "1.6 °C"), (POINTS[2:], ""), (POINTS[:3], "")],
)
def test_a_certificates_largest_error_in_the_range_used(points, expected):
    edits = {
        "instruments.temperature.accuracy": GONE,
        "instruments.temperature.errors": [{"reference": r, "error": e} for r, e in points],
    }
    assert judged(CAR, "instruments.temperature.accuracy", edits).found == expected


@pytest.mark.parametrize(("swing", "expected"), [(0.1, "warning"), (0.11, "pass")])
def test_scatter_within_display_rounding(swing, expected):
    record = example("eu-motorcycle")
    for minute, row in enumerate(record["diurnal"]["log"]):
        row["fuel_temperature"] = 16 + minute * 0.3333 + swing * (minute % 2)
    assert one_finding(record, "data.scatter").status == expected


@pytest.mark.parametrize(("rows", "expected"), [("600:721", "warning"), ("600:720", "pass")])
def test_a_sensor_is_stuck_after_two_hours(rows, expected):
    assert judged(R83, "data.stuck_sensor", {f"diurnal.log.{rows}.temperature": 34.01}).status == expected


@pytest.mark.parametrize(("logged", "expected"), [(21.6, "pass"), (21.7, "warning"), (18.5, "warning")])
def test_the_last_reading_against_the_log(logged, expected):
    assert judged(R83, "data.readings_match_log", {"diurnal.log.1440.temperature": logged}).status == expected


def test_uncertainty_of_an_exhaust_result_and_of_a_bound():
    result = check("jp-diesel-6mode", {"instruments.analyser.accuracy": "<3"}).results["co"]
    assert result.uncertainty.expanded == pytest.approx(2 * result.value * 0.03 / 3**0.5)
    assert finding(check(CAR, {"declared.running_loss": 3}), "result.total_margin").status == "pass"


def test_charts_hold_the_band_and_the_worst_point():
    assessment = check(R83, {"diurnal.log.660.temperature": 36.9})
    day = assessment.charts[0]
    assert (day.worst, day.lower[0], day.upper[-1], len(day.measured) < 400) == ((11, 36.9), (0, 18), (24, 22), True)
    assert day.worst in day.measured
    assert Assessment.from_dict(assessment.to_dict()).charts[0] == day
    crankcase = check("eu-motorcycle-crankcase", {"crankcase.conditions": CONDITIONS}).charts[0]
    assert (crankcase.worst, crankcase.lower[0], crankcase.upper[-1]) == ((2, 7), (1, -0.4), (3, 0))
    modes = check("eec-diesel-r49").charts[0]
    assert (modes.lower[5], modes.upper[5]) == ((6, 98), (6, 102))
    assert check("jp-diesel-10mode", {"drive.log.85.speed": 50}).charts[0].worst == (85, 50)


def test_the_look_up_table_of_an_analyser_that_reads_one_percent_high():
    points = [{"range": 100, "nominal": gas, "reading": gas * 1.01} for gas in (15, 30, 45, 60, 90)]
    curve, look_up = check("cn-component", {"calibration.analyser.points": points}, logs=False).tables[-2:]
    assert [float(cell) for cell in curve.rows[0]] == [100, 15, 15.15, 15, 0]
    assert (look_up.rows[5][1:4], {len(row) for row in look_up.rows}) == (("50 %", "49.5", "50.5"), {12})


def test_empty_cells_in_a_log_that_begins_before_its_phase():
    record = example(CAR, {"diurnal.log.30.fuel_temperature": GONE})
    record["diurnal"]["log"][:0] = [{"time": f"2026-03-10T08:5{n}", "fuel_temperature": 5} for n in range(5)]
    assert one_finding(record, "diurnal.fuel_ramp").found == judged(CAR, "diurnal.fuel_ramp").found


@pytest.mark.parametrize(("mass", "expected"), [(-0.0199, "pass"), (-0.0201, "missing")])
def test_a_negative_mass_counts_down_to_one_percent_of_the_limit(mass, expected):
    reading = {"pressure": 100, "temperature": 26.85}
    rows = [{**reading, "hc": 5}, {**reading, "hc": 5 + mass * 3e4 / (17.04 * 45.38)}]
    assert judged(R83, "limit.total", {"hot_soak.readings": rows}).status == expected


def test_a_due_date_alone_and_a_certificate_that_stops_short():
    assert (
        judged(CAR, "instruments.temperature.in_date", {"instruments.temperature.due_on": "2026-03-09"}).status
        == "fail"
    )
    short = {"instruments.temperature.errors": [{"reference": r, "error": 0} for r in (20, 26)]}
    assert judged(CAR, "instruments.temperature.accuracy", short).status == "missing"
