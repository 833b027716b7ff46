"""The template's own parts: rows under “Value” and “Key”, and tables under our titles. Never by cell address."""

from datetime import date
from functools import partial
from typing import Any

from shedcheck.model import units
from shedcheck.model.messages import _
from shedcheck.reading import limits
from shedcheck.reading.claims import Around, Fragment, Raw
from shedcheck.reading.finding.cells import is_only_clock
from shedcheck.reading.finding.tables import Heading, find_heading, read_table
from shedcheck.reading.formats.sheets import Sheet
from shedcheck.reading.labels import Labels
from shedcheck.reading.spelling.text import is_blank, shown

_Cells = list[tuple[int, Any]]
_MOST_UNREAD_ROWS = 2_000


def template_roles(cells: _Cells, labels: Labels) -> dict[str, int]:
    """The columns of the template's heading row, if this is one."""
    role_of = labels.headings.key
    roles = {role: column for column, cell in reversed(cells) if (role := role_of(cell))}
    return roles if "value" in roles and roles.keys() & {"key", "hint"} else {}


class TemplateScanner:
    """Walks one sheet from the top. `others` are the rows that are no part of a template."""

    def __init__(self, sheet: Sheet, labels: Labels, fragment: Fragment) -> None:
        self.sheet, self.labels, self.fragment = sheet, labels, fragment
        self.others: list[int] = []
        self._title, self._title_text = labels.table_index.key(sheet.name), ""
        self._roles: dict[str, int] = {}

    def scan(self, start: int, stop: int) -> None:
        row, unread = start, len(self.others)
        while row < stop:
            row = self._read(row, stop)
            if len(self.others) - unread > _MOST_UNREAD_ROWS:
                if any(any(cells) for cells in self.sheet.rows[row:stop]):
                    self.fragment.notice(self.sheet.at(row, 0), _("The rest of this sheet was not read."))
                return

    def after_log(self) -> None:
        self._title = None

    def _pass_on(self, row: int) -> int:
        self.others += [row] * (not self._roles)
        return row + 1

    def drop_lone_cells_above(self, row: int) -> None:
        """They are the template's own titles and hints."""
        while self.others and self.others[-1] > row - 8 and len(self.sheet.filled(self.others[-1])) < 2:
            self.others.pop()

    def _own_title(self, cells: _Cells) -> tuple[str, str] | None:
        if self.labels.field_index.key(cells[0][1]):
            return None
        return next(
            ((key, cell) for _c, cell in cells[:1] + cells[-1:] if (key := self.labels.table_index.key(cell))), None
        )

    def _ends_table(self, stop: int, row: int) -> bool:
        cells, labels = self.sheet.filled(row), self.labels
        named = labels.field_index.key(cells[0][1]) or (len(cells) <= 2 and labels.sections.key(cells[0][1]))
        valued = "value" in {labels.headings.key(cell) for _column, cell in cells} and len(cells) > 1
        return bool(
            row >= stop or named or valued or self._own_title(cells) or find_heading(self.sheet, row, labels, None)
        )

    def _heading(self, row: int, cells: _Cells) -> Heading | None:
        if len(cells) < 2 or not isinstance(cells[0][1], str):
            return None
        heading = find_heading(self.sheet, row, self.labels, self._title)
        if not heading or self._title:
            return heading
        # With no title, readings and a document's tables are left to the finder that reads a laboratory's own words.
        timed = self.labels.tables[heading.keys[0]].columns.get("time")
        is_left = self.sheet.places or (timed and timed.kind == "moment")
        return heading if len(heading.keys) == 1 and not is_left else None

    def _read(self, row: int, stop: int) -> int:
        cells = self.sheet.filled(row)
        if not cells:
            return self._pass_on(row)
        keyed = self._roles and cells[-1][1] in self.labels.dotted_keys
        if not keyed and (roles := template_roles(cells, self.labels)):
            self.drop_lone_cells_above(row)
            self._roles = roles
        elif self._roles and self._form_row(row, cells):
            pass
        elif title := self._own_title(cells):
            self._title, self._title_text = title
        elif (heading := self._heading(row, cells)) is not None:
            self.drop_lone_cells_above(row)
            ends = partial(self._ends_table, stop)
            end = read_table(
                self.sheet, heading, self.labels, self.fragment, ends, self._title_text if self._title else ""
            )
            # A heading may be repeated, in a second language or at a page break.
            repeats = (
                end < len(self.sheet.rows) and self._title and find_heading(self.sheet, end, self.labels, self._title)
            )
            self._title = self._title if repeats else None
            return end
        elif self._roles:
            self._notice_unknown(row, cells)
        else:
            self.others.append(row)
        return row + 1

    def _form_row(self, row: int, cells: _Cells) -> bool:
        sheet, value_at, unit_at = self.sheet, self._roles["value"], self._roles.get("unit")
        names = [
            cell
            for column, cell in cells
            if column != unit_at and (column < value_at or column == self._roles.get("key"))
        ]
        found = [(match, cell) for cell in names if (match := self.labels.field_index.find(cell))]
        # A reply completes a table cell by cell, and names each by its key.
        if "key" in self._roles and (
            cell_of := self.labels.cell_of(named := shown(sheet.cell(row, self._roles["key"])))
        ):
            found, field = [((named, ""), named)], self.labels.tables[cell_of[0]].columns[cell_of[2]]
        elif found:
            field = self.labels.fields[found[0][0][0]]
        else:
            return False
        value, key = sheet.cell(row, value_at), found[0][0][0]
        if is_blank(value):
            self._notice_misplaced(row, cells)
        elif any(other != key for (other, _unit), _cell in found):
            self.fragment.refuse(
                sheet.at(row, value_at), _("The labels in this row name different fields. Correct them.")
            )
        else:
            beside = "" if unit_at is None else shown(sheet.cell(row, unit_at))
            strays = [shown(cell) for column, cell in cells if column > value_at and column not in self._roles.values()]
            around = Around(tuple(cell for (_key, unit), cell in found if unit), (beside,), remark=" ".join(strays))
            following, day = sheet.cell(row, value_at + 1), None
            if field.kind == "moment" and is_only_clock(following) and isinstance(value, date | str):
                value, day = following, value
            decimals = partial(sheet.decimals, row, value_at)
            at = sheet.at(row, value_at)
            self.fragment.values.append(
                (
                    key,
                    Raw(value, at, "", decimals, day, around=around, entry={"cell": sheet.address(row, value_at)}.copy),
                )
            )
        return True

    def _notice_misplaced(self, row: int, cells: _Cells) -> None:
        """A value typed into the wrong column must not pass for an empty one."""
        known = {column for role, column in self._roles.items() if role != "unit"}
        known -= {column for column, cell in cells if column > self._roles["value"] and not isinstance(cell, str)}
        for column, cell in cells:
            if column not in known and not (isinstance(cell, str) and (units.is_unit(cell) or not cell[:1].isdigit())):
                self.fragment.notice(
                    self.sheet.at(row, column), _("This stands outside the value column and was not read.")
                )

    def _notice_unknown(self, row: int, cells: _Cells) -> None:
        valued = not is_blank(self.sheet.cell(row, self._roles["value"]))
        numeric = any(not isinstance(cell, str) for _column, cell in cells[1:])
        if (valued or numeric) and len(self.fragment.notices) <= limits.NOTICES:
            self.fragment.notice(self.sheet.at(row, cells[0][0]), self.labels.unknown_label(str(cells[0][1])))
