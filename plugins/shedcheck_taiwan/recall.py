"""使用中汽車召回改正辦法: the first survey of five vehicles, and the confirmation by ten."""

from collections.abc import Sequence
from statistics import fmean

from shedcheck.kit import Note, Plan, Regulation, Ruled, Tested, _, settled

RECALL = Regulation(
    "使用中汽車召回改正辦法",
    _("The text of {day}", day="2019-06-13"),
    "In-Use Motor Vehicle Recall and Correction Regulations",
)
_CARS = ("tw-car-2008", "tw-car-2012", "tw-car-2019")
_NOTES = (
    Note("reading", _("The text speaks of any pollutant. That it reaches evaporative emissions is our reading.")),
    Note("reading", _("Each vehicle may have one retest. That it had not left the laboratory before is not checked.")),
    Note(
        "reading",
        _(
            "Article 9 is not judged here: two vehicles with the same failed control part, or a defeat device, also fail the survey."
        ),
    ),
)


def _by_the_mean(tests: Sequence[Tested], size: int) -> Ruled:
    if len(tests) < size:
        return Ruled("more", _("The survey takes {size} vehicles.", size=size), size - len(tests))
    mean, failed = settled(fmean(each.share or 0 for each in tests)), sum(not each.passed for each in tests)
    reason = _(
        "The mean is {share} % of the limit. Vehicles over the limit: {failed}.",
        share=f"{100 * mean:.5g}",
        failed=failed,
    )
    return Ruled("fail" if mean > 1 else "pass", reason)


def first_survey(tests: Sequence[Tested]) -> Ruled:
    if sum(not each.passed for each in tests) >= 3:
        return Ruled("fail", _("Three vehicles are over the limit."))
    return _by_the_mean(tests, 5)


def confirmation(tests: Sequence[Tested]) -> Ruled:
    return _by_the_mean(tests, 10)


PLANS = [
    Plan(id, title, RECALL(article), _CARS, "recall", decide, most, _NOTES, retest=True, layout="taiwan")
    for id, title, article, decide, most in (
        ("tw-recall-survey", _("Recall: the first survey"), "第7條、第10條", first_survey, 5),
        ("tw-recall-confirmation", _("Recall: the confirming survey"), "第8條、第10條", confirmation, 10),
    )
]
