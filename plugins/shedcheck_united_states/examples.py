"""Synthetic, conforming records."""

from typing import Any

from shedcheck.kit import synthetic, traces, units
from shedcheck_united_states.texts import DIURNAL, RETENTION

under = synthetic.under


def _celsius(profile: list[traces.Point]) -> list[traces.Point]:
    return [(minute, units.convert(fahrenheit, "°F", "°C")) for minute, fahrenheit in profile]


def evaporative() -> dict[str, Any]:
    e10 = {
        "vapour_pressure": "8.95 psi", "t10": 53, "t50": 94, "t90": 161, "final_boiling_point": 199, "residue": 1.0,
        "aromatics": 23.1, "benzene": 0.56, "aromatics_c7": 5.9, "aromatics_c8": 6.0, "aromatics_c9": 5.6,
        "aromatics_c10": 5.0, "olefins": 6.1, "ethanol": 9.8, "other_oxygenates": "<0.1", "sulfur": 9.1, "lead": "<1",
        "phosphorus": "<0.2", "copper_corrosion": "1a", "gum": "0.5 mg/100 mL", "induction_period": ">1440",
    }  # fmt: skip
    test = synthetic.days_in_enclosure(
        46.8, 1.42, 0.032, [0.148, 0.171], _celsius(DIURNAL), hot_soak_celsius=(25.4, 27.2)
    )
    for number_of_row, row in enumerate(test["diurnal.log"]):
        row["wall_temperature"] = round(row["temperature"] + 0.1 * (number_of_row % 5 - 1), 1)
    return {
        **synthetic.REPORT,
        **under(
            "vehicle",
            {
                "model": "Synthetic 2.0 sedan",
                "stage": "tier-3",
                "category": "ldv",
                "family_limit": 0.3,
                "deterioration": 0.012,
            },
        ),
        **test,
        "diurnal.days": 2,
        **synthetic.sealed_drive("2026-03-09 11:00"),
        "soak.conditioned": 12,
        **synthetic.extremes("preparation.area_temperature", 21.8, 24.3),
        "enclosure.mixing_flow": 37,
        **under(
            "instruments",
            {
                "analyser.response_time": 1.1,
                "analyser.accuracy": 2,
                "temperature.accuracy": 0.5,
                "temperature.resolution": 0.1,
                "pressure.accuracy": 0.05,
                "pressure_difference.accuracy": 50,
                "pressure_difference.resolution": 1,
                "clock.resolution": 1,
            },
        ),
        **synthetic.enclosure_checks(17.6 * 46.8, 0.81, 35.6, 24, 0.012),
        **synthetic.retention_cycle(_celsius(RETENTION)),
        "fuel.specification": "us-e10",
        **under("fuel.properties", e10),
        **under("declared", {"hot_soak": "0.032", "diurnal": "0.171", "total": "0.231"}),
    }


def permeation() -> dict[str, Any]:
    return {
        **synthetic.aged_tank(),
        "permeation.method": "1051",
        "permeation.fuel": "ce10",
        "declared.permeation": "1.1",
    }
