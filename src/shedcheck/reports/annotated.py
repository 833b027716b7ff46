"""The submitted workbook handed back: offending cells coloured and commented, behind a first sheet of findings."""

import io
import re
import warnings
from typing import Any

import openpyxl
from openpyxl.comments import Comment
from openpyxl.styles import PatternFill
from openpyxl.worksheet.hyperlink import Hyperlink

from shedcheck.model.assessment import Assessment, File, Finding
from shedcheck.model.errors import refusal
from shedcheck.model.messages import _
from shedcheck.reading.claims import Broken
from shedcheck.reading.formats.documents.kinds import is_document
from shedcheck.reading.formats.workbook import FINDINGS_MARK, Workbook
from shedcheck.reading.intake import open_file
from shedcheck.reading.plugin import shedcheck_readers
from shedcheck.reading.spelling.text import printable
from shedcheck.reports import words
from shedcheck.reports.report import ReportOptions, Wording
from shedcheck.writing.cells import FONT, STATUS_COLOURS, fill, new_sheet, new_workbook, put, put_row, workbook_bytes

_CELL = re.compile(r"(?:(.*)!)?([A-Z]{1,3}\d+)", re.DOTALL)
_MOST_CELLS_MARKED = 12
_SIGNATURE = "[shedcheck] "


def _copy(file: File, options: ReportOptions) -> tuple[openpyxl.Workbook, dict[str, Any]]:
    """The workbook with its formatting if openpyxl can keep it, and with its values alone if not."""
    if is_document(file):
        raise refusal(file.name, _("Of documents, only a PDF can be marked. Save it as one, and check that."))
    document = open_file(file, shedcheck_readers(), options.catalog)
    if not isinstance(document, Workbook):
        raise refusal(file.name, _("Only a workbook or CSV can be marked. Use “shedcheck convert” to make one first."))
    try:
        with warnings.catch_warnings(action="ignore"):
            # Formulas become their values: openpyxl would drop the stored results, and the copy could not be checked again.
            book = openpyxl.load_workbook(io.BytesIO(file.data), data_only=True, keep_links=False)
        if sheets := {sheet.title: sheet for sheet in book.worksheets}:
            for cell in (
                cell for sheet in sheets.values() for cell in vars(sheet)["_cells"].values() if cell.data_type == "f"
            ):
                cell.data_type = "s"
            return book, sheets
    except Exception:  # openpyxl refuses other formats, and some real workbooks, each in its own way
        pass
    book, sheets = new_workbook(), {}
    for source in document.sheets:
        sheet = sheets[source.name] = new_sheet(book, source.name or "Sheet", [24] * 12)
        for row in range(len(source.rows)):
            for column, value in source.filled(row):
                put(sheet, row + 1, column + 1, "#N/A" if isinstance(value, Broken) else value)
    return book, sheets


def _unmark(sheet: Any) -> None:
    """Take out the marks of an earlier check, and keep the user's own comments."""
    for cell in vars(sheet)["_cells"].values():
        if cell.comment and _SIGNATURE in cell.comment.text:
            own = cell.comment.text.partition(_SIGNATURE)[0].strip()
            cell.comment, cell.fill = Comment(own, "") if own else None, PatternFill()


class _Marker:
    def __init__(self, sheets: dict[str, Any], say: Wording) -> None:
        self._sheets, self._say = sheets, say
        self._by_key = {
            cell.value: (sheet, cell.row)
            for sheet in sheets.values()
            for cell in vars(sheet)["_cells"].values()
            if cell.row < 1000 and isinstance(cell.value, str)
        }

    def _cell(self, place: str) -> Any:
        match = _CELL.fullmatch(re.split(r":(?=[A-Z]+\d+$)| … ", place)[0])
        sheet = self._sheets.get(match[1] or "") if match else None
        return sheet[match[2]] if match and sheet is not None else None

    def _note(self, cell: Any, status: str, text: str) -> None:
        if type(cell).__name__ == "MergedCell":
            return
        if not (cell.comment and _SIGNATURE in cell.comment.text):
            text = _SIGNATURE + text
            cell.fill = fill(STATUS_COLOURS[status])
        cell.comment = Comment(
            printable((f"{cell.comment.text}\n\n" if cell.comment else "") + text)[:8000], "shedcheck", 170, 420
        )

    def mark(self, finding: Finding) -> Any:
        """Mark the finding's cells, and give the first."""
        cells = [cell for place in finding.sources[:_MOST_CELLS_MARKED] if (cell := self._cell(place)) is not None]
        for cell in cells:
            self._note(cell, finding.status, "\n".join([*self._say.lines(finding.message), finding.clause]))
        return cells[0] if cells else None

    def mark_absent(self, key: str, label: str) -> Any:
        """In our own template, the row of an absent field or the title of its table."""
        parents = [key.rsplit(".", depth)[0] for depth in range(3)]
        sheet, row = next((self._by_key[each] for each in parents if each in self._by_key), (None, 0))
        if sheet is None:
            return None
        cell = next((each for each in sheet[row][:4] if each.value is None and each.fill.fill_type), sheet.cell(row, 1))
        self._note(cell, "missing", f"{self._say.both(words.STATUSES['missing'])}\n{self._say.both(label)}")
        return cell


def write_annotated(assessment: Assessment, options: ReportOptions) -> bytes:
    if not assessment.files:
        raise refusal("", _("A stored result has no files to mark. Check the workbook again."))
    book, sheets = _copy(assessment.files[0], options)
    for earlier in [name for name, sheet in sheets.items() if sheet["A2"].value == FINDINGS_MARK]:
        book.remove(sheets.pop(earlier))
    for sheet in sheets.values():
        _unmark(sheet)
    say = Wording([assessment], options.language, options.catalog)
    marker = _Marker(sheets, say)
    index = new_sheet(book, say.both(_("Findings")), (14, 28, 84, 44, 30), 0)
    put(index, 1, 1, f"{say.both(_('Verdict'))}: {say.both(words.VERDICTS[assessment.verdict])}", "title")
    put(index, 2, 1, FINDINGS_MARK, "note")
    put_row(
        index, 3, [say.both(each) for each in (_("Status"), _("Key"), _("Finding"), _("Clause"), _("Where"))], "heading"
    )
    index.freeze_panes = "A4"

    def add(finding: Finding, key: str, text: str, target: Any, where: str) -> None:
        where = where or (f"{target.parent.title}!{target.coordinate}" if target is not None else "")
        cells = put_row(
            index,
            index.max_row + 1,
            [say.both(words.STATUSES[finding.status], "\n"), key, say.both(text, "\n"), finding.clause, where],
            "label",
        )
        cells[0].fill = fill(STATUS_COLOURS[finding.status])
        if target is not None:
            quoted = target.parent.title.replace("'", "''")
            cells[4].hyperlink = Hyperlink(cells[4].coordinate, location=f"'{quoted}'!{target.coordinate}")
            cells[4].font = openpyxl.styles.Font(FONT, size=11, color="0B57D0", underline="single")

    for finding in (*assessment.having("fail", "error"), *words.undecided(assessment), *assessment.having("warning")):
        add(finding, finding.rule, finding.message, marker.mark(finding), words.places(finding.sources))
    for need, waiting in words.still_needed(assessment).items():
        add(waiting[0], need.key, need.label, marker.mark_absent(need.key, need.label), "")
    for sheet in book.worksheets:
        sheet.sheet_view.tabSelected = sheet is index
    book.active = 0
    return workbook_bytes(book)
