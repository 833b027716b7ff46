"""What a heading says besides its name: units, a time zone, a date order."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from shedcheck.model import units
from shedcheck.reading.spelling.lazy import lazy_pattern

LONGEST = 600
_LOOK_ALIKES = str.maketrans("ﾟº˚〜∼∕", "°°°~~/")
_LONGEST_UNIT = 18
_OPENERS, _CLOSERS = "([{【〔", ")]}】〕"
_BRACKETS = lazy_pattern(r"[(\[{【〔]([^()\[\]{}【】〔〕]*)[)\]}】〕]")
_AFTER_SLASH = lazy_pattern(r"(?<=\w\w)\s*/\s*([^\s/]+)\s*$|(?<=[一-鿿])/([^\s/一-鿿]+)\s*$|,\s*(\S+)\s*$")
# These spell units, and are also words or symbols. Outside brackets they count only at the very end, as written here.
_WORDS = lazy_pattern(
    r"[一-鿿]+|(?i:[a-z]|in|mi|ms|ps|hp|oc|cc|bar|%|counts|volts?|(?:day|week|hour|hr|min|minute|sec|second|mile)s?)"
)
_WORDS_AT_THE_END = {"C", "F", "K", "N", "g", "L", "s", "h", "%", "bar", "cc", "miles", "sec"}
_IDENTIFIER = lazy_pattern(r"[A-Za-z]{0,4}[-#. ]?\d+[A-Za-z]?|[\d\W]*")
_UNIT_CHARACTERS = lazy_pattern("[米克帕柱巴磅尺吋寸噸吨升斤盎]|[氏列]度")
_ZONE = lazy_pattern(
    r"(?<![A-Za-z])(?:(?i:utc|gmt)(?:\s*[-+]\s*\d{1,2}(?::?\d\d)?)?|[CEMP][SD]T|[CEW]ES?T|[BJK]ST|HKT|SGT"
    r"|(?:[A-Z][a-z.]+ ){1,3}(?:Standard|Daylight|Summer) Time|(?:Africa|America|Asia|Australia|Europe)/\w+)(?![A-Za-z])|(?<=[(\[])(?:[-+]\d\d:\d\d|Z)(?=[)\]])|(?:北京|台北|臺北|台灣|臺灣)[時时][間间]"
)
_ABOUT_UNITS = lazy_pattern(
    r"\bunits?\b|\b(?:all|values|results|masses|temperatures|pressures|concentrations|readings|given|expressed)\b.*\bin\b|[單单]位|均?以.*[計计表]",
    re.I,
)
_ORDERS = {
    "dmy": r"dd?[-/. ]mm?[-/. ](?:yy|jj|aa)|\bd/m/y\b|\bdmy\b|日/月/年|\btt\.mm\.jj",
    "mdy": r"mm?[-/. ]dd?[-/. ]yy|\bm/d/y\b|\bmdy\b|月/日/年",
    "ymd": r"(?<!y)yy[-/. ]mm?[-/. ]dd?|\by/m/d\b|\bymd\b",
}
_ORDER_PATTERNS = {order: lazy_pattern(pattern, re.I) for order, pattern in _ORDERS.items()}
_TIME_PATTERN = lazy_pattern(
    r"(?<![A-Za-z])(?:(?:y{2,4}|mm?|dd?|hh?|ss?)[-/.: ]){1,6}(?:y{2,4}|mm|dd|ss)(?![A-Za-z])", re.I
)


class Heading(NamedTuple):
    """`conditions` are units after a number, as in “at 15 °C” or “CH 1 °F”. `asides` are what else stands in brackets."""

    name: str
    units: tuple[str, ...]
    conditions: tuple[str, ...]
    asides: tuple[str, ...]


def plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text.translate(_LOOK_ALIKES)).strip()


def _is_han(character: str) -> bool:
    return "一" <= character <= "鿿"


def _may_begin(text: str, start: int) -> bool:
    here, before = text[start], text[start - 1] if start else " "
    if here.isspace() or here in _OPENERS + _CLOSERS + ",.;:/_-":
        return False
    return not before.isalpha() or here in "°%" or (_is_han(before) and not _is_han(here))


def _may_end(text: str, end: int) -> bool:
    last, after = text[end - 1], text[end : end + 1] or " "
    if last.isspace() or last in _OPENERS:
        return False
    return after.isspace() or after in _OPENERS + _CLOSERS + ",;:_" or (_is_han(after) and not _is_han(last))


def _stands_as_unit(text: str, start: int, end: int) -> bool:
    found, before, after = text[start:end], text[:start].rstrip(), text[end:].strip()
    if sum(map(found.count, _OPENERS)) != sum(map(found.count, _CLOSERS)) or not units.is_unit(found):
        return False
    if not _WORDS.fullmatch(found.rstrip(".")):
        return True
    if before.endswith((*_OPENERS, ",")) and after.startswith(tuple(_CLOSERS)):
        return True
    if before.endswith("/"):
        return not re.search(r"(?<![A-Za-z])[A-Za-z]/$", before)
    return bool(before) and after in ("", ":") and found in _WORDS_AT_THE_END and not before.endswith("-")


@lru_cache(maxsize=8192)
def split_heading(cell: str) -> Heading:
    text, start = plain(cell[:LONGEST]), 0
    name, stated, conditions = "", [], []
    while start < len(text):
        ends = range(min(len(text), start + _LONGEST_UNIT), start, -1) if _may_begin(text, start) else ()
        end = next((end for end in ends if _may_end(text, end) and _stands_as_unit(text, start, end)), 0)
        if not end:
            name, start = name + text[start], start + 1
            continue
        if name.rstrip()[-1:].isdigit():
            conditions.append(text[start:end])
            name += text[start:end]
        else:
            stated.append(text[start:end])
            name += " "
        start = end
    asides = [aside for match in _BRACKETS.finditer(name) if (aside := match[1].strip(" ,;"))]
    if not stated and (slashed := _AFTER_SLASH.search(name)) and looks_like_unit(slashed[slashed.lastindex or 0]):
        asides.append(slashed[slashed.lastindex or 0])
    name = _BRACKETS.sub(lambda match: match[0] if match[1].strip(" ,;") else " ", name)
    return Heading(name.strip().rstrip(" /,_:"), tuple(stated), tuple(conditions), tuple(asides))


def without_asides(name: str) -> str:
    return _BRACKETS.sub(" ", name).strip()


def could_be_unit(aside: str) -> bool:
    """Whether text in a heading's brackets may be a unit that we do not know."""
    if any(map(_is_han, aside)):
        return len(aside) <= 6 and bool(_UNIT_CHARACTERS.search(aside))
    return (
        len(aside) <= 16
        and len(aside.split()) <= 3
        and not re.search("[:=]", aside)
        and not _IDENTIFIER.fullmatch(aside)
    )


