"""A test as the laboratory recorded it, in default units, with the place of every value."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal

from msgspec import Struct

from shedcheck.model.messages import Text

FORMAT = 1
NOT_DETECTED = "ND"
How = Literal["labelled", "mapped", "inferred", "typed"]


@dataclass(frozen=True, slots=True)
class Written:
    """A number as it was typed: its own decimals, its own unit, and any `<`, `≤`, `>`, `≥` or ND."""

    number: Decimal
    unit: str
    relation: str = ""


class Entry(Struct, frozen=True):
    value: Any
    place: str
    written: Written | None = None


class Rows(Struct, frozen=True):
    """A table, held by column because logs are long. An empty cell is None.

    Where only some readings count, these are the rows `kept` of the `whole` table.
    """

    columns: dict[str, list[Any]]
    count: int
    locate: Callable[[str, int], str]
    written: dict[tuple[str, int], Written] = {}
    whole: "Rows | None" = None
    kept: list[int] = []

    def span(self, column: str, first: int, last: int) -> str:
        start, end = self.locate(column, first), self.locate(column, last)
        if start == end:
            return start
        return f"{start}:{end.rpartition('!')[2]}" if "!" in end else f"{start} … {end}"


class Notice(Struct, frozen=True):
    """Something that was read on an assumption, or not read at all. One that `blocks` must be settled first."""

    place: str
    text: Text
    blocks: bool = False


class Provenance(Struct, frozen=True):
    """Where a value or a whole column was read, and how it was found. `heading` is the file's own name for it."""

    key: str
    label: Text
    value: Text
    place: str
    how: How
    heading: str = ""


class Record(Struct):
    """`supporting` are the documents that came along and hold no part of it. It is `printed` if others do.

    Where its figures were declared under another procedure, `filed_title` is that one's. They are `by_another_method`
    unless both take their sums from one clause.
    """

    procedure: str
    filed_as: str
    entries: dict[str, Entry] = {}
    tables: dict[str, Rows] = {}
    notices: list[Notice] = []
    provenance: list[Provenance] = []
    supporting: list[str] = []
    printed: bool = False
    filed_title: Text = ""
    by_another_method: bool = False
