"""What changed between two records."""

from dataclasses import dataclass, field
from typing import Any, Literal

import msgspec

from shedcheck.model.assessment import InputFile, Verdict
from shedcheck.model.messages import Language
from shedcheck.model.procedure import Point
from shedcheck.model.rule import Status

State = Literal["changed", "removed", "added"]
Value = float | str | bool | None


@dataclass(frozen=True, slots=True)
class Span:
    """Rows of a log that were edited, from `start` to `end`. `old` and `new` are the pair that differs most."""

    state: State
    start: str
    end: str
    rows: int
    old: float | None = None
    new: float | None = None


@dataclass(frozen=True, slots=True)
class ValueChange:
    """A number is in the field's `unit`. A `raw` value is a reading, a weighing or a log. `text` says it in words."""

    key: str
    old: Value
    new: Value
    raw: bool
    state: State
    label: str
    unit: str
    text: str
    spans: tuple[Span, ...] = ()


@dataclass(frozen=True, slots=True)
class FindingChange:
    rule: str
    state: Literal["new", "changed", "resolved"]
    old: Status | None
    new: Status | None
    was: str
    message: str
    clause: str


@dataclass(frozen=True, slots=True)
class Traces:
    """One column of a log, before and after. `edited` are ranges of x."""

    title: str
    x_label: str
    y_label: str
    old: tuple[Point, ...]
    new: tuple[Point, ...]
    edited: tuple[Point, ...]


@dataclass(frozen=True, slots=True)
class Side:
    procedure: str
    title: str
    verdict: Verdict
    number: str
    inputs: tuple[InputFile, ...]


@dataclass(frozen=True)
class Comparison:
    """Edited raw data comes first in `values`. Text is English, and `translations` has it in both Chinese scripts."""

    format: int
    old: Side
    new: Side
    values: tuple[ValueChange, ...]
    findings: tuple[FindingChange, ...]
    charts: tuple[Traces, ...]
    language: Language
    layout: str
    synthetic: bool
    translations: dict[str, dict[str, str]] = field(default_factory=dict, repr=False)

    def to_dict(self) -> dict[str, Any]:
        tree: dict[str, Any] = msgspec.json.decode(msgspec.json.encode(self))
        return tree
