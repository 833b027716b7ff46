"""Two records side by side: their values, and then their findings."""

from collections.abc import Iterator
from datetime import date, datetime
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Any, NamedTuple

from shedcheck.bundle.catalog import Phrasebook
from shedcheck.decisions.log_edits import Series, same, shift_between, spans_of, trace
from shedcheck.engine.echo import shown_value
from shedcheck.model import units
from shedcheck.model.assessment import Assessment, Finding
from shedcheck.model.comparison import Comparison, FindingChange, Side, Span, State, Traces, Value, ValueChange
from shedcheck.model.fields import Field
from shedcheck.model.messages import Text, _, clauses, labelled, qualified
from shedcheck.model.numbers import quantity
from shedcheck.model.record import FORMAT, Entry, Record, Rows
from shedcheck.model.schema import Schema, TableSchema
from shedcheck.rules.checks import show_written

# Single values that are readings, as a table's are.
_RAW = ("exhaust.bag.", "calibration.propane.injected", "crankcase.leak_", "crankcase.peak_", "enclosure.leak.")
_TO_RESOLVE = ("fail", "error", "missing", "warning")
_SPANS_IN_WORDS = 6
_NO_ROWS = Rows({}, 0, lambda *_at: "")


class Judged(NamedTuple):
    record: Record
    schema: Schema
    assessment: Assessment


def _state(old: object, new: object) -> State:
    return "added" if old is None else "removed" if new is None else "changed"


def _plain(value: Any) -> Value:
    return value.isoformat() if isinstance(value, date) else value


def _in_words(field: Field[Any], value: Any) -> Text:
    if value is None:
        return "–"
    return quantity(value, field.unit, 7) if field.kind == "number" else shown_value(field, value)


def _arrow(old: Text, new: Text) -> Text:
    return _("{old} → {new}", old=old, new=new)


def _span_in_words(span: Span, unit: str) -> Text:
    start, end = span.start.replace("T", " ")[:19], span.end.replace("T", " ")[:19]
    said = {"rows": span.rows, "start": start, "end": end[11:] if end[:10] == start[:10] else end}
    if span.state == "added":
        return _("rows added from {start} to {end}: {rows}", **said)
    if span.state == "removed":
        return _("rows removed from {start} to {end}: {rows}", **said)
    most = (
        _arrow(quantity(span.old, unit, 6), quantity(span.new, unit, 6))
        if span.old is not None and span.new is not None
        else ""
    )
    changed = _("rows changed from {start} to {end}: {rows}", **said)
    return qualified(changed, _("at most {change}", change=most)) if most else changed


def _paired(old: Rows, new: Rows) -> Iterator[tuple[int | None, int | None]]:
    """Rows by their place, unless some were added or removed: then those that stayed are found first."""
    if old.count == new.count:
        yield from zip(range(old.count), range(new.count), strict=True)
        return
    names = (
        ["time"]
        if "time" in old.columns.keys() & new.columns.keys()
        else sorted(old.columns.keys() & new.columns.keys())
    )
    before, after = (
        [tuple(rows.columns[name][row] for name in names) for row in range(rows.count)] for rows in (old, new)
    )
    for _edit, start, end, other_start, other_end in SequenceMatcher(None, before, after).get_opcodes():
        yield from zip_longest(range(start, end), range(other_start, other_end))


