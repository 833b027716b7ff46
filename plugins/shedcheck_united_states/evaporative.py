"""40 CFR part 86: the two-day and three-day diurnal and hot soak tests."""

from dataclasses import replace

from shedcheck.kit import (
    Calculation,
    Procedure,
    Rule,
    Unchecked,
    _,
    all_of,
    analyser,
    by,
    by_variant,
    calibration,
    choice,
    choose,
    constant,
    declared,
    derive,
    evaporation,
    flag,
    fuel,
    fuel_fields,
    general,
    identified,
    in_order,
    judged,
    logs,
    masses,
    number,
    plausibility,
    qualified,
    results,
    screening,
    shed,
    traces,
    units,
    within,
)
from shedcheck_united_states import examples, standards
from shedcheck_united_states.texts import CFR, DIURNAL, FUELS, ONCE_A_MINUTE, RETENTION

_US = masses.UnitSystem("ft³", "inHg", "°R")
_CONSTANTS = {"us": (2.97, 3.05, _US, units.convert(50, "ft³", "m³")), "si": (17.16, 17.60, masses.SI, 1.42)}
_stated_system = choice(
    "enclosure.unit_system",
    _("Units of the calculation"),
    {"us": _("US customary"), "si": "SI"},
    _("Their constants differ. Left empty, it is US if the enclosure volume is in ft³."),
)
system = _stated_system.otherwise(
    derive(lambda written: "us" if written.unit == "ft³" else "si", shed.enclosure_volume.written)
)
speciated = flag("fuel.speciated", _("Ethanol measured separately"), _("Left empty, it is no."))
confirmatory = flag(
    "fuel.confirmatory", _("Confirmatory fuel analysis"), _("Left empty, it is the analysis at blending.")
)
sidewall = shed.diurnal.log.column(number("wall_temperature", _("Air temperature at the side walls"), "°C", -10, 60))


def _losses(k: float, propane_k: float, unit_system: masses.UnitSystem, vehicle: float) -> masses.Losses:
    one_k = constant(k)
    return masses.enclosure_losses(
        masses.vehicle_volume(vehicle),
        hot_soak_k=one_k,
        diurnal_k=one_k,
        propane_k=propane_k,
        days=3,
        flows_in=[shed.diurnal],
        system=unit_system,
    )


losses = masses.Losses.chosen(system, {name: _losses(*figures) for name, figures in _CONSTANTS.items()})
# The masses follow the readings that are there. The standard and the conditions follow the stated test.
_days_read = standards.days.otherwise(derive(lambda rows: 3 if rows.count > 3 else 2, shed.diurnal.readings))
diurnal = choose(_days_read, {n: evaporation.highest_day(losses.days[:n]) for n in (2, 3)})
_ethanol = derive(
    lambda named, separately: 1.08 if named == "us-e10" and not separately else 1.0,
    fuel_fields.specification,
    speciated.otherwise(False),
    label=_("Factor for E10 fuel"),
)
measured = Calculation(
    "test_result",
    _("Result before deterioration"),
    "g",
    "({MDI} + {MHS}) × {E10}",
    lambda day, soak, factor: (day + soak) * factor,
    {"MDI": diurnal, "MHS": losses.hot_soak, "E10": _ethanol},
    headline=True,
)
_deterioration = derive(lambda grams: max(grams, 0), shed.deterioration, label=shed.deterioration.label, unit="g")
total = evaporation.total_of(M=measured, DF=evaporation.allowance(_deterioration))
# A total that is only declared has its deterioration value in it already.
_level = derive(standards.certification_level, measured, shed.deterioration, standards.standard).otherwise(
    derive(standards.certification_level, total, constant(0.0), standards.standard)
)
_with_slips = replace(
    losses, slips=[*losses.slips, results.Slip(_("the factor for E10 fuel left out"), {_ethanol: constant(1.0)})]
)
_against_limit, *_on_results = evaporation.result_rules(
    _with_slips, diurnal, total, standards.allowed, CFR("86.1841-01"), CFR("86.143-96"), rounded=_level
)

