"""The fields and calculations behind the clauses in ../r24.py."""

import math
from dataclasses import dataclass
from itertools import pairwise
from operator import itemgetter

from shedcheck.kit import (
    Calculation,
    Plot,
    Table,
    Tolerance,
    Undecided,
    _,
    choice,
    choose,
    derive,
    exhaust,
    figure,
    flag,
    general,
    instruments,
    mean_of,
    number,
    qualified,
    results,
    settled,
    sum_of,
    tolerance,
    traces,
    units,
)
from shedcheck_europe.diesel.texts import TABLES, TRACTOR_SMOKE

CURVE = [(float(flow), limit) for flow, limit in TABLES["smoke"]["curve"]]
_STABLE_RUNS, _STABLE_BAND, _ALLOWANCE = 4, 0.25, 0.5

strokes = choice("vehicle.strokes", _("Strokes in a cycle"), {"2": "2", "4": "4"})
turbocharged = flag("vehicle.turbocharged", _("Exhaust-driven supercharger"))
_absorption = number("absorption", _("Absorption coefficient"), "1/m", 0, 20)
_steady = Table("smoke.steady", _("Smoke at steady speeds"), rows=6)
speeds = _steady.column(number("speed", _("Engine speed"), "rpm", 200, 10_000))
absorptions = _steady.column(_absorption)
peaks = Table("smoke.accelerations", _("Free accelerations"), _("Every acceleration, in order."), rows=8).column(
    _absorption
)
all_readings = derive(lambda one, other: one + other, absorptions, peaks, label=peaks.label, unit=peaks.unit)


@dataclass(frozen=True)
class SteadyPoint:
    flow: float
    absorption: float

    @property
    def limit(self) -> float:
        return traces.interpolate(CURVE, self.flow)


def _points(rpm: list[float], measured: list[float], capacity: float, divisor: int) -> list[SteadyPoint]:
    return [SteadyPoint(capacity / 1000 * n / divisor, k) for n, k in zip(rpm, measured, strict=True)]


def _at_most(limit: float) -> Tolerance:
    return tolerance(f"≤ {figure(limit, 7)} 1/m")


def _stable(values: list[float]) -> list[float]:
    for start in range(len(values) - _STABLE_RUNS + 1):
        run = values[start : start + _STABLE_RUNS]
        falling = all(later < earlier for earlier, later in pairwise(run))
        if settled(max(run) - min(run)) <= _STABLE_BAND and not falling:
            if settled(max(values[start:]) - min(run)) > _STABLE_BAND:
                raise Undecided(
                    _("A later acceleration is darker than the four stable ones allow. Check the readings.")
                )
            return run
    raise Undecided(_("No four accelerations in a row lie within 0.25 1/m without falling. Go on until they do."))


def _steepest(rpm: list[float], measured: list[float]) -> list[float]:
    """The two neighbouring speeds that differ most. Smoke too thin to matter counts as 0.15 1/m."""
    by_speed = [max(absorption, 0.15) for _speed, absorption in sorted(zip(rpm, measured, strict=True))]
    return list(max(pairwise(by_speed), key=lambda pair: max(pair) / min(pair), default=by_speed))


steepest_step = derive(_steepest, speeds, absorptions, label=absorptions.label, unit=absorptions.unit)
points = derive(_points, speeds, absorptions, general.engine_capacity, choose(strokes, {"2": 60, "4": 120}))
closest = derive(lambda each: max(each, key=lambda point: point.absorption - point.limit), points)
_darkest = derive(lambda each: max(each, key=lambda point: (point.absorption, point.flow)), points)
_closest_limit = derive(lambda point: point.limit, closest, label=_("Limit"), unit="1/m")
_stable_runs = derive(_stable, peaks)

steady = sum_of(
    "steady",
    _("Steady-speed smoke nearest its limit"),
    "1/m",
    {"SM": derive(lambda point: point.absorption, closest, label=peaks.label, unit="1/m")},
)
free = mean_of(
    "free_acceleration",
    _("Smoke in free acceleration"),
    "1/m",
    {f"X{n + 1}": derive(itemgetter(n), _stable_runs, label=peaks.label, unit="1/m") for n in range(_STABLE_RUNS)},
)
corrected = Calculation(
    "corrected",
    _("Corrected value for the vehicle's mark"),
    "1/m",
    "min({XM} × {SL} / {SM}, {XM} + 0.5)",
    lambda xm, sl, sm: min(xm * sl / sm if sm else math.inf, xm + _ALLOWANCE),
    {"XM": free, "SL": _closest_limit, "SM": steady},
    headline=True,
)


def _laboratory_factor(kilopascals: float, celsius: float) -> float:
    return math.pow(750 / units.convert(kilopascals, "kPa", "mmHg"), 0.65) * math.sqrt((celsius + 273.15) / 298)


def draw(each: list[SteadyPoint], worst: SteadyPoint) -> Plot:
    measured = sorted((point.flow, point.absorption) for point in each)
    flows = [
        measured[0][0],
        *(flow for flow, _limit in CURVE if measured[0][0] < flow < measured[-1][0]),
        measured[-1][0],
    ]
    ceiling = [(flow, traces.interpolate(CURVE, flow)) for flow in flows]
    axes = qualified(_("Nominal flow"), "L/s"), qualified(absorptions.label, "1/m")
    return Plot(_steady.label, *axes, measured, [(flow, 0) for flow in flows], ceiling, (worst.flow, worst.absorption))


_steady_limit = derive(_at_most, _closest_limit, label=_("the curve, at each speed's nominal flow"))
_free_limit = derive(
    lambda point: _at_most(point.limit + _ALLOWANCE),
    _darkest,
    label=_("the limit at the darkest steady speed, plus 0.5 1/m"),
)
steady_rule, steady_declared = exhaust.judged_result(
    "steady", steady, _steady_limit, TRACTOR_SMOKE("Annex III, 4.2"), TRACTOR_SMOKE("Annex III, 4")
)
free_rule, free_declared = exhaust.judged_result(
    "free_acceleration", free, _free_limit, TRACTOR_SMOKE("Annex I, 5.3.3"), TRACTOR_SMOKE("Annex IV, 2.4")
)
corrected_declared = results.declared_agrees(
    results.declared_field(corrected.name, corrected.label, corrected.unit, 100_000),
    corrected,
    TRACTOR_SMOKE("Annex IV, 3.2"),
)
opacimeter = instruments.Instrument("smoke_meter", _("Smoke meter"), "%", 50)
factor = derive(_laboratory_factor, general.room_pressure, general.room_temperature, label=_("Laboratory factor F"))
