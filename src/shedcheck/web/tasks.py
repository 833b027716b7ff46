"""The work behind the routes that take files. It runs in worker processes, and only bytes come back."""

import json
from collections.abc import Sequence
from datetime import date

from shedcheck.host.validator import RecordFormat, Validator, for_package
from shedcheck.model.assessment import File
from shedcheck.model.messages import Language
from shedcheck.reports.plugin import result_json
from shedcheck.reports.stationery import Stationery


def validate(
    validator: Validator,
    record: File,
    parts: Sequence[File],
    procedure: str | None,
    test: str | None,
    translations: bool,
    charts: bool,
) -> bytes:
    assessment = validator.validate(record, parts, procedure=procedure, test=test)
    return result_json(assessment, translations=translations, charts=charts)


def render(
    validator: Validator,
    record: File,
    parts: Sequence[File],
    procedure: str | None,
    test: str | None,
    report: str,
    language: Language | None,
    issued: date | None,
    stationery: Stationery | None,
) -> bytes:
    assessment = validator.validate(record, parts, procedure=procedure, test=test)
    return validator.render(assessment, report, language=language, issued=issued, stationery=stationery)


def verify(validator: Validator, report: File, trust: Sequence[File]) -> bytes:
    return json.dumps(validator.verify(report, trust).to_dict(), ensure_ascii=False).encode()


def package(
    validator: Validator,
    records: Sequence[File],
    parts: Sequence[File],
    documents: Sequence[File],
    procedure: str | None,
    language: Language | None,
    issued: date | None,
    stationery: Stationery | None,
) -> bytes:
    assessments = [for_package(validator, record, parts, procedure) for record in records]
    return validator.package(assessments, documents, language=language, issued=issued, stationery=stationery)


def template(
    validator: Validator, procedure: str, language: Language | None, example: bool, format: RecordFormat
) -> bytes:
    return validator.template(procedure, language=language, example=example, format=format)
