"""What is missing, by the document that a laboratory would send."""

from collections.abc import Iterable, Iterator, Sequence

from shedcheck.bundle.catalog import Phrasebook
from shedcheck.engine.findings import rules_of
from shedcheck.engine.foresight import Answered, Condition, foreseen, table_of
from shedcheck.engine.verdict import is_emission_limit
from shedcheck.model.assessment import Finding, Needed, Request
from shedcheck.model.messages import Joined, Text, _, labelled, qualified
from shedcheck.model.record import Record
from shedcheck.model.schema import Schema
from shedcheck.model.terms import Context, Need

# In the order in which they decide, where no limit waits for one.
_DOCUMENTS: dict[str, Text] = {
    "readings": _("Raw readings"),
    "test_report": _("Test report and vehicle data"),
    "logger_file": _("Logger's file"),
    "test_sheet": _("Test sheet"),
    "fuel_certificate": _("Fuel certificate"),
    "calibration_record": _("Calibration record"),
    "equipment_list": _("Data on the equipment"),
    "ageing_report": _("Reports on canister ageing and tank permeability"),
    "declaration": _("Signed declaration"),
}
_AGEING = "ageing_cycles capacity_runs coldest hottest thermal_cycles vapour_ vibration working_capacity aged_on"
# The first that a key begins with.
_BEGINNINGS = (
    ("readings", ("enclosure.volume.", "enclosure.type", "vehicle.volume", "exhaust.bag.")),
    ("ageing_report", ("permeability.", "vehicle.permeability", *(f"canister.{each}" for each in _AGEING.split()))),
    ("test_report", ("report.", "declared.", "limit.", "vehicle.", "sample.")),
    ("fuel_certificate", ("fuel.",)),
    ("calibration_record", ("calibration.",)),
    ("equipment_list", ("instruments.", "enclosure.")),
    ("declaration", ("declarations.",)),
)


def _document(key: str, schema: Schema) -> str:
    if named := next((name for name, beginnings in _BEGINNINGS if f"{key}.".startswith(beginnings)), None):
        return named
    table = table_of(key, schema)
    return "test_sheet" if not table else "logger_file" if schema.tables[table].table.log else "readings"


def _answered(answered: Answered) -> Text:
    field, answers = answered
    if field is None:
        return _("the values call for it")
    if len(field.choices) > 2 and len(answers) > 1:
        return _("“{question}” calls for it", question=field.label)
    answer = next(iter(answers))
    return _(
        "“{question}” is “{answer}”",
        question=field.label,
        answer=field.choices.get(answer) or (_("yes") if answer else _("no")),
    )


def worded(conditions: set[Condition]) -> Text:
    """Only the first question of each is named: its answer is what a laboratory knows at once."""
    if () in conditions:
        return ""
    firsts: dict[object, Answered] = {}
    for first in sorted((each[0] for each in conditions), key=lambda each: each.field.key if each.field else ""):
        earlier = firsts.get(first.field, first)
        firsts[first.field] = first._replace(answers=first.answers | earlier.answers)
    whole = [each for each in firsts.values() if each.field and len(each.answers) == (len(each.field.choices) or 2)]
    if whole:
        return worded({each[1:] for each in conditions if each[0].field is whole[0].field})
    return _("If {condition}", condition=Joined(tuple(map(_answered, firsts.values())), _(", or ")))


def _in_full(need: Need, record: Record, schema: Schema) -> Iterator[tuple[Need, int]]:
    """A rule names a column's first empty cell, and a request names them all. With each, the rows that it has."""
    key = table_of(need.key, schema)
    rows = record.tables.get(key) if key else None
    name = need.key.rpartition(".")[2]
    if not (key and rows) or schema.tables[key].table.log or name not in schema.tables[key].columns:
        yield need, 0
    elif need.key == f"{key}.{name}":
        yield need, rows.count
    else:
        column = labelled(schema.tables[key].table.label, schema.tables[key].columns[name].label)
        for index in (index for index, value in enumerate(rows.columns[name], 1) if value is None):
            yield Need(f"{key}.{index}.{name}", qualified(column, _("row {number}", number=index))), 0


def _asked(need: Need, schema: Schema) -> Text:
    """A question that nobody has answered must not read as a statement."""
    is_flag = need.key in schema.fields and schema.fields[need.key].kind == "flag"
    return _("{statement}: yes or no?", statement=need.label) if is_flag else need.label


def requests_of(context: Context, schema: Schema, findings: Iterable[Finding], say: Phrasebook) -> tuple[Request, ...]:
    waiting = [each for each in findings if each.needs]
    if not waiting:
        return ()
    decisive = {need.key for each in waiting if is_emission_limit(each.rule) for need in each.needs}
    record, found = context.record, foreseen(context, schema, rules_of(schema))
    keys = {need.key for need in found}
    grouped: dict[str, dict[str, Needed]] = {name: {} for name in _DOCUMENTS}
    for need, conditions in found.items():
        # A table that is wholly absent need not be asked for again by row or column.
        if (table := table_of(need.key, schema)) not in keys or table == need.key:
            for each, rows in _in_full(need, record, schema):
                needed = Needed(each.key, say(_asked(each, schema)), say(worded(conditions)), rows)
                grouped[_document(each.key, schema)].setdefault(each.key, needed)
    requests = [
        Request(name, say(_DOCUMENTS[name]), _in_order(list(needs.values()), decisive))
        for name, needs in grouped.items()
        if needs
    ]
    return tuple(sorted(requests, key=lambda each: not any(need.key in decisive for need in each.needs)))


def _in_order(needs: Sequence[Needed], decisive: set[str]) -> tuple[Needed, ...]:
    conditions = ["", *(each.condition for each in needs)]
    return tuple(sorted(needs, key=lambda each: (conditions.index(each.condition), each.key not in decisive)))
