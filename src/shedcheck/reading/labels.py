"""Recognising a field, a table or a column by its label, in any of the three languages."""

import copy
import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from typing import Any

from shedcheck.bundle.catalog import Catalog
from shedcheck.model import units
from shedcheck.model.fields import Field, LogApart, text
from shedcheck.model.messages import SCRIPTS, Text, _
from shedcheck.model.schema import Schema, TableSchema
from shedcheck.reading.spelling.headings import split_heading
from shedcheck.reading.spelling.lazy import lazy_pattern
from shedcheck.reading.vocabulary import Vocabulary

META = {"format": text("format", _("Record format")), "procedure": text("procedure", _("Procedure"))}
HEADINGS: dict[str, tuple[Text, ...]] = {
    "item": (_("Item"), "Field", "Label", "Name", "Parameter", "Property", "欄位", "字段"),
    "value": (_("Value"), "Result", "結果", "结果", "值", "測定值", "测定值", "檢測結果", "检测结果"),
    "unit": (_("Unit"), "Units"),
    "allowed": (_("Allowed"),),
    "hint": (_("Hint"),),
    "key": (_("Key"),),
    "number": (_("No."), "Row", "Index", "序號", "序号", "編號", "编号"),
    "date": (_("Date"),),
    "elapsed": (_("Elapsed time"), "Elapsed", "Minute", "Minutes", "累計時間", "累计时间"),
    "summary": (
        "Average",
        "Mean",
        "Min",
        "Max",
        "Minimum",
        "Maximum",
        "Sum",
        "Total",
        "總計",
        "总计",
        "平均",
        "平均值",
        "最大值",
        "最小值",
        "合計",
        "合计",
    ),
}
_BRACKETED = lazy_pattern(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]\s*:?\s*$", re.DOTALL)
_TRAILING = lazy_pattern(r"(.*?)(?:\s*[/,]\s*|\s+|_)(\S+)\s*$", re.DOTALL)
_TABLE_CELL = lazy_pattern(r"(.+)\.([1-9]\d{0,2})\.(\w+)")
_LONGEST_LABEL, _OPENING = 600, 5


