"""Where each record's report and marked copy go."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from msgspec import Struct

from shedcheck.cli.archives import Item
from shedcheck.model.errors import refusal
from shedcheck.model.messages import _
from shedcheck.reports.names import MARKED_PDF, safe_names, with_ending

_ENDINGS = {"pdf": (".pdf",), "annotated": (".xlsx", MARKED_PDF), "request": ("-request.pdf",)}
# The letter as text, and the workbook for the reply, go beside the letter.
WITH_THE_LETTER = {"request text": ".txt", "reply": "-reply.xlsx"}


class Destination(Struct, frozen=True):
    """A marked copy is a workbook or a PDF, as its record turns out to be, so in a folder it has a path for each."""

    paths: tuple[Path, ...]

    def path_for(self, data: bytes) -> Path:
        is_pdf = data.startswith(b"%PDF")
        path, (right, wrong) = self.paths[-is_pdf], (".pdf", ".xlsx") if is_pdf else (".xlsx", ".pdf")
        if path.suffix.lower() == wrong:
            raise refusal(str(path), _("For this record, the name must end in {ending}.", ending=right))
        return path


def _is_a_files_name(target: str, report: str) -> bool:
    return Path(target).suffix.lower() in {".pdf", *_ENDINGS[report]}


def beside_the_letter(letter: Destination, report: str) -> Destination:
    path, ending = letter.paths[0], WITH_THE_LETTER[report]
    stem = path.stem.removesuffix("-request") if report == "reply" else path.stem
    return Destination((path.with_name(stem + ending),))


def names_one_file(targets: Mapping[str, str]) -> bool:
    return all(_is_a_files_name(target, report) for report, target in targets.items())


def destinations(target: str, report: str, items: Sequence[Item], many: bool) -> list[Destination]:
    path = Path(target)
    if not (many or path.is_dir() or target.endswith(("/", os.sep))):
        return [Destination((path,))]
    if _is_a_files_name(target, report) and not path.is_dir():
        raise refusal(target, _("There are several records, so name a folder here."))
    names = (safe_names(with_ending(item.within, ending) for item in items) for ending in _ENDINGS[report])
    return [Destination(tuple(path / name for name in each)) for each in zip(*names, strict=True)]
