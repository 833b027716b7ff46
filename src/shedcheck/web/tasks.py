"""The work behind the routes that take files. It runs in worker processes, and only bytes come back."""

import json
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import Literal, NamedTuple

from shedcheck.host.lab.index import Laboratory
from shedcheck.host.validator import RecordFormat, Validator, for_package
from shedcheck.model.assessment import Assessment, File
from shedcheck.model.errors import refusal
from shedcheck.model.messages import Language, _
from shedcheck.reading.archives import expanded
from shedcheck.reports.plugin import result_json
from shedcheck.reports.stationery import Stationery


def _results(files: Sequence[File]) -> Iterator[Assessment]:
    for file in files:
        is_lines = file.data.lstrip().startswith(b'{"') and b'}\n{"' in file.data
        try:
            trees = [json.loads(each) for each in (file.data.splitlines() if is_lines else [file.data]) if each.strip()]
        except (ValueError, RecursionError) as error:
            raise refusal(file.name, _("This is not a shedcheck result: {reason}", reason=str(error))) from None
        yield from map(Assessment.from_dict, trees)


def _lab(validator: Validator, files: Sequence[File]) -> Laboratory | None:
    return validator.laboratory(files) if files else None


class Submission(NamedTuple):
    """`others` are the results of the rest of its batch."""

    record: File
    parts: Sequence[File]
    procedure: str | None
    test: str | None
    reviews: Sequence[File]
    others: Sequence[File]
    lab: Sequence[File]

    def judged(self, validator: Validator) -> Assessment:
        assessment = validator.validate(
            self.record, self.parts, procedure=self.procedure, test=self.test, lab=_lab(validator, self.lab)
        )
        assessment = validator.review(assessment, self.reviews) if self.reviews else assessment
        return validator.across([assessment, *_results(self.others)])[0] if self.others else assessment


def validate(validator: Validator, sent: Submission, translations: bool, charts: bool) -> bytes:
    return result_json(sent.judged(validator), translations=translations, charts=charts)


def render(
    validator: Validator,
    sent: Submission,
    report: str,
    language: Language | None,
    issued: date | None,
    stationery: Stationery | None,
    short: bool,
) -> bytes:
    assessment = sent.judged(validator)
    return validator.render(assessment, report, language=language, issued=issued, stationery=stationery, short=short)


def request(
    validator: Validator,
    sent: Submission,
    format: Literal["pdf", "text", "xlsx"],
    language: Language | None,
    issued: date | None,
    stationery: Stationery | None,
) -> bytes:
    return validator.request(sent.judged(validator), format, language=language, issued=issued, stationery=stationery)


def draft_review(validator: Validator, sent: Submission, language: Language | None) -> bytes:
    return validator.draft_review(sent.judged(validator), language=language)


def compare(
    validator: Validator,
    old: Sequence[File],
    new: Sequence[File],
    lab: Sequence[File],
    procedure: str | None,
    report: str,
    language: Language | None,
    issued: date | None,
    stationery: Stationery | None,
) -> bytes:
    comparison = validator.compare(old, new, procedure=procedure, lab=_lab(validator, lab))
    return validator.render(comparison, report, language=language, issued=issued, stationery=stationery)


def summary(
    validator: Validator, results: Sequence[File], format: Literal["xlsx", "jsonl", "text"], language: Language | None
) -> bytes:
    return validator.summary(list(_results(results)), format, language=language)


def verify(validator: Validator, report: File, trust: Sequence[File]) -> bytes:
    return json.dumps(validator.verify(report, trust).to_dict(), ensure_ascii=False).encode()


def package(
    validator: Validator,
    records: Sequence[File],
    parts: Sequence[File],
    documents: Sequence[File],
    reviews: Sequence[File],
    lab: Sequence[File],
    procedure: str | None,
    language: Language | None,
    issued: date | None,
    stationery: Stationery | None,
) -> bytes:
    kept = _lab(validator, lab)
    assessments = [for_package(validator, record, parts, procedure, kept) for record in records]
    assessments = [validator.review(each, reviews, skip_others=True) for each in assessments]
    return validator.package(assessments, documents, language=language, issued=issued, stationery=stationery)


def template(
    validator: Validator, procedure: str, language: Language | None, example: bool, format: RecordFormat
) -> bytes:
    return validator.template(procedure, language=language, example=example, format=format)


def short_template(
    validator: Validator,
    procedure: str,
    language: Language | None,
    format: RecordFormat,
    answers: Mapping[str, str],
    lab: Sequence[File],
    family: bool,
) -> bytes:
    kept = _lab(validator, lab)
    return validator.template(procedure, language=language, format=format, answers=answers, lab=kept, family=family)


def survey(
    validator: Validator,
    lab: Sequence[File],
    tests: Sequence[File],
    on: date | None,
    procedure: str | None,
    report: str,
    language: Language | None,
    issued: date | None,
    stationery: Stationery | None,
) -> bytes:
    each_test = (each for file in tests for each in expanded(file, validator.catalog))
    found = validator.survey(validator.laboratory(lab), each_test, on=on, procedure=procedure)
    return validator.render(found, report, language=language, issued=issued, stationery=stationery)
