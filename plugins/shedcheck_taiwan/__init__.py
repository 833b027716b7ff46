"""Taiwan's evaporative and crankcase procedures for cars and motorcycles."""

from pathlib import Path

from shedcheck.kit import Applicability, Procedure, hookimpl
from shedcheck_taiwan import adopted_methods, car_2008, car_crankcase, motorcycle_shed, motorcycle_trap, stages


@hookimpl
def shedcheck_procedures() -> list[Procedure]:
    cars = [car_2008.PROCEDURE, adopted_methods.CAR_2012, adopted_methods.CAR_2019, car_crankcase.PROCEDURE]
    return [*cars, motorcycle_trap.PROCEDURE, motorcycle_shed.PROCEDURE, adopted_methods.MOTORCYCLE_2017]


@hookimpl
def shedcheck_applicability() -> list[Applicability]:
    return stages.APPLICABILITY


@hookimpl
def shedcheck_vocabulary() -> Path:
    return Path(__file__).with_name("vocabulary.toml")
