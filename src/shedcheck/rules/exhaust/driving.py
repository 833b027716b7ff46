"""The driven speed trace against its cycle."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from shedcheck.methods.traces import Point, envelope, extremes, interpolate
from shedcheck.model.fields import Table, flag, number
from shedcheck.model.messages import _, qualified
from shedcheck.model.numbers import figure, quantity, settled
from shedcheck.model.procedure import Plot
from shedcheck.model.rule import Clause, Outcome, Rule, outcome
from shedcheck.model.terms import Context, Lazy, Term, constant, derive
from shedcheck.rules import windows
from shedcheck.rules.windows import Series

_trace = Table(
    "drive.log", _("Driven speed trace"), _("At least one row a second, from the start of the first cycle."), log=True
)
_seconds = _trace.column(number("time", _("Time"), "s", -600, 100_000))
_speeds = _trace.column(number("speed", _("Speed"), "km/h", -3, 200))
_full_throttle = _trace.column(flag("full_throttle", _("Throttle fully open")))
_throttle_marks = Lazy(lambda context: _full_throttle.sparse(context)[1], (_full_throttle,)).otherwise(None)
_CHART_BUCKETS, _RATE, _NEAR_A_CHANGE = 420, windows.Rate(1, 1.25), 2


class SpeedTrace:
    """The driven speed stays within `speed` of what the cycle asks for at some moment within `seconds`.

    Where the cycle changes phase, it may leave that band for up to `brief` seconds.
    """

    def __init__(
        self, cycle: Sequence[Point], speed: float, seconds: float, *, excuses_full_throttle: bool, brief: float = 0
    ) -> None:
        self._cycle, self._speed, self._seconds, self._end = cycle, speed, seconds, cycle[-1][0]
        self._required, self._brief = f"± {speed:g} km/h, ± {seconds:g} s", brief
        self._series = Lazy(self._window, (_seconds, _speeds))
        self._excess = derive(
            self._excesses, self._series, _throttle_marks if excuses_full_throttle else constant(None)
        )

    def _window(self, context: Context) -> Series:
        minutes = [second / 60 for second in context.get(_seconds)]
        rows, _cells = _speeds.sparse(context)
        context.cite(rows.span(_speeds.name, 0, rows.count - 1))
        return windows.window(rows, _speeds.name, range(rows.count), minutes, self._end / 60).filled()

    def _band(self, second: float) -> tuple[float, float]:
        low, high = envelope(self._cycle, second, self._seconds)
        return low - self._speed, high + self._speed

    def _excesses(self, series: Series, flat_out: list[bool | None] | None) -> list[float]:
        """How far each speed lies outside the band; negative inside."""
        seconds, excesses, excused = _in_seconds(series), [], False
        for second, speed, row in zip(seconds, series.values, series.indices, strict=True):
            low, high = self._band(second)
            # A vehicle at full throttle may lag an acceleration for as long as it is still gaining speed.
            accelerating = interpolate(self._cycle, second + 1) > interpolate(self._cycle, second - 3)
            gaining = speed > series.values[bisect_left(seconds, second - 3)]
            excused = bool(flat_out and flat_out[row]) and gaining and (accelerating or excused)
            excesses.append(settled(speed - high if excused else max(low - speed, speed - high)))
        return excesses

    def _outside(self, seconds: list[float], excesses: list[float]) -> Iterator[int]:
        """The worst row of each excursion that is not excused. Its ends are interpolated."""

        def crossing(outside: int, inside: int) -> float:
            if not 0 <= inside < len(seconds):
                return seconds[outside]
            share = excesses[outside] / (excesses[outside] - excesses[inside])
            return seconds[outside] + share * (seconds[inside] - seconds[outside])

        for out, run in groupby(range(len(seconds)), key=lambda row: excesses[row] > 0):
            if out:
                rows = list(run)
                lasted = crossing(rows[-1], rows[-1] + 1) - crossing(rows[0], rows[0] - 1)
                at_a_change = any(abs(corner - seconds[rows[0]]) <= _NEAR_A_CHANGE for corner, _speed in self._cycle)
                if not (self._brief and at_a_change and settled(lasted) <= self._brief):
                    yield max(rows, key=excesses.__getitem__)

    def rules(self, clause: Clause) -> list[Rule]:
        def followed(excesses: list[float], series: Series) -> Outcome:
            seconds = _in_seconds(series)
            worst = max(self._outside(seconds, excesses), key=excesses.__getitem__, default=None)
            if worst is None:
                briefly = _("outside the band only at a change of phase, for up to {time} s", time=self._brief)
                return outcome(True, briefly if max(excesses) > 0 else _("inside the band throughout"), self._required)
            found = _(
                "{excess} outside the band at {time} s",
                excess=quantity(excesses[worst], "km/h"),
                time=figure(seconds[worst]),
            )
            return outcome(False, found, self._required, places=[series.place(worst)])

        logged = Rule("drive.logging", _("Speed logging"), clause, derive(_RATE.judge, self._series), _RATE.required)
        return [
            Rule("drive.trace", _trace.label, clause, derive(followed, self._excess, self._series), self._required),
            replace(logged.cross_check(), on_absence="missing"),
        ]

    @property
    def plot(self) -> Term[Plot]:
        def draw(excesses: list[float], series: Series) -> Plot:
            seconds, speeds, worst = _in_seconds(series), series.values, excesses.index(max(excesses))
            corners = {x + shift for x, _y in self._cycle for shift in (-self._seconds, 0, self._seconds)}
            bands = [(x, self._band(x)) for x in sorted(corners) if 0 <= x <= self._end]
            return Plot(
                _trace.label,
                qualified(_seconds.label, "s"),
                qualified(_speeds.label, "km/h"),
                [(seconds[row], speeds[row]) for row in sorted({worst, *extremes(speeds, _CHART_BUCKETS)})],
                [(x, band[0]) for x, band in bands],
                [(x, band[1]) for x, band in bands],
                (seconds[worst], speeds[worst]),
            )

        return derive(draw, self._excess, self._series)


def _in_seconds(series: Series) -> list[float]:
    return [round(60 * minute, 6) for minute in series.minutes]
