"""A test with what it takes from a laboratory's folder.

The index only says which files to look at. The choice is made again among those, as it is when a report is verified.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from shedcheck.bundle.catalog import Catalog, Phrasebook
from shedcheck.engine.assess import findings_alone
from shedcheck.host.gathering import is_a_setting
from shedcheck.host.lab.files import Filed, LabReader, companions
from shedcheck.host.lab.index import Contents, Said
from shedcheck.host.records import Records
from shedcheck.laboratory.lending import Lender, Lending, wanted_by
from shedcheck.laboratory.offers import ANY_INSTRUMENT, ENCLOSURE, IDS, Offer
from shedcheck.laboratory.shelf import Choice, Shelf, Wanted
from shedcheck.model.assessment import Assessment, File, LabFile
from shedcheck.model.errors import InputError
from shedcheck.model.messages import SCRIPTS, Text, _, listed, sentences
from shedcheck.model.record import Record
from shedcheck.model.schema import Schema
from shedcheck.reading.sources import Names, load_all

_MOST_WARNINGS, _MOST_OWNERS, _MOST_REMEMBERED = 5, 8, 256


class Taken(NamedTuple):
    """`hints` say why the folder gave nothing for something. They matter only if something is missing."""

    record: Record
    files: list[File]
    warnings: Sequence[Text] = ()
    hints: Sequence[Text] = ()


def _hints(shelf: Shelf, wanted: Wanted, choices: Sequence[Choice], schema: Schema) -> Iterator[Text]:
    for subject, key in IDS.items():
        if key not in schema.fields or not (owners := shelf.latest_owners(subject)):
            continue
        label, id = schema.fields[key].label, wanted.ids.get(key, "")
        known = listed([*owners[:_MOST_OWNERS], *["…"] * (len(owners) > _MOST_OWNERS)])
        if not id:
            yield _(
                "The test gives no “{label}”. The laboratory's folder has records of: {ids}.", label=label, ids=known
            )
        elif not shelf.of(subject, id):
            yield _(
                "The laboratory's folder has nothing for “{id}” ({label}). It has records of: {ids}.",
                id=id[:60],
                label=label,
                ids=known,
            )
        elif subject == ENCLOSURE and not wanted.began:
            yield _("The test has no date, so no check of the laboratory's folder could be chosen.")
        elif set(shelf.of(subject, id)) - {each.check for each in choices if each.subject == subject}:
            yield _("Some records of “{id}” are dated after the test, and were not used.", id=id[:60])


class Taker:
    """For one test. Its own files may come with those of a folder, as they do out of a report."""

    def __init__(self, records: Records, catalog: Catalog, files: Sequence[File], lab: Contents | None) -> None:
        self._records, self._catalog, self._lab = records, catalog, lab
        self._own = [*files[:1], *(each for each in files[1:] if not isinstance(each, LabFile))]
        self._offered: dict[str, File] = {each.sha256: each for each in files[1:] if isinstance(each, LabFile)}
        self._names, self._memo = Names(each.name for each in files), lab.memo if lab else {}
        for mapping in lab.having("mapping") if lab else ():
            self._offer(mapping.name)
        self._mappings = [each for each in self._offered.values() if is_a_setting(each)]
        self._reader = LabReader(records, self._mappings)

    def _offer(self, name: str) -> None:
        assert self._lab
        if (sha256 := (file := self._lab.file(name)).sha256) not in self._offered:
            self._offered[sha256] = replace(file, name=self._names.distinct(name))

    def mapped(self, procedure: str | None) -> tuple[Record, list[File], list[Text]]:
        """A mapping that nobody chose never stops a check that can go on without it."""
        files, doubts = self._reader.with_mappings(self._own)
        try:
            return self._reader.test(files, procedure), files, doubts
        except InputError as error:
            if len(files) == len(self._own):
                raise
            with suppress(InputError):
                names = listed(each.name for each in files[len(self._own) :])
                unused = _("{mapping} seems to fit, but was not used.", mapping=names)
                return self._reader.test(self._own, procedure), self._own, [sentences([unused, error.problems[0].text])]
            raise

    def _remembered(self, files: Sequence[File], procedure: str) -> Filed:
        key = (procedure, *((each.name, each.sha256) for each in (*files, *self._mappings)))
        if (filed := self._memo.get(key)) is None:
            if len(self._memo) > _MOST_REMEMBERED:
                self._memo.clear()
            filed = self._memo[key] = self._reader.read(files, procedure)
        assert isinstance(filed, Filed)
        return filed

    def _filed(self, procedure: str) -> dict[str, Filed]:
        files = {each.name: each for _hash, each in sorted(self._offered.items()) if not is_a_setting(each)}
        loggers = []
        for name, file in files.items():
            held = self._lab and self._lab.holdings.get(name)
            is_logger = held.role == "logger" if held and held.sha256 == file.sha256 else self._reader.is_logger(file)
            loggers += [name] * is_logger
        records = [name for name in files if name not in loggers]
        paired = companions(records, sorted(loggers))
        return {
            name: self._remembered([files[each] for each in (name, *paired.get(name, ()))], procedure)
            for name in records
        }

    def lender(self, name: str, procedure: str) -> Lender:
        """One of the folder's files, with its loggers' files."""
        assert self._lab
        files = [self._lab.file(each) for each in (name, *self._lab.holdings[name].logs)]
        return self._remembered(files, procedure).lender

    def _lend(self, own: Record, schema: Schema, wanted: Wanted, filed: dict[str, Filed]) -> tuple[Record, list[str]]:
        def read(choice: Choice, offer: Offer) -> Lender:
            if not offer.subject.startswith(ANY_INSTRUMENT):
                return filed[offer.file].lender
            return self._reader.certificate(filed[offer.file], choice.subject, offer.instrument, own.procedure)

        def failures(record: Record) -> set[str]:
            findings = findings_alone(record, schema, Phrasebook(self._catalog))
            return {each.rule for each in findings if each.status == "fail"}

        lending = Lending(own, schema, read, failures)
        for choice in Shelf(offer for each in filed.values() for offer in each.offers).in_force(wanted):
            lending.add(choice)
        return lending.close(), list(lending.used)

    def add_to(self, own: Record, wanted: Wanted | None = None) -> Taken:
        """With the files that were used."""
        schema = self._records.schema(own.procedure)
        wanted, hints = wanted or wanted_by(own, schema), list[Text]()
        if self._lab:
            choices = self._lab.shelf.in_force(wanted)
            hints += _hints(self._lab.shelf, wanted, choices, schema)
            for name in dict.fromkeys(name for choice in choices for name in choice.files):
                for each in (name, *self._lab.holdings[name].logs):
                    self._offer(each)
        filed = self._filed(own.procedure)
        record, used = self._lend(own, schema, wanted, filed)
        if len(used) < len(filed):
            # A file that gave nothing may still have kept an older value out.
            alone, _used = self._lend(own, schema, wanted, {name: filed[name] for name in filed if name in used})
            if (alone.notices, alone.provenance) != (record.notices, record.provenance):
                used = list(filed)
        files = [file for name in used for file in filed[name].files]
        doubts = [doubt for name in used for doubt in filed[name].doubts]
        # A test that has its own checks lacks nothing, yet was held against none of the folder's.
        unheld = hints[:1] if IDS[ENCLOSURE] in schema.fields and self._is_unheld(wanted) else []
        return Taken(record, files, [*doubts, *unheld, *self._maybe_misspelt(wanted)], hints)

    def _maybe_misspelt(self, wanted: Wanted) -> list[Text]:
        id = wanted.ids.get(IDS[ENCLOSURE], "")
        lone = self._lab.shelf.lone_checks(id, wanted.began) if self._lab and id and wanted.began else []
        return [
            _(
                "{file} has a later check of “{other}”, which no other file names. If it means {id}, correct it.",
                file=each.file,
                other=each.owner[:60],
                id=id[:60],
            )
            for each in lone[:3]
        ]

    def _is_unheld(self, wanted: Wanted) -> bool:
        shelf, id = self._lab and self._lab.shelf, wanted.ids.get(IDS[ENCLOSURE], "")
        return bool(shelf and shelf.latest_owners(ENCLOSURE) and not (id and shelf.of(ENCLOSURE, id)))

    def take(self, procedure: str | None) -> Taken:
        own, files, doubts = self.mapped(procedure)
        taken = self.add_to(own)
        added = {each.name: each for each in (*files[len(self._own) :], *taken.files)}
        attached = load_all(self._own[0], [*self._own[1:], *(added[name] for name in sorted(added))])
        return Taken(taken.record, attached, [*doubts, *taken.warnings], taken.hints)


def with_warnings(assessment: Assessment, taken: Taken, lab: Contents | None, catalog: Catalog) -> Assessment:
    """They are of the folder and not of the record, so they are no finding, and `verify` does not look for them."""
    say, unread = Phrasebook(catalog), list[Said](lab.warnings if lab else ())
    texts = [*taken.warnings, *(taken.hints if assessment.requests else ())]
    shown = [*say.each(texts), *(each["en"] for each in unread[:_MOST_WARNINGS])]
    if len(unread) > _MOST_WARNINGS:
        shown.append(say(_("“shedcheck lab” names {count} more.", count=len(unread) - _MOST_WARNINGS)))
    if not shown:
        return assessment
    translations = {
        str(script): assessment.translations.get(script, {})
        | say.translations[script]
        | {each["en"]: each[script] for each in unread[:_MOST_WARNINGS]}
        for script in SCRIPTS
    }
    return replace(assessment, lab_warnings=tuple(dict.fromkeys(shown)), translations=translations)
