"""Runs of timed rows on a sheet, with the heading rows above them. No word needs to be known to find one."""

from collections.abc import Callable, Set
from itertools import chain
from operator import indexOf, itemgetter
from typing import Any

from msgspec import Struct

from shedcheck.reading.finding.cells import has_clock, has_date, is_number, is_value
from shedcheck.reading.formats.sheets import Sheet
from shedcheck.reading.spelling.text import is_blank

_MOST_HEADING_ROWS, _ROWS_ALIKE = 10, 5
_Cells = list[tuple[int, Any]]


class Block(Struct):
    """`top` is where its settings may begin, and `end` the row after it. `lead` is a column that every row fills.

    `strays` are rows of words among its data.
    """

    sheet: Sheet
    top: int
    headings: list[int]
    rows: list[int]
    end: int
    lead: int
    strays: list[int] = []

    @property
    def first(self) -> int:
        return self.headings[0] if self.headings and self.headings[0] >= self.top else self.rows[0]


def _lead(cells: _Cells) -> int | None:
    """The column of a data row's time, or else of its first number."""
    timed = [column for column, cell in cells[:6] if has_clock(cell)][-1:] if len(cells) > 1 else []
    timed = (
        [next((column for column, cell in cells if has_clock(cell) and not _is_midnight(cell)), timed[0])]
        if timed
        else []
    )
    if timed and any(column != timed[0] and not has_date(cell) and not has_clock(cell) for column, cell in cells):
        return timed[0]
    return (
        cells[0][0] if len(cells) > 1 and is_value(cells[0][1]) and any(is_number(c) for _n, c in cells[1:]) else None
    )


def _is_midnight(cell: Any) -> bool:
    return getattr(cell, "year", 0) > 1905 and not (cell.hour or cell.minute or cell.second)


def _begins(sheet: Sheet, row: int) -> int | None:
    cells = sheet.filled(row)
    if (lead := _lead(cells)) is None:
        return None
    # Settings look like data too, but begin with a word and do not go on alike.
    alike = 1 if is_value(cells[0][1]) else _ROWS_ALIKE
    following = [each for each in range(row + 1, min(row + 3 * alike, len(sheet.rows))) if sheet.filled(each)][:alike]
    if alike > 1:
        return (
            lead if len(following) == alike and all(has_clock(sheet.cell(each, lead)) for each in following) else None
        )
    timed = has_clock(sheet.cell(row, lead))
    return lead if timed or not following or _lead(sheet.filled(following[0])) == lead else None


def _words(cells: _Cells) -> int:
    return sum(not is_value(cell) and not is_blank(cell) for _column, cell in cells)


def heading_rows(sheet: Sheet, top: int, start: int) -> list[int]:
    """The rows of several cells just above the data. A lone word such as “Data” may stand between."""
    rows: list[int] = []
    for row in range(start - 1, max(top, start - _MOST_HEADING_ROWS - 3) - 1, -1):
        cells = sheet.filled(row)
        if len(cells) > 1 or (cells and cells[0][0] > sheet.filled(start)[0][0]):
            rows.insert(0, row)
        elif rows or row < start - 3:
            break
    return rows[-_MOST_HEADING_ROWS:]


def _first_with_text(grid: list[list[Any]], start: int, *columns: int) -> int:
    """A workbook's log has numbers and dates for thousands of rows, which are passed over without a Python loop."""
    cells = chain.from_iterable(map(itemgetter(*columns), map(grid.__getitem__, range(start, len(grid)))))
    return start + indexOf(chain(map(type, cells), [str]), str) // len(columns)


