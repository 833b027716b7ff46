"""Which lines of print with no boxes around them make one row, as a label that wraps does with its value."""

import re
from collections.abc import Iterable, Sequence
from statistics import median

from shedcheck.reading.formats.documents.pieces import CLAUSE, Box, Page, Phrase, around, has_han, is_figure
from shedcheck.reading.formats.documents.ruling import parts

Line = list[Phrase]
_GOES_ON = re.compile(
    r"(?:[,+@/&(（、，–-]|\b(?:of|the|at|in|for|and|to|with|per|by|on|after|before|including|incl\.))$"
)
_CARRIES_ON = re.compile(r"[a-z(（\[+/@&]")


def lines_of(phrases: Iterable[Phrase]) -> list[Line]:
    lines: list[Line] = []
    for phrase in sorted(phrases, key=lambda each: each.box.y):
        last = lines[-1] if lines else []
        if (
            not last
            or phrase.box.y - last[0].box.y > 0.36 * max(last[0].box.height, phrase.box.height)
            or any(overlap(each.box, phrase.box) > 2 for each in last)
        ):
            lines.append([])
        lines[-1].append(phrase)
    return [sorted(line, key=lambda each: each.box.left) for line in lines]


def box_of(line: Iterable[Phrase]) -> Box:
    return around(each.box for each in line)


def overlap(first: Box, second: Box) -> float:
    return min(first.right, second.right) - max(first.left, second.left)


def _is_value(phrase: Phrase) -> bool:
    return is_figure(phrase.text.lstrip(":： "))


def _is_pair(phrase: Phrase) -> bool:
    return bool(re.search(r"[^\d\s] ?[:：] ?\S", phrase.text))


def _is_a_pair_of_its_own(line: Sequence[Phrase]) -> bool:
    return len(line) == 2 and line[0].text[0].isupper() and (line[1].text[0].isupper() or line[1].text[0].isdigit())


def _runs_down(upper: Phrase, lower: Phrase) -> bool:
    is_open = upper.text.count("(") > upper.text.count(")")
    reads_on = (
        is_open
        or lower.text[0] in "(（"
        or _GOES_ON.search(upper.text)
        or (lower.text[0].islower() and upper.text[0].isupper() and " " in upper.text)
    )
    aligned = (
        min(
            abs(upper.box.left - lower.box.left), abs(upper.box.x - lower.box.x), abs(upper.box.right - lower.box.right)
        )
        < 2
    )
    return bool(reads_on) and aligned and upper.bold == lower.bold


