"""The two main calls, with every installed plugin."""

from collections.abc import Iterable
from datetime import date

from shedcheck.host.validator import default_validator
from shedcheck.model.assessment import Assessment
from shedcheck.model.messages import Language
from shedcheck.reading.sources import Source
from shedcheck.reports.stationery import Stationery


def validate(
    source: Source, parts: Iterable[Source] = (), *, procedure: str | None = None, test: str | int | None = None
) -> Assessment:
    """`Validator.validate`, with every installed plugin."""
    return default_validator().validate(source, parts, procedure=procedure, test=test)


def render(
    assessment: Assessment,
    report: str = "pdf",
    *,
    language: Language | None = None,
    issued: date | None = None,
    stationery: Stationery | None = None,
    everything: bool = False,
    short: bool = False,
) -> bytes:
    """`Validator.render`, with every installed plugin."""
    return default_validator().render(
        assessment, report, language=language, issued=issued, stationery=stationery, everything=everything, short=short
    )
