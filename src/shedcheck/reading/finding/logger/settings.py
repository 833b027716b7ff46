"""What a logger writes around its rows: its start, its interval, its zone, its units and its channels' names."""

import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from msgspec import Struct

from shedcheck.reading.claims import Around, Raw
from shedcheck.reading.finding.cells import (
    has_clock,
    has_date,
    is_half_day,
    is_number,
    is_only_clock,
    is_unit,
    is_value,
    pairs_in,
)
from shedcheck.reading.formats.sheets import Sheet
from shedcheck.reading.labels import Labels, fold
from shedcheck.reading.spelling.headings import plain, split_heading, units_in_note, zone_in, zone_of_times
from shedcheck.reading.spelling.lazy import lazy_pattern
from shedcheck.reading.spelling.text import is_blank, shown
from shedcheck.reading.vocabulary import Ideas

_WHEN = frozenset({"date", "time", "logging", "value", "tested"})
_BEGINNING = frozenset({"initial", "trigger"})
_CHANNEL = lazy_pattern(r"(?:ch(?:an(?:nel)?)?|通道|頻道)?0*(\d+)")
_ZONE_LABEL = lazy_pattern(r"zone|\b(?:utc|gmt|tz)\b|[時时][區区差]|タイムゾーン", re.IGNORECASE)
_OFFSET = lazy_pattern(r"(?:(?:UTC|GMT)\s*[-+]\s*\d{1,2}(?::?\d\d)?|(?<=:\d\d)\s?(?:[-+]\d\d:?\d\d|Z)$)")
_STARTED = lazy_pattern(
    r"(?:start|beg[aiu]n|[開开]始)\D{0,16}(\d{2,4}[-/.年]\d[\d\-/.:年月日T ]*\d(?: ?[AP]M)?)", re.IGNORECASE
)
_LOCAL = lazy_pattern(r"local(?: time)?|本地(?:時間|时间)?", re.IGNORECASE)


def channel_id(name: object) -> str:
    """The same for “CH1”, “Channel 01” and “1”."""
    folded = fold(split_heading(shown(name)).name)
    return match[1] if (match := _CHANNEL.fullmatch(folded)) else folded


class _Entry(NamedTuple):
    label: str
    values: list[Any]
    at: str


class Described(NamedTuple):
    """A channel in a list of channels."""

    name: str
    units: tuple[str, ...]


class Settings(Struct):
    """`units` are for whichever channels they fit, and `unit` is stated for all of them, whether we know it or not.

    `unit_rows` give a unit above each column. `rows` are those that were understood as settings.
    """

    start: Raw | None = None
    step: Raw | None = None
    zone: str = ""
    time_unit: str = ""
    unit: str = ""
    units: list[str] = []
    unit_rows: list[int] = []
    channels: dict[str, Described] = {}
    rows: set[int] = set()


def _entries(sheet: Sheet, row: int) -> Iterator[_Entry]:
    """Each label in a row, with the cells that follow it."""
    cells = sheet.filled(row)[:40]
    for index, (column, cell) in enumerate(cells):
        following = [value for _column, value in cells[index + 1 :]]
        if pairs := pairs_in(cell):
            yield from (
                _Entry(label.lstrip("#; "), [value, *following], sheet.at(row, column)) for label, value in pairs
            )
        elif following and (not index or not is_value(cell)):
            yield _Entry(shown(cell), following, sheet.at(row, cells[index + 1][0]))


def _start(entries: list[_Entry]) -> Raw | None:
    """One cell may hold the date and the time, or two, in one row or two. The entry nearest to the data counts."""
    cells = [(entry, cell) for entry in reversed(entries) for cell in entry.values[:2]]
    day = next((cell for _entry, cell in cells if has_date(cell)), None)
    timed = [pair for pair in cells if is_only_clock(pair[1])] or [pair for pair in cells if has_clock(pair[1])]
    for entry, cell in timed or [pair for pair in cells if has_date(pair[1])]:
        half = next((each for each in entry.values[1:3] if is_half_day(each)), "")
        value = f"{cell} {half}" if half else cell
        return Raw(value, entry.at, day=day if is_only_clock(cell) else None, around=Around((entry.label,)))
    return None


def _zone(value: Any) -> str:
    text = plain(shown(value))
    if not is_number(text):
        return "" if _LOCAL.fullmatch(text) else zone_in(text) or text
    number = float(text.replace(",", ".")) if re.fullmatch(r"[-+]?[1-9]\d{0,2}(?:[.,]\d)?|0", text) else None
    if number is None:
        return text
    hours, minutes = divmod(round(abs(number) * (60 if abs(number) <= 14 else 1)), 60)
    return f"{'-' if number < 0 else '+'}{hours:02}:{minutes:02}"


