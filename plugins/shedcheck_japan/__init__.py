"""Japan's historical diesel tests."""

from pkgutil import resolve_name

from shedcheck.kit import Procedure, hookimpl


@hookimpl
def shedcheck_procedure_index() -> dict[str, str]:
    return {
        "jp-diesel-6mode": "shedcheck_japan.six_mode:PROCEDURE",
        "jp-diesel-10mode": "shedcheck_japan.ten_mode:PROCEDURE",
        "jp-diesel-smoke-full-load": "shedcheck_japan.smoke:FULL_LOAD",
        "jp-diesel-smoke-free-acceleration": "shedcheck_japan.smoke:FREE_ACCELERATION",
    }


@hookimpl
def shedcheck_procedures() -> list[Procedure]:
    return [resolve_name(place) for place in shedcheck_procedure_index().values()]
