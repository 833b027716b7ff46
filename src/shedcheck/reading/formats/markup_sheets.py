"""Workbooks that are markup: OpenDocument, SpreadsheetML 2003, and HTML tables saved as “.xls”."""

import re
from datetime import date, datetime, timedelta
from typing import Any

from lxml import etree

from shedcheck.model.messages import _
from shedcheck.model.record import Notice
from shedcheck.reading import limits
from shedcheck.reading.formats.sheets import UNCALCULATED, Sheet, as_shown, format_decimals, with_affixes
from shedcheck.reading.formats.workbook import Workbook
from shedcheck.reading.formats.xml_file import Element, local_name
from shedcheck.reading.spelling.text import error_cell

_EPOCH = date(1899, 12, 30)
_SHOWN_NUMBER = re.compile(r"([^\d-]*)-?\d+(?:[.,](\d+)|[\d.,]*)((?:[^\d.,Ee].*)?)")
_FAR_ROWS, _LAST_COLUMN = 5_000, 255


class _Builder:
    """Sheets filled a cell at a time, within the limits."""

    def __init__(self, file: str) -> None:
        self.file, self.cells = file, 0
        self.sheets: list[Sheet] = []
        self.notices: list[Notice] = []
        self._decimals: dict[tuple[int, int], int] = {}

    def begin(self, name: str) -> None:
        decimals = self._decimals = {}
        self.sheets.append(Sheet(name, [], lambda row, column: decimals.get((row, column), 0)))

    def put(self, row: int, column: int, value: Any, decimals: int = 0) -> None:
        sheet = self.sheets[-1]
        if row > len(sheet.rows) + _FAR_ROWS or not 0 <= column <= _LAST_COLUMN or row < 0:
            if len(self.notices) < 3:
                self.notices.append(
                    Notice(
                        sheet.at(max(row, 0), max(column, 0)), _("This cell lies far from the data and was not read.")
                    )
                )
            return
        self.cells += 1
        limits.check(self.file, "cells", self.cells)
        limits.check(self.file, "rows", row)
        sheet.put(row, column, value)
        if decimals and row < _FAR_ROWS:
            self._decimals[row, column] = decimals

    def workbook(self) -> Workbook:
        return Workbook(self.file, self.sheets, _EPOCH, self.notices)


def _attributes(element: Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.items()}


def _clock(span: timedelta) -> Any:
    return span if span.days else (datetime.min + span).time()


def _open_document_text(element: Element) -> str:
    parts = [element.text or ""]
    for child in element:
        spacing = {"s": " " * min(int(_attributes(child).get("c", 1)), 1000), "tab": "\t", "line-break": "\n"}
        parts += [spacing.get(local_name(child)) or _open_document_text(child), child.tail or ""]
    return "".join(parts)


def _open_document_cell(cell: Element, facts: dict[str, str]) -> tuple[Any, int]:
    text = "\n".join(_open_document_text(paragraph) for paragraph in cell.iterfind("{*}p"))
    kind = facts.get("value-type")
    if "error" in [value for name, value in cell.items() if name.endswith("value-type")]:
        return error_cell(text), 0
    if kind in ("float", "currency"):
        shown = _SHOWN_NUMBER.fullmatch(text)
        before, fraction, after = shown.groups("") if shown else ("", "", "")
        return with_affixes(float(facts["value"]), before, after, len(fraction)), len(fraction)
    if kind == "percentage":
        return as_shown(float(facts["value"]), f'"{text[:1]}"0%'), 0
    if kind == "date":
        return datetime.fromisoformat(facts["date-value"]), 0
    if kind == "time" and (span := re.fullmatch(r"PT(\d+)H(\d+)M([\d.]+)S", facts["time-value"])):
        return _clock(timedelta(hours=int(span[1]), minutes=int(span[2]), seconds=round(float(span[3]), 1))), 0
    if kind == "boolean":
        return facts["boolean-value"] == "true", 0
    return (UNCALCULATED if "formula" in facts and not kind and cell.find("{*}p") is None else text), 0


