"""The cited texts, numbered, so that a clause can name one briefly."""

from shedcheck.model.assessment import Assessment, CitedText
from shedcheck.model.messages import _
from shedcheck.reports.pdf.composer import Composer
from shedcheck.reports.pdf.grid import Row


class Citations:
    def __init__(self, assessment: Assessment, composer: Composer) -> None:
        self._composer = composer
        self._texts = assessment.texts or tuple(CitedText(title, "", "") for title in assessment.regulations)
        self._numbers = {each.title: f"[{number}]" for number, each in enumerate(self._texts, 1)}

    def short(self, clause: str) -> str:
        for title in sorted(self._numbers, key=len, reverse=True):
            clause = " → ".join(
                self._numbers[title] + part.removeprefix(title) if part.startswith(title) else part
                for part in clause.split(" → ")
            )
        return clause

    def _title(self, text: CitedText) -> str:
        return f"{text.title} / {text.english}" if text.english else text.title

    def in_a_line(self, within: str | None = None) -> str:
        """With `within`, only those that it cites."""
        texts = (each for each in self._texts if within is None or self._numbers[each.title] in within)
        return "; ".join(f"{self._numbers[each.title]} {self._title(each)}" for each in texts)

    def rows(self) -> list[Row]:
        composer = self._composer
        return [
            composer.row(
                (5, 57, 38),
                [
                    composer.plain(self._numbers[each.title]),
                    composer.stacked(list(filter(None, [each.title, each.english]))),
                    composer.pair(each.edition or _("Edition not recorded"), 7),
                ],
                pad=1.4,
            )
            for each in self._texts
        ]
