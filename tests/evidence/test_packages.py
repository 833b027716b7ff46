"""A signed package holds exactly what its cover lists."""

import hashlib
import io
import zipfile
from functools import cache, partial
from pathlib import Path

import pytest

from keys import PASSPHRASE, identity, root
from shedcheck import File, InputError
from support import VALIDATOR, check

STORED = zipfile.ZipFile(Path(__file__).parents[1] / "stored/packages.zip")
sign = partial(VALIDATOR.sign, key=identity("Engineer", root()).p12, passphrase=PASSPHRASE)


@cache
def package():
    tests = [check("tw-car-crankcase"), check("tw-car-crankcase", {"crankcase.conditions.0.pressure": 1})]
    return VALIDATOR.package(tests, [File("invoice.txt", b"paper")], sign=sign)


def members(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist() if name != "SHA256SUMS"}


def repacked(files):
    """As a forger would, with the checksum list made anew."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
        archive.writestr("SHA256SUMS", "".join(f"{hashlib.sha256(d).hexdigest()}  {n}\n" for n, d in files.items()))
    return buffer.getvalue()


def manifest(data, *trust):
    verification = VALIDATOR.verify(data, [root().pem, *trust])
    return verification.verified, next(each.status for each in verification.checks if each.name == "manifest")


def test_zipped_again_it_still_verifies():
    assert manifest(repacked(members(package()))) == (True, "ok")


FORGERIES = {
    "the failing test removed": lambda files: {name: data for name, data in files.items() if "(2)" not in name},
    "the cover removed": lambda files: {name: data for name, data in files.items() if name != "cover.pdf"},
    "a document changed": lambda files: files | {"documents/invoice.txt": b"forged"},
    "a document added": lambda files: files | {"documents/waiver.txt": b"forged"},
    "a report as the cover": lambda files: files | {"cover.pdf": files["reports/record.pdf"]},
    "an old cover": lambda files: files | {"cover.pdf": members(STORED.read("0.1.0.zip"))["cover.pdf"]},
}


@pytest.mark.parametrize("forgery", FORGERIES)
def test_forgeries(forgery):
    assert manifest(repacked(FORGERIES[forgery](members(package()))), STORED.read("root.pem")) == (
        False,
        "file_changed",
    )


def test_an_unsigned_cover_protects_nothing():
    checks = VALIDATOR.verify(VALIDATOR.package([check("tw-car-crankcase")])).checks
    assert [each.status for each in checks if each.name == "manifest"] == ["unprotected"]


def test_a_second_person_signs_the_cover():
    twice = VALIDATOR.sign(package(), identity("Head", root()).p12, PASSPHRASE)
    assert manifest(twice) == (True, "ok")
    assert [each.status for each in VALIDATOR.verify(twice, [root().pem]).checks if each.file == "cover.pdf"] == [
        "ok"
    ] * 2
    with pytest.raises(InputError, match="older package"):
        sign(STORED.read("0.1.0.zip"))


@pytest.mark.parametrize(("name", "status"), [("0.1.0.zip", "unprotected"), ("with-manifest.zip", "ok")])
def test_stored_packages_open(name, status):
    checks = VALIDATOR.verify(STORED.read(name), [STORED.read("root.pem")]).checks
    assert {each.status for each in checks if each.name not in ("manifest", "result")} == {"ok"}
    assert [each.status for each in checks if each.name == "manifest"] == [status]


def test_a_package_that_is_signed_afterwards_protects_its_reports():
    late = sign(VALIDATOR.package([check("tw-car-crankcase")]))
    assert manifest(late) == (True, "ok")
    changed = repacked(members(late) | {"reports/record.pdf": members(package())["reports/record (2).pdf"]})
    assert manifest(changed) == (False, "file_changed")
