"""Binding single values, and the cells of tables that were claimed one by one."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime
from functools import partial
from typing import Any

from msgspec import Struct

from shedcheck.model.fields import Field
from shedcheck.model.messages import Text, _, labelled, qualified
from shedcheck.model.record import Entry, Provenance, Rows
from shedcheck.reading.binding.ledger import Ledger
from shedcheck.reading.binding.merging import same
from shedcheck.reading.binding.zones import Clock
from shedcheck.reading.claims import Fragment, Raw, Unreadable
from shedcheck.reading.labels import META, Labels
from shedcheck.reading.spelling.columns import measured
from shedcheck.reading.spelling.text import is_blank, shown
from shedcheck.reading.spelling.time_columns import placed_in_time
from shedcheck.reading.spelling.times import needs_date_and_time
from shedcheck.reading.spelling.values import Read, read_stamp, read_value, says_not_detected
from shedcheck.reading.spelling.zones import parse_zone, zone_around
from shedcheck.rules.checks import show_written

TIME_ZONE = "report.time_zone"


class _Bound(Struct):
    raw: Raw
    entry: Entry
    label: Text
    field: Field[Any]


def _shown(bound: _Bound) -> Text:
    entry, field = bound.entry, bound.field
    if entry.written:
        return show_written(entry.written)
    if field.kind == "flag":
        return _("yes") if entry.value else _("no")
    return field.choices.get(entry.value) or shown(entry.value)


class Values:
    def __init__(self, ledger: Ledger, labels: Labels) -> None:
        self._ledger, self._labels = ledger, labels
        self._bound: dict[str, _Bound] = {}
        self._disputed: set[str] = set()

    def bind(self, fragments: Sequence[Fragment]) -> None:
        claims = [(fragment, key, raw) for fragment in fragments for key, raw in fragment.values if key not in META]
        for fragment, key, raw in sorted(
            claims, key=lambda c: (c[1] != TIME_ZONE, c[2].tentative, c[2].how == "inferred")
        ):
            if not is_blank(raw.value) or says_not_detected(raw):
                self._bind(fragment, key, raw)
        for key, bound in self._bound.items():
            if key in self._labels.fields:
                self._ledger.record.entries[key] = bound.entry
                self.record_provenance(key)

    def record_provenance(self, key: str) -> None:
        bound = self._bound[key]
        claim = Provenance(key, bound.label, _shown(bound), bound.entry.place, bound.raw.how, bound.raw.name)
        self._ledger.record.provenance.append(claim)

    def _field(self, key: str) -> tuple[Field[Any], Text] | None:
        if field := self._labels.fields.get(key):
            return field, field.label
        if not (cell := self._labels.cell_of(key)):
            return None
        known = self._labels.tables[cell[0]]
        label = qualified(
            labelled(known.table.label, known.columns[cell[2]].label), _("row {number}", number=cell[1] + 1)
        )
        return known.columns[cell[2]], label

    def _read(self, fragment: Fragment, key: str, raw: Raw, field: Field[Any]) -> Read:
        if key in self._labels.fields:
            return read_value(raw, field, fragment.habits, self._labels)
        if field.kind == "moment" and not isinstance(stamp := read_stamp(raw, fragment.habits), date):
            # A clock time takes its date from the row before, once the table is whole.
            return Read(stamp, zone=zone_around(raw.around)[0])
        read = read_value(raw, field, fragment.habits, self._labels)
        measured(read, raw.value)
        return read

    def _bind(self, fragment: Fragment, key: str, raw: Raw) -> None:
        ledger, place = self._ledger, self._ledger.place(fragment.file, raw.at)
        if not (named := self._field(key)):
            ledger.notice(place, self._labels.unknown_key(key))
            return
        field, label = named
        try:
            value, written, remarks, zone = self._read(fragment, key, raw, field)
            if key == TIME_ZONE and key not in self._bound:
                ledger.clock = Clock(parse_zone(value))
            if isinstance(value, datetime):
                [value] = ledger.clock.local([value], place, zone)
        except Unreadable as unreadable:
            if field.kind == "choice" and ledger.record.filed_as != ledger.record.procedure:
                ledger.notice(place, unreadable.text)
            else:
                ledger.refuse(place, unreadable.text, raw.tentative)
                # One of two rivals cannot be read, so the other is not known to be the right one.
                self._dispute(key) if raw.tentative and field.kind == "number" else None
            return
        for remark in remarks:
            ledger.notice(place, remark)
        if key not in self._disputed:
            self._keep(key, _Bound(raw, Entry(value, place, written), label, field))

    def _dispute(self, key: str) -> None:
        known = self._bound.get(key)
        if not known or known.raw.tentative:
            self._disputed.add(key)
            self._bound.pop(key, None)

    def _keep(self, key: str, new: _Bound) -> None:
        known = self._bound.setdefault(key, new)
        relations = [each.written.relation if each.written else "" for each in (known.entry, new.entry)]
        if same(known.entry.value, new.entry.value) and relations[0] == relations[1]:
            return
        if known.raw.how == "typed" and new.raw.tentative:
            text = _(
                "“{label}” was read here as {value}, and a typed value stands in its place.",
                label=new.label,
                value=_shown(new),
            )
            self._ledger.notice(new.entry.place, text)
            return
        twice = _("“{label}” is given twice, with different values.", label=new.label)
        if new.raw.tentative and not known.raw.tentative and new.field.kind == "number":
            self._ledger.contest(known.entry.place, new.entry.place, twice)
            return
        if new.raw.tentative and key in ("vehicle.vin", "declared.total"):
            self._ledger.contest(known.entry.place, new.entry.place, twice)
        else:
            self._ledger.conflict(known.entry.place, new.entry.place, twice, new.raw.tentative)
        if known.raw.how == new.raw.how or new.field.kind != "text":
            self._dispute(key)

    def tables(self) -> Iterator[tuple[str, Rows, list[str], bool]]:
        """Each table that has claimed cells: its key, its rows, the cells' keys, and whether all are tentative."""
        by_table: dict[str, dict[tuple[int, str], str]] = {}
        for key in self._bound:
            if cell := self._labels.cell_of(key):
                by_table.setdefault(cell[0], {})[cell[1:]] = key
        for table, cells in by_table.items():
            height = max(row for row, _name in cells) + 1
            bound = {place: self._bound[key] for place, key in cells.items()}
            names = [name for name in self._labels.tables[table].columns if any(name == each for _row, each in cells)]
            columns = {
                name: [each.entry.value if (each := bound.get((row, name))) else None for row in range(height)]
                for name in names
            }
            if "time" in columns and self._labels.tables[table].columns["time"].kind == "moment":
                columns["time"] = self._dated(columns["time"], bound)
            places = {place: each.entry.place for place, each in bound.items()}
            first = next(iter(places.values()))
            rows = Rows(columns, height, partial(_place, places, first))
            kept = [key for (row, name), key in sorted(cells.items()) if columns[name][row] is not None]
            yield table, rows, kept, all(each.raw.tentative for each in bound.values())

    def _dated(self, stamps: list[Any], bound: dict[tuple[int, str], _Bound]) -> list[Any]:
        placed = placed_in_time(stamps, None, elapsed=False)
        for row, _text in placed.problems:
            claim = bound[row, "time"]
            self._ledger.refuse(claim.entry.place, needs_date_and_time(claim.raw.value).text, claim.raw.tentative)
        return placed.values


def _place(places: dict[tuple[int, str], str], fallback: str, name: str, row: int) -> str:
    return places.get((row, name), fallback)
