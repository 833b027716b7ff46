"""Short tables under our own column labels: a heading row, perhaps a row of units, then data."""

from collections.abc import Callable
from typing import Any

from msgspec import Struct

from shedcheck.model.copies import replace
from shedcheck.model.messages import _
from shedcheck.reading.claims import Fragment, RawTable
from shedcheck.reading.finding.cells import is_unit
from shedcheck.reading.finding.logger.blocks import Block
from shedcheck.reading.finding.logger.channels import Channels, TimeColumn
from shedcheck.reading.finding.logger.headings import cells_of
from shedcheck.reading.formats.sheets import Sheet
from shedcheck.reading.labels import Labels, not_read
from shedcheck.reading.spelling.text import is_blank, shown


class Heading(Struct):
    """`columns` holds each known name's position and unit; `roles` the date, elapsed-time and numbering columns."""

    keys: tuple[str, ...]
    row: int
    columns: dict[str, tuple[int, str]]
    roles: dict[str, tuple[int, str]] = {}
    repeated: list[tuple[int, str]] = []


def find_heading(sheet: Sheet, row: int, labels: Labels, title: str | None) -> Heading | None:
    cells = [(column, cell) for column, cell in sheet.filled(row) if isinstance(cell, str)]
    roles = {found[0]: (column, found[1]) for column, cell in cells if (found := labels.headings.find(cell))}
    headings = []
    for key in [title] if title else [key for key, known in labels.tables.items() if known.table.typed_in]:
        heading = Heading((key,), row, {}, roles)
        for column, cell in cells:
            if found := labels.column_indexes[key].find(cell):
                if found[0] in heading.columns:
                    heading.repeated.append((column, cell))
                heading.columns.setdefault(found[0], (column, found[1]))
        stand_in = roles.get("elapsed") or roles.get("date")
        if stand_in and "time" in labels.tables[key].columns:
            heading.columns.setdefault("time", stand_in)
        headings.append(heading)
    most = max((len(heading.columns) for heading in headings), default=0)
    if most < (1 if title and "number" in roles else 2):
        return None
    best = [heading for heading in headings if len(heading.columns) == most]
    best[0].keys = tuple(heading.keys[0] for heading in best)
    return best[0]


def is_unit_row(cells: list[tuple[int, Any]], time_column: int | None = None) -> bool:
    def worded(cell: Any) -> bool:
        return isinstance(cell, str) and (is_unit(cell) or not any(map(str.isdigit, cell)))

    named = any(is_unit(cell) for _column, cell in cells)
    patterned = any(
        column == time_column and isinstance(cell, str) and ":mm" in cell.casefold() for column, cell in cells
    )
    return (named or patterned) and all(worded(cell) for _column, cell in cells)


def data_rows(sheet: Sheet, start: int, ends_table: Callable[[int], bool]) -> tuple[list[int], int]:
    """The rows that hold something, up to the one that ends the table; and that one."""
    rows: list[int] = []
    for number in range(start, len(sheet.rows)):
        for first in sheet.rows[number]:
            if first != "":
                break
        else:
            continue
        if type(first) is str and not first[0].isdigit():
            if not sheet.filled(number):
                continue
            if ends_table(number):
                return rows, number
        rows.append(number)
    return rows, len(sheet.rows)


def read_table(
    sheet: Sheet, heading: Heading, labels: Labels, fragment: Fragment, ends_table: Callable[[int], bool], title: str
) -> int:
    """Add the table to the fragment, and give the first row after it."""
    for column, cell in heading.repeated:
        fragment.refuse(sheet.at(heading.row, column), _("“{name}” stands here twice. Remove one.", name=cell))
    start, headings = heading.row + 1, [heading.row]
    while start < len(sheet.rows) and not sheet.filled(start):
        start += 1
    if start < len(sheet.rows) and is_unit_row(sheet.filled(start), heading.columns.get("time", (None,))[0]):
        headings, start = [heading.row, start], start + 1
    rows, end = data_rows(sheet, start, ends_table)
    positions = [column for column, _unit in heading.columns.values()]
    rows = _with_data(sheet, rows, positions, heading, labels, fragment)
    if not rows:
        return end

    channels = Channels(Block(sheet, heading.row, headings, rows, end, min(positions)), labels, titled=True, fixed=True)
    columns = {}
    for name, (column, _unit) in heading.columns.items():
        entry: dict[str, Any] = {"column": shown(sheet.cell(heading.row, column))}
        if name == "time" and (days := channels.companions(column).get("days")) is not None:
            entry["date_column"] = shown(sheet.cell(heading.row, days))
        columns[name] = replace(
            channels.times(TimeColumn(column)) if name == "time" else channels.column(column), entry=entry
        )
    head = {"sheet": sheet.name, "below": title, "until": "blank"}
    fragment.tables.append(
        RawTable(heading.keys, sheet.at(heading.row, min(positions)), len(rows), columns, entry=head)
    )
    _notice_other_columns(sheet, rows, heading, labels, fragment)
    return end


def _with_data(
    sheet: Sheet, rows: list[int], positions: list[int], heading: Heading, labels: Labels, fragment: Fragment
) -> list[int]:
    """A numbered row keeps its position though it is empty, unless no data follows. A summary row is no data."""
    lead = cells_of(sheet, rows, min(positions))
    doubtful = [index for index, cell in enumerate(lead) if type(cell) is str and not cell[:1].isdigit()]
    numbered = "number" in heading.roles and not labels.tables[heading.keys[0]].table.log
    dropped: set[int] = set()
    empty: set[int] = set()
    for index in doubtful:
        row = rows[index]
        filled = sheet.filled(row)
        if labels.headings.key(filled[0][1]) == "summary":
            dropped.add(row)
        elif all(is_blank(sheet.cell(row, column)) for column in positions):
            (empty if numbered and str(filled[0][1]).strip()[0].isdigit() else dropped).add(row)
        elif (
            len(filled) == 1
            and isinstance(filled[0][1], str)
            and len(positions) > 1
            and not any(map(str.isdigit, filled[0][1]))
        ):
            fragment.notice(sheet.at(row, filled[0][0]), not_read(filled[0][1], None))
            dropped.add(row)
    kept = [row for row in rows if row not in dropped] if dropped else rows
    while kept and kept[-1] in empty:
        kept.pop()
    return kept


def _notice_other_columns(sheet: Sheet, rows: list[int], heading: Heading, labels: Labels, fragment: Fragment) -> None:
    used = {column for column, _unit in (*heading.columns.values(), *heading.roles.values(), *heading.repeated)}
    key = heading.keys[0]
    width = max(map(len, sheet.rows[heading.row : rows[-1] + 1]))
    for column in sorted(set(range(width)) - used):
        cells = cells_of(sheet, rows, column)
        if cells.count("") < len(cells) and not all(map(is_blank, cells)):
            name = str(sheet.cell(heading.row, column))
            row = heading.row if name else rows[next(i for i, cell in enumerate(cells) if not is_blank(cell))]
            nearest = labels.column_indexes[key].nearest(name) if name else None
            text = not_read(
                str(sheet.cell(row, column)), labels.tables[key].columns[nearest].label if nearest else None
            )
            fragment.notice(sheet.at(row, column), text)
