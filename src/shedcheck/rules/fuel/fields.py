"""The properties on a fuel certificate."""

from typing import Any

from shedcheck.model.fields import Field, choice, flag, number, text
from shedcheck.model.messages import Text, _, qualified

specification = choice(
    "fuel.specification",
    _("Fuel specification"),
    {
        "tw-1990": _("Taiwan 1990 test petrol"),
        "tw-tier2": _("Taiwan Tier 2 test petrol"),
        "tw-eu4": _("Taiwan EU4 test petrol"),
        "tw-market": _("Taiwan market petrol"),
        "commercial": _("Commercial fuel"),
        "eu-e5": _("European E5 reference petrol"),
        "eu-e10": _("European E10 reference petrol"),
        "us-e0": _("US E0 test petrol"),
        "us-e10": _("US E10 test petrol"),
        "jp-diesel": _("Japanese test diesel"),
    },
    _("The table that the fuel certificate was drawn up against. Fill in that table's rows only."),
    open_ended=True,
)
batch = text("fuel.batch", _("Fuel batch"))
_CORROSION_CLASSES = "1 1a 1b 2 2a 2b 2c 2d 2e 3 3a 3b 4 4a 4b 4c".split()


def _property(name: str, label: Text, unit: str, low: float, high: float, *aliases: str) -> Field[float]:
    return number(f"fuel.properties.{name}", label, unit, low, high, aliases=aliases)


def _share(name: str, label: Text, unit: str = "% v/v") -> Field[float]:
    return _property(name, label, unit, 0, 100)


_FIELDS: tuple[Field[Any], ...] = (
    _property("ron", _("Research octane number"), "", 50, 130, "RON"),
    _property("mon", _("Motor octane number"), "", 50, 130, "MON"),
    _property("antiknock_index", _("Antiknock index"), "", 50, 130),
    _property("sensitivity", _("Octane sensitivity"), "", 0, 30),
    _property("cetane", _("Cetane number"), "", 10, 100),
    _property("density", _("Density"), "kg/m³", 450, 1000),
    _property("specific_gravity", _("Specific gravity"), "", 0.45, 1),
    _property("vapour_pressure", _("Vapour pressure"), "kPa", 20, 130, "RVP", "DVPE", "雷氏蒸氣壓"),
    _property("initial_boiling_point", _("Initial boiling point"), "°C", 10, 70, "IBP"),
    *(
        _property(f"t{p}", _("Temperature at {percent} % distilled", percent=p), "°C", 20, 450, f"T{p}")
        for p in (10, 50, 90)
    ),
    *(_share(f"evaporated_{t}", _("Evaporated at {celsius} °C", celsius=t)) for t in (70, 100, 150)),
    _property("final_boiling_point", _("Final boiling point"), "°C", 100, 300, "FBP"),
    _share("residue", _("Distillation residue")),
    _share("olefins", _("Olefins")),
    _share("aromatics", _("Aromatics")),
    *(_share(f"aromatics_c{n}", qualified(_("Aromatics"), f"C{n}" if n < 10 else "C10+")) for n in (7, 8, 9, 10)),
    _share("benzene", _("Benzene")),
    _share("saturates", _("Saturates")),
    _share("ethanol", _("Ethanol")),
    _share("other_oxygenates", _("Other oxygenates")),
    _share("mtbe", "MTBE"),
    _share("methanol", _("Methanol")),
    _share("kerosene", _("Kerosene")),
    _share("water", _("Water")),
    _share("oxygen", _("Oxygen content"), "% m/m"),
    _share("carbon", _("Carbon content"), "% m/m"),
    _share("hydrogen", _("Hydrogen content"), "% m/m"),
    _property("carbon_hydrogen_ratio", _("Carbon to hydrogen ratio"), "", 0.1, 20),
    _property("carbon_oxygen_ratio", _("Carbon to oxygen ratio"), "", 0.1, 100_000),
    _property("heating_value", _("Heating value"), "MJ/kg", 15, 60),
    _property("induction_period", _("Induction period"), "min", 0, 100_000),
    _property("gum", _("Existent gum"), "mg/100 mL", 0, 1000),
    _property("sulfur", _("Sulfur"), "mg/kg", 0, 50_000, "Sulphur", "硫含量"),
    _property("lead", _("Lead"), "mg/L", 0, 2000),
    _property("phosphorus", _("Phosphorus"), "mg/L", 0, 1000),
    choice("fuel.properties.copper_corrosion", _("Copper corrosion class"), {c: c for c in _CORROSION_CLASSES}),
    flag("fuel.properties.clear_and_bright", _("Clear and bright")),
    _property("flash_point", _("Flash point"), "°C", -50, 200),
    _property("viscosity", _("Kinematic viscosity"), "mm²/s", 0.1, 100),
)
PROPERTIES = {field.key.rpartition(".")[2]: field for field in _FIELDS}
