"""Walking a laboratory's own sheet from the top, to find what stands around each value."""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import Any

from shedcheck.reading.finding.cells import has_clock, is_unit, is_value
from shedcheck.reading.finding.form.columns import Columns
from shedcheck.reading.finding.form.compounds import single_values
from shedcheck.reading.finding.form.notes import Notes
from shedcheck.reading.finding.form.printed_rows import PrintedRow
from shedcheck.reading.finding.form.row_kinds import RowKind
from shedcheck.reading.finding.form.sections import Sections
from shedcheck.reading.finding.form.spots import Label, Spot, ideas_of, units_of
from shedcheck.reading.finding.form.value_rows import ValueRow
from shedcheck.reading.finding.form.words import Cells, Words
from shedcheck.reading.formats.sheets import Sheet
from shedcheck.reading.labels import Labels
from shedcheck.reading.spelling.headings import split_heading
from shedcheck.reading.spelling.text import is_blank, shown
from shedcheck.reading.vocabulary import Ideas, Meaning

_CLAUSE = re.compile(r"\d{1,2}(?:\.\d{1,2})?")
_CHAPTER = re.compile("[壹貳參肆伍陸]、")
_NOTED = re.compile(r"([-\d.,]+)\s*[(（]([^\d%]{2,})[)）]")
_MOST_COLUMNS, _ROWS_TO_A_HEADING = 200, 30


def _is_numbering(cell: Any) -> bool:
    return isinstance(cell, str) and bool(
        re.fullmatch(r"(?:\d{1,2}\.)+|\d{1,2}(?:\.\d{1,2}){2,}|[A-H]\.\d\d?", cell.strip())
    )


def _with_min_as_a_bound(headings: list[Label]) -> list[Label]:
    """Beside “max.”, “min.” is no minute."""
    has_max, lowest = any(each.ideas == {"highest"} for each in headings), Meaning(frozenset({"lowest"}), True)
    return [replace(e, meaning=lowest) if has_max and e.text.lower().rstrip(".") == "min" else e for e in headings]


