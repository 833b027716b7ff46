"""The fields and calculations behind the clauses in ../component.py."""

from datetime import date, datetime
from decimal import Decimal
from itertools import pairwise

from shedcheck.kit import (
    Inapplicable,
    Outcome,
    Undecided,
    Written,
    _,
    day,
    decimals_of,
    derive,
    evaporation,
    number,
    outcome,
    qualified,
    results,
    rounding,
    shed,
    text,
    tolerance,
)
from shedcheck_china import conditions
from shedcheck_china.texts import COMPONENTS

name = text("sample.name", _("Sample name"))
material = text("sample.material", _("Main material"))
volume = number("sample.volume", _("Sample volume"), "m³", 0, 5)
produced_on = day("sample.produced_on", _("Production date"))
packed_on = day("sample.packed_on", _("Packing date"))
received_on = day("sample.received_on", _("Date received"))
storage = text("sample.storage", _("Storage conditions before the test"))
customer_limit = number(
    "limit",
    _("Customer's limit"),
    "g",
    0.000001,
    100,
    _("With its decimals, which set the rounding. Left empty, the result is only measured."),
)
equipment = text("report.equipment", _("Equipment used"))
zero_span_record = text(
    "calibration.zero_span_record",
    _("Record of zero, span and calibration gases"),
    _("Its number, or the readings themselves."),
)
analyser_record = text("calibration.analyser.settings", _("Analyser's model, fuel, air pressure and settings"))
central_pressure = number(
    "conditions.central_pressure_difference",
    _("Central barometer against the chamber's"),
    "%",
    -50,
    50,
    _("Only if the readings use the central barometer."),
)

losses = conditions.losses(volume)
diurnal = evaporation.highest_day(losses.days)
total = evaporation.total_of(MDI=diurnal, MHS=losses.hot_soak)


def _stated_limit(written: Written | None) -> Decimal:
    if written is None:
        raise Inapplicable(_("The text sets no limit, and the record gives none."))
    if written.relation not in ("", "≤"):
        raise Undecided(_("Give the limit as a plain number."))
    return results.exact(written, "g")


_limit = derive(_stated_limit, customer_limit.written.otherwise(None))
_allowed = derive(lambda grams: tolerance(f"≤ {grams:f} g"), _limit, label=_("the customer's limit"))
_rounded = derive(lambda value, grams: rounding.half_up(value, rounding.step(decimals_of(grams) + 1)), total, _limit)


def _days_old(produced: date, finished: datetime) -> float:
    return (finished.date() - produced).days


age = derive(
    _days_old,
    produced_on,
    shed.diurnal.end,
    key="sample.age",
    label=_("Age of the sample at the end of the test"),
    unit="d",
)
_EVENTS = (produced_on, packed_on, received_on, shed.hot_soak.start)
DATES = (
    produced_on,
    packed_on.otherwise(None),
    received_on.otherwise(None),
    derive(datetime.date, shed.hot_soak.start),
)
ORDER = _("made, packed, received, then tested")


def in_order(*days: date | None) -> Outcome:
    known = [(qualified(event.label, day), day) for event, day in zip(_EVENTS, days, strict=True) if day]
    for (first, earlier), (second, later) in pairwise(known):
        if later < earlier:
            return outcome(False, _("“{second}” comes before “{first}”", first=first, second=second))
    return outcome(True, _("in order"))


load_ratio = derive(
    lambda sample, chamber: 100 * sample / chamber,
    volume,
    shed.enclosure_volume,
    label=_("Sample volume, of the chamber's"),
    unit="%",
)
against_limit, *on_results = evaporation.result_rules(
    losses, diurnal, total, _allowed, COMPONENTS("8.2"), COMPONENTS("8, 8.1"), rounded=_rounded
)
