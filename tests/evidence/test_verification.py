"""Signing, verifying and packaging."""

import hashlib
import io
import json
import zipfile
from functools import cache

import pikepdf
import pytest

import files
import keys
from pdfs import CAR, FAULTS, ISSUED, pages, pdf_of, shows
from shedcheck import File, InputError
from support import VALIDATOR, example, example_bytes


@cache
def report():
    return pdf_of(VALIDATOR.validate(File("試驗.json", example_bytes(CAR))))


def key(name="Example Reviewer"):
    return keys.signing_key(name)


@cache
def signed():
    return VALIDATOR.sign(report(), key()[0], "open sesame")


def edited(pdf, edit):
    buffer = io.BytesIO()
    with pikepdf.open(io.BytesIO(pdf)) as document:
        edit(document)
        document.save(buffer)
    return buffer.getvalue()


def with_result(change):
    def edit(document):
        name = next(name for name in document.attachments if name != "試驗.json")
        result = json.loads(document.attachments[name].get_file().read_bytes())
        change(result)
        document.attachments[name] = json.dumps(result).encode()

    return edited(report(), edit)


def statuses(data, *trust):
    verification = VALIDATOR.verify(data, trust)
    return verification.verified, {each.name: each.status for each in verification.checks}


def test_an_unsigned_report_verifies_and_says_that_it_is_unprotected():
    assert statuses(report()) == (True, {"attachments": "ok", "result": "ok", "signature": "unprotected"})
    assert "visible pages are not protected" in VALIDATOR.verify(report()).checks[-1].message
    assert not statuses(report(), key()[1])[0]


def test_signers():
    assert statuses(signed(), key()[1]) == (True, {"attachments": "ok", "result": "ok", "signature": "ok"})
    assert (
        statuses(signed(), key("Somebody Else")[1])[1]["signature"] == statuses(signed())[1]["signature"] == "untrusted"
    )
    with pytest.raises(InputError, match="passphrase"):
        VALIDATOR.sign(report(), key()[0], "wrong")


def test_an_edited_page_breaks_the_signature():
    from pyhanko.pdf_utils.generic import StreamObject
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter

    writer, appended = IncrementalPdfFileWriter(io.BytesIO(signed())), io.BytesIO()
    writer.add_stream_to_page(0, writer.add_object(StreamObject(stream_data=b"1 g 0 0 600 600 re f")))
    writer.write(appended)
    rewritten = edited(signed(), lambda document: document.pages[0].contents_add(b"1 g 0 0 600 600 re f"))
    for pdf in (appended.getvalue(), rewritten):
        verified, found = statuses(pdf, key()[1])
        assert (verified, found["signature"]) == (False, "file_changed")


def test_a_swapped_attachment():
    def swap(document):
        document.attachments["試驗.json"] = json.dumps(example(CAR, FAULTS)).encode()

    assert statuses(edited(report(), swap)) == (False, {"attachments": "file_changed", "signature": "unprotected"})


def test_a_changed_result_is_told_from_changed_rules():
    forged = with_result(lambda result: result.update(verdict="invalid"))
    older = with_result(lambda result: result.update(verdict="invalid", versions={"shedcheck": "0.0.1"}))
    assert [statuses(pdf)[1]["result"] for pdf in (forged, older)] == ["file_changed", "rules_changed"]


def test_the_package():
    records = [
        File("../evap.json", json.dumps(example(CAR, FAULTS)).encode()),
        File("evap.json", json.dumps(example("tw-car-crankcase", {"vehicle.model": "Another model"})).encode()),
    ]
    package = VALIDATOR.package(map(VALIDATOR.validate, records), [File("進口報單.pdf", b"paper")], issued=ISSUED)
    archive = zipfile.ZipFile(io.BytesIO(package))
    names = archive.namelist()
    assert not any(".." in name.split("/") for name in names)
    assert {record.data for record in records} | {b"paper"} <= set(map(archive.read, names))
    sums = next(name for name in names if "SHA256" in name.upper())
    listed = {line[66:]: line[:64] for line in archive.read(sums).decode().splitlines()}
    assert listed == {name: hashlib.sha256(archive.read(name)).hexdigest() for name in names if name != sums}
    cover = "".join(pages(archive.read(next(name for name in names if name.endswith(".pdf") and "/" not in name))))
    assert shows(cover, "Invalid", "Conforming", "Sulfur", "Another model", "進口報單.pdf")
    assert statuses(package)[0]
    assert (
        statuses(
            files.rezipped(package, lambda _name, data: data.replace(b"paper", b"forged") if data == b"paper" else data)
        )[1]["checksums"]
        == "file_changed"
    )
