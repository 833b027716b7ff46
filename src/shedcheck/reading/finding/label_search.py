"""Finding a mapping's labels on a sheet."""

from collections.abc import Collection
from typing import NamedTuple

from shedcheck.reading.finding.cells import is_number, pairs_in
from shedcheck.reading.formats.sheets import Sheet
from shedcheck.reading.labels import fold, spellings_of
from shedcheck.reading.spelling.headings import split_heading, without_asides
from shedcheck.reading.spelling.text import shown

ROWS_SEARCHED = 2_000


class Hit(NamedTuple):
    """`inline` is the value that follows the label in the same cell."""

    row: int
    column: int
    text: str
    inline: str | None = None


def _folded(label: str) -> str:
    return fold(label) or label.strip()


def spellings(cell: str) -> set[str]:
    """A cell in whole, and without its unit or what stands in brackets."""
    name = split_heading(cell).name
    return {_folded(cell), fold(name), fold(without_asides(name)), *(label for label, _unit in spellings_of(cell))} - {
        ""
    }


def names_it(cell: str, wanted: str) -> bool:
    return _folded(wanted) in spellings(cell)


class LabelSearch:
    def __init__(self, sheet: Sheet) -> None:
        self._hits: dict[str, list[Hit]] = {}
        for row, cells in enumerate(sheet.rows[:ROWS_SEARCHED]):
            for column, cell in enumerate(cells):
                if (
                    type(cell) is str
                    and cell
                    and len(cell) < 600
                    and (row < 200 or not cell[0].isdigit() or cell[-1].isalpha())
                ):
                    names = {_folded(cell)} if is_number(cell) else spellings(cell)
                    inline = {
                        name: Hit(row, column, label, value)
                        for label, value in pairs_in(cell)
                        for name in spellings(label)
                    }
                    for name, hit in (inline | dict.fromkeys(names, Hit(row, column, cell))).items():
                        self._hits.setdefault(name, []).append(hit)
                elif row < 200 and type(cell) in (int, float):
                    self._hits.setdefault(_folded(shown(cell)), []).append(Hit(row, column, shown(cell)))

    @staticmethod
    def of(sheet: Sheet) -> "LabelSearch":
        search: LabelSearch = sheet.found.get("labels") or sheet.found.setdefault("labels", LabelSearch(sheet))
        return search

    def find(
        self, label: str, below: str | None = None, titles: Collection[str] = (), *, exact: bool = True
    ) -> list[Hit]:
        """A whole cell goes before a part of one. With `below`, those from that title down to the next of `titles`."""
        hits = self._hits.get(_folded(label), [])
        if below is not None:
            if not (tops := self.find(below)):
                return []
            top = tops[0].row
            bottom = min(
                (hit.row for title in titles for hit in self.find(title)[:1] if hit.row > top), default=ROWS_SEARCHED
            )
            hits = [hit for hit in hits if top <= hit.row < bottom]
        return [hit for hit in hits if exact and _folded(hit.text) == _folded(label) and hit.inline is None] or hits
