"""What checking a report or a package found."""

from dataclasses import dataclass
from typing import Any, Literal

import msgspec

Status = Literal["ok", "unprotected", "untrusted", "file_changed", "rules_changed"]


@dataclass(frozen=True)
class Check:
    """`name` is `attachments`, `result`, `review`, `signature`, `timestamp`, `checksums` or `manifest`."""

    file: str
    name: str
    status: Status
    message: str
    translations: dict[str, str]


@dataclass(frozen=True)
class Verification:
    """`verified` holds if no check found a difference. An unsigned report can be verified and still `unprotected`."""

    verified: bool
    checks: tuple[Check, ...]

    def to_dict(self) -> dict[str, Any]:
        tree: dict[str, Any] = msgspec.json.decode(msgspec.json.encode(self))
        return tree
