"""A mapping with what a person pointed at. Each cell is written down by its label, so that next week's file fits too."""

import tomllib
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Annotated, Any

import msgspec
from msgspec import Meta, Struct

from shedcheck.model.errors import refusal
from shedcheck.model.messages import _
from shedcheck.model.record import FORMAT
from shedcheck.reading.claims import Unreadable
from shedcheck.reading.finding.cells import is_value, pairs_in
from shedcheck.reading.finding.form.anchors import entry_for
from shedcheck.reading.finding.mapped.format import DateOrder, FieldSpec
from shedcheck.reading.finding.mapped.sheets import MappedSheets
from shedcheck.reading.formats.sheets import Sheet
from shedcheck.reading.formats.workbook import Workbook
from shedcheck.reading.labels import Labels
from shedcheck.reading.viewing import log_finders
from shedcheck.writing.mapping_draft import as_toml

Tree = dict[str, Any]
_Index = Annotated[int, Meta(ge=0, le=1_000_000)]
_OPENING = "# Where this laboratory's files hold each value, as a person accepted or corrected it."


class Pointed(Struct, forbid_unknown_fields=True):
    """The cell that holds a field. With no `file`, the field is not to be inferred."""

    key: str
    file: str = ""
    sheet: _Index = 0
    row: _Index = 0
    column: _Index = 0
    unit: str = ""


class Channel(Struct, forbid_unknown_fields=True):
    column: _Index
    role: str
    unit: str = ""


class Roles(Struct, forbid_unknown_fields=True):
    """The channels of the view's `log`. With no `table`, its times say which phases it covers."""

    file: str
    channels: list[Channel]
    log: _Index = 0
    table: str = ""
    start: str = ""
    step: str = ""
    zone: str = ""


class Corrections(Struct, forbid_unknown_fields=True):
    accept: bool = False
    cells: list[Pointed] = []
    logs: list[Roles] = []
    date_order: DateOrder | None = None


def read_corrections(tree: Mapping[str, Any]) -> Corrections:
    try:
        return msgspec.convert(tree, Corrections)
    except msgspec.ValidationError as error:
        raise refusal("", _("The corrections cannot be read: {reason}. Correct them.", reason=str(error))) from None


def _tables(tree: Tree) -> list[tuple[str, Tree]]:
    given = tree.get("tables", {}).items()
    return [(key, each) for key, own in given for each in (own if isinstance(own, list) else [own])]


def _headings(table: Tree) -> set[object]:
    return {each["column"] for each in table["columns"].values() if "column" in each}


