"""The fields and calculations behind the clauses in ../motorcycle.py."""

from shedcheck.kit import (
    Tolerance,
    _,
    calibration,
    choice,
    choose,
    constant,
    count,
    derive,
    evaporation,
    general,
    heat_build,
    masses,
    number,
    settled,
    shed,
    tolerance,
)
from shedcheck_europe.texts import FUELS, L_METHODS, TABLES

_CYCLES, _PROPANE_K, VEHICLE_VOLUME = TABLES["ageing_cycles"], 17.6, 0.14
stage = general.stage({"euro-4": "Euro 4", "euro-5": "Euro 5"})
category = choice("vehicle.category", _("Vehicle category"), {name: name for name in sorted(["L3e", "L4e", *_CYCLES])})

losses = masses.enclosure_losses(
    masses.vehicle_volume(VEHICLE_VOLUME),
    hot_soak_k=masses.k_for(2.20),
    diurnal_k=masses.k_for(2.33),
    propane_k=_PROPANE_K,
)
_deterioration = choose(shed.devices_aged, {True: 0.0, False: 0.3}, _("Deterioration allowance"), "g")
total = evaporation.total_of(MTH=losses.days[0], MHS=losses.hot_soak, DF=evaporation.allowance(_deterioration))
_slope = choose(shed.tank_exposed, {True: 0.3333, False: 0.2222})
fuel_ramp = heat_build.fuel_band(heat_build.line(15.5, _slope), "± 1.7 °C")
vapour_ramp = heat_build.VapourRamp(21.0, _slope, "± 1.7 °C", may_start="20 to 26 °C", lead=5.5)
checks = calibration.EnclosureChecks(_PROPANE_K, breathes=False)


def _soak(capacity: float) -> Tolerance:
    return tolerance(f"{6 if settled(capacity) < 170 else 8 if settled(capacity) < 280 else 12} to 36 h")


_by_speed = derive(lambda speed: tolerance("≥ 170" if settled(speed) < 130 else "≥ 300"), general.top_speed)
fewest_cycles = choose(
    category,
    {
        "L3e": _by_speed,
        "L4e": _by_speed,
        **{name: constant(tolerance(f"≥ {cycles}")) for name, cycles in _CYCLES.items()},
    },
    _("45, 90, 170 or 300, by category and top speed"),
)
soak_time = derive(
    _soak, general.engine_capacity, label=_("6, 8 or 12 to 36 h: under 170 cm³, under 280 cm³, or larger")
)
hybrid = choice(
    "vehicle.hybrid",
    _("Hybrid propulsion"),
    {"none": _("None"), "ovc": _("Charged from outside (OVC)"), "novc": _("Not charged from outside (NOVC)")},
    _("Left empty, there is none."),
).otherwise("none")
preconditioning_cycles = count("preparation.test_cycles", _("Type I cycles driven in a row for preconditioning"), 0, 50)
# The shortest Type I cycle is a moped's, of 896 s. Any other takes from 1170 s to 1800 s.
drive_minutes = derive(lambda capacity: (14.9 if capacity <= 50 else 19.5, 30.0), general.engine_capacity)
preconditioning_minutes = derive(
    lambda minutes, cycles: (minutes[0] * cycles, minutes[1] * cycles),
    drive_minutes,
    preconditioning_cycles.otherwise(1),
)
FUEL = L_METHODS("Annex II, App. 2")
FUELS_ALLOWED = {name: FUELS[name].under(FUEL) for name in ("eu-e5", "eu-e10")}
vent_concentration = number(
    "canister.vent_concentration",
    _("HC at the canister's vent at breakthrough"),
    "ppm",
    0,
    1e6,
    _("In place of the mass."),
)
