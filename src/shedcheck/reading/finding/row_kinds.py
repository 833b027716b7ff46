"""Telling a laboratory's titles, heading rows and labels from its values."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from shedcheck.model.fields import Field
from shedcheck.reading.finding.cells import is_unit, is_value, pairs_in
from shedcheck.reading.finding.patterns import patterns_for
from shedcheck.reading.finding.spots import Label, ideas_of, understood, units_of
from shedcheck.reading.formats.sheets import Sheet
from shedcheck.reading.labels import Labels
from shedcheck.reading.spelling.text import is_blank, shown
from shedcheck.reading.spelling.values import answer_in
from shedcheck.reading.vocabulary import Ideas

Cells = list[tuple[int, Any]]
TEXTUAL = ("text", "choice", "flag")
_ROLES = frozenset({"item", "value", "result", "unit", "number", "lowest", "highest", "total"})
_NUMERALS = frozenset({"n1", "n2", "n3"})
_QUANTITY = re.compile(r"[-+<>]?[\d.,]+\s*(\D.{0,9})?")
_LONGEST_TITLE = 110


class RowKinds:
    def __init__(self, sheet: Sheet, labels: Labels) -> None:
        self.sheet, self.labels, self.patterns = sheet, labels, patterns_for(labels)
        self.groups = groups = labels.vocabulary.groups
        self.structure = _ROLES | groups["aside"] | groups["moment"] | groups["phase"]

    def label(self, row: int, column: int, cell: object = None) -> Label:
        text = shown(self.sheet.cell(row, column) if cell is None else cell)
        return Label(row, column, text, self.labels.vocabulary.meaning(text), self.labels.field_index.key(text))

    def field(self, labels: Sequence[Label], section: Ideas = frozenset()) -> Field[Any] | None:
        """The single field, and no table's cell, that labels name with no more help."""
        if labels and labels[-1].own:
            return self.labels.fields[labels[-1].own]
        ideas = understood(labels) or understood(labels[-1:])
        pattern = self.patterns.find(ideas, section, units_of(labels)) if ideas else None
        return pattern.field if pattern and not pattern.row else None

    def takes_words(self, labels: Sequence[Label], section: Ideas = frozenset()) -> bool:
        return bool(
            (field := self.field(labels, section) or self.field(labels[-1:], section)) and field.kind in TEXTUAL
        )

    def is_quantity(self, cell: Any) -> bool:
        match = _QUANTITY.fullmatch(cell.strip()) if isinstance(cell, str) else None
        return not isinstance(cell, str) or bool(match and (not match[1] or is_unit(match[1])))

    def may_be_label(self, cell: Any) -> bool:
        """Words, or what begins with a digit and is understood, as “24 h” and “10 % evaporated” are."""
        if not is_value(cell):
            return True
        meaning = self.labels.vocabulary.meaning(cell) if isinstance(cell, str) else None
        return bool(meaning and ((meaning.whole and meaning.ideas - _NUMERALS) or self.labels.field_index.key(cell)))

    def pairs(self, row: int, column: int, section: Ideas) -> list[tuple[Label, str]]:
        """The labels and values that share this cell."""
        cell = self.sheet.cell(row, column)
        if not (found := pairs_in(cell)) or self.labels.field_index.key(cell):
            return []
        pairs = [(self.label(row, column, name), value) for name, value in found]
        valued = [
            (label, value)
            for label, value in pairs
            if self.takes_words([label], section) or (is_value(value) and len(label.text) > 1)
        ]
        return (
            []
            if self.labels.vocabulary.meaning(cell).whole and len(pairs) == 1 and not self.field([pairs[0][0]])
            else valued
        )

    def section_of(self, label: Label) -> Ideas:
        """What a title passes on. One that names two phases or moments names neither."""
        ideas = label.ideas & self.groups["section"] if len(label.text) <= _LONGEST_TITLE else frozenset()
        if "remark" in label.ideas or (not label.meaning.whole and "result" in ideas):
            ideas -= {"limit", "other"} if "remark" not in label.ideas else ideas
        for group in (self.groups["phase"], frozenset({"recovery", "retention"}), frozenset({"initial", "final"})):
            ideas -= group if len(ideas & group) > 1 else frozenset()
        if ideas & self.groups["phase"]:
            ideas -= {
                "limit",
                "instrument",
                *(self.groups["moment"] - {"day_1", "day_2", "day_3"} if label.ideas & {"diurnal", "propane"} else ()),
            }
        if ideas & {"vehicle", "enclosure", "sample", "hot_soak", "diurnal"} or label.ideas & {"evaporative", "tank"}:
            ideas -= {"fuel", "instrument"}
        return ideas - {"limit"} if label.ideas & {"evaporative", "result", "fuel", "method"} else ideas

    def are_titles(self, row: int, cells: Cells) -> bool:
        """Titles side by side, each over several columns."""
        apart = all(later - earlier > 1 for (earlier, _a), (later, _b) in pairwise(cells))
        if not apart or not all(isinstance(cell, str) and not self.is_quantity(cell) for _column, cell in cells):
            return False
        labels = [self.label(row, column) for column, _cell in cells]
        below = [self.sheet.cell(row + 1, label.column) for label in labels]
        valued = any(is_value(cell) and not self.may_be_label(cell) for cell in below)
        return not valued and all(
            self.section_of(label) - self.groups["moment"] and not pairs_in(label.text) for label in labels
        )

    def is_unit_row(self, cells: Cells) -> bool:
        rest = [cell for _column, cell in cells if not (is_blank(cell) or "unit" in self.label(0, 0, cell).ideas)]
        patterns = [cell for cell in rest if isinstance(cell, str) and re.search(r"hh?:mm|yy|dd", cell, re.IGNORECASE)]
        known = sum(map(is_unit, rest))
        return (
            bool(known)
            and not any(map(is_value, rest))
            and is_unit(rest[0]) | (rest[0] in patterns)
            and (known + len(patterns)) * 2 >= len(rest)
        )

    def stands_over_values(self, row: int, labels: list[Label]) -> bool:
        """Words that we do not know head columns too, if the row below begins with a number under them."""
        below = [self.sheet.cell(row + 1, each.column) for each in labels]
        numbers = [not is_blank(cell) and self.is_quantity(cell) and not self.may_be_label(cell) for cell in below]
        return (
            numbers[0]
            and sum(numbers) * 2 > len(labels)
            and not any(is_value(each.text) or is_unit(each.text) for each in labels[1:2])
        )

    def heading_labels(self, row: int, cells: Cells, section: Ideas) -> list[Label]:
        """The row's cells, if it heads columns."""
        cells = [(column, cell) for column, cell in cells if not is_blank(cell)]
        if len(cells) < 2 or not all(self.may_be_label(cell) for _column, cell in cells):
            return []
        if any(self.pairs(row, column, section) for column, _cell in cells):
            return []
        labels = [self.label(row, column) for column, _cell in cells]
        if self.stands_over_values(row, labels):
            return labels
        known = [
            each.known
            and "passed" not in each.ideas
            and not is_unit(each.text)
            and (each is labels[0] or answer_in(each.text) is None)
            for each in labels
        ]
        different = {each.ideas or each.own for each, is_known in zip(labels, known, strict=True) if is_known}
        if (
            len(different) < 2
            or sum(known) * 2 < sum(not is_unit(each.text) for each in labels)
            or not any(known[1::2])
        ):
            return []
        first, second = labels[:2]
        heads = self.field([second], section) or (
            second.known and second.ideas & self.structure and second.ideas <= self.structure | {"mass"}
        )
        if self.takes_words([first], section) and not heads and known[:3] != [True] * 3:
            return []
        numbers = [each for each in labels[1:] if is_value(each.text)]
        if len(numbers) == len(labels) - 1 and not first.ideas & (self.structure - self.groups["phase"]):
            return labels if "initial" in ideas_of(numbers) else []
        return labels
