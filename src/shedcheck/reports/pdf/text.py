"""Lines of mixed Chinese and English. There is no markup, so users' text can only ever be text."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Literal

from reportlab.lib.colors import HexColor

from shedcheck.reports.pdf.fonts import Fonts

Align = Literal["left", "centre", "right"]
LEADING = 1.36
_WIDE = "\u2e80-\uffff"
_OPENERS, _CLOSERS = "(（「『《〈【“", "，。、；：！？）」』》〉】”,.;:)"
# A piece is not broken: one Chinese character or one word, with the brackets and stops that cling to it.
_PIECE = re.compile(rf"[{_OPENERS}]*(?:[{_WIDE}]|[^\s{_WIDE}]+)[{_CLOSERS}]*\s*|\s+")
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufe00-\ufe0f\ufeff]")


@dataclass(frozen=True, slots=True)
class Span:
    text: str
    size: float
    colour: str
    bold: bool = False


@dataclass(frozen=True, slots=True)
class Line:
    text: str
    span: Span
    width: float

    @property
    def height(self) -> float:
        return self.span.size * LEADING


def _fitting(piece: str, span: Span, room: float, fonts: Fonts) -> list[str]:
    """One that is too long is broken after its slashes, or else anywhere."""
    if fonts.width(piece.rstrip(), span.size, span.bold) <= room:
        return [piece]
    steps = re.findall(r"[^/]*/|[^/]+", piece)
    return [each for step in steps for each in _fitting(step, span, room, fonts)] if len(steps) > 1 else list(piece)


def _broken(text: str, span: Span, room: float, fonts: Fonts) -> Iterator[str]:
    line, used = "", 0.0
    for piece in _PIECE.findall(text):
        for part in _fitting(piece, span, room, fonts):
            if line and used + fonts.width(part.rstrip(), span.size, span.bold) > room:
                yield line.rstrip()
                line, used = "", 0.0
            line, used = line + part, used + fonts.width(part, span.size, span.bold)
    yield line.rstrip()


def wrap(spans: Iterable[Span], room: float, fonts: Fonts) -> list[Line]:
    lines = []
    for span in spans:
        for paragraph in span.text.splitlines():
            text = fonts.admit(" ".join(_INVISIBLE.sub("", paragraph).split()), span.bold)
            if (width := fonts.width(text, span.size, span.bold)) <= room:
                lines.append(Line(text, span, width))
            else:
                lines += [
                    Line(part, span, fonts.width(part, span.size, span.bold))
                    for part in _broken(text, span, room, fonts)
                ]
    return lines


class Pen:
    """Writes lines into one text object, changing font and colour only when they change."""

    def __init__(self, canvas: Any, fonts: Fonts) -> None:
        self._canvas, self._fonts, self._text = canvas, fonts, canvas.beginText()
        self._font: tuple[str, float] | None = None
        self._colour = ""

    def write(self, lines: Iterable[Line], x: float, top: float, room: float = 0, align: Align = "left") -> None:
        for line in lines:
            indent = {"left": 0, "centre": 0.5, "right": 1}[align] * (room - line.width)
            self._text.setTextOrigin(round(x + indent, 1), round(top - line.span.size * 1.05, 1))
            if line.span.colour != self._colour:
                self._colour = line.span.colour
                self._text.setFillColor(HexColor(self._colour))
            for name, run in self._fonts.runs(line.text, line.span.bold):
                if (name, line.span.size) != self._font:
                    self._font = (name, line.span.size)
                    self._text.setFont(name, line.span.size)
                self._text.textOut(run)
            top -= line.height

    def finish(self) -> None:
        self._canvas.drawText(self._text)
