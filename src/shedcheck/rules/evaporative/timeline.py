"""A test as a line of events. Each step is a rule on the time from one event to another."""

import math
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
from functools import partial

from shedcheck.model.messages import _, labelled
from shedcheck.model.rule import Clause, Outcome, Rule
from shedcheck.model.spans import Span
from shedcheck.model.terms import Context, Lazy, Term, derive, walk
from shedcheck.model.tolerance import Tolerance, tolerance
from shedcheck.rules.checks import in_order, within
from shedcheck.rules.evaporative import fields as shed
from shedcheck.rules.evaporative.fields import Sealed

# A lawful log may begin 75 s after its phase, and end as long before it.
_UNLOGGED_ENDS = 2.5


def steps(clause: Clause, *line: Rule | Term[datetime]) -> list[Rule]:
    """The rules, and one more on the order of their events. An event that stands alone must be given."""
    events: list[Term[datetime]] = []
    needed: set[Term[datetime]] = set()
    for step in line:
        span = step.subject if isinstance(step, Rule) else None
        if isinstance(step, Term):
            events += [step] * (step not in events)
            needed.add(step)
        elif isinstance(span, Span):
            events += [span.end] * (span.end not in events)
            # A beginning that falls back on other events stands in the line through them.
            if span.start not in events and not set(span.start.optional) & set(events):
                events.insert(events.index(span.end), span.start)
            needed |= {span.start, span.end} if step.on_absence == "missing" and not step.exemptions else set()
    order = in_order(clause, *(event if event in needed else event.otherwise(None) for event in events))  # type: ignore[arg-type]
    return [*(step for step in line if isinstance(step, Rule)), order]


def _about(shortest: float, longest: float) -> Tolerance:
    least, most = round(0.8 * shortest, 1), round(1.5 * longest + 10, 1)
    return tolerance(f"≥ {least:g} min" if most == math.inf else f"{least:g} to {most:g} min")


def _lasts(span: Term[float], minutes: tuple[float, float] | Term[tuple[float, float]], clause: Clause) -> Rule:
    allowed = (
        _about(*minutes)
        if isinstance(minutes, tuple)
        else derive(lambda ends: _about(*ends), minutes, label=_("about as long as its cycles or its distance take"))
    )
    leeway = _("A drive may be a fifth shorter than its cycles, or half as long again and 10 min more.")
    return within(span, allowed, clause).cross_check().reading(leeway)


def preconditioning(minutes: tuple[float, float] | Term[tuple[float, float]], clause: Clause) -> Rule:
    """`minutes` are the shortest and the longest that the prescribed cycles take."""
    label = labelled(_("Preconditioning drive"), _("duration"))
    span = shed.elapsed("data.preconditioning_time", label, shed.preconditioning_started, shed.preconditioning_ended)
    return _lasts(span, minutes, clause)


def drive(
    minutes: tuple[float, float] | Term[tuple[float, float]], clause: Clause, until: Term[datetime] | None = None
) -> Rule:
    """The same for the test drive. `until` is a later event, for a record that does not give the drive's end."""
    label = _("From the start of the drive to the hot soak") if until else labelled(_("Test drive"), _("duration"))
    return _lasts(
        shed.elapsed("data.drive_time", label, shed.drive_started, until or shed.drive_ended), minutes, clause
    )


def marked(phase: Sealed, shortest: float, longest: float, rules: Iterable[Rule]) -> list[Rule]:
    """For a phase without readings, which lasts from `shortest` to `longest` minutes.

    Unless its start and end are stated, the log's own are used. What fails by those alone asks for the true ones.
    """
    stated = [
        field.otherwise(reading).otherwise(None)
        for field, reading in ((phase.started_at, phase.start), (phase.ended_at, phase.end))
    ]
    logged = derive(lambda times: (times[-1] - times[0]).total_seconds() / 60, phase.log_time).otherwise(0.0)
    reason = _(
        "It fails if the phase began and ended with the log. If the logger ran at other times, fill in “{start}” and “{end}”.",
        start=phase.started_at.label,
        end=phase.ended_at.label,
    )

    def judge(checked: Rule, context: Context) -> Outcome:
        found = context.get(checked.judge)
        if found.status != "fail" or all(context.all(stated)):
            return found
        span = checked.subject
        timed = isinstance(span, Span) and (span.start, span.end) == (phase.log_start, phase.log_end)
        if context.get(logged) > longest or (timed and context.get(logged) >= shortest - _UNLOGGED_ENDS):
            return replace(found, status="missing", detail=reason)
        return found

    def guarded(checked: Rule) -> Rule:
        if phase.log_time not in walk([checked.judge]):
            return checked
        marks = (phase.started_at, phase.ended_at)
        return replace(checked, judge=Lazy(partial(judge, checked), (checked.judge,), optional=marks))

    return list(map(guarded, rules))
