"""Everything that a record will be found to lack, even what comes to light only once other things are given.

The absent values are stood in for, and the rules are tried again, until none asks for more. Each open question is
given each of its answers in turn.
"""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from shedcheck.model.copies import replace
from shedcheck.model.fields import Column, Field, Table
from shedcheck.model.record import Entry, Record, Rows, Written
from shedcheck.model.rule import Rule
from shedcheck.model.schema import Schema
from shedcheck.model.terms import Absent, Context, Need, Term, walk


class Answered(NamedTuple):
    """A question's field and some of its answers. With no field, it stands for the size of the values that are given."""

    field: Field[Any] | None
    answers: frozenset[Any] = frozenset()


Condition = tuple[Answered, ...]
# Each need, with the conditions any of which brings it about. The empty condition always holds.
Foreseen = dict[Need, set[Condition]]
_SOME_DAY = datetime(2000, 1, 1)
_DEEPEST = 5


@lru_cache(maxsize=8192)
def _leaves(judge: Term[Any]) -> frozenset[str]:
    """The fields, tables and columns that it may ask for."""
    terms = walk([judge], needed_only=True)
    return frozenset(
        t.need.key if isinstance(t, Column) else t.key for t in terms if isinstance(t, Field | Column | Table)
    )


def table_of(key: str, schema: Schema) -> str | None:
    return next((table for table in schema.tables if f"{key}.".startswith(f"{table}.")), None)


def _answers(field: Field[Any] | None) -> list[Any]:
    if not field or field.key.startswith("declarations."):
        return []
    return [True, False] if field.kind == "flag" else list(field.choices)


def _is_declared(need: Need) -> bool:
    return need.key.startswith("declared.")


def _stand_in(field: Field[Any], high: bool, step: int = 0) -> Any:
    if field.kind in ("number", "count"):
        low, top = field.plausible
        value = low + (top - low) * (0.9 if high else 0.1)
        return field.plausible[high] if field.kind == "count" else value
    moment = _SOME_DAY + timedelta(hours=step)
    others = {"moment": moment, "day": moment.date(), "flag": True}
    return others.get(field.kind, next(iter(field.choices), "?"))


class _Foresight:
    def __init__(self, judged: Context, schema: Schema, high: bool) -> None:
        self._judged, self._schema, self._high = judged, schema, high

    def _with(self, record: Record, needs: Iterable[Need]) -> Record:
        entries, tables = dict(record.entries), dict(record.tables)
        for need in needs:
            if field := self._schema.fields.get(need.key):
                value = _stand_in(field, self._high)
                written = Written(Decimal(f"{value:.4f}"), field.unit) if field.kind in ("number", "count") else None
                entries[need.key] = Entry(value, "", written)
            elif key := table_of(need.key, self._schema):
                known = self._schema.tables[key]
                steps = range(known.rows or 3)
                columns = {name: [_stand_in(f, self._high, n) for n in steps] for name, f in known.columns.items()}
                tables[key] = Rows(columns, len(steps), lambda *_at: "")
        return replace(record, entries=entries, tables=tables)

    def _may_ask_for_more(self, rules: Iterable[Rule], record: Record, found: Foreseen) -> list[Rule]:
        known = {need.key for need in found} | record.entries.keys() | record.tables.keys()
        known |= {f"{key}.{name}" for key, rows in record.tables.items() for name in rows.columns}
        return [rule for rule in rules if not _leaves(rule.judge) <= known]

    def _waiting(self, record: Record, rules: Iterable[Rule]) -> Iterator[tuple[Rule, tuple[Need, ...]]]:
        context = self._judged if record is self._judged.record else Context(record)
        for rule in rules:
            try:
                context.get(rule.judge)
            except Absent as absent:
                yield rule, absent.needs
            except Exception:  # A rule may make nothing of values that only stand in.
                continue
        if context is not self._judged:
            context.release()

    def _question(self, needs: Iterable[Need]) -> Field[Any] | None:
        return next((field for need in needs if _answers(field := self._schema.fields.get(need.key))), None)

    def explore(self, record: Record, rules: Sequence[Rule], depth: int = 0) -> Foreseen:
        found: Foreseen = {}
        while True:
            waiting = list(self._waiting(record, rules))
            new = [need for _rule, needs in waiting for need in needs if need not in found]
            found |= {need: {()} for need in new}
            # A declared figure only ends a comparison, and one that stands in would have it look for slips.
            if not (values := [need for need in new if not (self._question([need]) or _is_declared(need))]):
                break
            record = self._with(record, values)
            # At the top, a value that is given may bring a rule into force that had no bearing before.
            rules = self._may_ask_for_more([rule for rule, _needs in waiting] if depth else rules, record, found)
        questions: dict[Field[Any], list[Rule]] = {}
        needs_of = {rule.id: needs for rule, needs in waiting}
        for rule in (
            self._may_ask_for_more((rule for rule, _needs in waiting), record, found) if depth < _DEEPEST else ()
        ):
            if question := self._question(needs_of[rule.id]):
                questions.setdefault(question, []).append(rule)
        for question, own in questions.items():
            _add(found, self._by_answer(record, question, own, depth))
        return found

    def _by_answer(self, record: Record, question: Field[Any], rules: Sequence[Rule], depth: int) -> Foreseen:
        answers: dict[tuple[Need, Condition], set[Any]] = {}
        for answer in _answers(question):
            supposed = replace(record, entries={**record.entries, question.key: Entry(answer, "")})
            for need, conditions in self.explore(supposed, rules, depth + 1).items():
                for condition in conditions:
                    answers.setdefault((need, condition), set()).add(answer)
        found: Foreseen = {}
        for (need, condition), own in answers.items():
            always = len(own) == len(_answers(question))
            found.setdefault(need, set()).add(condition if always else (Answered(question, frozenset(own)), *condition))
        return found


def _add(into: Foreseen, more: Foreseen) -> None:
    for need, conditions in more.items():
        into.setdefault(need, set()).update(conditions)


def foreseen(judged: Context, schema: Schema, rules: Sequence[Rule]) -> Foreseen:
    """What is asked for with small values alone, or with large ones alone, depends on the values."""
    rules = [rule for rule in rules if rule.on_absence == "missing"]
    low, high = (_Foresight(judged, schema, end).explore(judged.record, rules) for end in (False, True))
    found: Foreseen = {}
    for need in {**low, **high}:
        conditions = low.get(need, set()) | high.get(need, set())
        found[need] = conditions if need in low and need in high else {each or (Answered(None),) for each in conditions}
    return found
