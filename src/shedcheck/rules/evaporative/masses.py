"""Hydrocarbon masses from enclosure readings, and the slips and errors that can enter them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from shedcheck.methods.enclosure import hydrocarbon_constant, mass_change
from shedcheck.model import units
from shedcheck.model.calculation import Calculation
from shedcheck.model.fields import number
from shedcheck.model.messages import Text, _
from shedcheck.model.terms import Context, Lazy, Term, Undecided, choose, constant, derive, given
from shedcheck.rules.equipment import instruments
from shedcheck.rules.evaporative import fields as shed
from shedcheck.rules.evaporative.fields import Sealed
from shedcheck.rules.results import Slip
from shedcheck.rules.uncertainty import Influence, no_error

_ZERO_CELSIUS, _HC_SCALE, _FLOW_SCALE, _DEDUCTION_SCALE = constant(273.15), constant(1.0), constant(1.0), constant(1.0)
_HC_ERROR, _TEMPERATURE_ERROR, _PRESSURE_ERROR, _VOLUME_ERROR = no_error(), no_error(), no_error(), no_error()
_volume_accuracy = number("enclosure.volume_accuracy", _("Accuracy of the enclosure volume"), "%", 0, 50)

INFLUENCES = (
    Influence(instruments.analyser.label, instruments.analyser.accuracy, _HC_ERROR),
    Influence(instruments.thermometer.label, instruments.thermometer.accuracy, _TEMPERATURE_ERROR),
    Influence(instruments.barometer.label, instruments.barometer.accuracy, _PRESSURE_ERROR),
    Influence(shed.enclosure_volume.label, _volume_accuracy, _VOLUME_ERROR),
)
_SLIPS = (
    Slip(_("vehicle or sample volume not subtracted"), {_DEDUCTION_SCALE: constant(0.0)}),
    Slip(_("°C used in place of K"), {_ZERO_CELSIUS: constant(0.0)}),
    Slip(_("ppm propane used in place of ppmC"), {_HC_SCALE: constant(1 / 3)}),
    Slip(_("ppmC multiplied by 3, as if it were ppm propane"), {_HC_SCALE: constant(3.0)}),
    Slip(_("flows in and out left out"), {_FLOW_SCALE: constant(0.0)}),
)
NO_FLOW = constant(0.0, _("HC mass out less mass in"), "g")


@dataclass(frozen=True)
class UnitSystem:
    volume: str
    pressure: str
    temperature: str


SI = UnitSystem("m³", "kPa", "K")


def k_for(hydrogen_to_carbon: float) -> Term[float]:
    return constant(hydrocarbon_constant(hydrogen_to_carbon), f"1.2 × (12 + {hydrogen_to_carbon:.2f})")


def net_volume(deducted: Term[float], system: UnitSystem = SI) -> Term[float]:
    def net(whole: float, error: float, inside: float, scale: float) -> float:
        if inside >= whole:
            raise Undecided(_("The vehicle or sample is as large as the enclosure. Check both volumes."))
        return units.convert(whole * (1 + error / 100) - inside * scale, "m³", system.volume)

    inputs = (shed.enclosure_volume, _VOLUME_ERROR, deducted, _DEDUCTION_SCALE)
    return derive(net, *inputs, label=_("Net volume"), unit=system.volume)


def vehicle_volume(standard: float) -> Term[float]:
    return shed.vehicle_volume.otherwise(standard)


def flow_of(phase: Sealed, period: int) -> Term[float]:
    """Flows that are given from each reading to the next are summed over the period."""
    own = (phase.outflow.at(period), phase.inflow.at(period))

    def read(context: Context) -> float:
        out, into, scale = context.all([*own, _FLOW_SCALE])
        rows, readings = context.get(phase.flows).count, context.record.tables.get(phase.readings.key)
        if readings and readings.whole and rows == readings.whole.count - 1 and period + 1 < readings.count:
            within = slice(*readings.kept[period : period + 2])
            out, into = (sum(values[within]) for values in context.all([phase.outflow, phase.inflow]))
        elif readings and rows >= readings.count > 1 + period and phase.key in ("hot_soak", "diurnal"):
            raise Undecided(_("There are more rows of flows than periods. Give one row for each period."))
        return float((out - into) * scale)

    return Lazy(read, (*own, _FLOW_SCALE), NO_FLOW.label, "g")


def fixed_volume(phase: Sealed) -> Term[bool]:
    """Flows with no stated type can only come from a fixed-volume enclosure."""
    kind = shed.enclosure_type.otherwise(None)
    return derive(lambda stated, flows: stated == "fixed" or (not stated and flows), kind, given(phase.flows))


def enclosure_mass(
    name: str,
    label: Text,
    phase: Sealed,
    readings: tuple[int, int],
    k: Term[float],
    volume: Term[float],
    flow: Term[float] | None = None,
    *,
    system: UnitSystem = SI,
    short_form: Term[bool] | None = None,
    headline: bool = False,
) -> Calculation:
    """The mass gained between two readings. The `short_form` holds pressure and temperature at the first."""

    def hc(index: int) -> Term[float]:
        inputs = (phase.hc.at(index), _HC_SCALE, _HC_ERROR)
        return derive(lambda c, scale, e: c * scale * (1 + e / 100), *inputs, label=phase.hc.label, unit="ppmC")

    def pressure(index: int) -> Term[float]:
        inputs, unit = (phase.pressure.at(index), _PRESSURE_ERROR), system.pressure
        return derive(lambda p, e: units.convert(p + e, "kPa", unit), *inputs, label=phase.pressure.label, unit=unit)

    def temperature(index: int) -> Term[float]:
        inputs, unit = (phase.temperature.at(index), _TEMPERATURE_ERROR, _ZERO_CELSIUS), system.temperature
        return derive(lambda *t: units.convert(sum(t), "K", unit), *inputs, label=phase.temperature.label, unit=unit)

    first, last = readings
    final_pressure, final_temperature = pressure(last), temperature(last)
    if short_form:
        final_pressure = choose(short_form, {False: final_pressure, True: pressure(first)})
        final_temperature = choose(short_form, {False: final_temperature, True: temperature(first)})
    symbols = {"k": k, "V": volume, "Cf": hc(last), "Pf": final_pressure, "Tf": final_temperature}
    symbols |= {"Ci": hc(first), "Pi": pressure(first), "Ti": temperature(first)}
    formula = "{k} × {V} × 0.0001 × ({Cf} × {Pf} / {Tf} − {Ci} × {Pi} / {Ti})"
    if flow:
        symbols["Mflow"], formula = flow, formula + " + {Mflow}"
    return Calculation(name, label, "g", formula, mass_change, symbols, headline=headline)


@dataclass(frozen=True)
class Losses:
    """The masses of one test, before a procedure adds them up."""

    hot_soak: Term[float]
    days: Sequence[Term[float]]
    slips: Sequence[Slip] = ()
    influences: Sequence[Influence] = INFLUENCES

    @staticmethod
    def chosen(selector: Term[str], options: Mapping[str, "Losses"]) -> "Losses":
        days = zip(*(losses.days for losses in options.values()), strict=True)
        labels = {slip.label: slip for losses in options.values() for slip in losses.slips}
        slips = [
            Slip(
                label,
                {a: b for each in options.values() for s in each.slips if s.label == label for a, b in s.swaps.items()},
            )
            for label in labels
        ]
        return Losses(
            choose(selector, {key: losses.hot_soak for key, losses in options.items()}),
            [choose(selector, dict(zip(options, day, strict=True))) for day in days],
            slips,
        )


def enclosure_losses(
    deducted: Term[float],
    *,
    hot_soak_k: Term[float],
    diurnal_k: Term[float],
    propane_k: float,
    days: int = 1,
    flows_in: Sequence[Sealed] = (),
    system: UnitSystem = SI,
    short_form: Term[bool] | None = None,
) -> Losses:
    volume = net_volume(deducted, system)

    def mass(name: str, label: Text, phase: Sealed, period: int, k: Term[float], headline: bool) -> Calculation:
        flow: Term[float] | None = None
        if phase in flows_in:
            measured = flow_of(phase, period)
            # An hour's flow is small, so the hot soak is worked out without it; its own rule still asks for it.
            measured = measured.otherwise(NO_FLOW) if phase is shed.hot_soak else measured
            flow = choose(fixed_volume(phase), {True: measured, False: NO_FLOW})
        return enclosure_mass(
            name,
            label,
            phase,
            (period, period + 1),
            k,
            volume,
            flow,
            system=system,
            short_form=short_form,
            headline=headline,
        )

    names: list[tuple[str, Text]] = [(f"diurnal_{n}", _("Diurnal, day {number}", number=n)) for n in range(1, days + 1)]
    names = names if days > 1 else [("diurnal", shed.diurnal.label)]
    slips = [
        Slip(_("the two H/C ratios swapped"), {hot_soak_k: diurnal_k, diurnal_k: hot_soak_k}),
        Slip(_("the calibration constant used for k"), dict.fromkeys([hot_soak_k, diurnal_k], constant(propane_k))),
    ]
    return Losses(
        mass("hot_soak", shed.hot_soak.label, shed.hot_soak, 0, hot_soak_k, True),
        [mass(name, label, shed.diurnal, period, diurnal_k, days == 1) for period, (name, label) in enumerate(names)],
        [*_SLIPS, *slips],
    )
