"""A first draft of a mapping, from the labels that are recognised in a laboratory's own file."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from shedcheck.model import units
from shedcheck.model.errors import refusal
from shedcheck.model.messages import _
from shedcheck.model.record import FORMAT
from shedcheck.model.schema import TableSchema
from shedcheck.reading.claims import Document, Raw, RawTable
from shedcheck.reading.finding.template import Workbook
from shedcheck.reading.formats.sheets import Sheet, column_number
from shedcheck.reading.formats.xml_file import Element, XmlDocument, line_of, local_name
from shedcheck.reading.labels import META, Labels, fold
from shedcheck.reading.spelling.values import is_blank, printable

_MOST_LISTED = 200


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_toml(member)}" for key, member in value.items() if member) + " }"
    return json.dumps(printable(value) if isinstance(value, str) else value, ensure_ascii=False)


@dataclass
class Draft:
    procedure: str
    fields: dict[str, dict[str, Any]] = field(default_factory=dict)
    tables: dict[str, list[str]] = field(default_factory=dict)
    unplaced: list[str] = field(default_factory=list)
    namespaces: dict[str, str] = field(default_factory=dict)

    @property
    def size(self) -> int:
        return len(self.fields) + sum(map(len, self.tables.values()))

    def text(self, labels: Labels) -> str:
        assert labels.schema
        lines = [
            "# A draft. Check every line against the file before you rely on it.",
            f"format = {FORMAT}",
            f"procedure = {_toml(self.procedure)}",
        ]
        lines += ["", "[namespaces]", *(f"{prefix} = {_toml(uri)}" for uri, prefix in self.namespaces.items())] * bool(
            self.namespaces
        )
        lines += ["", "[fields]", *(f"{_toml(key)} = {_toml(entry)}" for key, entry in self.fields.items())]
        for key, entries in self.tables.items():
            lines += ["", f"[tables.{_toml(key)}]", *entries]
        lines += [
            "",
            "# In the file, but not placed:",
            *(f"#   {' '.join(printable(each).split())}" for each in self.unplaced[:_MOST_LISTED]),
        ]
        wanted = [
            (key, item)
            for key, item in labels.schema.items.items()
            if key in labels.schema.needed and key not in {**self.fields, **self.tables}
        ]
        lines += [
            "",
            "# Asked for by the procedure, but not found:",
            *(f"#   {key}: {(item.table if isinstance(item, TableSchema) else item).label}" for key, item in wanted),
        ]
        return "\n".join(lines) + "\n"


class _FromSheets:
    def __init__(self, workbook: Workbook, labels: Labels, draft: Draft) -> None:
        self._sheets, self._labels, self._draft = {sheet.name: sheet for sheet in workbook.sheets}, labels, draft
        self._used: set[str] = set()
        self._table_rows: set[tuple[str, int]] = set()
        fragment = workbook.extract(labels)
        for key, raw in fragment.values:
            self._field(key, raw)
        for table in fragment.tables:
            self._table(table)
        for sheet in workbook.sheets:
            rows = (row for row in range(min(len(sheet.rows), 2000)) if (sheet.name, row) not in self._table_rows)
            draft.unplaced += [
                f"{sheet.at(row, c)}: {str(cell)[:70]}"
                for row in rows
                for c, cell in sheet.filled(row)
                if self._is_unplaced(sheet, row, c)
            ]

    def _is_unplaced(self, sheet: Sheet, row: int, column: int) -> bool:
        cell = sheet.cell(row, column)
        known = isinstance(cell, str) and (
            units.is_unit(cell) or self._labels.field_index.key(cell) or self._labels.headings.key(cell)
        )
        return sheet.at(row, column) not in self._used and not known and not is_blank(cell)

    def _position(self, at: str) -> tuple[Sheet, int, int]:
        match = re.fullmatch(r"(?:(.*)!)?([A-Z]+)(\d+)", at, re.DOTALL)
        assert match
        return self._sheets[match[1] or ""], int(match[3]) - 1, column_number(match[2])

    def _field(self, key: str, raw: Raw) -> None:
        self._used.add(raw.at)
        if key in META or key in self._draft.fields:
            return
        sheet, row, column = self._position(raw.at)
        naming = [
            (c, cell) for c, cell in sheet.filled(row) if c < column and self._labels.field_index.key(cell) == key
        ]
        entry: dict[str, Any] = {"cell": raw.at}
        if (
            naming
            and sum(
                fold(str(cell)).startswith(fold(naming[-1][1]))
                for cells in sheet.rows[:2000]
                for cell in cells
                if isinstance(cell, str)
            )
            == 1
        ):
            offset = column - naming[-1][0]
            entry = {"label": naming[-1][1], "sheet": sheet.name, "right": offset if offset > 1 else None}
        self._draft.fields[key] = entry | {"unit": raw.unit}

    def _table(self, table: RawTable) -> None:
        sheet, heading, _column = self._position(table.at)
        key = next((each for each in table.keys if each not in self._draft.tables), None)
        if key is None:
            return
        titles = [cell for row in range(heading - 1, max(heading - 5, -1), -1) for _c, cell in sheet.filled(row)[:1]]
        title = next((cell for cell in titles if self._labels.table_index.key(cell)), titles[0] if titles else "")
        lines = [f"# It could also be: {', '.join(each for each in table.keys if each != key)}"] * (len(table.keys) > 1)
        lines += [f"sheet = {_toml(sheet.name)}"] * bool(sheet.name) + [f"below = {_toml(title)}"] * bool(
            title and isinstance(title, str)
        )
        lines += ['until = "blank"'] * (not self._labels.tables[key].table.log)
        dated = next((cell for _c, cell in sheet.filled(heading) if self._labels.headings.key(cell) == "date"), None)
        for name, column in table.columns.items():
            _sheet, _row, position = self._position(column.locate(0))
            self._used.add(sheet.at(heading, position))
            entry = {
                "column": sheet.cell(heading, position),
                "date_column": dated if column.days else None,
                "elapsed": column.elapsed,
            }
            lines.append(f"columns.{name} = {_toml(entry)}")
        last = self._position(next(iter(table.columns.values())).locate(table.count - 1))[1]
        self._table_rows |= {(sheet.name, row) for row in range(heading + 1, last + 1)}
        self._draft.tables[key] = lines


def _from_xml(root: Element, labels: Labels, draft: Draft) -> None:
    def step(element: Element) -> str:
        uri = element.nsmap.get(element.prefix)
        prefix = draft.namespaces.setdefault(uri, f"n{len(draft.namespaces) + 1}") + ":" if uri else ""
        return prefix + local_name(element)

    def path(element: Element) -> str:
        return "/" + "/".join(map(step, [*reversed(list(element.iterancestors())), element]))

    def candidates(element: Element) -> Iterator[tuple[str, str]]:
        """Each name, with the XPath of the value that it names."""
        yield from ((name, f"{path(element)}/@{name}") for name in element.attrib if "}" not in name)
        if (element.text or "").strip():
            yield local_name(element), path(element)
        holder = next((f"/@{name}" for name in element.attrib if labels.headings.key(name) == "value"), "")
        holder = holder or next(
            (f"/{step(child)}" for child in element if labels.headings.key(local_name(child)) == "value"), ""
        )
        names = [(f"@{name}", value) for name, value in element.items() if "}" not in name] + [
            (step(c), c.text or "") for c in element[:12]
        ]
        if holder or (element.text or "").strip():
            yield from (
                (value, f"{path(element)}[{name}='{value}']{holder}") for name, value in names if "'" not in value
            )

    elements = [element for element, _count in zip(root.iter(), range(20_000), strict=False)]
    found = [
        (element, key, xpath)
        for element in elements
        for name, xpath in candidates(element)
        if (key := labels.field_index.key(name))
    ]
    times = Counter(xpath for _element, _key, xpath in found)
    placed = set()
    for element, key, xpath in found:
        if times[xpath] == 1 and key not in META and key not in draft.fields:
            own_unit = next((name for name in element.attrib if labels.headings.key(name) == "unit"), "")
            draft.fields[key] = {"xpath": xpath, "unit_xpath": own_unit and f"ancestor-or-self::*/@{own_unit}"}
            placed |= {element, *element}
    seen = {
        f"{path(e)} {' '.join(e.attrib.values())[:60]}": e for e in reversed(elements) if e not in placed and not len(e)
    }
    draft.unplaced += [f"{line_of(element)}: {text}" for text, element in reversed(seen.items())]


def draft_mapping(name: str, document: Document, labels: Labels) -> Draft:
    assert labels.schema
    draft = Draft(labels.schema.procedure.id)
    if isinstance(document, Workbook):
        _FromSheets(document, labels, draft)
    elif isinstance(document, XmlDocument):
        _from_xml(document.root, labels, draft)
    else:
        raise refusal(name, _("A mapping is for a workbook, CSV or XML file."))
    return draft
