"""The Federal Test Procedure for diesel cars and light trucks: three bags, weighted to g/mile."""

from typing import Any

from shedcheck.kit import (
    Calculation,
    Note,
    Procedure,
    Term,
    Text,
    Tolerance,
    Unchecked,
    _,
    choice,
    choose,
    declared,
    derive,
    each_within,
    exhaust,
    exhaust_checks,
    general,
    identified,
    number,
    plausibility,
)
from shedcheck_united_states.diesel import bags as diesel_bags
from shedcheck_united_states.diesel import examples
from shedcheck_united_states.diesel.texts import SURVEY, TABLES
from shedcheck_united_states.texts import CFR

category = choice(
    "vehicle.category", _("Vehicle category"), {"passenger": _("Passenger car"), "truck": _("Light truck")}
)
weight = number("vehicle.weight", _("Weight that sets the class"), "lb", 1000, 20_000)
_PHASES = {"cold": _("Cold transient bag"), "stabilised": _("Stabilised bag"), "hot": _("Hot transient bag")}
_kh = diesel_bags.humidity_factor(0.0047)
_bags = [diesel_bags.bag(name, label, _kh, methane=True) for name, label in _PHASES.items()]
_distances = [each.field("distance", _("distance"), "mi", 0.5, 20) for each in _bags]


def _weighted(
    cold: float, stable: float, hot: float, cold_miles: float, stable_miles: float, hot_miles: float
) -> float:
    return 0.43 * (cold + stable) / (cold_miles + stable_miles) + 0.57 * (hot + stable) / (hot_miles + stable_miles)


def _per_mile(name: str, label: Text) -> Calculation:
    terms = [*(each.mass[name] for each in _bags), *_distances]
    formula = "0.43 × ({Yct} + {Ys}) / ({Dct} + {Ds}) + 0.57 × ({Yht} + {Ys}) / ({Dht} + {Ds})"
    return Calculation(
        name,
        label,
        "g/mi",
        formula,
        _weighted,
        dict(zip(("Yct", "Ys", "Yht", "Dct", "Ds", "Dht"), terms, strict=True)),
        headline=True,
    )


RESULTS = {
    name: _per_mile(name, label) for name, label in {**diesel_bags.POLLUTANTS, "co2": "CO2", "nmhc": "NMHC"}.items()
}
economy = Calculation(
    "fuel_economy",
    _("Fuel economy"),
    "mpg",
    "2778 / (0.866 × {HC} + 0.429 × {CO} + 0.273 × {CO2})",
    lambda hc, co, co2: 2778 / (0.866 * hc + 0.429 * co + 0.273 * co2),
    {"HC": RESULTS["hc"], "CO": RESULTS["co"], "CO2": RESULTS["co2"]},
    headline=True,
)


def _row(kind: str, region: str, year: int, pounds: float) -> list[Any]:
    for row in TABLES["light_duty_diesel"]["rows"]:
        if row[:2] == [kind, region] and row[2] <= year <= row[3] and round(pounds) <= row[4]:
            return list(row)
    raise diesel_bags.not_in_table()


_limits = derive(
    _row, category, diesel_bags.region, general.model_year, choose(category, {"passenger": 0.0, "truck": weight})
)


def _limit(position: int) -> Term[Tolerance]:
    def read(row: list[Any], year: int, high: bool) -> Tolerance:
        allowed = diesel_bags.at_most([*row[9:], ""][position] if high else row[5 + position], "g/mi")
        misprinted = high and position == 1 and row[:2] == ["truck", "federal"] and year == 1989
        return (
            allowed.noting(Note("unconfirmed", _("The table prints 14.6, which is read as 14.0.")))
            if misprinted
            else allowed
        )

    return derive(
        read,
        _limits,
        general.model_year,
        general.high_altitude,
        label=_("by vehicle, region, model year, weight and altitude"),
    )


PROCEDURE = Procedure(
    id="us-diesel-ftp",
    title=_("United States, historical: diesel cars and light trucks, FTP"),
    subject="diesel, FTP",
    identity=(*general.VEHICLE, category, diesel_bags.region, general.model_year, general.tested_on),
    fields=general.EXTRAS,
    results=(*RESULTS.values(), economy),
    rules=[
        *(
            each
            for position, name in enumerate(diesel_bags.POLLUTANTS)
            for each in diesel_bags.judged(
                name, RESULTS[name], _limit(position), SURVEY("二、表13、表14"), CFR("86.144-94, 86.145-82")
            )
        ),
        identified(*general.NAMES, general.tested_on),
        each_within(
            "exhaust.distance",
            _("Distance of each phase"),
            SURVEY("二、3"),
            *zip(_distances, ("3.59 ± 0.15 mi", "3.88 ± 0.15 mi", "3.59 ± 0.15 mi"), strict=True),
        ).cross_check(),
        plausibility.high_altitude(general.room_pressure, "≤ 86 kPa"),
        exhaust_checks.barometer(general.high_altitude),
        exhaust_checks.fuel_burnt(
            "110 to 1600 g/mi",
            *(exhaust_checks.carbon_dioxide(*pair, "g/mi") for pair in zip(_bags, _distances, strict=True)),
        ),
        *diesel_bags.cross_checks(*_bags),
        declared.cycles(SURVEY("二、3")),
        declared.analysers(SURVEY("二、3")),
    ],
    remarks=(
        exhaust.HISTORICAL,
        _("Fuel economy is a fleet standard, so it is shown and not judged. Its constants were not confirmed."),
    ),
    unchecked=(
        Unchecked(SURVEY("二、表13、表14"), _("Fuel economy is not judged.")),
        Unchecked(
            SURVEY("二、3"),
            _(
                "The survey shows the cycle only as a figure, and gives no test conditions, fuel or deterioration factors."
            ),
        ),
    ),
    example=examples.ftp,
)
