"""Titles and headings in a document, whose blocks and merged cells say more than a workbook's rows do."""

import re
from itertools import pairwise

from shedcheck.reading.finding.cells import is_number, is_unit, is_value
from shedcheck.reading.finding.form.row_kinds import RowKind
from shedcheck.reading.finding.form.sections import section_of
from shedcheck.reading.finding.form.spots import Label, ideas_of, units_of
from shedcheck.reading.formats.documents.pieces import CLAUSE
from shedcheck.reading.spelling.text import is_blank, shown
from shedcheck.reading.spelling.values import answer_in

_SENTENCE = re.compile(r"[。；]|[a-z)]\.(?: [A-Z]|$)|\d{4}\.$|[:：]\s*\S|，.*，")
_UNIT_NOTE = re.compile(r"[(（][^()（）]*(?:[單单]位|[Uu]nit)[^()（）]*[)）]")
_NUMBERED_TITLE = re.compile(
    r"(?:\d+\.)+\d*\s|\d [A-Z][a-z]{3}|(?:Table|Annex|Appendix|Part|Section)\b|附[件錄录]|表\s*\d"
)
_ID = re.compile(r"^[A-Z\d/._ -]*\d{2}[A-Z\d/._ -]*$|\b[A-Z]+-\d{2}")
_WORDS_AFTER_A_NUMBER = re.compile(
    r"(?:(?:\d{1,2}\.)+\d{0,2}|\d(?= [A-Z][a-z]{3}))\s+(?:[A-Z][a-z]{2}|[一-鿿]{2})[^:：]*$"
)
_DEEP_CLAUSE = re.compile(r"(?:\d\d?\.){2,}\d\d?\.? [^:]+:")
_ROWS_OF_HEADINGS, _LONGEST_TITLE = 4, 110


