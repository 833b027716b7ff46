"""Permeation of fuel tanks and lines: 40 CFR part 1051 for recreational vehicles and motorcycles, and part 1060 for components."""

from dataclasses import replace

from shedcheck.kit import (
    Procedure,
    Rule,
    Unchecked,
    _,
    all_of,
    at_least,
    by,
    by_variant,
    declaration,
    general,
    identified,
    judged,
    nominal,
    only_when,
    percent_off,
    permeation,
    results,
    rounding,
    rule,
    stated,
    within,
)
from shedcheck_united_states import examples
from shedcheck_united_states.terms import permeation as terms
from shedcheck_united_states.terms.permeation import final, run
from shedcheck_united_states.texts import CFR

_DAY = _("A day is read as within six hours.")


def _result(limit: str, calculation: str) -> list[Rule]:
    limited = results.emission_limit(
        "permeation", terms.result, terms.limit, CFR(limit), rounded=terms.rounded, display=rounding.half_even
    )
    return [
        limited,
        results.declared_agrees(terms.declared, terms.result, CFR(calculation)),
        *run.cross_checks(terms.measured, terms.room),
    ]


def _durability(cycling: str, light: str, slosh: str) -> list[Rule]:
    return [
        within(permeation.pressure_cycles, "≥ 10000", CFR(cycling)),
        within(permeation.ultraviolet, "≥ 450 h", CFR(light)),
        within(permeation.irradiance, "≥ 24 W/m²", CFR(light)).optional(),
        within(permeation.slosh_cycles, "≥ 1000000", CFR(slosh)),
    ]


def _weighed(each: permeation.Run) -> list[Rule]:
    return [
        permeation.soaked(each, CFR("1051.515(a)(1)"), (20, "28 ± 5 °C"), (10, "43 ± 5 °C")),
        within(each.delay, "0 to 8 h", CFR("1051.515(b)(1)")),
        within(each.temperature, "28 ± 2 °C", CFR("1051.515(b)(6)")),
        within(each.days, "13.75 to 28.25 d", CFR("1051.515(b)(6), (b)(10)")).reading(_DAY),
        within(each.missed, "≤ 2", CFR("1051.515(b)(7)")).when(
            terms.other_fuel, _("The soak and the test used the same fuel.")
        ),
        within(each.r_squared, "≥ 0.8", CFR("1051.515(b)(7)")).when(each.is_a_series, _("Only the ends were weighed.")),
    ]


def _line(clause: str) -> list[Rule]:
    return [
        within(run.temperature, "23 ± 2 °C", CFR(clause)),
        within(run.days, "13.75 to 14.25 d", CFR(clause)).reading(_DAY),
        within(run.missed, "≤ 2", CFR(clause)),
        permeation.surface_agrees,
    ]


def _capacity(clause: str) -> Rule:
    return stated(permeation.capacity.key, permeation.capacity.label, CFR(clause), permeation.capacity)


