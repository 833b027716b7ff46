"""UN Regulation No. 49 in its first form: thirteen weighted modes, to g/kWh."""

from shedcheck.kit import (
    Procedure,
    Rule,
    Unchecked,
    _,
    at_least,
    by,
    declared,
    derive,
    each_within,
    exhaust,
    exhaust_checks,
    general,
    identified,
    instruments,
    within,
)
from shedcheck_europe.diesel import examples
from shedcheck_europe.diesel.terms import r49 as terms
from shedcheck_europe.diesel.texts import R49, SURVEY


def _judged(gas: str) -> list[Rule]:
    limit = by(
        terms.stage.otherwise("r49"),
        {name: f"≤ {value} g/kWh" for name, value in zip(terms.stage.choices, terms.LIMITS[gas], strict=True)},
    )
    against_limit, *others = exhaust.judged_result(
        gas, terms.RESULTS[gas], limit, SURVEY("三、2"), R49(), exhaust.ANALYSER
    )
    return [
        against_limit.unconfirmed(
            _(
                "The mass flow factors, and 1 − 1.85 × fuel / air from dry to wet, were not seen in the regulation's own text."
            )
        ),
        *others,
    ]


_RUNNING = [
    terms.modes.speeds_within(terms.target_speeds, "± 50 rpm", R49()),
    terms.modes.loads_within([load for _speed, load, _weight in terms.MODES], "± 2 %", R49()),
    at_least(terms.modes.duration, 6, R49(), id="exhaust.duration"),
]

PROCEDURE = Procedure(
    id="eec-diesel-r49",
    title=_("EEC, historical: diesel engines, 13-mode test"),
    subject="diesel, 13 modes",
    identity=(*general.VEHICLE, terms.stage, general.tested_on),
    fields=(*general.EXTRAS, terms.modes.speed, terms.modes.load, terms.modes.duration, terms.power, terms.flow),
    results=tuple(terms.RESULTS.values()),
    rules=[
        *(each for gas in terms.RESULTS for each in _judged(gas)),
        identified(*general.NAMES, general.tested_on),
        *(
            each.unconfirmed(_("The figure is from Directive 91/542/EEC, a later text of the same test."))
            for each in _RUNNING
        ),
        within(terms.power_against_load, "± 5 %", R49(), "exhaust.power").cross_check(),
        terms.modes.idles(terms.target_speeds, R49()),
        each_within(
            "data.exhaust_flow",
            terms.flow.label,
            R49(),
            (terms.flow_for_work, "≥ 3.5 kg/kWh"),
            (terms.flow_share, "≥ 25 %"),
        ).cross_check(),
        within(terms.fuel_to_air, "0.3 to 7 %", R49(), "data.fuel_flow").cross_check(),
        exhaust_checks.agree(
            "data.modes",
            _("Power, flow and concentrations, as given in two ways"),
            "≤ 3 %",
            terms.powers,
            terms.exhaust_flows,
            *terms.concentrations.values(),
        ),
        exhaust_checks.humidity_factor(terms.humidity_factor),
        exhaust_checks.channels_respond(*terms.readings.values()),
        exhaust_checks.rises_with_load(terms.readings["nox"], terms.modes.load),
        *instruments.dated(instruments.analyser),
        declared.analysers(R49()),
    ],
    exhibits=(
        derive(terms.working, terms.power, *terms.flows.values()),
        terms.modes.load_plot([load for _speed, load, _weight in terms.MODES], 2),
    ),
    remarks=(exhaust.HISTORICAL, _("The engine must also pass the smoke test of UN R24, which is not covered.")),
    unchecked=(
        Unchecked(SURVEY("三、2"), _("The proposed cut of 20 % is not applied, and smoke is a test of its own.")),
        Unchecked(
            R49(),
            _("The survey gives no test fuel or room conditions. The humidity correction comes from the record."),
        ),
    ),
    example=examples.r49,
)
