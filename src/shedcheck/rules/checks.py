"""The basic kinds of rule: a range, a function, a declaration, an order of steps."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from datetime import date, datetime, timedelta
from itertools import pairwise
from typing import Any

from shedcheck.methods.calendar import months_after
from shedcheck.model import units
from shedcheck.model.fields import Column, Field, flag
from shedcheck.model.messages import Text, _, clauses, labelled, listed, qualified
from shedcheck.model.numbers import as_decimal, figure, with_unit
from shedcheck.model.record import NOT_DETECTED, Written
from shedcheck.model.rule import Clause, Outcome, Regulation, Rule, outcome
from shedcheck.model.terms import Context, Gap, Lazy, Term, Undecided, choose, constant, derive, merged, walk
from shedcheck.model.tolerance import Note, Tolerance, tolerance

Allowed = str | Tolerance | Term[Tolerance]
_REPORTING = Regulation("ISO/IEC 17025", "2017")
_TIME_RESOLUTION = timedelta(seconds=15)


def allowed_term(allowed: Allowed) -> Term[Tolerance]:
    if isinstance(allowed, Term):
        return allowed
    fixed = tolerance(allowed) if isinstance(allowed, str) else allowed
    return constant(fixed, fixed.text)


def by(selector: Term[Any], ranges: Mapping[Any, Allowed]) -> Term[Tolerance]:
    """The tolerance that the selector's value names."""
    options = {key: allowed_term(allowed) for key, allowed in ranges.items()}
    names: dict[Any, Text] = {True: _("yes"), False: _("no")}
    worded = next((term.choices for term in walk([selector]) if isinstance(term, Field)), {})
    each = clauses(
        labelled(names[key] if isinstance(key, bool) else worded.get(key, key), o.label) for key, o in options.items()
    )
    return choose(selector, options, label=_("by {selector} – {ranges}", selector=selector.label, ranges=each))


def show_written(written: Written) -> str:
    if written.relation == NOT_DETECTED:
        return NOT_DETECTED
    return with_unit(written.relation + figure(float(written.number), 12), written.unit)


def judge_written(written: Written, allowed: Tolerance, default_unit: str) -> Outcome:
    found = show_written(written)
    comparable = written
    if written.unit != allowed.unit and written.relation != NOT_DETECTED:
        value = units.convert(
            units.convert(float(written.number), written.unit, default_unit), default_unit, allowed.unit
        )
        comparable = Written(as_decimal(value), allowed.unit, written.relation)
        if units.shown(written.unit) != allowed.unit:
            found += f" = {written.relation}{allowed.show(value)}"
    passed = allowed.allows_written(comparable)
    if passed is None:
        advice = _("{found} cannot decide this. Give the measured value, or a closer bound.", found=found)
        return Outcome("missing", found, allowed.text, advice)
    return Outcome("pass" if passed else "fail", found, allowed.text, notes=allowed.notes)


def judge_values(
    values: float | list[float], allowed: Tolerance, unit: str, places: list[str] | None = None
) -> Outcome:
    each = [units.convert(v, unit, allowed.unit) for v in (values if isinstance(values, list) else [values])]
    low, high = allowed.show(min(each)), allowed.show(max(each))
    found = low if low == high else _("{low} to {high}", low=low.partition(" ")[0], high=high)
    outside = [index for index, value in enumerate(each) if not allowed.allows(value)]
    offending = tuple(places[index] for index in outside) if places else ()
    return Outcome("fail" if outside else "pass", found, allowed.text, places=offending, notes=allowed.notes)


def judged(term: Term[float] | Term[list[float]], allowed: Allowed) -> Term[Outcome]:
    bound = allowed_term(allowed)
    if isinstance(term, Field) and term.kind == "number":
        return derive(lambda written, limits: judge_written(written, limits, term.unit), term.written, bound)
    places = term.places if isinstance(term, Column) else constant(None)
    return derive(lambda values, limits, at: judge_values(values, limits, term.unit, at), term, bound, places)


def within(term: Term[float] | Term[list[float]], allowed: Allowed, clause: Clause, id: str = "") -> Rule:
    """The quantity, or each of the quantities, lies in the allowed range."""
    if not (id or term.key):
        raise ValueError(f"the rule on {term.label} needs an id")
    return Rule(id or term.key, term.label, clause, judged(term, allowed), allowed_term(allowed).label, subject=term)


def rule(
    id: str, title: Text, clause: Clause, judge: Callable[..., Outcome], *inputs: Term[Any], required: Text = ""
) -> Rule:
    """A rule that needs logic: `judge` takes the inputs' values, and is called only when all are there."""
    return Rule(id, title, clause, derive(judge, *inputs), required)


def _is_warning(found: Outcome) -> bool:
    return found.status == "warning"


def naming(label: Text, judge: Term[Outcome]) -> Term[Outcome]:
    """One of several judges in a rule, which says what it was that failed."""

    def named(found: Outcome) -> Outcome:
        return found if found.status == "pass" else replace(found, found=labelled(label, found.found))

    return derive(named, judge) if label else judge


