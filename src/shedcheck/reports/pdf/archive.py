"""PDF/A-3b: metadata, an sRGB output intent, and attached files. The same content gives the same bytes."""

import io
from collections.abc import Mapping, Sequence
from datetime import date
from functools import cache
from xml.sax.saxutils import escape

import pikepdf
from pikepdf import Array, Dictionary, Name
from PIL import ImageCms

from shedcheck.bundle.version import VERSION
from shedcheck.model.assessment import File
from shedcheck.reading.formats.documents.kinds import RESULT_ATTACHMENT, REVISION_KEY
from shedcheck.reading.spelling.text import printable
from shedcheck.reports.names import MANIFEST_ATTACHMENT, attachment_names

_XMP = """<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/" xmlns:dc="http://purl.org/dc/elements/1.1/"
 xmlns:xmp="http://ns.adobe.com/xap/1.0/" xmlns:pdf="http://ns.adobe.com/pdf/1.3/">
<pdfaid:part>3</pdfaid:part><pdfaid:conformance>B</pdfaid:conformance>
<dc:title><rdf:Alt><rdf:li xml:lang="x-default">{title}</rdf:li></rdf:Alt></dc:title>
<xmp:CreateDate>{day}T00:00:00Z</xmp:CreateDate><xmp:CreatorTool>shedcheck {version}</xmp:CreatorTool>
</rdf:Description></rdf:RDF></x:xmpmeta>
<?xpacket end="w"?>"""


@cache
def _srgb() -> bytes:
    profile = bytearray(ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes())
    # Bytes 24 to 35 hold the moment at which the profile was made.
    profile[24:36] = b"\x07\xd0\x00\x01\x00\x01" + bytes(6)
    return bytes(profile)


def _attach(pdf: pikepdf.Pdf, name: str, data: bytes, kind: str, relationship: str, day: date) -> pikepdf.Object:
    stamp = f"D:{day:%Y%m%d}000000Z"
    spec = pikepdf.AttachedFileSpec(
        pdf,
        data,
        description=name,
        filename=name,
        mime_type=kind,
        creation_date=stamp,
        mod_date=stamp,
        relationship=Name(relationship),
    )
    pdf.attachments[name] = spec
    return spec.obj


def archival(
    pages: bytes,
    title: str,
    language: str,
    issued: date,
    inputs: Sequence[File] = (),
    result: bytes = b"",
    manifest: bytes = b"",
    reviews: Mapping[str, bytes] | None = None,
) -> bytes:
    with pikepdf.open(io.BytesIO(pages)) as pdf:
        del pdf.trailer["/Info"]
        del pdf.trailer["/ID"]
        metadata = _XMP.format(title=escape(printable(title)), day=issued.isoformat(), version=VERSION).encode()
        pdf.Root.Metadata = pdf.make_stream(metadata, Type=Name.Metadata, Subtype=Name.XML)
        intent = Dictionary(
            Type=Name.OutputIntent,
            S=Name.GTS_PDFA1,
            OutputConditionIdentifier="sRGB",
            DestOutputProfile=pdf.make_stream(_srgb(), N=3),
        )
        pdf.Root.OutputIntents = Array([intent])
        pdf.Root.Lang = language
        pdf.Root[REVISION_KEY] = 2
        pdf.Root.ViewerPreferences = Dictionary(DisplayDocTitle=True)
        if result:
            named = zip(attachment_names(file.name for file in inputs), inputs, strict=True)
            attached = [
                _attach(pdf, name, file.data, "application/octet-stream", "/Source", issued) for name, file in named
            ]
            attached += [
                _attach(pdf, name, data, "text/plain", "/Supplement", issued) for name, data in (reviews or {}).items()
            ]
            pdf.Root.AF = Array(
                [*attached, _attach(pdf, RESULT_ATTACHMENT, result, "application/json", "/Data", issued)]
            )
        if manifest:
            pdf.Root.AF = Array([_attach(pdf, MANIFEST_ATTACHMENT, manifest, "text/plain", "/Data", issued)])
        buffer = io.BytesIO()
        pdf.save(buffer, deterministic_id=True, force_version="1.7", fix_metadata_version=False)
    return buffer.getvalue()
