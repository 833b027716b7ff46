"""Claims from a laboratory's own sheets. A value that is in doubt is left out and named."""

from collections.abc import Iterable, Sequence
from typing import Any

from shedcheck.model.copies import replace
from shedcheck.model.fields import Field
from shedcheck.model.messages import _, listed
from shedcheck.reading import limits
from shedcheck.reading.claims import Fragment, Raw
from shedcheck.reading.finding.cells import is_unit
from shedcheck.reading.finding.form.anchors import Found, claim_of
from shedcheck.reading.finding.form.doubts import Doubts
from shedcheck.reading.finding.form.layout import Layout
from shedcheck.reading.finding.form.naming import Naming
from shedcheck.reading.finding.form.readings import Readings
from shedcheck.reading.finding.form.spots import Label, Spot, ideas_of
from shedcheck.reading.finding.form.words import Words
from shedcheck.reading.formats.sheets import Sheet
from shedcheck.reading.labels import META, Labels
from shedcheck.reading.spelling.text import shown
from shedcheck.reading.spelling.values import unread_note

_MOST_NAMED = 25
_OF_THE_TOTAL = frozenset({"total", "mass", "hc", "evaporative", "result", "value"})


def _is_the_records_limit(spot: Spot, labels: Labels) -> bool:
    """A column of limits is read where the record itself must give the limit."""
    return "limit" in labels.fields and "limit" in ideas_of(spot.headings) and ideas_of(spot.labels) <= _OF_THE_TOTAL


def _best(found: Sequence[Found]) -> list[Found]:
    """For each field, the values whose words fit it best."""
    ranks: dict[str, int] = {}
    for each in found:
        ranks[each.key] = min(each.rank, ranks.get(each.key, each.rank))
    return [each for each in found if each.rank == ranks[each.key]]


def _in_our_words(raw: Raw, field: Field[Any], words: Words) -> Raw | None:
    if field.kind not in ("choice", "flag") or words.patterns.is_ours(raw.value, field):
        return raw
    if not (choice := words.patterns.choice_for(raw.value, field)):
        return raw if raw.how == "labelled" else None
    entry, reworded = raw.entry, {shown(raw.value): choice}
    return replace(raw, value=choice, how="inferred", entry=entry and (lambda: {**entry(), "words": reworded}))


class _Form:
    def __init__(self, sheet: Sheet, rows: Iterable[int], labels: Labels) -> None:
        self._sheet, self._labels = sheet, labels
        self._layout = layout = Layout(sheet, rows, labels)
        naming = Naming(layout.words)
        spots = [spot for spot in layout.spots if not spot.aside or _is_the_records_limit(spot, labels)]
        found = [each for each in map(naming.find, spots) if each and each.key not in META]
        doubts = Doubts(found, layout.spots, layout.words)
        found = [each for each in found if not doubts.about(each)]
        self._cells = [each for each in found if each.pattern and each.pattern.row]
        self.scalars = _best([each for each in found if not (each.pattern and each.pattern.row)])

    def add_to(self, fragment: Fragment, test_day: Spot | None) -> None:
        readings, words = Readings(self._cells, self._labels, test_day), self._layout.words
        chosen = [*readings.dated(self.scalars), *readings.cells()]
        claims = [(each, raw) for each in chosen if (raw := _in_our_words(claim_of(each), each.field, words))]
        # On a sheet in a laboratory's own words even our label may mean something else, so no value refuses the file.
        foreign = any(raw.how == "inferred" for _found, raw in claims)
        fragment.values += [(each.key, replace(raw, tentative=foreign)) for each, raw in claims]
        used = {id(spot) for each, _raw in claims for spot in (each.spot, each.day)}
        unread = [spot for spot in self._layout.spots if id(spot) not in used and self._matters(spot)]
        names = [(spot.labels or spot.headings or [words.label(spot.row, spot.column)])[-1] for spot in unread]
        vocabulary = self._labels.vocabulary
        beside_limits = (
            spot for spot in self._layout.spots if id(spot) not in used and spot.beside and not self._matters(spot)
        )
        for spot in beside_limits:
            if not (vocabulary.meaning(spot.beside).whole or is_unit(spot.beside)):
                fragment.notice(self._sheet.at(spot.row, spot.column), unread_note(spot.beside))
        if foreign:
            self._name_together(list(dict.fromkeys(names)), fragment)
        else:
            self._name_each(list(dict.fromkeys([*names, *self._layout.unknown])), fragment)

    def _matters(self, spot: Spot) -> bool:
        """Limits, verdicts and signatures are no part of a record, and need not be named."""
        aside = (
            spot.aside or ideas_of(spot.labels[-1:]) & self._layout.words.asides or spot.section & {"other", "limit"}
        )
        return not aside and not any(label.own in META for label in spot.labels)

    def _name_together(self, names: list[Label], fragment: Fragment) -> None:
        cell = Sheet("", []).at
        quoted = [f"“{' '.join(each.text.split())[:40]}” {cell(each.row, each.column)}" for each in names[:_MOST_NAMED]]
        if names:
            text = _("These were not read: {names}.", names=listed([*quoted, *["…"] * (len(names) > _MOST_NAMED)]))
            fragment.notice(self._sheet.at(names[0].row, names[0].column), text)

    def _name_each(self, names: list[Label], fragment: Fragment) -> None:
        for each in names[: limits.NOTICES + 1]:
            unclear = _("It is not clear which value belongs to “{name}”, so none was read.", name=each.text[:80])
            text = unclear if each.own else self._labels.unknown_label(each.text)
            fragment.notice(self._sheet.at(each.row, each.column), text)


def read_forms(sheets: Iterable[tuple[Sheet, Iterable[int]]], labels: Labels, fragment: Fragment) -> None:
    """The test's date, on any of the sheets, may date the clock times on all."""
    forms = [_Form(sheet, rows, labels) for sheet, rows in sheets]
    days = [each.spot for form in forms for each in form.scalars if each.key == "report.tested_on"]
    for form in forms:
        form.add_to(fragment, days[0] if len({shown(each.value) for each in days}) == 1 else None)
