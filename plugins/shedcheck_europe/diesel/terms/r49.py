"""The fields and calculations behind the clauses in ../r49.py."""

import math
import operator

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
_DRY_TO_WET = 1.85


def _power_from_torque(torques: list[float], speeds: list[float]) -> list[float]:
    return [torque * speed * math.pi / 30_000 for torque, speed in zip(torques, speeds, strict=True)]


def _wet(dry: list[float], air: list[float], fuel: list[float]) -> list[float]:
    return [ppm * (1 - _DRY_TO_WET * burnt / drawn) for ppm, drawn, burnt in zip(dry, air, fuel, strict=True)]


_torque = modes.column(number("torque", _("Torque"), "N·m", -100, 20_000, _("In place of the power.")))
_IN_PLACE = _("With the other, in place of the exhaust flow.")
_air = modes.column(number("air_flow", _("Air flow"), "kg/h", 5, 20_000, _IN_PLACE))
_fuel = modes.column(number("fuel_flow", _("Fuel flow"), "kg/h", 0.05, 1000, _IN_PLACE))
_dry = {
    gas: modes.column(exhaust.concentration(f"{gas}_dry", gas, qualified(exhaust.GASES[gas], _("dry"))))
    for gas in ("co", "nox")
}
powers = (modes.column(number("power", _("Power"), "kW", -5, 3000)), derive(_power_from_torque, _torque, modes.speed))
exhaust_flows = (
    modes.column(number("exhaust_flow", _("Exhaust flow"), "kg/h", 5, 20_000)),
    derive(lambda air, fuel: list(map(operator.add, air, fuel)), _air, _fuel),
)
_as_wet = {
    gas: modes.column(exhaust.concentration(gas, gas, qualified(exhaust.GASES[gas], _("wet")))) for gas in LIMITS
}
concentrations = {gas: (_as_wet[gas], derive(_wet, dry, _air, _fuel)) for gas, dry in _dry.items()}
power, flow = (stated.otherwise(worked_out) for stated, worked_out in (powers, exhaust_flows))
readings = _as_wet | {gas: wet.otherwise(dried) for gas, (wet, dried) in concentrations.items()}
fuel_to_air = derive(
    lambda air, fuel: [100 * burnt / drawn for drawn, burnt in zip(air, fuel, strict=True)],
    _air,
    _fuel,
    label=_("Fuel flow, of the air flow"),
    unit="%",
)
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


def _flow_for_work(kilograms: list[float], kilowatts: list[float]) -> float:
    return min((each / done for each, done in zip(kilograms, kilowatts, strict=True) if done > 0), default=0)


def _flow_shares(kilograms: list[float], speeds: list[float]) -> float:
    each_turn = [each / speed for each, speed in zip(kilograms, speeds, strict=True)]
    return 100 * min(each_turn) / max(each_turn)


flow_for_work = derive(_flow_for_work, flow, power, label=_("Least exhaust flow for a unit of work"), unit="kg/kWh")
flow_share = derive(_flow_shares, flow, modes.speed, label=_("Least exhaust flow in a turn, of the greatest"), unit="%")
