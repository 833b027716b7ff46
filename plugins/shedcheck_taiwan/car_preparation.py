"""汽油汽車蒸發排放測試方法與程序, 貳 and 肆、二: the vehicle, the dynamometer and preconditioning."""

import math
from dataclasses import replace

from shedcheck.kit import (
    Outcome,
    Tolerance,
    _,
    choice,
    count,
    declaration,
    declared,
    derive,
    flag,
    general,
    number,
    outcome,
    percent_off,
    quantity,
    rule,
    settled,
    shed,
    tolerance,
    within,
)
from shedcheck_taiwan.texts import CAR, TABLES

_CLASSES = TABLES["inertia"]["classes"]
_URBAN_CYCLE, _GAUGE_STEP = 22.9, 7
_INERTIAS = [inertia for _upper, inertia in _CLASSES]

class_unavailable = flag(
    "dynamometer.class_unavailable", _("The dynamometer cannot set the table's inertia"), _("Left empty, it is no.")
)
road_load_method = choice(
    "dynamometer.road_load_method",
    _("Source of the road load"),
    {"coast_down": _("Coast-down"), "other": _("Another method")},
)
coast_down_mass = number("dynamometer.coast_down_mass", _("Reference mass in the coast-down report"), "kg", 50, 50_000)
twin_rollers = flag("dynamometer.twin_rollers", _("Twin-roller dynamometer"))
drives = count("preparation.drives", _("Preconditioning drives"), 0, 50)
drive_interval = number("preparation.drive_interval", _("Shortest rest between preconditioning drives"), "h", 0, 500)

takes_petrol = derive(lambda kind: kind != "lpg", general.fuel_kind)
LPG_EXEMPT = _("An LPG vehicle is not drained and refilled.")
FILL = _("The text gives the fill no tolerance. UN R83's ± 2 points is used.")


def _inertia(used: float, reference_mass: float, unavailable: bool) -> Outcome:
    prescribed = next(inertia for upper, inertia in _CLASSES if settled(reference_mass) <= upper)
    allowed = [prescribed]
    if unavailable:
        higher = [inertia for inertia in _INERTIAS if inertia > prescribed][:1]
        allowed += [680] * (prescribed <= 620) + [2490] * (prescribed > 2490)
        allowed += [inertia for inertia in higher if settled(abs(inertia - reference_mass)) < 120]
    return outcome(round(used) in allowed, quantity(used, "kg"), " / ".join(map(str, dict.fromkeys(allowed))) + " kg")


def _tyre_range(rated: float, twin: bool) -> Tolerance:
    most = max(1.5 * rated, 310) if twin else rated
    return tolerance(f"{round(rated - _GAUGE_STEP)} to {round(most + _GAUGE_STEP * (not twin))} kPa")


def _preconditioning_minutes(times: int, rest: float) -> tuple[float, float]:
    return (_URBAN_CYCLE * times + 60 * rest * (times - 1), _URBAN_CYCLE if times == 1 else math.inf)


preconditioning_minutes = derive(_preconditioning_minutes, drives, drive_interval.otherwise(1))
_tyres_allowed = derive(
    _tyre_range,
    general.rated_tyre_pressure,
    twin_rollers,
    label=_("the maker's; on twin rollers up to 50 % more, or 310 kPa"),
)
_tyres = within(general.tyre_pressure, _tyres_allowed, CAR("肆、二、(三)、2"))


def _only_a_ceiling_fails(found: Outcome, used: float, rated: float, twin: bool) -> Outcome:
    return replace(found, status="warning") if found.status == "fail" and not (twin and used > rated) else found


_above_coast_down = percent_off(
    coast_down_mass.key, _("Reference mass above the coast-down vehicle's"), general.reference_mass, coast_down_mass
)

RULES = [
    rule(
        "dynamometer.inertia",
        general.inertia.label,
        CAR("肆、二、(一)"),
        _inertia,
        general.inertia,
        general.reference_mass,
        class_unavailable.otherwise(False),
        required=_("the class of the reference mass"),
    ).reading(_("The table's row 1121~1280 is read as 1221~1280, and a class includes its upper bound.")),
    within(_above_coast_down, "< 5 %", CAR("貳、一、(五)、2")).when(
        road_load_method.equals("coast_down"), _("The road load is not from a coast-down.")
    ),
    replace(
        _tyres,
        judge=derive(
            _only_a_ceiling_fails, _tyres.judge, general.tyre_pressure, general.rated_tyre_pressure, twin_rollers
        ),
    ).reading(
        _(
            "Either allowance for twin rollers is enough. The maker's pressure has no tolerance, so more than 7 kPa off it is a warning."
        )
    ),
    within(shed.area_temperature, "20 to 30 °C", CAR("肆、二、(三)、1")),
    within(shed.first_fill, "40 ± 2 %", CAR("肆、二、(三)、1、(1)")).reading(FILL).when(takes_petrol, LPG_EXEMPT),
    within(drives, "1 to 3", CAR("肆、二、(三)、1、(3)")),
    within(drive_interval, "≥ 1 h", CAR("肆、二、(三)、1、(3)")).when(
        derive(lambda n: n > 1, drives), _("There was one preconditioning drive.")
    ),
    declaration(
        "vehicle",
        _("The vehicle and its settings match the application, and its intake and exhaust have no leak"),
        CAR("貳、一"),
    ),
    declared.tank_heating(CAR("貳、二、(一); 肆、一、(一)、3")),
    declaration(
        "soak",
        _("The canister was not abnormally purged or loaded, and the engine ran only for the test"),
        CAR("肆、二、(三)、1、(1)、(2)"),
    ),
    declared.cycles(CAR("肆、二、(三)、1、(2); 肆、三、(一)、13")),
]
