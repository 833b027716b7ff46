"""A second witness for each reading that scales a mass: another phase, the calibration, or physics."""

from datetime import datetime
from itertools import combinations, pairwise

from shedcheck.methods.enclosure import mass_change
from shedcheck.model.messages import Text, _, labelled, listed
from shedcheck.model.numbers import figure, quantity, settled
from shedcheck.model.rule import Outcome, outcome
from shedcheck.model.terms import Absent, Context, Inapplicable, Lazy
from shedcheck.rules.equipment import calibration
from shedcheck.rules.evaporative import fields as shed
from shedcheck.rules.evaporative import masses
from shedcheck.rules.evaporative.choosing import all_within
from shedcheck.rules.evaporative.fields import Sealed

PHASES = (shed.hot_soak, shed.diurnal)
_CHECKS = (calibration.background, calibration.propane)
_WEATHER_IN_DAYS, _WEATHER_IN_MONTHS = 5, 6
_CREEP_PPM = 1
_AMBIENT_PPM, _FLOW_RESOLUTION, _VAPOUR_K = 3, 0.01, 17.2


def _span(values: list[float], unit: str) -> Text:
    return _("{low} to {high}", low=figure(min(values), 5), high=quantity(max(values), unit, 5))


PRESSURES = _("within 5 kPa of each other, and 6 kPa of the calibration's")


def _pressures(context: Context) -> Outcome:
    tested = [value for values in context.all(phase.pressure for phase in PHASES) for value in values]
    if settled(max(tested) - min(tested)) > _WEATHER_IN_DAYS:
        return outcome(False, _span(tested, "kPa"), PRESSURES)
    for check in _CHECKS:
        checked = context.get(check.pressure.otherwise([]))
        apart = max(min(abs(value - other) for other in checked or [value]) for value in tested)
        if settled(apart) > _WEATHER_IN_MONTHS:
            return outcome(
                False, listed([_span(tested, "kPa"), labelled(check.label, _span(checked, "kPa"))]), PRESSURES
            )
    return outcome(True, _span(tested, "kPa"), PRESSURES)


MOVES = _("a reading that changes in every period")


def _creeps(context: Context) -> bool:
    """So clean a sample can leave the analyser's last digit where it was for a period."""
    readings = context.get(all_within(shed.diurnal, shed.diurnal.hc))
    steps = [abs(last[1] - first[1]) for first, last in pairwise(readings)]
    return 0 < settled(max(steps, default=0)) <= _CREEP_PPM


def _moves(context: Context) -> Outcome:
    counted, clean = context.all(phase.hc for phase in PHASES), _creeps(context)
    for phase, levels in zip(PHASES, counted, strict=True):
        readings = context.get(all_within(phase, phase.hc))
        if not clean and (same := [first for first, last in pairwise(levels) if first == last]):
            found = labelled(phase.label, _("{value} at both ends of a period", value=quantity(same[0], "ppmC", 6)))
            advice = _("Check that the analyser was sampling, and give its readings with all their decimals.")
            return outcome(False, found, MOVES, advice, context.places(phase.hc))
        _time, peak, place = max(readings, key=lambda reading: reading[1])
        if peak > 2 * max(levels) + 2 and not context.get(masses.fixed_volume(phase)):
            found = _("{peak} on the way to {value}", peak=quantity(peak, "ppmC"), value=quantity(levels[-1], "ppmC"))
            return outcome(False, labelled(phase.label, found), _("at most twice the final reading"), places=[place])
    highest = context.get(shed.highest_hc)
    return outcome(highest > 0, quantity(highest, "ppmC"), MOVES)


PURGED = _("near the first readings of the other phases and checks")


def _purged(context: Context) -> Outcome:
    """What stands in the first reading is taken off the result."""
    readings = dict(zip(PHASES, context.all(phase.hc for phase in PHASES), strict=True))
    firsts = {each: context.get(each.hc.at(0).otherwise(0.0)) for each in (*PHASES, *_CHECKS)}
    for phase, levels in readings.items():
        elsewhere = max(0, *(first for other, first in firsts.items() if other is not phase))
        most = 4 * elsewhere + 6 + 0.05 * max(0, levels[:2][-1] - levels[0])
        if settled(levels[0]) > settled(most):
            found = labelled(phase.label, quantity(levels[0], "ppmC"))
            return outcome(False, found, f"≤ {quantity(most, 'ppmC')}", places=context.places(phase.hc))
    return outcome(True, _span([levels[0] for levels in readings.values()], "ppmC"), PURGED)


INFLOW = _("no more than the surrounding air can bring in")


def _most_inflow(context: Context, phase: Sealed, outflow: float) -> float:
    """Air leaves as it enters, and at least as rich. Nor is it changed more than a few times a day."""
    volume, first = context.all([shed.enclosure_volume, phase.hc.at(0)])
    one_volume = mass_change(_VAPOUR_K, volume, max(first, _AMBIENT_PPM), 101.3, 293, 0, 101.3, 293)
    return min(outflow + one_volume / 3, 5 * one_volume) + _FLOW_RESOLUTION


def _inflow(context: Context) -> Outcome:
    flows = [
        (phase, out, into, context.get(phase.inflow.places)[row])
        for phase in PHASES
        for row, (out, into) in enumerate(
            zip(*(context.get(c.otherwise([])) for c in (phase.outflow, phase.inflow)), strict=False)
        )
    ]
    if not flows:
        raise Inapplicable(_("No flows are given."))
    for phase, out, into, place in flows:
        if settled(into) > settled(most := _most_inflow(context, phase, out)):
            found = labelled(phase.label, quantity(into, "g"))
            return outcome(False, found, f"≤ {quantity(most, 'g', 2)}", places=[place])
    return outcome(True, quantity(max(into for _phase, _out, into, _place in flows), "g"), INFLOW)


ONE_AT_A_TIME = _("one at a time")


def _occupied(context: Context, each: Sealed) -> tuple[datetime, datetime] | None:
    try:
        first, last = context.all([each.sealed_at.otherwise(each.start), each.end])
    except Absent:
        return None
    return first, last


def _one_at_a_time(context: Context) -> Outcome:
    spans = {each: span for each in (*_CHECKS, *PHASES) if (span := _occupied(context, each))}
    if len(spans) < 2:
        context.all(event for phase in PHASES for event in (phase.start, phase.end))
    for (one, first), (other, second) in combinations(spans.items(), 2):
        if (start := max(first[0], second[0])) < min(first[1], second[1]):
            found = _("“{first}” and “{second}” both run at {time}", first=one.label, second=other.label, time=start)
            return outcome(False, found, ONE_AT_A_TIME, places=context.places(one.end) + context.places(other.end))
    return outcome(True, ONE_AT_A_TIME)


# What these read beside their inputs is used where the record has it, and is never asked for.
pressures = Lazy(_pressures, [phase.pressure for phase in PHASES])
moves = Lazy(_moves, [phase.hc for phase in PHASES])
purged = Lazy(_purged, [phase.hc for phase in PHASES])
inflow = Lazy(_inflow, ())
one_at_a_time = Lazy(_one_at_a_time, ())
