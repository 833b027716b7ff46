"""Units, the ways people spell them, and conversion between them."""

import re
import unicodedata
from functools import lru_cache

_Scale = float | tuple[float, float]
_PRESSURE: dict[str, _Scale] = {
    "kPa": 1, "hPa": 0.1, "Pa": 0.001, "bar": 100, "mmHg": 0.133322387415, "inHg": 3.386388640341,
    "psi": 6.894757293168, "mbar": 0.1, "MPa": 1000, "mmH2O": 0.00980665, "inH2O": 0.24908891,
    "kgf/cm²": 98.0665, "cmH2O": 0.0980665, "atm": 101.325,
}  # fmt: skip

# What a sensor puts out before it is scaled. No field is in these, and knowing them keeps them from being overlooked.
_SIGNALS = ("mV", "mA", "Ω", "Volts", "counts")

# A unit belongs to the first family that lists it. Order within a family ranks the likely slips.
_FAMILIES: tuple[dict[str, _Scale], ...] = (
    {"%": 1, "‰": 0.1, "%RH": 1, "%FS": 1},
    {"ppm": 1, "%": 1e4},
    {"°C": 1, "K": (1, -273.15), "°F": (5 / 9, -160 / 9), "°R": (5 / 9, -273.15)},
    {"Δ°C": 1, "°C": 1, "K": 1, "°F": 5 / 9},
    _PRESSURE,
    {"m³": 1, "ft³": 0.028316846592, "L": 0.001, "gal": 0.003785411784, "mL": 1e-6, "cm³": 1e-6},
    {"g": 1, "mg": 0.001, "kg": 1000, "t": 1e6, "lb": 453.59237, "g/test": 1, "mg/test": 0.001},
    {"g/24 h": 1, "mg/24 h": 0.001, "g": 1, "mg": 0.001, "g/day": 1, "mg/day": 0.001},
    {"g/m²/day": 1, "mg/m²/day": 0.001},
    {"m²": 1, "cm²": 1e-4, "mm²": 1e-6, "dm²": 0.01, "in²": 6.4516e-4, "ft²": 0.09290304},
    {"ppmC": 1, "ppm propane": 3, "ppm": 1},
    {"kg/m³": 1, "kg/L": 1000, "g/mL": 1000, "g/cm³": 1000, "g/L": 1},
    {"mg/kg": 1, "% m/m": 1e4, "%": 1e4, "ppm": 1},
    {"% v/v": 1, "%": 1},
    {"mg/L": 1, "g/L": 1000, "g/gal": 1000 / 3.785411784, "mg/100 mL": 10, "mg/mL": 1000},
    {"min": 1, "s": 1 / 60, "h": 60, "d": 1440, "weeks": 10080, "ms": 1 / 60_000},
    {"km/h": 1, "m/s": 3.6, "mph": 1.609344},
    {"km": 1, "m": 0.001, "mi": 1.609344, "mm": 1e-6, "cm": 1e-5, "in": 2.54e-5},
    {"m³/min": 1, "m³/s": 60, "m³/h": 1 / 60, "cfm": 0.028316846592, "L/min": 0.001, "mL/min": 1e-6, "L/s": 0.06},
    {"g/h": 1, "kg/h": 1000, "g/s": 3600},
    {"Δg/h": 1, "g/h": 1, "g": 1, "mg": 0.001},
    {"N·m": 1, "kgf·m": 9.80665, "lbf·ft": 1.3558179483314},
    {"m³/min·√K/kPa": 1, "cfm·√°R/inHg": 0.028316846592 / 3.386388640341 / 1.8**0.5},
    {"N": 1, "kgf": 9.80665, "lbf": 4.4482216152605},
    {"kW": 1, "PS": 0.73549875, "hp": 0.745699871582},
    {"hp·h": 1, "kWh": 1 / 0.745699871582},
    {"MJ/kg": 1, "kJ/kg": 0.001, "Btu/lb": 0.002326, "kcal/kg": 0.0041868},
    *(dict[str, _Scale]({signal: 1}) for signal in _SIGNALS),
    {"mm²/s": 1, "cSt": 1},
    {"g/km": 1, "g/mi": 1 / 1.609344, "mg/km": 0.001},
)
_SPELLINGS = {
    "°C": "c *c degc degreesc degreec celsius 度 摄氏度 攝氏度 oc", "°F": "f *f degf degreesf degreef fahrenheit 華氏度 华氏度", "K": "kelvin °k degk", "m³": "立方米 立方公尺 cbm",
    "ft³": "cuft cubicfeet", "L": "公升 升 litre liter litres liters dm3", "cm³": "cc 立方公分 立方厘米 毫升", "gal": "usgal gallons", "g": "克 公克 gram grams", "mg": "毫克", "kg": "公斤 千克",
    "lb": "lbs", "ppmC": "ppmc1 10-6c ppm碳", "ppm propane": "ppmc3 ppmc3h8 ppmaspropane ppm丙烷", "% v/v": "vol% %vol %v v% v/v% %byvolume %volume 體積百分比 %體積分數 %体积分数 體積% 体积%",
    "% m/m": "wt% %wt %m mass% %mass m/m% %w/w %bymass %质量分数 重量% 质量%", "min": "mins minute minutes 分 分鐘 分钟",
    "s": "sec secs second seconds 秒", "h": "hr hrs hour hours 小時 小时", "d": "day days 天", "weeks": "week wk wks 週 周 星期", "km/h": "km/hr kph 公里/時 公里/小時 公里/小时 千米/小时 千米/时",
    "km": "公里 千米", "mi": "mile miles", "mmH2O": "mmh20 mmaq mmwc mmws mmwg 毫米水柱", "mmHg": "torr 毫米汞柱", "kgf/cm²": "kg/cm2", "g/gal": "g/usgal",
    "kPa": "千帕 kpaa kpag kpaabs kilopascal", "hPa": "百帕", "Pa": "帕 pascal", "rpm": "r/min min-1 1/min", "1/m": "m-1", "hp·h": "bhp-hr hp-hr hp-h bhph",
    "g/m²/day": "g/m2/d g/m2day g/m2d g/m2/天 g/m2/24h", "mg/m²/day": "mg/m2/d mg/m2day mg/m2d mg/m2/天 mg/m2/24h", "m²": "平方米 平方公尺",
    "g/mi": "g/mile", "g/24 h": "g/d g/24hr g/24小時 g/24小时 g/天 g/日", "mg/24 h": "mg/d mg/24hr mg/天 mg/日",
    "g/test": "g/次 g/測試 g/试验 g/試驗 克/次 公克/次 克/试验 克/試驗 公克/測試 克/測試 grams/test", "mg/test": "mg/次 mg/測試 mg/试验 mg/試驗 毫克/次",
    "inH2O": 'inh20 inwc inwg inaq "h2o "wc', "cmH2O": "cmh20 cmwc", "inHg": '"hg in-hg', "psi": "psia psig", "mbar": "millibar mb 毫巴",
    "mg/kg": "ppmw ppmwt wtppm ppmm/m ppmmass massppm μg/g ug/g", "kg/L": "kg/dm3", "ms": "msec 毫秒", "ppm": "10-6 ppmv",
    "Ω": "ohm ohms", "kgf·m": "kg-m kgf-m kgm", "lbf·ft": "lb-ft lbft ft-lb ftlb ft-lbf", "N·m": "n-m 牛米 牛頓米", "Volts": "volt vdc", "°R": "degr rankine", "mg/L": "毫克/升 毫克/公升", "kg/m³": "千克/立方米 公斤/立方公尺",
}  # fmt: skip


