"""Constant-volume sampling: from bag concentrations to mass."""

import math


def pump_volume(displacement: float, turns: float, pressure: float, temperature: float, standard: float) -> float:
    """Diluted volume at standard conditions. `standard` is their absolute temperature over their pressure."""
    return displacement * turns * pressure / temperature * standard


def venturi_volume(coefficient: float, pressure: float, temperature: float, seconds: float, scale: float) -> float:
    """The same through a critical-flow venturi, whose coefficient gives the flow in a minute."""
    return coefficient * pressure / math.sqrt(temperature) * seconds / 60 * scale


def corrected_co(measured: float, co2: float, humidity: float, per_co2: float, per_humidity: float) -> float:
    """Undo the rise in CO that comes from absorbing water and CO2 ahead of the analyser."""
    return (1 - per_co2 * co2 - per_humidity * humidity) * measured


def dilution_factor(undiluted_co2: float, co2: float, hc: float, co: float) -> float:
    return undiluted_co2 / (co2 + (hc + co) * 1e-4)


def net_concentration(sample: float, background: float, dilution: float) -> float:
    return sample - background * (1 - 1 / dilution)


def mass(volume: float, density: float, concentration: float, parts: float, correction: float = 1.0) -> float:
    return volume * density * concentration / parts * correction
