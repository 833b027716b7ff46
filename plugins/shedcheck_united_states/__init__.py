"""United States procedures: evaporative emissions, and the historical diesel tests."""

from pathlib import Path
from pkgutil import resolve_name

from shedcheck.kit import Procedure, hookimpl


@hookimpl
def shedcheck_procedure_index() -> dict[str, str]:
    return {
        "us-car-evap": "shedcheck_united_states.evaporative:PROCEDURE",
        "us-permeation": "shedcheck_united_states.permeation:PROCEDURE",
        "us-diesel-ftp": "shedcheck_united_states.diesel.ftp:PROCEDURE",
        "us-diesel-heavy-duty": "shedcheck_united_states.diesel.heavy_duty:PROCEDURE",
        "us-fuel": "shedcheck_united_states.standalone:FUEL",
        "us-enclosure": "shedcheck_united_states.standalone:ENCLOSURE",
    }


@hookimpl
def shedcheck_procedures() -> list[Procedure]:
    return [resolve_name(place) for place in shedcheck_procedure_index().values()]


@hookimpl
def shedcheck_vocabulary() -> Path:
    return Path(__file__).with_name("vocabulary.toml")
