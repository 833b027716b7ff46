"""Giving the cells of neighbouring rows their columns."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, zip_longest

from shedcheck.model.copies import replace
from shedcheck.reading.formats.documents.pieces import Cell, Row, is_figure

Span = tuple[float, float]
# A cell, its first column and how many it covers.
Placing = list[tuple[Cell, int, int]]
_SLACK = 2.5
# Three digits alone may be the end of “1 500”.
_BEGINS_A_CELL = re.compile(r"\d+[.,]\d+$|\d[a-c]$|\d{1,4}[-/.]\d\d?[-/.]\d{2,4}\b")


def _covered(cell: Cell, columns: Sequence[Span]) -> list[int]:
    return [
        n
        for n, (left, right) in enumerate(columns)
        if min(right, cell.right) - max(left, cell.left) > min(_SLACK, (cell.right - cell.left) / 3)
    ]


def _has_figures(row: Row) -> bool:
    return any(is_figure(cell.text) for cell in row.cells[1:])


def _has_digits(row: Row) -> bool:
    return any(cell.text.lstrip("±<> ")[:1].isdigit() for cell in row.cells[1:])


def _columns(rows: Sequence[Row]) -> list[Span]:
    """From the rows with most cells. Print widens its column as far as the next allows, and a box is what it is."""
    columns: list[Span] = []
    for row in sorted(rows, key=lambda each: (-len(each.cells), not each.ruled, not _has_figures(each))):
        covered = [_covered(cell, columns) for cell in row.cells]
        for cell, own in zip(row.cells, covered, strict=True) if len(row.cells) > 1 else ():
            if not own:
                columns.append((cell.left, cell.right))
            elif len(own) == 1 and not row.ruled and covered.count(own) == 1:
                left, right = columns[own[0]]
                columns[own[0]] = min(left, cell.left), max(right, cell.right)
        columns.sort()
    return columns if any(row.ruled for row in rows) else _with_headings_over_their_figures(columns, rows)


def _with_headings_over_their_figures(columns: list[Span], rows: Sequence[Row]) -> list[Span]:
    """A heading set to the left and figures set to the right need not overlap."""
    while True:
        used = [
            {
                n
                for n, row in enumerate(rows)
                if len(row.cells) > 1 and any(_covered(cell, columns) == [column] for cell in row.cells)
            }
            for column in range(len(columns))
        ]
        options = [
            (columns[n + 1][0] - columns[n][1], n)
            for n, (first, second) in enumerate(pairwise(used))
            if first
            and second
            and (max(first) < min(second) or max(second) < min(first))
            and (min(first, second, key=min) <= {0, 1})
            and not _has_figures(rows[min(first | second)])
            and n
        ]
        if not options:
            return columns
        n = min(options)[1]
        columns[n : n + 2] = [(columns[n][0], columns[n + 1][1])]


def _fits(rows: Sequence[Row], columns: Sequence[Span]) -> bool:
    """Whether further rows keep to the columns of those above them."""
    own = _columns(rows)
    covered = [_covered(Cell("", left, right, ""), columns) for left, right in own]
    return all(len(each) == 1 for each in covered) and len({each[0] for each in covered}) == len(covered)


def _heads(row: Row, columns: Sequence[Span]) -> bool:
    """Every column of figures has a heading, though one may have two, and the labels' none."""
    covered = [_covered(cell, columns) for cell in row.cells]
    headed = {n for each in covered for n in each}
    return len(columns) > 3 and sum(len(each) > 1 for each in covered) < 2 and headed >= set(range(1, len(columns)))


def _spread(upper: Sequence[Cell], columns: Sequence[Span], placing: Placing) -> Iterator[tuple[Cell, int, int]]:
    """A heading that is centred over several columns belongs to them all."""
    for index, (cell, first, count) in enumerate(placing):
        least = placing[index - 1][1] + placing[index - 1][2] if index else min(1, first)
        most = placing[index + 1][1] if index + 1 < len(placing) else len(columns)
        middle = (cell.left + cell.right) / 2
        options = [
            (a, b)
            for a in range(least, first + 1)
            for b in range(max(a, first + count - 2), most)
            if columns[a][0] - 12 <= cell.left and b > a
        ]
        best = min(
            options, key=lambda ends: abs((columns[ends[0]][0] + columns[ends[1]][1]) / 2 - middle), default=None
        )
        begins_with_it = (
            min(abs(cell.left - columns[first][0]), abs(middle - sum(columns[first]) / 2)) < 1.5
            and count == 1
            and (not best or best[1] - best[0] != 2 or abs(cell.left - columns[first][0]) < 1.5)
        )
        if (
            best
            and not begins_with_it
            and abs((columns[best[0]][0] + columns[best[1]][1]) / 2 - middle)
            < 0.2 * (columns[best[1]][1] - columns[best[0]][0])
        ):
            placing[index] = cell, best[0], best[1] - best[0] + 1
        yield placing[index]


def _placing(row: Row, columns: Sequence[Span]) -> Placing:
    placing: Placing = []
    for cell in row.cells:
        covered = _covered(cell, columns) or [sum(left < cell.left for left, _right in columns[1:])]
        free = placing[-1][1] + 1 if placing else 0
        if row.ruled and len(covered) > 1:
            # Where boxes are staggered, a column belongs to the box that holds its middle.
            covered = [n for n in covered if cell.left < sum(columns[n]) / 2 < cell.right] or covered
        first = max(covered[0], free)
        placing.append((cell, first, max(1, covered[-1] - first + 1)))
    return placing


