"""The fields and calculations behind the clauses in ../chamber.py."""

from shedcheck.kit import (
    Calculation,
    Outcome,
    Term,
    Text,
    Undecided,
    _,
    choose,
    constant,
    derive,
    enclosure,
    given,
    number,
    outcome,
    settled,
    shed,
    tolerance,
)

_STANDARD_ATMOSPHERE, _OVERPRESSURE, _ALLOWED = 101_325, 1000, tolerance("< 30 ‰/h")
_EITHER = _("Give the two pressures and the time, or the half-life.")
LEAK_RATE = _("Leak rate")
start_pressure = number(
    "enclosure.leak.start_pressure", _("Leak check: absolute pressure at the start"), "Pa", 60_000, 115_000, _EITHER
)
end_pressure = number(
    "enclosure.leak.end_pressure", _("Leak check: absolute pressure at the end"), "Pa", 60_000, 115_000
)
overpressure = number("enclosure.leak.overpressure", _("Leak check: overpressure at the start"), "Pa", 0, 15_000)
leak_time = number("enclosure.leak.duration", _("Leak check: duration"), "h", 0.01, 100)
half_life = number("enclosure.leak.half_life", _("Leak check: half-life of the overpressure"), "h", 0.00001, 1000)
supply = number(
    "enclosure.supply_flow",
    _("Air supplied to the chamber"),
    "L/min",
    0,
    10_000,
    _("Needed only to judge the leak against it."),
)
sensor_resolution = number(
    "enclosure.leak.sensor_resolution", _("Leak check: smallest pressure that the sensor detects"), "Pa", 0, 10_000
)
sensor_accuracy = number("enclosure.leak.sensor_accuracy", _("Leak check: accuracy of the sensor"), "%", 0, 100)


def _still_above_atmosphere(last: float, first: float, applied: float) -> float:
    if last > first:
        raise Undecided(_("The pressure rose during the leak check. Check both readings, or give the half-life."))
    # A sensor need only detect 100 Pa, so less than that above atmosphere is no overpressure.
    if settled(first - last) > applied - 100:
        raise Undecided(_("The overpressure was gone, so the two pressures cannot show the leak. Give the half-life."))
    return last


_applied = overpressure.otherwise(_OVERPRESSURE)
_left = derive(_still_above_atmosphere, end_pressure, start_pressure, _applied, label=end_pressure.label, unit="Pa")
barometer_off = derive(
    lambda start, applied, tested: (start - applied) / 1000 - tested,
    start_pressure,
    overpressure,
    shed.hot_soak.pressure.at(0),
    label=_("Leak check: pressure less overpressure, against the test's barometer"),
    unit="kPa",
)
_by_decay = Calculation(
    "leak_rate",
    LEAK_RATE,
    "‰/h",
    "1000 / {t} × ({P1} / {P2} − 1)",
    enclosure.leak_rate_from_decay,
    {"P1": start_pressure, "P2": _left, "t": leak_time},
)
_by_half_life = Calculation(
    "leak_rate",
    LEAK_RATE,
    "‰/h",
    "1000 × {ΔP} / {P} × ln 2 / {t}",
    enclosure.leak_rate_from_half_life,
    {
        "ΔP": derive(lambda applied: max(applied, _OVERPRESSURE), _applied, unit="Pa"),
        "P": constant(_STANDARD_ATMOSPHERE, unit="Pa"),
        "t": half_life,
    },
)
leak_rate = choose(given(half_life), {False: _by_decay, True: _by_half_life})
TIGHT = _("< 30 ‰/h, or < 5 % of the air supplied")


def tight(rate: float, volume: float, litres_a_minute: float) -> Outcome:
    leaked = rate * volume / 60
    return outcome(
        _ALLOWED.allows(rate) or settled(leaked) < settled(0.05 * litres_a_minute), _ALLOWED.show(rate), TIGHT
    )


def gas(name: str, label: Text, unit: str) -> Term[float]:
    return number(f"calibration.gases.{name}", label, unit, 0, 100 if unit == "%" else 100_000)


ZERO_AIR, FUEL_GAS = _("Synthetic air"), _("Analyser's fuel gas")
