"""Writing worksheet cells so that text stays text, in the look that all our workbooks share."""

import io
import math
import re
from collections.abc import Iterable, Sequence
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter

from shedcheck.reading.spelling.text import printable

FONT = "Calibri"
_LINE = Side("thin", color="C9D1D9")
BOXED = Border(_LINE, _LINE, _LINE, _LINE)
WRAPPED = Alignment(horizontal="left", vertical="center", wrap_text=True)
_LINE_POINTS = 15


def fill(colour: str) -> PatternFill:
    return PatternFill("solid", start_color=colour)


STYLES: dict[str, dict[str, Any]] = {
    "title": {"font": Font(FONT, bold=True, size=14, color="1F3A5F")},
    "note": {"font": Font(FONT, size=9, color="57606A")},
    "heading": {
        "font": Font(FONT, size=11, bold=True, color="FFFFFF"),
        "fill": fill("1F3A5F"),
        "alignment": WRAPPED,
        "border": BOXED,
    },
    "section": {"font": Font(FONT, size=11, bold=True, color="1F3A5F"), "fill": fill("DDE6F0")},
    "label": {"alignment": WRAPPED, "border": BOXED},
    "input": {"fill": fill("FFFBE6"), "alignment": WRAPPED, "border": BOXED},
    "aside": {"font": Font(FONT, size=9, color="57606A"), "alignment": WRAPPED, "border": BOXED},
    "plain": {},
}
STATUS_COLOURS = {"fail": "F8CBC8", "error": "F8CBC8", "missing": "FCE3B4", "warning": "FFF3B0", "pass": "D5EBD3"}
STATUS_COLOURS |= {"invalid": "F8CBC8", "nonconforming": "F8CBC8", "unreadable": "F8CBC8", "incomplete": "FCE3B4"}
STATUS_COLOURS |= {"conforming": "D5EBD3", "measured": "DDE6F0"}


def put(sheet: Any, row: int, column: int, value: Any, style: str = "plain") -> Any:
    cell = sheet.cell(row, column)
    if isinstance(value, str):
        # “_x0041_” would be read back as an escape, and a leading “=” or “#” as a formula or an error.
        cell.value = re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", printable(value)) or None
        cell.data_type = "s" if cell.value else "n"
    else:
        cell.value = value
    for attribute, setting in STYLES[style].items():
        setattr(cell, attribute, setting)
    return cell


def _lines(text: object, width: float) -> int:
    lengths = (sum(2 if ord(character) > 0x2E80 else 1 for character in line) for line in str(text or "").split("\n"))
    return sum(max(1, math.ceil(length / (width - 2))) for length in lengths)


def put_row(sheet: Any, row: int, values: Sequence[Any], styles: Sequence[str] | str) -> list[Any]:
    """Also sets the height, which spreadsheets do not work out for wrapped text when they open a file."""
    each = [styles] * len(values) if isinstance(styles, str) else styles
    cells = [
        put(sheet, row, column, value, style) for column, (value, style) in enumerate(zip(values, each, strict=True), 1)
    ]
    heights = [
        _lines(cell.value, sheet.column_dimensions[cell.column_letter].width * (1.2 if style == "aside" else 1))
        * (0.85 if style == "aside" else 1)
        for cell, style in zip(cells, each, strict=True)
        if "alignment" in STYLES[style]
    ]
    sheet.row_dimensions[row].height = min(400, max(heights, default=1) * _LINE_POINTS + 4)
    return cells


def new_sheet(book: Workbook, title: str, widths: Iterable[float], index: int | None = None) -> Any:
    sheet = book.create_sheet(re.sub(r"[\\/*?:：\[\]']", "", title)[:31].strip(), index)
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    return sheet


def new_workbook() -> Workbook:
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "shedcheck"
    return book


class _InMemoryWriter(ExcelWriter):
    """openpyxl's own writer passes each sheet through a temporary file."""

    def write_worksheet(self: Any, ws: Any) -> None:
        ws._drawing = SpreadsheetDrawing()
        ws._drawing.charts, ws._drawing.images = ws._charts, ws._images
        writer: Any = WorksheetWriter(ws, io.BytesIO())
        writer.write()
        ws._rels = writer._rels
        self._archive.writestr(ws.path[1:], writer.read())
        self.manifest.append(ws)


def workbook_bytes(book: Workbook) -> bytes:
    buffer = io.BytesIO()
    _InMemoryWriter(book, ZipFile(buffer, "w", ZIP_DEFLATED)).save()
    return buffer.getvalue()
