"""A PDF's pages: their text where they have some, and otherwise what is recognised in their picture."""

import io
import logging
import threading
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import pdfplumber
from pdfminer.layout import LTChar, LTContainer, LTCurve, LTImage, LTLine, LTRect
from pdfminer.pdftypes import dict_value, list_value, resolve1
from pdfminer.utils import decode_text

from shedcheck.model.assessment import File
from shedcheck.model.messages import _
from shedcheck.model.record import Notice
from shedcheck.reading import limits
from shedcheck.reading.formats.documents import ruling
from shedcheck.reading.formats.documents.document import paper_of
from shedcheck.reading.formats.documents.glyphs import Glyph, phrases_of
from shedcheck.reading.formats.documents.pages import document_rows
from shedcheck.reading.formats.documents.pdf_checks import check_size, is_ours
from shedcheck.reading.formats.documents.pieces import Box, Page, Phrase, Rule
from shedcheck.reading.formats.documents.scans import has_ocr, recognised_pages
from shedcheck.reading.formats.workbook import Paper

# It logs what it mends; with no handler, Python would print that.
logging.getLogger("pdfminer").addHandler(logging.NullHandler())
# PDFium must not be entered by two threads.
_PDFIUM = threading.Lock()
_THICKEST_RULE, _LARGEST_TYPE, _MOST_RULES = 2.6, 45, 5_000
_FEWEST_CHARACTERS, _LARGE_PICTURE, _LONGEST_SIDE = 200, 0.3, 2400
_WHITE = (1, 1.0, (1,), (1, 1, 1), (0, 0, 0, 0))


def _leaves(item: Any) -> Iterator[Any]:
    for child in item:
        yield from _leaves(child) if isinstance(child, LTContainer) else [child]


def _filled_in(page: Any) -> Iterator[Phrase]:
    """What was typed into a form's fields, or onto the page, is no part of its content."""
    # pdfplumber's own list fails on a note in PDF's default encoding.
    left, bottom, _right, top = page.page_obj.mediabox
    for note in map(dict_value, list_value(page.page_obj.annots or [])) if not page.rotation else ():
        source = {"Widget": "V", "FreeText": "Contents"}.get(getattr(note.get("Subtype"), "name", ""), "")
        typed = resolve1(note.get(source) or dict_value(note.get("Parent", {})).get(source))
        if isinstance(typed, bytes) and (text := " ".join(decode_text(typed).split())):
            x0, y0, x1, y1 = map(resolve1, list_value(note["Rect"]))
            start, middle = min(x0, x1) - left + 2, max(top, bottom) - (y0 + y1) / 2
            yield Phrase(text, Box(start, middle - 5, start + min(abs(x1 - x0) - 4, 10 * len(text)), middle + 5))


class _Drawn:
    """A page's layout is used as it comes, which is a third faster than pdfplumber's dictionaries of it."""

    def __init__(self, page: Any) -> None:
        self.glyphs, self.pictured, self._grounds = list[Glyph](), 0.0, list[Box]()
        self.across, self.down, self.edges = list[Rule](), list[Rule](), list[Rule]()
        width, self.height = page.layout.width, page.layout.height
        for item in _leaves(page.layout):
            box = Box(item.x0, self.height - item.y1, item.x1, self.height - item.y0)
            if isinstance(item, LTChar):
                # Slanted or very large type is a watermark or a stamp.
                level = item.matrix[0] > 0 and abs(item.matrix[1]) < 0.03 * item.matrix[0]
                if (
                    level
                    and not self._is_unseen(item, box)
                    and 1 < box.height < _LARGEST_TYPE
                    and 0 <= box.x <= width
                    and 0 <= box.y <= self.height
                ):
                    baseline = (
                        box.bottom - 0.2 * box.height if item.y0 > item.matrix[5] else self.height - item.matrix[5]
                    )
                    self.glyphs.append(Glyph(item.get_text(), box, baseline, "bold" in item.fontname.lower()))
            elif isinstance(item, LTImage):
                self._grounds.append(box)
                self.pictured += box.width * box.height / (width * self.height)
            elif isinstance(item, LTCurve) and len(self.across) + len(self.down) < _MOST_RULES:
                self._add_lines(item, box)

    def _is_unseen(self, character: Any, box: Box) -> bool:
        """White on white. In a spot colour, 1 is full ink."""
        state = character.graphicstate
        return (
            state.ncolor in _WHITE
            and character.ncs.name.startswith(("Device", "ICC", "Cal"))
            and not any(each.left <= box.x <= each.right and each.top <= box.y <= each.bottom for each in self._grounds)
        )

    def _add_lines(self, shape: Any, box: Box) -> None:
        if shape.fill and shape.non_stroking_color not in _WHITE and box.height > _THICKEST_RULE:
            self._grounds.append(box)
        if not (shape.stroke and shape.stroking_color not in _WHITE) and not (
            shape.fill and shape.non_stroking_color not in _WHITE
        ):
            return
        if box.height < _THICKEST_RULE < box.width:
            self.across.append(Rule(box.y, box.left, box.right))
        elif box.width < _THICKEST_RULE < box.height:
            self.down.append(Rule(box.x, box.top, box.bottom))
        elif box.height > 5 and not shape.stroke:
            self.edges += [Rule(y, box.left, box.right) for y in (box.top, box.bottom)]
        elif (
            shape.stroke
            and not isinstance(shape, LTLine)
            and (isinstance(shape, LTRect) or len(shape.pts) < 12)
            and max(box.width, box.height) > 14
        ):
            points = [*shape.pts, *shape.pts[:1] * isinstance(shape, LTRect)]
            for (x0, y0), (x1, y1) in pairwise(points):
                if abs(y1 - y0) < 0.5:
                    self.across.append(Rule(self.height - y0, min(x0, x1), max(x0, x1)))
                elif abs(x1 - x0) < 0.5:
                    self.down.append(Rule(x0, self.height - max(y0, y1), self.height - min(y0, y1)))

    @property
    def is_garbled(self) -> bool:
        return sum(
            each.text.startswith("(cid:") or "\ue000" <= each.text <= "\uf8ff" for each in self.glyphs
        ) * 5 > len(self.glyphs)


