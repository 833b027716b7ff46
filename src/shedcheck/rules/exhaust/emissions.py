"""Exhaust tests: the bag calculation, and results against their limits."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from shedcheck.methods import bags
from shedcheck.methods.humidity import absolute_humidity, nox_correction, saturation_pressure
from shedcheck.model import units
from shedcheck.model.calculation import Calculation
from shedcheck.model.fields import Field, flag, number
from shedcheck.model.messages import Text, _, labelled, qualified
from shedcheck.model.rule import Clause, Rule
from shedcheck.model.terms import Term, Undecided, choose, constant, derive
from shedcheck.rules.checks import Allowed
from shedcheck.rules.equipment import instruments
from shedcheck.rules.exhaust import modes
from shedcheck.rules.general import room_humidity, room_pressure, room_temperature
from shedcheck.rules.results import declared_agrees, declared_field, emission_limit
from shedcheck.rules.uncertainty import Influence, margin, no_error

Modes = modes.Modes
GASES = {"co": "CO", "hc": "HC", "nox": "NOx", "co2": "CO2", "ch4": "CH4"}
HISTORICAL = _("These are historical rules of about 1988, taken from a survey and not from the legal texts.")
ABSOLUTE_HUMIDITY = _("Absolute humidity")
_UNITS = {"hc": "ppmC", "ch4": "ppmC", "co2": "%"}
# Plain air, with 0.04 % CO2, has a dilution factor of about 330.
_PLAIN_AIR, _NOISE_SHARE = 150, 0.1
_ANALYSER_ERROR = no_error()
ANALYSER = Influence(instruments.analyser.label, instruments.analyser.accuracy, _ANALYSER_ERROR)
absorbent = flag("exhaust.absorbent", _("Water and CO2 absorbed ahead of the CO analyser"))
stated_saturation = number(
    "conditions.saturation_pressure",
    _("Saturation pressure of water"),
    "kPa",
    0.2,
    20,
    _("Left empty, it is worked out."),
)


def concentration(key: str, gas: str, label: Text) -> Field[float]:
    return number(key, label, _UNITS.get(gas, "ppm"), *((-0.02, 20) if gas == "co2" else (-2, 100_000)))


def analysed(reading: Term[float]) -> Term[float]:
    """Mark a value as the analyser's, so that the uncertainty budget can move it."""
    return derive(
        lambda value, error: value * (1 + error / 100), reading, _ANALYSER_ERROR, label=reading.label, unit=reading.unit
    )


def in_unit(term: Term[float], unit: str) -> Term[float]:
    return derive(lambda value: units.convert(value, term.unit, unit), term, label=term.label, unit=unit)


def humidity_from_relative(factor: float, unit: str, pressure_unit: str) -> Calculation:
    """The record may state the saturation pressure that the laboratory read from its table."""
    saturation = stated_saturation.otherwise(derive(saturation_pressure, room_temperature))
    symbols = {
        "Ra": room_humidity,
        "Pd": in_unit(saturation, pressure_unit),
        "PB": in_unit(room_pressure, pressure_unit),
    }
    formula = f"{factor} × {{Ra}} × {{Pd}} / ({{PB}} − {{Pd}} × {{Ra}} / 100)"
    return Calculation(
        "humidity",
        ABSOLUTE_HUMIDITY,
        unit,
        formula,
        lambda ra, pd, pb: absolute_humidity(pd * ra / 100, pb, factor * 100),
        symbols,
    )


def humidity_factor(
    formula: str, humidity: Term[float], slope: float, reference: float, scale: float = 1
) -> Calculation:
    def factor(measured: float) -> float:
        if slope * (scale * measured - reference) >= 1:
            raise Undecided(_("The air is too humid for the NOx correction. Check the humidity."))
        return nox_correction(scale * measured, slope, reference)

    return Calculation("kh", _("NOx humidity factor"), "", formula, factor, {"H": humidity})


