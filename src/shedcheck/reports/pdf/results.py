"""The table of results on page 1."""

from shedcheck.engine.verdict import is_emission_limit
from shedcheck.model.assessment import Assessment, Declared, Listing, Result
from shedcheck.model.messages import _
from shedcheck.model.numbers import figure
from shedcheck.model.rule import Status
from shedcheck.reports import figures, standing, words
from shedcheck.reports.pdf.composer import Cell, Composer
from shedcheck.reports.pdf.grid import Grid, Row

_SHARES = (29, 13, 19, 13, 12, 14)


class Results:
    def __init__(self, assessment: Assessment, composer: Composer) -> None:
        self._assessment, self._composer = assessment, composer

    def _status(self, status: Status | None) -> Cell:
        composer = self._composer
        if status == "pass" and self._assessment.verdict == "invalid":
            return Cell(composer.pair(standing.DOES_NOT_COUNT, 6), align="centre")
        return composer.toned(composer.say.both(words.STATUSES[status]), status) if status else Cell([])

    def _figures(self, *texts: str | None, bold: int = -1) -> list[Cell]:
        return [
            Cell(self._composer.plain(text or "–", 8.4, bold=column == bold), align="centre")
            for column, text in enumerate(texts)
        ]

    def _result(self, result: Result) -> Row:
        composer, judged = self._composer, bool(result.limit)
        name = next(name for name, each in self._assessment.results.items() if each is result)
        declared = result.declared and f"{result.declared} {result.unit}"
        margin = "" if result.margin is None else f"{figure(result.margin, 3)} {result.unit}"
        cells = self._figures(
            declared, figures.with_uncertainty(result), result.limit, margin, bold=1 if judged else -1
        )
        if any(each.rule == f"declared.{name}" for each in self._assessment.having("fail")):
            cells[0] = composer.toned(declared or "–", "fail")
        label = composer.plain(composer.say.both(result.label), 8.2, bold=judged)
        return composer.row(_SHARES, [label, *cells, self._status(result.status)], pad=2.4)

    def _summand(self, summand: figures.Summand) -> Row:
        label = self._composer.plain(summand.factor + self._composer.say.both(summand.label), 8.2)
        return self._composer.row(_SHARES, [label, *self._figures("", summand.value, "", ""), []], pad=2.4)

    def _declared(self, declared: Declared) -> Row:
        composer, judged = self._composer, bool(declared.limit)
        cells = self._figures(f"{declared.value} {declared.unit}", "", declared.limit, "", bold=0 if judged else -1)
        cells[1] = Cell(composer.plain(composer.say.both(words.NOT_RECOMPUTED), 7.2, soft=True), align="centre")
        # A figure that nobody has checked gets no green mark.
        within = Cell(composer.pair(_("Within, as declared"), 6.6), align="centre")
        is_within = declared.status == "pass" and self._assessment.verdict != "invalid"
        label = composer.plain(composer.say.both(declared.label), 8.2, bold=judged)
        return composer.row(_SHARES, [label, *cells, within if is_within else self._status(declared.status)], pad=2.4)

    def _other_limits(self) -> list[Row]:
        composer, tabled = self._composer, {"declared", *self._assessment.results}
        stated = Cell(composer.pair(_("Within, as declared"), 6.6), align="centre")
        return [
            composer.row(
                (86, 14),
                [
                    composer.pair(each.message, 8.2),
                    stated if each.status == "pass" and each.rule.endswith("_declared") else self._status(each.status),
                ],
                pad=2.4,
            )
            for each in self._assessment.having("pass", "fail")
            if is_emission_limit(each.rule) and each.rule.removeprefix("limit.") not in tabled
        ]

    def _key_checks(self) -> list[Row]:
        composer, layout, shares = self._composer, self._composer.layout, (42, 26, 18, 14)
        rows = [
            composer.row(
                shares,
                [
                    *(composer.pair(text, 8.2) for text in (each.title, each.found, each.required)),
                    self._status(each.status),
                ],
                pad=2.4,
            )
            for each in words.key_checks(self._assessment)
        ]
        names = [layout.text(name) for name in ("item", "found", "required", "status")]
        return [composer.headings(shares, names, [3]), *rows] if rows else []

    def _highlight(self, table: Listing) -> list[Row]:
        composer, shares = self._composer, [1] * len(table.headings)
        rows = [composer.row(shares, [composer.pair(cell, 7.2) for cell in row], pad=1.4) for row in table.rows]
        return [composer.subtitle(table.title), composer.headings(shares, table.headings), *rows]

    def grids(self) -> list[Grid]:
        composer, assessment = self._composer, self._assessment
        layout, soft = composer.layout, composer.layout.colour("soft")
        rows = [
            self._result(each) if isinstance(each, Result) else self._summand(each)
            for each in figures.result_rows(assessment)
        ]
        rows += map(self._declared, assessment.declared_only.values())
        if rows:
            names = [_("Declared"), _("Recomputed"), _("Limit"), _("Margin")]
            rows.insert(
                0, composer.headings(_SHARES, [layout.text("item"), *names, layout.text("status")], range(1, 6))
            )
        for result in figures.workings(assessment):
            rows.append(composer.paragraph(composer.plain(f"{composer.say.both(result.label)} = {result.working}", 7)))
        if assessment.declared_only:
            rows += [composer.paragraph(composer.pair(each.message, 7)) for each in words.declared_sum(assessment)]
            rows.append(composer.paragraph(composer.pair(words.ONLY_DECLARED, 7.2, bold=True)))
        rows += self._other_limits()
        if any(each.limit for each in assessment.results.values()):
            rows.append(composer.paragraph(composer.pair(words.DECISION_RULE, 6.4, colour=soft)))
        tables = [rows, self._key_checks(), *map(self._highlight, assessment.highlights)]
        return [composer.grid(each, space=6) for each in tables if each]
