"""What a report is, and what it is given."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

from shedcheck.bundle.catalog import Catalog, beside
from shedcheck.model.assessment import Assessment
from shedcheck.model.messages import Language, Text, render
from shedcheck.reports.stationery import Stationery

if TYPE_CHECKING:
    from shedcheck.model.comparison import Comparison
    from shedcheck.model.sample import Sample
    from shedcheck.model.survey import Survey


@dataclass(frozen=True)
class ReportOptions:
    """`language` is the script that stands beside the English. `everything` lists passes as well.

    A `short` report leaves out the passes, the readings and the charts.
    """

    language: Language
    catalog: Catalog
    issued: date
    stationery: Stationery | None = None
    everything: bool = False
    short: bool = False


@dataclass(frozen=True)
class Report:
    name: str
    write: Callable[[Assessment, ReportOptions], bytes]


class Wording:
    """Both languages of a report's own words, and of the assessment's."""

    def __init__(
        self, assessments: "Iterable[Assessment | Comparison | Survey | Sample]", language: Language, catalog: Catalog
    ) -> None:
        self.language, self._catalog = language, catalog
        self._translations = {k: v for each in assessments for k, v in each.translations.get(language, {}).items()}

    def chinese(self, text: Text) -> str:
        if isinstance(text, str):
            return self._translations.get(text, text)
        return self._catalog.say(text, self.language)

    def lines(self, text: Text) -> list[str]:
        return [line for line in dict.fromkeys([self.chinese(text), render(text, {})]) if line]

    def both(self, text: Text, between: str = " ") -> str:
        return beside(self.chinese(text), render(text, {}), between)
