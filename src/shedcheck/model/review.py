"""What a body accepts and decides. It lies over a verdict, and never changes it."""

from dataclasses import dataclass
from typing import Literal

Decision = Literal["accepted", "returned", "rejected", "open", "lapsed"]
# One review of the submission, and standing policies.
MOST_REVIEWS = 8


@dataclass(frozen=True, slots=True)
class Ruling:
    """On an `area` or on one `rule`. `covers` are the findings that it settles, and `seen` is what the reviewer saw."""

    state: Literal["accepted", "returned", "lapsed"]
    area: str
    rule: str
    reason: str
    reference: str
    seen: str
    covers: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Review:
    """`decision` is `lapsed` where the one that was `stated` was made on other data. `files` are the review's own texts.

    `open` are the failed and missing findings that nothing settles.
    """

    body: str
    number: str
    decision: Decision
    stated: str
    reason: str
    rulings: tuple[Ruling, ...]
    open: tuple[str, ...]
    files: tuple[str, ...]
    address: str = ""
    reviewer: str = ""
    received: str = ""
    amends: str = ""
    amendment: str = ""
