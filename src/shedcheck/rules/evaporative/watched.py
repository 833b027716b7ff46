"""Temperatures that are given by their lowest and highest value, or else by a log that covers their time."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from itertools import pairwise

from shedcheck.model.fields import Column
from shedcheck.model.terms import Absent, Context, Gap, Lazy, Term

Window = tuple[datetime, datetime]
LONGEST_GAP = timedelta(minutes=15)


def logged_rows(context: Context, column: Column[float], window: Window) -> list[tuple[datetime, float, int]]:
    """The time, the value and the row of each value in the window."""
    rows = context.record.tables.get(column.table.key)
    if not rows or column.name not in rows.columns:
        return []
    times, values = rows.columns["time"], rows.columns[column.name]
    inside = range(bisect_left(times, window[0]), bisect_right(times, window[1]))
    return [(times[row], values[row], row) for row in inside if values[row] is not None]


def covers(rows: Sequence[tuple[datetime, float, int]], window: Window) -> bool:
    times = [window[0], *(row[0] for row in rows), window[1]]
    return bool(rows) and all(later - earlier <= LONGEST_GAP for earlier, later in pairwise(times))


def ends_of(context: Context, column: Column[float], rows: Sequence[tuple[datetime, float, int]]) -> list[float]:
    ends = [choose(rows, key=lambda row: row[1]) for choose in (min, max)]
    for _time, _value, row in ends:
        context.cite(context.record.tables[column.table.key].locate(column.name, row))
    return [value for _time, value, _row in ends]


class OrLogged(Lazy[list[float]]):
    """Where there are both, both count. The log is no input, so that no template asks for it."""

    def __init__(
        self, typed: Term[list[float]], column: Column[float], windows: Callable[[Context], list[Window]]
    ) -> None:
        super().__init__(self._extremes, (typed,), typed.label, typed.unit, key=typed.key)
        self.column, self._windows = column, windows

    def _extremes(self, context: Context) -> list[float]:
        column, rows = self.column, context.record.tables.get(self.column.table.key)
        try:
            spans = self._windows(context) if rows and column.name in rows.columns else []
        except Gap:
            spans = []
        each = [logged_rows(context, column, span) for span in spans]
        logged = ends_of(context, column, [row for own in each for row in own]) if any(each) else []
        try:
            typed: list[float] = context.get(self.inputs[0])
        except Absent:
            if spans and all(map(covers, each, spans)):
                return logged
            raise
        return [*typed, *logged]
