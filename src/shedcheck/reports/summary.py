"""Many results side by side: as a text table, a workbook or JSON Lines."""

import json
from collections.abc import Sequence
from typing import Any

import msgspec

from shedcheck.bundle.catalog import Catalog
from shedcheck.model.assessment import Assessment
from shedcheck.model.errors import InputError
from shedcheck.model.messages import Language, Text, _
from shedcheck.reports import words
from shedcheck.reports.terminal import aligned


class Figure(msgspec.Struct):
    label: dict[str, str]
    reported: str
    unit: str
    limit: str | None


class SummaryRow(msgspec.Struct):
    """What is kept of one file's assessment, small enough to hold for a whole archive."""

    file: str
    verdict: str
    procedure: str = ""
    number: str = ""
    subject: str = ""
    results: dict[str, Figure] = {}
    failed: list[str] = []
    missing: int = 0
    problems: list[str] = []
    fingerprints: dict[str, str] = {}
    shares_data_with: list[str] = []


def summarise(name: str, outcome: Assessment | InputError) -> SummaryRow:
    if isinstance(outcome, InputError):
        return SummaryRow(name, "unreadable", problems=[str(problem) for problem in outcome.problems[:20]])
    figures = {
        key: Figure(
            {"en": r.label, **{s: t.get(r.label, r.label) for s, t in outcome.translations.items()}},
            r.reported,
            r.unit,
            r.limit,
        )
        for key, r in outcome.results.items()
        if r.headline
    }
    return SummaryRow(
        name,
        outcome.verdict,
        outcome.procedure,
        outcome.value_of("report.number"),
        outcome.value_of("vehicle.model") or outcome.value_of("sample.name"),
        figures,
        [finding.rule for finding in outcome.having("fail", "error")],
        len(outcome.having("missing")),
        [],
        outcome.fingerprints,
    )


def link_shared_data(rows: Sequence[SummaryRow]) -> None:
    """Note, in each row, a few of the other files that hold the same log or readings."""
    holders: dict[str, list[SummaryRow]] = {}
    for row in rows:
        for fingerprint in set(row.fingerprints.values()):
            holders.setdefault(fingerprint, []).append(row)
    for row in rows:
        others = [other.file for each in row.fingerprints.values() for other in holders[each][:4] if other is not row]
        row.shares_data_with = list(dict.fromkeys(others))[:3]


class Summary:
    def __init__(self, rows: Sequence[SummaryRow], catalog: Catalog, language: Language) -> None:
        self._rows, self._catalog, self._language = rows, catalog, language

    def _both(self, text: Text, between: str = " ") -> str:
        return self._catalog.both(text, self._language, between)

    def _table(self, between: str) -> tuple[list[str], list[list[str]], range]:
        labels = {(key, f.unit): f.label for row in self._rows for key, f in row.results.items()}
        named = [
            f"{between.join(dict.fromkeys([label[self._language], label['en']]))} ({unit})"
            for (_key, unit), label in labels.items()
        ]
        before = [
            self._both(each, between) for each in (_("File"), _("Vehicle or sample"), _("Procedure"), _("Verdict"))
        ]
        after = [self._both(each, between) for each in (_("Limit"), _("Missing"), _("Failed"))]
        body = []
        for row in self._rows:
            figures = [
                row.results[key].reported if key in row.results and row.results[key].unit == unit else ""
                for key, unit in labels
            ]
            limits = "; ".join(figure.limit for figure in row.results.values() if figure.limit)
            body.append(
                [
                    row.file,
                    row.subject,
                    row.procedure,
                    self._both(words.VERDICTS[row.verdict]),
                    *figures,
                    limits,
                    str(row.missing or ""),
                    ", ".join(row.failed),
                ]
            )
        return [*before, *named, *after], body, range(len(before), len(before) + len(named))

    def _warning(self, row: SummaryRow) -> Text:
        return _("Its log or readings are the same as in: {files}.", files=", ".join(row.shares_data_with))

    def warnings(self) -> list[str]:
        return [f"{row.file}: {self._both(self._warning(row))}" for row in self._rows if row.shares_data_with]

    def text(self) -> str:
        headings, body, _figures = self._table(" ")
        return "\n".join(aligned([headings, *body])) + "\n"

    def json_lines(self) -> bytes:
        def plain(row: SummaryRow) -> dict[str, Any]:
            results = {
                key: {"reported": f.reported, "unit": f.unit, "limit": f.limit} for key, f in row.results.items()
            }
            return {**{k: v for k, v in msgspec.structs.asdict(row).items() if k != "fingerprints"}, "results": results}

        return "".join(json.dumps(plain(row), ensure_ascii=False) + "\n" for row in self._rows).encode()

    def workbook(self) -> bytes:
        from shedcheck.writing.cells import STATUS_COLOURS, fill, new_sheet, new_workbook, put_row, workbook_bytes

        headings, body, figures = self._table("\n")
        book = new_workbook()
        sheet = new_sheet(book, self._both(_("Summary")), [34, 26, 20, 22, *[16] * len(figures), 14, 10, 36, 24, 60])
        put_row(sheet, 1, [*headings, self._both(_("Report number"), "\n"), self._both(_("Remarks"), "\n")], "heading")
        for number, (row, texts) in enumerate(zip(self._rows, body, strict=True), 2):
            remarks = [*row.problems[:3], *[self._both(self._warning(row), "\n")] * bool(row.shares_data_with)]
            values = [float(text) if text and column in figures else text for column, text in enumerate(texts)]
            cells = put_row(sheet, number, [*values, row.number, "\n".join(remarks)], "label")
            cells[3].fill = fill(STATUS_COLOURS[row.verdict])
            for column in figures:
                cells[column].number_format = ("0." + "0" * len(texts[column].partition(".")[2])).rstrip(".")
        sheet.freeze_panes, sheet.auto_filter.ref = "B2", sheet.dimensions
        return workbook_bytes(book)
