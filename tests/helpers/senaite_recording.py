"""Exchanges with a real SENAITE, written down and played back."""

import json
from pathlib import Path

import httpx

from shedcheck import File
from shedcheck.lims.client import Senaite
from shedcheck.lims.connector import Settings, check_sample
from support import VALIDATOR

URL = "http://127.0.0.1:58080/senaite"
PATH = Path(__file__).with_name("senaite_recording.json")
MAPPING = Path(__file__).parents[2] / "templates/mappings/senaite.toml"
# A report's keys hold a digest of the build, so the recording has this in their place.
KEYS = "shedcheck report 000000000000 000000000000"
_USED = {
    "items", "next", "uid", "id", "path", "parent_path", "parent_uid", "review_state", "Attachment", "AttachmentFile", "filename",
    "Remarks", "content", "created", "ClientSampleID", "getClientTitle", "getRequestID", "Keyword", "Result", "Unit",
    "DetectionLimitOperand", "InterimFields", "keyword", "value", "unit", "RetestOf", "ResultType", "AttachmentKeys",
    "roles", "content_type",
}  # fmt: skip


def run(transport, sample, password="", user="admin", mapping=None, **options):
    lims = Senaite(URL, user, password or user, transport)
    return check_sample(
        lims, VALIDATOR, sample, Settings([File(MAPPING.name, mapping or MAPPING.read_bytes())], **options)
    )


def _trimmed(tree):
    if isinstance(tree, dict):
        return {key: _trimmed(value) for key, value in tree.items() if key in _USED}
    return [_trimmed(each) for each in tree] if isinstance(tree, list) else tree


class Recorder(httpx.HTTPTransport):
    """Keeps only the fields that the connector reads."""

    def __init__(self):
        super().__init__()
        self.exchanges = []

    def handle_request(self, request):
        response = super().handle_request(request)
        response.read()
        is_json = "json" in response.headers.get("content-type", "") and "@@API" in request.url.path
        body = _trimmed(response.json()) if is_json else response.text if response.is_success else ""
        self.exchanges.append([request.method, request.url.raw_path.decode(), response.status_code, body])
        return httpx.Response(response.status_code, content=response.content)


class Player(httpx.MockTransport):
    def __init__(self, scene, keys=KEYS):
        super().__init__(self._answer)
        self.left, self.posted = json.loads(PATH.read_text(encoding="utf-8").replace(KEYS, keys))[scene], []

    def _answer(self, request):
        method, path, status, body = self.left.pop(0)
        assert (request.method, request.url.raw_path.decode()) == (method, path)
        if method == "POST":
            self.posted.append(json.loads(request.content))
        return httpx.Response(status, text=body if isinstance(body, str) else json.dumps(body))