class _Run:
    """Follows one block down the sheet, over blank rows, remarks and repeated headings."""

    def __init__(
        self, block: Block, start: int, is_title: Callable[[Any], bool], is_summary: Callable[[Any], bool]
    ) -> None:
        self.block, self._is_title, self._is_summary = block, is_title, is_summary
        sheet, first = block.sheet, block.sheet.filled(start)
        self._left, self._worded = first[0][0], not is_value(first[0][1])
        self._timed = has_clock(sheet.cell(start, block.lead))
        self._channels = [column for column, cell in first if column > block.lead and is_number(cell)]
        above = range(max(block.top, start - 80), start)
        self._repeats = {str(sheet.filled(row)) for row in (*above, *block.headings)}
        self.titled_next = False

    def _is_data(self, row: int) -> bool:
        sheet, lead = self.block.sheet, self.block.lead
        cells, cell = sheet.filled(row), sheet.cell(row, lead)
        if not cells or is_blank(cell) or not is_value(cell) or not (self._worded or is_value(cells[0][1])):
            return False
        return has_clock(cell) or is_number(cell) or has_date(cell) or (len(cells) > 1 and _words(cells) <= 1)

    def _has_lost_its_time(self, row: int) -> bool:
        sheet, cells = self.block.sheet, self.block.sheet.filled(row)
        numbers = sum(is_number(sheet.cell(row, column)) for column in self._channels)
        if (
            not numbers
            or numbers * 2 < len(self._channels)
            or self._is_summary(cells[0][1])
            or str(cells) in self._repeats
        ):
            return False
        follows = self.block.rows[-1] == row - 1
        return follows and (not _words(cells) or (row + 1 < len(sheet.rows) and self._is_data(row + 1)))

    def _resumes(self, row: int) -> int | None:
        """The row at which the same log goes on after an interruption."""
        block, sheet, strays = self.block, self.block.sheet, list[int]()
        for each in range(row, len(sheet.rows)):
            if self._is_data(each):
                if self.titled_next or has_clock(sheet.cell(each, block.lead)) != self._timed:
                    return None
                block.strays += strays
                return each
            cells = sheet.filled(each)
            if not cells or str(cells) in self._repeats:
                continue
            if self._is_summary(cells[0][1]):
                block.end = each + 1 if not strays and not self.titled_next else block.end
            elif len(cells) > 1:
                self.titled_next = False
                return None
            else:
                self.titled_next |= self._is_title(cells[0][1])
                strays.append(each)
        return None

    def follow(self, row: int) -> None:
        block, lead, left = self.block, self.block.lead, self._left
        grid, rows, height = block.sheet.rows, block.rows, len(block.sheet.rows)
        beside = lead + 1 if lead == left or self._worded else left
        rectangular = True
        while row < height:
            cells = grid[row]
            if rectangular and len(cells) > max(lead, beside) and type(cells[lead]) is not str:
                try:
                    end = _first_with_text(grid, row, lead, beside)
                except IndexError:
                    rectangular, end = False, row
                if end > row:
                    rows += range(row, end)
                    row = end
                    continue
            if len(cells) > max(lead, beside):
                stamp, other = cells[lead], cells[beside]
                if (type(stamp) is not str or stamp[:1].isdigit()) and (
                    type(other) is not str or other[:1].isdigit() or (beside > lead and other[:1] in ("+", "-"))
                ):
                    rows.append(row)
                    row += 1
                    continue
            if not rows or self._is_data(row) or self._has_lost_its_time(row):
                rows.append(row)
                row += 1
                continue
            block.end = row
            if (resumed := self._resumes(row)) is None:
                return
            row = resumed
        block.end = height


def timed_blocks(
    sheet: Sheet, is_title: Callable[[Any], bool], is_summary: Callable[[Any], bool], keys: Set[str]
) -> list[Block]:
    """A row that holds one of the `keys` is a template's, and begins no block."""
    blocks: list[Block] = []
    row, top, inherited = 0, 0, list[int]()
    while row < len(sheet.rows):
        if not any(cells := sheet.rows[row]) or not keys.isdisjoint(cells) or (lead := _begins(sheet, row)) is None:
            row += 1
            continue
        block = Block(sheet, top, heading_rows(sheet, top, row) or inherited, [], row + 1, lead)
        run = _Run(block, row, is_title, is_summary)
        run.follow(row)
        blocks.append(block)
        row, top, inherited = block.end, block.end, block.headings if run.titled_next else []
    return blocks
