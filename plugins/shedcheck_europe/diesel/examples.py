"""Synthetic, conforming records of the historical diesel tests."""

from typing import Any

from shedcheck.kit import synthetic
from shedcheck_europe.diesel.texts import TABLES, URBAN_CYCLES


def r49() -> dict[str, Any]:
    speeds = {"idle": 600, "intermediate": 1412, "rated": 2190}
    modes = []
    for kind, load, _weight in TABLES["thirteen_modes"]["modes"]:
        speed = speeds[kind]
        flow, power = round(speed * (0.3 + load * 0.0012)), round(speed * load * 0.00075, 1)
        modes.append((speed, load, 6, power, flow, 320 + 3 * load, 260 - load, 180 + 9 * load, 1.01))
    return {
        **synthetic.DIESEL,
        **synthetic.under("vehicle", {"rated_speed": 2200, "intermediate_speed": 1400}),
        "exhaust.modes": synthetic.table("speed load duration power exhaust_flow co hc nox kh", *modes),
        "instruments.analyser.accuracy": 2,
        **synthetic.under("declared", {"co": "4.08", "hc": "0.76", "nox": "10.12"}),
    }


def r24() -> dict[str, Any]:
    steady = zip((1100, 1320, 1540, 1760, 1980, 2200), (1.32, 1.21, 1.12, 1.04, 0.99, 1.02), strict=True)
    return {
        **synthetic.DIESEL,
        **synthetic.under("vehicle", {"engine_capacity": 6000, "strokes": "4", "turbocharged": True}),
        **synthetic.under("conditions", {"temperature": 24.0, "pressure": 100.4}),
        "smoke.steady": synthetic.table("speed absorption", *steady),
        "smoke.accelerations": [{"absorption": value} for value in (2.1, 1.8, 1.42, 1.38, 1.44, 1.40)],
        **synthetic.under("declared", {"steady": "1.02", "free_acceleration": "1.41", "corrected": "1.91"}),
    }


def ece15() -> dict[str, Any]:
    return {
        **synthetic.DIESEL,
        **synthetic.under("conditions", {"temperature": 24.0, "pressure": 100.9, "humidity": 52}),
        "preparation.soak": 14,
        **synthetic.extremes("preparation.area_temperature", 22.4, 25.1),
        "exhaust.absorbent": False,
        **synthetic.bag("bag", 12_400, co=(62.0, 1.1), hc=(24.5, 3.2), nox=(21.4, 0.2), co2=(0.58, 0.04)),
        "exhaust.bag.co2_background": None,
        **synthetic.under("exhaust.limits", {"co": 67, "hc_nox": 20.5}),
        "drive.log": synthetic.driven(URBAN_CYCLES),
        "instruments.analyser.accuracy": 2,
        **synthetic.under("declared", {"co": "6.12", "hc_nox": "4.45"}),
    }
