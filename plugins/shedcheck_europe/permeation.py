"""Regulation (EU) No 134/2014, Annex V: a tank's permeability (Appendix 1), and a tank's or hose's permeation (Appendix 2)."""

from dataclasses import replace

from shedcheck.kit import (
    Clause,
    Note,
    Outcome,
    Procedure,
    Rule,
    Unchecked,
    _,
    at_least,
    by_variant,
    choose,
    declaration,
    derive,
    general,
    identified,
    judged,
    nominal,
    only_when,
    outcome,
    permeation,
    plausibility,
    results,
    rule,
    stated,
    within,
)
from shedcheck_europe import examples
from shedcheck_europe.terms import permeation as terms
from shedcheck_europe.terms.permeation import final, run
from shedcheck_europe.texts import L_LIMITS, L_METHODS, L_PERMEABILITY, L_PERMEATION


def _capacity(clause: Clause) -> Rule:
    return stated(permeation.capacity.key, permeation.capacity.label, clause, permeation.capacity)


def _soaked(each: permeation.Run) -> Rule:
    usual = permeation.soaked(each, L_PERMEATION("3.1"), (20, "28 ± 5 °C"), (10, "43 ± 5 °C"))
    hotter = derive(lambda found, _weeks: found, judged(each.soak_temperature, "> 33 °C"), each.soak)
    return replace(usual, judge=choose(terms.hotter_soak, {False: usual.judge, True: hotter}))


def _flagged(found: Outcome, is_fixed: bool) -> Outcome:
    doubt = _(
        "The list of deterioration factors was missing from the copy that was read, and the fixed 1.3 is that of exhaust hydrocarbons."
    )
    return replace(found, notes=(*found.notes, Note("unconfirmed", doubt))) if is_fixed else found


def _weighed(each: permeation.Run) -> list[Rule]:
    return [
        _soaked(each),
        within(each.delay, "0 to 8 h", L_PERMEATION("4.1")),
        within(each.temperature, "28 ± 5 °C", L_PERMEATION("4.4")),
        within(each.days, "13.75 to 28.25 d", L_PERMEATION("4.4, 5.5")).reading(
            _("A day is read as within six hours.")
        ),
        within(each.missed, "≤ 2", L_PERMEATION("5.1")).when(
            terms.other_fuel, _("The soak and the test used the same fuel.")
        ),
        within(each.r_squared, "≥ 0.8", L_PERMEATION("5.1")).when(each.is_a_series, _("Only the ends were weighed.")),
    ]


