"""The decision on several vehicles."""

from dataclasses import dataclass, field
from typing import Any, Literal

import msgspec

from shedcheck.model.assessment import Caveat, InputFile, Verdict
from shedcheck.model.messages import Language

SampleOutcome = Literal["pass", "fail", "more", "incomplete"]
Counts = Literal["passed", "failed", "open", "left_out", "not_needed"]


@dataclass(frozen=True, slots=True)
class SampledTest:
    """`counts` says how it entered the decision, and `reason` why it did not. `share` is its result over the limit."""

    inputs: tuple[InputFile, ...]
    number: str
    vehicle: str
    day: str
    verdict: Verdict
    result: str
    limit: str
    share: float | None
    counts: Counts
    reason: str = ""


@dataclass(frozen=True)
class Sample:
    """It is `incomplete` while a test that would count is. Text is English, and `translations` has both Chinese scripts."""

    format: int
    plan: str
    title: str
    clause: str
    family: str
    outcome: SampleOutcome
    more: int
    reason: str
    tests: tuple[SampledTest, ...]
    notes: tuple[Caveat, ...]
    warnings: tuple[str, ...]
    language: Language
    layout: str
    synthetic: bool
    translations: dict[str, dict[str, str]] = field(default_factory=dict, repr=False)

    def to_dict(self) -> dict[str, Any]:
        tree: dict[str, Any] = msgspec.json.decode(msgspec.json.encode(self))
        return tree
