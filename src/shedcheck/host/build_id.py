"""A digest of the code that judges, so that a changed rule shows even where no version number changed."""

import hashlib
from functools import cache
from importlib.metadata import entry_points
from importlib.util import find_spec
from pathlib import Path

from shedcheck.hookspecs import PROJECT


def _sources(module: str) -> list[Path]:
    try:
        spec = find_spec(module)
    except (ImportError, ValueError):
        return []
    if not (spec and spec.origin):
        return []
    origin = Path(spec.origin)
    if not spec.submodule_search_locations:
        return [origin] if origin.is_file() else []
    found = (path for path in origin.parent.rglob("*") if path.suffix in (".py", ".toml"))
    return sorted(path for path in found if "templates" not in path.relative_to(origin.parent).parts)


@cache
def build_id(plugin_module: str) -> str:
    """Of the host, the bundled plugins (which use one another), and this plugin."""
    bundled = {
        point.module.partition(".")[0]
        for point in entry_points(group=PROJECT)
        if point.dist and point.dist.name == PROJECT
    }
    digest = hashlib.sha256()
    for module in sorted({PROJECT, plugin_module, *bundled} - {""}):
        for path in _sources(module):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]
