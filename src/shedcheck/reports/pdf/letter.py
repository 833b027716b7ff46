"""The request letter, held to two pages."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from shedcheck.model.assessment import Assessment, Finding, Request
from shedcheck.model.messages import Text, _
from shedcheck.reports import letter, standing, words
from shedcheck.reports.pdf.archive import archival
from shedcheck.reports.pdf.citations import Citations
from shedcheck.reports.pdf.composer import Composer
from shedcheck.reports.pdf.first_page import two_abreast
from shedcheck.reports.pdf.grid import Row
from shedcheck.reports.pdf.pages import Pages
from shedcheck.reports.pdf.points import run_in
from shedcheck.reports.pdf.text import Span
from shedcheck.reports.report import ReportOptions, Wording

_PAGES, _LONGEST_REASON = 2, 400


class _Fit(NamedTuple):
    """The type's size, and the most points, items under one condition, and other items of one document."""

    size: float
    points: int = 1000
    conditional: int = 1000
    items: int = 1000


# The first that fits is taken.
_FITS = (
    _Fit(9),
    _Fit(8.2),
    _Fit(7.4),
    _Fit(7, 12),
    _Fit(7, 12, 4),
    _Fit(7, 8, 0),
    _Fit(6.6, 4, 0, 20),
    _Fit(6.6, 0, 0, 6),
)


def _pages_taken(rows: Sequence[Row], room: float) -> int:
    pages, used, held = 1, 0.0, 0.0
    for row in (piece for each in rows for piece in each.pieces()):
        if used + row.height > room:
            pages, used = pages + 1, held
        used, held = used + row.height, (held + row.height) * row.leads
    return pages


class _Letter:
    def __init__(self, assessment: Assessment, composer: Composer, options: ReportOptions, fit: _Fit) -> None:
        self._assessment, self._composer, self._options, self._fit = assessment, composer, options, fit
        self._citations = Citations(assessment, composer)

    def _say(self, text: Text, *, leads: bool = False) -> Row:
        return self._composer.paragraph(self._composer.pair(text, max(8, self._fit.size)), leads=leads)

    def _part(self, number: int, title: Text) -> Row:
        composer = self._composer
        span = Span(
            f"{number}. {composer.say.both(title)}", self._fit.size + 1.2, composer.layout.colour("accent"), True
        )
        return composer.row([1], [[span]], pad=3, leads=True)

    def _head(self) -> Iterator[Row]:
        composer, assessment = self._composer, self._assessment
        yield composer.paragraph(
            [Span(composer.say.both(letter.title(assessment)), 14, composer.layout.colour("accent"), True)], "centre"
        )
        if assessment.synthetic:
            yield composer.paragraph(
                [Span(composer.say.both(words.SYNTHETIC), 7.6, composer.layout.tone("warning")[0], True)], "centre"
            )
        pairs = [(label, composer.plain(value, 8)) for label, value in letter.heading(assessment)]
        pairs += [
            (_("Checked under"), composer.pair(assessment.title, 7.2)),
            (_("Date of issue"), composer.plain(composer.layout.day(self._options.issued), 8)),
        ]
        yield from two_abreast([(composer.pair(label, 6.8), value) for label, value in pairs], composer, (17, 33), 1.4)
        yield Row(composer.paragraph([]).boxes, 3)

    def _points(self, points: Sequence[Finding]) -> Iterator[Row]:
        composer, size = self._composer, self._fit.size
        for finding in points[: self._fit.points]:
            told = composer.pair(finding.message, size)
            if (ruling := standing.ruling_on(finding, self._assessment)) and ruling.state == "returned":
                told += composer.plain(ruling.reason[:_LONGEST_REASON], size, bold=True)
            yield composer.row(
                (80, 20), [told, composer.plain(self._citations.short(finding.clause), size - 0.8)], pad=1.6
            )
        if (more := len(points) - self._fit.points) > 0:
            yield composer.paragraph(
                composer.pair(_("Further points are in our report: {count}.", count=more), size, bold=True)
            )

    def _items(self, request: Request) -> Iterator[Row]:
        for condition, needs in standing.by_condition(request).items():
            most = self._fit.conditional if condition else self._fit.items
            labels: list[Text] = [need.label for need in needs[: most if len(needs) > most + 1 else None]]
            if more := len(needs) - len(labels):
                labels.append(_("further items in the workbook: {count}", count=more))
            spans = run_in(self._composer, labels, self._fit.size - 0.4 * bool(condition), condition)
            yield self._composer.row((3, 97) if condition else (0.01, 100), [[], spans], pad=1.4, ruled=False)

    def rows(self) -> Iterator[Row]:
        composer, assessment = self._composer, self._assessment
        points, requests = standing.to_answer(assessment), standing.requests(assessment)
        yield from self._head()
        yield from (
            self._say(letter.GREETING),
            self._say(letter.opening(assessment)),
        )
        if reason := letter.reason(assessment):
            yield composer.paragraph(composer.plain(" ".join(reason.split())[: 2 * _LONGEST_REASON], 8))
        yield from (self._part(1, letter.POINTS), *self._points(points)) if points else ()
        for number, request in enumerate(requests, 1 + bool(points)):
            yield from (self._part(number, request.title), *self._items(request))
        yield Row(composer.paragraph([]).boxes, 3)
        yield from [self._say(letter.HOW_TO_REPLY)] * bool(requests)
        yield self._say(letter.CLOSING, leads=True)
        yield composer.paragraph(
            composer.plain(" ".join(letter.sender(assessment, self._options).split())[:130] or " ", 9, bold=True)
        )
        if cited := self._citations.in_a_line(" ".join(self._citations.short(each.clause) for each in points)):
            yield composer.paragraph(composer.plain(cited, 6.4, soft=True))


def write_letter(assessment: Assessment, options: ReportOptions) -> bytes:
    composer = Composer(assessment.layout, Wording([assessment], options.language, options.catalog))
    pages = Pages(composer, letter.sender(assessment, options), None, options.stationery)
    for fit in _FITS:
        if _pages_taken(rows := list(_Letter(assessment, composer, options, fit).rows()), pages.room) <= _PAGES:
            break
    return archival(
        pages.build([composer.grid(rows, space=0)]),
        composer.say.both(letter.title(assessment)),
        options.language,
        options.issued,
    )
