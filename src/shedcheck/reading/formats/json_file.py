"""JSON."""

import json
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal, InvalidOperation
from typing import Any

from shedcheck.bundle.catalog import Catalog
from shedcheck.model.assessment import File
from shedcheck.model.errors import refusal
from shedcheck.model.messages import _
from shedcheck.reading import limits
from shedcheck.reading.claims import Document
from shedcheck.reading.formats.decoding import decode, opening
from shedcheck.reading.formats.tree import TreeDocument

_Node = tuple[Any, str, str]
# Wider rows go the long way, which counts their cells against the limit.
_MOST_ALIKE = limits.CELLS // limits.ROWS


class _JsonNodes:
    """A node is its value, its parent's pointer and its own name."""

    def members(self, node: _Node) -> Iterable[tuple[str, _Node]] | None:
        if not isinstance(node[0], dict):
            return None
        pointer = self.place(node)
        return [(name, (value, pointer, name)) for name, value in node[0].items()]

    def items(self, node: _Node) -> Sequence[_Node] | None:
        pointer = self.place(node)
        return [(item, pointer, str(row)) for row, item in enumerate(node[0])] if isinstance(node[0], list) else None

    def value(self, node: _Node) -> Any:
        return node[0]

    def place(self, node: _Node) -> str:
        return f"{node[1]}/{node[2].replace('~', '~0').replace('/', '~1')}" if node[2] else ""

    def columns(self, items: Sequence[_Node]) -> dict[str, list[Any]] | None:
        rows = [item[0] for item in items]
        if set(map(type, rows)) != {dict} or set(map(len, rows)) != {len(rows[0])} or len(rows[0]) > _MOST_ALIKE:
            return None
        try:
            return {name: [row[name] for row in rows] for name in rows[0]}
        except KeyError:
            return None

    def locator(self, items: Sequence[_Node], name: str) -> Callable[[int], str]:
        first, parent = self.place(items[0]), items[0][1]
        return lambda row: f"{parent}/{row}/{name}" if row else f"{first}/{name}"


def open_json(file: File, catalog: Catalog) -> Document | None:
    start = opening(file.data)
    if not (start.startswith("{") or start[:200].replace(" ", "").replace("\n", "").startswith(("[{", "[[", "[]"))):
        return None
    limits.check(file.name, "cells", file.data.count(b",") + file.data.count(b"[") // 2)

    def group(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        members = dict(pairs)
        if len(members) < len(pairs):
            [(name, _times)] = Counter(name for name, _value in pairs).most_common(1)
            raise refusal(file.name, _("“{name}” stands here twice. Remove one.", name=name[:80]), name[:80])
        return members

    text = decode(file, catalog)
    try:
        tree = json.loads(text, parse_float=Decimal, parse_int=Decimal, object_pairs_hook=group)
    except json.JSONDecodeError as error:
        reason = _("The JSON is broken or cut off ({reason}). Mend it, or export it again.", reason=error.msg)
        raise refusal(file.name, reason, f"line {error.lineno}") from None
    except RecursionError:
        raise refusal(file.name, limits.too_large("nesting")) from None
    except InvalidOperation:
        raise refusal(file.name, _("The file is damaged or cut off. Get a complete copy.")) from None
    return TreeDocument(file.name, (tree, "", ""), _JsonNodes())
