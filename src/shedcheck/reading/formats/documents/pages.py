"""Pages of print as rows of cells."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from shedcheck.model.copies import replace
from shedcheck.model.messages import _
from shedcheck.reading.formats.documents import ruling
from shedcheck.reading.formats.documents.bands import heading_bands, with_centred_lines_on_top, with_group_labels_on_top
from shedcheck.reading.formats.documents.pieces import Box, Cell, Page, Phrase, Row, around, is_figure, joined, place_on
from shedcheck.reading.formats.documents.wrapping import Line, box_of, lines_of, rows_of
from shedcheck.reading.formats.workbook import Doubt

_MARGIN = 0.13
_TYPED_RULE = re.compile(r"[-=*─═ ]{5,}")
_PAGE_NUMBER = re.compile(
    r"\b(?:page|seite|pagina|pag\.|p\.|sheet)\s*:?\s*\d+(?:\s*(?:of|von|di|/)\s*\d+)?|[第共]\s*\d+\s*[頁页]\s*[,，/／∕]?|[頁页][數数]\s*\(Page\)\s*[:：]\s*\d+ of \d+|[頁页][次碼码]?\s*[:：]?\s*\d+\s*/\s*\d+|^[-–— ]*\d{1,3}(?:\s*(?:/|of)\s*\d{1,3})?[-–— ]*$",
    re.IGNORECASE,
)


class _Placed(NamedTuple):
    box: Box
    row: Row


def _cell(lines: Sequence[Line], bounds: Box, page: Page) -> Cell:
    phrases = [phrase for line in lines for phrase in line]
    text = joined(["  ".join(each.text for each in line) for line in lines])
    doubt = None
    if any(ruling.is_struck_out(each.box, page) for each in phrases):
        doubt = Doubt(_("It is struck out. Give the value that holds."))
    elif unsure := tuple(word for each in phrases for word in each.unsure):
        doubt = Doubt(
            _("“{text}” was recognised with low confidence. Type the value from the document.", text=text[:60]), unsure
        )
    place = place_on(page.number, around(each.printed or each.box for each in phrases))
    return Cell(text, bounds.left, bounds.right, place, doubt, page.recognised)


def _holds_rows(band: Sequence[list[Line]]) -> bool:
    """Whether boxes side by side hold several rows with no lines between them, or one box holds a layout of its own."""
    figures = [sum(any(is_figure(each.text) for each in line) for line in lines) for lines in band]
    if len(band) == 1:
        return any(len(line) > 1 for line in band[0]) or len(band[0]) > 2
    nested = any(sum(len(line) > 1 for line in lines) > 1 for lines in band)
    return nested or (
        max(figures) > 1 and sum(len(lines) >= max(figures) for lines in band) > 1 and len(band[0]) >= max(figures)
    )


def _ruled(page: Page) -> tuple[list[_Placed], list[Phrase]]:
    """The rows of boxes, and the phrases that are in none."""
    boxes: dict[Box, list[Phrase]] = {}
    loose, rows = [], []
    for phrase in page.phrases:
        if box := ruling.cell_around(phrase.box, page):
            boxes.setdefault(box, []).append(phrase)
        else:
            loose.append(phrase)
    for _top, found in groupby(sorted(boxes, key=lambda box: (box.top, box.left)), key=lambda box: box.top):
        band = {box: lines_of(boxes[box]) for box in found}
        if _holds_rows(list(band.values())):
            loose += [phrase for box in band for phrase in boxes[box]]
            continue
        extent = around(band)._replace(bottom=min(box.bottom for box in band))
        rows.append(_Placed(extent, Row([_cell(lines, box, page) for box, lines in band.items()], ruled=True)))
    return rows, loose


def _rows(page: Page) -> list[_Placed]:
    placed, loose = _ruled(page)
    loose = with_centred_lines_on_top(loose)
    headings, loose = heading_bands(with_group_labels_on_top(loose, page), page)
    for tier in headings:
        row = Row([_cell([[phrase] for phrase in stack], bounds, page) for stack, bounds in tier], tiered=True)
        # The upper tier comes first, though a heading of the lower one may begin higher.
        whole = box_of(phrase for stack, _bounds in tier for phrase in stack)
        placed.append(_Placed(whole._replace(top=max(stack[0].box.top for stack, _bounds in tier)), row))
    for cells in rows_of(lines_of(loose), page):
        row = Row([_cell([[phrase] for phrase in cell], box_of(cell), page) for cell in cells])
        placed.append(_Placed(box_of(phrase for cell in cells for phrase in cell), row))
    placed.sort(key=lambda each: each.box.top)
    heights = sorted(each.box.height for each in page.phrases) or [0]
    gaps = [each.box.top - placed[n - 1].box.bottom if n else 0 for n, each in enumerate(placed)]
    usual = heights[len(heights) // 2]
    for n, (_box, row) in enumerate(placed[1:], 1):
        if placed[n - 1].row.tiered:
            row.apart = False
        elif row.ruled or placed[n - 1].row.ruled:
            row.apart = gaps[n] > ruling.NEAR and (row.ruled == placed[n - 1].row.ruled or gaps[n] > 0.6 * usual)
        else:
            beside = [gaps[m] for m in (n - 1, n + 1) if 0 < m < len(gaps)]
            row.apart = gaps[n] > usual and gaps[n] > min(beside, default=0) + 0.7 * usual
    return placed


def _without_typed_rules(placed: Sequence[_Placed]) -> Iterator[_Placed]:
    """A printout draws its lines with dashes. The gap above such a line is the next row's."""
    apart = False
    for each in placed:
        apart |= each.row.apart
        if not all(_TYPED_RULE.fullmatch(cell.text) for cell in each.row.cells):
            yield _Placed(each.box, replace(each.row, apart=apart))
            apart = False


