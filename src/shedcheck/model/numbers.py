"""Decimal views of binary floats, so that representation error never decides or shows."""

from decimal import Decimal

from shedcheck.model import units


def settled(value: float) -> float:
    """Drop binary noise: 25.1 - 23.1 becomes exactly 2.0."""
    return round(value, 10)


def as_decimal(value: float) -> Decimal:
    return Decimal(f"{value:.13g}")


def decimals_of(number: Decimal) -> int:
    return max(0, -int(number.as_tuple().exponent))


def figure(value: float, digits: int = 6) -> str:
    """`value` to a number of significant digits, with whole digits kept and no exponent."""
    value = settled(value) + 0.0
    if abs(value) >= 10**digits:
        return f"{value:.0f}"
    short = f"{value:.{digits}g}"
    return f"{Decimal(short):f}" if "e" in short or "n" in short else short


def with_unit(number: str, unit: str) -> str:
    return f"{number} {units.shown(unit)}".rstrip()


def quantity(value: float, unit: str, digits: int = 4) -> str:
    return with_unit(figure(value, digits), unit)
