"""车用部件及材料蒸发性污染物排放检测方法及限值要求, 5 to 7.1: what only a component's chamber must meet."""

from shedcheck.kit import (
    _,
    about,
    at_least,
    calibration,
    declaration,
    given,
    labelled,
    nominal,
    number,
    rule,
    shed,
    within,
)
from shedcheck_china.terms import chamber as terms
from shedcheck_china.texts import COMPONENTS

RULES = [
    within(shed.enclosure_volume, "0.05 to 5.0 m³", COMPONENTS("5.1 a)")),
    within(
        number(
            "enclosure.other_materials", _("Inner surface that is not electropolished stainless steel"), "%", 0, 100
        ),
        "≤ 5 %",
        COMPONENTS("5.1 b)"),
    ),
    rule(
        "enclosure.leak_rate",
        terms.LEAK_RATE,
        COMPONENTS("5.1 c)"),
        terms.tight,
        terms.leak_rate,
        shed.enclosure_volume,
        terms.supply.otherwise(0.0),
        required=terms.TIGHT,
    ).reading(_("0.5 ‰ a minute is 30 ‰/h. The half-life formula's extra 1/t is a misprint.")),
    at_least(terms.leak_time, 2, COMPONENTS("5.1 c)")).when(
        given(terms.half_life).equals(False), _("The leak rate comes from the half-life.")
    ),
    within(terms.overpressure, "≥ 900 Pa", COMPONENTS("5.1 c)")).reading(
        _("The text asks for 1000 Pa, read with a sensor that need only detect 100 Pa.")
    ),
    within(terms.barometer_off, "± 6 kPa", COMPONENTS("5.1 c)"), "data.leak_pressure").cross_check(),
    within(terms.sensor_resolution, "< 100 Pa", COMPONENTS("5.1 c)")),
    within(terms.sensor_accuracy, "≤ 5 %", COMPONENTS("5.1 c)")),
    within(
        number("enclosure.air_speed", _("Air speed at the centre of the empty chamber"), "m/s", 0, 50),
        "> 0.1 m/s",
        COMPONENTS("5.1 d)"),
    ),
    within(
        number("enclosure.blank", _("Chamber background before the test"), "ppmC", 0, 10_000),
        "< 1 ppmC",
        COMPONENTS("5.1 e), 7.1.1"),
    ),
    within(
        number("enclosure.blank_time", _("Time that this background stayed steady"), "min", 0, 100_000),
        "≥ 30 min",
        COMPONENTS("7.1.1"),
    ),
    within(
        number("soak.background", _("Background in the soak area"), "ppmC", 0, 10_000), "< 1 ppmC", COMPONENTS("5.2")
    ),
    within(
        number("instruments.analyser.sample_flow", _("Analyser's sample flow"), "mL/min", 0, 100_000),
        "≤ 15 mL/min",
        COMPONENTS("6.3.1 a)"),
    ),
    nominal(number("calibration.gases.span", _("Span gas"), "ppm propane", 0.1, 100_000), 100, COMPONENTS("6.3.1 b)")),
    within(
        shed.extremes("enclosure.sensor_height", _("Height of the two temperature sensors"), "m", 0, 5),
        "0.9 ± 0.2 m",
        COMPONENTS("6.3.2 a)"),
    ),
    within(terms.gas("air_hc", labelled(terms.ZERO_AIR, "HC"), "ppmC"), "≤ 1 ppmC", COMPONENTS("6.3.5 a)")),
    within(terms.gas("air_co", labelled(terms.ZERO_AIR, "CO"), "ppm"), "≤ 1 ppm", COMPONENTS("6.3.5 a)")),
    within(terms.gas("air_co2", labelled(terms.ZERO_AIR, "CO2"), "ppm"), "≤ 400 ppm", COMPONENTS("6.3.5 a)")),
    within(terms.gas("air_no", labelled(terms.ZERO_AIR, "NO"), "ppm"), "≤ 0.1 ppm", COMPONENTS("6.3.5 a)")),
    within(terms.gas("air_oxygen", labelled(terms.ZERO_AIR, "O2"), "%"), "18 to 21 %", COMPONENTS("6.3.5 a)")),
    within(terms.gas("fuel_hc", labelled(terms.FUEL_GAS, "HC"), "ppmC"), "< 1 ppmC", COMPONENTS("6.3.5 a)")),
    within(terms.gas("fuel_co2", labelled(terms.FUEL_GAS, "CO2"), "ppm"), "≤ 400 ppm", COMPONENTS("6.3.5 a)")),
    about(calibration.injected, 2, COMPONENTS("A.3.3.5")),
    declaration(
        "sampling",
        _(
            "Air temperature is the mean of two sensors, and the analyser samples, is zeroed and returns its gas as prescribed"
        ),
        COMPONENTS("6.3.1 a), b), 6.3.2 a)"),
    ),
    declaration(
        "chamber_checked",
        _("The chamber was cleaned and its functions were checked, and any air supplied is clean"),
        COMPONENTS("5.1 e), g), 5.1.2 a), 7.1.1"),
    ),
]
