"""Rules on a logged trace: its rate, its range, and its band around a profile."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from functools import cache
from operator import sub

from shedcheck.methods.traces import Point, extremes, interpolate_all, time_weighted_mean
from shedcheck.model import units
from shedcheck.model.fields import Column
from shedcheck.model.messages import Text, _, labelled, qualified
from shedcheck.model.numbers import figure, quantity
from shedcheck.model.procedure import Plot
from shedcheck.model.rule import Clause, Outcome, Rule, outcome
from shedcheck.model.terms import Context, Lazy, Term, Undecided, derive
from shedcheck.model.tolerance import Tolerance, tolerance
from shedcheck.rules import windows
from shedcheck.rules.checks import Allowed, all_of, allowed_term, judge_values, naming
from shedcheck.rules.evaporative.choosing import all_within
from shedcheck.rules.evaporative.fields import Sealed

CHART_BUCKETS, _OVERRUN_MINUTES = 180, 60
# On each side of the worst point, so that a chart can be zoomed to it.
_ROWS_IN_FULL = 30


Series = windows.Series
at_minute = windows.at_minute
# Far enough to reach the row beyond each end, also in a log with a row every ten minutes.
_MARGIN = timedelta(minutes=21)


@cache
def _near(phase: Sealed, start: Term[datetime] | None) -> Term[tuple[range, list[float], float, datetime]]:
    first = (start or phase.begins).otherwise(phase.log_start)

    def read(context: Context) -> tuple[range, list[float], float, datetime]:
        times, begin, end = context.all([phase.log_time, first, phase.log_end])
        near = range(bisect_left(times, begin - _MARGIN), bisect_right(times, end + _MARGIN))
        minutes = [(time - begin).total_seconds() / 60 for time in times[near.start : near.stop]]
        return near, minutes, (end - begin).total_seconds() / 60, begin

    # The readings are not named as inputs, so that a method without them does not get their table in its template.
    return Lazy(read, (phase.log_time,))


@cache
def trace(phase: Sealed, column: Column[float], start: Term[datetime] | None = None) -> Term[Series]:
    """A column from the phase's beginning to its end; where neither is known, all of it."""
    near = _near(phase, start)

    def read(context: Context) -> Series:
        rows, _cells = column.sparse(context)
        series = windows.window(rows, column.name, *context.get(near))
        if series.indices:
            context.cite(rows.span(column.name, series.indices[0], series.indices[-1]))
        return series

    return Lazy(read, (near, column), labelled(phase.label, column.label), column.unit)


def mean_trace(first: Term[Series], second: Term[Series]) -> Term[Series]:
    """The mean of two sensors, in the rows that hold both."""

    def mean(one: Series, other: Series) -> Series:
        others = dict(zip(other.indices, other.values, strict=True))
        both = [row for row in zip(one.minutes, one.values, one.indices, strict=True) if row[2] in others]
        values = [(value + others[index]) / 2 for _minute, value, index in both]
        return replace(one, minutes=[row[0] for row in both], values=values, indices=[row[2] for row in both])

    return derive(mean, first, second, label=first.label, unit=first.unit)


def part(series: Term[Series], start: float, end: float = float("inf")) -> Term[Series]:
    return derive(lambda whole: whole.between(start, end), series, label=series.label, unit=series.unit)


def logged(id: str, title: Text, longest_gap: str, clause: Clause, *channels: Term[Series], every: int = 1) -> Rule:
    """Each channel has a row `every` so many minutes, with no gap over `longest_gap`, the phase's ends included."""
    allowed = tolerance(longest_gap)
    rate = windows.Rate(60 * every, units.convert(allowed.high, allowed.unit, "s"))
    judges = [derive(rate.judge, channel) for channel in channels]
    if len(channels) > 1:
        judges = [naming(channel.label, judge) for channel, judge in zip(channels, judges, strict=True)]
    return Rule(id, title, clause, all_of(judges), rate.required)


def phase_logged(phase: Sealed, longest_gap: str, clause: Clause, *channels: Term[Series]) -> Rule:
    title = labelled(phase.label, _("temperature logging"))
    return logged(f"{phase.key}.logging", title, longest_gap, clause, *channels or [trace(phase, phase.air)])


def stays(series: Term[Series], allowed: Allowed) -> Term[Outcome]:
    def judge(channel: Series, limits: Tolerance) -> Outcome:
        values = channel.filled().values
        ends = [min(values), max(values)]
        return judge_values(ends, limits, series.unit, [channel.place(values.index(end)) for end in ends])

    return derive(judge, series, allowed_term(allowed))


def reading_temperatures(phase: Sealed, allowed: Allowed) -> Term[Outcome]:
    def judge(readings: list[tuple[object, float, str]], limits: Tolerance) -> Outcome:
        _times, values, places = map(list, zip(*readings, strict=True))
        return judge_values(values, limits, "°C", places)

    return derive(judge, all_within(phase, phase.temperature), allowed_term(allowed))


def air_temperature(phase: Sealed, allowed: Allowed, clause: Clause) -> Rule:
    """The air stays in range, in the readings and in the log."""
    series = trace(phase, phase.air)
    judge = all_of([reading_temperatures(phase, allowed), stays(series, allowed)])
    return Rule(f"{phase.key}.temperature", series.label, clause, judge, allowed_term(allowed).label)


