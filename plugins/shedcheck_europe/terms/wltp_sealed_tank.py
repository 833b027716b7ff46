"""The fields and calculations behind the clauses in ../wltp_sealed_tank.py."""

import operator
from datetime import timedelta

from shedcheck.kit import (
    Term,
    Text,
    _,
    choice,
    constant,
    derive,
    difference,
    each_within,
    flag,
    labelled,
    logs,
    number,
    shed,
)
from shedcheck_europe.texts import PROFILES, WLTP

LABEL = _("Sealed tank")


def quantity(name: str, label: Text, unit: str, low: float, high: float) -> Term[float]:
    return number(f"sealed_tank.{name}", labelled(LABEL, label), unit, low, high)


def extremes(name: str, label: Text) -> Term[list[float]]:
    return shed.extremes(f"sealed_tank.{name}", labelled(LABEL, label))


relief_pressure = quantity("relief_pressure", _("relief pressure"), "kPa", 0.5, 200)
overflow_method = choice(
    "sealed_tank.overflow_method",
    _("Puff loss overflow measured by"),
    {"canister": _("An extra canister"), "enclosure": _("The enclosure")},
)
warming = shed.Sealed("sealed_tank", LABEL, lasts=timedelta(hours=11))
warming_air = logs.trace(warming, warming.air)
warm_up = logs.Band(_("Warm-up before the puff loss"), warming_air, constant(PROFILES["test"]), "± 2 °C")
warm_up_time = shed.elapsed(
    "sealed_tank.warm_up_time", labelled(LABEL, _("warm-up time")), warming.log_start, warming.log_end, "h"
)
first_soak = quantity("soak", _("first soak"), "h", 0, 500)
second_soak = quantity("second_soak", _("soak after the puff loss"), "h", 0, 500)
last_soak = quantity("last_soak", _("last soak"), "h", 0, 500)
warmed_to = derive(
    lambda air: air.filled().values[-1],
    warming_air,
    key="sealed_tank.warm_up_end",
    label=labelled(LABEL, _("temperature at the end of the warm-up")),
    unit="°C",
)
room_in_timeline = each_within(
    "sealed_tank.timeline",
    labelled(LABEL, _("time to spare before and after the warm-up")),
    WLTP("6.6.1"),
    (
        difference("", "", shed.elapsed("", "", shed.preconditioning_ended, warming.log_start, "h"), first_soak),
        "-1 to 24 h",
    ),
    (
        difference(
            "",
            "",
            shed.elapsed("", "", warming.log_end, shed.drive_started, "h"),
            derive(operator.add, second_soak, last_soak),
        ),
        "-1 to 12 h",
    ),
)
surplus_purge = difference(
    "sealed_tank.purge_volume",
    labelled(LABEL, _("purge volume above its maximum")),
    quantity("purge_volume", _("purge volume"), "L", 0, 1e6),
    quantity("purge_maximum", _("maximum purge volume"), "L", 0, 1e6),
)
stand_alone = flag(
    "sealed_tank.stand_alone", _("Puff loss measured in a run of its own"), _("Left empty, it is no.")
).otherwise(False)
loaded_share = derive(
    lambda loaded, puffed: 100 * loaded / puffed,
    quantity("loaded_mass", _("mass loaded in place of the puff loss"), "g", 0, 1000),
    quantity("puff_mass", _("mass of the puff loss"), "g", 0.01, 1000),
    key="sealed_tank.loading_mass",
    label=labelled(LABEL, _("mass loaded, of the puff loss")),
    unit="%",
)
