"""Adding to a test's record what was in force. What its own files say comes first."""

from collections.abc import Callable, Collection, Iterable, Sequence
from datetime import date, datetime, time
from typing import Any

from msgspec import Struct

from shedcheck.laboratory.offers import IDS, Offer, date_of, digest_of, place_of, text_of
from shedcheck.laboratory.shelf import Choice, Wanted
from shedcheck.model.copies import replace
from shedcheck.model.errors import Problem
from shedcheck.model.fields import Field
from shedcheck.model.messages import Text, _, listed, sentences
from shedcheck.model.record import Notice, Record
from shedcheck.model.schema import Schema, TableSchema
from shedcheck.model.terms import Context, Gap
from shedcheck.rules.evaporative import fields as shed

_SYNTHETIC, _MOST_NAMED = "report.synthetic", 6
_DATES = ("report.tested_on", "report.issued_on")


class Lender(Struct, frozen=True):
    """A file of the folder as it was read, with the name of the file in every place."""

    record: Record
    schema: Schema
    problems: Sequence[Problem] = ()


def _began(record: Record, schema: Schema) -> datetime | None:
    context = Context(record)
    try:
        return context.get(shed.test_start)
    except Gap:
        # With only the day, all that was done on it may have come first.
        stated = record.entries.get(_DATES[0])
        days = [datetime.combine(stated.value, time.max)] if stated else []
        places = {place for key in (*record.entries, *record.tables) if (place := place_of(key)) and place[1]}
        checked = (date_of(record, *place) for place in places if schema.procedure.supports_tests)
        return max([*days, *filter(None, checked)], default=None)
    finally:
        context.release()


def wanted_by(record: Record, schema: Schema, today: bool = False) -> Wanted:
    """A test that is yet to run wants what is in force `today`."""
    ids = {key: text_of(record, key) for key in record.entries if key.endswith(".id") or key in IDS.values()}
    return Wanted(
        schema.items.keys(), ids, datetime.combine(date.today(), time.max) if today else _began(record, schema)
    )


def _is_same_kind(field: Field[Any], other: Field[Any]) -> bool:
    return (field.kind, field.unit) == (other.kind, other.unit)


def _copy(key: str, lender: Lender, into: Record, schema: Schema) -> bool:
    """Two procedures may mean different things by one key, and then nothing is copied."""
    own, theirs = schema.items[key], lender.schema.items.get(key)
    if isinstance(own, Field) and isinstance(theirs, Field) and (entry := lender.record.entries.get(key)):
        if _is_same_kind(own, theirs) and (own.kind != "choice" or own.open_ended or entry.value in own.choices):
            into.entries[key] = entry
            return True
    elif isinstance(own, TableSchema) and isinstance(theirs, TableSchema) and (rows := lender.record.tables.get(key)):
        columns = {
            name: values
            for name, values in rows.columns.items()
            if name in own.columns and _is_same_kind(own.columns[name], theirs.columns[name])
        }
        if columns:
            into.tables[key] = replace(rows, columns=columns)
            return True
    return False


def _copy_of(record: Record) -> Record:
    return replace(
        record,
        entries=dict(record.entries),
        tables=dict(record.tables),
        notices=list(record.notices),
        provenance=list(record.provenance),
    )


