"""Page 1: everything that a reviewer needs, held to one page."""

from collections.abc import Sequence
from datetime import date

from reportlab.platypus import Flowable, PageBreak, Spacer

from shedcheck.model.assessment import Area, Assessment, Detail
from shedcheck.model.messages import Text, _
from shedcheck.reports import standing, words
from shedcheck.reports.pdf.citations import Citations
from shedcheck.reports.pdf.composer import Cell, Composer
from shedcheck.reports.pdf.grid import Grid, Row
from shedcheck.reports.pdf.points import open_points
from shedcheck.reports.pdf.results import Results
from shedcheck.reports.pdf.text import Span
from shedcheck.reports.report import ReportOptions

LONGEST_VALUE = 130


def detail_value(detail: Detail, composer: Composer, most: int = 10_000) -> list[Span]:
    if detail.kind == "day":
        return composer.plain(composer.layout.day(date.fromisoformat(detail.value)))
    if detail.kind in ("choice", "flag"):
        return composer.plain(composer.say.both(detail.value))
    text = (
        detail.value
        if len(detail.value) <= most and detail.value.count("\n") * 40 <= most
        else " ".join(detail.value.split())[:most] + "…"
    )
    return composer.plain(text)


def two_abreast(
    pairs: Sequence[tuple[list[Span], list[Span]]],
    composer: Composer,
    shares: Sequence[float] = (21, 29),
    pad: float = 2.2,
) -> list[Row]:
    padded = [*pairs, ([], [])]
    return [composer.row([*shares, *shares], [*padded[n], *padded[n + 1]], pad=pad) for n in range(0, len(pairs), 2)]


