"""Word documents: paragraphs, tables, text boxes, heads and feet."""

import io
import re
from collections.abc import Iterator
from typing import Any

import docx
from docx.oxml.ns import qn

from shedcheck.model.assessment import File
from shedcheck.model.copies import replace
from shedcheck.model.messages import _
from shedcheck.reading import limits
from shedcheck.reading.formats.documents.document import paper_of
from shedcheck.reading.formats.documents.pages import without_page_number
from shedcheck.reading.formats.documents.pieces import Cell, Row, is_figure, joined, raised
from shedcheck.reading.formats.workbook import Doubt, Paper

_P, _TABLE, _RUN, _BOX = map(qn, ("w:p", "w:tbl", "w:r", "w:txbxContent"))
_GONE = (qn("w:del"), qn("w:moveFrom"), "{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback")
_CHARACTERS = {qn("w:tab"): "\t", qn("w:ptab"): "\t", qn("w:br"): "\n", qn("w:cr"): "\n", qn("w:noBreakHyphen"): "-"}
# Of the fonts Symbol and Wingdings, by their codes. Any other becomes a mark that no number can hold.
_SYMBOLS = {
    "A3": "≤",
    "B3": "≥",
    "B0": "°",
    "B1": "±",
    "3C": "<",
    "3E": ">",
    "2D": "-",
    "FE": "☑",
    "FD": "☒",
    "A8": "☐",
    "6F": "☐",
}
_GAP = re.compile(r"\t+|(?<![:： ]) {3,}|\u3000{2,}|\.{4,}|…{2,}|_{4,}")
_COLUMN_WIDTH = 100


def _inside(parent: Any, *tags: str) -> Iterator[Any]:
    """The nearest elements of these kinds, through content controls and tracked insertions."""
    for child in parent:
        if child.tag in tags:
            yield child
        elif child.tag not in (*_GONE, _BOX):
            yield from _inside(child, *tags)


def _setting(element: Any, path: str) -> str | None:
    found = element.find("/".join(map(qn, path.split("/"))))
    return None if found is None else str(found.get(qn("w:val"), "on"))


def _is_gone(element: Any) -> bool:
    ways = (_setting(element, f"w:rPr/w:{way}") for way in ("vanish", "strike", "dstrike"))
    return any(each not in (None, "0", "false", "off") for each in ways)


def _remove_text_that_styles_hide(document: Any) -> None:
    styles = {each.get(qn("w:styleId")): each for each in document.styles.element.iterfind(qn("w:style"))}
    gone = {name for name, style in styles.items() if _is_gone(style)}
    while more := {name for name, style in styles.items() if _setting(style, "w:basedOn") in gone} - gone:
        gone |= more
    for paragraph in document.element.body.iter(_P) if gone else ():
        for run in _inside(paragraph, _RUN):
            if gone & {_setting(paragraph, "w:pPr/w:pStyle"), _setting(run, "w:rPr/w:rStyle")}:
                run.clear()


def _doubt(element: Any) -> Doubt | None:
    commented = next(element.iter(qn("w:commentRangeStart"), qn("w:commentReference")), None) is not None
    return Doubt(_("It has a comment. Settle that, and remove it.")) if commented else None


def _text(paragraph: Any) -> str:
    text = ""
    for run in (each for each in _inside(paragraph, _RUN) if not _is_gone(each)):
        own = ""
        for part in run:
            if part.tag == qn("w:sym"):
                own += _SYMBOLS.get(part.get(qn("w:char"), "")[-2:].upper(), "\ufffd")
            else:
                own += part.text or "" if part.tag == qn("w:t") else _CHARACTERS.get(part.tag, "")
        text += raised(text, own.strip()) if _setting(run, "w:rPr/w:vertAlign") == "superscript" else own
    return text


def _lines(paragraph: Any) -> list[str]:
    return [line.strip(" \u3000") for line in _text(paragraph).split("\n") if line.strip()]


