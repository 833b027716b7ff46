"""The fields and calculations behind the clauses in ../six_mode.py."""

from datetime import date

from shedcheck.kit import (
    Calculation,
    Grid,
    Inapplicable,
    Note,
    Outcome,
    Term,
    Tolerance,
    _,
    choice,
    choose,
    derive,
    difference,
    exhaust,
    figure,
    general,
    number,
    outcome,
    shed,
    sum_of,
    tolerance,
)
from shedcheck_japan import common
from shedcheck_japan.common import TABLES

_TABLE = TABLES["six_mode"]
_SPEEDS, LOADS, _WEIGHTS = zip(*_TABLE["modes"], strict=True)
GASES = ("co", "hc", "nox")
_FIRST_RULES = _TABLE["nox"]["direct"][0][0]

combustion = choice(
    "vehicle.combustion",
    _("Combustion chamber"),
    {"direct": _("Direct injection"), "indirect": _("Indirect injection")},
)
kh = number(
    "exhaust.kh",
    _("NOx humidity factor"),
    "",
    0.5,
    2,
    _("As the laboratory worked it out; the survey's equation is lost."),
)
modes = exhaust.Modes(len(_WEIGHTS))
flows = [
    modes.column(number(key, label, "g/h", 10, 1e7))
    for key, label in (("air_flow", _("Air flow")), ("fuel_flow", _("Fuel flow")))
]
readings = {gas: modes.column(number(gas, exhaust.GASES[gas], "ppm", -2, 100_000)) for gas in GASES}
factors = modes.column(number("k", _("Correction factor K"), "", 0.5, 1.5))


def _shares(concentrations: list[float], corrections: list[float]) -> list[float]:
    return [c * k * weight for c, k, weight in zip(concentrations, corrections, _WEIGHTS, strict=True)]


weighted = {gas: derive(_shares, readings[gas], factors) for gas in GASES}


def _result(gas: str) -> Calculation:
    symbols = {"Σ(C × K × Wf)": exhaust.analysed(derive(sum, weighted[gas], label=_("Sum over the modes"), unit="ppm"))}
    if gas != "nox":
        return sum_of(gas, exhaust.GASES[gas], "ppm", symbols)
    return Calculation(
        gas,
        "NOx",
        "ppm",
        "{Σ(C × K × Wf)} × {KH}",
        lambda whole, factor: whole * factor,
        {**symbols, "KH": kh},
        headline=True,
    )


RESULTS = {gas: _result(gas) for gas in GASES}
_SPLIT = Note(
    "unconfirmed",
    _(
        "The survey's prose and Table 1 disagree on the weights and dates of 1988 and 1989. The table and its notes are followed."
    ),
)


def _nox_limit(marketed: date, chamber: str, category: str, kilograms: float, position: int) -> Tolerance:
    steps = [*_TABLE["nox"][chamber], *[_TABLE["nox"]["indirect_1982"][category]] * (chamber == "indirect")]
    since, *latest = next(row[1:] for row in _TABLE["nox_from_1988"][chamber] if kilograms <= row[0])
    if category != "passenger":
        steps.append([_TABLE["nox_from_1988"]["tractors_from"] if category == "tractor" else since, *latest])
    in_force = [step for step in steps if step[0] <= marketed]
    if not in_force:
        raise Inapplicable(_("No limit was in force on the market date."))
    allowed = tolerance(f"≤ {in_force[-1][1 + position]} ppm")
    return allowed.noting(_SPLIT) if date(1988, 12, 1) <= marketed < date(1989, 10, 1) else allowed


def limit(gas: str) -> Term[Tolerance]:
    def fixed(marketed: date, position: int) -> Tolerance:
        if marketed < _FIRST_RULES:
            raise Inapplicable(_("No limit was in force on the market date."))
        return tolerance(f"≤ {_TABLE['limits'][gas][position]} ppm")

    if gas != "nox":
        return derive(fixed, general.market_date, common.basis, label="≤ {} ({}) ppm".format(*_TABLE["limits"][gas]))
    kilograms = choose(common.category.equals("passenger"), {True: 0.0, False: common.gross_mass})
    return derive(
        _nox_limit,
        general.market_date,
        combustion,
        common.category,
        kilograms,
        common.basis,
        label=_("by date, combustion chamber and gross mass"),
    )


def still_six_mode(marketed: date, ten_mode_from: date) -> Outcome:
    return outcome(
        marketed < ten_mode_from,
        str(marketed),
        "" if ten_mode_from == date.max else f"< {ten_mode_from}",
        _("The 10-mode test applies."),
    )


def working(*shares: list[float]) -> Grid:
    rows = [
        [str(n), *(figure(value, 4) for value in values)]
        for n, values in enumerate(zip(_WEIGHTS, *shares, strict=True), 1)
    ]
    return Grid(
        _("Working by mode"),
        [_("Mode"), _("Weight"), *(f"{exhaust.GASES[gas]} × K × Wf (ppm)" for gas in GASES)],
        rows,
    )


targets = derive(lambda rated: [rated * percent / 100 if percent else None for percent in _SPEEDS], general.rated_speed)
NO_TOLERANCE = _("The survey gives the modes no tolerance. Beyond ± 50 rpm, or ± 5 points of load, there is a warning.")


def _factor_short(stated: list[float], air: list[float] | None, fuel: list[float] | None) -> float:
    """K takes the water out: about 1 − 1.85 × fuel / air, which the load bounds where the flows are not given."""
    if air and fuel:
        expected = [1 - 1.85 * burnt / drawn for drawn, burnt in zip(air, fuel, strict=True)]
    else:
        expected = [0.98 - 0.001 * load for load in LOADS]
    return max(0, *(max(least, 0.87) - factor for least, factor in zip(expected, stated, strict=True)))


factor_short = derive(
    _factor_short,
    factors,
    *(flow.otherwise(None) for flow in flows),
    label=_("K below what the fuel and air, or the load, allow"),
)
time_short = difference(
    "data.test_time",
    _("Time of the modes beyond that of the whole test"),
    derive(sum, modes.duration, unit="min"),
    shed.elapsed("", "", common.started_at, common.ended_at),
)
