"""A plan: how a regulation decides on several vehicles of one family."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

from shedcheck.model.messages import Language, Text
from shedcheck.model.rule import Clause
from shedcheck.model.tolerance import Note


class Tested(NamedTuple):
    """One vehicle's valid test. `share` is its result over the limit, or None if it was checked with no result.

    `regulations` are the titles that its limits were taken from.
    """

    passed: bool
    share: float | None
    day: date
    regulations: frozenset[str] = frozenset()


class Ruled(NamedTuple):
    """With `more`, so many further vehicles are needed at the least."""

    outcome: Literal["pass", "fail", "more"]
    reason: Text
    more: int = 0
    warning: Text = ""


@dataclass(frozen=True, slots=True)
class Plan:
    """`decide` is given the vehicles in the order of their tests: none, then one, and so on until it passes or fails.

    Tests whose order is not known come together. It is never given more than the `most` that the text allows.
    It takes tests of these `procedures` made for this `purpose`. A vehicle's first valid test counts, unless its one
    `retest` is final. `leaves_out` says why a test cannot be the next after the earlier ones, or gives nothing.
    """

    id: str
    title: Text
    clause: Clause
    procedures: tuple[str, ...]
    purpose: str
    decide: Callable[[Sequence[Tested]], Ruled]
    most: int
    notes: tuple[Note, ...] = ()
    retest: bool = False
    leaves_out: Callable[[Sequence[Tested], Tested], Text] | None = None
    language: Language = "zh-Hant"
    layout: Literal["international", "taiwan", "mainland"] = "international"
