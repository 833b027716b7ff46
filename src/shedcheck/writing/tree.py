"""A record as JSON or XML."""

import json
from datetime import date
from decimal import Decimal
from typing import Any

from shedcheck.model import units
from shedcheck.model.fields import Field
from shedcheck.model.record import FORMAT, NOT_DETECTED, Entry, Record
from shedcheck.model.schema import Schema


def as_typed(entry: Entry, field: Field[Any]) -> Any:
    """The value as it should be written: a Decimal for a plain number, text for one with its own unit or bound."""
    if not (written := entry.written):
        return entry.value
    if written.relation == NOT_DETECTED:
        return NOT_DETECTED
    if written.unit == field.unit and not written.relation:
        return written.number
    unit = "" if written.unit == field.unit else f" {units.shown(written.unit)}"
    return f"{written.relation}{written.number:f}{unit}"


def _plain(value: Any) -> Any:
    if isinstance(value, Decimal):
        text = f"{value:f}"
        return int(text) if "." not in text else float(text) if repr(float(text)) == text else text
    return value.isoformat() if isinstance(value, date) else value


def record_tree(record: Record, schema: Schema) -> dict[str, Any]:
    tree: dict[str, Any] = {"format": FORMAT, "procedure": record.procedure}
    for key, item in (pair for items in schema.by_section().values() for pair in items.items()):
        if isinstance(item, Field) and key in record.entries:
            value = _plain(as_typed(record.entries[key], item))
        elif not isinstance(item, Field) and (rows := record.tables.get(key)):
            columns = [(name, rows.columns[name]) for name in item.columns if name in rows.columns]
            value = [
                {n: _plain(cells[row]) for n, cells in columns if cells[row] is not None} for row in range(rows.count)
            ]
        else:
            continue
        *groups, name = key.split(".")
        branch = tree
        for group in groups:
            branch = branch.setdefault(group, {})
        branch[name] = value
    return tree


def write_json(record: Record, schema: Schema) -> bytes:
    return json.dumps(record_tree(record, schema), ensure_ascii=False, indent=1).encode() + b"\n"


def write_xml(record: Record, schema: Schema) -> bytes:
    from lxml import etree

    def fill(element: Any, value: Any) -> None:
        if isinstance(value, dict | list):
            for name, member in value.items() if isinstance(value, dict) else (("item", item) for item in value):
                fill(etree.SubElement(element, name), member)
        else:
            element.text = str(value).lower() if isinstance(value, bool) else str(value)

    root = etree.Element("record")
    fill(root, record_tree(record, schema))
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)
