"""Which of a sheet's timed blocks are logs, and which channel is which."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from shedcheck.model import units
from shedcheck.model.messages import Text, _, listed, qualified
from shedcheck.reading.claims import Fragment, RawColumn, RawTable
from shedcheck.reading.finding.cells import is_number, is_value
from shedcheck.reading.finding.logger.blocks import Block, timed_blocks
from shedcheck.reading.finding.logger.channels import Channels
from shedcheck.reading.finding.patterns import patterns_for
from shedcheck.reading.formats.sheets import Sheet
from shedcheck.reading.formats.workbook import Workbook
from shedcheck.reading.labels import Labels, not_read
from shedcheck.reading.spelling.columns import is_probe_off
from shedcheck.reading.spelling.headings import split_heading
from shedcheck.reading.spelling.text import shown
from shedcheck.reading.vocabulary import Ideas, Meaning

_FEWEST_ROWS, _FEWEST_WITH_HC, _MOST_LISTED, _MOST_SETTINGS = 10, 55, 12, 400
_CHANNEL_ID = re.compile(
    r"(?<![a-z])(?:ch(?:an(?:nel)?)?|tc|ai|pt|通道|頻道)[-_ #]*\d+(?:-\d+)?|^[a-z]? ?\d+(?:- ?\d+)?(?![\w%])|\([^()]*[\d:][^()]*[\d:][^()]*\)",
    re.IGNORECASE,
)
# A channel is often logged several ways. The reading itself is preferred, then its mean, and never an extreme.
_PROCESSING = {"instant": 0, "value": 0, "sensor": 0, "channel": 0, "final": 1, "mean": 2}


def blocks_of(sheet: Sheet, labels: Labels) -> list[Block]:
    def is_title(cell: Any) -> bool:
        ideas = labels.vocabulary.meaning(shown(cell)).ideas
        return bool(
            labels.table_index.key(cell) or (ideas & labels.vocabulary.groups["phase"] and len(shown(cell)) < 30)
        )

    if "blocks" not in sheet.found:
        sheet.found["blocks"] = timed_blocks(sheet, is_title, lambda cell: labels.headings.key(cell) == "summary")
    found: list[Block] = sheet.found["blocks"]
    return found


def holds_a_log(workbook: Workbook, labels: Labels) -> bool:
    """Whether timed rows make up most of it."""
    logged = sum(
        len(block.rows)
        for sheet in workbook.data_sheets
        for block in blocks_of(sheet, labels)
        if len(block.rows) >= _FEWEST_ROWS
    )
    return (
        logged > 0
        and sum(len(sheet.rows) for sheet in workbook.data_sheets) - logged < _MOST_SETTINGS
        and not any(
            len(sheet.rows) > 8
            and not blocks_of(sheet, labels)
            and "settings" not in labels.vocabulary.meaning(sheet.name).ideas
            for sheet in workbook.data_sheets
        )
    )


def own_title(block: Block, labels: Labels) -> str | None:
    """The table that our own title above the block, or the sheet's name, says that it is."""
    sheet = block.sheet
    for row in range(block.rows[0] - 1, max(block.top, block.rows[0] - 20) - 1, -1):
        cells = sheet.filled(row)
        if key := next(filter(None, (labels.table_index.key(cell) for _c, cell in cells[:1] + cells[-1:])), None):
            return key
    return labels.table_index.key(sheet.name)


def likely_table(channels: Channels, file: str, keys: Sequence[str], labels: Labels) -> str:
    """The log of the one phase that the block's title, its sheet or its file is named for."""
    sheet, block, vocabulary = channels.sheet, channels.block, labels.vocabulary
    opening = [cell for row in range(block.top, min(block.first, block.top + 12)) for _c, cell in sheet.filled(row)[:2]]
    for texts in (
        [sheet.filled(row)[0][1] for row in channels.titles_above()],
        [sheet.name],
        opening,
        [file.rpartition(".")[0]],
    ):
        ideas = {idea for text in texts for idea in vocabulary.meaning(shown(text)).ideas}
        if len(named := [key for key in keys if ideas & {*key.split(".")[:-1]} & vocabulary.groups["phase"]]) == 1:
            return named[0]
    return ""


