"""A second witness for each input that scales an exhaust result: another input, or physics."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from shedcheck.methods.humidity import absolute_humidity, nox_correction, saturation_pressure
from shedcheck.model import units
from shedcheck.model.fields import number
from shedcheck.model.messages import Text, _, labelled
from shedcheck.model.numbers import figure, quantity, settled
from shedcheck.model.rule import Outcome, Rule, outcome
from shedcheck.model.terms import Context, Inapplicable, Lazy, Term, derive, gather, given, term_of
from shedcheck.model.tolerance import Tolerance, tolerance
from shedcheck.rules.checks import all_of, each_within, judge_values, naming, percent_off, within
from shedcheck.rules.evaporative.plausibility import VALIDITY
from shedcheck.rules.exhaust.emissions import GASES, Bag, stated_saturation
from shedcheck.rules.general import room_humidity, room_pressure, room_temperature

_CO2_IN_AIR, _CO2_GRAMS_A_LITRE = 0.04, 1.85
_MOST_IN_AIR = {"nox": "≤ 2 ppm", "hc": "≤ 20 ppmC", "co": "≤ 25 ppm"}
_altitude = number(
    "conditions.altitude",
    _("Altitude of the laboratory"),
    "m",
    -500,
    6000,
    _("Needed only if the barometer reads under 93 kPa."),
)


def _barometer(metres: float | None, high: bool) -> Tolerance:
    if metres is None:
        return tolerance("≥ 76 kPa" if high else "≥ 93 kPa")
    return tolerance(f"{101.325 * (1 - 2.25577e-5 * metres) ** 5.25588:.1f} ± 5 kPa")


def barometer(high_altitude: Term[bool] | bool = False) -> Rule:
    label = _("within 5 kPa of the altitude's pressure; with no altitude, ≥ 93 kPa")
    allowed = derive(_barometer, _altitude.otherwise(None), term_of(high_altitude), label=label)
    return within(room_pressure, allowed, VALIDITY, "data.barometer").cross_check()


ROOM_TEMPERATURE = within(room_temperature, "10 to 38 °C", VALIDITY, "data.room_temperature").cross_check()
_against_table = percent_off(
    "data.saturation_pressure",
    _("Stated saturation pressure against the room temperature's"),
    stated_saturation,
    derive(saturation_pressure, room_temperature),
)
SATURATION = replace(within(_against_table, "± 6 %", VALIDITY).cross_check(), on_absence="missing").when(
    given(stated_saturation), _("No saturation pressure is stated.")
)


def moist(relative_humidity: Term[float] = room_humidity) -> Rule:
    return within(relative_humidity, "≥ 10 %", VALIDITY, "data.humidity").cross_check()


def _least_factor(celsius: float | None, relative: float | None) -> Tolerance:
    if celsius is None or relative is None:
        return tolerance("≥ 0.78")
    humidity = absolute_humidity(saturation_pressure(celsius) * min(relative, 99) / 100, 101.3, 622)
    # The petrol and the diesel slope, for a gram of water in a kilogram of air.
    factors = [nox_correction(min(humidity, 30), slope, 10.71) for slope in (0.0329, 0.0182)]
    return tolerance(f"≥ {min(factors) * 0.92:.2f}")


def humidity_factor(stated: Term[float] | Term[list[float]]) -> Rule:
    label = _("no lower than the room's humidity allows; without it, ≥ 0.78")
    allowed = derive(_least_factor, room_temperature.otherwise(None), room_humidity.otherwise(None), label=label)
    return within(stated, allowed, VALIDITY, "data.humidity_factor").cross_check()


def _responds(judges: Sequence[Term[Outcome]], required: Text) -> Rule:
    return Rule(
        "data.analyser_responds", _("Response of the analyser"), VALIDITY, all_of(judges), required
    ).cross_check()


def channels_respond(*channels: Term[list[float]], steady: bool = False) -> Rule:
    """A dead channel reads zero, and a frozen one the same throughout. `steady` readings may be alike."""
    required = _("above zero") if steady else _("above zero, and not the same throughout")

    def judge(values: list[float]) -> Outcome:
        found = _("{low} to {high}", low=figure(min(values)), high=figure(max(values)))
        return outcome(min(values) > 0 and (steady or min(values) < max(values)), found, required)

    return _responds([naming(channel.label, derive(judge, channel)) for channel in channels], required)


def bags_respond(*bags: Bag, filters: Sequence[Term[float]] = ()) -> Rule:
    required = _("above zero, and apart from the dilution air's")

    def judge(sample: float, background: float | None = None) -> Outcome:
        alive = sample > 0 and sample != background
        return outcome(alive, _("stated") if alive else figure(sample), required)

    judges = [
        naming(labelled(bag.label, GASES[gas]), derive(judge, bag.sample[gas], bag.background[gas]))
        for bag in bags
        for gas in ("co", "hc", "nox")
    ]
    caught = [naming(each.label, derive(judge, each.otherwise(1.0))) for each in filters]
    return _responds([*judges, *caught], required)


def dilution_air(*bags: Bag) -> Rule:
    """What stands in the dilution air is taken off the result."""
    pairs = [(bag.background[gas], most) for bag in bags for gas, most in _MOST_IN_AIR.items()]
    return each_within("data.dilution_air", _("Cleanliness of the dilution air"), VALIDITY, *pairs).cross_check()


def alike(title: Text, *groups: Term[list[float]], factor: float = 4, noise: float = 0) -> Rule:
    """Repeats of one measurement, where a shifted decimal point stands out. Values up to `noise` may differ freely."""
    required = _("within a factor of {factor} of each other", factor=factor)

    def judge(values: list[float], unit: str) -> Outcome:
        found = _("{low} to {high}", low=figure(min(values), 4), high=quantity(max(values), unit))
        return outcome(settled(max(values)) <= settled(max(noise, factor * min(values))), found, required)

    judges = [naming(group.label, derive(partial(judge, unit=group.unit), group)) for group in groups]
    return Rule("data.repeats", title, VALIDITY, all_of(judges), required).cross_check()


def rises_with_load(nox: Term[list[float]], loads: Term[list[float]]) -> Rule:
    def shares(levels: list[float], percents: list[float]) -> list[float]:
        modes = list(zip(levels, percents, strict=True))
        lighter = [(ppm, max(other for other, less in modes if less <= load)) for ppm, load in modes if load >= 20]
        return [100 * ppm / most for ppm, most in lighter if most > 0] or [100]

    label = _("NOx under load, of the highest at no greater load")
    return within(
        derive(shares, nox, loads, label=label, unit="%"), "≥ 25 %", VALIDITY, "data.nox_by_load"
    ).cross_check()


def agree(id: str, title: Text, allowed: str, *groups: Sequence[Term[float]] | Sequence[Term[list[float]]]) -> Rule:
    """Where a record gives a quantity in several ways, they differ by no more than a share of the largest value."""
    limits = tolerance(allowed)
    ways = [gather(way.otherwise(None) for way in group) for group in groups]

    def judge(context: Context) -> Outcome:
        spreads = []
        for values in context.all(ways):
            known = [value if isinstance(value, list) else [value] for value in values if value is not None]
            if len(known) > 1 and (largest := max(map(max, known))) > 0:
                spreads += [100 * (max(row) - min(row)) / largest for row in zip(*known, strict=True)]
        if not spreads:
            raise Inapplicable(_("It is given in one way at most."))
        return judge_values(max(spreads), limits, "%")

    return Rule(id, title, VALIDITY, Lazy(judge, ways), limits.text).cross_check()


def volumes_agree(*bags: Bag) -> Rule:
    return agree("data.volume", _("Diluted volume, as given in several ways"), "≤ 2 %", *(bag.volumes for bag in bags))


def carbon_dioxide(bag: Bag, per: Term[float] | float, unit: str) -> Term[float]:
    """The fuel that was burnt, which witnesses the volume and whatever the masses are divided by."""

    def grams(volume: float, percent: float, divisor: float) -> float:
        litres = units.convert(volume, bag.volume.unit, "L")
        return litres * _CO2_GRAMS_A_LITRE * (percent - _CO2_IN_AIR) / 100 / divisor

    return derive(grams, bag.volume, bag.sample["co2"], term_of(per), label=labelled(bag.label, "CO2"), unit=unit)


def fuel_burnt(allowed: str, *rates: Term[float], spread: float = 1.5) -> Rule:
    limits = tolerance(allowed)
    required = (
        limits.text
        if len(rates) == 1
        else _("{range}, and within a factor of {factor} of each other", range=limits.text, factor=spread)
    )

    def judge(values: list[float]) -> Outcome:
        found = judge_values(values, limits, rates[0].unit)
        return outcome(found.status == "pass" and max(values) <= spread * min(values), found.found, required)

    return Rule(
        "data.carbon_dioxide", _("CO2, as a check on the volume"), VALIDITY, derive(judge, gather(rates)), required
    ).cross_check()
