"""Numbers as people type them."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from decimal import Decimal

from shedcheck.model.messages import _
from shedcheck.model.record import NOT_DETECTED
from shedcheck.reading.claims import Unreadable
from shedcheck.reading.spelling.lazy import lazy_pattern

_SIGNS = str.maketrans({"−": "-", "–": "-", "﹣": "-", "≦": "≤", "⩽": "≤", "≧": "≥", "⩾": "≥", "’": "'", "。": "."})
_RELATIONS = {"<=": "≤", ">=": "≥", "小於": "<", "小于": "<", "大於": ">", "大于": ">", "±": "", "+/-": ""}
_NUMBER = lazy_pattern(
    r"(<=|>=|[<>≤≥±]|\+/-|[大小][於于])?\s*([-+]?)\s*((?:\d|[.,](?=\d))(?:[\d.,]|[ '](?=\d{3}(?!\d)))*)([eE][-+]?\d{1,3})?\s*(.*)",
    re.ASCII | re.DOTALL,
)
_NOT_DETECTED = lazy_pattern(
    r"(?:n\.?d\.?|not detect(?:ed|able)|none detected|below (?:the )?(?:detection limit|lo[dq])|未[檢检]出|低[於于](?:偵測極限|检出限)|bdl|<\s*(?:lod|loq|mdl))\s*(?:\((<.*)\))?",
    re.IGNORECASE,
)
_GROUP_OR_DECIMAL = lazy_pattern(r"[1-9]\d{0,2}[.,]\d{3}")
_SHOWS_ITS_MARK = lazy_pattern(r"[-+<]?(?:\d+([.,])(?:\d{1,2}|\d{4,})|(?:0|\d{4,})([.,])\d{3})(?: ?[^\d.,:/-]\D*)?")


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The decimal mark, if the texts that can only be read one way all agree on it."""
    marks = {match[1] or match[2] for text in texts if (match := _SHOWS_ITS_MARK.fullmatch(text.strip()))}
    return marks.pop() if len(marks) == 1 else None


def is_not_detected(text: str) -> bool:
    return bool(text) and bool(_NOT_DETECTED.fullmatch(unicodedata.normalize("NFKC", text).strip("() .")))


def _ungrouped(digits: str, decimal: str) -> Decimal | None:
    whole, mark, fraction = digits.partition(decimal)
    if not re.fullmatch(r"\d*|[1-9]\d{0,2}([., '])\d{3}(?:\1\d{3})*", whole) or not re.fullmatch(r"\d*", fraction):
        return None
    return Decimal((re.sub(r"\D", "", whole) or "0") + (f".{fraction}" if mark and fraction else ""))


def _magnitudes(digits: str, mark: str | None) -> list[Decimal]:
    """Every way to read the digits that the file's own habit leaves open."""
    marks = ".,"
    if _GROUP_OR_DECIMAL.fullmatch(digits):
        if "." in digits and mark != ",":
            marks = "."
        elif "," in digits and mark:
            marks = mark
    return list(dict.fromkeys(number for each in marks if (number := _ungrouped(digits, each)) is not None))


def parse_number(text: str, mark: str | None, plausible: Callable[[Decimal, str], bool]) -> tuple[Decimal, str, str]:
    """The number, whatever follows it, and its relation: `<`, `≤`, `>`, `≥`, ND or none."""
    plain = unicodedata.normalize("NFKC", text).translate(_SIGNS).strip()
    if undetected := _NOT_DETECTED.fullmatch(plain):
        if not undetected[1]:
            return Decimal(0), "", NOT_DETECTED
        plain = undetected[1]
    match = None if re.search(r"\d[²³¹⁰-⁹½¼¾]", text) else _NUMBER.fullmatch(plain)
    readings = _magnitudes(match[3], mark) if match and len(match[3]) < 40 else []
    if not match or not readings:
        raise Unreadable(_("“{text}” is not a number. Enter digits, with a unit if you wish.", text=text[:60]))
    relation, sign, _digits, exponent, rest = match.groups("")
    numbers = [Decimal(f"{sign}{number:f}{exponent}") for number in readings]
    if len(numbers) > 1:
        numbers = [number for number in numbers if plausible(number, rest)] or numbers[:1]
    if len(numbers) > 1:
        raise Unreadable(
            _(
                "“{text}” could be {first} or {second}. Write it with a decimal point and no thousands separator.",
                text=text,
                first=f"{numbers[0]:f}",
                second=f"{numbers[1]:f}",
            )
        )
    return numbers[0], rest, _RELATIONS.get(relation, relation)
