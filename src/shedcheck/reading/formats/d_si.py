"""The values and uncertainties of a quantity in D-SI, the unit system of Digital Calibration Certificates."""

import math
from collections.abc import Iterator, Sequence

from msgspec import Struct

from shedcheck.model import units
from shedcheck.reading.formats.xml_file import Element, local_name

# Each D-SI unit as the quantity that it measures, our symbol for it, and the factor to that symbol.
_UNITS = {
    "\\kelvin": ("temperature", "K", 1), "\\degreecelsius": ("temperature", "°C", 1), "\\milli\\kelvin": ("temperature", "K", 0.001),
    "\\pascal": ("pressure", "Pa", 1), "\\hecto\\pascal": ("pressure", "hPa", 1), "\\kilo\\pascal": ("pressure", "kPa", 1),
    "\\bar": ("pressure", "bar", 1), "\\milli\\bar": ("pressure", "mbar", 1),
    "\\kilogram\\metre\\tothe{-1}\\second\\tothe{-2}": ("pressure", "Pa", 1),
    "\\percent": ("humidity", "%", 1), "\\one": ("humidity", "%", 100),
}  # fmt: skip
_STANDARD = {"temperature": "°C", "pressure": "kPa", "humidity": "%"}
_HOLDERS = ("real", "realListXMLList", "constant")
_NOT_UNIVARIATE = ("ellipsoidalRegion", "rectangularRegion")
# What covers less than about 95 % is widened to k = 2.
_LEAST_COVERAGE_FACTOR = 1.64


class Values(Struct, frozen=True):
    """In the standard unit of `kind`. `uncertainties` are expanded, and empty where none is stated."""

    kind: str
    values: list[float]
    uncertainties: list[float]


def _numbers(holder: Element, name: str, count: int | None = None) -> list[float]:
    """With `count`, one number may stand for all."""
    text = holder.findtext(f".//{{*}}{name}XMLList") or holder.findtext(f".//{{*}}{name}") or ""
    numbers = [float(each) for each in text.split()]
    numbers *= count if count and len(numbers) == 1 else 1
    if not all(map(math.isfinite, numbers)) or (count and numbers and len(numbers) != count):
        raise ValueError(name)
    return numbers


def _expanded(holder: Element, values: Sequence[float]) -> list[float]:
    """In the holder's own unit."""
    count = len(values)
    if any(local_name(each).startswith(_NOT_UNIVARIATE) for each in holder.iterfind(".//{*}*")):
        raise ValueError("a region")
    if (lows := _numbers(holder, "intervalMin", count)) and (highs := _numbers(holder, "intervalMax", count)):
        return [max(high - value, value - low) for low, value, high in zip(lows, values, highs, strict=True)]
    stated = _numbers(holder, "uncertainty", count) or _numbers(holder, "valueExpandedMU", count)
    stated = stated or _numbers(holder, "valueStandardMU", count)
    factors = _numbers(holder, "coverageFactor", count) or [1.0] * count
    if min(stated, default=0) < 0 or min(factors) <= 0:
        raise ValueError("uncertainty")
    return [u if k >= _LEAST_COVERAGE_FACTOR else 2 * u / k for u, k in zip(stated, factors, strict=False)]


def _of_holder(holder: Element, difference: bool) -> Values | None:
    """None where the unit is not one of ours. A list may give its members their unit and uncertainty."""
    parent = holder.getparent()
    names = holder.findtext("{*}unitXMLList") or holder.findtext("{*}unit") or parent.findtext("{*}listUnit") or ""
    known = [_UNITS.get(name) for name in names.lower().split()]
    if not (values := _numbers(holder, "value")) or None in known or len(known) not in (1, len(values)):
        return None
    each_unit = list(filter(None, known)) * (len(values) // len(known))
    if len(kinds := {kind for kind, _unit, _factor in each_unit}) != 1:
        return None
    kind = kinds.pop()
    shared = parent.find("{*}listUnivariateUnc")
    spread = _expanded(holder, values) or ([] if shared is None else _expanded(shared, values))

    def converted(numbers: Sequence[float], is_difference: bool) -> list[float]:
        target = "Δ°C" if is_difference and kind == "temperature" else _STANDARD[kind]
        pairs = zip(numbers, each_unit, strict=False)
        return [round(units.convert(number * factor, unit, target), 9) for number, (_kind, unit, factor) in pairs]

    return Values(kind, converted(values, difference), converted(spread, True))


def _holders(element: Element) -> Iterator[Element]:
    if local_name(element) in _HOLDERS:
        yield element
    elif local_name(element) in ("list", "realList"):
        for child in element.iterfind("{*}*"):
            yield from _holders(child)


def _of_spelling(element: Element, difference: bool) -> Values | None:
    parts = [_of_holder(holder, difference) for holder in _holders(element)]
    read = list(filter(None, parts))
    if not read or len(read) != len(parts) or len({part.kind for part in read}) != 1:
        return None
    stated = any(part.uncertainties for part in read)
    spread = [u for part in read for u in part.uncertainties or [0.0] * len(part.values)] if stated else []
    return Values(read[0].kind, [value for part in read for value in part.values], spread)


def read_quantity(quantity: Element, difference: bool) -> Values:
    """Raises ValueError. Of a hybrid's spellings, any may be the one that states the uncertainty."""
    spellings = quantity.findall("{*}hybrid/{*}*") or quantity.findall("{*}*")
    read = list(filter(None, (_of_spelling(each, difference) for each in spellings)))
    if not read:
        raise ValueError("no known unit")
    first = read[0]
    spread = next((each.uncertainties for each in read if each.uncertainties), [])
    if spread and len(spread) != len(first.values):
        raise ValueError("uncertainty")
    return Values(first.kind, first.values, spread)


def states_uncertainty(quantity: Element) -> bool:
    """In any form, also one that `read_quantity` passes over."""
    parts = (
        part
        for child in quantity.iterfind("{*}*")
        if local_name(child) != "measurementMetaData"
        for part in child.iter("{*}*")
    )
    return any("Unc" in (name := local_name(part)) or name.startswith(("uncertainty", "coverage")) for part in parts)
