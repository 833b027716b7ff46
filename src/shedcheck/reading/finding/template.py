"""Finding a record on sheets by its labels, never by cell address."""

from collections.abc import Sequence
from datetime import date, time
from functools import cached_property, partial
from typing import Any

from shedcheck.model import units
from shedcheck.model.messages import _
from shedcheck.model.record import Notice
from shedcheck.reading import limits
from shedcheck.reading.claims import Fragment, Habits, Raw
from shedcheck.reading.finding.tables import find_heading, read_table
from shedcheck.reading.formats.sheets import Sheet
from shedcheck.reading.labels import Labels
from shedcheck.reading.spelling.numbers import decimal_mark
from shedcheck.reading.spelling.times import date_order
from shedcheck.reading.spelling.values import is_blank

# Cell A2 of the sheet that a marked workbook gains, which is no part of the record.
FINDINGS_MARK = "shedcheck: findings"
_ROWS_SEARCHED_FOR_PROCEDURE = 60
_MOST_UNREAD_ROWS = 2_000
_Cells = list[tuple[int, Any]]


def raw_cell(sheet: Sheet, row: int, column: int, unit: str = "") -> Raw:
    return Raw(sheet.cell(row, column), sheet.at(row, column), unit, partial(sheet.decimals, row, column))


class _Scanner:
    """Walks one sheet from the top. `roles` are the columns under the last “Value” heading."""

    def __init__(self, sheet: Sheet, labels: Labels, fragment: Fragment) -> None:
        self.sheet, self.labels, self.fragment = sheet, labels, fragment
        self.title = labels.table_index.key(sheet.name)
        self.roles: dict[str, int] = {}
        self.unread = 0

    def scan(self, last: int) -> None:
        row = 0
        while row < min(last, len(self.sheet.rows)):
            row = self._read(row) if any(cell != "" for cell in self.sheet.rows[row]) else row + 1
            if self.unread > _MOST_UNREAD_ROWS:
                self.fragment.notice(self.sheet.at(row, 0), _("The rest of this sheet was not read."))
                return

    def _roles(self, cells: _Cells) -> dict[str, int]:
        found = [(self.labels.headings.key(cell), column) for column, cell in cells]
        roles = {role: column for role, column in reversed(found) if role}
        return roles if "value" in roles and len(roles) > 1 else {}

    def _title(self, cells: _Cells) -> str | None:
        titles = [self.labels.table_index.key(cell) for _column, cell in cells[:1] + cells[-1:]]
        return next(filter(None, titles), None) if not self.labels.field_index.key(cells[0][1]) else None

    def _ends_table(self, row: int) -> bool:
        cells = self.sheet.filled(row)
        named = self.labels.field_index.key(cells[0][1]) or (len(cells) <= 2 and self.labels.sections.key(cells[0][1]))
        return bool(
            named or self._title(cells) or self._roles(cells) or find_heading(self.sheet, row, self.labels, None)
        )

    def _read(self, row: int) -> int:
        cells = self.sheet.filled(row)
        if not cells:
            return row + 1
        if roles := self._roles(cells):
            self.roles = roles
        elif self.roles and self._form_row(row, cells):
            pass
        elif title := self._title(cells):
            self.title = title
        elif (heading := self._heading(row, cells)) is not None:
            end = read_table(self.sheet, heading, self.labels, self.fragment, self._ends_table)
            # A heading may be repeated, in a second language or at a page break.
            repeats = (
                end < len(self.sheet.rows) and self.title and find_heading(self.sheet, end, self.labels, self.title)
            )
            self.title = self.title if repeats else None
            return end
        elif self._labels_above_values(row, cells):
            return row + 2
        elif self.roles or not self._neighbours(row, cells):
            self._notice_unknown(row, cells)
        return row + 1

    def _heading(self, row: int, cells: _Cells) -> Any:
        if len(cells) < 2 or not isinstance(cells[0][1], str):
            return None
        return find_heading(self.sheet, row, self.labels, self.title)

    def _add(self, key: str, row: int, column: int, unit: str) -> None:
        raw = raw_cell(self.sheet, row, column, unit)
        following = self.sheet.cell(row, column + 1)
        is_clock = isinstance(following, time) or (
            isinstance(following, str) and following[:1].isdigit() and ":" in following
        )
        if self.labels.fields[key].kind == "moment" and is_clock and isinstance(raw.value, date | str):
            raw = Raw(following, raw.at, day=raw.value)
        self.fragment.values.append((key, raw))

    def _form_row(self, row: int, cells: _Cells) -> bool:
        value_at, unit_at = self.roles["value"], self.roles.get("unit")
        names = [
            cell
            for column, cell in cells
            if column != unit_at and (column < value_at or column == self.roles.get("key"))
        ]
        found = [match for cell in names if (match := self.labels.field_index.find(cell))]
        if not found:
            return False
        key = found[0][0]
        value = self.sheet.cell(row, value_at)
        in_label = next((unit for _key, unit in found if unit), "")
        beside = "" if unit_at is None else str(self.sheet.cell(row, unit_at)).strip()
        if is_blank(value):
            # A value typed into the wrong column must not pass for an empty one.
            known = {column for role, column in self.roles.items() if role != "unit"}
            known -= {column for column, cell in cells if column > value_at and not isinstance(cell, str)}
            for column, cell in cells:
                if column not in known and not (
                    isinstance(cell, str) and (units.is_unit(cell) or not cell[:1].isdigit())
                ):
                    self.fragment.notice(
                        self.sheet.at(row, column), _("This stands outside the value column and was not read.")
                    )
        elif len({key for key, _unit in found}) > 1:
            self.fragment.refuse(
                self.sheet.at(row, value_at), _("The labels in this row name different fields. Correct them.")
            )
        elif units.contradict(in_label, beside):
            text = _(
                "The heading gives the unit {first}, and this cell {second}. Keep one.", first=in_label, second=beside
            )
            self.fragment.refuse(self.sheet.at(row, unit_at or 0), text)
        else:
            self._add(key, row, value_at, beside or in_label)
        return True

    def _labels_above_values(self, row: int, cells: _Cells) -> bool:
        found = [(column, self.labels.field_index.find(cell)) for column, cell in cells]
        named = {match[0]: (column, match[1]) for column, match in found if match}
        if len(named) < max(3, len(cells)) or row + 1 >= len(self.sheet.rows):
            return False
        if any(self.labels.field_index.key(cell) for _column, cell in self.sheet.filled(row + 1)):
            return False
        self.fragment.values += [
            (key, raw_cell(self.sheet, row + 1, column, unit)) for key, (column, unit) in named.items()
        ]
        return True

    def _neighbours(self, row: int, cells: _Cells) -> bool:
        """With no “Value” heading: each label's value is the next cell that is neither a label nor a unit."""
        key, unit, recognised, spare = "", "", False, []
        for index, (column, cell) in enumerate(cells):
            is_unit = isinstance(cell, str) and units.is_unit(cell)
            if found := self.labels.field_index.find(cell):
                key, unit, recognised = found[0], found[1] or (unit if found[0] == key else ""), True
            elif key and is_unit and self.labels.fields[key].unit:
                unit = cell
            elif key:
                after = cells[index + 1][1] if index + 1 < len(cells) and self.labels.fields[key].unit else ""
                self._add(key, row, column, after if isinstance(after, str) and units.is_unit(after) else unit)
                key = ""
            elif not is_unit:
                spare.append((column, cell))
        if recognised:
            self._notice_unknown(row, spare)
        return recognised

    def _notice_unknown(self, row: int, cells: _Cells) -> None:
        valued = not is_blank(self.sheet.cell(row, self.roles["value"])) if self.roles else len(cells) > 1
        numeric = any(not isinstance(cell, str) for _column, cell in cells[1:])
        if cells and self.labels.schema and (valued or numeric):
            self.unread += 1
            if len(self.fragment.notices) <= limits.NOTICES:
                self.fragment.notice(self.sheet.at(row, cells[0][0]), self.labels.unknown_label(str(cells[0][1])))


