"""Talking to a SENAITE site: its login, its errors, and trying again."""

import json
import time
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import httpx

from shedcheck import InputError, Problem
from shedcheck.kit import Text, _

Item = dict[str, Any]
T = TypeVar("T")
PAGE, _MOST_PAGES = 25, 400
_LARGEST_ANSWER = 128 << 20
_PAUSES = (1, 4)


class Unavailable(InputError):
    """A fault that may pass. A write that met it may still have been carried out."""


class Forbidden(InputError):
    pass


class Site:
    def __init__(self, url: str, user: str, password: str, transport: httpx.BaseTransport | None = None) -> None:
        try:
            address = httpx.URL(url)
        except httpx.InvalidURL:
            address = httpx.URL()
        self.url = str(address.copy_with(userinfo=b"")).rstrip("/")
        if address.scheme not in ("http", "https") or not address.host:
            raise self.problem(_("SENAITE_URL must be the site's address, like https://lims.example/senaite."))
        self._http = httpx.Client(
            base_url=f"{self.url}/@@API/senaite/v1/", auth=(user, password), timeout=120, transport=transport
        )

    def close(self) -> None:
        self._http.close()

    def problem(self, text: Text, place: str = "", kind: type[InputError] = InputError) -> InputError:
        return kind([Problem(self.url, place, text)])

    def _send(self, method: str, path: str, **more: Any) -> bytes:
        """What is over the size limit is cut just above it, and is then refused as any such file."""
        body = bytearray()
        try:
            with self._http.stream(method, path, **more) as response:
                for chunk in response.iter_bytes():
                    body += chunk
                    if len(body) > _LARGEST_ANSWER:
                        break
        except httpx.HTTPError as error:
            text = _("SENAITE did not answer ({reason}). Check SENAITE_URL.", reason=type(error).__name__)
            raise self.problem(text, path, Unavailable) from None
        if (status := response.status_code) in (401, 403):
            raise self.problem(
                _("SENAITE does not allow this user to do this. Use a login with the role LabManager."), path, Forbidden
            )
        if status != 200:
            text = _("SENAITE answered {status}. Check SENAITE_URL and its log, then run again.", status=status)
            raise self.problem(text, path, Unavailable if status >= 500 or status == 429 else InputError)
        return bytes(body)

    def _parsed(self, body: bytes, path: str) -> Item:
        try:
            return dict(json.loads(body))
        except (ValueError, TypeError):
            raise self.problem(
                _("SENAITE did not answer ({reason}). Check SENAITE_URL.", reason="no JSON"), path
            ) from None

    def read(self, path: str, /, **query: str | int) -> bytes:
        return patiently(lambda: self._send("GET", path, params=query))

    def get(self, path: str, /, **query: str | int) -> Item:
        return self._parsed(self.read(path, **query), path)

    def post(self, path: str, /, **body: object) -> Item:
        """Sent once. Only the caller can tell whether it is safe to send again."""
        answer = self._parsed(self._send("POST", path, json=body), path)
        if not answer.get("items"):
            raise self.problem(_("SENAITE did not answer ({reason}). Check SENAITE_URL.", reason="no item"), path)
        item: Item = answer["items"][0]
        return item

    def search(self, kind: str, /, **query: str | int) -> Iterator[Item]:
        # Pages are asked for by number: the server's own links could name another host, which would get the password.
        for page in range(_MOST_PAGES):
            answer = self.get(kind, **query, limit=PAGE, b_start=page * PAGE)
            yield from answer.get("items", [])
            if not answer.get("next"):
                return
        raise self.problem(_("SENAITE returned too many items, so its filter is not working."), kind)


def patiently(attempt: Callable[[], T]) -> T:
    """`attempt` must be safe to repeat."""
    for pause in _PAUSES:
        try:
            return attempt()
        except Unavailable:
            time.sleep(pause)
    return attempt()
