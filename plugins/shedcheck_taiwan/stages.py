"""Which stage binds a vehicle, by its market date."""

from dataclasses import replace
from datetime import date

from shedcheck.kit import Applicability, Clause, Outcome, Rule, Text, _, choose, derive, flag, general, outcome, rule
from shedcheck_taiwan.texts import CAR, CAR_LIMIT, MOTORCYCLE, STANDARDS

SMALL_VOLUME_UNITS = 200
NO_END = _("The stage has no end date.")
_MOTORCYCLE_DATES = STANDARDS("第6條、第7條")
new_model = flag(
    "vehicle.new_model",
    _("New model"),
    _(
        "Needed only in the run-out year. No if the model was certified before it began: for the 2012 method, by 2020-08-31."
    ),
)


def _canister_advice(units: int | None) -> Text:
    if units is not None and units > SMALL_VOLUME_UNITS:
        return _("Above 200 units, the canister must be aged on the bench.")
    return _("At 200 units or fewer the canister need not be aged; 0.24 g and 0.06 g are then added to the result.")


def _usual(units: int | None) -> dict[str, object]:
    aged = units is None or units > SMALL_VOLUME_UNITS
    return {
        "fuel.specification": "eu-e10", "enclosure.type": "variable", "canister.loading": "butane",
        "vehicle.canister_aged": aged, "vehicle.annual_units": units or 0, "vehicle.sealed_tank": False,
        "permeability.assigned": False, "vehicle.tank_exposed": True, "vehicle.devices_aged": False,
    }  # fmt: skip


def _usual_2008(_units: int | None) -> dict[str, object]:
    return {"fuel.specification": "tw-eu4"}


CAR_2008 = Applicability(
    "tw",
    "car",
    "tw-car-2008",
    CAR("壹、二"),
    ("2008", "97"),
    date(2008, 1, 1),
    date(2012, 9, 30),
    date(2013, 9, 30),
    usual=_usual_2008,
)
CAR_2012 = Applicability(
    "tw",
    "car",
    "tw-car-2012",
    CAR("壹、二"),
    ("2012", "101"),
    date(2012, 10, 1),
    date(2020, 8, 31),
    date(2021, 8, 31),
    usual=_usual,
)
CAR_2019 = Applicability(
    "tw", "car", "tw-car-2019", CAR("壹、二"), ("2019", "108"), date(2019, 9, 1), advice=_canister_advice, usual=_usual
)
CAR_2019_BY_2012_METHOD = replace(CAR_2012, standards=CAR_2019.standards, since=CAR_2019.since)
_EARLY = (("before-2017", "2", "3", "4", "5"), date(1991, 7, 1), date(2016, 12, 31), date(2017, 12, 31))
MOTORCYCLE_SHED = Applicability(
    "tw", "motorcycle", "tw-motorcycle-shed", MOTORCYCLE("壹、一、(四)"), *_EARLY, usual=_usual
)
MOTORCYCLE_TRAP = Applicability(
    "tw", "motorcycle", "tw-motorcycle-trap", MOTORCYCLE("壹、一、(四)"), *_EARLY, usual=_usual
)
STAGE_6 = Applicability(
    "tw",
    "motorcycle",
    "tw-motorcycle-2017",
    MOTORCYCLE("貳"),
    ("6", "2017", "106"),
    date(2017, 1, 1),
    date(2020, 12, 31),
    date(2021, 12, 31),
    {"vehicle.stage": "6"},
    usual=_usual,
)
STAGE_7 = Applicability(
    "tw",
    "motorcycle",
    "tw-motorcycle-2017",
    MOTORCYCLE("貳"),
    ("7", "2021", "110"),
    date(2021, 1, 1),
    settings={"vehicle.stage": "7"},
    usual=_usual,
)
APPLICABILITY = [
    CAR_2008,
    CAR_2012,
    CAR_2019,
    CAR_2019_BY_2012_METHOD,
    MOTORCYCLE_SHED,
    MOTORCYCLE_TRAP,
    STAGE_6,
    STAGE_7,
]


def still_open(stage: Applicability, clause: Clause) -> Rule:
    """The stage may still be used on the vehicle's market date."""

    def judge(marketed: date, runs_out: bool) -> Outcome:
        last = stage.run_out if runs_out else stage.until
        return outcome(
            marketed <= last, str(marketed), f"≤ {last}", _("A later stage applies. “shedcheck which” names it.")
        )

    in_run_out = derive(lambda marketed: stage.until < marketed <= stage.run_out, general.market_date)
    runs_out = choose(
        in_run_out, {True: new_model.equals(False), False: derive(stage.until.__lt__, general.market_date)}
    )
    required = _("until {until}; for a model certified earlier, {run_out}", until=stage.until, run_out=stage.run_out)
    return rule(
        "vehicle.stage",
        _("Market date within the stage"),
        clause,
        judge,
        general.market_date,
        runs_out,
        required=required,
    )


CAR_2008_OPEN = still_open(CAR_2008, CAR_LIMIT)
CAR_2012_OPEN = still_open(CAR_2012, CAR("壹、二"))
EARLY_MOTORCYCLE_OPEN = still_open(MOTORCYCLE_SHED, _MOTORCYCLE_DATES)
STAGE_6_OPEN = still_open(STAGE_6, _MOTORCYCLE_DATES)
