"""Whole columns, read as their field's kind. A clean column takes a fast path, because logs are long."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from msgspec import Struct

from shedcheck.model import units
from shedcheck.model.fields import Field
from shedcheck.model.messages import Text, _
from shedcheck.reading import limits
from shedcheck.reading.claims import Habits, Raw, RawColumn, Unreadable
from shedcheck.reading.labels import Labels
from shedcheck.reading.spelling.lazy import lazy_pattern
from shedcheck.reading.spelling.text import is_blank
from shedcheck.reading.spelling.units import unit_for
from shedcheck.reading.spelling.values import Read, read_value

_PROBE_OFF = lazy_pattern(
    r"[-+]?\s*(?:burn\s*-?out|b\.?out|open(?:\s*(?:circuit|t/?c|sensor))?|nan|#n/a|inf(?:inity)?|over(?:flow|load|\s*range)?|under(?:\s*range)?"
    r"|ovld|ovr|ol|off|err(?:or)?|fault|invalid|no\s*(?:data|probe|sensor)|[-+*?]{3,}|[斷断][線线偶路]|[開开]路|超量程)",
    re.IGNORECASE,
)
_OFF_NUMBER = lazy_pattern(
    r"[-+]?\s*(?:9{3,}(?:[.,]9*0*)?|8{4,}(?:[.,]8*0*)?|3276[.,]?[78]|\d(?:[.,]\d*)?e\+?[3-9]\d)", re.I
)
_PLAUSIBLE_MARKS = (-999.0, -999.9, -9999.0, -9999.9, 9999.0, 9999.9)


class ReadColumn(Struct):
    """`problems` and `gaps` hold row numbers. A gap is a logger's mark for a probe that is off."""

    values: list[Any] = []
    problems: list[tuple[int, Text]] = []
    gaps: list[int] = []
    remarks: list[Text] = []
    unit: str = ""

    def fill(
        self, cells: list[Any], read: Callable[[int, Any], Any], stop_at: type[Unreadable] | None = None
    ) -> "ReadColumn":
        for row, cell in enumerate(cells):
            try:
                self.values.append(read(row, cell))
            except Unreadable as unreadable:
                if type(unreadable) is stop_at:
                    raise
                self.values.append(None)
                self.problems.append((row, unreadable.text))
        return self


def measured(read: Read, cell: object) -> Any:
    if read.written and read.written.relation:
        raise Unreadable(_("“{text}” is a bound, and a calculation needs the measured value.", text=str(cell)[:60]))
    return read.value


def is_probe_off(cell: object) -> bool:
    return isinstance(cell, str) and bool(_PROBE_OFF.fullmatch(cell.strip()))


def _plain_numbers(cells: list[Any], unit: str, target: Field[Any], habits: Habits) -> list[float] | None:
    kinds = set(map(type, cells))
    plain_text = kinds == {str} and habits.decimal != "," and "_" not in "".join(cells)
    if not (kinds <= {float, int, Decimal} or plain_text):
        return None
    try:
        numbers = cells if kinds == {float} else list(map(float, cells))
    except (ValueError, OverflowError):
        return None
    if unit != target.unit:
        factor, offset = units.linear(unit, target.unit)
        numbers = [number * factor + offset for number in numbers]
    total = sum(numbers)
    in_range = total == total and target.plausible[0] <= min(numbers) and max(numbers) <= target.plausible[1]
    return numbers if in_range else None


def _open_lone_marks(column: ReadColumn, target: Field[Any]) -> None:
    """−999 Pa can be a real pressure. It is a mark where no other reading comes near it."""
    for mark in (units.convert(each, column.unit, target.unit) for each in _PLAUSIBLE_MARKS):
        if target.plausible[0] <= mark <= target.plausible[1] and mark in column.values:
            others = [value for value in column.values if value is not None and value != mark]
            if not any(abs(value - mark) < abs(mark) / 2 for value in others):
                column.gaps = sorted([*column.gaps, *(row for row, value in enumerate(column.values) if value == mark)])
                column.values = [None if value == mark else value for value in column.values]


def read_column(column: RawColumn, target: Field[Any], habits: Habits, labels: Labels, logged: bool) -> ReadColumn:
    """Raises Unreadable if the column as a whole cannot be read, as with an unknown unit."""
    result = ReadColumn()
    known: dict[tuple[type, Any], Any] = {}

    def spelt(cell: Any) -> Any:
        if is_blank(cell):
            return None
        try:
            read = read_value(Raw(cell, "", around=column.around), target, habits, labels)
            if len(result.remarks) <= limits.NOTICES:
                result.remarks += [remark for remark in read.remarks if remark not in result.remarks]
            return measured(read, cell)
        except Unreadable as unreadable:
            off = logged and (is_probe_off(cell) or _OFF_NUMBER.fullmatch(str(cell).strip()))
            return _PROBE_OFF if off else unreadable

    def read(row: int, cell: Any) -> Any:
        # A logger repeats few distinct readings, so each is spelt once.
        key = (type(cell), str(cell) if isinstance(cell, dict | list) else cell)
        value = known[key] if key in known else known.setdefault(key, spelt(cell))
        if isinstance(value, Unreadable):
            raise Unreadable(value.text)
        if value is _PROBE_OFF:
            result.gaps.append(row)
            return None
        return value

    numbers = None
    if target.kind == "number" and not all(map(is_blank, column.values)):
        result.unit, remark = unit_for(target, column.around, labels)
        result.remarks += [remark] * bool(remark)
        numbers = _plain_numbers(column.values, result.unit, target, habits)
    if numbers:
        result.values = numbers
    else:
        result.fill(column.values, read)
    if logged and result.unit:
        _open_lone_marks(result, target)
    return result
