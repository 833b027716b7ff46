"""车用部件及材料蒸发性污染物排放检测方法及限值要求: the test conditions and calibration that a car's test shares."""

from dataclasses import replace

from shedcheck.kit import (
    Outcome,
    Rule,
    Term,
    _,
    all_of,
    analyser,
    at_least,
    by,
    calibration,
    choose,
    constant,
    declared,
    derive,
    evaporation,
    general,
    given,
    instruments,
    judged,
    logs,
    masses,
    moment,
    number,
    plausibility,
    qualified,
    screening,
    shed,
    traces,
    within,
)
from shedcheck_china.texts import COMPONENTS, ONCE_A_MINUTE, PROFILES

_PROPANE_K = 17.6
_PHASES = (shed.hot_soak, shed.diurnal)
soak_started = moment(
    "soak.started_at",
    _("Soak at 20 °C reached at"),
    _("When the sample entered the soak area, or the enclosure had cooled."),
)


def losses(inside: Term[float]) -> masses.Losses:
    return masses.enclosure_losses(
        inside,
        hot_soak_k=masses.k_for(2.20),
        diurnal_k=masses.k_for(2.33),
        propane_k=_PROPANE_K,
        days=2,
        flows_in=_PHASES,
    )


def _air(phase: shed.Sealed) -> Term[logs.Series]:
    """The mean of the two sensors; or the plain column, where the logger has already taken the mean."""
    fields = [
        number(f"temperature_{n}", _("Air temperature, sensor {number}", number=n), "°C", -10, 60) for n in (1, 2)
    ]
    first, second = (logs.trace(phase, phase.log.column(field)) for field in fields)
    plain = logs.trace(phase, phase.air)
    by_sensor = derive(lambda one, other: one or other, given(first), given(second))
    return choose(by_sensor, {False: plain, True: logs.mean_trace(first, second)})


hot_soak_air, diurnal_air = map(_air, _PHASES)
profile = logs.Band(
    _("Diurnal temperature profile"), diurnal_air, constant(traces.repeated(PROFILES["test"], 2)), "± 2 °C"
)
_GARBLED = _("Annex B's tables are garbled, so the same profiles are taken from UN R83. Day 2 repeats day 1.")
_hot_soak_windows = all_of(
    [
        judged(shed.hot_soak.temperature.at(1), "37 ± 4 °C"),
        logs.stays(logs.part(hot_soak_air, 0, 5), "38 ± 5 °C"),
        logs.stays(logs.part(hot_soak_air, 5.0001), "37 ± 4 °C"),
    ]
)
_soak = within(
    shed.elapsed(
        "soak.duration",
        shed.soak_before_diurnal.label,
        soak_started.otherwise(shed.hot_soak.end),
        shed.diurnal.start,
        "h",
    ),
    "6 to 36 h",
    COMPONENTS("7.3 a)"),
)


def _counted_from(found: Outcome, stated: bool) -> Outcome:
    return found if stated else replace(found, found=qualified(found.found, _("from the end of the hot soak")))


_before_loading = number(
    "hot_soak.preheated",
    _("Air temperature before loading"),
    "°C",
    -10,
    60,
    _("Left empty, it is the temperature of the first reading."),
)
_preheated = within(
    _before_loading.otherwise(shed.hot_soak.temperature.at(0)).named(
        "hot_soak.start_temperature", qualified(hot_soak_air.label, _("start"))
    ),
    "38 ± 2 °C",
    COMPONENTS("7.2 a)"),
)


def _unless_the_door_cooled_it(found: Outcome, stated: bool) -> Outcome:
    if stated or found.status == "pass":
        return found
    advice = _("Loading may have changed it. Give “{label}”.", label=_before_loading.label)
    return replace(found, status="missing", detail=advice)


_pressure_allowed = by(shed.enclosure_type, {"variable": "± 500 Pa", "fixed": "-500 to 0 Pa"})

