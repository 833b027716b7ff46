"""The tests that one document holds, one after another or side by side. They are never blended."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from shedcheck.reading.claims import Fragment, Raw
from shedcheck.reading.finding.side_by_side import MOST_TESTS, Part, side_by_side
from shedcheck.reading.finding.workbooks import find_in_workbook
from shedcheck.reading.formats.workbook import Paper
from shedcheck.reading.labels import Labels
from shedcheck.reading.spelling.text import shown

_NAMES = ("report.number", "vehicle.vin", "sample.name", "fuel.batch", "vehicle.model", "report.tested_on")


class Test(NamedTuple):
    name: str
    place: str
    paper: Paper


def _figure(raw: Raw) -> tuple[float, float] | None:
    """The number, and half a unit of its last decimal."""
    match = re.match(r"[<>≤≥ ]*(-?\d+)(?:[.,](\d+))?", shown(raw.value))
    return (float(f"{match[1]}.{match[2] or 0}"), 0.5 * 10.0 ** -len(match[2] or "")) if match else None


def _is_measured(key: str, labels: Labels) -> bool:
    cell = labels.cell_of(key)
    field = labels.tables[cell[0]].columns[cell[2]] if cell else labels.fields.get(key)
    return (
        bool(field and field.kind == "number")
        and key != "declared.limit"
        and key.startswith(("declared.", "hot_soak.", "diurnal.", "crankcase.", "fuel.properties."))
    )


def _differ(key: str, first: Raw, second: Raw) -> bool:
    if key in _NAMES:
        return shown(first.value) != shown(second.value)
    if not ((one := _figure(first)) and (other := _figure(second))):
        return False
    # A summary may repeat a result with fewer decimals, or in milligrams.
    return all(
        abs(one[0] * a - other[0] * b) > max(one[1] * a, other[1] * b) * 1.01 for a, b in ((1, 1), (1000, 1), (1, 1000))
    )


def _name(fragment: Fragment, others: Sequence[Fragment]) -> str:
    """What tells it from the others."""
    for key in _NAMES:
        own = [shown(raw.value) for each, raw in fragment.values if each == key][:1]
        if own and not any(
            each == key and shown(raw.value) == own[0]
            for other in others
            if other is not fragment
            for each, raw in other.values
        ):
            return own[0]
    return ""


def _starts(paper: Paper, fragment: Fragment, labels: Labels) -> list[int]:
    """The first row of each test. Another begins where the same things are stated again, with other values."""
    row_of = {place: row for (row, _column), place in reversed(paper.sheets[0].places.items())}
    claims = sorted(
        ((row_of[raw.at], key, raw) for key, raw in fragment.values if raw.at in row_of), key=lambda each: each[0]
    )
    starts: list[int] = []
    while True:
        first: dict[str, tuple[int, Raw]] = {}
        again, changed = list[tuple[int, int]](), list[tuple[int, str]]()
        for row, key, raw in claims:
            if (earlier := first.setdefault(key, (row, raw)))[0] < row:
                again.append((row, earlier[0]))
                changed += [(row, key)] * (
                    (key in _NAMES or _is_measured(key, labels)) and _differ(key, earlier[1], raw)
                )
        measured = [(row, key) for row, key in changed if _is_measured(key, labels)]
        keys = {key for _row, key in changed}
        if "vehicle.vin" in keys and not measured:
            other = next(row for row, key in changed if key == "vehicle.vin")
            figures = [(row, key) for row, key, _raw in claims if _is_measured(key, labels)]
            measured = [each for each in figures if figures[0][0] < other < each[0]]
        # Where one phase's readings alone differ, a title was likelier missed. They are left out as given twice.
        tables = {cell[0] if (cell := labels.cell_of(key)) else "" for key in keys}
        if len(tables) == 1 and tables <= {"hot_soak.readings", "diurnal.readings"}:
            return starts
        if not measured or (len(keys) < 2 and not keys & {"declared.total", "vehicle.vin"}):
            return starts
        ended = max(row for key, (row, _raw) in first.items() if row < measured[0][0] and _is_measured(key, labels))
        cut, opened = next((each for each in again if each[0] > ended), again[-1])
        starts = starts or [_top(paper, opened, max((row for row, _key, _raw in claims if row < opened), default=-1))]
        starts.append(_top(paper, cut, max(ended, *(row for row, _key, _raw in claims if row < cut))))
        claims = [each for each in claims if each[0] >= starts[-1]]


def _top(paper: Paper, row: int, floor: int) -> int:
    """Back over the headings and titles above a row, to a page's top if one is near."""
    return max((each for each in paper.page_starts if floor < each <= row), default=floor + 1)


def _one_after_another(paper: Paper, fragment: Fragment, labels: Labels) -> Iterator[Part]:
    sheet, starts = paper.sheets[0], _starts(paper, fragment, labels)
    for start, end in pairwise([*starts, len(sheet.rows)] if starts else []):
        rows = [cells if row < starts[0] or start <= row < end else [] for row, cells in enumerate(sheet.rows[:end])]
        yield "", next(sheet.at(row, 0) for row in range(start, end) if sheet.rows[row]), paper.with_rows(rows)


def _are_tests(fragments: Sequence[Fragment], labels: Labels) -> bool:
    figures = [
        {key: raw for key, raw in each.values if key in labels.fields and _is_measured(key, labels)}
        for each in fragments
    ]
    return any(
        _differ(key, one[key], other[key]) for one, other in pairwise(figures) for key in one.keys() & other.keys()
    )


def tests_in(paper: Paper, fragment: Fragment, labels: Labels) -> list[Test]:
    """None if it holds one. `fragment` is what the whole of it gave."""
    parts = list(_one_after_another(paper, fragment, labels))[:MOST_TESTS]
    in_turn = bool(parts)
    parts = parts or list(side_by_side(paper, labels))
    fragments = [find_in_workbook(each, labels) for _heading, _place, each in parts]
    if not (in_turn or _are_tests(fragments, labels)):
        return []
    return [
        Test(heading or _name(own, fragments), place, each)
        for (heading, place, each), own in zip(parts, fragments, strict=True)
    ]
