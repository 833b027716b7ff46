"""The workbook that a laboratory answers a request in. It holds the open items alone, and is read as a part."""

from collections.abc import Iterator, Sequence
from typing import Any

from shedcheck.bundle.catalog import Catalog, beside
from shedcheck.model.assessment import Assessment, Needed, Request
from shedcheck.model.fields import Field
from shedcheck.model.messages import Language, _, labelled, qualified
from shedcheck.model.record import Record
from shedcheck.model.schema import Schema
from shedcheck.writing.cells import put_row, workbook_bytes
from shedcheck.writing.workbook import WorkbookWriter


def _cells(need: Needed, table: str, schema: Schema) -> Iterator[Field[Any]]:
    """A table that the record already has is completed cell by cell."""
    known, parts = schema.tables[table], need.key.removeprefix(f"{table}.").split(".")
    names = [parts[-1]] if parts[-1] in known.columns else [n for n in known.columns if f"{table}.{n}" in schema.asked]
    rows = [int(parts[0])] if parts[0].isdigit() else range(1, need.rows + 1)
    for row in rows:
        for field in (known.columns[name] for name in names):
            label = qualified(labelled(known.table.label, field.label), _("row {number}", number=row))
            yield Field(
                f"{table}.{row}.{field.key}",
                label,
                field.kind,
                unit=field.unit,
                plausible=field.plausible,
                choices=field.choices,
                hint=field.hint,
            )


def write_reply(
    requests: Sequence[Request], assessment: Assessment, schema: Schema, catalog: Catalog, language: Language
) -> bytes:
    """It carries the report's number, so that it is refused as a part of another."""

    def chinese(text: str) -> str:
        return assessment.translate(text, language)

    writer = WorkbookWriter(Record(schema.procedure.id, schema.procedure.id), schema, catalog, language)
    sheet, tables = writer.opening_form(), dict[str, tuple[set[str], str]]()
    if number := assessment.value_of("report.number"):
        writer.fixed_row(sheet, schema.fields["report.number"], number)
    for request in requests:
        rows: list[tuple[Field[Any], str]] = []
        for need in request.needs:
            condition = beside(chinese(need.condition), need.condition, "\n")
            table = next((key for key in schema.tables if f"{need.key}.".startswith(f"{key}.")), None)
            if not table:
                rows += [(schema.fields[need.key], condition)] if need.key in schema.fields else []
            elif need.key == table or (schema.tables[table].table.log and need.key.rpartition(".")[0] == table):
                names = (
                    {"time", need.key.rpartition(".")[2]} if need.key != table else set(schema.tables[table].columns)
                )
                asked = {name for name in names if need.key != table or f"{table}.{name}" in schema.asked}
                tables.setdefault(table, (set(), condition))[0].update(asked)
            else:
                rows += [(field, condition) for field in _cells(need, table, schema)]
        if rows:
            names_of = list(dict.fromkeys([chinese(request.title), request.title]))
            put_row(sheet, sheet.max_row + 1, [*names_of, *[""] * 5], "section")
        for field, condition in rows:
            writer.field_row(sheet, field, None, condition)
    for key, (names, condition) in sorted(tables.items(), key=lambda each: schema.tables[each[0]].table.log):
        writer.table(schema.tables[key], names, condition)
    return workbook_bytes(writer.book)
