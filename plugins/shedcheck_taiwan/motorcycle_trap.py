"""機車蒸發污染測試方法及程序, 壹、二: the carbon trap method, which ended with the standards of 2017."""

import math

from shedcheck.kit import (
    Calculation,
    Outcome,
    Procedure,
    Rule,
    Table,
    Unchecked,
    _,
    all_of,
    at_least,
    choice,
    declaration,
    derive,
    each_within,
    evaporation,
    flag,
    general,
    instruments,
    labelled,
    listed,
    logs,
    masses,
    number,
    outcome,
    screening,
    settled,
    shed,
    timeline,
    tolerance,
    uncertainty,
    within,
)
from shedcheck_taiwan import examples, motorcycle_common
from shedcheck_taiwan.texts import EARLY_MOTORCYCLE_WORDING, MOTORCYCLE, MOTORCYCLE_LIMIT, NO_CRANKCASE_TEST

_POSITIONS = {
    "canister_vent": _("Canister vent"),
    "carburettor_vent": _("Carburettor vent"),
    "overflow": _("Carburettor overflow"),
    "filler_cap": _("Filler cap"),
    "other": _("Another opening"),
}
_ROOM = tolerance("20 to 30 °C")
has_canister = flag("vehicle.canister", _("Has a carbon canister"))
has_carburettor = flag("vehicle.carburettor", _("Has a carburettor"))
cap_sealed = flag("vehicle.cap_sealed", _("Filler cap is sealed"))


def _changes(earlier: list[float], later: list[float]) -> list[float]:
    return [last - first for first, last in zip(earlier, later, strict=True)]


class Traps:
    """The traps of one phase. Its times are stated, or else come from its log."""

    def __init__(self, phase: shed.Sealed) -> None:
        table = Table(f"{phase.key}.traps", labelled(phase.label, _("traps")), _("One row for each trap."), rows=4)
        self.positions = table.column(choice("position", _("Position"), _POSITIONS))
        length = table.column(number("length", _("Length"), "mm", 5, 2000))
        diameter = table.column(number("diameter", _("Inner diameter"), "mm", 5, 2000))
        first = table.column(number("first_weighing", _("Mass out of the desiccator"), "g", 0, 20_000))
        before = table.column(number("before", _("Mass before"), "g", 0, 20_000))
        after = table.column(number("after", _("Mass after"), "g", 0, 20_000))
        self.columns = (self.positions, length, diameter, first, before, after)
        self.shapes = derive(lambda a, b: [x / y for x, y in zip(a, b, strict=True)], length, diameter)
        self.drifts = derive(_changes, first, before, unit="g")
        self.gains = derive(_changes, before, after, unit="g")

        error = uncertainty.no_error()
        # Every weighing errs on its own, so their errors add in quadrature.
        heavier = derive(
            lambda grams, e: sum(grams) + e * math.sqrt(2 * len(grams)), after, error, label=after.label, unit="g"
        )
        symbols = {"Σafter": heavier, "Σbefore": derive(sum, before, label=before.label, unit="g")}
        self.mass = Calculation(
            phase.key, phase.label, "g", "{Σafter} − {Σbefore}", lambda a, b: settled(a - b), symbols, headline=True
        )
        self.influence = uncertainty.Influence(
            labelled(phase.label, instruments.balance.label), instruments.balance.accuracy, error
        )

        air = logs.trace(phase, phase.air)
        self.start, self.end = phase.log_start, phase.log_end
        self.duration = shed.elapsed(f"{phase.key}.duration", phase.duration().label, self.start, self.end)
        self.room = Rule(
            f"{phase.key}.temperature", air.label, MOTORCYCLE("壹、一、(八)"), logs.stays(air, _ROOM), _ROOM.text
        )


_both = diurnal, hot_soak = Traps(shed.diurnal), Traps(shed.hot_soak)
losses = masses.Losses(hot_soak.mass, [diurnal.mass], influences=[diurnal.influence, hot_soak.influence])
total = evaporation.total_of(MDI=diurnal.mass, MHS=hot_soak.mass)


def _covers(trapped: list[str], canister: bool, carburettor: bool, sealed: bool) -> Outcome:
    needed = (
        ["canister_vent"] * canister + ["carburettor_vent", "overflow"] * carburettor + ["filler_cap"] * (not sealed)
    )
    found, required = (listed(_POSITIONS[name] for name in dict.fromkeys(names)) for names in (trapped, needed))
    return outcome(set(needed) <= set(trapped), found, required if needed else "")


_CLAUSES = {
    "heater": "壹、二、(一)、2", "recorder": "壹、二、(一)、3", "first fill": "壹、二、(二)、2",
    "preconditioning": "壹、二、(二)、3", "soak": "壹、二、(二)、4", "second fill": "壹、二、(二)、5",
    "ramp": "壹、二、(二)、6、(2)", "second drive": "壹、二、(三)、1", "hot soak": "壹、二、(三)、2",
}  # fmt: skip
_DRYING = MOTORCYCLE("壹、二、(二)、6、(1)、①")

