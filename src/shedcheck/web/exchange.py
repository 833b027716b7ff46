"""What the routes share: uploads, downloads, and their description."""

from collections.abc import Sequence
from pathlib import PureWindowsPath
from typing import Annotated, Any
from urllib.parse import quote

import msgspec
from fastapi import File as Upload
from fastapi import HTTPException, Query, Request, Response, UploadFile
from starlette.datastructures import FormData

from shedcheck.model.assessment import File
from shedcheck.reading import limits
from shedcheck.reading.sources import load
from shedcheck.reports.names import with_ending
from shedcheck.web.tasks import Submission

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
)
Uploads = Annotated[Sequence[UploadFile], Upload()]
Lab = Annotated[Sequence[UploadFile], Upload(description="The files of a laboratory's folder, or zips of them.")]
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


async def files(uploads: Sequence[UploadFile]) -> list[File]:
    limits.check("", "parts", len(uploads))
    return [load(File(PureWindowsPath(upload.filename or "").name, await upload.read())) for upload in uploads]


async def lab_files(uploads: Sequence[UploadFile]) -> list[File]:
    """Their names keep their folders, which are only shown and compared."""
    return [File((upload.filename or "").replace("\\", "/"), await upload.read()) for upload in uploads]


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
    record: UploadFile,
    parts: Uploads,
    reviews: Uploads,
    lab: Uploads,
    procedure: str | None,
    test: str | None,
    others: Uploads = (),
) -> Submission:
    main, *more = await files([record, *parts])
    return Submission(main, more, procedure, test, await files(reviews), await files(others), await lab_files(lab))
