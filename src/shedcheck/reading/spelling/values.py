"""One value, read as its field's kind."""

import math
import re
import unicodedata
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from shedcheck.catalog import Catalog
from shedcheck.model import units
from shedcheck.model.fields import Field
from shedcheck.model.messages import _, listed, sentences
from shedcheck.model.numbers import as_decimal, decimals_of, figure, quantity, with_unit
from shedcheck.model.record import NOT_DETECTED, Written
from shedcheck.reading import limits
from shedcheck.reading.claims import Broken, Habits, Raw, Unreadable
from shedcheck.reading.labels import Index, fold
from shedcheck.reading.spelling.numbers import parse_number
from shedcheck.reading.spelling.times import on_day, parse_stamp

_BLANKS = {"", "n/a", "n.a.", "na", "/", "-", "--", "---", "—", "——", "–", "不適用", "不适用", "未測", "未测", "null"}
_YES = {"yes", "y", "true", "1", "是", "有", "是yes", "yes是"}
_NO = {"no", "n", "false", "0", "否", "無", "无", "不是", "否no", "no否"}
_SPREADSHEET_ERROR = re.compile(r"#(?:DIV/0!|N/A|VALUE!|REF!|NAME\?|NUM!|NULL!|SPILL!|CALC!|#+)|Err:\d+")
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def is_blank(value: object) -> bool:
    if isinstance(value, str):
        return len(value) < 200 and unicodedata.normalize("NFKC", value).strip().casefold() in _BLANKS
    return value is None


def error_cell(text: str) -> Broken:
    return Broken(_("The cell shows the error {error}. Mend its formula, or type the value.", error=text))


def printable(text: str) -> str:
    return _UNPRINTABLE.sub(" ", text.replace("\r\n", "\n")).strip()


def as_text(value: object) -> str:
    if isinstance(value, float) and math.isfinite(value):
        return figure(value, 15)
    text = printable(str(value))
    if len(text) > limits.TEXT_LENGTH:
        raise Unreadable(_("The text is longer than {limit} characters. Shorten it.", limit=limits.TEXT_LENGTH))
    return text


def unit_of(text: str, field: Field[Any]) -> str:
    text = text.strip().strip("()[]（）")
    if is_blank(text):
        return field.unit
    if symbol := units.resolve(text, field.unit):
        return symbol
    if not field.unit:
        raise Unreadable(_("“{label}” has no unit. Remove “{unit}”.", label=field.label, unit=text[:30]))
    known = listed([units.shown(field.unit), *units.alternatives(field.unit)[:6]])
    raise Unreadable(
        _("“{unit}” is not a unit of “{label}”. Use one of: {units}.", unit=text[:30], label=field.label, units=known)
    )


def _plausible(value: float, field: Field[Any]) -> bool:
    return field.plausible[0] <= round(value, 9) <= field.plausible[1]


def implausible(number: float, unit: str, field: Field[Any]) -> Unreadable:
    low, high = field.plausible
    problem = _(
        "{value} is not plausible for “{label}”, which lies between {low} and {high}.",
        value=with_unit(f"{number:.10g}", unit),
        label=field.label,
        low=figure(low),
        high=quantity(high, field.unit, 6),
    )
    others = [other for other in (field.unit, *units.alternatives(field.unit)) if other != unit]
    likely = next((other for other in others if _plausible(units.convert(number, other, field.unit), field)), None)
    if likely:
        remedy = _(
            "If it is in {unit}, write “{example}”.",
            unit=units.shown(likely),
            example=with_unit(f"{number:.10g}", likely),
        )
    else:
        remedy = _("Check the value and its unit.")
    return Unreadable(sentences([problem, remedy]))


