"""Cross-checks of a record: figures that cannot all be true, yet could lower the result.

Their bounds are ours and not the law's. So a breach leaves the record incomplete, and never makes it invalid.
"""

from datetime import date, datetime
from itertools import pairwise

from shedcheck.methods.traces import Point, interpolate_all
from shedcheck.model.messages import _, labelled
from shedcheck.model.numbers import quantity, settled
from shedcheck.model.rule import Clause, Outcome, Regulation, Rule, outcome
from shedcheck.model.terms import Term, derive, gather
from shedcheck.rules import general
from shedcheck.rules.checks import difference, rule, within
from shedcheck.rules.equipment import analyser, calibration
from shedcheck.rules.evaporative import fields as shed
from shedcheck.rules.evaporative.logs import Band

VALIDITY = Regulation("ISO/IEC 17025")("7.7.1")
_PHASES = (shed.hot_soak, shed.diurnal)


def _largest_step(phases: list[list[float]]) -> float:
    return max((abs(later - earlier) for values in phases for earlier, later in pairwise(values)), default=0.0)


_pressure_step = derive(
    _largest_step,
    gather(phase.pressure for phase in _PHASES),
    label=_("Change in barometric pressure from one reading to the next"),
    unit="kPa",
)
READINGS = [
    within(_pressure_step, "≤ 5 kPa", VALIDITY, "data.pressure_step").cross_check(),
    within(shed.highest_hc, "> 0 ppmC", VALIDITY, "data.analyser_responds").cross_check(),
]
_held_beyond_soak = difference(
    "data.conditioned_time",
    _("Time held at temperature beyond the whole soak"),
    shed.conditioned_hours,
    shed.soak_before_diurnal,
)
CONDITIONED_WITHIN_SOAK = within(_held_beyond_soak, "≤ 0.5 h", VALIDITY).cross_check()
DRIVE_TAKES_TIME = within(
    shed.elapsed("data.drive_time", labelled(_("Test drive"), _("duration")), shed.drive_started, shed.drive_ended),
    "≥ 10 min",
    VALIDITY,
).cross_check()


def vehicle_volume(standard: float) -> Rule:
    """A stated volume shrinks the net volume, and the result with it. The body's outer size is a usual slip."""
    return within(shed.vehicle_volume, f"≤ {4 * standard:.3g} m³", VALIDITY, "data.vehicle_volume").cross_check()


def high_altitude(pressure: Term[float] | Term[list[float]]) -> Rule:
    """High-altitude limits are looser. At 1219 m the standard atmosphere is 87.5 kPa."""
    checked = within(pressure, "≤ 92 kPa", VALIDITY, "data.high_altitude").cross_check()
    return checked.when(general.high_altitude, _("The test is not at high altitude."))


def prompt_hot_soak(clause: Clause) -> Rule:
    """Vapour given off between sealing and a late first reading would not be counted."""
    return within(shed.hot_soak_reading_delay, "0 to 2 min", clause).cross_check()


def sealed_before_heating(warmest_start: float, clause: Clause) -> Rule:
    return within(shed.sealing_temperature, f"≤ {warmest_start:g} °C", clause, "diurnal.sealed_in_time").cross_check()


def readings_on_profile(band: Band, clause: Clause) -> Rule:
    """The temperatures that enter the mass equation lie in the band that the log must keep to."""

    def off(times: list[datetime], temperatures: list[float], profile: list[Point]) -> list[float]:
        nominal = interpolate_all(profile, [(time - times[0]).total_seconds() / 60 for time in times])
        return [band.in_own_unit(read) - target for read, target in zip(temperatures, nominal, strict=True)]

    inputs = (shed.diurnal.time, shed.diurnal.temperature, band.profile)
    deviations = derive(off, *inputs, label=_("Diurnal readings against the profile"), unit=band.allowed.unit)
    return within(deviations, band.allowed, clause, "diurnal.reading_temperature").cross_check()


def _in_range(ranges: list[analyser.Range], test: float, check: list[float]) -> Outcome:
    highest, top = max(test, *check), max(each.full_scale for each in ranges)
    return outcome(settled(highest) <= top, quantity(highest, "ppmC"), f"≤ {quantity(top, 'ppmC')}")


def _before(calibrated: date, tested: datetime) -> Outcome:
    return outcome(calibrated <= tested.date(), str(calibrated), _("before the test of {day}", day=tested.date()))


def analyser_covers_test(clause: Clause) -> list[Rule]:
    readings = (shed.highest_hc, calibration.propane.hc.otherwise([0.0]))
    in_range = _("Readings within the calibrated ranges")
    dates = (analyser.calibrated_on, shed.test_start)
    return [
        rule("calibration.range", in_range, clause, _in_range, analyser.ranges, *readings).cross_check(),
        rule("calibration.analyser_date", analyser.calibrated_on.label, clause, _before, *dates).cross_check(),
    ]
