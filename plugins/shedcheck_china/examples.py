"""Synthetic, conforming records."""

from typing import Any

from shedcheck.kit import synthetic
from shedcheck_china.texts import PROFILES

under = synthetic.under


def _test(volume: float, inside: float, hot_soak: float, days: list[float], propane: float) -> dict[str, Any]:
    return {
        **synthetic.REPORT,
        **under("report", {"laboratory": "示例实验室 Example Laboratory", "applicant": "示例汽车 Example Motors"}),
        **synthetic.days_in_enclosure(volume, inside, hot_soak, days, PROFILES["test"], hot_soak_celsius=(38.1, 37.6)),
        "hot_soak.sealed_at": "2026-03-09 11:03",
        "soak.started_at": "2026-03-09 12:40",
        "enclosure.mixing_flow": 9,
        **synthetic.INSTRUMENTS,
        **synthetic.ANALYSER_AND_GASES,
        **synthetic.enclosure_checks(17.6 * volume, propane, 35.0, 24, 0.002),
        **synthetic.retention_cycle(PROFILES["standard"]),
    }


def component() -> dict[str, Any]:
    sample = {
        "name": "Synthetic fuel hose", "material": "FKM / ECO", "volume": 0.012, "produced_on": "2026-02-26",
        "packed_on": "2026-02-26", "received_on": "2026-03-02", "storage": "23 °C, 50 % RH",
    }  # fmt: skip
    gases = {
        "span": 100,
        "air_hc": "<0.1",
        "air_co": "<0.5",
        "air_co2": "<1",
        "air_no": "<0.02",
        "air_oxygen": 20.5,
        "fuel_hc": "<0.1",
        "fuel_co2": "<1",
    }
    return {
        **_test(2.4, 0.012, 0.0082, [0.0264, 0.0231], 2.01),
        **under("report", {"operator": "Operator 1", "equipment": "SHED-1, FID-1"}),
        **under("sample", sample),
        "limit": "0.050",
        **under("enclosure", {"other_materials": 1.5, "air_speed": 0.3, "blank": 0.4, "blank_time": 45}),
        **under(
            "enclosure.leak",
            {
                "start_pressure": 101_920,
                "end_pressure": 101_640,
                "duration": 2,
                "overpressure": 1000,
                "sensor_resolution": 1,
                "sensor_accuracy": 1,
            },
        ),
        **synthetic.extremes("enclosure.sensor_height", 0.9, 0.9),
        "soak.background": 0.5,
        "conditions.temperature": 23.1,
        "instruments.analyser.sample_flow": 12,
        **under("calibration.gases", gases),
        **under("calibration", {"zero_span_record": "ZS-2026-0309", "analyser.settings": "FID-1, H2/He, air 70 kPa"}),
        **under("declared", {"hot_soak": "0.0082", "diurnal": "0.0264", "total": "0.0346"}),
    }


def car() -> dict[str, Any]:
    # The limits here are made up, as the rest is: a real record takes them from Annex K.
    fuel_rows = {
        "ron": (96.1, 95, 98), "density": (744, 735, 755), "vapour_pressure": (58.2, 56, 60), "t10": (57, 50, 65),
        "t50": (98, 90, 105), "t90": (158, 150, 165), "final_boiling_point": (194, 190, 200), "olefins": (12.1, 10, 15),
        "aromatics": (29.4, 27, 32), "benzene": (0.4, None, 0.8), "sulfur": (4, None, 10), "oxygen": (1.6, None, 2.7),
    }  # fmt: skip
    return {
        **_test(46.8, 1.42, 0.084, [0.312, 0.287], 2.01),
        **under("vehicle", {"model": "Synthetic 1.5 sedan", "category": "1"}),
        **under("preparation", {"fill": 40, "parked_at": "2026-03-08 15:00"}),
        **synthetic.extremes("preparation.area_temperature", 37.2, 38.9),
        "canister.breakthrough": 2.0,
        "drive.started_at": "2026-03-09 10:27",
        "fuel.specification": "GB 18352.6 Annex K",
        **{f"fuel.properties.{name}": row[0] for name, row in fuel_rows.items()},
        **{
            f"fuel.limits.{name}.{end}": row[n]
            for name, row in fuel_rows.items()
            for n, end in ((1, "minimum"), (2, "maximum"))
        },
        **under("declared", {"hot_soak": "0.084", "diurnal": "0.312", "total": "0.456"}),
    }
