"""40 CFR part 86: the two-day and three-day diurnal and hot soak tests."""

from shedcheck.kit import (
    Clause,
    Procedure,
    Rule,
    _,
    analyser,
    by_variant,
    calibration,
    conditioning,
    declared,
    derive,
    evaporation,
    fuel,
    general,
    identified,
    instruments,
    logs,
    outcome,
    plausibility,
    qualified,
    rule,
    screening,
    shed,
    timeline,
    within,
)
from shedcheck_united_states import examples, standards
from shedcheck_united_states.terms import evaporative as terms
from shedcheck_united_states.texts import CFR, FUELS, ONCE_A_MINUTE
from shedcheck_united_states.unchecked import UNCHECKED

_SOAK, _PROFILE = CFR("86.133-96(b), 86.133-96(p)(1)"), CFR("86.133-96(c)(1)")
_THERMOMETERS = CFR("86.107-98(e)(1)")

TIMELINE = timeline.steps(
    CFR("86.130-96(a)(1)"),
    timeline.drive((8.4, 75), CFR("86.130-96(a)(1)")),
    within(shed.sealing_after_drive, "0 to 7 min", CFR("86.138-96(b)(2)(viii)")),
    within(shed.sealing_after_engine_off, "0 to 2 min", CFR("86.138-96(b)(2)(viii)")),
    evaporation.period_ends(shed.hot_soak, CFR("86.138-96(f)"), "60 ± 0.5 min"),
    within(shed.soak_before_diurnal, "6 to 36 h", _SOAK),
    within(shed.reading_delay, "0 to 10 min", CFR("86.133-96(i)(5)")),
    evaporation.period_ends(
        shed.diurnal,
        CFR("86.133-96(m), 86.133-96(p)(2)"),
        "1440 ± 6 min",
        "2880 ± 6 min",
        "4320 ± 6 min",
        periods=terms.days_read,
    ),
)
TEST = [
    *TIMELINE,
    within(shed.hot_soak_reading_delay, "-7 to 2 min", CFR("86.138-96(b)(2)(v)(A)")).cross_check(),
    *by_variant(
        standards.days,
        {
            2: [logs.air_temperature(shed.hot_soak, "68 to 86 °F", CFR("86.138-96(k)"))],
            3: [
                Rule(
                    "hot_soak.temperature",
                    terms.hot_air.label,
                    CFR("86.138-96(e)"),
                    terms.after_running_loss,
                    _("95 ± 10 °F for 5 min, then 95 ± 5 °F, with a mean of 95 ± 2 °F"),
                )
            ],
        },
        "",
    ),
    logs.phase_logged(shed.hot_soak, ONCE_A_MINUTE, _THERMOMETERS),
    *conditioning("≥ 350 min", "72 ± 3 °F", _SOAK),
    within(shed.area_temperature, "68 to 86 °F", CFR("86.130-96(c)")),
    terms.profile.rule("diurnal.profile", CFR("86.133-96(c)(1), App. II")).reading(
        _("Appendix II's last row prints 72.9 °F, which is read as 72.0.")
    ),
    plausibility.readings_on_profile(terms.profile, _PROFILE),
    terms.profile.mean_rule("diurnal.profile_mean", "≤ 2 °F", _PROFILE),
    terms.wall_profile.rule("diurnal.wall_profile", _PROFILE),
    logs.phase_logged(shed.diurnal, ONCE_A_MINUTE, CFR("86.133-96(c)(2)")),
    logs.logged(
        "diurnal.wall_logging",
        qualified(terms.sidewall.label, _("temperature logging")),
        ONCE_A_MINUTE,
        CFR("86.133-96(c)(2)"),
        terms.wall_profile.series,
    ),
    within(shed.air_speed, "≥ 8 km/h", CFR("86.133-96(h)")).reading(
        _("The text prints 5 mph and 8 km/h. Either is enough.")
    ),
    evaporation.safe_concentration("≤ 15000 ppmC", CFR("86.133-96(d)")),
    declared.cycles(CFR("86.132-96")),
    declared.zero_span(CFR("86.133-96(i)(1), 86.133-96(k), 86.138-96(b)(2)(ii), 86.138-96(g)")),
    declared.purged(CFR("86.107-96(g), 86.107-96(h)(3), 86.133-96(d), 86.138-96(b)(2)(i)")),
    declared.windows_open(CFR("86.133-96(e), 86.138-96(b)(2)(vii), (ix)")),
]
EQUIPMENT = [
    logs.pressure_difference(shed.diurnal, "± 2.0 inH2O", CFR("86.107-96(a)(1)")),
    logs.pressure_difference(shed.hot_soak, "± 2.0 inH2O", CFR("86.107-96(a)(3)"))
    .warning()
    .reading(_("The bound is set for the diurnal enclosure. The hot soak may also be run in another.")),
    *(logs.pressure_logged(phase, ONCE_A_MINUTE, CFR("86.107-96(f)")) for phase in (shed.diurnal, shed.hot_soak)),
    instruments.pressure_recorder.accurate_to("≤ 1.0 inH2O", CFR("86.107-96(f)")),
    within(instruments.pressure_recorder.resolution, "≤ 0.1 inH2O", CFR("86.107-96(f)")),
    instruments.thermometer.accurate_to("≤ 1.7 °C", _THERMOMETERS),
    within(instruments.thermometer.resolution, "≤ 0.42 °C", _THERMOMETERS),
    within(instruments.time_resolution, "≤ 15 s", CFR("86.107-96(f), 86.107-98(e)(1)")),
    *instruments.dated(
        instruments.thermometer, instruments.barometer, instruments.pressure_recorder, instruments.analyser
    ),
    rule(
        shed.short_equation.key,
        shed.short_equation.label,
        CFR("86.143-96(b)(1)(iii)"),
        lambda kind: outcome(kind == "variable", shed.enclosure_type.choices[kind]),
        shed.enclosure_type,
        required=shed.enclosure_type.choices["variable"],
    )
    .when(terms.short_form, _("The full equation is used."))
    .unconfirmed(_("The equation's symbols were seen in the text, but not its algebra.")),
    *evaporation.for_enclosure(
        "variable",
        within(shed.volume_range, "≥ 7 %", CFR("86.107-96(a)(1)(i)")),
        within(shed.volume_repeatability, "≤ 0.5 %", CFR("86.117-96(b)")),
    ),
    *evaporation.for_enclosure("fixed", within(terms.flow_resolution, "≤ 0.01 g/h", CFR("86.107-96(a)(1)(ii)(B)"))),
    evaporation.flows_stated(shed.diurnal, CFR("86.143-96(b)(1)(ii)")),
    within(shed.diurnal.wall_temperature, "≥ 40 °F", CFR("86.107-96(a)(1)")),
    within(shed.hot_soak.wall_temperature, "≥ 70 °F", CFR("86.107-96(a)(3)")),
    within(terms.mixing, "0.8 ± 0.2 cfm/ft³", CFR("86.107-96(h)(1), (3)")),
    within(analyser.response_time, "< 1.5 s", CFR("86.107-96(b)(1)")),
    declared.enclosure(CFR("86.107-96(a)(1), (3)")),
]


