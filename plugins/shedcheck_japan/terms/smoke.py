"""The fields and calculations behind the clauses in ../smoke.py."""

from dataclasses import replace
from operator import itemgetter

from shedcheck.kit import (
    Calculation,
    Plot,
    Rule,
    Table,
    Term,
    Text,
    Undecided,
    _,
    at_most_rows,
    derive,
    exhaust,
    exhaust_checks,
    gather,
    general,
    instruments,
    number,
    qualified,
    traces,
    uncertainty,
)
from shedcheck_japan.common import TABLES

_BRIGHTNESS = [(brightness, float(degree)) for brightness, degree in TABLES["smoke"]["brightness"]]
_DEGREE = _("Pollution degree")
_DISAGREEMENT = 5
_EITHER = _("Give the pollution degree or the brightness.")
FULL_LOAD, FREE = "一、4、(2)", "一、4、(3)"
sample_volume = number("smoke.sample_volume", _("Volume of each sample"), "mL", 1, 5000)
meter = instruments.Instrument("smoke_meter", _("Smoke meter"), "%", 50)
_meter_error = uncertainty.no_error()
METER = uncertainty.Influence(meter.label, meter.accuracy, _meter_error)


def _from_brightness(brightness: float) -> float:
    if not _BRIGHTNESS[0][0] <= brightness <= _BRIGHTNESS[-1][0]:
        raise Undecided(_("The brightness lies outside the survey's table. Give the pollution degree."))
    return traces.interpolate(_BRIGHTNESS, brightness)


def samples(table: Table, rows: int) -> list[Term[float]]:
    """Each row's pollution degree, as it is given or from its brightness."""
    degree = table.column(number("pollution", _DEGREE, "%", 0, 100, _EITHER))
    brightness = table.column(number("brightness", _("Brightness"), "", 0, 10))

    def checked(value: float, error: float, held: int, shade: float | None) -> float:
        if shade is not None and abs(_from_brightness(shade) - value) > _DISAGREEMENT:
            raise Undecided(_("A sample's pollution degree and brightness disagree. Correct one of them."))
        at_most_rows(held, rows)
        return value + error

    held = derive(lambda all_rows: all_rows.count, table)
    either = [degree.at(row).otherwise(derive(_from_brightness, brightness.at(row))) for row in range(rows)]
    return [
        derive(checked, value, _meter_error, held, brightness.at(row).otherwise(None), label=_DEGREE, unit="%")
        for row, value in enumerate(either)
    ]


steady = Table("smoke.samples", _("Full-load smoke samples"), _("Two rows for each speed, from the lowest speed up."))
speeds = steady.column(number("speed", _("Engine speed"), "rpm", 200, 10_000))
output = steady.column(number("power", _("Power"), "kW", 0, 3000))
full_load = samples(steady, 6)
_PERCENTS = (40, 60, 100)


def _corrected(position: int) -> Calculation:
    symbols = {
        "S1": full_load[2 * position],
        "S2": full_load[2 * position + 1],
        "t": general.room_temperature,
        "p": exhaust.in_unit(general.room_pressure, "mmHg"),
    }
    return Calculation(
        f"smoke_{_PERCENTS[position]}",
        _("Smoke at {percent} % of rated speed", percent=_PERCENTS[position]),
        "%",
        "({S1} + {S2}) / 2 − 0.24 × ({t} − 20) + 0.16 × ({p} − 760)",
        lambda s1, s2, t, p: (s1 + s2) / 2 - 0.24 * (t - 20) + 0.16 * (p - 760),
        symbols,
        headline=True,
    )


def _speed_errors(speeds: list[float], rated: float) -> list[float]:
    targets = [max(0.4 * rated, 1000), 0.6 * rated, rated]
    return [speed - targets[row // 2] for row, speed in enumerate(speeds)]


def plot(title: Text, x_label: Text, xs: Term[list[float]], degrees: list[Term[float]]) -> Term[Plot]:
    def draw(across: list[float], values: list[float]) -> Plot:
        points, ends = sorted(zip(across, values, strict=True)), (min(across), max(across))
        return Plot(
            title,
            x_label,
            qualified(_DEGREE, "%"),
            points,
            [(x, 0) for x in ends],
            [(x, 50) for x in ends],
            max(points, key=itemgetter(1)),
        )

    return derive(draw, xs, gather(degrees))


results = [_corrected(position) for position in range(len(_PERCENTS))]
off_speed = derive(
    _speed_errors,
    gather(speeds.at(row) for row in range(6)),
    general.rated_speed,
    label=_("Engine speed against its target"),
    unit="rpm",
)


def _together(degrees: list[Term[float]]) -> Term[list[float]]:
    return derive(list, gather(degrees), label=_DEGREE, unit="%")


def responds(degrees: list[Term[float]]) -> Rule:
    checked = exhaust_checks.channels_respond(_together(degrees), steady=True)
    return replace(checked, title=_("Response of the smoke meter"))


def repeats(*groups: list[Term[float]]) -> Rule:
    return exhaust_checks.alike(_("Agreement of the samples"), *map(_together, groups), factor=2, noise=20)
