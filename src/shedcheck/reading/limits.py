"""How much input is accepted. A three-day log at 1 Hz, 260,000 rows, is well inside every limit."""

from shedcheck.model.errors import refusal
from shedcheck.model.messages import Text, _

MIB = 1 << 20
FILE_BYTES = 128 * MIB
UNPACKED_BYTES = 256 * MIB
ROWS = 600_000
CELLS = 4_000_000
NESTING = 32
TEXT_LENGTH = 2_000
PARTS = 64
PAGES, SCANNED_PAGES = 200, 40
PIXELS = 120_000_000
DRAWING_BYTES = 16 * MIB
PRINTED_CELLS = 100_000
PROBLEMS_PER_COLUMN = 10
NOTICES = 50

_WHAT = {
    "bytes": _("bytes"),
    "unpacked": _("bytes when unpacked"),
    "rows": _("rows"),
    "cells": _("cells or values"),
    "nesting": _("levels of nesting"),
    "parts": _("files"),
    "pages": _("pages"),
    "scans": _("scanned pages"),
    "pixels": _("pixels in one picture"),
    "drawing": _("bytes of text and drawings"),
    "printed": _("cells or values"),
}
_LIMITS = {
    "bytes": FILE_BYTES,
    "unpacked": UNPACKED_BYTES,
    "rows": ROWS,
    "cells": CELLS,
    "nesting": NESTING,
    "parts": PARTS,
    "pages": PAGES,
    "scans": SCANNED_PAGES,
    "pixels": PIXELS,
    "drawing": DRAWING_BYTES,
    "printed": PRINTED_CELLS,
}


def too_large(what: str, limit: int = 0) -> Text:
    return _(
        "It has more than {limit} {things}. Leave out what the test does not need.",
        limit=f"{limit or _LIMITS[what]:,}",
        things=_WHAT[what],
    )


def check(file: str, what: str, amount: int) -> None:
    if amount > _LIMITS[what]:
        raise refusal(file, too_large(what))
