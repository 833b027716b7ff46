"""The decision on a sample, with each test and how it counted."""

from collections.abc import Iterator

from shedcheck.model.messages import Text, _
from shedcheck.model.sample import Sample, SampledTest
from shedcheck.reports import sample as said
from shedcheck.reports import words
from shedcheck.reports.pdf.archive import archival
from shedcheck.reports.pdf.body import closing
from shedcheck.reports.pdf.composer import Composer
from shedcheck.reports.pdf.grid import Row
from shedcheck.reports.pdf.pages import Pages
from shedcheck.reports.pdf.text import Span
from shedcheck.reports.report import ReportOptions, Wording

_SHARES = (12, 34, 20, 16, 18)


def _test(test: SampledTest, composer: Composer) -> Iterator[Row]:
    files = [
        span for each in test.inputs[:1] for span in composer.plain(f"{each.name}  {each.sha256[:12]}", 6.4, soft=True)
    ]
    vehicle = [*composer.plain(test.vehicle[:80] or "–", bold=True), *composer.plain(test.number[:80], 6.8), *files]
    cells = [
        composer.plain(test.day),
        vehicle,
        composer.plain(said.result_of(test)),
        composer.pair(words.VERDICTS[test.verdict], 7.2),
    ]
    yield composer.row(
        _SHARES,
        [*cells, composer.toned(*said.COUNTS[test.counts], 7.2)],
        ruled=not test.reason,
        leads=bool(test.reason),
    )
    if test.reason:
        yield composer.row((12, 88), [[], composer.pair(test.reason, 7)])


def write_sample(sample: Sample, options: ReportOptions) -> bytes:
    composer = Composer(sample.layout, Wording([sample], options.language, options.catalog))
    title, layout = composer.say.both(said.TITLE), composer.layout
    head = [composer.paragraph([Span(title, 15, layout.colour("accent"), True)], "centre")]
    head += [
        composer.paragraph([Span(composer.say.both(words.SYNTHETIC), 7.6, layout.tone("warning")[0], True)], "centre")
    ] * sample.synthetic
    facts = (
        (_("Plan"), composer.pair(sample.title)),
        (_("Clause"), composer.plain(sample.clause)),
        (said.FAMILY, composer.plain(sample.family[:200] or "–")),
        (_("Date of issue"), composer.plain(layout.day(options.issued))),
    )
    head += [composer.row((25, 75), [composer.pair(label, 7.2), value]) for label, value in facts]
    decision = [
        composer.row(
            [1], [composer.toned(said.conclusion(sample), said.TONES[sample.outcome], 13)], pad=7, ruled=False
        ),
        composer.paragraph(composer.pair(sample.reason, 8.5), "centre"),
        *(composer.row([1], [composer.toned(text, "warning", 7.6)]) for text in sample.warnings),
    ]
    heading = composer.headings(_SHARES, said.HEADINGS, [4])
    tests = [composer.title(_("Tests")), heading, *(row for each in sample.tests for row in _test(each, composer))]
    own = _("Each test has its own validation report, which shows how its verdict was reached.")
    texts: list[Text] = [*(each.text for each in sample.notes), own]
    notes = [composer.paragraph(composer.pair(text, 7.2)) for text in texts]
    flowables = [
        composer.grid(head, space=0),
        composer.grid(decision, space=12),
        composer.grid(tests, heading, 12),
        composer.grid([composer.title(_("Notes")), *notes, *closing(composer)], space=12),
    ]
    return archival(
        Pages(composer, "", None, options.stationery).build([*flowables]), title, options.language, options.issued
    )
