"""The print in a picture of a page, through RapidOCR. Its models come with it, and nothing is fetched."""

import re
import threading
import unicodedata
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from functools import cache
from statistics import fmean
from typing import Any

import cv2
import numpy as np
from rapidocr import RapidOCR

from shedcheck.reading.formats.documents import ruling
from shedcheck.reading.formats.documents.pieces import Box, Page, Phrase, Rule
from shedcheck.reading.formats.documents.straightening import (
    Picture,
    Straightened,
    ink_of,
    leaders,
    ruling_lines,
    straightened,
)

# The engine keeps each call's settings.
_ENGINE = threading.Lock()
_PAGE_POINTS = 842
_LEAST_CONFIDENCE, _UPRIGHT_CONFIDENCE, _NOISE_CONFIDENCE = 0.8, 0.85, 0.45
_COLUMN_GAP = 1.25
_NOUGHT_OR_O = re.compile(r"(?<![A-Za-z\d.,])0(?=[A-Z]{1,3}-?\d{2})|(?<=\d)O(?=\d)")
_LEADER = re.compile(r"^[.·…_ ]{2,}|^·|[.·…_ ]{2,}$")
_WORD = re.compile(r"[-+<>≤≥]?[A-Za-z\d]+(?:[-.,/:][A-Za-z\d]+)*|[一-鿿]")
_Reading = tuple[str, list[float]]


@cache
def _engine() -> Any:
    return RapidOCR(params={"Global.log_level": "critical", "Global.max_side_len": 1600})


def _detected(picture: Picture) -> list[Box]:
    found = getattr(_engine()(picture, use_det=True, use_cls=False, use_rec=False, box_thresh=0.4), "boxes", None)
    return [] if found is None else [Box(*map(float, each.min(0)), *map(float, each.max(0))) for each in found]


def _crop(picture: Picture, box: Box, margin: float) -> Picture:
    x, y = round(box.height * (margin + 0.1)), round(box.height * margin)
    top, left = max(0, int(box.top) - 2), max(0, int(box.left) - 3)
    inner = picture[top : int(box.bottom) + 3, left : int(box.right) + 4]
    paper = tuple(
        map(
            float,
            np.median(inner.reshape(-1, 3), 0)
            if np.median(inner) < 110
            else np.percentile(inner.reshape(-1, 3), 75, 0),
        )
    )
    return cv2.copyMakeBorder(inner, y, y, x, x, cv2.BORDER_CONSTANT, value=paper)


def _read(crops: list[Picture]) -> list[tuple[str, list[float]]]:
    """Each one's text, and the confidence in each character."""
    if not crops:
        return []
    _engine().update_params(return_word_box=True)
    read = _engine().recognize_txt(crops)
    return [(text, list(words.confs or [0])) for text, words in zip(read.txts, read.word_results, strict=True)]


def _confidence(page: Straightened, boxes: Sequence[Box]) -> float:
    sample = sorted((box for box in boxes if box.width < 20 * box.height), key=lambda box: -box.width)[:6]
    return float(fmean([fmean(each) for _text, each in _read([_crop(page.picture, box, 0) for box in sample])] or [1]))


def _upright(page: Straightened) -> tuple[Straightened, list[Box]]:
    boxes = _detected(page.picture)
    if sum(box.height - box.width for box in boxes) > 0:
        page = page.turned(90)
        boxes = _detected(page.picture)
    if (confidence := _confidence(page, boxes)) < _UPRIGHT_CONFIDENCE:
        other, (height, width) = page.turned(180), page.picture.shape[:2]
        turned = [Box(width - b.right, height - b.bottom, width - b.left, height - b.top) for b in boxes]
        if _confidence(other, turned) > confidence:
            return other, turned
    return page, boxes


def _stretches(marked: Any, gap: float) -> list[tuple[int, int]]:
    places = np.flatnonzero(marked)
    parts = np.split(places, np.flatnonzero(np.diff(places) > gap) + 1) if len(places) else []
    return [(int(each[0]), int(each[-1]) + 1) for each in parts]


def _split(box: Box, ink: Picture, down: Sequence[Rule]) -> Iterator[Box]:
    """The detector joins print across a column's gap, and leaves a loose margin."""
    left, top = max(0, int(box.left) - 4), max(0, int(box.top))
    inside = ink[top : int(box.bottom) + 1, left : int(box.right) + 5] > 0
    if not (rows := _stretches(inside.any(1), 2)):
        return
    # The margin may hold the feet of the line above.
    own = [each for each in rows if each[1] > 0.22 * box.height and each[0] < 0.8 * box.height] or rows
    first, last = own[0][0], own[-1][1]
    height, columns = max(last - first, 0.55 * box.height), inside[first:last].any(0)
    walls = sorted(
        int(rule.at) - left for rule in down if rule.start < box.y < rule.end and box.left < rule.at < box.right
    )
    middle = top + (first + last) / 2
    for start, end in zip([0, *walls], [*walls, len(columns)], strict=True):
        for near, far in _stretches(columns[start:end], _COLUMN_GAP * height):
            if far - near > 2:
                yield Box(left + start + near, middle - height / 2, left + start + far, middle + height / 2)


