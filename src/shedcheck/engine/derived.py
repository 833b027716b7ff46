"""What need not be typed, because a log has it."""

from bisect import bisect_left
from datetime import datetime, timedelta
from functools import partial

from shedcheck.model.copies import replace
from shedcheck.model.record import Record, Rows
from shedcheck.model.schema import Schema

AIR = "temperature"
_NEAREST = timedelta(minutes=1)
_IN_THE_TANK = ("fuel_temperature", "vapour_temperature")


def logs_of_the_air(schema: Schema) -> dict[str, str]:
    """For each table of a test's readings, the log that has its temperature. Two air sensors leave it open which."""
    found = {}
    for key, known in schema.tables.items():
        asked = [name for name, each in known.columns.items() if each.unit == "°C" and f"{key}.{name}" in schema.asked]
        readings = known.table.timed_by
        is_the_air = [name for name in asked if name not in _IN_THE_TANK] == [AIR]
        if is_the_air and key.startswith(("hot_soak.", "diurnal.")) and f"{readings}.{AIR}" in schema.asked:
            found[readings] = key
    return found


def _nearest_row(log: Rows, moment: datetime | None) -> int | None:
    if moment is None:
        return None
    times, values = log.columns["time"], log.columns[AIR]
    near = range(bisect_left(times, moment - _NEAREST), bisect_left(times, moment + _NEAREST + timedelta.resolution))
    return min((row for row in near if values[row] is not None), key=lambda row: abs(times[row] - moment), default=None)


def _place(readings: Rows, log: Rows, rows: list[int | None], column: str, index: int) -> str:
    if column != AIR:
        return readings.locate(column, index)
    return readings.locate("time", index) if (row := rows[index]) is None else log.locate(AIR, row)


def with_logged_temperatures(record: Record, schema: Schema) -> Record:
    """Readings that have no temperatures at all take the log's, from the row within a minute of each."""
    lacking = [key for key, rows in record.tables.items() if key.endswith(".readings") and AIR not in rows.columns]
    logs, tables = logs_of_the_air(schema) if lacking else {}, dict(record.tables)
    for key in (key for key in lacking if key in logs and "time" in tables[key].columns):
        if (log := tables.get(logs[key])) and AIR in log.columns:
            rows = [_nearest_row(log, moment) for moment in tables[key].columns["time"]]
            if any(row is not None for row in rows):
                values = [None if row is None else log.columns[AIR][row] for row in rows]
                locate = partial(_place, tables[key], log, rows)
                tables[key] = replace(tables[key], columns={**tables[key].columns, AIR: values}, locate=locate)
    return replace(record, tables=tables) if logs else record
