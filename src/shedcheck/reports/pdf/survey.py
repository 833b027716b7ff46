"""A laboratory's survey, with its control charts."""

from datetime import date, datetime

from reportlab.lib.colors import HexColor
from reportlab.platypus import Flowable, KeepTogether

from shedcheck.model.assessment import Chart
from shedcheck.model.messages import _
from shedcheck.model.survey import ControlChart, ControlPoint, FailedCheck, Survey
from shedcheck.reports import survey as said
from shedcheck.reports import words
from shedcheck.reports.pdf.archive import archival
from shedcheck.reports.pdf.body import closing
from shedcheck.reports.pdf.chart import ChartFlowable
from shedcheck.reports.pdf.composer import Composer
from shedcheck.reports.pdf.grid import Row
from shedcheck.reports.pdf.pages import Pages
from shedcheck.reports.pdf.text import Span
from shedcheck.reports.report import ReportOptions, Wording

_SHARES, _MOST_WARNINGS = (11, 24, 11, 12, 15, 27), 200


def _day(point: ControlPoint) -> float:
    moment = datetime.fromisoformat(point.time)
    return moment.toordinal() + moment.hour / 24


class _ControlFlowable(ChartFlowable):
    _MOST_TICKS, _MOST_DOTS = 7, 80

    def __init__(self, chart: ControlChart, composer: Composer) -> None:
        both, first, last = composer.say.both, chart.points[0], chart.points[-1]
        margin = max(1, (_day(last) - _day(first)) / 16)
        banded = [
            (_day(first) - margin, first),
            *((_day(each), each) for each in chart.points),
            (_day(last) + margin, last),
        ]
        drawn = Chart(
            chart.title,
            "",
            chart.unit,
            tuple((_day(each), each.value) for each in chart.points),
            tuple((day, each.low) for day, each in banded),
            tuple((day, each.high) for day, each in banded),
        )
        key = [f"■ {both(_('Allowed'))}", *[f"- - {both(_('Control limits'))}"] * bool(chart.control)]
        super().__init__(drawn, composer, [*key, f"○ {both(_('Failed or unusual'))}"])
        self._control = chart

    def _x_text(self, tick: float) -> str:
        return str(date.fromordinal(max(1, round(tick))))

    def _draw_others(self) -> None:
        super()._draw_others()
        self.canv.setDash(2.5, 1.5)
        for level in (each for each in self._control.control or () if self._ys[0] <= each <= self._ys[-1]):
            self._stroke([(x, level) for x in self._x_range], self._layout.colour("soft"), 0.5)
        self.canv.setDash()
        self.canv.setLineWidth(1)
        for point in (each for each in self._control.points if each.unusual or not each.passed):
            self.canv.setStrokeColor(HexColor(self._layout.tone("warning" if point.passed else "fail")[0]))
            self.canv.circle(*self._at((_day(point), point.value)), 3.6, stroke=1, fill=0)


def _dues(survey: Survey, composer: Composer) -> Flowable:
    heading = composer.headings(_SHARES, said.HEADINGS, [4])
    rows = [
        composer.row(
            _SHARES,
            [
                composer.plain(each.enclosure[:80]),
                [*composer.pair(each.label), *composer.plain(each.instrument[:80], 6.8)],
                composer.plain(each.done),
                composer.plain(each.due),
                composer.toned(*said.STATES[each.state], 7),
                composer.plain(each.file, 6.8, soft=True),
            ],
            pad=1.6,
        )
        for each in said.most_urgent_first(survey)
    ]
    return composer.grid([composer.title(said.DUES), heading, *rows], heading, 12)


def _failure(failure: FailedCheck, survey: Survey, composer: Composer) -> list[Row]:
    rows = [composer.subtitle(f"{failure.enclosure[:80]}  {composer.say.both(failure.label)}  {failure.file}")]
    rows += [composer.paragraph(composer.pair(text)) for text in (said.failure_heading(failure), *failure.reasons)]
    rows += [
        composer.row(
            (36, 22, 17, 25),
            [
                *(composer.plain(text[:200]) for text in (each.file, each.number, said.minute(each.began))),
                composer.toned(said.RAN[each.ran], "warning" if each.ran == "before" else "fail", 7),
            ],
            pad=1.6,
        )
        for each in failure.tests
    ]
    return rows if failure.tests else [*rows, composer.paragraph(composer.pair(said.no_test_in_doubt(survey)))]


def write_survey(survey: Survey, options: ReportOptions) -> bytes:
    composer = Composer(survey.layout, Wording([survey], options.language, options.catalog))
    title, layout = composer.say.both(said.TITLE), composer.layout
    head = [composer.paragraph([Span(title, 15, layout.colour("accent"), True)], "centre")]
    head += [
        composer.paragraph([Span(composer.say.both(words.SYNTHETIC), 7.6, layout.tone("warning")[0], True)], "centre")
    ] * survey.synthetic
    head.append(
        composer.row(
            [1],
            [composer.toned(said.conclusion(survey), "pass" if survey.in_order else "warning", 9.5)],
            pad=5,
            ruled=False,
        )
    )
    flowables: list[Flowable] = [composer.grid(head, space=0), _dues(survey, composer)]
    if survey.failures:
        rows = [row for each in survey.failures for row in _failure(each, survey, composer)]
        flowables.append(composer.grid([composer.title(said.FAILURES), *rows], space=12))
    for index, chart in enumerate(survey.charts):
        rows = [composer.title(said.CHARTS), composer.paragraph(composer.pair(said.CONTROL_LIMITS, 7))] * (not index)
        rows.append(composer.subtitle(f"{chart.enclosure[:80]}  {composer.say.both(chart.title)}"))
        rows.append(
            composer.paragraph(composer.plain(composer.say.both(said.control_in_words(chart), "  "), 7, soft=True))
        )
        flowables.append(KeepTogether([composer.grid(rows, space=8), _ControlFlowable(chart, composer)]))
    warnings = [composer.paragraph(composer.pair(each, 7)) for each in survey.warnings[:_MOST_WARNINGS]]
    flowables.append(
        composer.grid([*[composer.title(_("Warnings"))] * bool(warnings), *warnings, *closing(composer)], space=12)
    )
    return archival(
        Pages(composer, "", None, options.stationery).build(flowables), title, options.language, options.issued
    )
