"""A mapping as it is written. It holds no code and names no file."""

from __future__ import annotations

import tomllib
from datetime import datetime
from typing import Any, Literal

import msgspec

from shedcheck.model.errors import refusal
from shedcheck.model.messages import _
from shedcheck.model.record import FORMAT

_Word = str | bool | int | float
DateOrder = Literal["dmy", "mdy", "ymd", "roc"]
FIRST_READING = "first reading"


class FieldSpec(msgspec.Struct, forbid_unknown_fields=True):
    cell: str | None = None
    label: str | None = None
    xpath: str | None = None
    says: str | None = None
    value: Any = None
    ignore: bool = False
    only: bool = False
    sheet: str | None = None
    below: str | None = None
    occurrence: int | None = None
    right: int | None = None
    down: int | None = None
    under: str | None = None
    unit: str = ""
    unit_xpath: str | None = None
    zone: str = ""
    date: FieldSpec | None = None
    days_later: int = 0
    key: str = ""
    words: dict[str, _Word] = {}


class ColumnSpec(msgspec.Struct, forbid_unknown_fields=True):
    column: str | int | None = None
    xpath: str | None = None
    unit: str = ""
    unit_xpath: str | None = None
    date_column: str | int | None = None
    date_order: DateOrder | None = None
    zone: str = ""
    elapsed: bool = False
    counts_rows: bool = False
    start: Any = None
    step: str = ""
    words: dict[str, _Word] = {}


class TableSpec(msgspec.Struct, forbid_unknown_fields=True):
    columns: dict[str, ColumnSpec]
    sheet: str | None = None
    below: str | None = None
    rows: str | None = None
    until: Literal["end", "blank"] = "end"


class MappingSpec(msgspec.Struct, forbid_unknown_fields=True):
    format: int
    procedure: str | None = None
    decimal: Literal[".", ","] | None = None
    date_order: DateOrder | None = None
    others: Literal["ignore", "read"] = "ignore"
    test: str | int | None = None
    scans: list[str] = []
    namespaces: dict[str, str] = {}
    fields: dict[str, FieldSpec] = {}
    tables: dict[str, TableSpec | list[TableSpec]] = {}

    def each_table(self) -> list[tuple[str, TableSpec]]:
        return [
            (key, each)
            for key, given in self.tables.items()
            for each in (given if isinstance(given, list) else [given])
        ]


def parse_mapping(name: str, text: str) -> MappingSpec:
    try:
        spec = msgspec.convert(tomllib.loads(text), MappingSpec)
    except (tomllib.TOMLDecodeError, msgspec.ValidationError) as error:
        raise refusal(name, _("The mapping cannot be read: {reason}. Correct it.", reason=str(error))) from None
    if spec.format != FORMAT:
        raise refusal(name, _("Format {number} is unknown here. Upgrade shedcheck.", number=spec.format), "format")
    for key, field in spec.fields.items():
        field.key = key
        if sum(way is not None for way in (field.cell, field.label, field.xpath, field.says, field.value)) != (
            not field.ignore
        ):
            raise refusal(name, _("Give exactly one of cell, label, xpath and value."), key)
        if abs(field.days_later) > 366 or (field.occurrence is not None and field.occurrence < 1):
            raise refusal(name, _("Positions count from 1, and days_later is at most 366. Correct it."), key)
    for key, table in spec.each_table():
        for column in table.columns.values():
            if any(isinstance(each, int) and each < 1 for each in (column.column, column.date_column)):
                raise refusal(name, _("Positions count from 1, and days_later is at most 366. Correct it."), key)
            if not isinstance(column.start, str | datetime | None):
                raise refusal(name, _('Give start as a date and time, or as "first reading".'), key)
    return spec
