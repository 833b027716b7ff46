"""`shedcheck serve`."""

import ipaddress
import logging
import os
import threading
import time
from contextlib import suppress
from importlib.util import find_spec
from typing import TYPE_CHECKING

import click

from shedcheck.model.errors import missing_extra

if TYPE_CHECKING:
    import uvicorn

TOKEN_VARIABLE = "SHEDCHECK_TOKEN"
_SHORTEST_TOKEN = 16


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _open_when_started(server: "uvicorn.Server") -> None:
    import webbrowser

    while not server.started:
        time.sleep(0.05)
    host, port = server.servers[0].sockets[0].getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    webbrowser.open(f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/")


@click.command()
@click.option(
    "--host",
    default="127.0.0.1",
    show_default=True,
    help=f"Any address but loopback needs a token in {TOKEN_VARIABLE}.",
)
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True)
@click.option("--jobs", type=click.IntRange(1, 256), default=2, show_default=True, help="Worker processes.")
@click.option(
    "--max-upload", type=click.IntRange(1), default=32, show_default=True, metavar="MIB", help="The largest request."
)
@click.option(
    "--timeout",
    type=click.IntRange(1),
    default=60,
    show_default=True,
    metavar="SECONDS",
    help="The longest work for one request.",
)
@click.option("--open", "open_page", is_flag=True, help="Open the page in the browser.")
def serve(host: str, port: int, jobs: int, max_upload: int, timeout: int, open_page: bool) -> None:
    """Serve the web page and the HTTP API."""
    token = os.environ.get(TOKEN_VARIABLE) or None
    if not _is_loopback(host) and len(token or "") < _SHORTEST_TOKEN:
        raise click.UsageError(
            f"To serve on {host or 'every address'}, put a token of at least {_SHORTEST_TOKEN} characters in {TOKEN_VARIABLE}."
        )
    if not all(map(find_spec, ("fastapi", "uvicorn", "jinja2", "python_multipart"))):
        raise missing_extra("web")
    import uvicorn

    from shedcheck.web import create_app

    # With no token, a web page elsewhere must not reach the service by pointing its own host name at loopback.
    hosts = None if token else ("localhost", "127.0.0.1", "::1", host)
    # Libraries' loggers stay silent, as they may quote a file.
    handler = logging.StreamHandler()
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
    logging.getLogger("shedcheck").addHandler(handler)
    app = create_app(token=token, hosts=hosts, jobs=jobs, max_upload=max_upload << 20, timeout=timeout)
    server = uvicorn.Server(uvicorn.Config(app, host=host, port=port, access_log=False))
    if open_page:
        threading.Thread(target=_open_when_started, args=(server,), daemon=True).start()
    with suppress(KeyboardInterrupt):
        server.run()
