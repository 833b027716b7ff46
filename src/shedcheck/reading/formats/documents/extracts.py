"""What was read from a document's pages, as a file that spares reading or recognising them again."""

import msgspec
from msgspec import Struct

from shedcheck.bundle.catalog import Catalog
from shedcheck.bundle.version import VERSION
from shedcheck.model.assessment import File
from shedcheck.model.messages import Message, Text, render
from shedcheck.model.record import Notice
from shedcheck.reading import limits
from shedcheck.reading.formats.sheets import Sheet
from shedcheck.reading.formats.workbook import Doubt, Paper

_Said = tuple[str, dict[str, str]]


class _Extract(Struct):
    sha256: str
    version: str
    rows: list[list[str]]
    places: list[tuple[int, int, str, int]]
    doubts: dict[str, tuple[_Said, tuple[str, ...]]]
    recognised: list[str]
    page_starts: list[int]
    notices: list[tuple[str, _Said]]


class _Head(Struct):
    sha256: str


def _plain(text: Text) -> _Said:
    if isinstance(text, Message):
        return text.text, {name: render(value, {}) for name, value in text.values}
    return str(text), {}


def extract_of(paper: Paper) -> bytes:
    sheet = paper.sheets[0]
    return msgspec.json.encode(
        _Extract(
            paper.sha256,
            VERSION,
            sheet.rows,
            [(*cell, place, sheet.widths.get(cell, 1)) for cell, place in sheet.places.items()],
            {place: (_plain(doubt.reason), doubt.words) for place, doubt in paper.doubts.items()},
            sorted(paper.recognised),
            list(paper.page_starts),
            [(each.place, _plain(each.text)) for each in paper.notices],
        )
    )


def extracted_from(extract: bytes) -> str:
    """The hash of its document, or nothing if it is no extract."""
    try:
        return msgspec.json.decode(extract, type=_Head).sha256
    except (msgspec.MsgspecError, ValueError):
        return ""


def paper_from(file: File, catalog: Catalog) -> Paper | None:
    """None if the extract is not this file's or this version's. The file is then read as usual."""

    def worded(said: _Said) -> Text:
        message = Message(said[0], tuple(said[1].items()))
        if said[0] not in catalog["zh-Hant"]:
            return said[0]
        str(message)
        return message

    try:
        kept = msgspec.json.decode(file.extract, type=_Extract)
        doubts = {place: Doubt(worded(said), words) for place, (said, words) in kept.doubts.items()}
        notices = [Notice(place, worded(said)) for place, said in kept.notices]
    except (msgspec.MsgspecError, ValueError, KeyError):
        return None
    if (kept.sha256, kept.version) != (file.sha256, VERSION):
        return None
    limits.check(file.name, "cells", sum(map(len, kept.rows)) + len(kept.rows))
    places = {(row, column): place for row, column, place, _width in kept.places}
    widths = {(row, column): width for row, column, _place, width in kept.places if 1 < width < 1000}
    sheet = Sheet("", kept.rows, places=places, widths=widths)
    paper = Paper(file.name, sheet, kept.sha256, doubts, set(kept.recognised), kept.page_starts)
    paper.notices = notices
    return paper
