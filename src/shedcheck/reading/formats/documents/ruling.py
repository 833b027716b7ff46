"""A page's ruling lines, and the boxes that they make."""

from collections.abc import Iterable, Sequence

from shedcheck.reading.formats.documents.pieces import Box, Page, Rule

NEAR = 2.5


def merged(rules: Iterable[Rule]) -> list[Rule]:
    """Pieces of one line, and double lines, as one."""
    levels: list[list[Rule]] = []
    for rule in sorted(rules):
        if not levels or rule.at - levels[-1][-1].at > NEAR * 0.8 or rule.at - levels[-1][0].at > 2 * NEAR:
            levels.append([])
        levels[-1].append(rule)
    whole: list[Rule] = []
    for level in levels:
        at, first = sum(each.at for each in level) / len(level), len(whole)
        for rule in sorted(level, key=lambda each: each.start):
            if len(whole) > first and rule.start <= whole[-1].end + NEAR:
                whole[-1] = Rule(at, whole[-1].start, max(whole[-1].end, rule.end))
            else:
                whole.append(Rule(at, rule.start, rule.end))
    return whole


def _either_side(rules: Sequence[Rule], at: float, along: float) -> tuple[Rule | None, Rule | None]:
    crossing = [each for each in rules if each.start - 1 <= along <= each.end + 1]
    return max((e for e in crossing if e.at < at), default=None), min((e for e in crossing if e.at >= at), default=None)


def cell_around(box: Box, page: Page) -> Box | None:
    """A table may lack its outer lines, and one that runs over a page may lack its first or last."""
    left, right = _either_side(page.down, box.x, box.y)
    if not (walls := [each for each in (left, right) if each]):
        return None
    top, bottom = max(each.start for each in walls), min(each.end for each in walls)
    beside = [
        each
        for each in page.across
        if top - NEAR <= each.at <= bottom + NEAR
        and any(each.start - NEAR <= wall.at <= each.end + NEAR for wall in walls)
    ]
    above, below = _either_side(beside, box.y, box.x)
    if not (floors := [each for each in (above, below) if each]):
        return None
    return Box(
        left.at if left else min(each.start for each in floors),
        above.at if above else top,
        right.at if right else max(each.end for each in floors),
        below.at if below else bottom,
    )


def is_struck_out(box: Box, page: Page) -> bool:
    return any(
        abs(rule.at - box.y) < 0.22 * box.height
        and min(rule.end, box.right) - max(rule.start, box.left) > box.height
        and rule.end - rule.start < box.width + 2 * box.height
        for rule in page.across
    )


def parts(page: Page, upper: Box, lower: Box) -> bool:
    """Whether a line or a band's edge lies between two lines of print. An underline does not count."""
    left, right = min(upper.left, lower.left), max(upper.right, lower.right)
    return any(
        upper.y < rule.at < lower.y and min(rule.end, right) - max(rule.start, left) > 0.6 * (right - left)
        for rule in (*page.across, *page.edges)
    )
