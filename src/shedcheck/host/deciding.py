"""The work behind the Validator's reviews, requests and comparisons. Each loads what it needs on first use."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from shedcheck.bundle.catalog import Catalog
from shedcheck.decisions.across import links_between, marks_of, with_links
from shedcheck.model.assessment import Assessment, File
from shedcheck.model.errors import InputError, refusal
from shedcheck.model.messages import Language, _
from shedcheck.model.schema import Schema
from shedcheck.reports import standing
from shedcheck.reports.report import ReportOptions
from shedcheck.reports.summary import link, summarise

if TYPE_CHECKING:
    from shedcheck.model.comparison import Comparison
    from shedcheck.model.survey import Survey


def reviewed(assessment: Assessment, files: Iterable[File], skip_others: bool) -> Assessment:
    from shedcheck.decisions.review_file import read_review
    from shedcheck.decisions.reviewing import is_about, review_of

    reviews = [read_review(each) for each in files]
    for other in (each for each in reviews if not skip_others and not is_about(each, assessment)):
        if other.submission:
            text = _(
                "It reviews another submission ({report}, {procedure}). Draft a review of this one.",
                report=other.submission.report[:60] or "–",
                procedure=other.submission.procedure[:60],
            )
            raise refusal(other.name, text)
    return replace(assessment, review=review_of(assessment, reviews))


def request(assessment: Assessment, format: str, schema: Schema, options: ReportOptions) -> bytes:
    if format == "pdf":
        from shedcheck.reports.pdf.letter import write_letter

        return write_letter(assessment, options)
    if format == "text":
        from shedcheck.reports.letter import letter_text

        return letter_text(assessment, options)
    if format != "xlsx":
        raise ValueError(f"a request is written as pdf, text or xlsx, not {format!r}")
    from shedcheck.writing.reply import write_reply

    return write_reply(standing.requests(assessment), assessment, schema, options.catalog, options.language)


def drawn(subject: "Comparison | Survey", report: str, options: ReportOptions) -> bytes:
    from shedcheck.model.survey import Survey

    if report == "json":
        return json.dumps(subject.to_dict(), ensure_ascii=False).encode() + b"\n"
    if report == "pdf":
        from shedcheck.reports.pdf.comparison import write_comparison
        from shedcheck.reports.pdf.survey import write_survey

        return write_survey(subject, options) if isinstance(subject, Survey) else write_comparison(subject, options)
    if report != "text":
        raise ValueError(f"a comparison or a survey is drawn as pdf, text or json, not {report!r}")
    from shedcheck.reports.changes import comparison_text
    from shedcheck.reports.survey import survey_text

    return survey_text(subject, options) if isinstance(subject, Survey) else comparison_text(subject, options)


def _name(outcome: Assessment | InputError) -> str:
    if isinstance(outcome, InputError):
        return outcome.problems[0].file
    return outcome.inputs[0].name if outcome.inputs else ""


def across(assessments: Sequence[Assessment], catalog: Catalog) -> list[Assessment]:
    names, marks = list(map(_name, assessments)), list(map(marks_of, assessments))
    links = links_between(names, [each.fingerprints for each in assessments], marks)
    return [with_links(each, own, catalog) for each, own in zip(assessments, links, strict=True)]


def summary(outcomes: Iterable[Assessment | InputError], format: str, catalog: Catalog, language: Language) -> bytes:
    from shedcheck.reports.summary_table import Summary

    link(rows := [summarise(_name(each), each) for each in outcomes])
    return Summary(rows, catalog, language).written_as(format)
