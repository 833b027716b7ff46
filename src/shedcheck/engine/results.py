"""The results that were worked out, each with its formula and inputs."""

from collections.abc import Iterable, Mapping
from typing import Any

from shedcheck.bundle.catalog import Phrasebook
from shedcheck.engine.declared import figures_of
from shedcheck.model.assessment import Contribution, Declared, Input, Result, Uncertainty
from shedcheck.model.calculation import Calculation
from shedcheck.model.numbers import figure
from shedcheck.model.rule import Outcome
from shedcheck.model.schema import Schema
from shedcheck.model.terms import Context
from shedcheck.rules.results import displayed

_Facts = dict[str, dict[str, Any]]


def _result(
    calculation: Calculation, value: float, facts: Mapping[str, Any], context: Context, say: Phrasebook
) -> Result:
    inputs = tuple(
        Input(symbol, say(term.label), float(context.get(term)), term.unit, context.places(term))
        for symbol, term in calculation.symbols.items()
    )
    numbers = {
        each.symbol: figure(each.value, 7) if each.value >= 0 else f"({figure(each.value, 7)})" for each in inputs
    }
    uncertainty = None
    if "uncertainty" in facts:
        expanded, coverage, budget = facts["uncertainty"]
        uncertainty = Uncertainty(expanded, coverage, tuple(Contribution(say(s), a, u) for s, a, u in budget))
    return Result(
        value,
        calculation.unit,
        facts.get("reported") or displayed(value),
        say(calculation.label),
        calculation.formula.format_map({symbol: symbol for symbol in numbers}),
        calculation.formula.format_map(numbers),
        inputs,
        calculation.headline,
        facts.get("declared"),
        say(facts["limit"]) if "limit" in facts else None,
        facts.get("status"),
        facts.get("margin"),
        uncertainty,
    )


def facts_about_results(outcomes: Iterable[Outcome]) -> _Facts:
    facts: _Facts = {}
    for outcome in outcomes:
        for name, more in outcome.about.items():
            facts.setdefault(name, {}).update(more)
    return facts


def declared_only(context: Context, schema: Schema, facts: _Facts, say: Phrasebook) -> dict[str, Declared]:
    shown = {}
    for each in figures_of(schema):
        if each.is_declared(context.record) and not each.is_recomputed(context):
            known = facts.get(each.name, {})
            limit = say(known["limit"]) if "limit" in known else None
            text, label = each.text(context.record), say(each.result.label)
            shown[each.name] = Declared(text, each.field.unit, label, limit, known.get("status"))
    return shown


def collect_results(context: Context, facts: _Facts, say: Phrasebook) -> dict[str, Result]:
    return {
        term.name: _result(term, value, facts.get(term.name, {}), context, say)
        for term, value in context.known()
        if isinstance(term, Calculation)
    }
