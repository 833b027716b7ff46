"""Which offers were in force at a moment. Only their dates decide, and never whether they pass."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from itertools import groupby
from typing import NamedTuple

from msgspec import Struct

from shedcheck.laboratory.offers import (
    ANALYSER,
    ANY_INSTRUMENT,
    CERTIFICATE,
    ENCLOSURE,
    IDS,
    LABORATORY,
    Offer,
    identity,
    place_of,
)
from shedcheck.model.copies import replace


class Wanted(NamedTuple):
    """A test: the keys that its procedure knows, the ids that it gives by their keys, and when it began."""

    keys: Collection[str]
    ids: Mapping[str, str]
    began: datetime | None


class Choice(Struct):
    """For each key, the offer that was in force, and any `rival` that differs and is not older.

    A `stray` is a later check that may be this subject's, and an `undated` one is another that may be later.
    `instrument` is the id that they were found by.
    """

    subject: str
    check: str
    when: datetime | None
    taken: dict[str, Offer] = {}
    rivals: dict[str, Offer] = {}
    stray: Offer | None = None
    undated: Offer | None = None
    instrument: str = ""

    @property
    def files(self) -> list[str]:
        offers = (*self.taken.values(), *self.rivals.values(), self.stray, self.undated)
        return list(dict.fromkeys(each.file for each in offers if each))


def _newest_first(offer: Offer) -> datetime:
    return offer.when or datetime.min


def _weigh(choice: Choice, offers: Iterable[Offer], keys: Collection[str]) -> None:
    for offer in offers:
        for key in offer.values:
            if key in keys and choice.taken.setdefault(key, offer).values[key] != offer.values[key]:
                choice.rivals.setdefault(key, offer)


def _chosen(subject: str, check: str, offers: Sequence[Offer], keys: set[str], began: datetime) -> Choice:
    """`offers` are newest first."""
    choice, left = Choice(subject, check, None), set(keys)
    for when, same_day in groupby((each for each in offers if each.when and each.when <= began), _newest_first):
        _weigh(choice, (each for each in same_day if not left.isdisjoint(each.values)), left)
        choice.when, left = choice.when or when, left - choice.taken.keys()
        if check or not left:
            break
    for offer in (each for each in offers if not each.when):
        taken = {key: each.values[key] for key, each in choice.taken.items()}
        if not taken or check in ("", CERTIFICATE):
            _weigh(choice, [offer], keys)
        elif {key: digest for key, digest in offer.values.items() if key in keys} not in (taken, {}):
            choice.undated = choice.undated or offer
    return choice


class Shelf:
    def __init__(self, offers: Iterable[Offer]) -> None:
        """Of offers that agree and are equally old, the first is taken."""
        self._rows: dict[tuple[str, str], dict[str, list[Offer]]] = {}
        self._certified: dict[str, list[Offer]] = {}
        for offer in sorted(offers, key=_newest_first, reverse=True):
            self._rows.setdefault((offer.subject, identity(offer.owner)), {}).setdefault(offer.check, []).append(offer)
            if offer.instrument:
                self._certified.setdefault(identity(offer.instrument), []).append(offer)

    def of(self, subject: str, owner: str) -> Mapping[str, list[Offer]]:
        """By check, newest first."""
        return self._rows.get((subject, identity(owner)), {})

    def latest_owners(self, *subjects: str) -> list[str]:
        """As they were last written, the one with the newest record first."""
        newest = [
            offers[0]
            for (subject, owner), row in self._rows.items()
            if owner and subject in subjects
            for offers in row.values()
        ]
        names: dict[str, str] = {}
        for offer in sorted(newest, key=_newest_first, reverse=True):
            names.setdefault(identity(offer.owner), offer.owner)
        return list(names.values())

    def enclosures(self) -> list[str]:
        return sorted(self.latest_owners(ENCLOSURE, ANALYSER), key=identity)

    def lone_checks(self, enclosure: str, began: datetime) -> list[Offer]:
        """Later than this enclosure's own, and of an enclosure that no other file names. The id may be misspelt."""
        own = self.of(ENCLOSURE, enclosure)
        lone: dict[str, Offer] = {}
        for (subject, owner), row in self._rows.items():
            if (
                subject == ENCLOSURE
                and owner
                and row is not own
                and len({e.file for o in row.values() for e in o}) == 1
            ):
                for check, (offer, *_others) in row.items():
                    last = next((each.when for each in own.get(check, ()) if each.when and each.when <= began), None)
                    if check and last and last < _newest_first(offer) <= began:
                        lone[offer.file] = offer
        return [each for each in lone.values() if identity(each.owner) not in map(identity, each.file.split("/")[:-1])]

    def instruments(self) -> list[list[Offer]]:
        return list(self._certified.values())

    def _of_instrument(self, subject: str, enclosure: str, id: str) -> Mapping[str, list[Offer]]:
        """An instrument takes its certificates with it to another enclosure."""
        here = self.of(subject, enclosure) if enclosure else {}
        if not id:
            return here
        found = {check: [each for each in offers if not each.instrument] for check, offers in here.items()}
        for offer in self._certified.get(identity(id), ()):
            if offer.subject == subject:
                found.setdefault(offer.check, []).append(offer)
            elif offer.subject.startswith(ANY_INSTRUMENT) and subject.endswith(offer.subject[len(ANY_INSTRUMENT) :]):
                values = {f"{subject}.{name}": digest for name, digest in offer.values.items()}
                found.setdefault(CERTIFICATE, []).append(replace(offer, values=values))
        return {check: sorted(offers, key=_newest_first, reverse=True) for check, offers in found.items()}

    def _stray(self, choice: Choice, began: datetime) -> Offer | None:
        unowned = self.of(choice.subject, "").get(choice.check, ()) if choice.check and choice.when else ()
        strays = [each for each in unowned if not each.instrument]
        if choice.check == CERTIFICATE:
            # A thermometer's certificate may have been filed as the tank's, where it serves for the air.
            kind, same = re.split("[._]", choice.subject)[-1], self._certified.get(identity(choice.instrument), ())
            filed = (each for each in same if each.check == CERTIFICATE and each.subject != choice.subject)
            strays += [each for each in filed if each.subject.endswith((f".{kind}", f"_{kind}"))]
        return next((each for each in strays if (choice.when or datetime.max) < _newest_first(each) <= began), None)

    def _choices(self, subject: str, keys: Mapping[str, set[str]], wanted: Wanted) -> Iterator[Choice]:
        is_instrument, id = subject.startswith("instruments."), ""
        owner = wanted.ids.get(IDS.get(ENCLOSURE if is_instrument else subject, ""), "")
        began, every = wanted.began or datetime.max, {key for each in keys.values() for key in each}
        if is_instrument:
            id_key = f"{subject}.id"
            if not (id := wanted.ids.get(id_key, "")) and owner:
                named = _chosen(subject, "", self.of(subject, owner).get("", []), {id_key}, began)
                yield named
                if named.rivals:
                    return
                id, every = (named.taken[id_key].instrument if named.taken else ""), every - {id_key}
            found = self._of_instrument(subject, owner, id)
        else:
            found = self.of(subject, owner) if owner or subject == LABORATORY else {}
        if not wanted.began and (is_instrument or subject == ENCLOSURE):
            found = {"": found.get("", [])}
        for check in sorted(found, reverse=True):
            choice = _chosen(subject, check, found[check], keys.get(check, set()) if check else every, began)
            choice.instrument = id
            choice.stray = self._stray(choice, began)
            yield choice

    def in_force(self, wanted: Wanted) -> list[Choice]:
        """With no date for the test, no check of its equipment can be chosen."""
        subjects: dict[str, dict[str, set[str]]] = {}
        for key in wanted.keys:
            if place := place_of(key):
                subjects.setdefault(place[0], {}).setdefault(place[1], set()).add(key)
        found = (choice for subject, keys in subjects.items() for choice in self._choices(subject, keys, wanted))
        return [each for each in found if each.taken]