_three_days = constant(traces.repeated(DIURNAL, 3))
profile = logs.Band(_("Diurnal temperature profile"), logs.trace(shed.diurnal, shed.diurnal.air), _three_days, "± 3 °F")
_wall_profile = logs.Band(sidewall.label, logs.trace(shed.diurnal, sidewall), _three_days, "± 5 °F")
_hot_air = logs.trace(shed.hot_soak, shed.hot_soak.air)
_hot_mean = derive(
    lambda series: traces.time_weighted_mean(series.minutes, series.filled().values), _hot_air, unit="°C"
)
_after_running_loss = all_of(
    [
        logs.reading_temperatures(shed.hot_soak, "95 ± 10 °F"),
        logs.stays(logs.part(_hot_air, 0, 5), "95 ± 10 °F"),
        logs.stays(logs.part(_hot_air, 5.0001), "95 ± 5 °F"),
        judged(_hot_mean, "95 ± 2 °F"),
    ]
)
_mixing = derive(
    lambda flow, volume: flow / volume,
    shed.mixing_flow,
    shed.enclosure_volume,
    key=shed.mixing_flow.key,
    label=_("Mixing flow over enclosure volume"),
    unit="cfm/ft³",
)
_checks = calibration.EnclosureChecks(
    {name: (figures[1], figures[2]) for name, figures in _CONSTANTS.items()}, breathes=True, system=system
)
_cycle = calibration.cycle_band(constant(RETENTION), "± 3 °F")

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
                    _hot_air.label,
                    CFR("86.138-96"),
                    _after_running_loss,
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
    profile.rule("diurnal.profile", CFR("86.133-96, App. II")).reading(
        _("Appendix II's last row prints 72.9 °F, which is read as 72.0.")
    ),
    plausibility.readings_on_profile(profile, CFR("86.133-96")),
    profile.mean_rule("diurnal.profile_mean", "≤ 2 °F", CFR("86.133-96")),
    _wall_profile.rule("diurnal.wall_profile", CFR("86.133-96")),
    logs.phase_logged(shed.diurnal, ONCE_A_MINUTE, CFR("86.133-96")),
    logs.logged(
        "diurnal.wall_logging",
        qualified(sidewall.label, _("temperature logging")),
        ONCE_A_MINUTE,
        CFR("86.133-96"),
        _wall_profile.series,
    ),
    within(shed.air_speed, "≥ 5 mph", CFR("86.133-96")),
    within(shed.reading_delay, "0 to 10 min", CFR("86.133-96")),
    evaporation.period_ends(
        shed.diurnal, CFR("86.133-96"), "1440 ± 6 min", "2880 ± 6 min", "4320 ± 6 min", periods=_days_read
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
    within(_mixing, "0.8 ± 0.2 cfm/ft³", CFR("86.107-96")),
    within(analyser.response_time, "< 1.5 s", CFR("86.107-96")),
    declared.enclosure(CFR("86.107-96")),
]
_CALIBRATION = CFR("86.117-96")
CALIBRATION = [
    calibration.volume_as_calibrated(_CALIBRATION),
    _checks.background_within("≤ 0.05 g", _CALIBRATION),
    within(calibration.background_duration, "≥ 4 h", _CALIBRATION),
    within(calibration.background_temperature, "96 ± 3 °F", _CALIBRATION),
    calibration.presealed("0 to 12 h", _CALIBRATION),
    calibration.background_age(12, _CALIBRATION),
    within(calibration.injection_temperature, by(system, {"us": "96 ± 3 °F", "si": "36 ± 2 °C"}), _CALIBRATION),
    within(calibration.injected, "0.5 to 1.0 g", _CALIBRATION),
    within(calibration.injection_accuracy, "≤ 0.5 %", _CALIBRATION),
    within(calibration.mixing_time, "≥ 5 min", _CALIBRATION),
    _checks.recovery_within("± 2 %", _CALIBRATION),
    within(calibration.cycle_delay, "0 to 15 min", _CALIBRATION),
    *calibration.cycle_rules(_cycle, "≤ 2 °F", "≥ 23.9 h", ONCE_A_MINUTE, _CALIBRATION),
    _checks.retention_within("≤ 3 %", _CALIBRATION),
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
        derive(lambda *both: both, general.high_altitude, confirmatory.otherwise(False)), _E10_TABLES
    ),
}

PROCEDURE = Procedure(
    id="us-car-evap",
    title=_("United States: evaporative emissions, two-day or three-day test"),
    subject="car",
    identity=(*general.VEHICLE, standards.stage, standards.category, standards.days, shed.enclosure_id),
    fields=(*general.EXTRAS, *shed.ENCLOSURE, shed.enclosure_type, *shed.READINGS),
    accepts=shed.ACCEPTED,
    results=(losses.hot_soak, diurnal, total),
    rules=[
        standards.cited_by_stage(_against_limit),
        *_on_results,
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
        *screening.screening(profile),
    ],
    exhibits=(profile.plot, _cycle.plot),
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
