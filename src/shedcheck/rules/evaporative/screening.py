"""Warnings on data that is too good, or that disagrees with itself. They never change a verdict."""

from bisect import bisect_left
from collections.abc import Iterable
from datetime import datetime

from shedcheck.methods.traces import longest_level_run
from shedcheck.model.messages import _
from shedcheck.model.numbers import figure, quantity, settled
from shedcheck.model.rule import Outcome, Rule, outcome
from shedcheck.model.terms import Term, derive, gather
from shedcheck.rules.evaporative.fields import diurnal, hot_soak
from shedcheck.rules.evaporative.logs import Band, Series, at_minute, trace
from shedcheck.rules.evaporative.plausibility import VALIDITY

_FEWEST_ROWS = 20
_DISPLAY_ROUNDING = 0.0501
_STUCK_MINUTES = 120
_MISMATCH_CELSIUS = 1.5


def _any_flagged(judges: Iterable[Term[Outcome | None]]) -> Term[Outcome]:
    """The first check that flags something. A check whose evidence is absent is passed over."""
    first, *others = judges

    def pick(outcomes: list[Outcome | None]) -> Outcome:
        return next((each for each in outcomes if each), outcome(True, _("nothing noticed")))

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


def _contradiction(channel: Series, times: list[datetime], readings: list[float], places: list[str]) -> Outcome | None:
    for time, reading, place in zip(times, readings, places, strict=True):
        minute = (time - times[0]).total_seconds() / 60
        row = min(bisect_left(channel.minutes, minute - 0.5), len(channel.filled().values) - 1)
        logged = channel.values[row]
        if abs(channel.minutes[row] - minute) <= 1 and settled(abs(logged - reading)) > _MISMATCH_CELSIUS:
            found = _(
                "the reading is {reading} and the log shows {logged} {when}",
                reading=quantity(reading, "°C"),
                logged=quantity(logged, "°C"),
                when=at_minute(minute),
            )
            return outcome(False, found, "", _("Check that both belong to this test."), [place, channel.place(row)])
    return None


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
            derive(_contradiction, series, phase.time, phase.temperature, phase.temperature.places)
            for phase, series in zip(phases, airs, strict=True)
        ]
        rules.append(Rule("data.readings_match_log", _("Readings against the log"), VALIDITY, _any_flagged(pairs)))
    return [each.advisory() for each in rules]
