"""The files of one record. One of our own reports stands for the files that it carries."""

import json
import os
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TypeAlias

from shedcheck.model.assessment import Assessment, File, LabFile
from shedcheck.model.errors import refusal
from shedcheck.model.messages import _
from shedcheck.reading.formats.documents.kinds import is_document, is_pdf, is_picture
from shedcheck.reading.sources import Source, load, load_all

Compared: TypeAlias = Assessment | Source | Sequence[Source]
_RECORD_ENDINGS = (".json", ".xml", ".xlsx", ".xlsm", ".ods", ".xls")
_NOT_RECORDS = (".gif", ".doc", ".md", ".xsd", ".jsonl", ".p12", ".db", ".ini", "-request.txt")
_READ_ME = re.compile(r"(?:read[-_ ]?me|notes?|[說说]明|[備备][註注])(?:\.txt)?", re.IGNORECASE)


def is_hidden(parts: Iterable[str]) -> bool:
    return any(part.startswith((".", "~$", "__MACOSX")) and part != ".." for part in parts)


def cannot_be_a_record(name: str) -> bool:
    return name.lower().endswith(_NOT_RECORDS) or bool(_READ_ME.fullmatch(name))


def is_a_setting(file: File) -> bool:
    """A mapping or a review."""
    return file.name.lower().endswith(".toml")


def is_review(file: File) -> bool:
    return is_a_setting(file) and any(line.strip().startswith(b"[review]") for line in file.data.splitlines())


def candidates_to_lead(files: Iterable[File]) -> list[File]:
    """Workbooks and records come before text, text before documents, and a reply after all."""
    return sorted(
        (file for file in files if not is_a_setting(file)),
        key=lambda file: (
            file.name.endswith("-reply.xlsx"),
            not file.name.lower().endswith(_RECORD_ENDINGS),
            is_document(file),
            is_picture(file),
        ),
    )


def files_of(side: Compared, is_logger: Callable[[File], bool]) -> Sequence[Source]:
    """The main file, and then the parts."""
    if isinstance(side, Assessment):
        if not side.files:
            raise ValueError("an assessment must be fresh from validate to be compared")
        return side.files
    if isinstance(side, Sequence) and not isinstance(side, str | bytes):
        return side
    if not (isinstance(side, str | os.PathLike) and (folder := Path(side)).is_dir()):
        return [side]
    paths = (
        path for path in sorted(folder.rglob("*")) if path.is_file() and not is_hidden(path.relative_to(folder).parts)
    )
    files = [load(path) for path in paths if not cannot_be_a_record(path.name)]
    return led_by_its_record(str(folder), files, is_logger)


def led_by_its_record(folder: str, files: Sequence[File], is_logger: Callable[[File], bool]) -> list[File]:
    files = [file for file in files if not (is_our_report(file) or is_review(file))]
    if not (main := next((file for file in candidates_to_lead(files) if not is_logger(file)), None)):
        raise refusal(folder, _("There is no record in it."))
    return [main, *(file for file in files if file is not main)]


def is_our_report(file: File) -> bool:
    if not is_pdf(file):
        return False
    from shedcheck.reading.formats.documents.pdf_checks import is_ours

    return is_ours(file)


def unpacked(files: Sequence[File], procedure: str | None) -> tuple[list[File], str | None]:
    """With the procedure that the first was judged under, unless its own words named that."""
    if not any(is_pdf(file) and not isinstance(file, LabFile) for file in files):
        return list(files), procedure
    from shedcheck.reading.formats.documents.pdf_checks import carried

    inner: list[File] = []
    for file in files:
        found = carried(file) if is_pdf(file) and not isinstance(file, LabFile) else None
        if found and not inner and all(claim.key != "procedure" for claim in found[0].claims):
            procedure = procedure or found[0].procedure
        inner += found[1] if found else [file]
    return load_all(inner[0], inner[1:]), procedure


def gathered(
    source: Source, parts: Iterable[Source], procedure: str | None, test: str | int | None
) -> tuple[list[File], str | None]:
    files = load_all(source, parts)
    if test is not None:
        # As a mapping, the choice is attached to the report, and holds when that is verified.
        choice = f"format = 1\ntest = {json.dumps(' '.join(str(test).split()), ensure_ascii=False)}\n"
        files = load_all(files[0], [*files[1:], File("chosen-test.toml", choice.encode(errors="replace"))])
    return unpacked(files, procedure)
