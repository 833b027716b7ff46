"""The fields and calculations behind the clauses in ../motorcycle_shed.py."""

from shedcheck.kit import (
    Calculation,
    Outcome,
    Term,
    Tolerance,
    _,
    analyser,
    calibration,
    constant,
    day,
    derive,
    evaporation,
    figure,
    flag,
    masses,
    number,
    outcome,
    settled,
    shed,
    tolerance,
)

_PROPANE_K, LIMIT_GRAMS, VEHICLE_VOLUME = 17.6, 2.0, 0.1416
_GAS_PERCENTS = (15, 30, 45, 60, 75, 90)
GASES = ", ".join(map(str, _GAS_PERCENTS)) + " %"
purge_time = number("enclosure.purge_time", _("Time that the blowers need to purge the enclosure"), "min", 0, 600)
drift = number("instruments.analyser.drift", _("Analyser drift in 15 min"), "ppmC", 0, 1000)
scatter = number("instruments.analyser.scatter", _("Analyser standard deviation"), "ppmC", 0, 1000)
heated = flag("instruments.analyser.heated", _("Heated analyser"))
oven = number("instruments.analyser.temperature", _("Heated analyser's temperature"), "°C", 20, 400)
optimised_on = day("calibration.analyser.optimised_on", _("Analyser response optimised on"))

_inside, _diurnal_k = masses.vehicle_volume(VEHICLE_VOLUME), masses.k_for(2.33)
losses = masses.enclosure_losses(_inside, hot_soak_k=masses.k_for(2.20), diurnal_k=_diurnal_k, propane_k=_PROPANE_K)
total = evaporation.total_of(MDI=losses.days[0], MHS=losses.hot_soak)
checks = calibration.EnclosureChecks(_PROPANE_K, breathes=False)
_standard_concentration = Calculation(
    "standard_concentration",
    _("Concentration that equals the limit, Cstd"),
    "ppmC",
    "{limit} × ({t} + 273.15) / ({k} × {V} × 0.0001 × {P})",
    lambda limit, t, k, volume, pressure: limit * (t + 273.15) / (k * volume * 1e-4 * pressure),
    {
        "limit": constant(LIMIT_GRAMS, _("Limit"), "g"),
        "t": shed.diurnal.temperature.at(0),
        "k": _diurnal_k,
        "V": masses.net_volume(_inside),
        "P": shed.diurnal.pressure.at(0),
    },
)


def below_share(share: float) -> Term[Tolerance]:
    return derive(
        lambda ppm: tolerance(f"< {figure(share * ppm)} ppmC"), _standard_concentration, label=f"< {share} × Cstd"
    )


def six_gases(ranges: list[analyser.Range]) -> Outcome:
    for each in ranges:
        percents = [gas / each.full_scale * 100 for gas in each.gases]
        if any(all(settled(abs(percent - target)) > 5 for percent in percents) for target in _GAS_PERCENTS):
            return outcome(False, ", ".join(figure(percent, 3) for percent in percents) + " %", GASES)
    return outcome(True, _("in every range"), GASES)


CSTD = _("Cstd is worked out for the net volume at the first diurnal reading.")
CLAUSES = {
    "heater": "壹、三、(一)、4", "recorder": "壹、三、(一)、5", "first fill": "壹、三、(二)、2",
    "preconditioning": "壹、三、(二)、3", "soak": "壹、三、(二)、4", "second fill": "壹、三、(二)、5",
    "ramp": "壹、三、(二)、16、18", "second drive": "壹、三、(三)、1", "hot soak": "壹、三、(三)、1",
}  # fmt: skip
