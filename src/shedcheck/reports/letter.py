"""The request to a laboratory, as words. It is drawn as a PDF, and written as text for a mail."""

from collections.abc import Callable, Iterator

from shedcheck.model.assessment import Assessment
from shedcheck.model.messages import Text, _, clauses, labelled, render
from shedcheck.reports import standing, words
from shedcheck.reports.report import ReportOptions, Wording
from shedcheck.reports.terminal import inert

_TITLE = _("Request for further information")
GREETING = _("Dear Sir or Madam,")
_OPENING = _(
    "Thank you for the report named above. To complete our check of it, we would be grateful for your help with the points below. The most decisive come first."
)
_NOTHING_OPEN = _("Thank you for the report named above. We have checked it, and need nothing further.")
POINTS = _("Please explain or correct")
HOW_TO_REPLY = _(
    "Copies of your own records are welcome as they are. You may instead fill in the workbook that comes with this letter, which holds only these items. An item under a condition is needed only if that condition holds."
)
CLOSING = _("With thanks and kind regards,")
_ABOUT = {
    "report.laboratory": _("To"),
    "report.number": words.LABORATORYS_NUMBER,
    "report.applicant": _("Applicant"),
    "vehicle.model": _("Vehicle or sample"),
    "fuel.batch": _("Fuel batch"),
    "sample.name": _("Vehicle or sample"),
}


def heading(assessment: Assessment) -> list[tuple[Text, str]]:
    named = [(label, " ".join(assessment.value_of(key).split())[:130]) for key, label in _ABOUT.items()]
    review = assessment.review
    return [each for each in [*named, (_("Our reference"), review.number if review else "")] if each[1]]


def title(assessment: Assessment) -> Text:
    is_rejected = assessment.review and assessment.review.decision == "rejected"
    return _("The body's decision") if is_rejected else _TITLE


def opening(assessment: Assessment) -> Text:
    decision = assessment.review.decision if assessment.review else "open"
    if decision == "rejected":
        return _("Thank you for the report named above. We regret that we cannot accept it.")
    if standing.to_answer(assessment) or standing.requests(assessment):
        return _OPENING
    if decision == "returned":
        return _("Thank you for the report named above. We are returning it to you.")
    if decision == "accepted" or (decision == "open" and assessment.verdict in ("conforming", "measured")):
        return _NOTHING_OPEN
    return _(
        "Thank you for the report named above. We need nothing further at present, and have not yet decided on it."
    )


def reason(assessment: Assessment) -> str:
    review = assessment.review
    return review.reason if review and review.decision in ("returned", "rejected") else ""


def sender(assessment: Assessment, options: ReportOptions) -> str:
    return words.issuer(assessment, options.stationery) or assessment.value_of("report.applicant")


def _lines(assessment: Assessment, options: ReportOptions, say: Callable[[Text], str]) -> Iterator[str]:
    points, requests = standing.to_answer(assessment), standing.requests(assessment)
    yield from (say(title(assessment)), "")
    yield from (say(labelled(label, value)) for label, value in heading(assessment))
    yield from (say(labelled(_("Checked under"), say(assessment.title))), "")
    yield from [say(words.SYNTHETIC), ""] * assessment.synthetic
    yield from (say(GREETING), "", say(opening(assessment)))
    yield from ["", reason(assessment)] * bool(reason(assessment))
    yield from ["", f"1. {say(POINTS)}"] * bool(points)
    for finding in points:
        yield from (f"- {say(finding.message)}", f"  {say(labelled(_('Clause'), finding.clause))}")
        if (ruling := standing.ruling_on(finding, assessment)) and ruling.state == "returned":
            yield f"  {ruling.reason}"
    for number, request in enumerate(requests, 1 + bool(points)):
        yield from ("", f"{number}. {say(request.title)}")
        for condition, needs in standing.by_condition(request).items():
            if condition:
                yield f"- {say(labelled(say(condition), clauses(say(need.label) for need in needs)))}"
            else:
                yield from (f"- {say(need.label)}" for need in needs)
    yield from ["", say(HOW_TO_REPLY)] * bool(requests)
    yield from ("", say(CLOSING), sender(assessment, options))


def letter_text(assessment: Assessment, options: ReportOptions) -> bytes:
    """Whole in Chinese, and then whole in English."""
    chinese = Wording([assessment], options.language, options.catalog).chinese
    languages: list[Callable[[Text], str]] = [*[chinese] * (options.language != "en"), lambda text: render(text, {})]
    letters = ("\n".join(_lines(assessment, options, say)).rstrip() for say in languages)
    return inert(("\n\n" + "-" * 40 + "\n\n").join(letters) + "\n").encode()
