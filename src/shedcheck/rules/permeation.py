"""A tank or a hose that is weighed over days: its area, its runs, and the treatment before them."""

import math
from collections.abc import Sequence
from datetime import datetime
from itertools import pairwise
from statistics import StatisticsError, correlation, fmean

from shedcheck.model.calculation import Calculation
from shedcheck.model.fields import Table, choice, count, flag, moment, number, text
from shedcheck.model.messages import Joined, Text, _, labelled, qualified
from shedcheck.model.numbers import quantity, settled
from shedcheck.model.procedure import Plot
from shedcheck.model.rule import Clause, Outcome, Rule, outcome
from shedcheck.model.terms import Term, Undecided, choose, constant, derive, given
from shedcheck.model.tolerance import Tolerance, tolerance
from shedcheck.rules import general
from shedcheck.rules.checks import all_of, judged, rule, within
from shedcheck.rules.evaporative import fields as shed
from shedcheck.rules.evaporative.plausibility import VALIDITY

__all__ = [
    "IDENTITY",
    "RATE",
    "SECTIONS",
    "Run",
    "area_against_capacity",
    "baseline",
    "capacity",
    "final",
    "irradiance",
    "is_tank",
    "kind",
    "metal",
    "pressure_cycles",
    "same_fuel",
    "slosh_cycles",
    "slosh_fill",
    "slosh_temperature",
    "soaked",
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
_NOISE_SHARE, _DAY, _HALF_A_LITRE_OF_FUEL = 0.1, 86_400, 350


def _against_a_sphere(area: float, litres: float) -> float:
    return area / math.cbrt(36 * math.pi * (litres / 1000) ** 2)


area_against_capacity = (
    within(
        derive(_against_a_sphere, _tank_area, capacity, label=_("Inner surface against a sphere's of that capacity")),
        "≤ 4",
        VALIDITY,
        "data.surface",
    )
    .cross_check()
    .when(is_tank, _("The part is a hose."))
)


def _days(times: Sequence[datetime]) -> list[float]:
    if len(times) < 2 or any(later <= earlier for earlier, later in pairwise(times)):
        raise Undecided(_("At least two weighings are needed, each later than the one before."))
    return [(time - times[0]).total_seconds() / _DAY for time in times]


def _r_squared(days: Sequence[float], masses: Sequence[float]) -> float:
    if len(days) < 3:
        raise Undecided(_("r² needs at least three weighings."))
    try:
        return correlation(days, masses) ** 2
    except StatisticsError:
        raise Undecided(
            _("The mass never changed, so there is no r². Give the weighings with all their decimals.")
        ) from None


def _most_missed(days: Sequence[float]) -> int:
    """In any seven days in a row. A weighing belongs to the day that it is nearest to."""
    weighed, last = {round(day) for day in days}, round(days[-1])
    starts = range(1, max(1, last - 6) + 1)
    return max(sum(day not in weighed for day in range(start, min(start + 6, last) + 1)) for start in starts)


def _are_differences(masses: Sequence[float], has_reference: bool, litres: float) -> bool:
    """A balance that was tared with the reference tank shows far less than the fuel alone weighs."""
    return not has_reference and max(map(abs, masses)) < litres * _HALF_A_LITRE_OF_FUEL


class Run:
    """One series of weighings, and the soak before it. Where `referenced`, each is against a reference tank."""

    def __init__(self, key: str, label: Text, referenced: Term[bool] | None = None) -> None:
        self.key, self.label = key, label
        table = Table(f"{key}.weighings", labelled(label, _("weighings")), _("One row for each weighing."), rows=15)
        times = table.column(shed.TIME)
        gross = table.column(number("mass", _("Mass"), "g", -1000, 2e6))
        self.masses: Term[list[float]] = gross
        if referenced:
            tared = _("Leave it empty if the masses are differences from the reference tank.")
            reference = table.column(number("reference", _("Mass of the reference tank"), "g", 0, 2e6, tared))
            net = derive(lambda own, other: [a - b for a, b in zip(own, other, strict=True)], gross, reference)
            is_net = derive(_are_differences, gross, given(reference), capacity)
            self.masses = choose(referenced, {False: gross, True: choose(is_net, {False: net, True: gross})})
        self._days = derive(_days, times)
        self.days = derive(max, self._days, key=f"{key}.duration", label=labelled(label, _("duration")), unit="d")
        filled = moment(f"{key}.filled_at", labelled(label, _("filled at")))
        self.delay = shed.elapsed(
            f"{key}.delay", labelled(label, _("from filling to the first weighing")), filled, times.at(0), "h"
        )
        self.temperature = shed.extremes(f"{key}.temperature", labelled(label, _("temperature")))
        self.soak = number(f"{key}.soak", labelled(label, _("soak before it")), "weeks", 0, 500)
        self.soak_temperature = shed.extremes(f"{key}.soak_temperature", labelled(label, _("soak temperature")))
        self.r_squared = derive(
            _r_squared, self._days, self.masses, key=f"{key}.linearity", label=labelled(label, "r²")
        )
        self.is_a_series = derive(lambda days: len(days) > 2, self._days)
        missed = labelled(label, _("days without a weighing, in any seven"))
        self.missed = derive(lambda days: float(_most_missed(days)), self._days, key=f"{key}.weighings", label=missed)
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

        def daily(days: Sequence[float], masses: Sequence[float]) -> float:
            steps = zip(pairwise(days), pairwise(masses), strict=True)
            return fmean((before - after) / (end - start) for (start, end), (before, after) in steps)

        loss = derive(daily, self._days, self.masses, label=_("Mean of the daily losses"), unit="g/24 h")
        return Calculation(
            name, label, "g/m²/day", "{m} / {A}", lambda m, area: m / area, {"m": loss, "A": _area}, headline=True
        )

    def loses_mass(self, rate: Term[float], limit: Term[Tolerance]) -> Rule:
        """A gain, or a last weighing that undoes the loss before it, is a slip that would lower the result."""

        def judge(value: float, allowed: Tolerance, masses: Sequence[float]) -> Outcome:
            lost, most = masses[0] - masses[-1], max(masses) - min(masses)
            hidden = most * (value / lost) if lost > 0 else math.inf if most > 0.5 else 0
            is_undone = settled(most) > settled(1.5 * max(lost, 0) + 0.5) and hidden > allowed.high
            found = _(
                "{lost} in all, and {most} between the highest and the lowest",
                lost=quantity(lost, "g"),
                most=quantity(most, "g"),
            )
            return outcome(settled(value) >= -_NOISE_SHARE * allowed.high and not is_undone, found)

        title, required = labelled(self.label, _("loss of mass")), _("no gain, and no weighing that undoes the loss")
        return rule(
            f"data.{self.key.replace('.', '_')}_loss",
            title,
            VALIDITY,
            judge,
            rate,
            limit,
            self.masses,
            required=required,
        ).cross_check()

    def plot(self, rate: Term[float], limit: Term[Tolerance]) -> Term[Plot]:
        def draw(days: Sequence[float], masses: Sequence[float], allowed: Tolerance, area: float) -> Plot:
            daily = allowed.high * area / (1000 if rate.unit.startswith("mg") else 1)
            lost = [(day, masses[0] - mass) for day, mass in zip(days, masses, strict=True)]
            title = labelled(self.label, _("loss of mass"))
            band = ([(0, 0), (days[-1], 0)], [(0, 0), (days[-1], daily * days[-1])])
            return Plot(title, qualified(_("Time"), "d"), qualified(_("Mass"), "g"), lost, *band)

        return derive(draw, self._days, self.masses, limit, _area if "m²" in rate.unit else constant(1.0))


def baseline(referenced: Term[bool] | None = None) -> Run:
    return Run("permeation", _("Test run"), referenced)


final = Run("permeation.final", _("Second run"))


def soaked(run: Run, clause: Clause, *ways: tuple[float, str]) -> Rule:
    """For so many weeks within a range of temperatures, in any one of the `ways`."""

    def pick(ends: Sequence[float]) -> int:
        return next((n for n, (_weeks, band) in enumerate(ways) if all(map(tolerance(band).allows, ends))), 0)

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
