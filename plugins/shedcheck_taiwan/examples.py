"""Synthetic, conforming records."""

from typing import Any

from shedcheck.kit import synthetic
from shedcheck_europe import examples as european

extremes, ramp, under = synthetic.extremes, synthetic.ramp, synthetic.under

_EU4 = {
    "ron": 97.1, "mon": 86.6, "density": 747.3, "vapour_pressure": 58.4, "evaporated_70": 32.5, "evaporated_100": 53.9,
    "evaporated_150": 86.1, "final_boiling_point": 199, "residue": 1.0, "olefins": 5.2, "aromatics": 32.4,
    "benzene": 0.4, "saturates": 62.4, "carbon_hydrogen_ratio": 6.5, "induction_period": ">960", "oxygen": "<0.1",
    "gum": "<1", "sulfur": "<3", "copper_corrosion": "1a", "lead": "<2.5", "phosphorus": "<0.2",
}  # fmt: skip
_COMMON = {
    **synthetic.REPORT,
    **under("preparation", {"filled_at": "2026-03-09 15:00", "drive_started_at": "2026-03-09 15:20"}),
    **under("preparation", {"drive_ended_at": "2026-03-09 15:43", "parked_at": "2026-03-09 15:46"}),
    **extremes("preparation.area_temperature", 23.4, 26.1),
    "drive.started_at": "2026-03-10 10:25",
    **under(
        "instruments",
        {
            "temperature.accuracy": 0.5,
            "temperature.resolution": 0.1,
            "fuel_temperature.accuracy": 0.5,
            "fuel_temperature.resolution": 0.1,
        },
    ),
    "fuel.specification": "tw-eu4",
    **under("fuel.properties", _EU4),
}
_ENCLOSURE = {
    "enclosure.cooled": False,
    **under("instruments", {"analyser.accuracy": 2, "analyser.response_time": 1.2, "pressure.accuracy": 0.05}),
}
_CRANKCASE = {
    "crankcase.conditions": synthetic.table(
        "speed load pressure", (0, 0, -0.28), (50.4, 151, -0.19), (49.6, 248, -0.11)
    ),
    **under("instruments", {"crankcase_pressure.accuracy": 0.005, "speed.accuracy": 0.5}),
}


def car_2008() -> dict[str, Any]:
    vehicle = {
        "model": "Synthetic 1.8 sedan",
        "market_date": "2011-06-15",
        "reference_mass": 1412,
        "tyre_pressure": 220,
        "tanks": 1,
    }
    dynamometer = {
        "inertia": 1420,
        "road_load_method": "coast_down",
        "coast_down_mass": 1398,
        "twin_rollers": True,
        "tyre_pressure": 300,
    }
    return {
        **_COMMON,
        **under("vehicle", vehicle),
        **under("dynamometer", dynamometer),
        **under("preparation", {"fill": 40, "drives": 1}),
        **under("diurnal", {"fill": 40, "fill_temperature": 11.8, "sealing_temperature": 14.0}),
        **synthetic.heat_build(fuel_temperature=ramp(16, 30)),
        **synthetic.sealed_drive("2026-03-10 11:06"),
        **synthetic.hour_in_enclosure(47.6, 1.42, "2026-03-10 11:09:15", 0.512, 0.207),
        **_ENCLOSURE,
        **under("instruments", {"clock.resolution": 1, "humidity.accuracy": 3}),
        **_CRANKCASE,
    }


def car_crankcase() -> dict[str, Any]:
    vehicle = {"model": "Synthetic 1.8 sedan", "stage": "2008", "market_date": "2011-06-15"}
    return {**synthetic.REPORT, "report.tested_on": "2026-03-10", **under("vehicle", vehicle), **_CRANKCASE}


def car_2012() -> dict[str, Any]:
    return european.r83() | {"vehicle.market_date": "2018-04-20"}


def car_2019() -> dict[str, Any]:
    return european.wltp() | {"vehicle.stage": None, "vehicle.market_date": "2026-01-20", "vehicle.annual_units": 1800}


def _early_motorcycle() -> dict[str, Any]:
    return {
        **_COMMON,
        **under(
            "vehicle",
            {"model": "Synthetic 150 roadster", "market_date": "2015-08-03", "run_in": 1050, "tank_exposed": True},
        ),
        **under("preparation", {"fill": 50, "distance": 12, "drive_started_at": "2026-03-09 15:27"}),
        **under("diurnal", {"fill": 50, "fill_temperature": 12.4, "heater_share": 18, "sensor_distance": 4}),
        **synthetic.heat_build(fuel_temperature=ramp(15.5, 35.5), vapour_temperature=ramp(21, 41)),
        **under("drive", {"distance": 12, "ended_at": "2026-03-10 10:41"}),
    }


def motorcycle_shed() -> dict[str, Any]:
    return {
        **_early_motorcycle(),
        **synthetic.hour_in_enclosure(14.6, 0.1416, "2026-03-10 10:45", 0.436, 0.281),
        **_ENCLOSURE,
        "diurnal.sealing_temperature": 13.5,
        "hot_soak.sealed_at": "2026-03-10 10:44:50",
        **under("enclosure", {"purge_time": 3, "mixing_flow": 6}),
        **under("instruments.analyser", {"drift": 0.6, "scatter": 0.3, "heated": False}),
        "calibration.analyser.points": synthetic.INSTRUMENTS["calibration.analyser.points"],
        **under("calibration.analyser", {"optimised_on": "2025-11-18", "calibrated_on": "2026-03-03", "degree": 1}),
    }


def motorcycle_trap() -> dict[str, Any]:
    def traps(*weighings: tuple[float, float]) -> list[dict[str, Any]]:
        positions = ("canister_vent", "carburettor_vent", "overflow")
        rows = [
            (p, 98, 70, round(before - 0.03, 2), before, after)
            for p, (before, after) in zip(positions, weighings, strict=True)
        ]
        return synthetic.table("position length diameter first_weighing before after", *rows)

    return {
        **_early_motorcycle(),
        **under("vehicle", {"canister": True, "carburettor": True, "cap_sealed": True}),
        **under(
            "trap",
            {"absorption": 68, "grain_share": 94, "drying_temperature": 150, "drying_time": 3.5, "cooling_time": 24},
        ),
        **extremes("trap.grain_size", 1.5, 2.8),
        "diurnal.traps": traps((412.36, 412.71), (409.82, 409.88), (415.10, 415.12)),
        "hot_soak.traps": traps((411.54, 411.62), (410.07, 410.26), (413.95, 413.99)),
        **under("diurnal", {"started_at": "2026-03-10 09:00", "ended_at": "2026-03-10 10:00"}),
        **under("hot_soak", {"started_at": "2026-03-10 10:45", "ended_at": "2026-03-10 11:45"}),
        "hot_soak.log": synthetic.log("2026-03-10 10:45", 60, temperature=ramp(25.3, 26.1)),
        **under("instruments.balance", {"resolution": 0.01, "accuracy": 0.01}),
        **under("declared", {"diurnal": "0.43", "hot_soak": "0.31", "total": "0.74"}),
    }


def motorcycle_2017() -> dict[str, Any]:
    return european.motorcycle() | {"vehicle.stage": "7", "vehicle.market_date": "2026-01-20"}
