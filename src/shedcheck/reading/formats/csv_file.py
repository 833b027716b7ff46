"""CSV and TSV."""

import csv
import io
import re
from collections import Counter

from shedcheck.bundle.catalog import Catalog
from shedcheck.model.assessment import File
from shedcheck.model.errors import refusal
from shedcheck.model.messages import _
from shedcheck.reading import limits
from shedcheck.reading.formats.decoding import decode, opening
from shedcheck.reading.formats.sheets import Sheet
from shedcheck.reading.formats.workbook import Workbook

_DELIMITERS = "\t;,|，"


def _delimiter(text: str) -> str:
    """The one that splits most lines alike. A comma loses a tie, because it may be a decimal mark."""
    lines = re.sub(r'"[^"]*"', "", text[:20_000]).splitlines()[:200]

    def score(delimiter: str) -> float:
        counts = Counter(line.count(delimiter) for line in lines if delimiter in line)
        return (counts.total() + max(counts.values(), default=0) / 10) * (0.8 if delimiter in ",，" else 1)

    return max(_DELIMITERS, key=score)


def _with_tabs_for_alignment(text: str) -> str:
    """Columns that are aligned with spaces, and have no other delimiter."""
    lines = [line for line in text[:20_000].splitlines()[:200] if line.strip()]
    aligned = sum("  " in line.strip() and not any(each in line for each in _DELIMITERS) for line in lines)
    return re.sub(r"(?<=\S) {2,}", "\t", text) if aligned * 2 > len(lines) > 3 else text


def open_csv(file: File, catalog: Catalog) -> Workbook | None:
    if re.search(r"[\x00-\x08\x0e-\x19]", opening(file.data)) or file.data.startswith(b"%PDF"):
        return None
    limits.check(file.name, "rows", max(file.data.count(b"\n"), file.data.count(b"\r")))
    text = decode(file, catalog).rstrip("\x1a")
    if stated := re.match(r'"?sep=(.)"?\r?\n', text):
        delimiter, text = stated[1], "\n" + text[stated.end() :]
    else:
        text = _with_tabs_for_alignment(text)
        delimiter = _delimiter(text)
    limits.check(file.name, "cells", text.count(delimiter))
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        rows = list(reader)
    except (csv.Error, ValueError) as error:
        reason = _("The CSV is broken or cut off ({reason}). Mend it, or export it again.", reason=str(error))
        raise refusal(file.name, reason, f"line {reader.line_num}") from None
    if '="' in text:
        rows = [[re.sub(r'^="(.*)"$', r"\1", cell) for cell in row] for row in rows]
    return Workbook(file.name, [Sheet("", rows)])
