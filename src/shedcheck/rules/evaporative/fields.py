"""The enclosure, its readings and logs, and the steps around an evaporative test."""

from datetime import datetime, timedelta

from shedcheck.model.fields import Field, LogApart, Table, at_most_rows, choice, count, flag, moment, number, text
from shedcheck.model.messages import Text, _, labelled, qualified
from shedcheck.model.spans import Span
from shedcheck.model.terms import Absent, Context, Lazy, Need, Term, derive
from shedcheck.rules import general, summaries
from shedcheck.rules.evaporative.watched import OrLogged, Window

TIME = moment(
    "time", _("Time"), aliases=("Timestamp", "Date time", "Date and time", "日期時間", "日期时间", "時刻", "时刻")
)
HC = number("hc", _("HC concentration"), "ppmC", -5, 100_000, aliases=("HC", "THC", "HC濃度", "HC浓度"))
PRESSURE = number("pressure", _("Barometric pressure"), "kPa", 60, 110, aliases=("Pressure", "大氣壓", "大气压"))
TEMPERATURE = number(
    "temperature", _("Air temperature"), "°C", -10, 60, aliases=("Temp", "溫度", "温度", "密閉室溫度", "密闭室温度")
)


def temperature(key: str, label: Text, hint: Text = "", aliases: tuple[str, ...] = ()) -> Field[float]:
    return number(key, label, "°C", -10, 70, hint, aliases)


_WALL = temperature(
    "wall_surface", _("Wall surface temperature"), aliases=("Inner wall temperature", "內壁溫度", "内壁温度")
)


def extremes(key: str, label: Text, unit: str = "°C", low: float = -30, high: float = 100) -> Term[list[float]]:
    """The lowest and highest value of something that is watched but not logged here."""
    lowest = number(f"{key}_min", qualified(label, _("lowest")), unit, low, high)
    highest = number(f"{key}_max", qualified(label, _("highest")), unit, low, high)
    return derive(lambda *ends: list(ends), lowest, highest, key=key, label=label, unit=unit)


def elapsed(key: str, label: Text, start: Term[datetime], end: Term[datetime], unit: str = "min") -> Term[float]:
    return Span(key, label, start, end, unit)


class Sealed:
    """A stretch of time with the enclosure sealed: its readings, flows and log.

    It `begins` at its first reading, or if it runs `from_sealing`, at the sealing time where that is given.
    One that `lasts` a set time ends then, unless its end is stated.
    """

    def __init__(
        self, key: str, label: Text, hint: Text = "", *, from_sealing: bool = False, lasts: timedelta | None = None
    ) -> None:
        self.key, self.label = key, label
        hint = hint or _("The first reading, then one at the end of each period. Any others are kept as evidence.")
        self.readings = Table(f"{key}.readings", labelled(label, _("readings")), hint)
        self.time, self.hc = self.readings.column(TIME), self.readings.column(HC)
        self.pressure, self.temperature = self.readings.column(PRESSURE), self.readings.column(TEMPERATURE)
        self.start = self.time.at(0).named("", labelled(label, _("first reading")))
        self.end: Term[datetime] = Lazy(self._last_time, (self.time,), labelled(label, _("last reading")))

        self.flows = Table(f"{key}.flows", labelled(label, _("flows")), _("Fixed volume only: one row a period."))
        self.outflow = self.flows.column(number("hc_out", _("HC mass out"), "g", 0, 100))
        self.inflow = self.flows.column(number("hc_in", _("HC mass in"), "g", 0, 100))

        self.log = Table(
            f"{key}.log",
            labelled(label, _("log")),
            _("At least one row a minute. Paste the logger's rows here, or add its file with --with."),
            log=True,
            timed_by=self.readings.key,
        )
        self.log_time = self.log.column(TIME)
        self.air = self.log.column(TEMPERATURE)
        self.fuel = self.log.column(
            temperature("fuel_temperature", _("Fuel temperature"), aliases=("Fuel temp", "油溫", "油温", "燃油溫度"))
        )
        self.vapour = self.log.column(temperature("vapour_temperature", _("Vapour temperature")))
        self.pressure_difference = self.log.column(
            number("pressure_difference", _("Pressure difference"), "Pa", -10_000, 10_000, aliases=("dP", "ΔP"))
        )

        beyond = _("Needed if the logger ran before or after it.")
        self.started_at = moment(f"{key}.started_at", labelled(label, _("phase started at")), beyond)
        self.ended_at = moment(f"{key}.ended_at", labelled(label, _("phase ended at")), beyond)
        self.log_start = self._logged_time(self.started_at, self.start, 0, _("start"))
        self.log_end = self._logged_time(self.ended_at, self.end, -1, _("end"))
        if lasts:
            ends = (self.log_start, self.log_end, self.ended_at.otherwise(None))
            self.log_end = derive(
                lambda start, end, stated: stated or min(end, start + lasts), *ends, label=self.log_end.label
            )

        self.sealed_at = moment(f"{key}.sealed_at", labelled(label, _("enclosure sealed at")))
        self.begins = self.sealed_at.otherwise(self.start) if from_sealing else self.start
        self.wall = self.log.column(_WALL)
        typed = extremes(f"{key}.wall_temperature", labelled(label, _("wall temperature")))
        self.wall_temperature = OrLogged(typed, self.wall, lambda c: [(c.get(self.begins), c.get(self.end))])

    def _logged_time(self, stated: Field[datetime], reading: Term[datetime], row: int, name: Text) -> Term[datetime]:
        """For a method without readings: the stated time, or a timed reading's, or else the log's own end."""
        known = stated.otherwise(reading).otherwise(None)

        def read(context: Context) -> datetime:
            return context.get(known) or context.get(self.log_time)[row]

        return Lazy(read, (self.log_time,), labelled(self.label, name), optional=(stated,))

    def _last_time(self, context: Context) -> datetime:
        rows = context.get(self.readings).count
        if rows < 2:
            raise Absent(Need(f"{self.readings.key}.2", qualified(self.readings.label, _("row {number}", number=2))))
        return context.get(self.time.at(rows - 1))

    def no_more_than(self, wanted: int) -> Term[None]:
        """Undecided if readings are left over, which happens only where their times are absent."""
        return derive(lambda rows: at_most_rows(rows.count, wanted), self.readings)

    def duration(self, period: int = 1, unit: str = "min") -> Term[float]:
        """From the phase's beginning to the end of a period."""
        label = labelled(self.label, _("duration"))
        return elapsed(f"{self.key}.duration", label, self.begins, self.time.at(period), unit)