@lru_cache(maxsize=8192)
def fold(label: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", label).casefold()))


def spellings_of(cell: object) -> tuple[tuple[str, str], ...]:
    """The cell as a label alone, then as a label with a unit after it."""
    return _spellings_of(cell) if isinstance(cell, str) and 0 < len(cell) <= _LONGEST_LABEL else ()


@lru_cache(maxsize=8192)
def _spellings_of(cell: str) -> tuple[tuple[str, str], ...]:
    spellings = [(fold(cell), "")]
    plain = unicodedata.normalize("NFKC", cell).strip()
    if match := _BRACKETED.match(plain):
        spellings.append((fold(match[1]), match[2].strip()))
    if (match := _TRAILING.match(plain)) and units.is_unit(match[2]):
        spellings.append((fold(match[1]), match[2]))
    if not cell.isalnum() and (heading := split_heading(cell)).units:
        spellings.append((fold(heading.name), heading.units[0]))
    return tuple(spellings)


def nearest_of(text: str, known: Iterable[str], likeness: float = 0) -> str | None:
    import difflib

    return next(iter(difflib.get_close_matches(text, known, 1, likeness)), None)


class Index:
    """Folded spellings to keys. A spelling that two keys share names neither."""

    def __init__(self, catalog: Catalog, entries: Iterable[tuple[str, Iterable[Text]]]) -> None:
        self._keys: dict[str, str] = {}
        self.shared: set[str] = set()
        for key, texts in entries:
            for spelling in {folded for each in texts for folded in _spellings(catalog, each)}:
                if spelling and self._keys.setdefault(spelling, key) != key:
                    self.shared.add(spelling)
        for spelling in self.shared:
            del self._keys[spelling]
        self._openings = {spelling[:_OPENING] for spelling in self._keys}
        self._find = lru_cache(maxsize=2048)(self._look_up)

    def _look_up(self, cell: str) -> tuple[str, str] | None:
        if (folded := fold(cell)) in self._keys:
            return self._keys[folded], ""
        # Splitting off a unit is slow, and is in vain for a cell that begins like no label.
        if cell.lstrip()[:1].isalnum() and self._openings.isdisjoint(folded[:n] for n in range(1, _OPENING + 1)):
            return None
        return next(((self._keys[label], unit) for label, unit in _spellings_of(cell) if label in self._keys), None)

    def find(self, cell: object) -> tuple[str, str] | None:
        """The key that a cell names, and any unit in the cell."""
        return self._find(cell) if isinstance(cell, str) and 0 < len(cell) <= _LONGEST_LABEL else None

    def key(self, cell: object) -> str | None:
        found = self._find(cell) if isinstance(cell, str) and 0 < len(cell) <= _LONGEST_LABEL else None
        return found[0] if found else None

    def nearest(self, cell: str) -> str | None:
        close = nearest_of(fold(cell[:_LONGEST_LABEL]), self._keys, 0.6)
        return self._keys[close] if close else None


def _spellings(catalog: Catalog, label: Text) -> Iterator[str]:
    english = fold(str(label))
    yield english
    for script in () if isinstance(label, str) else SCRIPTS:
        for chinese in map(fold, {each.say(label, script) for each in {catalog, catalog.usual}}):
            yield from (chinese, chinese + english, english + chinese)


def _names(field: Field[Any]) -> list[Text]:
    return [field.key, field.label, *field.aliases]


class Labels:
    """The names of one procedure's record. With no schema, only those that say which procedure it is."""

    suggests = True

    def __init__(self, catalog: Catalog, vocabulary: Vocabulary, schema: Schema | None = None) -> None:
        self.catalog = catalog.usual.reworded(schema.procedure.wording) if schema else catalog
        self.vocabulary, self.schema = vocabulary, schema
        self.fields: dict[str, Field[Any]] = {**META, **(schema.fields if schema else {})}
        self._own_names: dict[Field[Any], set[str]] = {}
        self.tables: dict[str, TableSchema] = schema.tables if schema else {}

    def with_those_of(self, other: "Labels") -> "Labels":
        """For a record judged under another procedure, which may also hold what only that one asks for."""
        if other is self:
            return self
        both = Labels(self.catalog, self.vocabulary, self.schema)
        both.fields, both.tables = other.fields | self.fields, other.tables | self.tables
        return both

    @cached_property
    def timed_logs(self) -> list[str]:
        """The logs whose rows have a date and time."""
        logs = {key: known.columns.get("time") for key, known in self.tables.items() if known.table.log}
        return [key for key, time in logs.items() if time and time.kind == "moment"]

    @cached_property
    def logs_apart(self) -> dict[str, str]:
        """The log of no phase that each of these channels belongs to."""
        apart = [key for key in self.timed_logs if isinstance(self.tables[key].table, LogApart)]
        return {name: key for key in apart for name in self.tables[key].columns if name != "time"}

    @cached_property
    def dotted_keys(self) -> frozenset[str]:
        """The keys that are no ordinary word, so that a cell which holds one is a template's."""
        return frozenset(key for key in self.fields if "." in key)

    @cached_property
    def field_index(self) -> Index:
        return Index(self.catalog, ((key, _names(field)) for key, field in self.fields.items()))

    @cached_property
    def table_index(self) -> Index:
        return Index(self.catalog, ((key, (key, known.table.label)) for key, known in self.tables.items()))

    @cached_property
    def column_indexes(self) -> dict[str, Index]:
        return {
            key: Index(self.catalog, ((name, _names(field)) for name, field in known.columns.items()))
            for key, known in self.tables.items()
        }

    @cached_property
    def headings(self) -> Index:
        return Index(self.catalog, HEADINGS.items())

    @cached_property
    def sections(self) -> Index:
        named = self.schema.sections.items() if self.schema else ()
        return Index(self.catalog, ((key, (label,)) for key, label in named))

    @cached_property
    def branches(self) -> frozenset[str]:
        """Every key that has keys under it."""
        paths = [key.split(".") for key in (*self.fields, *self.tables)]
        return frozenset(".".join(path[:depth]) for path in paths for depth in range(1, len(path)))

    def is_label_of(self, cell: str, field: Field[Any]) -> bool:
        """Whether the whole of a cell is our own name for the field, and so states no unit."""
        if field not in self._own_names:
            self._own_names[field] = {folded for name in _names(field) for folded in _spellings(self.catalog, name)}
        return fold(cell) in self._own_names[field]

    def cell_of(self, key: str) -> tuple[str, int, str] | None:
        """The table, the row from 0 and the column, if the key names one cell of a table."""
        match = _TABLE_CELL.fullmatch(key)
        known = match and match[1] in self.tables and match[3] in self.tables[match[1]].columns
        return (match[1], int(match[2]) - 1, match[3]) if match and known else None

    @cached_property
    def unsuggesting(self) -> "Labels":
        """For a trial whose notices nobody reads. Finding the nearest names would take half of its time."""
        quiet = copy.copy(self)
        quiet.suggests = False
        return quiet

    def unknown_key(self, key: str) -> Text:
        if not self.suggests:
            return not_read(key, None)
        known = [*(self.schema.keys() if self.schema else ()), *META, *self.branches]
        return not_read(key, nearest_of(key[:_LONGEST_LABEL], known))

    def unknown_label(self, cell: str) -> Text:
        nearest = self.field_index.nearest(cell) if self.suggests else None
        return not_read(cell, self.fields[nearest].label if nearest else None)


def not_read(name: str, nearest: Text | None) -> Text:
    if nearest:
        return _(
            "“{name}” is not in this procedure and was not read; the nearest name is “{nearest}”.",
            name=name[:80],
            nearest=nearest,
        )
    return _("“{name}” is not in this procedure and was not read.", name=name[:80])