_ten_days = at_least(run.days, 10, CFR("1060.520(d)(8)"), leeway=0.25)
_SEALED = _("The part was filled to its nominal capacity, and sealed with its production caps and fittings")
_TANK_1051 = [
    *_result("1051.110(a)", "1051.515(b)(8), 1051.515(c)"),
    *_weighed(run),
    *only_when(
        terms.has_final_run,
        _("There is no second run."),
        [*_weighed(final), *final.cross_checks(terms.after, terms.limit), final.comes_after(run)],
    ),
    permeation.left_aside(terms.after, terms.limit).when(
        terms.has_final_run.equals(False), _("The result uses the second run.")
    ),
    *only_when(
        terms.was_aged,
        _("The deterioration factor comes from earlier tests."),
        [
            *_durability("1051.515(d)(1)", "1051.515(d)(2)", "1051.515(d)(3)"),
            nominal(permeation.slosh_fill, 40, CFR("1051.515(d)(3)")),
            within(permeation.slosh_temperature, "28 ± 5 °C", CFR("1051.515(d)(3)")),
        ],
    ),
    terms.fuel_among(CFR("1051.501(d)(2)"), "e10", "ce10", "e0"),
    rule(
        "fuel.of_the_soak",
        _("Fuel of the soak"),
        CFR("1051.501(d)(2)"),
        terms.soaked_with_ethanol,
        terms.fuel,
        permeation.same_fuel,
        required="E10, CE10",
    ),
    permeation.surface_agrees,
    _capacity("1051.515(a)(3)"),
    declaration("sealed_as_built", _SEALED, CFR("1051.515(a)(3), (a)(5)")),
]
_TANK_1060 = [
    *_result("1060.103(b)", "1060.520(d)(9), (d)(10)"),
    *only_when(
        terms.treated,
        _("The tank has no surface treatment or coating."),
        [
            *_durability("1060.520(a)(1)", "1060.520(a)(2)", "1060.520(a)(3)"),
            within(permeation.slosh_fill, "40 to 50 %", CFR("1060.520(a)(3)")),
        ],
    ),
    permeation.soaked(run, CFR("1060.520(b)(1)"), (20, "28 ± 5 °C"), (10, "43 ± 5 °C")),
    within(run.delay, "0 to 8 h", CFR("1060.520(b)(4)")),
    within(
        percent_off(
            "permeation.reference_capacity",
            _("Reference tank's volume against the tank's"),
            terms.reference_capacity,
            permeation.capacity,
        ),
        "± 5 %",
        CFR("1060.520(c)"),
    ),
    within(run.temperature, by(terms.nominal, {"28": "28 ± 2 °C", "40": "40 ± 2 °C"}), CFR("1060.520(d)(7)")),
    replace(_ten_days, judge=all_of([_ten_days.judge, judged(run.days, "≤ 20.25 d")]), required="10 to 20.25 d"),
    within(run.missed, "≤ 2", CFR("1060.520(d)(8)")),
    within(run.r_squared, "≥ 0.95", CFR("1060.520(d)(8)")).when(
        terms.near_the_limit, _("The result is under half of the limit.")
    ),
    terms.fuel_among(CFR("1060.520(e)"), "e10", "ce10"),
    permeation.surface_agrees,
    _capacity("1060.520(b)(2)"),
    declaration("sealed_as_built", _SEALED, CFR("1060.520(b)(5)")),
]
_LINE_1051 = [
    *_result("1051.110(b)", "1051.501(c)(2)"),
    permeation.soaked(run, CFR("1051.501(c)(2)"), (4, "23 ± 5 °C")),
    *_line("1051.501(c)(2)"),
    terms.fuel_among(CFR("1051.501(d)(3)"), "e10", "ce10"),
]
_LINE_1060 = [
    *_result("1060.102(d)", "1060.515(c)"),
    permeation.soaked(run, CFR("1060.515(a)"), (8, "23 ± 5 °C"), (4, "43 ± 5 °C")),
    within(run.delay, "0 to 8 h", CFR("1060.515(c)")),
    *_line("1060.515(c)"),
    rule(
        "fuel.kind",
        terms.fuel.label,
        CFR("1060.515(a)"),
        terms.suits_the_line,
        terms.fuel,
        terms.cold_weather,
        required=_("CE10; for a cold-weather line, E10"),
    ),
]

PROCEDURE = Procedure(
    id="us-permeation",
    title=_("United States: permeation of fuel tanks and lines"),
    subject="permeation",
    identity=(*permeation.IDENTITY, terms.method, permeation.kind),
    fields=(*general.EXTRAS, general.purpose_stated, general.family),
    accepts=(general.issued_on, general.tested_on, general.model),
    rules=[
        *by_variant(
            terms.variant,
            {
                terms.TANK_1051: _TANK_1051,
                terms.TANK_1060: _TANK_1060,
                terms.LINE_1051: _LINE_1051,
                terms.LINE_1060: _LINE_1060,
            },
            _("This method has no such requirement."),
        ),
        identified(*permeation.IDENTITY),
    ],
    exhibits=(run.plot(terms.measured, terms.limit), final.plot(terms.after, terms.limit)),
    sections=permeation.SECTIONS,
    unchecked=(
        Unchecked(
            CFR("1051.515(a)(2), (a)(4), (b)(4), (d)(1), (d)(3)"),
            _("The area's estimate, the room, and the cycles' pressures and angles are not in the record."),
            terms.variant.equals(terms.TANK_1051),
        ),
        Unchecked(
            CFR("1060.520(a)(4), (b)(5), (d)(1), (d)(6)"),
            _(
                "A cap that was tested apart, a handheld tank's cap cycles, the area's estimate and the time out for weighing are not in the record."
            ),
            terms.variant.equals(terms.TANK_1060),
        ),
        Unchecked(
            CFR("1051.501(c)(2), 1060.515(c)"),
            _("The steps of the SAE methods that the text refers to were not read."),
            permeation.is_tank.equals(False),
        ),
    ),
    remarks=(_("The result is held against the standard. A family emission limit under averaging is not applied."),),
    example=examples.permeation,
)
