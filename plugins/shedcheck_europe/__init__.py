"""European evaporative, crankcase and historical diesel procedures."""

from pathlib import Path

from shedcheck.kit import Procedure, hookimpl
from shedcheck_europe import crankcase_tests, motorcycle, r83, wltp
from shedcheck_europe.diesel import ece15, r24, r49


@hookimpl
def shedcheck_procedures() -> list[Procedure]:
    evaporative = [r83.PROCEDURE, wltp.PROCEDURE, crankcase_tests.CAR, motorcycle.PROCEDURE, crankcase_tests.MOTORCYCLE]
    return [*evaporative, r49.PROCEDURE, r24.PROCEDURE, ece15.PROCEDURE]


@hookimpl
def shedcheck_vocabulary() -> Path:
    return Path(__file__).with_name("vocabulary.toml")
