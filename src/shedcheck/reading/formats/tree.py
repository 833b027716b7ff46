"""A record as nested keys: JSON, a dict, or XML."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Generic, Protocol, TypeVar

from shedcheck.model.messages import _
from shedcheck.reading import limits
from shedcheck.reading.claims import Fragment, Habits, Raw, RawColumn, RawTable
from shedcheck.reading.labels import META, Labels
from shedcheck.reading.spelling.numbers import decimal_mark
from shedcheck.reading.spelling.times import date_order

N = TypeVar("N")


class Nodes(Protocol[N]):
    """How one syntax is walked."""

    def members(self, node: N) -> Iterable[tuple[str, N]] | None:
        """A group's members; None for a single value or a list."""

    def items(self, node: N) -> Sequence[N] | None: ...
    def value(self, node: N) -> Any: ...
    def place(self, node: N) -> str: ...
    def columns(self, items: Sequence[N]) -> dict[str, list[Any]] | None:
        """The values of rows that all have the same members, where the syntax can tell that at once."""

    def locator(self, items: Sequence[N], name: str) -> Callable[[int], str]: ...


class TreeDocument(Generic[N]):
    def __init__(self, name: str, root: N, nodes: Nodes[N]) -> None:
        self.name, self.root, self._nodes = name, root, nodes

    def extract(self, labels: Labels) -> Fragment:
        fragment = Fragment(self.name)
        self._walk(self.root, "", labels, fragment)
        texts = [raw.value for _key, raw in fragment.values]
        for table in fragment.tables:
            texts += [cell for column in table.columns.values() for cell in column.values[:: 1 + table.count // 500]]
        texts = [text for text in texts if isinstance(text, str)]
        # A point is the decimal mark of JSON and XML, so it says nothing of what a comma in the same file means.
        fragment.habits = Habits("," if decimal_mark(texts) == "," else None, date_order(texts))
        return fragment

    def _walk(self, group: N, path: str, labels: Labels, fragment: Fragment) -> None:
        nodes = self._nodes
        members = nodes.members(group)
        if members is None:
            fragment.refuse(nodes.place(group), _("A group of named values belongs here."))
            return
        for name, node in members:
            key = f"{path}.{name}" if path else name
            if key in labels.fields:
                fragment.values.append((key, Raw(nodes.value(node), nodes.place(node))))
            elif not labels.schema or key == "$schema" or nodes.value(node) in (None, ""):
                continue
            elif key == "typed" and (typed := nodes.members(node)) is not None:
                fragment.values += [(k, Raw(nodes.value(n), nodes.place(n), how="typed")) for k, n in typed]
            elif key in labels.tables:
                self._table(node, key, fragment)
            elif key in labels.branches:
                self._walk(node, key, labels, fragment)
            elif key not in META and len(fragment.notices) <= limits.NOTICES:
                fragment.notice(nodes.place(node), labels.unknown_key(key))

    def _table(self, node: N, key: str, fragment: Fragment) -> None:
        nodes = self._nodes
        items = nodes.items(node)
        items = [node] if items is None else items
        limits.check(self.name, "rows", len(items))
        columns = nodes.columns(items) or {}
        for row, item in enumerate(() if columns else items):
            members = nodes.members(item)
            if members is None:
                fragment.refuse(nodes.place(item), _("A group of named values belongs here."))
                return
            for name, cell in members:
                if name not in columns:
                    limits.check(self.name, "cells", (len(columns) + 1) * max(len(items), 10_000))
                    columns[name] = [None] * len(items)
                elif columns[name][row] is not None:
                    fragment.refuse(nodes.place(cell), _("“{name}” stands here twice. Remove one.", name=name))
                    return
                columns[name][row] = nodes.value(cell)
        raw = {name: RawColumn(values, nodes.locator(items, name)) for name, values in columns.items()}
        fragment.tables.append(RawTable((key,), nodes.place(node), len(items), raw))
