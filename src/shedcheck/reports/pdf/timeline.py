"""The test's steps, each with its times, a bar on a common scale, and its finding."""

from datetime import datetime

from reportlab.platypus import Flowable

from shedcheck.model.assessment import Assessment
from shedcheck.model.messages import Text, _
from shedcheck.reports import words
from shedcheck.reports.pdf.composer import Cell, Composer
from shedcheck.reports.pdf.text import Span

_SHARES, _SMALL = (26, 13, 24, 13, 15, 9), 6.8


def timeline(assessment: Assessment, composer: Composer) -> list[Flowable]:
    if not assessment.timeline:
        return []
    findings, layout = {finding.rule: finding for finding in assessment.findings}, composer.layout
    spans = [sorted(map(datetime.fromisoformat, (step.start, step.end))) for step in assessment.timeline]
    first, last = min(start for start, _end in spans), max(end for _start, end in spans)
    whole = (last - first).total_seconds() or 1
    scale = [f"{first:%m-%d %H:%M} → {last:%m-%d %H:%M}"]
    names: list[Text | list[str]] = [
        layout.text("item"),
        _("From, to"),
        scale,
        layout.text("found"),
        layout.text("required"),
        layout.text("status"),
    ]
    heading = composer.headings(_SHARES, names, [2, 5])
    rows = []
    for step, (start, end) in zip(assessment.timeline, spans, strict=True):
        finding = findings[step.rule]
        bar = (
            (start - first).total_seconds() / whole,
            (end - first).total_seconds() / whole,
            layout.tone(finding.status)[0],
        )
        cells: list[Cell | list[Span]] = [
            composer.pair(finding.title, _SMALL),
            [span for time in (step.start, step.end) for span in composer.plain(time[5:].replace("T", " "), _SMALL)],
            Cell([], bar=bar),
            composer.pair(finding.found, _SMALL),
            composer.pair(finding.required, _SMALL),
            composer.toned(words.STATUSES[finding.status], finding.status, _SMALL),
        ]
        rows.append(composer.row(_SHARES, cells, pad=1.4))
    return [composer.grid([composer.title(_("Timeline")), heading, *rows], heading, 12)]
