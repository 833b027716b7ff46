"""Binding logs. Rows outside a phase are neither judged nor required to be readable."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from operator import lt
from typing import Any

from msgspec import Struct

from shedcheck.model.copies import replace
from shedcheck.model.messages import Text, _
from shedcheck.model.record import Provenance, Rows
from shedcheck.reading import limits
from shedcheck.reading.binding.ledger import Ledger
from shedcheck.reading.binding.log_placing import LogPlacer, Placing, Span
from shedcheck.reading.binding.merging import Disagreement, merge_rows
from shedcheck.reading.binding.tables import Locate, locator, provenance, report
from shedcheck.reading.claims import Fragment, RawTable, Unreadable
from shedcheck.reading.labels import Labels
from shedcheck.reading.spelling.columns import ReadColumn, read_column
from shedcheck.reading.spelling.text import is_blank, shown


class _Part(Struct):
    rows: Rows
    provenance: list[Provenance]
    tentative: bool


def _in_order(times: list[Any]) -> bool:
    try:
        return times[:1] != [None] and all(map(lt, times, times[1:]))
    except TypeError:  # a time is absent
        return False


def _usable_rows(times: list[Any], span: Span | None, table: RawTable) -> Sequence[int]:
    """Where the times are not in order: the rows that matter, without a logger's event rows."""
    if table.from_logger and len(times) > 2 and _in_order(times[::-1]):
        return range(len(times) - 1, -1, -1)
    channels = [column.values for name, column in table.columns.items() if name != "time"]
    rows = [
        row
        for row in range(len(times))
        if not (table.from_logger and channels and all(is_blank(each[row]) for each in channels))
    ]
    inside = [index for index, row in enumerate(rows) if span and times[row] and span[0] <= times[row] <= span[1]]
    if not span or not inside:
        return rows
    before = [row for row in rows[max(0, inside[0] - 1) : inside[0]] if times[row] or times[rows[inside[0]]] > span[0]]
    after = [row for row in rows[inside[-1] + 1 : inside[-1] + 2] if times[row] or times[rows[inside[-1]]] < span[1]]
    before, after = (
        [r for r in before if not times[r] or times[r] < span[0]],
        [r for r in after if not times[r] or times[r] > span[1]],
    )
    return [*before, *rows[inside[0] : inside[-1] + 1], *after]


def _without_repeats(rows: Sequence[int], times: Sequence[object], table: RawTable) -> Sequence[int]:
    """A row that was written twice says nothing new."""
    repeats = {
        row
        for earlier, row in pairwise(rows)
        if times[row] == times[earlier] and all(c.values[row] == c.values[earlier] for c in table.columns.values())
    }
    return [row for row in rows if row not in repeats] if repeats else rows


def _disorder(
    times: list[Any], rows: Sequence[int], unreadable: dict[int, Text], locate: Locate
) -> list[tuple[int, Text]]:
    if lost := [row for row in rows if times[row] is None]:
        return [
            (row, unreadable.get(row) or _("A logged row has no time. Fill it in, or remove the row.")) for row in lost
        ]
    problems: list[tuple[int, Text]] = []
    for earlier, row in pairwise(rows):
        if times[row] == times[earlier]:
            problems.append(
                (
                    row,
                    _(
                        "The time {time} is repeated from {other}. Correct or remove a row.",
                        time=times[row],
                        other=locate("time", earlier),
                    ),
                )
            )
        elif times[row] < times[earlier]:
            problems.append(
                (
                    row,
                    _(
                        "The time {time} goes backwards from {other}. Correct or remove a row.",
                        time=times[row],
                        other=locate("time", earlier),
                    ),
                )
            )
        if len(problems) > limits.PROBLEMS_PER_COLUMN:
            break
    return problems


def is_in_order(ledger: Ledger, rows: Rows, place: str) -> bool:
    """For a log that counts seconds, such as a speed trace."""
    if (times := rows.columns.get("time")) is None:
        ledger.refuse(place, _("A logged row has no time. Fill it in, or remove the row."))
    elif not _in_order(times):
        report(
            ledger, _disorder(times, range(rows.count), {}, rows.locate), partial(rows.locate, "time"), tentative=False
        )
    return times is not None and _in_order(times)


def _relocated(locate: Locate, rows: Sequence[int], name: str, index: int) -> str:
    return locate(name, rows[index])


