"""A procedure: the rules, results and exhibits of one kind of test under one regulation."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal

from shedcheck.model.messages import Language, Text
from shedcheck.model.rule import Clause, Rule
from shedcheck.model.terms import Term

Point = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Plot:
    """A measured trace inside its tolerance band."""

    title: Text
    x_label: Text
    y_label: Text
    measured: Sequence[Point]
    lower: Sequence[Point]
    upper: Sequence[Point]
    worst: Point | None = None


@dataclass(frozen=True, slots=True)
class Grid:
    """A table of working for the report."""

    title: Text
    headings: Sequence[Text]
    rows: Sequence[Sequence[Text]]


@dataclass(frozen=True, slots=True)
class Unchecked:
    """It is left off the list of a record for which `applies` is false."""

    clause: Clause
    reason: Text
    applies: Term[bool] | None = None


@dataclass(frozen=True, eq=False)
class Procedure:
    """What a plugin offers. Its record holds exactly the fields that its terms read.

    `subject` is what is tested; a record can be judged under another procedure with the same subject.
    `fields` lead the record, `identity` is printed on the first page, and `accepts` are read without a
    warning but left out of the blank template. `remarks` say what the report does not cover.
    `example` returns a conforming record as dotted keys; declarations that it omits are answered yes.
    `wording` gives, for a script, the regulation's own term for each that the catalogs put otherwise.
    One that `supports_tests` checks a fuel or equipment: it has no emission limit, a bound that it misses makes it
    nonconforming, and its record may be a part of a test. `highlights` are tables for the first page.
    """

    id: str
    title: Text
    subject: str
    rules: Sequence[Rule]
    example: Callable[[], Mapping[str, Any]]
    results: Sequence[Term[Any]] = ()
    exhibits: Sequence[Term[Plot | Grid]] = ()
    identity: Sequence[Term[Any]] = ()
    fields: Sequence[Term[Any]] = ()
    accepts: Sequence[Term[Any]] = ()
    remarks: Sequence[Term[Text] | Text] = ()
    unchecked: Sequence[Unchecked] = ()
    sections: Mapping[str, Text] = field(default_factory=dict)
    language: Language = "zh-Hant"
    layout: Literal["international", "taiwan", "mainland"] = "international"
    wording: Mapping[Language, Mapping[str, str]] = field(default_factory=dict)
    supports_tests: bool = False
    highlights: Sequence[Term[Grid]] = ()


@dataclass(frozen=True, slots=True)
class Applicability:
    """When a procedure is the one to use in a market.

    It binds vehicles from `since` to `until`; models certified earlier may run on to `run_out`.
    `standards` are the names that people use for it, and `settings` what the record should then state.
    `advice` and `usual` take the yearly units. `usual` gives typical answers, to list the evidence that follows from them.
    """

    market: str
    subject: str
    procedure: str
    clause: Clause
    standards: tuple[str, ...]
    since: date
    until: date = date.max
    run_out: date = date.max
    settings: Mapping[str, Any] = field(default_factory=dict)
    advice: Callable[[int | None], Text] | None = None
    usual: Callable[[int | None], Mapping[str, Any]] | None = None