def all_of(judges: Iterable[Term[Outcome]]) -> Term[Outcome]:
    """Passes when all pass. One that fails decides, even if another's evidence is absent."""
    judges = tuple(judges)

    def judge(context: Context) -> Outcome:
        outcomes, gaps = [], []
        for each in judges:
            try:
                outcomes.append(context.get(each))
            except Gap as gap:
                gaps.append(gap)
                continue
            if outcomes[-1].status == "fail":
                return replace(outcomes[-1], places=outcomes[-1].places or context.places(each))
        if gaps:
            raise merged(gaps)
        unsettled = min((each for each in outcomes if each.status != "pass"), key=_is_warning, default=None)
        found = clauses(dict.fromkeys(each.found for each in outcomes))
        return unsettled or Outcome("pass", found, clauses(dict.fromkeys(each.required for each in outcomes)))

    return Lazy(judge, judges)


def each_within(id: str, title: Text, clause: Clause, *pairs: tuple[Term[Any], Allowed]) -> Rule:
    """One clause that bounds several quantities."""
    required = clauses(dict.fromkeys(allowed_term(allowed).label for _term, allowed in pairs))
    return Rule(
        id, title, clause, all_of(naming(term.label, judged(term, allowed)) for term, allowed in pairs), required
    )


def answered_yes(answer: Term[bool], clause: Clause) -> Rule:
    def judge(yes: bool) -> Outcome:
        return outcome(yes, _("declared yes") if yes else _("declared no"), _("yes"))

    note = Note("declared", _("Declared by the laboratory, not verified."))
    return Rule(answer.key, answer.label, clause, derive(judge, answer), _("yes"), (note,), answer)


def declaration(name: str, statement: Text, clause: Clause) -> Rule:
    """What no reading can show: the laboratory answers yes or no."""
    return answered_yes(flag(f"declarations.{name}", statement), clause)


def stated(id: str, title: Text, clause: Clause, *fields: Term[Any]) -> Rule:
    """The record holds these values, whatever they are."""
    required = listed(field.label for field in fields)
    return rule(id, title, clause, lambda *_values: Outcome("pass", _("stated")), *fields, required=required)


def identified(*fields: Term[Any]) -> Rule:
    return stated("report.identity", _("Identification"), _REPORTING("7.8.2.1"), *fields)


def in_order(clause: Clause, *steps: Term[datetime]) -> Rule:
    """No step comes before the one ahead of it, by more than a recorder can resolve.

    Two steps that are out of order fail, whatever else is absent.
    """

    def judge(context: Context) -> Outcome:
        known = [(step, time) for step in steps if (time := context.get(step.otherwise(None)))]
        for (first, earlier), (second, later) in pairwise(known):
            if later < earlier - _TIME_RESOLUTION:
                found = _(
                    "“{second}” comes before “{first}”",
                    first=qualified(first.label, earlier),
                    second=qualified(second.label, later),
                )
                return outcome(False, found, places=context.places(first) + context.places(second))
        context.all(steps)
        return outcome(True, _("in order"))

    return Rule("preparation.order", _("Order of the steps"), clause, Lazy(judge, steps))


def needs_due_date(calibrated: date, tested: date) -> Text:
    """Why a calibration with no due date cannot be taken as current; empty within its first year."""
    if months_after(calibrated, 12) < tested:
        return _("The calibration is more than a year old. Give the day on which the next is due.")
    return ""


def percent_off(key: str, label: Text, value: Term[float], nominal: Term[float]) -> Term[float]:
    def deviation(measured: float, reference: float) -> float:
        if reference <= 0:
            raise Undecided(_("“{label}” must be above zero.", label=nominal.label))
        return (measured - reference) / reference * 100

    return derive(deviation, value, nominal, key=key, label=label, unit="%")


def difference(key: str, label: Text, value: Term[float], nominal: Term[float]) -> Term[float]:
    unit = "Δ°C" if value.unit == "°C" else value.unit
    return derive(lambda measured, reference: measured - reference, value, nominal, key=key, label=label, unit=unit)


def about(term: Term[float], nominal: float, clause: Clause) -> Rule:
    """A clause that says “about”: a warning beyond a quarter either way."""
    allowed = f"{nominal:g} ± {nominal / 4:g} {term.unit}"
    return within(term, allowed, clause).advisory().reading(_("“About” is read as ± 25 %."))


def nominal(term: Term[float], value: float, clause: Clause, leeway: float | None = None) -> Rule:
    """A setting that a clause names with no tolerance. It must be stated; a tenth off, or `leeway`, is a warning."""
    allowed = f"{value:g} ± {leeway or value / 10:g} {term.unit}"
    return (
        within(term, allowed, clause).warning().reading(_("The text gives no tolerance, so a deviation is a warning."))
    )


def at_least(
    term: Term[float] | Term[list[float]], value: float, clause: Clause, leeway: float | None = None, id: str = ""
) -> Rule:
    """A period or an amount that a clause names with no tolerance. A tenth short, or `leeway`, is only a warning."""
    floor = f"{value - (leeway or value / 10):g} {term.unit}".strip()
    checked = within(term, f"≥ {value:g} {term.unit}".strip(), clause, id)

    def judge(whole: Outcome, nearly: Outcome) -> Outcome:
        return replace(whole, status="warning") if (whole.status, nearly.status) == ("fail", "pass") else whole

    reading = _("The text gives no tolerance, so down to {floor} a shortfall is a warning.", floor=floor)
    return replace(checked, judge=derive(judge, checked.judge, judged(term, f"≥ {floor}"))).reading(reading)