class Workbook:
    """`epoch` is day 0 of the file's date numbers, if it has any."""

    def __init__(
        self, name: str, sheets: Sequence[Sheet], epoch: date | None = None, notices: Sequence[Notice] = ()
    ) -> None:
        self.name, self.sheets, self._epoch, self.notices = name, sheets, epoch, notices

    @cached_property
    def habits(self) -> Habits:
        sample = [
            row for sheet in self.sheets for row in sheet.rows[:300] + sheet.rows[300 :: 1 + len(sheet.rows) // 200]
        ]
        texts = [cell for row in sample for cell in row if type(cell) is str and 2 < len(cell) < 40]
        return Habits(decimal_mark(texts), date_order(texts), self._epoch)

    def extract(self, labels: Labels) -> Fragment:
        fragment = Fragment(self.name, notices=list(self.notices))
        for sheet in (sheet for sheet in self.sheets if sheet.cell(1, 0) != FINDINGS_MARK):
            if labels.schema:
                _Scanner(sheet, labels, fragment).scan(limits.ROWS * 2)
            elif any(labels.field_index.key(cell) for row in sheet.rows[:_ROWS_SEARCHED_FOR_PROCEDURE] for cell in row):
                _Scanner(sheet, labels, fragment).scan(_ROWS_SEARCHED_FOR_PROCEDURE)
        if labels.schema:
            fragment.habits = self.habits
        return fragment
