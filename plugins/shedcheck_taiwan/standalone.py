"""A fuel or an enclosure, checked without a vehicle."""

from shedcheck.kit import _, calibration, derive, given, shed, standalone
from shedcheck_europe.terms import wltp
from shedcheck_taiwan import adopted_methods, car_2008, fuels, motorcycle_shed
from shedcheck_taiwan.terms.motorcycle_shed import optimised_on

# The 2008 method holds the propane for 4 h, and the adopted ones for 24 h.
_HALF_A_CYCLE = 12


def _car_method(names_its_text: bool, retention: float | None, states_its_type: bool) -> str:
    is_adopted = states_its_type if retention is None else retention > _HALF_A_CYCLE
    return "tw-car-2019" if names_its_text else "tw-car-2012" if is_adopted else "tw-car-2008"


FUEL = standalone.fuel_check("tw-fuel", _("Taiwan: test fuel"), fuels.on_its_own(), car_2008.PROCEDURE)
CAR_ENCLOSURE = standalone.enclosure_check(
    "tw-car-enclosure",
    _("Taiwan: calibration of an enclosure for cars"),
    [car_2008.PROCEDURE, adopted_methods.CAR_2012, adopted_methods.CAR_2019],
    derive(_car_method, given(wltp.edition), calibration.retention_time.otherwise(None), given(shed.enclosure_type)),
)
MOTORCYCLE_ENCLOSURE = standalone.enclosure_check(
    "tw-motorcycle-enclosure",
    _("Taiwan: calibration of an enclosure for motorcycles"),
    [motorcycle_shed.PROCEDURE, adopted_methods.MOTORCYCLE_2017],
    derive(lambda older: "tw-motorcycle-shed" if older else "tw-motorcycle-2017", given(optimised_on)),
)
