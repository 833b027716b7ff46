"""The journal that lets a batch pick up where it stopped."""

from collections.abc import Iterable
from pathlib import Path

import msgspec

from shedcheck.model.errors import refusal
from shedcheck.model.messages import _
from shedcheck.reports.summary import SummaryRow

NAME = ".shedcheck-progress.jsonl"


class Done(msgspec.Struct):
    """`key` covers the input, its parts, the options and the rules. `outputs` are the written files' hashes."""

    key: str
    row: SummaryRow
    outputs: dict[str, str]


class Journal:
    """A copy lies in each of the output folders, so that any of them tells a later run what is ours."""

    def __init__(self, folders: Iterable[Path]) -> None:
        self._paths = [folder / NAME for folder in dict.fromkeys(folders)]
        self._done: dict[str, Done] = {}
        self.written: set[str] = set()
        for line in (line for path in self._paths if path.is_file() for line in path.read_bytes().splitlines()):
            try:
                done = msgspec.json.decode(line, type=Done)
            except msgspec.DecodeError:
                continue
            self._done[done.key] = done
            self.written.update(done.outputs.values())

    def get(self, key: str) -> Done | None:
        return self._done.get(key)

    def add(self, done: Done) -> None:
        for path in self._paths:
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
                with path.open("ab") as stream:
                    # The line break comes first, so that a line that a crash cut short cannot spoil the next.
                    stream.write(b"\n" + msgspec.json.encode(done))
            except OSError as error:
                text = _(
                    "The file cannot be written ({reason}). Close it, or choose another place.", reason=error.strerror
                )
                raise refusal(str(path), text) from None
