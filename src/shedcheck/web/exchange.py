"""What the routes share: uploads, downloads, and their description."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PureWindowsPath
from typing import Annotated, Any
from urllib.parse import quote

import msgspec
from fastapi import File as Upload
from fastapi import HTTPException, Query, Request, Response, UploadFile
from starlette.datastructures import FormData

from shedcheck.model.assessment import File
from shedcheck.model.errors import refusal
from shedcheck.model.messages import _
from shedcheck.reading import limits
from shedcheck.reading.formats.documents.extracts import extracted_from
from shedcheck.reading.sources import load
from shedcheck.reports.names import with_ending
from shedcheck.reports.stationery import Stationery
from shedcheck.web.tasks import LabFiles, Submission

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
TYPES = {
    "pdf": "application/pdf",
    "xlsx": _XLSX,
    "json": "application/json",
    "xml": "application/xml",
    "xsd": "application/xml",
    "zip": "application/zip",
    "txt": "text/plain; charset=utf-8",
    "toml": "application/toml",
    "jsonl": "application/jsonl",
    "jpg": "image/jpeg",
    "index": "application/octet-stream",
    "form": "multipart/form-data",
}
_LISTS = (
    "parts",
    "trust",
    "records",
    "documents",
    "reviews",
    "others",
    "old",
    "new",
    "results",
    "lab",
    "tests",
    "answer",
    "extracts",
    "folder",
)
Uploads = Annotated[Sequence[UploadFile], Upload()]
Lab = Annotated[Sequence[UploadFile], Upload(description="The files of a laboratory's folder, or zips of them.")]
Extracts = Annotated[
    Sequence[UploadFile], Upload(description="What /v1/extract and /v1/lab/index gave for these files.")
]
Letterhead = Annotated[
    UploadFile | None, Upload(description="JSON with name, address, footer, signatories, and a logo in base64.")
]
Test = Annotated[str | None, Query(max_length=200, description="Which of a document's tests, by its number or name.")]


_FILE = {"type": "string", "format": "binary"}


def gives(*endings: str) -> dict[int | str, dict[str, Any]]:
    return {
        200: {"content": {TYPES[each]: {"schema": {"type": "object"} if each == "json" else _FILE} for each in endings}}
    }


def typed(name: str, many: bool = False) -> dict[str, Any]:
    schema = {"$ref": f"#/components/schemas/{name}"}
    content = {TYPES["json"]: {"schema": {"type": "array", "items": schema} if many else schema}}
    return {"response_class": Response, "responses": {200: {"content": content}}}


def json_response(tree: object) -> Response:
    return Response(msgspec.json.encode(tree), media_type=TYPES["json"])


def download(data: bytes, name: str, ending: str) -> Response:
    disposition = f"attachment; filename*=UTF-8''{quote(with_ending(name, f'.{ending}'), safe='')}"
    return Response(data, media_type=TYPES[ending], headers={"Content-Disposition": disposition})


async def _with_extracts(read: Sequence[File], extracts: Sequence[UploadFile]) -> tuple[list[File], bytes]:
    """Each document with its extract, and any laboratory's index that was sent among those."""
    sent: dict[str, bytes] = {}
    for upload in extracts:
        await upload.seek(0)
        data = await upload.read()
        sent[extracted_from(data) if data.startswith(b"{") else "index"] = data
    return [replace(each, extract=sent.get(each.sha256, b"")) if sent else each for each in read], sent.get(
        "index", b""
    )


async def files(uploads: Sequence[UploadFile], extracts: Sequence[UploadFile] = ()) -> list[File]:
    limits.check("", "parts", len(uploads))
    read = [load(File(PureWindowsPath(upload.filename or "").name, await upload.read())) for upload in uploads]
    return (await _with_extracts(read, extracts))[0]


async def lab_files(uploads: Sequence[UploadFile], extracts: Sequence[UploadFile] = ()) -> LabFiles:
    """Their names keep their folders, which are only shown and compared."""
    read = [File((upload.filename or "").replace("\\", "/"), await upload.read()) for upload in uploads]
    return await _with_extracts(read, extracts)


class _Letterhead(msgspec.Struct, forbid_unknown_fields=True):
    name: str = ""
    address: str = ""
    footer: str = ""
    signatories: tuple[str, ...] = ()
    logo: bytes = b""


async def letterhead(upload: UploadFile | None, own: Stationery | None) -> Stationery | None:
    """A service that has a letterhead issues under no other."""
    if own or not upload:
        return own
    try:
        sent = msgspec.json.decode(await upload.read(), type=_Letterhead)
    except (msgspec.MsgspecError, ValueError) as error:
        raise refusal("", _("The stationery cannot be read: {reason}. Correct it.", reason=str(error))) from None
    return Stationery(sent.name, sent.address, sent.footer, sent.signatories, sent.logo)


async def only_known_fields(request: Request) -> None:
    """FastAPI would drop a misspelt or repeated field, and the verdict would then be on less than was sent."""
    declared = request.scope["route"].dependant
    form = await request.form() if request.method == "POST" else FormData()
    for kind, sent, known in (
        ("query parameter", request.query_params, declared.query_params),
        ("form field", form, declared.body_params),
    ):
        names = [field.alias for field in known]
        for name in sent:
            if name not in names:
                raise HTTPException(
                    400, f"There is no {kind} “{name[:60]}” here. There are: {', '.join(names) or 'none'}."
                )
            if name not in _LISTS and len(sent.getlist(name)) > 1:
                raise HTTPException(400, f"The {kind} “{name}” may be sent only once.")


async def submitted(
    record: UploadFile | None,
    parts: Uploads,
    reviews: Uploads,
    lab: Uploads,
    extracts: Uploads,
    procedure: str | None,
    test: str | None,
    others: Uploads = (),
    folder: Uploads = (),
) -> Submission:
    if bool(record) == bool(folder):
        raise HTTPException(400, "body.record: Send either a record or a folder's files.")
    own = await files([*filter(None, [record]), *parts], extracts)
    return Submission(
        own.pop(0) if record else None,
        own,
        procedure,
        test,
        await files(reviews),
        await files(others),
        await lab_files(lab, extracts),
        await files(folder, extracts),
    )
