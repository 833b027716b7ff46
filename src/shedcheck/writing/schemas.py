"""The JSON Schema and the XML Schema of a procedure's record, in its canonical form, and the result's JSON Schema."""

import json
from typing import Any

import msgspec

from shedcheck.model import units
from shedcheck.model.assessment import Assessment
from shedcheck.model.fields import Field
from shedcheck.model.record import FORMAT
from shedcheck.model.schema import Schema, TableSchema

_XS = "http://www.w3.org/2001/XMLSchema"
_QUANTITY = r"ND|[<>≤≥]?=? ?[\-+]?[0-9.]+([eE][\-+]?[0-9]+)?( ?[^0-9.,].*)?"
_XML_TYPES = {
    "count": "xs:integer",
    "flag": "xs:boolean",
    "moment": "xs:dateTime",
    "day": "xs:date",
    "number": "quantity",
}
_JSON_TYPES: dict[str, dict[str, Any]] = {
    "number": {"type": ["number", "string"], "pattern": f"^({_QUANTITY})$"},
    "count": {"type": "integer"},
    "flag": {"type": "boolean"},
    "moment": {"type": "string", "pattern": r"^\d{4}-\d\d-\d\d[T ]\d\d:\d\d"},
    "day": {"type": "string", "format": "date"},
}


def _nested(schema: Schema) -> dict[str, Any]:
    tree: dict[str, Any] = {}
    for key, item in schema.items.items():
        *groups, name = key.split(".")
        branch = tree
        for group in groups:
            branch = branch.setdefault(group, {})
        branch[name] = item
    return tree


def _described(field: Field[Any]) -> str:
    return f"{field.label} ({units.shown(field.unit)})" if field.unit else str(field.label)


def _json_node(node: Any) -> dict[str, Any]:
    if isinstance(node, TableSchema):
        return {"title": str(node.table.label), "type": "array", "items": _json_node(node.columns)}
    if isinstance(node, dict):
        return {
            "type": "object",
            "additionalProperties": False,
            "properties": {k: _json_node(v) for k, v in node.items()},
        }
    choices = {"examples" if node.open_ended else "enum": list(node.choices)} if node.choices else {}
    return {"title": _described(node), **_JSON_TYPES.get(node.kind, {"type": "string"}), **choices}


def json_schema(schema: Schema) -> bytes:
    body = _json_node(_nested(schema))
    body["properties"] = {
        "format": {"const": FORMAT},
        "procedure": {"const": schema.procedure.id},
        **body["properties"],
    }
    head = {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": str(schema.procedure.title)}
    return json.dumps({**head, **body, "required": ["procedure"]}, ensure_ascii=False, indent=1).encode() + b"\n"


def xml_schema(schema: Schema) -> bytes:
    from lxml import etree

    def add(parent: Any, *tags: str, **attributes: str) -> Any:
        for tag in tags:
            parent = etree.SubElement(parent, f"{{{_XS}}}{tag}")
        parent.attrib.update(attributes)
        return parent

    def describe(element: Any, node: Any) -> None:
        if isinstance(node, TableSchema):
            item = add(element, "complexType", "sequence", "element", name="item", minOccurs="0", maxOccurs="unbounded")
            describe(item, node.columns)
        elif isinstance(node, dict):
            group = add(element, "complexType", "all")
            for name, member in node.items():
                describe(add(group, "element", name=name, minOccurs="0"), member)
        else:
            add(element, "annotation", "documentation").text = _described(node)
            if node.choices and not node.open_ended:
                restriction = add(element, "simpleType", "restriction", base="xs:token")
                for value in node.choices:
                    add(restriction, "enumeration", value=value)
            else:
                element.set("type", _XML_TYPES.get(node.kind, "xs:string"))

    root = etree.Element(f"{{{_XS}}}schema", nsmap={"xs": _XS})
    add(add(add(root, "simpleType", name="amount"), "restriction", base="xs:token"), "pattern", value=_QUANTITY)
    extension = add(add(root, "complexType", name="quantity"), "simpleContent", "extension", base="amount")
    add(extension, "attribute", name="unit", type="xs:string")
    record = add(root, "element", name="record")
    describe(record, _nested(schema))
    add(record[0][0], "element", name="format", type="xs:integer", fixed=str(FORMAT), minOccurs="0")
    add(record[0][0], "element", name="procedure", type="xs:token", fixed=schema.procedure.id)
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)


def result_components(reference: str) -> dict[str, Any]:
    """The input files are held in memory only."""
    components = msgspec.json.schema_components([Assessment], ref_template=reference)[1]
    del components["Assessment"]["properties"]["files"], components["File"]
    return components


def result_schema() -> bytes:
    parts = result_components("#/$defs/{name}")
    tree = {"$schema": "https://json-schema.org/draft/2020-12/schema", **parts.pop("Assessment"), "$defs": parts}
    return json.dumps(tree, ensure_ascii=False, indent=1).encode() + b"\n"
