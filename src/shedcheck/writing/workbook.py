"""The workbook that a technician fills in, blank or with a record in it."""

from collections.abc import Collection, Mapping
from decimal import Decimal
from typing import Any

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from shedcheck.bundle.catalog import Catalog
from shedcheck.model import units
from shedcheck.model.fields import Field
from shedcheck.model.messages import Joined, Language, Text, _, labelled, sentences
from shedcheck.model.numbers import decimals_of, figure, quantity
from shedcheck.model.record import FORMAT, Record
from shedcheck.model.schema import Schema, TableSchema
from shedcheck.reading.labels import HEADINGS, META
from shedcheck.writing.cells import new_sheet, new_workbook, put, put_row, workbook_bytes
from shedcheck.writing.tree import as_typed

_EQUIPMENT = _("Equipment")
_FORMS = {"fuel": _("Fuel"), "calibration": _EQUIPMENT, "instruments": _EQUIPMENT, "declarations": _("Declarations")}
_NUMBER_FORMATS = {"moment": "yyyy-mm-dd hh:mm:ss", "day": "yyyy-mm-dd", "text": "@", "choice": "@"}
_KIND_HINTS = {
    "number": _("A number. Another unit may follow it."),
    "count": _("A whole number."),
    "text": _("Any text."),
    "choice": _("Pick from the list."),
    "flag": _("Pick from the list."),
    "moment": _("Date and time, like 2026-03-10 09:00."),
    "day": _("A date, like 2026-03-10."),
}
_HEADING_ROW, _SPARE_ROWS = 3, 3


def plausible_range(field: Field[Any]) -> Text:
    if field.kind == "flag":
        return _("yes or no")
    if field.kind not in ("number", "count"):
        return ""
    return _("{low} to {high}", low=figure(field.plausible[0]), high=quantity(field.plausible[1], field.unit, 6))


