"""A column of times in any form that loggers write, as dates and times, clock times or elapsed times."""

import re
from collections.abc import Callable
from datetime import UTC, date, datetime, time, timedelta
from functools import partial
from itertools import groupby, pairwise
from operator import attrgetter, eq
from statistics import median
from typing import Any

from shedcheck.model import units
from shedcheck.model.messages import _
from shedcheck.reading.claims import Habits, Raw, RawColumn, Timing, Unreadable
from shedcheck.reading.spelling.columns import ReadColumn
from shedcheck.reading.spelling.headings import split_heading
from shedcheck.reading.spelling.lazy import lazy_pattern
from shedcheck.reading.spelling.text import is_blank, refuse_broken
from shedcheck.reading.spelling.times import (
    AmbiguousDate,
    Stamp,
    bare_number,
    habits_under,
    needs_date_and_time,
    not_a_time,
    on_day,
    parse_stamp,
    steadied,
)
from shedcheck.reading.spelling.zones import overruled

_DAY = timedelta(days=1)
_SPREADSHEET_EPOCH = date(1899, 12, 30)
# Each range of counts since an epoch, with the counts in a second. LabVIEW counts from 1904.
_COUNTS = (
    (6e8, 2.7e9, datetime(1970, 1, 1, tzinfo=UTC), 1),
    (2.7e9, 5e9, datetime(1904, 1, 1, tzinfo=UTC), 1),
    (6e11, 2.7e12, datetime(1970, 1, 1, tzinfo=UTC), 1000),
)
_ISO = lazy_pattern(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d", re.ASCII)
_MINUTES_AND_SECONDS = lazy_pattern(r"(?<![:\w])(?:mm?|min):(?:ss?|sec)", re.IGNORECASE)


def _number(cell: Any) -> float | None:
    try:
        return None if isinstance(cell, bool) else float(cell.replace(",", ".") if isinstance(cell, str) else cell)
    except (TypeError, ValueError):
        return None


def _time_unit(column: RawColumn, result: ReadColumn) -> str:
    around = column.around
    texts = [*around.units, *around.headings, *(u for each in around.headings for u in split_heading(each).units)]
    stated = next(filter(None, (units.resolve(text.strip("[] "), "min") for text in texts)), "")
    mapped = units.resolve(around.mapped_unit, "min") if around.mapped_unit else ""
    if mapped and stated and mapped != stated:
        result.remarks.append(overruled("unit", mapped, stated))
    return mapped or stated


def _step(step: Raw | None, habits: Habits) -> timedelta | None:
    try:
        span = parse_stamp(step.value, habits, step.unit) if step else None
    except Unreadable:
        return None
    return _since_midnight(span) if isinstance(span, time) else span if isinstance(span, timedelta) else None


def _since(epoch: datetime, per_second: int, count: float) -> datetime:
    return epoch + timedelta(seconds=round(count / per_second, 3))


def _interval(timing: Timing, habits: Habits, result: ReadColumn) -> timedelta | None:
    stated, mapped = (
        _step(timing.step, habits),
        _step(Raw(timing.mapped_step, ""), habits) if timing.mapped_step else None,
    )
    if mapped and stated and mapped != stated:
        result.remarks.append(overruled("step", timing.mapped_step, f"{stated.total_seconds():g} s"))
    return mapped if timing.mapped_step else stated


def _numbers_as(
    column: RawColumn, unit: str, step: timedelta | None, habits: Habits
) -> Callable[[float], Stamp] | None:
    """What a column of bare numbers counts, told from the numbers themselves where its heading may be wrong."""
    numbers = [number for number in map(_number, column.values[:30]) if number is not None]
    if not numbers or _number(next(cell for cell in column.values if not is_blank(cell))) is None:
        return None
    first = numbers[0]
    pace = median([abs(b - a) for a, b in pairwise(numbers)] or [0])
    if column.timing.counted:
        if not step:
            raise Unreadable(_('The logger\'s interval cannot be read. Give step in a mapping, such as "60 s".'))
        return lambda count: step * (count - first)
    if not (column.timing.elapsed and column.around.mapped_unit):
        for low, high, epoch, per_second in _COUNTS:
            if low < first < high:
                return partial(_since, epoch, per_second)
        if 25_000 < first < 80_000 and (unit in ("", "d") or 0 < pace < 0.011) and not column.timing.days:
            midnight = datetime.combine(habits.epoch or _SPREADSHEET_EPOCH, time())
            whole = pace * 86_400 > 5
            return lambda days: midnight + timedelta(seconds=(round if whole else steadied)(days * 86_400))
    if not unit and step and pace:
        fitting = (
            each
            for each in ("s", "min", "h", "ms")
            if abs(units.convert(pace, each, "s") / step.total_seconds() - 1) < 0.05
        )
        unit = next(fitting, "")
        if not unit and pace == 1:
            return lambda count: step * (count - first)
    # Loggers that count from a trigger write seconds, as 6.0E+01.
    if (
        not unit
        and column.timing.start
        and all(isinstance(cell, str) and "E+" in cell.upper() for cell in column.values[:3])
    ):
        unit = "s"
    if not unit and column.timing.days and max(numbers) < 1:
        unit = "d"
    if unit and first < 1e7:
        seconds = units.convert(1, unit, "s")
        return lambda count: timedelta(seconds=round(count * seconds, 2 if seconds > 1 else 3))
    if first < 15_000:
        raise bare_number(first)
    return None


def _cell_reader(column: RawColumn, habits: Habits, result: ReadColumn) -> Callable[[Any], Stamp]:
    unit = _time_unit(column, result)
    counts = _numbers_as(column, unit, _interval(column.timing, habits, result), habits)
    minutes_first = any(map(_MINUTES_AND_SECONDS.search, (*column.around.headings, *column.around.units)))
    days: dict[str, Stamp] = {}

    def read(cell: Any) -> Stamp:
        if counts and (number := _number(cell)) is not None:
            try:
                return counts(number)
            except (ValueError, OverflowError):
                raise not_a_time(cell) from None
        if type(cell) is str:
            day, _space, clock = cell.partition(" ")
            if len(clock) == 8 and clock[2] == ":" == clock[5] and clock < "24" and len(day) > 5:
                # Most of a long log's rows share their date, which is the slow part to spell.
                try:
                    return on_day(
                        days.get(day) or days.setdefault(day, parse_stamp(day, habits)), time.fromisoformat(clock)
                    )
                except (ValueError, Unreadable):
                    pass
            if minutes_first and (parts := re.fullmatch(r"(\d+):(\d\d(?:\.\d+)?)", cell.strip())):
                return timedelta(minutes=int(parts[1]), seconds=float(parts[2]))
        refuse_broken(cell)
        return parse_stamp(cell, habits, unit)

    return read


def spread(stamps: list[Any]) -> list[Any]:
    """A logger that is faster than its clock's last digit repeats each time. The repeats share that second or minute."""
    if len(stamps) < 8 or sum(map(eq, stamps, stamps[1:])) < len(stamps) * 0.4 or None in stamps:
        return stamps
    runs = [(stamp, len(list(run))) for stamp, run in groupby(stamps)]
    if len(runs) < 3 or not isinstance(runs[0][0], datetime | timedelta):
        return stamps
    tick = median(later - earlier for (earlier, _n), (later, _m) in pairwise(runs))
    if not timedelta() < tick <= timedelta(minutes=1):
        return stamps
    return [stamp + tick * n / count for stamp, count in runs for n in range(count)]


def _plain_moments(cells: list[Any]) -> list[datetime]:
    """The usual column, read at once: a spreadsheet's own times or ISO text, in whole seconds and with no zone."""
    kinds = set(map(type, cells))
    if kinds == {str} and all(map(_ISO.fullmatch, cells)):
        try:
            return list(map(datetime.fromisoformat, cells))
        except ValueError:
            return []
    if not kinds <= {datetime, date}:
        return []
    if date in kinds:
        cells = [cell if type(cell) is datetime else datetime(cell.year, cell.month, cell.day) for cell in cells]
    return [] if any(map(attrgetter("microsecond"), cells)) else list(cells)


def read_times(column: RawColumn, habits: Habits, log: bool) -> ReadColumn:
    """Raises AmbiguousDate if a log's dates can be read in more than one order."""
    cells, days, milliseconds = column.values, column.timing.days, column.timing.milliseconds
    result, habits = ReadColumn(), habits_under(column.around, habits)
    if (
        not (days or milliseconds)
        and (stamps := _plain_moments(cells))
        and min(stamps[0].year, stamps[-1].year) >= 1950
    ):
        return ReadColumn(stamps)
    read_cell = _cell_reader(column, habits, result)
    known_days: dict[Any, Stamp] = {}

    def stamp_at(row: int, cell: Any) -> Stamp:
        stamp = read_cell(cell)
        if days and not isinstance(stamp, datetime) and (days[row] in known_days or not is_blank(days[row])):
            if days[row] not in known_days:
                refuse_broken(days[row])
                known_days[days[row]] = parse_stamp(days[row], habits)
            stamp = on_day(known_days[days[row]], stamp)
        if type(stamp) is date:
            if isinstance(cell, str) and not log:
                raise needs_date_and_time(cell)
            stamp = datetime.combine(stamp, time())
        if milliseconds and (extra := _number(milliseconds[row])):
            late = timedelta(milliseconds=extra % 1000)
            return (datetime.combine(date.min, stamp) + late).timetz() if isinstance(stamp, time) else stamp + late
        return stamp

    def read(row: int, cell: Any) -> Stamp | None:
        return None if not (type(cell) is str and cell[:1].isdigit()) and is_blank(cell) else stamp_at(row, cell)

    return result.fill(cells, read, stop_at=AmbiguousDate if log else None)


def is_relative(stamps: list[Any]) -> bool:
    first = next((stamp for stamp in stamps if stamp is not None), None)
    return isinstance(first, time | timedelta)


def counts_from_zero(stamps: list[Any], start: datetime | None, elapsed: bool) -> bool:
    """Whether the times are elapsed. Clock times that begin at 0:00 are, unless the start is at midnight too."""
    first = next((stamp for stamp in stamps if stamp is not None), None)
    at_zero = first == time() and not (start and start.time() == time())
    return is_relative(stamps) and (elapsed or at_zero or timedelta in map(type, stamps))


def _since_midnight(clock: time) -> timedelta:
    return datetime.combine(date.min, clock.replace(tzinfo=None)) - datetime.min


def placed_in_time(stamps: list[Any], start: datetime | None, elapsed: bool) -> ReadColumn:
    """Give clock and elapsed times their dates, from the row before or from the start."""
    if set(map(type, stamps)) <= {datetime, type(None)}:
        return ReadColumn(stamps)
    previous: datetime | None = None

    def read(_row: int, stamp: Any) -> datetime | None:
        nonlocal previous, start
        if stamp is None:
            return None
        if isinstance(stamp, datetime):
            previous, start = stamp, start or stamp
        elif start is None:
            raise needs_date_and_time(stamp)
        elif isinstance(stamp, timedelta):
            previous = start + stamp
        else:
            near = previous or start
            moment = (
                start + _since_midnight(stamp)
                if elapsed
                else datetime.combine(near.date(), stamp, stamp.tzinfo or near.tzinfo)
            )
            # A clock starts again at 0:00 after each day.
            behind = near.replace(tzinfo=None) - moment.replace(tzinfo=None)
            previous = moment + _DAY * round(behind / _DAY) if previous or not elapsed else moment
        return previous

    return ReadColumn().fill(stamps, read)
