"""The limits that a document prints beside its results."""

import re
from collections.abc import Iterator

from shedcheck.model import units
from shedcheck.reading.claims import Around, Raw
from shedcheck.reading.finding.cells import is_number
from shedcheck.reading.finding.form.naming import stated_units
from shedcheck.reading.finding.form.printed import Printed, claim_in_words
from shedcheck.reading.finding.form.spots import Spot, ideas_of
from shedcheck.reading.spelling.headings import plain, split_heading
from shedcheck.reading.spelling.text import shown

_FIGURE = r"\d+(?:[.,]\d+)?"
_RANGE = re.compile(rf"({_FIGURE})\s*(?:[~–-]|to)\s*({_FIGURE})")
_BOUNDS = {
    "minimum": re.compile(
        rf"(?:≥|>=?|不小[於于]|不低[於于]|最[低小]|min\.?)\s*({_FIGURE})|({_FIGURE})\s*min\.?", re.IGNORECASE
    ),
    "maximum": re.compile(
        rf"(?:≤|<=?|不大[於于]|不高[於于]|最[高大]|max\.?)\s*({_FIGURE})|({_FIGURE})\s*max\.?", re.IGNORECASE
    ),
}


class PrintedLimits(Printed):
    def _limits_of(self, result: Spot, key: str) -> Iterator[tuple[str, Raw]]:
        for column, cell in self._sheet.filled(result.row):
            headings = self._layout.headings_by_row[result.row].over(column)
            ideas, text, at = (
                ideas_of(headings),
                plain(shown(cell)).replace("≦", "≤").replace("≧", "≥"),
                self._sheet.at(result.row, column),
            )
            if (
                column == result.column
                or "other" in ideas
                or not ideas & {"limit", "specification", "lowest", "highest"}
            ):
                continue
            if "share" in ideas:
                yield from [
                    ("declared.share_of_limit", claim_in_words(text, at, headings[-1].text, Around(units=("%",))))
                ] * (key == "declared.total")
                continue
            if ends := _RANGE.fullmatch(text):
                bounds = {"minimum": ends[1], "maximum": ends[2]}
            elif is_number(text):
                bounds = {
                    end: text for end, idea in (("minimum", "lowest"), ("maximum", "highest")) if idea in ideas
                } or {"": text}
            else:
                bounds = {
                    end: match[1] or match[2] for end, pattern in _BOUNDS.items() if (match := pattern.fullmatch(text))
                }
            if key != "declared.total":
                name = key.replace(".properties.", ".limits.")
                yield from (
                    (f"{name}.{end}", claim_in_words(figure, at, headings[-1].text, result.around()))
                    for end, figure in bounds.items()
                )
            elif unit := next(
                (
                    each
                    for each in (*(u for h in headings for u in split_heading(h.text).units), *stated_units(result))
                    if units.resolve(each, "g")
                ),
                None,
            ):
                figure = bounds.get("maximum") or bounds.get("") or re.sub(r"^[<≤]\s*", "", text)
                yield "declared.limit", claim_in_words(figure, at, headings[-1].text, Around(units=(unit,)))

    def claims(self) -> Iterator[tuple[str, Raw]]:
        for each in self._found:
            if each.key == "declared.total" or each.key.startswith("fuel.properties."):
                yield from self._limits_of(each.spot, each.key)
