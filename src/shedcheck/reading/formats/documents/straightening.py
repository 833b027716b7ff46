"""Making a picture of a page even and level, and finding its ruling lines."""

from typing import Any

import cv2
import numpy as np

from shedcheck.reading.formats.documents.pieces import Box, Rule

Picture = Any
_MOST_SKEW = 12


class Straightened:
    """A picture, with the way back to the one that it was made from."""

    def __init__(self, picture: Picture, back: Any = None) -> None:
        self.picture, self._back = picture, np.eye(3) if back is None else back

    def warped(self, matrix: Any, size: tuple[int, int]) -> "Straightened":
        picture = cv2.warpPerspective(self.picture, matrix, size, flags=cv2.INTER_CUBIC, borderValue=(255, 255, 255))
        return Straightened(picture, self._back @ np.linalg.inv(matrix))

    def turned(self, degrees: float) -> "Straightened":
        height, width = self.picture.shape[:2]
        matrix = np.vstack([cv2.getRotationMatrix2D((width / 2, height / 2), degrees, 1), [0, 0, 1]])
        size = (height, width) if round(degrees / 90) % 2 else (width, height)
        matrix[:2, 2] += (size[0] - width) / 2, (size[1] - height) / 2
        return self.warped(matrix, size)

    def original(self, box: Box) -> Box:
        corners = np.array([[[x, y] for x in (box.left, box.right) for y in (box.top, box.bottom)]], float)
        points = cv2.perspectiveTransform(corners, self._back)[0]
        return Box(*map(float, points.min(0)), *map(float, points.max(0)))


def _squared(page: Straightened) -> Straightened:
    """A sheet that was photographed on a darker desk, seen from straight above."""
    grey = cv2.GaussianBlur(cv2.cvtColor(page.picture, cv2.COLOR_RGB2GRAY), (0, 0), 6)
    paper = cv2.threshold(grey, 0, 255, cv2.THRESH_BINARY + cv2.THRESH_OTSU)[1]
    outline = max(
        cv2.findContours(paper, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0], key=cv2.contourArea, default=None
    )
    if outline is None or not 0.3 < cv2.contourArea(outline) / grey.size < 0.96:
        return page
    corners = cv2.approxPolyDP(outline, 0.02 * cv2.arcLength(outline, True), True).reshape(-1, 2).astype(np.float32)
    inside = np.zeros_like(grey)
    cv2.fillPoly(inside, [corners.astype(np.int32)], (255,))
    # A shadow on the sheet is no desk, and what lies in it must not be cut away.
    if (
        len(corners) != 4
        or np.median(grey[inside == 0]) > 0.65 * np.median(grey[inside > 0])
        or corners.min() < 3
        or (corners.max(0) > np.array(grey.shape[::-1]) - 4).any()
    ):
        return page
    sums, differences = corners.sum(1), corners[:, 0] - corners[:, 1]
    ordered = corners[[sums.argmin(), differences.argmax(), sums.argmax(), differences.argmin()]]
    width, height = (float(np.linalg.norm(ordered[0] - ordered[n])) for n in (1, 3))
    if min(width, height) < 50:
        return page
    enlarged = max(grey.shape) / max(width, height)
    width, height = width * enlarged, height * enlarged
    target = np.array([[0, 0], [width, 0], [width, height], [0, height]], np.float32)
    return page.warped(cv2.getPerspectiveTransform(ordered, target), (round(width), round(height)))


def _evenly_lit(picture: Picture) -> Picture:
    small = cv2.resize(picture, None, fx=0.125, fy=0.125, interpolation=cv2.INTER_AREA)
    paper = cv2.blur(cv2.morphologyEx(small, cv2.MORPH_CLOSE, np.ones((25, 25), np.uint8)), (15, 15))
    return cv2.divide(picture, cv2.resize(paper, picture.shape[1::-1]), scale=255)


def ink_of(picture: Picture) -> Picture:
    grey = cv2.GaussianBlur(cv2.cvtColor(picture, cv2.COLOR_RGB2GRAY), (3, 3), 0)
    return cv2.adaptiveThreshold(grey, 255, cv2.ADAPTIVE_THRESH_MEAN_C, cv2.THRESH_BINARY_INV, 31, 18)


def _skew(ink: Picture) -> float:
    """The angle at which the ink falls into the sharpest rows, or for a page on its side the sharpest columns."""
    ys, xs = (each[:: max(1, len(each) // 150_000)].astype(np.float32) for each in np.nonzero(ink))

    def sharpness(degrees: float) -> float:
        slope = np.tan(np.radians(degrees))
        profiles = (np.bincount(np.round(each + 3000).astype(np.int32)) for each in (ys - slope * xs, xs + slope * ys))
        return max(float((np.diff(np.convolve(each, np.ones(3))) ** 2).sum()) for each in profiles)

    if len(xs) < 500:
        return 0
    rough = max(np.arange(-_MOST_SKEW, _MOST_SKEW + 0.1, 0.2), key=sharpness)
    return float(max(np.arange(rough - 0.2, rough + 0.21, 0.02), key=sharpness))


def straightened(picture: Picture) -> Straightened:
    page = _squared(Straightened(picture))
    page.picture = _evenly_lit(page.picture)
    return page.turned(_skew(ink_of(page.picture)))


def ruling_lines(ink: Picture, shortest: int, down: bool) -> tuple[list[Rule], Picture]:
    """In pixels, with a mask of them."""
    ink = ink.T.copy() if down else ink
    thick = cv2.dilate(ink, np.ones((2, 1), np.uint8))
    mask = cv2.morphologyEx(thick, cv2.MORPH_OPEN, np.ones((1, shortest), np.uint8))
    mask = cv2.morphologyEx(mask, cv2.MORPH_CLOSE, np.ones((1, 15), np.uint8))
    _count, labels, boxes, _middles = cv2.connectedComponentsWithStats(mask)
    thin = boxes[:, cv2.CC_STAT_AREA] < 11 * boxes[:, cv2.CC_STAT_WIDTH]
    thin[0] = False
    rules = [
        Rule(float(top + height / 2), float(left), float(left + width))
        for left, top, width, height, _area in boxes[thin]
    ]
    kept = thin[labels.astype(np.intp)]
    return rules, kept.T if down else kept


def leaders(ink: Picture, height: float) -> Picture:
    """A mask of the rows of dots that lead from a label to its value."""
    _count, labels, boxes, _middles = cv2.connectedComponentsWithStats(ink)
    small = boxes[:, cv2.CC_STAT_HEIGHT] < 0.22 * height
    small &= boxes[:, cv2.CC_STAT_WIDTH] < 0.8 * height
    dots = small[labels.astype(np.intp)].astype(np.uint8)
    rows = cv2.morphologyEx(
        cv2.dilate(dots, np.ones((3, 1), np.uint8)), cv2.MORPH_CLOSE, np.ones((1, round(0.4 * height)), np.uint8)
    )
    rows = cv2.morphologyEx(rows, cv2.MORPH_OPEN, np.ones((1, round(1.6 * height)), np.uint8))
    return cv2.dilate(cv2.bitwise_and(dots, cv2.dilate(rows, np.ones((5, 5), np.uint8))), np.ones((5, 5), np.uint8)) > 0
