"""Measuring instruments: stated accuracy, calibration certificates, and due dates."""

from dataclasses import replace
from datetime import date, datetime

from shedcheck.model.fields import Table, day, number, text
from shedcheck.model.messages import Text, _, labelled, listed
from shedcheck.model.numbers import figure, quantity
from shedcheck.model.rule import Clause, Outcome, Regulation, Rule, outcome
from shedcheck.model.terms import Context, Inapplicable, Lazy, Term, Undecided, choose, derive, given
from shedcheck.model.tolerance import Tolerance
from shedcheck.rules import general
from shedcheck.rules.checks import all_of, allowed_term, judge_values, judged, needs_due_date
from shedcheck.rules.evaporative import fields as shed

_STATUS = Regulation("ISO/IEC 17025", "2017")("6.4.7, 6.4.8")
_first_reading = shed.test_start.otherwise(None)
_test_day = Lazy(lambda context: context.get(_first_reading) or context.get(general.tested_on), ())


def _largest_error(points: list[tuple[float, float]]) -> float:
    return float(max(error for error, _uncertainty in points))


class Instrument:
    """`unit` is that of its errors. `columns` name what it measured, which gives the range that was used."""

    def __init__(self, name: str, label: Text, unit: str, largest: float, columns: tuple[str, ...] = ()) -> None:
        self.key, self.label, self._columns = f"instruments.{name}", label, columns
        hint = _("The ± figure from its data sheet or calibration certificate.")
        self.id = text(f"{self.key}.id", labelled(label, _("id")))
        self.stated = number(f"{self.key}.accuracy", labelled(label, _("accuracy")), unit, 0, largest, hint)
        self.resolution = number(f"{self.key}.resolution", labelled(label, _("resolution")), unit, 0, largest)
        self.calibrated_on = day(f"{self.key}.calibrated_on", labelled(label, _("calibrated on")))
        self.due_on = day(f"{self.key}.due_on", labelled(label, _("calibration due on")))
        points = Table(f"{self.key}.errors", labelled(label, _("certificate points")), typed_in=False)
        self._references = points.column(number("reference", _("Reference value"), unit.removeprefix("Δ"), -300, 1e5))
        self._errors = points.column(number("error", _("Measurement error"), unit, -1e3, 1e3))
        self._uncertainties = points.column(number("uncertainty", _("Expanded uncertainty"), unit, 0, 1e3))
        self._certified = given(self._errors)
        self._points = Lazy(self._points_used, (self._references, self._errors), optional=(self._uncertainties,))
        self.largest_error = derive(_largest_error, self._points, label=self.stated.label, unit=unit)
        widened = derive(lambda used: max(map(sum, used)), self._points, label=self.stated.label, unit=unit)
        typed = derive(lambda written: float(written.number), self.stated.written, unit=unit)
        bound = choose(
            derive(lambda w: w.relation in ("<", "≤"), self.stated.written), {True: typed, False: self.stated}
        )
        self.accuracy: Term[float] = bound.otherwise(widened) if columns else bound

    def _points_used(self, context: Context) -> list[tuple[float, float]]:
        """The size of the error, and its uncertainty, in the range used and at the nearest point beyond each end."""
        references, errors = context.all([self._references, self._errors])
        stated = context.get(self._errors.table).columns.get(self._uncertainties.name) or [None] * len(errors)
        points = sorted(zip(references, map(abs, errors), (each or 0.0 for each in stated), strict=True))
        used = [
            value
            for key, rows in context.record.tables.items()
            if key.startswith(("hot_soak.", "diurnal."))
            for column in self._columns
            for value in rows.columns.get(column, ())
            if value is not None
        ] or [points[0][0], points[-1][0]]
        low, high = min(used), max(used)
        if points[0][0] > low or points[-1][0] < high:
            unit = self._references.unit
            raise Undecided(
                _(
                    "The certificate covers {first} to {last}, and the test used {low} to {high}.",
                    first=figure(points[0][0], 4),
                    last=quantity(points[-1][0], unit),
                    low=figure(low, 4),
                    high=quantity(high, unit),
                )
            )
        below = max(point[0] for point in points if point[0] <= low)
        above = min(point[0] for point in points if point[0] >= high)
        return [(error, uncertainty) for reference, error, uncertainty in points if below <= reference <= above]

    def _by_certificate(self, points: list[tuple[float, float]], allowed: Tolerance) -> Outcome:
        """An error within the bound shows conformity only if its uncertainty fits in too."""
        unit, (error, uncertainty) = self.stated.unit, max(points, key=sum)
        found = judge_values(_largest_error(points), allowed, unit)
        if found.status != "pass":
            return found
        if not uncertainty:
            return replace(found, detail=_("The certificate states no uncertainty for this error."))
        said = {"error": quantity(error, unit), "uncertainty": quantity(uncertainty, unit)}
        if judge_values(error + uncertainty, allowed, unit).status == "pass":
            return replace(
                found,
                detail=_(
                    "An error of {error} with its expanded uncertainty of {uncertainty} is within the bound.", **said
                ),
            )
        advice = _(
            "An error of {error} with its expanded uncertainty of {uncertainty} may exceed the bound. Give a calibration with a smaller uncertainty.",
            **said,
        )
        return replace(found, status="missing", detail=advice)

    def accurate_to(self, allowed: str, clause: Clause) -> Rule:
        """Judged by the stated accuracy and by a certificate's points, whichever the record has."""
        stated, certified = (
            judged(self.stated, allowed),
            derive(self._by_certificate, self._points, allowed_term(allowed)),
        )
        with_certificate = choose(given(self.stated.written), {True: all_of([certified, stated]), False: certified})
        judge = choose(self._certified, {False: stated, True: with_certificate}) if self._columns else stated
        return Rule(self.stated.key, self.stated.label, clause, judge, allowed_term(allowed).label, subject=self.stated)

    def in_date(self, tested: Term[date], clause: Clause) -> Rule:
        dates = (self.calibrated_on.otherwise(None), self.due_on.otherwise(None))

        def judge(context: Context) -> Outcome:
            calibrated, due = context.all(dates)
            if not (calibrated or due):
                raise Inapplicable(_("No calibration dates are given."))
            moment = context.get(tested)
            test_day = moment.date() if isinstance(moment, datetime) else moment
            stated = [(_("calibrated on"), calibrated), (_("calibration due on"), due)]
            found = listed(labelled(name, day) for name, day in stated if day)
            required = _("covers {day}", day=test_day)
            if not due and (advice := needs_due_date(calibrated, test_day)):
                return Outcome("missing", found, required, advice)
            return outcome((calibrated or date.min) <= test_day <= (due or date.max), found, required)

        title = labelled(self.label, _("calibration in date"))
        judged_dates = Lazy(judge, (tested, *dates), optional=(self.id,))
        return Rule(f"{self.key}.in_date", title, clause, judged_dates, _("covers the day of the test"))

    def rules(self, allowed: str, tested: Term[datetime], clause: Clause) -> list[Rule]:
        return [self.accurate_to(allowed, clause), self.in_date(tested, clause)]


