"""Whatever the caller passed, as files in memory with distinct names."""

import json
import os
from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal
from pathlib import Path, PurePath
from typing import IO, Any, TypeAlias

from shedcheck.model.assessment import File, LabFile
from shedcheck.model.errors import InputError, Problem, refusal
from shedcheck.model.messages import _
from shedcheck.reading import limits
from shedcheck.reading.spelling.text import printable

Source: TypeAlias = str | os.PathLike[str] | bytes | IO[bytes] | Mapping[str, Any] | File


def _plain(value: object) -> object:
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, date | Decimal):
        return value.isoformat() if isinstance(value, date) else str(value)
    raise TypeError(f"{type(value).__name__} cannot stand in a record")


def read_path(path: Path, most: int = limits.FILE_BYTES) -> bytes:
    try:
        if path.stat().st_size <= most:
            with path.open("rb") as stream:
                return stream.read(most + 1 if not path.is_file() else -1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or str(error)
        raise refusal(
            printable(str(path)), _("The file cannot be opened ({reason}). Check its name.", reason=reason)
        ) from None
    raise refusal(str(path), limits.too_large("bytes", most))


def _renamed(file: File, name: str) -> File:
    return (LabFile if isinstance(file, LabFile) else File)(name, file.data, file.extract)


def load(source: Source, stem: str = "record") -> File:
    if isinstance(source, File):
        file = source
    elif isinstance(source, bytes | bytearray | memoryview):
        file = File(stem, bytes(source))
    elif isinstance(source, str | os.PathLike):
        file = File(Path(source).name, read_path(Path(source)))
    elif isinstance(source, Mapping):
        try:
            file = File(f"{stem}.json", json.dumps(source, default=_plain, ensure_ascii=False).encode(errors="replace"))
        except (TypeError, ValueError, RecursionError) as error:
            raise refusal(stem, _("The record is not plain data ({reason}).", reason=str(error))) from None
    elif not hasattr(source, "read"):
        raise TypeError(f"a source is a path, bytes, a binary file, a dict or a File, not {type(source).__name__}")
    else:
        name = getattr(source, "name", None)
        file = File(PurePath(name).name if isinstance(name, str) else stem, source.read(limits.FILE_BYTES + 1))
        if not isinstance(file.data, bytes):
            raise TypeError("open the file in binary mode")
    name = " ".join(printable(file.name).split())[:200] or stem
    limits.check(name, "bytes", len(file.data))
    return _renamed(file, name)


class Names:
    """Gives each name once, whatever its case, and then numbers it."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._used = {name.casefold() for name in taken}
        self._last_number: dict[str, int] = {}

    def distinct(self, name: str) -> str:
        chosen, folded = name, name.casefold()
        while chosen.casefold() in self._used:
            number = self._last_number[folded] = self._last_number.get(folded, 1) + 1
            suffix = PurePath(name).suffix
            chosen = f"{name.removesuffix(suffix)} ({number}){suffix}"
        self._used.add(chosen.casefold())
        return chosen


def load_all(source: Source, parts: Iterable[Source]) -> list[File]:
    if isinstance(parts, str | bytes | os.PathLike | Mapping | File):
        raise TypeError("parts is a list of sources, even if there is only one")
    sources = [source, *parts]
    limits.check("", "parts", len(sources))
    names, files = Names(), list[File]()
    problems: list[Problem] = []
    for number, each in enumerate(sources):
        try:
            file = load(each, f"part-{number}" if number else "record")
            files.append(_renamed(file, names.distinct(file.name)))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return files
