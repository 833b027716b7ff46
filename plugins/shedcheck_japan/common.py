"""What Japan's diesel tests share: the survey, the vehicle's class, the fuel and the record forms."""

from datetime import date

from shedcheck.kit import (
    Language,
    Regulation,
    Term,
    _,
    choice,
    choose,
    derive,
    fuel,
    fuel_fields,
    general,
    load_table,
    moment,
    number,
    text,
    within,
)

SURVEY = Regulation(
    "黃靖雄, 日、美歐洲諸國之柴油汽車排放空氣污染物管制法規及測試法概要",
    _("A survey of about 1988"),
    "Outline of Diesel Vehicle Emission Regulations and Test Methods in Japan, the United States and Europe",
)
TABLES = load_table(__package__, "tables.toml")
TABLE_1 = SURVEY("一、表1")
FUEL = fuel.fuel_rules(fuel.fuel_tables(TABLES["fuels"]), SURVEY("一、表2"))

category = choice(
    "vehicle.category",
    _("Vehicle category"),
    {"passenger": _("Passenger car"), "truck": _("Truck or bus"), "tractor": _("Large tractor or crane")},
)
transmission = choice("vehicle.transmission", _("Transmission"), {"manual": _("Manual"), "automatic": _("Automatic")})
gross_mass = number("vehicle.gross_mass", _("Gross vehicle mass"), "kg", 300, 100_000)
_basis = choice(
    "vehicle.limit_basis",
    _("Limit that applies"),
    {"maximum": _("Maximum, for a single unit"), "mean": _("Mean, for type approval")},
    _("Left empty, it is the mean for type approval and the maximum otherwise."),
)
# The position within Table 1's pairs of maximum and mean.
basis = choose(
    _basis.otherwise(choose(general.for_type_approval, {True: "mean", False: "maximum"})), {"maximum": 0, "mean": 1}
)

MAXIMUM_ALLOWED = (
    within(general.annual_units, "< 2000", TABLE_1, "vehicle.limit_basis")
    .unconfirmed()
    .when(
        derive(lambda position, approval: approval and position == 0, basis, general.for_type_approval),
        _("The maximum is not used for a type approval here."),
    )
)

_TEN_MODE = TABLES["ten_mode"]
ten_mode_from: Term[date] = choose(
    category,
    {
        "passenger": choose(transmission, {kind: _TEN_MODE["from"][kind] for kind in transmission.choices}),
        "truck": derive(
            lambda kilograms: _TEN_MODE["from"]["truck"] if kilograms <= _TEN_MODE["heaviest_truck"] else date.max,
            gross_mass,
        ),
        "tractor": date.max,
    },
)


def form_fields(*names: str) -> tuple[Term[object], ...]:
    """Entries of the survey's record forms that no rule judges. They are printed if they are given."""
    return tuple(_FORM[name] for name in names)


started_at = moment("conditions.started_at", _("Test started at"))
ended_at = moment("conditions.ended_at", _("Test ended at"))
_FORM: dict[str, Term[object]] = {
    "weather": text("conditions.weather", _("Weather")),
    "place": text("report.place", _("Place of the test")),
    "engine": text("vehicle.engine", _("Engine type")),
    "power": number("vehicle.power", _("Maximum power"), "kW", 1, 2000),
    "cylinders": text("vehicle.cylinders", _("Strokes, cylinders, bore and stroke")),
    "compression": number("vehicle.compression_ratio", _("Compression ratio"), "", 5, 40),
    "gears": text("vehicle.gears", _("Gears and final ratio")),
    "use": text("vehicle.use", _("Use of the vehicle")),
    "tyres": text("vehicle.tyres", _("Tyre size")),
    "dynamometer": text("dynamometer.model", _("Dynamometer model")),
    "analysers": text("instruments.analyser.model", _("Analyser and sampler models")),
    "started": started_at,
    "ended": ended_at,
    "coolant": number("conditions.coolant_temperature", _("Coolant temperature"), "°C", -10, 130),
    "oil": number("conditions.oil_temperature", _("Oil temperature"), "°C", -10, 180),
    "gravity": fuel_fields.PROPERTIES["specific_gravity"],
}
FORM = (
    *general.EXTRAS,
    *form_fields("weather", "place", "engine", "cylinders", "dynamometer"),
    general.engine_capacity,
    general.room_temperature,
    general.room_pressure,
)
WORDING: dict[Language, dict[str, str]] = {
    "zh-Hant": {
        "惰轉": "怠速", "動力計": "馬力試驗機", "加權係數": "份量係數", "等值慣性質量": "等價慣性質量", "修正係數 K": "補正係數 K",
    }
}  # fmt: skip
