"""What a document is made of, on its way to a sheet."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from msgspec import Struct

from shedcheck.reading.formats.workbook import Doubt

_HAN = re.compile("[\u3001-\u303f一-鿿！-～]")
CLAUSE = re.compile(r"(?:\d{1,2}\.)+\d{0,2}")
_FIGURE = re.compile(r"[-+−<>≤≥＜]? ?\d[\d.,]*(?: ?[^\d\s.,:/-][^\d\s]{0,7}\d?)?")


class Box(NamedTuple):
    """From the top left of the page as it is shown."""

    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2


def around(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


class Phrase(Struct):
    """Print on one line with no wide gap. `printed` is its box before the page was straightened.

    `unsure` are the words in it that were recognised with low confidence.
    """

    text: str
    box: Box
    bold: bool = False
    unsure: tuple[str, ...] = ()
    printed: Box | None = None


class Rule(NamedTuple):
    """A ruling line: where it lies, and from where to where it runs."""

    at: float
    start: float
    end: float


class Page(Struct):
    """`edges` are those of shaded bands, which part rows as a line does. `recognised` print was read from a picture."""

    number: int
    height: float
    phrases: list[Phrase]
    across: list[Rule] = []
    down: list[Rule] = []
    edges: list[Rule] = []
    recognised: bool = False


class Cell(Struct):
    """`left` and `right` bound its box in a table, or else its print."""

    text: str
    left: float
    right: float
    place: str
    doubt: Doubt | None = None
    recognised: bool = False


class Row(Struct):
    """A `ruled` row's cells have their boxes' bounds. A row `apart` from the one above begins another block."""

    cells: list[Cell]
    ruled: bool = False
    apart: bool = False
    page: int = 0
    opens_page: bool = False
    tiered: bool = False


def place_on(page: int, box: Box) -> str:
    return f"page {page} [{box.left:.0f}, {box.top:.0f}, {box.right:.0f}, {box.bottom:.0f}]"


def is_han(character: str) -> bool:
    return bool(_HAN.match(character))


def has_han(text: str) -> bool:
    return bool(_HAN.search(text))


def is_figure(text: str) -> bool:
    return bool(_FIGURE.fullmatch(text))


def _between(above: str, below: str, typed: bool) -> str:
    if is_figure(above) and is_figure(below):
        # With a space, “1” over “612” would be a thousand.
        return " / "
    in_another_language = typed and below[0].isupper() and above.isascii()
    if in_another_language or (re.search(r"[:：].", above) and re.search(r"[:：].", below)):
        return "\n"
    return "" if (is_han(above[-1]) and is_han(below[0])) or re.search(r"\w-$", above) else " "


def joined(lines: Sequence[str], typed: bool = False) -> str:
    """The lines of one cell. `typed` lines were broken by their author, and not by the cell's width."""
    return "".join((_between(lines[n - 1], line, typed) if n else "") + line for n, line in enumerate(lines))


def raised(before: str, mark: str) -> str:
    """A superscript as text. A footnote's mark is dropped, or it would become a digit of the figure before it."""
    mark = mark.replace("−", "-").replace("–", "-")
    if re.search(r"(?<![\d.,])10$", before) and re.search(r"[x×·*] ?10$", before):
        return mark.translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    if re.search(r"(?<![A-Za-z])(?:[cdmk]?m|ft|in|s|h|L|kg|min|d|day)$", before) and re.fullmatch(r"[23]|-[123]", mark):
        return mark
    return "°" if mark in ("o", "°", "º") else mark if mark in ("st", "nd", "rd", "th") else ""
