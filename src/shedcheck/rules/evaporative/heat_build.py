"""The one-hour heating of a fuel tank."""

from collections.abc import Sequence

from shedcheck.methods.traces import Point
from shedcheck.model.messages import _, qualified
from shedcheck.model.numbers import settled
from shedcheck.model.rule import Clause, Outcome, Rule
from shedcheck.model.terms import Term, derive, term_of
from shedcheck.model.tolerance import tolerance
from shedcheck.rules.checks import all_of, judge_values
from shedcheck.rules.evaporative.fields import diurnal
from shedcheck.rules.evaporative.logs import Band, Series, trace
from shedcheck.rules.windows import value_at

fuel = trace(diurnal, diurnal.fuel)
vapour = trace(diurnal, diurnal.vapour)
_LONGER_THAN_ANY_RAMP = 10_000.0


def _end(series: Term[Series], index: int, key: str, label: object) -> Term[float]:
    name = qualified(series.label, label)
    return derive(
        lambda channel: value_at(channel, channel.length if index else 0), series, key=key, label=name, unit="°C"
    )


def start_of(series: Term[Series]) -> Term[float]:
    return _end(series, 0, "diurnal.fuel_start", _("start"))


def rise_of(series: Term[Series]) -> Term[float]:
    def rise(channel: Series) -> float:
        return value_at(channel, channel.length) - value_at(channel, 0)

    return derive(rise, series, key="diurnal.fuel_rise", label=qualified(series.label, _("rise")), unit="Δ°C")


fuel_start, fuel_rise = start_of(fuel), rise_of(fuel)
fuel_end = _end(fuel, -1, "diurnal.fuel_end", _("end"))


def line(start: Term[float] | float, per_minute: Term[float] | float) -> Term[Sequence[Point]]:
    def points(first: float, slope: float) -> Sequence[Point]:
        return [(0.0, first), (_LONGER_THAN_ANY_RAMP, first + slope * _LONGER_THAN_ANY_RAMP)]

    return derive(points, term_of(start), term_of(per_minute))


def fuel_band(profile: Term[Sequence[Point]], allowed: str, series: Term[Series] = fuel) -> Band:
    title = _("Fuel heating ramp")
    return Band(title if series is fuel else qualified(title, series.label), series, profile, allowed)


class VapourRamp:
    """Vapour follows its line. If it starts warm it is left unheated, with no band, until the fuel is `lead` below it."""

    def __init__(
        self, start: float, per_minute: Term[float] | float, allowed: str, may_start: str, lead: float
    ) -> None:
        self._start, self._lead, self._may_start = start, lead, tolerance(may_start)
        self._drift = tolerance(allowed).high
        heated = derive(self._heated, vapour, fuel, unit="°C")
        self.band = Band(_("Vapour heating ramp"), heated, line(start, per_minute), allowed)

    def _heated(self, vapours: Series, fuels: Series) -> Series:
        first = value_at(vapours, 0)
        if first <= self._start:
            return vapours
        # Without a ceiling, vapour that was heated ahead of the fuel would never come under the band.
        ceiling = min(self._may_start.high, first + self._drift)
        by_row = dict(zip(vapours.indices, vapours.values, strict=True))
        for minute, row, temperature in zip(fuels.minutes, fuels.indices, fuels.values, strict=True):
            if settled(min(by_row.get(row, ceiling), ceiling) - temperature) <= self._lead:
                return vapours.between(minute, vapours.length)
        return vapours

    def rule(self, clause: Clause) -> Rule:
        def judge_start(series: Series) -> Outcome:
            start = judge_values(value_at(series, 0), self._may_start, "°C", [series.place(0)])
            return Outcome(
                start.status,
                qualified(start.found, _("start")),
                qualified(start.required, _("start")),
                "",
                start.places,
            )

        judge = all_of([derive(judge_start, vapour), self.band.judge])
        required = _("start {start}, then {band}", start=self._may_start.text, band=self.band.allowed.text)
        reading = _("Vapour that starts warm has no band until the fuel is {lead} °C below it.", lead=self._lead)
        return Rule("diurnal.vapour_ramp", self.band.title, clause, judge, required).reading(reading)
