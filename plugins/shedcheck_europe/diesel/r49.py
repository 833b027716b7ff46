"""UN Regulation No. 49 in its first form: thirteen weighted modes, to g/kWh."""

from shedcheck.kit import (
    Calculation,
    Grid,
    Procedure,
    Rule,
    Term,
    Text,
    Unchecked,
    _,
    by,
    declared,
    derive,
    exhaust,
    figure,
    general,
    identified,
    number,
    qualified,
    within,
)
from shedcheck_europe.diesel import examples as diesel_examples
from shedcheck_europe.diesel.texts import R49, SURVEY, TABLES

MODES = TABLES["thirteen_modes"]["modes"]
WEIGHTS = [weight / 3 if speed == "idle" else weight for speed, _load, weight in MODES]
_GRAMS_PER_PPM_AND_KILOGRAM = {"co": 0.000966, "hc": 0.000478, "nox": 0.001587}
_LIMITS = {"co": ("14", "11.2"), "hc": ("3.5", "2.8"), "nox": ("18", "14.4")}

stage = general.stage(
    {"r49": "UN R49", "proposal": _("The proposal to lower the limits by 20 %")}, _("Left empty, it is R49.")
)
intermediate_speed = number("vehicle.intermediate_speed", _("Intermediate engine speed"), "rpm", 300, 10_000)
modes = exhaust.Modes(len(MODES))
power = modes.column(number("power", _("Power"), "kW", 0, 3000))
flow = modes.column(number("exhaust_flow", _("Exhaust flow"), "kg/h", 5, 20_000))
readings = {
    gas: modes.column(exhaust.concentration(gas, gas, qualified(exhaust.GASES[gas], _("wet")))) for gas in _LIMITS
}
humidity_factor = modes.column(number("kh", _("NOx humidity factor"), "", 0.5, 2))


def _weighted(values: list[float]) -> float:
    return sum(value * weight for value, weight in zip(values, WEIGHTS, strict=True))


def _mass_flows(gas: str) -> Term[list[float]]:
    def flows(
        concentrations: list[float], exhaust_flows: list[float], factors: list[float] | None = None
    ) -> list[float]:
        rows = zip(concentrations, exhaust_flows, factors or [1.0] * len(MODES), strict=True)
        return [_GRAMS_PER_PPM_AND_KILOGRAM[gas] * ppm * kilograms * factor for ppm, kilograms, factor in rows]

    return derive(flows, readings[gas], flow, *[humidity_factor] * (gas == "nox"))


_flows = {gas: _mass_flows(gas) for gas in _LIMITS}
_power = derive(_weighted, power, label=_("Weighted power"), unit="kW")
RESULTS = {
    gas: Calculation(
        gas,
        exhaust.GASES[gas],
        "g/kWh",
        "{mass} / {P}",
        lambda mass, kilowatts: mass / kilowatts,
        {"mass": exhaust.analysed(derive(_weighted, flows, label=_("Weighted mass flow"), unit="g/h")), "P": _power},
        headline=True,
    )
    for gas, flows in _flows.items()
}


def _working(powers: list[float], *flows: list[float]) -> Grid:
    rows = [
        [str(n), *(figure(v, 4) for v in values)]
        for n, values in enumerate(zip(WEIGHTS, powers, *flows, strict=True), 1)
    ]
    headings: list[Text] = [
        _("Mode"),
        _("Weight"),
        qualified(power.label, "kW"),
        *(f"{exhaust.GASES[gas]} (g/h)" for gas in _LIMITS),
    ]
    return Grid(_("Working by mode"), headings, rows)


def _judged(gas: str) -> list[Rule]:
    limit = by(
        stage.otherwise("r49"),
        {name: f"≤ {value} g/kWh" for name, value in zip(stage.choices, _LIMITS[gas], strict=True)},
    )
    against_limit, *others = exhaust.judged_result(gas, RESULTS[gas], limit, SURVEY("三、2"), R49(), exhaust.ANALYSER)
    return [against_limit.unconfirmed(_("The mass flow factors were not seen in the regulation's own text.")), *others]


_target_speeds = derive(
    lambda intermediate, rated: [
        {"intermediate": intermediate, "rated": rated}.get(kind) for kind, _load, _weight in MODES
    ],
    intermediate_speed,
    general.rated_speed,
)


def _power_off(powers: list[float], loads: list[float]) -> list[float]:
    """Each mode's power against its load's share of the full-load power, in percent of the engine's highest."""
    full = {kind: kilowatts for (kind, load, _weight), kilowatts in zip(MODES, powers, strict=True) if load == 100}
    rows = zip(MODES, powers, loads, strict=True)
    return [(kw - full.get(mode[0], 0) * load / 100) / (max(powers) or 1) * 100 for mode, kw, load in rows]


_power_against_load = derive(_power_off, power, modes.load, label=_("Power against each mode's load"), unit="%")
_RUNNING = [
    modes.speeds_within(_target_speeds, "± 50 rpm", R49()),
    modes.loads_within([load for _speed, load, _weight in MODES], "± 2 %", R49()),
    within(modes.duration, "≥ 6 min", R49(), "exhaust.duration"),
]

PROCEDURE = Procedure(
    id="eec-diesel-r49",
    title=_("EEC, historical: diesel engines, 13-mode test"),
    subject="diesel, 13 modes",
    identity=(*general.VEHICLE, stage, general.tested_on),
    fields=(*general.EXTRAS, modes.speed, modes.load, modes.duration, power, flow),
    results=tuple(RESULTS.values()),
    rules=[
        *(each for gas in RESULTS for each in _judged(gas)),
        identified(*general.NAMES, general.tested_on),
        *(
            each.unconfirmed(_("The figure is from Directive 91/542/EEC, a later text of the same test."))
            for each in _RUNNING
        ),
        within(_power_against_load, "± 5 %", R49(), "exhaust.power").cross_check(),
        modes.idles(_target_speeds, R49()),
        declared.analysers(R49()),
    ],
    exhibits=(derive(_working, power, *_flows.values()), modes.load_plot([load for _speed, load, _weight in MODES], 2)),
    remarks=(exhaust.HISTORICAL, _("The engine must also pass the smoke test of UN R24, which is not covered.")),
    unchecked=(
        Unchecked(
            R49(),
            _(
                "The survey gives no test fuel or room conditions. Dry-to-wet and humidity corrections come from the record."
            ),
        ),
    ),
    example=diesel_examples.r49,
)
