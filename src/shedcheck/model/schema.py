"""The fields that a procedure reads, gathered from its terms."""

from collections.abc import Iterable
from typing import Any

from msgspec import Struct

from shedcheck.model.fields import Cell, Column, Counted, Field, Table
from shedcheck.model.messages import Text, _
from shedcheck.model.procedure import Procedure
from shedcheck.model.rule import Rule
from shedcheck.model.terms import Term, walk

_SECTIONS: dict[str, Text] = {
    "report": _("Report"),
    "vehicle": _("Vehicle"),
    "sample": _("Sample"),
    "limit": _("Emission limit"),
    "declared": _("Declared results"),
    "result": _("Decision"),
    "enclosure": _("Enclosure"),
    "canister": _("Carbon canister"),
    "preparation": _("Preparation"),
    "dynamometer": _("Dynamometer"),
    "diurnal": _("Diurnal"),
    "drive": _("Drive"),
    "hot_soak": _("Hot soak"),
    "soak": _("Soak"),
    "crankcase": _("Crankcase"),
    "conditions": _("Test conditions"),
    "exhaust": _("Exhaust"),
    "smoke": _("Smoke"),
    "fuel": _("Test fuel"),
    "calibration": _("Calibration"),
    "instruments": _("Instruments"),
    "declarations": _("Declarations by the laboratory"),
    "data": _("Data screening"),
}


class TableSchema(Struct):
    table: Table
    rows: int
    columns: dict[str, Field[Any]] = {}


def keys_needed_by(rules: Iterable[Rule]) -> set[str]:
    terms = walk((rule.judge for rule in rules), needed_only=True)
    return {t.need.key if isinstance(t, Column) else t.key for t in terms if isinstance(t, Field | Column | Table)}


class Schema:
    """`asked` are the keys in the blank template, and `needed` those that some rule cannot do without."""

    def __init__(self, procedure: Procedure) -> None:
        self.procedure = procedure
        self.items: dict[str, Field[Any] | TableSchema] = {}
        self.fields: dict[str, Field[Any]] = {}
        self.tables: dict[str, TableSchema] = {}
        self.counted: dict[str, Counted] = {}
        self.sections = {**_SECTIONS, **procedure.sections}
        remarks = [remark for remark in procedure.remarks if isinstance(remark, Term)]
        judges = [rule.judge for rule in procedure.rules]
        self.asked = self._add([*procedure.identity, *procedure.fields, *procedure.results, *judges, *remarks])
        self.asked |= self._add([*procedure.exhibits, *procedure.highlights])
        self._add([*procedure.accepts])
        for known in self.tables.values():
            known.columns = {
                name: known.columns[name] for name in sorted(known.columns, key=known.table.order.__getitem__)
            }
        self.asked -= {key for key, known in self.tables.items() if not known.table.typed_in}
        self.needed = keys_needed_by(rule for rule in procedure.rules if rule.on_absence == "missing")

    def _add(self, roots: list[Term[Any]]) -> set[str]:
        keys: set[str] = set()
        for term in walk(roots):
            if isinstance(term, Field):
                self.items[term.key] = self.fields.setdefault(term.key, term)
                keys.add(term.key)
            elif isinstance(term, Counted):
                self.counted[term.table.key] = term
            elif isinstance(term, Cell):
                table = self._table(term.column.table)
                table.rows = max(table.rows, term.index + 1)
            elif isinstance(term, Column):
                self._table(term.table).columns.setdefault(term.name, term.field)
                keys |= {term.table.key, term.need.key}
        return keys

    def _table(self, table: Table) -> TableSchema:
        self.items[table.key] = known = self.tables.setdefault(table.key, TableSchema(table, table.rows))
        return known

    def section_label(self, key: str) -> Text:
        section = key.partition(".")[0]
        return self.sections.get(section, section)

    def by_section(self) -> dict[str, dict[str, Field[Any] | TableSchema]]:
        grouped: dict[str, dict[str, Field[Any] | TableSchema]] = {name: {} for name in self.sections}
        for key, item in self.items.items():
            grouped.setdefault(key.partition(".")[0], {})[key] = item
        return {name: items for name, items in grouped.items() if items}

    def keys(self) -> list[str]:
        columns = [f"{key}.{name}" for key, table in self.tables.items() for name in table.columns]
        return [*self.items, *columns]

    def rule_on(self, item: Field[Any]) -> Rule | None:
        """The rule that bounds this very field, if there is one."""
        return next((rule for rule in self.procedure.rules if rule.subject is item), None)
