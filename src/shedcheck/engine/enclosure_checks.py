"""One check of an enclosure as its method's own rules see it: its figures, its bounds and when the next is due."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from shedcheck.bundle.catalog import Phrasebook
from shedcheck.engine.findings import run_rule
from shedcheck.engine.surplus import counted
from shedcheck.model.assessment import Finding
from shedcheck.model.fields import Field, Table
from shedcheck.model.messages import Text
from shedcheck.model.record import Record
from shedcheck.model.rule import Rule
from shedcheck.model.schema import Schema
from shedcheck.model.terms import Context, Gap, walk
from shedcheck.model.tolerance import Tolerance
from shedcheck.rules.equipment import schedule

_CHARTED = ("calibration.recovery", "calibration.retention", "calibration.background")


class Figure(NamedTuple):
    rule: str
    title: Text
    value: float
    low: float
    high: float
    unit: str
    passed: bool


class Checked(NamedTuple):
    findings: list[Finding]
    figures: list[Figure]
    due: schedule.Due | None


@lru_cache(maxsize=1024)
def _keys(rule: Rule) -> frozenset[str]:
    return frozenset(term.key for term in walk([rule.judge], needed_only=True) if isinstance(term, Field | Table))


def _variant(rule: Rule, context: Context) -> Rule | None:
    try:
        return context.get(rule.variant) if rule.variant else rule
    except Gap:
        return None


def _figure(rule: Rule, record: Record) -> Iterator[Figure]:
    """Where a rule bounds a size, the chart shows the sign too."""
    context = Context(record)
    with suppress(Gap):
        passed, subject = context.get(rule.judge).status == "pass", rule.subject
        bounds = [value for _term, value in context.known() if isinstance(value, Tolerance)]
        if subject and bounds:
            value, low, high = context.get(subject), bounds[0].low, bounds[0].high
            signed = context.get(subject.inputs[0]) if math.isinf(low) and subject.inputs else value
            is_size = isinstance(signed, float) and abs(signed) == value
            low = -high if math.isinf(low) else low
            yield Figure(rule.id, rule.title, signed if is_size else value, low, high, subject.unit, passed)
    context.release()


def _due(rule: Rule, context: Context) -> schedule.Due | None:
    try:
        return context.get(schedule.due_by(rule))
    except Gap:
        return None


def checked(record: Record, schema: Schema, is_its_key: Callable[[str], bool], say: Phrasebook) -> Checked:
    """By the rules on the calibration that read this check's values, and nothing of a test."""
    context = Context(record := counted(record, schema))
    rules = [
        rule
        for each in schema.procedure.rules
        if each.id.startswith("calibration.")
        and (rule := _variant(each, context))
        and any(map(is_its_key, _keys(rule)))
    ]
    ages = [each for each in rules if schedule.has_an_interval(each)]
    own = [
        each for each in rules if all(key.startswith(("calibration.", "enclosure.", "report.")) for key in _keys(each))
    ]
    found = Checked(
        [run_rule(each, context, schema, say).finding for each in own if each not in ages],
        [figure for each in own if each.id in _CHARTED for figure in _figure(each, record)],
        next(filter(None, (_due(each, context) for each in ages)), None),
    )
    context.release()
    return found
