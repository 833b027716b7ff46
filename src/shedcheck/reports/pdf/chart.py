"""A measured trace inside its tolerance band."""

import math
from collections.abc import Sequence
from typing import Any

from reportlab.lib.colors import HexColor
from reportlab.platypus import Flowable

from shedcheck.model.assessment import Chart
from shedcheck.model.comparison import Traces
from shedcheck.model.messages import _
from shedcheck.model.numbers import figure
from shedcheck.model.procedure import Point
from shedcheck.reports.pdf.composer import WIDTH, Composer
from shedcheck.reports.pdf.text import Line, Pen, Span, wrap

_LEFT, _BOTTOM, _TOP, _HEIGHT = 34, 26, 16, 178


def _ticks(values: Sequence[float], most: int) -> list[float]:
    low, high = min(values), max(values)
    rough = (high - low or 1) / most
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    first = math.floor(low / step + 1e-9)
    return [n * step for n in range(first, max(first + 1, math.ceil(high / step - 1e-9)) + 1)]


class ChartFlowable(Flowable):
    _MOST_TICKS, _MOST_DOTS = 12, 20

    def __init__(self, chart: Chart, composer: Composer, key: Sequence[str] = ()) -> None:
        super().__init__()
        self._chart, self._fonts, self._layout = chart, composer.fonts, composer.layout
        points = [*chart.measured, *chart.lower, *chart.upper]
        xs = [x for x, _y in points]
        self._x_range = (min(xs), max(xs) if max(xs) > min(xs) else min(xs) + 1)
        whole = all(x == int(x) for x in xs) and self._x_range[1] - self._x_range[0] < 12
        ticks = _ticks(xs, round(self._x_range[1] - self._x_range[0]) if whole else self._MOST_TICKS)
        self._xs = [x for x in ticks if self._x_range[0] <= x <= self._x_range[1]]
        self._ys = _ticks([y for _x, y in points], 7)
        both, soft = composer.say.both, self._layout.colour("soft")

        def label(text: str) -> list[Line]:
            return wrap([Span(text, 6.8, soft)], WIDTH, self._fonts)

        self._x_labels = {tick: label(self._x_text(tick)) for tick in self._xs}
        self._y_labels = {tick: label(figure(tick, 6)) for tick in self._ys}
        self._axes = label(both(chart.x_label)), label(both(chart.y_label))
        key = key or [
            f"— {both(_('Measured trace'))}",
            f"■ {both(_('Allowed'))}",
            *[f"○ {both(_('Worst point'))}"] * bool(chart.worst),
        ]
        self._key = label("   ·   ".join(key))

    def _x_text(self, tick: float) -> str:
        return figure(tick, 6)

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        return aW, _HEIGHT

    def _at(self, point: Point) -> Point:
        (left, right), low, high = self._x_range, self._ys[0], self._ys[-1]
        x = _LEFT + (point[0] - left) / (right - left) * (WIDTH - _LEFT - 8)
        return round(x, 2), round(_BOTTOM + (point[1] - low) / (high - low) * (_HEIGHT - _BOTTOM - _TOP), 2)

    def _path(self, points: Sequence[Point]) -> Any:
        path = self.canv.beginPath()
        path.moveTo(*self._at(points[0]))
        for point in points[1:]:
            path.lineTo(*self._at(point))
        return path

    def _stroke(self, points: Sequence[Point], colour: str, width: float) -> None:
        self.canv.setStrokeColor(HexColor(colour))
        self.canv.setLineWidth(width)
        self.canv.drawPath(self._path(points))

    def _fill(self, points: Sequence[Point], status: str) -> None:
        self.canv.setFillColor(HexColor(self._layout.tone(status)[1]))
        self.canv.drawPath(self._path(points), stroke=0, fill=1)

    def _draw_ground(self) -> None:
        self._fill([*self._chart.lower, *reversed(self._chart.upper)], "pass")

    def _draw_others(self) -> None:
        for bound in (self._chart.lower, self._chart.upper):
            self._stroke(bound, self._layout.tone("pass")[0], 0.4)

    def draw(self) -> None:
        canvas, chart, colour = self.canv, self._chart, self._layout.colour
        canvas.setLineJoin(1)
        self._draw_ground()
        pen = Pen(canvas, self._fonts)
        for x in self._xs:
            self._stroke([(x, self._ys[0]), (x, self._ys[-1])], colour("rule"), 0.25)
            pen.write(self._x_labels[x], self._at((x, 0))[0], _BOTTOM - 2, align="centre")
        for y in self._ys:
            self._stroke([(x, y) for x in self._x_range], colour("rule"), 0.25)
            pen.write(self._y_labels[y], _LEFT - 4, self._at((0, y))[1] + 4.6, align="right")
        self._draw_others()
        self._stroke(chart.measured, colour("accent"), 0.8)
        canvas.setFillColor(HexColor(colour("accent")))
        for point in chart.measured if len(chart.measured) <= self._MOST_DOTS else ():
            canvas.circle(*self._at(point), 1.4, stroke=0, fill=1)
        if chart.worst:
            canvas.circle(*self._at(chart.worst), 3.2, stroke=1, fill=0)
        pen.write(self._axes[0], _LEFT, 13, WIDTH - _LEFT, "centre")
        pen.write(self._axes[1], 4, _HEIGHT - 1)
        pen.write(self._key, 0, _HEIGHT - 1, WIDTH - 8, "right")
        pen.finish()


class TracesFlowable(ChartFlowable):
    """A log before and after, with the edited stretches shaded."""

    def __init__(self, traces: Traces, composer: Composer) -> None:
        both = composer.say.both
        key = [f"- - {both(_('Earlier'))}", f"— {both(_('Later'))}", f"■ {both(_('Edited'))}"]
        super().__init__(Chart(traces.title, traces.x_label, traces.y_label, traces.new, traces.old, ()), composer, key)
        self._edited = traces.edited

    def _draw_ground(self) -> None:
        least, low, high = (self._x_range[1] - self._x_range[0]) / 400, self._ys[0], self._ys[-1]
        for start, end in self._edited:
            self._fill(
                [(start - least, low), (end + least, low), (end + least, high), (start - least, high)], "warning"
            )

    def _draw_others(self) -> None:
        self.canv.setDash(2.5, 1.5)
        self._stroke(self._chart.lower, self._layout.tone("fail")[0], 0.8)
        self.canv.setDash()
