"""All the claims in a workbook: its logs first, then the template's parts, then what a laboratory laid out itself."""

import re
from collections.abc import Collection, Iterator
from itertools import chain

from shedcheck.reading.claims import Fragment, Habits, Raw
from shedcheck.reading.finding.cells import pairs_in
from shedcheck.reading.finding.logger.logs import LogFinder, blocks_of
from shedcheck.reading.finding.template import TemplateScanner, template_roles
from shedcheck.reading.formats.sheets import Sheet
from shedcheck.reading.formats.workbook import Workbook
from shedcheck.reading.labels import META, Labels
from shedcheck.reading.spelling.headings import date_order_in
from shedcheck.reading.spelling.lazy import lazy_pattern
from shedcheck.reading.spelling.numbers import decimal_mark
from shedcheck.reading.spelling.text import is_blank, shown
from shedcheck.reading.spelling.times import date_order, order_of_a_run

_ROWS_SEARCHED_FOR_PROCEDURE = 60
_PROCEDURE_ID = lazy_pattern(r"[a-z]{2,}(?:[-_][a-z0-9]+)+", re.IGNORECASE)


def habits_of(workbook: Workbook) -> Habits:
    sample = [
        row for sheet in workbook.sheets for row in sheet.rows[:300] + sheet.rows[300 :: 1 + len(sheet.rows) // 200]
    ]
    texts = [cell for cell in chain.from_iterable(sample) if type(cell) is str and 2 < len(cell) < 60]
    if any(sheet.places for sheet in workbook.sheets):
        # In a document, a date often shares its cell with its label.
        texts += [value for text in texts for _label, value in pairs_in(text)]
        texts += [text.rpartition(" ")[2] for text in texts if text[0].isalpha()]
    shown_order = date_order(texts)
    stated = {order for text in set(texts) if not text[0].isdigit() and (order := date_order_in(text))}
    if not (shown_order or stated) and any(sheet.places for sheet in workbook.sheets):
        shown_order = order_of_a_run(texts)
    if len(stated) == 1 and shown_order in (None, *stated):
        return Habits(decimal_mark(texts), stated.pop(), workbook.epoch, "file")
    return Habits(decimal_mark(texts), shown_order, workbook.epoch)


def _meta_values(sheet: Sheet, labels: Labels) -> Iterator[tuple[str, Raw, bool]]:
    """Each value under the label of the procedure or the format, and whether it stands in a template."""
    roles: dict[str, int] = {}
    key_of = labels.field_index.key
    for row in range(min(len(sheet.rows), _ROWS_SEARCHED_FOR_PROCEDURE)):
        if str not in map(type, filter(None, sheet.rows[row])):
            continue
        cells = sheet.filled(row)[:40]
        if roles and META.keys().isdisjoint(key_of(cell) for _column, cell in cells):
            continue
        roles = roles or template_roles(cells, labels)
        for index, (column, cell) in enumerate(cells):
            for name, value in () if roles else pairs_in(cell):
                if (key := key_of(name)) and key in META:
                    yield key, Raw(value, sheet.at(row, column)), False
            if (key := key_of(cell)) and key in META:
                beside = [c for c, other in cells[index + 1 :] if key_of(other) != key][:1]
                places = [(row, roles["value"])] if roles else [*((row, c) for c in beside), (row + 1, column)]
                yield from ((key, Raw(sheet.cell(*place), sheet.at(*place)), bool(roles)) for place in places)


def meta_claims(workbook: Workbook, labels: Labels, known: Collection[str]) -> Fragment:
    """Outside a template, “Procedure” and “Format” are common words, and count only beside one of our ids."""
    found = [
        each for sheet in workbook.data_sheets for each in _meta_values(sheet, labels) if not is_blank(each[1].value)
    ]
    prefixes = {id.partition("-")[0] for id in known}

    def is_id(text: str) -> bool:
        ours = re.sub(r"[\s_]+", "-", text.casefold())
        return ours in known or bool(_PROCEDURE_ID.fullmatch(text) and ours.partition("-")[0] in prefixes)

    named = [(key, raw) for key, raw, ours in found if key == "procedure" and (ours or is_id(shown(raw.value)))]
    formats = [
        (key, raw) for key, raw, ours in found if key == "format" and (ours or (named and shown(raw.value).isdigit()))
    ]
    return Fragment(workbook.name, [*formats, *named])


def _read_sheet(
    sheet: Sheet, workbook: Workbook, labels: Labels, fragment: Fragment, mapped: Collection[tuple[str, int]]
) -> tuple[list[int], list[LogFinder]]:
    """Gives the rows that are left, and the logs whose channels are all unknown."""
    scanner, row, unnamed = TemplateScanner(sheet, labels, fragment), 0, []
    for block in blocks_of(sheet, labels):
        taken = (sheet.name, block.rows[0]) in mapped
        finder = LogFinder(block, workbook.data_sheets, labels)
        if not (taken or finder.is_log()):
            continue
        headings = [each for each in finder.channels.rows if each >= row]
        scanner.scan(row, headings[0] if headings else block.rows[0])
        if finder.title:
            scanner.drop_lone_cells_above(block.first)
        scanner.after_log()
        row = block.end
        if not taken and not finder.add_to(fragment):
            unnamed.append(finder)
    scanner.scan(row, len(sheet.rows))
    return scanner.others, unnamed


def find_in_workbook(workbook: Workbook, labels: Labels, mapped: Collection[tuple[str, int]] = ()) -> Fragment:
    """`mapped` are the logs that a mapping has claimed, by their sheet and first row."""
    fragment = Fragment(workbook.name, habits=habits_of(workbook), notices=list(workbook.notices))
    own_words, unnamed, left = Fragment(workbook.name), [], []
    for sheet in workbook.data_sheets:
        rows, logs = _read_sheet(sheet, workbook, labels, fragment, mapped)
        unnamed += logs
        if any(sheet.filled(row) for row in rows):
            left.append((sheet, rows))
    if left:
        # A template never needs it.
        from shedcheck.reading.finding.form.claims import read_forms

        read_forms(left, labels, own_words)
    logged = bool(mapped or unnamed) or any(table.from_logger for table in fragment.tables)
    measured = any(
        labels.cell_of(key) or labels.fields[key].kind in ("number", "choice", "flag") for key, _raw in own_words.values
    )
    fragment.is_logger = logged and not (measured or fragment.values or any(not t.from_logger for t in fragment.tables))
    if fragment.is_logger:
        # A logger's settings name its own model, operator and clock. Only a report number can be the test's.
        fragment.values += [
            (key, raw) for key, raw in own_words.values if key == "report.number" and raw.how == "labelled"
        ]
    else:
        fragment.values += own_words.values
        fragment.notices += own_words.notices
    for table in fragment.tables:
        table.tentative |= measured and table.from_logger and len(table.keys) > 1
    for finder in unnamed:
        place, text = finder.place, finder.which_is_which()
        (fragment.refuse if fragment.is_logger and not (fragment.tables or mapped) else fragment.notice)(place, text)
    return fragment
