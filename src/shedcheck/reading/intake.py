"""From files to claims: open each, apply the mappings that fit, and search the rest."""

from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from typing import cast

from msgspec import Struct

from shedcheck.bundle.catalog import Catalog
from shedcheck.model.assessment import File
from shedcheck.model.errors import (
    DAMAGED,
    EMPTY,
    NOTHING_FOUND,
    UNKNOWN_FORMAT,
    InputError,
    MissingExtra,
    Problem,
    ReaderFault,
    refusal,
)
from shedcheck.model.messages import Text, _
from shedcheck.model.record import FORMAT, How
from shedcheck.reading.binding.ledger import conflict_with
from shedcheck.reading.claims import Document, Fragment, Raw, Reader
from shedcheck.reading.finding.logger.logs import holds_a_log
from shedcheck.reading.finding.mapped.applying import Applied, Mapping
from shedcheck.reading.finding.mapped.fitting import best_fitting
from shedcheck.reading.finding.workbooks import find_in_workbook, habits_of, meta_claims
from shedcheck.reading.formats.workbook import Paper, Workbook
from shedcheck.reading.labels import Labels, fold, nearest_of
from shedcheck.reading.spelling.text import is_blank, printable


def _opened_by(reader: Reader, file: File, catalog: Catalog) -> object:
    try:
        return reader.open(file, catalog)
    except (InputError, KeyboardInterrupt, SystemExit, MemoryError, ImportError):
        raise
    # Parsers fail on damaged files in ways of their own, and a panic in calamine is not even an Exception.
    except BaseException as error:
        if getattr(reader.open, "__module__", "").startswith("shedcheck."):
            raise refusal(file.name, DAMAGED) from error
        text = _(
            "The reader “{name}” crashed ({reason}). Report this to its plugin's author.",
            name=reader.name,
            reason=type(error).__name__,
        )
        raise ReaderFault([Problem(file.name, "", text)]) from error


def open_file(file: File, readers: Sequence[Reader], catalog: Catalog) -> object:
    if not file.data[:4096].strip() and not file.data.strip():
        raise refusal(file.name, EMPTY)
    if file.extract:
        from shedcheck.reading.formats.documents.extracts import paper_from

        if paper := paper_from(file, catalog):
            return paper
    for reader in readers:
        if document := _opened_by(reader, file, catalog):
            return document
    raise refusal(file.name, UNKNOWN_FORMAT)


def unknown_procedure(name: str, known: Collection[str]) -> Text:
    return _(
        "There is no procedure “{name}”; the nearest is “{nearest}”. “shedcheck procedures” lists them all.",
        name=name[:80],
        nearest=nearest_of(name[:80], known) or "–",
    )


def _as_a_part(fragment: Fragment, own: Labels, test: Labels) -> Fragment:
    def is_lent(key: str) -> bool:
        if key == "procedure" or key.startswith("report."):
            return key in ("report.synthetic", "report.time_zone")
        return key in test.fields or bool(test.cell_of(key)) or not (key in own.fields or own.cell_of(key))

    fragment.values = [(key, raw) for key, raw in fragment.values if is_lent(key)]
    fragment.tables = [
        each for each in fragment.tables if each.keys[0] in test.tables or each.keys[0] not in own.tables
    ]
    return fragment


class Named(Struct, frozen=True):
    """A procedure, and where the files name it. `text` is what they say, if it is not its id."""

    procedure: str
    file: str
    at: str
    how: How
    text: str = ""


