"""Recompute and check vehicle emission tests.

These names, `shedcheck.kit`, `shedcheck.testing` and `shedcheck.web.create_app` are the public API. The rest is private.
"""

import importlib as _importlib
import typing as _typing

from shedcheck.bundle.version import VERSION as __version__

if _typing.TYPE_CHECKING:
    from shedcheck.bundle.catalog import Catalog
    from shedcheck.host.describe import FieldInfo, PlanInfo, ProcedureInfo, RuleInfo
    from shedcheck.host.lab.index import Laboratory
    from shedcheck.host.shortcuts import render, validate
    from shedcheck.host.validator import Validator
    from shedcheck.model.assessment import Assessment, File, Finding, Result
    from shedcheck.model.comparison import Comparison
    from shedcheck.model.errors import InputError, Problem
    from shedcheck.model.messages import Language
    from shedcheck.model.sample import Sample
    from shedcheck.model.survey import Survey
    from shedcheck.model.verification import Verification
    from shedcheck.reading.sources import Source
    from shedcheck.reports.stationery import Stationery
else:

    def __getattr__(name: str) -> object:
        """A name is loaded at its first use, so that `shedcheck --help` loads none."""
        if name == "hookspecs":
            return _importlib.import_module("shedcheck.hookspecs")
        for module, names in _HOMES.items():
            if name in names.split():
                return globals().setdefault(name, getattr(_importlib.import_module(f"shedcheck.{module}"), name))
        raise AttributeError(f"module 'shedcheck' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__all__ = [
    "Assessment",
    "Catalog",
    "Comparison",
    "FieldInfo",
    "File",
    "Finding",
    "InputError",
    "Laboratory",
    "Language",
    "PlanInfo",
    "Problem",
    "ProcedureInfo",
    "Result",
    "RuleInfo",
    "Sample",
    "Source",
    "Stationery",
    "Survey",
    "Validator",
    "Verification",
    "__version__",
    "render",
    "validate",
]
_HOMES = {
    "bundle.catalog": "Catalog",
    "host.describe": "FieldInfo PlanInfo ProcedureInfo RuleInfo",
    "host.lab.index": "Laboratory",
    "host.shortcuts": "render validate",
    "host.validator": "Validator",
    "model.assessment": "Assessment File Finding Result",
    "model.comparison": "Comparison",
    "model.errors": "InputError Problem",
    "model.messages": "Language",
    "model.sample": "Sample",
    "model.survey": "Survey",
    "model.verification": "Verification",
    "reading.sources": "Source",
    "reports.stationery": "Stationery",
}