def _in_margin(box: Box, page: Page) -> bool:
    return box.bottom < _MARGIN * page.height or box.top > (1 - _MARGIN) * page.height


def without_page_number(row: Row) -> Row:
    alone = len(row.cells) == 1
    cells = [
        replace(each, text=_PAGE_NUMBER.sub("", each.text).strip(" |·-–—,，/／∕"))
        if (alone or not is_figure(each.text)) and _PAGE_NUMBER.search(each.text)
        else each
        for each in row.cells
    ]
    return replace(row, cells=[each for each in cells if each.text])


def _likeness(placed: _Placed) -> tuple[str, bool]:
    return "".join("".join(each.text for each in placed.row.cells).split()), placed.box.top < 300


def document_rows(pages: Sequence[Page]) -> Iterator[Row]:
    """A running head or foot stands once, before the page that first has it, so that it parts no table."""
    laid_out = [
        [
            (_Placed(box, without_page_number(row)) if _in_margin(box, page) else _Placed(box, row))
            for box, row in _without_typed_rules(_rows(page))
        ]
        for page in pages
    ]
    margins = [
        {
            _likeness(each)
            for each in placed
            if _in_margin(each.box, page) and not any(is_figure(cell.text) for cell in each.row.cells[1:])
        }
        for page, placed in zip(pages, laid_out, strict=True)
    ]
    repeated = {text for text, count in Counter(text for margin in margins for text in margin).items() if count > 1}
    seen: set[tuple[str, bool]] = set()
    for page, placed in zip(pages, laid_out, strict=True):
        feet, body = list[Row](), list[Row]()
        for each in (each for each in placed if each.row.cells):
            running = _in_margin(each.box, page) and _likeness(each) in repeated
            is_foot = (
                each.box.top > (1 - _MARGIN / 2) * page.height
                and not each.row.ruled
                and each.row.apart
                and len(pages) > page.number
            )
            if running and _likeness(each) in seen:
                continue
            seen.add(_likeness(each)) if running else None
            (feet if (running and each.box.top > page.height / 2) or is_foot else body).append(each.row)
        # After the first row, which is often the title.
        rows = [*body[:1], *(replace(each, apart=True) for each in feet), *body[1:]] if page.number == 1 else body
        for index, row in enumerate(rows):
            yield replace(row, page=page.number, opens_page=not index, apart=row.apart and bool(index))
