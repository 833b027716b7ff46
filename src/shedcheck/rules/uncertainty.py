"""Expanded uncertainty by the GUM, from stated accuracies, and its distance from the limit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from shedcheck.model.messages import Text, _
from shedcheck.model.numbers import quantity
from shedcheck.model.rule import Outcome, Regulation, Rule
from shedcheck.model.terms import Context, Inapplicable, Lazy, Term, constant
from shedcheck.rules.checks import Allowed, allowed_term

COVERAGE_FACTOR = 2.0
_GUM = Regulation("JCGM 100:2008", "2008")


@dataclass(frozen=True)
class Influence:
    """One source of error. `error` is a term inside the calculation that is zero until the budget moves it."""

    label: Text
    accuracy: Term[float]
    error: Term[float]


def no_error() -> Term[float]:
    return constant(0.0)


def margin(name: str, result: Term[float], limit: Allowed, influences: Sequence[Influence]) -> Rule:
    """Each accuracy is the half-width of a rectangular distribution, and the sources are independent."""
    bound = allowed_term(limit)
    accuracies = [influence.accuracy for influence in influences]

    def judge(context: Context) -> Outcome:
        value, *stated = context.all([result, *accuracies])
        budget = []
        for influence, accuracy in zip(influences, stated, strict=True):
            standard = accuracy / math.sqrt(3)
            up, down = (context.swapped({influence.error: constant(e)}).get(result) for e in (standard, -standard))
            budget.append((influence.label, "± " + quantity(accuracy, influence.accuracy.unit), abs(up - down) / 2))
        expanded = COVERAGE_FACTOR * math.hypot(*(share for *_source, share in budget))
        about = {name: {"uncertainty": (expanded, COVERAGE_FACTOR, budget)}}
        try:
            distance = context.get(bound).high - value
        except Inapplicable as no_limit:
            return Outcome("not_applicable", detail=no_limit.reason, about=about)
        found = _(
            "margin {margin}, U = {expanded}",
            margin=quantity(distance, result.unit, 3),
            expanded=quantity(expanded, result.unit, 2),
        )
        if abs(distance) > expanded:
            return Outcome("pass", found, about=about)
        detail = _("The limit lies inside the uncertainty interval. The verdict does not change.")
        return Outcome("fail", found, detail=detail, about=about)

    title = _("{result}: margin and uncertainty", result=result.label)
    judged = Lazy(judge, (result, bound, *accuracies))
    return Rule(f"result.{name}_margin", title, _GUM("5.1.2, 6.2"), judged, _("margin above U (k = 2)")).advisory()
