"""Claims: values as they stand in a file, each with its place and how it was found."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field
from datetime import date
from typing import TYPE_CHECKING, Any, Literal, Protocol

from msgspec import Struct

from shedcheck.model.errors import Problem
from shedcheck.model.messages import Text
from shedcheck.model.record import How, Notice

if TYPE_CHECKING:
    from shedcheck.bundle.catalog import Catalog
    from shedcheck.model.assessment import File
    from shedcheck.reading.labels import Labels


class Unreadable(Exception):
    """One value cannot be read. The text says why, and what to do."""

    def __init__(self, text: Text) -> None:
        self.text = text


class Broken(Struct, frozen=True):
    """A cell that holds an error, or a formula with no stored value."""

    text: Text


@dataclass
class Habits:
    """How a file writes numbers and dates. `order_from` says who gave the date order, if not the dates themselves."""

    decimal: str | None = None
    date_order: str | None = None
    epoch: date | None = None
    order_from: Literal["", "file", "mapping"] = ""


class Around(Struct, frozen=True):
    """The texts around a value, as they stand. Spelling draws the unit, the zone and the date order from them.

    `headings` name the value, and `units` stand where only a unit can. `above` head the column of a value that its
    row names. `nearby` are the units that titles and notes give, nearest first; they count where they fit.
    `beside` is the next cell, and `remark` the one under “Remarks”. `noted` are the units that a note gives for this
    very quantity; they must agree with its own.
    """

    headings: tuple[str, ...] = ()
    units: tuple[str, ...] = ()
    above: tuple[str, ...] = ()
    nearby: tuple[tuple[str, ...], ...] = ()
    beside: str = ""
    remark: str = ""
    zone: str = ""
    noted: tuple[str, ...] = ()
    mapped_unit: str = ""
    mapped_zone: str = ""
    mapped_order: str | None = None


@dataclass(frozen=True, slots=True)
class Raw:
    """A claim on one value. `unit` is the one that stands beside it, and `decimals` the places that its format shows.

    A clock time lies `days_later` days after `day`. A `tentative` claim that cannot be read is left out and named,
    where another refuses the file. `name` is what the file calls it, and `entry` gives the mapping's entry that
    would find it again.
    """

    value: Any
    at: str
    unit: str = ""
    decimals: Callable[[], int] | None = None
    day: Any = None
    _: KW_ONLY
    around: Around = field(default_factory=Around)
    how: How = "labelled"
    days_later: int = 0
    tentative: bool = False
    name: str = ""
    entry: Callable[[], dict[str, Any]] | None = None


class Timing(Struct, frozen=True):
    """What completes a column of times: its days, its milliseconds, and the logger's own start and step.

    With `counted`, the cells only number the rows. `from_first_reading` is a mapping's word that 0 is the phase's start.
    """

    days: list[Any] | None = None
    milliseconds: list[Any] | None = None
    start: Raw | None = None
    step: Raw | None = None
    elapsed: bool = False
    counted: bool = False
    from_first_reading: bool = False
    mapped_start: Raw | None = None
    mapped_step: str = ""


class RawColumn(Struct):
    """A claim on a whole column. `entry` is its line in a mapping."""

    values: list[Any]
    locate: Callable[[int], str]
    around: Around = Around()
    how: How = "labelled"
    timing: Timing = Timing()
    entry: dict[str, Any] = {}


class RawTable(Struct):
    """`keys` are the tables that it could be: one if it has a title, perhaps several if it has none.

    `likely` is the one that a word in its title or its file's name points to. `entry` is its head in a mapping,
    `spare` its channels that were not placed, and `bound_to` the tables that it came to serve. `unmapped` are the
    columns that a channel's name points to, and that the mapping's table does not name.
    """

    keys: tuple[str, ...]
    at: str
    count: int
    columns: dict[str, RawColumn]
    how: How = "labelled"
    likely: str = ""
    tentative: bool = False
    from_logger: bool = False
    entry: dict[str, Any] = {}
    spare: list[tuple[str | int, Text]] = []
    notices: list[Notice] = []
    bound_to: list[str] = []
    unmapped: dict[str, Notice] = {}


class Certificate(Struct, frozen=True):
    """An instrument's calibration certificate. `quantity` is `temperature`, `pressure` or `humidity`.

    `others` are for the further instruments and quantities that the same file covers.
    """

    quantity: str
    ids: tuple[str, ...]
    values: dict[str, Raw]
    points: RawTable
    others: tuple[Certificate, ...] = ()


@dataclass(slots=True)
class Fragment:
    """One file's share of a record. A key may name one cell of a table, as `hot_soak.readings.1.hc` does.

    `unnamed` are the logs in which no channel is known.
    """

    file: str
    values: list[tuple[str, Raw]] = field(default_factory=list)
    tables: list[RawTable] = field(default_factory=list)
    habits: Habits = field(default_factory=Habits)
    notices: list[Notice] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    certificate: Certificate | None = None
    _: KW_ONLY
    is_logger: bool = False
    unnamed: list[RawTable] = field(default_factory=list)

    def refuse(self, at: str, text: Text) -> None:
        self.problems.append(Problem(self.file, at, text))

    def notice(self, at: str, text: Text) -> None:
        self.notices.append(Notice(at, text))


class Document(Protocol):
    def extract(self, labels: Labels) -> Fragment:
        """The file's values under the record's keys.

        It is called twice: first with labels for `format` and `procedure` alone, then with the procedure's.
        """


@dataclass(frozen=True)
class Reader:
    """`open` returns None for a file that is not in its format, and raises InputError for one that is broken.

    It gives a `Document`. The built-in readers also give sheets, trees and mappings, which the host searches itself.
    """

    name: str
    open: Callable[[File, Catalog], object]