def air_recorded(phase: Sealed, clause: Clause) -> Rule:
    """For a clause that asks for the air temperature to be recorded, and names no range or rate."""
    series = trace(phase, phase.air)

    def judge(channel: Series) -> Outcome:
        low, high = min(channel.filled().values), max(channel.values)
        if max(channel.gaps()) > channel.length / 4:
            raise Undecided(_("More than a quarter of the phase has no logged value."))
        return outcome(True, _("{low} to {high}", low=figure(low, 4), high=quantity(high, "°C")))

    return Rule(f"{phase.key}.temperature", series.label, clause, derive(judge, series), _("recorded"))


def pressure_difference(phase: Sealed, allowed: Allowed, clause: Clause) -> Rule:
    series = trace(phase, phase.pressure_difference)
    return Rule(
        f"{phase.key}.pressure_difference", series.label, clause, stays(series, allowed), allowed_term(allowed).label
    )


def pressure_logged(phase: Sealed, longest_gap: str, clause: Clause) -> Rule:
    title = labelled(phase.label, _("pressure logging"))
    return logged(f"{phase.key}.pressure_logging", title, longest_gap, clause, trace(phase, phase.pressure_difference))


class Band:
    """A trace held to a profile, within a tolerance such as `± 2 °C`. The profile is in the tolerance's unit."""

    def __init__(self, title: Text, series: Term[Series], profile: Term[Sequence[Point]], allowed: str) -> None:
        self.title, self.series, self.profile, self.allowed = title, series, profile, tolerance(allowed)
        self._measured = derive(self._converted, series, profile)
        self.deviations = derive(self._deviations, self._measured, profile)

    def _converted(self, series: Series, profile: Sequence[Point]) -> Series:
        # A surplus day has no profile to be held to. The rule on the phase's duration reports it.
        series = series.between(0, profile[-1][0] + _OVERRUN_MINUTES)
        if self.series.unit == self.allowed.unit:
            return series.filled()
        factor, offset = units.linear(self.series.unit, self.allowed.unit)
        return replace(series, values=[value * factor + offset for value in series.filled().values])

    def in_own_unit(self, value: float) -> float:
        return units.convert(value, self.series.unit or "°C", self.allowed.unit)

    @staticmethod
    def _deviations(series: Series, profile: Sequence[Point]) -> list[float]:
        nominal = interpolate_all(profile, series.minutes)
        return list(map(sub, series.values, nominal))

    @staticmethod
    def _worst(deviations: list[float]) -> int:
        return deviations.index(max(min(deviations), max(deviations), key=abs))

    @property
    def judge(self) -> Term[Outcome]:
        def judge(series: Series, deviations: list[float]) -> Outcome:
            worst = self._worst(deviations)
            deviation = _("worst deviation {value}", value=self.allowed.show(deviations[worst]))
            found = qualified(deviation, at_minute(series.minutes[worst]))
            if self.allowed.allows(deviations[worst]):
                return outcome(True, found, self.allowed.text)
            outside = sum(not self.allowed.allows(each) for each in deviations)
            detail = _(
                "Rows outside the band: {outside} of {rows}. The worst reads {value}.",
                outside=outside,
                rows=len(deviations),
                value=quantity(series.values[worst], self.allowed.unit),
            )
            return outcome(False, found, self.allowed.text, detail, [series.place(worst)])

        return derive(judge, self._measured, self.deviations)

    def rule(self, id: str, clause: Clause) -> Rule:
        return Rule(id, self.title, clause, self.judge, self.allowed.text)

    def mean_rule(self, id: str, allowed: str, clause: Clause) -> Rule:
        limits = tolerance(allowed)

        def judge(series: Series, deviations: list[float]) -> Outcome:
            mean = time_weighted_mean(series.minutes, list(map(abs, deviations)))
            return judge_values(mean, limits, limits.unit)

        title = qualified(self.title, _("mean deviation"))
        return Rule(id, title, clause, derive(judge, self._measured, self.deviations), limits.text)

    @property
    def plot(self) -> Term[Plot]:
        def draw(series: Series, profile: Sequence[Point], deviations: list[float]) -> Plot:
            per, unit = (60, "h") if series.length > 180 else (1, "min")
            start, end = series.minutes[0], max(series.minutes[-1], series.length)
            xs = [start, *(x for x, _y in profile if start < x < end), end]
            nominal = list(zip(xs, interpolate_all(profile, xs), strict=True))
            worst = self._worst(deviations)
            near = range(max(0, worst - _ROWS_IN_FULL), min(len(deviations), worst + _ROWS_IN_FULL + 1))
            drawn = sorted({*extremes(deviations, CHART_BUCKETS), *near})
            return Plot(
                self.title,
                qualified(_("Time"), unit),
                qualified(_("Temperature"), self.allowed.unit),
                [(series.minutes[i] / per, series.values[i]) for i in drawn],
                [(x / per, y + self.allowed.low) for x, y in nominal],
                [(x / per, y + self.allowed.high) for x, y in nominal],
                (series.minutes[worst] / per, series.values[worst]),
            )

        return derive(draw, self._measured, self.profile, self.deviations)
