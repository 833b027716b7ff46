"""The routes that lead from a verdict to a decision."""

from datetime import date
from typing import Annotated, Literal

from fastapi import APIRouter, Response, UploadFile
from fastapi import File as Upload

from shedcheck.model.messages import Language
from shedcheck.reports.names import with_ending
from shedcheck.reports.stationery import Stationery
from shedcheck.web import tasks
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
    lab_files,
    letterhead,
    submitted,
    typed,
)
from shedcheck.web.runner import Runner

_ENDINGS = {"text": "txt"}


def add_decision_routes(router: APIRouter, runner: Runner, own: Stationery | None) -> None:
    @router.post("/request", response_class=Response, responses=gives("pdf", "txt", "xlsx"))
    async def request(
        record: UploadFile,
        parts: Uploads = (),
        reviews: Uploads = (),
        lab: Lab = (),
        extracts: Extracts = (),
        format: Literal["pdf", "text", "xlsx"] = "pdf",
        procedure: str | None = None,
        test: Test = None,
        language: Language | None = None,
        issued: date | None = None,
        stationery: Letterhead = None,
    ) -> Response:
        """The letter that asks the laboratory for what is open, or with `xlsx` the workbook for its reply."""
        sent = await submitted(record, parts, reviews, lab, extracts, procedure, test)
        data = await runner.run(tasks.request, sent, format, language, issued, await letterhead(stationery, own))
        name = with_ending(sent.name, "-reply.xlsx" if format == "xlsx" else "-request.pdf")
        return download(data, name, _ENDINGS.get(format, format))

    @router.post("/review", response_class=Response, responses=gives("toml", "json"))
    async def review(
        record: UploadFile,
        parts: Uploads = (),
        reviews: Uploads = (),
        lab: Lab = (),
        extracts: Extracts = (),
        procedure: str | None = None,
        test: Test = None,
        language: Language | None = None,
        format: Literal["toml", "json"] = "toml",
    ) -> Response:
        """The draft of a review. What still holds of the `reviews` is carried over."""
        sent = await submitted(record, parts, reviews, lab, extracts, procedure, test)
        data = await runner.run(tasks.draft_review, sent, language, format == "json")
        return download(data, with_ending(sent.name, "-review.toml"), format)

    compared = typed("Comparison")
    compared["responses"][200]["content"] |= gives("pdf", "txt")[200]["content"]

    @router.post("/compare", **compared)
    async def compare(
        old: Annotated[list[UploadFile], Upload(min_length=1)],
        new: Annotated[list[UploadFile], Upload(min_length=1)],
        lab: Lab = (),
        extracts: Extracts = (),
        format: Literal["json", "pdf", "text"] = "json",
        old_test: Test = None,
        new_test: Test = None,
        procedure: str | None = None,
        language: Language | None = None,
        issued: date | None = None,
        stationery: Letterhead = None,
    ) -> Response:
        """What changed. Each side is a record and then its parts, or a report of ours."""
        data = await runner.run(
            tasks.compare,
            await files(old, extracts),
            await files(new, extracts),
            (old_test, new_test),
            await lab_files(lab, extracts),
            procedure,
            format,
            language,
            issued,
            await letterhead(stationery, own),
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

    sampled = typed("Sample")
    sampled["responses"][200]["content"] |= gives("pdf", "txt")[200]["content"]

    @router.post("/sample", **sampled)
    async def sample(
        results: Annotated[list[UploadFile], Upload(min_length=1)],
        plan: str,
        format: Literal["json", "pdf", "text"] = "json",
        language: Language | None = None,
        issued: date | None = None,
        stationery: Letterhead = None,
    ) -> Response:
        """The decision on several vehicles of a family, from their results of `validate`."""
        paper = await letterhead(stationery, own)
        data = await runner.run(tasks.sample, await files(results), plan, format, language, issued, paper)
        if format == "json":
            return Response(data, media_type=TYPES["json"])
        return download(data, "sample", _ENDINGS.get(format, format))
