"""Where a mapping's entries point: cells, labels and columns of a sheet, or XPaths of an XML file."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any, Literal, Protocol

import msgspec
from lxml import etree

from shedcheck.model import units
from shedcheck.model.messages import _
from shedcheck.reading.claims import Document, Habits, Raw, RawColumn, RawTable, Unreadable
from shedcheck.reading.finding.tables import cells_of, data_rows, is_unit_row, locator
from shedcheck.reading.finding.template import Workbook, raw_cell
from shedcheck.reading.formats.sheets import Sheet, column_number
from shedcheck.reading.formats.xml_file import Element, XmlDocument, line_of
from shedcheck.reading.labels import fold, spellings_of
from shedcheck.reading.spelling.values import is_blank

_Word = str | bool | int | float
_ROWS_SEARCHED = 2_000


class FieldSpec(msgspec.Struct, forbid_unknown_fields=True):
    cell: str | None = None
    label: str | None = None
    xpath: str | None = None
    value: Any = None
    sheet: str | None = None
    right: int | None = None
    down: int | None = None
    unit: str = ""
    unit_xpath: str | None = None
    date: FieldSpec | None = None
    words: dict[str, _Word] = {}


class ColumnSpec(msgspec.Struct, forbid_unknown_fields=True):
    column: str | None = None
    xpath: str | None = None
    unit: str = ""
    unit_xpath: str | None = None
    date_column: str | None = None
    elapsed: bool = False
    words: dict[str, _Word] = {}


class TableSpec(msgspec.Struct, forbid_unknown_fields=True):
    columns: dict[str, ColumnSpec]
    sheet: str | None = None
    below: str | None = None
    rows: str | None = None
    until: Literal["end", "blank"] = "end"


class MappedSource(Protocol):
    habits: Habits

    def field(self, spec: FieldSpec) -> Raw | None: ...
    def table(self, key: str, spec: TableSpec) -> RawTable | None: ...


def _unit_if_named(cell: object, label: str) -> str | None:
    """The unit after the label, or "", if the cell is that label."""
    wanted = fold(label)
    return next((unit if units.is_unit(unit) else "" for name, unit in spellings_of(cell) if name == wanted), None)


class _Sheets:
    def __init__(self, workbook: Workbook) -> None:
        self._sheets, self.habits = workbook.sheets, workbook.habits

    def _named(self, name: str | None) -> list[Sheet]:
        return [sheet for sheet in self._sheets if name is None or fold(sheet.name) == fold(name)]

    @staticmethod
    def _find(sheet: Sheet, label: str) -> list[tuple[int, int, str]]:
        cells = [
            (r, c, cell)
            for r, row in enumerate(sheet.rows[:_ROWS_SEARCHED])
            for c, cell in enumerate(row)
            if cell != ""
        ]
        words = [
            (r, c, cell)
            for r, c, cell in cells
            if isinstance(cell, str) and (not cell[0].isdigit() or label[:1].isdigit())
        ]
        return [(r, c, unit) for r, c, cell in words if (unit := _unit_if_named(cell, label)) is not None]

    def field(self, spec: FieldSpec) -> Raw | None:
        if spec.value is not None:
            return Raw(spec.value, "")
        if spec.cell:
            match = re.fullmatch(r"(?:'?(.+?)'?!)?\$?([A-Za-z]{1,3})\$?([1-9]\d{0,6})", spec.cell)
            if not match:
                raise Unreadable(_("“{text}” is not a cell such as Sheet1!C7.", text=spec.cell))
            sheets = self._named(match[1] or spec.sheet)
            return raw_cell(sheets[0], int(match[3]) - 1, column_number(match[2].upper())) if sheets else None
        if not spec.label:
            return None
        found = [(sheet, *hit) for sheet in self._named(spec.sheet) for hit in self._find(sheet, spec.label)]
        if len(found) > 1:
            first, second = (sheet.at(row, column) for sheet, row, column, _unit in found[:2])
            raise Unreadable(
                _("The label stands at both {first} and {second}. Give a sheet or a cell.", first=first, second=second)
            )
        if not found:
            return None
        sheet, row, column, unit = found[0]
        right = spec.right if spec.right is not None else 0 if spec.down else 1
        row, column = max(0, row + (spec.down or 0)), max(0, column + right)
        beside = sheet.cell(row, column + 1)
        return raw_cell(
            sheet, row, column, unit or (beside if isinstance(beside, str) and units.is_unit(beside) else "")
        )

    def table(self, key: str, spec: TableSpec) -> RawTable | None:
        wanted = [name for each in spec.columns.values() for name in (each.column, each.date_column) if name]
        found = []
        for sheet in self._named(spec.sheet) if wanted else ():
            tops = [row for row, _column, _unit in self._find(sheet, spec.below)] if spec.below else [0]
            hits = {name: self._find(sheet, name) for name in wanted}
            shared = set.intersection(*({row for row, _column, _unit in each} for each in hits.values()))
            rows = sorted(row for row in shared if tops and row >= tops[0])
            found += [(sheet, row, hits) for row in (rows[:1] if spec.below else rows)]
        if len(found) > 1:
            first, second = (sheet.at(row, 0) for sheet, row, _hits in found[:2])
            raise Unreadable(
                _("These headings stand at both {first} and {second}. Give sheet or below.", first=first, second=second)
            )
        return self._read(key, spec, *found[0]) if found else None

    @staticmethod
    def _read(
        key: str, spec: TableSpec, sheet: Sheet, heading: int, hits: dict[str, list[tuple[int, int, str]]]
    ) -> RawTable:
        places = {}
        for name, each in hits.items():
            [first, *others] = [(column, unit) for row, column, unit in each if row == heading]
            if others:
                raise Unreadable(_("“{name}” stands here twice. Remove one.", name=name))
            places[name] = first
        start = heading + 1
        unit_cells = dict(sheet.filled(start)) if start < len(sheet.rows) and is_unit_row(sheet.filled(start)) else {}
        start += bool(unit_cells)
        rows, _end = data_rows(sheet, start, lambda _row: False)
        rows = [row for row in rows if not all(is_blank(sheet.cell(row, column)) for column, _unit in places.values())]
        if spec.until == "blank":
            rows = [row for offset, row in enumerate(rows) if row == start + offset]
        columns = {}
        for name, own in spec.columns.items():
            if own.column:
                column, unit = places[own.column]
                below = str(unit_cells.get(column, "")).strip("[]() ")
                days = cells_of(sheet, rows, places[own.date_column][0]) if own.date_column else None
                columns[name] = RawColumn(
                    cells_of(sheet, rows, column), locator(sheet, rows, column), unit or below, days
                )
        return RawTable((key,), sheet.at(heading, 0), len(rows), columns)


class _Xml:
    def __init__(self, document: XmlDocument, namespaces: dict[str, str]) -> None:
        self._root, self._namespaces, self.habits = document.root, namespaces, Habits()
        self._compiled: dict[str, Any] = {}

    def _select(self, path: str, context: Element) -> list[Any]:
        try:
            if path not in self._compiled:
                self._compiled[path] = etree.XPath(path, namespaces=self._namespaces, regexp=False)
            found = self._compiled[path](context)
        except (etree.XPathError, ValueError, TypeError) as error:
            raise Unreadable(_("The XPath “{path}” is not valid ({reason}).", path=path, reason=str(error))) from None
        return found if isinstance(found, list) else [] if found == "" else [found]

    def _one(self, path: str, unit_path: str | None, context: Element) -> Raw | None:
        found = self._select(path, context)
        if not found:
            return None
        nodes = [each if etree.iselement(each) else getattr(each, "getparent", lambda: None)() for each in found]
        places = [line_of(context if node is None else node) for node in nodes]
        if len(found) > 1:
            raise Unreadable(
                _("The XPath matches both {first} and {second}. Make it match one.", first=places[0], second=places[1])
            )
        value = "".join(map(str, found[0].itertext())) if etree.iselement(found[0]) else str(found[0])
        unit = self._one(unit_path, None, context if nodes[0] is None else nodes[0]) if unit_path else None
        own_unit = found[0].get("unit", "") if etree.iselement(found[0]) else ""
        return Raw(value.strip(), places[0], unit.value if unit else own_unit)

    def field(self, spec: FieldSpec) -> Raw | None:
        if spec.value is not None:
            return Raw(spec.value, "")
        return self._one(spec.xpath, spec.unit_xpath, self._root) if spec.xpath else None

    def table(self, key: str, spec: TableSpec) -> RawTable | None:
        rows = [row for row in self._select(spec.rows, self._root) if etree.iselement(row)] if spec.rows else []
        if not rows:
            return None
        columns = {}
        for name, own in spec.columns.items():
            if own.xpath:
                cells = [self._one(own.xpath, own.unit_xpath, row) or Raw("", line_of(row)) for row in rows]
                cells = [
                    replace(c, value=f"{c.value} {c.unit}") if c.unit and c.value[-1:].isdigit() else c for c in cells
                ]
                columns[name] = RawColumn([cell.value for cell in cells], [cell.at for cell in cells].__getitem__)
        return RawTable((key,), line_of(rows[0]), len(rows), columns)


def source_for(document: Document, namespaces: dict[str, str]) -> MappedSource | None:
    if isinstance(document, Workbook):
        return _Sheets(document)
    return _Xml(document, namespaces) if isinstance(document, XmlDocument) else None
