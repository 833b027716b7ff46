"""Where a mapping's XPaths point."""

from typing import Any

from lxml import etree

from shedcheck.model.messages import _
from shedcheck.reading.claims import Raw, RawColumn, RawTable, Unreadable
from shedcheck.reading.finding.mapped.format import FieldSpec, TableSpec
from shedcheck.reading.formats.xml_file import Element, line_of


class MappedXml:
    def __init__(self, root: Element, namespaces: dict[str, str]) -> None:
        self._root, self._namespaces = root, namespaces
        self._compiled: dict[str, Any] = {}

    def _select(self, path: str, context: Element) -> list[Any]:
        try:
            if path not in self._compiled:
                self._compiled[path] = etree.XPath(path, namespaces=self._namespaces, regexp=False)
            found = self._compiled[path](context)
        except (etree.XPathError, ValueError, TypeError) as error:
            raise Unreadable(_("The XPath “{path}” is not valid ({reason}).", path=path, reason=str(error))) from None
        return found if isinstance(found, list) else [] if found == "" else [found]

    def _one(self, path: str, unit_path: str | None, context: Element) -> Raw | None:
        found = self._select(path, context)
        if not found:
            return None
        nodes = [each if etree.iselement(each) else getattr(each, "getparent", lambda: None)() for each in found]
        places = [line_of(context if node is None else node) for node in nodes]
        if len(found) > 1:
            raise Unreadable(
                _("The XPath matches both {first} and {second}. Make it match one.", first=places[0], second=places[1])
            )
        value = "".join(map(str, found[0].itertext())) if etree.iselement(found[0]) else str(found[0])
        unit = self._one(unit_path, None, context if nodes[0] is None else nodes[0]) if unit_path else None
        attributes = {} if nodes[0] is None else {str(name).casefold(): str(text) for name, text in nodes[0].items()}
        own_unit = next((attributes[name] for name in ("unit", "units", "uom") if name in attributes), "")
        return Raw(value.strip(), places[0], unit.value if unit else own_unit)

    def field(self, spec: FieldSpec) -> Raw | None:
        return self._one(spec.xpath, spec.unit_xpath, self._root) if spec.xpath else None

    def tables(self, key: str, spec: TableSpec) -> list[RawTable]:
        rows = [row for row in self._select(spec.rows, self._root) if etree.iselement(row)] if spec.rows else []
        columns = {}
        for name, own in spec.columns.items() if rows else ():
            if own.xpath:
                cells = [self._one(own.xpath, own.unit_xpath, row) or Raw("", line_of(row)) for row in rows]
                values = [f"{c.value} {c.unit}" if c.unit and c.value[-1:].isdigit() else c.value for c in cells]
                columns[name] = RawColumn(values, [cell.at for cell in cells].__getitem__)
        return [RawTable((key,), line_of(rows[0]), len(rows), columns)] if rows else []