_LONGEST = 60
_LOOKALIKES = str.maketrans("º˚ﾟ゜∕", "°°°°/")
_SPACING = re.compile(r"[\s^·.・⋅∙•()]")
_NEGATIVE_POWER = re.compile(r"(?<=\w)[\s·.・⋅∙•*]+\(?((?:\d+ ?)?[a-zμ]+)\)?\^?\(?-([123])\)?")


@lru_cache(maxsize=4096)
def _fold(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.translate(_LOOKALIKES)).casefold().replace("−", "-").strip()
    if "-" in text:
        text = _NEGATIVE_POWER.sub(lambda power: f"/{power[1]}{power[2].replace('1', '')}", text)
    return _SPACING.sub("", text)


_SYMBOLS = {_fold(symbol): symbol for family in _FAMILIES for symbol in family} | {
    _fold(spelling): symbol for symbol, spellings in _SPELLINGS.items() for spelling in (symbol, *spellings.split())
}


@lru_cache(maxsize=256)
def _family(unit: str) -> dict[str, _Scale]:
    return next((family for family in _FAMILIES if unit in family), {unit: 1})


def is_unit(text: str) -> bool:
    return len(text) < _LONGEST and _fold(text) in _SYMBOLS


def is_signal(text: str) -> bool:
    return _SYMBOLS.get(_fold(text)) in _SIGNALS


def contradict(first: str, second: str) -> bool:
    """Whether both texts spell units, and different ones."""
    return is_unit(first) and is_unit(second) and _SYMBOLS[_fold(first)] != _SYMBOLS[_fold(second)]


@lru_cache(maxsize=4096)
def _resolved(text: str, like: str) -> str | None:
    folded = _fold(text)
    if folded in (_fold(like), _fold(shown(like))):
        return like
    symbol = _SYMBOLS.get(folded)
    if like == "%" and symbol in ("% v/v", "% m/m"):
        return like
    # A day's mass is often given per day.
    if like == "g" and symbol in ("g/24 h", "g/day", "mg/24 h", "mg/day"):
        return symbol.partition("/")[0]
    return symbol if symbol in _family(like) else None


def resolve(text: str, like: str) -> str | None:
    """The symbol that `text` spells, if it measures the same thing as the unit `like`."""
    return _resolved(text, like) if len(text) < _LONGEST else None


def alternatives(unit: str) -> list[str]:
    return [other for other in _family(unit) if other != unit and shown(other) != shown(unit)]


def linear(source: str, target: str) -> tuple[float, float]:
    """The factor and offset that turn a value in `source` into one in `target`."""
    family = _family(target) if source in _family(target) else _family(source)
    (a, b), (c, d) = (s if isinstance(s, tuple) else (s, 0) for s in (family[source], family[target]))
    return a / c, (b - d) / c


def convert(value: float, source: str, target: str) -> float:
    if source == target:
        return value
    factor, offset = linear(source, target)
    return value * factor + offset


def shown(unit: str) -> str:
    return unit.removeprefix("Δ")
