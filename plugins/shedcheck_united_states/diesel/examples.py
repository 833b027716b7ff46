"""Synthetic, conforming diesel records."""

from typing import Any

from shedcheck.kit import synthetic

under = synthetic.under
_ROOM = {
    **under("conditions", {"temperature": 23.8, "pressure": 101.2, "humidity": 48}),
    "exhaust.absorbent": True,
    "instruments.analyser.accuracy": 2,
}


def _bag(name: str, turns: int, scale: float, filter_mass: float, **more: float) -> dict[str, Any]:
    gases = {
        "hc": (round(28 * scale, 1), 3.1),
        "co": (round(74 * scale, 1), 1.2),
        "nox": (round(22 * scale, 1), 0.2),
        "co2": (round(1.2 * scale, 2), 0.04),
    }
    return synthetic.bag(name, turns, **gases) | under(
        f"exhaust.{name}", {"filter_volume": 180, "filter_mass": filter_mass, **more}
    )


def ftp() -> dict[str, Any]:
    return {
        **synthetic.DIESEL,
        **under("vehicle", {"category": "passenger", "region": "federal", "model_year": 1987}),
        **_ROOM,
        **_bag("cold", 10_480, 1.0, 1.45, distance=3.59, ch4=3.4, ch4_background=1.9),
        **_bag("stabilised", 18_010, 0.6, 0.72, distance=3.87, ch4=2.6, ch4_background=1.9),
        **_bag("hot", 10_470, 0.8, 1.08, distance=3.60, ch4=2.9, ch4_background=1.9),
        **under("declared", {"hc": "0.26", "co": "1.53", "nox": "0.735", "particulates": "0.135"}),
    }


def heavy_duty() -> dict[str, Any]:
    smoke = [
        (cycle, mode, round(peak - 0.4 * n + 0.2 * cycle, 1))
        for cycle in (1, 2, 3)
        for mode, peak, readings in (("acceleration", 16.0, 15), ("lugging", 7.0, 5))
        for n in range(readings)
    ]
    return {
        **synthetic.DIESEL,
        **under("vehicle", {"region": "federal", "model_year": 1989}),
        **_ROOM,
        **_bag("cold", 88_500, 1.6, 1.7, work=12.4),
        **_bag("hot", 88_200, 1.5, 1.4, work=12.6),
        **{f"exhaust.{run}.co2_background": None for run in ("cold", "hot")},
        **under("exhaust", {"cold.co2": 0.78, "hot.co2": 0.74, "cold.nox": 58.5, "hot.nox": 56.0}),
        "exhaust.soak": 20,
        "smoke.readings": synthetic.table("cycle mode opacity", *smoke),
        **under("declared", {"hc": "1.12", "co": "6.14", "nox": "5.09", "particulates": "0.39"}),
        **under("declared", {"smoke_acceleration": "13.6", "smoke_lugging": "6.6", "smoke_peak": "16.0"}),
    }
