"""The cover of an importer's package: its index, and what is still missing."""

from collections.abc import Sequence
from dataclasses import dataclass

from shedcheck.model.assessment import Assessment
from shedcheck.model.messages import Text, _, labelled
from shedcheck.reports import standing, words
from shedcheck.reports.pdf.archive import archival
from shedcheck.reports.pdf.body import closing
from shedcheck.reports.pdf.composer import Composer
from shedcheck.reports.pdf.first_page import detail_value, two_abreast
from shedcheck.reports.pdf.pages import Pages
from shedcheck.reports.pdf.points import open_points
from shedcheck.reports.pdf.text import Span
from shedcheck.reports.report import ReportOptions, Wording

_TITLE = _("Evidence package")
_VEHICLE = ("report.applicant", "vehicle.model", "vehicle.family", "sample.name")


@dataclass(frozen=True)
class Contents:
    """`reports` are the assessments by their reports' names in the package. `manifest` has every other file's hash."""

    reports: dict[str, Assessment]
    documents: Sequence[str]
    disagreements: Sequence[Text]
    manifest: bytes


def _decision(assessment: Assessment, composer: Composer) -> list[Span]:
    told = labelled(_("The body's decision"), standing.decision_text(assessment))
    return composer.pair(told, bold=True) if assessment.review else []


def write_cover(contents: Contents, options: ReportOptions) -> bytes:
    assessments = list(contents.reports.values())
    composer = Composer(assessments[0].layout, Wording(assessments, options.language, options.catalog))
    layout, accent = composer.layout, composer.layout.colour("accent")
    pages = Pages(composer, assessments[0].value_of("report.applicant"), None, options.stationery)
    chinese, *english = composer.say.lines(_TITLE)
    rows = [
        composer.paragraph([Span(chinese, 19, accent, True), *(Span(line, 11.5, accent) for line in english)], "centre")
    ]
    rows.append(composer.paragraph(composer.pair(_("This package follows no official filing format.")), "centre"))
    rows += [composer.paragraph(composer.pair(words.SYNTHETIC, colour=layout.tone("warning")[0]), "centre")] * any(
        each.synthetic for each in assessments
    )
    details = {
        detail.key: detail for each in reversed(assessments) for detail in each.identity if detail.key in _VEHICLE
    }
    pairs = [(composer.pair(detail.label), detail_value(detail, composer, 300)) for detail in details.values()]
    rows += two_abreast(
        [*pairs, (composer.pair(_("Date of issue")), composer.plain(layout.day(options.issued)))], composer
    )
    grids = [composer.grid(rows)]

    shares = (30, 38, 17, 15)
    heading = composer.headings(shares, [_("File"), _("Procedure"), words.LABORATORYS_NUMBER, _("Verdict")], [3])
    index = [
        composer.row(
            shares,
            [
                composer.plain(name),
                [*composer.pair(each.title), *_decision(each, composer)],
                composer.plain(each.value_of("report.number")),
                composer.toned(words.VERDICTS[each.verdict], each.verdict),
            ],
        )
        for name, each in contents.reports.items()
    ]
    grids.append(composer.grid([composer.title(_("Index")), heading, *index], heading))
    if contents.documents:
        grids.append(
            composer.grid(
                [
                    composer.title(_("Supporting documents, not checked")),
                    *(composer.row([1], [composer.plain(name)]) for name in contents.documents),
                ]
            )
        )

    checklist = [
        composer.row((11, 89), [composer.toned(words.STATUSES["warning"], "warning"), composer.pair(text)])
        for text in contents.disagreements
    ]
    for name, each in contents.reports.items():
        if points := open_points(each, composer):
            checklist += [composer.subtitle(name), *points]
    nothing = [
        composer.paragraph(
            composer.pair(
                _("Nothing is missing from these records. What the authority asks for besides them is not checked.")
            )
        )
    ]
    grids.append(
        composer.grid(
            [composer.title(_("Checklist of what is still missing")), *(checklist or nothing), *closing(composer)]
        )
    )
    return archival(
        pages.build(grids), composer.say.both(_TITLE), options.language, options.issued, manifest=contents.manifest
    )