class Corrected:
    """`earlier` is the mapping's text so far, which has been read and found valid."""

    def __init__(self, earlier: str, labels: Labels, workbook: Callable[[str], Workbook]) -> None:
        tree: Tree = tomllib.loads(earlier) if earlier else {"format": FORMAT, "others": "read"}
        self._labels, self._workbook = labels, workbook
        self._fields: Tree = tree.pop("fields", {})
        self._tables = _tables(tree)
        self._settings: Tree = {name: value for name, value in tree.items() if name != "tables"}

    def add(self, accepted: str) -> None:
        tree = tomllib.loads(accepted)
        self._fields = tree.get("fields", {}) | self._fields
        self._tables += [each for each in _tables(tree) if each not in self._tables]
        scans = list(dict.fromkeys([*self._settings.get("scans", ()), *tree.get("scans", ())]))
        self._settings |= {"scans": scans, "procedure": self._settings.get("procedure") or tree.get("procedure")}

    def _candidates(self, source: MappedSheets, sheet: Sheet, row: int, column: int) -> Iterator[Tree]:
        if spot := source.spot(sheet, row, column):
            yield {**entry_for(spot), "date": spot.day and entry_for(spot.day)}
        labels = [{"label": label, "right": 0} for label, _value in pairs_in(sheet.cell(row, column))]
        beside = [(cell, column - c, 0) for c, cell in reversed(sheet.filled(row)) if c < column]
        above = [(sheet.cell(row - up, column), 0, up) for up in range(1, min(row, 6) + 1)]
        labels += [
            {"label": cell, "right": right or None, "down": down or None}
            for cell, right, down in (*beside, *above)
            if isinstance(cell, str) and cell.strip() and not is_value(cell)
        ]
        yield from ({"sheet": sheet.name, **each, "occurrence": n or None} for each in labels[:4] for n in range(9))

    def _entry(self, pointed: Pointed) -> Tree:
        workbook = self._workbook(pointed.file)
        sheets, row, column = workbook.data_sheets, pointed.row, pointed.column
        if pointed.sheet >= len(sheets) or not str(sheets[pointed.sheet].cell(row, column)).strip():
            raise refusal(pointed.file, _("That cell is empty. Choose the one that holds the value."))
        sheet, source = sheets[pointed.sheet], MappedSheets(workbook, self._labels, ())
        for entry in self._candidates(source, sheet, row, column):
            spec = msgspec.convert(tomllib.loads(f"entry = {as_toml(entry)}")["entry"], FieldSpec)
            try:
                if (raw := source.field(spec)) and raw.at == sheet.at(row, column):
                    return entry
            except Unreadable:
                continue
        return {"cell": sheet.address(row, column)}

    def point(self, pointed: Pointed) -> None:
        if not (pointed.key in self._labels.fields or self._labels.cell_of(pointed.key)):
            raise refusal("", self._labels.unknown_key(pointed.key))
        if not pointed.file:
            self._fields[pointed.key] = {"ignore": True}
            return
        entry, earlier = self._entry(pointed), self._fields.get(pointed.key, {})
        dated = {name: earlier[name] for name in ("date", "days_later") if name in earlier and not entry.get("date")}
        self._fields[pointed.key] = {**entry, **dated, "unit": pointed.unit, "only": True}

    def _logs_for(self, roles: Roles, role: str) -> list[str]:
        labels = self._labels
        if role in labels.logs_apart:
            return [labels.logs_apart[role]]
        phases = [key for key in labels.timed_logs if key.startswith(("hot_soak.", "diurnal."))]
        keys = [roles.table] if roles.table else phases or labels.timed_logs
        if not (known := [key for key in keys if key in labels.timed_logs and role in labels.tables[key].columns]):
            raise refusal(roles.file, labels.unknown_key(f"{roles.table or 'log'}.{role}"))
        return known

    def assign(self, roles: Roles) -> None:
        finders = [finder for _sheet, finder in log_finders(self._workbook(roles.file), self._labels)]
        given = [each.role for each in roles.channels]
        if roles.log >= len(finders) or len(set(given)) < len(given) or "time" in given:
            raise refusal(roles.file, _("Choose one of its logs, and give each role to one channel."))
        finder, tables = finders[roles.log], dict[str, Tree]()
        timed = {**finder.time_entry(), "start": roles.start, "step": roles.step, "zone": roles.zone}
        for each in roles.channels:
            for key in self._logs_for(roles, each.role):
                table = tables.setdefault(key, {**finder.table_entry(bool(roles.table)), "columns": {"time": timed}})
                table["columns"][each.role] = {"column": finder.heading_of(each.column), "unit": each.unit}
        own = {finder.heading_of(column) for column in finder.channels.columns}
        self._tables = [(key, table) for key, table in self._tables if not _headings(table) <= own]
        self._tables += tables.items()
        for key, table in tables.items():
            # A channel that a person left without a role is not asked about again.
            for name in self._labels.tables[key].columns:
                if name in table["columns"]:
                    self._fields.pop(f"{key}.{name}", None)
                elif finder.seems_to_have(name):
                    self._fields[f"{key}.{name}"] = {"ignore": True}

    def text(self, corrections: Corrections) -> str:
        for roles in corrections.logs:
            self.assign(roles)
        for pointed in corrections.cells:
            self.point(pointed)
        settings = {**self._settings, "date_order": corrections.date_order or self._settings.get("date_order")}
        lines = [_OPENING, *(f"{name} = {as_toml(value)}" for name, value in settings.items() if value), "", "[fields]"]
        lines += [f"{as_toml(key)} = {as_toml(entry)}" for key, entry in self._fields.items()]
        for key, table in self._tables:
            lines += ["", f"[[tables.{as_toml(key)}]]", *_table_lines(table)]
        return "\n".join(lines) + "\n"


def _table_lines(table: Tree) -> Sequence[str]:
    settings = [f"{name} = {as_toml(value)}" for name, value in table.items() if value and name != "columns"]
    return [*settings, *(f"columns.{as_toml(name)} = {as_toml(each)}" for name, each in table["columns"].items())]
