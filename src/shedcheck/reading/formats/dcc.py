"""PTB's Digital Calibration Certificate, read as evidence for the instruments that it covers."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from typing import Any

from msgspec import Struct

from shedcheck.methods.calendar import months_after
from shedcheck.model.copies import replace
from shedcheck.model.errors import InputError, refusal
from shedcheck.model.messages import _
from shedcheck.reading.claims import Certificate, Fragment, Raw, RawColumn, RawTable
from shedcheck.reading.formats import d_si
from shedcheck.reading.formats.xml_file import Element, line_of, local_name
from shedcheck.reading.labels import Labels

_STATE = re.compile(r"(before|after) ?(adjustment|repair)", re.IGNORECASE)
_TITLES = {
    "before": re.compile(
        r"(before|prior to) (the |any )?(\w+ (and|or) )?(adjust|repair)|pre-?adjust|vor (der )?(justage|justierung|reparatur)|(調整|调整|修理)前",
        re.I,
    ),
    "after": re.compile(
        r"after (the )?(adjust|repair)|\bas[ -]left\b|\bfinal (result|reading|value|data|calibration)s?\W*$|nach (der )?(just|rep)|(調整|调整|修理)[後后]",
        re.I,
    ),
    "found": re.compile(r"\bas[ -]found\b", re.I),
}
_UNCERTAINTY = re.compile(r"uncertainty|unsicherheit|(?-i:\bU(?:95)?\s*(?:[(/[]|$))|不[確确]定度", re.I)
_RELATIVE = re.compile(r"relative ?(expanded |standard |measurement )*uncertainty", re.I)
_PERIOD = re.compile(r"P(?:(\d{1,2})Y)?(?:(\d{1,3})M)?(?:(\d{1,4})D)?(?:T.*)?")
_OF_SOMETHING_ELSE = ("measuringEquipment", "metaData", "statement", "item")


def _typed(parent: Element, tag: str, ref_type: str) -> list[Element]:
    return [each for each in parent.iterfind(tag) if ref_type in each.get("refType", "").split()]


def _errors_in(parent: Element) -> list[Element]:
    return _typed(parent, ".//{*}quantity", "basic_measurementError")


def _states(scope: Element) -> set[tuple[str, str]]:
    """A condition that holds a table of its own speaks of that table alone, and not of the results beside it."""
    conditions = [
        each for each in scope.iterfind("{*}influenceConditions/{*}influenceCondition") if not _errors_in(each)
    ]
    texts = [scope.get("refType", ""), *(each.findtext("{*}status") or "" for each in (scope, *conditions))]
    return {(when.lower(), work.lower()) for text in texts for when, work in _STATE.findall(text)}


def _title(element: Element) -> str:
    return " ".join(each.text or "" for each in element.iterfind("{*}name/{*}content"))


def _is_a_result(error: Element) -> bool:
    around = list(error.iterancestors())
    conditions = [each for each in around if local_name(each) == "influenceCondition"]
    return not any(local_name(each) in _OF_SOMETHING_ELSE for each in around) and all(map(_states, conditions))


def _when(error: Element) -> str:
    """`before` or `after` the work on the instrument, as `found`, or unsaid. A status counts, or else the nearest title."""
    around = [error, *error.iterancestors()]
    if states := next(filter(None, map(_states, around)), None):
        return "after" if all(("after", work) in states for _when, work in states) else "before"
    said = ([when for when, words in _TITLES.items() if words.search(_title(scope))] for scope in around)
    return next((each[0] for each in said if len(each) == 1), "")


def _beside(error: Element) -> list[Element]:
    """The quantities of its table, and those of its result that are in no other table."""
    table = error.getparent()
    result = next(error.iterancestors("{*}result"), table)
    elsewhere = {
        each for other in _errors_in(result) if other.getparent() is not table for each in other.getparent().iter()
    }
    elsewhere |= {each for condition in result.iterfind(".//{*}influenceCondition") for each in condition.iter()}
    return [each for each in result.iterfind(".//{*}quantity") if each not in elsewhere or each.getparent() is table]


def _texts(elements: Iterable[Element]) -> tuple[str, ...]:
    return tuple(filter(None, ((each.text or "").strip() for each in elements)))


class _Table(Struct, frozen=True):
    """`items` are the XML ids of the items that it refers to."""

    kind: str
    items: frozenset[str]
    error: Element
    references: list[float]
    errors: list[float]
    uncertainties: list[float]


class CertificateDocument:
    def __init__(self, name: str, root: Element) -> None:
        self._name, self._root = name, root
        self._items = root.findall("{*}administrativeData/{*}items/{*}item")

    def extract(self, labels: Labels) -> Fragment:
        if not labels.schema:
            return Fragment(self._name)
        first, *others = self._certificates()
        return Fragment(self._name, certificate=replace(first, others=tuple(others)))

    def _read(self, quantity: Element, difference: bool) -> d_si.Values:
        try:
            return d_si.read_quantity(quantity, difference)
        except ValueError:
            reason = _(
                "These are not readable values of temperature, pressure or humidity. Enter the accuracy by hand."
            )
            raise refusal(self._name, reason, line_of(quantity)) from None

    def _no_table(self, at: Element) -> InputError:
        reason = _("The certificate has no single table of reference values and errors. Enter the accuracy by hand.")
        return refusal(self._name, reason, line_of(at))

    def _uncertainties(self, error: Element, kind: str, count: int) -> list[float]:
        """The largest that is stated for each point: with a value, or as a quantity of its own."""
        columns = []
        for quantity in _beside(error):
            named = " ".join(
                f"{each.get('refType')} {_title(each)}" for each in (quantity, *quantity.iterancestors("{*}metaData"))
            )
            is_value = any(f"basic_{each}" in named for each in ("measurementError", "measuredValue", "referenceValue"))
            if _UNCERTAINTY.search(named) and not is_value:
                read = self._read(quantity, True)
                stated = [each * (2 if re.search("standard|標準|标准", named, re.I) else 1) for each in read.values]
            elif quantity.getparent() is error.getparent() and d_si.states_uncertainty(quantity):
                read = self._read(quantity, True)
                if read.kind != kind:
                    continue
                stated = read.uncertainties
            else:
                continue
            if read.kind != kind or len(stated) not in (1, count) or _RELATIVE.search(named):
                reason = _("This uncertainty is in a form that cannot be read. Enter the accuracy by hand.")
                raise refusal(self._name, reason, line_of(quantity))
            columns.append(stated * (count // len(stated)))
        return [max(point) for point in zip(*columns, strict=True)]

    def _table(self, error: Element) -> _Table:
        if not (references := _typed(error.getparent(), "{*}quantity", "basic_referenceValue")):
            raise self._no_table(error)
        at, off = self._read(references[0], False), self._read(error, True)
        if (
            at.kind != off.kind
            or len(at.values) != len(off.values)
            or (at.kind == "humidity" and not self._mentions_humidity())
        ):
            raise self._no_table(error)
        known = {item.get("id") for item in self._items}
        referred = ({*scope.get("refId", "").split()} & known for scope in (error, *error.iterancestors()))
        items = frozenset(next(filter(None, referred), ()))
        return _Table(
            at.kind, items, error, at.values, off.values, self._uncertainties(error, at.kind, len(off.values))
        )

    def _current(self, tables: Sequence[_Table]) -> list[_Table]:
        """Those that describe one instrument as it left the laboratory. It may have been left as it was found."""
        stated = [_when(each.error) for each in tables]
        earlier = ("before", "found") if "after" in stated else ("before",)
        if current := [table for table, when in zip(tables, stated, strict=True) if when not in earlier]:
            return current
        reason = _("The certificate has results only from before an adjustment or repair. Ask for those from after it.")
        raise refusal(self._name, reason, line_of(tables[0].error))

    def _mentions_humidity(self) -> bool:
        """A plain ratio could measure anything, so the results themselves must name humidity."""
        results = [each for part in self._root.iterfind(".//{*}results") for each in part.iter()]
        return any("humidity" in f"{each.text} {each.get('refType')}".lower() for each in results)

    def _dates(self) -> dict[str, Raw]:
        statements = _typed(self._root, ".//{*}statement", "basic_recalibration")
        found = {
            "calibrated_on": self._root.findall(".//{*}coreData/{*}endPerformanceDate"),
            "due_on": [day for each in statements for day in each.iterfind("{*}date")],
        }
        dates = {name: Raw((days[0].text or "").strip()[:10], line_of(days[0])) for name, days in found.items() if days}
        periods = [period for each in statements for period in each.iterfind("{*}period")]
        if periods and dates.keys() == {"calibrated_on"}:
            dates["due_on"] = Raw(
                _later(dates["calibrated_on"].value, (periods[0].text or "").strip()), line_of(periods[0])
            )
        return dates

    def _ids(self, items: frozenset[str]) -> tuple[str, ...]:
        """Those of the whole set count for each of its items."""
        named = [item for item in self._items if not items or item.get("id") in items]
        holders = [*named, *self._root.iterfind("{*}administrativeData/{*}items")]
        return _texts(
            value for each in holders for value in each.iterfind("{*}identifications/{*}identification/{*}value")
        )

    def _certificates(self) -> list[Certificate]:
        groups: dict[tuple[str, frozenset[str]], list[_Table]] = {}
        for table in map(self._table, filter(_is_a_result, _errors_in(self._root))):
            groups.setdefault((table.kind, table.items), []).append(table)
        if not groups:
            raise self._no_table(self._root)
        return [
            Certificate(kind, self._ids(items), self._dates(), _points(self._current(tables)))
            for (kind, items), tables in groups.items()
        ]


def _later(day: str, period: str) -> str:
    """What cannot be worked out is handed on as it stands, and so is refused as a date."""
    if not (match := _PERIOD.fullmatch(period)):
        return period
    years, months, days = (int(part or 0) for part in match.groups())
    try:
        return (months_after(date.fromisoformat(day), 12 * years + months) + timedelta(days)).isoformat()
    except (ValueError, OverflowError):
        return period


def _points(tables: Sequence[_Table]) -> RawTable:
    lines = [line_of(table.error) for table in tables for _point in table.errors]
    columns: dict[str, list[Any]] = {
        "reference": [each for table in tables for each in table.references],
        "error": [each for table in tables for each in table.errors],
    }
    if any(table.uncertainties for table in tables):
        columns["uncertainty"] = [each for table in tables for each in table.uncertainties or [0.0] * len(table.errors)]
    return RawTable(
        (), lines[0], len(lines), {name: RawColumn(values, lines.__getitem__) for name, values in columns.items()}
    )
