"""A file of sheets."""

import copy
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from datetime import date
from typing import Any, NamedTuple

from shedcheck.model.messages import Text
from shedcheck.model.record import Notice
from shedcheck.reading.formats.sheets import Sheet

# Cell A2 of the sheet that a marked workbook gains, which is no part of the record.
FINDINGS_MARK = "shedcheck: findings"


class Workbook:
    """`epoch` is day 0 of the file's date numbers, if it has any."""

    def __init__(
        self, name: str, sheets: Sequence[Sheet], epoch: date | None = None, notices: Sequence[Notice] = ()
    ) -> None:
        self.name, self.sheets, self.epoch, self.notices = name, sheets, epoch, notices

    @property
    def data_sheets(self) -> list[Sheet]:
        return [sheet for sheet in self.sheets if sheet.cell(1, 0) != FINDINGS_MARK]


class Doubt(NamedTuple):
    """Why a cell cannot be trusted. With `words`, only a value that holds one of them is in doubt."""

    reason: Text
    words: tuple[str, ...] = ()

    def touches(self, value: str) -> bool:
        bare = "".join(unicodedata.normalize("NFKC", value).split())
        return not self.words or any(word in bare or bare in word for word in self.words)


class Paper(Workbook):
    """A PDF, a Word file or a scan, as one sheet. `doubts` and `recognised` go by a cell's place."""

    def __init__(
        self,
        name: str,
        sheet: Sheet,
        sha256: str,
        doubts: Mapping[str, Doubt],
        recognised: Collection[str],
        page_starts: Sequence[int],
    ) -> None:
        super().__init__(name, [sheet])
        self.sha256, self.doubts, self.recognised, self.page_starts = sha256, doubts, recognised, page_starts

    def without_rows(self, rows: list[list[Any]], dropped: Collection[int]) -> "Paper":
        """The rows below them close up, so that no gap parts a table from its headings."""
        whole, kept = self.sheets[0], [row for row in range(len(rows)) if row not in dropped]
        part, now = self.with_rows([rows[row] for row in kept]), {row: new for new, row in enumerate(kept)}
        part.sheets[0].places = {(now[row], c): each for (row, c), each in whole.places.items() if row in now}
        part.sheets[0].widths = {(now[row], c): each for (row, c), each in whole.widths.items() if row in now}
        return part

    def with_rows(self, rows: list[list[Any]]) -> "Paper":
        whole = self.sheets[0]
        part = copy.copy(self)
        part.sheets = [Sheet(whole.name, rows, places=whole.places, widths=whole.widths)]
        return part
