"""Which rows may hold a log's settings: above it, below it, and on a sheet of settings."""

from collections.abc import Sequence
from itertools import takewhile

from shedcheck.reading.finding.cells import has_clock, has_date, is_number, is_value
from shedcheck.reading.finding.logger.blocks import Block
from shedcheck.reading.formats.sheets import Sheet
from shedcheck.reading.labels import Labels

_SETTINGS_ROWS, _FOOTER_ROWS, _ROWS_UNDER_OUR_TITLE, _LONGEST_SETTING = 120, 30, 14, 64
_OF_SETTINGS = frozenset({"settings", "logging", "channel", "instrument"})


def _is_ours(sheet: Sheet, row: int, labels: Labels) -> bool:
    """A row of the template: a field with its key, a table's title, or a hint."""
    cells = [cell for _column, cell in sheet.filled(row) if isinstance(cell, str)]
    lone = cells[0] if cells and len(sheet.filled(row)) == 1 else ""
    hint = len(lone) > _LONGEST_SETTING or any(
        index.key(lone.rpartition("  ")[2].partition(":")[0])
        for index in labels.column_indexes.values()
        if "  " in lone
    )
    return hint or any(cell in labels.dotted_keys or labels.table_index.key(cell) for cell in cells)


def _has_only_our_headings(sheet: Sheet, row: int, labels: Labels) -> bool:
    cells = [cell for _column, cell in sheet.filled(row) if labels.headings.key(cell) != "number"]
    return len(cells) > 1 and any(all(map(index.key, cells)) for index in labels.column_indexes.values())


def _holds_settings(sheet: Sheet, sheets: Sequence[Sheet], labels: Labels) -> bool:
    meaning = labels.vocabulary.meaning(sheet.name)
    if len(sheet.rows) > _SETTINGS_ROWS or not meaning.whole or not meaning.ideas <= _OF_SETTINGS:
        return False
    # “Info” says nothing, so it counts only as the one short sheet beside the data.
    return bool(meaning.ideas) or (len(sheets) == 2 and len(sheet.rows) < _FOOTER_ROWS)


def settings_rows(block: Block, sheets: Sequence[Sheet], labels: Labels, titled: bool) -> list[tuple[Sheet, int]]:
    """The farthest first. Under our own title, only the rows just above count."""
    sheet, start = block.sheet, block.rows[0] if block.rows else block.end
    reach = _ROWS_UNDER_OUR_TITLE if titled else _SETTINGS_ROWS
    names = [row for row in block.headings[-2 if titled else -1 :] if _is_plain_heading(block, row, labels)]
    above = [row for row in range(max(block.top, start - reach), start) if row not in names and sheet.filled(row)]
    below = (
        range(block.end, len(sheet.rows)) if len(sheet.rows) - block.end <= _FOOTER_ROWS and len(block.rows) > 9 else ()
    )
    if titled:
        above = [row for row in above if not _has_only_our_headings(sheet, row, labels)]
        footer = takewhile(lambda row: not _is_ours(sheet, row, labels), below)
        return [(sheet, row) for row in (*footer, *above) if not _is_ours(sheet, row, labels)]
    # A later block shares the file's opening settings, apart from their times.
    opening = [row for row in range(min(block.top, _SETTINGS_ROWS)) if _is_timeless(sheet, row)]
    others = [each for each in sheets if each is not sheet and _holds_settings(each, sheets, labels)]
    own = [(sheet, row) for row in (*opening, *below, *above) if labels.dotted_keys.isdisjoint(sheet.rows[row])]
    return [*((each, row) for each in others for row in range(len(each.rows))), *own]


def _is_plain_heading(block: Block, row: int, labels: Labels) -> bool:
    """It heads the columns, where a setting would have a label and a value."""
    cells = [cell for _column, cell in block.sheet.filled(row)]
    if any(has_clock(cell) or has_date(cell) or is_number(cell) for cell in cells[1:2]):
        return False
    return row == block.headings[-1] or (
        any(index.key(cells[0]) == "time" for index in labels.column_indexes.values())
        and labels.headings.key(cells[-1]) != "unit"
        and len(cells) >= len(block.sheet.filled(block.headings[-1]))
    )


def _is_timeless(sheet: Sheet, row: int) -> bool:
    cells = [cell for _column, cell in sheet.filled(row)]
    return bool(cells) and not is_value(cells[0]) and not any(has_clock(cell) or has_date(cell) for cell in cells)
