"""The contract that every procedure keeps. A plugin's own tests call `check_procedure`."""

from collections import Counter
from collections.abc import Collection, Iterator
from typing import Any, TypeVar

from shedcheck.bundle.catalog import Phrasebook
from shedcheck.engine.assess import findings_alone
from shedcheck.engine.dependence import Dependence
from shedcheck.engine.derived import AIR, logs_of_the_air
from shedcheck.engine.findings import rules_of
from shedcheck.engine.verdict import verdict_of
from shedcheck.host.validator import Validator
from shedcheck.model.assessment import File
from shedcheck.model.copies import replace
from shedcheck.model.messages import SCRIPTS, Joined, Message
from shedcheck.model.record import Record
from shedcheck.model.rule import Rule
from shedcheck.model.schema import Schema, keys_needed_by
from shedcheck.model.terms import Term, walk
from shedcheck.reading.binding.binder import bind
from shedcheck.reading.formats.json_file import open_json
from shedcheck.reading.labels import Labels
from shedcheck.reading.vocabulary import Vocabulary

__all__ = ["check_procedure"]
T = TypeVar("T")


def _messages(text: object) -> Iterator[str]:
    if isinstance(text, Message):
        yield text.text
    for part in (
        [value for _name, value in text.values]
        if isinstance(text, Message)
        else text.parts
        if isinstance(text, Joined)
        else ()
    ):
        yield from _messages(part)


def _texts(schema: Schema) -> Iterator[object]:
    procedure = schema.procedure
    yield from (
        procedure.title,
        *procedure.remarks,
        *(each.reason for each in procedure.unchecked),
        *procedure.sections.values(),
    )
    for rule in procedure.rules:
        yield from (rule.title, rule.required, *rule.exemptions, *(note.text for note in rule.notes))
    roots: list[Term[Any]] = [*procedure.results, *(rule.judge for rule in procedure.rules)]
    yield from (term.label for term in walk(roots))
    for field in (
        *schema.fields.values(),
        *(column for table in schema.tables.values() for column in table.columns.values()),
    ):
        yield from (field.label, field.hint, *field.choices.values())
    yield from (text for table in schema.tables.values() for text in (table.table.label, table.table.hint))


def _without_each(record: Record) -> Iterator[tuple[str, Record]]:
    """The record less each value, each table, and each column of each table, in turn."""

    def less(members: dict[str, T], name: str) -> dict[str, T]:
        return {key: value for key, value in members.items() if key != name}

    for key in record.entries:
        yield key, replace(record, entries=less(record.entries, key))
    for key, rows in record.tables.items():
        for name in less(rows.columns, "time"):
            narrower = replace(rows, columns=less(rows.columns, name))
            yield f"{key}.{name}", replace(record, tables={**record.tables, key: narrower})
        yield key, replace(record, tables=less(record.tables, key))


def _with_fallback(rule: Rule) -> set[str]:
    """One branch of a rule may need a value for which the branch that was taken has a fallback."""
    return {each.key for term in walk([rule.judge]) for each in term.optional}


def _breaches(validator: Validator, id: str, optional: Collection[str] | None) -> Iterator[str]:
    validator.describe_rules(id)
    owner = next(plugin for plugin in validator.plugins if id in plugin.procedures)
    yield from (f"the plugin has a problem: {problem}" for problem in owner.problems)
    schema = Schema(validator.procedures[id])
    labels = Labels(validator.catalog, Vocabulary(), schema)
    rules = rules_of(schema)
    yield from (
        f"the rule id {name!r} is not unique" for name, times in Counter(rule.id for rule in rules).items() if times > 1
    )
    yield from (f"the rule {rule.id!r} cites no regulation" for rule in rules if not rule.clause.regulation.strip())
    for index in (labels.field_index, labels.table_index, *labels.column_indexes.values()):
        yield from (f"two fields share the label {label!r}" for label in sorted(index.shared))
    for text in dict.fromkeys(message for each in _texts(schema) for message in _messages(each)):
        yield from (
            f"no {script} translation of {text!r}" for script in SCRIPTS if text not in validator.catalog[script]
        )

    file = File("record.json", validator.template(id, example=True, format="json"))
    example = validator.validate(file)
    if example.verdict != "conforming" or example.having("warning") or not example.synthetic:
        reasons = [finding.message for finding in example.having("fail", "error", "missing", "warning")]
        yield f"the example must be conforming, free of warnings and marked synthetic; it is {example.verdict}: {reasons}"
        return
    rests_on = {
        rule.id: keys_needed_by([rule]) - _with_fallback(rule) for rule in rules if rule.on_absence == "missing"
    }
    # It is read once: reading its logs again for each value would take most of the time.
    document = open_json(file, validator.catalog)
    assert document
    say = Phrasebook(validator.catalog)
    whole = bind([document.extract(labels)], labels, id, id)
    dependence, usual = Dependence(whole, schema, say), {each.rule: each for each in example.findings}
    for key, record in _without_each(whole):
        anew = {each.rule: each for each in findings_alone(record, schema, say, dependence.affected(record))}
        findings, pointer = list((usual | anew).values()), "/" + key.replace(".", "/")
        for before, after in zip(example.findings, findings, strict=False):
            was_read = any(place.endswith(pointer) for place in before.sources)
            if (
                after.status == "pass"
                and was_read
                and key in rests_on.get(after.rule, ())
                and key not in (optional or ())
            ):
                yield f"without {key}, the rule {after.rule!r} still passes"
        yield from (
            f"without {key}, the rule {finding.rule!r} crashes" for finding in findings if finding.status == "error"
        )
        if (
            optional is not None
            and key not in optional
            and key not in _in_a_log(schema)
            and verdict_of(findings, schema.procedure.supports_tests) == "conforming"
        ):
            yield f"without {key}, the example still conforms"


def _in_a_log(schema: Schema) -> list[str]:
    return [f"{readings}.{AIR}" for readings in logs_of_the_air(schema)]


def check_procedure(validator: Validator, procedure: str, *, optional: Collection[str] | None = None) -> None:
    """Raise AssertionError, listing every breach of the contract.

    Rule ids and labels are unique, every rule has a citation, every text is translated, the example conforms, and no
    rule passes once a value that it needs is taken out. If `optional` is given, the example must also stop conforming
    without any key that is not named there.
    """
    if breaches := list(_breaches(validator, procedure, optional)):
        raise AssertionError("\n".join([f"{procedure} breaks the contract:", *breaches]))
