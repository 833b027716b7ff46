"""The fields and calculations behind the clauses in ../ten_mode.py."""

import math
from datetime import date

from shedcheck.kit import (
    Calculation,
    Outcome,
    Table,
    Term,
    Tolerance,
    Undecided,
    _,
    constant,
    derive,
    driving,
    exhaust,
    figure,
    flag,
    general,
    humidity,
    number,
    outcome,
    tolerance,
    traces,
    units,
)
from shedcheck_japan.common import TABLES

TABLE = TABLES["ten_mode"]
KILOMETRES = 5 * 0.664
_FIGURES = exhaust.BagConstants(
    volume_unit="L",
    pressure_unit="mmHg",
    temperature_unit="K",
    standard=(293, 760),
    densities={"co": 1.17, "hc": 0.577, "nox": 1.91},
    undiluted_co2=13.4,
    co_per_co2=0.01925,
    co_per_humidity=0.000323,
    corrects_background_co=False,
)
CONDITIONS, PREPARATION = "一、4、(4)、②", "一、4、(4)、③"

wet_bulb = number("conditions.wet_bulb", _("Wet-bulb temperature"), "°C", -10, 50)
kerb_mass = number("vehicle.kerb_mass", _("Kerb mass"), "kg", 300, 20_000)
class_unavailable = flag(
    "dynamometer.class_unavailable", _("The dynamometer cannot set the table's inertia"), _("Left empty, it is no.")
)
roller_diameter = number("dynamometer.roller_diameter", _("Roller diameter"), "mm", 100, 3000)
pressure_controlled = flag("vehicle.exhaust_pressure_control", _("Emission control that works by exhaust pressure"))
static_pressure = number(
    "exhaust.static_pressure", _("Change in static pressure at the tailpipe"), "mmH2O", -2000, 2000
)
_road_load = Table(
    "dynamometer.road_load", _("Intake pressures for the load setting"), _("The survey's Table 11."), rows=5
)
_idle = Table("exhaust.idle", _("Idle test"), _("The upper part of the survey's Table 12."), rows=1)
FORM_TABLES = (
    _road_load.column(number("speed", _("Speed"), "km/h", 0, 200)),
    _road_load.column(number("road", _("Intake depression on the road"), "mmHg", 0, 760)),
    _road_load.column(number("dynamometer", _("Intake depression on the dynamometer"), "mmHg", 0, 760)),
    _idle.column(number("speed", _("Engine speed"), "rpm", 200, 10_000)),
    *(_idle.column(exhaust.concentration(gas, gas, exhaust.GASES[gas])) for gas in ("co", "hc", "co2")),
)


def _saturation(celsius: Term[float]) -> Term[float]:
    return derive(
        lambda t: units.convert(humidity.saturation_pressure(t), "kPa", "mmHg"),
        celsius,
        label=_("Saturation pressure of water"),
        unit="mmHg",
    )


def _vapour_pressure(saturation: float, dry: float, wet: float, pressure: float) -> float:
    vapour = saturation - 0.5 * (dry - wet) * pressure / 755
    if wet > dry or vapour <= 0:
        raise Undecided(_("No air has these dry-bulb and wet-bulb temperatures. Check both."))
    return vapour


_pressure = exhaust.in_unit(general.room_pressure, "mmHg")
_vapour = Calculation(
    "vapour_pressure",
    _("Water vapour pressure"),
    "mmHg",
    "{es'} − 0.5 × ({t} − {t'}) × {Pa} / 755",
    _vapour_pressure,
    {"es'": _saturation(wet_bulb), "t": general.room_temperature, "t'": wet_bulb, "Pa": _pressure},
)
_humidity = Calculation(
    "humidity",
    exhaust.ABSOLUTE_HUMIDITY,
    "g/kg",
    "622 × {e} / ({Pa} − {e})",
    lambda e, pa: humidity.absolute_humidity(e, pa, 622),
    {"e": _vapour, "Pa": _pressure},
)
relative = Calculation(
    "relative_humidity",
    general.room_humidity.label,
    "%",
    "100 × {e} / {es}",
    lambda e, es: 100 * e / es,
    {"e": _vapour, "es": _saturation(general.room_temperature)},
)
_kh = exhaust.humidity_factor("1 / (1 − 0.0047 × (7 × {H} − 75))", _humidity, 0.0047, 75, scale=7)
bag = exhaust.Bag("bag", _("Bag"), _FIGURES, relative, _kh)
RESULTS = {
    gas: Calculation(
        gas,
        exhaust.GASES[gas],
        "g/km",
        "{M} / {L}",
        lambda grams, km: grams / km,
        {"M": mass, "L": constant(KILOMETRES, unit="km")},
        headline=True,
    )
    for gas, mass in bag.mass.items()
}
trace = driving.SpeedTrace(traces.repeated([(t, v) for t, v in TABLE["cycle"]], 6), 2, 1, excuses_full_throttle=True)


def applies(marketed: date, since: date) -> Outcome:
    return outcome(
        marketed >= since, str(marketed), "" if since == date.max else f"≥ {since}", _("The 6-mode test applies.")
    )


def inertia(kerb: float, unavailable: bool) -> Tolerance:
    tested = round(kerb + 110)
    standard = next(
        (inertia for upper, inertia in TABLE["inertia"] if tested <= upper),
        3000 + 500 * math.ceil((tested - 3250) / 500),
    )
    return tolerance(f"{standard} to {figure(standard * 1.1) if unavailable else standard} kg")


def tyres(rated: float, diameter: float) -> Tolerance:
    return tolerance(f"{figure(rated * (1.5 if diameter < 500 else 1))} ± 10 kPa")
