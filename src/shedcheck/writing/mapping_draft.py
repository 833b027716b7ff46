"""Claims written down as a mapping, so that the laboratory's next file needs no person."""

import json
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from datetime import date, time
from typing import Any

from shedcheck.model.copies import replace
from shedcheck.model.record import FORMAT
from shedcheck.model.schema import TableSchema
from shedcheck.reading.claims import Fragment, RawTable
from shedcheck.reading.labels import META, Labels
from shedcheck.reading.spelling.text import printable

_MOST_LISTED = 200


def as_toml(value: Any, verbatim: bool = False) -> str:
    if isinstance(value, dict):
        stated = {
            key: each
            for key, each in value.items()
            if verbatim or each or (each is not None and key in ("right", "value"))
        }
        names = {key: key if key.isascii() and key.isidentifier() else as_toml(key) for key in stated}
        return (
            "{ " + ", ".join(f"{names[key]} = {as_toml(each, key == 'words')}" for key, each in stated.items()) + " }"
        )
    if isinstance(value, date | time):
        return value.isoformat()
    return json.dumps(printable(value) if isinstance(value, str) else value, ensure_ascii=False)


def _comment(text: object) -> str:
    return f"# {' '.join(printable(str(text)).split())}"


@dataclass
class Draft:
    """`tables` holds each table's key with its lines, and `unplaced` what the file holds besides."""

    procedure: str | None
    fields: dict[str, dict[str, Any]] = field(default_factory=dict)
    tables: list[tuple[str, list[str]]] = field(default_factory=list)
    unplaced: list[str] = field(default_factory=list)
    namespaces: dict[str, str] = field(default_factory=dict)
    notes: dict[str, str] = field(default_factory=dict)
    scans: list[str] = field(default_factory=list)

    @property
    def size(self) -> int:
        return len(self.fields) + sum(line.startswith("columns.") for _key, lines in self.tables for line in lines)

    def add_table(self, key: str, table: RawTable, labels: Labels, advice: Iterable[str] = ()) -> None:
        known = labels.tables[key].columns
        lines = [*advice, *(f"{name} = {as_toml(value)}" for name, value in table.entry.items() if value)]
        lines += [
            f"columns.{name} = {as_toml(column.entry)}" for name, column in table.columns.items() if name in known
        ]
        if table.spare:
            free = [name for name in known if name not in table.columns]
            lines.append(f"# To use a channel, remove its first “#” and put one of these for NAME: {', '.join(free)}")
            lines += [
                f"# columns.NAME = {as_toml({'column': name})}  {_comment(described)}"
                for name, described in table.spare
            ]
        if (key, lines) not in self.tables:
            self.tables.append((key, lines))

    def text(self, opening: str, closing: Iterable[str] = ()) -> str:
        lines = [opening, f"format = {FORMAT}", *[f"procedure = {as_toml(self.procedure)}"] * bool(self.procedure)]
        if self.scans:
            lines += [
                "# These documents were compared with what was read. Any other scan must be accepted again.",
                f"scans = {as_toml(self.scans)}",
            ]
        if self.namespaces:
            lines += ["", "[namespaces]", *(f"{prefix} = {as_toml(uri)}" for uri, prefix in self.namespaces.items())]
        else:
            lines.append('others = "read"')
        lines += ["", "[fields]"]
        for key, entry in self.fields.items():
            lines.append(
                f"{as_toml(key)} = {as_toml(entry)}" + (f"  {_comment(self.notes[key])}" if key in self.notes else "")
            )
        keys = [key for key, _lines in self.tables]
        for key, entries in self.tables:
            lines += ["", f"[[tables.{as_toml(key)}]]" if keys.count(key) > 1 else f"[tables.{as_toml(key)}]", *entries]
        if self.unplaced:
            lines += ["", "# In the file, but not placed:", *map(_comment, self.unplaced[:_MOST_LISTED])]
        return "\n".join([*lines, *closing]) + "\n"

    def for_review(self, labels: Labels) -> str:
        assert labels.schema
        placed = {
            *self.fields,
            *(key for key, _lines in self.tables),
            *(cell[0] for key in self.fields if (cell := labels.cell_of(key))),
        }
        wanted = [
            f"#   {key}: {(item.table if isinstance(item, TableSchema) else item).label}"
            for key, item in labels.schema.items.items()
            if key in labels.schema.needed and key not in placed and self.procedure
        ]
        closing = ["", "# Asked for by the procedure, but not found:", *wanted] * bool(wanted)
        return self.text("# A draft. Check every line against the file before you rely on it.", closing)


def draft_of(fragment: Fragment, labels: Labels, draft: Draft) -> None:
    """Everything that was found in one file, before any of it is read."""
    assert labels.schema
    for key, raw in fragment.values:
        if key in draft.fields:
            draft.unplaced.append(f"{raw.at}: also {key}")
        elif raw.entry and key not in META:
            draft.fields[key], draft.notes[key] = raw.entry(), f"{raw.at}: {str(raw.value)[:40]}"
    for table in (*fragment.tables, *fragment.unnamed):
        asked = [key for key in table.keys if key in labels.schema.asked] or table.keys[:1]
        phases = [key for key in asked if key.removesuffix(".log") in labels.vocabulary.groups["phase"]] or asked
        keys = [table.likely] if table.likely else phases if table.from_logger else asked[:1]
        for key in keys:
            draft.add_table(
                key, table, labels, ["# Remove this table if the file does not cover its phase."] * (len(keys) > 1)
            )
    draft.unplaced += [f"{notice.place}: {notice.text}" for notice in fragment.notices]


def acceptance(
    fragments: Iterable[Fragment], used: Collection[tuple[str, str]], labels: Labels, procedure: str | None
) -> Draft:
    """The inferred claims that the record took. `used` holds the key and the place of each that it did."""
    draft = Draft(procedure)
    for number, fragment in enumerate(fragments):
        prefix = f"{fragment.file}: " if number else ""
        for key, raw in fragment.values:
            if raw.entry and raw.tentative | (raw.how == "inferred") and (key, prefix + raw.at) in used:
                draft.fields[key] = raw.entry()
        for table in fragment.tables:
            if any(column.how == "inferred" for column in table.columns.values()):
                for key in table.bound_to:
                    taken = {n: c for n, c in table.columns.items() if any(k == f"{key}.{n}" for k, _place in used)}
                    draft.add_table(key, replace(table, columns=taken), labels)
    return draft
