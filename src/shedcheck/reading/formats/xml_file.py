"""XML, with entities, DTDs and the network off."""

import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from lxml import etree

from shedcheck.model.errors import refusal
from shedcheck.model.messages import _
from shedcheck.reading import limits
from shedcheck.reading.formats.tree import TreeDocument

Element = Any
_TOO_DEEP = "/*" * (limits.NESTING + 1)


def _refuse_dtd(name: str, data: bytes) -> None:
    if b"<!DOCTYPE" in data and re.search(rb"<!DOCTYPE[^>]*(?:\[|SYSTEM|PUBLIC)", data):
        raise refusal(name, _("The XML has a DTD or entities, which are never loaded. Export it without them."))


def stream_elements(name: str, data: bytes, tag: str) -> Iterator[Element]:
    _refuse_dtd(name, data)
    limits.check(name, "cells", (data.count(b"<") - data.count(b"</")) // 2)
    events = etree.iterparse(io.BytesIO(data), tag=tag, resolve_entities=False, no_network=True, remove_comments=True)
    return (element for _event, element in events)


def parse_xml(name: str, data: bytes, encoding: str | None = None) -> Element:
    _refuse_dtd(name, data)
    limits.check(name, "cells", data.count(b"<") - data.count(b"</"))
    parser = etree.XMLParser(
        encoding=encoding,
        resolve_entities=False,
        load_dtd=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
        remove_blank_text=True,
    )
    try:
        root: Element = etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        if "depth" in str(error):
            raise refusal(name, limits.too_large("nesting")) from None
        reason = _("The XML is broken or cut off ({reason}). Mend it, or export it again.", reason=str(error.msg)[:200])
        raise refusal(name, reason, f"line {error.lineno}") from None
    if root.xpath(f"boolean({_TOO_DEEP})"):
        raise refusal(name, limits.too_large("nesting"))
    return root


def local_name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def line_of(element: Element) -> str:
    return f"line {element.sourceline}"


class _XmlNodes:
    def members(self, node: Element) -> Iterable[tuple[str, Element]] | None:
        if (node.text or "").strip():
            return None
        return [(local_name(child), child) for child in node]

    def items(self, node: Element) -> Sequence[Element] | None:
        return list(node) if len(node) and (local_name(node[0]) == "item" or len(node[0])) else None

    def value(self, node: Element) -> Any:
        if len(node):
            return []
        text, unit = (node.text or "").strip(), node.get("unit")
        return f"{text} {unit}" if text and unit and text[-1].isdigit() else text

    def place(self, node: Element) -> str:
        return line_of(node)

    def columns(self, items: Sequence[Element]) -> None:
        return None

    def locator(self, items: Sequence[Element], name: str) -> Callable[[int], str]:
        return lambda row: line_of(next((child for child in items[row] if local_name(child) == name), items[row]))


class XmlDocument(TreeDocument[Element]):
    def __init__(self, name: str, root: Element) -> None:
        super().__init__(name, root, _XmlNodes())
