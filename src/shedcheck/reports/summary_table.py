"""Many results side by side: as a text table, a workbook or JSON Lines."""

import json
from collections.abc import Callable, Sequence
from datetime import date
from typing import Any, NamedTuple

import msgspec

from shedcheck.bundle.catalog import Catalog, beside
from shedcheck.engine.areas import AREAS
from shedcheck.model.assessment import AreaId
from shedcheck.model.messages import Language, Text, _, labelled
from shedcheck.model.numbers import figure
from shedcheck.reports import standing, words
from shedcheck.reports.summary import Figure, SummaryRow, Worded
from shedcheck.reports.terminal import aligned

_ONLY_FOR_LINKING = ("fingerprints", "marks", "noted")
_TONES = {"verified": "pass", "accepted": "pass", "failed": "fail", "rejected": "fail", "declared": "measured"}
_TONES |= {"missing": "missing", "returned": "missing", "lapsed": "missing"}


class _Column(NamedTuple):
    """`tone` gives the verdict or status that colours a cell. The text table has only the `brief` ones."""

    heading: str
    width: int
    text: Callable[[SummaryRow], str]
    brief: bool = False
    kind: str = "text"
    tone: Callable[[SummaryRow], str] = lambda _row: ""


def _nearest_limit(row: SummaryRow) -> Figure | None:
    return min(
        (each for each in row.results.values() if each.margin is not None),
        key=lambda each: each.margin or 0,
        default=None,
    )


