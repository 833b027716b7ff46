"""Binary Excel workbooks, through xlrd, which keeps error cells and number formats."""

import io
from datetime import date, timedelta
from functools import partial
from typing import Any

import xlrd

from shedcheck.model.assessment import File
from shedcheck.reading import limits
from shedcheck.reading.formats.sheets import Sheet, as_shown, format_decimals
from shedcheck.reading.formats.workbook import Workbook
from shedcheck.reading.spelling.text import error_cell


def _format(book: Any, style: int) -> str:
    known = book.format_map.get(book.xf_list[style].format_key)
    return str(known.format_str or "") if known else ""


def _value(book: Any, cell: Any) -> Any:
    if cell.ctype == xlrd.XL_CELL_DATE:
        if cell.value < 1000:
            span = timedelta(seconds=round(cell.value * 86_400, 1))
            return span if span.days else xlrd.xldate_as_datetime(cell.value, book.datemode).time()
        return xlrd.xldate_as_datetime(cell.value, book.datemode)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        return as_shown(cell.value, _format(book, cell.xf_index))
    return cell.value


def _decimals(book: Any, sheet: Any, row: int, column: int) -> int:
    return format_decimals(_format(book, sheet.cell_xf_index(row, column)))


def read_xls(file: File) -> Workbook:
    book = xlrd.open_workbook(file_contents=file.data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    limits.check(file.name, "cells", sum(sheet.row_len(row) for sheet in book.sheets() for row in range(sheet.nrows)))
    sheets = [
        Sheet(
            sheet.name,
            [[_value(book, cell) for cell in sheet.row(row)] for row in range(sheet.nrows)],
            partial(_decimals, book, sheet),
        )
        for sheet in book.sheets()
    ]
    return Workbook(file.name, sheets, date(1904, 1, 1) if book.datemode else date(1899, 12, 30))