class _Values:
    def __init__(self, old: Judged, new: Judged, say: Phrasebook) -> None:
        self._old, self._new, self._say = old.record, new.record, say
        self._fields, self._tables = old.schema.fields | new.schema.fields, old.schema.tables | new.schema.tables
        self.charts: list[Traces] = []

    def _change(
        self, key: str, label: Text, field: Field[Any], old: Any, new: Any, raw: bool, text: Text = ""
    ) -> ValueChange:
        text = text or _arrow(_in_words(field, old), _in_words(field, new))
        return ValueChange(
            key, _plain(old), _plain(new), raw, _state(old, new), self._say(label), field.unit, self._say(text)
        )

    def _single(self, key: str, field: Field[Any]) -> Iterator[ValueChange]:
        entries = [record.entries.get(key) for record in (self._old, self._new)]
        old, new = (each and each.value for each in entries)
        if not same(old, new) or len({each.written.relation for each in entries if each and each.written}) > 1:

            def typed(entry: Entry | None) -> Text:
                return (
                    show_written(entry.written) if entry and entry.written else _in_words(field, entry and entry.value)
                )

            yield self._change(key, field.label, field, old, new, key.startswith(_RAW), _arrow(*map(typed, entries)))

    def _whole(self, key: str, label: Text, old: int, new: int) -> ValueChange:
        text = _("rows added: {rows}", rows=new) if new else _("rows removed: {rows}", rows=old)
        return ValueChange(key, None, None, True, "added" if new else "removed", self._say(label), "", self._say(text))

    def _cells(self, key: str, known: TableSchema, old: Rows, new: Rows) -> Iterator[ValueChange]:
        for pair in _paired(old, new):
            row = next(each for each in reversed(pair) if each is not None)
            for name, field in known.columns.items():
                before, after = (
                    rows.columns[name][index] if index is not None and name in rows.columns else None
                    for rows, index in zip((old, new), pair, strict=True)
                )
                if not same(before, after):
                    label = qualified(labelled(known.table.label, field.label), _("row {number}", number=row + 1))
                    yield self._change(f"{key}.{row + 1}.{name}", label, field, before, after, True)

    def _chart(self, label: Text, field: Field[Any], old: Series, new: Series, spans: list[Span]) -> None:
        start, end = min(*old, *new), max(*old, *new)
        in_hours = (end - start).total_seconds() > 4 * 3600
        seconds, since = 3600 if in_hours else 60, start.isoformat(" ", "minutes")
        x_label = _("Hours from {start}", start=since) if in_hours else _("Minutes from {start}", start=since)

        def at(time: str) -> float:
            return round((datetime.fromisoformat(time) - start).total_seconds() / seconds, 4)

        names = self._say.each([label, x_label, qualified(field.label, units.shown(field.unit))])
        edited = tuple((at(each.start), at(each.end)) for each in spans)
        self.charts.append(
            Traces(names[0], names[1], names[2], trace(old, start, seconds), trace(new, start, seconds), edited)
        )

    def _log(self, key: str, known: TableSchema, old: Rows, new: Rows) -> Iterator[ValueChange]:
        before, after = ([time.replace(tzinfo=None) for time in each.columns["time"]] for each in (old, new))
        names = sorted((old.columns.keys() & new.columns.keys()) - {"time"})
        rows_by_time = (
            {time: [rows.columns[name][row] for name in names] for row, time in enumerate(times)}
            for times, rows in ((before, old), (after, new))
        )
        if shift := shift_between(*rows_by_time):
            time, moved = (
                known.columns["time"],
                _("every time was moved by {shift}", shift=quantity(shift.total_seconds() / 60, "min", 7)),
            )
            yield self._change(
                f"{key}.time", labelled(known.table.label, time.label), time, before[0], after[0], True, moved
            )
            after = [time - shift for time in after]
        for name, field in ((name, field) for name, field in known.columns.items() if field.kind == "number"):
            one, other = (
                {
                    time: value
                    for time, value in zip(times, rows.columns.get(name, []), strict=False)
                    if value is not None
                }
                for times, rows in ((before, old), (after, new))
            )
            label = labelled(known.table.label, field.label)
            if bool(one) != bool(other):
                yield self._whole(f"{key}.{name}", label, len(one), len(other))
            elif spans := spans_of(one, other):
                worst = max(spans, key=lambda each: abs((each.old or 0) - (each.new or 0)))
                words = [
                    *(_span_in_words(each, field.unit) for each in spans[:_SPANS_IN_WORDS]),
                    *["…"] * (len(spans) > _SPANS_IN_WORDS),
                ]
                state = spans[0].state if len({each.state for each in spans}) == 1 else "changed"
                said = self._say.each([label, clauses(words)])
                yield ValueChange(
                    f"{key}.{name}", worst.old, worst.new, True, state, said[0], field.unit, said[1], tuple(spans)
                )
                self._chart(label, field, one, other, spans)

    def __iter__(self) -> Iterator[ValueChange]:
        for key, known in self._tables.items():
            old, new = (record.tables.get(key) or _NO_ROWS for record in (self._old, self._new))
            is_timed = known.table.log and all(
                all(isinstance(time, datetime) for time in each.columns.get("time", [None])) for each in (old, new)
            )
            if bool(old.count) != bool(new.count):
                yield self._whole(key, known.table.label, old.count, new.count)
            else:
                yield from self._log(key, known, old, new) if is_timed else self._cells(key, known, old, new)
        for key, field in self._fields.items():
            yield from self._single(key, field)


def _findings(old: Assessment, new: Assessment) -> Iterator[FindingChange]:
    before, after = ({each.rule: each for each in side.findings} for side in (old, new))

    def is_open(finding: Finding | None) -> bool:
        return bool(finding and finding.status in _TO_RESOLVE)

    for rule, latest in (before | after).items():
        one, other = before.get(rule), after.get(rule)
        if one and other and is_open(one) and is_open(other):
            if (one.status, one.found, one.needs) == (other.status, other.found, other.needs) and (
                one.needs or one.detail == other.detail
            ):
                continue
        elif not (is_open(one) or is_open(other)):
            continue
        yield FindingChange(
            rule,
            "changed" if is_open(one) and is_open(other) else "new" if is_open(other) else "resolved",
            one.status if one else None,
            other.status if other else None,
            one.message if one else "",
            other.message if other else "",
            latest.clause,
        )


def _side(each: Assessment) -> Side:
    return Side(each.procedure, each.title, each.verdict, each.value_of("report.number"), each.inputs)


def compare(old: Judged, new: Judged, say: Phrasebook) -> Comparison:
    finder, before, after = _Values(old, new, say), old.assessment, new.assessment
    values = sorted(finder, key=lambda each: (each.state == "added", not each.raw))
    findings = sorted(
        _findings(before, after),
        key=lambda each: (
            not {each.old, each.new} & {"fail", "error"},
            ("new", "changed", "resolved").index(each.state),
        ),
    )
    texts = {before.title, after.title, *(text for each in findings for text in (each.was, each.message))}
    translations = {
        script: own
        | {k: v for each in (before, after) for k, v in each.translations.get(script, {}).items() if k in texts}
        for script, own in say.translations.items()
    }
    sides, synthetic = (_side(before), _side(after)), before.synthetic or after.synthetic
    return Comparison(
        FORMAT,
        *sides,
        tuple(values),
        tuple(findings),
        tuple(finder.charts),
        after.language,
        after.layout,
        synthetic,
        translations,
    )
