"""The texts that this plugin cites, and their tables."""

from collections.abc import Callable

from shedcheck.kit import Clause, Regulation, _, fuel, load_table, traces


def _part(regulation: Regulation, name: str) -> Callable[[str], Clause]:
    return lambda number: regulation(f"{name}, {number}")


R83 = Regulation("UN Regulation No. 83", _("07 series of amendments, supplement 7"))
R154 = Regulation("UN Regulation No. 154", _("02 series of amendments"))
WLTP = Regulation(
    "Regulation (EU) 2017/1151 Annex VI App. 1 / UN Regulation No. 154 Annex C3",
    _("Consolidated text of 2019-01-01; 02 series of amendments"),
)
EU_WLTP = Regulation("Regulation (EU) 2017/1151", _("Consolidated text of {day}", day="2019-01-01"))
EURO_7 = Regulation("Regulation (EU) 2024/1257")
IN_SERVICE = Regulation("UN Regulation No. 83, 08 series", _("As published in 2024"))
EURO_7_METHODS = Regulation("Regulation (EU) 2025/1706")
L_METHODS = Regulation("Regulation (EU) No 134/2014", _("Consolidated text of {day}", day="2018-03-20"))
L_LIMITS = Regulation("Regulation (EU) No 168/2013", _("A consolidated text whose date was not checked"))

ANNEX_6 = _part(R83, "Annex 6")
ANNEX_7 = _part(R83, "Annex 7")
ANNEX_7_APPENDIX = _part(R83, "Annex 7, App. 1")
L_CRANKCASE = _part(L_METHODS, "Annex IV")
L_PERMEABILITY = _part(L_METHODS, "Annex V, App. 1")
L_PERMEATION = _part(L_METHODS, "Annex V, App. 2")
L_SHED = _part(L_METHODS, "Annex V, App. 3")
L_HYBRID = _part(L_METHODS, "Annex V, App. 3.1")
L_AGEING = _part(L_METHODS, "Annex V, App. 3.2")
L_CALIBRATION = _part(L_METHODS, "Annex V, App. 4")

TABLES = load_table(__package__, "tables.toml")
FUELS = fuel.fuel_tables(load_table(__package__, "fuels.toml"))
PROFILES = {name: traces.hourly(temperatures) for name, temperatures in TABLES["profiles"].items()}

# A minute, plus the 15 s to which a recorder must resolve time.
ONCE_A_MINUTE = "≤ 75 s"
