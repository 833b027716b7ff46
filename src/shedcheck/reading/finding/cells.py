"""What kind of thing a cell holds, told without knowing any field."""

import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import Any

from shedcheck.model import units
from shedcheck.reading.spelling.headings import plain
from shedcheck.reading.spelling.lazy import lazy_pattern
from shedcheck.reading.spelling.numbers import is_not_detected
from shedcheck.reading.spelling.text import is_blank, is_broken

_NUMBER = lazy_pattern(r"[-+−]?\s?(?:\d[\d.,]*|[.,]\d+)(?:[eE][-+]?\d+)?")
_BEGINS_AS_VALUE = lazy_pattern(
    r"(?:[<>≤≥≦≧±~']=?|[大小][於于]|max\.?|min\.?|(?:中華)?民[國国]|[上下]午)?\s*[-+−]?\s?[.,]?\d", re.I
)
_MONTH_FIRST = lazy_pattern(
    r"(?:[a-z]{3,9},? )?(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.? \d|(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? \d",
    re.I,
)
_CLOCK = lazy_pattern(r"\d\s?[:時时點点]\s?\d|\d[hH]\s?\d|\d{4}-\d\d-\d\d[-_ T]\d\d[-.]\d\d|^\d{8}[_ T]?\d{6}$")
_DATE = lazy_pattern(
    r"\d{1,4}[-/.年]\s?\d{1,2}[-/.月]\s?\d{1,4}|\d[- ][A-Za-z]{3,9}[- ,]+\d|[A-Za-z]{3}\.? \d{1,2},? \d{4}"
)
_NEXT_PAIR = lazy_pattern(r"\s{2,}|[\n\t;；|]|,\s+(?=[^\d,:]+:)")
_COLON = lazy_pattern(r"(?<!\d)\s*[:=]\s*|\s*:\s+|\s*=\s*|(?<=[A-Za-z]\d):")
_BOUND = lazy_pattern(r"[≤≥≦≧]|m(?:ax|in)\b|[\d.,]+\s*(?:[~±]|to\b|[-–] ?[\d.,]+(?: ?[^\d-]*)?$|m(?:ax|in)\.?$)", re.I)
_WORDS_AND_STAMP = lazy_pattern(r"([^\W\d][^\d:：=]{1,24}) (\d{1,4}[-/.]\d\d?[-/.]\d{1,4} \d\d?:\d\d)")
RELATIONS = ("<", ">", "≤", "≥", "<=", ">=", "＜", "＞")


def is_number(cell: Any) -> bool:
    return bool(_NUMBER.fullmatch(cell.strip())) if isinstance(cell, str) else type(cell) in (int, float)


def is_value(cell: Any) -> bool:
    """A number, a date or a time, or what stands in for one."""
    return not isinstance(cell, str) or _is_written_value(cell[:200])


@lru_cache(maxsize=4096)
def _is_written_value(cell: str) -> bool:
    text = plain(cell)
    return bool(_BEGINS_AS_VALUE.match(text) or _MONTH_FIRST.match(text)) or is_not_detected(text) or is_broken(text)


def is_bound(cell: Any) -> bool:
    return isinstance(cell, str) and bool(_BOUND.match(plain(cell)))


def is_unit(cell: Any) -> bool:
    return isinstance(cell, str) and units.is_unit(cell.strip().strip("[]【】/"))


def has_clock(cell: Any) -> bool:
    if isinstance(cell, str):
        return len(cell) < 60 and is_value(cell) and bool(_CLOCK.search(plain(cell)))
    return isinstance(cell, datetime | time | timedelta)


def has_date(cell: Any) -> bool:
    if isinstance(cell, str):
        return len(cell) < 60 and is_value(cell) and bool(_DATE.search(plain(cell)))
    return isinstance(cell, date)


def is_half_day(cell: Any) -> bool:
    return isinstance(cell, str) and cell.strip().casefold().replace(".", "") in ("am", "pm", "上午", "下午")


def is_only_date(cell: Any) -> bool:
    return has_date(cell) and (not has_clock(cell) or (isinstance(cell, datetime) and cell.time() == time()))


def is_only_clock(cell: Any) -> bool:
    return has_clock(cell) and not has_date(cell)


def pairs_in(cell: Any) -> list[tuple[str, str]]:
    """The labels and values of a cell such as “Report No.: 7   Date: 2026-03-10”."""
    if not isinstance(cell, str) or len(cell) > 400 or not (":" in cell or "：" in cell or "=" in cell):
        return []
    if match := _WORDS_AND_STAMP.fullmatch(cell):
        return [(match[1], match[2])]
    pairs = []
    for part in _NEXT_PAIR.split(re.sub(r"：\s*|:\s+", ": ", cell).replace("\u3000", "  ")):
        label, *rest = _COLON.split(part.strip(), 1)
        balanced = len(re.findall(r"[(（\[]", label)) == len(re.findall(r"[)）\]]", label))
        if rest and label and balanced and not is_blank(rest[0]) and not has_date(label) and not label.isdigit():
            pairs.append((label, rest[0].strip().removesuffix("。")))
    return pairs