_DURABILITY = only_when(
    terms.needs_durability,
    _("No durability test is asked for: the part is a hose or of metal, or the fixed factor is used."),
    [
        within(permeation.pressure_cycles, "≥ 10000", L_PERMEATION("6.1.1")),
        within(permeation.ultraviolet, "≥ 450 h", L_PERMEATION("6.1.2")),
        within(permeation.irradiance, "≥ 24 W/m²", L_PERMEATION("6.1.2")).optional(),
        within(permeation.slosh_cycles, "≥ 1000000", L_PERMEATION("6.1.3")),
        nominal(permeation.slosh_fill, 40, L_PERMEATION("6.1.3")),
        within(permeation.slosh_temperature, "28 ± 5 °C", L_PERMEATION("6.1.3")),
    ],
)
_limit = results.emission_limit("permeation", terms.result, terms.limit, L_LIMITS("Annex VI (C2)")).reading(
    _("The rate is rounded to a whole milligram before the deterioration factor multiplies it, and not again.")
)
_PERMEATION = [
    replace(_limit, judge=derive(_flagged, _limit.judge, terms.has_fixed_factor)),
    within(terms.measured, terms.limit, L_PERMEATION("5.7"), "permeation.first_rate")
    .warning()
    .reading(_("The text sets no floor to the factor, so a first run over the limit is only a warning."))
    .when(terms.has_final_run, _("There is no second run.")),
    results.declared_agrees(terms.declared, terms.result, L_PERMEATION("5.7")),
    rule(
        terms.category.key,
        terms.category.label,
        L_METHODS("Annex V, 2.4, 2.5"),
        terms.may_choose,
        terms.category,
        required=", ".join(terms.SMALL),
    ),
    *_weighed(run),
    *run.cross_checks(terms.measured, terms.room),
    *only_when(
        terms.has_final_run,
        _("There is no second run."),
        [*_weighed(final), *final.cross_checks(terms.after, terms.limit), final.comes_after(run)],
    ),
    permeation.left_aside(terms.after, terms.limit).when(
        terms.has_final_run.equals(False), _("The result uses the second run.")
    ),
    *_DURABILITY,
    permeation.surface_agrees,
    _capacity(L_PERMEATION("3.3")).when(permeation.is_tank, _("The part is a hose.")),
    declaration(
        "sealed_as_built",
        _("The part was filled to its nominal capacity, and sealed with its production caps and fittings"),
        L_PERMEATION("3.3, 3.5"),
    ),
    declaration("reference_fuel", _("The reference fuel was used"), L_PERMEATION("3.1")),
]
_PERMEABILITY = [
    results.emission_limit("permeability", terms.daily_loss, terms.daily_limit, L_PERMEABILITY("2.1.5, 2.1.6")),
    results.declared_agrees(terms.declared_loss, terms.daily_loss, L_PERMEABILITY("2.1.5")),
    rule(
        permeation.kind.key,
        permeation.kind.label,
        L_PERMEABILITY("1"),
        lambda name: outcome(name == "tank", permeation.kind.choices[name]),
        permeation.kind,
        required=permeation.kind.choices["tank"],
    ).optional(),
    _capacity(L_PERMEABILITY("2.1.3")),
    nominal(terms.fill, 50, L_PERMEABILITY("2.1.3")),
    permeation.soaked(run, L_PERMEABILITY("2.1.3"), (4, "40 ± 2 °C")),
    within(run.temperature, "40 ± 2 °C", L_PERMEABILITY("2.1.4")),
    at_least(run.days, 56, L_PERMEABILITY("2.1.5"), leeway=0.25),
    within(run.days, "≤ 63 d", plausibility.VALIDITY, "data.permeation_length").cross_check(),
    *run.cross_checks(terms.warm_loss, terms.WARM_LIMIT),
    *only_when(
        terms.is_over_when_warm,
        _("The loss at 40 °C is within its limit."),
        [
            permeation.soaked(final, L_PERMEABILITY("2.1.6"), (4, "40 ± 2 °C")),
            within(final.temperature, "23 ± 2 °C", L_PERMEABILITY("2.1.6")),
            at_least(final.days, 56, L_PERMEABILITY("2.1.6"), leeway=0.25),
            within(final.days, "≤ 63 d", plausibility.VALIDITY, "data.permeation_final_length").cross_check(),
            *final.cross_checks(terms.cool_loss, terms.daily_limit),
        ],
    ),
    declaration("reference_fuel", _("The reference fuel was used"), L_PERMEABILITY("2.1")),
]

PROCEDURE = Procedure(
    id="eu-motorcycle-permeation",
    title=_("Europe: permeation of L-category fuel tanks and hoses"),
    subject="permeation",
    identity=(*permeation.IDENTITY, terms.method),
    fields=(*general.EXTRAS, general.purpose_stated, general.family),
    accepts=(general.issued_on, general.tested_on, general.model),
    rules=[
        *by_variant(
            terms.method,
            {"permeation": _PERMEATION, "permeability": _PERMEABILITY},
            _("This method has no such requirement."),
        ),
        identified(*permeation.IDENTITY),
    ],
    exhibits=terms.PLOTS,
    sections=permeation.SECTIONS,
    unchecked=(
        Unchecked(
            L_PERMEATION("3.2, 3.4, 4.2, 4.3, 6.1.1, 6.1.3, 7"),
            _(
                "The area's estimate, the room, the cycles' pressures and angles, and a hose's clamps are not in the record."
            ),
            terms.method.equals("permeation"),
        ),
        Unchecked(
            L_PERMEABILITY("2.3, 2.4"),
            _("Of several tanks, give the worst. A loss through pressure compensation must be in its weighings."),
            terms.method.equals("permeability"),
        ),
    ),
    example=examples.permeation,
)
