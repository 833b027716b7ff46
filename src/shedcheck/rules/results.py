"""Rules on a result: its limit, and the figure that the laboratory declared for it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from shedcheck.methods.rounding import half_up, step
from shedcheck.model import units
from shedcheck.model.fields import Field, number
from shedcheck.model.messages import Text, _, listed, qualified
from shedcheck.model.numbers import as_decimal, decimals_of, settled, with_unit
from shedcheck.model.record import Written
from shedcheck.model.rule import Clause, Outcome, Rule
from shedcheck.model.terms import Context, Gap, Lazy, Term, Undecided, constant, derive
from shedcheck.model.tolerance import Note, Tolerance
from shedcheck.rules.checks import Allowed, allowed_term

Rounding = Callable[[float, Decimal], Decimal]
_DECLARED_SHARE = 0.005


def displayed(value: float, rounding: Rounding = half_up, allowed: Tolerance | None = None) -> str:
    """Three decimals; more for a small value, or where fewer would look like the other verdict."""
    fewest = min(6, max(3, 2 - as_decimal(value).adjusted())) if settled(value) else 3
    for decimals in range(fewest, 11):
        shown = rounding(value, step(decimals))
        if allowed is None or allowed.allows(float(shown)) == allowed.allows(value):
            break
    return f"{shown:f}"


def exact(written: Written, unit: str) -> Decimal:
    """A typed number in another unit, with its decimal places scaled to match."""
    factor, _offset = units.linear(written.unit, unit)
    return written.number * as_decimal(factor).normalize()


def emission_limit(
    name: str,
    result: Term[float],
    limit: Allowed,
    clause: Clause,
    *,
    rounded: Term[Decimal] | None = None,
    display: Rounding = half_up,
) -> Rule:
    """`limit.<name>`. The unrounded result is compared, unless the regulation prescribes a `rounded` one."""
    bound = allowed_term(limit)

    def judge(value: float, allowed: Tolerance, prescribed: Decimal | None) -> Outcome:
        compared = value if prescribed is None else float(prescribed)
        reported = displayed(value, display, allowed) if prescribed is None else f"{prescribed:f}"
        passed = allowed.allows(compared)
        facts = {"reported": reported, "limit": allowed.text, "margin": allowed.high - value}
        about = {name: {**facts, "status": "pass" if passed else "fail"}}
        found = with_unit(reported, result.unit)
        return Outcome("pass" if passed else "fail", found, allowed.text, notes=allowed.notes, about=about)

    title = _("{result} against the limit", result=result.label)
    judged = derive(judge, result, bound, rounded or constant(None))
    return Rule(f"limit.{name}", title, clause, judged, bound.label)


@dataclass(frozen=True)
class Slip:
    """A usual mistake, as the terms that it gets wrong."""

    label: Text
    swaps: Mapping[Term[Any], Term[Any]]


def _agrees(declared: Decimal, ours: float) -> bool:
    allowance = 10.0 ** -decimals_of(declared)
    if decimals_of(declared) < 3 and len(declared.as_tuple().digits) < 3:
        # It may have been rounded from three decimals: 0.73499 is shown as 0.735, which gives 0.74.
        allowance, ours = allowance / 2, min(ours, round(ours, 3), key=lambda each: abs(float(declared) - each))
    allowance = max(allowance, _DECLARED_SHARE * abs(ours))
    return settled(abs(float(declared) - ours)) <= settled(allowance)


def _explanation(context: Context, result: Term[float], declared: Decimal, slips: Sequence[Slip]) -> Text:
    fitting = []
    for slip in slips:
        try:
            if _agrees(declared, context.swapped(slip.swaps).get(result)):
                fitting.append(slip.label)
        except Gap:
            continue
    if len(fitting) == 1:
        return _("This slip reproduces the declared figure: {slip}.", slip=fitting[0])
    if fitting:
        return _("Several slips reproduce the declared figure: {slips}.", slips=listed(fitting))
    return _("None of the usual slips reproduces the declared figure.")


def declared_field(name: str, label: Text, unit: str, high: float) -> Field[float]:
    hint = _("As the laboratory reported it, with its decimals.")
    return number(f"declared.{name}", _("Declared: {result}", result=label), unit, -1, high, hint)


class Agreement(Lazy[Outcome]):
    factor: Term[float] | None = None


def declared_agrees(
    field: Field[float],
    result: Term[float],
    clause: Clause,
    slips: Sequence[Slip] = (),
    factor: Term[float] | None = None,
) -> Rule:
    """The figure may be declared with or without a `factor` that the total applies."""
    name = field.key.partition(".")[2]
    written = field.written

    def judge(context: Context) -> Outcome:
        typed, _measured, ours = context.all([written, field, result])
        declared = exact(typed, field.unit)
        found, required = with_unit(f"{declared:f}", field.unit), with_unit(displayed(ours), field.unit)
        about = {name: {"declared": f"{declared:f}"}}
        if _agrees(declared, ours):
            return Outcome("pass", found, required, about=about)
        if factor and _agrees(declared, scaled := ours * context.get(factor.otherwise(1.0))):
            with_factor = qualified(with_unit(displayed(scaled), field.unit), f"× {context.get(factor):g}")
            return Outcome("pass", found, with_factor, about=about)
        if context.record.filed_as != context.record.procedure:
            raise Undecided(_("It was declared under {other}, and differs here.", other=context.record.filed_title))
        detail = _explanation(context, result, declared, slips)
        return Outcome("fail", found, required, detail, context.places(written), about=about)

    reading = _(
        "A declared figure agrees within one unit of its last decimal or 0.5 %, whichever is larger. One with few digits gets half a unit."
    )
    judged = Agreement(judge, (written, result))
    judged.factor = factor
    notes = (Note("reading", reading),)
    return Rule(field.key, field.label, clause, judged, _("the recomputed figure"), notes, subject=result)
