"""Deciding on a sample: UN Regulation No. 154 in production, and the chart for vehicles in service."""

from collections.abc import Sequence
from datetime import date

from shedcheck.kit import Note, Plan, Ruled, Tested, Text, _
from shedcheck_europe.texts import EU_WLTP, R154

# For so many vehicles: the most failures with which the sample passes, and the fewest with which it fails.
_CHART = {3: (0, 3), 4: (1, 3), 5: (1, 4), 6: (1, 5), 7: (2, 5), 8: (2, 6), 9: (3, 6), 10: (5, 6)}
_INTERMEDIATE, _EXTREME = 1.3, 2.5
_FURTHER, _ENOUGH, _FIRST_ROUND = 4, 3, 5


def _months_between(first: date, last: date) -> float:
    """Whole on the same day of a later month, and a little more after it."""
    return 12 * (last.year - first.year) + last.month - first.month + (last.day - first.day) / 32


def _further_four(failed: Tested, further: Sequence[Tested], months: int) -> Ruled:
    if len(further) < _FURTHER:
        return Ruled("more", _("A vehicle failed, so four more are tested."), _FURTHER - len(further))
    passed = sum(each.passed and _months_between(failed.day, each.day) <= months for each in further)
    reason = _(
        "Of four further vehicles, {count} passed within {months} months of the first failure. Three must.",
        count=passed,
        months=months,
    )
    return Ruled("pass" if passed >= _ENOUGH else "fail", reason)


def in_production(tests: Sequence[Tested]) -> Ruled:
    if not tests:
        return Ruled("more", _("One vehicle is tested."), 1)
    if tests[0].passed:
        return Ruled("pass", _("The vehicle that was taken at random passed."))
    first_round = _further_four(tests[0], tests[1:_FIRST_ROUND], 6)
    if first_round.outcome != "fail":
        return first_round
    if len(tests) == _FIRST_ROUND:
        return Ruled("more", _("The first round failed, so a new vehicle takes the whole test in the enclosure."), 1)
    if tests[_FIRST_ROUND].passed:
        late = _("The new vehicle was tested more than 24 months after the first failure.")
        is_late = _months_between(tests[0].day, tests[_FIRST_ROUND].day) > 24
        return Ruled(
            "pass", _("The first round failed, and the new vehicle passed the whole test."), 0, late if is_late else ""
        )
    return _further_four(tests[0], tests[_FIRST_ROUND + 1 :], 24)


def _needs_the_enclosure(earlier: Sequence[Tested], test: Tested) -> Text:
    if test.passed and test.share is None and R154.title not in test.regulations:
        return _("Its checks followed another text, whose vent check differs.")
    is_too_little = len(earlier) >= _FIRST_ROUND and test.share is None
    return _("After a failed first round, only the whole test in the enclosure counts.") if is_too_little else ""


def _by_the_chart(tests: Sequence[Tested]) -> Ruled:
    shares, failed, count = [each.share or 0 for each in tests], sum(not each.passed for each in tests), len(tests)
    if any(share >= _EXTREME for share in shares):
        return Ruled("fail", _("One result is an extreme outlier, at 2.5 times the limit or more."))
    if sum(share >= _INTERMEDIATE for share in shares) >= 2:
        return Ruled("fail", _("Two results are intermediate outliers, at 1.3 times the limit or more."))
    tally = _("Vehicles tested: {count}. Failed: {failed}.", count=count, failed=failed)
    most, fewest = _CHART.get(count, (-1, count + 1))
    if failed <= most or failed >= fewest:
        return Ruled("pass" if failed <= most else "fail", tally)
    deciding = (
        n for n, (most, fewest) in _CHART.items() if n > count and (failed <= most or failed + n - count >= fewest)
    )
    return Ruled("more", tally, min(deciding) - count)


def in_service(tests: Sequence[Tested]) -> Ruled:
    is_slow = bool(tests) and _months_between(tests[0].day, tests[-1].day) > 12
    slow = _("The tests span more than 12 months, after which the authority closes the sample or extends it by 6.")
    return _by_the_chart(tests)._replace(warning=slow if is_slow else "")


PLANS = [
    Plan(
        "un-r154-production",
        _("Conformity of production, UN Regulation No. 154"),
        R154("8.3.1 to 8.3.3"),
        ("eu-car-wltp",),
        "production",
        in_production,
        2 * _FIRST_ROUND,
        (
            Note(
                "reading",
                _(
                    "The new sample after a failed first round is read as one vehicle, and the periods for four further vehicles run from the very first failure."
                ),
            ),
        ),
        leaves_out=_needs_the_enclosure,
    ),
    Plan(
        "eu-in-service",
        _("In-service conformity, for types approved from 2020"),
        EU_WLTP("Annex II, Part B, 5.10"),
        ("eu-car-wltp", "eu-car-r83"),
        "in_service",
        in_service,
        max(_CHART),
        (
            Note("reading", _("Outliers fail the sample at any size, even where the chart would pass it.")),
            Note(
                "unconfirmed",
                _(
                    "Annex II was replaced in 2023, and its new text was not seen. UN Regulation No. 83, 08 series, has the same chart."
                ),
            ),
        ),
    ),
]
