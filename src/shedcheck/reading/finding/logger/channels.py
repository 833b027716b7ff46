"""A table's columns as claims: each with what stands around it and, for the time, whatever completes it.

Every table goes through here, whether a label, a mapping or a channel's name pointed at it.
"""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from itertools import pairwise
from typing import Any, NamedTuple

from shedcheck.model.copies import replace
from shedcheck.model.messages import _, listed
from shedcheck.model.record import Notice
from shedcheck.reading.claims import RawColumn, Timing
from shedcheck.reading.finding.cells import (
    has_clock,
    has_date,
    is_half_day,
    is_number,
    is_only_clock,
    is_only_date,
    is_unit,
    is_value,
)
from shedcheck.reading.finding.logger.headings import Headings, cells_of
from shedcheck.reading.formats.sheets import place_of
from shedcheck.reading.labels import fold, not_read
from shedcheck.reading.spelling.headings import split_heading
from shedcheck.reading.spelling.text import is_blank, shown

_DATE_PARTS = ("year 年", "month 月", "day 日", "hour 時 时", "minute min 分", "second sec 秒")
_MILLISECONDS = ("ms", "msec", "毫秒", "milliseconds")
_ZONES = ("tz", "zone", "timezone", "utcoffset", "時區", "时区")


class TimeColumn(NamedTuple):
    """With no `column`, the rows are only counted."""

    column: int | None
    counts_rows: bool = False


def _place(name: str, rows: Sequence[int], column: int, index: int) -> str:
    # Only the sheet's name is held, so that a record does not keep every cell alive.
    return place_of(name, rows[index], column)


