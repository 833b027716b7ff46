"""A document as a workbook of one sheet, which the finders read as any other."""

import re
from collections.abc import Iterable, Sequence

from shedcheck.model.copies import replace
from shedcheck.reading.formats.documents.columns import blocks_of
from shedcheck.reading.formats.documents.pieces import Cell, Row
from shedcheck.reading.formats.sheets import Sheet
from shedcheck.reading.formats.workbook import Doubt, Paper

_IDLING = re.compile(r"0 ?[(（](?:惰轉|怠速|idl\w+)[)）]")


def _without_colons(cells: Sequence[Cell]) -> list[Cell]:
    """A colon may have a column of its own, or stand at the head of the value."""
    kept = [
        replace(cell, text=re.sub(r"^[:：]\s*|^=\s*(?=$|[\d<])", "", cell.text)) if index else cell
        for index, cell in enumerate(cells)
    ]
    kept = [replace(cell, text=re.sub(r"(?<=[A-Z]{4})\.+ ?:", ":", cell.text)) for cell in kept]
    kept = [replace(cell, text="0") if _IDLING.fullmatch(cell.text) else cell for cell in kept]
    return _closed_up([cell for cell in kept if cell.text])


def _closed_up(cells: Sequence[Cell]) -> list[Cell]:
    """A label of two characters is often spread as wide as its neighbours of four."""
    joined: list[Cell] = []
    before_its_value = len(cells) == 3 and len(cells[2].text) > 1
    for cell in cells:
        second = "[一-鿿](?:[:：]|$)" if before_its_value and cell is cells[1] else "[一-鿿][:：]"
        second = "目$" if joined and joined[-1].text in "項项" else second
        if joined and re.fullmatch("[一-鿿]", joined[-1].text) and re.match(second, cell.text):
            first = joined.pop()
            joined.append(replace(cell, text=first.text + cell.text, left=first.left))
        else:
            joined.append(cell)
    return joined


def paper_of(name: str, sha256: str, rows: Iterable[Row]) -> Paper:
    sheet, doubts, recognised = Sheet("", []), dict[str, Doubt](), set[str]()
    page_starts = []
    for block in blocks_of([replace(row, cells=_without_colons(row.cells)) for row in rows]):
        sheet.rows += [[]] * bool(sheet.rows)
        for row, placing in block:
            number = len(sheet.rows)
            page_starts += [number] * row.opens_page
            for cell, column, count in placing:
                sheet.put(number, column, cell.text)
                sheet.places[number, column] = cell.place
                if count > 1:
                    sheet.widths[number, column] = count
                if cell.doubt:
                    doubts[cell.place] = cell.doubt
                if cell.recognised:
                    recognised.add(cell.place)
    return Paper(name, sheet, sha256, doubts, recognised, page_starts)
