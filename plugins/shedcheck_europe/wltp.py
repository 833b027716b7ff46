"""The WLTP Type 4 test, with two diurnals: Regulation (EU) 2017/1151 and UN Regulation No. 154."""

from dataclasses import replace

from shedcheck.kit import (
    Allowed,
    Clause,
    Procedure,
    Rule,
    Term,
    _,
    answered_yes,
    by,
    by_variant,
    choose,
    conditioning,
    crankcase,
    declared,
    derive,
    evaporation,
    fuel,
    general,
    identified,
    instruments,
    logs,
    nominal,
    only_when,
    plausibility,
    rule,
    screening,
    shed,
    stated,
    timeline,
    within,
)
from shedcheck_europe import car_enclosure, crankcase_tests, examples, forms, unchecked, wltp_canister, wltp_sealed_tank
from shedcheck_europe.terms import wltp as terms
from shedcheck_europe.terms import wltp_sealed_tank as wltp_sealed_tank_terms
from shedcheck_europe.texts import EU_WLTP, EURO_7, ONCE_A_MINUTE, R154, WLTP
from shedcheck_europe.wltp_editions import EU, UN, by_edition, cited, listed_under


def results(limit: Allowed, clause: Clause, judged: Term[float] = terms.total) -> list[Rule]:
    return by_edition(evaporation.result_rules(terms.losses, terms.diurnal, judged, limit, clause, WLTP("7")))


_NOT_SEALED, _OWN_STEPS = terms.sealed.equals(False), _("The tank is sealed, and has its own steps.")
_DRIVE_MINUTES = (31.8, 53.7)
TIMELINE = timeline.steps(
    WLTP("6"),
    within(terms.first_parking_delay, "0 to 5 min", WLTP("6.5.2")),
    within(terms.first_soak, "6 to 36 h", WLTP("6.5.2")),
    timeline.preconditioning(_DRIVE_MINUTES, WLTP("6.5.3")),
    within(terms.refill_delay, "0 to 60 min", WLTP("6.5.4")).when(_NOT_SEALED, _OWN_STEPS),
    within(terms.parking_delay, "0 to 5 min", WLTP("6.5.5")).when(_NOT_SEALED, _OWN_STEPS),
    within(shed.soak_until(shed.drive_started), "12 to 36 h", WLTP("6.5.5")).when(_NOT_SEALED, _OWN_STEPS),
    timeline.drive(_DRIVE_MINUTES, WLTP("6.5.6")),
    within(shed.sealing_after_drive, "0 to 7 min", WLTP("6.5.7")),
    within(shed.sealing_after_engine_off, "0 to 2 min", WLTP("6.5.7")),
    plausibility.prompt_hot_soak(WLTP("6.5.7")),
    evaporation.period_ends(shed.hot_soak, WLTP("6.5.7"), "60 ± 0.5 min"),
    within(shed.soak_before_diurnal, "6 to 36 h", WLTP("6.5.8")),
    within(shed.reading_delay, "0 to 10 min", WLTP("6.5.9.6")),
    evaporation.period_ends(shed.diurnal, WLTP("6.5.9.8"), "1440 ± 6 min", "2880 ± 6 min"),
    shed.preconditioning_ended,
    shed.drive_started,
)
_weighed = derive(
    lambda aged, r154, overflow: (aged and not r154) or overflow == "canister",
    shed.canister_aged,
    terms.under_r154,
    wltp_sealed_tank_terms.overflow_method.otherwise(""),
)
_BALANCE = {
    text: [
        each.when(_weighed, _("No canister was weighed."))
        for each in (
            instruments.balance.accurate_to("≤ 0.02 g", clause),
            *instruments.dated(instruments.balance),
        )
    ]
    for text, clause in ((EU, cited(WLTP("4.10"), EU)), (UN, cited(WLTP("4.8"), UN)))
}
METHOD = by_edition(
    [
        *TIMELINE,
        stated(terms.edition.key, terms.edition.label, WLTP("1"), terms.edition),
        within(general.run_in, "≥ 3000 km", WLTP("3")),
        *wltp_canister.AGEING,
        within(shed.first_fill, "40 ± 2 %", WLTP("6.5.1")),
        within(shed.first_fill_temperature, "18 ± 2 °C", WLTP("6.5.1")),
        within(shed.area_temperature, "23 ± 3 °C", WLTP("6.5.2, 6.5.5")),
        *only_when(
            _NOT_SEALED,
            _OWN_STEPS,
            [
                within(terms.refill, "40 ± 2 %", WLTP("6.5.4")),
                within(terms.refill_temperature, "18 ± 2 °C", WLTP("6.5.4")),
            ],
        ),
        within(shed.canister_breakthrough, "≥ 2 g", WLTP("6.5.5, 6.6.1.5")),
        nominal(car_enclosure.butane_share, 50, WLTP("6.5.5")).optional(),
        nominal(car_enclosure.butane_rate, 40, WLTP("6.5.5")).optional(),
        *only_when(terms.sealed, _("The tank is not sealed."), wltp_sealed_tank.rules(terms.edition)),
        logs.air_temperature(shed.hot_soak, "23 to 31 °C", WLTP("6.5.7")),
        *conditioning("≥ 6 h", "20 ± 2 °C", WLTP("6.5.8")),
        terms.profile.rule("diurnal.profile", WLTP("6.5.9.1")),
        plausibility.readings_on_profile(terms.profile, WLTP("6.5.9.1")),
        terms.profile.mean_rule("diurnal.profile_mean", "≤ 1 °C", WLTP("6.5.9.1")),
        logs.phase_logged(shed.diurnal, ONCE_A_MINUTE, WLTP("6.5.9.1")),
        within(shed.air_speed, "≥ 8 km/h", WLTP("6.5.9")),
        rule(
            terms.short_form.key,
            terms.short_form.label,
            R154("Annex C3, 7.1.1"),
            terms.short_form_allowed,
            terms.edition,
            shed.enclosure_type,
            required="un-r154, variable",
        )
        .when(terms.short_form, _("The full equation is used."))
        .unconfirmed(_("The equation's symbols were seen in the text, but not its algebra.")),
        *car_enclosure.EQUIPMENT,
        *by_variant(
            terms.edition,
            {
                EU: [
                    *car_enclosure.pressure_as_printed(cited(WLTP("4.2"), EU)),
                    car_enclosure.OXYGEN_INTERFERENCE,
                    *car_enclosure.HUMIDITY,
                    *_BALANCE[EU],
                ],
                UN: [*car_enclosure.pressure_within(0.5, R154("Annex C3, 4.2")), *_BALANCE[UN]],
            },
            _("The text that the test followed has no such requirement."),
        ),
        instruments.pressure_recorder.accurate_to("≤ 0.3 kPa", WLTP("4.5")),
        within(instruments.pressure_recorder.resolution, "≤ 0.025 kPa", WLTP("4.5")),
        within(shed.mixing_flow, "0.1 to 0.5 m³/s", WLTP("4.6")),
        *car_enclosure.calibration_rules(terms.under_r154.equals(False), terms.short_form),
        declared.cycles(WLTP("6.5.3, 6.5.6")),
        declared.zero_span(WLTP("6.5.7, 6.5.9")),
        declared.windows_open(WLTP("6.5.7, 6.5.9")),
    ]
)
METHOD += [forms.names_method("wltp-2-day"), forms.PREPARED_FIRST]
PERMEABILITY = by_edition(wltp_canister.PERMEABILITY)
UNCHECKED = (
    *listed_under(EU, [*unchecked.WLTP_METHOD, *unchecked.UNDER_2017_1151]),
    *listed_under(UN, [*unchecked.WLTP_METHOD, *unchecked.UNDER_R154]),
)
_limit, *_on_results = results(by(terms.stage, {"euro-6": "< 2.0 g", "euro-7": "< 1.5 g"}), R154("6.6.2, Table 2"))
_cited_by_stage = choose(
    terms.stage,
    {
        "euro-6": choose(terms.edition, {EU: replace(_limit, clause=EU_WLTP("Annex VI, 6.1")), UN: _limit}),
        "euro-7": replace(_limit, clause=EURO_7("Annex I, Table 3")),
    },
)

