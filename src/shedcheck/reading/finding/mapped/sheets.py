"""Where a mapping's cells, labels and columns point. What stands around them is gathered as for any other claim."""

from collections.abc import Collection, Iterator
from functools import cached_property, partial
from typing import TYPE_CHECKING

from shedcheck.model.copies import replace
from shedcheck.model.messages import _
from shedcheck.model.record import Notice
from shedcheck.reading.claims import Around, Raw, RawTable, Unreadable
from shedcheck.reading.finding.cells import is_number, is_unit, is_value
from shedcheck.reading.finding.label_search import ROWS_SEARCHED, Hit, LabelSearch, names_it
from shedcheck.reading.finding.logger.blocks import Block
from shedcheck.reading.finding.logger.channels import Channels, TimeColumn
from shedcheck.reading.finding.logger.logs import blocks_of, likely_table
from shedcheck.reading.finding.logger.roles import BARE, Roles
from shedcheck.reading.finding.mapped.format import FieldSpec, TableSpec
from shedcheck.reading.finding.tables import data_rows
from shedcheck.reading.finding.workbooks import find_in_workbook
from shedcheck.reading.formats.sheets import Sheet, column_number
from shedcheck.reading.formats.workbook import Workbook
from shedcheck.reading.labels import Labels, fold
from shedcheck.reading.spelling.lazy import lazy_pattern
from shedcheck.reading.spelling.text import is_blank, shown
from shedcheck.reading.spelling.zones import overruled

if TYPE_CHECKING:
    from shedcheck.reading.finding.form.spots import Spot

_CELL = lazy_pattern(r"(?:'?(.+?)'?!)?\$?([A-Za-z]{1,3})\$?([1-9]\d{0,6})")
_LONG = 12


def sheet_of(spec: FieldSpec) -> str | None:
    match = _CELL.fullmatch(spec.cell or "")
    return (match and match[1]) or spec.sheet


