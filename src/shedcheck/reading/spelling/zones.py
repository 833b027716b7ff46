"""Time zones as people and loggers name them."""

import re
from datetime import UTC, datetime, timedelta, timezone, tzinfo

from shedcheck.model.messages import Text, _
from shedcheck.reading.claims import Around, Unreadable
from shedcheck.reading.spelling.headings import zone_in
from shedcheck.reading.spelling.lazy import lazy_pattern

# CST and BST are left out: each names more than one zone.
_HOURS = {
    "WET": 0, "WEST": 1, "CET": 1, "CEST": 2, "EET": 2, "EEST": 3, "HKT": 8, "SGT": 8, "JST": 9, "KST": 9,
    "Taipei Standard Time": 8, "China Standard Time": 8, "Tokyo Standard Time": 9, "Japan Standard Time": 9,
    "EDT": -4, "EST": -5, "CDT": -5, "MDT": -6, "MST": -7, "PDT": -7, "PST": -8,
}  # fmt: skip
_OFFSET = lazy_pattern(r"(?:z|utc|gmt)?\s*(?:([-+])\s*(\d{1,2})(?::?(\d\d))?)?", re.IGNORECASE)


def parse_zone(text: str) -> timezone:
    text = text.strip()
    if text in _HOURS or re.fullmatch("(?:北京|[台臺][北灣])[時时][間间]", text):
        return timezone(timedelta(hours=_HOURS.get(text, 8)))
    match = _OFFSET.fullmatch(text)
    if not match or int(match[2] or 0) > 14:
        raise Unreadable(_("“{text}” is not a time zone. Write it like +08:00.", text=text[:60]))
    offset = timedelta(hours=int(match[2] or 0), minutes=int(match[3] or 0))
    return timezone(-offset if match[1] == "-" else offset) if offset else UTC


def named_zone(text: str) -> tzinfo:
    """An offset, or a place such as Asia/Taipei."""
    if "/" not in text:
        return parse_zone(text)
    from zoneinfo import ZoneInfo

    try:
        return ZoneInfo(text)
    except (KeyError, ValueError, OSError):
        return parse_zone(text)


def zone_around(around: Around) -> tuple[str, Text]:
    """The zone that is stated for a time, and a remark if the mapping and the file disagree."""
    texts = (*around.headings, *around.units, around.beside, *around.above)
    stated = next(filter(None, map(zone_in, texts)), around.zone)
    if not (around.mapped_zone and stated):
        return around.mapped_zone or stated, ""
    try:
        zones = named_zone(stated), named_zone(around.mapped_zone)
        # A place has one offset in winter and another in summer.
        seasons = datetime(2025, 1, 15), datetime(2025, 7, 15)
        differ = all(zones[0].utcoffset(day) != zones[1].utcoffset(day) for day in seasons)
    except Unreadable:
        differ = False
    return around.mapped_zone, overruled("zone", around.mapped_zone, stated) if differ else ""


def overruled(setting: str, mapped: object, stated: object) -> Text:
    return _(
        "The mapping's {setting} is {mapped}, and the file shows {stated}. The mapping was followed; correct one of them.",
        setting=setting,
        mapped=mapped,
        stated=stated,
    )
