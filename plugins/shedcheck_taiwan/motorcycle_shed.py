"""機車蒸發污染測試方法及程序, 壹、三 to 五: the enclosure method before 2017."""

from shedcheck.kit import (
    Procedure,
    Unchecked,
    _,
    about,
    analyser,
    by,
    calibration,
    declared,
    evaporation,
    general,
    heat_build,
    instruments,
    logs,
    nominal,
    plausibility,
    rule,
    screening,
    shed,
    within,
)
from shedcheck_taiwan import examples, motorcycle_common
from shedcheck_taiwan.terms import motorcycle_shed as terms
from shedcheck_taiwan.texts import EARLY_MOTORCYCLE_WORDING, MOTORCYCLE, MOTORCYCLE_LIMIT, NO_CRANKCASE_TEST

TIMELINE = motorcycle_common.steps(
    terms.CLAUSES,
    evaporation.period_ends(shed.diurnal, MOTORCYCLE("壹、三、(二)、17"), "60 ± 2 min"),
    shed.diurnal.end,
    shed.hot_soak.begins,
    plausibility.prompt_hot_soak(MOTORCYCLE("壹、三、(三)、6")),
    evaporation.period_ends(shed.hot_soak, MOTORCYCLE("壹、三、(三)、1"), "60 ± 0.5 min"),
)
TEST = [
    *TIMELINE,
    nominal(shed.sealing_temperature, 13.5, MOTORCYCLE("壹、三、(二)、13"), leeway=1),
    plausibility.sealed_before_heating(16.5, MOTORCYCLE("壹、三、(二)、13、14")),
    within(
        heat_build.fuel_start,
        by(shed.tank_exposed, {True: "15.5 ± 0.5 °C", False: "16.0 ± 0.5 °C"}),
        MOTORCYCLE("壹、三、(二)、15"),
    ),
    logs.air_temperature(shed.diurnal, "20 to 30 °C", MOTORCYCLE("壹、三、(二)、1")),
    logs.air_temperature(shed.hot_soak, "20 to 30 °C", MOTORCYCLE("壹、一、(八)")),
    evaporation.safe_concentration("≤ 15000 ppmC", MOTORCYCLE("壹、三、(二)、6")),
]
EQUIPMENT = [
    within(shed.coldest_wall, "≥ 20 °C", MOTORCYCLE("壹、三、(一)、1、(4)")).when(
        shed.cooled, _("The enclosure is not cooled.")
    ),
    within(analyser.response_time, "< 1.5 s", MOTORCYCLE("壹、三、(一)、2、(1)")),
    within(terms.drift, terms.below_share(0.01), MOTORCYCLE("壹、三、(一)、2、(2)、①"), analyser.stability.key).reading(
        terms.CSTD
    ),
    within(
        terms.scatter, terms.below_share(0.005), MOTORCYCLE("壹、三、(一)、2、(2)、②"), analyser.repeatability.key
    ).reading(terms.CSTD),
    *instruments.dated(instruments.analyser, instruments.barometer),
    within(terms.purge_time, "≤ 5 min", MOTORCYCLE("壹、三、(一)、6、(2)")),
    within(shed.mixing_flow, "≥ 2.83 m³/min", MOTORCYCLE("壹、三、(一)、7、(1)")),
    declared.enclosure(MOTORCYCLE("壹、三、(一)、1、2")),
    declared.purged(MOTORCYCLE("壹、三、(一)、7; (二)、6、8; (三)、2、4")),
    declared.zero_span(MOTORCYCLE("壹、三、(一)、3; (二)、7、19; (三)、3、7")),
]
CALIBRATION = [
    terms.checks.background_within("≤ 0.4 g", MOTORCYCLE("壹、四、(一)、7")).reading(
        _("The reference to 肆、四 is read as 壹、四、(四).")
    ),
    calibration.background_lasts(4, MOTORCYCLE("壹、四、(一)、5")),
    calibration.background_age(12, MOTORCYCLE("壹、四、(一)")),
    calibration.volume_as_calibrated(MOTORCYCLE("壹、四、(二)")),
    about(calibration.injected, 4, MOTORCYCLE("壹、四、(三)、5")),
    within(calibration.injection_accuracy, "≤ 0.5 %", MOTORCYCLE("壹、四、(三)、5")),
    within(calibration.mixing_time, "≥ 5 min", MOTORCYCLE("壹、四、(三)、6")),
    terms.checks.recovery_within("± 2 %", MOTORCYCLE("壹、四、(三)、7")),
    within(calibration.retention_time, "≥ 4 h", MOTORCYCLE("壹、四、(三)、8")),
    terms.checks.retention_within("≤ 4 %", MOTORCYCLE("壹、四、(三)、9")),
    calibration.propane_age(1, MOTORCYCLE("壹、四、(三)")),
    within(terms.oven, "191 ± 6 °C", MOTORCYCLE("壹、五")).when(terms.heated, _("The analyser is not heated.")),
    calibration.done_within(
        "calibration.optimisation_age", terms.optimised_on.label, terms.optimised_on, 12, MOTORCYCLE("壹、五、(一)")
    ),
    analyser.calibration_age(1, MOTORCYCLE("壹、五、(二)")),
    rule(
        "calibration.curve_points",
        _("Calibration gases in each range"),
        MOTORCYCLE("壹、五、(二)、3"),
        terms.six_gases,
        analyser.ranges,
        required=terms.GASES,
    ).reading(_("A gas within 5 points of a prescribed share of full scale counts as that gas.")),
    within(analyser.degree, "≤ 4", MOTORCYCLE("壹、五、(二)、4")).reading(
        _("Six points cannot test a curve of a higher degree, because it passes through them all.")
    ),
    analyser.curve_error(
        "± 2 %",
        MOTORCYCLE("壹、五、(二)、4"),
        advice=_("Where a straight line misses by more, a non-linear curve must be used."),
    ),
]

