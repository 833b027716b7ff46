"""Dates, clock times and elapsed times as people and loggers write them."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta, timezone

from shedcheck.model import units
from shedcheck.model.messages import _
from shedcheck.reading.claims import Habits, Unreadable

Stamp = datetime | date | time | timedelta
_ROC_OFFSET = 1911
_YEARS = range(1950, 2200)
_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()
_MONTH = rf"({'|'.join(_MONTHS)})[a-z]*\.?"
_NUMERIC_DATE = re.compile(
    r"(中[華华]民[國国]|民[國国])?\s*(\d{1,4})\s*([-/.年])\s*(\d{1,2})\s*[-/.月]\s*(\d{1,4})\s*[日號号]?"
)
_DAY_MONTH = re.compile(rf"(\d{{1,2}})[-/. ]*{_MONTH}[-/., ]*(\d{{4}}|\d\d)(?![\d:])", re.IGNORECASE)
_MONTH_DAY = re.compile(rf"{_MONTH} *(\d{{1,2}})(?:st|nd|rd|th)?[, ]+(\d{{4}})", re.IGNORECASE)
_COMPACT_DATE = re.compile(r"(\d{3,4})(\d\d)(\d\d)(?!\d)")
_WEEKDAY = re.compile(
    r"\(?(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?\b\.?,?|(?:星期|[週周])[一二三四五六日天])\)?",
    re.IGNORECASE,
)
_HALF = r"(上午|下午|凌晨|早上|中午|晚上|[ap]\.?m\.?)?"
_ZONE = r"(z|(?:utc|gmt)?\s*[-+]\d{1,2}(?::?\d\d)?|utc|gmt)"
_CLOCK = re.compile(
    rf"{_HALF}\s*(\d{{1,3}})\s*[:時时點点]\s*(\d{{1,2}})\s*分?(?::?\s*(\d{{1,2}}(?:[.,]\d+)?)\s*秒?)?\s*{_HALF}\s*{_ZONE}?",
    re.IGNORECASE,
)
_ELAPSED = re.compile(r"(\d{1,7}(?:[.,]\d+)?)\s*(\D*)")
_YEAR_LAST = re.compile(r"\s*(\d{1,2})[-/](\d{1,2})[-/]\d{4}")


def date_order(texts: Iterable[str]) -> str | None:
    """`dmy` or `mdy`, if some date in the file can only be one of them and none contradicts it."""
    pairs = [(int(match[1]), int(match[2])) for text in texts if (match := _YEAR_LAST.match(text))]
    orders = {"dmy" if first > 12 else "mdy" for first, second in pairs if max(first, second) > 12}
    return orders.pop() if len(orders) == 1 else None


def not_a_time(text: object) -> Unreadable:
    return Unreadable(
        _("“{text}” is not a date or time that can be read. Write it like 2026-03-10 09:00.", text=str(text)[:60])
    )


def parse_zone(text: str) -> timezone:
    match = re.fullmatch(r"(?:z|utc|gmt)?\s*(?:([-+])(\d{1,2})(?::?(\d\d))?)?", text.strip(), re.IGNORECASE)
    if not match or int(match[2] or 0) > 14:
        raise Unreadable(_("“{text}” is not a time zone. Write it like +08:00.", text=text[:60]))
    offset = timedelta(hours=int(match[2] or 0), minutes=int(match[3] or 0))
    return timezone(-offset if match[1] == "-" else offset) if offset else UTC


def _numeric_date(match: re.Match[str], order: str | None) -> date:
    era, first, separator, second, third = match.groups()
    a, b, c = int(first), int(second), int(third)
    if len(first) == 4 and a >= _YEARS.start:
        return date(a, b, c)
    if era or len(first) == 3 or separator == "年" or order == "roc" or (len(first) == 4 and a < 200):
        return date(a + _ROC_OFFSET, b, c)
    if len(third) == 4 and (separator == "." or a > 12 or b > 12 or a == b):
        order = "mdy" if b > 12 else "dmy"
    if order not in ("dmy", "mdy", "ymd"):
        reason = _(
            "“{text}” could be more than one date. Write it like 2026-03-10, or set date_order in a mapping.",
            text=match[0].strip(),
        )
        raise Unreadable(reason)
    year, month, day = {"dmy": (c, b, a), "mdy": (c, a, b), "ymd": (a, b, c)}[order]
    return date(_full_year(year), month, day)


def _full_year(year: int) -> int:
    return year if year >= 100 else year + (2000 if year < 70 else 1900)


def _leading_date(text: str, order: str | None) -> tuple[date | None, str]:
    if match := _NUMERIC_DATE.match(text):
        day = _numeric_date(match, order)
    elif match := _DAY_MONTH.match(text):
        day = date(_full_year(int(match[3])), _MONTHS.index(match[2].lower()) + 1, int(match[1]))
    elif match := _MONTH_DAY.match(text):
        day = date(int(match[3]), _MONTHS.index(match[1].lower()) + 1, int(match[2]))
    elif match := _COMPACT_DATE.match(text):
        day = date(int(match[1]) + (_ROC_OFFSET if len(match[1]) == 3 else 0), int(match[2]), int(match[3]))
    else:
        return None, text
    return day, text[match.end() :].lstrip(" ,Tt_")


def _from_text(text: str, habits: Habits) -> Stamp:
    plain = _WEEKDAY.sub("", unicodedata.normalize("NFKC", text)).strip()
    day, rest = _leading_date(plain, habits.date_order)
    if day and not rest:
        return day
    clock = _CLOCK.fullmatch(rest)
    if not clock or int(clock[3]) > 59:
        raise not_a_time(text)
    before, hours, minutes, seconds, after, zone = clock.groups("")
    hour, half = int(hours), (before or after).lower()
    if half and hour <= 12:
        noon = half[0] in "p下晚" or (half == "中午" and hour != 11)
        hour = hour % 12 + (12 if noon else 0)
    span = timedelta(hours=hour, minutes=int(minutes), seconds=float(seconds.replace(",", ".") or 0))
    tzinfo = parse_zone(zone) if zone else None
    if day:
        if span > timedelta(days=1):
            raise not_a_time(text)
        return datetime.combine(day, time(), tzinfo) + span
    return span if span >= timedelta(days=1) else (datetime.min + span).time().replace(tzinfo=tzinfo)


def _from_number(value: float, habits: Habits, unit: str) -> Stamp:
    if symbol := units.resolve(unit, "min") if unit else None:
        return timedelta(seconds=round(units.convert(value, symbol, "s"), 2))
    if value == int(value) and 1_000_000 <= value < 100_000_000:
        return _from_text(str(int(value)), habits)
    if habits.epoch and value > 15_000:
        return datetime.combine(habits.epoch, time()) + timedelta(seconds=round(value * 86_400, 1))
    raise Unreadable(
        _(
            "{number} is a bare number. Format it as a date and time, or put min, s or h in the heading.",
            number=f"{value:g}",
        )
    )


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
        # A spreadsheet's day fractions are a few milliseconds off.
        return value.replace(microsecond=0) + timedelta(seconds=round(value.microsecond / 1e6, 1))
    if isinstance(value, date | time | timedelta):
        return value
    if isinstance(value, bool) or value is None:
        raise not_a_time(value)
    if not isinstance(value, str):
        return _from_number(float(str(value)), habits, unit)
    if match := _ELAPSED.fullmatch(value.strip()):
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
