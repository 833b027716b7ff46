"""The last hours of the soak, for which the vehicle is held at the diurnal's starting temperature."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

from shedcheck.model import units
from shedcheck.model.messages import _
from shedcheck.model.rule import Clause, Outcome, Rule
from shedcheck.model.terms import Absent, Context, Lazy, Term, Undecided
from shedcheck.model.tolerance import tolerance
from shedcheck.rules.checks import judged, within
from shedcheck.rules.evaporative import fields as shed
from shedcheck.rules.evaporative.watched import LONGEST_GAP, covers, ends_of, logged_rows

__all__ = ["conditioning"]

_sealed = shed.diurnal.sealed_at.otherwise(shed.diurnal.start)


class FromTheSoakLog(Lazy[Outcome]):
    """`keys` are the typed values that the soak's log stands in for. A log that belies them leaves it undecided."""

    def __init__(self, typed: Term[Outcome], logged: Term[Outcome], *keys: str) -> None:
        def read(context: Context) -> Outcome:
            try:
                shown = context.get(logged) if shed.soak_log.key in context.record.tables else None
            except (Absent, Undecided):
                shown = None
            if shown and not any(key in context.record.entries for key in keys):
                return shown
            stated = context.get(typed)
            if shown and (stated.status, shown.status) == ("pass", "fail"):
                advice = _(
                    "The soak's log shows {found}. Correct what was typed, or give the log of where the vehicle stood.",
                    found=shown.found,
                )
                return replace(stated, status="missing", detail=advice)
            return stated

        super().__init__(read, (typed,))
        self.keys = keys


def conditioning(least: str, allowed: str, clause: Clause) -> list[Rule]:
    """It is held within `allowed` for at `least` so long, as typed or as the soak's log shows."""
    duration, band = tolerance(least), tolerance(allowed)
    span = timedelta(hours=units.convert(duration.low, duration.unit, "h"))

    def last_hours(context: Context) -> list[float]:
        window = (context.get(_sealed) - span, context.get(_sealed))
        if not covers(rows := logged_rows(context, shed.soak_air, window), window):
            raise Absent
        return ends_of(context, shed.soak_air, rows)

    def hours_held(context: Context) -> float:
        last_hours(context)
        end = since = context.get(_sealed)
        for time, value, _row in reversed(logged_rows(context, shed.soak_air, (context.get(shed.hot_soak.end), end))):
            if not band.allows(units.convert(value, "°C", band.unit)):
                return (end - since).total_seconds() / 3600
            if since - time > LONGEST_GAP:
                break
            since = time
        return _at_least(span, end, since)

    def rule(typed: Term[Any], bound: str, read: Callable[[Context], Any], *keys: str) -> Rule:
        plain, logged = within(typed, bound, clause), Lazy(read, (), typed.label, typed.unit)
        return replace(plain, judge=FromTheSoakLog(plain.judge, judged(logged, bound), *keys))

    ends = (f"{shed.conditioned_temperature.key}_{end}" for end in ("min", "max"))
    return [
        rule(shed.conditioned_hours, least, hours_held, shed.conditioned_hours.key),
        rule(shed.conditioned_temperature, allowed, last_hours, *ends),
    ]


def _at_least(span: timedelta, end: datetime, since: datetime) -> float:
    """A log that begins too late shows neither that it was held long enough nor that it was not."""
    if end - since < span:
        raise Absent
    return (end - since).total_seconds() / 3600
