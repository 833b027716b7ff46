"""The work behind the routes that take files. It runs in worker processes, and only bytes come back."""

import json
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from functools import partial
from typing import Any, Literal, NamedTuple

from shedcheck.host.lab.index import Laboratory
from shedcheck.host.validator import RecordFormat, Validator, for_package
from shedcheck.model.assessment import Assessment, File
from shedcheck.model.errors import InputError, Problem, refusal
from shedcheck.model.messages import Language, _
from shedcheck.reading.archives import expanded
from shedcheck.reports.plugin import result_json
from shedcheck.reports.stationery import Stationery

# A laboratory's files, and their index if it was sent.
LabFiles = tuple[Sequence[File], bytes]


def _outcome(name: str, tree: Any) -> Assessment | InputError:
    """The answer to unreadable input stands for it, under its file's name."""
    problems = tree.get("problems") if isinstance(tree, dict) else None
    if not (problems and isinstance(problems, list) and all(isinstance(each, dict) for each in problems)):
        return Assessment.from_dict(tree)
    return InputError(Problem(name, str(each.get("place") or ""), str(each.get("message"))) for each in problems)


def _results(files: Sequence[File]) -> Iterator[Assessment | InputError]:
    for file in files:
        is_lines = file.data.lstrip().startswith(b'{"') and b'}\n{"' in file.data
        try:
            trees = [json.loads(each) for each in (file.data.splitlines() if is_lines else [file.data]) if each.strip()]
        except (ValueError, RecursionError) as error:
            raise refusal(file.name, _("This is not a shedcheck result: {reason}", reason=str(error))) from None
        yield from (_outcome(file.name, tree) for tree in trees)


def _lab(validator: Validator, lab: LabFiles) -> Laboratory | None:
    return validator.laboratory(lab[0], index=lab[1]) if lab[0] else None


class Submission(NamedTuple):
    """`others` are the results of the rest of its batch. A `folder` stands in the record's place."""

    record: File | None
    parts: Sequence[File]
    procedure: str | None
    test: str | None
    reviews: Sequence[File]
    others: Sequence[File]
    lab: LabFiles
    folder: Sequence[File]

    @property
    def name(self) -> str:
        return (self.record or self.folder[0]).name

    def judged(self, validator: Validator) -> Assessment:
        judge = (
            partial(validator.validate, self.record) if self.record else partial(validator.validate_folder, self.folder)
        )
        assessment = judge(self.parts, procedure=self.procedure, test=self.test, lab=_lab(validator, self.lab))
        assessment = validator.review(assessment, self.reviews) if self.reviews else assessment
        others = [each for each in _results(self.others) if isinstance(each, Assessment)]
        return validator.across([assessment, *others])[0] if others else assessment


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


def draft_review(validator: Validator, sent: Submission, language: Language | None, as_json: bool) -> bytes:
    draft = validator.draft_review(sent.judged(validator), language=language)
    return json.dumps(tomllib.loads(draft.decode()), ensure_ascii=False).encode() if as_json else draft


def compare(
    validator: Validator,
    old: Sequence[File],
    new: Sequence[File],
    tests: tuple[str | None, str | None],
    lab: LabFiles,
    procedure: str | None,
    report: str,
    language: Language | None,
    issued: date | None,
    stationery: Stationery | None,
) -> bytes:
    kept = _lab(validator, lab)
    sides = [
        validator.validate(side[0], side[1:], procedure=procedure, test=test, lab=kept) if test else side
        for side, test in zip((old, new), tests, strict=True)
    ]
    comparison = validator.compare(*sides, procedure=procedure, lab=kept)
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
    lab: LabFiles,
    procedure: str | None,
    test: str | None,
    language: Language | None,
    issued: date | None,
    stationery: Stationery | None,
) -> bytes:
    kept = _lab(validator, lab)
    assessments = [for_package(validator, record, parts, procedure, kept, test) for record in records]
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
    lab: LabFiles,
    family: bool,
) -> bytes:
    kept = _lab(validator, lab)
    return validator.template(procedure, language=language, format=format, answers=answers, lab=kept, family=family)


def survey(
    validator: Validator,
    lab: LabFiles,
    tests: Sequence[File],
    on: date | None,
    procedure: str | None,
    report: str,
    language: Language | None,
    issued: date | None,
    stationery: Stationery | None,
) -> bytes:
    each_test = (each for file in tests for each in expanded(file, validator.catalog))
    found = validator.survey(validator.laboratory(lab[0], index=lab[1]), each_test, on=on, procedure=procedure)
    return validator.render(found, report, language=language, issued=issued, stationery=stationery)


def sample(
    validator: Validator,
    results: Sequence[File],
    plan: str,
    report: str,
    language: Language | None,
    issued: date | None,
    stationery: Stationery | None,
) -> bytes:
    outcomes = list(_results(results))
    if problems := [problem for each in outcomes if isinstance(each, InputError) for problem in each.problems]:
        raise InputError(problems)
    decision = validator.sample((each for each in outcomes if isinstance(each, Assessment)), plan)
    return validator.render(decision, report, language=language, issued=issued, stationery=stationery)
