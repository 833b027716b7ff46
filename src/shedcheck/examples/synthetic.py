"""Made-up yet realistic data for a procedure's example. Nothing here is measured."""

import random
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from typing import Any

from shedcheck.methods.traces import Point, interpolate_all, repeated

Rows = list[dict[str, Any]]
REPORT = {
    "report.number": "SYN-2026-0310",
    "report.laboratory": "範例實驗室 Example Laboratory",
    "report.applicant": "範例汽車 Example Motors",
    "report.purpose": "type_approval",
    "report.synthetic": True,
}


DIESEL = {**REPORT, "report.tested_on": "2026-03-10", "vehicle.model": "Synthetic diesel"}


def after(start: str, minutes: float) -> datetime:
    return datetime.fromisoformat(start) + timedelta(minutes=minutes)


def readings(
    start: str, minutes: Sequence[float], grams: Sequence[float], k_times_volume: float, celsius: Sequence[float]
) -> Rows:
    """A first reading, then one after each of `minutes`, by which the enclosure has gained each of `grams` more."""
    rows = []
    amount = 0.8 * 100.9 / 298
    for index, (minute, gained, temperature) in enumerate(zip([0, *minutes], [0, *grams], celsius, strict=True)):
        amount += gained / (k_times_volume * 1e-4)
        pressure = round(100.92 + 0.07 * index * (-1) ** index, 2)
        hc = round(amount * (temperature + 273.15) / pressure, 3)
        rows.append({"time": after(start, minute), "hc": hc, "pressure": pressure, "temperature": temperature})
    return rows


def log(start: str, minutes: int, **profiles: Sequence[Point]) -> Rows:
    """A row a minute, with seeded scatter around each column's profile."""
    noise = random.Random(start)
    rows: Rows = [{"time": after(start, minute)} for minute in range(minutes + 1)]
    for name, profile in profiles.items():
        scale, decimals = (60, 0) if name == "pressure_difference" else (1, 1)
        drift = 0.0
        for row, nominal in zip(rows, interpolate_all(profile, range(minutes + 1)), strict=True):
            drift = max(-0.3, min(0.3, 0.8 * drift + noise.uniform(-0.16, 0.16)))
            row[name] = round(nominal + drift * scale, decimals) + 0.0
    return rows


def level(value: float) -> list[Point]:
    return [(0, value)]


def ramp(start: float, end: float, minutes: float = 60) -> list[Point]:
    return [(0, start), (minutes, end)]


def extremes(key: str, lowest: float, highest: float) -> dict[str, float]:
    return {f"{key}_min": lowest, f"{key}_max": highest}


def under(prefix: str, values: Mapping[str, Any]) -> dict[str, Any]:
    return {f"{prefix}.{key}": value for key, value in values.items()}


def analyser_points(full_scale: float, percents: Sequence[float]) -> Rows:
    errors = (1.004, 0.997, 1.002, 0.999, 1.003, 0.998)
    gases = [full_scale * percent / 100 for percent in percents]
    return [
        {"range": full_scale, "nominal": gas, "reading": round(gas * error, 2)}
        for gas, error in zip(gases, errors, strict=False)
    ]


def sealed_drive(ended: str) -> dict[str, Any]:
    """A drive that ends at this time, with the enclosure sealed three minutes later."""
    return {"drive.ended_at": ended, "drive.engine_off_at": after(ended, 1.5), "hot_soak.sealed_at": after(ended, 3)}


def enclosure_checks(
    k_times_volume: float, grams: float, celsius: float, retention_hours: float, background: float
) -> dict[str, Any]:
    """Sound background and propane checks in the first days of March 2026."""
    minutes, masses = [6, 10 + retention_hours * 60], [grams * 0.994, grams * -0.009]
    return {
        "calibration.background.readings": readings(
            "2026-03-01 08:00", [240], [background], k_times_volume, [celsius] * 2
        ),
        "calibration.propane.injected": grams,
        "calibration.propane.accuracy": 0.2,
        "calibration.propane.readings": readings("2026-03-02 09:00", minutes, masses, k_times_volume, [celsius] * 3),
    }


def retention_cycle(profile: Sequence[Point]) -> dict[str, Any]:
    start = "2026-03-02 09:10"
    return {
        "calibration.propane.cycle_started_at": start,
        "calibration.propane.log": log(start, 1440, temperature=profile),
    }


def driven(cycle: Sequence[Point]) -> Rows:
    """A row a second, a little behind the cycle as a driver is."""
    noise, seconds = random.Random(len(cycle)), range(int(cycle[-1][0]) + 1)
    speeds = interpolate_all(cycle, [second - 0.3 for second in seconds])
    return [
        {"time": t, "speed": round(v + noise.uniform(-0.7, 0.7) * (v > 1), 1)}
        for t, v in zip(seconds, speeds, strict=True)
    ]


def bag(name: str, turns: int, **gases: tuple[float, float]) -> dict[str, Any]:
    """Each gas as its concentration in the diluted exhaust and in the dilution air."""
    values = {"pump_volume": 8.31, "pump_turns": turns, "pump_depression": 9.3, "pump_temperature": 43.5}
    for gas, (sample, background) in gases.items():
        values |= {gas: sample, f"{gas}_background": background}
    return under(f"exhaust.{name}", values)


def table(columns: str, *rows: Sequence[Any]) -> Rows:
    return [dict(zip(columns.split(), row, strict=True)) for row in rows]