def _missed(ink: Picture, boxes: Sequence[Box], height: float) -> Iterator[Box]:
    """The detector passes over a lone digit now and then."""
    rest = ink.copy()
    for box in boxes:
        rest[max(0, int(box.top) - 4) : int(box.bottom) + 5, max(0, int(box.left) - 4) : int(box.right) + 5] = 0
    joined = cv2.morphologyEx(rest, cv2.MORPH_CLOSE, np.ones((3, round(height * 0.7)), np.uint8))
    for left, top, width, tall, _area in cv2.connectedComponentsWithStats(joined)[2][1:]:
        if 0.55 * height < tall < 1.3 * height and 0.2 * height < width < 8 * height:
            yield Box(float(left), float(top), float(left + width), float(top + tall))


def _unsure(first: _Reading, second: _Reading) -> tuple[str, ...]:
    """The words of the first reading that the second does not bear out, or that neither is sure of."""
    (text, sure), (other, also_sure) = (_bare(*each) for each in (first, second))
    weak = set[int]()
    for change, start, end, their_start, _end in SequenceMatcher(None, text, other, autojunk=False).get_opcodes():
        if change == "equal":
            weak |= {
                n for n in range(start, end) if max(sure[n], also_sure[their_start + n - start]) < _LEAST_CONFIDENCE
            }
        else:
            weak |= set(range(start, end)) or {start - 1, start}
    weak |= {match.start() for match in _NOUGHT_OR_O.finditer(text)}
    return tuple(word[0] for word in _WORD.finditer(text) if weak.intersection(range(*word.span())))


def _bare(text: str, confidences: Sequence[float]) -> _Reading:
    """Whether a space is there, or a colon is a wide one, is often unsure and never matters."""
    pairs = [
        (plain, sure)
        for character, sure in zip(text, confidences, strict=False)
        for plain in unicodedata.normalize("NFKC", character)
        if not plain.isspace()
    ]
    return "".join(each for each, _sure in pairs), [sure for _each, sure in pairs]


def _is_slash(text: str, box: Box, ink: Picture) -> bool:
    """A lone “/” marks an empty cell, and is read as a one."""
    ys, xs = np.nonzero(ink[max(0, int(box.top)) : int(box.bottom) + 1, int(box.left) : int(box.right) + 1])
    return (
        text in ("1", "7", "I", "l")
        and len(xs) > 8
        and xs.std() * ys.std() > 0
        and float(np.corrcoef(xs, ys)[0, 1]) < -0.8
    )


def _without_lines(page: Picture, usual: float) -> tuple[Picture, Picture, list[Rule], list[Rule]]:
    """The picture and its ink with ruling lines and rows of dots wiped out, and those lines."""
    ink = ink_of(page)
    (across, level), (down, upright) = (
        ruling_lines(ink, round(2.5 * usual), False),
        ruling_lines(ink, round(1.15 * usual), True),
    )
    # An upright line of a table meets level ones. A stroke of large type does not.
    down = [
        each
        for each in down
        if sum(
            each.start - 12 < other.at < each.end + 12 and other.start - 12 < each.at < other.end + 12
            for other in across
        )
        > 1
    ]
    lines = level.astype(np.uint8)
    for each in down:
        strip = np.s_[int(each.start) : int(each.end), max(0, int(each.at) - 6) : int(each.at) + 7]
        lines[strip] |= upright[strip]
    erased = cv2.dilate(lines, np.ones((3, 3), np.uint8)) > 0
    ink[erased] = 0
    erased |= leaders(ink, usual)
    clean = page.copy()
    clean[erased], ink[erased] = cv2.medianBlur(page, 21)[erased], 0
    return clean, cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones((2, 2), np.uint8)), across, down


def recognise(image: Any, number: int, scale: float) -> Page:
    """Each phrase is read twice, from different crops."""
    with _ENGINE:
        page, detected = _upright(straightened(np.asarray(image)))
        clean, ink, across, down = _without_lines(
            page.picture, float(np.median([box.height for box in detected] or [40]))
        )
        boxes = [part for box in detected for part in _split(box, ink, down)]
        height = float(np.median([box.height for box in boxes] or [30]))
        missed = list(_missed(ink, boxes, height))
        boxes += missed
        readings = [_read([_crop(clean, box, margin) for box in boxes]) for margin in (0.14, 0.32)]
    unit, phrases = _PAGE_POINTS / max(page.picture.shape[:2]), []
    for box, *both in zip(boxes, *readings, strict=True):
        best, other = sorted(both, key=lambda each: -fmean(each[1]))
        text, unsure = _LEADER.sub("", best[0]).replace("°℃", "℃").strip(), _unsure(best, other)
        if _is_slash(text, box, ink) or text in ("一", "_"):
            text, unsure = "-", ()
        if text and fmean(best[1]) > _NOISE_CONFIDENCE and not (box in missed and (unsure or not text[-1].isalnum())):
            # As tall as its type is, whichever letters it happens to have.
            half = max(box.height, height) * 0.54
            level = Box(box.left, box.y - half, box.right, box.y + half)
            phrases.append(Phrase(text, _scaled(level, unit), False, unsure, _scaled(page.original(box), 1 / scale)))
    rules = (ruling.merged(Rule(*(each * unit for each in rule)) for rule in found) for found in (across, down))
    return Page(number, page.picture.shape[0] * unit, phrases, next(rules), next(rules), recognised=True)


def _scaled(box: Box, factor: float) -> Box:
    return Box(*(each * factor for each in box))
