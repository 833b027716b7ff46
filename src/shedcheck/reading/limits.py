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
PROBLEMS_PER_COLUMN = 10
NOTICES = 50

_WHAT = {
    "bytes": _("bytes"),
    "unpacked": _("bytes when unpacked"),
    "rows": _("rows"),
    "cells": _("cells or values"),
    "nesting": _("levels of nesting"),
    "parts": _("files"),
}
_LIMITS = {
    "bytes": FILE_BYTES,
    "unpacked": UNPACKED_BYTES,
    "rows": ROWS,
    "cells": CELLS,
    "nesting": NESTING,
    "parts": PARTS,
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
