"""The enclosure, instruments and calibration that both car methods use, from UN Regulation No. 83, Annex 7."""

from dataclasses import replace

from shedcheck.kit import (
    Clause,
    Rule,
    Term,
    _,
    about,
    analyser,
    at_least,
    by,
    calibration,
    choose,
    declared,
    derive,
    evaporation,
    general,
    instruments,
    logs,
    masses,
    number,
    plausibility,
    shed,
    within,
)
from shedcheck_europe.texts import ANNEX_7, ANNEX_7_APPENDIX, ONCE_A_MINUTE, PROFILES

PROPANE_K, _VEHICLE_VOLUME = 17.6, 1.42
_cycle = calibration.cycle_band(
    choose(calibration.profile, {n: PROFILES[n] for n in ("standard", "alternative")}), "± 2 °C"
)
_CHECK_TEMPERATURE = calibration.by_profile("35 ± 2 °C", "36 ± 2 °C")
ACCEPTED = (*shed.ACCEPTED, calibration.background.log_time, calibration.background.air)
EXHIBITS = (_cycle.plot, analyser.fitted_curve)


def losses(days: int, short_form: Term[bool] | None = None) -> masses.Losses:
    return masses.enclosure_losses(
        masses.vehicle_volume(_VEHICLE_VOLUME),
        hot_soak_k=masses.k_for(2.20),
        diurnal_k=masses.k_for(2.33),
        propane_k=PROPANE_K,
        days=days,
        flows_in=[shed.diurnal],
        short_form=short_form,
    )


def pressure_within(kilopascals: float, clause: Clause) -> list[Rule]:
    by_type = by(shed.enclosure_type, {"variable": f"± {kilopascals} kPa", "fixed": f"-{kilopascals} to 0 kPa"})
    return [logs.pressure_difference(phase, by_type, clause) for phase in (shed.diurnal, shed.hot_soak)]


def pressure_as_printed(clause: Clause) -> list[Rule]:
    misprint = _(
        "The text prints kPa where hPa may be meant. The printed range decides; a tenth of it gives a warning."
    )
    diurnal, hot_soak = pressure_within(5, clause)
    tenth = replace(pressure_within(0.5, clause)[0], id="diurnal.pressure_difference_hpa")
    return [diurnal.reading(misprint), tenth.advisory().reading(misprint), hot_soak.reading(misprint)]


EQUIPMENT = [
    within(shed.diurnal.wall_temperature, "5 to 55 °C", ANNEX_7("4.2")),
    within(shed.hot_soak.wall_temperature, "20 to 52 °C", ANNEX_7("4.2")),
    *evaporation.for_enclosure("variable", within(shed.volume_range, "≥ 7 %", ANNEX_7("4.2.1"))),
    *evaporation.for_enclosure("fixed", within(shed.flow_resolution, "≤ 0.01 g", ANNEX_7("4.2.2.2"))),
    evaporation.flows_stated(shed.diurnal, ANNEX_7("4.2.2")),
    within(analyser.response_time, "< 1.5 s", ANNEX_7("4.3.1")),
    within(analyser.stability, "< 2 %", ANNEX_7("4.3.1")),
    within(analyser.repeatability, "< 1 %", ANNEX_7("4.3.1")),
    instruments.thermometer.accurate_to("≤ 1.0 °C", ANNEX_7("4.5")),
    within(instruments.thermometer.resolution, "≤ 0.4 °C", ANNEX_7("4.5")),
    within(instruments.time_resolution, "≤ 15 s", ANNEX_7("4.5")),
    logs.phase_logged(shed.hot_soak, ONCE_A_MINUTE, ANNEX_7("4.5")),
    *(logs.pressure_logged(phase, ONCE_A_MINUTE, ANNEX_7("4.6")) for phase in (shed.diurnal, shed.hot_soak)),
    *instruments.dated(
        instruments.thermometer,
        instruments.barometer,
        instruments.pressure_recorder,
        instruments.analyser,
        clause=ANNEX_7_APPENDIX("1.1"),
    ),
    within(analyser.propane_purity, "≥ 99.5 %", ANNEX_7("4.8")),
    within(analyser.fuel_hydrogen, "40 ± 2 %", ANNEX_7("4.8")),
    within(analyser.gas_accuracy, "≤ 2 %", ANNEX_7("4.8")),
    declared.enclosure(ANNEX_7("4.2")),
    *plausibility.READINGS,
    plausibility.INFLOW,
    plausibility.vehicle_volume(_VEHICLE_VOLUME),
    plausibility.CONDITIONED_WITHIN_SOAK,
]


def calibration_rules(month_before_approval: Term[bool], short_form: Term[bool] | None = None) -> list[Rule]:
    """`month_before_approval` says whether the text in force asks for calibration in the month before a type test."""
    cite, checks = ANNEX_7_APPENDIX, calibration.EnclosureChecks(PROPANE_K, breathes=True, short_form=short_form)
    monthly = derive(lambda asked, approval: asked and approval, month_before_approval, general.for_type_approval)
    return [
        calibration.volume_as_calibrated(cite("2.1")),
        *evaporation.for_enclosure("variable", within(shed.volume_repeatability, "≤ 0.5 %", cite("2.1.1"))),
        checks.background_within("≤ 0.05 g", cite("2.2")),
        calibration.background_lasts(4, cite("2.2")),
        within(calibration.background_temperature, _CHECK_TEMPERATURE, cite("2.2")),
        calibration.presealed("0 to 12 h", cite("2.2")),
        calibration.background_age(12, cite("2.2")),
        within(calibration.injection_temperature, _CHECK_TEMPERATURE, cite("2.3.4")),
        about(calibration.injected, 4, cite("2.3.5")),
        within(calibration.injection_accuracy, "≤ 2 %", cite("2.3.5")),
        at_least(calibration.mixing_time, 5, cite("2.3.6")),
        checks.recovery_within("± 2 %", cite("2.3.7")),
        within(calibration.cycle_delay, "0 to 15 min", cite("2.3.9")),
        *calibration.cycle_rules(_cycle, "≤ 1 °C", "≥ 23.9 h", ONCE_A_MINUTE, cite("2.3.9")),
        checks.retention_within("≤ 3 %", cite("2.3.11")),
        calibration.propane_age(calibration.relaxed_interval(1, 3, after=6, unless=monthly), cite("1.1, 2.3")),
        analyser.calibration_age(1, cite("1.1"))
        .when(monthly, _("No calibration in the month before is asked for here."))
        .reading(
            _("Where a text takes its equipment from UN R83, it is read as taking the calibration intervals too.")
        ),
        analyser.curve_points(5, 3, 2, cite("4.1, 4.2")),
        analyser.curve_top("≥ 80 %", cite("4.1")),
        analyser.curve_error("± 2 %", cite("4.3")),
        *plausibility.analyser_covers_test(cite("4.1")),
    ]


OXYGEN_INTERFERENCE = within(analyser.response_factor, "0.95 to 1.05", ANNEX_7_APPENDIX("3.3")).warning()
HUMIDITY = [
    instruments.hygrometer.accurate_to("≤ 5 %", ANNEX_7("4.9")).optional(),
    *instruments.dated(instruments.hygrometer, clause=ANNEX_7_APPENDIX("1.1")),
]
butane_share = number("canister.butane_share", _("Butane in the loading gas"), "%", 1, 100)
butane_rate = number("canister.butane_rate", _("Butane loading rate"), "g/h", 0.1, 1000)
