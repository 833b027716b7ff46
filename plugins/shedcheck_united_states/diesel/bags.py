"""40 CFR 86.144-94 and 86.145-82: the constants of the bag calculation, and the particulate mass."""

from shedcheck.kit import (
    Clause,
    Inapplicable,
    Rule,
    Term,
    Text,
    Tolerance,
    Undecided,
    _,
    choice,
    derive,
    exhaust,
    exhaust_checks,
    gather,
    general,
    instruments,
    number,
    tolerance,
)

region = choice("vehicle.region", _("Standards that apply"), {"federal": _("Federal"), "california": _("California")})
POLLUTANTS: dict[str, Text] = {"hc": "HC", "co": "CO", "nox": "NOx", "particulates": _("Particulates")}
FILTER_EQUATION = _("The particulate equation's symbols were seen in 40 CFR 86.145-82, but not its algebra.")

_DENSITIES = {"hc": 16.33, "co": 32.97, "nox": 54.16, "co2": 51.81}
_humidity = exhaust.humidity_from_relative(43.478, "gr/lb", "mmHg")
_dilution_humidity = number(
    "exhaust.humidity", _("Relative humidity of the dilution air"), "%", 1, 100, _("Left empty, it is the room's.")
)


def humidity_factor(slope: float) -> Term[float]:
    return exhaust.humidity_factor(f"1 / (1 − {slope} × ({{H}} − 75))", _humidity, slope, 75)


def bag(name: str, label: Text, kh: Term[float], *, methane: bool = False) -> exhaust.Bag:
    figures = exhaust.BagConstants(
        volume_unit="ft³",
        pressure_unit="mmHg",
        temperature_unit="°R",
        standard=(528, 760),
        densities=_DENSITIES | ({"nmhc": _DENSITIES["hc"]} if methane else {}),
        undiluted_co2=13.4,
        co_per_co2=0.01925,
        co_per_humidity=0.000323,
        corrects_background_co=True,
    )
    sample = exhaust.Bag(name, label, figures, _dilution_humidity.otherwise(general.room_humidity), kh)
    symbols = {
        "Vmix": sample.volume,
        "Vep": exhaust.in_unit(
            sample.field("filter_volume", _("standard volume drawn through the filter"), "L", 0.1, 100_000), "ft³"
        ),
        "Pe": exhaust.in_unit(sample.field("filter_mass", _("mass on the filter"), "mg", 0, 1000), "g"),
    }
    sample.mass["particulates"] = sample.result(
        "particulates_mass",
        _("particulate mass"),
        "g",
        "({Vmix} + {Vep}) × {Pe} / {Vep}",
        lambda whole, drawn, caught: (whole + drawn) * caught / drawn,
        symbols,
    )
    return sample


def _for_fuel(name: str, samples: tuple[exhaust.Bag, ...]) -> Term[list[float]]:
    """Cold or hot, a diesel makes about as much of it from the same fuel. That does not hold for HC and CO."""
    caught = gather(each.mass[name].otherwise(None) for each in samples)
    burnt = gather(exhaust_checks.carbon_dioxide(each, 1000, "kg") for each in samples)
    return derive(
        lambda grams, kilograms: (
            [g / kg for g, kg in zip(grams, kilograms, strict=True) if g is not None and kg > 0] or [0]
        ),
        caught,
        burnt,
        label=_("{pollutant} for the CO2", pollutant=POLLUTANTS[name]),
        unit="g/kg",
    )


def cross_checks(*samples: exhaust.Bag) -> list[Rule]:
    filters = [each.mass["particulates"] for each in samples]
    return [
        exhaust_checks.ROOM_TEMPERATURE,
        exhaust_checks.SATURATION,
        exhaust_checks.moist(),
        exhaust_checks.bags_respond(*samples, filters=filters),
        exhaust_checks.volumes_agree(*samples),
        exhaust_checks.dilution_air(*samples),
        exhaust_checks.alike(
            _("Agreement of the bags"), *(_for_fuel(name, samples) for name in ("nox", "particulates"))
        ),
        *instruments.dated(instruments.analyser, instruments.barometer, instruments.hygrometer, instruments.balance),
    ]


def at_most(limit: str, unit: str) -> Tolerance:
    if not limit:
        raise Inapplicable(_("The table sets no limit here."))
    return tolerance(f"≤ {limit} {unit}")


def not_in_table() -> Undecided:
    return Undecided(_("The survey's table has no row for this model year and weight."))


def judged(name: str, result: Term[float], limit: Term[Tolerance], clause: Clause, method: Clause) -> list[Rule]:
    if name != "particulates":
        return exhaust.judged_result(name, result, limit, clause, method, exhaust.ANALYSER)
    against_limit, declared_figure = exhaust.judged_result(name, result, limit, clause, method)
    # Where the table has no particulate limit, nothing need be measured or declared.
    limited = derive(bool, limit)
    return [
        against_limit.unconfirmed(FILTER_EQUATION),
        declared_figure.when(limited, _("The table sets no limit here.")),
    ]
