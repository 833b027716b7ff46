"""Which parts of a record each rule looked at, so that a change need only judge those rules again."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

from shedcheck.bundle.catalog import Phrasebook
from shedcheck.engine.findings import rules_of, run_rule
from shedcheck.engine.surplus import counted
from shedcheck.model.copies import replace
from shedcheck.model.record import Record
from shedcheck.model.rule import Rule
from shedcheck.model.schema import Schema
from shedcheck.model.terms import Context, Lazy

_ALL = "*"


def _watched(members: dict[str, Any], note: Callable[[str], None]) -> Any:
    class Watched(Mapping[str, Any]):
        def __getitem__(self, key: str) -> Any:
            note(key)
            return members[key]

        def __iter__(self) -> Iterator[str]:
            note(_ALL)
            return iter(members)

        def __len__(self) -> int:
            note(_ALL)
            return len(members)

    return Watched()


class Dependence:
    """A context hands each term the places that its inputs cited. Here every key that is looked up is cited too."""

    def __init__(self, record: Record, schema: Schema, say: Phrasebook) -> None:
        self._schema, self._whole = schema, counted(record, schema)
        context = Context(self._whole)
        entries, tables = (_watched(each, context.cite) for each in (self._whole.entries, self._whole.tables))
        context.record = replace(self._whole, entries=entries, tables=tables)
        self._looked_at: list[tuple[Rule, frozenset[str]]] = []
        for rule in rules_of(schema):
            context.get(run := Lazy(partial(run_rule, rule, schema=schema, say=say), ()))
            self._looked_at.append((rule, frozenset(context.places(run))))
        context.release()

    def affected(self, changed: Record) -> list[Rule]:
        """The rules that may find something else in this record, which holds no more than the first."""
        before, after = self._whole, counted(changed, self._schema)
        keys = {_ALL, *(key for key, entry in before.entries.items() if after.entries.get(key) is not entry)}
        keys |= {key for key, rows in before.tables.items() if after.tables.get(key) is not rows}
        return [rule for rule, looked_at in self._looked_at if not keys.isdisjoint(looked_at)]
