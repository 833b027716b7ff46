"""The survey that the diesel procedures cite, and its tables."""

from shedcheck.kit import Regulation, load_table

SURVEY = Regulation("黃靖雄, 日、美歐洲諸國之柴油汽車排放空氣污染物管制法規及測試法概要")
TABLES = load_table(__package__, "tables.toml")
