"""How a laboratory stands on a day: what is due, how its checks have run, and which tests a failed one casts doubt on."""

from dataclasses import dataclass, field
from typing import Any, Literal

import msgspec

from shedcheck.model.messages import Language

DueState = Literal["failed", "absent", "overdue", "undecided", "due", "in_date", "no_interval"]


@dataclass(frozen=True, slots=True)
class DueCheck:
    """The check in force. `key` is `propane`, `background`, `curve` or an instrument's. Days are in ISO 8601."""

    enclosure: str
    key: str
    label: str
    instrument: str
    done: str
    due: str
    state: DueState
    file: str


@dataclass(frozen=True, slots=True)
class ControlPoint:
    """`low` and `high` are the method's bounds. An `unusual` point lies beyond the control limits."""

    time: str
    value: float
    low: float
    high: float
    passed: bool
    unusual: bool
    file: str


@dataclass(frozen=True, slots=True)
class ControlChart:
    """`control` is the lower control limit, the mean and the upper limit, where enough checks have passed."""

    enclosure: str
    rule: str
    title: str
    unit: str
    points: tuple[ControlPoint, ...]
    control: tuple[float, float, float] | None


@dataclass(frozen=True, slots=True)
class DoubtedTest:
    """It ran `before` the failed check and after the last good one, or `after` it and before the next good one."""

    file: str
    number: str
    began: str
    ran: Literal["before", "after"]


@dataclass(frozen=True, slots=True)
class FailedCheck:
    enclosure: str
    key: str
    label: str
    time: str
    file: str
    reasons: tuple[str, ...]
    last_good: str
    next_good: str
    tests: tuple[DoubtedTest, ...]


@dataclass(frozen=True)
class Survey:
    """Text is English, and `translations` has it in both Chinese scripts. `tests` counts those that were given and dated."""

    format: int
    day: str
    dues: tuple[DueCheck, ...]
    charts: tuple[ControlChart, ...]
    failures: tuple[FailedCheck, ...]
    tests: int
    warnings: tuple[str, ...]
    language: Language
    layout: str
    synthetic: bool
    translations: dict[str, dict[str, str]] = field(default_factory=dict, repr=False)

    @property
    def in_order(self) -> bool:
        """Every check in force has passed and is in date, and no given test is in doubt."""
        ready = all(each.state in ("due", "in_date", "no_interval") for each in self.dues)
        return bool(self.dues) and ready and not any(each.tests for each in self.failures)

    def to_dict(self) -> dict[str, Any]:
        tree: dict[str, Any] = msgspec.json.decode(msgspec.json.encode(self))
        return tree
