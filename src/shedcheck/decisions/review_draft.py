"""The review that a person completes."""

import json
from collections.abc import Iterator

from shedcheck.bundle.catalog import Catalog, beside
from shedcheck.decisions.reviewing import OPEN, covered_by_accreditation, seen_of, seen_of_area, subject_of
from shedcheck.engine.areas import AREAS
from shedcheck.engine.verdict import is_emission_limit
from shedcheck.model.assessment import Assessment
from shedcheck.model.messages import Language, Text, _
from shedcheck.model.record import FORMAT
from shedcheck.model.review import Review, Ruling
from shedcheck.reading.spelling.text import printable

_NOTHING = Ruling("lapsed", "", "", "", "", "", ())
# Absent evidence is otherwise settled by its area, which keeps the file small.
_MOST_SINGLY = 6


def _setting(name: str, value: object, comment: str = "") -> str:
    text = json.dumps(value, ensure_ascii=False).replace("\x7f", " ")
    return f"{name} = {text}" + f"  # {comment}" * bool(comment)


class _Draft:
    def __init__(self, assessment: Assessment, catalog: Catalog, language: Language) -> None:
        self._assessment, self._catalog, self._language = assessment, catalog, language
        self._earlier = assessment.review or Review("", "", "open", "", "", (), (), ())
        self._rulings = {each.area or each.rule: each for each in self._earlier.rulings if each.state != "lapsed"}

    def _comment(self, text: Text) -> Iterator[str]:
        chinese = (
            self._assessment.translate(text, self._language)
            if isinstance(text, str)
            else self._catalog.say(text, self._language)
        )
        for line in dict.fromkeys([chinese, str(text)]):
            yield f"# {' '.join(printable(line).split())[:400]}"

    def _note(self, text: Text) -> str:
        return beside(self._catalog.say(text, self._language), str(text))

    def _heading(self) -> Iterator[str]:
        earlier, assessment = self._earlier, self._assessment
        is_amended = earlier.decision == "lapsed"
        yield from (f"format = {FORMAT}", "", "[review]")
        yield _setting("body", earlier.body, self._note(_("The reviewing body")))
        yield _setting("address", earlier.address)
        yield _setting("number", "" if is_amended else earlier.number, self._note(_("Its own report number")))
        yield _setting("reviewer", earlier.reviewer)
        yield _setting("received", earlier.received, self._note(_("Received on")))
        yield _setting(
            "amends",
            earlier.number if is_amended else earlier.amends,
            self._note(_("The report that this one replaces")),
        )
        yield _setting("amendment", "" if is_amended else earlier.amendment, self._note(_("What was changed, and why")))
        yield _setting("decision", "", '"accepted", "returned", "rejected"')
        yield from (_setting("reason", ""), "")
        yield from self._comment(_("Leave this part as it is, and every “seen”. They say what was reviewed."))
        yield from ("[submission]", _setting("procedure", assessment.procedure))
        yield _setting("report", assessment.value_of("report.number"))
        yield _setting("files", [each.sha256 for each in assessment.inputs])
        yield from (_setting(f'subject."{key}"', value) for key, value in subject_of(assessment).items())

    def _areas(self) -> Iterator[str]:
        for area, label in AREAS.items():
            if covers := covered_by_accreditation(self._assessment, area):
                ruling = self._rulings.get(area, _NOTHING)
                yield ""
                yield from self._comment(
                    _(
                        "{area}: checks that lack their evidence: {count}. To accept them, give the laboratory's accreditation.",
                        area=label,
                        count=len(covers),
                    )
                )
                yield from ("[[area]]", _setting("id", area), _setting("accreditation", ruling.reference))
                yield from (_setting("reason", ruling.reason), _setting("seen", seen_of_area(self._assessment, area)))

    def _findings(self) -> Iterator[str]:
        groups = [covered_by_accreditation(self._assessment, area) for area in AREAS]
        by_area = {rule for group in groups if len(group) > _MOST_SINGLY for rule in group}
        for finding in self._assessment.having(*OPEN, "warning"):
            if finding.rule in by_area and finding.rule not in self._rulings:
                continue
            ruling = self._rulings.get(finding.rule, _NOTHING)
            choices = '"returned"' if is_emission_limit(finding.rule) else '"accepted", "returned"'
            yield ""
            yield from self._comment(finding.message)
            yield from (f"# {finding.clause}", "[[finding]]", _setting("rule", finding.rule))
            yield _setting("decision", "" if ruling is _NOTHING else ruling.state, choices)
            yield _setting("reason", ruling.reason)
            yield _setting("reference", ruling.reference, self._note(_("Needed to accept it")))
            yield _setting("seen", seen_of(finding, self._assessment))

    def text(self) -> str:
        return "\n".join([*self._heading(), *self._areas(), *self._findings(), ""])


def draft_review(assessment: Assessment, catalog: Catalog, language: Language) -> bytes:
    """What still holds of the assessment's own review is carried over."""
    return _Draft(assessment, catalog, language).text().encode(errors="replace")
