"""Regulation (EU) No 134/2014, Annex V: the SHED test of L-category vehicles."""

from dataclasses import replace

from shedcheck.kit import (
    Allowed,
    Clause,
    Outcome,
    Procedure,
    Rule,
    _,
    about,
    analyser,
    at_least,
    by,
    calibration,
    crankcase,
    declaration,
    declared,
    derive,
    evaporation,
    fuel,
    general,
    heat_build,
    identified,
    instruments,
    judged,
    logs,
    nominal,
    only_when,
    outcome,
    plausibility,
    rule,
    screening,
    shed,
    timeline,
    within,
)
from shedcheck_europe import crankcase_tests, examples, unchecked
from shedcheck_europe.terms import motorcycle as terms
from shedcheck_europe.texts import L_AGEING, L_CALIBRATION, L_HYBRID, L_LIMITS, L_METHODS, L_SHED, ONCE_A_MINUTE


def results(limit: Allowed, clause: Clause) -> list[Rule]:
    return evaporation.result_rules(terms.losses, terms.losses.days[0], terms.total, limit, clause, L_SHED("6"))


_RISE = _(
    "For a tank that is not exposed, the text states a rise of 13.8 °C and its line gives 13.3 °C. Either is accepted."
)

_breakthrough = within(shed.canister_breakthrough, "2.0 ± 0.1 g", L_AGEING("2.1.1.3"))
TIMELINE = timeline.steps(
    L_SHED("2"),
    timeline.preconditioning(terms.preconditioning_minutes, L_SHED("5.2.2")),
    within(shed.parking_delay, "0 to 60 min", L_SHED("5.2.3")).cross_check(),
    within(shed.soak_until(shed.diurnal.start), terms.soak_time, L_SHED("5.2.3")),
    evaporation.period_ends(shed.diurnal, L_SHED("5.3.1.6"), "60 ± 2 min"),
    within(shed.drive_after_diurnal, "0 to 60 min", L_SHED("5.3.1.10")),
    timeline.drive(terms.drive_minutes, L_SHED("5.3.2")),
    within(shed.sealing_after_drive, "0 to 7 min", L_SHED("5.3.3")),
    plausibility.prompt_hot_soak(L_SHED("5.3.3")),
    evaporation.period_ends(shed.hot_soak, L_SHED("5.3.3"), "60 ± 0.5 min"),
    shed.preconditioning_ended,
)
METHOD = [
    *TIMELINE,
    within(general.run_in, "≥ 1000 km", L_SHED("3.2")),
    *only_when(
        shed.devices_aged,
        _("The devices were not aged, so the allowance is added."),
        [
            within(shed.ageing_cycles, terms.fewest_cycles, L_AGEING("2.1.4")),
            within(
                shed.extremes("canister.room_temperature", _("Room temperature during ageing")),
                "297 ± 2 K",
                L_AGEING("2.1"),
            ),
            within(
                shed.temperature("canister.petrol_temperature", _("Petrol temperature during ageing")),
                "313 ± 2 K",
                L_AGEING("2.1.1"),
            ),
            replace(_breakthrough, judge=_breakthrough.judge.otherwise(judged(terms.vent_concentration, "≥ 5000 ppm"))),
            at_least(shed.purge_volumes, 400, L_AGEING("2.1.3.2")),
            declaration(
                "valves_aged",
                _("The control valves, cables and linkages were aged, or replaced by aged parts"),
                L_AGEING("3.1, 3.2"),
            ),
        ],
    ),
    declaration(
        "discharged", _("The traction battery was discharged as prescribed before preconditioning"), L_HYBRID("2.1.1")
    ).when(terms.hybrid.equals("ovc"), _("The vehicle is not a hybrid of this kind.")),
    within(terms.preconditioning_cycles, "≥ 2", L_HYBRID("2.1.2")).when(
        terms.hybrid.equals("novc"), _("The vehicle is not a hybrid of this kind.")
    ),
    within(shed.area_temperature, "20 to 30 °C", L_SHED("5.2.1")),
    within(shed.diurnal_fill, "50 ± 2 %", L_SHED("5.3.1.3")),
    within(shed.diurnal_fill_temperature, "10 to 14 °C", L_SHED("5.3.1.3")),
    nominal(shed.sealing_temperature, 14.0, L_SHED("5.3.1.6"), leeway=1),
    within(heat_build.fuel_start, "15.5 ± 1 °C", L_SHED("5.3.1.5")),
    terms.fuel_ramp.rule("diurnal.fuel_ramp", L_SHED("5.3.1.6")),
    terms.vapour_ramp.rule(L_SHED("5.3.1.5, 5.3.1.6")),
    within(
        heat_build.fuel_rise, by(shed.tank_exposed, {True: "20 ± 0.5 °C", False: "12.8 to 14.3 °C"}), L_SHED("5.3.1.6")
    ).reading(_RISE),
    logs.phase_logged(
        shed.diurnal,
        ONCE_A_MINUTE,
        L_SHED("4.5"),
        heat_build.fuel,
        heat_build.vapour,
        logs.trace(shed.diurnal, shed.diurnal.air),
    ),
    logs.phase_logged(shed.hot_soak, ONCE_A_MINUTE, L_SHED("4.5")),
    instruments.thermometer.accurate_to("≤ 1.7 °C", L_SHED("4.5")),
    instruments.fuel_thermometer.accurate_to("≤ 1.7 °C", L_SHED("4.5")),
    within(instruments.thermometer.resolution, "≤ 0.5 °C", L_SHED("4.5")),
    within(instruments.fuel_thermometer.resolution, "≤ 0.5 °C", L_SHED("4.5")),
    within(instruments.time_resolution, "≤ 15 s", L_SHED("4.5")),
    within(analyser.response_time, "< 1.5 s", L_SHED("4.3.1.2")),
    within(analyser.stability, "< 2 %", L_SHED("4.3.1.2")),
    within(analyser.repeatability, "< 1 %", L_SHED("4.3.1.3")),
    *instruments.dated(
        instruments.analyser,
        instruments.thermometer,
        instruments.fuel_thermometer,
        instruments.barometer,
        instruments.hygrometer,
        clause=L_CALIBRATION("1.1"),
    ),
    within(shed.mixing_flow, "0.1 to 0.5 m³/s", L_SHED("4.6.2")).advisory(),
    within(analyser.fuel_hydrogen, "40 ± 2 %", L_SHED("4.7.1")),
    within(analyser.propane_purity, "≥ 99.5 %", L_SHED("4.7.1")),
    within(analyser.gas_accuracy, "≤ 2 %", L_SHED("4.7.2")),
    instruments.barometer.accurate_to("≤ 0.1 kPa", L_SHED("4.8")),
    instruments.hygrometer.accurate_to("≤ 5 %", L_SHED("4.8")),
    calibration.volume_as_calibrated(L_CALIBRATION("2.1")),
    terms.checks.background_within("≤ 0.4 g", L_CALIBRATION("2.2")),
    calibration.background_lasts(4, L_CALIBRATION("2.2")),
    calibration.background_age(12, L_CALIBRATION("2.2")),
    about(calibration.injected, 4, L_CALIBRATION("2.3.3")),
    within(calibration.injection_accuracy, "≤ 2 %", L_CALIBRATION("2.3.3")),
    at_least(calibration.mixing_time, 5, L_CALIBRATION("2.3.4")),
    terms.checks.recovery_within("± 2 %", L_CALIBRATION("2.3.5")),
    within(calibration.retention_time, "≥ 4 h", L_CALIBRATION("2.3.6")),
    terms.checks.retention_within("≤ 4 %", L_CALIBRATION("2.3.7")),
    calibration.propane_age(
        derive(int, general.for_type_approval, label=_("in the month before a type test; otherwise before the test")),
        L_CALIBRATION("1.1, 2.3"),
    ),
    analyser.calibration_age(1, L_CALIBRATION("1.1")).when(
        general.for_type_approval, _("No calibration in the month before is asked for here.")
    ),
    within(analyser.response_factor, "0.95 to 1.05", L_CALIBRATION("3.3")).warning(),
    analyser.curve_points(5, 3, 2, L_CALIBRATION("4")),
    analyser.curve_top("≥ 80 %", L_CALIBRATION("4")),
    analyser.curve_error("± 2 %", L_CALIBRATION("4")),
    *plausibility.analyser_covers_test(L_CALIBRATION("4")),
    plausibility.sealed_before_heating(16.5, L_SHED("5.3.1.6")),
    *plausibility.READINGS,
    plausibility.vehicle_volume(terms.VEHICLE_VOLUME),
    plausibility.air_near_area(L_SHED("5.2.1")),
    declared.enclosure(L_SHED("4.2")),
    declared.tank_heating(L_SHED("4.4")),
    declared.cycles(L_SHED("5.2, 5.3")),
    declared.zero_span(L_SHED("5.3")),
]
_limit, *_on_results = results(
    by(terms.stage, {"euro-4": "≤ 2.000 g", "euro-5": "≤ 1.500 g"}), L_LIMITS("Annex VI (C)")
)


