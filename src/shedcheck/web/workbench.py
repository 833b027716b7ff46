"""The routes that let a person see a file, correct how it is read, and keep that for the next."""

import io
import json
import os
import zipfile
from collections.abc import Sequence
from typing import Annotated
from urllib.parse import quote

from fastapi import APIRouter, Form, Query, Response, UploadFile
from fastapi import File as Upload

from shedcheck.host.validator import Validator
from shedcheck.model.assessment import File
from shedcheck.model.errors import refusal
from shedcheck.model.messages import _
from shedcheck.reading.archives import expanded
from shedcheck.reading.sources import Names
from shedcheck.reports.names import safe_name
from shedcheck.web.exchange import TYPES, Extracts, Test, Uploads, download, files, gives, lab_files, submitted, typed
from shedcheck.web.runner import Runner
from shedcheck.web.tasks import Submission

Several = Annotated[list[UploadFile], Upload(min_length=1)]
_MOST_MEMBERS = 5000


def _extract(validator: Validator, file: File) -> bytes:
    return validator.extract(file) or b"{}"


def _index(validator: Validator, lab: Sequence[File], earlier: bytes) -> bytes:
    return validator.laboratory(lab, index=earlier).index


def _view(validator: Validator, file: File, procedure: str | None, start: int) -> bytes:
    return json.dumps(validator.view(file, procedure=procedure, start=start), ensure_ascii=False).encode()


def _page(validator: Validator, file: File, number: int) -> bytes:
    return validator.draw_page(file, number)


def _mapping(validator: Validator, sent: Submission, earlier: File | None, corrections: str) -> bytes:
    try:
        tree = json.loads(corrections)
    except (ValueError, RecursionError) as error:
        raise refusal("", _("The corrections cannot be read: {reason}. Correct them.", reason=str(error))) from None
    assert sent.record
    return validator.correct(
        sent.record, sent.parts, corrections=tree, mapping=earlier, procedure=sent.procedure, test=sent.test
    )


def _unpacked(validator: Validator, file: File, boundary: str) -> bytes:
    members = list(expanded(file, validator.catalog))
    if len(members) > _MOST_MEMBERS:
        raise refusal(
            file.name,
            _(
                "It has more than {limit} {things}. Leave out what the test does not need.",
                limit=_MOST_MEMBERS,
                things=_("files"),
            ),
        )
    heading = '--{}\r\nContent-Disposition: form-data; name="files"; filename="{}"\r\n\r\n'
    parts = (heading.format(boundary, quote(each.name)).encode() + each.data + b"\r\n" for each in members)
    return b"".join(parts) + f"--{boundary}--\r\n".encode()


def _packed(_validator: Validator, members: Sequence[File]) -> bytes:
    names = Names()
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for each in members:
            archive.writestr(names.distinct("/".join(map(safe_name, each.name.split("/")))), each.data)
    return buffer.getvalue()


def add_workbench_routes(router: APIRouter, runner: Runner) -> None:
    @router.post("/extract", response_class=Response, responses=gives("json"))
    async def extract(file: UploadFile) -> Response:
        """What was read from a PDF, a Word file or a scan. Sent among `extracts`, it spares doing so again."""
        return Response(await runner.run(_extract, *await files([file])), media_type=TYPES["json"])

    @router.post("/lab/index", response_class=Response, responses=gives("index"))
    async def lab_index(lab: Several, extracts: Extracts = ()) -> Response:
        """The index of a laboratory's files. Sent among `extracts`, it spares reading those that did not change."""
        kept, index = await lab_files(lab, extracts)
        return download(await runner.run(_index, kept, index), "lab", "index")

    @router.post("/view", **typed("View"))
    async def view(
        file: UploadFile, extracts: Extracts = (), procedure: str | None = None, start: Annotated[int, Query(ge=0)] = 0
    ) -> Response:
        """A file's cells, a thousand rows from `start`, with its pages' sizes and its logs' channels."""
        [read] = await files([file], extracts)
        return Response(await runner.run(_view, read, procedure, start), media_type=TYPES["json"])

    @router.post("/page", response_class=Response, responses=gives("jpg"))
    async def page(file: UploadFile, number: Annotated[int, Query(ge=1)] = 1) -> Response:
        """One page of a PDF or a picture."""
        [read] = await files([file])
        return Response(await runner.run(_page, read, number), media_type=TYPES["jpg"])

    @router.post("/mapping", response_class=Response, responses=gives("toml"))
    async def mapping(
        record: UploadFile,
        corrections: Annotated[str, Form(description="JSON with any of accept, cells, logs and date_order.")],
        parts: Uploads = (),
        mapping: UploadFile | None = None,
        extracts: Extracts = (),
        procedure: str | None = None,
        test: Test = None,
    ) -> Response:
        """The `mapping` so far, or a new one, with what a person accepted or pointed at."""
        sent = await submitted(record, parts, (), (), extracts, procedure, test)
        earlier = (await files([mapping]))[0] if mapping else None
        data = await runner.run(_mapping, sent, earlier, corrections)
        return download(data, (earlier or sent.record or File("mapping", b"")).name, "toml")

    @router.post("/unpack", response_class=Response, responses=gives("form"))
    async def unpack(file: UploadFile) -> Response:
        """A zip's members as a form. Each file's name is its path, percent-encoded."""
        boundary, [read] = os.urandom(16).hex(), await files([file])
        data = await runner.run(_unpacked, read, boundary)
        return Response(data, media_type=f"{TYPES['form']}; boundary={boundary}")

    @router.post("/pack", response_class=Response, responses=gives("zip"))
    async def pack(lab: Several) -> Response:
        """A laboratory's files as one zip, under their paths."""
        return download(await runner.run(_packed, (await lab_files(lab))[0]), "laboratory", "zip")