PROCEDURE = Procedure(
    id="eu-car-wltp",
    title=_("Europe: evaporative emissions of cars, WLTP method"),
    subject="car",
    identity=(*general.VEHICLE, terms.stage, shed.enclosure_id),
    fields=(*general.EXTRAS, *shed.ENCLOSURE, shed.enclosure_type, *shed.READINGS),
    accepts=(*car_enclosure.ACCEPTED, *forms.OF_WLTP),
    results=(terms.total,),
    rules=[
        replace(_limit, variant=_cited_by_stage),
        *_on_results,
        identified(*general.NAMES),
        rule(
            "vehicle.stage",
            _("Method for Euro 7"),
            EURO_7("Annex III, Table 3"),
            terms.euro_7_method,
            terms.edition,
            required="un-r154",
        ).when(terms.stage.equals("euro-7"), _("The stage is Euro 6.")),
        *by_edition([answered_yes(shed.canister_aged, WLTP("5.1"))]),
        *PERMEABILITY,
        *METHOD,
        *crankcase.if_covered(crankcase_tests.CAR_RULES),
        *by_edition(fuel.fuel_rules({"eu-e10": terms.E10}, WLTP("6.5.1"))),
        *screening.screening(terms.profile),
    ],
    exhibits=(terms.profile.plot, wltp_sealed_tank_terms.warm_up.plot, *car_enclosure.EXHIBITS),
    remarks=(crankcase.coverage,),
    sections={"permeability": _("Permeability"), "sealed_tank": wltp_sealed_tank_terms.LABEL},
    unchecked=(*UNCHECKED, *unchecked.if_crankcase(unchecked.CAR_CRANKCASE)),
    example=examples.wltp,
)