class Logs:
    def __init__(self, ledger: Ledger, labels: Labels) -> None:
        self._ledger, self._labels = ledger, labels
        self._parts: dict[str, list[_Part]] = {}
        self._read: dict[tuple[int, int], ReadColumn] = {}

    def bind(self, tables: Sequence[tuple[Fragment, RawTable]]) -> None:
        # A mapping names one block once for each phase.
        blocks: dict[tuple[str, str, str], tuple[Fragment, list[RawTable]]] = {}
        for fragment, table in tables:
            timed = table.columns.get("time")
            is_shared = table.how == "mapped" and table.keys[0] not in self._labels.logs_apart.values()
            identity = (fragment.file, table.at, timed.locate(0) if timed and is_shared else str(id(table)))
            blocks.setdefault(identity, (fragment, []))[1].append(table)
        for fragment, claims in blocks.values():
            self._bind_block(fragment, claims)
        for key, parts in self._parts.items():
            self._join(key, parts)

    def _bind_block(self, fragment: Fragment, claims: list[RawTable]) -> None:
        ledger, first = self._ledger, claims[0]
        place = ledger.place(fragment.file, first.at)
        keys = list(dict.fromkeys(key for table in claims for key in table.keys if key in self._labels.tables))
        if "time" not in first.columns:
            ledger.refuse(place, _("A logged row has no time. Fill it in, or remove the row."))
            return
        timed_at = locator(ledger, fragment, first)("time", 0)
        placer = LogPlacer(ledger, self._labels, first, keys, timed_at)
        try:
            placing = placer.place(fragment.habits)
        except Unreadable as unreadable:
            if self._lacks_readings(keys, first):
                ledger.refuse(
                    timed_at, _("A log is placed by the times of the readings, and none is given."), tentative=True
                )
            elif not ledger.clock.doubt():
                ledger.refuse(timed_at, unreadable.text, first.tentative)
            return
        for remark in placing.remarks:
            ledger.notice(timed_at, remark)
        for table in claims:
            for notice in table.notices:
                ledger.notice(ledger.place(fragment.file, notice.place), notice.text, notice.blocks)
            if placing.inferred is not None:
                timed = table.columns["time"]
                table.columns["time"] = replace(timed, how="inferred", entry={**timed.entry, **placing.inferred})
            table.bound_to = [key for key in table.keys if key in placing.times]
            for key in table.bound_to:
                self._add(fragment, table, key, placing, placer.span(key))

    def _lacks_readings(self, keys: Sequence[str], table: RawTable) -> bool:
        """Beside a report that gives only grams, a logger's file cannot be placed, and must not stop the check."""
        known = [self._labels.tables.get(self._labels.tables[key].table.timed_by) for key in keys]
        needed = [each.table.key for each in known if each and each.rows]
        untimed = not any("time" in rows.columns for key in needed if (rows := self._ledger.record.tables.get(key)))
        return bool(needed) and untimed and len(keys) > 1 and table.from_logger

    def _channel(self, fragment: Fragment, table: RawTable, key: str, name: str) -> ReadColumn:
        column, field = table.columns[name], self._labels.tables[key].columns[name]
        identity = (id(column), hash((field.unit, field.plausible)))
        if identity not in self._read:
            self._read[identity] = read_column(column, field, fragment.habits, self._labels, logged=True)
        return self._read[identity]

    def _add(self, fragment: Fragment, table: RawTable, key: str, placing: Placing, span: Span | None) -> None:
        ledger, known, times = self._ledger, self._labels.tables[key], placing.times[key]
        ordered = range(len(times)) if _in_order(times) else None
        locate = locator(ledger, fragment, table)
        rows = ordered or _without_repeats(_usable_rows(times, span, table), times, table)
        whole = rows == range(len(times))
        kept = times if whole else [times[row] for row in rows]
        if not rows or not (rows is ordered or _in_order(kept)):
            report(
                ledger, _disorder(times, rows, dict(placing.problems), locate), partial(locate, "time"), table.tentative
            )
            return
        inside = rows[bisect_left(kept, span[0]) : bisect_right(kept, span[1])] if span else rows
        matters = inside if isinstance(inside, range) else set(inside)
        read = {"time": kept}
        for name, column in table.columns.items():
            if name == "time" or name not in known.columns:
                if name != "time" and len(table.keys) == 1:
                    ledger.notice(locate(name, 0), self._labels.unknown_key(f"{key}.{name}"))
                continue
            asked = self._labels.schema is not None and f"{key}.{name}" in self._labels.schema.asked
            if column.how == "inferred" and not asked:
                continue
            tentative = table.tentative or column.how == "inferred"
            try:
                channel = self._channel(fragment, table, key, name)
            except Unreadable as unreadable:
                ledger.refuse(locate(name, 0), unreadable.text, tentative)
                continue
            problems = [problem for problem in channel.problems if problem[0] in matters]
            report(ledger, problems[: 1 if tentative else None], partial(locate, name), tentative)
            if gaps := [row for row in channel.gaps if asked and row in matters]:
                text = _(
                    "“{mark}” marks a probe that is off. Rows of this phase that have no value in this channel: {count}.",
                    mark=shown(column.values[gaps[0]])[:20],
                    count=len(gaps),
                )
                ledger.notice(locate(name, gaps[0]), text)
            for remark in channel.remarks:
                ledger.notice(locate(name, 0), remark)
            values = channel.values if whole else [channel.values[row] for row in rows]
            if not problems and any(value is not None for value in values):
                read[name] = values
        bound = Rows(
            read,
            len(rows),
            locate if whole else partial(_relocated, locate, rows),
        )
        sources = [provenance(key, name, table.columns[name], bound, self._labels) for name in read]
        self._parts.setdefault(key, []).append(_Part(bound, sources, table.tentative))

    def _join(self, key: str, parts: list[_Part]) -> None:
        try:
            rows = merge_rows([part.rows for part in parts], by_time=True)
        except Disagreement as disagreement:
            certain = [part for part in parts if not part.tentative]
            self._ledger.conflict(*disagreement.places, tentative=len(certain) < len(parts))
            if certain and len(certain) < len(parts):
                self._join(key, certain)
            return
        self._ledger.record.tables[key] = rows
        self._ledger.record.provenance += [source for part in parts for source in part.provenance]