def _as_for_approval(purpose: str) -> Outcome:
    advice = _("No rules for this purpose were found for L-category vehicles, so it is judged as for type approval.")
    return outcome(purpose not in ("production", "in_service"), general.purpose_stated.choices[purpose], detail=advice)


PROCEDURE = Procedure(
    id="eu-motorcycle",
    title=_("Europe: evaporative emissions of motorcycles"),
    subject="motorcycle",
    identity=(*general.VEHICLE, terms.stage, shed.enclosure_id),
    fields=(*general.EXTRAS, *shed.ENCLOSURE, *shed.READINGS),
    accepts=shed.ACCEPTED,
    results=(terms.total,),
    rules=[
        _limit.reading(_("The text does not say whether a result equal to the limit passes. Here it does.")),
        *_on_results,
        identified(*general.NAMES),
        rule(
            general.purpose.key,
            general.purpose.label,
            L_METHODS("Annex V"),
            _as_for_approval,
            general.purpose_stated,
            required=_("a purpose that the text has rules for"),
        ).advisory(),
        *METHOD,
        *crankcase.if_covered(crankcase_tests.MOTORCYCLE_RULES),
        *fuel.fuel_rules(terms.FUELS_ALLOWED, terms.FUEL, unconfirmed=["eu-e10"]),
        *screening.screening(terms.fuel_ramp, terms.vapour_ramp.band),
    ],
    exhibits=(terms.fuel_ramp.plot, terms.vapour_ramp.band.plot, analyser.fitted_curve),
    remarks=(crankcase.coverage,),
    unchecked=(*unchecked.MOTORCYCLE_METHOD, *unchecked.if_crankcase(unchecked.MOTORCYCLE_CRANKCASE)),
    wording={"zh-Hant": {"日間蒸發": "日間加熱"}, "zh-Hans": {"昼夜换气": "昼间换气"}},
    example=examples.motorcycle,
)