def _row_of_line(line: str, place: str, doubt: Doubt | None) -> Row:
    parts = [(n, part.strip()) for n, part in enumerate(_GAP.split(line)) if part.strip()]
    return Row([Cell(text, n * _COLUMN_WIDTH, (n + 1) * _COLUMN_WIDTH, place, doubt) for n, text in parts])


class _Reader:
    def __init__(self, name: str) -> None:
        self._name, self._tables, self._paragraphs, self._cells = name, 0, 0, 0

    def rows(self, parent: Any, place: str = "") -> Iterator[Row]:
        apart = True
        for element in _inside(parent, _P, _TABLE):
            if element.tag == _TABLE:
                rows, apart = list(self._table(element)), True
            else:
                self._paragraphs += not place
                rows = [
                    _row_of_line(line, place or f"paragraph {self._paragraphs}", _doubt(element))
                    for line in _lines(element)
                ]
                rows = [row for row in rows if row.cells]
                for box in (each for run in _inside(element, _RUN) for each in _inside(run, _BOX)):
                    rows += self.rows(box, place or f"paragraph {self._paragraphs}")
            yield from (replace(row, apart=row.apart or (apart and not index)) for index, row in enumerate(rows))
            apart = element.tag == _TABLE or not rows

    def _table(self, table: Any) -> Iterator[Row]:
        self._tables += 1
        number = self._tables
        for down, row in enumerate(_inside(table, qn("w:tr")), 1):
            if _setting(row, "w:trPr/w:del"):
                continue
            column, found, nested = int(_setting(row, "w:trPr/w:gridBefore") or 0), [], list[Row]()
            for across, cell in enumerate(_inside(row, qn("w:tc")), 1):
                self._cells += 1
                limits.check(self._name, "printed", self._cells)
                place, span = (
                    f"table {number}, row {down}, column {across}",
                    int(_setting(cell, "w:tcPr/w:gridSpan") or 1),
                )
                lines = [line for each in _inside(cell, _P, _TABLE) if each.tag == _P for line in _lines(each)]
                if any(True for _each in _inside(cell, _TABLE)) or sum("\t" in line.strip() for line in lines) > 1:
                    nested += self.rows(cell, place)
                elif lines and _setting(cell, "w:tcPr/w:vMerge") in (None, "restart"):
                    found.append(
                        (
                            [line.replace("\t", "  ").strip() for line in lines],
                            column,
                            column + span,
                            place,
                            _doubt(cell),
                        )
                    )
                column += span
            # Some tables hold a whole list in one row, a line for each item.
            counts = {len(lines) for lines, *_where in found}
            listed = (
                len(found) > 1 and len(counts) == 1 and any(sum(map(is_figure, lines)) > 1 for lines, *_where in found)
            )
            for index in range(max(counts)) if listed else [0] * bool(found):
                yield Row(
                    [
                        Cell(
                            lines[index] if listed else joined(lines, typed=True),
                            start * _COLUMN_WIDTH,
                            end * _COLUMN_WIDTH,
                            place,
                            doubt,
                        )
                        for lines, start, end, place, doubt in found
                    ],
                    ruled=True,
                )
            yield from nested


def read_word(file: File) -> Paper:
    document, reader = docx.Document(io.BytesIO(file.data)), _Reader(file.name)
    _remove_text_that_styles_hide(document)
    body = list(reader.rows(document.element.body))
    margins: dict[tuple[str, ...], Row] = {}
    for relation in document.part.rels.values():
        if (kind := relation.reltype.rpartition("/")[2]) in ("header", "footer") and not relation.is_external:
            margins |= {
                tuple(cell.text for cell in row.cells): row for row in reader.rows(relation.target_part.element, kind)
            }
    margins = {texts: each for texts, row in margins.items() if (each := without_page_number(row)).cells}
    # After the first row, which is often the title.
    rest = [replace(row, apart=row.apart or (bool(margins) and not index)) for index, row in enumerate(body[1:])]
    titled = bool(body) and len(body[0].cells) == 1
    return paper_of(
        file.name, file.sha256, [body[0], *margins.values(), *rest] if titled else [*margins.values(), *body]
    )
