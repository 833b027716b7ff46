"""The fields and calculations behind the clauses in ../car_2008.py."""

from shedcheck.kit import (
    Undecided,
    _,
    calibration,
    choose,
    count,
    derive,
    evaporation,
    gather,
    given,
    heat_build,
    logs,
    masses,
    number,
    shed,
)

_PROPANE_K, VEHICLE_VOLUME = 17.6, 1.42
running_loss = number(
    "declared.running_loss",
    _("Running loss"),
    "g",
    0,
    100,
    _("Only if it was measured. It is added as the laboratory gives it."),
)
tanks = count("vehicle.tanks", _("Number of fuel tanks"), 1, 3)

losses = masses.enclosure_losses(
    masses.vehicle_volume(VEHICLE_VOLUME),
    hot_soak_k=masses.k_for(2.20),
    diurnal_k=masses.k_for(2.33),
    propane_k=_PROPANE_K,
)
total = evaporation.total_of(MDI=losses.days[0], MHS=losses.hot_soak, MRL=running_loss.otherwise(0.0))
checks = calibration.EnclosureChecks(_PROPANE_K, breathes=False)

_tank_columns = [
    shed.diurnal.log.column(shed.temperature(f"fuel_temperature_{n}", _("Fuel temperature in tank {number}", number=n)))
    for n in (2, 3)
]
tank_traces = [heat_build.fuel, *(logs.trace(shed.diurnal, column) for column in _tank_columns)]
starts = [heat_build.start_of(trace) for trace in tank_traces]
ramps = [
    heat_build.fuel_band(heat_build.line(start, 14 / 60), "± 1.5 °C", trace)
    for start, trace in zip(starts, tank_traces, strict=True)
]
# A tank counts if the record says that it is there, or if the log has its column.
tanks_judged = derive(
    lambda n, second, third: max(n, 2 * second, 3 * third), tanks.otherwise(1), *map(given, tank_traces[1:])
)


def _spread(tank_traces: list[logs.Series]) -> float:
    by_row = [dict(zip(trace.indices, trace.filled().values, strict=True)) for trace in tank_traces]
    rows = [[each[row] for each in by_row] for row in by_row[0] if all(row in each for each in by_row)]
    if len(rows) < len(by_row[0]) / 2:
        raise Undecided(_("The tanks' temperatures are not logged in the same rows."))
    return max(max(row) - min(row) for row in rows)


tank_spread = derive(
    _spread,
    choose(tanks_judged, {n: gather(tank_traces[:n]) for n in (2, 3)}),
    label=_("Largest difference between the tanks"),
    unit="Δ°C",
)
several_tanks = derive(lambda _stated, n: n > 1, tanks, tanks_judged)
