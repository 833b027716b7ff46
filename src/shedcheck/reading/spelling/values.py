"""One value, read as its field's kind."""

import math
import re
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from shedcheck.bundle.catalog import Catalog
from shedcheck.model import units
from shedcheck.model.copies import replace
from shedcheck.model.fields import Field
from shedcheck.model.messages import Text, _, listed, sentences
from shedcheck.model.numbers import as_decimal, decimals_of, figure, quantity, with_unit
from shedcheck.model.record import NOT_DETECTED, Written
from shedcheck.reading.claims import Around, Habits, Raw, Unreadable
from shedcheck.reading.labels import Index, Labels, fold
from shedcheck.reading.spelling.lazy import lazy_pattern
from shedcheck.reading.spelling.numbers import is_not_detected, parse_number
from shedcheck.reading.spelling.text import as_text, is_blank, refuse_broken
from shedcheck.reading.spelling.times import Stamp, habits_under, needs_date_and_time, on_day, parse_stamp
from shedcheck.reading.spelling.units import unit_for
from shedcheck.reading.spelling.zones import zone_around

_UNIT_AND_NOTE = lazy_pattern(r"([^()]+?)\s*\(([^()]+)\)")
_YES = {"yes", "y", "true", "1", "是", "有", "是yes", "yes是"}
_NO = {"no", "n", "false", "0", "否", "無", "无", "不是", "否no", "no否"}


class Read(NamedTuple):
    """`remarks` say what the reader should be told of it, and `zone` is the one stated for a time."""

    value: Any
    written: Written | None = None
    remarks: tuple[Text, ...] = ()
    zone: str = ""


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


def _notes(raw: Raw, labels: Labels) -> list[str]:
    """The texts beside a number that may change its meaning. A verdict or a method's name does not."""
    notes = [text for text in (raw.around.beside, raw.around.remark) if not is_blank(text)]
    return [text for text in notes if not labels.vocabulary.is_harmless(text)]


def unread_note(note: str) -> Text:
    return _("The note “{note}” beside this value was not read. Check that it does not change it.", note=note[:80])


def says_not_detected(raw: Raw) -> bool:
    return any(map(is_not_detected, (raw.around.beside, raw.around.remark)))


def read_number(raw: Raw, field: Field[Any], habits: Habits, labels: Labels) -> Read:
    around = replace(raw.around, units=(*raw.around.units, raw.unit)) if raw.unit else raw.around

    def plausible(number: Decimal, typed: str) -> bool:
        symbol = unit_for(field, around, labels, typed).symbol
        return _plausible(units.convert(float(number), symbol, field.unit), field)

    value, typed, relation = raw.value, "", ""
    if says_not_detected(raw) and (is_blank(value) or value in (0, "0")):
        return Read(0.0, Written(Decimal(0), field.unit, NOT_DETECTED))
    if isinstance(value, str):
        number, typed, relation = parse_number(value, habits.decimal, plausible)
    elif isinstance(value, int | float | Decimal) and not isinstance(value, bool):
        number = Decimal(value) if not isinstance(value, float) else _typed_float(value, raw)
    else:
        raise Unreadable(_("“{text}” is not a number. Enter digits, with a unit if you wish.", text=str(value)[:60]))
    if relation == NOT_DETECTED:
        return Read(0.0, Written(number, field.unit, relation))
    if is_not_detected(typed.strip("(),; ")):
        around, typed = replace(around, beside=typed.strip("(),; ")), ""
    elif (noted := _UNIT_AND_NOTE.fullmatch(typed)) and units.is_unit(noted[1]) and not units.is_unit(typed):
        around, typed = replace(around, beside=noted[2]), noted[1]
    unit, contradiction = unit_for(field, around, labels, typed)
    remarks = [contradiction] if contradiction else []
    for note in _notes(replace(raw, around=around), labels) if around.beside or around.remark else ():
        if not (is_not_detected(note) and relation in ("<", "≤")):
            remarks.append(unread_note(note))
    if not number.is_finite() or decimals_of(number) > 40:
        raise Unreadable(_("“{text}” is not a number. Enter digits, with a unit if you wish.", text=str(value)[:60]))
    converted = units.convert(float(number), unit, field.unit)
    if not _plausible(converted, field):
        raise implausible(float(number), unit, field)
    return Read(converted, Written(Decimal(f"{number:f}"), unit, relation), tuple(remarks))


