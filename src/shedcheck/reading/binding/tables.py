"""Binding a table that was claimed as a whole."""

from collections.abc import Callable
from functools import partial
from typing import Any

from shedcheck.model.copies import replace
from shedcheck.model.fields import Field
from shedcheck.model.messages import Text, _, labelled
from shedcheck.model.numbers import figure, with_unit
from shedcheck.model.record import Provenance, Rows
from shedcheck.reading import limits
from shedcheck.reading.binding.ledger import Ledger
from shedcheck.reading.claims import Fragment, RawColumn, RawTable, Unreadable
from shedcheck.reading.labels import Labels
from shedcheck.reading.spelling.columns import ReadColumn, read_column
from shedcheck.reading.spelling.time_columns import counts_from_zero, placed_in_time, read_times
from shedcheck.reading.spelling.zones import zone_around

Locate = Callable[[str, int], str]


def locator(ledger: Ledger, fragment: Fragment, table: RawTable) -> Locate:
    locators = {name: column.locate for name, column in table.columns.items()}
    prefix = ledger.place(fragment.file, " ").removesuffix(" ")
    return lambda name, row: prefix + locators[name](row)


def report(ledger: Ledger, problems: list[tuple[int, Text]], place: Callable[[int], str], tentative: bool) -> None:
    for row, text in problems[: limits.PROBLEMS_PER_COLUMN]:
        ledger.refuse(place(row), text, tentative)
    if len(problems) > limits.PROBLEMS_PER_COLUMN:
        ledger.refuse(
            place(problems[limits.PROBLEMS_PER_COLUMN][0]), _("The rest of this column was not checked."), tentative
        )


def _extent(values: list[Any], field: Field[Any]) -> str:
    """From the least to the greatest, which shows a wrong unit or a wrong channel at a glance."""
    present = [value for value in values if value is not None]
    if field.kind == "number":
        return with_unit(" … ".join(dict.fromkeys(figure(end, 5) for end in (min(present), max(present)))), field.unit)
    if field.kind == "moment":
        return " … ".join(dict.fromkeys(f"{end:%Y-%m-%d %H:%M:%S}" for end in (present[0], present[-1])))
    return ", ".join(map(str, present[:4])) + ", …" * (len(present) > 4)


def provenance(key: str, name: str, column: RawColumn, rows: Rows, labels: Labels) -> Provenance:
    known, first, last = labels.tables[key], rows.locate(name, 0), rows.locate(name, rows.count - 1)
    return Provenance(
        f"{key}.{name}",
        labelled(known.table.label, known.columns[name].label),
        _extent(rows.columns[name], known.columns[name]),
        first if first == last else f"{first} … {last.rpartition(': ')[2].rpartition('!')[2]}",
        column.how,
        " / ".join(dict.fromkeys(" ".join(each.split()) for each in (*column.around.headings, *column.around.units))),
    )


def _times(ledger: Ledger, fragment: Fragment, column: RawColumn, place: str) -> ReadColumn:
    read = read_times(column, fragment.habits, log=False)
    placed = placed_in_time(read.values, None, counts_from_zero(read.values, None, column.timing.elapsed))
    zone, remark = zone_around(column.around)
    values = ledger.clock.local(placed.values, place, zone)
    return replace(
        read, values=values, problems=read.problems or placed.problems, remarks=[*read.remarks, *filter(None, [remark])]
    )


def short_table(ledger: Ledger, fragment: Fragment, table: RawTable, key: str, labels: Labels) -> Rows | None:
    known, before, locate = labels.tables[key], len(ledger.problems), locator(ledger, fragment, table)
    read: dict[str, ReadColumn] = {}
    for name, column in table.columns.items():
        if not (field := known.columns.get(name)):
            ledger.notice(locate(name, 0), labels.unknown_key(f"{key}.{name}"))
            continue
        try:
            timed = field.kind == "moment"
            each = (
                _times(ledger, fragment, column, locate(name, 0))
                if timed
                else read_column(column, field, fragment.habits, labels, logged=False)
            )
        except Unreadable as unreadable:
            ledger.refuse(locate(name, 0), unreadable.text)
            continue
        report(ledger, each.problems, partial(locate, name), tentative=False)
        for remark in each.remarks:
            ledger.notice(locate(name, 0), remark)
        if each.values.count(None) < table.count:
            read[name] = each
    if len(ledger.problems) > before or not read:
        return None
    rows = Rows({name: each.values for name, each in read.items()}, table.count, locate)
    ledger.record.provenance += [provenance(key, name, table.columns[name], rows, labels) for name in read]
    return rows
