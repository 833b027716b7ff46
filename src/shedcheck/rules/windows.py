"""Cutting a log to a phase, and judging how often it was written. Every rule on a log goes through here."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from operator import sub

from shedcheck.methods.traces import interpolate
from shedcheck.model.messages import Text, _, qualified
from shedcheck.model.numbers import figure, settled
from shedcheck.model.record import Rows
from shedcheck.model.rule import Outcome, outcome
from shedcheck.model.terms import Undecided
from shedcheck.model.tolerance import tolerance

_LOST_ROW_SPACING, _FURTHEST_EXTENDED, _SLOPE_OVER = 720, 2.25, 5


@dataclass(frozen=True, slots=True)
class Series:
    """One channel within a phase. `minutes` count from the phase's `start`, and the phase lasts `length`.

    A value at either end may be interpolated. Its index is then that of the row outside.
    """

    minutes: list[float]
    values: list[float]
    indices: Sequence[int]
    length: float
    rows: Rows
    column: str
    start: datetime | None = None

    def place(self, index: int) -> str:
        return self.rows.locate(self.column, self.indices[index])

    def between(self, start: float, end: float) -> "Series":
        cut = slice(bisect_left(self.minutes, start), bisect_right(self.minutes, end))
        return replace(self, minutes=self.minutes[cut], values=self.values[cut], indices=self.indices[cut])

    def gaps(self) -> list[float]:
        """Minutes without a row: before each row, and after the last."""
        return list(map(sub, [*self.minutes, self.length], [0.0, *self.minutes]))

    def filled(self) -> "Series":
        if not self.values:
            raise Undecided(_("No logged row falls within the phase. Check the log's dates and times."))
        return self


def window(
    rows: Rows, column: str, near: range, minutes: list[float], length: float, start: datetime | None = None
) -> Series:
    """The column from minute 0 to `length`. `minutes` are the times of the rows `near`, which reach beyond both."""
    values = rows.columns[column][near.start : near.stop]
    indices: Sequence[int] = near
    if None in values:
        indices = [row for row, value in zip(near, values, strict=True) if value is not None]
        minutes, values = [minutes[row - near.start] for row in indices], [v for v in values if v is not None]
    first, stop = bisect_left(minutes, 0), bisect_right(minutes, length)
    if first >= stop:
        return Series([], [], [], length, rows, column, start)
    low = first - (first > 0 and minutes[first] > 0)
    high = stop + (stop < len(minutes) and minutes[stop - 1] < length)
    series = Series(minutes[low:high], values[low:high], indices[low:high], length, rows, column, start)
    for outside, row, end, minute in ((low < first, low, 0, 0.0), (high > stop, stop - 1, -1, length)):
        if outside:
            around = [(minutes[each], values[each]) for each in (row, row + 1)]
            series.minutes[end], series.values[end] = minute, interpolate(around, minute)
    return series


def value_at(series: Series, minute: float) -> float:
    """A log that stops just short of the minute is carried on at the slope of its nearest five minutes, to a tenth."""
    minutes, values = series.filled().minutes, series.values
    after = bisect_left(minutes, minute)
    if 0 < after < len(minutes):
        one, other = after - 1, after
    elif after == 0:
        one, other = 0, bisect_right(minutes, minutes[0] + _SLOPE_OVER) - 1
    else:
        one, other = after - 1, bisect_left(minutes, minutes[-1] - _SLOPE_OVER)
    if minutes[other] == minute:
        return values[other]
    if one == other or (not 0 < after < len(minutes) and abs(minutes[one] - minute) > _FURTHEST_EXTENDED):
        return values[one]
    value = values[one] + (values[other] - values[one]) * (minute - minutes[one]) / (minutes[other] - minutes[one])
    return value if minutes[0] <= minute <= minutes[-1] else round(value, 1)


def at_minute(minute: float) -> Text:
    if minute < 180:
        return _("at {time} min", time=figure(minute, 4))
    return _("at {time} h", time=figure(minute / 60, 4))


class Rate:
    """A row every so many seconds. One that is lost may be passed over, once in a phase or in each 12 h."""

    def __init__(self, every: float, longest_gap: float) -> None:
        self._gap, self._lost = tolerance(f"≤ {longest_gap:g} s"), tolerance(f"≤ {longest_gap + every:g} s")
        self._mean = tolerance(f"≤ {every * 61 / 60:.4g} s")
        self.required = _("gaps {gap}, mean interval {mean}", gap=self._gap.text, mean=self._mean.text)

    def _mean_interval(self, series: Series, gaps: list[float], lost: list[int]) -> float:
        """Between real rows, so without the phase's two ends."""
        first, stop = bisect_right(series.minutes, 0) + 1, bisect_left(series.minutes, series.length)
        left_out = [gaps[index] for index in lost if first <= index < stop]
        count = stop - first - len(left_out)
        return 60 * (series.minutes[stop - 1] - series.minutes[first - 1] - sum(left_out)) / count if count > 0 else 0

    def judge(self, series: Series) -> Outcome:
        gaps = series.filled().gaps()
        worst = gaps.index(max(gaps))
        found: Text = _("longest gap {gap}", gap=self._gap.show(60 * gaps[worst]))
        lost = []
        if not self._gap.allows(60 * gaps[worst]):
            lost = [index for index, gap in enumerate(gaps) if settled(60 * gap) > self._gap.high]
            found = qualified(found, at_minute([0.0, *series.minutes][worst]))
        places = tuple(series.place(min(index, len(gaps) - 2)) for index in dict.fromkeys([worst, *lost[:3]]))
        if not self._lost.allows(60 * gaps[worst]):
            return outcome(False, found, self.required, places=places[:1])
        last_stretch = max(1, round(series.length / _LOST_ROW_SPACING)) - 1
        if len({min(series.minutes[max(0, n - 1)] // _LOST_ROW_SPACING, last_stretch) for n in lost}) < len(lost):
            often = _("Lost rows: {count}. One in a phase, or one in each 12 h, may be passed over.", count=len(lost))
            return outcome(False, found, self.required, often, places)
        if not self._mean.allows(mean := self._mean_interval(series, gaps, lost)):
            return outcome(False, _("mean interval {mean}", mean=self._mean.show(mean)), self.required)
        if lost:
            excused = _("A row was lost. The rows on either side of it are judged in its place.")
            return Outcome("warning", found, self.required, excused, places)
        return outcome(True, found, self.required)
