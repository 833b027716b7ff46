"""A block's heading rows: each column's names, and what is said of its unit."""

import re
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from shedcheck.model import units as units_table
from shedcheck.reading.claims import Around
from shedcheck.reading.finding.cells import is_number, is_unit, pairs_in
from shedcheck.reading.finding.label_search import names_it
from shedcheck.reading.finding.logger.blocks import Block
from shedcheck.reading.finding.logger.settings import Described, Settings, channel_id, read_settings
from shedcheck.reading.finding.logger.surroundings import settings_rows
from shedcheck.reading.formats.sheets import Sheet
from shedcheck.reading.labels import Labels, fold
from shedcheck.reading.spelling.headings import could_be_unit, split_heading
from shedcheck.reading.spelling.text import is_blank, shown

_MOST_COLUMNS = 500
_TIME = frozenset({"time", "date", "elapsed"})
_NAME_A_CHANNEL = frozenset({"channel", "tag", "name", "remark", "number", "item", "unit"})


def cells_of(sheet: Sheet, rows: Sequence[int], column: int) -> list[Any]:
    grid = sheet.rows
    try:
        return [grid[row][column] for row in rows]
    except IndexError:
        return [sheet.cell(row, column) for row in rows]


class Headings:
    """A `titled` block stands under our own title. With `fixed`, its heading rows are known to be just those it has."""

    def __init__(
        self, block: Block, labels: Labels, sheets: Sequence[Sheet] = (), *, titled: bool = False, fixed: bool = False
    ) -> None:
        self.block, self.sheet, self.labels, self.titled = block, block.sheet, labels, titled
        self._sheets, self._fixed = sheets, fixed
        self._names: dict[int, list[str]] = {}
        self._samples: dict[int, list[Any]] = {}
        rows = self.sheet.rows
        widest = max(map(len, rows[block.rows[0] : block.rows[-1] + 1])) if block.rows else 0
        self.columns = range(min(max([widest, *(len(rows[row]) for row in block.headings[-3:])]), _MOST_COLUMNS))

    @cached_property
    def settings(self) -> Settings:
        return read_settings(settings_rows(self.block, self._sheets, self.labels, self.titled), self.sheet, self.labels)

    def sample(self, column: int) -> list[Any]:
        if column not in self._samples:
            rows = self.block.rows
            cells = cells_of(self.sheet, [*rows[:20], *rows[20 :: 1 + len(rows) // 40]], column)
            self._samples[column] = [cell for cell in cells if type(cell) is float or not is_blank(cell)]
        return self._samples[column]

    def _names_the_time(self, row: int) -> bool:
        cell, labels = self.sheet.cell(row, self.block.lead), self.labels
        if any(index.key(cell) == "time" for index in labels.column_indexes.values()):
            return True
        ideas = labels.vocabulary.meaning(shown(cell)).ideas
        return (
            bool(ideas & _TIME)
            and not pairs_in(cell)
            and not ideas & {"initial", "final", "trigger", "unit", "interval"}
        )

    def _stands_over_the_names(self, row: int) -> bool:
        """An upper tier has nothing over the time, or says there that it names the channels."""
        column, cell = self.sheet.filled(row)[0]
        if column > self.block.lead:
            return True
        meaning = self.labels.vocabulary.meaning(shown(cell))
        return meaning.whole and bool(meaning.ideas) and meaning.ideas <= _NAME_A_CHANNEL

    def _is_as_wide_as_the_data(self, row: int) -> bool:
        cells, data = self.sheet.filled(row), self.sheet.filled(self.block.rows[0])
        measured = any(is_number(cell) and re.search(r"[.,]", shown(cell)) for _column, cell in cells)
        return (
            not measured
            and not pairs_in(cells[0][1])
            and len(cells) * 2 > len(data)
            and cells[-1][0] <= data[-1][0] + 6
        )

    @cached_property
    def rows(self) -> list[int]:
        """Without the settings that stand directly above them."""
        if self._fixed:
            return self.block.headings
        rows = [row for row in self.block.headings if row not in self.settings.rows or row in self.settings.unit_rows]
        if (main := next(filter(self._names_the_time, rows), None)) is not None:
            return [row for row in rows if row >= main or self._stands_over_the_names(row)]
        narrow = [
            row for row in rows[:-1] if not (self._is_as_wide_as_the_data(row) or self._stands_over_the_names(row))
        ]
        return [row for row in rows if row > max(narrow, default=-1)]

    @cached_property
    def _unit_rows(self) -> set[int]:
        def of_units(row: int) -> bool:
            cells = [shown(cell) for column, cell in self.sheet.filled(row) if column > self.block.lead or self.titled]
            if known := sum(map(is_unit, cells)):
                return self.titled or known * 3 >= len(cells)
            # Below the names, with nothing under the time, words that we do not know are units that we do not know.
            unknown = (
                could_be_unit(cell) and " " not in cell and not self.labels.vocabulary.understands(cell)
                for cell in cells
            )
            return self.sheet.filled(row)[0][0] > self.block.lead and all(unknown)

        return {*filter(of_units, self.rows[1:]), *self.settings.unit_rows}

    def _own_names(self, column: int) -> list[str]:
        cells = [self.sheet.cell(row, column) for row in self.rows if row not in self._unit_rows]
        return [shown(cell) for cell in cells if not is_blank(cell)]

    def _described(self, column: int) -> Described:
        channels = self.settings.channels
        ids = map(channel_id, self._own_names(column) if channels and column != self.block.lead else ())
        found = ((id, channels[id]) for id in ids if id in channels)
        return next(
            (each if any(map(str.isdigit, id)) else each._replace(name="") for id, each in found), Described("", ())
        )

    def names(self, column: int) -> list[str]:
        """The column's headings from the top, then any name that the settings give it."""
        if column not in self._names:
            self._names[column] = list(
                dict.fromkeys(filter(None, [*self._own_names(column), self._described(column).name]))
            )
        return self._names[column]

    def spanning(self, column: int) -> list[str]:
        """Upper headings that are merged over this column from its left."""
        found = []
        for row in () if self.titled else self.rows[:-1]:
            left = [(each, cell) for each, cell in self.sheet.filled(row) if self.block.lead < each <= column]
            if left and left[-1][0] < column and row not in self._unit_rows and isinstance(left[-1][1], str):
                found.append(left[-1][1])
        return found

    def named(self, wanted: str) -> list[int]:
        """The columns with this heading. A whole heading goes before a part of one, and that before a channel's id."""

        def texts(column: int) -> list[str]:
            cells = [text for row in self.rows if (text := shown(self.sheet.cell(row, column)))]
            return [*cells, *self.names(column), " ".join(cells[:2])]

        folded, is_id = fold(wanted), wanted[-1:].isdigit()
        return (
            [c for c in self.columns if folded and any(fold(name) == folded for name in self.names(c))]
            or [c for c in self.columns if any(names_it(text, wanted) for text in texts(c) if text)]
            or [c for c in self.columns if is_id and any(fold(name.split()[0]) == folded for name in self.names(c))]
        )

    def is_unit_column(self, column: int) -> bool:
        cells, names = self.sample(column) if column in self.columns else [], self.names(column)
        headed = any(self.labels.headings.key(name.rpartition("_")[2]) == "unit" for name in names)
        return bool(cells) and not any(map(is_number, cells)) and (headed or all(map(is_unit, cells)))

    def _units_beside(self, column: int) -> list[str]:
        """Some loggers write a unit after every value."""
        beside = column + 1 if self.is_unit_column(column + 1) else None
        every = cells_of(self.sheet, self.block.rows, beside) if beside else ()
        return [shown(cell) for cell in dict.fromkeys(every) if not is_blank(cell)][:5]

    @cached_property
    def _only_unit_column(self) -> list[int]:
        """One column of units serves every channel that it fits."""
        found = [column for column in self.columns[1:] if self.is_unit_column(column)]
        return found if len(found) == 1 else []

    def titles(self) -> list[str]:
        """The lone cells just above the headings or the data, nearest first."""
        block = self.block
        rows = range(block.rows[0] - 1, max(block.top, block.first - 4) - 1, -1) if block.rows else ()
        return [shown(cells[0][1]) for row in rows if len(cells := self.sheet.filled(row)) == 1]

    def around(self, column: int) -> Around:
        names, settings = self.names(column), self.settings
        units = [shown(self.sheet.cell(row, column)) for row in sorted(self._unit_rows)]
        units = [unit for unit in (*units, *self._described(column).units, *self._units_beside(column)) if unit]
        if (
            settings.unit
            and not is_unit(settings.unit)
            and not units
            and not any(split_heading(n).units for n in names)
        ):
            units.append(settings.unit)
        above = [*self.spanning(column), *(() if self.titled else self.titles())]
        nearby = [*(split_heading(text).units for text in above), (*settings.units, *filter(None, [settings.unit]))]
        nearby += [tuple(self._units_beside(each - 1)) for each in self._only_unit_column]
        # A signal such as mV fits no channel, and must not pass for the default.
        signal = [f"({settings.unit})"] * units_table.is_signal(settings.unit)
        return Around(tuple(names), tuple(units), tuple(signal), tuple(filter(None, nearby)), zone=settings.zone)
