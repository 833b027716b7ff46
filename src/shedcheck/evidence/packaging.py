"""The importer's package: one zip with a cover, the reports, the originals and their checksums."""

import io
import zipfile
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date

from shedcheck.model.assessment import Assessment, File
from shedcheck.model.errors import refusal
from shedcheck.model.messages import Text, _, clauses, labelled
from shedcheck.reports.names import MANIFEST_ATTACHMENT, safe_names, with_ending
from shedcheck.reports.report import ReportOptions
from shedcheck.rules import crankcase

CHECKSUMS, COVER, REPORTS, ORIGINALS, DOCUMENTS = "SHA256SUMS", "cover.pdf", "reports/", "originals/", "documents/"
# These rightly differ from test to test, or mean something else in each procedure.
_MAY_DIFFER = {"vehicle.run_in", "vehicle.stage", "vehicle.category"}


def disagreements(assessments: Sequence[Assessment]) -> list[Text]:
    values: dict[str, dict[str, tuple[str, str]]] = {}
    for assessment in assessments:
        for detail in (*assessment.identity, *assessment.recorded):
            if detail.key.startswith("vehicle.") and detail.key not in _MAY_DIFFER:
                values.setdefault(detail.key, {}).setdefault(
                    "".join(detail.value.casefold().split()), (assessment.inputs[0].name, detail.value)
                )
    return [
        _(
            "The records disagree on {key} ({values}).",
            key=key,
            values=clauses(labelled(*pair) for pair in seen.values()),
        )
        for key, seen in values.items()
        if len(seen) > 1
    ]


def _uncovered(assessments: Sequence[Assessment]) -> list[Text]:
    statuses = {finding.status for each in assessments for finding in each.findings if finding.rule == crankcase.SEALED}
    return [_("No record in this package covers the crankcase test.")] if statuses == {"not_applicable"} else []


def build_package(
    assessments: Sequence[Assessment],
    documents: Sequence[File],
    options: ReportOptions,
    draw: Callable[[Assessment], bytes],
    sign: Callable[[bytes], bytes],
) -> bytes:
    from shedcheck.reports.pdf.cover import Contents, write_cover

    names = [REPORTS + name for name in safe_names(with_ending(each.inputs[0].name, ".pdf") for each in assessments)]
    members = [File(name, sign(draw(each))) for name, each in zip(names, assessments, strict=True)]
    originals = list({(file.name, file.sha256): file for each in assessments for file in each.files}.values())
    for folder, files in ((ORIGINALS, originals), (DOCUMENTS, documents)):
        members += [
            replace(file, name=folder + name)
            for name, file in zip(safe_names(f.name for f in files), files, strict=True)
        ]
    supporting = [member.name for member in members if member.name.startswith(DOCUMENTS)]
    warnings = [*disagreements(assessments), *_uncovered(assessments)]
    contents = Contents(dict(zip(names, assessments, strict=True)), supporting, warnings, _checksums(members))
    return _zipped([File(COVER, sign(write_cover(contents, options))), *members], options.issued)


def with_cover_signed(package: File, sign: Callable[[bytes], bytes]) -> bytes:
    """The cover lists every other file, so a signature on it is one on the whole."""
    from shedcheck.evidence.opening import open_package, open_pdf, unreadable

    members = open_package(package)[0]
    if not {COVER, CHECKSUMS} <= members.keys():
        raise unreadable(package)
    del members[CHECKSUMS]
    if MANIFEST_ATTACHMENT not in open_pdf(members[COVER]).attached:
        raise refusal(package.name, _("This older package has no list of its files to sign. Make it again."))
    members[COVER] = File(COVER, sign(members[COVER].data))
    return _zipped(list(members.values()), date.today())


def _checksums(members: Sequence[File]) -> bytes:
    return "".join(f"{member.sha256}  {member.name}\n" for member in members).encode()


def _zipped(members: Sequence[File], day: date) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for member in (*members, File(CHECKSUMS, _checksums(members))):
            entry = zipfile.ZipInfo(member.name, (min(max(day.year, 1980), 2107), day.month, day.day, 0, 0, 0))
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, member.data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
