"""A synthetic morning in the enclosure, as a logger would have seen it, and the record that goes with it."""

import json
from datetime import UTC, datetime, timedelta
from functools import cache

from shedcheck import File
from support import VALIDATOR, example

START = datetime(2026, 3, 10, 8, 50)
PHASES = {
    "diurnal": (datetime(2026, 3, 10, 9), datetime(2026, 3, 10, 10)),
    "hot_soak": (datetime(2026, 3, 10, 11, 9, 15), datetime(2026, 3, 10, 12, 9, 15)),
}
HEADINGS = "Time,Air temperature,Fuel temperature"
ROW = "{time},{air},{fuel}"


def air(moment):
    return round(24.5 + (moment - START).total_seconds() / 4500, 2)


def fuel(moment):
    """The heat build: 14 °C in the hour."""
    minutes = (moment - PHASES["diurnal"][0]).total_seconds() / 60
    return round(16 + 14 / 60 * max(-8, min(62, minutes)), 2)


def moments(first=START, last=datetime(2026, 3, 10, 12, 20), seconds=60):
    return [first + timedelta(seconds=n * seconds) for n in range(int((last - first).total_seconds() / seconds) + 1)]


@cache
def _columns(moment, first, number):
    utc, elapsed = moment - timedelta(hours=8), moment - first
    return {
        "time": moment, "utc": utc, "tokyo": utc + timedelta(hours=9), "number": number,
        "seconds": elapsed.total_seconds(), "minutes": elapsed.total_seconds() / 60, "elapsed": elapsed,
        "unix": int(utc.replace(tzinfo=UTC).timestamp()), "serial": (moment - datetime(1899, 12, 30)) / timedelta(1),
        "half_day": "上午" if moment.hour < 12 else "下午",
        "air": air(moment), "fuel": fuel(moment),
        "air_comma": str(air(moment)).replace(".", ","), "fuel_comma": str(fuel(moment)).replace(".", ","),
        "air_f": round(air(moment) * 1.8 + 32, 3), "fuel_f": round(fuel(moment) * 1.8 + 32, 3),
        "air_k": round(air(moment) + 273.15, 2), "fuel_k": round(fuel(moment) + 273.15, 2),
    }  # fmt: skip


def rows(row=ROW, times=None):
    times = times or moments()
    return [row.format(**_columns(moment, times[0], number)) for number, moment in enumerate(times, 1)]


def text_file(*lines, name="log.csv", encoding="utf-8"):
    return File(name, "\r\n".join([*lines, ""]).encode(encoding))


def log_file(head=HEADINGS, row=ROW, times=None, name="log.csv"):
    return text_file(head, *rows(row, times), name=name)


def mapping(time=1, air=2, fuel=3, of_time="", of_values="", phases=PHASES):
    """Columns are given by heading or by position."""

    def column(name, where, settings):
        return f"columns.{name} = {{ column = {json.dumps(where, ensure_ascii=False)}{settings and ', '}{settings} }}"

    lines = ["format = 1"]
    for phase in phases:
        lines += [f'[tables."{phase}.log"]', column("time", time, of_time), column("temperature", air, of_values)]
        lines += [column("fuel_temperature", fuel, of_values)] * (phase == "diurnal")
    return text_file(*lines, name="lab.toml")


def record(zone="+08:00"):
    return example("tw-car-2008", zone and {"report.time_zone": zone}, logs=False)


def logged(parts, phase, channel, main=None):
    """What was read of one channel inside its phase, by local time."""
    log = json.loads(VALIDATOR.convert(main or record(), "json", parts))[phase].get("log", [])
    timed = {datetime.fromisoformat(row["time"]).replace(tzinfo=None): row.get(channel) for row in log}
    first, last = PHASES[phase]
    return {moment: value for moment, value in timed.items() if first <= moment <= last and value is not None}


def true_values(phase, channel, times=None):
    first, last = PHASES[phase]
    value_at = fuel if channel == "fuel_temperature" else air
    return {moment: value_at(moment) for moment in times or moments() if first <= moment <= last}
