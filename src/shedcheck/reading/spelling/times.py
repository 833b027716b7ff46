"""Dates, clock times and elapsed times as people and loggers write them."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta

from shedcheck.model import units
from shedcheck.model.copies import replace
from shedcheck.model.messages import _
from shedcheck.reading.claims import Around, Habits, Unreadable
from shedcheck.reading.spelling.headings import date_order_in
from shedcheck.reading.spelling.lazy import lazy_pattern
from shedcheck.reading.spelling.zones import parse_zone

Stamp = datetime | date | time | timedelta
_ROC_OFFSET, _DAYS_OF_A_TEST = 1911, 7
_YEARS = range(1950, 2200)
_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()
_MONTH = rf"({'|'.join(_MONTHS)})[a-z]*\.?"
_NUMERIC_DATE = lazy_pattern(
    r"(中[華华]民[國国]|民[國国]|')?\s*(\d{1,4})\s*([-/.年])\s*(\d{1,2})\s*[-/.月]\s*(\d{1,4})\s*[日號号]?"
)
_DAY_MONTH = lazy_pattern(rf"(\d{{1,2}})[-/. ]*{_MONTH}[-/., ]*(\d{{4}}|\d\d)(?![\d:])", re.IGNORECASE)
_MONTH_DAY = lazy_pattern(rf"{_MONTH} *(\d{{1,2}})(?:st|nd|rd|th)?[, ]+(\d{{4}})", re.IGNORECASE)
_COMPACT_DATE = lazy_pattern(r"((?:19|20)\d\d|[01]\d\d)(\d\d)(\d\d)(?=\d{4}(?:\d\d)?$|\D|$)")
_COMPACT_CLOCK = lazy_pattern(r"^(\d\d)([-._]?)(\d\d)(?:\2(\d\d))?(?=$|[ Zz+.,])")
_SPAN = lazy_pattern(
    r"(?:(\d+)\s*(?:d|days?|天)[ ,]*)?(?:(\d+)\s*(?:h|小[時时])\s*)?(?:(\d+)\s*(?:m|min|分)\s*)?(?:(\d+(?:\.\d+)?)\s*[s秒])?"
)
_DAYS_AND_CLOCK = lazy_pattern(r"(\d{1,3})(?:\s*(?:d|days?|天)[ ,]*|[. ])(\d{1,2}:\d\d:\d\d(?:\.\d+)?)")
_WEEKDAY = lazy_pattern(
    r"\(?(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?\b\.?,?|(?:星期|[週周])[一二三四五六日天])\)?",
    re.IGNORECASE,
)
_HALF = r"(上午|下午|凌晨|早上|中午|晚上|[ap]\.?m\.?)?"
_ZONE = r"(z|(?:utc|gmt)?\s*[-+]\d{1,2}(?::?\d\d)?|utc|gmt)"
_CLOCK = lazy_pattern(
    rf"{_HALF}\s*(\d{{1,3}})\s*[:時时點点h]\s*(\d{{1,2}})\s*(?:分|[:分]\s*(\d{{1,2}}(?:[.,]\d+|:\d{{3}})?)\s*秒?)?\s*{_HALF}\s*{_ZONE}?",
    re.IGNORECASE,
)
_ELAPSED = lazy_pattern(r"([-+]?\d{1,7}(?:[.,]\d+)?(?:[eE][-+]?\d{1,2})?)\s*(\D*)")
_YEAR_LAST = lazy_pattern(r"\s*(\d{1,2})([-/.])(\d{1,2})[-/.]\d{4}")
_MONTH_DAY_SHORT_YEAR = lazy_pattern(r"(?:0\d|1[012])/(?:1[3-9]|2\d|3[01])/\d\d(?![\d/])")


class AmbiguousDate(Unreadable):
    pass


def full_year(digits: str) -> int:
    """A year of three digits is Minguo's."""
    return int(digits) + (_ROC_OFFSET if len(digits) == 3 else 0)


