"""What is refused in a PDF before any page is read, and the record that one of our own carries."""

import base64
import io
import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

import pikepdf

from shedcheck.model.assessment import Assessment, File
from shedcheck.model.errors import DAMAGED, PROTECTED, refusal
from shedcheck.model.messages import _
from shedcheck.model.review import MOST_REVIEWS
from shedcheck.reading import limits
from shedcheck.reading.formats.documents.kinds import RESULT_ATTACHMENT, REVISION_KEY


@contextmanager
def opened(file: File) -> Iterator[pikepdf.Pdf]:
    # A reader would mend a file that was cut off, and its last pages would be lost in silence.
    if b"%%EOF" not in file.data.rstrip(b"\0 \r\n")[-1024:]:
        raise refusal(file.name, DAMAGED)
    try:
        with pikepdf.open(io.BytesIO(file.data)) as pdf:
            yield pdf
    except pikepdf.PasswordError:
        raise refusal(file.name, PROTECTED) from None
    except pikepdf.PdfError:
        raise refusal(file.name, DAMAGED) from None


def unpacked_size(stream: pikepdf.Object, most: int) -> int:
    """Worked out no further than just over `most`."""
    filters, data = stream.get("/Filter"), stream.read_raw_bytes()
    for name in iter(filters) if isinstance(filters, pikepdf.Array) else [filters]:
        try:
            if name == "/FlateDecode":
                data = zlib.decompressobj().decompress(data, most + 1)
            elif name == "/ASCII85Decode":
                data = base64.a85decode(data.strip().removeprefix(b"<~").removesuffix(b"~>"))
            else:
                return len(data)
        except (zlib.error, ValueError):
            break
        if len(data) > most:
            break
    return len(data)


def check_size(file: File) -> None:
    with opened(file) as pdf:
        limits.check(file.name, "pages", len(pdf.pages))
        held = [page.obj.get("/Contents") for page in pdf.pages]
        contents = {
            each.objgen
            for one in held
            for each in (iter(one) if isinstance(one, pikepdf.Array) else [one])
            if each is not None
        }
        drawing = others = 0
        for stream in (each for each in pdf.objects if isinstance(each, pikepdf.Stream)):
            if stream.get("/Subtype") == "/Image":
                limits.check(file.name, "pixels", int(stream.get("/Width", 0)) * int(stream.get("/Height", 0)))
            elif stream.objgen in contents or stream.get("/Subtype") == "/Form":
                drawing += unpacked_size(stream, limits.DRAWING_BYTES)
                limits.check(file.name, "drawing", drawing)
            else:
                others += unpacked_size(stream, limits.UNPACKED_BYTES)
                limits.check(file.name, "unpacked", others)


def carried(file: File) -> tuple[Assessment, list[File]] | None:
    """The stored result and the input files, if it is a report of ours."""
    with opened(file) as pdf:
        if RESULT_ATTACHMENT not in pdf.attachments:
            return None
        streams = {
            name: pdf.attachments[name].get_file() for name in list(pdf.attachments)[: limits.PARTS + MOST_REVIEWS + 1]
        }
        size = 0
        for stream in streams.values():
            size += unpacked_size(stream.obj, limits.UNPACKED_BYTES)
            limits.check(file.name, "unpacked", size)
        attached = {name: stream.read_bytes() for name, stream in streams.items()}
    try:
        stored = Assessment.from_dict(json.loads(attached.pop(RESULT_ATTACHMENT, b"")))
    except (ValueError, RecursionError):
        raise refusal(file.name, DAMAGED) from None
    by_hash = {File("", data).sha256: data for data in attached.values()}
    if not stored.inputs or any(each.sha256 not in by_hash for each in stored.inputs):
        raise refusal(
            file.name, _("This report of ours does not carry the files that it was made from. Check those files.")
        )
    return stored, [each.holding(by_hash[each.sha256]) for each in stored.inputs]


def is_ours(file: File) -> bool:
    with opened(file) as pdf:
        return REVISION_KEY in pdf.Root or RESULT_ATTACHMENT in pdf.attachments
