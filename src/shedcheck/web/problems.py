"""Errors as RFC 9457 problem details."""

from collections.abc import Mapping, Sequence
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from starlette.exceptions import HTTPException

from shedcheck.bundle.catalog import Catalog
from shedcheck.model.errors import InputError
from shedcheck.reading.spelling.text import printable

MEDIA_TYPE = "application/problem+json"
_TEXT = {"type": "string"}
_ENTRY = {
    "type": "object",
    "properties": {"file": _TEXT, "place": _TEXT, "message": _TEXT, "translations": {"type": "object"}},
}
SCHEMA = {
    "type": "object",
    "required": ["type", "title", "status", "detail"],
    "properties": {
        "type": _TEXT,
        "title": _TEXT,
        "status": {"type": "integer"},
        "detail": _TEXT,
        "problems": {"type": "array", "items": _ENTRY},
    },
}
RESPONSES: dict[int | str, dict[str, Any]] = {
    status: {
        "description": HTTPStatus(status).phrase,
        "content": {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}},
    }
    for status in (400, 401, 404, 408, 413, 422, 429)
}


def problem(
    status: int, detail: str, problems: Sequence[Mapping[str, object]] = (), headers: Mapping[str, str] | None = None
) -> JSONResponse:
    body = {
        "type": "about:blank",
        "title": HTTPStatus(status).phrase,
        "status": status,
        "detail": printable(detail),
        "problems": problems,
    }
    return JSONResponse(body, status, headers, MEDIA_TYPE)


def handle_errors(app: FastAPI, catalog: Catalog) -> None:
    @app.exception_handler(InputError)
    def unreadable(_request: Request, error: InputError) -> JSONResponse:
        return problem(422, str(error.problems[0]), [each.to_dict() for each in catalog.translated(error).problems])

    @app.exception_handler(RequestValidationError)
    def malformed(_request: Request, error: RequestValidationError) -> JSONResponse:
        return problem(400, "; ".join(f"{'.'.join(map(str, each['loc']))}: {each['msg']}" for each in error.errors()))

    @app.exception_handler(HTTPException)
    def refused(_request: Request, error: HTTPException) -> JSONResponse:
        return problem(error.status_code, str(error.detail), headers=error.headers)
