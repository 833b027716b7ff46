"""From the fragments of several files to one record. Every problem is gathered before any is raised."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from operator import lt
from typing import Any

from shedcheck.model.errors import InputError, Problem
from shedcheck.model.messages import Text, _, listed, sentences
from shedcheck.model.record import Entry, Notice, Record, Rows
from shedcheck.reading import limits
from shedcheck.reading.binding.certificates import attribute_certificates
from shedcheck.reading.binding.merging import merge_rows, same
from shedcheck.reading.binding.zones import Clock
from shedcheck.reading.claims import Fragment, Raw, RawTable, Unreadable
from shedcheck.reading.labels import META, Labels
from shedcheck.reading.spelling.columns import ReadColumn, is_relative, placed_in_time, read_column, read_stamps
from shedcheck.reading.spelling.times import parse_zone
from shedcheck.reading.spelling.values import is_blank, read_value

_TIME_ZONE = "report.time_zone"


def conflict_with(other: str) -> Text:
    return _("This disagrees with {other}. Correct one of them, or leave one out.", other=other)


class _Binder:
    def __init__(self, labels: Labels, record: Record, main: str) -> None:
        self.labels, self.record, self.main = labels, record, main
        self.problems: list[Problem] = []
        self.clock = Clock(None)
        self._files: list[str] = []

    def place(self, file: str, at: str) -> str:
        """A place in the main file stands alone; one in a part follows the part's name."""
        return at if file == self.main else f"{file}: {at}" if at else file

    def _split(self, place: str) -> tuple[str, str]:
        file = next((name for name in self._files if place.startswith(f"{name}: ")), self.main)
        return file, place.removeprefix(f"{file}: ")

    def refuse(self, place: str, text: Text) -> None:
        self.problems.append(Problem(*self._split(place), text))

    def conflict(self, first: str, second: str, what: Text = "") -> None:
        self.refuse(second, sentences([what, conflict_with(": ".join(self._split(first)))]))

    def notice(self, place: str, text: Text) -> None:
        self.record.notices.append(Notice(place, text))

    def bind(self, fragments: Sequence[Fragment]) -> None:
        self._files = [fragment.file for fragment in fragments if fragment.file != self.main]
        values = [(fragment, key, raw) for fragment in fragments for key, raw in fragment.values if key not in META]
        for fragment, key, raw in sorted(values, key=lambda value: value[1] != _TIME_ZONE):
            if not is_blank(raw.value):
                self._bind_value(fragment, key, raw)
        tables = [(fragment, table) for fragment in fragments for table in fragment.tables if table.count]
        for fragment, table in sorted(tables, key=lambda pair: self._is_log(pair[1])):
            self._bind_table(fragment, table)
        for fragment in fragments:
            self.problems += fragment.problems
            for notice in fragment.notices:
                self.notice(self.place(fragment.file, notice.place), notice.text)
        if doubt := self.clock.doubt():
            self.refuse(self.clock.zoned_at, doubt)
        elif self.clock.zone and _TIME_ZONE in self.labels.fields:
            self.record.entries.setdefault(_TIME_ZONE, Entry(self.clock.offset, self.clock.zoned_at))

    def _is_log(self, table: RawTable) -> bool:
        return any(self.labels.tables[key].table.log for key in table.keys if key in self.labels.tables)

    def _bind_value(self, fragment: Fragment, key: str, raw: Raw) -> None:
        place = self.place(fragment.file, raw.at)
        if (field := self.labels.fields.get(key)) is None:
            self.notice(place, self.labels.unknown_key(key))
            return
        try:
            value, written = read_value(raw, field, fragment.habits, self.labels.catalog)
            if key == _TIME_ZONE:
                self.clock = Clock(parse_zone(value))
        except Unreadable as unreadable:
            foreign_choice = field.kind == "choice" and self.record.filed_as != self.record.procedure
            (self.notice if foreign_choice else self.refuse)(place, unreadable.text)
            return
        if isinstance(value, datetime):
            [value] = self.clock.local([value], place)
        known = self.record.entries.setdefault(key, Entry(value, place, written))
        relations = [each.relation if each else "" for each in (known.written, written)]
        if not same(known.value, value) or relations[0] != relations[1]:
            self.conflict(known.place, place, _("“{label}” is given twice, with different values.", label=field.label))

    def _span(self, key: str) -> list[datetime]:
        readings = self.record.tables.get(self.labels.tables[key].table.timed_by)
        return [time for time in (readings.columns.get("time", []) if readings else []) if time]

    def _fits(self, key: str, stamps: list[Any]) -> bool:
        """Whether an untitled log belongs to this phase: by its dates or, lacking those, by its length."""
        span, dated = self._span(key), not is_relative(stamps)
        if len(span) < 2:
            return False
        placed = placed_in_time(stamps, span[0], elapsed=False).values
        times = self.clock.local([time for time in (placed[0], placed[-1]) if time], "") if dated else placed
        if not (times and times[0] and times[-1]):
            return False
        start, end = (time.replace(tzinfo=None) for time in (times[0], times[-1]))
        if dated:
            return bool(min(end, span[-1]) > max(start, span[0]))
        near = abs(start - span[0]) <= timedelta(minutes=30)
        return bool(near and 0.8 * (span[-1] - span[0]) <= end - start <= 1.5 * (span[-1] - span[0]))

    def _destinations(self, table: RawTable, stamps: ReadColumn | None, place: str) -> list[str]:
        keys = [key for key in table.keys if key in self.labels.tables]
        if not keys:
            self.notice(place, self.labels.unknown_key(table.keys[0]))
        if len(keys) <= 1 or (stamps and stamps.problems):
            return keys[:1]
        fitting = [
            key for key in keys if stamps and self.labels.tables[key].table.log and self._fits(key, stamps.values)
        ]
        if fitting and stamps and (len(fitting) == 1 or not is_relative(stamps.values)):
            return fitting
        if stamps and not is_relative(stamps.values) and self._is_log(table) and any(map(self._span, keys)):
            self.refuse(
                place,
                _("No row of this log lies between the readings of any phase. Check the logger's clock and time zone."),
            )
            return []
        titles = listed(self.labels.tables[key].table.label for key in keys)
        self.refuse(
            place, _("It is unclear which table this is. Put its title above it, one of: {titles}.", titles=titles)
        )
        return []

    def _bind_table(self, fragment: Fragment, table: RawTable) -> None:
        limits.check(fragment.file, "rows", table.count)
        place, timed = self.place(fragment.file, table.at), table.columns.get("time")
        known = [self.labels.tables[key] for key in table.keys if key in self.labels.tables]
        stamps = None
        if timed and known and "time" in known[0].columns and known[0].columns["time"].kind == "moment":
            stamps = read_stamps(timed, fragment.habits, self._is_log(table))
        for key in self._destinations(table, stamps, place):
            if rows := self._rows(fragment, table, key, stamps):
                earlier = self.record.tables.get(key)
                by_time = self.labels.tables[key].table.log and stamps is not None
                self.record.tables[key] = merge_rows(earlier, rows, by_time, self.conflict) if earlier else rows

    def _rows(self, fragment: Fragment, table: RawTable, key: str, stamps: ReadColumn | None) -> Rows | None:
        known, before = self.labels.tables[key], len(self.problems)
        locators = {name: column.locate for name, column in table.columns.items()}
        prefix = self.place(fragment.file, " ").removesuffix(" ")

        def locate(name: str, row: int) -> str:
            return prefix + locators[name](row)

        columns: dict[str, list[Any]] = {}
        for name, column in table.columns.items():
            if name not in known.columns:
                self.notice(locate(name, 0), self.labels.unknown_key(f"{key}.{name}"))
                continue
            if name == "time" and stamps:
                read = placed_in_time(stamps.values, next(iter(self._span(key)), None), column.elapsed)
                read = replace(
                    read,
                    values=self.clock.local(read.values, locate(name, 0)),
                    problems=stamps.problems or read.problems,
                )
            else:
                read = read_column(column, known.columns[name], fragment.habits, self.labels.catalog)
            for row, text in read.problems:
                self.refuse(locate(name, row), text)
            if read.assumption:
                self.notice(locate(name, 0), read.assumption)
            if read.values.count(None) < table.count:
                columns[name] = read.values
        if len(self.problems) > before or not columns:
            return None
        rows = Rows(columns, table.count, locate)
        if known.table.log:
            self._check_order(rows, next(iter(known.columns)), self.place(fragment.file, table.at))
        return rows if len(self.problems) == before else None

    def _check_order(self, rows: Rows, name: str, table_place: str) -> None:
        times = rows.columns.get(name)
        if times is None or None in times:
            place = rows.locate(name, times.index(None)) if times else table_place
            self.refuse(place, _("A logged row has no time. Fill it in, or remove the row."))
        elif not all(map(lt, times, times[1:])):
            for row in [row for row in range(1, rows.count) if times[row] <= times[row - 1]][
                : limits.PROBLEMS_PER_COLUMN
            ]:
                if times[row] == times[row - 1]:
                    text = _(
                        "The time {time} is repeated from {other}. Correct or remove a row.",
                        time=times[row],
                        other=rows.locate(name, row - 1),
                    )
                else:
                    text = _(
                        "The time {time} goes backwards from {other}. Correct or remove a row.",
                        time=times[row],
                        other=rows.locate(name, row - 1),
                    )
                self.refuse(rows.locate(name, row), text)


def bind(fragments: Sequence[Fragment], labels: Labels, procedure: str, filed_as: str) -> Record:
    record = Record(procedure, filed_as)
    attribute_certificates(fragments, labels)
    binder = _Binder(labels, record, fragments[0].file)
    binder.bind(fragments)
    if binder.problems:
        raise InputError(dict.fromkeys(binder.problems))
    if (surplus := len(record.notices) - limits.NOTICES) > 0:
        record.notices[limits.NOTICES :] = [Notice("", _("And {count} more.", count=surplus))]
    return record
