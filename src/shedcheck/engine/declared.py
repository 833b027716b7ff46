"""Judging the figures that a laboratory declares, where nothing can be recomputed.

Both rules follow from a procedure's own `limit.*` and `declared.*` rules, with the declared figure put in the
result's place. So they use its limits and formulas, and no plugin states them twice.
"""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from operator import truediv
from typing import Any

from msgspec import Struct

from shedcheck.engine.suppositions import Case, cases, cited_like, what_is_open, with_entry
from shedcheck.model import units
from shedcheck.model.calculation import Calculation
from shedcheck.model.copies import replace
from shedcheck.model.fields import Field
from shedcheck.model.messages import Text, _, clauses, labelled, listed, qualified
from shedcheck.model.numbers import decimals_of, figure, quantity, settled, with_unit
from shedcheck.model.record import Entry, Record
from shedcheck.model.rule import Outcome, Rule
from shedcheck.model.schema import Schema
from shedcheck.model.terms import (
    Absent,
    Context,
    Gap,
    Inapplicable,
    Lazy,
    Need,
    Term,
    Undecided,
    constant,
    derive,
    merged,
    walk,
)
from shedcheck.model.tolerance import Note
from shedcheck.rules.results import Agreement, exact

_RECOMPUTED = _("The result was recomputed from the readings.")
_NOT_RECOMPUTED = _("This is the laboratory's own figure. It was not recomputed.")


class Figure(Struct, frozen=True, eq=False):
    """A result, the field in which it is declared, and the rules that compare and limit it."""

    name: str
    field: Field[float]
    result: Term[float]
    agreement: Rule
    limit: Rule | None

    def is_declared(self, record: Record) -> bool:
        return self.field.key in record.entries

    def is_recomputed(self, context: Context) -> bool:
        try:
            context.get(self.result)
        except Exception:  # a crash is reported by the rule that meets it
            return False
        return True

    def without_factor(self) -> Term[float]:
        """The declared figure, supposing that it already holds a factor that the total applies."""
        factors = [term.factor for term in walk([self.agreement.judge]) if isinstance(term, Agreement) and term.factor]
        return derive(truediv, self.field, factors[0]) if factors else self.field

    def text(self, record: Record) -> str:
        written = record.entries[self.field.key].written
        assert written
        return f"{written.relation}{exact(written, self.field.unit):f}"


_Parts = Mapping[Figure, list[Figure]]


def figures_of(schema: Schema) -> list[Figure]:
    rules = {rule.id: rule for rule in schema.procedure.rules}
    return [
        Figure(name, schema.fields[id], rule.subject, rule, rules.get(f"limit.{name}"))
        for id, rule in rules.items()
        if (name := id.removeprefix("declared.")) != id and id in schema.fields and rule.subject is not None
    ]


def _against_limit(declared: Figure, limit: Rule, record: Record, schema: Schema) -> Outcome:
    entry = record.entries[declared.field.key]
    at_least = bool(entry.written and entry.written.relation in (">", "≥"))
    found = cases(
        limit.judge, record, {declared.result: constant(entry.value) if at_least else declared.field}, schema.fields
    )
    outcomes = [case.value for case in found if case.value]
    if at_least and {each.status for each in outcomes} != {"fail"}:
        raise Undecided(_("“{label}” is given as a bound, and a measured value is needed.", label=declared.field.label))
    if not outcomes and all(isinstance(case.gap, Inapplicable) for case in found):
        raise merged([case.gap for case in found if case.gap])
    if len(outcomes) < len(found) or len({each.status for each in outcomes}) > 1:
        raise what_is_open(found)

    def nearness(outcome: Outcome) -> float:
        return abs(float(outcome.about.get(declared.name, {}).get("margin", 0)))

    nearest = min(outcomes, key=nearness)
    shown = labelled(declared.result.label, with_unit(declared.text(record), declared.field.unit))
    supposed = dict.fromkeys(field.label for case in found for field in case.supposed)
    whichever = _("This holds whatever is stated for: {fields}.", fields=listed(supposed)) if supposed else ""
    return replace(nearest, found=shown, detail=whichever, places=(record.entries[declared.field.key].place,))


def _together(judged: Iterable[Outcome | Gap]) -> Outcome:
    """A fail settles it. Otherwise every figure must be decided."""
    results = list(judged)
    outcomes = [each for each in results if isinstance(each, Outcome)]
    gaps = [each for each in results if isinstance(each, Gap)]
    failed = [each for each in outcomes if each.status == "fail"]
    undecided = [gap for gap in gaps if not isinstance(gap, Inapplicable)]
    if not failed and (undecided or not outcomes):
        raise merged(undecided or gaps[::-1])
    shown = failed or outcomes
    return Outcome(
        shown[0].status,
        clauses(each.found for each in shown),
        clauses(each.required for each in shown),
        next((each.detail for each in shown if each.detail), ""),
        tuple(place for each in shown for place in each.places),
        tuple(dict.fromkeys(note for each in shown for note in each.notes)),
        {name: facts for each in outcomes for name, facts in each.about.items()},
    )


