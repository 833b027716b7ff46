"""The work behind the Validator's reviews, requests and comparisons. Each loads what it needs on first use."""

import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pkgutil import resolve_name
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
    from shedcheck.model.sample import Sample
    from shedcheck.model.survey import Survey

_WRITERS = {
    ("Comparison", "pdf"): "shedcheck.reports.pdf.comparison:write_comparison",
    ("Comparison", "text"): "shedcheck.reports.changes:comparison_text",
    ("Survey", "pdf"): "shedcheck.reports.pdf.survey:write_survey",
    ("Survey", "text"): "shedcheck.reports.survey:survey_text",
    ("Sample", "pdf"): "shedcheck.reports.pdf.sample:write_sample",
    ("Sample", "text"): "shedcheck.reports.sample:sample_text",
}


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


def drawn(subject: "Comparison | Survey | Sample", report: str, options: ReportOptions) -> bytes:
    if report == "json":
        return json.dumps(subject.to_dict(), ensure_ascii=False).encode() + b"\n"
    if report not in ("pdf", "text"):
        raise ValueError(f"this is drawn as pdf, text or json, not {report!r}")
    write: Callable[[object, ReportOptions], bytes] = resolve_name(_WRITERS[type(subject).__name__, report])
    return write(subject, options)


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
