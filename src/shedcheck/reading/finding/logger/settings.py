"""What a logger writes around its rows: its start, its interval, its zone, its units and its channels' names."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from shedcheck.reading.claims import Around, Raw
from shedcheck.reading.finding.cells import has_clock, has_date, is_number, is_only_clock, is_unit, is_value, pairs_in
from shedcheck.reading.formats.sheets import Sheet
from shedcheck.reading.labels import Labels, fold
from shedcheck.reading.spelling.headings import plain, split_heading, units_in_note, zone_in
from shedcheck.reading.spelling.text import shown

_WHEN = frozenset({"date", "time", "logging", "value"})
_CHANNEL = re.compile(r"(?:ch(?:an(?:nel)?)?|通道|頻道)?0*(\d+)")


def channel_id(name: object) -> str:
    """The same for “CH1”, “Channel 01” and “1”."""
    folded = fold(split_heading(shown(name)).name)
    return match[1] if (match := _CHANNEL.fullmatch(folded)) else folded


@dataclass
class Settings:
    """`channels` holds the texts that follow each channel's id. `unit_rows` give a unit above each column."""

    start: Raw | None = None
    step: Raw | None = None
    zone: str = ""
    units: list[str] = field(default_factory=list)
    unit_rows: list[int] = field(default_factory=list)
    channels: dict[str, list[str]] = field(default_factory=dict)
    rows: set[int] = field(default_factory=set)


def _entries(sheet: Sheet, row: int) -> Iterator[tuple[str, list[Any], str]]:
    """Each label in a row, with the cells that follow it and their place."""
    cells = sheet.filled(row)[:40]
    for index, (column, cell) in enumerate(cells):
        following = [value for _column, value in cells[index + 1 :]]
        if pairs := pairs_in(cell):
            yield from ((label.lstrip("#; "), [value, *following], sheet.at(row, column)) for label, value in pairs)
        elif following and (not index or not is_value(cell)):
            yield shown(cell), following, sheet.at(row, cells[index + 1][0])


def _start(parts: list[tuple[str, list[Any], str]]) -> Raw | None:
    """One cell may hold the date and the time, or two, in one row or two."""
    cells = [(label, cell, at) for label, values, at in reversed(parts) for cell in values[:2] if is_value(values[0])]
    for label, cell, at in cells:
        if has_clock(cell) and not (has_date(cell) and any(is_only_clock(other) for _l, other, _a in cells)):
            day = (
                next((other for _label, other, _at in cells if has_date(other)), None) if is_only_clock(cell) else None
            )
            return Raw(cell, at, day=day, around=Around((label,)))
    return next((Raw(cell, at, around=Around((label,))) for label, cell, at in cells if has_date(cell)), None)


def read_settings(places: Iterable[tuple[Sheet, int]], home: Sheet, labels: Labels) -> Settings:
    settings = Settings()
    stated: list[tuple[str, list[Any], str]] = []
    dated: list[tuple[str, list[Any], str]] = []
    for sheet, row in places:
        cells = sheet.filled(row)
        for _column, cell in cells[:6]:
            settings.units += units_in_note(cell) if isinstance(cell, str) else ()
            if len(cells) == 1 and isinstance(cell, str) and re.search("time|時間|时间|時區|时区", cell, re.IGNORECASE):
                settings.zone = zone_in(cell) or settings.zone
        for number, (label, values, at) in enumerate(_entries(sheet, row)):
            meaning, known = labels.vocabulary.meaning(label), True
            ideas = meaning.ideas if meaning.whole else frozenset()
            if ideas & {"initial", "trigger"} and ideas <= _WHEN | {"initial", "trigger"} and is_value(values[0]):
                stated.append((label, values, at))
                settings.zone = (
                    zone_in(label) or next((zone_in(v) for v in values[1:3] if isinstance(v, str)), "") or settings.zone
                )
            elif ideas & {"date", "time"} and ideas <= _WHEN and (has_date(values[0]) or has_clock(values[0])):
                dated.append((label, values, at))
            elif "interval" in ideas and ideas <= _WHEN | {"interval"} and is_value(values[0]):
                after = values[1] if len(values) > 1 and is_unit(values[1]) else ""
                settings.step = Raw(values[0], at, after or next(iter(split_heading(label).units), ""))
            elif "zone" in ideas:
                text = plain(shown(values[0]))
                local = re.fullmatch(r"local(?: time)?|本地(?:時間|时间)?", text, re.IGNORECASE)
                settings.zone = "" if local else zone_in(text) or ("+" * (is_number(text) and text[0].isdigit()) + text)
            elif "unit" in meaning.ideas and ideas and not number and not is_value(values[0]):
                aligned = (
                    sheet is home and len(values) > 1 and not pairs_in(cells[0][1]) and all(map(_may_be_unit, values))
                )
                settings.unit_rows += [row] * aligned
                settings.units += [] if aligned else [value for value in values[:1] if is_unit(value)]
            else:
                known = False
                texts = [value for value in values if isinstance(value, str) and not is_number(value)]
                if not number and texts and not channel_id(texts[0]).isdigit():
                    settings.channels.setdefault(channel_id(label), texts)
            if known and sheet is home and not number:
                settings.rows.add(row)
    settings.start = _start(stated) or _start(dated)
    if settings.start and settings.start.day is None and is_only_clock(settings.start.value):
        settings.start = _start([*dated, *stated])
    return settings


def _may_be_unit(cell: Any) -> bool:
    return isinstance(cell, str) and len(cell) < 16
