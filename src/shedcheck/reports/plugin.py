"""The built-in reports. Each loads its library only when it is asked for."""

import json

from shedcheck.hookspecs import hookimpl
from shedcheck.model.assessment import Assessment
from shedcheck.reading.formats.documents.kinds import is_pdf
from shedcheck.reports.report import Report, ReportOptions
from shedcheck.reports.terminal import write_text


def result_json(assessment: Assessment, *, translations: bool = True, charts: bool = True) -> bytes:
    return json.dumps(assessment.to_dict(translations=translations, charts=charts), ensure_ascii=False).encode() + b"\n"


def _pdf(assessment: Assessment, options: ReportOptions) -> bytes:
    from shedcheck.reports.pdf.validation_report import write_pdf

    return write_pdf(assessment, options, result_json(assessment))


def _annotated(assessment: Assessment, options: ReportOptions) -> bytes:
    if assessment.files and is_pdf(assessment.files[0]):
        from shedcheck.reports.annotated_pdf import write_annotated_pdf

        return write_annotated_pdf(assessment.files[0], assessment, options)
    from shedcheck.reports.annotated import write_annotated

    return write_annotated(assessment, options)


@hookimpl
def shedcheck_reports() -> list[Report]:
    return [
        Report("text", write_text),
        Report("json", lambda assessment, _options: result_json(assessment)),
        Report("pdf", _pdf),
        Report("annotated", _annotated),
    ]
