"""Procedures, rules and fields as plain data. Text is English, and `translations` has it in both Chinese scripts."""

from typing import Any, TypedDict

from shedcheck.bundle.catalog import Catalog, Phrasebook
from shedcheck.engine.findings import rules_of
from shedcheck.model import units
from shedcheck.model.fields import Field
from shedcheck.model.plan import Plan
from shedcheck.model.procedure import Procedure
from shedcheck.model.rule import Rule, Status
from shedcheck.model.schema import Schema

_Translations = dict[str, dict[str, str]]


class ProcedureInfo(TypedDict):
    id: str
    title: str
    plugin: str
    translations: _Translations


class PlanInfo(TypedDict):
    """It takes tests of these `procedures`, made for this `purpose`."""

    id: str
    title: str
    clause: str
    procedures: list[str]
    purpose: str
    translations: _Translations


class RuleInfo(TypedDict):
    """Each of the `notes` has a `kind` and a `text`."""

    id: str
    title: str
    required: str
    clause: str
    on_failure: Status
    exemptions: list[str]
    notes: list[dict[str, str]]
    translations: _Translations


class FieldInfo(TypedDict):
    """A column has its table's key as `table`, and its own name as `key`.

    `asked` says that the template has it. A column's table has `rows`, if their number is fixed, or is a `log`.
    """

    key: str
    table: str
    label: str
    kind: str
    unit: str
    choices: dict[str, str]
    hint: str
    asked: bool
    rows: int
    log: bool
    translations: _Translations


def procedure_info(procedure: Procedure, plugin: str, catalog: Catalog) -> ProcedureInfo:
    say = Phrasebook(catalog.reworded(procedure.wording))
    return {"id": procedure.id, "title": say(procedure.title), "plugin": plugin, "translations": say.translations}


def plan_info(plan: Plan, catalog: Catalog) -> PlanInfo:
    say = Phrasebook(catalog)
    return {
        "id": plan.id,
        "title": say(plan.title),
        "clause": str(plan.clause),
        "procedures": list(plan.procedures),
        "purpose": plan.purpose,
        "translations": say.translations,
    }


def _rule_info(rule: Rule, say: Phrasebook) -> RuleInfo:
    return {
        "id": rule.id,
        "title": say(rule.title),
        "required": say(rule.required),
        "clause": str(rule.clause),
        "on_failure": rule.on_failure,
        "exemptions": list(say.each(filter(None, rule.exemptions))),
        "notes": [{"kind": note.kind, "text": say(note.text)} for note in rule.notes],
        "translations": say.translations,
    }


def rules_info(schema: Schema, catalog: Catalog) -> list[RuleInfo]:
    catalog = catalog.reworded(schema.procedure.wording)
    return [_rule_info(rule, Phrasebook(catalog)) for rule in rules_of(schema)]


def _field_info(key: str, table: str, field: Field[Any], schema: Schema, say: Phrasebook) -> FieldInfo:
    known = schema.tables.get(table)
    return {
        "key": key,
        "table": table,
        "label": say(field.label),
        "kind": field.kind,
        "unit": units.shown(field.unit),
        "choices": {value: say(label) for value, label in field.choices.items()},
        "hint": say(field.hint),
        "asked": (f"{table}.{key}" if table else key) in schema.asked,
        "rows": known.rows if known else 0,
        "log": bool(known and known.table.log),
        "translations": say.translations,
    }


def fields_info(schema: Schema, catalog: Catalog) -> list[FieldInfo]:
    catalog = catalog.reworded(schema.procedure.wording)
    groups = {"": schema.fields, **{key: known.columns for key, known in schema.tables.items()}}
    return [
        _field_info(key, table, field, schema, Phrasebook(catalog))
        for table, fields in groups.items()
        for key, field in fields.items()
    ]
