"""Cross-checks of a record: figures that cannot all be true, yet could lower the result.

Their bounds are ours and not the law's. So a breach leaves the record incomplete, and never makes it invalid.
"""

from datetime import date, datetime
from itertools import pairwise

from shedcheck.methods.traces import Point, interpolate_all
from shedcheck.model.messages import _, clauses, labelled
from shedcheck.model.numbers import quantity, settled
from shedcheck.model.rule import Clause, Outcome, Regulation, Rule, outcome
from shedcheck.model.terms import Term, derive, gather
from shedcheck.model.tolerance import tolerance
from shedcheck.rules import general
from shedcheck.rules.checks import all_of, difference, naming, needs_due_date, rule, within
from shedcheck.rules.equipment import analyser, calibration, instruments
from shedcheck.rules.evaporative import fields as shed
from shedcheck.rules.evaporative import logs, witnesses
from shedcheck.rules.evaporative.choosing import all_within
from shedcheck.rules.evaporative.logs import Band

VALIDITY = Regulation("ISO/IEC 17025", "2017")("7.7.1")


def _largest_step(phases: list[list[float]]) -> float:
    return max((abs(later - earlier) for values in phases for earlier, later in pairwise(values)), default=0.0)


_pressure_step = derive(
    _largest_step,
    gather(phase.pressure for phase in witnesses.PHASES),
    label=_("Change in barometric pressure from one reading to the next"),
    unit="kPa",
)
READINGS = [
    within(_pressure_step, "≤ 5 kPa", VALIDITY, "data.pressure_step").cross_check(),
    *(
        Rule(f"data.{name}", title, VALIDITY, judge, required).cross_check()
        for name, title, judge, required in (
            ("pressure_spread", _("Barometric pressure in all phases"), witnesses.pressures, witnesses.PRESSURES),
            ("analyser_responds", _("Response of the analyser"), witnesses.moves, witnesses.MOVES),
            ("first_reading", _("First HC reading of each phase"), witnesses.purged, witnesses.PURGED),
            ("overlap", _("Phases and checks in the enclosure"), witnesses.one_at_a_time, witnesses.ONE_AT_A_TIME),
        )
    ),
]
INFLOW = Rule("data.inflow", _("HC mass in"), VALIDITY, witnesses.inflow, witnesses.INFLOW).cross_check()
_held_beyond_soak = difference(
    "data.conditioned_time",
    _("Time held at temperature, less the whole soak"),
    shed.conditioned_hours,
    shed.soak_before_diurnal,
)
CONDITIONED_WITHIN_SOAK = within(_held_beyond_soak, "≤ 0.5 h", VALIDITY).cross_check()
DRIVE_TAKES_TIME = within(
    shed.elapsed("data.drive_time", labelled(_("Test drive"), _("duration")), shed.drive_started, shed.drive_ended),
    "≥ 10 min",
    VALIDITY,
).cross_check()


def air_near_area(clause: Clause) -> Rule:
    """Where the text gives the enclosure's air no range, it still comes from an area at 20 to 30 °C."""
    ranges = {shed.diurnal: "15 to 40 °C", shed.hot_soak: "15 to 45 °C"}
    judge = all_of(naming(phase.label, logs.reading_temperatures(phase, allowed)) for phase, allowed in ranges.items())
    required = clauses(labelled(phase.label, tolerance(allowed).text) for phase, allowed in ranges.items())
    return Rule("data.air_temperature", _("Enclosure air against the test area"), clause, judge, required).cross_check()


def vehicle_volume(standard: float) -> Rule:
    """A stated volume shrinks the net volume, and the result with it. The body's outer size is a usual slip."""
    return within(shed.vehicle_volume, f"≤ {4 * standard:.3g} m³", VALIDITY, "data.vehicle_volume").cross_check()


def high_altitude(pressure: Term[float] | Term[list[float]], allowed: str = "≤ 92 kPa") -> Rule:
    """High-altitude limits are looser. At 1219 m the standard atmosphere is 87.5 kPa."""
    checked = within(pressure, allowed, VALIDITY, "data.high_altitude").cross_check()
    return checked.when(general.high_altitude, _("The test is not at high altitude."))


def prompt_hot_soak(clause: Clause) -> Rule:
    """Vapour given off between sealing and a late first reading would not be counted."""
    return within(shed.hot_soak_reading_delay, "-0.25 to 2 min", clause).cross_check()


def sealed_before_heating(warmest_start: float, clause: Clause) -> Rule:
    return within(shed.sealing_temperature, f"≤ {warmest_start:g} °C", clause, "diurnal.sealed_in_time").cross_check()


def readings_on_profile(band: Band, clause: Clause) -> Rule:
    """The temperatures that enter the mass equation lie in the band that the log must keep to."""

    def off(readings: list[tuple[datetime, float, str]], profile: list[Point], _timed: object) -> list[float]:
        times, temperatures, _places = zip(*sorted(readings), strict=True)
        nominal = interpolate_all(profile, [(time - times[0]).total_seconds() / 60 for time in times])
        return [band.in_own_unit(read) - target for read, target in zip(temperatures, nominal, strict=True)]

    inputs = (all_within(shed.diurnal, shed.diurnal.temperature), band.profile, shed.diurnal.time)
    deviations = derive(off, *inputs, label=_("Diurnal readings against the profile"), unit=band.allowed.unit)
    return within(deviations, band.allowed, clause, "diurnal.reading_temperature").cross_check()


def _in_range(ranges: list[analyser.Range], test: float, check: list[float]) -> Outcome:
    highest, top = max(test, *check), max(each.full_scale for each in ranges)
    return outcome(settled(highest) <= top, quantity(highest, "ppmC"), f"≤ {quantity(top, 'ppmC')}")


def _before(calibrated: date, tested: datetime, due: date | None) -> Outcome:
    if not due and (advice := needs_due_date(calibrated, tested.date())):
        return outcome(False, str(calibrated), _("covers {day}", day=tested.date()), advice)
    return outcome(calibrated <= tested.date(), str(calibrated), _("before the test of {day}", day=tested.date()))


def analyser_covers_test(clause: Clause) -> list[Rule]:
    readings = (shed.highest_hc, calibration.propane.hc.otherwise([0.0]))
    in_range = _("Readings within the calibrated ranges")
    dates = (analyser.calibrated_on, shed.test_start, instruments.analyser.due_on.otherwise(None))
    return [
        rule("calibration.range", in_range, clause, _in_range, analyser.ranges, *readings).cross_check(),
        rule("calibration.analyser_date", analyser.calibrated_on.label, clause, _before, *dates).cross_check(),
    ]
