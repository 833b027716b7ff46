"""What level lines alone tell of a table: headings in tiers, and labels that stand for several rows."""

from collections.abc import Sequence
from itertools import pairwise

from shedcheck.model.copies import replace
from shedcheck.reading.formats.documents.pieces import Box, Page, Phrase, is_figure
from shedcheck.reading.formats.documents.wrapping import Line, box_of, lines_of, overlap

Stack = list[Phrase]
_TALLEST_BAND = 6


def _moved(phrase: Phrase, shift: float) -> Phrase:
    box = phrase.box._replace(top=phrase.box.top + shift, bottom=phrase.box.bottom + shift)
    return replace(phrase, box=box, printed=phrase.printed or phrase.box) if shift else phrase


def with_group_labels_on_top(phrases: Sequence[Phrase], page: Page) -> list[Phrase]:
    """A label that is centred beside several ruled rows moves to the first, where a workbook would have it."""
    moved = []
    for phrase in phrases:
        box, own = phrase.box, [rule.at for rule in page.across if rule.start - 2 <= phrase.box.x <= rule.end + 2]
        top, bottom = max((y for y in own if y < box.y), default=0), min((y for y in own if y > box.y), default=0)
        between = sorted(
            rule.at
            for rule in page.across
            if top and top + 3 < rule.at < bottom - 3 and rule.start > box.right - 2 and rule.end - rule.start > 60
        )
        first = [
            each.box.y for each in phrases if between and top < each.box.y < between[0] and each.box.left > box.right
        ]
        alone = (
            not any(
                each is not phrase
                and top < each.box.y < bottom
                and overlap(each.box, box) > 0
                and abs(each.box.y - box.y) > 1.6 * box.height
                for each in phrases
            )
            if first
            else False
        )
        shift = (
            (top + between[0]) / 2 - (top + bottom) / 2 if alone and abs(box.y - (top + bottom) / 2) < box.height else 0
        )
        moved.append(_moved(phrase, shift))
    return moved


def _lies_between(line: Line, above: Line, below: Line) -> bool:
    up, down = line[0].box.y - above[0].box.y, below[0].box.y - line[0].box.y
    are_rows = len(above) > 2 and all(any(is_figure(each.text) for each in row) for row in (above, below))
    is_free = all(overlap(own.box, other.box) < 0 for own in line for other in (*above, *below))
    return are_rows and is_free and abs(up - down) < 0.25 * up and up < 1.3 * line[0].box.height


def with_centred_lines_on_top(phrases: Sequence[Phrase]) -> list[Phrase]:
    """So do a label and a result that are centred beside two rows with no line between them."""
    lines, shifts = lines_of(phrases), dict[int, float]()
    for above, line, below in zip(lines, lines[1:], lines[2:], strict=False):
        if line[0].box.left < above[0].box.left and _lies_between(line, above, below):
            shifts |= {id(each): above[0].box.y - each.box.y for each in line}
    return [_moved(each, shifts.get(id(each), 0)) for each in phrases]


def _stacks(lines: Sequence[Line]) -> list[Stack]:
    stacks: list[Stack] = []
    for phrase in (each for line in lines for each in line):
        if stack := next((each for each in stacks if overlap(box_of(each), phrase.box) > 1), None):
            stack.append(phrase)
        else:
            stacks.append([phrase])
    return sorted(stacks, key=lambda each: box_of(each).left)


def _under(upper: Box, lower: Line, others: Sequence[Phrase]) -> list[Phrase]:
    """The headings that one above them is centred over."""
    free = [
        each
        for each in lower
        if not any(overlap(other.box, each.box) > 1 and other.box.y < each.box.y for other in others)
    ]
    runs = [
        lower[a:b]
        for a in range(len(lower))
        for b in range(a + 2, len(lower) + 1)
        if all(each in free for each in lower[a:b])
    ]
    centred = [
        run
        for run in runs
        if abs(box_of(run).x - upper.x) < 0.14 * box_of(run).width and box_of(run).left < upper.left + upper.height
    ]
    return max(centred, key=len, default=[])


def _tiers(lines: Sequence[Line]) -> list[list[tuple[Stack, Box]]] | None:
    uppers: list[tuple[Stack, Box]] = []
    above = [each for line in lines[:-1] for each in line]
    for stack in _stacks(lines[:-1]):
        for index, lower in enumerate(lines[1:], 1):
            own = [each for each in stack if any(each in line for line in lines[:index])]
            others = [each for each in above if each not in stack]
            if own and (run := _under(box_of(own), lower, others)):
                uppers.append((own, box_of(run)))
                break
    rest = [[each for each in line if not any(each in own for own, _box in uppers)] for line in lines]
    stacks = _stacks([line for line in rest if line])
    interleaved = any(
        not any(overlap(a.box, b.box) > 1 for a in first for b in second) for first, second in pairwise(lines)
    )
    merges = any(len({round(each.box.y) for each in stack}) < len(stack) for stack in stacks)
    if merges or not (uppers or interleaved):
        return None
    return [row for row in (uppers, [(stack, box_of(stack)) for stack in stacks]) if row]


def heading_bands(phrases: Sequence[Phrase], page: Page) -> tuple[list[list[tuple[Stack, Box]]], list[Phrase]]:
    """The rows of headings that stand on several lines between two level lines, and the phrases that are left."""
    rows, taken = [], set[int]()
    wide = [rule for rule in (*page.across, *page.edges) if rule.end - rule.start > 200]
    for top, bottom in pairwise(sorted(rule.at for rule in wide)):
        inside = [each for each in phrases if top < each.box.y < bottom]
        if (
            len(inside) < 3
            or bottom - top > _TALLEST_BAND * inside[0].box.height
            or any(is_figure(each.text) and each.text[-1].isdigit() for each in inside)
        ):
            continue
        lines = lines_of(inside)
        if len(lines) > 1 and len(_stacks(lines)) > 2 and (tiers := _tiers(lines)):
            rows += tiers
            taken |= set(map(id, inside))
    return rows, [each for each in phrases if id(each) not in taken]
