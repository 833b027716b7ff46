"""The words for verdicts and statuses, and the views of an assessment that several reports share."""

import hashlib
from collections.abc import Sequence
from datetime import date

from shedcheck.engine.areas import AREAS
from shedcheck.model.assessment import Area, Assessment, Claim, Finding, Labelled, Result
from shedcheck.model.messages import Message, Text, _, clauses, labelled
from shedcheck.model.review import Review
from shedcheck.model.rule import Status
from shedcheck.reports.stationery import Stationery

VERDICTS: dict[str, Message] = {
    "conforming": _("Conforming"),
    "nonconforming": _("Nonconforming"),
    "invalid": _("Invalid test"),
    "incomplete": _("Incomplete"),
    "measured": _("Measured"),
    "unreadable": _("Unreadable"),
}
MEANINGS: dict[str, Message] = {
    "conforming": _("Every check is met, and the result is within the limit."),
    "nonconforming": _("An emission limit is not met."),
    "invalid": _(
        "A requirement on procedure, fuel, calibration or declared figures is not met, so the test does not count."
    ),
    "incomplete": _("Evidence is missing, so conformity cannot be stated."),
    "measured": _("Every check is met. No limit applies, so conformity is not stated."),
}
MEANINGS_WITHOUT_A_TEST = {
    "conforming": _("Every check is met."),
    "nonconforming": _("A requirement is not met, so no test should rely on it."),
}
_KEY_CHECKS = ("calibration.background", "calibration.recovery", "calibration.retention", "calibration.curve")
STATUSES: dict[Status, Message] = {
    "fail": _("Fail"),
    "error": _("Error"),
    "missing": _("Missing"),
    "warning": _("Warning"),
    "pass": _("Pass"),
    "not_applicable": _("Not applicable"),
}
LABORATORYS_NUMBER = _("Laboratory's report number")
SYNTHETIC = _("Synthetic example data: not a real test.")
UNCONFIRMED = _("Rests on an unconfirmed figure")
HOW = {"labelled": _("by our label"), "mapped": _("by the mapping"), "inferred": _("inferred"), "typed": _("typed in")}
INFERRED = _("Inferred, and not yet accepted")
NOT_RECOMPUTED = _("not recomputed")
ONLY_DECLARED = _(
    "The figures marked “not recomputed” are the laboratory's own. Their readings are missing or unusable."
)
DECISION_RULE = _(
    "Decision rule: simple acceptance. The result is compared with the limit as the regulation says; the uncertainty is for information and does not change the verdict."
)


def meaning(assessment: Assessment) -> Text:
    own = MEANINGS_WITHOUT_A_TEST if assessment.supports_tests else {}
    return own.get(assessment.verdict, MEANINGS[assessment.verdict])


def key_checks(assessment: Assessment) -> list[Finding]:
    """What stands in a result's place in the check of an enclosure."""
    return [
        each for each in assessment.findings if assessment.supports_tests and each.rule in _KEY_CHECKS and each.found
    ]


def headline_results(assessment: Assessment) -> list[Result]:
    return [result for result in assessment.results.values() if result.headline or result.limit or result.declared]


def issuer(assessment: Assessment, stationery: Stationery | None) -> str:
    """Never the testing laboratory, unless it names itself as the issuer."""
    name = (stationery.name if stationery else "") or (assessment.review.body if assessment.review else "")
    return " ".join(name.split())


def own_number(assessment: Assessment, issued: date) -> str:
    """The body's, or else one that follows from the date and the contents. A lapsed review's was another report's."""
    if assessment.review and assessment.review.number and assessment.review.decision != "lapsed":
        return assessment.review.number
    texts = [
        assessment.procedure,
        *(each.sha256 for each in assessment.inputs),
        *(assessment.review.files if assessment.review else ()),
    ]
    return f"V{issued:%Y%m%d}-{hashlib.sha256(' '.join(texts).encode()).hexdigest()[:8].upper()}"


def area_label(area: Area) -> Text:
    return _("Sample") if any(rule.startswith("sample.") for rule in area.rules) else AREAS[area.id]


def review_in_short(review: Review) -> Text:
    accepted = [each for each in review.rulings if each.state == "accepted"]
    counts = (
        (_("Areas taken on accreditation"), sum(bool(each.area) for each in accepted)),
        (_("Findings accepted"), sum(bool(each.rule) for each in accepted)),
        (_("Acceptances that have lapsed"), sum(each.state == "lapsed" for each in review.rulings)),
    )
    return clauses(
        [*(labelled(*each) for each in counts if each[1]), labelled(_("Points left open"), len(review.open))]
    )


def declared_sum(assessment: Assessment) -> list[Finding]:
    return [each for each in assessment.having("pass") if each.rule == "declared.sum"]


def still_needed(assessment: Assessment) -> dict[Labelled, list[Finding]]:
    """Each absent value once, with the findings that wait for it."""
    needed: dict[Labelled, list[Finding]] = {}
    for finding in assessment.having("missing"):
        for need in finding.needs:
            needed.setdefault(need, []).append(finding)
    # A table that is wholly absent need not be listed again by row or column.
    keys = {need.key for need in needed}
    return {
        need: waiting for need, waiting in needed.items() if not any(need.key.startswith(f"{key}.") for key in keys)
    }


def inferred(assessment: Assessment) -> list[Claim]:
    return [claim for claim in assessment.claims if claim.how == "inferred"]


def undecided(assessment: Assessment) -> list[Finding]:
    return [finding for finding in assessment.having("missing") if not finding.needs]


def resting_on_unconfirmed(assessment: Assessment) -> list[Finding]:
    return [finding for finding in assessment.findings if finding.unconfirmed and finding.status != "missing"]


def places(sources: Sequence[str], most: int = 4) -> str:
    """A sheet is named once for a run of its cells."""
    shown, last_sheet = [], None
    for source in sources[:most]:
        sheet, mark, cell = source.rpartition("!")
        shown.append(cell if mark and sheet == last_sheet else source)
        last_sheet = sheet
    return ", ".join(shown) + (", …" if len(sources) > most else "")
