"""Checks of the enclosure itself: volume, background, propane recovery and retention, and their due dates."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta

from shedcheck.methods.calendar import months_after
from shedcheck.methods.traces import Point
from shedcheck.model.fields import Counted, choice, count, moment, number
from shedcheck.model.messages import Text, _, labelled, qualified
from shedcheck.model.numbers import settled
from shedcheck.model.rule import Clause, Outcome, Rule, outcome
from shedcheck.model.terms import Context, Lazy, Term, choose, constant, derive, term_of
from shedcheck.rules.checks import Allowed, at_least, by, percent_off, rule, within
from shedcheck.rules.equipment.schedule import Interval
from shedcheck.rules.evaporative import choosing, masses
from shedcheck.rules.evaporative import fields as shed
from shedcheck.rules.evaporative.fields import Sealed, elapsed
from shedcheck.rules.evaporative.logs import Band, phase_logged, trace

background = Sealed("calibration.background", _("Background check"), _("One reading at the start and one at the end."))
propane = Sealed(
    "calibration.propane", _("Propane check"), _("Three readings: before injection, after mixing, after retention.")
)
injected = number("calibration.propane.injected", _("Propane injected"), "g", 0.01, 100)
injection_accuracy = number("calibration.propane.accuracy", _("Accuracy of the propane mass"), "%", 0, 100)
cycle_started = moment("calibration.propane.cycle_started_at", _("Retention temperature cycle started at"))
clean_checks = count(
    "calibration.clean_checks",
    _("Monthly checks passed in a row"),
    0,
    1000,
    _("Without corrective action. Needed only to claim the quarterly interval."),
)
profile = choice(
    "calibration.profile",
    _("Calibration temperature profile"),
    {"standard": _("Standard"), "alternative": _("Alternative")},
    _("Left empty, it is the standard profile."),
).otherwise("standard")
measured_volume = number(
    "calibration.volume",
    _("Calibrated enclosure volume"),
    "m³",
    0.01,
    300,
    _("From its dimensions, after any correction by the propane check."),
)

background_duration = elapsed(
    "calibration.background_duration", background.duration().label, background.start, background.time.at(1), "h"
)
mixing_time = elapsed("calibration.mixing", _("Propane mixing time"), propane.start, propane.time.at(1))
retention_time = elapsed("calibration.retention_time", _("Retention time"), propane.time.at(1), propane.time.at(2), "h")
_cycle_time = elapsed(retention_time.key, retention_time.label, cycle_started, propane.time.at(2), "h")
cycle_delay = elapsed("calibration.cycle_delay", _("From sealing to the retention cycle"), propane.start, cycle_started)
_background_readings = choosing.all_within(background, background.temperature)
_background_log = trace(background, background.air).otherwise(None)


def _throughout_background(context: Context) -> list[float]:
    read, logged = context.all([_background_readings, _background_log])
    return [*(value for _time, value, _place in read), *(logged.values if logged else ())]


# The log is no input, so that the template does not ask for it. A procedure that `accepts` it has it judged.
background_temperature = Lazy(
    _throughout_background,
    (_background_readings,),
    labelled(background.label, background.temperature.label),
    "°C",
    key="calibration.background_temperature",
)
injection_temperature = propane.temperature.at(0).named(
    "calibration.injection_temperature", labelled(propane.label, propane.temperature.label)
)
_as_logged = derive(
    lambda sealed, times: min(max(times[0], sealed), sealed + timedelta(minutes=15)), propane.start, propane.log_time
)
cycle = trace(propane, propane.air, cycle_started.otherwise(_as_logged))


def _retention_flow(context: Context) -> float:
    rows, readings = context.get(propane.flows).count, context.record.tables.get(propane.readings.key)
    if readings and readings.whole and rows == readings.whole.count - 1:
        return context.get(masses.flow_of(propane, 1))
    outflow, inflow = context.all([propane.outflow.at(rows - 1), propane.inflow.at(rows - 1)])
    return float(outflow - inflow)


def _size(value: float, _all_rows_read: None) -> float:
    return abs(value)


def _holding(term: Counted | Interval, checked: Rule) -> Rule:
    """The rule names a term that it does not read, so that the host finds it."""
    return replace(checked, judge=Lazy(lambda context: context.get(checked.judge), (checked.judge, term)))


class EnclosureChecks:
    """The masses of the background and propane checks, in the empty enclosure.

    Where the enclosure `breathes` during retention, a fixed-volume one must state its flows.
    """

    def __init__(
        self,
        k: Mapping[str, tuple[float, masses.UnitSystem]] | float,
        *,
        breathes: bool,
        system: Term[str] | None = None,
        short_form: Term[bool] | None = None,
    ) -> None:
        self._counted = choosing.propane(propane, cycle_started if breathes else None)
        self._systems = k if isinstance(k, Mapping) else {"": (k, masses.SI)}
        self._system, self._short_form = system or constant(""), short_form
        flow: Term[float] = Lazy(_retention_flow, (masses.flow_of(propane, 0),), masses.NO_FLOW.label, "g")
        stated = flow if breathes else flow.otherwise(masses.NO_FLOW)
        outflow = choose(masses.fixed_volume(propane), {True: stated, False: masses.NO_FLOW})
        self.background = self._mass("background", _("Enclosure background"), background, 1)
        self.recovered = self._mass("propane_recovered", _("Propane recovered"), propane, 1)
        self.retained = self._mass("propane_retained", _("Propane retained"), propane, 2, outflow)

    def _mass(self, name: str, label: Text, phase: Sealed, last: int, flow: Term[float] | None = None) -> Term[float]:
        options = {}
        for key, (k, system) in self._systems.items():
            volume = masses.net_volume(constant(0.0), system).named("", shed.enclosure_volume.label)
            options[key] = masses.enclosure_mass(
                name, label, phase, (0, last), constant(k), volume, flow, system=system, short_form=self._short_form
            )
        return choose(self._system, options)

    def background_within(self, allowed: str, clause: Clause) -> Rule:
        change = derive(_size, self.background, background.no_more_than(2), label=self.background.label, unit="g")
        return _holding(choosing.background(background), within(change, allowed, clause, "calibration.background"))

    def recovery_within(self, allowed: str, clause: Clause) -> Rule:
        return within(
            percent_off("calibration.recovery", _("Propane recovery error"), self.recovered, injected), allowed, clause
        )

    def retention_within(self, allowed: str, clause: Clause) -> Rule:
        change = percent_off("", "", self.retained, self.recovered)
        loss = derive(
            _size,
            change,
            propane.no_more_than(3),
            key="calibration.retention",
            label=_("Propane retention error"),
            unit="%",
        )
        both = _("Both masses are counted from the reading before injection.")
        return _holding(self._counted, within(loss, allowed, clause).reading(both))


def volume_as_calibrated(clause: Clause) -> Rule:
    def judge(used: float, calibrated: float) -> Outcome:
        return outcome(settled(abs(used / calibrated - 1)) <= 0.001, f"{used:.6g} m³", f"{calibrated:.6g} m³")

    title, required = _("Volume used against the calibrated volume"), _("the same, to 0.1 %")
    checked = rule(
        "calibration.volume", title, clause, judge, shed.enclosure_volume, measured_volume, required=required
    )
    return replace(checked.cross_check(), on_absence="missing")


def recent(
    id: str, title: Text, first: Term[datetime], last: Term[datetime], months: Term[int] | int, clause: Clause
) -> Rule:
    """A check began no more than so many calendar months before the test, and ended before it. 0 sets no interval."""

    def judge(began: datetime, ended: datetime, tested: datetime, span: int) -> Outcome:
        due = months_after(began.date(), span)
        if ended > tested or not span:
            return outcome(ended <= tested, str(ended.date()), _("before the test of {day}", day=tested.date()))
        found = _("checked {checked}, due {due}", checked=began.date(), due=due)
        return outcome(tested.date() <= due, found, _("covers {day}", day=tested.date()))

    span = term_of(months)
    required = span.label or _("at most {months} calendar months before the test", months=months)
    return _holding(
        Interval(id, title, first, span),
        rule(id, title, clause, judge, first, last, shed.test_start, span, required=required),
    )


def done_within(id: str, title: Text, done_on: Term[date], months: int, clause: Clause) -> Rule:
    done = derive(lambda day: datetime.combine(day, time()), done_on)
    return recent(id, title, done, done, months, clause)


def background_lasts(hours: float, clause: Clause) -> Rule:
    return at_least(background_duration, hours, clause, leeway=0.1)


def presealed(allowed: str, clause: Clause) -> Rule:
    """How long the enclosure stood sealed before the background check, if it did."""
    label = _("Sealed before the background check")
    return within(
        elapsed("calibration.presealed", label, background.sealed_at, background.start, "h"), allowed, clause
    ).optional()


def background_age(months: int, clause: Clause) -> Rule:
    title = qualified(background.label, _("age"))
    return recent("calibration.background_age", title, background.start, background.time.at(1), months, clause)


def background_before_test(clause: Clause) -> Rule:
    """For a text that sets the background check no interval."""

    def judge(ended: datetime, tested: datetime) -> Outcome:
        return outcome(ended <= tested, str(ended.date()), _("before the test of {day}", day=tested.date()))

    title = qualified(background.label, _("age"))
    id, ended = "calibration.background_age", background.time.at(1)
    checked = rule(id, title, clause, judge, ended, shed.test_start, required=_("before the test"))
    return _holding(Interval(id, title, ended, constant(0)), checked)


def propane_age(months: Term[int] | int, clause: Clause) -> Rule:
    title = qualified(propane.label, _("age"))
    return recent("calibration.propane_age", title, propane.start, propane.time.at(2), months, clause)


def relaxed_interval(usual: int, relaxed: int, after: int, unless: Term[bool] | bool = False) -> Term[int]:
    """Months between checks: longer after a run of clean ones."""
    label = _(
        "{usual} month; {relaxed} after {after} clean checks, where allowed", usual=usual, relaxed=relaxed, after=after
    )
    return derive(
        lambda clean, barred: relaxed if clean >= after and not barred else usual,
        clean_checks.otherwise(0),
        term_of(unless),
        label=label,
    )


def cycle_band(points: Term[Sequence[Point]], allowed: str) -> Band:
    return Band(_("Retention temperature cycle"), cycle, points, allowed)


def cycle_rules(band: Band, mean: str, duration: str, longest_gap: str, clause: Clause) -> list[Rule]:
    """The 24 h temperature cycle of a retention check, held to the diurnal's own tolerances."""
    like_diurnal = _("The cycle is held to the same tolerances as the diurnal.")
    rules = [
        within(_cycle_time, duration, clause),
        band.rule("calibration.profile", clause),
        band.mean_rule("calibration.profile_mean", mean, clause),
        phase_logged(propane, longest_gap, clause, cycle),
    ]
    return [each.reading(like_diurnal) for each in rules]


def by_profile(standard: Allowed, alternative: Allowed) -> Allowed:
    return by(profile, {"standard": standard, "alternative": alternative})
