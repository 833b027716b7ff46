"""Checking a report or a package: its hashes, its signature, and its result worked out again."""

import io
import json
import math
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

import pikepdf

from shedcheck.bundle.catalog import Catalog
from shedcheck.evidence import signature
from shedcheck.evidence.packaging import CHECKSUMS, COVER, ORIGINALS, REPORTS
from shedcheck.model.assessment import Assessment, File
from shedcheck.model.errors import InputError, refusal
from shedcheck.model.messages import SCRIPTS, Text, _, listed
from shedcheck.model.verification import Check, Status, Verification
from shedcheck.reading import limits
from shedcheck.reports.names import RESULT_ATTACHMENT, attachment_names

Recompute = Callable[[Sequence[File], str], Assessment]
_Found = tuple[str, Status, Text]
_QUIET = ("pass", "not_applicable")
_MOST_DIFFERENCES = 8


def _opened(report: File) -> tuple[dict[str, bytes], bool]:
    """The attachments, and whether there is a signature."""
    try:
        with pikepdf.open(io.BytesIO(report.data)) as pdf:
            attached = {
                name: pdf.attachments[name].get_file().read_bytes()
                for name in list(pdf.attachments)[: limits.PARTS + 1]
            }
            return attached, any("/V" in field.obj for field in pdf.acroform.fields if field.field_type == "/Sig")
    except Exception:  # pikepdf raises many kinds for a damaged file
        raise refusal(report.name, _("This is not a readable PDF report or package. Get a complete copy.")) from None


def _differences(stored: Assessment, fresh: Assessment) -> list[str]:
    found = [f"verdict: {stored.verdict} → {fresh.verdict}"] * (stored.verdict != fresh.verdict)
    for name in {**stored.results, **fresh.results}:
        old, new = stored.results.get(name), fresh.results.get(name)
        if not (
            old
            and new
            and math.isclose(old.value, new.value, rel_tol=1e-9, abs_tol=1e-12)
            and old.reported == new.reported
        ):
            found.append(f"{name}: {old.reported if old else '–'} → {new.reported if new else '–'}")
    before, after = ({finding.rule: finding.status for finding in each.findings} for each in (stored, fresh))
    if stored.versions != fresh.versions:
        # A rule that came later, and finds nothing, leaves the stored result true.
        after = {rule: status for rule, status in after.items() if rule in before or status not in _QUIET}
    found += [
        f"{rule}: {before.get(rule, '–')} → {after.get(rule, '–')}"
        for rule in {**before, **after}
        if before.get(rule) != after.get(rule)
    ]
    if not found and stored.versions == fresh.versions:
        parts = ("identity", "recorded", "findings", "remarks", "synthetic", "title", "filed_as")
        found += [part for part in parts if getattr(stored, part) != getattr(fresh, part)]
    return found


def _versions(assessment: Assessment) -> str:
    return ", ".join(f"{name} {version}" for name, version in assessment.versions.items())


def _result(stored: Assessment, inputs: Sequence[File], recompute: Recompute) -> _Found:
    try:
        fresh = recompute(inputs, stored.procedure)
    except InputError as error:
        return (
            "result",
            "rules_changed",
            _(
                "The attached files cannot be checked with what is installed here: {reason}",
                reason=error.problems[0].text,
            ),
        )
    if not (differences := _differences(stored, fresh)):
        return (
            "result",
            "ok",
            _("Recomputing from the attachments gives the stored result: {verdict}.", verdict=stored.verdict),
        )
    shown = "; ".join(differences[:_MOST_DIFFERENCES])
    if stored.versions == fresh.versions:
        return (
            "result",
            "file_changed",
            _(
                "The stored result was changed: the same rules give another from the same files ({differences}).",
                differences=shown,
            ),
        )
    text = _(
        "The input files are unchanged, but the report names other rules ({then}) than are installed ({now}), and the result differs ({differences}).",
        then=_versions(stored),
        now=_versions(fresh),
        differences=shown,
    )
    return "result", "rules_changed", text


def _content(attached: dict[str, bytes], recompute: Recompute) -> Iterator[_Found]:
    try:
        stored = Assessment.from_dict(json.loads(attached[RESULT_ATTACHMENT]))
    except (KeyError, ValueError, RecursionError):
        yield (
            "attachments",
            "file_changed",
            _("No readable shedcheck result is attached, so nothing can be recomputed."),
        )
        return
    names = attachment_names(each.name for each in stored.inputs)
    inputs = [File(each.name, attached.get(name, b"")) for name, each in zip(names, stored.inputs, strict=True)]
    changed = [
        name for name, file, each in zip(names, inputs, stored.inputs, strict=True) if file.sha256 != each.sha256
    ]
    changed += sorted(set(attached) - {*names, RESULT_ATTACHMENT})
    if changed or not inputs:
        yield (
            "attachments",
            "file_changed",
            _("These files were changed, added or removed: {files}.", files=listed(changed or ["–"])),
        )
        return
    yield "attachments", "ok", _("Every attached input file has the hash that the result records.")
    yield _result(stored, inputs, recompute)