STEPS = [
    plausibility.prompt_hot_soak(COMPONENTS("7.2 c)")),
    evaporation.period_ends(shed.hot_soak, COMPONENTS("7.2 c)"), "60 ± 0.5 min"),
    within(
        shed.elapsed("soak.delay", _("From the hot soak to the soak at 20 °C"), shed.hot_soak.end, soak_started, "h"),
        "0 to 2 h",
        COMPONENTS("7.3 a), b)"),
    ),
    replace(_soak, judge=derive(_counted_from, _soak.judge, given(soak_started))),
    within(shed.reading_delay, "0 to 10 min", COMPONENTS("7.4 c)")),
    evaporation.period_ends(shed.diurnal, COMPONENTS("7.4 d), e)"), "1440 ± 6 min", "2880 ± 6 min"),
]
TEST = [
    replace(_preheated, judge=derive(_unless_the_door_cooled_it, _preheated.judge, given(_before_loading))),
    Rule(
        "hot_soak.temperature",
        hot_soak_air.label,
        COMPONENTS("7.2 c)"),
        _hot_soak_windows,
        _("38 ± 5 °C for 5 min, then 37 ± 4 °C"),
    ),
    logs.phase_logged(shed.hot_soak, ONCE_A_MINUTE, COMPONENTS("6.3.2 b)"), hot_soak_air),
    within(shed.conditioned_temperature, "20 ± 2 °C", COMPONENTS("5.2, 7.3 a)")),
    profile.rule("diurnal.profile", COMPONENTS("7.4")).reading(_GARBLED),
    plausibility.readings_on_profile(profile, COMPONENTS("7.4")),
    profile.mean_rule("diurnal.profile_mean", "≤ 1 °C", COMPONENTS("5.1 f), 7.4")),
    logs.phase_logged(shed.diurnal, ONCE_A_MINUTE, COMPONENTS("6.3.2 b), 7.4"), diurnal_air),
    within(shed.air_speed, "≥ 8 km/h", COMPONENTS("7.4 b)")),
    declared.zero_span(COMPONENTS("7.1.1, 7.2 d), 7.4 a)")),
    declared.purged(COMPONENTS("6.3.4, 7.4 a)")),
]
EQUIPMENT = [
    within(shed.diurnal.wall_temperature, "5 to 55 °C", COMPONENTS("5.1 f)")),
    within(shed.hot_soak.wall_temperature, "20 to 52 °C", COMPONENTS("5.1 f)")),
    *(logs.pressure_difference(phase, _pressure_allowed, COMPONENTS("5.1.1, 5.1.2 a)")) for phase in _PHASES),
    *(logs.pressure_logged(phase, ONCE_A_MINUTE, COMPONENTS("6.3.3 a)")) for phase in _PHASES),
    *(evaporation.flows_stated(phase, COMPONENTS("5.1.2 b), 8")) for phase in _PHASES),
    *evaporation.for_enclosure("variable", within(shed.volume_range, "≥ 7 %", COMPONENTS("5.1.1"))),
    *evaporation.for_enclosure("fixed", within(shed.flow_resolution, "≤ 0.01 g", COMPONENTS("5.1.2 b)"))),
    within(analyser.response_time, "≤ 1.5 s", COMPONENTS("6.3.1 c)")),
    within(analyser.stability, "< 2 %", COMPONENTS("6.3.1 c)")),
    within(analyser.repeatability, "< 1 %", COMPONENTS("6.3.1 d)")),
    *instruments.thermometer.rules("≤ 1.0 °C", shed.test_start, COMPONENTS("6.3.2 c)")),
    within(instruments.thermometer.resolution, "≤ 0.4 °C", COMPONENTS("6.3.2 c)")),
    within(instruments.time_resolution, "≤ 15 s", COMPONENTS("6.3.2 d), 6.3.3 c)")),
    instruments.pressure_recorder.accurate_to("≤ 200 Pa", COMPONENTS("6.3.3 b)")),
    within(instruments.pressure_recorder.resolution, "≤ 20 Pa", COMPONENTS("6.3.3 b)")),
    within(shed.mixing_flow, "0.1 to 0.5 m³/s", COMPONENTS("6.3.4 b)")),
    within(analyser.fuel_hydrogen, "40 ± 2 %", COMPONENTS("6.3.5 a)")),
    within(analyser.propane_purity, "≥ 99.5 %", COMPONENTS("6.3.5 a)")),
    within(analyser.gas_accuracy, "≤ 2 %", COMPONENTS("6.3.5 b)")),
    declared.enclosure(COMPONENTS("5.1")),
]

