"""Working a term out for every answer that the record leaves open."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from typing import Any, Generic, TypeVar

from shedcheck.model.copies import replace
from shedcheck.model.fields import Field
from shedcheck.model.record import Entry, Record, Written
from shedcheck.model.rule import Rule
from shedcheck.model.terms import Absent, Context, Gap, Inapplicable, Need, Term, derive, merged

T = TypeVar("T")
_MOST_CASES = 400


@dataclass(frozen=True)
class Case(Generic[T]):
    """`supposed` are the fields that were given a value. A number among them stands at an end of its plausible range."""

    context: Context
    supposed: tuple[Field[Any], ...]
    value: T | None = None
    gap: Gap | None = None


def with_entry(record: Record, key: str, entry: Entry) -> Record:
    return replace(record, entries={**record.entries, key: entry})


def _answers(field: Field[Any]) -> list[Entry]:
    if field.kind == "flag":
        return [Entry(True, ""), Entry(False, "")]
    if field.kind in ("number", "count"):
        return [Entry(end, "", Written(Decimal(str(end)), field.unit)) for end in field.plausible]
    return [Entry(choice, "") for choice in field.choices]


def cases(
    term: Term[T], record: Record, swaps: Mapping[Term[Any], Term[Any]], fields: Mapping[str, Field[Any]]
) -> list[Case[T]]:
    """One case if nothing is open. A declared figure is never supposed."""

    def explore(record: Record, supposed: tuple[Field[Any], ...]) -> Iterator[Case[T]]:
        context = Context(record, swaps)
        try:
            yield Case(context, supposed, context.get(term))
        except Gap as gap:
            keys = [need.key for need in gap.needs] if isinstance(gap, Absent) else []
            if keys and all(
                key in fields and not key.startswith("declared.") and _answers(fields[key]) for key in keys
            ):
                for entry in _answers(fields[keys[0]]):
                    yield from explore(with_entry(record, keys[0], entry), (*supposed, fields[keys[0]]))
            else:
                yield Case(context, supposed, gap=gap)

    found = list(islice(explore(record, ()), _MOST_CASES))
    if len(found) < _MOST_CASES:
        return found
    return [Case(Context(record, swaps), (), gap=Absent())]


def what_is_open(found: Iterable[Case[Any]]) -> Gap:
    """Why the cases settle nothing: what they had to suppose, or else their own gaps."""
    found = list(found)
    needs = [Need(field.key, field.label) for case in found for field in case.supposed[:1]]
    gaps = [case.gap for case in found if case.gap and not isinstance(case.gap, Inapplicable)]
    return merged([*[Absent(*needs)] * bool(needs), *gaps])


def cited_like(model: Rule, rule: Rule) -> Rule:
    if model.variant is None:
        return rule
    return replace(
        rule, variant=derive(lambda variant: cited_like(variant, replace(rule, clause=variant.clause)), model.variant)
    )