class PrintedRow(RowKind):
    def titles(self) -> list[Label]:
        """One cell, and no sentence. A title may have a colon before what it is about."""
        labels = self._labels()
        if len(self._cells) != 1 or not labels or self._holds_pairs() or self._heads_columns(labels[0]):
            return []
        text = _UNIT_NOTE.sub("", labels[0].text)
        is_numbered = _NUMBERED_TITLE.match(text) and len(text) < _LONGEST_TITLE and not text.endswith((".", "。"))
        if is_numbered and _DEEP_CLAUSE.match(text) and not re.search(r"\d", text.rpartition(":")[2]):
            return labels
        if is_numbered and _WORDS_AFTER_A_NUMBER.match(text) and not self._names_field(labels[0]):
            return labels
        if labels[0].own and section_of(labels[0], self._words) and self._stands_over_a_table():
            return labels
        return labels if (is_numbered or not _SENTENCE.search(text)) and self._is_title(labels[0]) else []

    def _stands_over_a_table(self) -> bool:
        """There even one of our own labels, such as “Canister loading”, is a title."""
        rows = self._words.sheet.rows[self._row + 1 : self._row + 3]
        return len(rows) == 2 and not rows[0] and len(rows[1]) > 1

    def title_in_first_cell(self) -> Label | None:
        return None

    def headings(self) -> list[Label]:
        labels = self._labels()
        worded = all(self._words.may_be_label(cell) or is_blank(cell) for _column, cell in self._cells)
        if not labels or not worded or any(each.text.endswith((":", "：")) for each in labels):
            return []
        if (
            self._holds_pairs()
            or self._holds_an_answer()
            or self._holds_an_id(labels)
            or self._is_an_item_without_a_value()
        ):
            return []
        return labels if self._are_headings(labels) else []

    def _holds_an_id(self, labels: list[Label]) -> bool:
        words = self._words
        return any(
            _ID.search(cell.text)
            and not cell.known
            and (words.takes_words([label], self._section) or label.ideas & {"make", "type", "model"})
            for label, cell in pairwise(labels)
        )

    def _are_headings(self, labels: list[Label]) -> bool:
        columns, first = self._columns, labels[0]
        if columns.rows and labels[-1].known and labels[-1].ideas == {"passed"} and len(labels[-1].text) < 5:
            return False
        if len(labels) > 3 and columns.rows and [e.text for e in labels[1:]] == [e.text for e in columns.rows[-1][1:]]:
            return True
        if len(labels) == 1:
            return self._heads_columns(first) and bool(first.ideas) and self._is_first_of_its_block()
        if columns.awaits_values and columns.rows[-1][0].row == self._row - 1:
            if self._is_a_lower_tier(labels):
                return True
            if len(columns.rows[-1]) > 2:
                return all(each.known and each.ideas <= self._words.structure for each in labels)
        is_pair = self._words.takes_words(labels[:1], self._section) and not labels[1].known
        if len(labels) == 3 and not first.ideas and self._words.takes_words(labels[1:2]) and not labels[2].known:
            return False
        by_words = not is_pair and self._are_worded_as_headings(labels)
        if self._is_first_of_its_block():
            by_shape = (not is_pair and self._has_values_side_by_side(labels)) or self._has_an_empty_corner(labels)
            by_shape = by_shape or (len(labels) == 2 and self._heads_its_unit(labels[1]))
            return by_words or by_shape or self._is_an_upper_tier(labels)
        return by_words and (first.column > 0 or (len(labels) > 2 and all(each.known for each in labels[1::2])))

    def _is_an_upper_tier(self, labels: list[Label]) -> bool:
        """Its last cell is merged over several of the next row's, which are all words, beside an empty corner."""
        sheet = self._words.sheet
        below = sheet.filled(self._row + 1) if self._row + 1 < len(sheet.rows) else []
        divided = len(below) > 1 and below[0][0] >= labels[-1].column and self._width(labels[-1]) >= len(below)
        return divided and all(self._words.label(0, 0, cell).known for _column, cell in below)

    def _is_a_lower_tier(self, labels: list[Label]) -> bool:
        """It divides merged headings, or stands where there are none, or gives their units."""
        above = self._columns.rows[-1]
        single = {each.column for each in above if self._width(each) == 1}
        clashing = [each for each in labels if each.column in single and not is_unit(each.text.strip("()（）[]"))]
        divides = any(self._width(each) > 1 for each in above) and (len(labels) > len(above) or not clashing)
        goes_on = labels[0].column > 0 and all(each.known for each in clashing)
        return (goes_on or divides) and all(answer_in(each.text) is None for each in labels[1:])

    def _are_worded_as_headings(self, labels: list[Label]) -> bool:
        """In a row of pairs, every second cell is a value."""
        words, second = self._words, labels[1::2]
        known = [each for each in second if each.known or units_of([each]) or is_unit(each.text)]
        if sum(answer_in(each.text) is None for each in known) * 2 <= len(second):
            return False
        roles = ideas_of(each for each in second if each.known) & words.structure - {"number", "regulation"}
        if len(labels) == 2 and labels[1].known and self._heads_its_unit(labels[1]):
            return True
        if len(labels) == 2:
            return bool(roles) and labels[1].ideas <= words.structure | {"mass"}
        return bool(roles) or not words.takes_words(labels[:1], self._section) or all(each.known for each in labels)

    def _heads_its_unit(self, label: Label) -> bool:
        """Without it, milligrams below would be taken for grams."""
        return bool(units_of([label])) and not is_value(label.text) and is_number(self._below(label))

    def _width(self, label: Label) -> int:
        return self._words.sheet.widths.get((label.row, label.column), 1)

    def _heads_columns(self, label: Label) -> bool:
        """It is merged over several, or is the first line of a heading whose unit stands below it."""
        return label.column > 0 and (self._width(label) > 1 or is_unit(shown(self._below(label)).strip("()（）[]")))

    def _is_first_of_its_block(self) -> bool:
        return not self._row or len(self._words.sheet.filled(self._row - 1)) < 2

    def _has_values_side_by_side(self, labels: list[Label]) -> bool:
        """In a table of pairs, a label stands before each value."""
        sheet, words = self._words.sheet, self._words
        for row in range(self._row + 1, min(self._row + _ROWS_OF_HEADINGS, len(sheet.rows))):
            valued = [
                column
                for column, cell in sheet.filled(row)
                if is_value(cell) and not words.may_be_label(cell) and (column or not CLAUSE.fullmatch(cell))
            ]
            if valued or not sheet.rows[row]:
                return any(first and second for first, second in pairwise(each.column in valued for each in labels))
        return False

    def _has_an_empty_corner(self, labels: list[Label]) -> bool:
        sheet = self._words.sheet
        below = sheet.filled(self._row + 1) if self._row + 1 < len(sheet.rows) else []
        is_empty = is_blank(sheet.cell(self._row, 0))
        return bool(below) and is_empty and labels[0].known and not self._words.takes_words(labels[:1])
