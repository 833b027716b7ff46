"""The WLTP method's bench work: canister ageing and the tank's permeability factor."""

from dataclasses import replace
from decimal import Decimal

from shedcheck.kit import (
    Calculation,
    Outcome,
    Term,
    Undecided,
    _,
    at_least,
    choice,
    choose,
    constant,
    count,
    derive,
    flag,
    given,
    nominal,
    number,
    only_when,
    outcome,
    plausibility,
    quantity,
    rounding,
    rule,
    settled,
    shed,
    stated,
    within,
)
from shedcheck_europe.texts import WLTP

capacity = number("canister.working_capacity", _("Butane working capacity after ageing"), "g", 1, 1000)

AGEING = only_when(
    shed.canister_aged,
    _("The canister was not aged."),
    [
        within(count("canister.thermal_cycles", _("Thermal ageing cycles"), 0, 10_000), "≥ 50", WLTP("5.1.1")),
        nominal(
            number("canister.coldest", _("Thermal ageing: cold hold"), "°C", -60, 120), -15, WLTP("5.1.1"), leeway=2
        ),
        nominal(number("canister.hottest", _("Thermal ageing: hot hold"), "°C", -60, 120), 60, WLTP("5.1.1"), leeway=2),
        within(
            number("canister.vibration", _("Vibration, root mean square"), "m/s²", 0, 100), "> 1.5 m/s²", WLTP("5.1.2")
        ),
        within(
            number("canister.vibration_frequency", _("Vibration frequency"), "Hz", 0, 1000), "30 ± 10 Hz", WLTP("5.1.2")
        ),
        at_least(number("canister.vibration_time", _("Vibration time"), "h", 0, 1000), 12, WLTP("5.1.2")),
        within(
            number("canister.vapour_share", _("Fuel vapour in the ageing gas"), "%", 1, 100),
            "50 ± 15 %",
            WLTP("5.1.3.1.1"),
        ),
        within(
            number("canister.vapour_rate", _("Vapour loading rate"), "g/h", 0.1, 1000), "60 ± 20 g/h", WLTP("5.1.3.1.1")
        ),
        within(
            number("canister.purge_delay", _("From loading to purging"), "min", 0, 10_000),
            "5 to 60 min",
            WLTP("5.1.3.1.2"),
        ),
        within(number("canister.purge_rate", _("Purge rate"), "L/min", 0.1, 1000), "25 ± 5 L/min", WLTP("5.1.3.1.2")),
        at_least(shed.purge_volumes, 300, WLTP("5.1.3.1.2")),
        within(shed.ageing_cycles, "≥ 300", WLTP("5.1.3.1.3")),
        within(count("canister.capacity_runs", _("Working capacity measurements"), 0, 1000), "≥ 5", WLTP("5.1.3.1.4")),
        stated(capacity.key, capacity.label, WLTP("5.1.3.1.4"), capacity),
    ],
)

_ASSIGNED = 0.120
stated_factor = number(
    "vehicle.permeability_factor",
    _("Permeability factor"),
    "g/24 h",
    0,
    5,
    _("Left empty, it is the assigned factor or comes from the rig's results."),
)
assigned = flag("permeability.assigned", _("Assigned permeability factor used"))
tank_material = choice(
    "permeability.tank",
    _("Tank construction"),
    {"metal": _("Metal"), "multilayer": _("Multilayer"), "monolayer": _("Single layer")},
)
after_3_weeks = number("permeability.week_3", _("Tank emission after 3 weeks"), "g/24 h", 0, 20)
after_20_weeks = number("permeability.week_20", _("Tank emission after 20 weeks"), "g/24 h", 0, 20)


def _to_three_digits(late: float, early: float) -> float:
    gain = Decimal(str(settled(late - early)))
    if gain < 0:
        raise Undecided(_("The tank emitted less after 20 weeks than after 3. Check both results."))
    return float(rounding.half_up(gain, rounding.step(2 - gain.adjusted())))


_from_rig = Calculation(
    "permeability_factor",
    stated_factor.label,
    "g/24 h",
    "{HC20W} − {HC3W}",
    _to_three_digits,
    {"HC20W": after_20_weeks, "HC3W": after_3_weeks},
)
_from_source = choose(assigned, {False: _from_rig, True: constant(_ASSIGNED)})
# Where the record holds both a factor and its source, the larger counts, and a rule compares the two.
factor: Term[float] = derive(
    max, stated_factor.otherwise(_from_source), _from_source.otherwise(0.0), label=stated_factor.label, unit="g/24 h"
)
_typed_in = derive(lambda typed, _source: typed, given(stated_factor), _from_source)
_METAL_OR_MULTILAYER = _("metal or multilayer")


def _agrees(entered: float, derived: float) -> Outcome:
    return outcome(settled(abs(entered - derived)) <= 0.001, quantity(entered, "g/24 h"), quantity(derived, "g/24 h"))


def _may_be_assigned(material: str) -> Outcome:
    return outcome(material != "monolayer", tank_material.choices[material], _METAL_OR_MULTILAYER)


PERMEABILITY = [
    rule(
        "permeability.factor",
        _("Permeability factor against its source"),
        WLTP("5.2.5, 5.2.8"),
        _agrees,
        stated_factor,
        _from_source,
        required=_("the same, to 0.001 g"),
    ).when(_typed_in, _("No factor is typed in, so it is taken from its source.")),
    rule(
        tank_material.key,
        tank_material.label,
        WLTP("5.2.8"),
        _may_be_assigned,
        tank_material,
        required=_METAL_OR_MULTILAYER,
    ).when(assigned, _("The permeability factor was measured.")),
    replace(
        within(_from_rig, f"≤ {_ASSIGNED:.3f} g/24 h", plausibility.VALIDITY, "data.permeability_unused"),
        title=_("A measured permeability beside the assigned factor"),
    )
    .cross_check()
    .when(assigned, _("The permeability factor was measured.")),
    *only_when(
        assigned.equals(False),
        _("The assigned permeability factor is used."),
        [
            within(number("permeability.fill", _("Tank fill on the rig"), "%", 1, 100), "40 ± 2 %", WLTP("5.2.1")),
            within(
                shed.temperature("permeability.fill_temperature", _("Fuel temperature at the rig fill")),
                "18 ± 2 °C",
                WLTP("5.2.1"),
            ),
            within(
                shed.extremes("permeability.temperature", _("Rig storage temperature")),
                "40 ± 2 °C",
                WLTP("5.2.1, 5.2.3"),
            ),
            at_least(
                number("permeability.first_storage", _("First storage on the rig"), "weeks", 0, 200),
                3,
                WLTP("5.2.1"),
            ),
            at_least(
                number("permeability.second_storage", _("Second storage on the rig"), "weeks", 0, 200),
                17,
                WLTP("5.2.3"),
            ),
        ],
    ),
]
