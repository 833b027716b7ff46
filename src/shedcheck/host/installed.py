"""The entry points of the installed plugins."""

import os
import sys
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from importlib.machinery import PathFinder
from typing import NamedTuple

from shedcheck.bundle.version import VERSION

_GROUP = "shedcheck"


class Installed(NamedTuple):
    name: str
    version: str
    module: str
    bundled: bool
    load: Callable[[], object]


def _declarations() -> Iterator[tuple[str, str]]:
    """Each metadata folder on the path that declares plugins, with the lines that do. ValueError if it cannot be told."""
    if any(hasattr(finder, "find_distributions") and finder is not PathFinder for finder in sys.meta_path):
        raise ValueError("another finder may know of more")
    for folder in sys.path:
        if os.path.isfile(folder) or folder.endswith(".egg"):
            raise ValueError("an archive is on the path")
        for name in os.listdir(folder or ".") if os.path.isdir(folder or ".") else ():
            path = os.path.join(folder, name, "entry_points.txt")
            if name.lower().endswith((".dist-info", ".egg-info")) and os.path.isfile(path):
                with open(path, encoding="utf-8") as stream:
                    _before, found, rest = stream.read().partition(f"[{_GROUP}]")
                if found:
                    yield name, rest.partition("\n[")[0]


def only_bundled() -> list[Installed] | None:
    """The usual case, told without importlib.metadata, which takes longer to load than a small check takes to run."""
    try:
        [(folder, lines)] = _declarations()
        pairs = sorted(line.replace(" ", "").split("=") for line in lines.splitlines() if line.strip())
        found = [Installed(name, VERSION, module, True, partial(import_module, module)) for name, module in pairs]
    except (OSError, ValueError):
        return None
    return found if folder.startswith(f"{_GROUP}-") else None


def installed_plugins() -> list[Installed]:
    """The bundled ones come first, so that an outside plugin cannot take one of their ids."""
    if usual := only_bundled():
        return usual
    from importlib.metadata import entry_points

    found = []
    for point in entry_points(group=_GROUP):
        bundled = bool(point.dist and point.dist.name == _GROUP)
        version = VERSION if bundled else getattr(point.dist, "version", "")
        found.append(Installed(point.name, version, point.module, bundled, point.load))
    return sorted(found, key=lambda each: (not each.bundled, each.name))
