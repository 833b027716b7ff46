"""汽油汽車蒸發排放測試方法與程序, 肆 and 附件二: the 2008 stage's own method."""

from dataclasses import replace

from shedcheck.kit import (
    Procedure,
    Rule,
    Unchecked,
    _,
    about,
    all_of,
    analyser,
    calibration,
    choose,
    crankcase,
    declared,
    evaporation,
    general,
    heat_build,
    identified,
    instruments,
    logs,
    nominal,
    only_when,
    plausibility,
    screening,
    shed,
    timeline,
    within,
)
from shedcheck_taiwan import car_crankcase, car_preparation, examples, fuels, stages
from shedcheck_taiwan.terms import car_2008 as terms
from shedcheck_taiwan.texts import CAR, CAR_LIMIT, CAR_WORDING, ONCE_A_MINUTE


def _for_each_tank(rules: list[Rule]) -> Rule:
    judges = [each.judge for each in rules]
    return replace(rules[0], judge=choose(terms.tanks_judged, {n: all_of(judges[:n]) for n in (1, 2, 3)}))


TIMELINE = timeline.steps(
    CAR("壹、三"),
    within(shed.drive_delay, "0 to 60 min", CAR("肆、二、(三)、1、(2)")).when(
        car_preparation.takes_petrol, car_preparation.LPG_EXEMPT
    ),
    timeline.preconditioning(car_preparation.preconditioning_minutes, CAR("肆、二、(三)、1、(2)、(3)")),
    within(shed.parking_delay, "0 to 5 min", CAR("肆、二、(三)、1、(4)")),
    within(shed.soak_until(shed.diurnal.start), "10 to 35 h", CAR("肆、二、(三)、1、(5)、(6)")),
    evaporation.period_ends(shed.diurnal, CAR("肆、三、(一)、11"), "60 ± 2 min"),
    within(shed.drive_after_diurnal, "0 to 60 min", CAR("肆、二、(三)、1、(5)")),
    timeline.drive((31.3, 41.3), CAR("肆、三、(一)、13")),
    within(shed.sealing_after_drive, "0 to 7 min", CAR("肆、三、(二)、1、(6)")),
    within(shed.sealing_after_engine_off, "0 to 2 min", CAR("肆、三、(二)、1、(6)")),
    plausibility.prompt_hot_soak(CAR("肆、三、(二)、1、(7)")),
    evaporation.period_ends(shed.hot_soak, CAR("肆、三、(二)、1、(8)"), "60 ± 0.5 min"),
    shed.preconditioning_started,
)
DIURNAL = [
    *only_when(
        car_preparation.takes_petrol,
        car_preparation.LPG_EXEMPT,
        [
            within(shed.diurnal_fill, "40 ± 2 %", CAR("肆、三、(一)、4")).reading(car_preparation.FILL),
            within(shed.diurnal_fill_temperature, "7.2 to 16 °C", CAR("肆、三、(一)、4")),
        ],
    ),
    within(terms.tank_spread, "≤ 1.5 °C", CAR("肆、三、(一)、5"), "diurnal.tanks").when(
        terms.several_tanks, _("There is one fuel tank.")
    ),
    nominal(shed.sealing_temperature, 14, CAR("肆、三、(一)、8"), leeway=1),
    plausibility.sealed_before_heating(17, CAR("肆、三、(一)、8")),
    _for_each_tank([within(start, "16 ± 1 °C", CAR("肆、三、(一)、9")) for start in terms.starts]),
    _for_each_tank([ramp.rule("diurnal.fuel_ramp", CAR("肆、三、(一)、10")) for ramp in terms.ramps]).reading(
        _("The line runs from the measured start, rising 14 °C in 60 min.")
    ),
    _for_each_tank(
        [within(heat_build.rise_of(trace), "14 ± 0.5 °C", CAR("肆、三、(一)、11")) for trace in terms.tank_traces]
    ),
    _for_each_tank(
        [logs.phase_logged(shed.diurnal, ONCE_A_MINUTE, CAR("肆、一、(一)、3"), trace) for trace in terms.tank_traces]
    ),
    logs.air_recorded(shed.diurnal, CAR("肆、三、(一)、6")),
]
EQUIPMENT = [
    within(shed.coldest_wall, "≥ 20 °C", CAR("肆、一、(一)、1")).when(shed.cooled, _("The enclosure is not cooled.")),
    *instruments.fuel_thermometer.rules("≤ 1.7 °C", shed.test_start, CAR("肆、一、(一)、3")),
    within(instruments.fuel_thermometer.resolution, "≤ 0.4 °C", CAR("肆、一、(一)、3")),
    within(instruments.thermometer.resolution, "≤ 0.4 °C", CAR("肆、一、(一)、3")),
    within(instruments.time_resolution, "≤ 15 s", CAR("肆、一、(一)、3")),
    within(analyser.response_time, "≤ 6 s", CAR("肆、一、(一)、4")),
    *instruments.dated(instruments.analyser),
    *instruments.thermometer.rules("≤ 1.5 °C", shed.test_start, CAR("肆、一、(二)、1")),
    *instruments.barometer.rules("≤ 0.1 kPa", shed.test_start, CAR("肆、一、(二)、2")),
    *instruments.hygrometer.rules("≤ 5 %", shed.test_start, CAR("肆、一、(二)、3")),
    declared.enclosure(CAR("肆、一、(一)、1、4")),
    declared.purged(CAR("肆、一、(一)、2; 肆、三")),
    declared.zero_span(CAR("肆、三、(一)、3; 肆、三、(二)、1、(7)")),
    declared.windows_open(CAR("肆、三、(一)、6; 肆、三、(二)、1、(2)、(4)")),
]
CALIBRATION = [
    calibration.volume_as_calibrated(CAR("附件二、一、(一)")),
    terms.checks.background_within("< 0.4 g", CAR("附件二、一、(二)、7")).reading(
        _("Annex 2 prints 10000 in its equation, where 0.0001 is meant.")
    ),
    calibration.background_lasts(4, CAR("附件二、一、(二)、5")),
    calibration.background_age(12, CAR("附件二、一、(二)")),
    about(calibration.injected, 4, CAR("附件二、一、(三)、5")),
    within(calibration.injection_accuracy, "≤ 0.5 %", CAR("附件二、一、(三)、5")),
    within(calibration.mixing_time, "≥ 5 min", CAR("附件二、一、(三)、6")),
    terms.checks.recovery_within("± 2 %", CAR("附件二、一、(三)、7")),
    within(calibration.retention_time, "≥ 4 h", CAR("附件二、一、(三)、8")),
    terms.checks.retention_within("< 4 %", CAR("附件二、一、(三)、9")),
    calibration.propane_age(1, CAR("附件二、一、(三)")),
]
UNCHECKED = (
    Unchecked(CAR("壹、三"), _("Another method for other fuels needs the authority's consent, and is not judged.")),
    Unchecked(
        CAR("貳、一、(五)、1、(六); 貳、二、(二)、(三); 肆、二、(二); 肆、二、(三)、2"),
        _("Road load and the fitting of the vehicle to the dynamometer belong to the exhaust test."),
    ),
    Unchecked(CAR("肆、一、(一)、4"), _("The analyser's accuracy and calibration are set by the exhaust test method.")),
    Unchecked(
        CAR("肆、二、(三)、1、(1)、(3); 肆、三、(一)、4、7、8、12; 肆、三、(二)、1、(2); 附件二、一"),
        _("Handling steps such as capping, connecting and purging leave no reading."),
    ),
    Unchecked(CAR("肆、四、(二)"), _("The text has no method for running loss, so a measured one is added as given.")),
    Unchecked(
        CAR("貳、三、(二); 附件一"),
        _("The fuel's test methods and additives, and the wider market limits for E3 gasohol, are not checked."),
    ),
    *car_crankcase.UNCHECKED,
)

