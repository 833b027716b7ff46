"""The survey, 一、4、(4): the ten-mode test of mass per kilometre."""

from shedcheck.kit import (
    Procedure,
    Rule,
    Tolerance,
    Unchecked,
    _,
    choose,
    constant,
    declaration,
    declared,
    derive,
    exhaust,
    exhaust_checks,
    general,
    identified,
    instruments,
    number,
    rule,
    tolerance,
    within,
)
from shedcheck_japan import common, examples
from shedcheck_japan.common import SURVEY, TABLE_1
from shedcheck_japan.terms import ten_mode as terms


def _judged(gas: str) -> list[Rule]:
    def limit(position: int, light: bool) -> Tolerance:
        return tolerance(f"≤ {terms.TABLE['limits']['nox_up_to_1265_kg' if light else gas][position]} g/km")

    light_car = choose(
        common.category.equals("passenger"),
        {False: False, True: derive(lambda kilograms: kilograms <= 1265, terms.kerb_mass)},
    )
    label = _("by kerb mass and category") if gas == "nox" else "≤ {} ({}) g/km".format(*terms.TABLE["limits"][gas])
    allowed = derive(limit, common.basis, light_car if gas == "nox" else constant(False), label=label)
    against_limit, *others = exhaust.judged_result(
        gas, terms.RESULTS[gas], allowed, TABLE_1, SURVEY("一、(7)-(14)"), exhaust.ANALYSER
    )
    return [
        against_limit.reading(
            _(
                "The distance is 5 × 0.664 km, and the saturation pressure comes from the IAPWS equation, not from Table 10."
            )
        ),
        *others,
    ]


PROCEDURE = Procedure(
    id="jp-diesel-10mode",
    title=_("Japan, historical: diesel 10-mode test"),
    subject="diesel, 10 modes",
    identity=(*general.VEHICLE, common.category, common.transmission, general.market_date, general.tested_on),
    fields=(
        *common.FORM,
        *common.form_fields("power", "gears", "use", "tyres", "analysers", "started", "coolant", "oil"),
        general.run_in,
        general.test_mass,
        general.rated_speed,
        common.gross_mass,
        number("exhaust.fuel_economy", _("Fuel economy"), "km/L", 0.1, 100),
        terms.bag.background["co2"],
        *terms.FORM_TABLES,
    ),
    results=(*terms.RESULTS.values(), terms.relative, terms.bag.net["co2"]),
    rules=[
        *(each for gas in terms.RESULTS for each in _judged(gas)),
        identified(*general.NAMES, general.tested_on),
        rule(
            "vehicle.stage",
            _("Market date within the stage"),
            TABLE_1,
            terms.applies,
            general.market_date,
            common.ten_mode_from,
            required=_("from the day that the 10-mode test applies"),
        ),
        within(general.room_temperature, "25 ± 5 °C", SURVEY(terms.CONDITIONS)),
        within(number("preparation.fill", _("Tank fill"), "%", 1, 100), "40 to 80 %", SURVEY(terms.CONDITIONS)),
        within(
            general.tyre_pressure,
            derive(
                terms.tyres,
                general.rated_tyre_pressure,
                terms.roller_diameter,
                label=_("the maker's; 1.5 times that on rollers under 500 mm"),
            ),
            SURVEY(terms.CONDITIONS),
        )
        .warning()
        .reading(_("The text gives no tolerance, so a deviation is a warning.")),
        within(
            general.inertia,
            derive(
                terms.inertia,
                terms.kerb_mass,
                terms.class_unavailable.otherwise(False),
                label=_("the class of kerb mass plus 110 kg; up to 10 % more if it cannot be set"),
            ),
            SURVEY(f"{terms.PREPARATION}、a; 表3"),
        ),
        within(
            number("preparation.warm_up_speed", _("Warm-up speed"), "km/h", 0, 200),
            "40 ± 2 km/h",
            SURVEY(f"{terms.PREPARATION}、d"),
        ),
        within(
            number("preparation.warm_up_time", _("Warm-up time"), "min", 0, 600),
            "≥ 15 min",
            SURVEY(f"{terms.PREPARATION}、d"),
        ),
        within(terms.static_pressure, "± 10 mmH2O", SURVEY(f"{terms.PREPARATION}、d"))
        .unconfirmed(_("The survey prints mm Hg, which is read as mm of water, as its Table 12 has it."))
        .when(terms.pressure_controlled, _("No emission control works by exhaust pressure.")),
        *terms.trace.rules(SURVEY("一、4、(4)、④、b; 表9")),
        declared.engine(SURVEY(terms.CONDITIONS)),
        declared.analysers(SURVEY(f"{terms.PREPARATION}、a-c")),
        declaration(
            "ten_mode",
            _(
                "The load was set and the gears were used as prescribed, the background was steady, and only cycles 2 to 6 were sampled"
            ),
            SURVEY("一、4、(4)、②-④"),
        ),
        exhaust_checks.barometer(),
        exhaust_checks.moist(terms.relative),
        exhaust_checks.bags_respond(terms.bag),
        exhaust_checks.volumes_agree(terms.bag),
        exhaust_checks.dilution_air(terms.bag),
        exhaust_checks.fuel_burnt(
            "70 to 1000 g/km", exhaust_checks.carbon_dioxide(terms.bag, terms.KILOMETRES, "g/km")
        ),
        *instruments.dated(instruments.analyser, instruments.barometer),
        common.MAXIMUM_ALLOWED,
        *common.FUEL,
    ],
    exhibits=(terms.trace.plot,),
    remarks=(exhaust.HISTORICAL,),
    unchecked=(
        Unchecked(
            SURVEY("一、4、(4)、②; 一、4、(4)、③、a、d; 一、4、(4)、④、a、b"),
            _("The vehicle's fitting to the dynamometer, its cooling, its gears and the bag's size leave no reading."),
        ),
        Unchecked(
            SURVEY("一、表11、表12"),
            _("Intake pressures and the idle test have no limit in the survey, so they are printed and not judged."),
        ),
    ),
    wording=common.WORDING,
    example=examples.ten_mode,
)
