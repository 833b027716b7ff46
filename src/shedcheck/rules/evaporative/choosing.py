"""Which of a phase's readings count, by their times. The others are evidence."""

from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from functools import cache
from typing import Any

from shedcheck.model.fields import Column, Counted
from shedcheck.model.terms import Context, Lazy, Term
from shedcheck.model.tolerance import Tolerance
from shedcheck.model.units import convert
from shedcheck.rules.evaporative.fields import Sealed

_RESOLUTION, _SHORTEST_MIXING, _LONGEST_MIXING = timedelta(seconds=15), timedelta(minutes=5), timedelta(hours=1)
_CHECK, _CHECK_LEEWAY, _CYCLE = timedelta(hours=4), timedelta(minutes=6), timedelta(hours=24)
_HEATING_STARTS, _SAME_MOMENT, _ABOUT_THEN = 16.0, timedelta(seconds=30), timedelta(minutes=3)
_Times = dict[int, datetime]


def _contested(ends: list[int], times: list[datetime], levels: list[float]) -> bool:
    """Another reading of the same moment disagrees. A lower one just after it can come from opening the door."""

    def disagrees(end: int, other: int) -> bool:
        apart, excess = times[other] - times[end], levels[other] - levels[end]
        return abs(apart) <= _SAME_MOMENT and (excess if apart else abs(excess)) > 0.02 * levels[end] + 0.5

    return any(disagrees(end, other) for end in ends for other in range(len(times)))


def _counted(
    phase: Sealed, needed: Callable[[Context], int], choose: Callable[[Context, _Times], list[int]]
) -> Counted:
    def read(context: Context) -> list[int]:
        times = context.get(phase.time)
        # With none to spare, a time that is out of order is a mistake for the rules to report.
        if len(times) <= 2 or (len(times) <= needed(context) and times != sorted(times)):
            return list(range(len(times)))
        kept = choose(context, dict(sorted(enumerate(times), key=lambda pair: pair[1])))
        # With every row kept, the rules ask which of them counts.
        return list(range(len(times))) if _contested(kept[1:], times, context.get(phase.hc)) else kept

    return Counted(phase.readings, read)


def _after(times: _Times, row: int) -> _Times:
    rows = list(times)
    return {each: times[each] for each in rows[rows.index(row) + 1 :]}


def _nearest(times: _Times, wanted: datetime) -> int:
    return min(times, key=lambda row: abs(times[row] - wanted))


def _first_from(times: _Times, earliest: datetime) -> int:
    """Or else the last, which the rule on the duration will find too early."""
    return next((row for row, time in times.items() if time >= earliest), list(times)[-1])


def _began(context: Context, phase: Sealed) -> datetime | None:
    """As stated, or else when the logged fuel came nearest to the temperature at which a heat build starts."""
    if stated := context.get(phase.started_at.otherwise(None)):
        return stated
    log = context.get(phase.log.otherwise(None))
    logged = zip(
        *(log.columns.get(column.name, ()) if log else () for column in (phase.fuel, phase.log_time)), strict=False
    )
    distances = [(abs(fuel - _HEATING_STARTS), time) for fuel, time in logged if fuel is not None and time]
    return min(distances)[1] if distances else None


def period_ends(phase: Sealed, ends: Sequence[Tolerance], periods: Term[int]) -> Counted:
    def due(context: Context) -> list[Tolerance]:
        return list(ends[: context.get(periods)])

    def choose(context: Context, times: _Times) -> list[int]:
        sealed, wanted = context.get(phase.sealed_at.otherwise(None)), due(context)
        from_sealing = None if phase.begins is phase.start else sealed

        def opened_by(first: int) -> list[int]:
            rows = [first]
            for end in wanted:
                if later := _after(times, rows[-1]):
                    minutes = convert((end.low + end.high) / 2, end.unit, "min")
                    rows.append(_nearest(later, (from_sealing or times[first]) + timedelta(minutes=minutes)))
            return rows

        def on_time(rows: list[int]) -> bool:
            seconds = [(times[row] - (from_sealing or times[rows[0]])).total_seconds() for row in rows[1:]]
            return len(seconds) == len(wanted) and all(
                end.allows(convert(each, "s", end.unit)) for each, end in zip(seconds, wanted, strict=True)
            )

        firsts = list(times)[:-1]
        if from_sealing:
            prompt = [row for row in firsts if -_RESOLUTION <= times[row] - from_sealing <= timedelta(minutes=2)]
            return opened_by(next(iter(prompt), _nearest({row: times[row] for row in firsts}, from_sealing)))
        closed = [row for row in firsts if not sealed or times[row] >= sealed - _RESOLUTION]
        candidates = [*closed, *firsts]
        if began := _began(context, phase):
            candidates.sort(key=lambda row: max(_ABOUT_THEN, abs(times[row] - began)))
        return next(filter(on_time, map(opened_by, candidates)), opened_by(firsts[0]))

    return _counted(phase, lambda context: len(due(context)) + 1, choose)


def background(phase: Sealed) -> Counted:
    """A higher reading before the check is one from before purging."""

    def choose(context: Context, times: _Times) -> list[int]:
        latest_start = max(times.values()) - _CHECK + _CHECK_LEEWAY
        early = [row for row, time in times.items() if time <= latest_start]
        first = min(early, key=context.get(phase.hc).__getitem__, default=next(iter(times)))
        return [first, _first_from(_after(times, first), times[first] + _CHECK)]

    return _counted(phase, lambda _context: 2, choose)


def propane(phase: Sealed, cycle_started: Term[datetime] | None) -> Counted:
    """The injection shows as a jump in the concentration."""

    def choose(context: Context, times: _Times) -> list[int]:
        rows, levels = list(times), context.get(phase.hc)
        if len(rows) == 3:
            return rows
        threshold = min(levels) + (max(levels) - min(levels)) / 10
        jump = next(
            position
            for position in range(1, len(rows))
            if levels[rows[position - 1]] <= threshold < levels[rows[position]]
        )
        before = rows[min(jump - 1, len(rows) - 3)]
        early = list(_after(times, before).items())[:-1]
        mixing = {row: time for row, time in early if time <= times[before] + _LONGEST_MIXING} or dict(early)
        mixed = _first_from(mixing, times[before] + _SHORTEST_MIXING)
        later = _after(times, mixed)
        if cycle_started is None:
            return [before, mixed, _first_from(later, times[mixed] + _CHECK)]
        return [before, mixed, _nearest(later, context.get(cycle_started.otherwise(times[mixed])) + _CYCLE)]

    return _counted(phase, lambda _context: 3, choose)


@cache
def all_within(phase: Sealed, column: Column[float]) -> Term[list[tuple[datetime | None, float, str]]]:
    """The time, value and place of each reading that counts, and of any other that was taken between them."""

    def read(context: Context) -> list[tuple[datetime | None, float, str]]:
        context.get(column)
        counted = context.get(phase.readings)
        rows = counted.whole or counted
        times: list[Any] = rows.columns.get("time") or [None] * rows.count
        first, last = (times[counted.kept[0]], times[counted.kept[-1]]) if counted.whole else (None, None)
        return [
            (time, value, rows.locate(column.name, row))
            for row, (time, value) in enumerate(zip(times, rows.columns[column.name], strict=True))
            if value is not None and (not counted.whole or first <= time <= last)
        ]

    return Lazy(read, (column,), column.label, column.unit)
