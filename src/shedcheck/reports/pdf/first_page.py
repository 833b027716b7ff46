"""Page 1: everything that a reviewer needs, held to one page."""

from collections.abc import Sequence
from datetime import date

from reportlab.platypus import Flowable, PageBreak, Spacer

from shedcheck.engine.verdict import is_emission_limit
from shedcheck.model.assessment import Assessment, Declared, Detail, Finding
from shedcheck.model.messages import Text, _, listed
from shedcheck.model.numbers import figure
from shedcheck.model.rule import Status
from shedcheck.reports import words
from shedcheck.reports.pdf.composer import Cell, Composer
from shedcheck.reports.pdf.grid import Grid, Row
from shedcheck.reports.pdf.text import Span
from shedcheck.reports.report import ReportOptions

LONGEST_VALUE = 130
_POINT_SHARES = (11, 62, 27)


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
    pairs: Sequence[tuple[list[Span], list[Span]]], composer: Composer, shares: Sequence[float] = (21, 29)
) -> list[Row]:
    padded = [*pairs, ([], [])]
    return [composer.row([*shares, *shares], [*padded[n], *padded[n + 1]]) for n in range(0, len(pairs), 2)]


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
            Row(composer.paragraph([]).boxes, pad=11),
            composer.row(shares, [[*rule, *below]] * len(titles), ruled=False, pad=0),
        ],
        space=0,
    )


def open_points(assessment: Assessment, composer: Composer) -> list[Row]:
    """What failed, what is missing and what to note, in that order."""

    def point(finding: Finding) -> Row:
        where = [
            *composer.plain(finding.clause, 6.6),
            *composer.plain(words.places(finding.sources, 3), 6.6, soft=True),
        ]
        return composer.row(
            _POINT_SHARES,
            [
                composer.toned(words.STATUSES[finding.status], finding.status, 7.2),
                composer.pair(finding.message),
                where,
            ],
        )

    rows = [point(finding) for finding in (*assessment.having("fail", "error"), *words.undecided(assessment))]
    by_section: dict[str, list[str]] = {}
    for need, waiting in words.still_needed(assessment).items():
        by_section.setdefault(waiting[0].section, []).append(need.label)
    for section, labels in by_section.items():
        lines = dict.fromkeys(
            ["；".join(map(composer.say.chinese, labels)), "; ".join(labels)][composer.say.language == "en" :]
        )
        rows.append(
            composer.row(
                _POINT_SHARES,
                [
                    composer.toned(words.STATUSES["missing"], "missing", 7.2),
                    composer.stacked(list(lines)),
                    composer.pair(section, 6.8),
                ],
            )
        )
    return [*rows, *map(point, assessment.having("warning"))]