class _Reader:
    def __init__(self, home: Sheet, labels: Labels) -> None:
        self._home, self._vocabulary = home, labels.vocabulary
        self.settings = Settings()
        self.stated: list[_Entry] = []
        self.dated: list[_Entry] = []
        self._unit_column: int | None = None

    def read(self, sheet: Sheet, row: int) -> None:
        cells, settings = sheet.filled(row), self.settings
        texts = [cell for _column, cell in cells[:8] if isinstance(cell, str)]
        settings.units += [unit for text in texts for unit in units_in_note(text)]
        about_time = any(self._vocabulary.meaning(text).ideas & {"time", "zone", *_BEGINNING} for text in texts[:1])
        for text in texts:
            offset = _OFFSET.search(plain(text))
            noted = zone_in(text) if about_time else zone_of_times(text) * (len(cells) == 1)
            settings.zone = (offset[0].strip() if offset else noted) or settings.zone
        if (
            len(cells) == len(texts) == 1
            and not pairs_in(texts[0])
            and (started := _STARTED.search(plain(texts[0][:200])))
        ):
            self.stated.append(_Entry(texts[0], [started[1]], sheet.at(row, cells[0][0])))
        for number, entry in enumerate(_entries(sheet, row)):
            meaning = self._vocabulary.meaning(entry.label)
            ideas = meaning.ideas if meaning.whole else frozenset()
            known = self._take_time(entry, ideas) or (not number and self._take_unit(entry, ideas, sheet, row))
            if known and not number and sheet is self._home:
                settings.rows.add(row)
            elif not (known or number):
                self._take_channel(entry, sheet, row)

    def _take_time(self, entry: _Entry, ideas: Ideas) -> bool:
        label, (value, *others), _at = entry
        if ideas & _BEGINNING and ideas <= _WHEN | _BEGINNING and is_value(value):
            self.stated.append(entry)
        elif ideas & {"date", "time"} and ideas <= _WHEN and (has_date(value) or has_clock(value)):
            self.dated.append(entry)
        elif "interval" in ideas and ideas <= _WHEN | {"interval", "seconds"} and is_value(value):
            stated = [*filter(is_unit, others[:1]), *split_heading(label).units, *["s"] * ("seconds" in ideas)]
            self.settings.step = Raw(value, entry.at, next(iter(stated), ""))
        elif (
            _ZONE_LABEL.search(label) and not ideas - {"zone", *_WHEN} and len(entry.values) < 3 and not has_date(value)
        ):
            if "zone" not in ideas and not (is_value(value) or zone_in(shown(value))):
                return False
            self.settings.zone = _zone(value)
        else:
            return False
        return True

    def _take_unit(self, entry: _Entry, ideas: Ideas, sheet: Sheet, row: int) -> bool:
        settings, value = self.settings, entry.values[0]
        if "unit" not in ideas or is_value(value) or is_blank(value):
            return False
        short = all(isinstance(each, str) and len(each) < 16 for each in entry.values)
        if ideas & {"time", "elapsed"}:
            settings.time_unit = value
        elif sheet is self._home and len(entry.values) > 1 and short and not pairs_in(sheet.filled(row)[0][1]):
            settings.unit_rows.append(row)
        elif is_unit(value) and ideas != {"unit"}:
            settings.units.append(value)
        elif " " not in value.strip() or is_unit(value):
            settings.unit = value
        return True

    def _take_channel(self, entry: _Entry, sheet: Sheet, row: int) -> None:
        """A row of a list of channels begins with the channel's id or its name."""
        headed = [
            column for column, cell in sheet.filled(row) if self._vocabulary.meaning(shown(cell)).ideas == {"unit"}
        ]
        if headed:
            self._unit_column = headed[0]
            return
        texts = [value for value in entry.values if isinstance(value, str) and not is_number(value)]
        if not texts or channel_id(texts[0]).isdigit():
            return
        units = [text for text in texts if (is_unit(text) and len(text) > 1) or text.startswith("[")]
        units = units or ([] if self._unit_column is None else [shown(sheet.cell(row, self._unit_column))])
        name = "" if texts[0] in units else texts[0]
        for known_as in filter(None, (entry.label, name)):
            self.settings.channels.setdefault(channel_id(known_as), Described(name * (known_as != name), tuple(units)))


def read_settings(places: Iterable[tuple[Sheet, int]], home: Sheet, labels: Labels) -> Settings:
    reader = _Reader(home, labels)
    for sheet, row in places:
        reader.read(sheet, row)
    start = _start(reader.stated) or _start(reader.dated)
    lacks_its_day = start and start.day is None and is_only_clock(start.value)
    reader.settings.start = _start([*reader.dated, *reader.stated]) if lacks_its_day else start
    return reader.settings
