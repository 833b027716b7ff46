"""From the masses of an evaporative test to its total, and the rules on that total."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache

from shedcheck.methods.rounding import half_up
from shedcheck.model.calculation import Calculation, sum_of
from shedcheck.model.fields import Field
from shedcheck.model.messages import _, labelled, qualified
from shedcheck.model.numbers import decimals_of, quantity, settled
from shedcheck.model.record import Written
from shedcheck.model.rule import Clause, Outcome, Rule, outcome
from shedcheck.model.spans import Span
from shedcheck.model.terms import (
    Absent,
    Context,
    Gap,
    Inapplicable,
    Lazy,
    Term,
    Undecided,
    constant,
    derive,
    gather,
    given,
    term_of,
)
from shedcheck.model.tolerance import Note, tolerance
from shedcheck.rules.checks import Allowed, all_of, allowed_term, judged, rule, within
from shedcheck.rules.evaporative import choosing
from shedcheck.rules.evaporative import fields as shed
from shedcheck.rules.evaporative.fields import Sealed
from shedcheck.rules.evaporative.masses import Losses
from shedcheck.rules.results import Rounding, Slip, declared_agrees, declared_field, emission_limit, exact
from shedcheck.rules.uncertainty import margin

TOTAL = _("Total")
_DECLARED = {
    name: declared_field(name, label, "g", 100)
    for name, label in (("hot_soak", shed.hot_soak.label), ("diurnal", shed.diurnal.label), ("total", TOTAL))
}
_NOISE_SHARE, _NOISE_WITHOUT_LIMIT = 0.01, 0.001
_ALLOWANCE_SCALE = constant(1.0)


def allowance(term: Term[float]) -> Term[float]:
    """Mark a term of the total as a deterioration or permeation term, which laboratories tend to leave out."""
    return derive(lambda value, scale: value * scale, term, _ALLOWANCE_SCALE, label=term.label, unit=term.unit)


def _by_day(days: Sequence[Term[float]]) -> dict[str, Term[float] | float]:
    return {f"MD{number}": day for number, day in enumerate(days, 1)}


def all_days(days: Sequence[Term[float]]) -> Calculation:
    return sum_of("diurnal", shed.diurnal.label, "g", _by_day(days))


def highest_day(days: Sequence[Term[float]]) -> Calculation:
    symbols = _by_day(days)
    formula = "max(" + ", ".join(f"{{{symbol}}}" for symbol in symbols) + ")"
    return Calculation("diurnal", shed.diurnal.label, "g", formula, max, symbols, headline=True)


def total_of(**parts: Term[float]) -> Calculation:
    return sum_of("total", TOTAL, "g", parts)


def _slips(losses: Losses, diurnal: Term[float]) -> list[Slip]:
    slips = [*losses.slips, Slip(_("the deterioration or permeation term left out"), {_ALLOWANCE_SCALE: constant(0.0)})]
    if len(losses.days) > 1:
        days = gather([losses.days[0], *(day.otherwise(0.0) for day in losses.days[1:])])
        slips.append(Slip(_("the days summed, instead of the larger taken"), {diurnal: derive(sum, days)}))
        slips.append(Slip(_("the larger day taken, instead of the sum"), {diurnal: derive(max, days)}))
    return slips


@cache
def _declared_day(number: int) -> Field[float]:
    return declared_field(f"diurnal_{number}", _("Diurnal, day {number}", number=number), "g", 100)


def _declared_diurnal(
    days: Sequence[Term[float]], diurnal: Term[float], method: Clause, slips: Sequence[Slip], factor: Term[float] | None
) -> list[Rule]:
    """A test of several days may declare each day in place of the figure that enters the total."""
    whole = declared_agrees(_DECLARED["diurnal"], diurnal, method, slips, factor)
    if len(days) == 1:
        return [whole]
    fields = [_declared_day(number) for number in range(1, len(days) + 1)]
    each_day = [
        declared_agrees(field, day, method, slips, factor).optional() for field, day in zip(fields, days, strict=True)
    ]
    needed = derive(lambda stated, *each: stated or not all(each), given(_DECLARED["diurnal"]), *map(given, fields[:2]))
    return [whole.when(needed, _("Each day is declared on its own.")), *each_day]


def result_rules(
    losses: Losses,
    diurnal: Term[float],
    total: Term[float],
    limit: Allowed,
    limit_clause: Clause,
    method: Clause,
    *,
    rounded: Term[Decimal] | None = None,
    display: Rounding = half_up,
    factor: Term[float] | None = None,
) -> list[Rule]:
    """The limit, the declared figures, negative masses, and the margin. Declared phases may hold the total's `factor`."""
    bound = allowed_term(limit)
    against_limit = emission_limit("total", total, bound, limit_clause, rounded=rounded, display=display)
    periods = (losses.hot_soak, *losses.days)
    lowest = Lazy(lambda context: _lowest(context, periods), periods[:2])

    def guarded(context: Context) -> Outcome:
        try:
            floor = -_NOISE_SHARE * context.get(bound).high
        except Inapplicable:
            floor = -_NOISE_WITHOUT_LIMIT
        except Absent:
            return context.get(against_limit.judge)
        mass, period = context.get(lowest.otherwise((0.0, total)))
        if settled(mass) < settled(floor):
            reason = _(
                "“{period}” is {mass}, which points to a leak or swapped readings.",
                period=period.label,
                mass=quantity(mass, "g"),
            )
            raise Undecided(reason)
        return context.get(against_limit.judge)

    def not_negative(least: tuple[float, Term[float]]) -> Outcome:
        mass, period = least
        detail = _("A negative mass is kept in the total as it is.")
        return outcome(settled(mass) >= 0, labelled(period.label, quantity(mass, "g")), "≥ 0 g", detail)

    slips = _slips(losses, diurnal)
    return [
        replace(against_limit, judge=Lazy(guarded, (against_limit.judge, lowest))),
        declared_agrees(_DECLARED["hot_soak"], losses.hot_soak, method, slips, factor),
        *_declared_diurnal(losses.days, diurnal, method, slips, factor),
        declared_agrees(_DECLARED["total"], total, method, slips),
        rule(
            "result.negative_mass", _("Lowest period mass"), method, not_negative, lowest, required="≥ 0 g"
        ).advisory(),
        rule(
            "result.declared_precision",
            _("Decimals of the declared total"),
            method,
            _has_decimals,
            _DECLARED["total"].written,
            required="≥ 1",
        ).advisory(),
        margin("total", total, bound, losses.influences),
    ]