def _as_declared(whole: Figure, parts: _Parts, record: Record, *, scaled: bool) -> dict[Term[Any], Term[Any]]:
    """The parts' declared figures in their results' places. A subtotal stands as declared, unless only its parts are."""
    return {
        part.result: part.without_factor() if scaled else part.field
        for part in parts[whole]
        if part.is_declared(record) or not any(each.is_declared(record) for each in parts[part])
    }


def _parts_over_limit(whole: Figure, limit: Rule, parts: _Parts, context: Context, schema: Schema) -> Outcome | None:
    """Whatever total is declared, the parts that are recomputed or declared may exceed the limit by themselves."""
    record = context.record
    recomputed = [part for part in parts[whole] if part.is_recomputed(context)]
    known = [part for part in parts[whole] if part in recomputed or part.is_declared(record)]
    if not known:
        return None
    # A part that is not known can only add to them.
    swaps: dict[Term[Any], Term[Any]] = {
        part.result: part.without_factor().otherwise(0.0)
        for part in parts[whole]
        if part not in recomputed and (part in known or not any(each in known for each in parts[part]))
    }
    found = cases(limit.judge, record, swaps, schema.fields)
    if not all(case.value and case.value.status == "fail" for case in found) or not (first := found[0].value):
        return None
    shown = labelled(_("Sum of the known parts") if recomputed else _("Sum of the declared figures"), first.found)
    return replace(first, found=shown, places=found[0].context.places(limit.judge), about={})


def _require_every_part(whole: Figure, parts: _Parts, record: Record, schema: Schema) -> None:
    """A total that may leave out a day or a factor is not held against a limit that is for all of them."""
    if record.by_another_method and parts[whole]:
        raise Undecided(
            _("It was declared under {other}, which adds up its result in another way.", other=record.filed_title)
        )
    for subtotal in (part for part in parts[whole] if not part.is_declared(record)):
        if any(each.is_declared(record) for each in parts[subtotal]):
            found = cases(subtotal.result, record, {each.result: each.field for each in parts[subtotal]}, schema.fields)
            if all(case.gap for case in found):
                raise merged([case.gap for case in found if case.gap])
    if not parts[whole]:
        return
    found = cases(whole.result, record, _as_declared(whole, parts, record, scaled=False), schema.fields)
    ranged = [case for case in found if any(field.kind == "number" for field in case.supposed) and not case.gap]
    total = record.entries[whole.field.key]
    if ranged and settled(total.value - min(case.value or 0 for case in ranged)) <= _half_unit(total, whole.field):
        unknown = dict.fromkeys(field for case in ranged for field in case.supposed if field.kind == "number")
        raise Absent(*(Need(field.key, field.label) for field in unknown))


def _limit_rule(limited: list[tuple[Figure, Rule]], parts: _Parts, schema: Schema) -> Rule:
    def each(context: Context) -> Iterator[Outcome | Gap]:
        for declared, limit in limited:
            try:
                if declared.is_recomputed(context):
                    raise Inapplicable(_RECOMPUTED)
                over = _parts_over_limit(declared, limit, parts, context, schema)
                if not declared.is_declared(context.record):
                    if over:
                        yield over
                        continue
                    context.all([limit.judge.otherwise(None), declared.field])
                stated = _against_limit(declared, limit, context.record, schema)
                if stated.status != "fail" and not over:
                    _require_every_part(declared, parts, context.record, schema)
                yield over if over and stated.status != "fail" else stated
            except Gap as gap:
                yield gap

    first = limited[0][1]
    unconfirmed = [note for _figure, limit in limited for note in limit.notes if note.kind == "unconfirmed"]
    rule = Rule(
        "limit.declared",
        _("Declared result against the limit, not recomputed"),
        first.clause,
        Lazy(lambda context: _together(each(context)), ()),
        _("the limit of the recomputed result"),
        (Note("declared", _NOT_RECOMPUTED), *dict.fromkeys(unconfirmed)),
        exemptions=(_RECOMPUTED,),
    )
    return cited_like(first, rule)


def _half_unit(entry: Entry, field: Field[Any]) -> float:
    if not entry.written or not (entry.written.number or decimals_of(entry.written.number)):
        return 0.0
    factor, _offset = units.linear(entry.written.unit, field.unit)
    return factor * 0.5 * 10.0 ** -decimals_of(entry.written.number)


def _working(result: Term[float], context: Context) -> Text:
    if not isinstance(result, Calculation):
        return ""
    numbers = {symbol: figure(context.get(term), 6) for symbol, term in result.symbols.items()}
    labels = listed(term.label for term in result.inputs if term.label)
    return qualified(f"= {result.formula.format_map(numbers)}", labels)


