"""The fields and calculations behind the clauses in ../evaporative.py."""

from dataclasses import replace
from datetime import timedelta
from typing import Any

from shedcheck.kit import (
    Calculation,
    _,
    all_of,
    calibration,
    choice,
    choose,
    constant,
    derive,
    evaporation,
    flag,
    fuel_fields,
    judged,
    logs,
    masses,
    number,
    results,
    shed,
    traces,
    units,
)
from shedcheck_united_states import standards
from shedcheck_united_states.texts import CFR, DIURNAL, RETENTION

_US = masses.UnitSystem("ft³", "inHg", "°R")
_CONSTANTS = {"us": (2.97, 3.05, _US, units.convert(50, "ft³", "m³")), "si": (17.16, 17.60, masses.SI, 1.42)}
_stated_system = choice(
    "enclosure.unit_system",
    _("Units of the calculation"),
    {"us": _("US customary"), "si": "SI"},
    _("Their constants differ. Left empty, it is US if the enclosure volume is in ft³."),
)
system = _stated_system.otherwise(
    derive(lambda written: "us" if written.unit == "ft³" else "si", shed.enclosure_volume.written)
)
speciated = flag("fuel.speciated", _("Ethanol measured separately"), _("Left empty, it is no."))
confirmatory = flag(
    "fuel.confirmatory", _("Confirmatory fuel analysis"), _("Left empty, it is the analysis at blending.")
)
short_form = shed.short_equation.otherwise(False)
flow_resolution = number(shed.flow_resolution.key, shed.flow_resolution.label, "Δg/h", 0, 10)
sidewall = shed.diurnal.log.column(number("wall_temperature", _("Air temperature at the side walls"), "°C", -10, 60))


def _losses(k: float, propane_k: float, unit_system: masses.UnitSystem, vehicle: float) -> masses.Losses:
    one_k = constant(k)
    return masses.enclosure_losses(
        masses.vehicle_volume(vehicle),
        hot_soak_k=one_k,
        diurnal_k=one_k,
        propane_k=propane_k,
        days=3,
        flows_in=[shed.diurnal],
        system=unit_system,
        short_form=short_form,
    )


def _days_spanned(readings: Any) -> int:
    times = [time for time in readings.columns.get("time", ()) if time]
    if len(times) < readings.count:
        return 3 if readings.count > 3 else 2
    return 3 if max(times) - min(times) > timedelta(hours=60) else 2


losses = masses.Losses.chosen(system, {name: _losses(*figures) for name, figures in _CONSTANTS.items()})
# The masses follow the readings that are there. The standard and the conditions follow the stated test.
days_read = standards.days.otherwise(derive(_days_spanned, shed.diurnal.readings))
diurnal = choose(days_read, {n: evaporation.highest_day(losses.days[:n]) for n in (2, 3)})
_ethanol = derive(
    lambda named, separately: 1.08 if named == "us-e10" and not separately else 1.0,
    fuel_fields.specification,
    speciated.otherwise(False),
    label=_("Factor for E10 fuel"),
)
measured = Calculation(
    "test_result",
    _("Result before deterioration"),
    "g",
    "({MDI} + {MHS}) × {E10}",
    lambda day, soak, factor: (day + soak) * factor,
    {"MDI": diurnal, "MHS": losses.hot_soak, "E10": _ethanol},
    headline=True,
)
_deterioration = derive(lambda grams: max(grams, 0), shed.deterioration, label=shed.deterioration.label, unit="g")
total = evaporation.total_of(M=measured, DF=evaporation.allowance(_deterioration))
# A total that is only declared has its deterioration value in it already.
_level = derive(standards.certification_level, measured, shed.deterioration, standards.standard).otherwise(
    derive(standards.certification_level, total, constant(0.0), standards.standard)
)
_with_slips = replace(
    losses, slips=[*losses.slips, results.Slip(_("the factor for E10 fuel left out"), {_ethanol: constant(1.0)})]
)
against_limit, *on_results = evaporation.result_rules(
    _with_slips, diurnal, total, standards.allowed, CFR("86.1841-01"), CFR("86.143-96"), rounded=_level, factor=_ethanol
)

_three_days = constant(traces.repeated(DIURNAL, 3))
profile = logs.Band(_("Diurnal temperature profile"), logs.trace(shed.diurnal, shed.diurnal.air), _three_days, "± 3 °F")
wall_profile = logs.Band(sidewall.label, logs.trace(shed.diurnal, sidewall), _three_days, "± 5 °F")
hot_air = logs.trace(shed.hot_soak, shed.hot_soak.air)
_hot_mean = derive(
    lambda series: traces.time_weighted_mean(series.minutes, series.filled().values), logs.part(hot_air, 5), unit="°C"
)
after_running_loss = all_of(
    [
        logs.reading_temperatures(shed.hot_soak, "95 ± 10 °F"),
        logs.stays(logs.part(hot_air, 0, 5), "95 ± 10 °F"),
        logs.stays(logs.part(hot_air, 5.0001), "95 ± 5 °F"),
        judged(_hot_mean, "95 ± 2 °F"),
    ]
)
mixing = derive(
    lambda flow, volume: flow / volume,
    shed.mixing_flow,
    shed.enclosure_volume,
    key=shed.mixing_flow.key,
    label=_("Mixing flow over enclosure volume"),
    unit="cfm/ft³",
)
checks = calibration.EnclosureChecks(
    {name: (figures[1], figures[2]) for name, figures in _CONSTANTS.items()},
    breathes=True,
    system=system,
    short_form=short_form,
)
cycle = calibration.cycle_band(constant(RETENTION), "± 3 °F")
