"""The fields and calculations behind the clauses in ../permeation.py."""

from shedcheck.kit import (
    Calculation,
    Outcome,
    Term,
    Undecided,
    _,
    by,
    choice,
    choose,
    constant,
    derive,
    flag,
    number,
    outcome,
    permeation,
    results,
    rounding,
    settled,
    tolerance,
)

SMALL = ("L1e", "L2e", "L5e-B", "L6e-B", "L7e-B", "L7e-C")
_UNIT, _FIXED_FACTOR = "mg/m²/day", 1.3
method = choice(
    "permeation.method",
    _("Test method"),
    {"permeation": _("Permeation (Appendix 2)"), "permeability": _("Permeability of a tank (Appendix 1)")},
)
category = choice(
    "vehicle.category",
    _("Vehicle category"),
    {name: name for name in sorted([*SMALL, "L3e", "L4e", "L5e-A", "L6e-A", "L7e-A"])},
)
_deterioration = choice(
    "permeation.deterioration",
    _("How deterioration is allowed for"),
    {
        "measured": _("A second run after the durability tests"),
        "fixed": _("The fixed factor"),
        "before": _("None: the part is exempt, or the durability tests came before the only run"),
    },
)
fill = number("permeation.fill", _("Tank fill"), "%", 1, 100)
run, final = permeation.baseline(), permeation.final
other_fuel = permeation.same_fuel.equals(False)
has_final_run, has_fixed_factor = _deterioration.equals("measured"), _deterioration.equals("fixed")
hotter_soak = flag(
    "permeation.hotter_soak",
    _("The authority accepted a shorter, hotter soak"),
    _("Left empty, it is no."),
).otherwise(False)
needs_durability = choose(
    permeation.is_tank,
    {False: False, True: choose(_deterioration.equals("fixed"), {True: False, False: permeation.metal.equals(False)})},
)


def _under(own: str, term: Term[float]) -> Term[float]:
    """So that a report shows no result of the other appendix."""
    return choose(method, {own: term})


measured = run.rate("measured", _("Measured rate"), _UNIT)
after = final.rate("after_durability", _("Rate after the durability tests"), _UNIT, headline=False)
_whole, _whole_after = (
    derive(lambda rate: float(rounding.half_up(rate, rounding.step(0))), each, label=each.label, unit=_UNIT)
    for each in (measured, after)
)


def _over_the_first(late: float, early: float) -> float:
    if early <= 0:
        raise Undecided(_("The first run shows no loss, so there is no ratio to it."))
    return late / early


_ratio = Calculation(
    "ratio",
    _("Second run over the first"),
    "",
    "{P2} / {P1}",
    _over_the_first,
    {"P2": _whole_after, "P1": _whole},
)
_FACTOR = _("Deterioration factor")
_chosen = choose(_deterioration, {"measured": _ratio, "fixed": _FIXED_FACTOR, "before": 1.0}, _FACTOR)
_factor = Calculation("factor", _FACTOR, "", "{DF}", float, {"DF": _under("permeation", _chosen)}, headline=True)
result = Calculation(
    "permeation",
    permeation.RATE,
    _UNIT,
    "{P} × {DF}",
    lambda rate, factor: rate * factor,
    {"P": _under("permeation", _whole), "DF": _factor},
    headline=True,
)
limit = by(permeation.kind, {"tank": "≤ 1500 mg/m²/day", "hose": "≤ 15000 mg/m²/day"})
room = derive(
    lambda allowed, is_fixed: tolerance(f"≤ {allowed.high / _FIXED_FACTOR:g} {_UNIT}") if is_fixed else allowed,
    limit,
    has_fixed_factor.otherwise(False),
)
declared = results.declared_field("permeation", permeation.RATE, _UNIT, 1e7)

_LOSS, _DAILY = _("Daily loss of fuel"), "mg/24 h"
WARM_LIMIT = constant(tolerance("≤ 20000 mg/24 h"))
warm_loss = run.rate("at_40", _("Daily loss at 40 °C"), _DAILY)
cool_loss = final.rate("at_23", _("Daily loss at 23 °C"), _DAILY)
is_over_when_warm = derive(
    lambda loss, allowed: not allowed.allows(settled(loss)), warm_loss, WARM_LIMIT, label=_("Over the limit at 40 °C")
)
# The lower limit is for the run at 23 °C alone, so it waits for that run.
_cool_limit = derive(lambda _loss: tolerance("≤ 10000 mg/24 h"), cool_loss, label="≤ 10000 mg/24 h")
daily_limit = by(is_over_when_warm, {False: "≤ 20000 mg/24 h", True: _cool_limit})
daily_loss = Calculation(
    "permeability",
    _LOSS,
    _DAILY,
    "{m}",
    float,
    {"m": _under("permeability", choose(is_over_when_warm, {False: warm_loss, True: cool_loss}))},
    headline=True,
)
declared_loss = results.declared_field("permeability", _LOSS, _DAILY, 1e7)

PLOTS = (
    choose(method, {"permeation": run.plot(measured, limit), "permeability": run.plot(warm_loss, WARM_LIMIT)}),
    choose(method, {"permeation": final.plot(after, limit), "permeability": final.plot(cool_loss, daily_limit)}),
)


def may_choose(name: str) -> Outcome:
    return outcome(name in SMALL, name, detail=_("This category takes the test in the enclosure."))