# 1.2 × (12 + H/C) for the made-up vapours of a hot soak and a diurnal, and the same for propane.
_HOT_SOAK_K, _DIURNAL_K, _PROPANE_K = 17.04, 17.196, 17.6
_HEATING = "2026-03-10 09:00"
INSTRUMENTS = {
    **under("calibration.analyser", {"calibrated_on": "2026-03-03", "degree": 1, "response_factor": 1.01}),
    "calibration.analyser.points": [
        row for scale in (300, 3000) for row in analyser_points(scale, (15, 30, 45, 60, 75, 90))
    ],
    **under("instruments", {"analyser.accuracy": 2, "pressure.accuracy": 0.05, "clock.resolution": 1}),
    **under("instruments.temperature", {"accuracy": 0.5, "resolution": 0.1}),
}
ANALYSER_AND_GASES = {
    **under("instruments.analyser", {"response_time": 1.1, "stability": 0.6, "repeatability": 0.3}),
    **under("instruments.pressure_difference", {"accuracy": 50, "resolution": 1}),
    **under("calibration.gases", {"propane_purity": 99.95, "hydrogen": 40.2, "accuracy": 1}),
}


def _enclosure(volume: float) -> dict[str, Any]:
    return {
        **under("enclosure", {"id": "SHED-1", "volume": volume, "volume_accuracy": 1}),
        "calibration.volume": volume,
    }


def heat_build(**profiles: Sequence[Point]) -> dict[str, Any]:
    return {"diurnal.log": log(_HEATING, 60, temperature=ramp(24.8, 25.6), **profiles)}


def hour_in_enclosure(
    volume: float, inside: float, hot_soak_at: str, diurnal: float, hot_soak: float
) -> dict[str, Any]:
    """A heat build at 09:00 on 10 March 2026 and then a hot soak, with these masses, declared and calibrated."""
    return {
        **_enclosure(volume),
        "diurnal.readings": readings(_HEATING, [60], [diurnal], _DIURNAL_K * (volume - inside), [24.8, 25.6]),
        "hot_soak.readings": readings(hot_soak_at, [60], [hot_soak], _HOT_SOAK_K * (volume - inside), [25.3, 27.4]),
        "hot_soak.log": log(hot_soak_at, 60, temperature=ramp(25.3, 27.4)),
        **enclosure_checks(_PROPANE_K * volume, 4.02, 25.0, 4, 0.018),
        **under(
            "declared",
            {"diurnal": f"{diurnal:.3f}", "hot_soak": f"{hot_soak:.3f}", "total": f"{diurnal + hot_soak:.3f}"},
        ),
    }


def days_in_enclosure(
    volume: float,
    inside: float,
    hot_soak: float,
    days: Sequence[float],
    profile: Sequence[Point],
    hot_soak_celsius: tuple[float, float],
) -> dict[str, Any]:
    """A hot soak at 11:03:15 on 9 March 2026, and whole days from 08:00 on the next, in a variable-volume enclosure."""
    soak, diurnal, minutes, net, cool = (
        "2026-03-09 11:03:15",
        "2026-03-10 08:00",
        1440 * len(days),
        volume - inside,
        profile[0][1],
    )
    return {
        **_enclosure(volume),
        **under("enclosure", {"type": "variable", "volume_range": 8, "volume_repeatability": 0.2}),
        "hot_soak.readings": readings(soak, [60], [hot_soak], _HOT_SOAK_K * net, hot_soak_celsius),
        "hot_soak.log": log(soak, 60, temperature=ramp(*hot_soak_celsius), pressure_difference=level(-25)),
        **extremes("hot_soak.wall_temperature", round(min(hot_soak_celsius) - 1), round(max(hot_soak_celsius) + 1)),
        **extremes("soak.temperature", round(cool - 0.4, 1), round(cool + 0.7, 1)),
        **under("diurnal", {"sealed_at": "2026-03-10 07:55", "air_speed": 10}),
        "diurnal.readings": readings(
            diurnal, range(1440, minutes + 1, 1440), days, _DIURNAL_K * net, [round(cool + 0.1, 1)] * (len(days) + 1)
        ),
        "diurnal.log": log(diurnal, minutes, temperature=repeated(profile, len(days)), pressure_difference=level(-25)),
        **extremes("diurnal.wall_temperature", 18.2, 37.5),
    }


def weighed_tank(key: str, start: str, first: float, daily_loss: float) -> dict[str, Any]:
    """A run of 14 days after a soak of 20 weeks, with a weighing on each day."""
    rows = [
        {"time": after(start, 1440 * day), "mass": round(first - daily_loss * day + 0.1 * (day % 3 == 1), 1)}
        for day in range(15)
    ]
    return {
        f"{key}.soak": 20,
        **extremes(f"{key}.soak_temperature", 26.5, 29.8),
        f"{key}.filled_at": after(start, -180),
        **extremes(f"{key}.temperature", 27.2, 28.9),
        f"{key}.weighings": rows,
    }


def aged_tank() -> dict[str, Any]:
    """A plastic tank of 12 L, weighed before and after its durability tests."""
    return {
        **REPORT,
        "sample.name": "Synthetic 12 L tank",
        "sample.kind": "tank",
        "sample.capacity": 12,
        "sample.area": 0.375,
        "permeation.same_fuel": True,
        "permeation.deterioration": "measured",
        **weighed_tank("permeation", "2025-07-01T10:00", 10_512.4, 0.3),
        **weighed_tank("permeation.final", "2026-03-10T10:00", 10_498.7, 0.4),
        "durability.pressure_cycles": 10_000,
        "durability.ultraviolet": 450,
        "durability.slosh_cycles": 1_000_000,
        "durability.slosh_fill": 40,
        **extremes("durability.slosh_temperature", 26.1, 30.4),
    }
