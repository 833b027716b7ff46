"""Applying a mapping to the files that it fits."""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import Any, Protocol, TypeVar

from msgspec import Struct

from shedcheck.model.copies import replace
from shedcheck.model.messages import _
from shedcheck.model.record import Notice
from shedcheck.reading.claims import Around, Fragment, Habits, Raw, RawColumn, RawTable, Unreadable
from shedcheck.reading.finding.mapped.format import FIRST_READING, ColumnSpec, FieldSpec, MappingSpec, TableSpec
from shedcheck.reading.finding.mapped.sheets import MappedSheets, sheet_of
from shedcheck.reading.formats.workbook import Workbook
from shedcheck.reading.labels import Labels, fold
from shedcheck.reading.spelling.zones import overruled

T = TypeVar("T")


class _Source(Protocol):
    def field(self, spec: FieldSpec) -> Raw | None: ...
    def tables(self, key: str, spec: TableSpec) -> list[RawTable]: ...


class Applied(Struct):
    """What a mapping found. `own` holds its constants and its faults, and `logs` each file's claimed blocks."""

    own: Fragment
    files: dict[str, Fragment] = {}
    logs: dict[str, set[tuple[str, int]]] = {}
    fits: bool = False
    missed: list[str] = []


def _reworded(value: Any, spec: FieldSpec | ColumnSpec) -> Any:
    if not spec.words:
        return value
    text = str(value).removesuffix(".0").strip()
    exact = spec.words.get(text)
    alike = (
        new
        for old, new in spec.words.items()
        if (fold(old) or old) == (fold(text) or text) and "□" not in old and "☐" not in old
    )
    return next(alike, value) if exact is None else exact


def _with_settings(column: RawColumn, spec: ColumnSpec) -> RawColumn:
    timing, from_first = column.timing, spec.start == FIRST_READING
    timing = replace(
        timing,
        elapsed=timing.elapsed or spec.elapsed,
        from_first_reading=from_first,
        mapped_start=Raw(spec.start, "") if spec.start and not from_first else None,
        mapped_step=spec.step,
    )
    around = replace(column.around, mapped_unit=spec.unit, mapped_zone=spec.zone, mapped_order=spec.date_order)
    values = [_reworded(value, spec) for value in column.values] if spec.words else column.values
    return replace(column, values=values, around=around, timing=timing, how="mapped")


