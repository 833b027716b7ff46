"""A sheet of cells, whichever format it came from."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from msgspec import Struct

from shedcheck.model import units
from shedcheck.model.messages import _
from shedcheck.model.numbers import figure
from shedcheck.reading.claims import Broken

UNCALCULATED = Broken(_("The formula has no stored value. Open the workbook, let it calculate, and save it."))
_LITERALS = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]|_.')
_FORMAT_PARTS = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].|(General|.)')
_ROWS_REMEMBERED = 500
_BOUNDS = ("<", ">", "≤", "≥", "<=", ">=", "＜", "＞", "≦", "≧")


@lru_cache(maxsize=1024)
def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def column_number(letters: str) -> int:
    return (column_number(letters[:-1]) + 1) * 26 + ord(letters[-1]) - ord("A") if letters else -1


@lru_cache(maxsize=256)
def is_percent(number_format: str) -> bool:
    return "%" in _LITERALS.sub("", number_format)


def format_decimals(number_format: str) -> int:
    match = re.search(r"\.(0+)(?![0#]*[eE])", _LITERALS.sub("", number_format.partition(";")[0]))
    return min(len(match[1]), 15) if match else 0


def as_percent(fraction: float) -> str:
    """A cell that is formatted as a percentage, as the text that it shows."""
    return f"{figure(fraction * 100, 12)} %"


def with_affixes(number: float, before: str, after: str, decimals: int) -> float | str:
    """A number that is shown with a bound before it or a unit after it, as that text. Other decoration is dropped."""
    bound, unit = before.strip() if before.strip() in _BOUNDS else "", after.strip() if units.is_unit(after) else ""
    if not (bound or unit):
        return number
    digits = f"{number:.{decimals}f}" if round(number, decimals) == number else figure(number, 12)
    return f"{bound}{digits} {unit}".strip()


@lru_cache(maxsize=256)
def _affixes(number_format: str) -> tuple[str, str]:
    parts = _FORMAT_PARTS.findall(number_format.partition(";")[0])
    digits = [index for index, (_quoted, _escaped, bare) in enumerate(parts) if bare in ("0", "#", "?", "General")]
    texts = ["".join(part) for part in parts]
    return ("".join(texts[: digits[0]]), "".join(texts[digits[-1] + 1 :])) if digits else ("", "")


def as_shown(number: float, number_format: str) -> float | str:
    """What a number format adds to a cell's meaning: a percentage, a unit or a bound."""
    if is_percent(number_format):
        before = _affixes(number_format)[0].strip()
        return before * (before in _BOUNDS) + as_percent(number)
    before, after = _affixes(number_format)
    return with_affixes(number, before, after, format_decimals(number_format)) if before or after else number


def place_of(sheet: str, row: int, column: int) -> str:
    cell = f"{column_letters(column)}{row + 1}"
    return f"{sheet}!{cell}" if sheet else cell


def no_decimals(_row: int, _column: int) -> int:
    return 0


class Sheet(Struct):
    """An empty cell is `""`. Rows may be ragged. `found` keeps what finders have worked out about it.

    A document's sheet has the `places` of its cells, and the `widths` of those that cover several columns.
    """

    name: str
    rows: list[list[Any]]
    decimals: Callable[[int, int], int] = no_decimals
    comments: Callable[[], dict[tuple[int, int], str]] = dict
    found: dict[str, Any] = {}
    places: dict[tuple[int, int], str] = {}
    widths: dict[tuple[int, int], int] = {}
    _filled: dict[int, list[tuple[int, Any]]] = {}

    def at(self, row: int, column: int) -> str:
        if not self.places:
            return place_of(self.name, row, column)
        near = ((row, column), *((row, each) for each in range(len(self.rows[row]) if row < len(self.rows) else 0)))
        return next((self.places[each] for each in near if each in self.places), "")

    def address(self, row: int, column: int) -> str:
        """As a mapping names the cell."""
        return place_of(self.name, row, column)

    def cell(self, row: int, column: int) -> Any:
        return self.rows[row][column] if row < len(self.rows) and column < len(self.rows[row]) else ""

    def filled(self, row: int) -> list[tuple[int, Any]]:
        """Each cell that holds something, with its column. Do not change the list: it is shared."""
        if (cells := self._filled.get(row)) is None:
            cells = [(c, cell) for c, cell in enumerate(self.rows[row]) if not isinstance(cell, str) or cell.strip()]
            if len(self._filled) < _ROWS_REMEMBERED:
                self._filled[row] = cells
        return cells

    def put(self, row: int, column: int, value: Any) -> None:
        self.rows += [[] for _row in range(row + 1 - len(self.rows))]
        cells = self.rows[row]
        cells += [""] * (column + 1 - len(cells))
        cells[column] = value
        self._filled.pop(row, None)