def dated(*instruments: Instrument, clause: Clause = _STATUS) -> list[Rule]:
    """Each is in date on the day of the test, if the record gives its dates."""
    return [instrument.in_date(_test_day, clause) for instrument in instruments]


thermometer = Instrument(
    "temperature", _("Air thermometer"), "Δ°C", 20, ("temperature", "temperature_1", "temperature_2")
)
fuel_thermometer = Instrument(
    "fuel_temperature", _("Tank thermometer"), "Δ°C", 20, ("fuel_temperature", "vapour_temperature")
)
barometer = Instrument("pressure", _("Barometer"), "kPa", 20, ("pressure",))
hygrometer = Instrument("humidity", _("Hygrometer"), "%", 100, ("humidity",))
pressure_recorder = Instrument("pressure_difference", _("Pressure difference recorder"), "Pa", 20_000)
analyser = Instrument("analyser", _("Gas analyser"), "%", 100)
balance = Instrument("balance", _("Balance"), "g", 100)
manometer = Instrument("crankcase_pressure", _("Crankcase manometer"), "kPa", 20)
speedometer = Instrument("speed", _("Dynamometer speed indicator"), "km/h", 50)
time_resolution = number("instruments.clock.resolution", _("Time resolution of the log"), "s", 0, 3600)
