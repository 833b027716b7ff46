"""The arithmetic of a part that is weighed over days. Losses are in grams a day."""

from collections.abc import Sequence
from itertools import combinations, pairwise
from statistics import fmean, median

_WEEK, _MOST_ROWS = 7, 120


def _losses(days: Sequence[float], masses: Sequence[float]) -> list[float]:
    return [
        (before - after) / (end - start) for (start, before), (end, after) in pairwise(zip(days, masses, strict=True))
    ]


def _one_a_day(days: Sequence[float], masses: Sequence[float]) -> tuple[list[float], list[float]]:
    """A weighing belongs to the day that it is nearest to, and each day's first counts."""
    first = sorted({round(day): n for n, day in reversed(list(enumerate(days)))}.values())
    kept = first if len(first) > 1 else [0, len(days) - 1]
    return [days[n] for n in kept], [masses[n] for n in kept]


def mean_daily_loss(days: Sequence[float], masses: Sequence[float]) -> float:
    return fmean(_losses(*_one_a_day(days, masses)))


def trend(days: Sequence[float], masses: Sequence[float]) -> float:
    """The loss that most rows show, which one slip cannot move: the median over all pairs of weighings."""
    days, masses = _one_a_day(days, masses)
    rows = list(zip(days, masses, strict=True))[:_MOST_ROWS]
    over_pairs = median((before - after) / (end - start) for (start, before), (end, after) in combinations(rows, 2))
    # Differences that were copied without their minus signs fall and rise again, in steps of the true size.
    step = median(map(abs, _losses(days, masses)))
    return step if step > 1.5 * over_pairs and 0 <= min(masses) <= step < max(masses) / 3 else over_pairs


def most_days_missed(days: Sequence[float]) -> int:
    """In any seven days in a row."""
    weighed, last = {round(day) for day in days}, round(days[-1])
    starts = range(1, max(1, last - _WEEK + 1) + 1)
    return max(sum(day not in weighed for day in range(start, min(start + _WEEK - 1, last) + 1)) for start in starts)
