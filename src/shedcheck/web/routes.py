"""Version 1 of the HTTP API."""

from collections.abc import Sequence
from datetime import date
from typing import Annotated, Literal

from fastapi import APIRouter, Depends, HTTPException, Path, Query, Response, UploadFile
from fastapi import File as Upload

from shedcheck.host.validator import RecordFormat, Validator
from shedcheck.model.messages import Language
from shedcheck.reports.names import MARKED_PDF, with_ending
from shedcheck.reports.stationery import Stationery
from shedcheck.web import problems, tasks
from shedcheck.web.decisions import add_decision_routes
from shedcheck.web.exchange import (
    TYPES,
    Extracts,
    Lab,
    Letterhead,
    Test,
    Uploads,
    download,
    files,
    gives,
    json_response,
    lab_files,
    letterhead,
    only_known_fields,
    submitted,
    typed,
)
from shedcheck.web.runner import Runner
from shedcheck.web.workbench import add_workbench_routes

_ENDINGS = {"pdf": "pdf", "annotated": "xlsx"}
OWN_SCHEMAS = {"Health": {"type": "object", "required": ["status"], "properties": {"status": {"const": "ok"}}}}


def api(validator: Validator, runner: Runner, own: Stationery | None) -> APIRouter:
    router = APIRouter(
        prefix="/v1",
        responses=problems.RESPONSES,
        dependencies=[Depends(only_known_fields)],
        generate_unique_id_function=lambda route: route.name,
    )

    def known(procedure: Annotated[str, Path(examples=["tw-car-2008"])]) -> str:
        if procedure not in validator.procedures:
            raise HTTPException(404, "There is no such procedure. /v1/procedures lists them.")
        return procedure

    chosen = Depends(known)

    @router.get("/health", **typed("Health"))
    async def health() -> Response:
        """200 while the service can work, and 503 when it cannot. It needs no token."""
        await runner.check_health()
        return json_response({"status": "ok"})

    @router.get("/procedures", **typed("ProcedureInfo", many=True))
    def procedures() -> Response:
        """Every procedure, with its title in English and both Chinese scripts."""
        return json_response(validator.describe_procedures())

    @router.get("/procedures/{procedure}/rules", **typed("RuleInfo", many=True))
    def rules(procedure: str = chosen) -> Response:
        """A procedure's rules, each with its figure and clause."""
        return json_response(validator.describe_rules(procedure))

    @router.get("/procedures/{procedure}/fields", **typed("FieldInfo", many=True))
    def fields(procedure: str = chosen) -> Response:
        """A procedure's fields and its tables' columns, to build a form from."""
        return json_response(validator.describe_fields(procedure))

    @router.get("/procedures/{procedure}/template", response_class=Response, responses=gives("xlsx", "xml", "json"))
    async def template(
        procedure: str = chosen, format: RecordFormat = "xlsx", language: Language | None = None, example: bool = False
    ) -> Response:
        """A blank record, or a synthetic conforming one."""
        data = await runner.run(tasks.template, procedure, language, example, format)
        return download(data, procedure + "-example" * example, format)

    @router.post("/procedures/{procedure}/template", response_class=Response, responses=gives("xlsx", "xml", "json"))
    async def short_template(
        procedure: str = chosen,
        lab: Lab = (),
        extracts: Extracts = (),
        answer: Annotated[Sequence[str], Query(description="KEY=VALUE, as in vehicle.sealed_tank=no.")] = (),
        format: RecordFormat = "xlsx",
        language: Language | None = None,
        family: bool = False,
    ) -> Response:
        """A record without what the answers settle, the folder knows or a log has. Or a vehicle `family`'s record."""
        answers = {key: value for key, _sign, value in (each.partition("=") for each in answer)}
        if len(answers) < len(answer) or not all(map(str.strip, answers.values())):
            raise HTTPException(400, "An answer is KEY=VALUE, and each key is given once.")
        data = await runner.run(
            tasks.short_template, procedure, language, format, answers, await lab_files(lab, extracts), family
        )
        return download(data, procedure + "-family" * family, format)

    @router.get("/procedures/{procedure}/schema", response_class=Response, responses=gives("json", "xsd"))
    def schema(procedure: str = chosen, format: Literal["json", "xsd"] = "json") -> Response:
        """The record's JSON Schema or XML Schema."""
        return Response(validator.schema(procedure, format), media_type=TYPES[format])

    @router.get("/plans", **typed("PlanInfo", many=True))
    def plans() -> Response:
        """The plans by which `sample` decides."""
        return json_response(validator.describe_plans())

    @router.get("/which", **typed("Recommendation", many=True))
    def which(
        vehicle: str,
        market: str = "tw",
        standard: str | None = None,
        market_date: date | None = None,
        annual_units: Annotated[int | None, Query(ge=1)] = None,
    ) -> Response:
        """The procedures that apply to a `car` or `motorcycle`, with the evidence to ask for."""
        return json_response(
            validator.which(
                vehicle, market=market, standard=standard, market_date=market_date, annual_units=annual_units
            )
        )

    @router.post("/validate", **typed("Assessment"))
    async def validate(
        record: UploadFile | None = None,
        folder: Annotated[
            Sequence[UploadFile], Upload(description="One test's files in any order, in place of a record.")
        ] = (),
        parts: Uploads = (),
        procedure: str | None = None,
        translations: bool = True,
        charts: bool = True,
        test: Test = None,
        reviews: Uploads = (),
        others: Uploads = (),
        lab: Lab = (),
        extracts: Extracts = (),
    ) -> Response:
        """Judge one record. Any verdict answers 200; unreadable input answers 422."""
        sent = await submitted(record, parts, reviews, lab, extracts, procedure, test, others, folder)
        data = await runner.run(tasks.validate, sent, translations, charts)
        return Response(data, media_type=TYPES["json"])

    @router.post("/render", response_class=Response, responses=gives("pdf", "xlsx"))
    async def render(
        record: UploadFile,
        parts: Uploads = (),
        report: Literal["pdf", "annotated"] = "pdf",
        procedure: str | None = None,
        language: Language | None = None,
        issued: date | None = None,
        stationery: Letterhead = None,
        test: Test = None,
        short: bool = False,
        reviews: Uploads = (),
        others: Uploads = (),
        lab: Lab = (),
        extracts: Extracts = (),
    ) -> Response:
        """Judge one record, and give its PDF, or a marked copy of its workbook or PDF."""
        sent = await submitted(record, parts, reviews, lab, extracts, procedure, test, others)
        data = await runner.run(tasks.render, sent, report, language, issued, await letterhead(stationery, own), short)
        if report == "annotated" and data.startswith(b"%PDF"):
            return download(data, with_ending(sent.name, MARKED_PDF), "pdf")
        return download(data, sent.name, _ENDINGS[report])

    @router.post("/verify", **typed("Verification"))
    async def verify(report: UploadFile, trust: Uploads = ()) -> Response:
        """Check a PDF report or a package against the given root certificates."""
        main, *roots = await files([report, *trust])
        return Response(await runner.run(tasks.verify, main, roots), media_type=TYPES["json"])

    @router.post("/package", response_class=Response, responses=gives("zip"))
    async def package(
        records: Annotated[list[UploadFile], Upload(min_length=1)],
        parts: Uploads = (),
        documents: Uploads = (),
        test: Test = None,
        reviews: Uploads = (),
        lab: Lab = (),
        extracts: Extracts = (),
        procedure: str | None = None,
        language: Language | None = None,
        issued: date | None = None,
        stationery: Letterhead = None,
    ) -> Response:
        """One zip of a vehicle family's reports, originals and documents."""
        data = await runner.run(
            tasks.package,
            await files(records, extracts),
            await files(parts, extracts),
            await files(documents),
            await files(reviews),
            await lab_files(lab, extracts),
            procedure,
            test,
            language,
            issued,
            await letterhead(stationery, own),
        )
        return download(data, "package", "zip")

    surveyed = typed("Survey")
    surveyed["responses"][200]["content"] |= gives("pdf", "txt")[200]["content"]

    @router.post("/lab", **surveyed)
    async def survey(
        lab: Annotated[list[UploadFile], Upload(min_length=1)],
        tests: Uploads = (),
        extracts: Extracts = (),
        on: date | None = None,
        procedure: str | None = None,
        format: Literal["json", "pdf", "text"] = "json",
        language: Language | None = None,
        issued: date | None = None,
        stationery: Letterhead = None,
    ) -> Response:
        """What is due in a laboratory's folder, its control charts, and the `tests` that a failed check puts in doubt."""
        sent = (await lab_files(lab, extracts), (await lab_files(tests, extracts))[0])
        data = await runner.run(
            tasks.survey, *sent, on, procedure, format, language, issued, await letterhead(stationery, own)
        )
        if format == "json":
            return Response(data, media_type=TYPES["json"])
        return download(data, "laboratory", "txt" if format == "text" else format)

    add_decision_routes(router, runner, own)
    add_workbench_routes(router, runner)
    return router
