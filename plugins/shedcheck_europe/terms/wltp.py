"""The fields and calculations behind the clauses in ../wltp.py."""

from shedcheck.kit import (
    Calculation,
    Outcome,
    _,
    choice,
    choose,
    derive,
    evaporation,
    flag,
    fuel,
    general,
    logs,
    moment,
    number,
    outcome,
    settled,
    shed,
    traces,
)
from shedcheck_europe import car_enclosure, wltp_canister
from shedcheck_europe.terms import wltp_sealed_tank as wltp_sealed_tank_terms
from shedcheck_europe.texts import FUELS, PROFILES

stage = general.stage({"euro-6": "Euro 6", "euro-7": "Euro 7"})
edition = choice(
    "report.regulation",
    _("Text that the test followed"),
    {"eu-2017-1151": "Regulation (EU) 2017/1151", "un-r154": "UN Regulation No. 154"},
)
under_r154 = edition.otherwise("").equals("un-r154")
short_form = shed.short_equation.otherwise(False)
sealed = flag("vehicle.sealed_tank", _("Sealed fuel tank system"))
first_parked = moment("preparation.first_parked_at", _("Parked for the first soak at"))
refill = number("preparation.refill", _("Tank fill after preconditioning"), "%", 1, 100)
refill_temperature = shed.temperature("preparation.refill_temperature", _("Fuel temperature at the refill"))
refilled_at = moment("preparation.refilled_at", _("Tank refilled at"))
drained_at = moment(
    "preparation.drained_at", _("Tank drained at"), _("Needed only if the refill ended after the hour.")
)
first_parking_delay = shed.elapsed(
    "preparation.first_parking_delay", _("From filling to the first soak"), shed.filled_at, first_parked
)
first_soak = shed.elapsed(
    "preparation.first_soak", _("Soak before preconditioning"), first_parked, shed.preconditioning_started, "h"
)
refill_delay = shed.elapsed(
    "preparation.refill_delay",
    _("From preconditioning to the refill"),
    shed.preconditioning_ended,
    drained_at.otherwise(refilled_at),
)
parking_delay = shed.elapsed("preparation.parking_delay", _("From the refill to parking"), refilled_at, shed.parked_at)

losses = car_enclosure.losses(days=2, short_form=short_form)
diurnal = evaporation.all_days(losses.days)
total = Calculation(
    "total",
    evaporation.TOTAL,
    "g",
    "{MHS} + {MD} + 2 × {PF}",
    lambda hot_soak, days, factor: hot_soak + days + 2 * factor,
    {"MHS": losses.hot_soak, "MD": diurnal, "PF": evaporation.allowance(wltp_canister.factor)},
    headline=True,
)
_low_relief = choose(
    sealed.otherwise(False),
    {False: False, True: derive(lambda kpa: settled(kpa) < 30, wltp_sealed_tank_terms.relief_pressure)},
)
_two_days = choose(
    _low_relief, {low: traces.repeated(PROFILES["sealed" if low else "test"], 2) for low in (False, True)}
)
profile = logs.Band(_("Diurnal temperature profile"), logs.trace(shed.diurnal, shed.diurnal.air), _two_days, "± 2 °C")
E10 = fuel.alternatives(under_r154, {False: FUELS["eu-e10"], True: FUELS["eu-e10 (R154)"]})


def short_form_allowed(text: str, kind: str) -> Outcome:
    return outcome((text, kind) == ("un-r154", "variable"), f"{text}, {kind}", "un-r154, variable")


def euro_7_method(text: str) -> Outcome:
    return outcome(text == "un-r154", text, "un-r154")
