"""Mainland China's evaporative procedures, for components and for China 6 cars."""

from pathlib import Path
from pkgutil import resolve_name

from shedcheck.kit import Procedure, hookimpl


@hookimpl
def shedcheck_procedure_index() -> dict[str, str]:
    return {
        "cn-component": "shedcheck_china.component:PROCEDURE",
        "cn-car-6": "shedcheck_china.car_6:PROCEDURE",
        "cn-enclosure": "shedcheck_china.standalone:ENCLOSURE",
    }


@hookimpl
def shedcheck_procedures() -> list[Procedure]:
    return [resolve_name(place) for place in shedcheck_procedure_index().values()]


@hookimpl
def shedcheck_vocabulary() -> Path:
    return Path(__file__).with_name("vocabulary.toml")
