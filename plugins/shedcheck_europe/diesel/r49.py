"""UN Regulation No. 49 in its first form: thirteen weighted modes, to g/kWh."""

from shedcheck.kit import Procedure, Rule, Unchecked, _, by, declared, derive, exhaust, general, identified, within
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
    return [against_limit.unconfirmed(_("The mass flow factors were not seen in the regulation's own text.")), *others]


_RUNNING = [
    terms.modes.speeds_within(terms.target_speeds, "± 50 rpm", R49()),
    terms.modes.loads_within([load for _speed, load, _weight in terms.MODES], "± 2 %", R49()),
    within(terms.modes.duration, "≥ 6 min", R49(), "exhaust.duration"),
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
        declared.analysers(R49()),
    ],
    exhibits=(
        derive(terms.working, terms.power, *terms.flows.values()),
        terms.modes.load_plot([load for _speed, load, _weight in terms.MODES], 2),
    ),
    remarks=(exhaust.HISTORICAL, _("The engine must also pass the smoke test of UN R24, which is not covered.")),
    unchecked=(
        Unchecked(
            R49(),
            _(
                "The survey gives no test fuel or room conditions. Dry-to-wet and humidity corrections come from the record."
            ),
        ),
    ),
    example=examples.r49,
)
