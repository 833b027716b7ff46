"""Synthetic, conforming records of the evaporative and crankcase tests."""

from typing import Any

from shedcheck.kit import synthetic
from shedcheck_europe.texts import PROFILES

extremes, log, ramp, readings, under = (
    synthetic.extremes,
    synthetic.log,
    synthetic.ramp,
    synthetic.readings,
    synthetic.under,
)

E5 = {
    "ron": 96.8, "mon": 86.4, "density": 749.2, "vapour_pressure": 58.1, "water": 0.008, "evaporated_70": 35.2,
    "evaporated_100": 54.6, "evaporated_150": 86.3, "final_boiling_point": 198, "residue": 1.0, "olefins": 7.4,
    "aromatics": 31.6, "benzene": 0.3, "saturates": 56.0, "carbon_hydrogen_ratio": 6.4, "carbon_oxygen_ratio": 46.9,
    "induction_period": ">960", "oxygen": 1.8, "gum": "<1", "sulfur": "<3", "copper_corrosion": "1a", "lead": "<2.5",
    "phosphorus": "<0.2", "ethanol": 5.0,
}  # fmt: skip
E10 = E5 | {
    "clear_and_bright": True, "evaporated_70": 42.5, "evaporated_100": 57.8, "evaporated_150": 90.1,
    "final_boiling_point": 184, "olefins": 8.9, "aromatics": 28.3, "saturates": 53.3, "oxygen": 3.5, "ethanol": 9.5,
    "carbon_oxygen_ratio": 23.7,
}  # fmt: skip
_CAR_VOLUME, _MOTORCYCLE_VOLUME = 46.8, 14.6


def _car(days: list[float]) -> dict[str, Any]:
    return {
        **synthetic.REPORT,
        **under("vehicle", {"model": "Synthetic 1.5 sedan", "run_in": 3240, "canister_aged": True}),
        **synthetic.days_in_enclosure(_CAR_VOLUME, 1.42, 0.118, days, PROFILES["test"], hot_soak_celsius=(25.4, 27.2)),
        "canister.breakthrough": 2.0,
        **under(
            "preparation",
            {
                "fill": 40,
                "fill_temperature": 17.6,
                "drive_started_at": "2026-03-08 14:30",
                "drive_ended_at": "2026-03-08 14:57",
            },
        ),
        **extremes("preparation.area_temperature", 22.1, 24.6),
        "drive.started_at": "2026-03-09 10:27",
        **synthetic.sealed_drive("2026-03-09 11:00"),
        "soak.conditioned": 12,
        **synthetic.INSTRUMENTS,
        **synthetic.ANALYSER_AND_GASES,
        **synthetic.enclosure_checks(17.6 * _CAR_VOLUME, 4.02, 35.0, 24, 0.012),
        **synthetic.retention_cycle(PROFILES["standard"]),
    }


def r83() -> dict[str, Any]:
    return {
        **_car([0.642]),
        **under(
            "canister", {"loading": "butane", "butane_share": 50, "butane_rate": 40, "loaded_at": "2026-03-08 13:50"}
        ),
        "calibration.gases.butane_purity": 99.5,
        **under("preparation", {"parked_at": "2026-03-08 15:00", "engine_temperature_difference": 0.8}),
        "drive.urban_cycle_delay": 1,
        "fuel.specification": "eu-e5",
        **under("fuel.properties", E5),
        **under("declared", {"hot_soak": "0.118", "diurnal": "0.642", "total": "0.760"}),
    }


def wltp() -> dict[str, Any]:
    ageing = {
        "thermal_cycles": 50, "coldest": -15, "hottest": 60, "vibration": 1.8, "vibration_frequency": 30,
        "vibration_time": 12, "vapour_share": 52, "vapour_rate": 58, "purge_delay": 10, "purge_rate": 25,
        "purge_volumes": 300, "ageing_cycles": 300, "capacity_runs": 5, "working_capacity": 78.4,
    }  # fmt: skip
    steps = {
        "filled_at": "2026-03-07 16:00", "first_parked_at": "2026-03-07 16:03", "refill": 40, "refill_temperature": 18.2,
        "drive_started_at": "2026-03-08 14:25", "refilled_at": "2026-03-08 15:20", "parked_at": "2026-03-08 15:23",
    }  # fmt: skip
    return {
        **_car([0.351, 0.298]),
        "report.regulation": "eu-2017-1151",
        **under("vehicle", {"stage": "euro-6", "sealed_tank": False}),
        **under("canister", ageing),
        **under("permeability", {"assigned": True, "tank": "multilayer"}),
        **under("preparation", steps),
        "enclosure.mixing_flow": 18,
        "instruments.balance.accuracy": 0.01,
        "fuel.specification": "eu-e10",
        **under("fuel.properties", E10),
        **under("declared", {"hot_soak": "0.118", "diurnal": "0.649", "total": "1.007"}),
    }


def motorcycle() -> dict[str, Any]:
    return {
        **synthetic.REPORT,
        **under(
            "vehicle", {"model": "Synthetic 400 roadster", "stage": "euro-5", "run_in": 1080, "engine_capacity": 399}
        ),
        **under("vehicle", {"tank_exposed": True, "devices_aged": False}),
        **under("preparation", {"drive_ended_at": "2026-03-09 15:30", "parked_at": "2026-03-09 15:33"}),
        **extremes("preparation.area_temperature", 23.2, 26.0),
        **under("diurnal", {"fill": 50, "fill_temperature": 12.3, "sealing_temperature": 14.0}),
        **synthetic.hour_in_enclosure(_MOTORCYCLE_VOLUME, 0.14, "2026-03-10 10:54", 0.384, 0.172),
        **synthetic.heat_build(fuel_temperature=ramp(15.5, 35.5), vapour_temperature=ramp(21, 41)),
        **under("drive", {"started_at": "2026-03-10 10:20", "ended_at": "2026-03-10 10:50"}),
        "hot_soak.sealed_at": "2026-03-10 10:53:45",
        **synthetic.INSTRUMENTS,
        **under(
            "instruments",
            {"fuel_temperature.accuracy": 0.5, "fuel_temperature.resolution": 0.1, "humidity.accuracy": 3},
        ),
        **{key: value for key, value in synthetic.ANALYSER_AND_GASES.items() if "pressure_difference" not in key},
        "fuel.specification": "eu-e5",
        **under("fuel.properties", E5),
        "declared.total": "0.856",
    }


def _crankcase(model: str, load: float) -> dict[str, Any]:
    conditions = (0, 0, -0.31), (50.3, load + 1, -0.22), (49.8, round(load * 1.7), -0.14)
    return {
        **synthetic.REPORT,
        "report.tested_on": "2026-03-10",
        "vehicle.model": model,
        "crankcase.conditions": synthetic.table("speed load pressure", *conditions),
        "crankcase.road_load": load,
        **under(
            "instruments",
            {"crankcase_pressure.accuracy": 0.005, "manifold_pressure.accuracy": 0.5, "speed.accuracy": 0.5},
        ),
    }


def car_crankcase() -> dict[str, Any]:
    return _crankcase("Synthetic 1.5 sedan", 210)


def motorcycle_crankcase() -> dict[str, Any]:
    return _crankcase("Synthetic 400 roadster", 80) | under("crankcase", {"sampling_rate": 10, "sampling_time": 60})


def permeation() -> dict[str, Any]:
    own = {"permeation.method": "permeation", "vehicle.category": "L1e", "sample.metal": False}
    return {**synthetic.aged_tank(), **own, "declared.permeation": "1067"}
