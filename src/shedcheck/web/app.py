"""The ASGI application."""

from collections.abc import AsyncIterator, Collection
from contextlib import asynccontextmanager
from typing import Any

import msgspec
from fastapi import FastAPI

from shedcheck.bundle.version import VERSION
from shedcheck.host.describe import FieldInfo, PlanInfo, ProcedureInfo, RuleInfo
from shedcheck.host.routing import Recommendation
from shedcheck.host.validator import Validator, default_validator
from shedcheck.model.comparison import Comparison
from shedcheck.model.sample import Sample
from shedcheck.model.survey import Survey
from shedcheck.model.verification import Verification
from shedcheck.reading.viewing import View
from shedcheck.reports.stationery import Stationery
from shedcheck.web import problems
from shedcheck.web.guard import Bounds, Guard
from shedcheck.web.page import page
from shedcheck.web.routes import OWN_SCHEMAS, api
from shedcheck.web.runner import Runner
from shedcheck.writing.schemas import result_components


def _complete(document: dict[str, Any], token: bool) -> None:
    """Add the schemas that FastAPI does not derive."""
    reference = "#/components/schemas/{name}"
    others = msgspec.json.schema_components(
        [Verification, Comparison, Survey, Sample, PlanInfo, ProcedureInfo, RuleInfo, FieldInfo, Recommendation, View],
        ref_template=reference,
    )
    document["components"]["schemas"] |= {
        **result_components(reference),
        **others[1],
        **OWN_SCHEMAS,
        "Problem": problems.SCHEMA,
    }
    if token:
        document["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
        document["security"] = [{"token": []}]
        document["paths"]["/v1/health"]["get"]["security"] = []


def create_app(
    validator: Validator | None = None,
    *,
    token: str | None = None,
    hosts: Collection[str] | None = None,
    stationery: Stationery | None = None,
    jobs: int = 2,
    max_upload: int = 32 << 20,
    timeout: float = 60,
    max_requests: int = 32,
) -> FastAPI:
    """The page and the API, to serve or to mount.

    `hosts` are the host names that it answers to; None is any. `max_upload` is in bytes. `timeout` bounds, in seconds,
    the upload and the work of a request, each. Beyond `max_requests` at once, it answers 429.
    """
    validator = validator or default_validator()
    runner, catalog = Runner(validator, jobs, timeout), validator.catalog

    @asynccontextmanager
    async def lifespan(_app: FastAPI) -> AsyncIterator[None]:
        try:
            yield
        finally:
            runner.close()

    # FastAPI's own documentation pages load from a CDN, so they are off.
    app = FastAPI(title="shedcheck", version=VERSION, docs_url=None, redoc_url=None, lifespan=lifespan)
    app.include_router(api(validator, runner, stationery))
    app.include_router(page(catalog), include_in_schema=False)
    problems.handle_errors(app, catalog)
    app.add_middleware(Guard, bounds=Bounds(token, hosts, max_upload, timeout, max_requests), catalog=catalog)
    derive = app.openapi

    def openapi() -> dict[str, Any]:
        document = derive()
        if "Problem" not in document["components"]["schemas"]:
            _complete(document, bool(token))
        return document

    app.openapi = openapi  # type: ignore[method-assign]
    return app
