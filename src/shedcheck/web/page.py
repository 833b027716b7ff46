"""The web page: one template, its modules and its style, with the words in all three languages."""

from fastapi import APIRouter, HTTPException, Response
from fastapi.responses import HTMLResponse
from jinja2 import Environment

from shedcheck.bundle.catalog import Catalog
from shedcheck.bundle.resources import resource
from shedcheck.bundle.version import VERSION
from shedcheck.model.messages import LANGUAGES
from shedcheck.web.rewordings import REWORDINGS
from shedcheck.web.words import WORDS

_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css"}


def page(catalog: Catalog) -> APIRouter:
    router, folder = APIRouter(), resource("templates") / "web"
    files = {path.name: path for path in sorted(folder.iterdir()) if path.suffix in _MEDIA_TYPES}
    template = Environment(autoescape=True).from_string((folder / "index.html").read_text(encoding="utf-8"))
    html = template.render(
        version=VERSION,
        modules=[name for name in files if name.endswith(".js")],
        words={language: {key: catalog.say(text, language) for key, text in WORDS.items()} for language in LANGUAGES},
        rewordings=[
            (name, catalog.say(usual, language), catalog.say(own, language))
            for name, usual, own in REWORDINGS
            for language in LANGUAGES
        ],
    )

    @router.get("/")
    def index() -> HTMLResponse:
        return HTMLResponse(html)

    @router.get("/static/{name}")
    def static(name: str) -> Response:
        if name not in files:
            raise HTTPException(404)
        return Response(files[name].read_bytes(), media_type=_MEDIA_TYPES[files[name].suffix])

    return router
