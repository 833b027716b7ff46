"""Bilingual headings, paragraphs and table rows in the report's style."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from reportlab.lib.pagesizes import A4

from shedcheck.model.messages import Text
from shedcheck.reports.pdf.fonts import Fonts
from shedcheck.reports.pdf.grid import PAD_X, Bar, Box, Grid, Row
from shedcheck.reports.pdf.layout import Layout
from shedcheck.reports.pdf.text import Align, Span, wrap
from shedcheck.reports.report import Wording

MARGIN = 46
WIDTH = A4[0] - 2 * MARGIN
BODY = 7.6
# The font draws curly quotes as wide as a Chinese character.
_NARROW_QUOTES = str.maketrans("“”", '""')


@dataclass(frozen=True, slots=True)
class Cell:
    spans: Sequence[Span]
    fill: str = ""
    align: Align = "left"
    bar: Bar | None = None


class Composer:
    def __init__(self, layout: str, say: Wording) -> None:
        self.say, self.layout, self.fonts = say, Layout(layout, say.language), Fonts(say.language)
        self._ink, self._soft = self.layout.colour("ink"), self.layout.colour("soft")

    def plain(self, text: str, size: float = BODY, *, bold: bool = False, soft: bool = False) -> list[Span]:
        """Text that is shown as it is: a user's words, a number, a clause."""
        return [Span(text, size, self._soft if soft else self._ink, bold)] if text else []

    def stacked(self, lines: Sequence[str], size: float = BODY, *, bold: bool = False, colour: str = "") -> list[Span]:
        """Chinese, with the English a little smaller beneath it."""
        first = [Span(line, size, colour or self._ink, bold) for line in lines[:1]]
        return [*first, *(Span(line.translate(_NARROW_QUOTES), size * 0.9, colour or self._soft) for line in lines[1:])]

    def pair(self, text: Text, size: float = BODY, *, bold: bool = False, colour: str = "") -> list[Span]:
        return self.stacked(self.say.lines(text), size, bold=bold, colour=colour)

    def toned(self, text: Text, verdict_or_status: str, size: float = BODY) -> Cell:
        ink, background = self.layout.tone(verdict_or_status)
        return Cell(self.pair(text, size, bold=True, colour=ink), background, "centre")

    def row(
        self,
        shares: Sequence[float],
        cells: Sequence[Cell | Sequence[Span]],
        *,
        fill: str = "",
        pad: float = 2.2,
        ruled: bool = True,
        leads: bool = False,
    ) -> Row:
        boxes = []
        for share, each in zip(shares, cells, strict=True):
            cell, width = each if isinstance(each, Cell) else Cell(each), WIDTH * share / sum(shares)
            boxes.append(
                Box(wrap(cell.spans, width - 2 * PAD_X, self.fonts), width, cell.fill or fill, cell.align, cell.bar)
            )
        return Row(boxes, pad, self.layout.colour("rule") if ruled else "", leads)

    def tiles(self, cells: Sequence[Cell]) -> Row:
        """Boxes of one width, with a gap between them."""
        spaced = [each for cell in cells for each in (Cell([]), cell)][1:]
        return self.row([*[36, 1] * len(cells)][:-1], spaced, pad=3, ruled=False)

    def paragraph(self, spans: Sequence[Span], align: Align = "left", *, leads: bool = False) -> Row:
        return self.row([1], [Cell(spans, align=align)], ruled=False, leads=leads)

    def title(self, text: Text) -> Row:
        words = self.say.both(text)
        lines = wrap([Span(words, 10.5, self.layout.colour("accent"), True)], WIDTH - 2 * PAD_X, self.fonts)
        return Row([Box(lines, WIDTH)], 2.5, self.layout.colour("accent"), leads=True, bookmark=words)

    def subtitle(self, text: Text) -> Row:
        spans = [Span(self.say.both(text), 8.2, self.layout.colour("accent"), True)]
        return self.row([1], [spans], pad=3.5, leads=True)

    def headings(self, shares: Sequence[float], names: Iterable[Text | list[str]], centred: Sequence[int] = ()) -> Row:
        spans = [
            self.stacked(name if isinstance(name, list) else self.say.lines(name), 7.2, bold=True) for name in names
        ]
        cells = [Cell(each, align="centre" if column in centred else "left") for column, each in enumerate(spans)]
        return self.row(shares, cells, fill=self.layout.colour("band"), leads=True)

    def grid(self, rows: Sequence[Row], heading: Row | None = None, space: float = 9) -> Grid:
        return Grid(rows, self.fonts, heading, space)
