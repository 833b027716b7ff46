"""GB 18352.6-2016, Types IV and III. Annexes E, F and K were not found, so most conditions are borrowed and flagged."""

from shedcheck.kit import (
    Procedure,
    Rule,
    Tolerance,
    Unchecked,
    _,
    adopted,
    by,
    choice,
    crankcase,
    declared,
    derive,
    evaporation,
    figure,
    fuel_fields,
    general,
    identified,
    in_order,
    instruments,
    labelled,
    masses,
    number,
    outcome,
    plausibility,
    rounding,
    rule,
    settled,
    shed,
    tolerance,
    within,
)
from shedcheck_china import conditions, examples
from shedcheck_china.texts import CHINA_6, TABLES

_VEHICLE_VOLUME = 1.42
_FUEL_PROPERTIES = (
    "ron density vapour_pressure t10 t50 t90 final_boiling_point olefins aromatics benzene sulfur oxygen".split()
)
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


def _fuel_rule(name: str) -> Rule:
    measured = fuel_fields.PROPERTIES[name]
    least, most = (
        number(
            f"fuel.limits.{name}.{end}",
            labelled(measured.label, label),
            measured.unit,
            *measured.plausible,
            _("From Annex K. Give one or both."),
        )
        for end, label in (("minimum", _("specified minimum")), ("maximum", _("specified maximum")))
    )

    def span(low: float | None, high: float | None, _either: float) -> Tolerance:
        bounds = (
            f"≤ {figure(high or 0)}"
            if low is None
            else f"≥ {figure(low)}"
            if high is None
            else f"{figure(low)} to {figure(high)}"
        )
        return tolerance(f"{bounds} {measured.unit}")

    allowed = derive(
        span, least.otherwise(None), most.otherwise(None), most.otherwise(least), label=_("the limits in the record")
    )
    return within(measured, allowed, CHINA_6("附录K"), f"fuel.{name}").unconfirmed(
        _("Annex K was not found, so the limits are the record's own.")
    )


_VEHICLE_STEPS = [
    within(shed.first_fill, "40 ± 2 %", CHINA_6("附录F")),
    within(shed.canister_breakthrough, "≥ 2 g", CHINA_6("附录F")),
    within(shed.soak_until(shed.drive_started), "12 to 36 h", CHINA_6("附录F")),
    within(shed.area_temperature, "38 ± 2 °C", CHINA_6("附录F")),
    in_order(
        CHINA_6("附录F"), shed.parked_at, shed.drive_started, shed.hot_soak.start, shed.hot_soak.end, shed.diurnal.start
    ),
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
    *crankcase.for_bag_test(within(crankcase.bag_time, "≥ 5 min", CHINA_6("附录E"))),
]
_REFERENCE_FUEL = _("a reference fuel")
_fuel_name = rule(
    "fuel.specification",
    fuel_fields.specification.label,
    CHINA_6("附录K"),
    lambda name: outcome(name not in ("commercial", "tw-market"), name, _REFERENCE_FUEL),
    fuel_fields.specification,
    required=_REFERENCE_FUEL,
)

PROCEDURE = Procedure(
    id="cn-car-6",
    title=_("Mainland China: evaporative emissions of China 6 cars"),
    subject="car",
    language="zh-Hans",
    layout="mainland",
    identity=(*general.VEHICLE, category, shed.enclosure_id),
    fields=(*general.EXTRAS, *shed.ENCLOSURE, shed.enclosure_type, *shed.READINGS),
    accepts=(*shed.ACCEPTED, fuel_fields.batch, *fuel_fields.PROPERTIES.values()),
    results=(total,),
    rules=[
        _against_limit.unconfirmed(
            _(
                "The limits come from a secondary copy. That the deterioration value is added, and the standard vehicle volume, were not confirmed."
            )
        ),
        *_on_results,
        identified(*general.NAMES),
        *(each.unconfirmed(_RECALLED) for each in _VEHICLE_STEPS),
        *(
            each.unconfirmed(_BORROWED)
            for each in adopted(CHINA_6("附录F"), [*conditions.TEST, *conditions.EQUIPMENT, *conditions.CALIBRATION])
        ),
        *crankcase.if_covered(
            each.unconfirmed(_("Annex E was not found. The figure is UN R83's.")) for each in _TYPE_III
        ),
        _fuel_name,
        *map(_fuel_rule, _FUEL_PROPERTIES),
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
            CHINA_6("附录E, 附录F, 附录K"), _("Whatever else these annexes require is not known, and so not checked.")
        ),
    ),
    example=examples.car,
)
