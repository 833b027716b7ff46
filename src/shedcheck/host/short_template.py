"""A template without what is known, does not apply, or can be taken from a log."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import NamedTuple

from shedcheck.bundle.catalog import Catalog
from shedcheck.engine.derived import AIR, logs_of_the_air
from shedcheck.engine.findings import rules_of
from shedcheck.engine.foresight import Condition, foreseen, table_of
from shedcheck.engine.requests import worded
from shedcheck.engine.surplus import counted
from shedcheck.host.lab.index import Laboratory, contents_of
from shedcheck.host.lab.taking import Taker
from shedcheck.host.records import Records
from shedcheck.laboratory.lending import wanted_by
from shedcheck.laboratory.offers import FAMILY, IDS, place_of
from shedcheck.model.copies import replace
from shedcheck.model.errors import InputError, Problem
from shedcheck.model.fields import Column
from shedcheck.model.messages import Text, _
from shedcheck.model.record import FORMAT, Entry, Record
from shedcheck.model.schema import Schema
from shedcheck.model.terms import Context, walk
from shedcheck.reading.sources import load_all
from shedcheck.rules.evaporative import fields as shed
from shedcheck.rules.evaporative.conditioning import FromTheSoakLog
from shedcheck.rules.evaporative.watched import OrLogged

_MOST_TRIED = 6
# No rule needs them, but each can change the result or names the vehicle.
_OPTIONAL = ("report.purpose", "vehicle.vin", "vehicle.volume")


class Short(NamedTuple):
    """`keys` are the fields, tables and columns to show, each with the condition under which it is needed."""

    record: Record
    keys: dict[str, Text]


def _answered(records: Records, schema: Schema, answers: Mapping[str, object]) -> Record:
    labels = records.labels(schema.procedure.id)
    if unknown := [key for key in answers if key not in schema.fields]:
        raise InputError(Problem("", key[:80], labels.unknown_key(key)) for key in unknown)
    try:
        return records.read(load_all({**answers, "format": FORMAT, "procedure": schema.procedure.id}, ()), None)
    except InputError as error:
        raise InputError(
            (Problem("", each.place.strip("/"), each.text) for each in error.problems), error.language
        ) from None


def _with_ids(record: Record, ids: Mapping[str, str | None]) -> Record:
    return replace(record, entries={**{key: Entry(id, "") for key, id in ids.items() if id}, **record.entries})


def _from_logs(schema: Schema) -> Iterator[tuple[str, Column[float]]]:
    for term in walk(rule.judge for rule in schema.procedure.rules):
        if isinstance(term, OrLogged) and (term.column is not shed.soak_air or shed.parked_at.key in schema.fields):
            yield from ((f"{term.key}_{end}", term.column) for end in ("min", "max"))
        elif isinstance(term, FromTheSoakLog):
            yield from ((key, shed.soak_air) for key in term.keys)


def _needs(records: Iterable[Record], schema: Schema) -> dict[str, set[Condition]]:
    found: dict[str, set[Condition]] = {}
    for record in records:
        context = Context(counted(record, schema))
        for need, conditions in foreseen(context, schema, rules_of(schema)).items():
            found.setdefault(table_of(need.key, schema) or need.key, set()).update(conditions)
        context.release()
    return found


def _shown(needs: Mapping[str, set[Condition]], schema: Schema) -> dict[str, Text]:
    keys: dict[str, Text] = {
        key: worded(conditions) or (_("Only where it applies.") if key not in schema.needed else "")
        for key, conditions in needs.items()
        if key in schema.asked
    }
    for table in [key for key in keys if key in schema.tables]:
        keys |= {key: "" for name in schema.tables[table].columns if (key := f"{table}.{name}") in schema.asked}
    for readings, log in logs_of_the_air(schema).items():
        if log in keys:
            keys.pop(f"{readings}.{AIR}", None)
    for key, column in _from_logs(schema):
        known = schema.tables.get(column.table.key)
        if key in keys and known and column.name in known.columns:
            keys.setdefault(column.table.key, keys[key])
            keys |= {f"{column.table.key}.time": "", column.need.key: ""}
            del keys[key]
    return keys


def short_template(
    records: Records, catalog: Catalog, schema: Schema, answers: Mapping[str, object], laboratory: Laboratory | None
) -> Short:
    """Where the answers name no enclosure, batch or family, it serves for any of the folder's latest."""
    own, lab = _answered(records, schema, answers), None if laboratory is None else contents_of(laboratory)
    owners = {key: lab.shelf.latest_owners(of) for of, key in IDS.items() if key in schema.fields} if lab else {}
    open_ids = {key: ids[:_MOST_TRIED] for key, ids in owners.items() if ids and key not in own.entries}
    trials: Sequence[Record] = [own]
    if lab:
        supposed = [
            _with_ids(own, {key: id or open_ids[key][0] for key, id in zip(open_ids, ids, strict=True)})
            for ids in zip_longest(*open_ids.values())
        ]
        trials = [
            Taker(records, catalog, [], lab).add_to(each, wanted_by(each, schema, today=True)).record
            for each in supposed or [own]
        ]
    keys = _shown(_needs(trials, schema), schema) | dict.fromkeys(open_ids, "")
    keys = {key: _("Optional.") for key in _OPTIONAL if key in schema.asked} | keys
    only_enclosure = {key: ids[0] for key, ids in open_ids.items() if key == shed.enclosure_id.key and len(ids) == 1}
    return Short(_with_ids(own, only_enclosure), keys)


def family_template(records: Records, schema: Schema, answers: Mapping[str, object]) -> Short:
    """What holds for every vehicle of a family."""
    keys = [key for key in schema.fields if (place := place_of(key)) and place[0] == FAMILY]
    dates = ("canister.aged_on", "permeability.tested_on")
    shown = [key for key in keys if key in schema.asked or key in dates]
    return Short(_answered(records, schema, answers), dict.fromkeys([IDS[FAMILY], *shown], ""))
