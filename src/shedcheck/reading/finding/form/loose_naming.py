"""A second try at a document's value whose words name no field exactly."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from shedcheck.reading.finding.cells import has_clock, has_date
from shedcheck.reading.finding.form.anchors import Found
from shedcheck.reading.finding.form.naming import Naming, stated_units
from shedcheck.reading.finding.form.spots import Label, Spot, ideas_of
from shedcheck.reading.finding.form.words import Words
from shedcheck.reading.vocabulary import Ideas, Meaning

# A verdict hangs on these, so every word of their names must be known.
_NEVER_GUESSED = ("declared.", "limit", "vehicle.deterioration", "vehicle.permeability_factor")


def _target(found: Found) -> tuple[str, str, str]:
    return found.pattern.target if found.pattern else (found.key, "", "")


class _LooseNaming(Naming):
    """A label may have one word that we do not know, or ideas that change nothing, and its title may say what it is about."""

    def _forgiven(self, labels: list[Label]) -> list[Label]:
        nearly = self._words.labels.vocabulary.nearly_understands
        return [
            replace(each, meaning=Meaning(each.ideas, True)) if not each.known and nearly(each.text) else each
            for each in labels
        ]

    def _subject(self, spot: Spot) -> Ideas:
        """From its title, or from the first label in a row of pairs."""
        column, cell = spot.sheet.filled(spot.row)[0]
        first = self._words.label(spot.row, column, re.split("[:：]", cell)[0] or cell)
        is_another_pairs = column < spot.column - 2 * (not spot.inline)
        leads = self._forgiven([*filter(None, [spot.title]), *[first] * is_another_pairs])
        return ideas_of(each for each in leads if each.known) & self._words.groups["subject"]

    def _is_borne_out(self, found: Found, spot: Spot) -> bool:
        """The unknown word may be the noun, as in “laboratory postcode”, unless the value's kind rules that out."""
        field, pattern = found.field, found.pattern
        if not pattern or not pattern.required & spot.ideas:
            return False
        if pattern.listed and not spot.rivals:
            return False
        if field.kind in ("day", "moment"):
            return has_clock(spot.value) if field.kind == "moment" else has_date(spot.value)
        if (found.spot.labels, found.spot.headings) == (spot.labels, spot.headings):
            return True
        if field.kind == "text":
            has_digits = any(map(str.isdigit, str(spot.value)))
            return has_digits and ("vin" in pattern.required or {"number"} < pattern.required & spot.ideas)
        return not found.key.startswith(_NEVER_GUESSED) and (not field.unit or bool(stated_units(spot)))

    def find(self, spot: Spot) -> Found | None:
        labels, headings = self._forgiven(spot.labels), self._forgiven(spot.headings)
        found = super().find(
            replace(spot, labels=labels, headings=headings, section=spot.section | self._subject(spot))
        )
        return replace(found, spot=spot) if found and self._is_borne_out(found, spot) else None


def loosely_named(spots: Iterable[Spot], exact: Sequence[Found], words: Words) -> list[Found]:
    """Only for fields that nothing names exactly. A list's rows may be named either way."""
    naming, named = _LooseNaming(words, words.patterns.loose), {id(each.spot) for each in exact}
    taken = {_target(each) for each in exact}
    found = (naming.find(spot) for spot in spots if id(spot) not in named)
    return [each for each in found if each and (_target(each) not in taken or (each.pattern and each.pattern.listed))]
