"""Tables whose text is already wrapped, so that their height is known before a page is laid out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from reportlab.lib.colors import HexColor
from reportlab.platypus import Flowable

from shedcheck.reports.pdf.fonts import Fonts
from shedcheck.reports.pdf.text import Align, Line, Pen

PAD_X = 4.0
_MOST_LINES_IN_A_ROW = 36
# Where it starts and ends, as shares of the box's width, and its colour.
Bar = tuple[float, float, str]


@dataclass(frozen=True, slots=True)
class Box:
    lines: Sequence[Line]
    width: float
    fill: str = ""
    align: Align = "left"
    bar: Bar | None = None


@dataclass(frozen=True, slots=True)
class Row:
    """A row that `leads` is not left alone at the foot of a page. A `bookmark` enters the outline."""

    boxes: Sequence[Box]
    pad: float = 2.2
    rule: str = ""
    leads: bool = False
    bookmark: str = ""

    @property
    def height(self) -> float:
        return max(sum(line.height for line in box.lines) for box in self.boxes) + 2 * self.pad

    def pieces(self) -> list["Row"]:
        """A very tall row as several, so that it can cross pages."""
        starts = range(0, max(1, *(len(box.lines) for box in self.boxes)), _MOST_LINES_IN_A_ROW)
        if len(starts) == 1:
            return [self]
        return [
            replace(self, boxes=[replace(b, lines=b.lines[s : s + _MOST_LINES_IN_A_ROW]) for b in self.boxes])
            for s in starts
        ]


class Grid(Flowable):
    """`heading` is repeated at the top of each further page."""

    def __init__(self, rows: Sequence[Row], fonts: Fonts, heading: Row | None = None, space: float = 0) -> None:
        super().__init__()
        self.rows = [piece for row in rows for piece in row.pieces()]
        self._fonts, self._heading = fonts, heading
        self._heights = [row.height for row in self.rows]
        self.height, self.spaceBefore = sum(self._heights), space

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        return aW, self.height

    def split(self, aW: float, aH: float) -> list[Flowable]:
        fitting, used = 0, 0.0
        while fitting < len(self.rows) and used + self._heights[fitting] <= aH:
            used, fitting = used + self._heights[fitting], fitting + 1
        while fitting and self.rows[fitting - 1].leads:
            fitting -= 1
        if not fitting:
            return []
        rest = [self._heading, *self.rows[fitting:]] if self._heading else self.rows[fitting:]
        return [Grid(self.rows[:fitting], self._fonts, space=self.spaceBefore), Grid(rest, self._fonts, self._heading)]

    def draw(self) -> None:
        canvas: Any = self.canv
        pen, top = Pen(canvas, self._fonts), self.height
        canvas.setLineWidth(0.4)
        for row, height in zip(self.rows, self._heights, strict=True):
            x = 0.0
            for box in row.boxes:
                if box.fill:
                    canvas.setFillColor(HexColor(box.fill))
                    canvas.rect(x, top - height, box.width, height - 0.3, stroke=0, fill=1)
                if box.bar:
                    (start, end, colour), room = box.bar, box.width - 2 * PAD_X
                    canvas.setFillColor(HexColor(colour))
                    canvas.rect(x + PAD_X + start * room, top - height / 2 - 3, max(1.2, (end - start) * room), 6, 0, 1)
                pen.write(box.lines, x + PAD_X, top - row.pad, box.width - 2 * PAD_X, box.align)
                x += box.width
            if row.rule:
                canvas.setStrokeColor(HexColor(row.rule))
                canvas.line(0, top - height + 0.25, x, top - height + 0.25)
            if row.bookmark:
                key = f"{canvas.getPageNumber()} {row.bookmark}"
                canvas.bookmarkHorizontal(key, 0, top + 8)
                canvas.addOutlineEntry(row.bookmark, key)
            top -= height
        pen.finish()
