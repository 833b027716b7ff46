"""Where a submission stands: its areas, what is still to be asked for, and what a review has settled."""

import re

from shedcheck.engine.areas import area_of, areas_of
from shedcheck.model.assessment import Area, Assessment, Finding, Needed, Request, Standing
from shedcheck.model.messages import Message, Text, _
from shedcheck.model.review import Decision, Ruling
from shedcheck.reports import words

STANDINGS: dict[Standing, Message] = {
    "verified": _("Verified"),
    "declared": _("Only declared"),
    "missing": _("Evidence missing"),
    "failed": _("Not met"),
    "not_applicable": words.STATUSES["not_applicable"],
}
DECISIONS: dict[Decision, Message] = {
    "accepted": _("Accepted"),
    "returned": _("Returned"),
    "rejected": _("Rejected"),
    "open": _("Not yet decided"),
    "lapsed": _("Lapsed"),
}
DOES_NOT_COUNT = _("Within the limit, but the test does not count")
_ASKED_OF_THE_READER = ("data.confirmed",)


def areas(assessment: Assessment) -> tuple[Area, ...]:
    """A result that was stored by an earlier release has none of its own."""
    return assessment.areas or areas_of(assessment.findings, str)


def standing_of(area: Area, assessment: Assessment) -> Text:
    is_moot = area.id == "result" and area.standing in ("verified", "declared") and assessment.verdict == "invalid"
    return DOES_NOT_COUNT if is_moot else STANDINGS[area.standing]


def ruling_on(finding: Finding, assessment: Assessment) -> Ruling | None:
    rulings = assessment.review.rulings if assessment.review else ()
    own = [each for each in rulings if each.rule == finding.rule]
    return next(iter(own or [each for each in rulings if finding.rule in each.covers]), None)


def is_settled(finding: Finding, assessment: Assessment) -> bool:
    return bool((ruling := ruling_on(finding, assessment)) and ruling.state == "accepted")


def requests(assessment: Assessment) -> list[Request]:
    """Without what only findings that a review has accepted are waiting for."""
    if not assessment.requests:
        needs = tuple(Needed(each.key, each.label) for each in words.still_needed(assessment))
        return [Request("test_sheet", str(_("Still needed")), needs)] * bool(needs)
    if not assessment.review:
        return list(assessment.requests)
    waiting = [each for each in assessment.having("missing") if each.needs]
    unsettled = [each for each in waiting if not is_settled(each, assessment)]
    asked, wanted = ({need.key for each in group for need in each.needs} for group in (waiting, unsettled))
    open_areas = {area_of(each.rule) for each in unsettled}

    wanted_tables = tuple(re.split(r"(?<=\.)\d+\.", key)[0] for key in wanted if re.search(r"\.\d+\.", key))

    def is_open(need: Needed) -> bool:
        """One that no finding names yet goes with its area."""
        return (
            need.key in wanted
            if need.key in asked
            else need.key.startswith(wanted_tables) or area_of(need.key) in open_areas
        )

    kept = (Request(each.document, each.title, tuple(filter(is_open, each.needs))) for each in assessment.requests)
    return [each for each in kept if each.needs]


def by_condition(request: Request) -> dict[str, list[Needed]]:
    grouped: dict[str, list[Needed]] = {}
    for need in request.needs:
        grouped.setdefault(need.condition, []).append(need)
    return grouped


def to_answer(assessment: Assessment) -> list[Finding]:
    """What the laboratory should explain or correct: failures, what cannot be decided, and what a review returned."""
    found = [*assessment.having("fail"), *words.undecided(assessment)]
    found += [
        each for each in assessment.findings if (ruling := ruling_on(each, assessment)) and ruling.state == "returned"
    ]
    return [
        each
        for each in dict.fromkeys(found)
        if not is_settled(each, assessment) and each.rule not in _ASKED_OF_THE_READER
    ]


def decision_text(assessment: Assessment) -> Text:
    review = assessment.review
    if not review or review.decision != "lapsed":
        return DECISIONS[review.decision if review else "open"]
    stated = next((text for name, text in DECISIONS.items() if name == review.stated), "")
    return _("Lapsed: the decision “{decision}” was made on other data", decision=stated)