def judged_result(
    name: str, result: Term[float], limit: Allowed, limit_clause: Clause, method: Clause, *influences: Influence
) -> list[Rule]:
    """A result against its limit and its declared figure, with its margin if there are `influences`."""
    declared = declared_field(name, result.label, result.unit, 100_000)
    rules = [emission_limit(name, result, limit, limit_clause), declared_agrees(declared, result, method)]
    return [*rules, margin(name, result, limit, influences)] if influences else rules


@dataclass(frozen=True)
class BagConstants:
    """A region's figures. `standard` is its reference temperature and pressure, in the units named."""

    volume_unit: str
    pressure_unit: str
    temperature_unit: str
    standard: tuple[float, float]
    densities: Mapping[str, float]
    undiluted_co2: float
    co_per_co2: float
    co_per_humidity: float
    corrects_background_co: bool


class Bag:
    """One sample of diluted exhaust, and the grams of each gas in it.

    Its volume comes from a positive-displacement pump, from a critical-flow venturi, or as the sampler states it.
    """

    def __init__(self, name: str, label: Text, figures: BagConstants, humidity: Term[float], kh: Term[float]) -> None:
        self.name, self.label, self._figures, self._humidity = name, label, figures, humidity
        self.volumes = (self._pumped(), self._through_venturi(), self._stated())
        pumped, *others = self.volumes
        self.volume = pumped.otherwise(others[0].otherwise(others[1]))
        gases = [gas for gas in GASES if gas != "ch4" or "nmhc" in figures.densities]
        self.sample = {gas: self._gas(gas, gas, _("{gas} in the diluted exhaust", gas=GASES[gas])) for gas in gases}
        self.background = {
            gas: self._gas(f"{gas}_background", gas, _("{gas} in the dilution air", gas=GASES[gas])) for gas in gases
        }
        self.sample["co"] = self._without_absorption("co_corrected", self.sample["co"], self.sample["co2"])
        if figures.corrects_background_co:
            self.background["co"] = self._without_absorption(
                "co_background_corrected", self.background["co"], constant(0.0)
            )
        symbols = {
            "X": constant(figures.undiluted_co2),
            "CO2e": self.sample["co2"],
            "HCe": self.sample["hc"],
            "COe": self.sample["co"],
        }
        formula = "{X} / ({CO2e} + ({HCe} + {COe}) × 0.0001)"
        self.dilution = self.result("dilution_factor", _("dilution factor"), "", formula, _dilution_factor, symbols)
        self.net = {gas: self._net(gas) for gas in gases}
        if "ch4" in self.net:
            symbols = {"HC": self.net["hc"], "CH4": self.net["ch4"]}
            self.net["nmhc"] = self.result(
                "nmhc_net", _("net {gas}", gas="NMHC"), "ppmC", "{HC} − {CH4}", lambda a, b: a - b, symbols
            )
        self.mass = {gas: self._mass(gas, kh) for gas in figures.densities}

    def field(self, key: str, label: Text, unit: str, low: float, high: float) -> Field[float]:
        return number(f"exhaust.{self.name}.{key}", labelled(self.label, label), unit, low, high)

    def result(
        self,
        key: str,
        label: Text,
        unit: str,
        formula: str,
        function: Callable[..., float],
        symbols: Mapping[str, Term[float]],
    ) -> Calculation:
        return Calculation(f"{self.name}_{key}", labelled(self.label, label), unit, formula, function, symbols)

    def _gas(self, key: str, gas: str, label: Text) -> Term[float]:
        return analysed(concentration(f"exhaust.{self.name}.{key}", gas, labelled(self.label, label)))

    def _pumped(self) -> Calculation:
        figures = self._figures

        def volume(
            vo: float, turns: float, pressure: float, drop: float, temperature: float, t0: float, p0: float
        ) -> float:
            return bags.pump_volume(vo, turns, pressure - drop, temperature, t0 / p0)

        symbols = {
            "Vo": in_unit(
                self.field("pump_volume", _("pump volume for one turn"), "L", 0.01, 1000), figures.volume_unit
            ),
            "N": self.field("pump_turns", _("pump turns"), "", 1, 1e7),
            "PB": in_unit(room_pressure, figures.pressure_unit),
            "P4": in_unit(
                self.field("pump_depression", _("depression at the pump inlet"), "kPa", 0, 40), figures.pressure_unit
            ),
            "Tp": in_unit(
                self.field("pump_temperature", _("temperature at the pump inlet"), "°C", -10, 200),
                figures.temperature_unit,
            ),
            "T0": constant(figures.standard[0], unit=figures.temperature_unit),
            "P0": constant(figures.standard[1], unit=figures.pressure_unit),
        }
        formula = "{Vo} × {N} × ({PB} − {P4}) / {Tp} × {T0} / {P0}"
        return self.result("volume", _("diluted volume"), figures.volume_unit, formula, volume, symbols)

    def _through_venturi(self) -> Calculation:
        unit = self._figures.volume_unit
        symbols = {
            "Kv": self.field("venturi_coefficient", _("venturi coefficient"), "m³/min·√K/kPa", 0.01, 100),
            "Pv": self.field("venturi_pressure", _("absolute pressure at the venturi"), "kPa", 40, 110),
            "Tv": in_unit(self.field("venturi_temperature", _("temperature at the venturi"), "°C", -10, 200), "K"),
            "t": self.field("sampling_time", _("sampling time"), "s", 10, 10_000),
            "u": constant(units.convert(1, "m³", unit), unit=f"{unit}/m³"),
        }
        formula = "{Kv} × {Pv} / √{Tv} × {t} / 60 × {u}"
        return self.result("volume", _("diluted volume"), unit, formula, bags.venturi_volume, symbols)

    def _stated(self) -> Calculation:
        unit = self._figures.volume_unit
        stated = in_unit(self.field("volume", _("diluted volume at the standard state"), "m³", 1, 10_000), unit)
        return self.result("volume", _("diluted volume"), unit, "{Vmix}", float, {"Vmix": stated})

    def _without_absorption(self, key: str, measured: Term[float], co2: Term[float]) -> Term[float]:
        symbols = {"COm": measured, "CO2e": co2, "R": self._humidity}
        symbols |= {"a": constant(self._figures.co_per_co2), "b": constant(self._figures.co_per_humidity)}
        label, formula = qualified(measured.label, _("corrected")), "(1 − {a} × {CO2e} − {b} × {R}) × {COm}"
        corrected = Calculation(f"{self.name}_{key}", label, "ppm", formula, bags.corrected_co, symbols)
        return choose(absorbent, {False: measured, True: corrected})

    def _net(self, gas: str) -> Term[float]:
        symbols = {"Ce": self.sample[gas], "Cd": self.background[gas], "DF": self.dilution}
        label, formula = _("net {gas}", gas=GASES[gas]), "{Ce} − {Cd} × (1 − 1 / {DF})"
        return self.result(f"{gas}_net", label, self.sample[gas].unit, formula, _net_concentration, symbols)

    def _mass(self, gas: str, kh: Term[float]) -> Term[float]:
        density = constant(self._figures.densities[gas], _("Density"), f"g/{self._figures.volume_unit}")
        symbols = {
            "Vmix": self.volume,
            "d": density,
            "C": self.net[gas],
            "parts": constant(100.0 if gas == "co2" else 1e6),
        }
        formula = "{Vmix} × {d} × {C} / {parts}"
        if gas == "nox":
            symbols["KH"], formula = kh, formula + " × {KH}"
        return self.result(
            f"{gas}_mass", _("{gas} mass", gas=GASES.get(gas, gas.upper())), "g", formula, bags.mass, symbols
        )


def _dilution_factor(*values: float) -> float:
    if (factor := bags.dilution_factor(*values)) > _PLAIN_AIR:
        raise Undecided(_("The bag holds little more CO2 than plain air. Check the concentrations and their units."))
    if factor < 1:
        raise Undecided(_("The dilution factor is below 1. Check the concentrations and their units."))
    return factor


def _net_concentration(sample: float, background: float, dilution: float) -> float:
    if (net := bags.net_concentration(sample, background, dilution)) < -_NOISE_SHARE * abs(background):
        raise Undecided(_("The dilution air holds more than the diluted exhaust. Check whether the two are swapped."))
    return net