class WorkbookWriter:
    def __init__(self, record: Record, schema: Schema, catalog: Catalog, language: Language) -> None:
        self.record, self.schema, self.language = record, schema, language
        self.catalog = catalog.reworded(schema.procedure.wording)
        self.book = new_workbook()
        self._sheets: dict[Text, Any] = {}
        self._answers = [catalog.both(answer, language) for answer in (_("yes"), _("no"))]

    def both(self, text: Text, between: str = "\n") -> str:
        return self.catalog.both(text, self.language, between)

    def labels(self, text: Text) -> list[str]:
        return [str(text)] if self.language == "en" else [self.catalog.say(text, self.language), str(text)]

    def opening_form(self) -> Any:
        test = self._form(_("Test"))
        self.fixed_row(test, META["procedure"], self.record.procedure)
        self.fixed_row(test, META["format"], str(FORMAT))
        return test

    def fixed_row(self, sheet: Any, field: Field[Any], value: Any) -> None:
        self._row(sheet, field, value, "", self.both(_("Leave as it is.")))

    def write(self, only: Mapping[str, Text] | None = None) -> bytes:
        """`only` are the keys of a short template, each with the condition under which it is needed."""
        self.opening_form()
        asked = self.schema.asked if only is None else only.keys()

        def condition(key: str) -> str | None:
            return None if only is None else self.both(only.get(key, ""))

        held = {*asked, *self.record.entries, *self.record.tables}
        tables = []
        for section, items in self.schema.by_section().items():
            tables += [item for key, item in items.items() if isinstance(item, TableSchema) and key in held]
            fields = [item for key, item in items.items() if isinstance(item, Field) and key in held]
            if fields:
                sheet = self._form(_FORMS.get(section, _("Test")))
                names = self.labels(self.schema.section_label(section))
                put_row(sheet, sheet.max_row + 1, [*names, *[""] * 5], "section")
            for field in fields:
                entry = self.record.entries.get(field.key)
                self.field_row(sheet, field, entry and as_typed(entry, field), condition(field.key))
        for table in sorted(tables, key=lambda each: each.table.log):
            rows, key = self.record.tables.get(table.table.key), table.table.key
            names_of = {n for n in table.columns if f"{key}.{n}" in asked or (rows and n in rows.columns)}
            self.table(table, names_of, condition(key) or "")
        return workbook_bytes(self.book)

    def _form(self, name: Text) -> Any:
        if name not in self._sheets:
            widths = [44] if self.language == "en" else [32, 42]
            sheet = self._sheets[name] = new_sheet(self.book, self.both(name, " "), [*widths, 30, 11, 36, 52, 34])
            put(sheet, 1, 1, self.both(self.schema.procedure.title, " "), "title")
            put(
                sheet,
                2,
                1,
                self.both(_("Fill in the yellow cells. Leave a cell empty if you do not have the value."), " "),
                "note",
            )
            headings = [self.both(HEADINGS[role][0], " ") for role in ("value", "unit", "allowed", "hint", "key")]
            put_row(sheet, _HEADING_ROW, [*self.labels(HEADINGS["item"][0]), *headings], "heading")
            sheet.freeze_panes = f"A{_HEADING_ROW + 1}"
        return self._sheets[name]

    def _allowed(self, field: Field[Any]) -> str:
        if field.choices and any(label != key for key, label in field.choices.items()):
            return "\n".join(f"{key} = {self.both(label, ' ')}" for key, label in field.choices.items())
        rule = self.schema.rule_on(field)
        if rule and isinstance(rule.required, Joined) and field.key.startswith("fuel.properties."):
            # One line for each specification. Its variants by date or altitude are in the list of rules.
            lines = [str(part) for part in rule.required.parts]
            plain = [line for line in lines if " " not in line.partition(": ")[0]]
            return "\n".join([*plain, *["…"] * (len(plain) < len(lines))])
        return self.both(rule.required if rule and rule.required else plausible_range(field))

    def _hint(self, field: Field[Any]) -> Text:
        rule = self.schema.rule_on(field)
        optional = "" if field.key in self.schema.needed else _("Optional.")
        conditional = _("Only where it applies.") if rule and rule.exemptions else ""
        return sentences([optional or conditional, field.hint or _KIND_HINTS[field.kind]])

    def field_row(self, sheet: Any, field: Field[Any], value: Any, condition: str | None = None) -> None:
        """In a reply, a `condition` takes the place of the words on when it is needed."""
        own = field.hint or _KIND_HINTS[field.kind]
        hint = (
            self.both(self._hint(field)) if condition is None else "\n".join(filter(None, [condition, self.both(own)]))
        )
        self._row(sheet, field, value, self._allowed(field), hint)

    def _row(self, sheet: Any, field: Field[Any], value: Any, allowed: str, hint: str) -> None:
        names = self.labels(field.label)
        rule = self.schema.rule_on(field)
        advice = hint + (f"\n{rule.clause.number}" if rule and rule.clause.number else "")
        values = [*names, self._cell_value(value), units.shown(field.unit), allowed, advice, field.key]
        cells = put_row(
            sheet, sheet.max_row + 1, values, [*["label"] * len(names), "input", "label", "aside", "aside", "aside"]
        )
        cell = cells[len(names)]
        cell.number_format = _NUMBER_FORMATS.get(field.kind, "General")
        if isinstance(value, Decimal) and decimals_of(value):
            cell.number_format = "0." + "0" * decimals_of(value)
        if field.key == "limit" or field.key.startswith("declared."):
            # Their last decimal matters, and a number cell forgets the zeros that were typed.
            put(sheet, cell.row, cell.column, f"{value:f}" if isinstance(value, Decimal) else value).number_format = "@"
        self._guide(sheet, field, cell.coordinate)

    def _cell_value(self, value: Any) -> Any:
        if isinstance(value, bool):
            return self._answers[not value]
        return float(value) if isinstance(value, Decimal) else value

    def _guide(self, sheet: Any, field: Field[Any], cells: str) -> None:
        options = self._answers if field.kind == "flag" else list(field.choices)
        if options:
            check = DataValidation(
                "list", f'"{",".join(options)}"', allow_blank=True, showErrorMessage=not field.open_ended
            )
            sheet.add_data_validation(check)
            check.add(cells)

    def _table_sheet(self, known: TableSchema) -> tuple[Any, int]:
        name = (
            known.table.label
            if known.table.log
            else _("Calibration readings")
            if known.table.key.startswith(("calibration.", "instruments."))
            else _("Readings")
        )
        if name in self._sheets:
            return self._sheets[name], self._sheets[name].max_row + 2
        first = [] if known.table.log else [9]
        self._sheets[name] = new_sheet(
            self.book,
            self.both(name, " "),
            [*first, *[23] * 14],
            None if known.table.log or name != _("Readings") else 1,
        )
        return self._sheets[name], 1

    def table(self, known: TableSchema, names: Collection[str], condition: str = "") -> None:
        table, rows = known.table, self.record.tables.get(known.table.key)
        sheet, top = self._table_sheet(known)
        columns = [field for name, field in known.columns.items() if name in names]
        lead = [] if table.log else [self.both(HEADINGS["number"][0])]
        put(sheet, top, 1, self.both(table.label, " "), "title")
        put(sheet, top, max(5, len(lead) + len(columns)) + 1, table.key, "note")
        put(sheet, top + 1, 1, " ".join(f"{condition} {self.both(table.hint)}".split()), "note")
        ranges = [
            labelled(f.label, sentences([plausible_range(f), f.hint])) for f in columns if plausible_range(f) or f.hint
        ]
        put(sheet, top + 2, 1, self.both(Joined(tuple(ranges), _("; ")), "  "), "note")
        put_row(sheet, top + 3, [*lead, *(self.both(field.label) for field in columns)], "heading")
        shown = [
            units.shown(field.unit) or ("yyyy-mm-dd hh:mm:ss" if field.kind == "moment" else "") for field in columns
        ]
        put_row(sheet, top + 4, [*[""] * len(lead), *shown], "aside")
        first = top + 5
        height = max(rows.count if rows else 0, 0 if table.log else known.rows or _SPARE_ROWS)
        for number in range(0 if table.log else height):
            put(sheet, first + number, 1, number + 1, "label")
        for column, field in enumerate(columns, 1 + len(lead)):
            values, letter = rows.columns.get(field.key, []) if rows else [], get_column_letter(column)
            number_format = _NUMBER_FORMATS.get(field.kind)
            for number in range(height):
                value = self._cell_value(values[number]) if number < len(values) else None
                cell = put(sheet, first + number, column, value, "plain" if table.log else "input")
                if number_format:
                    cell.number_format = number_format
            if table.log and number_format:
                sheet.column_dimensions[letter].number_format = number_format
            self._guide(sheet, field, f"{letter}{first}:{letter}{first + max(height, 1) - 1}")
        if table.log:
            sheet.freeze_panes = f"A{first}"


def write_workbook(
    record: Record, schema: Schema, catalog: Catalog, language: Language, only: Mapping[str, Text] | None = None
) -> bytes:
    return WorkbookWriter(record, schema, catalog, language).write(only)