hot_soak = Sealed("hot_soak", _("Hot soak"), from_sealing=True)
diurnal = Sealed("diurnal", _("Diurnal"))

test_start: Term[datetime] = derive(
    lambda first, second: min(first, second or first),
    diurnal.start.otherwise(hot_soak.start).otherwise(diurnal.log_time.at(0)),
    hot_soak.start.otherwise(None),
)

highest_hc = derive(
    lambda *phases: max(map(max, phases)), hot_soak.hc, diurnal.hc, label=_("Highest HC reading"), unit="ppmC"
)

enclosure_id = text("enclosure.id", _("Enclosure id"))
enclosure_volume = number(
    "enclosure.volume",
    _("Enclosure volume"),
    "m³",
    0.01,
    300,
    _("The empty enclosure, with nothing subtracted."),
    aliases=("SHED volume",),
)
enclosure_type = choice(
    "enclosure.type", _("Enclosure type"), {"variable": _("Variable volume"), "fixed": _("Fixed volume")}
)
volume_range = number("enclosure.volume_range", _("Volume change that the enclosure can take"), "%", 0, 100)
volume_repeatability = number("enclosure.volume_repeatability", _("Repeatability of the latched volume"), "%", 0, 100)
flow_resolution = number("enclosure.flow_resolution", _("Resolution of the HC mass in and out"), "g", 0, 10)
mixing_flow = number("enclosure.mixing_flow", _("Flow of the mixing fans"), "m³/min", 0, 5000)
short_equation = flag("enclosure.short_equation", _("Variable-volume equation used"), _("Left empty, it is no."))
cooled = flag("enclosure.cooled", _("Enclosure is cooled"))
coldest_wall = temperature("enclosure.coldest_wall", _("Coldest point of the inner walls"))
purge_volumes = number("canister.purge_volumes", _("Bed volumes purged"), "", 0, 10_000)
vehicle_volume = number(
    "vehicle.volume", _("Vehicle volume"), "m³", 0.01, 30, _("Left empty, the regulation's standard volume is used.")
)
tank_exposed = flag("vehicle.tank_exposed", _("Exposed fuel tank"), _("No if bodywork or the seat covers the tank."))
devices_aged = flag("vehicle.devices_aged", _("Evaporative control devices aged"))
canister_aged = flag("vehicle.canister_aged", _("Canister aged"))
deterioration = number("vehicle.deterioration", _("Measured deterioration value"), "g", -5, 5)
canister_breakthrough = number("canister.breakthrough", _("Canister breakthrough at loading"), "g", 0, 50)
ageing_cycles = count("canister.ageing_cycles", _("Canister ageing cycles"), 0, 10_000)

first_fill = number("preparation.fill", _("Tank fill before preconditioning"), "%", 1, 100)
first_fill_temperature = temperature("preparation.fill_temperature", _("Fuel temperature at that fill"))
filled_at = moment("preparation.filled_at", _("Tank filled at"))
preconditioning_started = moment("preparation.drive_started_at", _("Preconditioning drive started at"))
preconditioning_ended = moment("preparation.drive_ended_at", _("Preconditioning drive ended at"))
parked_at = moment("preparation.parked_at", _("Parked in the soak area at"))
drive_delay = elapsed(
    "preparation.drive_delay", _("From filling to the preconditioning drive"), filled_at, preconditioning_started
)
parking_delay = elapsed(
    "preparation.parking_delay", _("From the preconditioning drive to parking"), preconditioning_ended, parked_at
)

