"""Which of a sheet's timed blocks are logs, as claims."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from shedcheck.model.copies import replace
from shedcheck.model.messages import Text, _, listed, qualified
from shedcheck.reading.claims import Fragment, RawColumn, RawTable
from shedcheck.reading.finding.cells import is_number, is_value
from shedcheck.reading.finding.logger.blocks import Block, timed_blocks
from shedcheck.reading.finding.logger.channels import Channels, TimeColumn
from shedcheck.reading.finding.logger.roles import CHANNEL_ID, Roles
from shedcheck.reading.formats.sheets import Sheet
from shedcheck.reading.formats.workbook import Workbook
from shedcheck.reading.labels import Labels, not_read
from shedcheck.reading.spelling.columns import is_probe_off
from shedcheck.reading.spelling.headings import split_heading
from shedcheck.reading.spelling.text import shown

_FEWEST_ROWS, _FEWEST_WITH_HC, _MOST_LISTED, _MOST_SETTINGS = 10, 55, 12, 400
_MEASURE_NOTHING = frozenset({"number", "counter", "alarm", "elapsed", "time", "date", "milliseconds"})


def _names_a_phase(text: str, labels: Labels) -> bool:
    return bool(
        labels.table_index.key(text) or labels.vocabulary.meaning(text).ideas & labels.vocabulary.groups["phase"]
    )


def blocks_of(sheet: Sheet, labels: Labels) -> list[Block]:
    if "blocks" not in sheet.found:
        sheet.found["blocks"] = timed_blocks(
            sheet,
            is_title=lambda cell: len(shown(cell)) < 40 and _names_a_phase(shown(cell), labels),
            is_summary=lambda cell: labels.headings.key(cell) == "summary",
            keys=labels.dotted_keys,
        )
    found: list[Block] = sheet.found["blocks"]
    return found


def holds_a_log(workbook: Workbook, labels: Labels) -> bool:
    """Whether it is timed rows, and little else."""
    sheets = workbook.data_sheets
    logged = sum(
        len(block.rows) for sheet in sheets for block in blocks_of(sheet, labels) if len(block.rows) >= _FEWEST_ROWS
    )
    forms = (sheet for sheet in sheets if len(sheet.rows) > 8 and not blocks_of(sheet, labels))
    only_settings = all("settings" in labels.vocabulary.meaning(sheet.name).ideas for sheet in forms)
    return logged > 0 and only_settings and sum(len(sheet.rows) for sheet in sheets) - logged < _MOST_SETTINGS


def _own_title(block: Block, labels: Labels) -> tuple[str, str] | None:
    """The table that our own title above the block, or the sheet's name, says that it is; and that title."""
    sheet = block.sheet
    for row in range(block.rows[0] - 1, max(block.top, block.rows[0] - 20) - 1, -1):
        cells = sheet.filled(row)
        for _column, cell in cells[:1] + cells[-1:]:
            if key := labels.table_index.key(cell):
                return key, cell
    return (key, "") if (key := labels.table_index.key(sheet.name)) else None


def likely_table(channels: Channels, file: str, keys: Sequence[str]) -> str:
    """The log of the one phase that the block's title, its sheet or its file is named for."""
    sheet, block, vocabulary = channels.sheet, channels.block, channels.labels.vocabulary
    opening = [cell for row in range(block.top, min(block.first, block.top + 12)) for _c, cell in sheet.filled(row)[:2]]
    for texts in (channels.titles(), [sheet.name], opening, [file.rpartition(".")[0]]):
        ideas = {idea for text in texts for idea in vocabulary.meaning(shown(text)).ideas} & vocabulary.groups["phase"]
        if len(named := [key for key in keys if ideas.intersection(key.split("."))]) == 1:
            return named[0]
    return ""


