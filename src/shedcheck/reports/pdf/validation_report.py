"""The validation report, put together from the sections that its layout names."""

from dataclasses import replace

from shedcheck.model.assessment import Assessment
from shedcheck.reports import words
from shedcheck.reports.names import review_attachments
from shedcheck.reports.pdf.archive import archival
from shedcheck.reports.pdf.body import Body
from shedcheck.reports.pdf.composer import Composer
from shedcheck.reports.pdf.first_page import FirstPage
from shedcheck.reports.pdf.pages import Pages
from shedcheck.reports.report import ReportOptions, Wording
from shedcheck.reports.stationery import Stationery

_SHORT = ("summary", "open_points", "deviations", "review", "calculation", "notes", "provenance")


def write_pdf(assessment: Assessment, options: ReportOptions, result: bytes) -> bytes:
    composer = Composer(assessment.layout, Wording([assessment], options.language, options.catalog))
    number, review = words.own_number(assessment, options.issued), assessment.review
    paper = options.stationery or Stationery()
    if review and not paper.name:
        paper = replace(
            paper, name=" ".join(review.body.split()), address=paper.address or " ".join(review.address.split())
        )
    pages = Pages(composer, "", number, paper)
    body = Body(assessment, composer, FirstPage(assessment, composer, options, pages.room), options.short)
    sections = [name for name in composer.layout.sections if name in _SHORT or not options.short]
    drawn = pages.build([flowable for name in sections for flowable in body.sections[name]()])
    title = " ".join([*composer.layout.text("title"), number[:60]]).strip()
    reviews = review_attachments(review) if review else {}
    return archival(drawn, title, options.language, options.issued, assessment.files, result, reviews=reviews)
