"""Which phase a log belongs to, and when its rows were taken. Nothing is tied to a phase without evidence."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from typing import Any

from msgspec import Struct

from shedcheck.model.copies import replace
from shedcheck.model.messages import Text, _, listed
from shedcheck.reading.binding.ledger import Ledger
from shedcheck.reading.claims import Habits, RawColumn, RawTable, Unreadable
from shedcheck.reading.finding.mapped.format import FIRST_READING
from shedcheck.reading.labels import Labels
from shedcheck.reading.spelling.time_columns import counts_from_zero, is_relative, placed_in_time, read_times, spread
from shedcheck.reading.spelling.times import AmbiguousDate, habits_under
from shedcheck.reading.spelling.values import read_stamp
from shedcheck.reading.spelling.zones import overruled, zone_around

Span = tuple[datetime, datetime]
_OVERHANG, _NEAR = timedelta(minutes=2), timedelta(minutes=30)
_ANY_START = datetime(2000, 1, 1, 12)


class Placing(Struct):
    """The rows' times for each table that the log serves. `inferred` holds the mapping's settings that were guessed."""

    times: dict[str, list[Any]] = {}
    problems: list[tuple[int, Text]] = []
    remarks: list[Text] = []
    inferred: dict[str, Any] | None = None


def _ends(times: list[Any]) -> Span | None:
    first, last = (next((each for each in order if each), None) for order in (times, reversed(times)))
    return (min(first, last), max(first, last)) if first and last else None


def _overlaps(times: list[Any], span: Span | None) -> bool:
    return bool(span and (ends := _ends(times)) and min(ends[1], span[1]) > max(ends[0], span[0]))


class LogPlacer:
    """`keys` are the tables that a title or a mapping gives the log, or else all that it could be."""

    def __init__(self, ledger: Ledger, labels: Labels, table: RawTable, keys: Sequence[str], place: str) -> None:
        self._ledger, self._labels, self._table, self._keys, self._place = ledger, labels, table, keys, place
        self._column: RawColumn = table.columns["time"]
        self._assigned = table.how == "mapped" or len(table.keys) == 1

    def _phase_times(self, key: str) -> list[datetime | None]:
        """Those of its readings; or for a method without readings, its stated start and end."""
        record, timed_by = self._ledger.record, self._labels.tables[key].table.timed_by
        if (readings := record.tables.get(timed_by)) and "time" in readings.columns:
            return readings.columns["time"]
        stated = (record.entries.get(f"{timed_by.rpartition('.')[0]}.{end}_at") for end in ("started", "ended"))
        return [entry.value if entry else None for entry in stated]

    def span(self, key: str) -> Span | None:
        times = [each for each in self._phase_times(key) if each]
        return (min(times), max(times)) if len(times) > 1 else None

    def _first_reading(self, key: str) -> datetime | None:
        return self._phase_times(key)[0]

    def place(self, habits: Habits) -> Placing:
        try:
            return self._place_with(habits)
        except AmbiguousDate as doubt:
            return self._in_the_only_order_that_fits(habits, doubt)

    def _in_the_only_order_that_fits(self, habits: Habits, doubt: AmbiguousDate) -> Placing:
        fitting: list[Placing] = []
        for order in ("dmy", "mdy", "ymd"):
            try:
                placing = self._place_with(replace(habits, date_order=order, order_from="file"))
            except Unreadable:
                continue
            fits = any(_overlaps(times, self.span(key)) for key, times in placing.times.items())
            if fits and not placing.problems and all(placing.times != other.times for other in fitting):
                placing.remarks.append(
                    _("Its dates were read in the order {order}, the only one that fits the readings.", order=order)
                )
                fitting.append(replace(placing, inferred={**(placing.inferred or {}), "date_order": order}))
        if len(fitting) != 1:
            raise doubt
        return fitting[0]

    def _start(self, habits: Habits, placing: Placing) -> date | time | None:
        timing, habits = (
            self._column.timing,
            habits_under(replace(self._column.around, headings=(), units=(), above=()), habits),
        )
        if not (timing.mapped_start or timing.from_first_reading):
            stated = read_stamp(timing.start, habits) if timing.start else None
            return None if isinstance(stated, timedelta) else stated
        mapped = read_stamp(timing.mapped_start, habits) if timing.mapped_start else None
        try:
            stated = read_stamp(timing.start, habits) if timing.start else None
        except Unreadable:
            stated = None
        if isinstance(stated, datetime) and stated not in (
            mapped,
            *map(self._first_reading, () if mapped else self._keys),
        ):
            placing.remarks.append(overruled("start", mapped or f"“{FIRST_READING}”", stated))
        return None if isinstance(mapped, timedelta) else mapped

    def _place_with(self, habits: Habits) -> Placing:
        read, timing = read_times(self._column, habits, log=True), self._column.timing
        zone, remark = zone_around(self._column.around)
        placing = Placing({}, read.problems, [*read.remarks, *filter(None, [remark])])
        stamps = read.values
        start = self._start(habits, placing) if is_relative(stamps) else None
        start = (
            datetime.combine(start, time())
            if type(start) is date and time in map(type, stamps) and not timing.elapsed
            else start
        )
        if not is_relative(stamps) or isinstance(start, datetime):
            anchor = start if isinstance(start, datetime) else None
            first = next((each for each in stamps if each is not None), None)
            elapsed = counts_from_zero(stamps, anchor, timing.elapsed)
            if anchor and anchor.time() == time() and isinstance(first, time) and not elapsed:
                anchor = datetime.combine(anchor.date(), first)
            placed = placed_in_time(stamps, anchor, elapsed)
            times = self._ledger.clock.local(spread(placed.values), self._place, zone)
            placing.problems = placing.problems or placed.problems
            placing.times = dict.fromkeys(self._by_date(times, placing), times)
        elif type(start) is date and start not in {
            first.date() for first in map(self._first_reading, self._keys) if first
        }:
            raise Unreadable(
                _("This log began on {day}, and no phase did. Check that it belongs to this test.", day=start)
            )
        else:
            self._tie(stamps, start if isinstance(start, time) else None, zone, placing)
        return placing

    def _unclear(self, keys: Sequence[str]) -> Unreadable:
        titles = listed(self._labels.tables[key].table.label for key in keys)
        return Unreadable(
            _("It is unclear which table this is. Put its title above it, one of: {titles}.", titles=titles)
        )

    def _by_date(self, times: list[Any], placing: Placing) -> list[str]:
        fitting = [key for key in self._keys if _overlaps(times, self.span(key))]
        untimed = [key for key in self._keys if not self.span(key)]
        if self._assigned and len(self._keys) == 1:
            return list(self._keys)
        if self._table.likely in untimed:
            placing.inferred = None if self._assigned else {}
            return [*fitting, self._table.likely]
        if fitting or placing.problems:
            return fitting or list(self._keys[:1])
        if any(map(self.span, self._keys)):
            known = [f"{each:%Y-%m-%d %H:%M}" for each in times[:1] + times[-1:] if each] or ["—"]
            raise Unreadable(
                _(
                    "This log runs from {first} to {last}, and no row lies between the readings of any phase. Check the logger's clock and time zone.",
                    first=known[0],
                    last=known[-1],
                )
            )
        if self._assigned and (placing.inferred is None) and self._table.likely in self._keys:
            return [self._table.likely]
        raise self._unclear(self._keys)

    def _tie(self, stamps: list[Any], start: time | None, zone: str, placing: Placing) -> None:
        """For times with no date: by the clock, or for elapsed times by lasting as long as the phase."""
        timing = self._column.timing
        for key in self._keys:
            if not (first := self._first_reading(key)):
                continue
            span, elapsed = self.span(key) or (first, first), counts_from_zero(stamps, first, timing.elapsed)
            anchor = placed_in_time([start], first, elapsed=False).values[0] if start and elapsed else first
            times = spread(placed_in_time(stamps, anchor, elapsed).values)
            if not elapsed or start:
                times = self._ledger.clock.local(times, self._place, zone)
            ends, length = _ends(times) or span, span[1] - span[0]
            if (
                len(self._keys) == 1
                or (
                    0.8 * length <= ends[1] - ends[0] <= 1.5 * length + _NEAR
                    and (abs(ends[0] - first) <= _NEAR or _covers(ends, span))
                )
                or (
                    not elapsed
                    and _covers(ends, span)
                    and ends[1] - ends[0] < timedelta(hours=12)
                    and self._all_on_one_day()
                )
            ):
                placing.times[key] = times
        anchored = bool(start) or not counts_from_zero(stamps, _ANY_START, timing.elapsed)
        if len(placing.times) > 1 and not (anchored and self._all_on_one_day()):
            if self._table.likely not in placing.times:
                raise self._unclear(list(placing.times))
            placing.times = {self._table.likely: placing.times[self._table.likely]}
            placing.inferred = None if self._assigned else {}
        if not placing.times:
            if not any(map(self._first_reading, self._keys)):
                raise Unreadable(
                    _(
                        "Its times have no date, and no reading gives one. State the logger's start time above the headings."
                    )
                )
            raise self._unclear(self._keys) if anchored else self._no_start(stamps)
        if not anchored:
            self._require_evidence(stamps, placing)

    def _all_on_one_day(self) -> bool:
        spans = [span for key in self._keys if not key.startswith("calibration.") and (span := self.span(key))]
        return bool(spans) and max(end for _s, end in spans) - min(start for start, _e in spans) < timedelta(hours=12)

    @staticmethod
    def _no_start(stamps: list[Any]) -> Unreadable:
        ends = _ends(placed_in_time(stamps, _ANY_START, elapsed=True).values) or (_ANY_START, _ANY_START)
        return Unreadable(
            _(
                "Its times run for {minutes} min from a start that is not stated, and no phase lasts that long. Put a row “Start time” above the headings, or give start in a mapping.",
                minutes=f"{(ends[1] - _ANY_START).total_seconds() / 60:.6g}",
            )
        )

    def _require_evidence(self, stamps: list[Any], placing: Placing) -> None:
        [(key, times)] = placing.times.items()
        span, ends = self.span(key), _ends(times)
        if self._column.timing.from_first_reading or not ends:
            return
        if not (span and ends[1] <= span[1] + _OVERHANG):
            if self._table.how == "mapped" or not self._assigned:
                raise self._no_start(stamps)
            placing.remarks.append(
                _("The log is longer than its phase, and states no start. It was counted from the first reading.")
            )
            placing.inferred = {"start": FIRST_READING}
        elif not self._assigned:
            placing.inferred = {}
        elif not self._column.timing.elapsed and timedelta not in map(type, stamps):
            placing.remarks.append(_("The times begin at 0:00, so they were read as time since the first reading."))


def _covers(ends: Span, span: Span) -> bool:
    return ends[0] <= span[0] + _OVERHANG and ends[1] >= span[1] - _OVERHANG