_SIGNATURE: dict[signature.State, tuple[Status, Callable[[str], Text]]] = {
    "trusted": (
        "ok",
        lambda signer: _(
            "The signature is intact, covers the whole file and is trusted. Signer: {signer}. Revocation was not checked.",
            signer=signer,
        ),
    ),
    "untrusted": (
        "untrusted",
        lambda signer: _(
            "The signature is intact, but no trust root that was given vouches for the signer: {signer}.", signer=signer
        ),
    ),
    "altered": (
        "file_changed",
        lambda signer: _("The file was changed after it was signed by {signer}.", signer=signer),
    ),
    "broken": (
        "file_changed",
        lambda _signer: _("The signature does not match the file, which was changed after signing."),
    ),
}


def _signed(pdf: File, signed: bool, trust: Sequence[File]) -> Iterator[_Found]:
    if not signed:
        unsigned = _(
            "It is not signed, so its visible pages are not protected: anyone could have edited them, or replaced all its attachments. Compare the pages with the recomputed result."
        )
        # Whoever gives trust roots expects a signature, and one that was stripped must not pass.
        yield "signature", "untrusted" if trust else "unprotected", unsigned
    for state, signer in signature.signatures(pdf.data, trust) if signed else ():
        status, text = _SIGNATURE[state]
        yield "signature", status, text(signer)


def _report(report: File, trust: Sequence[File], recompute: Recompute) -> Iterator[tuple[str, _Found]]:
    attached, signed = _opened(report)
    for found in (*_content(attached, recompute), *_signed(report, signed, trust)):
        yield report.name, found


def _members(package: File) -> tuple[dict[str, File], list[str]]:
    """The files by name, and the names that stand twice."""
    try:
        with zipfile.ZipFile(io.BytesIO(package.data)) as archive:
            limits.check(package.name, "unpacked", sum(member.file_size for member in archive.infolist()))
            names = [member.filename for member in archive.infolist() if not member.is_dir()]
            return {name: File(name, archive.read(name)) for name in names}, [
                name for name, times in Counter(names).items() if times > 1
            ]
    except InputError:
        raise
    except Exception:  # zipfile and its codecs raise many kinds for a damaged file
        raise refusal(package.name, _("This is not a readable PDF report or package. Get a complete copy.")) from None


def _package(package: File, trust: Sequence[File], recompute: Recompute) -> Iterator[tuple[str, _Found]]:
    members, repeated = _members(package)
    if CHECKSUMS not in members:
        raise refusal(package.name, _("This is not a readable PDF report or package. Get a complete copy."))
    sums = {line[66:]: line[:64] for line in members.pop(CHECKSUMS).data.decode(errors="replace").split("\n") if line}
    changed = [
        name for name in {**sums, **members} if name not in members or members[name].sha256 != sums.get(name)
    ] + repeated
    reports = [member for name, member in members.items() if name.startswith(REPORTS)]
    # The checksum list is not signed, so each original is also held against the copy inside its report.
    inside = {File("", data).sha256 for report in reports for data in _opened(report)[0].values()}
    changed += [name for name, member in members.items() if name.startswith(ORIGINALS) and member.sha256 not in inside]
    if changed or not reports:
        yield (
            package.name,
            (
                "checksums",
                "file_changed",
                _(
                    "These files were changed, added or removed: {files}.",
                    files=listed(dict.fromkeys(changed or [REPORTS])),
                ),
            ),
        )
    else:
        yield (
            package.name,
            ("checksums", "ok", _("Every file has the hash in the checksum list. The list itself is not signed.")),
        )
    if cover := members.get(COVER):
        yield from ((COVER, found) for found in _signed(cover, _opened(cover)[1], trust))
    for report in reports:
        yield from _report(report, trust, recompute)


def verify(file: File, trust: Sequence[File], recompute: Recompute, catalog: Catalog) -> Verification:
    checks = tuple(
        Check(name, check, status, str(text), {script: catalog.say(text, script) for script in SCRIPTS})
        for name, (check, status, text) in (_package if file.data.startswith(b"PK") else _report)(
            file, trust, recompute
        )
    )
    return Verification(all(check.status in ("ok", "unprotected") for check in checks), checks)
