"""One row of labels and values, from left to right."""

import re
from collections.abc import Callable
from typing import Any

from shedcheck.reading.finding.cells import (
    RELATIONS,
    has_date,
    is_bound,
    is_number,
    is_only_clock,
    is_only_date,
    is_unit,
    is_value,
    pairs_in,
)
from shedcheck.reading.finding.form.columns import Columns
from shedcheck.reading.finding.form.sections import Sections
from shedcheck.reading.finding.form.spots import Label, Spot, ideas_of, in_other_scripts, units_of
from shedcheck.reading.finding.form.words import Cells, Words, is_quantity
from shedcheck.reading.spelling.headings import looks_like_unit
from shedcheck.reading.spelling.numbers import is_not_detected
from shedcheck.reading.spelling.text import is_blank, shown

_SYMBOLS_LIKE_UNITS = ("T", "M", "D", "H", "S")
_TAKE_A_QUANTITY = frozenset({"elapsed", "time", "fill", "temperature"})
_AN_ID = re.compile(r"[A-Z]{1,5}(?:[-/ ]?[A-Z\d]+){0,3}-?\d+[A-Z]?")
MakeSpot = Callable[[int, int, Any, list[Label]], Spot]


def _is_a_numbered_pair(cell: Any) -> bool:
    return isinstance(cell, str) and bool(re.match(r"\d\d?(?:\.\d\d?)*[.、)] ?[^\W\d]{2}[^:：]*[:：]\s*\S", cell))


