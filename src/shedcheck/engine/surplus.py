"""Setting aside the readings that a method does not need."""

from functools import partial

from shedcheck.engine.derived import with_logged_temperatures
from shedcheck.model.copies import replace
from shedcheck.model.record import Record, Rows
from shedcheck.model.schema import Schema
from shedcheck.model.terms import Context


def _place(whole: Rows, kept: list[int], column: str, row: int) -> str:
    return whole.locate(column, kept[row])


def counted(record: Record, schema: Schema) -> Record:
    """The record as the rules see it: each table of readings holds those that count, and the rest as `whole`."""
    record = with_logged_temperatures(record, schema)
    context, tables = Context(record), dict(record.tables)
    for key, choice in schema.counted.items():
        try:
            kept = context.get(choice)
        except Exception:  # the rule that needs these readings says why they cannot be chosen
            continue
        if kept != list(range((whole := tables[key]).count)):
            columns = {name: [values[row] for row in kept] for name, values in whole.columns.items()}
            tables[key] = Rows(columns, len(kept), partial(_place, whole, kept), whole=whole, kept=kept)
    context.release()
    return replace(record, tables=tables)