def date_order(texts: Sequence[str]) -> str | None:
    """`dmy` or `mdy`, if some date in the file can only be one of them and none contradicts it."""
    dates = [match for text in texts if (match := _YEAR_LAST.match(text))]
    # Dots nearly always put the day first, so they say nothing of the dates with slashes.
    pairs = [(int(match[1]), int(match[3])) for match in dates if match[2] != "." or int(match[3]) > 12]
    # With a year of two digits, only a day in the middle tells the order.
    pairs += [(1, 13) for text in texts if _MONTH_DAY_SHORT_YEAR.match(text)][:1]
    orders = {"dmy" if first > 12 else "mdy" for first, second in pairs if max(first, second) > 12}
    return orders.pop() if len(orders) == 1 else None


def order_of_a_run(texts: Iterable[str]) -> str | None:
    """A test's readings lie days apart. Read the other way, 06/08, 06/09 and 06/10 would be months apart."""
    timed = (match for text in texts if ":" in text and (match := _YEAR_LAST.match(text)))
    pairs = {(int(match[1]), int(match[3])) for match in timed if match[2] != "."}
    for order, month, day in (("mdy", 0, 1), ("dmy", 1, 0)):
        days = sorted(pair[day] for pair in pairs)
        if len(days) > 1 and len({pair[month] for pair in pairs}) == 1 and days[-1] - days[0] <= _DAYS_OF_A_TEST:
            return order
    return None


def not_a_time(text: object) -> Unreadable:
    return Unreadable(
        _("“{text}” is not a date or time that can be read. Write it like 2026-03-10 09:00.", text=str(text)[:60])
    )


def needs_date_and_time(value: object) -> Unreadable:
    return Unreadable(_("“{text}” needs both a date and a time of day, like 2026-03-10 09:00.", text=str(value)[:60]))


def habits_under(around: Around, habits: Habits) -> Habits:
    """A date order in a value's own headings goes before the file's, and after a mapping's."""
    if around.mapped_order:
        return replace(habits, date_order=around.mapped_order, order_from="mapping")
    orders = map(date_order_in, (*around.headings, *around.units, *around.above))
    order = next(filter(None, orders), None) if habits.order_from != "mapping" else None
    return replace(habits, date_order=order, order_from="file") if order else habits


def _numeric_date(match: re.Match[str], habits: Habits) -> date:
    order = habits.date_order
    era, first, separator, second, third = match.groups()
    a, b, c = int(first), int(second), int(third)
    if len(first) == 4 and a >= _YEARS.start:
        return date(a, b, c)
    if era == "'":
        return date(_full_year(a), b, c)
    if era or len(first) == 3 or separator == "年" or order == "roc" or (len(first) == 4 and a < 200):
        return date(a + _ROC_OFFSET, b, c)
    if len(third) == 4 and (a > 12 or b > 12 or a == b):
        order = "mdy" if b > 12 else "dmy"
    elif len(third) == 4 and separator == "." and not (habits.order_from and order == "mdy"):
        order = "dmy" if order != "mdy" else None
    if order not in ("dmy", "mdy", "ymd"):
        reason = _(
            "“{text}” could be more than one date. Write it like 2026-03-10, or set date_order in a mapping.",
            text=match[0].strip(),
        )
        raise AmbiguousDate(reason)
    year, month, day = {"dmy": (c, b, a), "mdy": (c, a, b), "ymd": (a, b, c)}[order]
    return date(_full_year(year), month, day)


def _full_year(year: int) -> int:
    return year if year >= 100 else year + (2000 if year < 70 else 1900)


def _leading_date(text: str, habits: Habits) -> tuple[date | None, str]:
    if match := _NUMERIC_DATE.match(text):
        day = _numeric_date(match, habits)
    elif match := _DAY_MONTH.match(text):
        day = date(_full_year(int(match[3])), _MONTHS.index(match[2].lower()) + 1, int(match[1]))
    elif match := _MONTH_DAY.match(text):
        day = date(int(match[3]), _MONTHS.index(match[1].lower()) + 1, int(match[2]))
    elif match := _COMPACT_DATE.match(text):
        day = date(full_year(match[1]), int(match[2]), int(match[3]))
    else:
        return None, text
    return day, text[match.end() :].lstrip(" ,Tt_-")


