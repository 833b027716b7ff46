"""Procedures and rules as plain data, for the command line, the web service and the docs."""

from typing import Any

from shedcheck.bundle.catalog import Phrasebook
from shedcheck.engine.findings import rules_of
from shedcheck.host.validator import Validator, internals


def describe_procedures(validator: Validator) -> list[dict[str, Any]]:
    registry, _records = internals(validator)
    entries = []
    for id, procedure in registry.procedures.items():
        say = Phrasebook(registry.catalog)
        entries.append(
            {
                "id": id,
                "title": say(procedure.title),
                "plugin": registry.owners[id].name,
                "translations": say.translations,
            }
        )
    return entries


def describe_rules(validator: Validator, procedure: str) -> list[dict[str, Any]]:
    registry, records = internals(validator)
    entries = []
    for rule in rules_of(records.schema(procedure)):
        say = Phrasebook(registry.catalog)
        entries.append(
            {
                "id": rule.id,
                "title": say(rule.title),
                "required": say(rule.required),
                "clause": str(rule.clause),
                "on_failure": rule.on_failure,
                "exemptions": list(say.each(filter(None, rule.exemptions))),
                "notes": [{"kind": note.kind, "text": say(note.text)} for note in rule.notes],
                "translations": say.translations,
            }
        )
    return entries
