"""File names that are safe on any system, made from names that users chose."""

import re
from collections.abc import Iterable

from shedcheck.model.review import MOST_REVIEWS, Review
from shedcheck.reading.formats.documents.kinds import RESULT_ATTACHMENT
from shedcheck.reading.sources import Names

MARKED_PDF = "-marked.pdf"
MANIFEST_ATTACHMENT = "shedcheck-manifest.txt"
_UNSAFE = re.compile(r'[\x00-\x1f\x7f<>:"/\\|?*\u202a-\u202e\u2066-\u2069]')
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)
_LONGEST_BYTES = 180


def safe_name(name: str) -> str:
    stem, dot, suffix = _UNSAFE.sub("_", name).strip(" .").rpartition(".")
    if not dot or len(suffix) > 8:
        stem, dot, suffix = stem + dot + suffix, "", ""
    cleaned = stem.encode(errors="ignore")[:_LONGEST_BYTES].decode(errors="ignore") + dot + suffix
    return f"_{cleaned}" if not cleaned or _DEVICE.match(cleaned) or cleaned.startswith("-") else cleaned


def safe_names(names: Iterable[str], taken: Iterable[str] = ()) -> list[str]:
    given = Names(taken)
    return [given.distinct(safe_name(name)) for name in names]


def attachment_names(names: Iterable[str]) -> list[str]:
    return safe_names(names, [RESULT_ATTACHMENT, *map(_review_name, range(MOST_REVIEWS))])


def _review_name(index: int) -> str:
    return f"shedcheck-review-{index + 1}.txt"


def review_attachments(review: Review) -> dict[str, bytes]:
    return {_review_name(index): text.encode() for index, text in enumerate(review.files)}


def with_ending(name: str, ending: str) -> str:
    return safe_name((name.rpartition(".")[0] or name) + ending)