class Mapping:
    def __init__(self, name: str, spec: MappingSpec) -> None:
        self.name, self.spec = name, spec
        self._located = {key: each for key, each in spec.fields.items() if each.value is None and not each.ignore}
        self.ignored = {key for key, each in spec.fields.items() if each.ignore}

    @property
    def locates_nothing(self) -> bool:
        return not (self._located or self.spec.tables)

    def _source(self, document: object, labels: Labels) -> _Source | None:
        if isinstance(document, Workbook):
            return MappedSheets(document, labels, {each.below for each in self._located.values() if each.below})
        # lxml is loaded only where it is needed.
        from shedcheck.reading.finding.mapped.xml import MappedXml
        from shedcheck.reading.formats.xml_file import XmlDocument

        return MappedXml(document.root, self.spec.namespaces) if isinstance(document, XmlDocument) else None

    def _field(self, source: _Source, spec: FieldSpec) -> Raw | None:
        raw = Raw(spec.value, "") if spec.value is not None else source.field(spec)
        dated = self._field(source, spec.date) if raw and spec.date else None
        if raw is None or (spec.date and not dated):
            return None
        around = replace(raw.around, mapped_unit=spec.unit, mapped_zone=spec.zone)
        day = dated.value if dated else raw.day
        return replace(
            raw, value=_reworded(raw.value, spec), day=day, days_later=spec.days_later, around=around, how="mapped"
        )

    def _homes(self, sources: dict[str, _Source], tabled: Collection[str], others: Collection[str]) -> list[str]:
        """The files that the fields are looked for in. Cells alone prove nothing, so labels that are found decide."""
        labelled = [each for each in self._located.values() if each.label]
        counts = {
            name: sum(bool(source.hits(each)) for each in labelled)
            for name, source in sources.items()
            if isinstance(source, MappedSheets)
        }
        sheets = sorted(
            (name for name in counts if counts[name] or not labelled), key=lambda name: (name in others, -counts[name])
        )
        if sum(counts.values()) * 3 < len(labelled):
            sheets = [name for name in sheets if name in tabled]
        elif not labelled:
            sheets = [name for name in sheets if name not in others] or sheets
        return [*sheets, *(name for name in sources if name not in counts)]

    def _passed_over(self, key: str, table: RawTable) -> list[Notice]:
        """A mapping that is to read the others too cannot leave a new channel out."""
        named = {name for each, spec in self.spec.each_table() if each == key for name in spec.columns}
        return [
            replace(notice, blocks=self.spec.others == "read")
            for name, notice in table.unmapped.items()
            if name not in named and f"{key}.{name}" not in self.ignored
        ]

    def apply(self, documents: Sequence[tuple[str, object]], labels: Labels, others: Collection[str] = ()) -> Applied:
        """`others` are the files that are templates or loggers' files, where a bare cell is not looked for first."""
        applied = Applied(Fragment(self.name))
        sources = {name: source for name, document in documents if (source := self._source(document, labels))}
        missed = applied.missed

        def guarded(key: str, name: str, find: Callable[[], T]) -> T | None:
            try:
                return find()
            except Unreadable as unreadable:
                applied.own.refuse(key, _("In {file}: {problem}", file=name, problem=unreadable.text))
                return None

        def fragment(name: str) -> Fragment:
            return applied.files.setdefault(name, Fragment(name))

        for key, table in self.spec.each_table():
            found = {name: guarded(key, name, partial(source.tables, key, table)) for name, source in sources.items()}
            missed += [key] * (not any(found.values()))
            for name, tables in found.items():
                for each in tables or ():
                    columns = {n: _with_settings(column, table.columns[n]) for n, column in each.columns.items()}
                    notices = [*each.notices, *self._passed_over(key, each)]
                    fragment(name).tables.append(replace(each, columns=columns, how="mapped", notices=notices))
        homes = self._homes(sources, [name for name, each in applied.files.items() if name not in others], others)
        for key, spec in self._located.items():
            names = (
                homes[:1]
                if spec.cell and not sheet_of(spec)
                else [*homes, *(n for n in sources if spec.cell and homes and n not in homes)]
            )
            claims = ((name, guarded(key, name, partial(self._field, sources[name], spec))) for name in names)
            if first := next(((name, raw) for name, raw in claims if raw), None):
                fragment(first[0]).values.append((key, first[1]))
            else:
                missed.append(key)
        applied.logs = {name: source.logs for name, source in sources.items() if isinstance(source, MappedSheets)}
        applied.fits = bool(applied.files or applied.own.problems) or self.locates_nothing
        if applied.fits:
            self._add_own(applied.own, labels, missed)
        return applied

    def _add_own(self, own: Fragment, labels: Labels, missed: list[str]) -> None:
        for key, spec in self.spec.fields.items():
            if spec.value is not None:
                around = Around(mapped_unit=spec.unit, mapped_zone=spec.zone)
                own.values.append((key, Raw(spec.value, key, around=around, how="mapped")))
            is_channel = spec.ignore and key.rpartition(".")[0] in labels.timed_logs
            if labels.schema and not (key in labels.fields or labels.cell_of(key) or is_channel):
                own.refuse(key, labels.unknown_key(key))
        if self.spec.procedure:
            own.values.append(("procedure", Raw(self.spec.procedure, "procedure", how="mapped")))
        for key, table in self.spec.each_table() if labels.schema else ():
            known = labels.tables.get(key)
            for name in [f"{key}.{name}" for name in table.columns if name not in known.columns] if known else [key]:
                own.refuse(key, labels.unknown_key(name))
        for key in dict.fromkeys(missed):
            own.notice(key, _("The mapping's entry was found in none of the files."))

    def set_habits(self, fragment: Fragment, fitted: bool) -> None:
        """In a file that the mapping fits its settings win. In another they only settle what the file leaves open."""
        spec, habits = self.spec, fragment.habits
        if not fitted:
            order = habits.date_order or spec.date_order
            fragment.habits = replace(habits, decimal=habits.decimal or spec.decimal, date_order=order)
            return
        by_column = (column.date_order for _key, table in spec.each_table() for column in table.columns.values())
        stated_order = habits.date_order if habits.order_from == "file" else None
        for setting, mapped, own in (
            ("decimal", spec.decimal, habits.decimal),
            ("date_order", spec.date_order, habits.date_order),
            ("date_order", next(filter(None, by_column), None), stated_order),
        ):
            if mapped and own and mapped != own:
                fragment.notice("", overruled(setting, f"“{mapped}”", f"“{own}”"))
        source = "mapping" if spec.date_order else habits.order_from
        fragment.habits = Habits(
            spec.decimal or habits.decimal, spec.date_order or habits.date_order, habits.epoch, source
        )
