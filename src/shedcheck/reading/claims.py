"""What a reader hands to the host: values as they stand in a file, each with its place."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING, Any, Protocol

from shedcheck.model.errors import Problem
from shedcheck.model.messages import Text
from shedcheck.model.record import Notice

if TYPE_CHECKING:
    from shedcheck.catalog import Catalog
    from shedcheck.model.assessment import File
    from shedcheck.reading.labels import Labels


class Unreadable(Exception):
    """One value cannot be read. The text says why, and what to do."""

    def __init__(self, text: Text) -> None:
        self.text = text


@dataclass(frozen=True, slots=True)
class Broken:
    """A cell that holds an error, or a formula with no stored value."""

    text: Text


@dataclass(slots=True)
class Habits:
    """How a file writes numbers and dates, as far as the file itself shows."""

    decimal: str | None = None
    date_order: str | None = None
    epoch: date | None = None


@dataclass(frozen=True, slots=True)
class Raw:
    """`unit` is the one that stands beside the value. `decimals` gives the places that a number format shows."""

    value: Any
    at: str
    unit: str = ""
    decimals: Callable[[], int] | None = None
    day: Any = None


@dataclass(slots=True)
class RawColumn:
    values: list[Any]
    locate: Callable[[int], str]
    unit: str = ""
    days: list[Any] | None = None
    elapsed: bool = False


@dataclass(slots=True)
class RawTable:
    """`keys` are the tables that it could be: one if it has a title, perhaps several if it has none."""

    keys: tuple[str, ...]
    at: str
    count: int
    columns: dict[str, RawColumn]


@dataclass(frozen=True, slots=True)
class Certificate:
    """An instrument's calibration certificate. `quantity` is `temperature`, `pressure` or `humidity`."""

    quantity: str
    ids: tuple[str, ...]
    values: dict[str, Raw]
    points: RawTable


@dataclass(slots=True)
class Fragment:
    """One file's share of a record."""

    file: str
    values: list[tuple[str, Raw]] = field(default_factory=list)
    tables: list[RawTable] = field(default_factory=list)
    habits: Habits = field(default_factory=Habits)
    notices: list[Notice] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    certificate: Certificate | None = None

    def refuse(self, at: str, text: Text) -> None:
        self.problems.append(Problem(self.file, at, text))

    def notice(self, at: str, text: Text) -> None:
        self.notices.append(Notice(at, text))


class Document(Protocol):
    def extract(self, labels: Labels) -> Fragment:
        """The file's values under the record's keys.

        It is called twice: first with labels for `format` and `procedure` alone, then with the procedure's.
        """


class Layout(ABC):
    """A document that says how to read the others."""

    name: str

    @abstractmethod
    def apply(self, documents: Sequence[tuple[str, Document]], labels: Labels) -> list[Fragment]:
        """A fragment for each document, then the layout's own."""


@dataclass(frozen=True)
class Reader:
    """`open` returns None for a file that is not in its format, and raises InputError for one that is broken."""

    name: str
    open: Callable[[File, Catalog], Document | None]
