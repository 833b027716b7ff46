"""Warnings on data that is too good, or that disagrees with itself."""

import math
from bisect import bisect_left
from collections.abc import Iterable
from datetime import datetime

from shedcheck.methods.traces import longest_level_run
from shedcheck.model.messages import _
from shedcheck.model.numbers import figure, quantity, settled
from shedcheck.model.rule import Outcome, Rule, Status, outcome
from shedcheck.model.terms import Term, derive, gather
from shedcheck.rules.evaporative.choosing import all_within
from shedcheck.rules.evaporative.fields import diurnal, hot_soak
from shedcheck.rules.evaporative.logs import Band, trace
from shedcheck.rules.evaporative.plausibility import VALIDITY
from shedcheck.rules.windows import Series, at_minute, value_at

_FEWEST_ROWS = 20
_DISPLAY_ROUNDING = 0.0501
_STUCK_MINUTES = 120
_MISMATCH_CELSIUS, _SLIP_CELSIUS, _NEAREST_ROW = 1.5, 4, 2.25


def _any_flagged(judges: Iterable[Term[Outcome | None]]) -> Term[Outcome]:
    """The first check that flags something. A check whose evidence is absent is passed over."""
    first, *others = judges

    def pick(outcomes: list[Outcome | None]) -> Outcome:
        flagged = sorted(filter(None, outcomes), key=lambda each: each.status != "missing")
        return next(iter(flagged), outcome(True, _("nothing noticed")))

    return derive(pick, gather([first, *(judge.otherwise(None) for judge in others)]))


def _nominal(band: Band) -> Term[Outcome | None]:
    def judge(deviations: list[float]) -> Outcome | None:
        if len(deviations) < _FEWEST_ROWS or max(deviations) - min(deviations) > 2 * _DISPLAY_ROUNDING:
            return None
        detail = _("A measured trace usually scatters. Check that the log holds readings and not set points.")
        return outcome(False, _("“{title}” follows the nominal profile with no scatter", title=band.title), "", detail)

    return derive(judge, band.deviations)


def _stuck(series: Term[Series]) -> Term[Outcome | None]:
    def judge(channel: Series) -> Outcome | None:
        first, last = longest_level_run(channel.minutes, channel.filled().values)
        minutes = channel.minutes[last] - channel.minutes[first]
        if last - first < _FEWEST_ROWS or minutes < min(_STUCK_MINUTES, 0.75 * channel.length):
            return None
        found = _(
            "“{label}” reads {value} for {minutes} min without change",
            label=series.label,
            value=quantity(channel.values[first], series.unit),
            minutes=figure(minutes, 4),
        )
        return outcome(False, found, "", _("Check that the sensor was working."), [channel.place(first)])

    return derive(judge, series)


def _contradiction(channel: Series, readings: list[tuple[datetime | None, float, str]]) -> Outcome | None:
    compared = []
    for time, reading, place in readings:
        minute = (time - channel.start).total_seconds() / 60 if time and channel.start else math.inf
        row = min(bisect_left(channel.minutes, minute - 1), len(channel.filled().values) - 1)
        if abs(channel.minutes[row] - minute) <= _NEAREST_ROW:
            logged = value_at(channel, minute)
            compared.append((settled(abs(logged - reading)), reading, logged, minute, (place, channel.place(row))))
    if not compared or max(compared)[0] <= _MISMATCH_CELSIUS:
        return None
    apart, reading, logged, minute, places = max(compared)
    found = _(
        "the reading is {reading} and the log shows {logged} {when}",
        reading=quantity(reading, "°C"),
        logged=quantity(logged, "°C"),
        when=at_minute(minute),
    )
    status: Status = "missing" if apart > _SLIP_CELSIUS else "fail"
    return Outcome(status, found, "", _("Check that both belong to this test."), places)


def screening(*bands: Band, air: Iterable[Term[Series]] = (), readings: bool = True) -> list[Rule]:
    """`air` are the diurnal's and the hot soak's air traces, where they are not the plain column."""
    phases = (diurnal, hot_soak)
    airs = list(air) or [trace(phase, phase.air) for phase in phases]
    channels = dict.fromkeys([*(band.series for band in bands if band.series.label), *airs])
    rules = [
        Rule("data.scatter", _("Scatter in the log"), VALIDITY, _any_flagged(map(_nominal, bands))),
        Rule("data.stuck_sensor", _("Unchanging sensor"), VALIDITY, _any_flagged(map(_stuck, channels))),
    ]
    if readings:
        pairs = [
            derive(_contradiction, series, all_within(phase, phase.temperature))
            for phase, series in zip(phases, airs, strict=True)
        ]
        required = _("within 1.5 °C; beyond 4 °C the record is incomplete")
        rules.append(
            Rule("data.readings_match_log", _("Readings against the log"), VALIDITY, _any_flagged(pairs), required)
        )
    return [each.advisory() for each in rules]
