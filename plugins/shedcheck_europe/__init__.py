"""European evaporative, crankcase and historical diesel procedures."""

from pathlib import Path
from pkgutil import resolve_name

from shedcheck.kit import Plan, Procedure, hookimpl


@hookimpl
def shedcheck_procedure_index() -> dict[str, str]:
    return {
        "eu-car-r83": "shedcheck_europe.after_approval.r83:PROCEDURE",
        "eu-car-wltp": "shedcheck_europe.after_approval.wltp:PROCEDURE",
        "eu-car-crankcase": "shedcheck_europe.crankcase_tests:CAR",
        "eu-motorcycle": "shedcheck_europe.motorcycle:PROCEDURE",
        "eu-motorcycle-crankcase": "shedcheck_europe.crankcase_tests:MOTORCYCLE",
        "eu-motorcycle-permeation": "shedcheck_europe.permeation:PROCEDURE",
        "eec-diesel-r49": "shedcheck_europe.diesel.r49:PROCEDURE",
        "eec-diesel-r24": "shedcheck_europe.diesel.r24:PROCEDURE",
        "eec-diesel-ece15": "shedcheck_europe.diesel.ece15:PROCEDURE",
        "eu-fuel": "shedcheck_europe.standalone:FUEL",
        "eu-car-enclosure": "shedcheck_europe.standalone:CAR_ENCLOSURE",
        "eu-motorcycle-enclosure": "shedcheck_europe.standalone:MOTORCYCLE_ENCLOSURE",
    }


@hookimpl
def shedcheck_procedures() -> list[Procedure]:
    return [resolve_name(place) for place in shedcheck_procedure_index().values()]


@hookimpl
def shedcheck_plans() -> list[Plan]:
    from shedcheck_europe.after_approval.plans import PLANS

    return PLANS


@hookimpl
def shedcheck_vocabulary() -> Path:
    return Path(__file__).with_name("vocabulary.toml")
