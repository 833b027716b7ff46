"""Recompute and check vehicle emission tests.

These names, `shedcheck.kit`, `shedcheck.testing` and `shedcheck.web.create_app` are the public API. The rest is private.
"""

from collections.abc import Iterable as _Iterable
from datetime import date as _date

from shedcheck.bundle.version import VERSION as __version__
from shedcheck.host.validator import Validator
from shedcheck.host.validator import default_validator as _default
from shedcheck.model.assessment import Assessment, File, Finding, Result
from shedcheck.model.errors import InputError, Problem
from shedcheck.model.messages import Language
from shedcheck.reading.sources import Source
from shedcheck.reports.stationery import Stationery

__all__ = [
    "Assessment", "File", "Finding", "InputError", "Language", "Problem", "Result", "Source", "Stationery", "Validator",
    "__version__", "render", "validate",
]  # fmt: skip


def validate(source: Source, parts: _Iterable[Source] = (), *, procedure: str | None = None) -> Assessment:
    """`Validator.validate`, with every installed plugin."""
    return _default().validate(source, parts, procedure=procedure)


def render(
    assessment: Assessment,
    report: str = "pdf",
    *,
    language: Language | None = None,
    issued: _date | None = None,
    stationery: Stationery | None = None,
    everything: bool = False,
) -> bytes:
    """`Validator.render`, with every installed plugin."""
    return _default().render(
        assessment, report, language=language, issued=issued, stationery=stationery, everything=everything
    )
