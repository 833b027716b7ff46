"""What every request passes first: the host name, the token, and the bounds on size, time and concurrency."""

import asyncio
import hmac
from collections.abc import Collection
from dataclasses import dataclass

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from shedcheck.bundle.catalog import Catalog
from shedcheck.web.problems import own_fault, problem

_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data: blob:; frame-ancestors 'none'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


@dataclass(frozen=True)
class Bounds:
    token: str | None
    hosts: Collection[str] | None
    max_upload: int
    timeout: float
    max_requests: int


def _is_open(scope: Scope) -> bool:
    """The page, the description and the health check need no token, wherever the app is mounted. All else does."""
    path, root = scope["path"], scope.get("root_path", "")
    own = path.removeprefix(root) if path.startswith(f"{root}/") or path == root else path
    return own in ("", "/", "/openapi.json", "/favicon.ico", "/v1/health") or own.startswith("/static/")


class Guard:
    def __init__(self, app: ASGIApp, bounds: Bounds, catalog: Catalog) -> None:
        self._app, self._bounds, self._catalog, self._active = app, bounds, catalog, 0
        self._too_large = f"The request is larger than {bounds.max_upload} bytes."

    def _refusal(self, headers: Headers, is_api: bool) -> Response | None:
        bounds, host = self._bounds, headers.get("host", "")
        name = host[1:].partition("]")[0] if host.startswith("[") else host.partition(":")[0]
        if bounds.hosts is not None and name.lower() not in bounds.hosts:
            return problem(400, "This service does not answer to that host name.")
        if not is_api:
            return None
        scheme, _space, given = headers.get("authorization", "").partition(" ")
        if bounds.token and not (
            scheme.lower() == "bearer" and hmac.compare_digest(given.encode("latin-1"), bounds.token.encode())
        ):
            return problem(401, "Send the token as “Authorization: Bearer …”.", headers={"WWW-Authenticate": "Bearer"})
        length = headers.get("content-length", "")
        if length.isdecimal() and int(length[:20]) > bounds.max_upload:
            return problem(413, self._too_large)
        if self._active >= bounds.max_requests:
            return problem(429, "Too many requests are under way. Try again shortly.", headers={"Retry-After": "2"})
        return None

    def _bounded(self, receive: Receive) -> Receive:
        deadline, received, complete = asyncio.get_running_loop().time() + self._bounds.timeout, 0, False

        async def bounded() -> Message:
            nonlocal received, complete
            try:
                async with asyncio.timeout_at(None if complete else deadline):
                    message = await receive()
            except TimeoutError:
                raise HTTPException(408, "The upload took too long.") from None
            received, complete = received + len(message.get("body", b"")), not message.get("more_body")
            if received > self._bounds.max_upload:
                raise HTTPException(413, self._too_large)
            return message

        return bounded

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return

        answered = False

        async def send_with_headers(message: Message) -> None:
            nonlocal answered
            if message["type"] == "http.response.start":
                answered = True
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        is_api = not _is_open(scope)
        if refusal := self._refusal(Headers(scope=scope), is_api):
            await refusal(scope, receive, send_with_headers)
            return
        self._active += is_api
        try:
            await self._app(scope, self._bounded(receive), send_with_headers)
        except Exception as error:
            # Left to the server, it would be logged with its message, which may quote a record.
            response = own_fault(error, scope, self._catalog)
            if not answered:
                await response(scope, receive, send_with_headers)
        finally:
            self._active -= is_api
