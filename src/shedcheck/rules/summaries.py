"""What summary reports and official forms state in place of readings. The engine judges each as declared."""

from shedcheck.model.fields import flag, number
from shedcheck.model.messages import _

_EITHER_WAY = _("As printed: a share such as 99.2, or a deviation such as -0.8.")

recovery = number("declared.recovery", _("Declared propane recovery"), "%", -50, 150, _EITHER_WAY)
retention = number("declared.retention", _("Declared propane retention"), "%", -50, 150, _EITHER_WAY)
background = number("declared.background", _("Declared enclosure background"), "g", -10, 10)
hot_soak_temperature = number("declared.hot_soak_temperature", _("Declared mean hot soak temperature"), "°C", 0, 60)
limit = number("declared.limit", _("Limit that the report states"), "g", 0.001, 100)
share_of_limit = number("declared.share_of_limit", _("Declared result as a share of the limit"), "%", 0, 10_000)
crankcase_sealed = flag("declared.crankcase_sealed", _("Declared: no crankcase gas escapes"))

EVAPORATIVE = (recovery, retention, background, hot_soak_temperature, limit, share_of_limit, crankcase_sealed)