class Layout:
    """`unknown` are the labels of pairs in which neither cell was understood."""

    def __init__(self, sheet: Sheet, rows: Iterable[int], labels: Labels) -> None:
        self.words = Words(sheet, labels)
        self.spots: list[Spot] = []
        self.unknown: list[Label] = []
        self._columns, self._sections, self._carried = Columns(self.words), Sections(self.words), list[Label]()
        self.sections_by_row: dict[int, Ideas] = {}
        self.headings_by_row: dict[int, Columns] = {}
        self._notes, self._is_numbered, previous = Notes(self.words), False, -1
        for row in rows:
            cells = sheet.filled(row)[:_MOST_COLUMNS]
            if not cells or row > previous + 1:
                self._pass_a_gap()
            self._is_numbered = self._begins_with_a_clause(cells)
            cells = cells[self._is_numbered :]
            if self._columns.stale and (
                (self._is_numbered and self._columns.head_a_list) or self._columns.goes_on_at(row, cells)
            ):
                self._columns.stale = False
            if cells:
                self._read(row, cells)
                self.sections_by_row[row], self.headings_by_row[row] = self._sections.over(0)[1], self._columns
            previous = row
        if sheet.places:
            self.spots = single_values(self.spots, self.words)
        for spot in self.spots:
            spot.nearby.append(tuple(self._sections.noted_anywhere))
        self._notes.attach_to(self.spots)

    @cached_property
    def spots_by_place(self) -> dict[tuple[int, int], Spot]:
        return {(spot.row, spot.column): spot for spot in self.spots}

    @cached_property
    def texts(self) -> list[tuple[int, int, str]]:
        """Each cell of text, after its row and column."""
        filled = self.words.sheet.filled
        return [
            (row, column, cell) for row in self.sections_by_row for column, cell in filled(row) if isinstance(cell, str)
        ]

    def _pass_a_gap(self) -> None:
        self._carried = []
        self._columns.stale, self._sections.stale = self._columns.has_values, self._sections.has_values
        if self.words.sheet.places:
            self._columns = Columns(self.words)

    def _begins_with_a_clause(self, cells: Cells) -> bool:
        """In a document, where every cell is text, “1.5” may be one too."""
        if len(cells) < 2 or is_value(cells[1][1]):
            return False
        column, first = cells[0]
        may_be_short = self.words.sheet.places and len(cells) > 2 and not column and not self._columns.over(0)
        return _is_numbering(first) or bool(may_be_short and _CLAUSE.fullmatch(first))

    def _kind(self, row: int, cells: Cells) -> RowKind:
        kind = PrintedRow if self.words.sheet.places else RowKind
        return kind(self.words, row, cells, self._columns, self._sections.over(cells[0][0])[1])

    def _read(self, row: int, cells: Cells) -> None:
        if self._kind(row, cells).is_unit_row():
            self._columns.units |= {c: shown(cell) for c, cell in cells if "unit" not in self.words.ideas(cell)}
            return
        self._notes.read(row, cells)
        cells, noted = self._sections.take_unit_notes(cells)
        if not cells:
            return
        kind = self._kind(row, cells)
        titles = kind.titles()
        if titled := kind.title_and_unit():
            self._open([titled[0]], (titled[1],))
        elif len(titles) < 2 and (headings := kind.headings()):
            self._head(headings)
        elif titles:
            self._open(titles, noted)
        else:
            if title := kind.title_in_first_cell():
                self._open([title], noted)
            self._read_values(row, cells)

    def _open(self, titles: list[Label], noted: tuple[str, ...] = ()) -> None:
        self._sections.open(titles, noted)
        self._carried = []
        is_a_chapter = self.words.sheet.places and self._columns.has_values and _CHAPTER.match(titles[0].text)
        if (is_a_chapter and not self._columns.head_a_list) or (
            self._columns.stale and not (self._columns.head_a_list and self._is_numbered)
        ):
            self._columns = Columns(self.words)

    def _repeats_the_upper_tier(self, headings: list[Label]) -> bool:
        """A new page may repeat only the first of two rows of headings."""
        above, sheet, following = self._columns.rows, self.words.sheet, headings[0].row + 1
        below = sheet.filled(following) if following < len(sheet.rows) else []
        same = len(above) > 1 and [(e.column, e.text) for e in above[0]] == [(e.column, e.text) for e in headings]
        return same and any(is_value(cell) and not self.words.may_be_label(cell) for _column, cell in below)

    def _head(self, headings: list[Label]) -> None:
        words, (corner, *others) = self.words, headings
        names_the_table = corner.ideas & words.phases and not ideas_of(others) & (words.phases | {"total"})
        if (
            others
            and names_the_table
            and (not words.field([corner]) or (words.sheet.places and ideas_of(others) == {"initial", "final"}))
            and not (words.sheet.places and is_value(words.sheet.cell(corner.row + 1, corner.column)))
        ):
            self._open([corner])
        if words.sheet.places and self._repeats_the_upper_tier(headings):
            return
        texts = [[each.text for each in row] for row in (headings, *self._columns.rows[-1:])]
        # Under headings that are repeated on a new page, a merged label still stands.
        self._carried = self._carried if words.sheet.places and texts[1:] == texts[:1] else []
        if self._columns.has_values:
            self._columns = Columns(words)
        self._columns.rows.append(headings := _with_min_as_a_bound(headings))
        for name, unit in pairwise(headings if words.sheet.places else ()):
            # A wide space may part a heading from its own unit.
            is_empty = is_blank(words.sheet.cell(unit.row + 1, unit.column))
            if is_empty and is_unit(unit.text) and not (units_of([name]) or unit.text.lower().startswith("min")):
                self._columns.units[name.column] = unit.text

    def _read_values(self, row: int, cells: Cells) -> None:
        reader, before = ValueRow(self.words, self._columns, self._sections, self._spot, self._carried), len(self.spots)
        reader.read(row, cells)
        self._carried = reader.carried
        self.unknown += reader.unknown
        if len(self.spots) > before or len(cells) > 1:
            if not self._columns.has_values:
                self._columns.has_bare_values = not self._columns.labelled and (
                    len(self.spots) > before or not self.words.sheet.places
                )
            self._columns.has_values = True
            self._sections.saw_values()

    def _spot(self, row: int, column: int, value: Any, labels: list[Label]) -> Spot:
        columns, sections = self._columns, self._sections
        title, section = sections.over(column)
        # Headings over one row of bare values say nothing of a labelled value below it.
        ended = columns.stale or bool(labels and labels[-1].known and columns.has_bare_values)
        headings = (
            columns.over(column) if columns.rows or self.words.sheet.places else self._unknown_heading(row, column)
        )
        is_a_stamp = has_clock(value) and ideas_of(headings[-1:]) == {"date"}
        width = 1 if is_a_stamp else self.words.sheet.widths.get((row, column), 1)
        for further in range(column + 1, column + width):
            # A value that is merged across columns has only the headings that they share.
            headings = [each for each in headings if not (others := columns.over(further)) or each in others]
        if self.words.sheet.places and (noted := _NOTED.fullmatch(value)) and self.words.ideas(noted[2]) == {"good"}:
            value = noted[1]
        spot = Spot(
            self.words.sheet,
            row,
            column,
            value,
            [*labels],
            headings,
            section,
            title,
            nearby=sections.units_over(column),
            stale_headings=ended,
            stale_section=sections.stale,
            aside=columns.is_aside(column),
            only_results=columns.has_one_unexplained_column,
        )
        self.spots.append(spot)
        return spot

    def _unknown_heading(self, row: int, column: int) -> list[Label]:
        """Words that we do not know still head a column, and may hold its unit."""
        sheet = self.words.sheet
        for above in range(row - 1, max(row - _ROWS_TO_A_HEADING, -1), -1):
            if is_blank(cell := sheet.cell(above, column)) or not is_value(cell):
                cells, heading = [each for _column, each in sheet.filled(above)], split_heading(shown(cell))
                heads = len(cells) > 1 and not any(map(is_value, cells)) and (heading.units or heading.asides)
                return [self.words.label(above, column)] if heads else []
        return []