class Summary:
    def __init__(self, rows: Sequence[SummaryRow], catalog: Catalog, language: Language) -> None:
        self._rows, self._catalog, self._language = rows, catalog, language

    def _both(self, text: Text, between: str = " ") -> str:
        return self._catalog.both(text, self._language, between)

    def _worded(self, text: Worded, between: str) -> str:
        return beside(text[self._language], text["en"], between)

    def _figures(self, between: str) -> list[_Column]:
        def reported(key: str, unit: str) -> Callable[[SummaryRow], str]:
            def text(row: SummaryRow) -> str:
                found = row.results.get(key)
                mark = f" ({self._both(words.NOT_RECOMPUTED)})" if found and found.only_declared else ""
                return found.reported + mark if found and found.unit == unit else ""

            return text

        labels = {(key, each.unit): each.label for row in self._rows for key, each in row.results.items()}
        return [
            _Column(f"{self._worded(label, between)} ({unit})", 16, reported(key, unit), True, "number")
            for (key, unit), label in labels.items()
        ]

    def _area(self, area: AreaId, between: str) -> _Column:
        def is_moot(row: SummaryRow) -> bool:
            return area == "result" and row.verdict == "invalid" and row.areas.get(area) in ("verified", "declared")

        def text(row: SummaryRow) -> str:
            found = row.areas.get(area)
            return (
                self._both(standing.DOES_NOT_COUNT if is_moot(row) else standing.STANDINGS[found], between)
                if found
                else ""
            )

        return _Column(
            self._both(AREAS[area], between), 16, text, tone=lambda row: "" if is_moot(row) else row.areas.get(area, "")
        )

    def _reasons(self, row: SummaryRow) -> str:
        lines = [row.decision_reason, *(self._worded(each, "\n") for each in row.reasons), *row.problems[:3]]
        for language in dict.fromkeys([self._language, "en"] if row.requests else ()):
            documents = self._catalog.say(_("; "), language).join(each[language] for each in row.requests)
            lines.append(self._catalog.say(labelled(_("Still needed"), documents), language))
        return "\n".join(filter(None, lines))

    def _warnings(self, row: SummaryRow) -> str:
        return "\n".join(
            [
                *(self._both(each, "\n") for each in row.links.warnings()),
                *(self._worded(each, "\n") for each in row.warnings),
            ]
        )

    def _columns(self, between: str) -> list[_Column]:
        def column(heading: Text, width: int, text: Callable[[SummaryRow], str], **more: Any) -> _Column:
            return _Column(self._both(heading, between), width, text, **more)

        def decision(row: SummaryRow) -> str:
            return next(
                (self._both(text, between) for name, text in standing.DECISIONS.items() if name == row.decision), ""
            )

        def margin(row: SummaryRow) -> str:
            return figure(nearest.margin, 3) if (nearest := _nearest_limit(row)) and nearest.margin is not None else ""

        is_reviewed = any(row.decision for row in self._rows)
        return [
            column(_("File"), 30, lambda row: row.file, brief=True),
            column(_("Vehicle or sample"), 22, lambda row: row.subject, brief=True),
            column(
                _("Checked under") if between == "\n" else _("Procedure"), 18, lambda row: row.procedure, brief=True
            ),
            column(
                _("Verdict"),
                22,
                lambda row: self._both(words.VERDICTS[row.verdict]),
                brief=True,
                tone=lambda row: row.verdict,
            ),
            *self._figures(between),
            column(
                _("Limit"),
                13,
                lambda row: "; ".join(each.limit for each in row.results.values() if each.limit),
                brief=True,
            ),
            column(_("Margin"), 11, margin, brief=True, kind="number"),
            column(_("The body's decision"), 16, decision, brief=is_reviewed, tone=lambda row: row.decision),
            *(self._area(area, between) for area in AREAS),
            column(_("Reasons"), 80, self._reasons),
            column(_("Warnings"), 70, self._warnings),
            column(_("Laboratory"), 28, lambda row: row.laboratory),
            column(_("Applicant"), 26, lambda row: row.applicant),
            column(_("Test date"), 13, lambda row: row.date, kind="day"),
            column(_("Report number"), 20, lambda row: row.number),
            column(_("Missing"), 11, lambda row: str(row.missing or ""), brief=True, kind="number"),
            column(_("Failed"), 30, lambda row: ", ".join(row.failed), brief=True),
        ]

    def written_as(self, format: str) -> bytes:
        if format not in ("xlsx", "jsonl", "text"):
            raise ValueError(f"a summary is written as xlsx, jsonl or text, not {format!r}")
        return self.text().encode() if format == "text" else self.workbook() if format == "xlsx" else self.json_lines()

    def warnings(self) -> list[str]:
        return [f"{row.file}: {self._both(each)}" for row in self._rows for each in row.links.warnings()]

    def text(self) -> str:
        columns = [each for each in self._columns(" ") if each.brief]
        body = ([each.text(row) for each in columns] for row in self._rows)
        return "\n".join(aligned([[each.heading for each in columns], *body])) + "\n"

    def json_lines(self) -> bytes:
        def plain(row: SummaryRow) -> dict[str, Any]:
            tree = {key: value for key, value in msgspec.structs.asdict(row).items() if key not in _ONLY_FOR_LINKING}
            figures = {key: msgspec.structs.asdict(each) for key, each in row.results.items()}
            # `results` holds only what was recomputed.
            for name, declared in (("results", False), ("declared_only", True)):
                shown = ("reported", "unit", "limit", "margin")
                tree[name] = {
                    key: {n: each[n] for n in shown}
                    for key, each in figures.items()
                    if each["only_declared"] == declared
                }
            return tree | {name: [each["en"] for each in tree[name]] for name in ("reasons", "requests", "warnings")}

        return "".join(json.dumps(plain(row), ensure_ascii=False) + "\n" for row in self._rows).encode()

    def workbook(self) -> bytes:
        from shedcheck.writing.cells import STATUS_COLOURS, fill, new_sheet, new_workbook, put_row, workbook_bytes

        columns, book = self._columns("\n"), new_workbook()
        sheet = new_sheet(book, self._both(_("Summary")), [each.width for each in columns])
        sheet.page_setup.fitToWidth, sheet.print_title_cols, sheet.print_title_rows = 2, "A:A", "1:1"
        put_row(sheet, 1, [each.heading for each in columns], "heading")
        for number, row in enumerate(self._rows, 2):
            texts = [each.text(row) for each in columns]
            cells = put_row(
                sheet, number, [_typed(text, each.kind) for text, each in zip(texts, columns, strict=True)], "label"
            )
            for cell, text, column in zip(cells, texts, columns, strict=True):
                if colour := STATUS_COLOURS.get(_TONES.get(column.tone(row), column.tone(row))):
                    cell.fill = fill(colour)
                if not isinstance(cell.value, str | None):
                    decimals = ("0." + "0" * len(text.partition(".")[2])).rstrip(".")
                    cell.number_format = "yyyy-mm-dd" if column.kind == "day" else decimals
        sheet.freeze_panes, sheet.auto_filter.ref = "B2", sheet.dimensions
        return workbook_bytes(book)


def _typed(text: str, kind: str) -> str | float | date:
    """So that a spreadsheet can sort and filter by it."""
    try:
        return float(text) if kind == "number" else date.fromisoformat(text) if kind == "day" else text
    except ValueError:
        return text
