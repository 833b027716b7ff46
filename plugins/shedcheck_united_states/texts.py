"""The texts that this plugin cites, and their tables."""

from shedcheck.kit import Regulation, _, fuel, load_table, traces

CFR = Regulation("40 CFR", _("The annual edition of 2015, in part as amended to 2024"))

TABLES = load_table(__package__, "tables.toml")
FUELS = fuel.fuel_tables(load_table(__package__, "fuels.toml"))
_HOURS = TABLES["profile"]["fahrenheit"]
DIURNAL = traces.hourly(_HOURS)
RETENTION = traces.hourly(_HOURS[9:] + _HOURS[1:10])

# A minute, plus the 15 s to which a recorder must resolve time.
ONCE_A_MINUTE = "≤ 75 s"
