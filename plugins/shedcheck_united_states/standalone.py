"""A fuel or an enclosure, checked without a vehicle."""

from shedcheck.kit import _, standalone
from shedcheck_united_states import evaporative

FUEL = standalone.fuel_check("us-fuel", _("United States: test fuel"), evaporative.FUEL, evaporative.PROCEDURE)
ENCLOSURE = standalone.enclosure_check(
    "us-enclosure", _("United States: calibration of an enclosure"), [evaporative.PROCEDURE]
)