class Lending:
    """`read` gives the file behind an offer, and `failures` the rules that a record fails."""

    def __init__(
        self,
        own: Record,
        schema: Schema,
        read: Callable[[Choice, Offer], Lender],
        failures: Callable[[Record], Collection[str]],
    ) -> None:
        self._own, self._schema, self._read, self._failures = own, schema, read, failures
        self.record, self.used = _copy_of(own), dict[str, None]()
        self._disputes: list[tuple[Choice, dict[str, Offer], Text]] = []
        self._unsettled: set[str] = set()

    def _has(self, key: str, record: Record) -> bool:
        return key in record.entries or key in record.tables

    def _labels(self, keys: Iterable[str]) -> Text:
        items = [self._schema.items[key] for key in keys]
        labels = [each.label if isinstance(each, Field) else each.table.label for each in items]
        return listed([*labels[:_MOST_NAMED], *["…"] * (len(labels) > _MOST_NAMED)])

    def _note(self, file: str, text: Text, blocks: bool) -> None:
        self.used[file] = None
        self.record.notices.append(Notice(file, text, blocks))

    def _tell_problems(self, file: str, lender: Lender) -> None:
        for problem in lender.problems:
            self.used[file] = None
            self.record.notices.append(Notice(problem.where or file, problem.text, True))

    def _take(self, choice: Choice, key: str, offer: Offer) -> None:
        lender = self._read(choice, offer)
        self._tell_problems(offer.file, lender)
        if not _copy(key, lender, self.record, self._schema):
            return
        # What a file was chosen by must be accepted as its values must.
        chosen_by = (*IDS.values(), *_DATES, f"{choice.subject}.id")
        self.record.provenance += [
            each
            for each in lender.record.provenance
            if f"{each.key}.".startswith(f"{key}.") or (each.how == "inferred" and each.key in chosen_by)
        ]
        self.used[offer.file] = None
        self.record.notices += lender.record.notices
        synthetic = lender.record.entries.get(_SYNTHETIC)
        if synthetic and synthetic.value and _SYNTHETIC in self._schema.fields:
            self.record.entries[_SYNTHETIC] = synthetic

    def _name_rivals(self, choice: Choice, keys: Collection[str]) -> None:
        pairs: dict[tuple[str, str], list[str]] = {}
        for key in keys:
            pairs.setdefault((choice.taken[key].file, choice.rivals[key].file), []).append(key)
            for offer in (choice.taken[key], choice.rivals[key]):
                self._tell_problems(offer.file, self._read(choice, offer))
        for (first, second), own in pairs.items():
            self.used[first] = None
            text = _(
                "This and {other} disagree on {labels}, and their dates do not say which was in force. Neither was used. Correct or date one, or take it out of the laboratory's folder.",
                other=first,
                labels=self._labels(own),
            )
            self._note(second, text, True)

    def _name_undated(self, choice: Choice, undated: Offer) -> None:
        self.used |= dict.fromkeys(choice.files)
        self._tell_problems(undated.file, self._read(choice, undated))
        text = _(
            "This has a check with no clear date, which may be later than the one in {other}. Neither was used. Date it, or take it out of the laboratory's folder.",
            other=choice.files[0],
        )
        self._note(undated.file, text, True)

    def _differing(self, offers: dict[str, Offer]) -> dict[str, Offer]:
        own = self._own
        return {k: each for k, each in offers.items() if self._has(k, own) and digest_of(own, k) != each.values[k]}

    def _is_outdated(self, choice: Choice, key: str, offer: Offer) -> bool:
        own, theirs = (each.entries.get(key) for each in (self._own, self._read(choice, offer).record))
        return bool(own and theirs and type(own.value) is type(theirs.value) is date and theirs.value < own.value)

    def _dispute(self, choice: Choice, offers: dict[str, Offer]) -> None:
        by_file: dict[str, dict[str, Offer]] = {}
        for key, offer in self._differing(offers).items():
            # A new check of the equipment rightly changes what an earlier one said.
            if choice.check or not (self._schema.procedure.supports_tests or self._is_outdated(choice, key, offer)):
                by_file.setdefault(offer.file, {})[key] = offer
        for own in by_file.values():
            text = _("This differs from the test's own files, which were used, on {labels}.", labels=self._labels(own))
            self._disputes.append((choice, own, text))

    def _own_keys(self, choice: Choice) -> list[str]:
        keys = (*self._own.entries, *self._own.tables)
        return [key for key in keys if place_of(key) == (choice.subject, choice.check)]

    def _has_another_check(self, choice: Choice) -> bool:
        """Parts of two checks are never put together."""
        when = date_of(self._own, choice.subject, choice.check) if choice.check else None
        if not (when and choice.when and when != choice.when):
            return False
        if choice.when > when:
            text = _(
                "This check of {day} is later than the one in the test's own files, which was used.", day=choice.when
            )
            self._disputes += [(choice, {**choice.taken, **rivals}, text) for rivals in ({}, choice.rivals)]
        return True

    def add(self, choice: Choice) -> None:
        if self._has_another_check(choice):
            return
        self._dispute(choice, choice.taken)
        self._dispute(choice, choice.rivals)
        if choice.stray:
            text = _(
                "This check of {day} names no enclosure, and is later than the one that was used. Give its “Enclosure id”.",
                day=choice.stray.when,
            )
            elsewhere = _(
                "This later certificate of the same instrument is filed for another use. File it for this one too."
            )
            self._note(choice.stray.file, elsewhere if choice.stray.instrument else text, True)
        absent = [key for key in choice.taken if not (self._has(key, self.record) or key in self._unsettled)]
        if choice.undated and absent:
            self._name_undated(choice, choice.undated)
            self._unsettled.update(absent)
            return
        contested = list(choice.rivals) if choice.check and absent else [k for k in choice.rivals if k in absent]
        self._name_rivals(choice, contested)
        if choice.check and contested:
            self._unsettled.update(absent)
            return
        for key in (key for key in absent if key not in contested):
            self._take(choice, key, choice.taken[key])

    def _would_fail(self, choice: Choice, offers: dict[str, Offer], failed: Collection[str]) -> bool:
        other = _copy_of(self.record)
        for key in self._own_keys(choice) if choice.check else ():
            other.entries.pop(key, None)
            other.tables.pop(key, None)
        for key, offer in ({**choice.taken, **offers} if choice.check else offers).items():
            lender = self._read(choice, offer)
            if lender.problems:
                return True
            _copy(key, lender, other, self._schema)
        return any(rule not in failed for rule in self._failures(other))

    def close(self) -> Record:
        """A difference is a warning, unless the folder's values would fail the test."""
        failed = self._failures(self.record) if self._disputes else ()
        for choice, offers, text in self._disputes:
            blocks = self._would_fail(choice, offers, failed)
            advice = _("With these values the test would not pass. Correct whichever is wrong.") if blocks else ""
            files = [each.file for each in offers.values()]
            self.used |= dict.fromkeys([*files, *(choice.files if choice.check else ())])
            self._note(files[0], sentences([text, advice]), blocks)
        self.record.notices[:] = dict.fromkeys(self.record.notices)
        self.record.provenance[:] = dict.fromkeys(self.record.provenance)
        return self.record
