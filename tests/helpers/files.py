"""The same workbook as other programs save it."""

import csv
import html
import io
import zipfile
from datetime import date

import openpyxl
import xlwt

from support import example_bytes


def book_of(procedure="tw-car-2008", language=None):
    return openpyxl.load_workbook(io.BytesIO(example_bytes(procedure, "xlsx", language)))


def saved(book):
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def value_cell(book, key):
    """The cell under the heading “Value” in the row that holds this key."""
    for sheet in book:
        column = None
        for row in sheet.iter_rows():
            column = next((cell.column for cell in row if str(cell.value).endswith(" Value")), column)
            if column and any(cell.value == key for cell in row):
                return sheet.cell(row[0].row, column)
    raise KeyError(key)


def shown(cell):
    if isinstance(cell.value, int | float) and cell.number_format.startswith("0."):
        return f"{cell.value:.{len(cell.number_format) - 2}f}"
    return "" if cell.value is None else str(cell.value)


def as_text(book):
    return {sheet.title: [[shown(cell) for cell in row] for row in sheet.iter_rows()] for sheet in book}


def delimited(book, delimiter=","):
    buffer = io.StringIO()
    for name, rows in as_text(book).items():
        csv.writer(buffer, delimiter=delimiter).writerows([[name], *rows, []])
    return buffer.getvalue()


def _markup(book, sheet, row, cell):
    return "".join(
        sheet.format(
            html.escape(name),
            "".join(row.format("".join(cell.format(html.escape(text)) for text in each)) for each in rows),
        )
        for name, rows in as_text(book).items()
    )


def as_html(book):
    body = _markup(book, "<table><tr><td>{}</td></tr>{}</table>", "<tr>{}</tr>", "<td>{}</td>")
    return f'<html><meta charset="utf-8"><body>{body}</body></html>'.encode()


def as_spreadsheet_ml(book):
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    body = _markup(
        book,
        '<Worksheet ss:Name="{}"><Table>{}</Table></Worksheet>',
        "<Row>{}</Row>",
        '<Cell><Data ss:Type="String">{}</Data></Cell>',
    )
    return f'<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}">{body}</Workbook>'.encode()


def as_xls(book):
    old, styles, buffer = xlwt.Workbook(), {}, io.BytesIO()
    for sheet in book:
        copy = old.add_sheet(sheet.title)
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.value is not None):
            pattern = "yyyy-mm-dd hh:mm:ss" if isinstance(cell.value, date) else cell.number_format
            style = styles.get(pattern) or styles.setdefault(pattern, xlwt.easyxf(num_format_str=pattern))
            copy.write(cell.row - 1, cell.column - 1, cell.value, style)
    old.save(buffer)
    return buffer.getvalue()


def rezipped(data, change):
    """`change` takes a member's name and bytes, and gives its new bytes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            target.writestr(name, change(name, source.read(name)))
    return buffer.getvalue()
