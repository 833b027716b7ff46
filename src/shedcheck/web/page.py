"""The web page: one template, its script and its style, with the words in all three languages."""

from typing import Literal

from fastapi import APIRouter, Response
from fastapi.responses import HTMLResponse
from jinja2 import Environment

from shedcheck.bundle.catalog import Catalog
from shedcheck.bundle.resources import resource
from shedcheck.model.messages import LANGUAGES, Text, _
from shedcheck.reports import words

_WORDS: dict[str, Text] = {
    "tagline": _("Check an emission test, clause by clause"),
    "language": _("Language"),
    "find": _("Find the procedure and its template"),
    "find_taiwan": _("For Taiwan, describe the vehicle"),
    "vehicle": _("Vehicle"),
    "car": _("Car"),
    "motorcycle": _("Motorcycle"),
    "market_date": _("Date shipped or built"),
    "units": _("Units built or imported in a year"),
    "search": _("Find the procedure"),
    "procedure": _("Procedure"),
    "template": _("Download the template"),
    "example": _("Download a filled example"),
    "ask": _("Ask the laboratory for"),
    "check": _("Check your files"),
    "drop": _("Drop test records here, or choose them. Each file is one test. Nothing is kept on the server."),
    "choose": _("Choose records"),
    "more": _("More options"),
    "parts": _("Files to add to every record: logger data, fuel certificate, calibration, mapping"),
    "documents": _("Supporting documents for the package"),
    "judge_as": _("Judge under"),
    "own": _("The record's own procedure"),
    "package": _("Download the package"),
    "clear": _("Clear"),
    "working": _("Checking…"),
    "done": _("Done."),
    "pdf": _("Download the PDF"),
    "marked": _("Download the marked copy"),
    "first": _("Fix this first"),
    "needed": _("Still needed"),
    "charts": _("Charts"),
    "findings": _("Findings"),
    "filter": _("Search the findings"),
    "status": _("Status"),
    "all": _("All"),
    "item": _("Item"),
    "recomputed": _("Recomputed"),
    "declared": _("Declared"),
    "limit": _("Limit"),
    "token": _("Access token"),
    "token_needed": _("Enter the access token, then try again."),
    "offline": _("The service did not answer. Check that it is running, then try again."),
    "not_recomputed": words.NOT_RECOMPUTED,
    "inferred": words.INFERRED,
    "synthetic": words.SYNTHETIC,
    "unconfirmed": words.UNCONFIRMED,
    **{f"verdict_{key}": text for key, text in words.VERDICTS.items()},
    **{f"meaning_{key}": text for key, text in words.MEANINGS.items()},
    **{f"meaning_alone_{key}": text for key, text in (words.MEANINGS | words.MEANINGS_WITHOUT_A_TEST).items()},
    **{f"status_{key}": text for key, text in words.STATUSES.items()},
}
_MEDIA_TYPES = {"js": "text/javascript", "css": "text/css"}


def page(catalog: Catalog) -> APIRouter:
    router, folder = APIRouter(), resource("templates") / "web"
    translated = {
        language: {key: catalog.say(text, language) for key, text in _WORDS.items()} for language in LANGUAGES
    }
    html = (
        Environment(autoescape=True)
        .from_string((folder / "index.html").read_text(encoding="utf-8"))
        .render(words=translated)
    )

    @router.get("/")
    def index() -> HTMLResponse:
        return HTMLResponse(html)

    @router.get("/static/{name}")
    def static(name: Literal["app.js", "view.js", "app.css"]) -> Response:
        return Response((folder / name).read_bytes(), media_type=_MEDIA_TYPES[name.rpartition(".")[2]])

    return router
