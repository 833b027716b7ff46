"""Folders and zips as lists of records."""

import os
import zipfile
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path, PurePosixPath

from msgspec import Struct

from shedcheck.cli.common import catalog
from shedcheck.host.gathering import cannot_be_a_record, is_hidden
from shedcheck.model.assessment import File
from shedcheck.model.copies import replace
from shedcheck.reading.archives import is_archive, member_name, read_member
from shedcheck.reading.sources import load
from shedcheck.reading.spelling.text import printable


class Item(Struct, frozen=True):
    """`name` is as the summary shows it, and `within` is the part of it below the folder or zip that was given.

    A folder's test has `others`, the rest of its files. A file that was `found` in a folder or zip may be no record.
    """

    name: str
    within: str
    read: Callable[[], File]
    others: tuple[Callable[[], File], ...] = ()
    found: bool = False


def _files_in(folder: Path) -> list[Path]:
    """`rglob` would pass over a folder that cannot be entered, and its tests with it."""

    def stop(error: OSError) -> None:
        raise error

    paths = (Path(parent, name) for parent, _folders, names in os.walk(folder, onerror=stop) for name in names)
    return sorted(path for path in paths if path.is_file())


class Inventory:
    """`passed_over` are the files in folders and zips that cannot be records, such as keys and notes.

    With `mappings`, a mapping is kept as one of a folder's files. `written` are the hashes of what earlier runs put in
    the `output_folders`: those files are no records, unless someone has changed them.
    """

    def __init__(
        self,
        paths: Iterable[Path],
        leave_out: Iterable[Path],
        stack: ExitStack,
        mappings: bool = False,
        output_folders: Iterable[Path] = (),
        written: Collection[str] = (),
    ) -> None:
        self._output_folders, self._written = {os.path.realpath(each) for each in output_folders}, written
        self._mappings = mappings
        self._leave_out, self._stack = {os.path.realpath(path) for path in leave_out}, stack
        self.passed_over: list[str] = []
        self.paths: list[Path] = []
        self.has_collections = False
        self.items = [item for path in paths for item in self._expand(path, printable(path.name))]

    def _is_left_out(self, file: Path) -> bool:
        real = os.path.realpath(file)
        if (
            self._written
            and os.path.dirname(real) in self._output_folders
            and File("", file.read_bytes()).sha256 in self._written
        ):
            return True
        return real in self._leave_out

    def _wanted(self, name: str) -> bool:
        path = PurePosixPath(name)
        if is_hidden(path.parts):
            return False
        if unwanted := cannot_be_a_record(path.name) or (path.suffix.lower() == ".toml" and not self._mappings):
            self.passed_over.append(name)
        return not unwanted

    def _expand(self, path: Path, within: str) -> Iterator[Item]:
        self.paths.append(path)
        if path.is_dir():
            self.has_collections = True
            # A laboratory's folder may lie among its tests.
            inner = tuple(each + os.sep for each in self._leave_out if each.startswith(os.path.realpath(path) + os.sep))
            for file in (each for each in _files_in(path) if not (inner and os.path.realpath(each).startswith(inner))):
                relative = printable(file.relative_to(path).as_posix())
                if not self._is_left_out(file) and self._wanted(relative):
                    yield from (replace(item, found=True) for item in self._expand(file, relative))
        elif path.is_file() and is_archive(path):
            self.has_collections = True
            archive = self._stack.enter_context(zipfile.ZipFile(path))
            for member in sorted(archive.infolist(), key=lambda each: each.filename):
                if not member.is_dir() and self._wanted(name := member_name(member, catalog())):
                    shown = f"{printable(str(path))}/{name}"
                    yield Item(shown, name, partial(read_member, archive, member, shown), found=True)
        else:
            yield Item(printable(str(path)), within, partial(load, path))
