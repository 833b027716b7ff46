"""Control limits for single measurements, from their moving range."""

from collections.abc import Sequence
from itertools import pairwise

# The mean range of two normal values, in standard deviations: 2 / √π.
_D2, FEWEST = 1.128, 8


def control_limits(values: Sequence[float]) -> tuple[float, float, float] | None:
    """The mean, and three standard deviations to each side. None for values that are few or all alike."""
    if len(values) < FEWEST:
        return None
    mean = sum(values) / len(values)
    spread = 3 * sum(abs(later - earlier) for earlier, later in pairwise(values)) / (len(values) - 1) / _D2
    return (mean - spread, mean, mean + spread) if spread else None
