"""A laboratory's own layout, described in TOML. A mapping holds no code and names no file."""

import re
import tomllib
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Literal

import msgspec

from shedcheck.model.errors import refusal
from shedcheck.model.messages import _
from shedcheck.model.record import FORMAT
from shedcheck.reading.claims import Document, Fragment, Layout, Raw, RawColumn, RawTable, Unreadable
from shedcheck.reading.finding.mapped_sheets import ColumnSpec, FieldSpec, MappedSource, TableSpec, source_for
from shedcheck.reading.labels import Labels, fold

_TABLE_CELL = re.compile(r"(.+)\.([1-9]\d{0,2})\.(\w+)")


class _Spec(msgspec.Struct, forbid_unknown_fields=True):
    format: int
    procedure: str | None = None
    decimal: Literal[".", ","] | None = None
    date_order: Literal["dmy", "mdy", "ymd", "roc"] | None = None
    namespaces: dict[str, str] = {}
    fields: dict[str, FieldSpec] = {}
    tables: dict[str, TableSpec] = {}


def _reworded(value: Any, spec: FieldSpec | ColumnSpec) -> Any:
    if not spec.words:
        return value
    text = str(value).removesuffix(".0").strip()
    return next((new for old, new in spec.words.items() if (fold(old) or old) == (fold(text) or text)), value)


class Mapping(Layout):
    def __init__(self, name: str, spec: _Spec) -> None:
        self.name, self._spec = name, spec

    def extract(self, labels: Labels) -> Fragment:
        """The mapping's own constants."""
        constants = [(key, spec) for key, spec in self._spec.fields.items() if spec.value is not None]
        fragment = Fragment(self.name, [(key, Raw(spec.value, key, spec.unit)) for key, spec in constants])
        if self._spec.procedure:
            fragment.values.append(("procedure", Raw(self._spec.procedure, "procedure")))
        return fragment

    def apply(self, documents: Sequence[tuple[str, Document]], labels: Labels) -> list[Fragment]:
        """Each entry is looked for in the main file, then in the parts. A part that serves none is read as usual."""
        own = self.extract(labels)
        sources = {
            name: source for name, document in documents if (source := source_for(document, self._spec.namespaces))
        }
        fragments: dict[str, Fragment] = {}

        def look_up(key: str, find: Any) -> None:
            for name, source in sources.items():
                try:
                    found = find(source)
                except Unreadable as unreadable:
                    own.refuse(key, _("In {file}: {problem}", file=name, problem=unreadable.text))
                    return
                if found is not None:
                    fragment = fragments.setdefault(name, Fragment(name, habits=source.habits))
                    if isinstance(found, RawTable):
                        fragment.tables.append(found)
                    else:
                        fragment.values.append((key, found))
                    return
            own.notice(key, _("The mapping's entry was found in none of the files."))

        for key, spec in self._spec.fields.items():
            if not self._is_known(key, labels):
                if labels.schema:
                    own.refuse(key, labels.unknown_key(key))
            elif spec.value is None:
                look_up(key, lambda source, spec=spec: self._field(source, spec))
        for key, table in self._spec.tables.items() if labels.schema else ():
            unknown = [
                f"{key}.{name}"
                for name in table.columns
                if key in labels.tables and name not in labels.tables[key].columns
            ]
            for name in [key] if key not in labels.tables else unknown:
                own.refuse(key, labels.unknown_key(name))
            look_up(key, lambda source, key=key, table=table: self._table(source, key, table))

        main = documents[0][0]
        read = [
            fragments.get(name) or (Fragment(name) if name == main and fragments else document.extract(labels))
            for name, document in documents
        ]
        for fragment in read:
            self._set_habits(fragment)
        _gather_table_cells([*read, own], labels)
        return [*read, own]

    @staticmethod
    def _is_known(key: str, labels: Labels) -> bool:
        cell = _TABLE_CELL.fullmatch(key)
        return key in labels.fields or bool(
            cell and cell[1] in labels.tables and cell[3] in labels.tables[cell[1]].columns
        )

    def _set_habits(self, fragment: Fragment) -> None:
        habits = fragment.habits
        fragment.habits = replace(
            habits, decimal=self._spec.decimal or habits.decimal, date_order=self._spec.date_order or habits.date_order
        )

    @staticmethod
    def _field(source: MappedSource, spec: FieldSpec) -> Raw | None:
        raw = source.field(spec)
        if raw is None:
            return None
        dated = source.field(spec.date) if spec.date else None
        return replace(
            raw, value=_reworded(raw.value, spec), unit=raw.unit or spec.unit, day=dated.value if dated else None
        )

    @staticmethod
    def _table(source: MappedSource, key: str, spec: TableSpec) -> RawTable | None:
        table = source.table(key, spec)
        for name, column in table.columns.items() if table else ():
            own = spec.columns[name]
            column.values = [_reworded(value, own) for value in column.values] if own.words else column.values
            column.unit, column.elapsed = column.unit or own.unit, own.elapsed
        return table


def _gather_table_cells(fragments: Sequence[Fragment], labels: Labels) -> None:
    """Turn keys such as `hot_soak.readings.1.hc` into tables. A column's cells may each have their own unit."""
    heights: dict[str, int] = {}
    cells = [
        (f, key, raw, match)
        for f in fragments
        for key, raw in f.values
        if (match := _TABLE_CELL.fullmatch(key)) and match[1] in labels.tables
    ]
    for _fragment, _key, _raw, match in cells:
        heights[match[1]] = max(heights.get(match[1], 0), int(match[2]))
    tables: dict[tuple[str, str], RawTable] = {}
    places: dict[tuple[str, str, str], list[str]] = {}
    for fragment, key, raw, match in cells:
        fragment.values.remove((key, raw))
        table_key, row, name, height = match[1], int(match[2]) - 1, match[3], heights[match[1]]
        if (fragment.file, table_key) not in tables:
            tables[fragment.file, table_key] = RawTable((table_key,), raw.at, height, {})
            fragment.tables.append(tables[fragment.file, table_key])
        at = places.setdefault((fragment.file, table_key, name), [raw.at] * height)
        column = tables[fragment.file, table_key].columns.setdefault(name, RawColumn([None] * height, at.__getitem__))
        bare = raw.unit and str(raw.value).strip()[-1:].isdigit()
        at[row], column.values[row] = raw.at, f"{raw.value} {raw.unit}" if bare else raw.value
        if raw.day is not None:
            column.days = column.days or [None] * height
            column.days[row] = raw.day


def load_mapping(name: str, text: str) -> Mapping:
    try:
        spec = msgspec.convert(tomllib.loads(text), _Spec)
    except (tomllib.TOMLDecodeError, msgspec.ValidationError) as error:
        raise refusal(name, _("The mapping cannot be read: {reason}. Correct it.", reason=str(error))) from None
    if spec.format != FORMAT:
        raise refusal(name, _("Format {number} is unknown here. Upgrade shedcheck.", number=spec.format), "format")
    for key, field in spec.fields.items():
        if sum(way is not None for way in (field.cell, field.label, field.xpath, field.value)) != 1:
            raise refusal(name, _("Give exactly one of cell, label, xpath and value."), key)
    return Mapping(name, spec)
