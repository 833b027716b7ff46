"""The fields and calculations behind the clauses in ../r49.py."""

from shedcheck.kit import Calculation, Grid, Term, Text, _, derive, exhaust, figure, general, number, qualified
from shedcheck_europe.diesel.texts import TABLES

MODES = TABLES["thirteen_modes"]["modes"]
WEIGHTS = [weight / 3 if speed == "idle" else weight for speed, _load, weight in MODES]
_GRAMS_PER_PPM_AND_KILOGRAM = {"co": 0.000966, "hc": 0.000478, "nox": 0.001587}
LIMITS = {"co": ("14", "11.2"), "hc": ("3.5", "2.8"), "nox": ("18", "14.4")}

stage = general.stage(
    {"r49": "UN R49", "proposal": _("The proposal to lower the limits by 20 %")}, _("Left empty, it is R49.")
)
intermediate_speed = number("vehicle.intermediate_speed", _("Intermediate engine speed"), "rpm", 300, 10_000)
modes = exhaust.Modes(len(MODES))
power = modes.column(number("power", _("Power"), "kW", 0, 3000))
flow = modes.column(number("exhaust_flow", _("Exhaust flow"), "kg/h", 5, 20_000))
readings = {
    gas: modes.column(exhaust.concentration(gas, gas, qualified(exhaust.GASES[gas], _("wet")))) for gas in LIMITS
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


flows = {gas: _mass_flows(gas) for gas in LIMITS}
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
    for gas, flows in flows.items()
}


def working(powers: list[float], *flows: list[float]) -> Grid:
    rows = [
        [str(n), *(figure(v, 4) for v in values)]
        for n, values in enumerate(zip(WEIGHTS, powers, *flows, strict=True), 1)
    ]
    headings: list[Text] = [
        _("Mode"),
        _("Weight"),
        qualified(power.label, "kW"),
        *(f"{exhaust.GASES[gas]} (g/h)" for gas in LIMITS),
    ]
    return Grid(_("Working by mode"), headings, rows)


target_speeds = derive(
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


power_against_load = derive(_power_off, power, modes.load, label=_("Power against each mode's load"), unit="%")
