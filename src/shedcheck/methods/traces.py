"""Piecewise-linear profiles, and logs measured against them."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise
from operator import add, mul, sub

Point = tuple[float, float]


def interpolate(points: Sequence[Point], x: float) -> float:
    """Linear between the points, and level beyond both ends."""
    return interpolate_all(points, [x])[0]


def interpolate_all(points: Sequence[Point], xs: Sequence[float]) -> list[float]:
    """The same for ascending `xs`, a segment at a time because logs are long."""
    start = bisect_right(xs, points[0][0])
    values = [points[0][1]] * start
    for (x0, y0), (x1, y1) in pairwise(points):
        end = bisect_right(xs, x1, start)
        if end > start:
            slope = (y1 - y0) / (x1 - x0)
            values += [y0 + slope * (x - x0) for x in xs[start:end]]
        start = end
    return values + [points[-1][1]] * (len(xs) - start)


def repeated(points: Sequence[Point], times: int) -> list[Point]:
    period = points[-1][0]
    return [points[0], *((x + period * cycle, y) for cycle in range(times) for x, y in points[1:])]


def hourly(temperatures: Sequence[float]) -> list[Point]:
    """Hourly temperatures as points in minutes."""
    return [(60.0 * hour, temperature) for hour, temperature in enumerate(temperatures)]


def time_weighted_mean(times: Sequence[float], values: Sequence[float]) -> float:
    if times[-1] == times[0]:
        return values[0]
    area = sum(map(mul, map(sub, times[1:], times), map(add, values, values[1:])))
    return area / 2 / (times[-1] - times[0])


def envelope(points: Sequence[Point], x: float, slack: float) -> tuple[float, float]:
    """The least and greatest profile value within `slack` of `x`."""
    inside = points[bisect_left(points, (x - slack,)) : bisect_left(points, (x + slack,))]
    values = [*interpolate_all(points, [x - slack, x + slack]), *(y for _x, y in inside)]
    return min(values), max(values)


def extremes(scores: Sequence[float], buckets: int) -> list[int]:
    """Indices that thin a long trace yet keep its ends and the highest and lowest score of each stretch."""
    if len(scores) <= 2 * buckets:
        return list(range(len(scores)))
    size = -(-len(scores) // buckets)
    kept = {0, len(scores) - 1}
    for start in range(0, len(scores), size):
        stretch = scores[start : start + size]
        kept |= {start + stretch.index(min(stretch)), start + stretch.index(max(stretch))}
    return sorted(kept)


def longest_level_run(times: Sequence[float], values: Sequence[float]) -> tuple[int, int]:
    """The first and last index of the longest time during which the value does not change."""
    best, longest, start = (0, 0), 0.0, 0
    for index in range(1, len(values)):
        if values[index] != values[start]:
            start = index
        elif times[index] - times[start] > longest:
            best, longest = (start, index), times[index] - times[start]
    return best
