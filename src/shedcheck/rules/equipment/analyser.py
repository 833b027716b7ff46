"""The flame ionisation analyser: its performance, its gases, and the calibration curve that we fit."""

from collections import defaultdict
from dataclasses import dataclass

from shedcheck.methods import curves
from shedcheck.model.fields import Table, count, day, number
from shedcheck.model.messages import Text, _, qualified
from shedcheck.model.numbers import figure, quantity
from shedcheck.model.procedure import Grid
from shedcheck.model.rule import Clause, Outcome, Rule, outcome
from shedcheck.model.terms import Undecided, derive
from shedcheck.model.tolerance import tolerance
from shedcheck.rules.checks import rule, within
from shedcheck.rules.equipment.calibration import done_within

response_time = number("instruments.analyser.response_time", _("Analyser response time"), "s", 0, 600)
stability = number("instruments.analyser.stability", _("Analyser drift in 15 min, of full scale"), "%", 0, 100)
repeatability = number(
    "instruments.analyser.repeatability", _("Analyser standard deviation, of full scale"), "%", 0, 100
)
response_factor = number(
    "calibration.analyser.response_factor", _("Response factor for propane in nitrogen"), "", 0.1, 10
)
gas_accuracy = number("calibration.gases.accuracy", _("Accuracy of the calibration gases"), "%", 0, 100)
propane_purity = number("calibration.gases.propane_purity", _("Propane purity"), "%", 1, 100)
fuel_hydrogen = number("calibration.gases.hydrogen", _("Hydrogen in the analyser's fuel gas"), "%", 1, 100)
calibrated_on = day("calibration.analyser.calibrated_on", _("Analyser calibrated on"))
degree = count("calibration.analyser.degree", _("Degree of the calibration curve"), 1, 8, _("1 for a straight line."))

_points = Table(
    "calibration.analyser.points",
    _("Analyser calibration points"),
    _("One row for each gas, in every range that is used."),
    rows=12,
)
_columns = (
    _points.column(number("range", _("Full scale"), "ppmC", 0.1, 1e6)),
    _points.column(number("nominal", _("Gas concentration"), "ppmC", 0, 1e6)),
    _points.column(number("reading", _("Analyser reading"), "ppmC", -5, 1e6)),
)


@dataclass(frozen=True)
class Range:
    """The calibration points of one range."""

    full_scale: float
    nominal: list[float]
    readings: list[float]
    places: list[str]

    @property
    def gases(self) -> list[float]:
        return sorted({value for value in self.nominal if value > 0})

    def curve(self, order: int) -> list[float]:
        """True concentration as a polynomial of the reading."""
        if len(set(self.readings)) <= order or not self.gases:
            raise Undecided(_("There are too few points for a curve of degree {degree}.", degree=order))
        return curves.fit(self.readings, self.nominal, order)

    def worst(self, order: int) -> tuple[float, str]:
        """The curve's largest error in percent of a gas's concentration, and that gas's place."""
        curve = self.curve(order)
        points = zip(self.nominal, self.readings, self.places, strict=True)
        errors = [((curves.value_at(curve, reading) / gas - 1) * 100, place) for gas, reading, place in points if gas]
        return max(errors, key=lambda pair: abs(pair[0]))


def _grouped(scales: list[float], nominal: list[float], readings: list[float], places: list[str]) -> list[Range]:
    rows = defaultdict(list)
    for scale, *point in zip(scales, nominal, readings, places, strict=True):
        rows[scale].append(point)
    return [Range(scale, *map(list, zip(*points, strict=True))) for scale, points in rows.items()]


ranges = derive(_grouped, *_columns, _columns[2].places)


def curve_points(fewest: int, free_degree: int, spare: int, clause: Clause) -> Rule:
    """At least `fewest` gases in each range; above `free_degree`, the degree plus `spare`."""

    def judge(each: list[Range], order: int) -> Outcome:
        needed = max(fewest, order + spare if order > free_degree else 0)
        found = min(len(one.gases) for one in each)
        return outcome(found >= needed, str(found), f"≥ {needed}")

    required = _(
        "≥ {fewest}; above degree {degree}, the degree plus {spare}", fewest=fewest, degree=free_degree, spare=spare
    )
    return rule(
        "calibration.curve_points",
        _("Calibration gases in each range"),
        clause,
        judge,
        ranges,
        degree,
        required=required,
    ).reading(_("The zero gas is not counted as a point."))


def curve_top(allowed: str, clause: Clause) -> Rule:
    def tops(each: list[Range]) -> list[float]:
        return [max(one.nominal) / one.full_scale * 100 for one in each]

    return within(
        derive(tops, ranges, label=_("Highest gas, of full scale"), unit="%"), allowed, clause, "calibration.curve_top"
    )


def curve_error(allowed: str, clause: Clause, advice: Text = "") -> Rule:
    limits = tolerance(allowed)

    def judge(each: list[Range], used: int) -> Outcome:
        error, place = max((one.worst(used) for one in each), key=lambda pair: abs(pair[0]))
        found = qualified(limits.show(error), _("degree {degree}", degree=used))
        return outcome(limits.allows(error), found, limits.text, advice, [place])

    return rule(
        "calibration.curve", _("Error of the calibration curve"), clause, judge, ranges, degree, required=limits.text
    )


def calibration_age(months: int, clause: Clause) -> Rule:
    return done_within(
        "calibration.analyser_age", qualified(_("Analyser calibration"), _("age")), calibrated_on, months, clause
    )


def _fitted(each: list[Range], order: int) -> Grid:
    rows = []
    for one in each:
        curve = one.curve(order)
        for gas, reading in zip(one.nominal, one.readings, strict=True):
            value = curves.value_at(curve, reading)
            error = f"{(value / gas - 1) * 100:+.2f}" if gas else "–"
            rows.append([figure(one.full_scale), figure(gas), figure(reading), figure(value, 5), error])
    headings = [*(column.label for column in _columns), _("On the curve")]
    title = qualified(_("Analyser calibration curve"), _("degree {degree}", degree=order))
    return Grid(title, [*(qualified(heading, "ppmC") for heading in headings), qualified(_("Deviation"), "%")], rows)


def _look_up(each: list[Range], order: int) -> Grid:
    rows = []
    for one in each:
        curve = one.curve(order)
        values = [figure(curves.value_at(curve, one.full_scale * percent / 100), 4) for percent in range(101)]
        for tens in range(0, 101, 10):
            cells = values[tens : tens + 10]
            rows.append([quantity(one.full_scale, "ppmC"), f"{tens} %", *cells, *[""] * (10 - len(cells))])
    title = _("Look-up table: true ppmC by reading, in steps of 1 % of full scale")
    return Grid(title, [_("Full scale"), _("Analyser reading"), *(f"+{n}" for n in range(10))], rows)


fitted_curve = derive(_fitted, ranges, degree)
look_up_table = derive(_look_up, ranges, degree)
