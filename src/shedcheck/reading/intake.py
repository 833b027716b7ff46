"""From files to a record: open each, learn the procedure, then read by its labels."""

import difflib
from collections.abc import Callable, Collection, Sequence
from functools import partial

from shedcheck.catalog import Catalog
from shedcheck.model.assessment import File
from shedcheck.model.errors import InputError, Problem, refusal
from shedcheck.model.messages import Text, _
from shedcheck.model.record import FORMAT
from shedcheck.reading.binding.binder import conflict_with
from shedcheck.reading.claims import Document, Fragment, Layout, Reader
from shedcheck.reading.labels import Labels, fold
from shedcheck.reading.spelling.values import is_blank, printable


def _contained(name: str, work: Callable[[], Document | None]) -> Document | None:
    try:
        return work()
    except (InputError, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    # Parsers fail on damaged files in ways of their own, and a panic in calamine is not even an Exception.
    except BaseException as error:
        raise refusal(name, _("The file is damaged or cut off. Get a complete copy.")) from error


def open_file(file: File, readers: Sequence[Reader], catalog: Catalog) -> Document:
    if not file.data[:4096].strip() and not file.data.strip():
        raise refusal(file.name, _("The file is empty. Get a complete copy."))
    for reader in readers:
        if document := _contained(file.name, partial(reader.open, file, catalog)):
            return document
    raise refusal(file.name, _("This is not a workbook, CSV, XML or JSON file. Save it as one of those."))


def unknown_procedure(name: str, known: Collection[str]) -> Text:
    nearest = difflib.get_close_matches(name[:80], known, 1, cutoff=0)
    return _(
        "There is no procedure “{name}”; the nearest is “{nearest}”. “shedcheck procedures” lists them all.",
        name=name[:80],
        nearest=nearest[0] if nearest else "–",
    )


class Intake:
    """The files of one record, opened."""

    def __init__(self, files: Sequence[File], readers: Sequence[Reader], catalog: Catalog) -> None:
        self._documents: list[tuple[str, Document]] = []
        problems: list[Problem] = []
        for file in files:
            try:
                self._documents.append((file.name, open_file(file, readers, catalog)))
            except InputError as error:
                problems += error.problems
        self._layouts = [document for _name, document in self._documents if isinstance(document, Layout)]
        mappings = [layout.name for layout in self._layouts]
        if len(mappings) > 1 or files[0].name in mappings:
            problems.append(Problem(mappings[-1], "", _("A check takes one mapping, added to a record with --with.")))
        if problems:
            raise InputError(problems)

    def fragments(self, labels: Labels) -> list[Fragment]:
        plain = [(name, document) for name, document in self._documents if not isinstance(document, Layout)]
        fragments = (
            self._layouts[0].apply(plain, labels) if self._layouts else [each.extract(labels) for _name, each in plain]
        )
        wrong_mapping = any(fragment.problems for fragment in fragments[len(plain) :])
        for fragment in fragments[: len(plain)] if labels.schema and not wrong_mapping else ():
            empty = not (fragment.values or fragment.tables or fragment.certificate or fragment.problems)
            if empty:
                fragment.refuse("", _("No part of a record was found here. Use the template's labels, or a mapping."))
        return fragments

    def procedure(self, labels: Labels, known: Collection[str], fallback: str | None) -> str:
        named: list[tuple[str, str, str]] = []
        for fragment in self.fragments(labels):
            for key, raw in fragment.values:
                text = printable(str(raw.value))
                if key == "format" and not is_blank(raw.value) and text.removesuffix(".0") != str(FORMAT):
                    raise refusal(
                        fragment.file,
                        _("Format {number} is unknown here. Upgrade shedcheck.", number=text[:20]),
                        raw.at,
                    )
                if key == "procedure" and not is_blank(raw.value):
                    named.append((fragment.file, raw.at, next((id for id in known if fold(id) == fold(text)), text)))
        if not named:
            if fallback:
                return fallback
            reason = _(
                "No record was found: nothing names a procedure. Start from “shedcheck template”, or add a mapping."
            )
            raise refusal(self._documents[0][0], reason)
        first_file, first_at, procedure = named[0]
        if procedure not in known:
            raise refusal(first_file, unknown_procedure(procedure, known), first_at)
        for file, at, other in named[1:]:
            if other not in (procedure, fallback):
                raise refusal(file, conflict_with(f"{first_file}: {first_at}"), at)
        return procedure
