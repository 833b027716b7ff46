"""Whole columns, read as their field's kind. A clean column takes a fast path, because logs are long."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from operator import attrgetter
from typing import Any

from shedcheck.catalog import Catalog
from shedcheck.model import units
from shedcheck.model.fields import Field
from shedcheck.model.messages import Text, _
from shedcheck.reading import limits
from shedcheck.reading.claims import Habits, Raw, RawColumn, Unreadable
from shedcheck.reading.spelling.times import Stamp, on_day, parse_stamp
from shedcheck.reading.spelling.values import is_blank, needs_date_and_time, read_value, refuse_broken, unit_of

_DAY = timedelta(days=1)


@dataclass
class ReadColumn:
    values: list[Any] = field(default_factory=list)
    problems: list[tuple[int, Text]] = field(default_factory=list)
    assumption: Text = ""

    def fill(self, cells: list[Any], read: Callable[[int, Any], Any]) -> "ReadColumn":
        for row, cell in enumerate(cells):
            try:
                self.values.append(None if is_blank(cell) else read(row, cell))
            except Unreadable as unreadable:
                self.values.append(None)
                self.problems.append((row, unreadable.text))
                if len(self.problems) == limits.PROBLEMS_PER_COLUMN:
                    self.problems.append((row, _("The rest of this column was not checked.")))
                    self.values += [None] * (len(cells) - len(self.values))
                    break
        return self


def _plain_numbers(column: RawColumn, target: Field[Any], habits: Habits) -> list[float] | None:
    kinds = set(map(type, column.values))
    plain_text = kinds == {str} and habits.decimal != "," and "_" not in "".join(column.values)
    if not (kinds <= {float, int, Decimal} or plain_text):
        return None
    try:
        numbers = column.values if kinds == {float} else list(map(float, column.values))
        unit = unit_of(column.unit, target)
    except (ValueError, OverflowError, Unreadable):
        return None
    if unit != target.unit:
        factor, offset = units.linear(unit, target.unit)
        numbers = [number * factor + offset for number in numbers]
    total = sum(numbers)
    in_range = total == total and target.plausible[0] <= min(numbers) and max(numbers) <= target.plausible[1]
    return numbers if in_range else None


def read_column(column: RawColumn, target: Field[Any], habits: Habits, catalog: Catalog) -> ReadColumn:
    if target.kind == "number" and (numbers := _plain_numbers(column, target, habits)):
        return ReadColumn(numbers)

    def read(_row: int, cell: Any) -> Any:
        value, written = read_value(Raw(cell, "", column.unit), target, habits, catalog)
        if written and written.relation:
            raise Unreadable(_("“{text}” is a bound, and a calculation needs the measured value.", text=str(cell)[:60]))
        return value

    return ReadColumn().fill(column.values, read)


def read_stamps(column: RawColumn, habits: Habits, log: bool) -> ReadColumn:
    """Each cell as a date and time, a clock time or an elapsed time."""
    cells, days = column.values, column.days
    if not days and set(map(type, cells)) <= {datetime, date}:
        stamps = [cell if type(cell) is datetime else datetime(cell.year, cell.month, cell.day) for cell in cells]
        if not any(map(attrgetter("microsecond"), stamps)) and stamps[0].year >= 1950 <= stamps[-1].year:
            return ReadColumn(stamps)

    def read(row: int, cell: Any) -> Stamp:
        refuse_broken(cell)
        stamp = parse_stamp(cell, habits, column.unit)
        if days and not is_blank(days[row]):
            refuse_broken(days[row])
            return on_day(parse_stamp(days[row], habits), stamp)
        if type(stamp) is date:
            if isinstance(cell, str) and not log:
                raise needs_date_and_time(cell)
            return datetime.combine(stamp, time())
        return stamp

    return ReadColumn().fill(cells, read)


def is_relative(stamps: list[Any]) -> bool:
    first = next((stamp for stamp in stamps if stamp is not None), None)
    return isinstance(first, time | timedelta)


def _since_midnight(clock: time) -> timedelta:
    return datetime.combine(date.min, clock.replace(tzinfo=None)) - datetime.min


def placed_in_time(stamps: list[Any], start: datetime | None, elapsed: bool) -> ReadColumn:
    """Give clock and elapsed times their dates, from the row before or from the phase's first reading."""
    kinds = set(map(type, stamps))
    if kinds <= {datetime, type(None)}:
        return ReadColumn(stamps)
    first = next(stamp for stamp in stamps if stamp is not None)
    column = ReadColumn()
    if start and first == time() and start.time() != time() and not elapsed:
        elapsed, column.assumption = (
            True,
            _("The times begin at 0:00, so they were read as time since the first reading."),
        )
    elapsed = elapsed or timedelta in kinds
    previous: datetime | None = None

    def read(_row: int, stamp: Any) -> datetime:
        nonlocal previous, start
        if isinstance(stamp, datetime):
            previous, start = stamp, start or stamp
        elif start is None:
            raise needs_date_and_time(stamp)
        elif elapsed:
            moment = start + (stamp if isinstance(stamp, timedelta) else _since_midnight(stamp))
            # A clock format starts again at 0:00 after each day.
            previous = (
                moment + _DAY * round((previous - moment) / _DAY) if previous and isinstance(stamp, time) else moment
            )
        else:
            near = previous or start
            moment = datetime.combine(near.date(), stamp, stamp.tzinfo or near.tzinfo)
            previous = moment + _DAY * round((near.replace(tzinfo=None) - moment.replace(tzinfo=None)) / _DAY)
        return previous

    return column.fill(stamps, read)
