"""A sheet's cells as words: what each says, and which field it would name."""

import re
from collections.abc import Sequence
from typing import Any

from shedcheck.model.fields import Field
from shedcheck.reading.finding.cells import is_unit, is_value, pairs_in
from shedcheck.reading.finding.form.spots import Label, understood, units_of
from shedcheck.reading.finding.patterns import NOTHING, patterns_for
from shedcheck.reading.formats.sheets import Sheet
from shedcheck.reading.labels import Labels
from shedcheck.reading.spelling.text import shown
from shedcheck.reading.vocabulary import Ideas

Cells = list[tuple[int, Any]]
TEXTUAL = ("text", "choice", "flag")
NUMERALS = frozenset({"n1", "n2", "n3"})
_QUANTITY = re.compile(r"[-+<>]?[\d.,]+\s*(\D.{0,9})?")


def is_quantity(cell: Any) -> bool:
    """A number with at most a unit, or a date."""
    match = _QUANTITY.fullmatch(cell.strip()) if isinstance(cell, str) else None
    return not isinstance(cell, str) or bool(match and (not match[1] or is_unit(match[1])))


class Words:
    """`structure` are the ideas that say what a row or a column is for, and name no quantity."""

    def __init__(self, sheet: Sheet, labels: Labels) -> None:
        self.sheet, self.labels, self.patterns = sheet, labels, patterns_for(labels)
        self.groups = groups = labels.vocabulary.groups
        self.phases, self.moments, self.asides = groups["phase"], groups["moment"], groups["aside"]
        self.structure = groups["role"] | self.asides | self.moments | self.phases

    def ideas(self, cell: object) -> Ideas:
        return self.labels.vocabulary.meaning(shown(cell)).ideas

    def label(self, row: int, column: int, cell: object = None) -> Label:
        text = shown(self.sheet.cell(row, column) if cell is None else cell)
        return Label(row, column, text, self.labels.vocabulary.meaning(text), self.labels.field_index.key(text))

    def field(self, labels: Sequence[Label], section: Ideas = frozenset()) -> Field[Any] | None:
        """The single field, and no table's cell, that labels name with no more help."""
        if labels and labels[-1].own:
            return self.labels.fields[labels[-1].own]
        for group in (labels, labels[-1:]):
            ideas = understood(group)
            # “Fuel property” heads a column of labels.
            if ideas and "item" in ideas and not ideas - {"item", "fuel", "vehicle", "sample", "enclosure"}:
                return None
            if ideas and (pattern := self.patterns.find(ideas, section, units_of(group))):
                return None if pattern.row or pattern.key == NOTHING else pattern.field
        return None

    def takes_words(self, labels: Sequence[Label], section: Ideas = frozenset()) -> bool:
        field = self.field(labels, section)
        if not field and self.sheet.places and labels and self._is_nearly_known(labels[-1]):
            pattern = self.patterns.loose.find(labels[-1].ideas, section, units_of(labels[-1:]))
            own = pattern.required & labels[-1].ideas if pattern else ()
            names_much = pattern and own and (labels[-1].known or len(own) > 1 or pattern.field.kind != "text")
            field = pattern.field if pattern and names_much and not pattern.row and pattern.key != NOTHING else None
        return field is not None and field.kind in TEXTUAL

    def _is_nearly_known(self, label: Label) -> bool:
        return "item" not in label.ideas and (label.known or self.labels.vocabulary.nearly_understands(label.text))

    def answers(self, labels: Sequence[Label], cell: Label, section: Ideas) -> bool:
        field = self.field(labels[-2:], section)
        if not field or field.kind not in ("choice", "flag"):
            return False
        key = self.labels.vocabulary.table("otherwise").get(field.key)
        fields = [field, *([self.labels.fields[key]] if key in self.labels.fields else [])]
        return any(
            self.patterns.is_ours(cell.text, each) or self.patterns.choice_for(cell.text, each) for each in fields
        )

    def may_be_label(self, cell: Any) -> bool:
        """Words, or what begins with a digit and is understood, as “24 h” and “10 % evaporated” are."""
        if not isinstance(cell, str) or not is_value(cell):
            return isinstance(cell, str)
        label = self.label(0, 0, cell)
        return bool(label.own or (label.meaning.whole and label.ideas - NUMERALS))

    def pairs(self, row: int, column: int, section: Ideas) -> list[tuple[Label, str]]:
        """The labels and values that share this cell."""
        if not (found := pairs_in(self.sheet.cell(row, column))):
            return []
        whole, pairs = self.label(row, column), [(self.label(row, column, name), value) for name, value in found]
        if whole.own or (whole.meaning.whole and len(pairs) == 1 and not self.field([pairs[0][0]])):
            return []
        # “Fuel: density” is one label, if its figure follows.
        is_before_a_figure = self.sheet.places and is_value(self.sheet.cell(row, column + 1) or "")
        if is_before_a_figure and whole.meaning.whole and self.field([whole]) is not None:
            return []
        return [
            (label, value)
            for label, value in pairs
            if self.takes_words([label], frozenset() if self.sheet.places and label.ideas == {"operator"} else section)
            or (is_value(value) and len(label.text) > 1)
        ]