class LogFinder:
    def __init__(self, block: Block, sheets: Sequence[Sheet], labels: Labels) -> None:
        self._labels, self._block = labels, block
        self.title = own_title(block, labels)
        self.channels = Channels(block, labels, sheets, ours=self.title is not None)
        self._keys = [self.title] if self.title else labels.timed_logs
        self.time = self._time_column()

    def _own_name(self, column: int) -> str | None:
        found = (
            self._labels.column_indexes[key].key(name) for name in self.channels.names(column) for key in self._keys
        )
        return next(filter(None, found), None)

    def _time_column(self) -> tuple[int, bool] | None:
        if not self._keys or self._keys[0] not in self._labels.timed_logs:
            return None
        named = next((c for c in self.channels.columns if self._own_name(c) == "time"), None) if self.title else None
        return self.channels.time_column() if named is None else (named, False)

    def _meaning(self, column: int) -> Meaning:
        names = [*self.channels.spanning(column), *self.channels.names(column)]
        meanings = [self._labels.vocabulary.meaning(_CHANNEL_ID.sub(" ", name)) for name in names]
        told = [each for each in meanings if each.whole or each.ideas]
        found = Meaning(frozenset(), bool(told))
        for each in told:
            found |= each
        # “Temp” beside a name that we do not know may be any temperature.
        return (
            found if len(told) == len(meanings) or found.ideas - {"temperature", *_PROCESSING} else Meaning(found.ideas)
        )

    def data_columns(self) -> list[int]:
        assert self.time
        used = {self.time[0], *self.channels.companions(self.time[0])}
        if (
            self.time[1]
            and self.channels.times(self.time[0], counted=True).values[:1]
            != self.channels.column(self.time[0]).values[:1]
        ):
            used.remove(self.time[0])
        columns = [column for column in self.channels.columns if column not in used and self.channels.sample(column)]
        return [
            c
            for c in columns
            if self._labels.headings.key(next(iter(self.channels.names(c)), "")) not in ("number", "elapsed")
        ]

    def is_log(self) -> bool:
        if not self.time or self.title:
            return bool(self.time)
        rows, columns = len(self._block.rows), self.data_columns()
        if any("hc" in self._meaning(column).ideas for column in columns):
            return rows >= _FEWEST_WITH_HC
        if self._fits_another_table():
            return False
        worded = any(
            not is_value(cell) and not is_probe_off(cell) for column in columns for cell in self.channels.sample(column)
        )
        return rows >= _FEWEST_ROWS or (not worded and any(map(self._own_name, columns)))

    def _fits_another_table(self) -> bool:
        names = [name for column in self.channels.columns for name in self.channels.names(column)]
        known = {
            key: sum(bool(index.key(name)) for name in names) for key, index in self._labels.column_indexes.items()
        }
        return max(known.values()) > max(1, *(known[key] for key in self._keys))

    def _candidates(self, column: int) -> Iterator[tuple[str, tuple[int, int]]]:
        """What the column may be, each with its rank. Our own label ranks first."""
        own = self._own_name(column)
        if own and (self.title or (len(self.channels.names(column)) == 1 and not self.channels.spanning(column))):
            yield (
                own,
                (-1 if own != "temperature" or self.title or self._meaning(column).ideas != {"temperature"} else 99, 0),
            )
            return
        meaning = self._meaning(column) if not self.title else Meaning()
        ideas: Ideas = meaning.ideas - _PROCESSING.keys()
        if not (meaning.whole and ideas):
            return
        around, patterns = self.channels.around(column), patterns_for(self._labels)
        stated = [
            unit
            for unit in (*around.units, *(u for n in around.headings for u in split_heading(n).units))
            if units.is_unit(unit)
        ]
        # With no unit, “Air” or “Fuel” in a test's log is a temperature.
        offered = ideas | (patterns.of_units(stated) if stated else {"temperature"})
        for pattern in patterns.channels:
            if ideas <= pattern.allowed and pattern.required <= offered and pattern.takes(stated):
                yield pattern.key, (pattern.rank, max(_PROCESSING.get(idea, 0) for idea in meaning.ideas))

    def _assigned(self, fragment: Fragment) -> dict[str, int]:
        ranked: dict[str, list[tuple[tuple[int, int], int]]] = {}
        for column in self.data_columns():
            for name, rank in self._candidates(column):
                ranked.setdefault(name, []).append((rank, column))
        assigned = {}
        for name, options in ranked.items():
            best = sorted({column for rank, column in options if rank == min(options)[0]})
            if len(best) == 1 and name != "time":
                assigned[name] = best[0]
            elif self.title:
                place = self.channels.sheet.at(self._block.first, best[-1])
                fragment.refuse(
                    place, _("“{name}” stands here twice. Remove one.", name=self.channels.names(best[-1])[0])
                )
        return assigned

    def described(self, column: int) -> Text:
        names, numbers = self.channels.names(column), [shown(c) for c in self.channels.sample(column) if is_number(c)]
        name = f"{column + 1} “{' / '.join(dict.fromkeys(names))[:60]}”"
        return qualified(name, " … ".join(dict.fromkeys(numbers[:1] + numbers[-1:]))) if numbers else name

    def measuring(self) -> list[int]:
        """The columns that hold numbers, without a logger's counters and alarms."""
        others = {"number", "counter", "alarm", "elapsed", "time", "date", "milliseconds"}
        numeric = [column for column in self.data_columns() if any(map(is_number, self.channels.sample(column)))]
        named = [(column, self._meaning(column), self.channels.names(column)) for column in numeric]
        return [
            c
            for c, meaning, names in named
            if not meaning.ideas & others
            and not (c < self._block.lead and names[:1] in (["#"], ["RECORD"]))
            and names[:1] != ["RECORD"]
        ]

    def which_is_which(self, columns: Sequence[int]) -> Text:
        return _(
            "It is not clear what these channels measure: {channels}. “shedcheck map” drafts a mapping in which to say so.",
            channels=listed([*map(self.described, columns[:_MOST_LISTED]), *["…"] * (len(columns) > _MOST_LISTED)]),
        )

    def heading_of(self, column: int) -> str | int:
        """How a mapping names the column: by a heading that no other has, or else by its position."""
        # A name that tells goes before “CH1”, which may be wired otherwise next week.
        names = sorted(
            self.channels.names(column), key=lambda name: bool(_CHANNEL_ID.fullmatch(split_heading(name).name))
        )
        unique = (name for name in names if self.channels.named(name) == [column])
        return next(unique, column + 1)

    def time_entry(self) -> dict[str, Any]:
        assert self.time
        days = self.channels.companions(self.time[0])[0]
        return {
            "column": self.heading_of(self.time[0]),
            "date_column": days is not None and self.heading_of(days),
            "counts_rows": self.time[1],
        }

    def _claim(self, name: str, column: int) -> RawColumn:
        labelled = self.title or (self._own_name(column) == name and len(self.channels.names(column)) == 1)
        entry = {"column": self.heading_of(column)}
        return replace(self.channels.column(column), how="labelled" if labelled else "inferred", entry=entry)

    @property
    def place(self) -> str:
        return self.channels.sheet.at(
            next(iter(self.channels.heading_rows), self._block.rows[0]), self.time[0] if self.time else 0
        )

    def add_to(self, fragment: Fragment) -> bool:
        """False if no channel is known."""
        assert self.time and self._labels.schema
        sheet, block, channels = self.channels.sheet, self._block, self.channels
        assigned = self._assigned(fragment)
        columns = {name: self._claim(name, column) for name, column in assigned.items()}
        asked = self._labels.schema.asked
        columns = {
            n: c for n, c in columns.items() if c.how == "labelled" or any(f"{key}.{n}" in asked for key in self._keys)
        }
        place, known = self.place, bool(columns or self.title)
        unplaced = [] if self.title else [column for column in self.measuring() if column not in assigned.values()]
        if self.title:
            for column in (column for column in self.data_columns() if column not in assigned.values()):
                name = next(iter(channels.names(column)), "") or shown(channels.sample(column)[0])
                nearest = self._labels.column_indexes[self.title].nearest(name)
                text = not_read(name, self._labels.tables[self.title].columns[nearest].label if nearest else None)
                fragment.notice(sheet.at(block.first, column), text)
        elif unplaced and known:
            fragment.notice(
                place,
                _(
                    "These channels were not read: {channels}.",
                    channels=listed(map(self.described, unplaced[:_MOST_LISTED])),
                ),
            )
        for row in block.strays[:3]:
            column, cell = sheet.filled(row)[0]
            fragment.notice(sheet.at(row, column), not_read(shown(cell), None))
        timed = replace(channels.times(self.time[0], counted=self.time[1]), entry=self.time_entry())
        titles = [sheet.filled(row)[0][1] for row in channels.titles_above()]
        phased = [
            each
            for each in titles
            if self._labels.table_index.key(each)
            or (
                not self.title
                and self._labels.vocabulary.meaning(shown(each)).ideas & self._labels.vocabulary.groups["phase"]
            )
        ]
        likely = "" if self.title else likely_table(channels, fragment.file, self._keys, self._labels)
        table = RawTable(
            tuple(self._keys),
            place,
            len(block.rows),
            {"time": timed, **columns},
            likely=likely,
            from_logger=True,
            entry={"sheet": sheet.name if likely or self.title else "", "below": next(map(shown, phased), "")},
            spare=[(self.heading_of(column), self.described(column)) for column in unplaced[:100]],
        )
        (fragment.tables if known else fragment.unnamed).append(table)
        return known