TRAPS = [
    each_within(
        "trap.shape",
        _("Length over inner diameter"),
        MOTORCYCLE("壹、二、(一)、1、(1)"),
        *((t.shapes, "1.4 ± 0.1") for t in _both),
    ),
    within(
        number("trap.absorption", _("Carbon tetrachloride that the carbon takes up, by its own weight"), "%", 1, 500),
        "> 60 %",
        MOTORCYCLE("壹、二、(一)、1、(2)"),
    ),
    within(
        shed.extremes("trap.grain_size", _("Carbon grain size"), "mm", 0.01, 50),
        "1.4 to 3.0 mm",
        MOTORCYCLE("壹、二、(一)、1、(3)"),
    ),
    within(
        number("trap.grain_share", _("Grains between 1.7 and 2.4 mm"), "%", 1, 100),
        "≥ 90 %",
        MOTORCYCLE("壹、二、(一)、1、(3)"),
    ),
    within(number("trap.drying_temperature", _("Drying temperature"), "°C", 10, 400), "150 ± 10 °C", _DRYING),
    within(number("trap.drying_time", _("Drying time"), "h", 0, 500), "≥ 3 h", _DRYING),
    at_least(number("trap.cooling_time", _("Cooling time in the desiccator"), "h", 0, 2000), 24, _DRYING),
    each_within(
        "trap.drift",
        _("Change in mass before fitting"),
        MOTORCYCLE("壹、二、(二)、6、(1)、②"),
        *((t.drifts, "± 0.5 g") for t in _both),
    ),
    Rule(
        "trap.positions",
        _("Openings with a trap"),
        MOTORCYCLE("壹、二、(二)、6、(1)、③"),
        all_of(derive(_covers, t.positions, has_canister, has_carburettor, cap_sealed) for t in _both),
        _("every vent and overflow that the vehicle has, and a cap that is not sealed"),
    ),
    each_within(
        "trap.gain",
        _("Mass that each trap gained"),
        MOTORCYCLE("壹、二、(二)、6、(3)"),
        *((t.gains, "≥ -0.02 g") for t in _both),
    ).cross_check(),
    within(
        derive(lambda a, b: max(*a, *b), diurnal.gains, hot_soak.gains, label=_("Largest gain of any trap"), unit="g"),
        "> 0 g",
        MOTORCYCLE("壹、二、(二)、6、(3)"),
        "data.traps_respond",
    ).cross_check(),
    instruments.balance.in_date(diurnal.start, MOTORCYCLE("壹、二、(二)、6、(3)")),
    within(instruments.balance.resolution, "≤ 0.01 g", MOTORCYCLE("壹、二、(二)、6、(3)")),
    declaration(
        "traps",
        _(
            "The traps cooled clamped and behind fresh desiccant, were taken out an hour before, and the exhaust was closed"
        ),
        MOTORCYCLE("壹、二、(二)、6、(1)"),
    ),
]

TEST = [
    *motorcycle_common.steps(
        _CLAUSES,
        within(diurnal.duration, "60 ± 2 min", MOTORCYCLE("壹、二、(二)、6、(2)、②")),
        diurnal.end,
        hot_soak.start,
        within(hot_soak.duration, "60 ± 0.5 min", MOTORCYCLE("壹、二、(三)、2")),
    ),
    diurnal.room,
    hot_soak.room,
    *motorcycle_common.shared_rules(_CLAUSES, diurnal.start),
]

PROCEDURE = Procedure(
    id="tw-motorcycle-trap",
    title=_("Taiwan: evaporative emissions of motorcycles before 2017, trap method"),
    subject="motorcycle",
    layout="taiwan",
    identity=(*general.VEHICLE, general.market_date),
    fields=(*general.EXTRAS, *diurnal.columns, *hot_soak.columns),
    accepts=(*shed.ACCEPTED, shed.diurnal.time, shed.hot_soak.time),
    results=(total,),
    rules=[
        *evaporation.result_rules(losses, diurnal.mass, total, "≤ 2 g", MOTORCYCLE_LIMIT, MOTORCYCLE("壹、一、(六)")),
        *TRAPS,
        *timeline.marked(shed.diurnal, 58, 62, timeline.marked(shed.hot_soak, 59.5, 60.5, TEST)),
        *screening.screening(motorcycle_common.fuel_ramp, motorcycle_common.vapour_ramp.band, readings=False),
    ],
    exhibits=motorcycle_common.EXHIBITS,
    remarks=(NO_CRANKCASE_TEST,),
    sections={"trap": _("Traps")},
    unchecked=(
        *motorcycle_common.UNCHECKED,
        Unchecked(
            MOTORCYCLE("壹、二、(二)、2、5"),
            _("Handling steps such as capping, connecting and purging leave no reading."),
        ),
        Unchecked(MOTORCYCLE("壹、二、(二)、3; 壹、二、(三)、1"), motorcycle_common.DRIVEN_AS_STATED),
    ),
    wording=EARLY_MOTORCYCLE_WORDING,
    example=examples.motorcycle_trap,
)
