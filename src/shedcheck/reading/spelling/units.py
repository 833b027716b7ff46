"""Which unit a value is in, from everything that the file and the mapping say."""

import re
from typing import Any, NamedTuple

from shedcheck.model import units
from shedcheck.model.copies import replace
from shedcheck.model.fields import Field
from shedcheck.model.messages import Text, _, listed
from shedcheck.reading.claims import Around, Unreadable
from shedcheck.reading.labels import Labels
from shedcheck.reading.spelling.headings import could_be_unit, looks_like_unit, split_heading
from shedcheck.reading.spelling.lazy import lazy_pattern
from shedcheck.reading.spelling.text import is_blank

_NOTED_FOR = ("ppmC", "°C", "kPa")
_AS_PROPANE = lazy_pattern(r"\bas propane|propane[- ]eq|\bC3(?:H8)?\b|丙烷[當当]量|以丙烷[計计]", re.IGNORECASE)


class Unit(NamedTuple):
    """`symbol` is the field's own unit where nothing states another. `remark` reports a contradiction."""

    symbol: str
    remark: Text = ""


def symbol_of(text: str, field: Field[Any]) -> str:
    if symbol := units.resolve(text.strip().strip("[]【】"), field.unit):
        return symbol
    if not field.unit:
        raise Unreadable(_("“{label}” has no unit. Remove “{unit}”.", label=field.label, unit=text[:30]))
    known = listed([units.shown(field.unit), *units.alternatives(field.unit)[:6]])
    raise Unreadable(
        _("“{unit}” is not a unit of “{label}”. Use one of: {units}.", unit=text[:30], label=field.label, units=known)
    )


def _in_headings(headings: tuple[str, ...], field: Field[Any]) -> list[str]:
    found = [unit for heading in headings for unit in split_heading(heading).units]
    # Beside a temperature, “min” is its minimum.
    return [unit for unit in found if unit.casefold() != "min" or units.resolve(unit, field.unit)]


def _unknown(headings: tuple[str, ...], labels: Labels) -> list[str]:
    asides = [aside for heading in headings for aside in split_heading(heading).asides if could_be_unit(aside)]
    return [aside for aside in asides if not labels.vocabulary.understands(aside)]


def _stated(around: Around, field: Field[Any], labels: Labels) -> list[str]:
    """The nearest texts that are the value's unit, whether we know them or not."""
    if around.headings:
        around = replace(
            around,
            headings=tuple(text for text in around.headings if "%" in text or not labels.is_label_of(text, field)),
        )
    own = [*_in_headings(around.headings, field), *(unit for unit in around.units if not is_blank(unit))]
    if not field.unit:
        return [unit for unit in own if units.is_unit(unit)]
    if own:
        return own
    beside = [around.beside] * (looks_like_unit(around.beside) and not labels.vocabulary.understands(around.beside))
    if near := beside or _unknown(around.headings, labels):
        return near
    if above := _in_headings(around.above, field) or _unknown(around.above, labels):
        return above
    conditions = [split_heading(text).conditions for text in (*around.headings, *around.above)]
    for candidates in (*conditions, *around.nearby):
        if fitting := [unit for unit in candidates if units.resolve(unit, field.unit)]:
            return fitting
    return []


def _agree(first: str, second: str, field: Field[Any]) -> bool:
    """A bare “ppm” does not say whether it counts carbon or propane, so it contradicts neither."""
    vague = field.unit == "ppmC" and "ppm" in (first, second)
    return vague or units.linear(first, field.unit) == units.linear(second, field.unit)


def _of_the_file(around: Around, field: Field[Any], labels: Labels) -> str | None:
    stated = [*_stated(around, field, labels), *(around.noted if field.unit in _NOTED_FOR else ())]
    symbols = sorted((symbol_of(text, field) for text in stated), key="ppm".__eq__)
    for other in symbols[1:]:
        if not _agree(symbols[0], other, field):
            raise Unreadable(
                _("Two units are stated here, {first} and {second}. Keep one.", first=symbols[0], second=other)
            )
    texts = (*around.headings, *around.above, around.beside, around.remark)
    if field.unit == "ppmC" and symbols[:1] in ([], ["ppm"]) and any(map(_AS_PROPANE.search, texts)):
        return "ppm propane"
    return symbols[0] if symbols else None


def _contradiction(mapped: str, stated: Text, used: str) -> Text:
    return _(
        "The mapping gives the unit {mapped}, and the file {stated}. {used} was used; correct one of them.",
        mapped=units.shown(mapped),
        stated=stated,
        used=units.shown(used),
    )


def unit_for(field: Field[Any], around: Around, labels: Labels, typed: str = "") -> Unit:
    """A unit that is typed after the digits is part of the value. Then comes the mapping's, then the file's."""
    said_elsewhere = around.headings or around.above or around.nearby or around.noted or around.beside or around.remark
    if not (typed or around.mapped_unit or said_elsewhere) and around.units in ((), ("",), (field.unit,)):
        return Unit(field.unit)
    mapped = symbol_of(around.mapped_unit, field) if not is_blank(around.mapped_unit) else None
    if not is_blank(typed.strip("()[]（） ")):
        try:
            own = symbol_of(typed, field)
        except Unreadable:
            if not (mapped and looks_like_unit(typed) and not units.is_unit(typed)):
                raise
            return Unit(mapped, _contradiction(mapped, typed, mapped))
        if own != "ppm" or field.unit != "ppmC":
            return Unit(own, _contradiction(mapped, own, own) if mapped and not _agree(mapped, own, field) else "")
    try:
        stated = _of_the_file(around, field, labels)
    except Unreadable:
        if not mapped:
            raise
        # A unit that we do not know is what a mapping's unit is for.
        known = [text for text in _stated(around, field, labels) if units.is_unit(text)]
        return Unit(mapped, _contradiction(mapped, listed(known), mapped) if known else "")
    if mapped and stated and not _agree(mapped, stated, field):
        return Unit(mapped, _contradiction(mapped, stated, mapped))
    return Unit(mapped or stated or field.unit)