_checks = calibration.EnclosureChecks(_PROPANE_K, breathes=True)
_cycle = calibration.cycle_band(
    choose(calibration.profile, {n: PROFILES[n] for n in ("standard", "alternative")}), "± 2 °C"
)
_CHECK_TEMPERATURE = calibration.by_profile("35 ± 2 °C", "36 ± 2 °C")
_ONLY_TYPE_TESTS = _("No calibration in the month before is asked for here.")

CALIBRATION = [
    calibration.volume_as_calibrated(COMPONENTS("A.3.1")),
    *evaporation.for_enclosure("variable", within(shed.volume_repeatability, "≤ 0.5 %", COMPONENTS("A.3.1.1"))),
    _checks.background_within("≤ 0.05 g", COMPONENTS("A.3.2.9")).reading(
        _("The reference to A.3.2.4 is read as A.3.4.")
    ),
    within(calibration.background_temperature, _CHECK_TEMPERATURE, COMPONENTS("A.3.2.1, A.3.2.2")),
    calibration.presealed("0 to 12 h", COMPONENTS("A.3.2.3")),
    calibration.background_lasts(4, COMPONENTS("A.3.2.7")),
    calibration.background_before_test(COMPONENTS("A.3.2")),
    within(calibration.injection_temperature, _CHECK_TEMPERATURE, COMPONENTS("A.3.3.4")),
    within(calibration.injection_accuracy, "≤ 2 %", COMPONENTS("A.3.3.5")),
    at_least(calibration.mixing_time, 5, COMPONENTS("A.3.3.6")),
    _checks.recovery_within("± 2 %", COMPONENTS("A.3.3.7")),
    within(calibration.cycle_delay, "0 to 15 min", COMPONENTS("A.3.3.9")),
    *calibration.cycle_rules(_cycle, "≤ 1 °C", "≥ 23.9 h", ONCE_A_MINUTE, COMPONENTS("A.3.3.9")),
    _checks.retention_within("≤ 3 %", COMPONENTS("A.3.3.11")),
    calibration.propane_age(
        calibration.relaxed_interval(1, 3, after=6, unless=general.for_type_approval), COMPONENTS("A.2.1, A.3.3")
    ).reading(_("The quarterly interval does not lift the month before a type test.")),
    analyser.calibration_age(1, COMPONENTS("A.2.1")).when(general.for_type_approval, _ONLY_TYPE_TESTS),
    within(analyser.response_factor, "0.95 to 1.05", COMPONENTS("A.4.3")).warning(),
    analyser.curve_points(5, 3, 2, COMPONENTS("A.5.1, A.5.2")),
    analyser.curve_top("≥ 80 %", COMPONENTS("A.5.1")),
    analyser.curve_error("± 2 %", COMPONENTS("A.5.3")),
    *plausibility.analyser_covers_test(COMPONENTS("A.5.1")),
    *instruments.dated(
        instruments.barometer, instruments.pressure_recorder, instruments.analyser, clause=COMPONENTS("A.2.1")
    ),
]
SCREENING = [
    *plausibility.READINGS,
    plausibility.INFLOW,
    *screening.screening(profile, air=[diurnal_air, hot_soak_air]),
]
ACCEPTED = (*shed.ACCEPTED, calibration.background.log_time, calibration.background.air)
EXHIBITS = (profile.plot, _cycle.plot, analyser.fitted_curve)