def _calibration(paragraph: str) -> Clause:
    return CFR(f"86.117-96{paragraph}")


CALIBRATION = [
    calibration.volume_as_calibrated(_calibration("(b)(1)")),
    terms.checks.background_within("≤ 0.05 g", _calibration("(a)(9)(i)")),
    calibration.background_lasts(4, _calibration("(a)(7)")),
    within(calibration.background_temperature, "96 ± 3 °F", _calibration("(a)(1)")),
    calibration.presealed("0 to 12 h", _calibration("(a)(2)")),
    calibration.background_age(12, _calibration("(a)")),
    within(calibration.injection_temperature, "93 to 100.4 °F", _calibration("(c)(1)(vi)")).reading(
        _("The text prints 96 ± 3 °F and 36 ± 2 °C. Either is enough.")
    ),
    within(calibration.injected, "0.5 to 1.0 g", _calibration("(c)(1)(vii)")),
    within(calibration.injection_accuracy, "≤ 0.5 %", _calibration("(c)(1)(vii)")),
    within(calibration.mixing_time, "≥ 5 min", _calibration("(c)(1)(viii)")),
    terms.checks.recovery_within("± 2 %", _calibration("(c)(1)(ix)")),
    within(calibration.cycle_delay, "0 to 15 min", _calibration("(c)(1)(xi)")),
    *calibration.cycle_rules(terms.cycle, "≤ 2 °F", "≥ 23.9 h", ONCE_A_MINUTE, _calibration("(c)(1)(xi)")),
    terms.checks.retention_within("≤ 3 %", _calibration("(c)(1)(xii)")),
    calibration.propane_age(calibration.relaxed_interval(1, 3, after=6), _calibration("(c)")),
]
_E10_TABLES = {
    (high, late): FUELS["us-e10" + ", high altitude" * high + ", confirmatory" * late]
    for high in (False, True)
    for late in (False, True)
}
_SPECIFICATIONS = {
    "us-e0": fuel.alternatives(general.high_altitude, {False: FUELS["us-e0"], True: FUELS["us-e0, high altitude"]}),
    "us-e10": fuel.alternatives(
        derive(lambda *both: both, general.high_altitude, terms.confirmatory.otherwise(False)), _E10_TABLES
    ),
}
FUEL = fuel.fuel_rules(_SPECIFICATIONS, CFR("86.113-04, 1065.710"))

PROCEDURE = Procedure(
    id="us-car-evap",
    title=_("United States: evaporative emissions, two-day or three-day test"),
    subject="car",
    identity=(*general.VEHICLE, standards.stage, standards.category, standards.days, shed.enclosure_id),
    fields=(*general.EXTRAS, *shed.ENCLOSURE, shed.enclosure_type, *shed.READINGS),
    accepts=(*shed.ACCEPTED, calibration.background.log_time, calibration.background.air),
    results=(terms.losses.hot_soak, terms.diurnal, terms.total),
    rules=[
        standards.cited_by_stage(terms.against_limit),
        *terms.on_results,
        identified(*general.NAMES),
        standards.FAMILY_LIMIT,
        *TEST,
        *EQUIPMENT,
        *CALIBRATION,
        *FUEL,
        *plausibility.READINGS,
        plausibility.INFLOW,
        plausibility.vehicle_volume(1.42),
        plausibility.CONDITIONED_WITHIN_SOAK,
        plausibility.high_altitude(shed.diurnal.pressure),
        *screening.screening(terms.profile),
    ],
    exhibits=(terms.profile.plot, terms.cycle.plot),
    remarks=(_("Running loss, bleed, spitback, leak, refuelling and crankcase standards are not covered."),),
    unchecked=UNCHECKED,
    example=examples.evaporative,
)
