"""The pages after the first: calculation, charts, checks, the record, notes and provenance."""

import re
from collections.abc import Callable, Iterable, Sequence

from reportlab.platypus import Flowable, KeepTogether

from shedcheck.model.assessment import Assessment, Finding, Result
from shedcheck.model.messages import Text, _
from shedcheck.model.numbers import figure, quantity
from shedcheck.reports import figures, words
from shedcheck.reports.pdf import review
from shedcheck.reports.pdf.chart import ChartFlowable
from shedcheck.reports.pdf.composer import Cell, Composer
from shedcheck.reports.pdf.first_page import LONGEST_VALUE, FirstPage, detail_value, two_abreast
from shedcheck.reports.pdf.grid import Row
from shedcheck.reports.pdf.points import run_in
from shedcheck.reports.pdf.text import Span
from shedcheck.reports.pdf.timeline import timeline

_CHECK_SHARES = (31, 22, 19, 17.5, 10.5)
_SMALL = 7.0
# While it is open which variant applies, the requirement lists them all by their codes.
_BY_VARIANT = re.compile(r".{91}|[\w-]+(?: [\w()-]+)?: |[a-z]{2}-\w+(?:,|$)")


class Body:
    def __init__(self, assessment: Assessment, composer: Composer, first_page: FirstPage, short: bool) -> None:
        self._assessment, self._composer, self._first_page = assessment, composer, first_page
        self._citations, self._is_short = first_page.citations, short
        self._short = self._citations.short
        self.sections: dict[str, Callable[[], list[Flowable]]] = {
            "summary": lambda: first_page.flowables,
            "open_points": self._open_points,
            "deviations": lambda: self._section(
                _("Deviations from the method"), review.deviations(assessment, composer, self._citations)
            ),
            "review": lambda: self._section(
                _("Review and decision"), review.decision(assessment, composer, self._citations)
            ),
            "calculation": self._calculation,
            "charts": lambda: [*timeline(assessment, composer), *self._charts()],
            "fuel": lambda: self._checks(_("Test fuel"), lambda section: section == "fuel"),
            "calibration": lambda: self._checks(_("Calibration"), lambda section: section == "calibration"),
            "checks": lambda: self._checks(
                _("All other checks"), lambda section: section not in ("fuel", "calibration")
            ),
            "readings": self._readings,
            "recorded": lambda: [*self._recorded(), *self._claims()],
            "notes": self._notes,
            "provenance": self._provenance,
        }

    def _section(self, title: Text, rows: Sequence[Row], heading: Row | None = None) -> list[Flowable]:
        return (
            [self._composer.grid([self._composer.title(title), *([heading] if heading else []), *rows], heading, 12)]
            if rows
            else []
        )

    def _open_points(self) -> list[Flowable]:
        unlisted = self._first_page.unlisted
        return self._section(_("Points to resolve, continued"), self._first_page.points[-unlisted:] if unlisted else [])

    def _working(self, result: Result) -> Row:
        composer = self._composer
        lines = dict.fromkeys([result.formula, result.working])
        spans = [span for n, line in enumerate(lines) for span in composer.plain(f"= {line}", _SMALL, soft=not n)]
        sources = [source for each in result.inputs for source in each.sources]
        if 0 < len(dict.fromkeys(sources)) <= 9:
            spans += composer.plain(words.places(list(dict.fromkeys(sources)), 9), 5.8, soft=True)
        value = Cell(composer.plain(quantity(result.value, result.unit, 6), bold=result.headline), align="right")
        return composer.row((22, 63, 15), [composer.pair(result.label, bold=result.headline), spans, value])

    def _budget(self, result: Result) -> list[Row]:
        composer, shares = self._composer, (50, 25, 25)
        if not (uncertainty := result.uncertainty):
            return []
        rows = [
            [
                composer.plain(composer.say.both(each.source)),
                composer.plain(each.accuracy),
                composer.plain(quantity(each.standard_uncertainty, result.unit, 2)),
            ]
            for each in uncertainty.budget
        ]
        expanded = composer.say.both(_("Expanded uncertainty, k = {k}", k=figure(uncertainty.coverage_factor)))
        rows.append(
            [
                composer.plain(expanded, bold=True),
                [],
                composer.plain(f"{figures.uncertainty_of(result)} {result.unit}", bold=True),
            ]
        )
        heading = composer.headings(
            shares,
            [
                [composer.say.both(result.label) + " – " + composer.say.both(_("Uncertainty budget"))],
                _("Stated accuracy"),
                _("Standard uncertainty"),
            ],
        )
        return [heading, *(composer.row(shares, cells, leads=cells is not rows[-1]) for cells in rows)]

    def _symbols(self) -> list[Span]:
        """Each once. One that stands for the same thing in each phase is named by what its labels share."""
        composer, meanings = self._composer, dict[str, dict[Text, str]]()
        for each in (
            each
            for result in self._assessment.results.values()
            if result.headline or result.limit or not self._is_short
            for each in result.inputs
        ):
            if each.label[:1].isalpha():
                meanings.setdefault(each.symbol, {})[each.label] = f" ({each.unit})" * bool(each.unit)
            elif each.symbol == "k":
                meanings.setdefault(each.symbol, {})[_("The regulation's constant for the hydrocarbons")] = ""

        def meaning(labels: dict[Text, str], say: Callable[[Text], str]) -> str:
            own = dict.fromkeys(
                re.sub(r"^.*[:：] ?", "", say(label)) if len(labels) > 1 else say(label) for label in labels
            )
            return " / ".join([*list(own)[:3], *["…"] * (len(own) > 3)]) + next(iter(labels.values()))

        lines = [
            "; ".join(f"{symbol}: {meaning(labels, say)}" for symbol, labels in meanings.items())
            for say in (composer.say.chinese, str)
        ]
        return composer.stacked(list(filter(None, dict.fromkeys(lines))), 6.2, colour=composer.layout.colour("soft"))

    def _calculation(self) -> list[Flowable]:
        composer, results = self._composer, self._assessment.results.values()
        flowables = self._section(
            _("Calculation"),
            [self._working(result) for result in results if result.headline or result.limit or not self._is_short],
        )
        if symbols := self._symbols():
            flowables.append(composer.grid([composer.paragraph(symbols)], space=1))
        if budgets := [row for result in results if not self._is_short for row in self._budget(result)]:
            method = _(
                "Each accuracy is taken as a rectangular distribution, common to that instrument's readings and independent of the others. The test's own repeatability is not included."
            )
            flowables.append(
                composer.grid(
                    [*budgets, composer.paragraph(composer.pair(method, 6.6, colour=composer.layout.colour("soft")))],
                    space=6,
                )
            )
        return flowables

    def _charts(self) -> list[Flowable]:
        composer = self._composer
        return [
            KeepTogether([composer.grid([composer.title(chart.title)], space=12), ChartFlowable(chart, composer)])
            for chart in self._assessment.charts
        ]

    def _check(self, finding: Finding) -> Row:
        composer = self._composer
        marks = "†" * finding.unconfirmed + "*" * any(note.kind == "reading" for note in finding.notes)
        found = composer.pair(finding.found or ("" if finding.needs else finding.detail), _SMALL)
        where = (
            composer.plain(words.places(finding.sources, 2), 5.8, soft=True)
            if finding.status in ("fail", "warning")
            else []
        )
        required = "" if finding.status == "missing" and _BY_VARIANT.match(finding.required) else finding.required
        cells = [
            composer.pair(finding.title, _SMALL),
            [*found, *where],
            composer.pair(required, _SMALL),
            composer.plain(f"{self._short(finding.clause)} {marks}", 6.4),
        ]
        return composer.row(
            _CHECK_SHARES, [*cells, composer.toned(words.STATUSES[finding.status], finding.status, _SMALL)], pad=1.6
        )

    def _exempt(self, findings: Iterable[Finding]) -> list[Row]:
        """Rules that do not apply take one row for each reason."""
        composer = self._composer
        by_reason: dict[str, list[Finding]] = {}
        for finding in findings:
            by_reason.setdefault(finding.detail, []).append(finding)
        rows = []
        for reason, group in by_reason.items():
            titles = dict.fromkeys(
                ["；".join(composer.say.chinese(f.title) for f in group), "; ".join(f.title for f in group)][
                    composer.say.language == "en" :
                ]
            )
            clauses = "; ".join(dict.fromkeys(self._short(finding.clause).rpartition(" → ")[2] for finding in group))
            status = Cell(
                composer.pair(words.STATUSES["not_applicable"], 6.4, colour=composer.layout.colour("soft")),
                align="centre",
            )
            shares = (_CHECK_SHARES[0] + _CHECK_SHARES[1], *_CHECK_SHARES[2:])
            rows.append(
                composer.row(
                    shares,
                    [
                        composer.stacked(list(titles), 6.6),
                        composer.pair(reason, 6.6),
                        composer.plain(clauses, 6.2),
                        status,
                    ],
                    pad=1.6,
                )
            )
        return rows

    def _checks(self, title: Text, belongs: Callable[[str], bool]) -> list[Flowable]:
        composer, layout = self._composer, self._composer.layout
        findings = [finding for finding in self._assessment.findings if belongs(finding.rule.partition(".")[0])]
        by_section: dict[str, list[Finding]] = {}
        for finding in findings:
            if finding.status != "not_applicable":
                by_section.setdefault(finding.section, []).append(finding)
        rows = []
        for section, group in by_section.items():
            rows += [*[composer.subtitle(section)] * (len(by_section) > 1), *map(self._check, group)]
        if exempt := self._exempt(finding for finding in findings if finding.status == "not_applicable"):
            rows += [*[composer.subtitle(words.STATUSES["not_applicable"])] * (len(by_section) > 1), *exempt]
        names: list[Text | list[str]] = [
            layout.text("item"),
            layout.text("found"),
            layout.text("required"),
            _("Clause"),
            layout.text("status"),
        ]
        return self._section(title, rows, composer.headings(_CHECK_SHARES, names, [4]))

    def _readings(self) -> list[Flowable]:
        composer = self._composer
        grids: list[Flowable] = []
        for table in self._assessment.tables:
            shares = [2 if len(table.headings) > 10 and n < 2 else 1 for n in range(len(table.headings))]
            heading = composer.headings(shares, table.headings)
            rows = [
                composer.row(
                    shares,
                    [composer.plain(composer.say.both(cell), _SMALL) for cell in row],
                    pad=1.4,
                    leads=len(table.rows) < 8 and row is not table.rows[-1],
                )
                for row in table.rows
            ]
            opening = [] if grids else [composer.title(_("Readings"))]
            grids.append(
                composer.grid([*opening, composer.subtitle(table.title), heading, *rows], heading, 3 if grids else 12)
            )
        return grids

    def _recorded(self) -> list[Flowable]:
        composer = self._composer
        shown = {finding.rule for finding in self._assessment.findings if finding.status in ("pass", "fail")}
        details = [
            d
            for d in self._assessment.recorded
            if d.kind == "text"
            or not (
                d.key.replace(".properties.", ".") in shown
                and d.kind != "day"
                and d.key.startswith(("fuel.", "decl", "instruments."))
            )
        ]
        details += [d for d in self._assessment.identity if len(d.value) > LONGEST_VALUE or "\n" in d.value]
        pairs = [(composer.pair(detail.label, 6.8), detail_value(detail, composer)) for detail in details]
        return self._section(_("Recorded values"), two_abreast(pairs, composer, (30, 20)))

    def _claims(self) -> list[Flowable]:
        """A value under our own label needs no account of how it was found."""
        composer, shares = self._composer, (30, 20, 19, 19, 12)
        rows = [
            composer.row(
                shares,
                [
                    composer.pair(claim.label, 6.6),
                    composer.plain(composer.say.both(claim.value)[:LONGEST_VALUE], _SMALL),
                    composer.plain(claim.heading, 6.4, soft=True),
                    composer.plain(claim.place, 6.4, soft=True),
                    composer.pair(words.HOW[claim.how], 6.4, bold=claim.how == "inferred"),
                ],
                pad=1.4,
            )
            for claim in self._assessment.claims
            if claim.how != "labelled"
        ]
        names: list[Text | list[str]] = [
            composer.layout.text("item"),
            _("Value"),
            _("The file's own name"),
            _("Where"),
            _("How"),
        ]
        return self._section(_("How each value was read"), rows, composer.headings(shares, names))

    def _notes(self) -> list[Flowable]:
        composer, assessment, shares = self._composer, self._assessment, (28, 72)
        rows = [composer.subtitle(_("Regulations cited"))]
        rows += self._citations.rows()
        for kind, title in (
            ("unconfirmed", _("† Unconfirmed figures")),
            ("reading", _("* How open or misprinted clauses are read")),
        )[: 1 if self._is_short else 2]:
            notes: dict[str, list[str]] = {}
            for finding in assessment.findings:
                for note in (note for note in finding.notes if note.kind == kind):
                    notes.setdefault(note.text, []).append(finding.title)
            rows += [composer.subtitle(title)] * bool(notes)
            for text, rules in notes.items():
                titles = list(dict.fromkeys(rules))
                names = run_in(composer, [*titles[:4], *["…"] * (len(titles) > 4)], 6.2)
                rows.append(composer.row(shares, [names, composer.pair(text, _SMALL)], pad=1.6))
        rows += [composer.subtitle(_("Clauses that are not checked"))] * bool(assessment.unchecked)
        if self._is_short and assessment.unchecked:
            clauses = "; ".join(
                dict.fromkeys(self._short(each.clause).rpartition(" → ")[2] for each in assessment.unchecked)
            )
            return self._section(_("Notes"), [*rows, composer.paragraph(composer.plain(clauses, 6.6))])
        rows += [
            composer.row(
                shares, [composer.plain(self._short(each.clause), 6.4), composer.pair(each.reason, _SMALL)], pad=1.6
            )
            for each in assessment.unchecked
        ]
        return self._section(_("Notes"), rows)

    def _provenance(self) -> list[Flowable]:
        composer, assessment, shares = self._composer, self._assessment, (28, 72)
        rows = [
            composer.row(shares, [composer.plain(each.name), composer.plain(f"SHA-256 {each.sha256}", _SMALL)])
            for each in assessment.inputs
        ]
        versions = ", ".join(f"{name} {version}" for name, version in assessment.versions.items())
        rows.append(composer.row(shares, [composer.plain(composer.say.both(_("Versions"))), composer.plain(versions)]))
        attached = _(
            "The input files and the result are attached to this PDF. “shedcheck verify” checks them and recomputes the result."
        )
        external = _(
            "The measurements are the testing laboratory's, and were supplied by the applicant. This report took no sample and made no measurement, and its results depend on what was supplied."
        )
        notices = [
            composer.say.lines(external),
            *[composer.say.lines(attached)] * bool(assessment.files),
            *composer.layout.texts("notices")[1:],
        ]
        notices.append(
            composer.say.lines(
                _(
                    "The Chinese and English wording was made by a language model. Where they differ, the regulation's own text governs."
                )
            )
        )
        rows += [composer.paragraph(composer.stacked(lines, _SMALL), leads=lines is notices[-1]) for lines in notices]
        return self._section(_("Inputs and versions"), rows + closing(composer))


def closing(composer: Composer) -> list[Row]:
    """The end mark, after a warning of any character that no font has."""
    rows = []
    if lacking := sorted(composer.fonts.lacking):
        codes = ", ".join(f"U+{ord(character):04X}" for character in lacking[:20])
        warning = _(
            "Warning: no font has these characters, so they are shown by their code points: {codes}.", codes=codes
        )
        rows.append(composer.paragraph(composer.pair(warning, _SMALL, colour=composer.layout.tone("warning")[0])))
    end = composer.plain("— " + "  ".join(composer.layout.text("end_mark")) + " —", 8.5, bold=True)
    return [*rows, composer.row([1], [Cell(end, align="centre")], pad=8, ruled=False)]
