"""40 CFR part 86: the two-day and three-day diurnal and hot soak tests."""

from shedcheck.kit import (
    Procedure,
    Rule,
    Unchecked,
    _,
    analyser,
    by,
    by_variant,
    calibration,
    declared,
    derive,
    evaporation,
    fuel,
    general,
    identified,
    in_order,
    logs,
    plausibility,
    qualified,
    screening,
    shed,
    within,
)
from shedcheck_united_states import examples, standards
from shedcheck_united_states.terms import evaporative as terms
from shedcheck_united_states.texts import CFR, FUELS, ONCE_A_MINUTE

TEST = [
    within(shed.sealing_after_engine_off, "0 to 2 min", CFR("86.138-96")),
    within(shed.sealing_after_drive, "0 to 7 min", CFR("86.138-96")),
    plausibility.prompt_hot_soak(CFR("86.138-96")),
    evaporation.period_ends(shed.hot_soak, CFR("86.138-96"), "60 ± 0.5 min"),
    *by_variant(
        standards.days,
        {
            2: [logs.air_temperature(shed.hot_soak, "68 to 86 °F", CFR("86.138-96"))],
            3: [
                Rule(
                    "hot_soak.temperature",
                    terms.hot_air.label,
                    CFR("86.138-96"),
                    terms.after_running_loss,
                    _("95 ± 10 °F for 5 min, then 95 ± 5 °F, with a mean of 95 ± 2 °F"),
                )
            ],
        },
        "",
    ),
    logs.phase_logged(shed.hot_soak, ONCE_A_MINUTE, CFR("86.107-96")),
    within(shed.soak_before_diurnal, "6 to 36 h", CFR("86.133-96")),
    within(shed.conditioned_hours, by(standards.days, {2: "≥ 360 min", 3: "≥ 350 min"}), CFR("86.133-96")),
    within(shed.conditioned_temperature, "72 ± 3 °F", CFR("86.133-96")),
    terms.profile.rule("diurnal.profile", CFR("86.133-96, App. II")).reading(
        _("Appendix II's last row prints 72.9 °F, which is read as 72.0.")
    ),
    plausibility.readings_on_profile(terms.profile, CFR("86.133-96")),
    terms.profile.mean_rule("diurnal.profile_mean", "≤ 2 °F", CFR("86.133-96")),
    terms.wall_profile.rule("diurnal.wall_profile", CFR("86.133-96")),
    logs.phase_logged(shed.diurnal, ONCE_A_MINUTE, CFR("86.133-96")),
    logs.logged(
        "diurnal.wall_logging",
        qualified(terms.sidewall.label, _("temperature logging")),
        ONCE_A_MINUTE,
        CFR("86.133-96"),
        terms.wall_profile.series,
    ),
    within(shed.air_speed, "≥ 5 mph", CFR("86.133-96")),
    within(shed.reading_delay, "0 to 10 min", CFR("86.133-96")),
    evaporation.period_ends(
        shed.diurnal, CFR("86.133-96"), "1440 ± 6 min", "2880 ± 6 min", "4320 ± 6 min", periods=terms.days_read
    ),
    evaporation.safe_concentration("≤ 15000 ppmC", CFR("86.133-96")),
    in_order(
        CFR("86.130-96"),
        shed.drive_ended,
        shed.hot_soak.sealed_at,
        shed.hot_soak.start,
        shed.hot_soak.end,
        shed.diurnal.sealed_at,
        shed.diurnal.start,
    ),
    declared.cycles(CFR("86.132-96")),
    declared.zero_span(CFR("86.133-96, 86.138-96")),
    declared.windows_open(CFR("86.133-96, 86.138-96")),
]
EQUIPMENT = [
    logs.pressure_difference(shed.diurnal, "± 2.0 inH2O", CFR("86.107-96")),
    *evaporation.for_enclosure(
        "variable",
        within(shed.volume_range, "≥ 7 %", CFR("86.107-96")),
        within(shed.volume_repeatability, "≤ 0.5 %", CFR("86.117-96")),
    ),
    *evaporation.for_enclosure("fixed", within(shed.flow_resolution, "≤ 0.01 g", CFR("86.107-96"))),
    evaporation.flows_stated(shed.diurnal, CFR("86.143-96")),
    within(shed.diurnal.wall_temperature, "≥ 40 °F", CFR("86.107-96")),
    within(shed.hot_soak.wall_temperature, "≥ 70 °F", CFR("86.107-96")),
    within(terms.mixing, "0.8 ± 0.2 cfm/ft³", CFR("86.107-96")),
    within(analyser.response_time, "< 1.5 s", CFR("86.107-96")),
    declared.enclosure(CFR("86.107-96")),
]
_CALIBRATION = CFR("86.117-96")
CALIBRATION = [
    calibration.volume_as_calibrated(_CALIBRATION),
    terms.checks.background_within("≤ 0.05 g", _CALIBRATION),
    within(calibration.background_duration, "≥ 4 h", _CALIBRATION),
    within(calibration.background_temperature, "96 ± 3 °F", _CALIBRATION),
    calibration.presealed("0 to 12 h", _CALIBRATION),
    calibration.background_age(12, _CALIBRATION),
    within(calibration.injection_temperature, by(terms.system, {"us": "96 ± 3 °F", "si": "36 ± 2 °C"}), _CALIBRATION),
    within(calibration.injected, "0.5 to 1.0 g", _CALIBRATION),
    within(calibration.injection_accuracy, "≤ 0.5 %", _CALIBRATION),
    within(calibration.mixing_time, "≥ 5 min", _CALIBRATION),
    terms.checks.recovery_within("± 2 %", _CALIBRATION),
    within(calibration.cycle_delay, "0 to 15 min", _CALIBRATION),
    *calibration.cycle_rules(terms.cycle, "≤ 2 °F", "≥ 23.9 h", ONCE_A_MINUTE, _CALIBRATION),
    terms.checks.retention_within("≤ 3 %", _CALIBRATION),
    calibration.propane_age(calibration.relaxed_interval(1, 3, after=6), _CALIBRATION),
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

PROCEDURE = Procedure(
    id="us-car-evap",
    title=_("United States: evaporative emissions, two-day or three-day test"),
    subject="car",
    identity=(*general.VEHICLE, standards.stage, standards.category, standards.days, shed.enclosure_id),
    fields=(*general.EXTRAS, *shed.ENCLOSURE, shed.enclosure_type, *shed.READINGS),
    accepts=shed.ACCEPTED,
    results=(terms.losses.hot_soak, terms.diurnal, terms.total),
    rules=[
        standards.cited_by_stage(terms.against_limit),
        *terms.on_results,
        identified(*general.NAMES),
        standards.FAMILY_LIMIT,
        *TEST,
        *EQUIPMENT,
        *CALIBRATION,
        *fuel.fuel_rules(_SPECIFICATIONS, CFR("86.113-04, 1065.710")),
        *plausibility.READINGS,
        plausibility.vehicle_volume(1.42),
        plausibility.CONDITIONED_WITHIN_SOAK,
        plausibility.high_altitude(shed.diurnal.pressure),
        *screening.screening(terms.profile),
    ],
    exhibits=(terms.profile.plot, terms.cycle.plot),
    remarks=(_("Running loss, bleed, spitback, leak, refuelling and crankcase standards are not covered."),),
    unchecked=(
        Unchecked(
            CFR("86.107-96, 86.121-90"), _("The analyser's calibration and the thermometers' accuracy are not checked.")
        ),
        Unchecked(
            CFR("86.143-96"),
            _("A measured vehicle volume needs the authority's prior approval, which is not in the record."),
        ),
        Unchecked(
            CFR("86.132-96, 86.134-96"),
            _("Preconditioning, canister loading and the running loss test are declared as a whole, not checked."),
        ),
        Unchecked(
            CFR("86.143-96"),
            _(
                "Methanol, and ethanol that is measured separately, are not worked out: enter the hydrocarbon equivalent."
            ),
        ),
        Unchecked(
            CFR("86.1813-17"), _("Fleet averages, and which fuel a model year may use, lie outside one test record.")
        ),
    ),
    example=examples.evaporative,
)