def _has_decimals(declared: Written) -> Outcome:
    decimals = decimals_of(exact(declared, "g"))
    return outcome(
        decimals > 0,
        str(decimals),
        "≥ 1",
        _("A whole number agrees with any result within 0.5 g. Declare it with its decimals."),
    )


def _lowest(context: Context, periods: Sequence[Term[float]]) -> tuple[float, Term[float]]:
    known = []
    for period in periods:
        try:
            known.append((context.get(period), period))
        except Gap:
            continue
    if not known:
        context.all(periods[:2])
    return min(known, key=lambda pair: pair[0])


def period_ends(phase: Sealed, clause: Clause, *ends: str, periods: Term[int] | None = None) -> Rule:
    """Each period ends on time. Of all the readings, those nearest to these times count."""
    spans = [phase.duration(period) for period in range(1, len(ends) + 1)]
    judges = [judged(span, end) for span, end in zip(spans, ends, strict=True)]
    expected = periods or term_of(len(ends))
    sealed = given(phase.sealed_at) if phase.begins is not phase.start else constant(True)
    unsealed = Note("reading", _("No sealing time is given, so the hot soak is counted from its first reading."))

    def judge(context: Context) -> Outcome:
        wanted = context.get(expected)
        context.get(phase.no_more_than(wanted + 1).otherwise(None))
        timing = context.get(all_of(judges[:wanted]))
        if context.get(sealed):
            return timing
        return replace(timing, found=qualified(timing.found, _("from the first reading")), notes=(unsealed,))

    counted = choosing.period_ends(phase, [tolerance(end) for end in ends], expected)
    whole = Span(spans[0].key, spans[0].label, phase.begins, phase.end, "min")
    return Rule(
        whole.key, whole.label, clause, Lazy(judge, (expected, *judges, counted)), "; ".join(ends), subject=whole
    )


def flows_stated(phase: Sealed, clause: Clause) -> Rule:
    """A fixed-volume enclosure has flows, and a variable-volume one has none."""

    def judge(context: Context) -> Outcome:
        if context.get(shed.enclosure_type) == "fixed":
            context.all([phase.outflow, phase.inflow])
            return outcome(True, _("stated"))
        if any(any(context.get(flow.otherwise([]))) for flow in (phase.outflow, phase.inflow)):
            raise Undecided(_("Flows are given for a variable-volume enclosure. Correct the type or the flows."))
        raise Inapplicable(_("The enclosure has a variable volume."))

    inputs = (shed.enclosure_type, phase.outflow, phase.inflow)
    return Rule(phase.flows.key, phase.flows.label, clause, Lazy(judge, inputs), _("stated"))


def safe_concentration(allowed: str, clause: Clause) -> Rule:
    """Above this the enclosure is to be purged at once. It is a matter of safety, so it only warns."""
    return within(shed.highest_hc, allowed, clause, "enclosure.concentration").advisory()


def for_enclosure(kind: str, *rules: Rule) -> list[Rule]:
    other = _("The enclosure has a variable volume.") if kind == "fixed" else _("The enclosure has a fixed volume.")
    return [each.when(shed.enclosure_type.equals(kind), other) for each in rules]
