"""Walking a laboratory's own sheet from the top, to find what stands around each value."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise
from typing import Any

from shedcheck.reading.finding.cells import RELATIONS, has_date, is_only_clock, is_only_date, is_unit, is_value
from shedcheck.reading.finding.row_kinds import Cells, RowKinds
from shedcheck.reading.finding.spots import Label, Spot, ideas_of, units_of
from shedcheck.reading.formats.sheets import Sheet
from shedcheck.reading.labels import Labels
from shedcheck.reading.spelling.headings import looks_like_unit, split_heading, units_in_note
from shedcheck.reading.spelling.numbers import is_not_detected
from shedcheck.reading.spelling.text import is_blank, shown
from shedcheck.reading.vocabulary import Ideas

MOST_ROWS, _MOST_COLUMNS = 2_000, 200
_SYMBOLS_LIKE_UNITS = ("T", "M", "D", "H", "S")


class _Table:
    """The heading rows in force."""

    def __init__(self) -> None:
        self.rows: list[list[Label]] = []
        self.units: dict[int, str] = {}
        self.label_columns: set[int] = set()
        self.has_data = self.stale = False

    def over(self, column: int) -> list[Label]:
        """An upper heading is merged over the lower ones to its right."""
        found: list[Label] = []
        for labels in reversed(self.rows):
            left = [label for label in labels if label.column <= column]
            if left and (left[-1].column == column or (found and not left[-1].ideas & {"item", "unit", "number"})):
                found.insert(0, left[-1])
        return found

    @property
    def has_result_column(self) -> bool:
        return any(
            each.meaning.whole and each.ideas and each.ideas <= {"value", "result"} for row in self.rows for each in row
        )


class Layout:
    def __init__(self, sheet: Sheet, rows: Iterable[int], labels: Labels) -> None:
        self.sheet, self.kinds = sheet, RowKinds(sheet, labels)
        self.spots: list[Spot] = []
        self.unknown_pairs: list[Label] = []
        self._table, self._carried = _Table(), list[Label]()
        self._titles: list[tuple[Label, Ideas]] = []
        self._whole_sheet = self.kinds.section_of(self.kinds.label(0, 0, sheet.name or " "))
        self._opening, self._section_has_data, self._section_stale = True, False, False
        self._noted: list[str] = []
        self._noted_here: tuple[str, ...] = ()
        previous = -1
        for row in rows:
            cells = sheet.filled(row)[:_MOST_COLUMNS]
            if not cells or row > previous + 1:
                self._carried, self._table.stale = [], self._table.has_data
                self._section_stale = self._section_has_data
            if cells:
                self._read(row, cells)
            previous = row
        for spot in self.spots:
            spot.nearby.append(tuple(self._noted))

    def _title_over(self, column: int) -> tuple[Label | None, Ideas]:
        left = [each for each in self._titles if each[0].column <= column] or self._titles[:1]
        title, ideas = left[-1] if left else (None, frozenset())
        return title, ideas if ideas - {"result"} else ideas | self._whole_sheet

    def _open(self, titles: list[Label]) -> None:
        kinds, groups, opened = self.kinds, self.kinds.groups, []
        for title in titles:
            ideas, (_outer, outer) = kinds.section_of(title), self._title_over(title.column)
            subtitle = not self._section_has_data and not self._opening and not ideas - {"result", "enclosure"}
            if subtitle or (ideas and ideas <= groups["moment"] | {"recovery", "retention"}):
                ideas |= outer - (groups["moment"] | {"recovery", "retention"} if not subtitle else set())
            if self._opening and ideas & {"fuel", "calibration"}:
                self._whole_sheet |= ideas & {"fuel", "calibration"}
            opened.append((title, ideas))
        self._titles, self._carried, self._noted_here = opened, [], ()
        self._section_has_data = self._section_stale = False
        self._opening &= not ideas_of(titles) & {"evaporative", "report"}
        if self._table.stale:
            self._table = _Table()

    def _note_units(self, cells: Cells) -> Cells:
        """Take out the notes that give a unit for a whole table or sheet."""
        notes = {column: units for column, cell in cells if isinstance(cell, str) and (units := units_in_note(cell))}
        for (column, cell), (after, unit) in pairwise(cells):
            if (
                is_unit(unit)
                and len(cells) <= 3
                and self.kinds.label(0, 0, cell).ideas - {"mass", "temperature", "pressure"} == {"unit"}
            ):
                notes |= {column: (unit,), after: ()}
        stated = [unit for units in notes.values() for unit in units]
        self._noted += stated
        self._noted_here = (*stated,) or self._noted_here
        return [
            (column, cell)
            for column, cell in cells
            if column not in notes
            or self.kinds.label(0, 0, cell).ideas & self.kinds.groups["phase"]
            or self.kinds.field([self.kinds.label(0, 0, cell)])
        ]

    def _read(self, row: int, cells: Cells) -> None:
        kinds, table = self.kinds, self._table
        if table.rows and not table.has_data and kinds.is_unit_row(cells):
            table.units |= {
                column: shown(cell) for column, cell in cells if not kinds.label(row, column).ideas & {"unit"}
            }
            return
        if not (cells := self._note_units(cells)):
            return
        section = self._title_over(cells[0][0])[1]
        if len(cells) == 1 and self._is_lone_label(row, *cells[0], section):
            self._head([kinds.label(row, cells[0][0])])
        elif (len(cells) == 1 and self._is_title(row, *cells[0], section)) or (
            len(cells) > 1 and kinds.are_titles(row, cells)
        ):
            noted = self._noted_here if self._noted_here and units_in_note(shown(self.sheet.filled(row)[-1][1])) else ()
            self._open([kinds.label(row, column) for column, _cell in cells])
            self._noted_here = noted
        elif (headings := kinds.heading_labels(row, cells, section)) and self._begins_table(headings, section):
            if (
                headings[0].ideas & kinds.groups["phase"]
                and not ideas_of(headings[1:]) & {*kinds.groups["phase"], "total"}
                and not kinds.field(headings[:1])
            ):
                self._open(headings[:1])
            self._head(headings)
        else:
            self._open_from_first_cell(row, cells)
            _Row(self, row, cells).read()
            table.has_data = self._section_has_data = True
            self._opening = False

    def _is_lone_label(self, row: int, column: int, cell: Any, section: Ideas) -> bool:
        below, kinds = self.sheet.cell(row + 1, column), self.kinds
        if (
            not kinds.may_be_label(cell)
            or is_blank(below)
            or len(self.sheet.filled(row + 1)) > 2
            or self._table.label_columns
        ):
            return False
        label = kinds.label(row, column)
        named = kinds.field([label], section) and (label.own or not kinds.section_of(label) or units_of([label]))
        return bool(named) and not kinds.label(row + 1, column).known and not kinds.pairs(row + 1, column, section)

    def _is_title(self, row: int, column: int, cell: Any, section: Ideas) -> bool:
        table, kinds = self._table, self.kinds
        if (
            kinds.is_quantity(cell)
            or kinds.pairs(row, column, section)
            or (is_value(cell) and not kinds.label(row, column).ideas)
        ):
            return False
        if table.rows and not table.has_data and kinds.field(table.over(column), section):
            return False
        # A label whose value is left empty begins no section.
        label = kinds.label(row, column)
        return not (
            label.own
            or (label.known and (units_of([label]) or kinds.field([label], section)) and not kinds.section_of(label))
        )

    def _begins_table(self, headings: list[Label], section: Ideas) -> bool:
        table, kinds = self._table, self.kinds
        if table.rows and not table.has_data:
            above = [each for each in table.rows[-1] if kinds.field([each], section)]
            labels_above_values = len(above) * 2 > len(table.rows[-1])
            subheadings = all(each.known and each.ideas <= kinds.structure for each in headings)
            return (
                not labels_above_values
                or subheadings
                or sum(bool(kinds.field([each], section)) for each in headings) * 2 > len(headings)
            )
        if kinds.stands_over_values(headings[0].row, headings):
            return True
        if table.stale or not table.label_columns or not table.rows or "item" in headings[0].ideas:
            return True
        beyond = [
            each for each in headings if each.column not in table.label_columns and not self.is_aside(each.column)
        ]
        return bool(ideas_of(beyond) & kinds.structure) or len({each.ideas for each in beyond if each.known}) > 1

    def _head(self, headings: list[Label]) -> None:
        if self._table.has_data:
            self._table = _Table()
        self._table.rows.append(headings)
        self._carried, self._opening = [], False

    def _open_from_first_cell(self, row: int, cells: Cells) -> None:
        """A title may share its row with labels and values of its own, such as the phase's date."""
        column, cell = cells[0]
        if not isinstance(cell, str) or (self._table.rows and not self._table.stale):
            return
        lead = self.kinds.label(row, column, cell.replace("\u3000", "  ").partition("  ")[0] or " ")
        following = cells[1][1] if len(cells) > 1 else ""
        worded = lead.text != cell.strip() or (len(cells) > 1 and not is_value(following) and not is_unit(following))
        phase = lead.ideas & self.kinds.groups["phase"]
        if (
            worded
            and phase
            and not lead.ideas - self.kinds.groups["section"] - {"evaporative", "mass", "check", "hour_1", "hour_4"}
            and not units_of([lead])
        ):
            self._open([lead])

    def headings_over(self, column: int) -> list[Label]:
        return self._table.over(column)

    def is_aside(self, column: int) -> bool:
        table, ideas = self._table, ideas_of(self._table.over(column))
        if table.stale and not ideas & {"limit", "specification", "other", "lowest", "highest"}:
            return False
        if self.kinds.field(table.over(column)) and not ideas & {"remark", "limit"}:
            return False
        bounds = {"lowest", "highest"} if table.has_result_column else set()
        return bool(ideas & (self.kinds.groups["aside"] | bounds)) or ideas == {"number"}

    def spot(self, row: int, column: int, value: Any, labels: list[Label]) -> Spot:
        table, (title, section) = self._table, self._title_over(column)
        nearby = [self._noted_here, units_of([title] if title else [])]
        headings = table.over(column) or self._unknown_heading(row, column)
        others = [each for each in (table.rows[-1] if table.rows else ()) if not each.ideas & self.kinds.structure]
        spot = Spot(row, column, value, [*labels], headings, section, title, nearby=nearby, aside=self.is_aside(column))
        spot.stale_headings, spot.stale_section = table.stale, self._section_stale
        spot.only_results = (
            not table.has_result_column
            and len([each for each in others if each.column not in table.label_columns]) == 1
        )
        self.spots.append(spot)
        return spot

    def _unknown_heading(self, row: int, column: int) -> list[Label]:
        """Words that we do not know still head a column, and may hold its unit."""
        for above in range(row - 1, max(row - 30, -1), -1):
            cell = self.sheet.cell(above, column)
            if is_blank(cell) or not is_value(cell):
                cells, heading = self.sheet.filled(above), split_heading(shown(cell))
                heads = (
                    len(cells) > 1
                    and not any(is_value(each) for _column, each in cells)
                    and (heading.units or heading.asides)
                )
                return [self.kinds.label(above, column)] if heads and not self._table.rows else []
        return []


