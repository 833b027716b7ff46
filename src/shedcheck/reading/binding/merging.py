"""Joining two files' rows of one table."""

import math
from collections.abc import Callable
from typing import Any

from shedcheck.model.record import Rows


def same(first: Any, second: Any) -> bool:
    if isinstance(first, float) and isinstance(second, float):
        return math.isclose(first, second, rel_tol=1e-9, abs_tol=1e-12)
    return bool(first == second)


def merge_rows(first: Rows, second: Rows, by_time: bool, conflict: Callable[[str, str], None]) -> Rows:
    """Logs are joined by time, and other tables by row. `conflict` is told of the first cells that disagree."""
    if not by_time and first.count != second.count:
        conflict(*(rows.locate(next(iter(rows.columns)), rows.count - 1) for rows in (first, second)))
        return first
    keys = [rows.columns["time"] if by_time else range(rows.count) for rows in (first, second)]
    positions = [{key: row for row, key in enumerate(own)} for own in keys]
    order = sorted({*keys[0], *keys[1]})

    def holders(name: str, key: Any) -> list[tuple[Rows, int]]:
        pairs = zip((first, second), positions, strict=True)
        held = [(rows, own[key]) for rows, own in pairs if name in rows.columns and key in own]
        return [(rows, row) for rows, row in held if rows.columns[name][row] is not None]

    columns: dict[str, list[Any]] = {}
    for name in {**first.columns, **second.columns}:
        columns[name] = []
        for key in order:
            held = holders(name, key)
            values = [rows.columns[name][row] for rows, row in held]
            if len(values) == 2 and not same(*values):
                conflict(*(rows.locate(name, row) for rows, row in held))
                return first
            columns[name].append(values[0] if values else None)

    def locate(name: str, index: int) -> str:
        for column in (name, *columns):
            for rows, row in holders(column, order[index]):
                return rows.locate(column, row)
        return ""

    return Rows(columns, len(order), locate)
