"""A PDF page's characters as phrases."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from shedcheck.reading.formats.documents.pieces import Box, Phrase, Rule, around, is_han, raised

# Gaps, as shares of the type's height.
_SPACE, _COLUMN, _COLUMN_IN_SPACES = 0.17, 0.8, 1.15
_LEADER = re.compile(r"(?:[.·_] ?){4,}|(?:… ?){2,}|-{5,}|(?<= )\.{2,3}(?= )")
# Some fonts give a radical's or a rare variant's code point for the character of the same shape. These have no normal form that says so.
_RADICALS = str.maketrans(
    "⻋⻓⻔⻚⻛⻢⻅⻉⻄⺠⻘⻝⻣⻩⻬⻮⻰⻑⻜⻥⻦⻧⻨⻳⻁⺟⻤㬵",
    "车长门页风马见贝西民青食骨黄齐齿龙長飞鱼鸟卤麦龟虎母鬼胶",
)


class Glyph(NamedTuple):
    text: str
    box: Box
    baseline: float
    bold: bool


def _plain(text: str) -> str:
    if text.startswith("(cid:"):
        return "\ufffd"
    return (
        unicodedata.normalize("NFKC", text).translate(_RADICALS)
        if "\u2e80" <= text <= "\u2fdf" or "\uf900" <= text <= "\ufb06" or text == "㬵"
        else text
    )


def _lines(glyphs: Sequence[Glyph]) -> list[list[Glyph]]:
    """By baseline. Small type that is raised or lowered joins the line that it touches."""
    lines: list[list[Glyph]] = []
    for glyph in sorted(glyphs, key=lambda each: each.baseline):
        if not lines or glyph.baseline - lines[-1][0].baseline > 0.12 * glyph.box.height:
            lines.append([])
        lines[-1].append(glyph)
    for index, line in enumerate(lines):
        near = [other for other in lines[max(0, index - 2) : index + 3] if other and other is not line]
        near = [
            other
            for other in near
            if line and abs(other[0].baseline - line[0].baseline) < 0.62 * max(each.box.height for each in other)
        ]
        for run in list(_runs(line)) if near else ():
            first, last = run[0].box, run[-1].box
            for other in near:
                if any(
                    each.box.height * 0.9 > first.height
                    and (
                        -1 < first.left - each.box.right < 0.4 * each.box.height or -1 < each.box.left - last.right < 1
                    )
                    for each in other
                    if each.text.strip()
                ):
                    other += run
                    line[:] = [each for each in line if each not in run]
                    break
    return [sorted(line, key=lambda each: each.box.left) for line in lines if line]


def _runs(line: Sequence[Glyph]) -> Iterator[list[Glyph]]:
    run: list[Glyph] = []
    for glyph in sorted(line, key=lambda each: each.box.left):
        if run and (
            glyph.box.left - run[-1].box.right > 0.3 * glyph.box.height
            or abs(glyph.box.height - run[-1].box.height) > 0.5
        ):
            yield run
            run = []
        run.append(glyph)
    yield from [run] * bool(run)


def _without_leaders(line: list[Glyph]) -> list[Glyph]:
    text = "".join(each.text[:1] for each in line)
    dropped = {index for match in _LEADER.finditer(text) for index in range(*match.span())}
    return [each for index, each in enumerate(line) if index not in dropped] if dropped else line


def _is_spaced_out(group: Sequence[Glyph], following: Sequence[Glyph]) -> bool:
    """As in “申 请 人”, which is spread to the width of the longer labels."""
    lone = (
        len(following) == 1
        or following[1].text in ":："
        or following[1].box.left - following[0].box.right > 0.3 * following[0].box.height
    )
    spread = len(group) == 1 or group[-1].box.left - group[-2].box.right > 0.3 * group[-1].box.height
    return (
        lone
        and spread
        and all("一" <= each.text <= "鿿" and each.text not in "是否有無无" for each in (group[-1], following[0]))
    )


def _phrase(group: Sequence[Glyph]) -> Phrase:
    tallest = max(group, key=lambda each: each.box.height)
    text, mark, previous = "", "", None
    for glyph in group:
        height = tallest.box.height
        if glyph.box.height < 0.9 * height and tallest.baseline - glyph.baseline > 0.2 * height:
            mark += glyph.text
        else:
            text, mark = text + (raised(text, mark) if mark else ""), ""
            if (
                previous
                and glyph.box.left - previous.box.right > _SPACE * height
                and not (is_han(glyph.text) and is_han(previous.text))
            ):
                text += " "
            text += glyph.text
        previous = glyph
    text += raised(text, mark) if mark else ""
    box = around(each.box for each in group)
    return Phrase(
        text,
        Box(box.left, tallest.box.top, box.right, tallest.box.bottom),
        sum(each.bold for each in group) * 2 > len(group),
    )


def phrases_of(glyphs: Sequence[Glyph], down: Sequence[Rule]) -> Iterator[Phrase]:
    for whole in _lines(
        [
            each if each.text.isascii() and len(each.text) == 1 else each._replace(text=_plain(each.text))
            for each in glyphs
        ]
    ):
        middle = whole[0].box.y
        walls = [rule.at for rule in down if rule.start < middle < rule.end]
        spaces = [each.box.x for each in whole if each.text.isspace()]
        line = [each for each in _without_leaders(whole) if each.text.strip()]
        if (
            line
            and line[0].text == line[-1].text
            and (line[0].text == "|" or set("+-=") >= {e.text for e in line} >= {"+"})
        ):
            # A printout draws its table with these.
            walls += [each.box.x for each in line if each.text == "|"]
            line = [each for each in line if each.text != "|"] if line[0].text == "|" else []
        group: list[Glyph] = []
        for index, glyph in enumerate(line):
            if group:
                last = group[-1].box
                # Bold type is sometimes made by printing twice.
                if glyph.text == group[-1].text and abs(glyph.box.left - last.left) < 0.2 * last.width:
                    continue
                gap = (glyph.box.left - last.right) / max(last.height, glyph.box.height)
                wide = gap > _COLUMN and (
                    gap > _COLUMN_IN_SPACES or sum(last.right <= x <= glyph.box.left for x in spaces) != 1
                )
                if any(last.x < wall < glyph.box.x for wall in walls) or (
                    wide and not (gap < 3.2 and _is_spaced_out(group, line[index : index + 2]))
                ):
                    yield _phrase(group)
                    group = []
            group.append(glyph)
        if group:
            yield _phrase(group)
