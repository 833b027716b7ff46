"""The fields of a record. Templates, schemas and the field reference are generated from these declarations."""

import copy
from collections.abc import Callable, Mapping
from datetime import date, datetime
from typing import Any, Literal, TypeVar

from shedcheck.model.messages import Text, _, labelled, qualified
from shedcheck.model.record import Rows, Written
from shedcheck.model.terms import Absent, Context, Lazy, Need, T_co, Term, Undecided

T = TypeVar("T")
Kind = Literal["number", "count", "text", "choice", "flag", "moment", "day"]


class Field(Term[T_co]):
    """One value of the record, under a dotted key."""

    def __init__(
        self,
        key: str,
        label: Text,
        kind: Kind,
        *,
        unit: str = "",
        plausible: tuple[float, float] = (0, 0),
        choices: Mapping[str, Text] | None = None,
        hint: Text = "",
        aliases: tuple[str, ...] = (),
        open_ended: bool = False,
    ) -> None:
        self.key, self.label, self.kind, self.unit = key, label, kind, unit
        self.plausible, self.choices, self.hint = plausible, dict(choices or {}), hint
        self.aliases, self.open_ended = aliases, open_ended

    def evaluate(self, context: Context) -> T_co:
        entry = context.record.entries.get(self.key)
        if entry is None:
            raise Absent(Need(self.key, self.label))
        context.cite(entry.place)
        if entry.written and entry.written.relation:
            raise Undecided(_("“{label}” is given as a bound, and a measured value is needed.", label=self.label))
        value: T_co = entry.value
        return value

    @property
    def unasked(self) -> Term[T_co]:
        """Its value, for a rule that does not put it into the template. The procedure must list it under `accepts`."""
        return Lazy(lambda context: context.get(self), (), self.label, self.unit)

    @property
    def written(self) -> Term[Written]:
        """The number as it was typed, bounds included."""

        def read(context: Context) -> Written:
            entry = context.record.entries.get(self.key)
            if entry is None or entry.written is None:
                raise Absent(Need(self.key, self.label))
            context.cite(entry.place)
            return entry.written

        return Lazy(read, (self,), self.label, self.unit)


def number(
    key: str, label: Text, unit: str, low: float, high: float, hint: Text = "", aliases: tuple[str, ...] = ()
) -> Field[float]:
    """A quantity. `low` and `high` bound what is physically plausible, not what is lawful."""
    return Field(key, label, "number", unit=unit, plausible=(low, high), hint=hint, aliases=aliases)


def count(key: str, label: Text, low: int, high: int, hint: Text = "") -> Field[int]:
    return Field(key, label, "count", plausible=(low, high), hint=hint)


def text(key: str, label: Text, hint: Text = "", aliases: tuple[str, ...] = ()) -> Field[str]:
    return Field(key, label, "text", hint=hint, aliases=aliases)


def choice(key: str, label: Text, choices: Mapping[str, Text], hint: Text = "", open_ended: bool = False) -> Field[str]:
    return Field(key, label, "choice", choices=choices, hint=hint, open_ended=open_ended)


def flag(key: str, label: Text, hint: Text = "") -> Field[bool]:
    return Field(key, label, "flag", hint=hint)


def moment(key: str, label: Text, hint: Text = "", aliases: tuple[str, ...] = ()) -> Field[datetime]:
    return Field(key, label, "moment", hint=hint, aliases=aliases)


def day(key: str, label: Text, hint: Text = "") -> Field[date]:
    return Field(key, label, "day", hint=hint)


class Table(Term[Rows]):
    """A list of rows under a dotted key. A `log` is long and gets a sheet of its own.

    `timed_by` is the key of the readings whose span a log belongs to. A table that is not `typed_in` comes from
    another kind of file, and the blank template leaves it out.
    """

    def __init__(
        self,
        key: str,
        label: Text,
        hint: Text = "",
        *,
        rows: int = 0,
        log: bool = False,
        timed_by: str = "",
        typed_in: bool = True,
    ) -> None:
        self.key, self.label, self.hint = key, label, hint
        self.rows, self.log, self.timed_by, self.typed_in = rows, log, timed_by, typed_in
        self.order: dict[str, int] = {}

    def evaluate(self, context: Context) -> Rows:
        rows = context.record.tables.get(self.key)
        if not rows or not rows.count:
            raise Absent(Need(self.key, self.label))
        return rows

    def column(self, field: Field[T]) -> "Column[T]":
        self.order.setdefault(field.key, len(self.order))
        return Column(self, copy.copy(field))


class LogApart(Table):
    """A log of no phase. Its channels are its own, so that their names alone say which log it is."""


class Column(Term[list[T]]):
    """Every value of one column. An empty cell is absent evidence."""

    def __init__(self, table: Table, field: Field[T]) -> None:
        self.table, self.field, self.name = table, field, field.key
        self.label, self.unit, self.inputs = field.label, field.unit, (table,)
        self.need = Need(f"{table.key}.{self.name}", labelled(table.label, field.label))

    def sparse(self, context: Context) -> tuple[Rows, list[T | None]]:
        rows = context.get(self.table)
        values = rows.columns.get(self.name, [])
        if not values or (values[0] is None and values.count(None) == len(values)):
            raise Absent(self.need)
        return rows, values

    def evaluate(self, context: Context) -> list[T]:
        rows, values = self.sparse(context)
        if None in values:
            raise Absent(self.row_need(values.index(None)))
        context.cite(rows.span(self.name, 0, rows.count - 1))
        complete: list[Any] = values
        return complete

    def row_need(self, index: int) -> Need:
        row = _("row {number}", number=index + 1)
        return Need(f"{self.table.key}.{index + 1}.{self.name}", qualified(self.need.label, row))

    def at(self, index: int) -> "Cell[T]":
        return Cell(self, index)

    @property
    def places(self) -> Term[list[str]]:
        def read(context: Context) -> list[str]:
            rows, _values = self.sparse(context)
            return [rows.locate(self.name, index) for index in range(rows.count)]

        return Lazy(read, (self,))


class Cell(Term[T]):
    def __init__(self, column: Column[T], index: int) -> None:
        self.column, self.index = column, index
        self.label, self.unit, self.inputs = column.label, column.unit, (column,)

    def evaluate(self, context: Context) -> T:
        column = self.column
        if self.index >= context.get(column.table).count:
            row = _("row {number}", number=self.index + 1)
            raise Absent(Need(f"{column.table.key}.{self.index + 1}", qualified(column.table.label, row)))
        rows, values = column.sparse(context)
        if (value := values[self.index]) is None:
            raise Absent(column.row_need(self.index))
        context.cite(rows.locate(column.name, self.index))
        return value


class Counted(Lazy[list[int]]):
    """The rows of a table that count. A rule names it among its inputs, and all rules then see those rows alone."""

    def __init__(self, table: Table, read: Callable[[Context], list[int]]) -> None:
        super().__init__(read, ())
        self.table = table


def at_most_rows(rows: int, wanted: int) -> None:
    """A row that no rule would read is never passed over in silence."""
    if rows > wanted:
        raise Undecided(_("There are {rows} readings where this procedure takes {wanted}.", rows=rows, wanted=wanted))


def section_given(section: str) -> Term[bool]:
    """Whether the record holds anything at all under this key."""
    prefix = section + "."
    return Lazy(lambda c: any(key.startswith(prefix) for key in (*c.record.entries, *c.record.tables)), ())
