"""GB 18352.6-2016, Types IV and III. Annexes E, F and K were not found, so most conditions are borrowed and flagged."""

from shedcheck.kit import (
    Outcome,
    Procedure,
    Rule,
    Tolerance,
    Unchecked,
    _,
    adopted,
    at_least,
    by,
    choice,
    crankcase,
    declared,
    derive,
    evaporation,
    fuel_fields,
    general,
    identified,
    instruments,
    masses,
    outcome,
    plausibility,
    rounding,
    rule,
    settled,
    shed,
    timeline,
    tolerance,
    within,
)
from shedcheck_china import car_6_fuel, conditions, examples
from shedcheck_china.texts import CHINA_6, TABLES, WORDING

_VEHICLE_VOLUME = 1.42
category = choice("vehicle.category", _("Vehicle category"), {"1": _("Category 1"), "2": _("Category 2")})

losses = conditions.losses(masses.vehicle_volume(_VEHICLE_VOLUME))
diurnal = evaporation.highest_day(losses.days)
_deterioration = derive(
    lambda grams: max(grams, 0), shed.deterioration.otherwise(0.06), label=_("Deterioration allowance"), unit="g"
)
total = evaporation.total_of(MDI=diurnal, MHS=losses.hot_soak, DF=evaporation.allowance(_deterioration))


def _by_mass(kilograms: float) -> Tolerance:
    return tolerance(next(limit for upper, limit in TABLES["china_6"]["category_2"] if settled(kilograms) <= upper))


_limit = by(
    category,
    {
        "1": TABLES["china_6"]["category_1"][0][1],
        "2": derive(
            _by_mass, general.test_mass, label=_("< 0.70, 0.90 or 1.20 g: up to 1305 kg, up to 1760 kg, or heavier")
        ),
    },
)
_against_limit, *_on_results = evaporation.result_rules(
    losses, diurnal, total, _limit, CHINA_6("表5, 表8"), CHINA_6("附录F"), display=rounding.half_even
)
_BORROWED = _("Annex F was not found. The figure is the component text's, which follows it.")
_RECALLED = _("Annex F was not found, and the figure could not be confirmed.")


def _borrowed(rules: list[Rule]) -> list[Rule]:
    return [each.unconfirmed(_BORROWED) for each in adopted(CHINA_6("附录F"), rules)]


def _runs_on_petrol(kind: str) -> Outcome:
    if kind in ("lpg", "cng"):
        advice = _("A vehicle that runs on gas alone takes no Type IV test. Give petrol for one that runs on both.")
        return Outcome("missing", general.fuel_kind_stated.choices[kind], detail=advice)
    return outcome(True, general.fuel_kind_stated.choices[kind])


_SCOPE = [
    rule(
        "vehicle.fuel_kind",
        general.fuel_kind_stated.label,
        CHINA_6("5.3.4"),
        _runs_on_petrol,
        general.fuel_kind_stated,
        required=_("not gas alone"),
    )
    .optional()
    .unconfirmed(),
    within(general.test_mass, by(category, {"1": "≤ 2500 kg", "2": "≤ 3500 kg"}), CHINA_6("1, 3"), "vehicle.category")
    .cross_check()
    .unconfirmed(),
]
_TIMELINE = timeline.steps(
    CHINA_6("附录F"),
    within(shed.soak_until(shed.drive_started), "12 to 36 h", CHINA_6("附录F")).unconfirmed(_RECALLED),
    timeline.drive((32, 45), CHINA_6("附录F"), until=shed.hot_soak.begins).unconfirmed(_RECALLED),
    *_borrowed(conditions.STEPS),
)
_VEHICLE_STEPS = [
    within(shed.first_fill, "40 ± 2 %", CHINA_6("附录F")),
    within(shed.canister_breakthrough, "≥ 2 g", CHINA_6("附录F")),
    within(shed.area_temperature, "38 ± 2 °C", CHINA_6("附录F")),
    declared.cycles(CHINA_6("附录F")),
    declared.windows_open(CHINA_6("附录F")),
]
_TYPE_III = [
    crankcase.sealed(CHINA_6("附录E")),
    crankcase.speeds("≤ 2 km/h", "50 ± 2 km/h", CHINA_6("附录E")),
    crankcase.loads(
        crankcase.road_load, derive(lambda load: 1.7 * load, crankcase.road_load), "± 5 %", CHINA_6("附录E")
    ),
    instruments.manometer.accurate_to("≤ 0.01 kPa", CHINA_6("附录E")),
    *crankcase.for_bag_test(at_least(crankcase.bag_time, 5, CHINA_6("附录E"))),
    crankcase.idle_load(CHINA_6("附录E")),
    *instruments.dated(instruments.manometer),
]

PROCEDURE = Procedure(
    id="cn-car-6",
    title=_("Mainland China: evaporative emissions of China 6 cars"),
    subject="car",
    language="zh-Hans",
    layout="mainland",
    identity=(*general.VEHICLE, category, shed.enclosure_id),
    fields=(*general.EXTRAS, *shed.ENCLOSURE, shed.enclosure_type, *shed.READINGS),
    accepts=(*conditions.ACCEPTED, fuel_fields.batch, *fuel_fields.PROPERTIES.values()),
    results=(total,),
    rules=[
        _against_limit.unconfirmed(
            _(
                "The limits come from a secondary copy. That the deterioration value is added, and the standard vehicle volume, were not confirmed."
            )
        ),
        *_on_results,
        identified(*general.NAMES),
        *_SCOPE,
        *_TIMELINE,
        *(each.unconfirmed(_RECALLED) for each in _VEHICLE_STEPS),
        *_borrowed([*conditions.TEST, *conditions.EQUIPMENT, *conditions.CALIBRATION]),
        *crankcase.if_covered(
            each.unconfirmed(_("Annex E was not found. The figure is UN R83's.")) for each in _TYPE_III
        ),
        *car_6_fuel.RULES,
        plausibility.vehicle_volume(_VEHICLE_VOLUME),
        *conditions.SCREENING,
    ],
    exhibits=conditions.EXHIBITS,
    remarks=(
        _(
            "Annexes F and K of GB 18352.6-2016 were not found. Test conditions follow the component text, and the fuel's limits are the record's own."
        ),
        crankcase.coverage,
    ),
    unchecked=(
        Unchecked(
            CHINA_6("5.3.4.2, 附录G, 附录I"),
            _("The canister's check, durability and refuelling are tests of their own."),
        ),
        Unchecked(
            CHINA_6("附录E, 附录F, 附录K"), _("Whatever else these annexes require is not known, and so not checked.")
        ),
    ),
    wording=WORDING,
    example=examples.car,
)
