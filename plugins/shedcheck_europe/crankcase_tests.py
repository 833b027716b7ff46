"""The Type 3 test: UN Regulation No. 83, Annex 6, and Regulation (EU) No 134/2014, Annex IV."""

from dataclasses import replace

from shedcheck.kit import (
    Procedure,
    _,
    about,
    at_least,
    choose,
    crankcase,
    declared,
    derive,
    figure,
    general,
    given,
    identified,
    instruments,
    number,
    only_when,
    tolerance,
    within,
)
from shedcheck_europe import examples, unchecked
from shedcheck_europe.texts import ANNEX_6, L_CRANKCASE

_third_load = derive(lambda load: 1.7 * load, crankcase.road_load)

_manifold = number("instruments.manifold_pressure.accuracy", _("Accuracy of the manifold pressure"), "kPa", 0, 50)
_OPENINGS = _(
    "The answer is also yes where openings were closed, or no pressure was taken, as the bag method prescribes."
)
_IN_DATE = instruments.dated(instruments.manometer, instruments.speedometer)

CAR_RULES = [
    crankcase.sealed(ANNEX_6("5.3, 5.7, 6.4")),
    crankcase.speeds("≤ 2 km/h", "50 ± 2 km/h", ANNEX_6("3.2")),
    crankcase.loads(crankcase.road_load, _third_load, "± 5 %", ANNEX_6("3.2")),
    crankcase.idle_load(ANNEX_6("3.2")),
    within(
        _manifold,
        "≤ 1 kPa",
        ANNEX_6("5.4"),
    ),
    instruments.speedometer.accurate_to("≤ 2 km/h", ANNEX_6("5.5")),
    instruments.manometer.accurate_to("≤ 0.01 kPa", ANNEX_6("5.6")),
    *crankcase.for_bag_test(
        about(crankcase.bag_volume, 5, ANNEX_6("6.2")), at_least(crankcase.bag_time, 5, ANNEX_6("6.3"))
    ),
    declared.crankcase(ANNEX_6("5.1, 5.2, 6.1")).reading(_OPENINGS),
    *_IN_DATE,
]

peak_pressure = number("crankcase.peak_pressure", _("Highest crankcase pressure recorded"), "kPa", -50, 200)
leak_start = number(
    "crankcase.leak_start", _("Leak test: pressure at the start"), "kPa", 0.01, 500, _("Only if the leak test was run.")
)
leak_end = number("crankcase.leak_end", _("Leak test: pressure at the end"), "kPa", 0, 500)
leak_time = number("crankcase.leak_time", _("Leak test: time held"), "s", 0, 100_000)
_leak_test_run = given(leak_start)
_pressure_kept = derive(lambda start, end: tolerance("≥ 95 %").allows(end / start * 100), leak_start, leak_end)
_leak_pressure = derive(
    lambda *recorded: tolerance(f"≥ {figure(max(*recorded, 5))} kPa"),
    peak_pressure,
    crankcase.highest_pressure.otherwise(0.0),
    label=_("the highest pressure recorded, and at least 5 kPa"),
)
_test_speed = derive(
    lambda top: tolerance(f"{figure(50 if top >= 50 else top / 2)} ± 2 km/h"),
    general.top_speed.otherwise(
        choose(derive(lambda driven: driven > 40, crankcase.speed.at(1)), {True: 50, False: general.top_speed})
    ),
    label=_("50 ± 2 km/h, or half the top speed if that is under 50"),
)
_bag_ratio = derive(
    lambda litres, cc: litres * 1000 / cc,
    crankcase.bag_volume,
    general.engine_capacity,
    key="crankcase.bag_volume",
    label=_("Bag volume over engine capacity"),
)

_sampling_rate = number("crankcase.sampling_rate", _("Pressure sampling rate"), "Hz", 0.001, 100_000)
_sampling_time = number("crankcase.sampling_time", _("Time sampled in each condition"), "s", 0, 100_000)

MOTORCYCLE_RULES = [
    crankcase.sealed(
        L_CRANKCASE("4.1.4.3, 4.1.8, 4.2.1.4, 4.2.2.4"),
        choose(_leak_test_run, {False: None, True: _pressure_kept}),
        or_bags_alone=True,
    ).reading(_("Flat bags pass even with overpressure, because the maker may choose the bag method.")),
    crankcase.speeds("≤ 2 km/h", _test_speed, L_CRANKCASE("4.1.2")),
    crankcase.loads(crankcase.road_load, _third_load, "± 5 %", L_CRANKCASE("4.1.2")),
    crankcase.idle_load(L_CRANKCASE("4.1.2")),
    *only_when(
        crankcase.bags_alone.equals(False),
        _("The test was run with bags alone."),
        [
            within(_manifold, "≤ 1 kPa", L_CRANKCASE("4.1.5")),
            instruments.speedometer.accurate_to("≤ 2 km/h", L_CRANKCASE("4.1.6")),
            instruments.manometer.accurate_to("≤ 0.1 kPa", L_CRANKCASE("4.1.7")),
            within(_sampling_rate, "≥ 1 Hz", L_CRANKCASE("4.1.7")),
            within(_sampling_time, "≥ 60 s", L_CRANKCASE("4.1.7")),
        ],
    ),
    *crankcase.for_bag_test(
        about(_bag_ratio, 3, L_CRANKCASE("4.2.1.2")), at_least(crankcase.bag_time, 5, L_CRANKCASE("4.2.1.3"))
    ),
    *only_when(
        _leak_test_run,
        _("The leak test was not run."),
        [
            within(leak_start, _leak_pressure, L_CRANKCASE("4.2.3.5")),
            within(leak_time, "≥ 300 s", L_CRANKCASE("4.2.3.5")),
        ],
    ),
    declared.crankcase(L_CRANKCASE("4.1.4.1, 4.1.4.2, 4.2.1.1")).reading(_OPENINGS),
    *_IN_DATE,
]

CAR = Procedure(
    id="eu-car-crankcase",
    title=_("Europe: crankcase emissions of cars"),
    subject="car",
    identity=(*general.VEHICLE, general.tested_on),
    fields=general.EXTRAS,
    accepts=crankcase.ACCEPTED,
    rules=[*CAR_RULES, identified(*general.NAMES, general.tested_on)],
    exhibits=(crankcase.plot,),
    unchecked=unchecked.CAR_CRANKCASE,
    example=examples.car_crankcase,
)
MOTORCYCLE = replace(
    CAR,
    id="eu-motorcycle-crankcase",
    title=_("Europe: crankcase emissions of motorcycles"),
    subject="motorcycle",
    rules=[*MOTORCYCLE_RULES, identified(*general.NAMES, general.tested_on)],
    unchecked=unchecked.MOTORCYCLE_CRANKCASE,
    example=examples.motorcycle_crankcase,
)
