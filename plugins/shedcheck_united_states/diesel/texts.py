"""The survey that the diesel procedures cite, and its tables."""

from shedcheck.kit import Regulation, _, load_table

SURVEY = Regulation(
    "黃靖雄, 日、美歐洲諸國之柴油汽車排放空氣污染物管制法規及測試法概要",
    _("A survey of about 1988"),
    "Outline of Diesel Vehicle Emission Regulations and Test Methods in Japan, the United States and Europe",
)
TABLES = load_table(__package__, "tables.toml")
