"""A digest of the code that judges, so that a changed rule shows even where no version number changed."""

import hashlib
import os
from functools import cache
from importlib.util import find_spec

from shedcheck.hookspecs import PROJECT
from shedcheck.host.installed import installed_plugins

_NO_CODE = ("templates", "locales", "__pycache__")


def _below(folder: str) -> list[str]:
    paths = []
    for entry in sorted(os.scandir(folder), key=lambda entry: entry.name):
        if entry.is_dir():
            paths += [] if entry.name in _NO_CODE else _below(entry.path)
        elif entry.name.endswith((".py", ".toml")):
            paths.append(entry.path)
    return paths


def _sources(module: str) -> list[str]:
    try:
        spec = find_spec(module)
    except (ImportError, ValueError):
        return []
    if not (spec and spec.origin and os.path.isfile(spec.origin)):
        return []
    return _below(os.path.dirname(spec.origin)) if spec.submodule_search_locations else [spec.origin]


@cache
def build_id(plugin_module: str) -> str:
    """Of the host, the bundled plugins (which use one another), and this plugin."""
    bundled = {each.module.partition(".")[0] for each in installed_plugins() if each.bundled}
    digest = hashlib.sha256()
    for module in sorted({PROJECT, plugin_module, *bundled} - {""}):
        for path in _sources(module):
            with open(path, "rb", buffering=0) as stream:
                source = stream.read()
            digest.update(source.replace(b"\r\n", b"\n") if b"\r" in source else source)
    return digest.hexdigest()[:12]
