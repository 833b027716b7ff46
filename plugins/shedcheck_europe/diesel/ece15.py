"""The ECE-15 urban test: four cycles into one bag, against limits that the record states."""

from shedcheck.kit import (
    Procedure,
    Rule,
    Unchecked,
    _,
    declared,
    derive,
    driving,
    exhaust,
    exhaust_checks,
    figure,
    general,
    given,
    identified,
    instruments,
    labelled,
    number,
    only_when,
    shed,
    sum_of,
    tolerance,
    within,
)
from shedcheck_europe.diesel import examples
from shedcheck_europe.diesel.texts import SURVEY, URBAN_CYCLES
from shedcheck_europe.texts import R83

_FIGURES = exhaust.BagConstants(
    volume_unit="L",
    pressure_unit="kPa",
    temperature_unit="K",
    standard=(273.2, 101.33),
    densities={"co": 1.25, "hc": 0.619, "nox": 2.05},
    undiluted_co2=13.4,
    co_per_co2=0.01925,
    co_per_humidity=0.000323,
    corrects_background_co=True,
)
_NOT_SEEN = _("The survey gives no constants for this test. The densities and the reference state were not confirmed.")

_kh = exhaust.humidity_factor(
    "1 / (1 − 0.0329 × ({H} − 10.71))", exhaust.humidity_from_relative(6.211, "g/kg", "kPa"), 0.0329, 10.71
)
_bag = exhaust.Bag("bag", _("Bag"), _FIGURES, general.room_humidity, _kh)
RESULTS = {gas: sum_of(gas, exhaust.GASES[gas], "g", {"M": _bag.mass[gas]}) for gas in _FIGURES.densities}
RESULTS["hc_nox"] = sum_of("hc_nox", "HC + NOx", "g", {"HC": RESULTS["hc"], "NOx": RESULTS["nox"]})
_HINT = _("From the approval. Give HC + NOx together, or each of them.")
_LIMITS = {
    name: number(f"exhaust.limits.{name}", labelled(_("Limit"), r.label), "g", 0.1, 1000, _HINT)
    for name, r in RESULTS.items()
}
_combined = given(_LIMITS["hc_nox"])
_trace = driving.SpeedTrace(URBAN_CYCLES, 2, 1, excuses_full_throttle=False, brief=0.5)


def _judged(name: str) -> list[Rule]:
    limit = derive(lambda grams: tolerance(f"≤ {figure(grams)} g"), _LIMITS[name], label=_("the limit in the record"))
    against_limit, *others = exhaust.judged_result(
        name, RESULTS[name], limit, SURVEY("三、3"), SURVEY("三、3"), exhaust.ANALYSER
    )
    rules = [against_limit.unconfirmed(_NOT_SEEN), *others]
    if name == "hc_nox":
        return only_when(_combined, _("The record limits HC and NOx separately."), rules)
    separate = derive(lambda own, combined: own or not combined, given(_LIMITS[name]), _combined)
    return rules if name == "co" else only_when(separate, _("The record limits HC and NOx together."), rules)


PROCEDURE = Procedure(
    id="eec-diesel-ece15",
    title=_("EEC, historical: diesel cars, ECE-15 test"),
    subject="diesel, ECE-15",
    identity=(*general.VEHICLE, general.tested_on),
    fields=general.EXTRAS,
    results=tuple(RESULTS.values()),
    rules=[
        *(each for name in RESULTS for each in _judged(name)),
        identified(*general.NAMES, general.tested_on),
        within(number("preparation.soak", _("Soak before the test"), "h", 0, 500), "≥ 6 h", SURVEY("三、3")),
        within(shed.area_temperature, "20 to 30 °C", SURVEY("三、3")),
        within(general.room_temperature, "20 to 30 °C", SURVEY("三、3")),
        *(
            each.reading(_("Four cycles last 780 s; the survey prints 800."))
            for each in _trace.rules(R83("Annex 4a, 6.1.3.4, Table A4a/1"))
        ),
        exhaust_checks.barometer(),
        exhaust_checks.SATURATION,
        exhaust_checks.moist(),
        exhaust_checks.bags_respond(_bag),
        exhaust_checks.volumes_agree(_bag),
        exhaust_checks.dilution_air(_bag),
        exhaust_checks.fuel_burnt("70 to 1000 g/km", exhaust_checks.carbon_dioxide(_bag, 4 * 1.013, "g/km")),
        *instruments.dated(instruments.analyser, instruments.barometer, instruments.hygrometer),
        declared.analysers(SURVEY("三、3")),
    ],
    exhibits=(_trace.plot,),
    remarks=(exhaust.HISTORICAL,),
    unchecked=(
        Unchecked(SURVEY("三、3"), _("The survey gives no limits, inertia classes or test fuel for this test.")),
    ),
    example=examples.ece15,
)
