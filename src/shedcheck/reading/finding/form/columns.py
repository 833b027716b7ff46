"""The heading rows in force on a sheet."""

from shedcheck.reading.finding.cells import is_unit, is_value
from shedcheck.reading.finding.form.spots import Label, ideas_of
from shedcheck.reading.finding.form.words import Cells, Words

_BOUNDS = frozenset({"lowest", "highest"})
_NEVER_A_RESULT = _BOUNDS | {"limit", "specification", "other"}


class Columns:
    """They are `stale` once a blank row has followed their values. `labelled` are the columns that held row labels."""

    def __init__(self, words: Words) -> None:
        self._words = words
        self.rows: list[list[Label]] = []
        self.units: dict[int, str] = {}
        self.labelled: set[int] = set()
        self.has_values = self.has_bare_values = self.stale = False

    @property
    def awaits_values(self) -> bool:
        return bool(self.rows) and not self.has_values

    def over(self, column: int) -> list[Label]:
        """From the top. An upper heading is merged over the lower ones to its right."""
        found: list[Label] = []
        for labels in reversed(self.rows):
            if self._words.sheet.places and (grouped := self._heading_of_its_group(labels, column)):
                found.insert(0, grouped)
                continue
            nearest = next((label for label in reversed(labels) if label.column <= column), None)
            if nearest and (sheet := self._words.sheet).places:
                # A document shows how far each heading reaches.
                reaches = column < nearest.column + sheet.widths.get((nearest.row, nearest.column), 1)
                overreaches = nearest.ideas & _NEVER_A_RESULT and ideas_of(found) & {"result", "method", "item", "unit"}
                found[:0] = [nearest] * (reaches and not (overreaches and "result" not in nearest.ideas))
            elif nearest and (nearest.column == column or (found and not nearest.ideas & {"item", "unit", "number"})):
                found.insert(0, nearest)
        return found

    def _heading_of_its_group(self, upper: list[Label], column: int) -> Label | None:
        """With no lines, “Start, End, Start, End” below shows how far each upper heading reaches."""
        lower = self.rows[-1]
        upper = [each for each in upper if each.column >= lower[0].column and upper is not lower]
        for size in range(2, len(lower) // len(upper) + 1) if len(upper) > 1 else ():
            for first in range(len(lower) - size * len(upper) + 1):
                groups = [lower[first + n * size :][:size] for n in range(len(upper))]
                spans = {
                    each: range(own[0].column, own[-1].column + 1) for each, own in zip(upper, groups, strict=True)
                }
                are_alike = len({tuple(each.text for each in own) for own in groups}) == 1
                if are_alike and all(each.column in span for each, span in spans.items()):
                    return next((each for each, span in spans.items() if column in span), None)
        return None

    @property
    def has_result_column(self) -> bool:
        labels = (label for row in self.rows for label in row)
        return any(each.meaning.whole and each.ideas and each.ideas <= {"value", "result"} for each in labels)

    @property
    def has_one_unexplained_column(self) -> bool:
        """Beside columns of labels, units and limits, the one that is left must hold the results."""
        lowest = self.rows[-1] if self.rows and not self.has_result_column else []
        return sum(not each.ideas & self._words.structure and each.column not in self.labelled for each in lowest) == 1

    @property
    def head_a_list(self) -> bool:
        """Items with their units and values, which may run through several sections."""
        roles = [each.ideas for row in self.rows for each in row]
        return {"item"} in roles and {"unit"} in roles and ({"value"} in roles or {"result"} in roles)

    def goes_on_at(self, row: int, cells: Cells) -> bool:
        """A table of items and values may have blank rows between its groups."""
        roles = {column: ideas_of(self.over(column)) for column, _cell in cells}
        named = any(roles[c] == {"item"} and self._words.label(row, c).known for c, _cell in cells)
        valued = any(roles[c] in ({"value"}, {"result"}) and is_value(cell) for c, cell in cells)
        in_units = [cell for column, cell in cells if roles[column] == {"unit"}]
        return named and valued and bool(in_units) and all(map(is_unit, in_units))

    def is_aside(self, column: int) -> bool:
        """Whether the column holds limits, methods or the like, and no measurement."""
        headings = self.over(column)
        if not headings and self.has_result_column and not self.stale:
            # “Specification” is often merged over its least and greatest value.
            headings = [
                each for row in self.rows for each in row if each.column == column - 1 and each.ideas & _NEVER_A_RESULT
            ]
        ideas = ideas_of(headings)
        if not ideas or (self.stale and not ideas & _NEVER_A_RESULT):
            return False
        if self._words.field(headings) and not ideas & {"remark", "limit"}:
            return False
        is_beside_results = self.has_result_column or (self._words.sheet.places and self.has_one_unexplained_column)
        # Further right in a document's table, it is the number of an instrument or the like.
        counts_rows = ideas == {"number"} and not (self._words.sheet.places and column)
        return bool(
            ideas & self._words.asides
            or (is_beside_results and ideas & _BOUNDS and not ideas & self._words.phases)
            or counts_rows
        )
