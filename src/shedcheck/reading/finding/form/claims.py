"""Claims from a laboratory's own sheets. A value that is in doubt is left out and named."""

import dataclasses
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import Any

from shedcheck.model.copies import replace
from shedcheck.model.fields import Field
from shedcheck.model.messages import _, listed
from shedcheck.reading import limits
from shedcheck.reading.claims import Fragment, Raw
from shedcheck.reading.finding.cells import is_unit
from shedcheck.reading.finding.form.anchors import Found, claim_of
from shedcheck.reading.finding.form.cautions import Cautions
from shedcheck.reading.finding.form.doubts import Doubts
from shedcheck.reading.finding.form.layout import Layout
from shedcheck.reading.finding.form.loose_naming import loosely_named
from shedcheck.reading.finding.form.naming import Naming, is_per_test
from shedcheck.reading.finding.form.passages import Passages
from shedcheck.reading.finding.form.readings import Readings
from shedcheck.reading.finding.form.spots import Label, Spot, ideas_of
from shedcheck.reading.finding.form.words import Words
from shedcheck.reading.formats.sheets import Sheet
from shedcheck.reading.labels import META, Labels
from shedcheck.reading.spelling.text import shown
from shedcheck.reading.spelling.values import unread_note

_MOST_NAMED = 25
_LISTS_SEVERAL = re.compile("[,，、;；]")
_OF_THE_TOTAL = frozenset({"total", "mass", "hc", "evaporative", "result", "value"})


def _is_the_records_limit(spot: Spot, labels: Labels) -> bool:
    """A column of limits is read where the record itself must give the limit."""
    wanted = "limit" in labels.fields or (spot.sheet.places and (not spot.labels or spot.ideas & {"share", "category"}))
    return (
        bool(wanted)
        and "limit" in ideas_of(spot.headings)
        and ideas_of(spot.labels) <= _OF_THE_TOTAL | {"category", "enclosure"}
    )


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


def _claimed(found: Found, words: Words) -> Iterator[tuple[Found, Raw]]:
    """Two fields may share a label: “Fuel” names a specification, or otherwise just petrol. A tank may be “metal, sealed”."""
    pairs = words.labels.vocabulary.table("otherwise").items()
    for key in next((pair for pair in pairs if found.key in pair and found.pattern), (found.key,)):
        if key == found.key or key in words.labels.fields:
            named = dataclasses.replace(found, key=key, field=words.labels.fields.get(key, found.field))
            if raw := _in_our_words(claim_of(named), named.field, words):
                yield named, raw
                if key.startswith("fuel.") or not _LISTS_SEVERAL.search(shown(found.spot.value)):
                    return


def _tell_fuel_tables(found: Sequence[Found], spots: Sequence[Spot], sheet: Sheet) -> bool:
    """In a table of fuel properties, “Oxygen” and “Residue” are the fuel's too, whatever its title."""
    blocks = list(accumulate(not cells for cells in sheet.rows))
    counts = Counter(blocks[each.spot.row] for each in found if each.key.startswith("fuel.properties."))
    sizes = Counter(blocks[spot.row] for spot in spots)
    told = [
        spot
        for spot in spots
        if "fuel" not in spot.section and 2 < counts[blocks[spot.row]] > sizes[blocks[spot.row]] / 2
    ]
    for spot in told:
        spot.section = frozenset({"fuel"})
    return bool(told)


def _is_of_hydrocarbons(spot: Spot) -> bool:
    """Exhaust results are per kilometre."""
    return "hc" in spot.ideas or ("result" in spot.ideas and is_per_test(spot))


def _totals_beside_their_limits(found: Sequence[Found], spots: Sequence[Spot], naming: Naming) -> list[Found]:
    """A mass that is set against a limit, and is no phase's, is the total."""
    if any(each.key == "declared.total" for each in found):
        return []
    named = {id(each.spot) for each in found}
    rows = {spot.row for spot in spots if spot.aside and "limit" in ideas_of(spot.headings)}
    beside = (spot for spot in spots if spot.row in rows and not spot.aside and id(spot) not in named)
    tried = (naming.find(dataclasses.replace(spot, section=spot.section | {"total"})) for spot in beside)
    return [each for each in tried if each and each.key == "declared.total" and _is_of_hydrocarbons(each.spot)]


def _is_a_fuel_certificate(claims: Sequence[tuple[str, Raw]], labels: Labels) -> bool:
    measured = [key for key, _raw in claims if key not in labels.fields or labels.fields[key].kind == "number"]
    return len(measured) > 2 and all(key.startswith(("fuel.", "vehicle.tank", "conditions.")) for key in measured)


class _Form:
    def __init__(self, sheet: Sheet, rows: Iterable[int], labels: Labels) -> None:
        self._sheet, self._labels = sheet, labels
        self._layout = layout = Layout(sheet, rows, labels)
        naming = Naming(layout.words)
        spots = [spot for spot in layout.spots if not spot.aside or _is_the_records_limit(spot, labels)]
        found = [each for each in map(naming.find, spots) if each and each.key not in META]
        if sheet.places and _tell_fuel_tables(found, spots, sheet):
            found = [each for each in map(naming.find, spots) if each and each.key not in META]
        if sheet.places:
            found += _totals_beside_their_limits(found, layout.spots, naming)
            found += loosely_named(spots, found, layout.words)
        doubts = Doubts(found, layout.spots, layout.words)
        found = [each for each in found if not doubts.about(each)]
        self._cells = [each for each in found if each.pattern and each.pattern.row]
        self.scalars = _best([each for each in found if not (each.pattern and each.pattern.row)])

    def add_to(self, fragment: Fragment, test_day: Spot | None) -> None:
        readings, words = Readings(self._cells, self._labels, test_day), self._layout.words
        chosen = [*readings.dated(self.scalars), *readings.cells()]
        claims = [claim for each in chosen for claim in _claimed(each, words)]
        keyed = [(each.key, raw) for each, raw in claims]
        used = {id(spot) for each, _raw in claims for spot in (each.spot, each.day)}
        if self._sheet.places:
            keyed = Passages(self._layout, [each for each, _raw in claims]).with_theirs(keyed)
            if _is_a_fuel_certificate(keyed, self._labels):
                # Its number, issuer and dates are not those of the test.
                keyed = [(key, raw) for key, raw in keyed if key.startswith("fuel.")]
            places = {raw.at for _key, raw in keyed}
            used |= {
                id(spot)
                for spot in self._layout.spots
                if not spot.inline and self._sheet.at(spot.row, spot.column) in places
            }
        elif _is_a_fuel_certificate(keyed, self._labels):
            keyed = [(key, raw) for key, raw in keyed if key != "report.issued_on"]
        if self._sheet.places:
            cautions = Cautions(self._layout, keyed)
            void = {id(raw): notice for raw, notice in cautions.of_another_test()}
            fragment.notices += dict.fromkeys([*void.values(), *cautions.against(used)])
            keyed = [(key, raw) for key, raw in keyed if id(raw) not in void]
        # On a sheet in a laboratory's own words even our label may mean something else, so no value refuses the file.
        foreign = any(raw.how == "inferred" for _key, raw in keyed)
        fragment.values += [(key, replace(raw, tentative=foreign)) for key, raw in keyed]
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
        cell = self._sheet.at if self._sheet.places else Sheet("", []).at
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
