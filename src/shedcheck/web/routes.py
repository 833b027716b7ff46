"""Version 1 of the HTTP API."""

from collections.abc import Sequence
from datetime import date
from pathlib import PureWindowsPath
from typing import Annotated, Any, Literal
from urllib.parse import quote

import msgspec
from fastapi import APIRouter, Depends, HTTPException, Path, Query, Request, Response, UploadFile
from fastapi import File as Upload
from starlette.datastructures import FormData

from shedcheck.host.validator import RecordFormat, Validator
from shedcheck.model.assessment import File
from shedcheck.model.messages import Language
from shedcheck.reading import limits
from shedcheck.reading.sources import load
from shedcheck.reports.names import MARKED_PDF, with_ending
from shedcheck.reports.stationery import Stationery
from shedcheck.web import problems, tasks
from shedcheck.web.runner import Runner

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
Test = Annotated[str | None, Query(max_length=200, description="Which of a document's tests, by its number or name.")]


_FILE = {"type": "string", "format": "binary"}
OWN_SCHEMAS = {"Health": {"type": "object", "required": ["status"], "properties": {"status": {"const": "ok"}}}}


def _gives(*endings: str) -> dict[int | str, dict[str, Any]]:
    return {
        200: {
            "content": {_TYPES[each]: {"schema": {"type": "object"} if each == "json" else _FILE} for each in endings}
        }
    }


def _typed(name: str, many: bool = False) -> dict[str, Any]:
    schema = {"$ref": f"#/components/schemas/{name}"}
    content = {_TYPES["json"]: {"schema": {"type": "array", "items": schema} if many else schema}}
    return {"response_class": Response, "responses": {200: {"content": content}}}


def _json(tree: object) -> Response:
    return Response(msgspec.json.encode(tree), media_type=_TYPES["json"])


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


def api(validator: Validator, runner: Runner, stationery: Stationery | None) -> APIRouter:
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

    @router.get("/health", **_typed("Health"))
    async def health() -> Response:
        """200 while the service can work, and 503 when it cannot. It needs no token."""
        await runner.check_health()
        return _json({"status": "ok"})

    @router.get("/procedures", **_typed("ProcedureInfo", many=True))
    def procedures() -> Response:
        """Every procedure, with its title in English and both Chinese scripts."""
        return _json(validator.describe_procedures())

    @router.get("/procedures/{procedure}/rules", **_typed("RuleInfo", many=True))
    def rules(procedure: str = chosen) -> Response:
        """A procedure's rules, each with its figure and clause."""
        return _json(validator.describe_rules(procedure))

    @router.get("/procedures/{procedure}/template", response_class=Response, responses=_gives("xlsx", "xml", "json"))
    async def template(
        procedure: str = chosen, format: RecordFormat = "xlsx", language: Language | None = None, example: bool = False
    ) -> Response:
        """A blank record, or a synthetic conforming one."""
        data = await runner.run(tasks.template, procedure, language, example, format)
        return _download(data, procedure + "-example" * example, format)

    @router.get("/procedures/{procedure}/schema", response_class=Response, responses=_gives("json", "xsd"))
    def schema(procedure: str = chosen, format: Literal["json", "xsd"] = "json") -> Response:
        """The record's JSON Schema or XML Schema."""
        return Response(validator.schema(procedure, format), media_type=_TYPES[format])

    @router.get("/which", **_typed("Recommendation", many=True))
    def which(
        vehicle: str,
        market: str = "tw",
        standard: str | None = None,
        market_date: date | None = None,
        annual_units: Annotated[int | None, Query(ge=1)] = None,
    ) -> Response:
        """The procedures that apply to a `car` or `motorcycle`, with the evidence to ask for."""
        return _json(
            validator.which(
                vehicle, market=market, standard=standard, market_date=market_date, annual_units=annual_units
            )
        )

    @router.post("/validate", **_typed("Assessment"))
    async def validate(
        record: UploadFile,
        parts: Uploads = (),
        procedure: str | None = None,
        translations: bool = True,
        charts: bool = True,
        test: Test = None,
    ) -> Response:
        """Judge one record. Any verdict answers 200; unreadable input answers 422."""
        main, *others = await _files([record, *parts])
        data = await runner.run(tasks.validate, main, others, procedure, test, translations, charts)
        return Response(data, media_type=_TYPES["json"])

    @router.post("/render", response_class=Response, responses=_gives("pdf", "xlsx"))
    async def render(
        record: UploadFile,
        parts: Uploads = (),
        report: Literal["pdf", "annotated"] = "pdf",
        procedure: str | None = None,
        language: Language | None = None,
        issued: date | None = None,
        test: Test = None,
    ) -> Response:
        """Judge one record, and give its PDF, or a marked copy of its workbook or PDF."""
        main, *others = await _files([record, *parts])
        data = await runner.run(tasks.render, main, others, procedure, test, report, language, issued, stationery)
        if report == "annotated" and data.startswith(b"%PDF"):
            return _download(data, with_ending(main.name, MARKED_PDF), "pdf")
        return _download(data, main.name, _ENDINGS[report])

    @router.post("/verify", **_typed("Verification"))
    async def verify(report: UploadFile, trust: Uploads = ()) -> Response:
        """Check a PDF report or a package against the given root certificates."""
        main, *roots = await _files([report, *trust])
        return Response(await runner.run(tasks.verify, main, roots), media_type=_TYPES["json"])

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
        data = await runner.run(
            tasks.package,
            await _files(records),
            await _files(parts),
            await _files(documents),
            procedure,
            language,
            issued,
            stationery,
        )
        return _download(data, "package", "zip")

    return router