class _Sum:
    """A declared figure that is made of other declared figures."""

    def __init__(self, whole: Figure, parts: _Parts, schema: Schema) -> None:
        self.whole, self._parts, self._schema = whole, parts, schema

    def _slack(self, case: Case[float], swaps: Mapping[Term[Any], Term[Any]]) -> float:
        """How far the rounding of the figures that were used can move the sum."""
        record, whole = case.context.record, self.whole
        slack = _half_unit(record.entries[whole.field.key], whole.field)
        used = {swaps.get(term, term) for term, _value in case.context.known()}
        for field in (term for term in used if isinstance(term, Field) and term.kind == "number"):
            entry = record.entries[field.key]
            if field not in case.supposed and field.unit.startswith(whole.field.unit):
                moved = with_entry(record, field.key, replace(entry, value=entry.value + _half_unit(entry, field)))
                slack += abs(Context(moved, swaps).get(whole.result) - (case.value or 0))
        return slack

    def judge(self, context: Context) -> Outcome:
        plain = self._judge(context, scaled=False)
        if plain.status == "fail" and (scaled := self._judge(context, scaled=True)).status == "pass":
            return scaled
        return plain

    def _judge(self, context: Context, *, scaled: bool) -> Outcome:
        record, whole = context.record, self.whole
        if whole.is_recomputed(context):
            raise Inapplicable(_RECOMPUTED)
        swaps = _as_declared(whole, self._parts, record, scaled=scaled)
        found = cases(whole.result, record, swaps, self._schema.fields)
        if gaps := [case.gap for case in found if case.gap]:
            raise merged([*gaps, *[Absent(Need(whole.field.key, whole.field.label))] * (not whole.is_declared(record))])
        stated, unit = context.get(whole.field), whole.field.unit
        shown = labelled(whole.result.label, with_unit(whole.text(record), unit))
        places = tuple(dict.fromkeys([record.entries[whole.field.key].place, *found[0].context.places(whole.result)]))
        sums = [(case, case.value or 0.0, self._slack(case, swaps)) for case in found]
        ranged = [each for each in sums if any(field.kind == "number" for field in each[0].supposed)]
        fixed = [each for each in sums if each not in ranged]
        for case, value, slack in fixed:
            if settled(abs(value - stated)) <= settled(slack):
                return Outcome("pass", shown, quantity(value, unit, 6), _working(whole.result, case.context), places)
        least, most = (min(v - s for _c, v, s in ranged), max(v + s for _c, v, s in ranged)) if ranged else (1, 0)
        if settled(least) <= settled(stated) <= settled(most):
            unknown = [field for case, _v, _s in ranged for field in case.supposed if field.kind == "number"]
            raise Absent(*(Need(field.key, field.label) for field in unknown))
        if record.filed_as != record.procedure or record.by_another_method:
            raise Undecided(_("It was declared under {other}, and differs here.", other=record.filed_title))
        allowed: list[Text] = [*dict.fromkeys(quantity(value, unit, 6) for _case, value, _slack in fixed)]
        if ranged:
            allowed.append(_("{low} to {high}", low=figure(least, 4), high=quantity(most, unit)))
        detail = _("The declared parts do not give the declared figure, even allowing for their rounding.")
        return Outcome("fail", shown, listed(allowed), detail, places)


def _sum_rule(parts: _Parts, schema: Schema) -> list[Rule]:
    sums = [_Sum(whole, parts, schema) for whole in parts if parts[whole]]
    totals = [each for each in sums if not any(each.whole in held for held in parts.values())]

    def each(context: Context) -> Iterator[Outcome | Gap]:
        for one in sums:
            try:
                yield one.judge(context)
            except Gap as gap:
                # A subtotal need not be declared beside its parts.
                yield from [gap] * (one in totals)

    def judge(context: Context) -> Outcome:
        if all(total.whole.is_recomputed(context) for total in totals):
            raise Inapplicable(_RECOMPUTED)
        if (limit := totals[0].whole.limit) and not totals[0].whole.is_declared(context.record):
            # Where the limit does not apply, no total is asked for.
            with suppress(Absent, Undecided):
                context.get(limit.judge)
        return _together(each(context))

    reading = _("Each declared figure may be off by half a unit of its last decimal.")
    return [
        cited_like(
            total.whole.agreement,
            Rule(
                "declared.sum",
                _("Sum of the declared figures"),
                total.whole.agreement.clause,
                Lazy(judge, ()),
                _("what the procedure's formula gives from the declared parts"),
                (Note("reading", reading),),
                exemptions=(_RECOMPUTED,),
            ),
        )
        for total in totals[:1]
    ]


def declared_rules(schema: Schema) -> list[Rule]:
    figures = figures_of(schema)
    inside = {each: set(walk(each.result.inputs)) for each in figures}
    parts = {each: [other for other in figures if other.result in inside[each]] for each in figures}
    limited = [(each, each.limit) for each in figures if each.limit]
    rules = [*([_limit_rule(limited, parts, schema)] if limited else []), *_sum_rule(parts, schema)]
    taken = {rule.id for rule in schema.procedure.rules}
    return [rule for rule in rules if rule.id not in taken]
