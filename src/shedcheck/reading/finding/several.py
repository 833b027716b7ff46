"""The tests that one document holds, one after another or side by side. They are never blended."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from shedcheck.reading.claims import Fragment, Raw
from shedcheck.reading.finding.workbooks import find_in_workbook
from shedcheck.reading.formats.workbook import Paper
from shedcheck.reading.labels import Labels
from shedcheck.reading.spelling.text import is_blank, shown

_NAMES = ("report.number", "vehicle.vin", "sample.name", "fuel.batch", "vehicle.model", "report.tested_on")
_NUMBERED = re.compile(
    r"(?:test|run|vehicle|car|sample|specimen|batch|lot|[測测][試试]|[試试][驗验]|[車车][輛辆]|[樣样][車车品件])\s*(?:no\.?|#)?\s*(?:\d{1,2}|[A-F]|I{1,3}|high|low|[HL]|[一二三四五])(?![a-z\d])"
    r"|第\s*[\d一二三四五]\s*[次台輛辆]|\d\s*[#號号]\s*[樣样車车]?|\d(?:st|nd|rd|th) (?:test|run|vehicle)",
    re.IGNORECASE,
)
_MOST_TESTS = 50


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
        if not measured or len({key for _row, key in changed}) < 2:
            return starts
        ended = max(row for key, (row, _raw) in first.items() if row < measured[0][0] and _is_measured(key, labels))
        cut, opened = next(each for each in again if each[0] > ended)
        starts = starts or [_top(paper, opened, max((row for row, _key, _raw in claims if row < opened), default=-1))]
        starts.append(_top(paper, cut, max(ended, *(row for row, _key, _raw in claims if row < cut))))
        claims = [each for each in claims if each[0] >= starts[-1]]


def _top(paper: Paper, row: int, floor: int) -> int:
    """Back over the headings and titles above a row, to a page's top if one is near."""
    return max((each for each in paper.page_starts if floor < each <= row), default=floor + 1)


def _one_after_another(paper: Paper, fragment: Fragment, labels: Labels) -> Iterator[tuple[str, str, Paper]]:
    sheet, starts = paper.sheets[0], _starts(paper, fragment, labels)
    for start, end in pairwise([*starts, len(sheet.rows)] if starts else []):
        rows = [cells if row < starts[0] or start <= row < end else [] for row, cells in enumerate(sheet.rows[:end])]
        yield "", next(sheet.at(row, 0) for row in range(start, end) if sheet.rows[row]), paper.with_rows(rows)


def _block(rows: Sequence[list[Any]], row: int) -> range:
    return range(row, next((each for each in range(row, len(rows)) if not rows[each]), len(rows)))


def _side_by_side(paper: Paper, labels: Labels) -> Iterator[tuple[str, str, Paper]]:
    """Columns or rows that are headed “Test 1” and “Test 2”, or that have a vehicle or a number each."""
    sheet = paper.sheets[0]

    def identifies(cell: Any) -> bool:
        ideas = labels.vocabulary.meaning(shown(cell)).ideas
        return (
            "vin" in ideas
            or ("number" in ideas and bool(ideas & {"job", "report", "vehicle", "sample", "batch"}))
            or ideas in ({"vehicle"}, {"sample"}, {"model"}, {"vehicle", "model"}, {"batch"})
        )

    def numbered(cell: Any) -> bool:
        return bool(_NUMBERED.match(shown(cell)))

    columns: dict[int, list[tuple[int, int]]] = {}
    lines: dict[int, list[tuple[int, int]]] = {}
    covered = -1
    for row in (row for row in range(len(sheet.rows)) if len(sheet.filled(row)) > 1):
        cells, block = sheet.filled(row), _block(sheet.rows, row)
        if row <= covered:
            continue
        heads = [column for column, cell in cells if numbered(cell)]
        if (
            len(heads) < 2
            and identifies(cells[0][1])
            and len({shown(cell) for _c, cell in cells[1:]}) == len(cells) - 1
        ):
            heads = [
                column
                for column, cell in cells[1:]
                if not labels.vocabulary.meaning(shown(cell)).whole or numbered(cell)
            ]
            heads = heads if len(heads) == len(cells) - 1 else []
        named = next((column for column, cell in cells if identifies(cell)), cells[0][0])
        below = [
            each
            for each in block[1:]
            if not is_blank(cell := sheet.cell(each, named)) and (numbered(cell) or identifies(sheet.cell(row, named)))
        ]
        if len(heads) > 1:
            covered = block[-1]
            for index, column in enumerate(heads):
                columns.setdefault(index, []).append((row, column))
        elif len(below) > 1 and len(cells) > 2 and not any(shown(cell)[:1].isdigit() for _c, cell in cells):
            covered = block[-1]
            for index, each in enumerate(below):
                lines.setdefault(index, []).append((each, named))
    for index, own in list(columns.items())[:_MOST_TESTS]:
        rows = [[*cells] for cells in sheet.rows]
        for number, places in columns.items():
            for top, column in places:
                for row in _block(sheet.rows, top):
                    if (
                        number != index
                        and column < len(rows[row])
                        and sheet.widths.get((row, column), 1) <= sheet.widths.get((top, column), 1)
                    ):
                        width = min(sheet.widths.get((top, column), 1), len(rows[row]) - column)
                        rows[row][column : column + width] = [""] * width
                if number == index and numbered(sheet.cell(top, column)):
                    rows[top][column] = "Result" + _NUMBERED.sub("", sheet.cell(top, column), 1)
        yield shown(sheet.cell(*own[0])), sheet.at(*own[0]), paper.with_rows(rows)
    for index, own in list(lines.items())[:_MOST_TESTS] if not columns else ():
        others = {row for number, places in lines.items() if number != index for row, _column in places}
        rows = [[*cells] for row, cells in enumerate(sheet.rows)]
        for row, column in own:
            rows[row][column] = "" if numbered(rows[row][column]) else rows[row][column]
        yield shown(sheet.cell(*own[0])), sheet.at(*own[0]), paper.without_rows(rows, others)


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
    parts = list(_one_after_another(paper, fragment, labels))[:_MOST_TESTS]
    in_turn = bool(parts)
    parts = parts or list(_side_by_side(paper, labels))
    fragments = [find_in_workbook(each, labels) for _heading, _place, each in parts]
    if not (in_turn or _are_tests(fragments, labels)):
        return []
    return [
        Test(heading or _name(own, fragments), place, each)
        for (heading, place, each), own in zip(parts, fragments, strict=True)
    ]