class Channels(Headings):
    def cells(self, column: int) -> list[Any]:
        return cells_of(self.sheet, self.block.rows, column)

    def column(self, column: int) -> RawColumn:
        sheet, rows = self.sheet, self.block.rows
        printed = [sheet.at(row, column) for row in rows] if sheet.places else []
        locate = printed.__getitem__ if printed else partial(_place, sheet.name, rows, column)
        return RawColumn(self.cells(column), locate, self.around(column))

    def _is(self, column: int, role: str, *ideas: str) -> bool:
        names = self.names(column)
        if any(self.labels.headings.key(name) == role for name in names):
            return True
        return not self.titled and any(self.labels.vocabulary.meaning(name).ideas & {*ideas} for name in names)

    def _holds(self, column: int, test: Callable[[Any], bool]) -> bool:
        return bool(sample := self.sample(column)) and all(map(test, sample[:3]))

    def _headed(self, column: int, names: Sequence[str]) -> bool:
        return any(fold(name) in names for name in self.names(column))

    def counts_up(self, column: int) -> bool:
        """Whether it only numbers the rows."""
        texts = [shown(cell) for cell in self.sample(column)[:10]]
        return (
            len(texts) > 2 and all(map(str.isdecimal, texts)) and all(int(b) - int(a) == 1 for a, b in pairwise(texts))
        )

    @cached_property
    def _date_parts(self) -> list[int]:
        """The columns of a year, a month, a day, an hour, a minute and perhaps a second."""
        if len(self.columns) < len(_DATE_PARTS) or self._holds(self.block.lead, has_clock):
            return []
        found = [next((c for c in self.columns[:12] if self._headed(c, names.split())), None) for names in _DATE_PARTS]
        return [column for column in found if column is not None] if None not in found[:5] else []

    def _counts_time(self, column: int) -> bool:
        names, is_lead = self.names(column), column == self.block.lead
        only_a_unit = all(is_unit(name) or not split_heading(name).name for name in names)
        return self._is(column, "elapsed", "time", "elapsed") or (
            is_lead and only_a_unit and (bool(names) or not self.counts_up(column))
        )

    def time_column(self) -> TimeColumn | None:
        """Dates and clock times go before elapsed times, and those before counting the rows."""
        leading = self.columns[: self.block.lead + 6]
        if clocks := [c for c in leading if self._holds(c, has_clock) and not all(map(is_only_date, self.sample(c)))]:
            return TimeColumn(
                min(clocks, key=lambda c: (self._holds(c, is_only_clock), self._is(c, "elapsed", "elapsed")))
            )
        if self._date_parts:
            return TimeColumn(self._date_parts[0])
        numeric = [column for column in leading if self._holds(column, is_value)]
        if timed := [column for column in numeric if self._counts_time(column)]:
            return TimeColumn(timed[0])
        if self.settings.step:
            return TimeColumn(next(filter(self.counts_up, numeric[:1]), None), counts_rows=True)
        return next((TimeColumn(column) for column in numeric if self._is(column, "date", "date")), None)

    def own_time(self, column: int, time: int) -> int:
        """Some loggers stamp each channel apart, in the column before it."""
        later = [c for c in range(time + 2, column) if self._holds(c, has_clock) and self._holds(c, has_date)]
        return (
            later[-1] if later and self._holds(time, has_date) and self.cells(later[-1]) != self.cells(time) else time
        )

    def companions(self, column: int) -> dict[str, int]:
        """The columns that complete a time column: its `days`, `milliseconds`, `half` of the day and `zone`."""
        if self._date_parts[:1] == [column]:
            return {f"part {n}": each for n, each in enumerate(self._date_parts)}
        near = [c for c in (column - 1, column + 1, *self.columns[: column + 4]) if c in self.columns and c != column]
        dateless, clocked = not self._holds(column, has_date), self._holds(column, has_clock)
        tests: dict[str, Callable[[int], bool]] = {
            "days": lambda c: dateless and (self._holds(c, has_date) or (self._is(c, "date") and bool(self.sample(c)))),
            "milliseconds": lambda c: clocked and self._headed(c, _MILLISECONDS) and self._holds(c, is_number),
            "half": lambda c: clocked and self._holds(c, is_half_day),
            "zone": lambda c: self._headed(c, _ZONES) and bool(self.sample(c)),
        }
        return {role: found for role, test in tests.items() if (found := next(filter(test, near), None)) is not None}

    def _whole_times(self, column: int, companions: dict[str, int]) -> list[Any]:
        if "half" in companions:
            return [
                f"{cell} {half}" for cell, half in zip(self.cells(column), self.cells(companions["half"]), strict=True)
            ]
        if "part 0" not in companions:
            return self.cells(column)
        parts = zip(*(map(shown, self.cells(each)) for each in self._date_parts), strict=True)
        return [f"{'-'.join(each[:3])} {':'.join(each[3:])}" for each in parts]

    def times(self, time: TimeColumn, days: int | None = None) -> RawColumn:
        column, settings = time.column, self.settings
        timing = Timing(start=settings.start, step=settings.step, elapsed=time.counts_rows, counted=time.counts_rows)
        raw = self.column(self.block.lead if column is None else column)
        around = replace(raw.around, above=(), units=tuple(unit for unit in raw.around.units if unit != settings.unit))
        if column is None:
            return replace(
                raw, values=list(range(len(raw.values))), around=replace(around, headings=(), units=()), timing=timing
            )
        companions = {} if time.counts_rows else self.companions(column)
        if (days := companions.get("days") if days is None else days) is not None:
            beside = self.around(days)
            around, timing = (
                replace(around, above=(*beside.headings, *beside.units)),
                replace(timing, days=self.cells(days)),
            )
        if "milliseconds" in companions:
            timing = replace(timing, milliseconds=self.cells(companions["milliseconds"]))
        if "zone" in companions:
            zones = [shown(cell) for cell in dict.fromkeys(self.cells(companions["zone"])) if not is_blank(cell)]
            around = replace(around, zone=", ".join(zones[:3]))
        if self._holds(column, is_number):
            in_seconds = not self.titled and self._is(column, "", "seconds")
            around = replace(around, units=(*around.units, settings.time_unit or "s" * in_seconds))
        timing = replace(timing, elapsed=timing.elapsed or self._is(column, "elapsed", "elapsed"))
        return replace(raw, values=self._whole_times(column, companions), around=around, timing=timing)

    def _holds_notes(self, column: int) -> bool:
        names = self.names(column)
        return not names or (not self.titled and self._is(column, "", "remark", "verdict", "quality"))

    def notes(self) -> list[Notice]:
        """Words among the rows: a row of its own, or a remark beside the values."""
        sheet, rows = self.sheet, self.block.rows
        found = [
            Notice(sheet.at(row, first), not_read(shown(cell), None))
            for row in self.block.strays[:3]
            for first, cell in sheet.filled(row)[:1]
        ]
        for column in filter(self._holds_notes, self.columns[self.block.lead + 1 :] if self.rows else ()):
            cells = self.cells(column)
            if cells.count("") == len(cells):
                continue
            words = [
                c
                for c in dict.fromkeys(cells)
                if isinstance(c, str) and not (is_blank(c) or is_value(c) or is_unit(c) or is_half_day(c))
            ]
            if said := [each for each in words[:50] if not self.labels.vocabulary.is_harmless(each)]:
                notes = listed(f"“{each.strip()[:40]}”" for each in said[:5])
                text = _(
                    "Notes beside the logged values were not read: {notes}. Check that they change nothing.",
                    notes=notes,
                )
                found.append(Notice(sheet.at(rows[cells.index(said[0])], column), text))
        return found
