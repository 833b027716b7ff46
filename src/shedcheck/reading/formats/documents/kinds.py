"""Telling a document by its first bytes, with no library loaded."""

from shedcheck.model.assessment import File

# What makes a PDF one of our reports.
RESULT_ATTACHMENT = "shedcheck-result.json"
# In the catalog of every PDF of ours since covers have carried a manifest.
REVISION_KEY = "/ShedcheckRevision"


def is_pdf(file: File) -> bool:
    return file.data[:1024].lstrip(b"\xef\xbb\xbf\0 \r\n\t").startswith(b"%PDF-")


def is_picture(file: File) -> bool:
    return file.data.startswith((b"\x89PNG\r\n", b"\xff\xd8\xff", b"II*\0", b"MM\0*"))


def is_document(file: File) -> bool:
    return is_pdf(file) or is_picture(file) or (file.data.startswith(b"PK") and b"word/document.xml" in file.data)
