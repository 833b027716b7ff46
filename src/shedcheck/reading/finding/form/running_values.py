"""The dates, figures and codes in running text."""

import re
from typing import NamedTuple

from shedcheck.model import units
from shedcheck.reading.finding.form.compounds import without_thousands

_MONTH = r"(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*\.?"
_DAY = rf"(?:(?:中華)?民國\s*)?\d{{2,4}}\s*年\s*\d{{1,2}}\s*月\s*\d{{1,2}}\s*日|\d{{1,4}}([-/.])\d{{1,2}}\1\d{{2,4}}(?![\d.]\d)|\d{{1,2}}(?:st|nd|rd|th)?[- ]{_MONTH}[- ]\d{{4}}|{_MONTH} \d{{1,2}}, \d{{4}}"
DATE = re.compile(rf"(?<![\w./-])(?:{_DAY})(?:,? \d\d?:\d\d(?::\d\d)?)?", re.ASCII)
_FIGURE = r"[-+−]?(?:\d{1,3}(?:[ ,]\d{3})+(?![\d.,])|\d+(?:[.,]\d+)?)"
_NUMBER = re.compile(rf"(?<![A-Za-z\d.,/-])[<>≤≥±]?\s?{_FIGURE}")
_UP_TO = re.compile(rf"\s*(?:[~–-]|to|至|and)\s*({_FIGURE})")
NAME = re.compile(
    r"(?<![\w./-])(?=[A-Z\d/-]*\d)(?=[\d/-]*[A-Z])[A-Z\d]+(?:[-/_][A-Z\d]+)*(?![\w/-]|\.\d| [A-Z][a-z]| \d(?![\d.]))",
    re.ASCII,
)


class Value(NamedTuple):
    start: int
    end: int
    kind: str
    texts: tuple[str, ...]
    unit: str = ""


def _unit_at(text: str, start: int) -> str:
    for end in range(min(len(text), start + 14), start, -1):
        found, after = text[start:end], text[end : end + 1]
        whole = not (after.isascii() and after.isalnum() and found[-1].isascii() and found[-1].isalnum())
        if (
            whole
            and found[-1] not in " .()"
            and "(" not in found
            and units.is_unit(found)
            and found.strip() not in ("in", "at", "t", "d", "日", "天", "分")
        ):
            return found
    return ""


def values_in(text: str) -> list[Value]:
    found = [Value(*match.span(), "date", (match[0],)) for match in DATE.finditer(text)]

    def is_free(start: int, end: int) -> bool:
        return all(end <= each.start or each.end <= start for each in found)

    for match in _NUMBER.finditer(text):
        unit = _unit_at(text, match.end())
        upper = _UP_TO.match(text, match.end() + len(unit))
        last = _unit_at(text, upper.end()) if upper else ""
        if (
            upper
            and last
            and unit.strip() in ("", last.strip())
            and any(units.resolve(last.strip(), e) for e in ("°C", "mm"))
        ):
            value = Value(
                match.start(),
                upper.end() + len(last),
                "range",
                (match[0].strip() + last, upper[1] + last),
                last.strip(),
            )
        elif unit and not (upper and last):
            figure = without_thousands(match[0].strip() + unit)
            value = Value(match.start(), match.end() + len(unit), "number", (figure,), unit.strip())
        else:
            continue
        found += [value] * is_free(value.start, value.end)
    found += [
        Value(*match.span(), "name", (match[0],))
        for match in NAME.finditer(text)
        if is_free(*match.span()) and len(match[0]) > 3 - ("-" in match[0])
    ]
    return sorted(found)


def in_grams(value: Value) -> float | None:
    if value.kind != "number" or not (unit := units.resolve(value.unit, "g")):
        return None
    figure = re.sub(r"[^\d.,]", "", value.texts[0].removesuffix(value.unit))
    is_grouped = figure.count(",") > 1 or (unit.startswith("mg") and re.search(r",\d{3}$", figure))
    return units.convert(float(figure.replace(",", "" if is_grouped else ".")), unit, "g")
