"""The range that a clause allows, written the way the clause writes it."""

import math
import re
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache
from typing import Literal

from shedcheck.model import units
from shedcheck.model.messages import Text, _
from shedcheck.model.numbers import figure, settled, with_unit
from shedcheck.model.record import NOT_DETECTED, Written

_NUMBER = r"(-?\d+(?:\.\d+)?)"
_PATTERN = re.compile(rf"(?:{_NUMBER} ?)??(±|to|<|≤|>|≥) {_NUMBER} ?(.*)")


@dataclass(frozen=True, slots=True)
class Note:
    """What a finding rests on besides the regulation's plain words."""

    kind: Literal["unconfirmed", "reading", "declared"]
    text: Text


@dataclass(frozen=True, slots=True)
class Tolerance:
    low: float
    high: float
    strict: bool
    unit: str
    text: Text
    notes: tuple[Note, ...] = ()

    def allows(self, value: float) -> bool:
        value = settled(value)
        return self.low < value < self.high if self.strict else self.low <= value <= self.high

    def allows_written(self, written: Written) -> bool | None:
        """True if every value that `written` admits is allowed, False if none is, otherwise None."""
        if written.relation == NOT_DETECTED:
            return None
        value = settled(units.convert(float(written.number), written.unit, self.unit))
        if not written.relation:
            return self.allows(value)
        exclusive = written.relation in "<>"
        if written.relation in "<≤":
            if self.low <= 0 and (self.allows(value) or (exclusive and value == self.high)):
                return True
            return False if value < self.low or (value == self.low and (exclusive or self.strict)) else None
        if self.high == math.inf and (self.allows(value) or (exclusive and value == self.low)):
            return True
        return False if value > self.high or (value == self.high and (exclusive or self.strict)) else None

    def show(self, value: float) -> str:
        """`value` with enough digits that it does not look like the other verdict."""
        for digits in range(4, 13):
            text = figure(value, digits)
            if self.allows(float(text)) == self.allows(value):
                break
        return with_unit(text, self.unit)

    def noting(self, *notes: Note) -> "Tolerance":
        return replace(self, notes=self.notes + notes)


@lru_cache(maxsize=1024)
def tolerance(text: str) -> Tolerance:
    """Read `60 ± 0.5 min`, `± 2 %`, `20 to 30 °C`, `≤ 2 g`, `< 0.4 g`, `≥ 6 h` or `> 0.1 m/s`."""
    match = _PATTERN.fullmatch(text)
    if not match:
        raise ValueError(f"{text!r} is not a tolerance such as '60 ± 0.5 min', '20 to 30 °C' or '≤ 2 g'")
    first, sign, second, unit = match.groups()
    if sign == "to":
        span = _("{low} to {high}", low=first, high=with_unit(second, unit))
        return Tolerance(float(first), float(second), False, unit, span)
    if sign == "±":
        centre, half = Decimal(first or 0), Decimal(second)
        return Tolerance(float(centre - half), float(centre + half), False, unit, text)
    low, high = (-math.inf, float(second)) if sign in "<≤" else (float(second), math.inf)
    return Tolerance(low, high, sign in "<>", unit, text)