def read_number(raw: Raw, field: Field[Any], habits: Habits) -> tuple[float, Written]:
    def plausible(number: Decimal, typed: str) -> bool:
        return _plausible(units.convert(float(number), unit_of(typed or raw.unit, field), field.unit), field)

    value, typed, relation = raw.value, "", ""
    if isinstance(value, str):
        number, typed, relation = parse_number(value, habits.decimal, plausible)
    elif isinstance(value, int | float | Decimal) and not isinstance(value, bool):
        number = Decimal(value) if not isinstance(value, float) else _typed_float(value, raw)
    else:
        raise Unreadable(_("“{text}” is not a number. Enter digits, with a unit if you wish.", text=str(value)[:60]))
    if relation == NOT_DETECTED:
        return 0.0, Written(number, field.unit, relation)
    unit = unit_of(typed or raw.unit, field)
    if not number.is_finite() or decimals_of(number) > 40:
        raise Unreadable(_("“{text}” is not a number. Enter digits, with a unit if you wish.", text=str(value)[:60]))
    converted = units.convert(float(number), unit, field.unit)
    if not _plausible(converted, field):
        raise implausible(float(number), unit, field)
    return converted, Written(Decimal(f"{number:f}"), unit, relation)


def _typed_float(value: float, raw: Raw) -> Decimal:
    if not math.isfinite(value) or abs(value) > 1e15:
        return Decimal(value)
    if raw.decimals is None:
        return Decimal(repr(value))
    number, shown = Decimal(f"{value:.15g}"), raw.decimals()
    return Decimal(f"{number:.{shown}f}") if shown > decimals_of(number) else number


def _count(raw: Raw, field: Field[Any], habits: Habits) -> int:
    value, written = read_number(raw, field, habits)
    if written.relation or as_decimal(value) % 1:
        raise Unreadable(_("“{label}” must be a whole number.", label=field.label))
    return int(value)


def _flag(value: object) -> bool:
    text = as_text(value)
    word = "yes" if text in ("✓", "✔", "☑") else "" if re.search("[-.?？≠!<>×✗]", text) else fold(text)
    if word not in _YES | _NO:
        raise Unreadable(_("“{text}” is neither yes nor no. Enter yes, no, 是 or 否.", text=text[:60]))
    return word in _YES


def _choice(value: object, field: Field[Any], catalog: Catalog) -> str:
    text = as_text(value)
    if text in field.choices:
        return text
    if key := Index(catalog, ((key, (key, label)) for key, label in field.choices.items())).key(text):
        return key
    if field.open_ended:
        return text
    raise Unreadable(
        _(
            "“{text}” is not a choice for “{label}”. Use one of: {choices}.",
            text=text[:60],
            label=field.label,
            choices=listed(field.choices),
        )
    )


def needs_date_and_time(value: object) -> Unreadable:
    return Unreadable(_("“{text}” needs both a date and a time of day, like 2026-03-10 09:00.", text=str(value)[:60]))


def _dated(raw: Raw, field: Field[Any], habits: Habits) -> date:
    stamp = parse_stamp(raw.value, habits)
    if raw.day is not None:
        stamp = on_day(parse_stamp(raw.day, habits), stamp)
    if not isinstance(stamp, date):
        raise needs_date_and_time(raw.value)
    if field.kind == "day":
        return stamp.date() if isinstance(stamp, datetime) else stamp
    if isinstance(stamp, datetime):
        return stamp
    # A workbook cannot tell midnight from a bare date; text can.
    if isinstance(raw.value, str):
        raise needs_date_and_time(raw.value)
    return datetime(stamp.year, stamp.month, stamp.day)


def refuse_broken(value: object) -> None:
    if isinstance(value, str) and _SPREADSHEET_ERROR.fullmatch(value.strip()):
        value = error_cell(value.strip())
    if isinstance(value, Broken):
        raise Unreadable(value.text)
    if isinstance(value, dict | list | tuple):
        raise Unreadable(_("A single value belongs here, not a list or a group."))


def read_value(raw: Raw, field: Field[Any], habits: Habits, catalog: Catalog) -> tuple[Any, Written | None]:
    if field.kind != "text" or not isinstance(raw.value, str):
        refuse_broken(raw.value)
    match field.kind:
        case "number":
            return read_number(raw, field, habits)
        case "count":
            return _count(raw, field, habits), None
        case "flag":
            return _flag(raw.value), None
        case "choice":
            return _choice(raw.value, field, catalog), None
        case "moment" | "day":
            return _dated(raw, field, habits), None
    return as_text(raw.value), None