diurnal_fill = number("diurnal.fill", _("Tank fill for the diurnal"), "%", 1, 100)
diurnal_fill_temperature = temperature("diurnal.fill_temperature", _("Fuel temperature at the diurnal fill"))
sealing_temperature = temperature("diurnal.sealing_temperature", _("Fuel temperature at capping and sealing"))
air_speed = number("diurnal.air_speed", _("Air speed at the tank or sample"), "km/h", 0, 200)
reading_delay = elapsed(
    "diurnal.reading_delay", _("From sealing to the first diurnal reading"), diurnal.sealed_at, diurnal.start
)

drive_started = moment("drive.started_at", _("Test drive started at"))
drive_ended = moment("drive.ended_at", _("Test drive ended at"))
engine_off = moment("drive.engine_off_at", _("Engine switched off at"))
drive_after_diurnal = elapsed("drive.delay", _("From the diurnal to the test drive"), diurnal.end, drive_started)
sealing_after_drive = elapsed(
    "hot_soak.sealing_after_drive", _("From the end of the drive to sealing"), drive_ended, hot_soak.sealed_at
)
sealing_after_engine_off = elapsed(
    "hot_soak.sealing_after_engine_off", _("From engine off to sealing"), engine_off, hot_soak.sealed_at
)
hot_soak_reading_delay = elapsed(
    "hot_soak.reading_delay", _("From sealing to the first hot soak reading"), hot_soak.sealed_at, hot_soak.start
)

soak_log = LogApart(
    "soak.log",
    labelled(_("Soak"), _("log")),
    _("The air around the vehicle while it soaks, at least every 15 minutes. Paste it here, or add the logger's file."),
    log=True,
)
_soak_time = soak_log.column(TIME)
soak_air = soak_log.column(
    temperature("area_temperature", _("Soak area temperature"), aliases=("Soak room temperature",))
)


def _soaks(context: Context) -> list[Window]:
    """From each parking to the next step. A method may have a soak before the preconditioning drive too."""
    parked, entries = context.get(parked_at), context.record.entries
    steps = (drive_started, diurnal.sealed_at, diurnal.start, hot_soak.start)
    later = [time for step in steps if (time := context.get(step.otherwise(None))) and time > parked]
    if not later:
        raise Absent
    first = entries.get("preparation.first_parked_at")
    return [(parked, min(later)), *([(first.value, context.get(preconditioning_started))] if first else [])]


area_temperature = OrLogged(extremes("preparation.area_temperature", _("Soak area temperature")), soak_air, _soaks)
soak_before_diurnal = elapsed("soak.duration", _("Soak before the diurnal"), hot_soak.end, diurnal.start, "h")
conditioned_hours = number(
    "soak.conditioned", _("Time held at the diurnal's starting temperature"), "h", 0, 200, _("At the end of the soak.")
)
conditioned_temperature = extremes("soak.temperature", _("Temperature held before the diurnal"))


def soak_until(end: Term[datetime]) -> Term[float]:
    return elapsed("preparation.soak", _("Soak after preconditioning"), parked_at, end, "h")


_HOT_SOAK_STEPS = (drive_started, drive_ended, hot_soak.sealed_at, hot_soak.start, hot_soak.end)
DRIVE_THEN_DIURNAL = (
    preconditioning_started,
    preconditioning_ended,
    parked_at,
    *_HOT_SOAK_STEPS,
    diurnal.sealed_at,
    diurnal.start,
)
DIURNAL_THEN_DRIVE = (preconditioning_ended, parked_at, diurnal.start, diurnal.end, *_HOT_SOAK_STEPS)
ENCLOSURE = (enclosure_id, enclosure_volume)
READINGS = tuple(
    column for phase in (hot_soak, diurnal) for column in (phase.time, phase.hc, phase.pressure, phase.temperature)
)
_LOG_COLUMNS = tuple(
    column
    for phase in (hot_soak, diurnal)
    for column in (phase.log_time, phase.air, phase.fuel, phase.vapour, phase.pressure_difference)
)
_ON_MOST_FORMS = (general.tested_on, general.run_in, general.engine_capacity, general.top_speed, general.model_year)
_WATCHED = (hot_soak.wall, diurnal.wall, _soak_time, soak_air)
ACCEPTED = (enclosure_type, *_LOG_COLUMNS, *_WATCHED, *general.VEHICLE_EXTRAS, *_ON_MOST_FORMS, *summaries.EVAPORATIVE)
