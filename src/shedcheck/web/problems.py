"""Errors as RFC 9457 problem details."""

import logging
import traceback
from collections.abc import Mapping, Sequence
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from starlette.exceptions import HTTPException
from starlette.types import Scope

from shedcheck.bundle.catalog import Catalog
from shedcheck.model.errors import InputError, MissingExtra, ReaderFault, refusal
from shedcheck.model.messages import _
from shedcheck.reading.spelling.text import printable

log = logging.getLogger("shedcheck.web")
MEDIA_TYPE = "application/problem+json"
_TEXT = {"type": "string"}
_ENTRY = {
    "type": "object",
    "properties": {
        "file": _TEXT,
        "place": _TEXT,
        "message": _TEXT,
        "translations": {"type": "object", "additionalProperties": _TEXT},
    },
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
    for status in (400, 401, 404, 408, 413, 422, 429, 500, 501, 503, 504)
}


class Fault(Exception):
    """The service's own. Its text holds nothing of a record."""


class TooSlow(Exception):
    """The work took longer than these seconds."""


def without_content(error: BaseException) -> str:
    """An exception's message may quote a record, so only its kind and its place in the code are told."""
    return f"{type(error).__name__}\n{''.join(traceback.format_tb(error.__traceback__))}".rstrip()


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


def _told(status: int, error: InputError, catalog: Catalog) -> JSONResponse:
    return problem(status, str(error.problems[0]), [each.to_dict() for each in catalog.translated(error).problems])


def own_fault(error: Exception, scope: Scope, catalog: Catalog) -> JSONResponse:
    """Logs it, and gives the answer."""
    route = getattr(scope.get("route"), "path", "a request")
    told: InputError
    if isinstance(error, MissingExtra | ReaderFault):
        status, reason, told = 501 if isinstance(error, MissingExtra) else 500, str(error.problems[0].text), error
    elif isinstance(error, TooSlow):
        status, reason = 504, f"the work took longer than {error} s"
        text = _(
            "The work took longer than {seconds} s and was stopped. Use the command line for this file.",
            seconds=error.args[0],
        )
        told = refusal("", text)
    else:
        status = 500
        reason = str(error) if isinstance(error, Fault) else without_content(error)
        told = refusal("", _("The service failed, through no fault of your files. Try again, or tell whoever runs it."))
    status = 503 if route.endswith("/health") else status
    log.error("%s answered %d: %s", route, status, reason)
    return _told(status, told, catalog)


def handle_errors(app: FastAPI, catalog: Catalog) -> None:
    @app.exception_handler(InputError)
    def unreadable(request: Request, error: InputError) -> JSONResponse:
        if isinstance(error, MissingExtra | ReaderFault):
            return own_fault(error, request.scope, catalog)
        return _told(422, error, catalog)

    @app.exception_handler(RequestValidationError)
    def malformed(_request: Request, error: RequestValidationError) -> JSONResponse:
        return problem(400, "; ".join(f"{'.'.join(map(str, each['loc']))}: {each['msg']}" for each in error.errors()))

    @app.exception_handler(HTTPException)
    def refused(_request: Request, error: HTTPException) -> JSONResponse:
        return problem(error.status_code, str(error.detail), headers=error.headers)
