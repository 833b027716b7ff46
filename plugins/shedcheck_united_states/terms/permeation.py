"""The fields and calculations behind the clauses in ../permeation.py."""

from decimal import Decimal

from shedcheck.kit import (
    Calculation,
    Clause,
    Outcome,
    Rule,
    Tolerance,
    Undecided,
    _,
    by,
    choice,
    choose,
    derive,
    flag,
    general,
    number,
    outcome,
    permeation,
    qualified,
    results,
    rounding,
    rule,
    settled,
    tolerance,
)

_UNIT = "g/m²/day"
method = choice("permeation.method", _("Test method"), {"1051": "40 CFR part 1051", "1060": "40 CFR part 1060"})
_VARIANTS = {
    (part, kind): qualified(label, part) for kind, label in permeation.kind.choices.items() for part in method.choices
}
TANK_1051, TANK_1060, LINE_1051, LINE_1060 = _VARIANTS.values()
variant = derive(lambda part, kind: _VARIANTS[part, kind], method, permeation.kind, label=method.label)
nominal = choice(
    "permeation.nominal_temperature",
    _("Nominal test temperature"),
    {"28": "28 °C", "40": "40 °C"},
    _("Left empty, it is 28 °C."),
).otherwise("28")
fuel = choice("permeation.fuel", _("Fuel of the test"), {"e10": "E10", "ce10": "CE10", "e0": "E0"})
treated = flag("sample.treated", _("The tank has a surface treatment or a coating"))
cold_weather = flag("sample.cold_weather", _("Cold-weather fuel line"), _("Left empty, it is no.")).otherwise(False)
reference_capacity = number("permeation.reference_capacity", _("Volume of the reference tank"), "L", 0.05, 2000)
_deterioration = choice(
    "permeation.deterioration",
    _("How deterioration is allowed for"),
    {
        "measured": _("A second run after the durability tests"),
        "stated": _("A factor from earlier tests"),
        "before": _("The durability tests came before the only run"),
    },
)
_stated_factor = number("permeation.deterioration_factor", _("Deterioration factor, to add"), _UNIT, 0, 1000)
run, final = permeation.baseline(variant.equals(TANK_1060)), permeation.final
other_fuel = permeation.same_fuel.equals(False)
has_final_run, was_aged = _deterioration.equals("measured"), _deterioration.equals("measured", "before")

_MEASURED = _("Measured rate")
measured = choose(
    variant.equals(LINE_1060),
    {False: run.rate("measured", _MEASURED, _UNIT), True: run.mean_rate("measured", _MEASURED)},
)
after = final.rate("after_durability", _("Rate after the durability tests"), _UNIT, headline=False)
_gain = Calculation(
    "factor",
    _("Deterioration, to add"),
    _UNIT,
    "max(0, {P2} − {P1})",
    lambda late, early: max(0, late - early),
    {"P2": after, "P1": measured},
)
_factor = choose(
    variant,
    {
        TANK_1051: choose(_deterioration, {"measured": _gain, "stated": _stated_factor, "before": 0.0}),
        LINE_1051: _stated_factor,
        TANK_1060: 0.0,
        LINE_1060: 0.0,
    },
)
result = Calculation(
    "permeation",
    permeation.RATE,
    _UNIT,
    "{P} + {DF}",
    lambda rate, factor: rate + factor,
    {"P": measured, "DF": _factor},
    headline=True,
)
declared = results.declared_field("permeation", permeation.RATE, _UNIT, 10_000)
_COLD_WEATHER = {2012: 290, 2013: 275, 2014: 260, 2015: 245}


def _cold_limit(year: int) -> Tolerance:
    if year < min(_COLD_WEATHER):
        raise Undecided(_("No requirement is known for “{value}”.", value=year))
    return tolerance(f"≤ {_COLD_WEATHER.get(year, 225)} {_UNIT}")


_FOR_A_LINE = "≤ 15 g/m²/day"
limit = by(
    variant,
    {
        TANK_1051: "≤ 1.5 g/m²/day",
        TANK_1060: by(nominal, {"28": "≤ 1.5 g/m²/day", "40": "≤ 2.5 g/m²/day"}),
        LINE_1051: _FOR_A_LINE,
        LINE_1060: by(
            cold_weather,
            {
                False: _FOR_A_LINE,
                True: derive(_cold_limit, general.model_year, label=_("290 to 225 g/m²/day, by model year")),
            },
        ),
    },
)


def _less(allowed: Tolerance, factor: float, has_final_run: bool) -> Tolerance:
    return allowed if has_final_run else tolerance(f"≤ {max(allowed.high - factor, allowed.high / 10):g} {_UNIT}")


room = derive(_less, limit, _factor.otherwise(0.0), has_final_run.otherwise(False))


def _as_the_standard(value: float, is_tank: bool) -> Decimal:
    return rounding.half_even(value, rounding.step(1 if is_tank else 0))


rounded = derive(_as_the_standard, result, permeation.is_tank)
near_the_limit = derive(lambda value, allowed: settled(value) >= allowed.high / 2, result, limit)


def fuel_among(clause: Clause, *names: str) -> Rule:
    required = ", ".join(map(str.upper, names))
    return rule(
        "fuel.kind",
        fuel.label,
        clause,
        lambda name: outcome(name in names, name.upper(), required),
        fuel,
        required=required,
    )


def soaked_with_ethanol(name: str, same: bool) -> Outcome:
    return outcome(not (same and name == "e0"), name.upper() if same else _("another fuel"))


def suits_the_line(name: str, cold: bool) -> Outcome:
    wanted = "e10" if cold else "ce10"
    return outcome(name == wanted, name.upper(), wanted.upper())
