"""A comparison of two records, with a chart of each log that was edited."""

from reportlab.platypus import Flowable, KeepTogether

from shedcheck.model.comparison import Comparison, FindingChange, Side
from shedcheck.model.messages import Text, _
from shedcheck.reports import changes, words
from shedcheck.reports.pdf.archive import archival
from shedcheck.reports.pdf.body import closing
from shedcheck.reports.pdf.chart import TracesFlowable
from shedcheck.reports.pdf.composer import Cell, Composer
from shedcheck.reports.pdf.grid import Row
from shedcheck.reports.pdf.pages import Pages
from shedcheck.reports.pdf.text import Span
from shedcheck.reports.report import ReportOptions, Wording

_MOST_ROWS = 400


def _side(name: Text, side: Side, composer: Composer) -> Row:
    files = [span for each in side.inputs[:8] for span in composer.plain(f"{each.name}  {each.sha256[:12]}", 6.8)]
    cells = [composer.pair(name, bold=True), composer.plain(side.number[:130]), composer.pair(side.title, 7), files]
    return composer.row((9, 17, 29, 31, 14), [*cells, composer.toned(words.VERDICTS[side.verdict], side.verdict)])


def _finding(change: FindingChange, composer: Composer) -> Row:
    old, new = (
        composer.toned(words.STATUSES[each], each, 7) if each else Cell([]) for each in (change.old, change.new)
    )
    return composer.row(
        (9, 41, 9, 41), [old, composer.pair(change.was, 7), new, composer.pair(change.message, 7)], pad=1.6
    )


def _section(title: Text, rows: list[Row], composer: Composer, heading: Row | None = None) -> Flowable:
    more = [composer.paragraph(composer.plain(f"… {len(rows) - _MOST_ROWS}"))] * (len(rows) > _MOST_ROWS)
    return composer.grid([composer.title(title), *rows[:_MOST_ROWS], *more], heading, 12)


def write_comparison(comparison: Comparison, options: ReportOptions) -> bytes:
    composer = Composer(comparison.layout, Wording([comparison], options.language, options.catalog))
    title, layout = composer.say.both(changes.TITLE), composer.layout
    head = [composer.paragraph([Span(title, 15, layout.colour("accent"), True)], "centre")]
    head += [
        composer.paragraph([Span(composer.say.both(words.SYNTHETIC), 7.6, layout.tone("warning")[0], True)], "centre")
    ] * comparison.synthetic
    head.append(composer.paragraph(composer.plain(layout.day(options.issued)), "centre"))
    head.append(
        composer.headings(
            (9, 17, 29, 31, 14), ["", words.LABORATORYS_NUMBER, _("Checked under"), _("File"), _("Verdict")], [4]
        )
    )
    head += [_side(*each, composer) for each in zip(changes.SIDES, (comparison.old, comparison.new), strict=True)]
    flowables: list[Flowable] = [composer.grid(head, space=0)]
    for index, (name, values) in enumerate(changes.value_groups(comparison).items()):
        rows = [
            composer.row((40, 60), [composer.pair(each.label, 7.2), composer.pair(each.text)], pad=1.6)
            for each in values
        ]
        flowables.append(_section(name, rows, composer))
        flowables += [
            KeepTogether([composer.grid([composer.subtitle(chart.title)], space=6), TracesFlowable(chart, composer)])
            for chart in (comparison.charts if not index else ())
        ]
    for name, findings in changes.finding_groups(comparison).items():
        heading = composer.headings((50, 50), changes.SIDES)
        flowables.append(_section(name, [heading, *(_finding(each, composer) for each in findings)], composer, heading))
    nothing = [composer.paragraph(composer.pair(changes.NO_CHANGE, 9))] * (len(flowables) == 1)
    flowables.append(composer.grid([*nothing, *closing(composer)]))
    return archival(
        Pages(composer, "", None, options.stationery).build(flowables), title, options.language, options.issued
    )
