"""From the claims of several files to one record. Every problem is gathered before any is raised."""

from collections.abc import Sequence

from shedcheck.model.errors import InputError, Problem
from shedcheck.model.messages import _, listed
from shedcheck.model.record import Entry, Notice, Record, Rows
from shedcheck.reading import limits
from shedcheck.reading.binding.certificates import attribute_certificates
from shedcheck.reading.binding.ledger import Ledger
from shedcheck.reading.binding.logs import Logs, is_in_order
from shedcheck.reading.binding.merging import Disagreement, merge_rows
from shedcheck.reading.binding.tables import short_table
from shedcheck.reading.binding.values import TIME_ZONE, Values
from shedcheck.reading.claims import Fragment, RawTable
from shedcheck.reading.labels import Labels


def _add_rows(ledger: Ledger, key: str, rows: Rows, by_time: bool, tentative: bool = False) -> bool:
    earlier = ledger.record.tables.get(key)
    try:
        ledger.record.tables[key] = merge_rows([earlier, rows], by_time) if earlier else rows
    except Disagreement as disagreement:
        (ledger.contest if tentative else ledger.conflict)(*disagreement.places)
        return False
    return True


def _padded(rows: Rows, count: int) -> Rows:
    if rows.count >= count:
        return rows
    return Rows(
        {name: [*values, *[None] * (count - rows.count)] for name, values in rows.columns.items()},
        count,
        lambda name, row: rows.locate(name, min(row, rows.count - 1)),
    )


def _add_cells(ledger: Ledger, key: str, rows: Rows, tentative: bool) -> bool:
    """Cells that are named by their row may complete a longer table, or lengthen a shorter."""
    if not tentative and (earlier := ledger.record.tables.get(key)):
        ledger.record.tables[key], rows = _padded(earlier, rows.count), _padded(rows, earlier.count)
    return _add_rows(ledger, key, rows, False, tentative)


def _is_timed_log(table: RawTable, labels: Labels) -> bool:
    return any(key in labels.timed_logs for key in table.keys)


def _bind_short_table(ledger: Ledger, fragment: Fragment, table: RawTable, labels: Labels) -> None:
    place, keys = ledger.place(fragment.file, table.at), [key for key in table.keys if key in labels.tables]
    if not keys:
        ledger.notice(place, labels.unknown_key(table.keys[0]))
    elif len(keys) > 1:
        titles = listed(labels.tables[key].table.label for key in keys)
        ledger.refuse(
            place, _("It is unclear which table this is. Put its title above it, one of: {titles}.", titles=titles)
        )
    elif rows := short_table(ledger, fragment, table, keys[0], labels):
        table.bound_to = keys
        if not labels.tables[keys[0]].table.log or is_in_order(ledger, rows, place):
            _add_rows(ledger, keys[0], rows, labels.tables[keys[0]].table.log)


def _close_clock(ledger: Ledger, labels: Labels) -> None:
    clock = ledger.clock
    if doubt := clock.doubt():
        ledger.refuse(clock.zoned_at, doubt)
    elif clock.zone and TIME_ZONE in labels.fields:
        ledger.record.entries.setdefault(TIME_ZONE, Entry(clock.offset, clock.zoned_at))
    for zone, place in clock.taken_as_local.items():
        text = _(
            "The zone {zone} was taken for the laboratory's own. If the readings are in another, fill in “Time zone”.",
            zone=zone,
        )
        ledger.notice(place, text)


def bind(fragments: Sequence[Fragment], labels: Labels, procedure: str, filed_as: str) -> Record:
    record, problems = bind_what_can_be(fragments, labels, procedure, filed_as)
    if problems:
        raise InputError(problems)
    return record


def bind_what_can_be(
    fragments: Sequence[Fragment], labels: Labels, procedure: str, filed_as: str
) -> tuple[Record, list[Problem]]:
    record = Record(procedure, filed_as)
    attribute_certificates(fragments, labels)
    ledger = Ledger(record, [fragment.file for fragment in fragments])
    values = Values(ledger, labels)
    values.bind(fragments)
    tables = [(fragment, table) for fragment in fragments for table in fragment.tables if table.count]
    for fragment, table in tables:
        limits.check(fragment.file, "rows", table.count)
        if not _is_timed_log(table, labels):
            _bind_short_table(ledger, fragment, table, labels)
    for key, rows, cells, tentative in values.tables():
        for cell in cells if _add_cells(ledger, key, rows, tentative) else ():
            values.record_provenance(cell)
    Logs(ledger, labels).bind([(fragment, table) for fragment, table in tables if _is_timed_log(table, labels)])
    for fragment in fragments:
        ledger.problems += fragment.problems
        for notice in fragment.notices:
            ledger.notice(ledger.place(fragment.file, notice.place), notice.text, notice.blocks)
    _close_clock(ledger, labels)
    record.notices[:] = dict.fromkeys(record.notices)
    if (surplus := len(record.notices) - limits.NOTICES) > 0:
        record.notices.sort(key=lambda notice: not notice.blocks)
        record.notices[limits.NOTICES :] = [Notice("", _("And {count} more.", count=surplus))]
    return record, list(dict.fromkeys(ledger.problems))