class _Lines:
    def __init__(self, lines: Sequence[Line], page: Page) -> None:
        self.lines, self.boxes = lines, [box_of(line) for line in lines]
        self._text = box_of(page.phrases) if page.phrases else Box(0, 0, 0, 0)
        self.heights = [median(each.box.height for each in line) for line in lines]
        middles = [median(each.box.y for each in line) for line in lines]
        # Of each line, the distance from the one above it, and whether a ruling line lies between them.
        self.steps = [middles[n] - middles[n - 1] if n else float("inf") for n in range(len(lines))]
        self.parted = [bool(n) and parts(page, self.boxes[n - 1], self.boxes[n]) for n in range(len(lines))]

    def _is_closer_than_rows_are(self, first: int, index: int) -> bool:
        """Whether the rows around it stand further apart than this line does from the one above, or have lines between."""
        step, height, after = self.steps[index], self.heights[index], index + 1
        while (
            after < len(self.lines)
            and after < index + 3
            and not self.parted[after]
            and self.steps[after] < step + 0.1 * height
        ):
            after += 1
        ends = [n for n in (first, after) if 0 < n < len(self.lines)]
        return all(self.parted[n] or self.steps[n] > step + 0.1 * height for n in ends)

    def _keeps_step(self, index: int) -> bool:
        return index + 1 < len(self.lines) and self.steps[index + 1] < self.steps[index] + 0.1 * self.heights[index]

    def _is_prose(self, index: int) -> bool:
        """Whether the line above runs to the margin in the middle of a sentence."""
        above, box, height = self.boxes[index - 1], self.boxes[index], self.heights[index]
        full = above.width > 0.6 * self._text.width and above.right > self._text.right - 7 * height
        ended = self.lines[index - 1][0].text[-1] in "。:：" or (
            self.lines[index - 1][0].text[-1] == "." and _is_pair(self.lines[index][0])
        )
        return (
            full
            and not ended
            and self.steps[index] < 2.1 * height
            and box.left < above.left + 4 * height
            and abs(self.heights[index - 1] / height - 1) < 0.1
        )

    def continues(self, first: int, index: int) -> bool:
        """Whether a line belongs to the row that begins at `first`."""
        line, row = self.lines[index], [each for line in self.lines[first:index] for each in line]
        height = max(self.heights[index - 1 : index + 1])
        if len(line) == len(self.lines[index - 1]) == 1 and not self.parted[index] and self._is_prose(index):
            return True
        if self.parted[index] or self.steps[index] > 1.75 * height:
            return False
        over = [[each for each in row if overlap(each.box, phrase.box) > 1] for phrase in line]
        stacked = [(above[-1], phrase) for above, phrase in zip(over, line, strict=True) if above]
        spans = any(len({round(each.box.y) for each in above}) < len(above) for above in over) or len(
            {id(a) for a, _p in stacked}
        ) < len(stacked)
        if spans or any(
            (_is_value(a) and _is_value(b))
            or (_is_pair(a) and _is_pair(b))
            or (a.text[0] in ":：" and b.text[0] in ":：")
            or (a.text[-1] in ":：" and b.text[-1] in ":：" and len(line) > 1)
            for a, b in stacked
        ):
            return False
        if self.steps[index] < 0.8 * height and not any(a in self.lines[index - 1] for a, _b in stacked):
            return True
        # A label of several lines, centred beside its value, began before the line above.
        if (
            index - first > 1
            and self.steps[index] < 0.95 * height
            and not any(a in self.lines[index - 1] for a, _b in stacked)
        ):
            return True
        if (
            stacked
            and len(stacked) == len(row) < len(line)
            and stacked[0][1] is not line[0]
            and _runs_down(*stacked[0])
            and not _is_a_pair_of_its_own(row)
        ):
            # Cells that stand on their row's foot begin above it.
            return True
        is_a_subheading = len(line) == 1 and re.fullmatch("[A-Z]{5,}|[A-Z]{3,} [A-Z ]{4,}", line[0].text)
        if is_a_subheading and not row[0].text.isupper() and row[0].text.isascii() and any(map(_is_value, row)):
            return False
        if CLAUSE.fullmatch(line[0].text) and _is_a_pair_of_its_own(row):
            return False
        if stacked and CLAUSE.fullmatch(row[0].text) and _is_a_pair_of_its_own(line) and self._keeps_step(index):
            return False
        if not stacked or (len(row) == 1 and len(line) > 1 and stacked[0][1] is not line[0]):
            return False
        twins = all(
            has_han(a.text) != has_han(b.text) and not _is_value(b) and not _is_value(a) for a, b in stacked[:1]
        )
        if any(a.bold != b.bold or not 0.87 < a.box.height / b.box.height < 1.15 for a, b in stacked[:1]) and not twins:
            return False
        upper, lower = stacked[0]
        reads_on = bool(_GOES_ON.search(upper.text) or (_CARRIES_ON.match(lower.text) and not upper.text[0].islower()))
        width = max(map(len, self.lines[first:index]))
        is_whole = len(line) >= width > 1 and len(stacked) == len(line)
        has_a_value = any(_is_value(phrase) for phrase in line[1:]) and width > 1
        if self._is_closer_than_rows_are(first, index):
            if is_whole or has_a_value:
                words_only = not any(map(_is_value, (*row, *line)))
                return (words_only and (twins or reads_on)) or (self.parted[first] and (twins or reads_on))
            return (
                reads_on
                or (twins and (len(line) > 1 or self.parted[first]))
                or width > 1
                or (len(line) > 1 and (self.parted[first] or _is_long(upper, line)))
            )
        if is_whole:
            return not any(map(_is_value, (*row, *line))) and all(
                has_han(a.text) and not has_han(b.text) for a, b in stacked
            )
        if width > 1:
            return (
                not has_a_value
                and not _is_pair(lower)
                and (
                    reads_on
                    or twins
                    or len(line) > 1
                    or lower.box.left > row[0].box.right
                    or _is_long(upper, row, lower)
                )
            )
        return reads_on or (twins and len(line) > 1 and has_han(upper.text))


def _is_long(upper: Phrase, row: Sequence[Phrase], lower: Phrase | None = None) -> bool:
    """Whether a line of a label fills its column, so that the next word had to go below it."""
    wall = min((each.box.left for each in row if each.box.left > upper.box.right), default=None)
    following = lower or row[0]
    word = (
        len(following.text.split()[0]) / len(following.text) if not has_han(following.text) else 1 / len(following.text)
    )
    return wall is not None and upper.box.right + word * following.box.width + 2 * upper.box.height > wall


def rows_of(lines: Sequence[Line], page: Page) -> list[list[list[Phrase]]]:
    """Each row as its cells, and each cell as its lines."""
    measured, rows, first = _Lines(lines, page), list[list[list[Phrase]]](), 0
    for index, line in enumerate(lines):
        if not index or not measured.continues(first, index):
            rows.append([])
            first = index
        for phrase in line:
            if cell := next(
                (cell for cell in rows[-1] if cell[-1] not in line and overlap(box_of(cell), phrase.box) > 1), None
            ):
                cell.append(phrase)
            else:
                rows[-1].append([phrase])
    return [sorted(row, key=lambda cell: box_of(cell).left) for row in rows]