def signatures(composer: Composer, options: ReportOptions) -> Grid:
    own = options.stationery.signatories if options.stationery else ()
    titles = [[title] for title in own] or composer.layout.texts("signatories")
    rule = composer.plain("_" * (92 // len(titles)), soft=True)
    below = composer.plain(composer.say.both(_("Signature and date")), 6.4, soft=True)
    shares = [1] * len(titles)
    named = composer.row(
        shares, [composer.plain(" ".join(title), 8, bold=True) for title in titles], ruled=False, pad=0
    )
    return composer.grid(
        [
            named,
            Row(composer.paragraph([]).boxes, pad=9),
            composer.row(shares, [[*rule, *below]] * len(titles), ruled=False, pad=0),
        ],
        space=0,
    )


class FirstPage:
    """`unlisted` counts the open points that did not fit, which a later section then lists."""

    def __init__(self, assessment: Assessment, composer: Composer, options: ReportOptions, room: float) -> None:
        self._assessment, self._composer, self.citations = assessment, composer, Citations(assessment, composer)
        above = [self._title(), self._identity(options), self._verdict(), *Results(assessment, composer).grids()]
        below, signed = self._scope(), signatures(composer, options)
        room -= sum(grid.height + grid.spaceBefore for grid in (*above, *below, signed)) + 10
        self.points = open_points(assessment, composer, self.citations.short)
        reasons, self.unlisted = self._reasons(room)
        gap = room + 8 - sum(grid.height + grid.spaceBefore for grid in reasons)
        self.flowables: list[Flowable] = [*above, *reasons, *below, Spacer(0, max(gap, 6)), signed, PageBreak()]

    def _title(self) -> Grid:
        composer, layout = self._composer, self._composer.layout
        title = Span("  ".join(layout.text("title")), 15, layout.colour("accent"), True)
        rows = [
            Row(composer.paragraph([title], "centre").boxes, 1, bookmark=composer.say.both(_("Summary"))),
            composer.paragraph(composer.pair(self._assessment.title, 9), "centre"),
        ]
        if self._assessment.synthetic:
            ink, _background = layout.tone("warning")
            rows.append(composer.paragraph([Span(composer.say.both(words.SYNTHETIC), 7.6, ink, True)], "centre"))
        return composer.grid(rows, space=0)

    def _identity(self, options: ReportOptions) -> Grid:
        composer, review = self._composer, self._assessment.review
        issuer = words.issuer(self._assessment, options.stationery)[:LONGEST_VALUE]
        amends = _("Replaces {number}", number=review.amends[:60]) if review and review.amends else _("First issue")
        pairs: list[tuple[Text, list[Span]]] = [
            (
                words.LABORATORYS_NUMBER if each.key == "report.number" else each.label,
                detail_value(each, composer, LONGEST_VALUE),
            )
            for each in self._assessment.identity
        ]
        pairs += [
            (_("Issued by"), composer.plain(issuer or composer.say.both(_("No body is named")))),
            (_("Date of issue"), composer.plain(composer.layout.day(options.issued))),
            (_("Amendment"), composer.plain(composer.say.both(amends))),
        ]
        if review and review.received:
            pairs.append((_("Received on"), composer.plain(review.received[:40])))
        rule = Row(composer.row([1], [[]]).boxes, 0.3, composer.layout.colour("accent"))
        rows = two_abreast([(composer.pair(label, 6.6), value) for label, value in pairs], composer, (19, 31), 1.2)
        return composer.grid([rule, *rows], space=2)

    def _area(self, area: Area) -> Cell:
        composer, text = self._composer, standing.standing_of(area, self._assessment)
        is_moot = text is standing.DOES_NOT_COUNT
        ink, background = composer.layout.tone("" if is_moot else area.standing)
        label = composer.plain(composer.say.both(words.area_label(area)), 6.6)
        return Cell(
            [*label, *composer.pair(text, 6.2 if is_moot else 8.2, bold=True, colour=ink)], background, "centre"
        )

    def _decision(self) -> list[Row]:
        composer, review = self._composer, self._assessment.review
        if not review:
            return []
        ink, background = composer.layout.tone(review.decision)
        named = [Span(composer.say.both(_("The body's decision")), 7.2, ink)]
        stated = [Span(composer.say.both(standing.DECISIONS[review.decision]), 10.5, ink, True)]
        told = composer.pair(words.review_in_short(review), 7.2)
        if review.decision == "lapsed":
            told = [*composer.pair(standing.decision_text(self._assessment), 7.6, bold=True), *told]
        row = composer.row(
            (27, 73), [Cell([*named, *stated], align="centre"), told], fill=background, pad=3, ruled=False
        )
        return [Row(composer.paragraph([]).boxes, 1.5), row]

    def _verdict(self) -> Grid:
        composer, verdict = self._composer, self._assessment.verdict
        ink, background = composer.layout.tone(verdict)
        counts = [(word, len(self._assessment.having(status))) for status, word in words.STATUSES.items()]
        tally = " · ".join(f"{composer.say.both(word)} {count}" for word, count in counts if count)
        chinese, *english = composer.say.lines(words.VERDICTS[verdict])
        stated = [
            Span(" ".join(composer.layout.text("verdict")), 7.2, ink),
            Span(chinese, 15, ink, True),
            *(Span(line, 9, ink, True) for line in english),
        ]
        meaning = [*composer.pair(words.meaning(self._assessment), 8.6), *composer.plain(tally, 6.8, soft=True)]
        areas = [self._area(each) for each in standing.areas(self._assessment)]
        return composer.grid(
            [
                composer.row((27, 73), [Cell(stated, align="centre"), meaning], fill=background, pad=3.5, ruled=False),
                Row(composer.paragraph([]).boxes, 1.5),
                composer.tiles(areas),
                *self._decision(),
            ],
            space=6,
        )

    def _reasons(self, room: float) -> tuple[list[Grid], int]:
        composer = self._composer
        if not self.points:
            return [], 0
        rows = [
            composer.subtitle(
                _("Points to resolve") if self._assessment.verdict not in ("conforming", "measured") else _("Warnings")
            )
        ]
        room -= rows[0].height + 5
        if sum(row.height for row in self.points) <= room:
            return [composer.grid([*rows, *self.points], space=5)], 0
        room -= 16
        for row in self.points:
            if row.height > room:
                break
            rows.append(row)
            room -= row.height
        unlisted = len(self.points) - len(rows) + 1
        more = composer.say.both(_("{count} more on the next page.", count=unlisted))
        return [composer.grid([*rows, composer.paragraph(composer.plain(more, bold=True))], space=5)], unlisted

    def _scope(self) -> list[Grid]:
        composer, assessment = self._composer, self._assessment
        remarks: list[Text] = [*assessment.remarks]
        if unconfirmed := words.resting_on_unconfirmed(assessment):
            remarks.append(
                _("Findings that rest on an unconfirmed figure: {count}. See the Notes.", count=len(unconfirmed))
            )
        if assessment.unchecked:
            remarks.append(
                _("Some clauses are not checked. Declarations are the laboratory's own, and are not verified.")
            )
        cited = f"{composer.say.both(_('Regulations cited'))}: {self.citations.in_a_line()}"
        notice = composer.layout.texts("notices")[0]
        told = [
            " ".join([*map(say, remarks), line])
            for say, line in zip((composer.say.chinese, str)[-len(notice) :], notice, strict=True)
        ]
        rows = [composer.paragraph(composer.plain(cited, 6.4)), composer.paragraph(composer.stacked(told, 6.8))]
        return [composer.grid([composer.subtitle(_("Scope")), *rows], space=3)]
