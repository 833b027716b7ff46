"""The files in a zip."""

import io
import zipfile
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from shedcheck.bundle.catalog import Catalog
from shedcheck.model.assessment import File
from shedcheck.model.errors import DAMAGED, PROTECTED, InputError, refusal
from shedcheck.reading import limits
from shedcheck.reading.formats.decoding import decode
from shedcheck.reading.spelling.text import printable

_WORKBOOK_MEMBERS = {"[Content_Types].xml", "xl/workbook.xml", "mimetype", "content.xml"}
_UTF8_NAMES = 0x800


def is_archive(source: Path | bytes) -> bool:
    """A workbook or a Word file is a zip too, and no archive."""
    try:
        with zipfile.ZipFile(io.BytesIO(source) if isinstance(source, bytes) else source) as archive:
            return _WORKBOOK_MEMBERS.isdisjoint(archive.namelist())
    except (OSError, zipfile.BadZipFile, ValueError, NotImplementedError):
        return False


def member_name(member: zipfile.ZipInfo, catalog: Catalog) -> str:
    """Windows writes names in its own code page, which zipfile takes for code page 437."""
    if member.flag_bits & _UTF8_NAMES or member.filename.isascii():
        return printable(member.filename)
    try:
        return printable(decode(File("", member.filename.encode("cp437")), catalog))
    except (InputError, UnicodeError):
        return printable(member.filename)


def read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str) -> File:
    limits.check(name, "bytes", member.file_size)
    if member.flag_bits & 1:
        raise refusal(name, PROTECTED)
    try:
        return File(PurePosixPath(name).name, archive.read(member))
    except Exception:  # zipfile and its codecs raise many kinds for a damaged file
        raise refusal(name, DAMAGED) from None


def expanded(file: File, catalog: Catalog) -> Iterator[File]:
    """The file itself, or if it is an archive, its members under their paths."""
    if not is_archive(file.data):
        yield file
        return
    with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
        members = sorted((each for each in archive.infolist() if not each.is_dir()), key=lambda each: each.filename)
        limits.check(file.name, "unpacked", sum(each.file_size for each in members))
        for member in members:
            name = member_name(member, catalog).replace("\\", "/")
            yield File(name, read_member(archive, member, f"{file.name}/{name}").data)
