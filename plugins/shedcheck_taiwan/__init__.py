"""Taiwan's evaporative and crankcase procedures for cars and motorcycles."""

from pathlib import Path
from pkgutil import resolve_name

from shedcheck.kit import Applicability, Plan, Procedure, hookimpl


@hookimpl
def shedcheck_procedure_index() -> dict[str, str]:
    return {
        "tw-car-2008": "shedcheck_taiwan.car_2008:PROCEDURE",
        "tw-car-2012": "shedcheck_taiwan.adopted_methods:CAR_2012",
        "tw-car-2019": "shedcheck_taiwan.adopted_methods:CAR_2019",
        "tw-car-crankcase": "shedcheck_taiwan.car_crankcase:PROCEDURE",
        "tw-motorcycle-trap": "shedcheck_taiwan.motorcycle_trap:PROCEDURE",
        "tw-motorcycle-shed": "shedcheck_taiwan.motorcycle_shed:PROCEDURE",
        "tw-motorcycle-2017": "shedcheck_taiwan.adopted_methods:MOTORCYCLE_2017",
        "tw-fuel": "shedcheck_taiwan.standalone:FUEL",
        "tw-car-enclosure": "shedcheck_taiwan.standalone:CAR_ENCLOSURE",
        "tw-motorcycle-enclosure": "shedcheck_taiwan.standalone:MOTORCYCLE_ENCLOSURE",
    }


@hookimpl
def shedcheck_procedures() -> list[Procedure]:
    return [resolve_name(place) for place in shedcheck_procedure_index().values()]


@hookimpl
def shedcheck_applicability() -> list[Applicability]:
    from shedcheck_taiwan.stages import APPLICABILITY

    return APPLICABILITY


@hookimpl
def shedcheck_plans() -> list[Plan]:
    from shedcheck_taiwan.recall import PLANS

    return PLANS


@hookimpl
def shedcheck_vocabulary() -> Path:
    return Path(__file__).with_name("vocabulary.toml")
