"""The WLTP Type 4 test, with two diurnals: Regulation (EU) 2017/1151 and UN Regulation No. 154."""

from dataclasses import replace

from shedcheck.kit import (
    Allowed,
    Clause,
    Procedure,
    Rule,
    Term,
    Unchecked,
    _,
    answered_yes,
    by,
    by_variant,
    choose,
    crankcase,
    declared,
    evaporation,
    fuel,
    general,
    identified,
    in_order,
    instruments,
    logs,
    only_when,
    plausibility,
    rule,
    screening,
    shed,
    stated,
    within,
)
from shedcheck_europe import car_enclosure, crankcase_tests, examples, wltp_canister, wltp_sealed_tank
from shedcheck_europe.terms import wltp as terms
from shedcheck_europe.terms import wltp_sealed_tank as wltp_sealed_tank_terms
from shedcheck_europe.texts import ADDITIVES, EURO_7, ONCE_A_MINUTE, R154, WLTP


def results(limit: Allowed, clause: Clause, judged: Term[float] = terms.total) -> list[Rule]:
    return evaporation.result_rules(terms.losses, terms.diurnal, judged, limit, clause, WLTP("7"))


METHOD = [
    stated(terms.edition.key, terms.edition.label, WLTP("1"), terms.edition),
    within(general.run_in, "≥ 3000 km", WLTP("3")),
    *wltp_canister.AGEING,
    within(shed.first_fill, "40 ± 2 %", WLTP("6.5.1")),
    within(shed.first_fill_temperature, "18 ± 2 °C", WLTP("6.5.1")),
    within(terms.first_parking_delay, "0 to 5 min", WLTP("6.5.2")),
    within(terms.first_soak, "6 to 36 h", WLTP("6.5.2")),
    within(shed.area_temperature, "23 ± 3 °C", WLTP("6.5.2, 6.5.5")),
    *only_when(
        terms.sealed.equals(False),
        _("The tank is sealed, and has its own steps."),
        [
            within(terms.refill_delay, "0 to 60 min", WLTP("6.5.4")),
            within(terms.refill, "40 ± 2 %", WLTP("6.5.4")),
            within(terms.refill_temperature, "18 ± 2 °C", WLTP("6.5.4")),
            within(terms.parking_delay, "0 to 5 min", WLTP("6.5.5")),
            within(shed.soak_until(shed.drive_started), "12 to 36 h", WLTP("6.5.5")),
        ],
    ),
    within(shed.canister_breakthrough, "≥ 2 g", WLTP("6.5.5, 6.6.1.5")),
    *only_when(terms.sealed, _("The tank is not sealed."), wltp_sealed_tank.rules(terms.edition)),
    within(shed.sealing_after_engine_off, "0 to 2 min", WLTP("6.5.7")),
    within(shed.sealing_after_drive, "0 to 7 min", WLTP("6.5.7")),
    plausibility.prompt_hot_soak(WLTP("6.5.7")),
    evaporation.period_ends(shed.hot_soak, WLTP("6.5.7"), "60 ± 0.5 min"),
    logs.air_temperature(shed.hot_soak, "23 to 31 °C", WLTP("6.5.7")),
    within(shed.soak_before_diurnal, "6 to 36 h", WLTP("6.5.8")),
    within(shed.conditioned_hours, "≥ 6 h", WLTP("6.5.8")),
    within(shed.conditioned_temperature, "20 ± 2 °C", WLTP("6.5.8")),
    terms.profile.rule("diurnal.profile", WLTP("6.5.9.1")),
    plausibility.readings_on_profile(terms.profile, WLTP("6.5.9.1")),
    terms.profile.mean_rule("diurnal.profile_mean", "≤ 1 °C", WLTP("6.5.9.1")),
    logs.phase_logged(shed.diurnal, ONCE_A_MINUTE, WLTP("6.5.9.1")),
    within(shed.air_speed, "≥ 8 km/h", WLTP("6.5.9")),
    within(shed.reading_delay, "0 to 10 min", WLTP("6.5.9.6")),
    evaporation.period_ends(shed.diurnal, WLTP("6.5.9.8"), "1440 ± 6 min", "2880 ± 6 min"),
    in_order(WLTP("6"), *(step for step in shed.DRIVE_THEN_DIURNAL if step is not shed.parked_at)),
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
            "eu-2017-1151": [*car_enclosure.pressure_as_printed(WLTP("4.2")), car_enclosure.OXYGEN_INTERFERENCE],
            "un-r154": [car_enclosure.pressure_within_half_a_kilopascal(R154("Annex C3, 4.2"))],
        },
        _("The text that the test followed has no such requirement."),
    ),
    instruments.pressure_recorder.accurate_to("≤ 0.3 kPa", WLTP("4.5")),
    within(instruments.pressure_recorder.resolution, "≤ 0.025 kPa", WLTP("4.5")),
    within(shed.mixing_flow, "0.1 to 0.5 m³/s", WLTP("4.6")),
    *car_enclosure.calibration_rules(terms.under_r154.equals(False)),
    declared.cycles(WLTP("6.5.3, 6.5.6")),
    declared.zero_span(WLTP("6.5.7, 6.5.9")),
    declared.windows_open(WLTP("6.5.7, 6.5.9")),
]
UNCHECKED = (
    Unchecked(
        WLTP("5.1.1, 5.2.2, 5.2.4"),
        _("Ramp rates of thermal ageing, and the rig's own diurnals, are taken as reported."),
    ),
    Unchecked(
        WLTP("5.1.3.1.1, 5.1.3.1.4"),
        _("Breakthrough during ageing, and the gas and rate of the working capacity test, are taken as prescribed."),
    ),
    ADDITIVES,
    Unchecked(WLTP("6.5.6"), _("The driven speed and the exhaust results belong to the exhaust test.")),
    Unchecked(
        WLTP("6.6.1.5.1"),
        _("The maximum purge volume is taken from the record, because its formula could not be confirmed."),
    ),
    Unchecked(R154("6.6.3"), _("The choice of the worst vehicle in a family lies outside one test record.")),
)
_limit, *_on_results = results(by(terms.stage, {"euro-6": "< 2.0 g", "euro-7": "< 1.5 g"}), R154("6.6.2, Table 2"))
_cited_by_stage = choose(terms.stage, {"euro-6": _limit, "euro-7": replace(_limit, clause=EURO_7("Annex I, Table 3"))})

PROCEDURE = Procedure(
    id="eu-car-wltp",
    title=_("Europe: evaporative emissions of cars, WLTP method"),
    subject="car",
    identity=(*general.VEHICLE, terms.stage, shed.enclosure_id),
    fields=(*general.EXTRAS, *shed.ENCLOSURE, shed.enclosure_type, *shed.READINGS),
    accepts=shed.ACCEPTED,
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
        answered_yes(shed.canister_aged, WLTP("5.1")),
        *wltp_canister.PERMEABILITY,
        *METHOD,
        *crankcase.if_covered(crankcase_tests.CAR_RULES),
        *fuel.fuel_rules({"eu-e10": terms.E10}, WLTP("3")),
        *screening.screening(terms.profile),
    ],
    exhibits=(terms.profile.plot, wltp_sealed_tank_terms.warm_up.plot, *car_enclosure.EXHIBITS),
    remarks=(crankcase.coverage,),
    sections={"permeability": _("Permeability"), "sealed_tank": wltp_sealed_tank_terms.LABEL},
    unchecked=UNCHECKED,
    example=examples.wltp,
)
