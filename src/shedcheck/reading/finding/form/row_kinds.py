"""Telling a laboratory's titles and heading rows from its rows of values."""

import re
from itertools import pairwise
from typing import Any

from shedcheck.reading.finding.cells import is_unit, is_value, pairs_in
from shedcheck.reading.finding.form.columns import Columns
from shedcheck.reading.finding.form.sections import section_of
from shedcheck.reading.finding.form.spots import Label, ideas_of, units_of
from shedcheck.reading.finding.form.words import NUMERALS, Cells, Words, is_quantity
from shedcheck.reading.spelling.text import is_blank
from shedcheck.reading.spelling.values import answer_in, ticked
from shedcheck.reading.vocabulary import Ideas

_TIME_PATTERN = re.compile(r"hh?:mm|yy|dd", re.IGNORECASE)
_IN_A_PHASES_NAME = frozenset({"evaporative", "mass", "check", "hour_1", "hour_4"})


class RowKind:
    """One row, under the headings and the section that are in force."""

    def __init__(self, words: Words, row: int, cells: Cells, columns: Columns, section: Ideas) -> None:
        self._words, self._row, self._cells, self._columns, self._section = words, row, cells, columns, section

    def _labels(self) -> list[Label]:
        return [self._words.label(self._row, column) for column, cell in self._cells if not is_blank(cell)]

    def _names_field(self, label: Label) -> bool:
        return self._words.field([label], self._section) is not None

    def _below(self, label: Label, rows: int = 1) -> Any:
        return self._words.sheet.cell(self._row + rows, label.column)

    def _is_number(self, cell: Any) -> bool:
        return not is_blank(cell) and is_quantity(cell) and not self._words.may_be_label(cell)

    def _holds_pairs(self) -> bool:
        return any(self._words.pairs(self._row, column, self._section) for column, _cell in self._cells)

    def is_unit_row(self) -> bool:
        cells = [cell for _column, cell in self._cells if not (is_blank(cell) or "unit" in self._words.ideas(cell))]
        if not self._columns.awaits_values or not any(map(is_unit, cells)) or any(map(is_value, cells)):
            return False
        if any("highest" in self._words.ideas(cell) for cell in cells):
            # Beside “Max.”, “Min.” is no minute.
            return False
        fitting = [is_unit(cell) or bool(_TIME_PATTERN.search(cell)) for cell in cells]
        return fitting[0] and sum(fitting) * 2 >= len(cells)

    def titles(self) -> list[Label]:
        """A lone title, or titles side by side that each stand over several columns."""
        words, labels = self._words, self._labels()
        if not labels or any(is_quantity(cell) for _column, cell in self._cells) or self._holds_pairs():
            return []
        if len(labels) == 1:
            return labels if self._is_title(labels[0]) else []
        apart = all(later.column - earlier.column > 1 for earlier, later in pairwise(labels))
        valued = any(is_value(cell) and not words.may_be_label(cell) for cell in map(self._below, labels))
        sections = all(section_of(each, words) - words.moments and not pairs_in(each.text) for each in labels)
        is_pair = words.takes_words(labels[:1]) and not labels[1].known and not ideas_of(labels) & words.phases
        return labels if apart and sections and not (valued or is_pair) else []

    def title_and_unit(self) -> tuple[Label, str] | None:
        """“Results” with “Grams” over the figures."""
        labels = self._labels()
        if len(labels) != 2 or not is_unit(labels[1].text) or not self._is_number(self._below(labels[1])):
            return None
        return (labels[0], labels[1].text) if labels[0].known and labels[0].ideas == {"result"} else None

    def _is_title(self, label: Label) -> bool:
        words, columns = self._words, self._columns
        if is_value(label.text) and not label.ideas:
            return False
        if columns.awaits_values and words.field(columns.over(label.column), self._section):
            return False
        # A label whose value is left empty begins no section.
        is_label = label.known and (units_of([label]) or self._names_field(label)) and not section_of(label, words)
        is_label = is_label or (label.known and "batch" in label.ideas)
        return not (label.own or is_label)

    def title_in_first_cell(self) -> Label | None:
        """A phase's title may share its row, or its cell, with labels and values such as its date."""
        words, (column, cell) = self._words, self._cells[0]
        if not isinstance(cell, str) or (self._columns.rows and not self._columns.stale):
            return None
        lead = words.label(self._row, column, cell.replace("\u3000", "  ").partition("  ")[0] or " ")
        words_follow = any(not is_value(each) and not is_unit(each) for _column, each in self._cells[1:2])
        only_a_phase = lead.ideas & words.phases and lead.ideas <= words.groups["section"] | _IN_A_PHASES_NAME
        return lead if only_a_phase and not units_of([lead]) and (words_follow or lead.text != cell.strip()) else None

    def _is_lone_label_above_value(self, label: Label) -> bool:
        words, below = self._words, self._row + 1
        if is_blank(self._below(label)) or len(words.sheet.filled(below)) > 2 or self._columns.labelled:
            return False
        no_title = label.own or units_of([label]) or not section_of(label, words)
        value_follows = not (words.label(below, label.column).known or words.pairs(below, label.column, self._section))
        return bool(self._names_field(label) and no_title and value_follows)

    def _heads_by_shape(self, labels: list[Label]) -> bool:
        """Words that we do not know head columns too: over numbers, or beside an empty corner over labelled rows."""
        numbers = [self._is_number(self._below(label)) for label in labels]
        if numbers[0] and sum(numbers) * 2 > len(labels) and not (is_value(labels[1].text) or is_unit(labels[1].text)):
            return True
        below = [cell for cell in map(self._below, labels) if not is_blank(cell)]
        if len(below) > 1 and all(map(is_unit, below)):
            return True
        sheet, under = self._words.sheet, range(self._row + 1, self._row + 3)
        filled = all(not is_blank(self._below(label, rows)) for label in labels for rows in (1, 2))
        labelled = filled and all(sheet.filled(row)[0][0] < labels[0].column for row in under)
        return labelled and not (self._columns.labelled & {labels[0].column} and not self._columns.stale)

    def _heads_by_words(self, labels: list[Label]) -> bool:
        words, (first, second) = self._words, labels[:2]
        answers = [each is not first and answer_in(each.text) is not None for each in labels]
        known = [
            each.known and "passed" not in each.ideas and not is_unit(each.text) and not is_answer
            for each, is_answer in zip(labels, answers, strict=True)
        ]
        different = {each.ideas or each.own for each, is_known in zip(labels, known, strict=True) if is_known}
        # In a row of pairs, every second cell is a value.
        if len(different) < 2 or not any(known[1::2]) or sum(known) * 2 < sum(not is_unit(e.text) for e in labels):
            return False
        has_role = second.known and second.ideas & words.structure and second.ideas <= words.structure | {"mass"}
        is_pair = words.takes_words([first], self._section) and not (self._names_field(second) or has_role)
        # “Chamber, SHED 3” is a pair, though each word of it is known.
        if is_pair and (known[:3] != [True] * 3 or second.ideas - NUMERALS == first.ideas):
            return False
        # “Duration, 1 h, 24 h” is a row of values, and “Time, 0 h, 24 h” heads columns.
        if all(is_value(each.text) for each in labels[1:]) and not first.ideas & (words.structure - words.phases):
            return "initial" in ideas_of(labels[1:])
        return True

    def _may_follow_the_table(self, labels: list[Label]) -> bool:
        """Below a table's headings, a row of words may be one of its rows instead."""
        words, columns = self._words, self._columns
        items = [each for each in labels if ideas_of(columns.over(each.column)) == {"item"}]
        if not columns.stale and any(each.known and self._names_field(each) for each in items):
            return False
        if columns.awaits_values:
            above_values = sum(map(self._names_field, columns.rows[-1])) * 2 > len(columns.rows[-1])
            subheadings = all(each.known and each.ideas <= words.structure for each in labels)
            return not above_values or subheadings or sum(map(self._names_field, labels)) * 2 > len(labels)
        if columns.stale or not columns.labelled or not columns.rows or "item" in labels[0].ideas:
            return True
        beyond = [each for each in labels if each.column not in columns.labelled and not columns.is_aside(each.column)]
        return bool(ideas_of(beyond) & words.structure) or len({each.ideas for each in beyond if each.known}) > 1

    def _holds_an_answer(self) -> bool:
        """Tick boxes, or a label and then one of its field's choices."""
        ticks = any(isinstance(cell, str) and ticked(cell) != cell for _column, cell in self._cells)
        labels = self._labels()
        return ticks or any(self._words.answers(labels[:n], labels[n], self._section) for n in range(1, len(labels)))

    def _is_an_item_without_a_value(self) -> bool:
        """Its unit stands under the heading for units, beside words such as “not applicable”."""
        columns = self._columns
        under_units = (cell for column, cell in self._cells[1:] if ideas_of(columns.over(column)) == {"unit"})
        return not columns.stale and any(map(is_unit, under_units))

    def headings(self) -> list[Label]:
        worded = all(self._words.may_be_label(cell) for _column, cell in self._cells)
        if not worded or self._holds_pairs() or self._holds_an_answer() or self._is_an_item_without_a_value():
            return []
        if len(labels := self._labels()) < 2:
            return labels if labels and self._is_lone_label_above_value(labels[0]) else []
        by_shape = self._heads_by_shape(labels)
        if by_shape and not self._columns.awaits_values:
            return labels
        return labels if (by_shape or self._heads_by_words(labels)) and self._may_follow_the_table(labels) else []
