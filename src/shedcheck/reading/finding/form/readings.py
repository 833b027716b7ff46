"""Giving the readings on a laboratory's sheet their rows, and their clock times their dates."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from itertools import count

from shedcheck.model.copies import replace
from shedcheck.reading.claims import Habits, Unreadable
from shedcheck.reading.finding.cells import has_date, is_only_clock
from shedcheck.reading.finding.form.anchors import Found
from shedcheck.reading.finding.form.spots import Spot, ideas_of
from shedcheck.reading.finding.patterns import patterns_for
from shedcheck.reading.labels import Labels
from shedcheck.reading.spelling.times import parse_stamp

_WHOLE_DAYS = {"hour_24": 1, "hour_48": 2, "hour_72": 3, "day_1": 1, "day_2": 2, "day_3": 3}
_Cells = dict[tuple[int, str], list[Found]]


def _clock(found: Found | None) -> timedelta | None:
    try:
        stamp = parse_stamp(found.spot.value, Habits()) if found else None
    except Unreadable:
        return None
    stamp = stamp.time() if isinstance(stamp, datetime) else stamp
    return datetime.combine(date.min, stamp.replace(tzinfo=None)) - datetime.min if isinstance(stamp, time) else None


def _line(found: Found) -> tuple[str, int]:
    """The row or the column of the sheet that holds one whole reading."""
    assert found.pattern
    by_heading = found.pattern.required & ideas_of(found.spot.headings) - {
        "diurnal",
        "hot_soak",
        "background",
        "propane",
    }
    return ("row", found.spot.row) if by_heading or not found.spot.labels else ("column", found.spot.column)


class Readings:
    def __init__(self, found: list[Found], labels: Labels, test_day: Spot | None) -> None:
        self._labels = labels
        self._tables: dict[str, _Cells] = {}
        self._days: dict[str, list[Spot]] = {}
        self._test_day = test_day
        for key in dict.fromkeys(each.key for each in found):
            self._tables[key] = self._numbered(key, [each for each in found if each.key == key])

    def _numbered(self, key: str, found: list[Found]) -> _Cells:
        rows = [(each.pattern.row, each.pattern.column, each) for each in found if each.pattern]
        named = {int(row) for row, _name, _each in rows if row.isdigit()}
        height = self._labels.tables[key].rows or 2
        cells: _Cells = {}
        counted = self._counted(key, [each for row, _name, each in rows if row == "*"]) if not named else {}
        for row, name, each in rows:
            # “Final” is the last reading that the method takes, unless the days before it are named.
            last = min(height, max(named | {1}) + 1 if len(named) > 1 else 3)
            fixed = {"last": last, "only": int(height == 1)}
            number = int(row) if row.isdigit() else fixed[row] if row in fixed else counted.get(_line(each), 0)
            if number and (number <= height or row == "*"):
                cells.setdefault((number, name), []).append(each)
            elif row == "*" and has_date(each.spot.value):
                self._days.setdefault(key, []).append(each.spot)
        for place, options in cells.items():
            cells[place] = [each for each in options if each.rank == min(other.rank for other in options)]
        return cells if any(row == 1 for row, _name in cells) else {}

    def _counted(self, key: str, found: list[Found]) -> dict[tuple[str, int], int]:
        """Rows with no name count only if they are whole, and as many as the method takes."""
        listed = any(each.pattern and each.pattern.listed for each in found)
        lines = sorted({_line(each) for each in found if listed or (each.pattern and each.pattern.column == "hc")})
        names = {each.pattern.column for each in found if each.pattern}
        height = self._labels.tables[key].rows
        whole = listed or (len(names) > 2 and min(height, 3) <= len(lines) <= height and height > 1)
        if not whole or len({way for way, _n in lines}) != 1:
            return {}
        # A list that numbers its own rows shows where one was not understood.
        firsts = [(n, str(found[0].spot.sheet.filled(n)[0][1])) for way, n in lines if listed and way == "row"]
        printed = {n: int(text) for n, text in firsts if text in map(str, range(1, height + 1))}
        is_numbered = len(printed) == len(lines) and len({n - number for n, number in printed.items()}) == 1
        return dict(zip(lines, printed.values() if is_numbered else count(1), strict=False))

    def _time(self, key: str, row: int) -> Found | None:
        return next(iter(self._tables.get(key, {}).get((row, "time"), [])), None)

    def _is_one_day_test(self) -> bool:
        """The diurnal takes about an hour, and the hot soak follows it before midnight."""
        first, last, later = (
            _clock(self._time(f"{key}.readings", row)) for key, row in (("diurnal", 1), ("diurnal", 2), ("hot_soak", 1))
        )
        return (
            first is not None
            and last is not None
            and timedelta(minutes=45) < last - first < timedelta(minutes=75)
            and (later or last) >= last
        )

    def _day_of(self, key: str) -> Spot | None:
        own = self._tables.get(key, {}).get((1, "date"), [])
        first = self._time(key, 1)
        days = [each.spot for each in own] or (
            [first.spot.day or first.spot]
            if first and (first.spot.day or has_date(first.spot.value))
            else self._days.get(key, [])
        )
        if days:
            return days[0] if len({str(each.value) for each in days}) == 1 else None
        return self._test_day if not key.startswith("calibration.") and self._is_one_day_test() else None

    def _with_day(self, key: str, row: int, found: Found) -> Found | None:
        if not is_only_clock(found.spot.value) or found.spot.day:
            return found
        if own := self._tables[key].get((row, "date")):
            return replace(found, day=own[0].spot)
        day, first, now = self._day_of(key), _clock(self._time(key, 1)), _clock(found)
        if day is None or first is None or now is None:
            return None
        ideas = ideas_of([*found.spot.labels, *found.spot.headings]) | found.spot.section & {"day_1", "day_2", "day_3"}
        days = max((_WHOLE_DAYS.get(idea, 0) for idea in ideas), default=0) and row > 1
        if days:
            later = row - 1 if key == "diurnal.readings" else 1
            return replace(found, day=day, days_later=later + round((first - now) / timedelta(days=1)))
        short = (
            row == 1
            or key != "diurnal.readings"
            or self._is_one_day_test()
            or abs((now - first) % timedelta(days=1) - timedelta(hours=1)) < timedelta(minutes=15)
        )
        near = row == 1 or (
            (now - first) % timedelta(days=1) < timedelta(hours=8)
            and (row < 3 or (now - first) % timedelta(days=1) > timedelta(hours=3))
        )
        return replace(found, day=day, days_later=int(now < first)) if short and near else None

    def dated(self, scalars: list[Found]) -> Iterator[Found]:
        """The single values. A clock time of the drive or of a phase takes that phase's date."""
        for each in scalars:
            if each.field.kind != "moment" or not is_only_clock(each.spot.value) or each.spot.day:
                yield each
                continue
            section = each.key.partition(".")[0]
            key = f"{'hot_soak' if section == 'drive' else section}.readings"
            day, first, now = self._day_of(key), _clock(self._time(key, 1)), _clock(each)
            close = first is not None and now is not None and timedelta(minutes=-5) <= first - now < timedelta(hours=3)
            yield replace(each, day=day) if day and close else each

    def cells(self) -> Iterator[Found]:
        for key, cells in self._tables.items():
            columns, names = self._labels.tables[key].columns, {name for _row, name in cells}
            for (row, name), options in sorted(cells.items()):
                if name == "date" or (name == "hc_in" and "hc_out" not in names):
                    continue
                for each in options:
                    if found := self._with_day(key, row, each) if name == "time" else each:
                        yield replace(found, key=f"{key}.{row}.{name}")
                    if name == min(names) and "position" in columns:
                        yield from self._position(key, row, each)

    def _position(self, key: str, row: int, found: Found) -> Iterator[Found]:
        """A list's row is named by its own label."""
        spot, field, patterns = found.spot, self._labels.tables[key].columns["position"], patterns_for(self._labels)
        for label in [
            each
            for each in (spot.labels if _line(found)[0] == "row" else spot.headings)
            if patterns.choice_for(each.text, field) or patterns.is_ours(each.text, field)
        ][:1]:
            named = Spot(spot.sheet, label.row, label.column, label.text, [], title=spot.title)
            yield Found(named, f"{key}.{row}.position", field, 0, found.pattern)