class ValueRow:
    """A run of labels governs the values after it, until the next label. `carried` are labels merged down from above.

    After `read`, `carried` holds those for the next row, and `unknown` the labels that came to govern nothing.
    """

    def __init__(
        self, words: Words, columns: Columns, sections: Sections, spot: MakeSpot, carried: list[Label]
    ) -> None:
        self._words, self._columns, self._sections, self._spot = words, columns, sections, spot
        self.carried, self.unknown = carried, list[Label]()
        self._row, self._is_first_run = 0, True
        self._begin_run()

    def _begin_run(self) -> None:
        self._labels: list[Label] = []
        self._units: list[str] = []
        self._spots: list[Spot] = []
        self._remark = self._relation = ""
        self._dashed = False

    @property
    def _values(self) -> list[Spot]:
        return [spot for spot in self._spots if not spot.aside]

    @property
    def _awaits_value(self) -> bool:
        return bool(self._labels) and self._labels[-1].row == self._row and not (self._values or self._dashed)

    def read(self, row: int, cells: Cells) -> None:
        first = next((column for column, _cell in cells if not self._columns.is_aside(column)), 0)
        self._row, self._labels = row, [label for label in self.carried if label.column < first]
        for index, (column, cell) in enumerate(cells):
            self._take(column, cell, cells[index + 1][1] if index + 1 < len(cells) else "")
        self._end_run()

    def _add(self, column: int, value: Any) -> Spot:
        self._spots.append(spot := self._spot(self._row, column, value, self._labels))
        self._columns.labelled |= {label.column for label in self._labels}
        return spot

    def _take(self, column: int, cell: Any, following: Any) -> None:
        words, columns = self._words, self._columns
        role = frozenset() if columns.stale else ideas_of(columns.over(column))
        value_follows = following != "" and is_value(following)
        if role == {"unit"} and not is_value(cell):
            self._units.append(shown(cell))
        elif columns.is_aside(column) and (self._labels or self._spots or role == {"number"} or is_value(cell)):
            self._take_aside(column, cell, following, "remark" in role)
        elif cell in RELATIONS and value_follows:
            self._relation = cell
        elif is_blank(cell):
            # A dash may stand for the unit that an answer lacks.
            answer_follows = isinstance(following, str) and words.sheet.places and self._is_answered_by(following)
            self._dashed = bool(self._labels) and not (value_follows or answer_follows)
        elif self._values and isinstance(cell, str) and is_not_detected(cell):
            self._values[-1].beside = cell
        elif isinstance(cell, str) and self._is_value_in_words(words.label(self._row, column), following):
            self._add(column, cell)
        elif (
            is_unit(cell)
            and cell not in _SYMBOLS_LIKE_UNITS
            and not ("date" in words.ideas(cell) and has_date(following))
        ):
            self._take_unit(cell, value_follows)
        elif is_value(cell) and not (
            _is_a_numbered_pair(cell) or (following != "" and self._is_label_in_digits(column, cell))
        ):
            self._take_value(column, cell)
        elif pairs := words.pairs(self._row, column, self._sections.over(column)[1]):
            self._take_pairs(column, pairs, following)
        else:
            self._take_words(words.label(self._row, column), following)

    def _is_answered_by(self, text: str) -> bool:
        return bool(text and self._labels) and self._words.answers(
            self._labels, self._words.label(0, 0, text), frozenset()
        )

    def _take_aside(self, column: int, cell: Any, following: Any, is_remark: bool) -> None:
        if is_remark and is_unit(cell) and self._values:
            self._values[-1].units.append(cell)
        elif is_remark or is_not_detected(shown(cell)):
            self._remark = shown(cell)
        in_words = self._columns.stale and self._words.takes_words(self._labels) and not is_value(cell)
        if is_value(cell) or (in_words and self._is_value_in_words(self._words.label(self._row, column), following)):
            self._add(column, cell).aside = is_value(cell)

    def _take_unit(self, unit: str, value_follows: bool) -> None:
        """A unit after the last of several values is for all of them."""
        values = self._values
        own = values and (len(values) == 1 or values[0].units or value_follows)
        (values[-1].units if own else self._units).append(unit)

    def _take_value(self, column: int, cell: Any) -> None:
        last = self._values[-1] if self._values else None
        spot = self._add(column, f"{self._relation}{shown(cell)}" if self._relation else cell)
        self._relation = ""
        # With no heading to say so, a bound or a range after a value is its limit.
        spot.aside |= bool(last and not spot.headings and is_number(last.value) and is_bound(cell))
        follows_its_date = last and is_only_date(last.value) and is_only_clock(cell) and column <= last.column + 2
        if last and follows_its_date and spot.headings in ([], last.headings):
            spot.day, spot.headings, last.aside = last, last.headings, True

    def _take_pairs(self, column: int, pairs: list[tuple[Label, str]], following: Any) -> None:
        self._end_run()
        for label, value in pairs:
            spot = self._spot(self._row, column, value, [label])
            spot.inline, spot.headings, spot.aside = True, [], False
            spot.units = [following] if len(pairs) == 1 and is_unit(following) else []

    def _take_words(self, label: Label, following: Any) -> None:
        words, values = self._words, self._values
        unit_like = looks_like_unit(label.text) and not label.known
        beside = values and not values[-1].beside and label.column <= values[-1].column + 2
        if beside and (unit_like or is_blank(following)) and not words.field([label]):
            values[-1].beside = label.text
            if unit_like or label.known:
                return
        if unit_like and self._awaits_value and self._labels[-1].known and "_" not in label.text:
            self._units.append(label.text)
            return
        if words.sheet.places and self._is_its_columns_entry(label):
            return
        if self._dashed or any(spot.labels for spot in self._spots) or self._follows_an_empty_value(label):
            self._end_run()
            self._labels += self._group
        elif self._is_a_pairs_unknown_value(label, following):
            self._end_run()
            self._labels += self._group
            return
        self._labels.append(label)

    def _is_its_columns_entry(self, label: Label) -> bool:
        """Words among a row's figures name nothing to their right."""
        words = self._words
        if len(self._spots) < 2 or self._columns.stale or any(spot.labels for spot in self._spots):
            return False
        above = self._columns.over(label.column)
        names_a_row = label.known and label.ideas & (words.phases | words.moments | {"total"})
        return bool(above) and not names_a_row and not ideas_of(above) & (words.structure | {"name"})

    @property
    def _group(self) -> list[Label]:
        """In a document, a label that is merged down beside a row's first pair stands for its further pairs too."""
        return (
            self.carried[:1]
            if self._words.sheet.places and not self._columns.rows and self.carried[:1] and self.carried[0].known
            else []
        )

    def _is_a_pairs_unknown_value(self, cell: Label, following: Any) -> bool:
        words = self._words
        in_pairs = words.sheet.places and not self._columns.rows and self._awaits_value and not cell.known
        return bool(in_pairs and following != "" and words.may_be_label(following) and not is_unit(following))

    def _follows_an_empty_value(self, label: Label) -> bool:
        gap = self._awaits_value and label.known and label.column > self._labels[-1].column + 1
        return gap and self._words.field(self._labels[-1:]) not in (None, self._words.field([label]))

    def _is_value_in_words(self, cell: Label, following: Any) -> bool:
        words, section, headings = self._words, self._sections.over(cell.column)[1], self._columns.over(cell.column)
        if cell.text.rstrip().endswith((":", "：")):
            return False
        under_items = ideas_of(headings) == {"item"} and not self._columns.stale
        if (cell.known and "signature" in cell.ideas) or (under_items and cell.known and following != ""):
            return False
        if words.sheet.places and headings and cell.known and cell.ideas and cell.ideas <= words.moments:
            return False
        if words.sheet.places and headings and (told := self._told_by_headings(cell, following, headings)) is not None:
            return told
        if self._labels and words.takes_words(self._labels, section):
            if self._awaits_value:
                return not self._goes_on_labelling(cell, following)
            # Several vehicles side by side: each of their names is a rival of the first.
            if self._values and headings and not self._columns.stale and not cell.known and not is_unit(cell.text):
                return self._values[-1].headings != []
        is_footer = len(words.sheet.filled(self._row)) == 1 and any(len(row) > 1 for row in self._columns.rows)
        if not headings or self._columns.stale or pairs_in(cell.text) or is_footer:
            return False
        if self._columns.has_values:
            beside_labels = self._columns.labelled and cell.column not in self._columns.labelled
            return bool(beside_labels) and not cell.known and words.takes_words(headings[-1:], section)
        among_labels = sum(words.field([each], section) is not None for each in self._columns.rows[-1]) > 1
        is_entry = among_labels and not ideas_of([*headings, cell]) & (words.structure - {"number"})
        return words.takes_words(headings[-1:], section) or (is_entry and not is_value(cell.text))

    def _told_by_headings(self, cell: Label, following: Any, headings: list[Label]) -> bool | None:
        """In a document's table, a column's heading mostly says whether words under it are values."""
        words, above = self._words, ideas_of(headings)
        names = above if self._spots and "bag" in above else ideas_of(self._labels)
        listed = words.patterns.loose.find(names, self._sections.over(cell.column)[1])
        if listed and listed.listed and listed.field.kind == "flag":
            return True
        if not self._labels:
            if "signature" in above and not cell.known:
                return True
            if cell.ideas & words.phases and not self._spots:
                return False
            names_the_row = cell.known and cell.ideas - {"category", "vehicle"} and not is_value(cell.text)
            return False if names_the_row and following != "" and not self._spots else None
        if above == {"number"} and self._awaits_value and _AN_ID.fullmatch(cell.text):
            return True
        if is_unit(cell.text) or is_value(cell.text) or not above - {"item", "name"}:
            return None
        return words.takes_words([self._labels[-1], *headings], self._sections.over(cell.column)[1]) or None

    def _goes_on_labelling(self, cell: Label, following: Any) -> bool:
        """Whether the cell after a label is no value, but that label in the other language, or another label."""
        words, section, last = self._words, self._sections.over(cell.column)[1], self._labels[-1]
        gap = cell.column > last.column + 1
        if not cell.known:
            twin = following != "" and cell.column in self._columns.labelled and in_other_scripts(cell, last)
            twin = twin and not any(map(str.isdigit, cell.text))
            return bool(twin or (gap and words.pairs(self._row, cell.column, section)))
        named, wanted = words.field([cell], section), words.field([last], section)
        alike = (named is wanted and not any(map(str.isdigit, cell.text))) or cell.ideas == last.ideas
        twin = cell.text == last.text or (following != "" and in_other_scripts(cell, last) and alike)
        narrows = following != "" and is_value(following) and not last.own
        another = named not in (None, wanted) and (gap or cell.own or "number" in cell.ideas)
        if words.sheet.places:
            in_a_group = (following != "" and words.field([last, cell], section)) or named
            return bool(
                in_a_group
                and following != ""
                and (not last.own or cell.own)
                and cell.column == last.column + 1
                and len(words.sheet.filled(self._row)) % 2
            ) or bool(twin or narrows)
        return bool(twin or narrows or another)

    def _is_label_in_digits(self, column: int, cell: Any) -> bool:
        """“24 h” and “10 %” name a row where no label before them is waiting for a value."""
        words = self._words
        if not words.may_be_label(cell):
            return False
        if words.sheet.places and "%" in cell and ideas_of(self._columns.over(column)) == {"item"}:
            return True
        waiting = self._awaits_value and words.field(self._labels) is not None
        if not is_quantity(cell) or (words.sheet.places and column in self._columns.labelled):
            return not waiting
        measures = self._awaits_value and ideas_of(self._labels) & _TAKE_A_QUANTITY
        under_results = ideas_of(self._columns.over(column)) & ({"value", "result", "temperature"} | words.phases)
        return not (self._values or waiting or measures or (under_results and self._awaits_value))

    def _end_run(self) -> None:
        for spot in () if self._values else self._spots:
            if is_not_detected(shown(spot.value)) and "remark" in ideas_of(spot.headings):
                spot.aside, spot.headings = False, []
        values, columns = self._values, self._columns
        # Of two short texts before a value, the first is its symbol.
        units = self._units[-1:] if len(self._units) > 1 and len(self._units[0]) <= 3 else self._units
        for spot in self._spots:
            spot.rivals, spot.remark, spot.units = len(values) - 1, self._remark, [*units, *spot.units]
            if not spot.units and any("share" in each.ideas and "%" in each.text for each in spot.labels):
                spot.units = ["%"]
            if not (spot.units or units_of(spot.labels) or columns.stale) and spot.column in columns.units:
                spot.units = [columns.units[spot.column]]
        if self._is_first_run and self._labels:
            self.carried, self._is_first_run = self._labels[:-1], False
        if not self._spots and len(self._labels) > 1 and not self._labels[0].known:
            self.unknown.append(self._labels[0])
        self._begin_run()
