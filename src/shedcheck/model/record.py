"""A test as the laboratory recorded it, in default units, with the place of every value."""

from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal

from shedcheck.model.messages import Text

FORMAT = 1
NOT_DETECTED = "ND"
How = Literal["labelled", "mapped", "inferred"]


@dataclass(frozen=True, slots=True)
class Written:
    """A number as it was typed: its own decimals, its own unit, and any `<`, `≤`, `>`, `≥` or ND."""

    number: Decimal
    unit: str
    relation: str = ""


@dataclass(frozen=True, slots=True)
class Entry:
    value: Any
    place: str
    written: Written | None = None


@dataclass(frozen=True, slots=True)
class Rows:
    """A table, held by column because logs are long. An empty cell is None."""

    columns: dict[str, list[Any]]
    count: int
    locate: Callable[[str, int], str]
    written: dict[tuple[str, int], Written] = field(default_factory=dict)

    def span(self, column: str, first: int, last: int) -> str:
        start, end = self.locate(column, first), self.locate(column, last)
        if start == end:
            return start
        return f"{start}:{end.rpartition('!')[2]}" if "!" in end else f"{start} … {end}"


@dataclass(frozen=True, slots=True)
class Notice:
    """Something that was read on an assumption, or not read at all. One that `blocks` must be settled first."""

    place: str
    text: Text
    blocks: bool = False


@dataclass(frozen=True, slots=True)
class Provenance:
    """Where a value or a whole column was read, and how it was found. `heading` is the file's own name for it."""

    key: str
    label: Text
    value: Text
    place: str
    how: How
    heading: str = ""


@dataclass(slots=True)
class Record:
    procedure: str
    filed_as: str
    entries: dict[str, Entry] = field(default_factory=dict)
    tables: dict[str, Rows] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    provenance: list[Provenance] = field(default_factory=list)
