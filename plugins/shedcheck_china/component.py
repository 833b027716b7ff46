"""车用部件及材料蒸发性污染物排放检测方法及限值要求: evaporative emissions of parts and materials."""

from shedcheck.kit import (
    Procedure,
    Unchecked,
    _,
    analyser,
    declaration,
    general,
    given,
    identified,
    rule,
    shed,
    stated,
    timeline,
    within,
)
from shedcheck_china import chamber, conditions, examples
from shedcheck_china.terms import component as terms
from shedcheck_china.texts import COMPONENTS, WORDING

PROCEDURE = Procedure(
    id="cn-component",
    title=_("Mainland China: evaporative emissions of components and materials"),
    subject="component",
    language="zh-Hans",
    layout="mainland",
    identity=(
        *general.REPORT,
        general.operator,
        terms.name,
        terms.material,
        terms.produced_on,
        terms.received_on,
        shed.enclosure_id,
    ),
    fields=(*general.EXTRAS, *shed.ENCLOSURE, shed.enclosure_type, *shed.READINGS),
    accepts=conditions.ACCEPTED,
    results=(terms.total,),
    rules=[
        terms.against_limit.reading(
            _("The total is rounded half up to one decimal more than the limit has, and then compared.")
        ),
        *terms.on_results,
        identified(general.report_number, general.laboratory, general.applicant, terms.name),
        stated(
            "sample.history",
            _("The sample's history"),
            COMPONENTS("4.1, 4.2"),
            terms.produced_on,
            terms.packed_on,
            terms.storage,
        ),
        within(terms.age, "7 to 21 d", COMPONENTS("4.1")).warning(),
        rule(
            "data.sample_dates",
            _("The sample's dates"),
            COMPONENTS("4"),
            terms.in_order,
            *terms.DATES,
            required=terms.ORDER,
        ).cross_check(),
        within(terms.load_ratio, "≤ 35 %", COMPONENTS("3.6, 8"), "data.sample_volume").cross_check(),
        declaration(
            "sample",
            _(
                "The sample was made and packed as supplied, kept from light and heat, and stored packed under GB/T 2918"
            ),
            COMPONENTS("4"),
        ),
        declaration(
            "placement",
            _("The sample stood on its rack, clear of the walls, and the chamber was sealed at once"),
            COMPONENTS("7.2 b)"),
        ),
        *timeline.steps(COMPONENTS("6, 7"), *conditions.STEPS),
        *conditions.TEST,
        *conditions.EQUIPMENT,
        *chamber.RULES,
        *conditions.CALIBRATION,
        stated(
            "calibration.analyser.settings",
            terms.analyser_record.label,
            COMPONENTS("A.5.4"),
            analyser.calibrated_on,
            terms.analyser_record,
        ),
        stated(
            "report.records",
            _("Records to be kept and reported"),
            COMPONENTS("9"),
            general.report_number,
            terms.name,
            terms.produced_on,
            terms.material,
            shed.hot_soak.start,
            shed.enclosure_id,
            terms.equipment,
            general.operator,
            terms.zero_span_record,
            general.room_temperature,
        ),
        within(terms.central_pressure, "± 0.1 %", COMPONENTS("9 g)")).when(
            given(terms.central_pressure), _("The chamber's own barometer is used.")
        ),
        *conditions.SCREENING,
    ],
    exhibits=(*conditions.EXHIBITS, analyser.look_up_table),
    unchecked=(
        Unchecked(
            COMPONENTS("A.2.1"),
            _(
                "The month before a type test is checked for the enclosure and the analyser. Other instruments are checked against their due dates."
            ),
        ),
        Unchecked(
            COMPONENTS("5.1 c), f)"), _("Slight overpressure and smooth control have no figure to check against.")
        ),
        Unchecked(
            COMPONENTS("6.3.1 e), A.4.1, A.5.1"),
            _("Choice of range, optimising the analyser and even spacing of gases have no figure to check against."),
        ),
        Unchecked(
            COMPONENTS("6.3.2 a), A.4.2"),
            _(
                "The sensors' distance from the walls, and the gases that calibrate the analyser, are taken as prescribed."
            ),
        ),
        Unchecked(
            COMPONENTS("A.3.1.1, A.3.2, A.3.3, A.4.3"),
            _("Handling steps such as latching the volume and conditioning gas bottles leave no reading."),
        ),
        Unchecked(
            COMPONENTS("A.2.1, A.3.2, A.3.3, A.5.5"),
            _("Checks after repairs, and other techniques that the authority accepts, are not in the record."),
        ),
    ),
    wording=WORDING,
    example=examples.component,
)
