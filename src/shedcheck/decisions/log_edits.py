"""How one column of a log was edited, row by row in time."""

import math
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from itertools import groupby, pairwise

from shedcheck.model.comparison import Span, State
from shedcheck.model.procedure import Point

Series = Mapping[datetime, float]
# An edited stretch may keep a row or two by chance.
_ROWS_BRIDGED = 3
_MOST_SPANS, _BUCKETS = 40, 300


def same(old: object, new: object) -> bool:
    """A number that went through another unit or format is still the same."""
    if isinstance(old, float | int) and isinstance(new, float | int):
        return math.isclose(old, new, rel_tol=1e-9, abs_tol=1e-9)
    return old == new


def shift_between(old: Mapping[datetime, object], new: Mapping[datetime, object]) -> timedelta | None:
    """By how much the rows were moved, if most were moved alike. Some may have been edited or dropped besides."""
    shifts = {after - before for before, after in zip(old, new, strict=True)} if len(old) == len(new) else set()
    if len(shifts) == 1:
        return shifts.pop() or None

    def unchanged(shift: timedelta) -> int:
        return sum(old.get(time - shift) == row for time, row in new.items())

    best = max([timedelta(), min(new) - min(old), max(new) - max(old)], key=unchanged)
    return best if best and 2 * unchanged(best) > len(new) else None


def _state(time: datetime, old: Series, new: Series) -> State | None:
    if time not in old or time not in new:
        return "added" if time in new else "removed"
    return None if same(old[time], new[time]) else "changed"


def _span(times: Sequence[datetime], old: Series, new: Series) -> Span:
    states = {_state(time, old, new) for time in times}
    state = next(iter(states)) if len(states) == 1 else None
    both = [time for time in times if time in old and time in new]
    worst = max(both, key=lambda time: abs(old[time] - new[time]), default=None)
    pair = (old[worst], new[worst]) if worst else (None, None)
    return Span(state or "changed", times[0].isoformat(), times[-1].isoformat(), len(times), *pair)


def spans_of(old: Series, new: Series) -> list[Span]:
    times = sorted({*old, *new})
    edited = [index for index, time in enumerate(times) if _state(time, old, new)]
    gaps = sorted((later - earlier for earlier, later in pairwise(edited)), reverse=True)
    bridged = max([_ROWS_BRIDGED + 1, *gaps[_MOST_SPANS - 1 : _MOST_SPANS]])
    runs: list[list[int]] = []
    for index in edited:
        if runs and index - runs[-1][-1] <= bridged:
            runs[-1].append(index)
        else:
            runs.append([index])
    return [_span([times[index] for index in run], old, new) for run in runs]


def trace(series: Series, start: datetime, seconds: float) -> tuple[Point, ...]:
    """Thinned to each stretch's least and greatest value. `seconds` make one step of x."""
    points = [((time - start).total_seconds() / seconds, value) for time, value in sorted(series.items())]
    size, kept = max(1, len(points) // _BUCKETS), list[Point]()
    for _number, numbered in groupby(enumerate(points), key=lambda each: each[0] // size):
        bucket = [point for _index, point in numbered]
        kept += sorted({min(bucket, key=lambda point: point[1]), max(bucket, key=lambda point: point[1])})
    return tuple((round(x, 4), round(y, 4)) for x, y in kept)