def looks_like_unit(text: str) -> bool:
    """The same for text with no brackets, where an ordinary word is more likely."""
    text = plain(text).strip("()[]")
    if any(map(_is_han, text)):
        return could_be_unit(text)
    odd = re.search(r"[°%/·^µμ]|[a-z][A-Z]|[a-z]\.[a-z]|[A-Za-z]\d", text) or re.fullmatch(r"[a-z]{1,4}\.?", text)
    return bool(odd) and len(text) <= 10 and could_be_unit(text)


def units_in_note(text: str) -> tuple[str, ...]:
    """The units in a note such as “Unit: mg” or “All temperatures are in °F”."""
    if len(text) > LONGEST or not (said := _ABOUT_UNITS.search(plain(text))):
        return ()
    words = re.split(
        r"[\s,;:、，；。()\[\]]+|(?<=[一-鿿])(?=[^一-鿿])|(?<=[^一-鿿])(?=[一-鿿])",
        plain(text)[said.start() :].rstrip("."),
    )
    alone = [
        word for word in words if units.is_unit(word) and (word in _WORDS_AT_THE_END or not _WORDS.fullmatch(word))
    ]
    return split_heading(text).units or tuple(alone)


def zone_in(text: str) -> str:
    match = _ZONE.search(plain(text))
    return match[0] if match else ""


def zone_of_times(note: str) -> str:
    """The zone in a note such as “All times are UTC”."""
    return zone_in(note) if re.search(r"time|clock|[時时][間间刻]", note, re.IGNORECASE) else ""


@lru_cache(maxsize=4096)
def date_order_in(text: str) -> str | None:
    if not ("月" in text or ("m" in (lower := text.lower()) and ("d" in lower or "tt." in lower))):
        return None
    return next((order for order, pattern in _ORDER_PATTERNS.items() if pattern.search(text)), None)


def without_time_notation(name: str) -> str:
    return _TIME_PATTERN.sub(" ", _ZONE.sub(" ", name))
