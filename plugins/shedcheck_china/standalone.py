"""An enclosure, checked without a vehicle or a component."""

from shedcheck.kit import _, derive, shed, standalone
from shedcheck_china import car_6, component

_LARGEST_CHAMBER = 5.0

ENCLOSURE = standalone.enclosure_check(
    "cn-enclosure",
    _("Mainland China: calibration of an enclosure"),
    [component.PROCEDURE, car_6.PROCEDURE],
    derive(lambda volume: "cn-component" if volume <= _LARGEST_CHAMBER else "cn-car-6", shed.enclosure_volume),
)
