"""The texts that the diesel procedures cite, and their tables."""

from shedcheck.kit import Regulation, _, load_table, traces

R49 = Regulation("UN Regulation No. 49")
TRACTOR_SMOKE = Regulation("Directive 77/537/EEC")
SURVEY = Regulation(
    "黃靖雄, 日、美歐洲諸國之柴油汽車排放空氣污染物管制法規及測試法概要",
    _("A survey of about 1988"),
    "Outline of Diesel Vehicle Emission Regulations and Test Methods in Japan, the United States and Europe",
)

TABLES = load_table(__package__, "tables.toml")
URBAN_CYCLES = traces.repeated([(second, speed) for second, speed in TABLES["urban_cycle"]["points"]], 4)