class _Row:
    """One row of labels and values, from left to right."""

    def __init__(self, layout: Layout, row: int, cells: Cells) -> None:
        self._layout, self._kinds, self._table = layout, layout.kinds, layout._table
        self._row, self._cells = row, cells
        self._labels = [
            each
            for each in layout._carried
            if not any(column <= each.column and not layout.is_aside(column) for column, _cell in cells)
        ]
        self._units: list[str] = []
        self._spots: list[Spot] = []
        self._remark, self._relation, self._first = "", "", True
        self._fresh = not self._labels

    def read(self) -> None:
        for index, (column, cell) in enumerate(self._cells):
            self._take(column, cell, self._cells[index + 1][1] if index + 1 < len(self._cells) else None)
        self._close()

    def _section(self, column: int) -> Ideas:
        return self._layout._title_over(column)[1]

    def _add(self, column: int, value: Any) -> Spot:
        self._spots.append(spot := self._layout.spot(self._row, column, value, self._labels))
        if self._labels:
            self._table.label_columns |= {each.column for each in self._labels}
        return spot

    def _take(self, column: int, cell: Any, following: Any) -> None:
        layout, kinds, table = self._layout, self._kinds, self._table
        headings, valued = table.over(column), [spot for spot in self._spots if not spot.aside]
        role = frozenset() if table.stale else ideas_of(headings)
        if role == {"unit"} and not is_value(cell):
            self._units.append(shown(cell))
        elif layout.is_aside(column) and (self._labels or self._spots or role == {"number"} or is_value(cell)):
            self._remark = shown(cell) if "remark" in role or is_not_detected(shown(cell)) else self._remark
            if is_value(cell) or (table.stale and self._labels and kinds.takes_words(self._labels)):
                self._add(column, cell)
        elif cell in RELATIONS and following is not None and is_value(following):
            self._relation = cell
        elif is_blank(cell):
            self._spots += [Spot(self._row, column, cell, [], aside=True)] * bool(
                self._labels and not (following is not None and is_value(following))
            )
        elif valued and isinstance(cell, str) and is_not_detected(cell):
            valued[-1].beside = cell
        elif self._is_words_value(column, cell, following, headings):
            self._add(column, cell)
        elif (
            is_unit(cell)
            and cell not in _SYMBOLS_LIKE_UNITS
            and not (kinds.label(self._row, column).ideas == {"date"} and following is not None and has_date(following))
        ):
            (
                valued[-1].units
                if valued
                and (
                    (len(valued) > 1 and valued[0].units)
                    or (following is not None and is_value(following))
                    or len(valued) == 1
                )
                else self._units
            ).append(cell)
        elif is_value(cell) and not self._is_numeric_label(cell, following, headings):
            self._value(column, cell, valued)
        elif pairs := kinds.pairs(self._row, column, self._section(column)):
            self._close()
            for label, value in pairs:
                spot = layout.spot(self._row, column, value, [label])
                spot.inline, spot.headings, spot.aside = True, [], False
                spot.units = [following] if len(pairs) == 1 and is_unit(following) else []
        else:
            self._words(kinds.label(self._row, column), following, valued)

    def _is_words_value(self, column: int, cell: Any, following: Any, headings: list[Label]) -> bool:
        kinds, section = self._kinds, self._section(column)
        if not isinstance(cell, str):
            return False
        label = kinds.label(self._row, column)
        if (
            self._labels
            and not any(not spot.aside or is_blank(spot.value) for spot in self._spots)
            and self._fresh
            and kinds.takes_words(self._labels, section)
        ):
            last, wanted = self._labels[-1], kinds.field(self._labels[-1:], section)
            twin = label.known and (
                (kinds.field([label], section) is wanted and following is not None) or label.text == last.text
            )
            qualified = label.known and following is not None and is_value(following) and not last.own
            another = (
                label.known
                and kinds.field([label], section) not in (None, wanted)
                and (column > last.column + 1 or bool(label.own) or "number" in label.ideas)
            )
            return not (
                twin or qualified or another or (column > last.column + 1 and kinds.pairs(self._row, column, section))
            )
        first_row = not self._table.has_data or (
            bool(self._table.label_columns - {column}) and column not in self._table.label_columns
        )
        return (
            bool(headings)
            and first_row
            and not self._table.stale
            and kinds.takes_words(headings[-1:], section)
            and not (self._table.has_data and label.known)
        )

    def _is_numeric_label(self, cell: Any, following: Any, headings: list[Label]) -> bool:
        kinds = self._kinds
        if following is None or not kinds.may_be_label(cell):
            return False
        if not kinds.is_quantity(cell):
            return bool(self._spots) or not kinds.field(self._labels) or not self._fresh
        named = self._fresh and (
            kinds.field(self._labels) or ideas_of(self._labels) & {"elapsed", "time", "fill", "temperature"}
        )
        return (
            not any(not spot.aside for spot in self._spots)
            and not named
            and not ideas_of(headings) & {"value", "result", "temperature", *kinds.groups["phase"]}
        )

    def _value(self, column: int, cell: Any, valued: list[Spot]) -> None:
        last = valued[-1] if valued else None
        spot = self._add(column, f"{self._relation}{shown(cell)}" if self._relation else cell)
        self._relation = ""
        if (
            last
            and is_only_clock(cell)
            and is_only_date(last.value)
            and last.column >= column - 2
            and (not spot.headings or spot.headings == last.headings)
        ):
            spot.day, spot.headings, last.aside = last, last.headings, True

    def _words(self, label: Label, following: Any, valued: list[Spot]) -> None:
        kinds, followed = self._kinds, following is not None and not is_blank(following)
        unit_like = looks_like_unit(label.text) and not label.known
        if (
            valued
            and (unit_like or not followed)
            and not kinds.field([label])
            and not valued[-1].beside
            and label.column <= valued[-1].column + 2
        ):
            valued[-1].beside = label.text
            if unit_like or label.known:
                return
        if unit_like and self._labels and not self._spots and self._labels[-1].known and "_" not in label.text:
            self._units.append(label.text)
            return
        left_empty = self._fresh and self._labels and label.column > self._labels[-1].column + 1 and label.known
        other_field = left_empty and kinds.field(self._labels[-1:]) not in (None, kinds.field([label]))
        if any(spot.labels or is_blank(spot.value) for spot in self._spots) or other_field:
            self._close()
        self._labels.append(label)
        self._fresh = True

    def _close(self) -> None:
        spots = [spot for spot in self._spots if not is_blank(spot.value)]
        valued = [spot for spot in spots if not spot.aside]
        if not valued and (
            undetected := [
                spot for spot in spots if is_not_detected(shown(spot.value)) and "remark" in ideas_of(spot.headings)
            ]
        ):
            undetected[0].aside, undetected[0].headings, valued = False, [], undetected[:1]
        # Of two short texts before a value, the first is its symbol.
        units = self._units[-1:] if len(self._units) > 1 and len(self._units[0]) <= 3 else self._units
        for spot in spots:
            spot.rivals, spot.remark = len(valued) - 1, self._remark
            spot.units = [*units, *spot.units] or (
                []
                if units_of(spot.labels)
                else [*filter(None, [self._table.units.get(spot.column, "")])] * (not self._table.stale)
            )
        if len(valued) > 1 and not any(spot.units for spot in valued[:-1]):
            for spot in valued[:-1]:
                spot.nearby.insert(0, tuple(valued[-1].units))
        if self._first and self._labels:
            self._layout._carried, self._first = self._labels[:-1], False
        if not spots and len(self._labels) > 1 and not self._labels[0].known:
            self._layout.unknown_pairs.append(replace(self._labels[0]))
        self._labels, self._units, self._spots, self._remark = [], [], [], ""
