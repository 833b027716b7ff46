"""Cross-checks on weighings: each finds a slip that would lower the rate."""

import math
from collections.abc import Sequence
from datetime import datetime, timedelta

from shedcheck.methods.weighings import trend
from shedcheck.model.messages import _
from shedcheck.model.numbers import quantity, settled
from shedcheck.model.rule import Outcome, outcome

STEADY = _("a loss that agrees with the other weighings")
_LIGHTEST_HOSE, _LIGHTEST_LITRE = 5, 250


def against_a_sphere(area: float, litres: float) -> float:
    return area / math.cbrt(36 * math.pi * (litres / 1000) ** 2)


def steady_loss(used: float, allowed: float, days: Sequence[float], masses: Sequence[float]) -> Outcome:
    """`used` is the daily loss that the result rests on, and `allowed` the one that would reach the limit."""
    if max(masses) == min(masses):
        return outcome(False, _("every mass is the same"), STEADY, _("Give the weighings with all their decimals."))
    shown = max(trend(days, masses), (masses[0] - masses[-1]) / days[-1])
    gap, is_gain = (shown - used) / allowed, settled(used / allowed) < -0.1
    matters = (gap > 0.1 and shown > 0.75 * allowed) or (gap > 0.03 and shown > allowed)
    found = _(
        "{used} a day for the result, and {shown} by the rows' trend",
        used=quantity(used, "g"),
        shown=quantity(shown, "g"),
    )
    advice = _("Check the mass, sign and date of the first and the last weighing.")
    return outcome(not (is_gain or matters), found, STEADY, advice)


def could_be_full(first: float, litres: float | None) -> Outcome:
    """Kilograms that are taken for grams weigh too little."""
    least = litres * _LIGHTEST_LITRE if litres else _LIGHTEST_HOSE
    advice = _("Give the whole part's mass, and check its unit.")
    return outcome(first >= least, quantity(first, "g"), f"≥ {quantity(least, 'g')}", advice)


def leaves_time_to_soak(first_run: Sequence[datetime], second_run: Sequence[datetime], weeks: float) -> Outcome:
    between = second_run[0] - first_run[-1]
    found = quantity(between / timedelta(weeks=1), "weeks")
    return outcome(between + timedelta(days=1) >= timedelta(weeks=weeks), found, f"≥ {quantity(weeks, 'weeks')}")


def shows_a_loss(share_of_limit: float) -> Outcome:
    """Differences in kilograms that are taken for grams have no other witness."""
    advice = _("Check that the differences are in grams. If they are, give both tanks' masses instead.")
    found = _("{share} % of the limit", share=f"{100 * share_of_limit:.2g}")
    return outcome(share_of_limit >= 0.01, found, "≥ 1 %", advice)
