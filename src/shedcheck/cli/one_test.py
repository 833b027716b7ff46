"""One test on the command line: a file, or a folder or zip as `check --by-folder` takes it."""

from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

from shedcheck.cli.archives import Inventory
from shedcheck.cli.folders import tests_by_folder
from shedcheck.host.choosing import Chooser
from shedcheck.host.validator import default_validator
from shedcheck.model.assessment import Assessment
from shedcheck.model.errors import refusal
from shedcheck.model.messages import _
from shedcheck.reading.sources import load

if TYPE_CHECKING:
    from shedcheck import Laboratory


def assess(
    path: Path, parts: Sequence[Path], procedure: str | None, test: str | None, lab: "Laboratory | None"
) -> Assessment:
    chooser = Chooser(default_validator(), [load(part) for part in parts], procedure, test, False, lab)
    with ExitStack() as stack:
        inventory = Inventory([path], parts, stack, mappings=True)
        tests = tests_by_folder(inventory.items, default_validator().is_logger)
        if len(tests) > 1:
            raise refusal(str(path), _("It holds several tests. Name the folder of one."))
        files = [read() for each in tests for read in (each.read, *each.others)]
    name = str(path)
    found = chooser.folder(name, files) if inventory.has_collections else chooser.file(name, files[0], False)
    return chooser.required(name, found)
