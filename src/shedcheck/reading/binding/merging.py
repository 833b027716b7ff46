"""Joining several files' rows of one table."""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from typing import Any

from shedcheck.model.record import Rows


class Disagreement(Exception):
    def __init__(self, first: str, second: str) -> None:
        self.places = first, second


def same(first: Any, second: Any) -> bool:
    if isinstance(first, float) and isinstance(second, float):
        return math.isclose(first, second, rel_tol=1e-9, abs_tol=1e-12)
    return bool(first == second)


def _locator(parts: Sequence[Rows], keys: Sequence[Sequence[Any]], order: Sequence[Any]) -> Callable[[str, int], str]:
    def locate(name: str, index: int) -> str:
        rows = [(part, bisect_left(own, order[index])) for part, own in zip(parts, keys, strict=True)]
        holders = [
            (part, row)
            for (part, row), own in zip(rows, keys, strict=True)
            if row < len(own) and own[row] == order[index]
        ]
        for column in (name, *(each for part, _row in holders for each in part.columns)):
            for part, row in holders:
                if column in part.columns and part.columns[column][row] is not None:
                    return part.locate(column, row)
        return ""

    return locate


def merge_rows(parts: Sequence[Rows], by_time: bool) -> Rows:
    """Logs are joined by time, and other tables by row. Raises Disagreement at the first cells that differ."""
    if len(parts) == 1:
        return parts[0]
    if not by_time and (other := next((part for part in parts if part.count != parts[0].count), None)):
        raise Disagreement(*(rows.locate(next(iter(rows.columns)), rows.count - 1) for rows in (parts[0], other)))
    keys: list[Sequence[Any]] = [part.columns["time"] if by_time else range(part.count) for part in parts]
    order = sorted({key for own in keys for key in own})
    positions, locate = {key: index for index, key in enumerate(order)}, _locator(parts, keys, order)
    columns: dict[str, list[Any]] = {}
    for part, own in zip(parts, keys, strict=True):
        indexes = [positions[key] for key in own]
        for name, values in part.columns.items():
            merged = columns.get(name) or columns.setdefault(name, [None] * len(order))
            for row, (index, value) in enumerate(zip(indexes, values, strict=True)):
                if merged[index] is None:
                    merged[index] = value
                elif value is not None and not same(merged[index], value):
                    raise Disagreement(locate(name, index), part.locate(name, row))
    return Rows(columns, len(order), locate)
