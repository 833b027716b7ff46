"""The built-in readers. Each tells its format by content, and loads its library only then."""

import io
import re
import zipfile

from shedcheck.bundle.catalog import Catalog
from shedcheck.hookspecs import hookimpl
from shedcheck.model.assessment import File
from shedcheck.model.errors import DAMAGED, PROTECTED, InputError, refusal
from shedcheck.model.messages import _
from shedcheck.reading import limits
from shedcheck.reading.claims import Reader
from shedcheck.reading.finding.mapped.applying import Mapping
from shedcheck.reading.finding.mapped.format import parse_mapping
from shedcheck.reading.formats.csv_file import open_csv
from shedcheck.reading.formats.decoding import decode, opening
from shedcheck.reading.formats.documents.kinds import is_pdf, is_picture
from shedcheck.reading.formats.json_file import open_json
from shedcheck.reading.spelling.lazy import lazy_pattern

_MAPPING_TABLE = lazy_pattern(
    r"""^(?:\xef\xbb\xbf)?[ \t]*(?:\[+(?:fields|tables\.["'\w])[^\n,;\t]*\]|(?:date_order|decimal|procedure|test)[ \t]*=[ \t]*["'][^\n;\t]+["'])\s*(?:#.*)?$""",
    re.MULTILINE,
)


def _protected(file: File) -> InputError:
    return refusal(file.name, PROTECTED)


def _open_zipped(file: File, _catalog: Catalog) -> object:
    if not file.data.startswith(b"PK"):
        return None
    archive = zipfile.ZipFile(io.BytesIO(file.data))
    limits.check(file.name, "unpacked", sum(member.file_size for member in archive.infolist()))
    members = set(archive.namelist())
    manifest = archive.read("META-INF/manifest.xml") if "META-INF/manifest.xml" in members else b""
    if b"encryption-data" in manifest or any(member.flag_bits & 1 for member in archive.infolist()):
        raise _protected(file)
    if "xl/workbook.xml" in members:
        from shedcheck.reading.formats.xlsx_file import read_xlsx

        return read_xlsx(file, archive)
    if "content.xml" in members:
        from shedcheck.reading.formats.markup_sheets import read_open_document
        from shedcheck.reading.formats.xml_file import stream_elements

        return read_open_document(file.name, stream_elements(file.name, archive.read("content.xml"), "{*}table-row"))
    if "word/document.xml" in members:
        from shedcheck.reading.formats.documents.word_file import read_word

        if archive.getinfo("word/document.xml").file_size > 2 * limits.DRAWING_BYTES:
            raise refusal(file.name, limits.too_large("drawing", 2 * limits.DRAWING_BYTES))
        return read_word(file)
    return None


def _open_pdf(file: File, _catalog: Catalog) -> object:
    if not is_pdf(file):
        return None
    from shedcheck.reading.formats.documents.pdf_file import read_pdf

    return read_pdf(file)


def _open_picture(file: File, _catalog: Catalog) -> object:
    if not is_picture(file):
        return None
    from shedcheck.reading.formats.documents.scans import read_picture

    return read_picture(file)


def _open_binary_workbook(file: File, _catalog: Catalog) -> object:
    if not file.data.startswith(b"\xd0\xcf\x11\xe0"):
        return None
    from xlrd import XLRDError

    from shedcheck.reading.formats.xls_file import read_xls

    if "EncryptedPackage".encode("utf-16-le") in file.data:
        raise _protected(file)
    if "WordDocument".encode("utf-16-le") in file.data and "Workbook".encode("utf-16-le") not in file.data:
        raise refusal(file.name, _("This is Word's old format. Save it as .docx or as a PDF."))
    try:
        return read_xls(file)
    except XLRDError as error:
        if "encrypted" in str(error):
            raise _protected(file) from None
        raise


def _open_markup(file: File, catalog: Catalog) -> object:
    start = opening(file.data)
    if not start.startswith("<"):
        return None
    from shedcheck.reading.formats import dcc, markup_sheets, xml_file

    text = decode(file, catalog).lstrip()
    if re.match(r"(?:<[?!][^>]*>\s*)*<(?:html|table|meta|head|body|style)\b", start, re.IGNORECASE):
        if "</table" not in text[-100_000:].lower():
            raise refusal(file.name, DAMAGED)
        return markup_sheets.read_html(file.name, text)
    root = xml_file.parse_xml(file.name, text.encode(errors="replace"), "utf-8")
    match xml_file.local_name(root):
        case "Workbook":
            return markup_sheets.read_spreadsheet_ml(file.name, root)
        case "digitalCalibrationCertificate":
            return dcc.CertificateDocument(file.name, root)
    return xml_file.XmlDocument(file.name, root)


def _open_mapping(file: File, catalog: Catalog) -> object:
    if len(file.data) > limits.MIB or not _MAPPING_TABLE.search(
        file.data.decode("utf-16" if file.data[:2] == b"\xff\xfe" else "latin-1", "ignore")
    ):
        return None
    return Mapping(file.name, parse_mapping(file.name, decode(file, catalog)))


@hookimpl
def shedcheck_readers() -> list[Reader]:
    return [
        Reader("xlsx, ods and docx", _open_zipped),
        Reader("pdf", _open_pdf),
        Reader("png, jpeg and tiff", _open_picture),
        Reader("xls", _open_binary_workbook),
        Reader("xml, html and dcc", _open_markup),
        Reader("json", open_json),
        Reader("mapping", _open_mapping),
        Reader("csv", open_csv),
    ]
