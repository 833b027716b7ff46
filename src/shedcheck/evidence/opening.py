"""What a PDF of ours, or a package, holds."""

import io
import zipfile
from collections import Counter
from dataclasses import dataclass

import pikepdf

from shedcheck.model.assessment import File
from shedcheck.model.errors import InputError, refusal
from shedcheck.model.messages import _
from shedcheck.model.review import MOST_REVIEWS
from shedcheck.reading import limits
from shedcheck.reading.formats.documents.kinds import REVISION_KEY


@dataclass(frozen=True)
class OpenedPdf:
    """`sealed` says that it has a signature or a time stamp. `revised` says that it is younger than package manifests."""

    file: File
    attached: dict[str, bytes]
    sealed: bool
    revised: bool


def unreadable(file: File) -> InputError:
    return refusal(file.name, _("This is not a readable PDF report or package. Get a complete copy."))


def _has_signature(holder: object, key: str, depth: int = 0) -> bool:
    fields = holder.get(key) if isinstance(holder, pikepdf.Dictionary) and depth < 4 else None
    return isinstance(fields, pikepdf.Array) and any(
        isinstance(field, pikepdf.Dictionary)
        and ((field.get("/FT") == "/Sig" and "/V" in field) or _has_signature(field, "/Kids", depth + 1))
        for field in iter(fields)
    )


def open_pdf(file: File) -> OpenedPdf:
    try:
        with pikepdf.open(io.BytesIO(file.data)) as pdf:
            names = list(pdf.attachments)[: limits.PARTS + MOST_REVIEWS + 2]
            attached = {name: pdf.attachments[name].get_file().read_bytes() for name in names}
            sealed = _has_signature(pdf.Root.get("/AcroForm"), "/Fields")
            return OpenedPdf(file, attached, sealed, REVISION_KEY in pdf.Root)
    except (pikepdf.PdfError, pikepdf.PasswordError, RuntimeError, ValueError, LookupError, TypeError):
        raise unreadable(file) from None


def is_package(file: File) -> bool:
    return file.data.startswith(b"PK")


def open_package(package: File) -> tuple[dict[str, File], list[str]]:
    """The files by name, and the names that stand twice."""
    try:
        with zipfile.ZipFile(io.BytesIO(package.data)) as archive:
            limits.check(package.name, "unpacked", sum(member.file_size for member in archive.infolist()))
            names = [member.filename for member in archive.infolist() if member.file_size or not member.is_dir()]
            repeated = [name for name, times in Counter(names).items() if times > 1]
            return {name: File(name, archive.read(name)) for name in names}, repeated
    except InputError:
        raise
    except Exception:  # zipfile and its codecs raise many kinds for a damaged file
        raise unreadable(package) from None