def _parted(cell: Cell, columns: Sequence[Span]) -> Iterator[Cell]:
    """Figures that fill their columns may leave only one space between them."""
    covered, width = _covered(cell, columns), (cell.right - cell.left) / len(cell.text)
    if len(covered) > 1:
        gap = (columns[covered[-2]][1] + columns[covered[-1]][0]) / 2
        spaces = [n for n, each in enumerate(cell.text) if each == " "]
        cut = min(spaces, key=lambda n: abs(cell.left + (n + 0.5) * width - gap), default=0)
        head, tail, at = cell.text[:cut], cell.text[cut + 1 :], cell.left + (cut + 0.5) * width
        if cut and abs(at - gap) < 2.5 * width and _BEGINS_A_CELL.match(tail):
            yield from _parted(replace(cell, text=head, right=min(at, columns[covered[-2]][1])), columns)
            yield replace(cell, text=tail, left=max(at, columns[covered[-1]][0]))
            return
    yield cell


def _closed_up(cells: Sequence[Cell], columns: Sequence[Span]) -> list[Cell]:
    """“Date” and “Time” may head one column. The second must not push the further headings along."""
    joined: list[Cell] = []
    for cell, following in zip_longest(cells, cells[1:]):
        own = _covered(cell, columns)
        shares = joined and len(own) == 1 and own == _covered(joined[-1], columns) and not is_figure(cell.text)
        if shares and following and own[0] + 1 in _covered(following, columns):
            joined[-1] = replace(joined[-1], text=f"{joined[-1].text} {cell.text}", right=cell.right)
        else:
            joined.append(cell)
    return joined


def _placed(rows: Sequence[Row]) -> Iterator[tuple[Row, Placing]]:
    columns = _columns(rows)
    for index, row in enumerate(rows):
        below = rows[index + 1] if index + 1 < len(rows) else row
        if len(row.cells) > 2 and not (row.ruled or row.tiered) and _has_figures(rows[index - 1]) | _has_figures(below):
            row.cells = _closed_up([part for cell in row.cells for part in _parted(cell, columns)], columns)
        if row.tiered:
            yield row, _placing(row, columns)
        elif len(row.cells) == 1 and not (row.ruled and columns and row.cells[0].left > columns[0][1] - _SLACK):
            yield row, [(row.cells[0], 0, 1)]
        elif not (row.ruled or _has_figures(row) or _has_figures(below) or index) and len(below.cells) > len(row.cells):
            yield row, list(_spread(row.cells, columns, _placing(row, columns)))
        else:
            yield row, _placing(row, columns)


def _is_title(row: Row) -> bool:
    return len(row.cells) == 1 and not row.tiered


def _runs(rows: Sequence[Row]) -> list[list[Row]]:
    runs: list[list[Row]] = []
    for row in rows:
        last = runs[-1][-1] if runs else None
        if not last or (row.apart and not last.tiered) or row.opens_page or _is_title(row) != _is_title(last):
            runs.append([])
        runs[-1].append(row)
    return runs


def _goes_on(block: Sequence[Row], titles: Sequence[Row], run: Sequence[Row]) -> bool:
    """A table goes on over a subheading or a page's end if it keeps to its columns."""
    between, first, last = [*titles, run[0]], run[0], block[-1]
    turns_the_page = any(each.opens_page for each in between)
    if not any(each.apart for each in between) and len(titles) < (4 if turns_the_page else 2):
        one_grid = all(each.ruled and not each.opens_page for each in (last, *between))
        if one_grid and any(each.cells[0].left > block[0].cells[0].right - _SLACK for each in titles):
            return True
        if last.ruled == first.ruled and _fits(run, _columns(block)):
            return True
    is_a_bare_table = not (titles or first.ruled or _has_figures(block[0])) and any(map(_has_figures, block))
    if is_a_bare_table and _has_figures(first) and len(run) < 4 and _fits(run, _columns(block)):
        # A total often stands apart from its parts, and a figure in its row may be a limit.
        return True
    heads = max(block[-2:], key=lambda row: len(row.cells))
    awaits_figures = len(heads.cells) > 4 and not any(map(_has_digits, block[-2:] if heads is not last else [last]))
    if awaits_figures and not titles and any(map(_has_digits, run[:2])) and _heads(heads, _columns(run)):
        return True
    if not any(map(_has_figures, run[: 1 + (len(first.cells) > 3)])) or max(len(row.cells) for row in run[:4]) < 3:
        return False
    if len(block) < 4 and len(titles) < 1 + (len(last.cells) > 3) and not any(map(_has_figures, block)):
        # Headings may stand well above their figures.
        return len(last.cells) > 2 and (_fits([last], _columns(run)) or _heads(last, _columns(run)))
    # With so many columns, keeping to them is no chance.
    return len(titles) < 2 and len(first.cells) > 4 and last.ruled == first.ruled and _fits([first], _columns(block))


def blocks_of(rows: Sequence[Row]) -> Iterator[list[tuple[Row, Placing]]]:
    """Rows that share their columns."""
    block: list[Row] = []
    titles: list[Row] = []
    for run in _runs(rows):
        if _is_title(run[0]):
            titles += run
            continue
        if block and _goes_on(block, titles, run):
            block += [*titles, *run]
        else:
            yield from (list(_placed(each)) for each in (block, titles) if each)
            block = run
        titles = []
    yield from (list(_placed(each)) for each in (block, titles) if each)