class MappedSheets:
    """`titles` are all that the mapping names. `logs` gathers the blocks that it has claimed."""

    def __init__(self, workbook: Workbook, labels: Labels, titles: Collection[str]) -> None:
        self._workbook, self._labels, self._titles = workbook, labels, titles
        self._spots: dict[str, dict[tuple[int, int], Spot]] = {}
        self.logs: set[tuple[str, int]] = set()

    def _named(self, name: str | None) -> list[Sheet]:
        return [sheet for sheet in self._workbook.data_sheets if not name or fold(sheet.name) == fold(name)]

    def spot(self, sheet: Sheet, row: int, column: int) -> "Spot | None":
        # A record with no mapping never needs it.
        from shedcheck.reading.finding.form.layout import Layout

        if sheet.name not in self._spots:
            logged = {
                row
                for block in blocks_of(sheet, self._labels)
                if len(block.rows) > _LONG * 5
                for row in block.rows[:ROWS_SEARCHED]
            }
            rows = (each for each in range(min(len(sheet.rows), ROWS_SEARCHED)) if each not in logged)
            self._spots[sheet.name] = {
                (each.row, each.column): each for each in Layout(sheet, rows, self._labels).spots
            }
        return self._spots[sheet.name].get((row, column))

    def _claim(self, sheet: Sheet, row: int, column: int, label: Hit | None = None) -> Raw:
        value, spot = sheet.cell(row, column), self.spot(sheet, row, column) if self._labels.schema else None
        spot = None if spot and spot.inline else spot
        by_column = bool(label and label.row < row and label.column == column)
        around = spot.around(by_column and not any(each.known for each in spot.labels)) if spot else Around()
        if label and label.text not in (*around.headings, *around.above):
            near = label.row == row or by_column
            around = (
                replace(around, headings=(label.text,) if by_column else (*around.headings, label.text))
                if near
                else around
            )
        if (
            by_column
            and not around.units
            and label
            and row > label.row + 1
            and is_unit(unit := sheet.cell(label.row + 1, column))
        ):
            around = replace(around, units=(unit,))
        if is_blank(value) and isinstance(after := sheet.cell(row, column + 1), str):
            around = replace(around, beside=after)
        day = spot.day.value if spot and spot.day else None
        decimals = partial(sheet.decimals, row, column)
        return Raw(
            spot.value if spot else value,
            sheet.at(row, column),
            "",
            decimals,
            day,
            around=around,
            name=label.text if label else "",
        )

    def hits(self, spec: FieldSpec) -> list[tuple[Sheet, Hit]]:
        assert spec.label is not None
        found = [
            (sheet, hit)
            for sheet in self._named(spec.sheet)
            for hit in LabelSearch.of(sheet).find(spec.label, spec.below, self._titles)
        ]
        wanted = [
            (sheet, hit) for sheet, hit in found if (hit.inline is not None) == (spec.right == 0 and not spec.down)
        ]
        return (
            found[spec.occurrence - 1 : spec.occurrence]
            if spec.occurrence
            else wanted
            or [each for each in found if each[1].inline is not None and spec.right is None and not spec.down]
        )

    @cached_property
    def _inferred(self) -> list[tuple[str, Raw]]:
        return find_in_workbook(self._workbook, self._labels).values if self._labels.schema else []

    def field(self, spec: FieldSpec) -> Raw | None:
        if spec.says:
            # A sentence has no cell to point at, so it is read anew, and must have the same words.
            said = [raw for key, raw in self._inferred if key == spec.key and fold(raw.name) == fold(spec.says)]
            return said[0] if len({shown(raw.value) for raw in said}) == 1 else None
        if spec.cell:
            if not (match := _CELL.fullmatch(spec.cell)):
                raise Unreadable(_("“{text}” is not a cell such as Sheet1!C7.", text=spec.cell))
            sheets = self._named(sheet_of(spec))
            return self._claim(sheets[0], int(match[3]) - 1, column_number(match[2].upper())) if sheets else None
        if not spec.label or not (found := self.hits(spec)):
            return None
        if len(found) > 1:
            first, second = (sheet.at(hit.row, hit.column) for sheet, hit in found[:2])
            raise Unreadable(
                _("The label stands at both {first} and {second}. Give a sheet or a cell.", first=first, second=second)
            )
        sheet, hit = found[0]
        if hit.inline is not None:
            spot = self.spot(sheet, hit.row, hit.column) if self._labels.schema else None
            around = replace(spot.around(), headings=(hit.text,)) if spot and spot.inline else Around((hit.text,))
            return Raw(hit.inline, sheet.at(hit.row, hit.column), around=around, name=hit.text)
        right = spec.right if spec.right is not None else 0 if spec.down else 1
        row, column = max(0, hit.row + (spec.down or 0)), max(0, hit.column + right)
        if spec.under and not self._stands_under(sheet, row, column, spec.under):
            return None
        return self._claim(sheet, row, column, hit)

    def _stands_under(self, sheet: Sheet, row: int, column: int, heading: str) -> bool:
        """The nearest row that has this heading must have it over this column."""
        above = [hit for hit in LabelSearch.of(sheet).find(heading) if hit.row < row]
        return any(hit.column == column and hit.row == above[-1].row for hit in above)

    @staticmethod
    def _positions(channels: Channels, spec: TableSpec) -> dict[str | int, int] | None:
        positions: dict[str | int, int] = {}
        twice = None
        for name in (name for each in spec.columns.values() for name in (each.column, each.date_column) if name):
            found = [c for c in channels.columns if c == name - 1] if isinstance(name, int) else channels.named(name)
            if not found:
                return None
            twice = name if len(found) > 1 else twice
            positions[name] = found[0]
        if twice:
            raise Unreadable(
                _("“{name}” heads more than one column. Give the column's position, such as column = 2.", name=twice)
            )
        return positions or None

    def _timed(self, sheet: Sheet, spec: TableSpec) -> list[tuple[Channels, dict[str | int, int]]]:
        blocks = blocks_of(sheet, self._labels)
        if spec.below:
            tops = [hit.row for hit in LabelSearch.of(sheet).find(spec.below)]
            tops += [
                row
                for block in blocks
                for row in range(max(block.top, block.first - 4, ROWS_SEARCHED), block.rows[0])
                if any(names_it(shown(c), spec.below) for _n, c in sheet.filled(row))
            ]
            blocks = [block for block in blocks if tops and block.rows[0] > tops[0]]
        by_position = all(not isinstance(each.column, str) for each in spec.columns.values())
        found = []
        for block in (block for block in blocks if not by_position or len(block.rows) > 2):
            channels = Channels(block, self._labels, self._workbook.data_sheets)
            if (positions := self._positions(channels, spec)) and (
                not by_position or self._is_timed(channels, spec, positions)
            ):
                found.append((channels, positions))
        return found[:1] if spec.below else found

    @staticmethod
    def _is_timed(channels: Channels, spec: TableSpec, positions: dict[str | int, int]) -> bool:
        """With no heading to go by, a table of another shape must not be taken for the log."""
        return all(any(map(is_value, channels.sample(column))) for column in positions.values()) and (
            len(channels.block.rows) >= _LONG or spec.until == "blank" or bool(spec.sheet or spec.below)
        )

    def _under_headings(self, sheet: Sheet, spec: TableSpec) -> list[tuple[Channels, dict[str | int, int]]]:
        """For a table whose rows do not begin with a time or a number."""
        search = LabelSearch.of(sheet)
        names = [
            name for each in spec.columns.values() for name in (each.column, each.date_column) if isinstance(name, str)
        ]
        tops = [hit.row for hit in search.find(spec.below)] if spec.below else [0]
        shared = (
            set.intersection(*({hit.row for hit in search.find(name, exact=False)} for name in names))
            if names
            else set()
        )
        found = []
        for heading in sorted(row for row in shared if tops and row >= tops[0])[: 1 if spec.below else None]:
            headings = [heading]
            while headings[-1] + 1 < len(sheet.rows) and len(headings) < 6 and _has_units_only(sheet, headings[-1] + 1):
                headings.append(headings[-1] + 1)
            rows, end = data_rows(sheet, headings[-1] + 1, lambda _row: False)
            block = Block(sheet, max(0, heading - 3), headings, rows, end, sheet.filled(heading)[0][0])
            channels = Channels(block, self._labels, fixed=True)
            if positions := self._positions(channels, spec):
                block.rows = [row for row in rows if not all(is_blank(sheet.cell(row, c)) for c in positions.values())]
                if spec.until == "blank":
                    block.rows = [row for offset, row in enumerate(block.rows, headings[-1] + 1) if row == offset]
                found.append((channels, positions))
        return found

    def tables(self, key: str, spec: TableSpec) -> list[RawTable]:
        known = self._labels.tables.get(key)
        logged = "time" in spec.columns and spec.until == "end" and (not known or key in self._labels.timed_logs)
        found = []
        for sheet in self._named(spec.sheet):
            found += (
                (logged and self._timed(sheet, spec))
                or self._under_headings(sheet, spec)
                or (not logged and self._timed(sheet, spec))
                or []
            )
        if len(found) > 1 and known and key not in self._labels.timed_logs:
            first, second = (channels.sheet.at(channels.block.first, 0) for channels, _positions in found[:2])
            raise Unreadable(
                _("These headings stand at both {first} and {second}. Give sheet or below.", first=first, second=second)
            )
        return [self._table(key, spec, *each) for each in found]

    def _contradictions(self, key: str, channels: Channels, placed: dict[str, int]) -> Iterator[Notice]:
        """Where the file's own heading, or its own time column, says otherwise."""
        roles, known = Roles(channels, [key]), self._labels.tables[key].columns
        for name, column in placed.items():
            at = channels.sheet.at(channels.block.first, column)
            telling = {role for role, rank in roles.candidates(column) if rank < BARE and role in known}
            if name != "time" and name in known and telling and name not in telling:
                yield Notice(at, overruled(name, f"column {column + 1}", f"“{' / '.join(channels.names(column))}”"))
            if "time" in placed and (own := channels.own_time(column, placed["time"])) not in (placed["time"], column):
                yield Notice(at, overruled("time", f"column {placed['time'] + 1}", f"column {own + 1}"))

    def _unmapped(self, key: str, channels: Channels, placed: dict[str, int]) -> dict[str, Notice]:
        asked, found = self._labels.schema.asked if self._labels.schema else (), {}
        roles = Roles(channels, [key])
        for column in (
            each
            for each in channels.columns
            if each not in placed.values() and any(map(is_number, channels.sample(each)))
        ):
            for role in (role for role, rank in roles.candidates(column) if rank < BARE and f"{key}.{role}" in asked):
                text = _(
                    "“{name}” looks like “{label}”, which the mapping does not name. Add it to the mapping.",
                    name=" / ".join(channels.names(column))[:80],
                    label=self._labels.tables[key].columns[role].label,
                )
                found[role] = Notice(channels.sheet.at(channels.block.first, column), text)
        return found

    def _table(self, key: str, spec: TableSpec, channels: Channels, positions: dict[str | int, int]) -> RawTable:
        block, logs = channels.block, self._labels.timed_logs
        placed = {name: positions[own.column] for name, own in spec.columns.items() if own.column}
        columns = {name: channels.column(column) for name, column in placed.items()}
        timed = spec.columns.get("time")
        if timed and block.rows and (timed.column or timed.step or timed.counts_rows):
            time = TimeColumn(placed.get("time"), timed.counts_rows or not timed.column)
            columns["time"] = channels.times(time, positions[timed.date_column] if timed.date_column else None)
        self.logs |= {(channels.sheet.name, row) for row in block.rows[:1]}
        at = channels.sheet.at(block.first if block.rows else block.headings[0], 0)
        table = RawTable((key,), at, len(block.rows), columns, from_logger=key in logs)
        if block.rows and key in logs:
            table.likely = likely_table(
                channels, self._workbook.name, [k for k in logs if k not in self._labels.logs_apart.values()]
            )
            table.unmapped = self._unmapped(key, channels, placed)
            table.notices = [*channels.notes(), *self._contradictions(key, channels, placed)]
        return table


def _has_units_only(sheet: Sheet, row: int) -> bool:
    cells = [cell for _column, cell in sheet.filled(row)]
    return any(map(is_unit, cells)) and not any(map(is_value, cells))
