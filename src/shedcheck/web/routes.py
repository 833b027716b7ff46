"""Version 1 of the HTTP API."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import date
from functools import partial
from pathlib import PureWindowsPath
from typing import Annotated, Any, Literal
from urllib.parse import quote

from fastapi import APIRouter, Depends, HTTPException, Path, Query, Request, Response, UploadFile
from fastapi import File as Upload
from starlette.datastructures import FormData

from shedcheck.host.validator import RecordFormat, Validator
from shedcheck.model.assessment import File
from shedcheck.model.messages import Language
from shedcheck.reading import limits
from shedcheck.reading.sources import load
from shedcheck.reports.names import with_ending
from shedcheck.reports.stationery import Stationery
from shedcheck.web import problems, tasks

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_TYPES = {
    "pdf": "application/pdf",
    "xlsx": _XLSX,
    "json": "application/json",
    "xml": "application/xml",
    "xsd": "application/xml",
    "zip": "application/zip",
}
_ENDINGS = {"pdf": "pdf", "annotated": "xlsx"}
_LISTS = ("parts", "trust", "records", "documents")
Uploads = Annotated[Sequence[UploadFile], Upload()]


def _gives(*endings: str, schema: str = "") -> dict[int | str, dict[str, Any]]:
    body = {"schema": {"$ref": f"#/components/schemas/{schema}"}} if schema else {}
    return {200: {"content": {_TYPES[ending]: body for ending in endings}}}


def _download(data: bytes, name: str, ending: str) -> Response:
    disposition = f"attachment; filename*=UTF-8''{quote(with_ending(name, f'.{ending}'), safe='')}"
    return Response(data, media_type=_TYPES[ending], headers={"Content-Disposition": disposition})


async def _files(uploads: Sequence[UploadFile]) -> list[File]:
    limits.check("", "parts", len(uploads))
    return [load(File(PureWindowsPath(upload.filename or "").name, await upload.read())) for upload in uploads]


async def _only_known_fields(request: Request) -> None:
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


def api(validator: Validator, runner: tasks.Runner, stationery: Stationery | None) -> APIRouter:
    router = APIRouter(
        prefix="/v1",
        responses=problems.RESPONSES,
        dependencies=[Depends(_only_known_fields)],
        generate_unique_id_function=lambda route: route.name,
    )

    def known(procedure: Annotated[str, Path(examples=["tw-car-2008"])]) -> str:
        if procedure not in validator.procedures:
            raise HTTPException(404, "There is no such procedure. /v1/procedures lists them.")
        return procedure

    chosen = Depends(known)

    @router.get("/procedures")
    def procedures() -> list[dict[str, Any]]:
        """Every procedure, with its title in English and both Chinese scripts."""
        return [dict(each) for each in validator.describe_procedures()]

    @router.get("/procedures/{procedure}/rules")
    def rules(procedure: str = chosen) -> list[dict[str, Any]]:
        """A procedure's rules, each with its figure and clause."""
        return [dict(each) for each in validator.describe_rules(procedure)]

    @router.get("/procedures/{procedure}/template", response_class=Response, responses=_gives("xlsx", "xml", "json"))
    async def template(
        procedure: str = chosen, format: RecordFormat = "xlsx", language: Language | None = None, example: bool = False
    ) -> Response:
        """A blank record, or a synthetic conforming one."""
        data = await runner.run(
            procedure, partial(validator.template, procedure, language=language, example=example, format=format)
        )
        return _download(data, procedure + "-example" * example, format)

    @router.get("/procedures/{procedure}/schema", response_class=Response, responses=_gives("json", "xsd"))
    def schema(procedure: str = chosen, format: Literal["json", "xsd"] = "json") -> Response:
        """The record's JSON Schema or XML Schema."""
        return Response(validator.schema(procedure, format), media_type=_TYPES[format])

    @router.get("/which")
    def which(
        vehicle: str,
        market: str = "tw",
        standard: str | None = None,
        market_date: date | None = None,
        annual_units: Annotated[int | None, Query(ge=1)] = None,
    ) -> list[dict[str, Any]]:
        """The procedures that apply to a `car` or `motorcycle`, with the evidence to ask for."""
        return [
            asdict(each)
            for each in validator.which(
                vehicle, market=market, standard=standard, market_date=market_date, annual_units=annual_units
            )
        ]

    @router.post("/validate", response_class=Response, responses=_gives("json", schema="Assessment"))
    async def validate(record: UploadFile, parts: Uploads = (), procedure: str | None = None) -> Response:
        """Judge one record. Any verdict answers 200; unreadable input answers 422."""
        main, *others = await _files([record, *parts])
        data = await runner.run(
            main.name, partial(tasks.render, validator, main, others, procedure, "json", None, None, None)
        )
        return Response(data, media_type=_TYPES["json"])

    @router.post("/render", response_class=Response, responses=_gives("pdf", "xlsx"))
    async def render(
        record: UploadFile,
        parts: Uploads = (),
        report: Literal["pdf", "annotated"] = "pdf",
        procedure: str | None = None,
        language: Language | None = None,
        issued: date | None = None,
    ) -> Response:
        """Judge one record, and give its PDF or its marked workbook."""
        main, *others = await _files([record, *parts])
        data = await runner.run(
            main.name, partial(tasks.render, validator, main, others, procedure, report, language, issued, stationery)
        )
        return _download(data, main.name, _ENDINGS[report])

    @router.post("/verify", response_class=Response, responses=_gives("json", schema="Verification"))
    async def verify(report: UploadFile, trust: Uploads = ()) -> Response:
        """Check a PDF report or a package against the given root certificates."""
        main, *roots = await _files([report, *trust])
        return Response(
            await runner.run(main.name, partial(tasks.verify, validator, main, roots)), media_type=_TYPES["json"]
        )

    @router.post("/package", response_class=Response, responses=_gives("zip"))
    async def package(
        records: Annotated[list[UploadFile], Upload(min_length=1)],
        parts: Uploads = (),
        documents: Uploads = (),
        procedure: str | None = None,
        language: Language | None = None,
        issued: date | None = None,
    ) -> Response:
        """One zip of a vehicle family's reports, originals and documents."""
        work = partial(
            tasks.package,
            validator,
            await _files(records),
            await _files(parts),
            await _files(documents),
            procedure,
            language,
            issued,
            stationery,
        )
        return _download(await runner.run("", work), "package", "zip")

    return router