def _has_invisible_text(file: File, index: int) -> bool:
    """A scanner's own recognition lies unseen over its picture, and says nothing of how sure it was."""
    import pypdfium2
    from pypdfium2 import raw

    with _PDFIUM, pypdfium2.PdfDocument(file.data) as document:
        texts = document[index].get_objects([raw.FPDF_PAGEOBJ_TEXT])
        return any(raw.FPDFTextObj_GetTextRenderMode(each) == raw.FPDF_TEXTRENDERMODE_INVISIBLE for each in texts)


def sizes_of_pages(file: File) -> list[tuple[float, float]]:
    import pypdfium2

    sizes = []
    with _PDFIUM, pypdfium2.PdfDocument(file.data) as document:
        for page in document:
            page.set_cropbox(*page.get_mediabox())
            sizes.append(page.get_size())
    return sizes


def picture_of_page(file: File, index: int, longest_side: int = _LONGEST_SIDE) -> tuple[Any, float]:
    """The page, and its pixels to a point."""
    import pypdfium2

    with _PDFIUM, pypdfium2.PdfDocument(file.data) as document:
        page = document[index]
        page.set_cropbox(*page.get_mediabox())
        scale = longest_side / max(page.get_size())
        return page.render(scale=scale).to_pil().convert("RGB"), scale


def _text_page(file: File, page: Any) -> Page | None:
    drawn = _Drawn(page)
    scanned = drawn.pictured > _LARGE_PICTURE and (
        len(drawn.glyphs) < _FEWEST_CHARACTERS or _has_invisible_text(file, page.page_number - 1)
    )
    outlined = not drawn.glyphs and sum(1 for _each in _leaves(page.layout)) > _FEWEST_CHARACTERS
    if scanned or outlined or drawn.is_garbled:
        return None
    down = ruling.merged(drawn.down)
    phrases = [each for each in (*phrases_of(drawn.glyphs, down), *_filled_in(page)) if each.text]
    # Text on a picture of a whole page may be a recognition that the picture hides.
    return Page(
        page.page_number,
        drawn.height,
        phrases,
        ruling.merged(drawn.across),
        down,
        ruling.merged(drawn.edges),
        drawn.pictured > 0.9,
    )


def read_pdf(file: File) -> Paper:
    check_size(file)
    if is_ours(file):
        # A letter or a comparison quotes figures that are no test's.
        return paper_of(file.name, file.sha256, [])
    pages: dict[int, Page | None] = {}
    with pdfplumber.open(io.BytesIO(file.data)) as pdf:
        for page in pdf.pages:
            pages[page.page_number] = _text_page(file, page)
            page.close()
            limits.check(file.name, "printed", sum(len(each.phrases) for each in pages.values() if each))
            limits.check(file.name, "scans", list(pages.values()).count(None))
    unread = [number for number, page in pages.items() if not page]
    # Photographs of the vehicle, in a report that has text, must not make it need the extra.
    if unread and (has_ocr() or not any(page and page.phrases for page in pages.values())):
        pictures = ((number, *picture_of_page(file, number - 1)) for number in unread)
        pages |= {page.number: page for page in recognised_pages(file.name, pictures, len(unread))}
    paper = paper_of(file.name, file.sha256, document_rows(list(filter(None, pages.values()))))
    text = _("This page is a picture, and was not read. Install shedcheck with the “ocr” extra to read it.")
    paper.notices = [Notice(f"page {number}", text) for number, page in pages.items() if not page]
    return paper
