"""The routes that lead from a verdict to a decision."""

from datetime import date
from typing import Annotated, Literal

from fastapi import APIRouter, Response, UploadFile
from fastapi import File as Upload

from shedcheck.model.messages import Language
from shedcheck.reports.names import with_ending
from shedcheck.reports.stationery import Stationery
from shedcheck.web import tasks
from shedcheck.web.exchange import TYPES, Lab, Test, Uploads, download, files, gives, lab_files, submitted, typed
from shedcheck.web.runner import Runner

_ENDINGS = {"text": "txt"}


def add_decision_routes(router: APIRouter, runner: Runner, stationery: Stationery | None) -> None:
    @router.post("/request", response_class=Response, responses=gives("pdf", "txt", "xlsx"))
    async def request(
        record: UploadFile,
        parts: Uploads = (),
        reviews: Uploads = (),
        lab: Lab = (),
        format: Literal["pdf", "text", "xlsx"] = "pdf",
        procedure: str | None = None,
        test: Test = None,
        language: Language | None = None,
        issued: date | None = None,
    ) -> Response:
        """The letter that asks the laboratory for what is open, or with `xlsx` the workbook for its reply."""
        sent = await submitted(record, parts, reviews, lab, procedure, test)
        data = await runner.run(tasks.request, sent, format, language, issued, stationery)
        name = with_ending(sent.record.name, "-reply.xlsx" if format == "xlsx" else "-request.pdf")
        return download(data, name, _ENDINGS.get(format, format))

    @router.post("/review", response_class=Response, responses=gives("toml"))
    async def review(
        record: UploadFile,
        parts: Uploads = (),
        reviews: Uploads = (),
        lab: Lab = (),
        procedure: str | None = None,
        test: Test = None,
        language: Language | None = None,
    ) -> Response:
        """The draft of a review. What still holds of the `reviews` is carried over."""
        sent = await submitted(record, parts, reviews, lab, procedure, test)
        data = await runner.run(tasks.draft_review, sent, language)
        return download(data, with_ending(sent.record.name, "-review.toml"), "toml")

    compared = typed("Comparison")
    compared["responses"][200]["content"] |= gives("pdf", "txt")[200]["content"]

    @router.post("/compare", **compared)
    async def compare(
        old: Annotated[list[UploadFile], Upload(min_length=1)],
        new: Annotated[list[UploadFile], Upload(min_length=1)],
        lab: Lab = (),
        format: Literal["json", "pdf", "text"] = "json",
        procedure: str | None = None,
        language: Language | None = None,
        issued: date | None = None,
    ) -> Response:
        """What changed. Each side is a record and then its parts, or a report of ours."""
        data = await runner.run(
            tasks.compare,
            await files(old),
            await files(new),
            await lab_files(lab),
            procedure,
            format,
            language,
            issued,
            stationery,
        )
        if format == "json":
            return Response(data, media_type=TYPES["json"])
        return download(data, "comparison", _ENDINGS.get(format, format))

    @router.post("/summary", response_class=Response, responses=gives("xlsx", "jsonl", "txt"))
    async def summary(
        results: Annotated[list[UploadFile], Upload(min_length=1)],
        format: Literal["xlsx", "jsonl", "text"] = "xlsx",
        language: Language | None = None,
    ) -> Response:
        """Results of `validate` side by side. A file holds one, or one on each line."""
        data = await runner.run(tasks.summary, await files(results), format, language)
        return download(data, "summary", _ENDINGS.get(format, format))