class FirstPage:
    """`unlisted` counts the open points that did not fit, which a later section then lists."""

    def __init__(self, assessment: Assessment, composer: Composer, options: ReportOptions, room: float) -> None:
        self._assessment, self._composer = assessment, composer
        above = [self._title(), self._identity(options.issued), self._verdict(), *self._results()]
        below, signed = self._scope(), signatures(composer, options)
        room -= sum(grid.height + grid.spaceBefore for grid in (*above, *below, signed)) + 10
        self.points = open_points(assessment, composer)
        reasons, self.unlisted = self._reasons(room)
        gap = room + 8 - sum(grid.height + grid.spaceBefore for grid in reasons)
        self.flowables: list[Flowable] = [*above, *reasons, *below, Spacer(0, max(gap, 6)), signed, PageBreak()]

    def _title(self) -> Grid:
        composer, layout = self._composer, self._composer.layout
        chinese, *english = layout.text("title")
        accent = layout.colour("accent")
        title = [Span(chinese, 19, accent, True), *(Span(line, 11.5, accent) for line in english)]
        rows = [
            Row(composer.paragraph(title, "centre").boxes, bookmark=composer.say.both(_("Summary"))),
            composer.paragraph(composer.pair(self._assessment.title, 9.5), "centre"),
        ]
        if self._assessment.synthetic:
            ink, _background = layout.tone("warning")
            rows.append(composer.paragraph([Span(composer.say.both(words.SYNTHETIC), 8, ink, True)], "centre"))
        return composer.grid(rows, space=0)

    def _identity(self, issued: date) -> Grid:
        composer = self._composer
        pairs = [
            (composer.pair(each.label, 7.2), detail_value(each, composer, LONGEST_VALUE))
            for each in self._assessment.identity
        ]
        pairs.append((composer.pair(_("Procedure"), 7.2), composer.plain(self._assessment.procedure)))
        pairs.append((composer.pair(_("Date of issue"), 7.2), composer.plain(composer.layout.day(issued))))
        return composer.grid(
            [
                Row(composer.row([1], [[]]).boxes, 0.3, composer.layout.colour("accent")),
                *two_abreast(pairs, composer, (18, 32)),
            ],
            space=5,
        )

    def _verdict(self) -> Grid:
        composer, verdict = self._composer, self._assessment.verdict
        ink, background = composer.layout.tone(verdict)
        counts = [(word, len(self._assessment.having(status))) for status, word in words.STATUSES.items()]
        tally = " · ".join(f"{composer.say.both(word)} {count}" for word, count in counts if count)
        chinese, *english = composer.say.lines(words.VERDICTS[verdict])
        stated = [
            Span(" ".join(composer.layout.text("verdict")), 7.2, ink),
            Span(chinese, 17, ink, True),
            *(Span(line, 9.5, ink, True) for line in english),
        ]
        meaning = [
            *composer.plain(" ", 3),
            *composer.pair(words.MEANINGS[verdict], 9),
            *composer.plain(tally, 7, soft=True),
        ]
        return composer.grid(
            [composer.row((27, 73), [Cell(stated, align="centre"), meaning], fill=background, pad=6, ruled=False)]
        )

    def _results(self) -> list[Grid]:
        composer, shares, middle = self._composer, (27, 14, 20, 14, 13, 12), range(1, 6)
        layout, results = composer.layout, words.headline_results(self._assessment)
        rows = [
            composer.headings(
                shares,
                [layout.text("item"), _("Declared"), _("Recomputed"), _("Limit"), _("Margin"), layout.text("status")],
                middle,
            )
        ]
        names = {id(result): name for name, result in self._assessment.results.items()}
        failed = {finding.rule for finding in self._assessment.having("fail")}
        for result in results:
            judged, spread = (
                bool(result.limit),
                f" ± {figure(result.uncertainty.expanded, 2)}" if result.uncertainty else "",
            )
            margin = "" if result.margin is None else figure(result.margin, 3)
            texts = [
                result.declared and f"{result.declared} {result.unit}",
                f"{result.reported}{spread} {result.unit}",
                result.limit,
                margin and f"{margin} {result.unit}",
            ]
            figures = [
                Cell(composer.plain(text or "–", 8.4, bold=judged and column == 1), align="centre")
                for column, text in enumerate(texts)
            ]
            if f"declared.{names[id(result)]}" in failed:
                figures[0] = composer.toned(texts[0] or "–", "fail")
            status = self._status(result.status)
            rows.append(
                composer.row(
                    shares, [composer.plain(composer.say.both(result.label), 8.2, bold=judged), *figures, status], pad=3
                )
            )
        declared = self._assessment.declared_only
        rows += [self._declared_row(each, shares) for each in declared.values()]
        rows = rows if results or declared else []
        if declared:
            rows.append(composer.paragraph(composer.pair(words.ONLY_DECLARED, 7.6, bold=True)))
        tabled = {"declared", *self._assessment.results}
        for finding in self._assessment.having("pass", "fail"):
            if is_emission_limit(finding.rule) and finding.rule.removeprefix("limit.") not in tabled:
                rows.append(
                    composer.row((88, 12), [composer.pair(finding.message, 8.2), self._status(finding.status)], pad=3)
                )
        if any(result.limit for result in results):
            rows.append(composer.paragraph(composer.pair(words.DECISION_RULE, 6.6, colour=layout.colour("soft"))))
        return [composer.grid(rows)] if rows else []

    def _declared_row(self, declared: Declared, shares: Sequence[float]) -> Row:
        composer, judged = self._composer, bool(declared.limit)
        figures = [
            composer.plain(f"{declared.value} {declared.unit}", 8.4, bold=judged),
            composer.plain(composer.say.both(words.NOT_RECOMPUTED), 7.2, soft=True),
            composer.plain(declared.limit or "–", 8.4),
            composer.plain("–", 8.4),
        ]
        # A figure that nobody has checked gets no green mark.
        within = Cell(composer.pair(_("Within, as declared"), 6.6), align="centre")
        label = composer.plain(composer.say.both(declared.label), 8.2, bold=judged)
        status = within if declared.status == "pass" else self._status(declared.status)
        return composer.row(shares, [label, *(Cell(spans, align="centre") for spans in figures), status], pad=3)

    def _status(self, status: Status | None) -> Cell:
        return self._composer.toned(self._composer.say.both(words.STATUSES[status]), status) if status else Cell([])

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
            names = listed([*(finding.rule for finding in unconfirmed[:4]), *["…"] * (len(unconfirmed) > 4)])
            remarks.append(
                _(
                    "Findings that rest on an unconfirmed figure, marked †: {count} ({rules}).",
                    count=len(unconfirmed),
                    rules=names,
                )
            )
        if assessment.unchecked:
            remarks.append(
                _(
                    "The clauses that are not checked are listed under Notes. Declarations are the laboratory's own, and are not verified."
                )
            )
        laws = "; ".join(title for title in assessment.regulations if not title.startswith(("ISO", "JCGM")))
        rows = [composer.paragraph(composer.plain(f"{composer.say.both(_('Regulations cited'))}: {laws}", 7.2))]
        rows += [composer.paragraph(composer.pair(remark, 7.2)) for remark in remarks]
        rows.append(composer.paragraph(composer.stacked(composer.layout.texts("notices")[0], 7.2)))
        return [composer.grid([composer.subtitle(_("Scope")), *rows], space=5)]
