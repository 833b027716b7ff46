"""The files of one record. One of our own reports stands for the files that it carries."""

import json
from collections.abc import Iterable, Sequence

from shedcheck.model.assessment import File
from shedcheck.reading.formats.documents.kinds import is_pdf
from shedcheck.reading.sources import Source, load_all


def is_our_report(file: File) -> bool:
    if not is_pdf(file):
        return False
    from shedcheck.reading.formats.documents.pdf_checks import is_ours

    return is_ours(file)


def _unpacked(files: Sequence[File], procedure: str | None) -> tuple[list[File], str | None]:
    """With the procedure that the first was judged under, unless its own words named that."""
    if not any(map(is_pdf, files)):
        return list(files), procedure
    from shedcheck.reading.formats.documents.pdf_checks import carried

    inner: list[File] = []
    for file in files:
        found = carried(file) if is_pdf(file) else None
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
    return _unpacked(files, procedure)