PROCEDURE = Procedure(
    id="tw-car-2008",
    title=_("Taiwan: evaporative emissions of petrol cars, 2008 stage"),
    subject="car",
    layout="taiwan",
    identity=(*general.VEHICLE, general.market_date, shed.enclosure_id),
    fields=(*general.EXTRAS, *shed.ENCLOSURE, *shed.READINGS),
    accepts=shed.ACCEPTED,
    results=(terms.total,),
    rules=[
        *evaporation.result_rules(terms.losses, terms.losses.days[0], terms.total, "≤ 2 g", CAR_LIMIT, CAR("肆、四")),
        identified(*general.NAMES),
        stages.CAR_2008_OPEN,
        *TIMELINE,
        *car_preparation.RULES,
        *DIURNAL,
        logs.air_recorded(shed.hot_soak, CAR("肆、三、(二)、1、(5)")),
        *EQUIPMENT,
        *CALIBRATION,
        *crankcase.if_covered(car_crankcase.RULES_2008),
        *fuels.for_cars(shed.test_start),
        *plausibility.READINGS,
        plausibility.vehicle_volume(terms.VEHICLE_VOLUME),
        plausibility.air_near_area(CAR("肆、一、(一)、1; 肆、二、(三)、1")),
        *screening.screening(terms.ramps[0]),
    ],
    exhibits=tuple(ramp.plot for ramp in terms.ramps),
    remarks=(crankcase.coverage,),
    unchecked=UNCHECKED,
    wording=CAR_WORDING,
    example=examples.car_2008,
)
