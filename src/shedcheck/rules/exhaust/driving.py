"""The driven speed trace against its cycle."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise

from shedcheck.methods.traces import Point, envelope, extremes, interpolate
from shedcheck.model.fields import Table, flag, number
from shedcheck.model.messages import _, qualified
from shedcheck.model.numbers import figure, quantity, settled
from shedcheck.model.procedure import Plot
from shedcheck.model.rule import Clause, Outcome, Rule, outcome
from shedcheck.model.terms import Lazy, Term, Undecided, constant, derive

_trace = Table(
    "drive.log", _("Driven speed trace"), _("At least one row a second, from the start of the first cycle."), log=True
)
_seconds = _trace.column(number("time", _("Time"), "s", -600, 100_000))
_speeds = _trace.column(number("speed", _("Speed"), "km/h", -1, 200))
_full_throttle = _trace.column(flag("full_throttle", _("Throttle fully open")))
_throttle_marks = Lazy(lambda context: _full_throttle.sparse(context)[1], (_full_throttle,)).otherwise(None)
_CHART_BUCKETS, _LONGEST_GAP_SECONDS = 420, 1.25


class SpeedTrace:
    """The driven speed stays within `speed` of what the cycle asks for at some moment within `seconds`."""

    def __init__(self, cycle: Sequence[Point], speed: float, seconds: float, *, excuses_full_throttle: bool) -> None:
        self._cycle, self._speed, self._seconds, self._end = cycle, speed, seconds, cycle[-1][0]
        self._required = f"± {speed:g} km/h, ± {seconds:g} s"
        self._excess = derive(
            self._excesses, _seconds, _speeds, _throttle_marks if excuses_full_throttle else constant(None)
        )

    def _band(self, second: float) -> tuple[float, float]:
        low, high = envelope(self._cycle, second, self._seconds)
        return low - self._speed, high + self._speed

    def _excesses(
        self, seconds: list[float], speeds: list[float], flat_out: list[bool | None] | None
    ) -> dict[int, float]:
        """By row, how far the speed lies outside the band; negative inside."""
        excesses, excused = {}, False
        for row, (second, speed) in enumerate(zip(seconds, speeds, strict=True)):
            if 0 <= second <= self._end:
                low, high = self._band(second)
                # A vehicle at full throttle may lag an acceleration for as long as it is still gaining speed.
                accelerating = interpolate(self._cycle, second + 1) > interpolate(self._cycle, second - 3)
                gaining = speed > speeds[bisect_left(seconds, second - 3)]
                excused = bool(flat_out and flat_out[row]) and gaining and (accelerating or excused)
                excesses[row] = settled(speed - high if excused else max(low - speed, speed - high))
        if not excesses:
            raise Undecided(_("No logged row falls within the phase. Check the log's dates and times."))
        return excesses

    def rules(self, clause: Clause) -> list[Rule]:
        whole = _("a row a second for {seconds} s", seconds=figure(self._end))

        def followed(excesses: dict[int, float], seconds: list[float], places: list[str]) -> Outcome:
            worst = max(excesses, key=excesses.__getitem__)
            if excesses[worst] <= 0:
                return outcome(True, _("inside the band throughout"), self._required)
            found = _(
                "{excess} outside the band at {time} s",
                excess=quantity(excesses[worst], "km/h"),
                time=figure(seconds[worst]),
            )
            return outcome(False, found, self._required, places=[places[worst]])

        def covered(seconds: list[float]) -> Outcome:
            inside = [second for second in seconds if 0 <= second <= self._end]
            gap = max(later - earlier for earlier, later in pairwise([0, *inside, self._end]))
            found = _("{rows} rows, longest gap {gap}", rows=len(inside), gap=quantity(gap, "s"))
            return outcome(settled(gap) <= _LONGEST_GAP_SECONDS, found, whole)

        return [
            Rule(
                "drive.trace",
                _trace.label,
                clause,
                derive(followed, self._excess, _seconds, _speeds.places),
                self._required,
            ),
            Rule("drive.logging", _("Speed logging"), clause, derive(covered, _seconds), whole),
        ]

    @property
    def plot(self) -> Term[Plot]:
        def draw(excesses: dict[int, float], seconds: list[float], speeds: list[float]) -> Plot:
            rows, worst = list(excesses), max(excesses, key=excesses.__getitem__)
            shown = sorted({worst, *(rows[index] for index in extremes([speeds[row] for row in rows], _CHART_BUCKETS))})
            corners = {x + shift for x, _y in self._cycle for shift in (-self._seconds, 0, self._seconds)}
            bands = [(x, self._band(x)) for x in sorted(corners) if 0 <= x <= self._end]
            return Plot(
                _trace.label,
                qualified(_seconds.label, "s"),
                qualified(_speeds.label, "km/h"),
                [(seconds[row], speeds[row]) for row in shown],
                [(x, band[0]) for x, band in bands],
                [(x, band[1]) for x, band in bands],
                (seconds[worst], speeds[worst]),
            )

        return derive(draw, self._excess, _seconds, _speeds)