def _from_text(text: str, habits: Habits) -> Stamp:
    plain = _WEEKDAY.sub("", unicodedata.normalize("NFKC", text)).strip()
    if (parts := _SPAN.fullmatch(plain)) and parts.lastindex:
        days, hours, minutes, seconds = parts.groups("0")
        return timedelta(int(days), float(seconds), minutes=int(minutes), hours=int(hours))
    if parts := _DAYS_AND_CLOCK.fullmatch(plain):
        hours, minutes, seconds = parts[2].split(":")
        return timedelta(int(parts[1]), float(seconds), minutes=int(minutes), hours=int(hours))
    day, rest = _leading_date(plain, habits)
    if day and not rest:
        return day
    if day:
        rest = _COMPACT_CLOCK.sub(lambda clock: f"{clock[1]}:{clock[3]}:{clock[4] or '00'}", rest)
    clock = _CLOCK.fullmatch(rest)
    if not clock or int(clock[3]) > 59:
        raise not_a_time(text)
    before, hours, minutes, seconds, after, zone = clock.groups("")
    hour, half = int(hours), (before or after).lower()
    if half and hour <= 12:
        noon = half[0] in "p下晚" or (half == "中午" and hour != 11)
        hour = hour % 12 + (12 if noon else 0)
    span = timedelta(hours=hour, minutes=int(minutes), seconds=float(re.sub("[,:]", ".", seconds) or 0))
    tzinfo = parse_zone(zone) if zone else None
    if day:
        if span > timedelta(days=1):
            raise not_a_time(text)
        return datetime.combine(day, time(), tzinfo) + span
    return span if span >= timedelta(days=1) else (datetime.min + span).time().replace(tzinfo=tzinfo)


def _from_number(value: float, habits: Habits, unit: str) -> Stamp:
    if symbol := units.resolve(unit, "min") if unit else None:
        return timedelta(seconds=round(units.convert(value, symbol, "s"), 3))
    if value == int(value) and 1_000_000 <= value < 100_000_000:
        return _from_text(str(int(value)), habits)
    if habits.epoch and value > 15_000:
        return datetime.combine(habits.epoch, time()) + timedelta(seconds=round(value * 86_400, 1))
    raise bare_number(value)


def bare_number(value: float) -> Unreadable:
    text = _(
        "{number} is a bare number. Format it as a date and time, or put min, s or h in the heading.",
        number=f"{value:g}",
    )
    return Unreadable(text)


def steadied(seconds: float) -> float:
    """A spreadsheet's day fractions are a few milliseconds off."""
    return round(seconds, 1) if abs(seconds - round(seconds, 1)) < 0.006 else round(seconds, 3)


def parse_stamp(value: object, habits: Habits, unit: str = "") -> Stamp:
    try:
        stamp = _stamp(value, habits, unit)
    except (ValueError, OverflowError):
        raise not_a_time(value) from None
    if isinstance(stamp, date) and stamp.year not in _YEARS:
        raise not_a_time(value)
    return stamp


def _stamp(value: object, habits: Habits, unit: str) -> Stamp:
    if isinstance(value, datetime):
        if value.year < 1905:
            # A spreadsheet keeps a time of more than a day as a date just after its epoch.
            return value.replace(tzinfo=None) - datetime(*((1904, 1, 1) if value.year == 1904 else (1899, 12, 31)))
        return value.replace(microsecond=0) + timedelta(seconds=steadied(value.microsecond / 1e6))
    if isinstance(value, date | time | timedelta):
        return value
    if isinstance(value, bool) or value is None:
        raise not_a_time(value)
    if not isinstance(value, str):
        return _from_number(float(str(value)), habits, unit)
    if (match := _ELAPSED.fullmatch(value.strip())) and not match[2].endswith(("日", "號", "号")):
        return _from_number(float(match[1].replace(",", ".")), habits, match[2] or unit)
    if value[4:5] == "-" and len(value) > 12 and value[10] in "T ":
        try:
            return datetime.fromisoformat(value.strip())
        except ValueError:
            pass
    return _from_text(value, habits)


def on_day(day: Stamp, clock: Stamp) -> Stamp:
    """Join a date column's value to a time column's."""
    if not isinstance(day, date):
        raise not_a_time(day)
    if isinstance(clock, time):
        return datetime.combine(day, clock)
    return datetime.combine(day, time()) + clock if isinstance(clock, timedelta) else clock