class LogFinder:
    def __init__(self, block: Block, sheets: Sequence[Sheet], labels: Labels) -> None:
        self._labels, self._block = labels, block
        self.title: str | None
        self.title, self._title_text = _own_title(block, labels) or (None, "")
        self.channels = Channels(block, labels, sheets, titled=self.title is not None)
        self._keys = [key for key in labels.timed_logs if self.title in (None, key)]
        self._roles = Roles(self.channels, self._keys)

    @cached_property
    def _time(self) -> TimeColumn | None:
        named = (c for c in self.channels.columns if self.title and self._roles.own_name(c) == "time")
        return (next(map(TimeColumn, named), None) or self.channels.time_column()) if self._keys else None

    @cached_property
    def _data_columns(self) -> list[int]:
        channels, timed = self.channels, self._time.column if self._time else None
        used = () if timed is None else (timed, *channels.companions(timed).values())
        filled = [
            c for c in channels.columns if c not in used and channels.sample(c) and not channels.is_unit_column(c)
        ]
        return [
            c
            for c in filled
            if self._labels.headings.key(next(iter(channels.names(c)), "")) not in ("number", "elapsed")
        ]

    def _fits_another_table(self) -> bool:
        names = [name for column in self.channels.columns for name in self.channels.names(column)]
        known = {
            key: sum(bool(index.key(name)) for name in names) for key, index in self._labels.column_indexes.items()
        }
        return max(known.values()) > max(1, *(known[key] for key in self._keys))

    def is_log(self) -> bool:
        """Readings have times too, but they are few, and they have a concentration or a label in each row."""
        if not self._time or self.title:
            return self._time is not None
        rows, columns = len(self._block.rows), self._data_columns
        if any(self._roles.meaning(column).ideas & {"hc", "concentration"} for column in columns):
            return rows >= _FEWEST_WITH_HC
        cells = [cell for column in columns for cell in self.channels.sample(column)]
        if self.channels.sheet.places and not any(map(is_number, cells)):
            # It is a list of the test's steps.
            return False
        bare = all(is_value(cell) or is_probe_off(cell) for cell in cells) and any(map(self._roles.own_name, columns))
        return (rows >= _FEWEST_ROWS or bare) and not self._fits_another_table()

    @property
    def place(self) -> str:
        row = next(iter(self.channels.rows), self._block.rows[0])
        return self.channels.sheet.at(row, (self._time and self._time.column) or 0)

    def _described(self, column: int) -> Text:
        numbers = [shown(cell) for cell in self.channels.sample(column) if is_number(cell)]
        name = f"{column + 1} “{' / '.join(self.channels.names(column))[:60]}”"
        return qualified(name, " … ".join(dict.fromkeys(numbers[:1] + numbers[-1:]))) if numbers else name

    def _listed(self, columns: Sequence[int]) -> Text:
        return listed([*map(self._described, columns[:_MOST_LISTED]), *["…"] * (len(columns) > _MOST_LISTED)])

    def measuring(self) -> list[int]:
        """The columns that hold numbers, without a logger's counters and alarms."""
        numeric = [column for column in self._data_columns if any(map(is_number, self.channels.sample(column)))]
        counters = [c for c in numeric if self._roles.meaning(c).ideas & _MEASURE_NOTHING or self.channels.counts_up(c)]
        return [column for column in numeric if column not in counters] or numeric

    def which_is_which(self) -> Text:
        return _(
            "It is not clear what these channels measure: {channels}. “shedcheck map” drafts a mapping in which to say so.",
            channels=self._listed(self.measuring() or self._data_columns),
        )

    def heading_of(self, column: int) -> str | int:
        """How a mapping names the column: by a heading that no other has, or else by its position."""
        # A name that tells goes before “CH1”, which may be wired otherwise next week.
        names = sorted(
            self.channels.names(column), key=lambda name: bool(CHANNEL_ID.fullmatch(split_heading(name).name))
        )
        return next((name for name in names if self.channels.named(name) == [column]), column + 1)

    def _times(self, time: TimeColumn) -> RawColumn:
        entry: dict[str, Any] = {"counts_rows": time.counts_rows}
        if time.column is not None:
            days = None if time.counts_rows else self.channels.companions(time.column).get("days")
            entry = {
                "column": self.heading_of(time.column),
                "date_column": days is not None and self.heading_of(days),
                **entry,
            }
        return replace(self.channels.times(time), entry=entry)

    def time_entry(self) -> dict[str, Any]:
        assert self._time
        return self._times(self._time).entry

    def table_entry(self, is_one_phase: bool) -> dict[str, Any]:
        """A sheet or a title narrows it only where it may be one of several."""
        titles = (each for each in self.channels.titles() if _names_a_phase(each, self._labels))
        narrowed = {"sheet": self.channels.sheet.name, "below": self._title_text or next(titles, "")}
        return narrowed if is_one_phase or self.title else {}

    def seems_to_have(self, role: str) -> bool:
        return any(name == role for column in self._data_columns for name, _rank in self._roles.candidates(column))

    def _assigned(self, fragment: Fragment) -> dict[str, int]:
        assert self._labels.schema
        assigned, asked = {}, self._labels.schema.asked
        for name, (column, *twins) in self._roles.best(self._data_columns).items():
            if twins and self.title:
                text = _("“{name}” stands here twice. Remove one.", name=self.channels.names(twins[0])[0])
                fragment.refuse(self.channels.sheet.at(self._block.first, twins[0]), text)
            elif not twins and (self._roles.is_ours(column) or any(f"{key}.{name}" in asked for key in self._keys)):
                assigned[name] = column
        return assigned

    def _name_the_rest(self, fragment: Fragment, assigned: dict[str, int]) -> None:
        channels, labels = self.channels, self._labels
        if not self.title:
            if unplaced := [column for column in self.measuring() if column not in assigned.values()]:
                fragment.notice(
                    self.place, _("These channels were not read: {channels}.", channels=self._listed(unplaced))
                )
            return
        for column in (column for column in self._data_columns if column not in assigned.values()):
            name = next(iter(channels.names(column)), "") or shown(channels.sample(column)[0])
            nearest = labels.column_indexes[self.title].nearest(name)
            text = not_read(name, labels.tables[self.title].columns[nearest].label if nearest else None)
            fragment.notice(channels.sheet.at(self._block.first, column), text)

    def _table(self, file: str, time: TimeColumn, assigned: dict[str, int]) -> RawTable:
        channels, columns = self.channels, {"time": self._times(time)}
        for name, column in assigned.items():
            claim = channels.column(column)
            claim.how, claim.entry = (
                "labelled" if self._roles.is_ours(column) else "inferred",
                {"column": self.heading_of(column)},
            )
            columns[name] = claim
        apart = self._labels.logs_apart
        keys = [apart[name] for name in assigned if name in apart][:1]
        keys = keys or [key for key in self._keys if self.title or key not in apart.values()]
        likely = "" if self.title or apart.keys() & assigned else likely_table(channels, file, keys)
        titles = (each for each in channels.titles() if likely and _names_a_phase(each, self._labels))
        return RawTable(
            tuple(keys),
            self.place,
            len(self._block.rows),
            columns,
            likely=likely,
            tentative=not self.title and bool(apart.keys() & assigned),
            from_logger=True,
            entry={
                "sheet": channels.sheet.name * bool(likely or self.title),
                "below": self._title_text or next(titles, ""),
            },
            notices=channels.notes(),
        )

    def add_to(self, fragment: Fragment) -> bool:
        """False if no channel is known."""
        time, assigned = self._time, self._assigned(fragment)
        assert time
        by_time: dict[tuple[TimeColumn, str], dict[str, int]] = {} if assigned else {(time, ""): {}}
        for name, column in assigned.items():
            own = time if time.column is None else time._replace(column=self.channels.own_time(column, time.column))
            by_time.setdefault((own, self._labels.logs_apart.get(name, "")), {})[name] = column
        tables = [self._table(fragment.file, each, columns) for (each, _log), columns in by_time.items()]
        spare = [] if self.title else [column for column in self.measuring() if column not in assigned.values()]
        tables[0].spare = [(self.heading_of(column), self._described(column)) for column in spare[:100]]
        if not (assigned or self.title):
            fragment.unnamed += tables
            return False
        self._name_the_rest(fragment, assigned)
        fragment.tables += tables
        return True
