"""Mainland China's evaporative procedures, for components and for China 6 cars."""

from pathlib import Path

from shedcheck.kit import Procedure, hookimpl
from shedcheck_china import car_6, component


@hookimpl
def shedcheck_procedures() -> list[Procedure]:
    return [component.PROCEDURE, car_6.PROCEDURE]


@hookimpl
def shedcheck_vocabulary() -> Path:
    return Path(__file__).with_name("vocabulary.toml")
