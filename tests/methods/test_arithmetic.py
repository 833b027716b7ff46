"""The arithmetic, against published examples."""

from datetime import date
from decimal import Decimal

import pytest

from shedcheck.methods import bags, curves, enclosure, humidity, rounding, traces
from shedcheck.methods.calendar import months_after
from shedcheck.model import units

# 40 CFR 1065.20(e): a value, then each increment with its result.
ROUNDING = {
    "3.141593": "0.01=3.14 0.0001=3.1416 0.001=3.142 10=0 1=3 0.1=3.1",
    "1.75": "0.1=1.8", "1.750": "0.1=1.8", "1.85": "0.1=1.8", "1.850": "0.1=1.8", "0.90": "0.2=0.8",
    "123456.789": "10=123460 1=123457 0.1=123456.8 0.01=123456.79",
    "5.500": "10=10 1=6 0.1=5.5 0.01=5.50",
    "4.500": "10=0 1=4 0.1=4.5 0.01=4.50",
    "229.267": "25=225 3=228 0.5=229.5 0.02=229.26",
    "62.500": "25=50 3=63 0.5=62.5 0.02=62.50",
    "87.500": "25=100 3=87 0.5=87.5 0.02=87.50",
    "7.500": "25=0 3=6 0.5=7.5 0.02=7.50",
}  # fmt: skip


@pytest.mark.parametrize("value", ROUNDING)
def test_rounding_examples_of_part_1065(value):
    for increment, expected in (pair.split("=") for pair in ROUNDING[value].split()):
        assert f"{rounding.half_even(float(value), Decimal(increment)):f}" == expected


@pytest.mark.parametrize(
    ("value", "up", "even"),
    [
        (0.6985, "0.699", "0.698"),
        (0.69851, "0.699", "0.699"),
        (-0.6985, "-0.699", "-0.698"),
        (0.1 + 0.0025, "0.103", "0.102"),
    ],
)
def test_ties_go_by_the_decimal_digits(value, up, even):
    assert (str(rounding.half_up(value, rounding.step(3))), str(rounding.half_even(value, rounding.step(3)))) == (
        up,
        even,
    )


def test_carbon_dioxide_of_the_worked_example_with_its_own_density():
    assert round(bags.mass(2595.0, 51.85, 1.4015, 100)) == 1886


def test_constants_for_the_two_vapours():
    assert [enclosure.hydrocarbon_constant(ratio) for ratio in (2.20, 2.33)] == pytest.approx([17.04, 17.196])


def test_leak_rates():
    assert enclosure.leak_rate_from_decay(102_000, 100_000, 2) == pytest.approx(10)
    assert enclosure.leak_rate_from_half_life(1000, 100_000, 0.5) == pytest.approx(13.8629, abs=1e-4)


@pytest.mark.parametrize(("celsius", "kilopascals"), [(0.01, 0.611657), (25, 3.1699), (99.974, 101.325)])
def test_saturation_pressure_against_the_steam_tables(celsius, kilopascals):
    assert humidity.saturation_pressure(celsius) == pytest.approx(kilopascals, rel=1e-4)


@pytest.mark.parametrize(
    ("start", "months", "due"),
    [
        ("2026-01-31", 1, "2026-02-28"),
        ("2024-02-29", 12, "2025-02-28"),
        ("2025-12-15", 1, "2026-01-15"),
        ("2025-09-30", 3, "2025-12-30"),
    ],
)
def test_calendar_months(start, months, due):
    assert months_after(date.fromisoformat(start), months) == date.fromisoformat(due)


def test_curve_fit():
    xs = [10.0, 400, 900, 1500, 2100, 3000]
    cubic = curves.fit(xs, [2 + 0.9 * x + 1e-8 * x**3 for x in xs], 3)
    assert curves.value_at(cubic, 1000) == pytest.approx(912)
    assert curves.fit([1, 2, 3], [1, 3, 2], 1) == pytest.approx([1, 0.5])


def test_traces():
    profile = [(0, 10), (10, 30), (20, 10)]
    assert traces.interpolate_all(profile, [-1, 0, 2.5, 10, 15, 20, 21]) == [10, 10, 15, 30, 20, 10, 10]
    assert [traces.interpolate(profile, x) for x in (-1, 2.5, 15, 21)] == [10, 15, 20, 10]
    assert traces.interpolate(traces.repeated(profile, 2), 32.5) == 25
    assert traces.envelope(profile, 9, 2) == (24, 30)
    assert traces.time_weighted_mean([5, 6, 15], [0, 2, 2]) == pytest.approx(1.9)
    assert traces.time_weighted_mean([3], [7]) == 7
    assert traces.longest_level_run([0, 1, 2, 3, 4, 5], [1, 1, 2, 2, 2, 1]) == (2, 4)


def test_thinning_keeps_both_ends_and_the_extremes():
    values = [0.0] * 5000
    values[1234], values[4321] = 9, -9
    kept = traces.extremes(values, 20)
    assert {0, 1234, 4321, 4999} <= set(kept)
    assert len(kept) <= 42


@pytest.mark.parametrize(
    ("value", "unit", "expected", "target"),
    [
        (298.15, "K", 25, "°C"), (77, "°F", 25, "°C"), (1013.25, "hPa", 101.325, "kPa"), (1, "bar", 100, "kPa"),
        (760, "mmHg", 101.325, "kPa"), (29.92126, "inHg", 101.325, "kPa"), (14.69595, "psi", 101.325, "kPa"),
        (1420, "L", 1.42, "m³"), (50, "ft³", 1.415842, "m³"), (1500, "mg", 1.5, "g"), (10, "ppm propane", 30, "ppmC"),
        (0.748, "kg/L", 748, "kg/m³"), (0.04, "% m/m", 400, "mg/kg"), (1, "g/gal", 0.264172, "g/L"), (5, "mph", 8.04672, "km/h"),
    ],
)  # fmt: skip
def test_units(value, unit, expected, target):
    assert units.convert(value, unit, target) == pytest.approx(expected, rel=1e-6)
