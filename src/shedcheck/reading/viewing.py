"""A file as a person sees it beside what was read: its cells or pages, and its logs' channels."""

import json
from collections.abc import Iterator, Sequence
from datetime import datetime, time, timedelta
from itertools import islice
from typing import Any, TypedDict

from shedcheck.bundle.catalog import Catalog
from shedcheck.methods.traces import extremes
from shedcheck.model.assessment import File
from shedcheck.model.numbers import figure
from shedcheck.reading.claims import Broken
from shedcheck.reading.finding.logger.logs import LogFinder, blocks_of
from shedcheck.reading.formats.decoding import decode, opening
from shedcheck.reading.formats.sheets import Sheet
from shedcheck.reading.formats.workbook import Paper, Workbook
from shedcheck.reading.labels import Labels
from shedcheck.reading.spelling.text import printable

ROWS, _COLUMNS, _LONGEST_CELL, _BUCKETS = 1000, 120, 300, 60


class SheetView(TypedDict):
    """`rows` are those from `start` on, of `count`. `places` gives a row, a column and its place, where that is not `Sheet!C7`."""

    name: str
    start: int
    count: int
    rows: list[list[str]]
    places: list[tuple[int, int, str]]


class ChannelView(TypedDict):
    """`trace` has the least and the greatest value of each of some stretches, in order."""

    column: int
    name: str
    trace: list[float]


class LogView(TypedDict):
    """Timed rows from `first` to `last`, and each column but the time's."""

    sheet: int
    first: int
    last: int
    channels: list[ChannelView]


class View(TypedDict):
    """Rows, columns and sheets count from 0. `pages` are the widths and heights of a PDF's or a picture's."""

    sheets: list[SheetView]
    pages: list[tuple[float, float]]
    logs: list[LogView]
    recognised: bool


def _text(cell: Any, decimals: int = 0) -> str:
    if isinstance(cell, float):
        return f"{cell:.{decimals}f}" if decimals and round(cell, decimals) == cell else figure(cell, 10)
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    if isinstance(cell, time | timedelta):
        return str(cell).partition(".")[0]
    return "#" if isinstance(cell, Broken) else printable(str(cell))[:_LONGEST_CELL]


def _sheet(sheet: Sheet, start: int) -> SheetView:
    is_paper = bool(sheet.places)
    start = 0 if is_paper or start >= len(sheet.rows) else start
    rows = sheet.rows if is_paper else sheet.rows[start : start + ROWS]
    # Only a form's few numbers are worth looking up their formats.
    decimals = sheet.decimals if len(sheet.rows) < 300 else lambda _row, _column: 0
    return {
        "name": printable(sheet.name),
        "start": start,
        "count": len(sheet.rows),
        "rows": [
            [_text(cell, decimals(row, c) if isinstance(cell, float) else 0) for c, cell in enumerate(cells[:_COLUMNS])]
            for row, cells in enumerate(rows, start)
        ],
        "places": [(*cell, place) for cell, place in sheet.places.items()],
    }


def log_finders(workbook: Workbook, labels: Labels) -> Iterator[tuple[int, LogFinder]]:
    sheets = workbook.data_sheets
    for number, sheet in enumerate(sheets):
        finders = (LogFinder(block, sheets, labels) for block in blocks_of(sheet, labels))
        yield from ((number, finder) for finder in finders if finder.is_log())


def _number(cell: Any) -> float | None:
    try:
        value = float(cell.replace(",", ".").replace(" ", "") if isinstance(cell, str) else cell)
    except (TypeError, ValueError):
        return None
    return value if abs(value) < 1e12 else None


def _trace(cells: Sequence[Any]) -> list[float]:
    values = [value for value in map(_number, cells) if value is not None]
    return [values[index] for index in extremes(values, _BUCKETS)] if values else []


def _log(number: int, finder: LogFinder) -> LogView:
    channels, rows = finder.channels, finder.channels.block.rows
    return {
        "sheet": number,
        "first": rows[0],
        "last": rows[-1],
        "channels": [
            {
                "column": column,
                "name": printable(" / ".join(channels.names(column)))[:120],
                "trace": _trace(channels.column(column).values),
            }
            for column in finder.measuring()[:_COLUMNS]
        ],
    }


def _leaves(tree: Any, pointer: str) -> Iterator[tuple[str, Any]]:
    if not isinstance(tree, dict | list):
        yield pointer, tree
        return
    for name, branch in tree.items() if isinstance(tree, dict) else enumerate(tree):
        yield from _leaves(branch, f"{pointer}/{str(name).replace('~', '~0').replace('/', '~1')}")


def _as_text(file: File, catalog: Catalog, start: int) -> SheetView:
    """JSON is shown value by value, and anything else line by line."""
    text = decode(file, catalog)
    if opening(file.data).startswith("{"):
        leaves = list(_leaves(json.loads(text, parse_float=str, parse_int=str), ""))
        # A log's thousands of values come last, so that the rest is on the first screen.
        leaves.sort(key=lambda leaf: "/log/" in leaf[0])
        cells = [([pointer, _text(value)], 1, pointer) for pointer, value in leaves]
    else:
        cells = [([_text(line)], 0, f"line {number}") for number, line in enumerate(text.splitlines(), 1)]
    shown = list(islice(enumerate(cells), start, start + ROWS))
    return {
        "name": "",
        "start": start,
        "count": len(cells),
        "rows": [texts for _row, (texts, _column, _place) in shown],
        "places": [(row, column, place) for row, (_texts, column, place) in shown],
    }


def view_of(file: File, document: object, labels: Labels, start: int) -> View:
    if not isinstance(document, Workbook):
        return {"sheets": [_as_text(file, labels.catalog, start)], "pages": [], "logs": [], "recognised": False}
    pages = []
    if isinstance(document, Paper):
        from shedcheck.reading.formats.documents.pictures import page_sizes

        pages = page_sizes(file)
    return {
        "sheets": [_sheet(sheet, start) for sheet in document.data_sheets],
        "pages": pages,
        "logs": [_log(*each) for each in log_finders(document, labels)],
        "recognised": isinstance(document, Paper) and bool(document.recognised),
    }