class Intake:
    """The files of one record, opened. `first_pass` are the labels that say which procedure it is.

    A record of a procedure that `supports_tests` lends a test its values, and keeps its own heading to itself.
    Where the same files are read several times, `kept` holds by name those that were opened.
    """

    def __init__(
        self,
        files: Sequence[File],
        readers: Sequence[Reader],
        first_pass: Labels,
        known: Collection[str],
        supports_tests: Callable[[str], bool],
        kept: dict[str, object] | None = None,
    ) -> None:
        self._first_pass, self._known, self._supports_tests = first_pass, known, supports_tests
        self.lenders: dict[str, str] = {}
        opened: list[tuple[str, object]] = []
        problems: list[Problem] = []
        kept = {} if kept is None else kept
        for file in files:
            try:
                if file.name not in kept:
                    kept[file.name] = open_file(file, readers, first_pass.catalog)
                opened.append((file.name, kept[file.name]))
            except (MissingExtra, ReaderFault):
                raise
            except InputError as error:
                problems += error.problems
        self.mappings = [document for _name, document in opened if isinstance(document, Mapping)]
        self.documents = [(name, document) for name, document in opened if not isinstance(document, Mapping)]
        if self.mappings and self.mappings[0].name == files[0].name:
            problems.append(Problem(files[0].name, "", _("This is a mapping. Add it to a record with --with.")))
        if problems:
            raise InputError(problems)
        self.supporting: list[str] = []
        self._choices = {str(each.spec.test) for each in self.mappings if each.spec.test is not None}
        self._found: dict[str, Fragment] = {}

    @property
    def workbooks(self) -> list[Workbook]:
        return [document for _name, document in self.documents if isinstance(document, Workbook)]

    @property
    def papers(self) -> list[Paper]:
        return [document for _name, document in self.documents if isinstance(document, Paper)]

    def trees(self, labels: Labels) -> list[Fragment]:
        """What the files that are no workbooks hold, such as JSON."""
        return [
            cast(Document, each).extract(labels) for _name, each in self.documents if not isinstance(each, Workbook)
        ]

    @cached_property
    def _meta(self) -> dict[str, Fragment]:
        return {
            name: meta_claims(document, self._first_pass, self._known)
            if isinstance(document, Workbook)
            else cast(Document, document).extract(self._first_pass)
            for name, document in self.documents
        }

    @property
    def laboratories_own(self) -> list[Workbook]:
        return [each for each in self.workbooks if not self._is_ours(each.name)]

    def _is_ours(self, name: str) -> bool:
        return any(key == "procedure" for key, _raw in self._meta[name].values)

    def _applied(self, labels: Labels, mappings: Sequence[Mapping] | None = None) -> list[tuple[Mapping, Applied]]:
        mappings = self.mappings if mappings is None else mappings
        others = [
            each.name for each in self.workbooks if mappings and (self._is_ours(each.name) or holds_a_log(each, labels))
        ]
        return [(mapping, mapping.apply(self.documents, labels, others)) for mapping in mappings]

    def fitting(self, offered: Sequence[Mapping]) -> tuple[list[str], list[Text]]:
        """The names of those that fit files which have no mapping yet, and any doubt about which does."""
        mapped = {name for _mapping, each in self._applied(self._first_pass) for name in each.files}
        return best_fitting(self._applied(self._first_pass, offered), mapped)

    def _search(self, name: str, document: object, labels: Labels, fitting: list[tuple[Mapping, Applied]]) -> Fragment:
        """A file's mapped claims, and whatever is to be read by label beside them."""
        mapped = [applied.files[name] for _mapping, applied in fitting]
        values, tables = [v for each in mapped for v in each.values], [t for each in mapped for t in each.tables]
        whole = bool(values) or any(not table.from_logger for table in tables)
        read_on = (
            not whole or self._is_ours(name) or any(mapping.spec.others == "read" for mapping, _applied in fitting)
        )
        if not isinstance(document, Workbook):
            fragment = Fragment(name) if mapped else cast(Document, document).extract(labels)
        elif read_on:
            logs = {log for _mapping, applied in fitting for log in applied.logs[name]}
            fragment = (
                self._found.pop(name) if name in self._found and not logs else find_in_workbook(document, labels, logs)
            )
        else:
            fragment = Fragment(name, habits=habits_of(document), notices=list(document.notices))
        keys, places = {key for key, _raw in values}, {raw.at for _key, raw in values}
        ignored = {key for mapping in self.mappings for key in mapping.ignored}
        settled = {key for mapping in self.mappings for key, each in mapping.spec.fields.items() if each.only}
        tabled = {table.keys[0] for table in tables if not table.from_logger}

        def is_news(key: str, raw: Raw) -> bool:
            cell = labels.cell_of(key)
            if key in ignored or (cell and cell[0] in tabled):
                return False
            if key not in keys:
                # What a later vocabulary adds, and no rule needs, must not undo an accepted mapping.
                if values and raw.how == "inferred" and labels.schema and not cell and key not in labels.schema.asked:
                    return False
                return raw.at not in places or raw.how == "labelled"
            # A second figure for a mapped field, as on a copied sheet, must not be hidden by the mapping.
            field = labels.tables[cell[0]].columns[cell[2]] if cell else labels.fields[key]
            return raw.tentative and raw.at not in places and key not in settled and field.kind == "number"

        fragment.values = [*values, *(claim for claim in fragment.values if is_news(*claim))]
        fragment.tables = [*tables, *(table for table in fragment.tables if table.keys[0] not in tabled)]
        return fragment

    def _sort_papers(self, labels: Labels) -> None:
        """Each document becomes the one test that was chosen from it, or an empty one if it only supports the record."""
        from shedcheck.reading.finding.several import tests_in
        from shedcheck.reading.papers import chosen_test, holds_a_record

        choice, chosen = next(iter(self._choices), None), False
        mapped = {name for _mapping, each in self._applied(labels) for name in each.files}
        for index, (name, paper) in enumerate(self.documents):
            if not isinstance(paper, Paper):
                continue
            whole = find_in_workbook(paper, labels)
            if tests := tests_in(paper, whole, labels):
                self.documents[index], chosen = (name, chosen_test(name, tests, choice)), True
            elif holds_a_record(whole, labels) or name in mapped:
                self._found[name] = whole
            else:
                self.supporting.append(name)
                self.documents[index] = name, paper.with_rows([])
        if len(self._choices) > 1 or (choice not in (None, "1") and not chosen):
            raise refusal(self.documents[0][0], _("It holds only one test. Leave out --test."))
        if len(self.supporting) == len(self.documents):
            raise refusal(self.supporting[0], NOTHING_FOUND)

    def fragments(
        self, labels: Labels, lent: Callable[[str], Labels] | None = None, *, strict: bool = True
    ) -> list[Fragment]:
        """One for each file, then one for each mapping. If `strict`, a file that gives nothing is refused.

        `lent` gives a procedure's labels, by which its record is read as a part.
        """
        if self.papers or self._choices:
            self._sort_papers(labels)
        applied = self._applied(labels)
        fragments = []
        for name, document in self.documents:
            fitting = [(mapping, each) for mapping, each in applied if name in each.files]
            if lent and name in self.lenders:
                own = lent(self.lenders[name])
                fragment = _as_a_part(self._search(name, document, own, fitting), own, labels)
            else:
                fragment = self._search(name, document, labels, fitting)
            fragments.append(fragment)
            if isinstance(document, Paper):
                from shedcheck.reading.papers import with_doubts, with_official_rows

                with_official_rows(fragment, labels)
                with_doubts(fragment, document, [scan for mapping in self.mappings for scan in mapping.spec.scans])
            for mapping, each in sorted(applied, key=lambda pair: name in pair[1].files):
                if each.fits or len(applied) == 1:
                    mapping.set_habits(fragment, name in each.files or mapping.locates_nothing)
        wrong_mapping = any(each.own.problems for _mapping, each in applied)
        for fragment in fragments if strict and not wrong_mapping else ():
            if not (
                fragment.values
                or fragment.tables
                or fragment.certificate
                or fragment.problems
                or fragment.file in self.supporting
                or any(notice.blocks for notice in fragment.notices)
            ):
                fragment.refuse("", NOTHING_FOUND)
        if not any(each.fits for _mapping, each in applied):
            for _mapping, each in applied:
                each.own.notice("", _("This mapping fits none of the files, and was not used."))
        return [*fragments, *(each.own for _mapping, each in applied)]

    def release(self) -> None:
        """What was found in a sheet points back at it, so its cells would wait for a full collection."""
        for workbook in self.workbooks:
            for sheet in workbook.sheets:
                sheet.found.clear()

    def named_procedure(self, fallback: str | None) -> Named | None:
        applied = [each for _mapping, each in self._applied(self._first_pass)]
        fragments = [*self._meta.values(), *(part for each in applied for part in (*each.files.values(), each.own))]
        named: list[Named] = []
        for fragment in fragments:
            for key, raw in fragment.values:
                text = printable(str(raw.value))
                if key == "format" and not is_blank(raw.value) and text.removesuffix(".0") != str(FORMAT):
                    raise refusal(
                        fragment.file,
                        _("Format {number} is unknown here. Upgrade shedcheck.", number=text[:20]),
                        raw.at,
                    )
                if key == "procedure" and not is_blank(raw.value):
                    named.append(
                        Named(
                            next((id for id in self._known if fold(id) == fold(text)), text),
                            fragment.file,
                            raw.at,
                            raw.how,
                        )
                    )
        if len(ids := {*(each.procedure for each in named), *filter(None, [fallback])}) > 1 and not all(
            map(self._supports_tests, ids)
        ):
            others = (each for each in named if len(self.documents) > 1 and self._supports_tests(each.procedure))
            self.lenders = {each.file: each.procedure for each in others}
            named = [each for each in named if each.file not in self.lenders]
        if named and named[0].procedure not in self._known:
            raise refusal(named[0].file, unknown_procedure(named[0].procedure, self._known), named[0].at)
        for other in named[1:]:
            if other.procedure not in (named[0].procedure, fallback):
                raise refusal(other.file, conflict_with(f"{named[0].file}: {named[0].at}"), other.at)
        if not named and (faults := [problem for each in applied for problem in each.own.problems]):
            raise InputError(faults)
        return named[0] if named else None
