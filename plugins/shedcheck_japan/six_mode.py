"""The survey, 一、4、(1): the six-mode test of concentrations."""

from shedcheck.kit import (
    Procedure,
    Rule,
    Unchecked,
    _,
    at_least,
    declared,
    derive,
    exhaust,
    exhaust_checks,
    general,
    identified,
    instruments,
    rule,
    within,
)
from shedcheck_japan import common, examples
from shedcheck_japan.common import SURVEY, TABLE_1
from shedcheck_japan.terms import six_mode as terms


def _judged(gas: str) -> list[Rule]:
    against_limit, *others = exhaust.judged_result(
        gas, terms.RESULTS[gas], terms.limit(gas), TABLE_1, SURVEY("一、表6"), exhaust.ANALYSER
    )
    return [
        against_limit.reading(
            _("The survey's equations are lost, so K and KH come from the record. Table 1's columns are realigned.")
        ),
        *others,
    ]


PROCEDURE = Procedure(
    id="jp-diesel-6mode",
    title=_("Japan, historical: diesel 6-mode test"),
    subject="diesel, 6 modes",
    identity=(*general.VEHICLE, common.category, terms.combustion, general.market_date, general.tested_on),
    fields=(
        *common.FORM,
        *common.form_fields("power", "gears", "analysers", "started", "ended", "coolant", "oil", "gravity"),
        general.run_in,
        general.test_mass,
        general.inertia,
        general.room_humidity,
        common.transmission,
        terms.modes.speed,
        terms.modes.load,
        terms.modes.duration,
        *terms.flows,
    ),
    results=tuple(terms.RESULTS.values()),
    rules=[
        *(each for gas in terms.GASES for each in _judged(gas)),
        identified(*general.NAMES, general.tested_on),
        rule(
            "vehicle.stage",
            _("Market date within the stage"),
            TABLE_1,
            terms.still_six_mode,
            general.market_date,
            common.ten_mode_from,
            required=_("before the 10-mode test applies"),
        ),
        within(general.room_temperature, "25 ± 5 °C", SURVEY("一、4、(1)、①、a")),
        terms.modes.speeds_within(terms.targets, "± 50 rpm", SURVEY("一、表4")).warning().reading(terms.NO_TOLERANCE),
        terms.modes.loads_within(terms.LOADS, "± 5 %", SURVEY("一、表4")).warning().reading(terms.NO_TOLERANCE),
        terms.modes.idles(terms.targets, SURVEY("一、表4")),
        at_least(terms.modes.duration, 3, SURVEY("一、表4"), id="exhaust.duration").reading(
            _("The table gives the idle mode no time. It is held to the same 3 min.")
        ),
        within(terms.factor_short, "≤ 0.03", SURVEY("一、表6"), "data.wet_factor").cross_check(),
        within(terms.time_short, "≤ 1 min", SURVEY("一、表6")).cross_check(),
        exhaust_checks.humidity_factor(terms.kh),
        exhaust_checks.channels_respond(*terms.readings.values()),
        exhaust_checks.rises_with_load(terms.readings["nox"], terms.modes.load),
        *instruments.dated(instruments.analyser),
        common.MAXIMUM_ALLOWED,
        within(common.gross_mass, "≥ 8000 kg", SURVEY("一、2、⑨"))
        .cross_check()
        .when(common.category.equals("tractor"), _("The vehicle is not a large tractor or crane.")),
        declared.engine(SURVEY("一、4、(1)、①、b")),
        *common.FUEL,
    ],
    exhibits=(derive(terms.working, *terms.weighted.values()), terms.modes.load_plot(terms.LOADS, 5)),
    remarks=(exhaust.HISTORICAL,),
    unchecked=(
        Unchecked(
            SURVEY("一、4、(1)、①、b"), _("Handling steps such as capping, connecting and purging leave no reading.")
        ),
        Unchecked(SURVEY("一、4、(1)、①、a"), _("The intake air is taken to be at the room's temperature.")),
        Unchecked(
            SURVEY("一、4、(1)、②"),
            _(
                "The pages on sampling and analysis are lost from the survey, and inertia has no effect on steady modes."
            ),
        ),
    ),
    wording=common.WORDING,
    example=examples.six_mode,
)
