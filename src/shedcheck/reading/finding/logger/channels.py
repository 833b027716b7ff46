"""A table's columns as claims: each with its headings, its units and, for the time, whatever completes it.

Every table goes through here, whether a label, a mapping or a channel's name pointed at it.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

from shedcheck.reading.claims import Around, RawColumn, Timing
from shedcheck.reading.finding.cells import (
    has_clock,
    is_number,
    is_only_clock,
    is_only_date,
    is_unit,
    is_value,
    pairs_in,
)
from shedcheck.reading.finding.label_search import names_it
from shedcheck.reading.finding.logger.blocks import Block
from shedcheck.reading.finding.logger.settings import Settings, channel_id, read_settings
from shedcheck.reading.formats.sheets import Sheet
from shedcheck.reading.labels import Labels, fold
from shedcheck.reading.spelling.headings import looks_like_unit, split_heading
from shedcheck.reading.spelling.text import is_blank, shown

_SETTINGS_ROWS, _FOOTER_ROWS, _MOST_COLUMNS = 120, 30, 500
_TIME = frozenset({"time", "date", "elapsed", "seconds"})


def cells_of(sheet: Sheet, rows: Sequence[int], column: int) -> list[Any]:
    grid = sheet.rows
    try:
        return [grid[row][column] for row in rows]
    except IndexError:
        return [sheet.cell(row, column) for row in rows]


def _place(name: str, rows: Sequence[int], column: int, index: int) -> str:
    # Only the sheet's name is held, so that a record does not keep every cell alive.
    return Sheet(name, []).at(rows[index], column)


class Channels:
    """`ours` marks a table under our own title, whose surroundings are the template's and hold no settings.

    With `fixed`, the block's heading rows are known to be just those.
    """

    def __init__(
        self, block: Block, labels: Labels, sheets: Sequence[Sheet] = (), *, ours: bool = False, fixed: bool = False
    ) -> None:
        self._fixed = fixed
        self.block, self.sheet, self._labels, self._sheets, self._ours = block, block.sheet, labels, sheets, ours
        width = max(len(self.sheet.rows[row]) for row in (*block.headings, *block.rows[:50], *block.rows[-1:]))
        self.columns = range(min(width, _MOST_COLUMNS))

    def _around_the_data(self) -> list[tuple[Sheet, int]]:
        block, sheet = self.block, self.sheet
        start = block.rows[0] if block.rows else block.end
        rows = [*range(max(block.top, start - _SETTINGS_ROWS), start)]
        names = set(block.headings[-1:]) if block.headings and not self._is_keyed(block.headings[-1]) else set()
        keys = self._labels.fields
        rows = [
            row
            for row in rows
            if row not in names
            and not any(cell in keys for cell in sheet.rows[row] if type(cell) is str and "." in cell)
        ]
        if self._ours:
            # The template's hints are lone cells with no time in them.
            telling = [
                r
                for r in rows
                if r not in block.headings
                and (
                    len(sheet.filled(r)) > 2
                    or any(
                        has_clock(v) or is_unit(v)
                        for _c, c in sheet.filled(r)
                        for v in (c, *(p[1] for p in pairs_in(c)))
                    )
                    or any("zone" in str(c).casefold() for _c, c in sheet.filled(r))
                )
            ]
            return [(sheet, row) for row in telling if row > start - 12]
        below = range(block.end, len(sheet.rows)) if len(sheet.rows) - block.end <= _FOOTER_ROWS else ()
        others = [
            each
            for each in self._sheets
            if each is not sheet and len(each.rows) <= _SETTINGS_ROWS and self._holds_settings(each)
        ]
        elsewhere = [(each, row) for each in others for row in range(len(each.rows))]
        opening = range(min(block.top, _SETTINGS_ROWS)) if block.top else ()
        earlier = [
            row
            for row in opening
            if (cells := sheet.filled(row))
            and not any(is_value(cell) and (has_clock(cell) or is_only_date(cell)) for _c, cell in cells)
            and not is_value(cells[0][1])
        ]
        return [*elsewhere, *((sheet, row) for row in (*earlier, *below, *rows))]

    def _holds_settings(self, sheet: Sheet) -> bool:
        meaning = self._labels.vocabulary.meaning(sheet.name)
        only_logger = (
            sum(len(each.rows) > _SETTINGS_ROWS or each is self.sheet for each in self._sheets) == len(self._sheets) - 1
        )
        about = meaning.whole and not meaning.ideas - {"settings", "logging", "channel", "instrument", "other"}
        return about and (bool(meaning.ideas) or (only_logger and len(sheet.rows) < 25))

    def _is_keyed(self, row: int) -> bool:
        return is_value(self.sheet.cell(row, self.block.lead + 1)) and not is_blank(
            self.sheet.cell(row, self.block.lead + 1)
        )

    @cached_property
    def settings(self) -> Settings:
        return read_settings(self._around_the_data(), self.sheet, self._labels)

    @cached_property
    def heading_rows(self) -> list[int]:
        """Without the settings that stand directly above them, which are of another width or have a known label."""
        sheet, block = self.sheet, self.block
        if self._fixed:
            return block.headings
        rows = [row for row in block.headings if row not in self.settings.rows or row in self.settings.unit_rows]
        width = max((sheet.filled(row)[-1][0] for row in (*rows[-1:], *block.rows[:3])), default=0)
        full = max((len(cells) for row in rows if (cells := sheet.filled(row))[-1][0] <= width), default=0)
        for row in rows[-2::-1]:
            cells = sheet.filled(row)
            narrow = len(cells) * 2 <= full + (len(cells) == 2 < full) and cells[0][0] <= block.lead
            if cells[-1][0] > width + 2 or (narrow and not self._names_time(cells[0][1])):
                return [each for each in rows if each > row]
        return rows

    def _names_time(self, cell: object) -> bool:
        return bool(self._labels.vocabulary.meaning(shown(cell)).ideas & (_TIME | {"number"}))

    @cached_property
    def _unit_rows(self) -> set[int]:
        def of_units(row: int) -> bool:
            cells = [cell for column, cell in self.sheet.filled(row) if column > self.block.lead or self._ours]
            known = sum(map(is_unit, cells))
            return bool(known) and (self._ours or known * 3 >= len(cells)) and row != self.heading_rows[0]

        return {*filter(of_units, self.heading_rows), *self.settings.unit_rows}

    def names(self, column: int) -> list[str]:
        """The column's headings from the top, then any name that the settings give it."""
        cells = [self.sheet.cell(row, column) for row in self.heading_rows if row not in self._unit_rows]
        names = [shown(cell) for cell in cells if not is_blank(cell)]
        return [*names, *(text for text in self._described(names)[:1] if not is_unit(text))]

    def _described(self, names: list[str]) -> list[str]:
        described = self.settings.channels
        return next(
            (
                described[id]
                for id in map(channel_id, names[:2] if described else ())
                if id in described and any(map(str.isdigit, id))
            ),
            [],
        )

    def spanning(self, column: int) -> list[str]:
        """Upper headings that are merged over this column from its left."""
        found = []
        for row in self.heading_rows[:-1] if not self._ours else ():
            left = [(c, cell) for c, cell in self.sheet.filled(row) if self.block.lead < c <= column]
            if left and left[-1][0] < column and row not in self._unit_rows and isinstance(left[-1][1], str):
                found.append(left[-1][1])
        return found

    def is_named(self, column: int, wanted: str) -> bool:
        cells = [shown(self.sheet.cell(row, column)) for row in self.heading_rows]
        texts = [*cells, *self.names(column), " ".join(filter(None, cells[:2]))]
        return any(names_it(text, wanted) for text in texts if text)

    def named(self, wanted: str) -> list[int]:
        """The columns with this heading. A whole heading goes before a part of one, and that before a channel's id."""
        exact = [c for c in self.columns if any(fold(name) == fold(wanted) != "" for name in self.names(c))]
        partly = exact or [column for column in self.columns if self.is_named(column, wanted)]
        return partly or [
            c
            for c in self.columns
            if any(fold(name.split()[0]) == fold(wanted) for name in self.names(c) if wanted[-1:].isdigit())
        ]

    def around(self, column: int) -> Around:
        names, vocabulary = self.names(column), self._labels.vocabulary
        units = [shown(self.sheet.cell(row, column)) for row in sorted(self._unit_rows)]
        units += [text for text in self._described(names) if (is_unit(text) and len(text) > 1) or text.startswith("[")]
        if not any(units) and not any(split_heading(name).units for name in names):
            units += [name for name in names[1:] if looks_like_unit(name) and not vocabulary.understands(name)]
        titles = (
            [cell for row in self.titles_above() for _column, cell in self.sheet.filled(row)[:1]]
            if not self._ours
            else []
        )
        nearby = [split_heading(shown(text)).units for text in (*self.spanning(column), *titles)]
        nearby.append(tuple(self.settings.units))
        return Around(
            tuple(names), tuple(filter(None, units)), nearby=tuple(filter(None, nearby)), zone=self.settings.zone
        )

    def titles_above(self) -> list[int]:
        """The lone cells just above the headings or the data, nearest first."""
        block = self.block
        start = block.rows[0] if block.rows else block.end
        rows = range(start - 1, max(block.top, block.first - 4) - 1, -1) if block.rows else ()
        return [row for row in rows if len(self.sheet.filled(row)) == 1]

    def sample(self, column: int) -> list[Any]:
        rows = self.block.rows
        spread = [*rows[:20], *rows[20 :: 1 + len(rows) // 40]]
        return [cell for cell in cells_of(self.sheet, spread, column) if not is_blank(cell)]

    def column(self, column: int) -> RawColumn:
        rows = self.block.rows
        return RawColumn(
            cells_of(self.sheet, rows, column), partial(_place, self.sheet.name, rows, column), self.around(column)
        )

    def _is(self, column: int, role: str, *ideas: str) -> bool:
        names = self.names(column)
        if self._ours or any(self._labels.headings.key(name) == role for name in names):
            return any(self._labels.headings.key(name) == role for name in names)
        return any(self._labels.vocabulary.meaning(name).ideas & {*ideas} for name in names)

    def _all(self, column: int, test: Any) -> bool:
        return bool(sample := self.sample(column)) and all(map(test, sample[:3]))

    def time_column(self) -> tuple[int, bool] | None:
        """Its position, and whether it only counts the rows. Dates and clock times go before elapsed times."""
        leading = self.columns[: self.block.lead + 6]
        clocks = [c for c in leading if self._all(c, has_clock) and not all(map(is_only_date, self.sample(c)))]
        if clocks:
            return min(clocks, key=lambda c: (self._all(c, is_only_clock), self._is(c, "elapsed", "elapsed"))), False
        numeric = [column for column in leading if self._all(column, is_value)]
        for column in numeric:
            heading = [split_heading(name) for name in self.names(column)]
            unit_alone = (
                any(
                    is_unit(name) and not self._labels.vocabulary.meaning(name).ideas - _TIME
                    for name in self.names(column)
                )
                and column == self.block.lead
            )
            unnamed = not any(each.name for each in heading) and column == self.block.lead
            if self._is(column, "elapsed", "time", "elapsed") or unit_alone or (unnamed and not self._counts(column)):
                return column, False
        if self.settings.step and numeric:
            return numeric[0], True
        dated = next((column for column in numeric if self._is(column, "date", "date")), None)
        return None if dated is None else (dated, False)

    def _counts(self, column: int) -> bool:
        numbers = [shown(cell) for cell in self.sample(column)[:3]]
        return numbers in (["0", "1", "2"], ["1", "2", "3"])

    def companions(self, column: int) -> tuple[int | None, int | None]:
        """The columns with the days and the milliseconds of a time column."""
        near = [
            each
            for each in (column - 1, column + 1, *self.columns[: column + 4])
            if each in self.columns and each != column
        ]
        dateless = not self._all(column, lambda cell: has_clock(cell) and not is_only_clock(cell))
        days = next(
            (c for c in near if dateless and (self._all(c, is_only_date) or (self._is(c, "date") and self.sample(c)))),
            None,
        )
        small = (c for c in near if any(fold(name) in ("ms", "msec", "毫秒", "milliseconds") for name in self.names(c)))
        return days, next((c for c in small if self._all(c, is_number) and self._all(column, has_clock)), None)

    def times(self, column: int, days: int | None = None, *, counted: bool = False) -> RawColumn:
        found, milliseconds = self.companions(column)
        days = found if days is None else days
        raw, rows, settings = self.column(column), self.block.rows, self.settings
        around = raw.around
        if days is not None:
            beside = self.around(days)
            around = replace(around, above=(*beside.headings, *beside.units))
        worded = not self._ours and self._all(column, is_number)
        if worded and any("seconds" in self._labels.vocabulary.meaning(name).ideas for name in around.headings):
            around = replace(around, units=(*around.units, "s"))
        timing = Timing(
            None if days is None or counted else cells_of(self.sheet, rows, days),
            None if milliseconds is None else cells_of(self.sheet, rows, milliseconds),
            settings.start,
            settings.step,
            counted or self._is(column, "elapsed", "elapsed"),
            counted,
        )
        values = (
            raw.values
            if not counted or self._counts(column) or self._is(column, "number", "number", "counter")
            else list(range(len(rows)))
        )
        return replace(raw, values=values, around=around, timing=timing)