def _typed_float(value: float, raw: Raw) -> Decimal:
    if not math.isfinite(value) or abs(value) > 1e15:
        return Decimal(value)
    if raw.decimals is None:
        return Decimal(repr(value))
    number, shown = Decimal(f"{value:.15g}"), raw.decimals()
    return Decimal(f"{number:.{shown}f}") if shown > decimals_of(number) else number


def _count(raw: Raw, field: Field[Any], habits: Habits, labels: Labels) -> int:
    value, written, *_others = read_number(replace(raw, around=Around()), field, habits, labels)
    if (written and written.relation) or as_decimal(value) % 1:
        raise Unreadable(_("“{label}” must be a whole number.", label=field.label))
    return int(value)


def ticked(text: str) -> str:
    """Of “■ yes □ no”, the words after the one box that is ticked. With none or several, a question mark."""
    text = text.replace("⊠", "☒")
    if not re.search("[■☑☒✅▣●□☐○]", text) or len(text) == 1:
        return text
    marked = re.findall("[■☑☒✅▣●]([^■☑☒✅▣●□☐○]+)", text)
    return marked[0].strip() if len(marked) == 1 and text.lstrip()[0] in "■☑☒✅▣●□☐○" else "?"


def answer_in(value: object) -> bool | None:
    text = ticked(as_text(value))
    word = "yes" if text in ("✓", "✔", "☑") else "" if re.search("[-.?？≠!<>×✗□☐]", text) else fold(text)
    return True if word in _YES else False if word in _NO else None


def _flag(value: object) -> bool:
    if (answer := answer_in(value)) is None:
        raise Unreadable(_("“{text}” is neither yes nor no. Enter yes, no, 是 or 否.", text=as_text(value)[:60]))
    return answer


def choice_in(value: object, field: Field[Any], catalog: Catalog) -> str | None:
    if (text := ticked(as_text(value))) in field.choices:
        return text
    return Index(catalog, ((key, (key, label)) for key, label in field.choices.items())).key(text)


def _choice(value: object, field: Field[Any], catalog: Catalog) -> str:
    text = as_text(value)
    if key := choice_in(value, field, catalog):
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


def read_stamp(raw: Raw, habits: Habits) -> Stamp:
    """A date, a time of day, or both."""
    refuse_broken(raw.value)
    habits = habits_under(raw.around, habits)
    stamp = parse_stamp(raw.value, habits)
    if is_blank(raw.day) or isinstance(stamp, date):
        return stamp
    refuse_broken(raw.day)
    day = parse_stamp(raw.day, habits)
    return on_day(day + timedelta(days=raw.days_later) if isinstance(day, date) else day, stamp)


def _dated(raw: Raw, field: Field[Any], habits: Habits) -> date:
    stamp = read_stamp(raw, habits)
    if not isinstance(stamp, date):
        raise needs_date_and_time(raw.value)
    if field.kind == "day":
        return stamp.date() if isinstance(stamp, datetime) else stamp
    if isinstance(stamp, datetime):
        return stamp
    # A workbook cannot tell midnight from a bare date; text can.
    if isinstance(raw.value, str) or raw.how == "inferred":
        raise needs_date_and_time(raw.value)
    return datetime(stamp.year, stamp.month, stamp.day)


def read_value(raw: Raw, field: Field[Any], habits: Habits, labels: Labels) -> Read:
    if field.kind != "text" or not isinstance(raw.value, str):
        refuse_broken(raw.value)
    match field.kind:
        case "number":
            return read_number(raw, field, habits, labels)
        case "count":
            return Read(_count(raw, field, habits, labels))
        case "flag":
            return Read(_flag(raw.value))
        case "choice":
            return Read(_choice(raw.value, field, labels.catalog))
        case "moment":
            zone, remark = zone_around(raw.around)
            return Read(_dated(raw, field, habits), None, (remark,) * bool(remark), zone)
        case "day":
            return Read(_dated(raw, field, habits))
    return Read(as_text(raw.value))
