"""A file of sheets."""

from collections.abc import Sequence
from datetime import date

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
