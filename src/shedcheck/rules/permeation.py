"""A tank or a hose that is weighed over days: its area, its runs, and the treatment before them."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, time
from itertools import pairwise
from operator import itemgetter, mul
from statistics import StatisticsError, correlation
from typing import Any

from shedcheck.methods.weighings import mean_daily_loss, most_days_missed
from shedcheck.model.calculation import Calculation
from shedcheck.model.fields import Column, Table, choice, count, flag, moment, number, text
from shedcheck.model.messages import Joined, Text, _, labelled, qualified
from shedcheck.model.procedure import Plot
from shedcheck.model.rule import Clause, Rule, by_variant
from shedcheck.model.terms import Absent, Context, Lazy, Term, Undecided, choose, constant, derive, given
from shedcheck.model.tolerance import Tolerance, tolerance
from shedcheck.rules import general
from shedcheck.rules import permeation_witnesses as witnesses
from shedcheck.rules.checks import all_of, judged, percent_off, rule, within
from shedcheck.rules.evaporative import fields as shed
from shedcheck.rules.evaporative.plausibility import VALIDITY

__all__ = [
    "IDENTITY",
    "RATE",
    "SECTIONS",
    "Run",
    "baseline",
    "capacity",
    "final",
    "irradiance",
    "is_tank",
    "kind",
    "left_aside",
    "metal",
    "pressure_cycles",
    "same_fuel",
    "slosh_cycles",
    "slosh_fill",
    "slosh_temperature",
    "soaked",
    "surface_agrees",
    "ultraviolet",
]  # fmt: skip

RATE = _("Permeation rate")
SECTIONS = {"permeation": _("Permeation test"), "durability": _("Durability tests")}
_name = text("sample.name", _("Sample name"))
kind = choice("sample.kind", _("Kind of part"), {"tank": _("Fuel tank"), "hose": _("Fuel hose")})
is_tank = kind.equals("tank")
IDENTITY = (general.report_number, general.laboratory, general.applicant, _name)
capacity = number("sample.capacity", _("Nominal capacity of the fuel tank"), "L", 0.05, 2000)
metal = flag("sample.metal", _("Metal tank"))
same_fuel = flag("permeation.same_fuel", _("The soak and the test used the same fuel"))
_tank_area = number("sample.area", _("Inner surface of the tank"), "m²", 0.001, 50)
_bore = number("sample.bore", _("Inner diameter of the hose"), "mm", 0.5, 200)
_length = number("sample.length", _("Length of the hose"), "mm", 10, 50_000)
_area = choose(
    kind,
    {"tank": _tank_area, "hose": derive(lambda bore, length: math.pi * bore * length / 1e6, _bore, _length)},
    _("Inner surface"),
    "m²",
)
_stated_hose_area = within(
    percent_off("data.surface", _("Stated surface against that of the bore and length"), _tank_area, _area),
    "± 5 %",
    VALIDITY,
)
_against_a_sphere = derive(
    witnesses.against_a_sphere, _tank_area, capacity, label=_("Inner surface against a sphere's of that capacity")
)
[surface_agrees] = by_variant(
    kind,
    {
        "tank": [within(_against_a_sphere, "≤ 4", VALIDITY, "data.surface").cross_check()],
        "hose": [_stated_hose_area.cross_check()],
    },
    "",
)
_litres = choose(is_tank.otherwise(True), {True: capacity, False: None})
_DAY = 86_400


def _on_the_clock(when: datetime) -> datetime:
    """A spreadsheet gives midnight for a date without a time."""
    if when.time() == time():
        raise Undecided(_("{day} has no time of day. For midnight, write 00:01.", day=when.date()))
    return when


def _weighed_rows(column: Column[Any], masses: Column[float]) -> Term[list[Any]]:
    """A day that is listed with no mass had no weighing."""

    def read(context: Context) -> list[Any]:
        (rows, values), (_rows, weighed) = column.sparse(context), masses.sparse(context)
        kept = [index for index, mass in enumerate(weighed) if mass is not None]
        if gaps := [index for index in kept if values[index] is None]:
            raise Absent(column.row_need(gaps[0]))
        context.cite(rows.span(column.name, kept[0], kept[-1]))
        return [values[index] for index in kept]

    return Lazy(read, (column, masses), column.label, column.unit)


def _days(times: Sequence[datetime]) -> list[float]:
    if len(times) < 2 or any(later <= earlier for earlier, later in pairwise(times)):
        raise Undecided(_("At least two weighings are needed, each later than the one before."))
    return [(each - times[0]).total_seconds() / _DAY for each in times]


def _r_squared(days: Sequence[float], masses: Sequence[float]) -> float:
    if len(days) < 3:
        raise Undecided(_("r² needs at least three weighings."))
    try:
        return correlation(days, masses) ** 2
    except StatisticsError:
        raise Undecided(
            _("The mass never changed, so there is no r². Give the weighings with all their decimals.")
        ) from None


_tared = flag("permeation.tared", _("The masses are differences from the reference tank"))


class Run:
    """One series of weighings, and the soak before it. Where `referenced`, each is against a reference tank."""

    def __init__(self, key: str, label: Text, referenced: Term[bool] | None = None) -> None:
        self.key, self.label = key, label
        table = Table(f"{key}.weighings", labelled(label, _("weighings")), _("One row for each weighing."), rows=15)
        time_column, masses = table.column(shed.TIME), table.column(number("mass", _("Mass"), "g", -1000, 2e6))
        self.times = times = _weighed_rows(time_column, masses)
        self.masses = self._gross = gross = _weighed_rows(masses, masses)
        self._is_net = constant(False)
        if referenced:
            tared = _("Leave it empty if the masses are differences from the reference tank.")
            column = table.column(number("reference", _("Mass of the reference tank"), "g", 0, 2e6, tared))
            reference = _weighed_rows(column, masses)
            net = derive(lambda own, other: [a - b for a, b in zip(own, other, strict=True)], gross, reference)
            has_a_sign = derive(lambda each: min(each) < 0, gross)
            is_net = choose(given(reference), {True: False, False: choose(has_a_sign, {True: True, False: _tared})})
            self._is_net = choose(referenced, {False: False, True: is_net})
            self.masses = choose(referenced, {False: gross, True: choose(is_net, {False: net, True: gross})})
        self._days = derive(_days, times)
        self.days = derive(max, self._days, key=f"{key}.duration", label=labelled(label, _("duration")), unit="d")
        filled = moment(f"{key}.filled_at", labelled(label, _("filled at")))
        self.delay = shed.elapsed(
            f"{key}.delay",
            labelled(label, _("from filling to the first weighing")),
            derive(_on_the_clock, filled),
            derive(lambda each: _on_the_clock(each[0]), times),
            "h",
        )
        self.temperature = shed.extremes(f"{key}.temperature", labelled(label, _("temperature")))
        self.soak = number(f"{key}.soak", labelled(label, _("soak before it")), "weeks", 0, 500)
        self.soak_temperature = shed.extremes(f"{key}.soak_temperature", labelled(label, _("soak temperature")))
        self.r_squared = derive(
            _r_squared, self._days, self.masses, key=f"{key}.linearity", label=labelled(label, "r²")
        )
        self.is_a_series = derive(lambda days: len(days) > 2, self._days)
        missed = labelled(label, _("days without a weighing, in any seven"))
        self.missed = derive(
            lambda days: float(most_days_missed(days)), self._days, key=f"{key}.weighings", label=missed
        )
        self._first = derive(lambda masses: masses[0], self.masses, label=_("First mass"), unit="g")
        self._last = derive(lambda masses: masses[-1], self.masses, label=_("Last mass"), unit="g")

    def rate(self, name: str, label: Text, unit: str, *, headline: bool = True) -> Calculation:
        """In grams or milligrams a day, for each square metre if the unit says so."""
        scale = 1000 if unit.startswith("mg") else 1
        symbols = {"M0": self._first, "Mi": self._last, "t": self.days, **({"A": _area} if "m²" in unit else {})}
        formula = "({M0} − {Mi})" + " × 1000" * (scale > 1) + " / {A}" * ("A" in symbols) + " / {t}"
        return Calculation(
            name,
            label,
            unit,
            formula,
            lambda first, last, days, area=1: scale * (first - last) / area / days,
            symbols,
            headline=headline,
        )

    def mean_rate(self, name: str, label: Text) -> Calculation:
        """The mean of the rates from each weighing to the next."""

        loss = derive(mean_daily_loss, self._days, self.masses, label=_("Mean of the daily losses"), unit="g/24 h")
        return Calculation(
            name, label, "g/m²/day", "{m} / {A}", lambda m, area: m / area, {"m": loss, "A": _area}, headline=True
        )

    def _allowed_loss(self, rate: Term[float], limit: Term[Tolerance]) -> Term[float]:
        """The grams a day that would reach the limit."""
        scale = 1000 if rate.unit.startswith("mg") else 1
        return derive(
            lambda allowed, area: allowed.high * area / scale, limit, _area if "m²" in rate.unit else constant(1.0)
        )

    def cross_checks(self, rate: Term[float], limit: Term[Tolerance]) -> list[Rule]:
        """`limit` is what this run may reach, once any factor has taken its share."""
        name, allowed = f"data.{self.key.replace('.', '_')}", self._allowed_loss(rate, limit)
        share = derive(lambda value, bound: value / bound.high, rate, limit)
        loss = (witnesses.steady_loss, derive(mul, share, allowed), allowed, self._days, self.masses)
        whole = derive(witnesses.could_be_full, derive(itemgetter(0), self._gross), _litres)
        mass = choose(self._is_net, {False: whole, True: derive(witnesses.shows_a_loss, share)})
        return [
            rule(
                f"{name}_loss", labelled(self.label, _("loss of mass")), VALIDITY, *loss, required=witnesses.STEADY
            ).cross_check(),
            Rule(
                f"{name}_mass",
                labelled(self.label, _("unit of the masses")),
                VALIDITY,
                mass,
                _("at least that of the fuel"),
            ).cross_check(),
        ]

    def comes_after(self, earlier: "Run") -> Rule:
        title, times = _("Time between the two runs"), (earlier.times, self.times)
        judge, required = witnesses.leaves_time_to_soak, _("at least the second soak")
        return rule("data.second_run_date", title, VALIDITY, judge, *times, self.soak, required=required).cross_check()

    def plot(self, rate: Term[float], limit: Term[Tolerance]) -> Term[Plot]:
        def draw(days: Sequence[float], masses: Sequence[float], daily: float) -> Plot:
            lost = [(day, masses[0] - mass) for day, mass in zip(days, masses, strict=True)]
            title = labelled(self.label, _("loss of mass"))
            band = ([(0, 0), (days[-1], 0)], [(0, 0), (days[-1], daily * days[-1])])
            return Plot(title, qualified(_("Time"), "d"), qualified(_("Mass"), "g"), lost, *band)

        return derive(draw, self._days, self.masses, self._allowed_loss(rate, limit))


def left_aside(rate: Term[float], limit: Term[Tolerance]) -> Rule:
    """A second run is evidence, even where the record says that its deterioration is allowed for in another way."""
    checked = within(rate, limit, VALIDITY, "data.second_run_unused")
    return replace(checked, title=_("A second run that the result does not use")).cross_check()


def baseline(referenced: Term[bool] | None = None) -> Run:
    return Run("permeation", _("Test run"), referenced)


final = Run("permeation.final", _("Second run"))


def soaked(run: Run, clause: Clause, *ways: tuple[float, str]) -> Rule:
    """For so many weeks within a range of temperatures, in any one of the `ways`."""

    def pick(ends: Sequence[float]) -> int:
        return min(
            range(len(ways)),
            key=lambda n: abs(tolerance(ways[n][1]).high - max(ends)) + abs(tolerance(ways[n][1]).low - min(ends)),
        )

    judges = {
        n: all_of([judged(run.soak_temperature, band), judged(run.soak, f"≥ {weeks:g} weeks")])
        for n, (weeks, band) in enumerate(ways)
    }
    required = Joined(tuple(_("{weeks} weeks at {range}", weeks=weeks, range=band) for weeks, band in ways), _(", or "))
    way = derive(pick, run.soak_temperature)
    both = derive(lambda _weeks, found: found, run.soak, choose(way, judges))
    return Rule(run.soak.key, run.soak.label, clause, both, required)


pressure_cycles = count("durability.pressure_cycles", _("Pressure cycles"), 0, 10_000_000)
ultraviolet = number("durability.ultraviolet", _("Exposure to ultraviolet light"), "h", 0, 100_000)
irradiance = number(
    "durability.irradiance", _("Ultraviolet irradiance"), "W/m²", 0, 5000, _("Leave it empty for sunlight.")
)
slosh_cycles = count("durability.slosh_cycles", _("Slosh cycles"), 0, 100_000_000)
slosh_fill = number("durability.slosh_fill", _("Tank fill for sloshing"), "%", 1, 100)
slosh_temperature = shed.extremes("durability.slosh_temperature", _("Temperature during sloshing"))