PROCEDURE = Procedure(
    id="tw-motorcycle-shed",
    title=_("Taiwan: evaporative emissions of motorcycles before 2017, enclosure method"),
    subject="motorcycle",
    layout="taiwan",
    identity=(*general.VEHICLE, general.market_date, shed.enclosure_id),
    fields=(*general.EXTRAS, *shed.ENCLOSURE, *shed.READINGS),
    accepts=shed.ACCEPTED,
    results=(terms.total,),
    rules=[
        *evaporation.result_rules(
            terms.losses,
            terms.losses.days[0],
            terms.total,
            f"≤ {terms.LIMIT_GRAMS:g} g",
            MOTORCYCLE_LIMIT,
            MOTORCYCLE("壹、三、(四)"),
        ),
        *TEST,
        *motorcycle_common.shared_rules(terms.CLAUSES, shed.test_start),
        *EQUIPMENT,
        *CALIBRATION,
        *plausibility.analyser_covers_test(MOTORCYCLE("壹、五、(二)")),
        *plausibility.READINGS,
        plausibility.vehicle_volume(terms.VEHICLE_VOLUME),
        *screening.screening(motorcycle_common.fuel_ramp, motorcycle_common.vapour_ramp.band),
    ],
    exhibits=(*motorcycle_common.EXHIBITS, analyser.fitted_curve),
    remarks=(NO_CRANKCASE_TEST,),
    unchecked=(
        *motorcycle_common.UNCHECKED,
        Unchecked(MOTORCYCLE("壹、三、(二)、3; 壹、三、(三)、1"), motorcycle_common.DRIVEN_AS_STATED),
        Unchecked(
            MOTORCYCLE("壹、三、(一)、3、(1)"),
            _(
                "The placing of probes, sensors and heaters, the choice of ranges and the analyser's own trace are taken as prescribed."
            ),
        ),
        Unchecked(
            MOTORCYCLE("壹、三、(一)、5、(4); 壹、三、(四)"),
            _("What the authority designates or approves lies outside the record."),
        ),
        Unchecked(
            MOTORCYCLE("壹、三、(二)、2、5、9-14、21、22; 壹、三、(三)、5、9; 壹、四"),
            _("Handling steps such as capping, connecting and purging leave no reading."),
        ),
        Unchecked(
            MOTORCYCLE("壹、四、(一); 壹、五、(一)、1-5; 壹、五、(二)、1、2"),
            _("Checks after repairs, and the steps of optimising the analyser, are not in the record."),
        ),
    ),
    wording=EARLY_MOTORCYCLE_WORDING,
    example=examples.motorcycle_shed,
)
