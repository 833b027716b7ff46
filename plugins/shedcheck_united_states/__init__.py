"""United States procedures: evaporative emissions, and the historical diesel tests."""

from pathlib import Path

from shedcheck.kit import Procedure, hookimpl
from shedcheck_united_states import evaporative
from shedcheck_united_states.diesel import ftp, heavy_duty


@hookimpl
def shedcheck_procedures() -> list[Procedure]:
    return [evaporative.PROCEDURE, ftp.PROCEDURE, heavy_duty.PROCEDURE]


@hookimpl
def shedcheck_vocabulary() -> Path:
    return Path(__file__).with_name("vocabulary.toml")
