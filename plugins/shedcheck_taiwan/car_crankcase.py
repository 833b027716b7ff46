"""汽油汽車蒸發排放測試方法與程序, 參: the crankcase test, which is the European one from the 2012 stage."""

from shedcheck.kit import (
    Procedure,
    Unchecked,
    _,
    about,
    adopted,
    at_least,
    by_variant,
    crankcase,
    declared,
    general,
    identified,
    instruments,
)
from shedcheck_europe import crankcase_tests
from shedcheck_taiwan import examples, stages
from shedcheck_taiwan.texts import CAR, CAR_WORDING, DURABILITY

stage = general.stage({year: year for year in ("2008", "2012", "2019")})

RULES_2008 = [
    crankcase.sealed(CAR("參、二、(三)、(六); 參、三、(四)")),
    crankcase.speeds("≤ 2 km/h", "50 ± 2 km/h", CAR("參、一、(二)")),
    crankcase.loads(150, 250, "± 5 %", CAR("參、一、(二)")),
    crankcase.idle_load(CAR("參、一、(二)")),
    instruments.speedometer.accurate_to("≤ 2 km/h", CAR("參、二、(四)")),
    instruments.manometer.accurate_to("≤ 0.01 kPa", CAR("參、二、(五)")),
    *crankcase.for_bag_test(
        about(crankcase.bag_volume, 5, CAR("參、三、(二)")), at_least(crankcase.bag_time, 5, CAR("參、三、(三)"))
    ),
    declared.crankcase(CAR("參、二、(一)、(二)")),
    *instruments.dated(instruments.manometer, instruments.speedometer),
]
RULES_FROM_2012 = adopted(CAR("壹、二"), crankcase_tests.CAR_RULES)
UNCHECKED = (
    DURABILITY,
    Unchecked(
        CAR("參、一、(一)、(三)、(四); 參、三、(二)、(三); 參、四"),
        _("Engine settings, gears and the fitting of the bag leave no reading."),
    ),
)

PROCEDURE = Procedure(
    id="tw-car-crankcase",
    title=_("Taiwan: crankcase emissions of petrol cars"),
    subject="car",
    layout="taiwan",
    identity=(*general.VEHICLE, stage, general.market_date, general.tested_on),
    fields=general.EXTRAS,
    accepts=crankcase.ACCEPTED,
    rules=[
        *by_variant(
            stage.otherwise("2008"),
            {"2008": RULES_2008, "2012": RULES_FROM_2012, "2019": RULES_FROM_2012},
            _("The stage has no such requirement."),
        ),
        *by_variant(stage, {"2008": [stages.CAR_2008_OPEN], "2012": [stages.CAR_2012_OPEN], "2019": []}, stages.NO_END),
        identified(*general.NAMES, general.tested_on),
    ],
    exhibits=(crankcase.plot,),
    unchecked=UNCHECKED,
    wording=CAR_WORDING,
    example=examples.car_crankcase,
)
