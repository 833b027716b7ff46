"""Tests that share a table: a column for each, or a row for each."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import Any

from shedcheck.reading.finding.cells import has_date, is_number, is_value
from shedcheck.reading.finding.form.words import Words
from shedcheck.reading.formats.workbook import Paper
from shedcheck.reading.labels import Labels
from shedcheck.reading.spelling.text import is_blank, shown

_NUMBERED = re.compile(
    r"(?:test|run|vehicle|car|sample|specimen|batch|lot|[測测][試试]|[試试][驗验]|[車车][輛辆]|[樣样][車车品件])\s*(?:no\.?|#)?\s*(?:\d{1,2}|[A-F]|I{1,3}|high|low|[HL]|[一二三四五])(?![a-z\d])"
    r"|第\s*[\d一二三四五]\s*[次台輛辆]|\d\s*[#號号]\s*[樣样車车]?|\d(?:st|nd|rd|th) (?:test|run|vehicle)"
    r"|(?:initial|first|second|original|repeat(?:ed)?) (?:test|run)|re-?test|[初首複复復重][測测試试檢检驗验]",
    re.IGNORECASE,
)
_RESULTS = ("declared.total", "declared.hot_soak", "declared.diurnal")
# A column or a row with one of these is another view of one test.
_NO_TEST = frozenset(
    "share unit mean total net deterioration corrected including concentration temperature pressure time lowest highest".split()
)
MOST_TESTS = 50
# For each test, its cells that name it in each table.
_Heads = dict[int, list[tuple[int, int]]]
# Its heading, its place, and the document with it alone.
Part = tuple[str, str, Paper]


def _block(rows: Sequence[list[Any]], row: int) -> range:
    return range(row, next((each for each in range(row, len(rows)) if not rows[each]), len(rows)))


def _is_numbered(cell: Any) -> bool:
    return bool(_NUMBERED.match(shown(cell)))


class _Tables:
    def __init__(self, paper: Paper, labels: Labels) -> None:
        self._paper, self._sheet = paper, paper.sheets[0]
        self._words = words = Words(self._sheet, labels)
        self._no_test = _NO_TEST | words.asides | words.moments | words.phases
        self.columns: _Heads = {}
        self.lines: _Heads = {}
        # Rows that sum several tests up, such as their mean.
        self._summaries: set[int] = set()
        covered = -1
        for row in (row for row in range(len(self._sheet.rows)) if len(self._sheet.filled(row)) > 1):
            if row > covered and self._take(row, block := _block(self._sheet.rows, row)):
                covered = block[-1]

    def _identifies(self, cell: Any) -> bool:
        ideas = self._words.ideas(cell)
        numbers_one = "number" in ideas and ideas & {"job", "report", "vehicle", "sample", "batch"}
        return bool(
            "vin" in ideas
            or numbers_one
            or ideas in ({"vehicle"}, {"sample"}, {"model"}, {"vehicle", "model"}, {"batch"})
        )

    def _names_a_result(self, row: int, column: int) -> bool:
        field = self._words.field([self._words.label(row, column)])
        return bool(field and field.key.startswith(_RESULTS) and field.unit == "g")

    def _may_be_a_test(self, cell: Any) -> bool:
        return _is_numbered(cell) or not self._words.ideas(cell) & self._no_test

    def _named_columns(self, row: int) -> list[int]:
        cells = self._sheet.filled(row)
        if len(heads := [column for column, cell in cells if _is_numbered(cell)]) > 1:
            return heads
        names = {
            shown(cell) for _column, cell in cells[1:] if _is_numbered(cell) or not self._words.label(0, 0, cell).known
        }
        # In “Batch, X-1, Sampled, 4.3.2024” the third cell is another label.
        is_pairs = len(cells) == 4 and has_date(cells[3][1]) and not has_date(cells[1][1])
        return (
            [column for column, _cell in cells[1:]]
            if self._identifies(cells[0][1]) and len(names) == len(cells) - 1 and not is_pairs
            else []
        )

    def _columns_of_results(self, block: range) -> list[int]:
        """Whatever heads them, two columns that each hold several results are two tests."""
        sheet = self._sheet
        rows = [row for row in block if sheet.filled(row) and self._names_a_result(row, sheet.filled(row)[0][0])]
        full = [
            column
            for column in range(max(len(sheet.rows[row]) for row in block))
            if sum(is_number(sheet.cell(row, column)) for row in rows) > 1
        ]
        headings = range(block[0], rows[0]) if rows else ()
        return [column for column in full if all(self._may_be_a_test(sheet.cell(row, column)) for row in headings[:2])]

    def _rows(self, row: int, block: range) -> list[tuple[int, int]]:
        sheet, cells = self._sheet, self._sheet.filled(row)
        if len(cells) < 2 or any(is_number(cell) for _column, cell in cells):
            return []
        named = next((column for column, cell in cells if self._identifies(cell)), cells[0][0])
        filled = [each for each in block[1:] if not is_blank(sheet.cell(each, named))]
        if results := [column for column, _cell in cells if self._names_a_result(row, column)]:
            # Another row of headings may follow with no gap.
            own = takewhile(
                lambda each: (
                    each < row + 2 or len(sheet.filled(each)) < 2 or any(is_value(c) for _n, c in sheet.filled(each))
                ),
                block[1:],
            )
            figures = [each for each in own if all(is_number(sheet.cell(each, column)) for column in results)]
            tests = [
                each for each in figures if is_number(cell := sheet.cell(each, named)) or self._may_be_a_test(cell)
            ]
            if len(tests) > 1:
                self._summaries |= {
                    each
                    for each in figures
                    if each not in tests and "limit" not in self._words.ideas(sheet.cell(each, named))
                }
                return [(each, -1 if named in results else named) for each in tests]
        is_named = self._identifies(sheet.cell(row, named))
        return [
            (each, named) for each in filled if len(cells) > 2 and (is_named or _is_numbered(sheet.cell(each, named)))
        ]

    def _take(self, row: int, block: range) -> bool:
        heads = self._named_columns(row)
        heads = (
            heads
            if len(heads) > 1 or len(self._sheet.filled(row - 1) if row else ()) > 1
            else self._columns_of_results(block)
        )
        found = (
            (self.columns, [(row, each) for each in heads]) if len(heads) > 1 else (self.lines, self._rows(row, block))
        )
        for index, cell in enumerate(found[1]) if len(found[1]) > 1 else ():
            found[0].setdefault(index, []).append(cell)
        return len(found[1]) > 1

    def _part(self, first: tuple[int, int], paper: Paper) -> Part:
        row, column = first
        name = "" if column < 0 or self._names_a_result(row, 0) else shown(self._sheet.cell(row, column))
        return name, self._sheet.at(row, max(column, 0)), paper

    def of_column(self, index: int) -> Part:
        sheet, rows = self._sheet, [[*cells] for cells in self._sheet.rows]
        for top, column in (each for number, heads in self.columns.items() if number != index for each in heads):
            width = sheet.widths.get((top, column), 1)
            for row in (row for row in _block(sheet.rows, top) if sheet.widths.get((row, column), 1) <= width):
                rows[row][column : column + width] = [""] * len(rows[row][column : column + width])
        for top, column in self.columns[index]:
            if _is_numbered(heading := sheet.cell(top, column)):
                rows[top][column] = "Result" + _NUMBERED.sub("", heading, 1)
            elif not (self._identifies(sheet.cell(top, 0)) or self._names_a_result(top, 0)):
                rows[top][column : column + 1] = ["Result" + "".join(re.findall(r" ?[(（\[].*", shown(heading)))]
        return self._part(self.columns[index][0], self._paper.with_rows(rows))

    def of_row(self, index: int) -> Part:
        others = {row for number, heads in self.lines.items() if number != index for row, _column in heads}
        rows = [[*cells] for cells in self._sheet.rows]
        for row, column in self.lines[index]:
            top = next(each for each in range(row, -1, -1) if not each or len(self._sheet.filled(each - 1)) < 2)
            if column >= 0 and (
                _is_numbered(rows[row][column]) or not self._words.field([self._words.label(top, column)])
            ):
                rows[row][column] = ""
        return self._part(self.lines[index][0], self._paper.without_rows(rows, others | self._summaries))


def side_by_side(paper: Paper, labels: Labels) -> Iterator[Part]:
    tables = _Tables(paper, labels)
    yield from map(tables.of_column, list(tables.columns)[:MOST_TESTS])
    yield from map(tables.of_row, list(tables.lines)[:MOST_TESTS] if not tables.columns else ())
