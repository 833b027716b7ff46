"""The fields and calculations behind the clauses in ../heavy_duty.py."""

from shedcheck.kit import (
    Calculation,
    Note,
    Table,
    Term,
    Text,
    Tolerance,
    Undecided,
    _,
    choice,
    choose,
    count,
    derive,
    exhaust_checks,
    general,
    number,
    percent_off,
    tolerance,
    units,
)
from shedcheck_united_states.diesel import bags
from shedcheck_united_states.diesel.terms import work
from shedcheck_united_states.diesel.texts import SURVEY, TABLES

TABLE_15 = SURVEY("二、表15")
_kh = bags.humidity_factor(0.0026)
runs = [bags.bag("cold", _("Cold run"), _kh), bags.bag("hot", _("Hot run"), _kh)]
work_ways = [work.ways(run) for run in runs]
_work = [stated.otherwise(logged) for stated, logged in work_ways]
fuel_burnt = [exhaust_checks.carbon_dioxide(*pair, "g/hp·h") for pair in zip(runs, _work, strict=True)]
work_apart = percent_off("data.work", _("Work of the hot run against the cold run's"), _work[1], _work[0])
load_factor = derive(
    lambda done, rated: 100 * done / (units.convert(rated, "kW", "hp") * work.CYCLE_SECONDS / 3600),
    _work[1],
    number("vehicle.power", _("Maximum power"), "kW", 1, 2000),
    key="data.load_factor",
    label=_("Mean power in the cycle, of the maximum"),
    unit="%",
)


def _per_work(name: str, label: Text) -> Calculation:
    symbols = dict(zip(("gC", "gH", "WC", "WH"), [*(each.mass[name] for each in runs), *_work], strict=True))
    formula = "({gC} / 7 + 6 × {gH} / 7) / ({WC} / 7 + 6 × {WH} / 7)"
    return Calculation(
        name, label, "g/hp·h", formula, lambda gc, gh, wc, wh: (gc + 6 * gh) / (wc + 6 * wh), symbols, headline=True
    )


RESULTS = {name: _per_work(name, label) for name, label in bags.POLLUTANTS.items()}
_california_1987 = derive(lambda region, year: (region, year) == ("california", 1987), bags.region, general.model_year)
_FOOTNOTE = Note(
    "unconfirmed",
    _("California's 1987 row prints 5.0 for NOx. Its footnote's 5.1 is used, or else 6.0 with 0.6 of particulates."),
)


def limit(position: int) -> Term[Tolerance]:
    def from_table(year: int) -> Tolerance:
        for first, last, *limits in TABLES["heavy_duty_diesel"]["rows"]:
            if first <= year <= last:
                return bags.at_most(limits[position], "g/hp·h")
        raise bags.not_in_table()

    def from_footnote(nox: float) -> Tolerance:
        limits = ("5.1", "") if tolerance("≤ 5.1").allows(nox) else ("6.0", "0.6")
        return bags.at_most(limits[position - 2], "g/hp·h").noting(_FOOTNOTE)

    plain = derive(from_table, general.model_year, label=_("by model year and region"))
    return (
        plain if position < 2 else choose(_california_1987, {False: plain, True: derive(from_footnote, RESULTS["nox"])})
    )


smoke = Table(
    "smoke.readings",
    _("Smoke opacity"),
    _("Half-second means: for each cycle, at least the 15 highest in acceleration and the 5 highest in lugging."),
    rows=60,
)
columns = (
    smoke.column(count("cycle", _("Cycle"), 1, 3)),
    smoke.column(choice("mode", _("Mode"), {"acceleration": _("Acceleration"), "lugging": _("Lugging")})),
    smoke.column(number("opacity", _("Opacity"), "%", -2, 100)),
)
_KEPT = {"acceleration": 15, "lugging": 5}


def _highest(cycles: list[int], modes: list[str], opacities: list[float]) -> dict[str, list[float]]:
    kept: dict[str, list[float]] = {"acceleration": [], "lugging": [], "peak": []}
    for cycle in (1, 2, 3):
        of_cycle = []
        for mode, wanted in _KEPT.items():
            values = sorted(
                (o for c, m, o in zip(cycles, modes, opacities, strict=True) if (c, m) == (cycle, mode)), reverse=True
            )
            if len(values) < wanted:
                raise Undecided(
                    _(
                        "Cycle {cycle} has too few readings: each needs 15 in acceleration and 5 in lugging.",
                        cycle=cycle,
                    )
                )
            kept[mode] += values[:wanted]
            of_cycle += values[:wanted]
        kept["peak"] += sorted(of_cycle, reverse=True)[:3]
    return kept


kept = derive(_highest, *columns)
kept_opacities = derive(lambda each: each["acceleration"], kept, label=columns[2].label)