def read_open_document(file: str, rows: Any) -> Workbook:
    """`rows` yields every table row in order, so that a long sheet need not be held as a tree."""
    builder, table, row = _Builder(file), None, 0
    for element in rows:
        if (parent := next(element.iterancestors("{*}table"))) is not table:
            table, row = parent, 0
            builder.begin(_attributes(parent).get("name", ""))
        repeats, column = int(_attributes(element).get("number-rows-repeated", 1)), 0
        for cell in element:
            facts = _attributes(cell)
            width = int(facts.get("number-columns-repeated", 1))
            value, decimals = _open_document_cell(cell, facts)
            if value != "":
                limits.check(file, "rows", repeats)
                limits.check(file, "cells", builder.cells + repeats * width)
                for offset in range(repeats * width):
                    builder.put(row + offset // width, column + offset % width, value, decimals)
            column += width
        row += repeats
        element.clear()
    return builder.workbook()


def _spreadsheet_ml_cell(cell: Element, number_format: str) -> Any:
    data = cell.find("{*}Data")
    if data is None:
        return UNCALCULATED if "Formula" in _attributes(cell) else ""
    kind, text = _attributes(data).get("Type"), "".join(data.itertext())
    if kind == "Number":
        return as_shown(float(text), "0%" if number_format == "Percent" else number_format)
    if kind == "DateTime":
        moment = datetime.fromisoformat(text)
        return moment.time() if moment.year < 1900 else moment
    return error_cell(text) if kind == "Error" else text == "1" if kind == "Boolean" else text


def read_spreadsheet_ml(file: str, root: Element) -> Workbook:
    builder = _Builder(file)
    formats = {
        _attributes(each.getparent()).get("ID"): _attributes(each).get("Format", "")
        for each in root.iterfind("{*}Styles/{*}Style/{*}NumberFormat")
    }
    for worksheet in root.iterfind("{*}Worksheet"):
        builder.begin(_attributes(worksheet).get("Name", ""))
        row = 0
        for element in worksheet.iterfind("{*}Table/{*}Row"):
            placing = _attributes(element)
            row, column = int(placing.get("Index", row + 1)), 0
            for cell in element.iterfind("{*}Cell"):
                facts = _attributes(cell)
                column, number_format = int(facts.get("Index", column + 1)), formats.get(facts.get("StyleID"), "")
                if (value := _spreadsheet_ml_cell(cell, number_format)) != "":
                    builder.put(
                        row - 1, column - 1, value, 2 if number_format == "Fixed" else format_decimals(number_format)
                    )
                column += int(facts.get("MergeAcross", 0))
            row += int(placing.get("Span", 0))
    return builder.workbook()


def read_html(file: str, text: str) -> Workbook:
    limits.check(file, "cells", text.count("<") - text.count("</"))
    limits.check(file, "rows", text.count("<tr") + text.count("<TR"))
    root: Element = etree.fromstring(text.encode(errors="replace"), etree.HTMLParser(encoding="utf-8", no_network=True))
    builder = _Builder(file)
    for number, table in enumerate(root.iter("table"), 1):
        builder.begin(table.findtext("caption") or f"Table{number}")
        covered_until: dict[int, int] = {}
        for row, element in enumerate(table.xpath("./tr | ./*/tr")):
            column = 0
            for cell in element.xpath("./td | ./th"):
                while covered_until.get(column, 0) > row:
                    column += 1
                for line_break in cell.iter("br"):
                    line_break.tail = "\n" + (line_break.tail or "")
                if (shown := "".join(cell.itertext()).replace("\xa0", " ").strip()) and cell.find(".//table") is None:
                    builder.put(row, column, shown)
                width, height = (min(int(cell.get(name) or 1), _LAST_COLUMN) for name in ("colspan", "rowspan"))
                covered_until |= dict.fromkeys(range(column, column + width), row + height)
                column += width
    return builder.workbook()
