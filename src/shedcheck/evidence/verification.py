"""Checking a report or a package: its hashes, its signatures, and its result worked out again."""

from collections.abc import Iterator, Mapping, Sequence

from shedcheck.bundle.catalog import Catalog
from shedcheck.evidence.opening import OpenedPdf, is_package, open_package, open_pdf, unreadable
from shedcheck.evidence.packaging import CHECKSUMS, COVER, ORIGINALS, REPORTS
from shedcheck.evidence.recomputing import Found, Recompute, check_content
from shedcheck.evidence.signature import Signature, Stamp, examine, shown
from shedcheck.model.assessment import File
from shedcheck.model.messages import SCRIPTS, Text, _, listed
from shedcheck.model.verification import Check, Status, Verification
from shedcheck.reports.names import MANIFEST_ATTACHMENT


def _of_signature(signature: Signature) -> tuple[Status, Text]:
    signer = signature.signer
    match signature.state:
        case "trusted" if signature.drawn_over:
            return "unprotected", _(
                "The signature of {signer} is intact and trusted, but a later signature is drawn on a page and may hide part of it.",
                signer=signer,
            )
        case "trusted" if signature.stamped:
            return "ok", _(
                "The signature is intact, and was trusted at its stamped time, {time}. Signer: {signer}. Revocation was not checked.",
                time=shown(signature.stamped),
                signer=signer,
            )
        case "trusted":
            return "ok", _(
                "The signature is intact, covers the whole file and is trusted. Signer: {signer}. Revocation was not checked.",
                signer=signer,
            )
        case "untrusted":
            return "untrusted", _(
                "The signature is intact, but no trust root that was given vouches for the signer: {signer}.",
                signer=signer,
            )
        case "faulty":
            return "untrusted", _(
                "The signature of {signer} is intact, but cannot be trusted: {reason}.",
                signer=signer,
                reason=signature.fault,
            )
        case "out_of_date":
            first, last = map(shown, signature.valid)
            return "untrusted", _(
                "The signature is intact and its root is known, but its certificate has expired or was not yet valid: it holds from {first} to {last}, and no trusted time stamp falls in that time. Signer: {signer}.",
                first=first,
                last=last,
                signer=signer,
            )
        case "not_for_signing":
            return "untrusted", _(
                "The signature is intact, but the certificate of {signer} does not allow signing.", signer=signer
            )
        case "altered":
            return "file_changed", _("The file was changed after it was signed by {signer}.", signer=signer)
        case "broken":
            return "file_changed", _("The signature does not match the file, which was changed after signing.")


def _of_stamp(stamp: Stamp) -> tuple[Status, Text]:
    said = {"time": shown(stamp.time), "authority": stamp.authority}
    if stamp.state == "trusted":
        return "ok", _("The time stamp of {time} is intact and trusted. Authority: {authority}.", **said)
    if stamp.state == "faulty":
        return "unprotected", _(
            "The time stamp of {time} was not used: {reason}. Authority: {authority}.", reason=stamp.fault, **said
        )
    if stamp.state == "untrusted":
        return "unprotected", _(
            "The time stamp of {time} was not used, as no trust root that was given vouches for its authority: {authority}.",
            **said,
        )
    return "file_changed", _("The file was changed after the time stamp of {time}. Authority: {authority}.", **said)


def _signed(pdf: OpenedPdf, trust: Sequence[File], listed_in_cover: bool = False) -> list[Found]:
    signatures, stamps = examine(pdf.file.data, trust) if pdf.sealed else ([], [])
    found: list[Found] = [("signature", *_of_signature(each)) for each in signatures]
    if not signatures and listed_in_cover:
        found.append(
            ("signature", "ok", _("It has no signature of its own, and is protected by that of the package's cover."))
        )
    elif not signatures:
        unsigned = _(
            "It is not signed, so its visible pages are not protected: anyone could have edited them, or replaced all its attachments. Compare the pages with the recomputed result."
        )
        # Whoever gives trust roots expects a signature, and one that was stripped must not pass.
        found.append(("signature", "untrusted" if trust else "unprotected", unsigned))
    return [*found, *(("timestamp", *_of_stamp(each)) for each in stamps)]


def _report(
    report: OpenedPdf, trust: Sequence[File], recompute: Recompute, listed_in_cover: bool = False
) -> Iterator[tuple[str, Found]]:
    for found in (*check_content(report.attached, recompute), *_signed(report, trust, listed_in_cover)):
        yield report.file.name, found


def _unlike(checksums: bytes, members: Mapping[str, File]) -> list[str]:
    sums = {line[66:]: line[:64] for line in checksums.decode(errors="replace").split("\n") if line}
    return [name for name in {**sums, **members} if name not in members or members[name].sha256 != sums.get(name)]


def _changed(check: str, names: Sequence[str]) -> Found:
    text = _("These files were changed, added or removed: {files}.", files=listed(dict.fromkeys(names)))
    return check, "file_changed", text


def _manifest(cover: OpenedPdf | None, signed: bool, others: Mapping[str, File], reports: Sequence[OpenedPdf]) -> Found:
    if cover and MANIFEST_ATTACHMENT in cover.attached:
        if changed := _unlike(cover.attached[MANIFEST_ATTACHMENT], others):
            return _changed("manifest", changed)
        if signed:
            return "manifest", "ok", _("The package holds exactly the files that its signed cover lists.")
        return (
            "manifest",
            "unprotected",
            _("The package holds the files that its cover lists, but no trusted signature protects that list."),
        )
    # An older cover, or a report under the cover's name, must not stand in for the one with the list.
    if not cover or cover.attached or any(each.revised for each in (cover, *reports)):
        return _changed("manifest", [COVER])
    return (
        "manifest",
        "unprotected",
        _(
            "This older package has no signed list of its files, so a test or a document could have been removed or added. Compare it with the cover's index."
        ),
    )


def _package(package: File, trust: Sequence[File], recompute: Recompute) -> Iterator[tuple[str, Found]]:
    members, repeated = open_package(package)
    if CHECKSUMS not in members:
        raise unreadable(package)
    checksums = members.pop(CHECKSUMS).data
    reports = [open_pdf(member) for name, member in members.items() if name.startswith(REPORTS)]
    inside = {File("", data).sha256 for report in reports for data in report.attached.values()}
    strange = [name for name, member in members.items() if name.startswith(ORIGINALS) and member.sha256 not in inside]
    if (changed := [*_unlike(checksums, members), *repeated, *strange]) or not reports:
        yield package.name, _changed("checksums", changed or [REPORTS])
    else:
        yield package.name, ("checksums", "ok", _("Every file has the hash in the checksum list."))
    cover = open_pdf(members.pop(COVER)) if COVER in members else None
    of_cover = _signed(cover, trust) if cover else []
    trusted = any(found[:2] == ("signature", "ok") for found in of_cover)
    manifest = _manifest(cover, trusted, members, reports)
    yield package.name, manifest
    yield from ((COVER, found) for found in of_cover)
    for report in reports:
        yield from _report(report, trust, recompute, manifest[1] == "ok")


def verify(file: File, trust: Sequence[File], recompute: Recompute, catalog: Catalog) -> Verification:
    found = _package(file, trust, recompute) if is_package(file) else _report(open_pdf(file), trust, recompute)
    checks = tuple(
        Check(name, check, status, str(text), {script: catalog.say(text, script) for script in SCRIPTS})
        for name, (check, status, text) in found
    )
    return Verification(all(check.status in ("ok", "unprotected") for check in checks), checks)
