"""A fuel or an enclosure, checked without a vehicle."""

from shedcheck.kit import _, derive, fuel, given, standalone
from shedcheck_europe import motorcycle, r83, wltp
from shedcheck_europe.terms import wltp as terms
from shedcheck_europe.texts import ANNEX_7, FUELS

FUEL = standalone.fuel_check(
    "eu-fuel",
    _("Europe: reference fuel"),
    fuel.fuel_rules({"eu-e5": FUELS["eu-e5"], "eu-e10": terms.E10}, ANNEX_7("3.2")),
    wltp.PROCEDURE,
)
CAR_ENCLOSURE = standalone.enclosure_check(
    "eu-car-enclosure",
    _("Europe: calibration of an enclosure for cars"),
    [r83.PROCEDURE, wltp.PROCEDURE],
    derive(lambda names_its_text: "eu-car-wltp" if names_its_text else "eu-car-r83", given(terms.edition)),
)
MOTORCYCLE_ENCLOSURE = standalone.enclosure_check(
    "eu-motorcycle-enclosure", _("Europe: calibration of an enclosure for motorcycles"), [motorcycle.PROCEDURE]
)
