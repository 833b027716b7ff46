"""A review as it is written: TOML, or the same tree as JSON. With no `submission` it is a body's standing policy."""

import json
import tomllib
from datetime import date
from typing import Annotated, Literal

import msgspec
from msgspec import Meta, Struct

from shedcheck.model.assessment import AreaId, File
from shedcheck.model.errors import refusal
from shedcheck.model.messages import _
from shedcheck.model.record import FORMAT

_Line = Annotated[str, Meta(max_length=300)]
_Paragraph = Annotated[str, Meta(max_length=2000)]
_LARGEST = 1 << 20
ANY_ACCREDITATION = "*"


class Heading(Struct, forbid_unknown_fields=True):
    body: _Line = ""
    address: _Line = ""
    number: _Line = ""
    reviewer: _Line = ""
    received: _Line = ""
    amends: _Line = ""
    amendment: _Paragraph = ""
    decision: Literal["", "accepted", "returned", "rejected"] = ""
    reason: _Paragraph = ""


class Submission(Struct, forbid_unknown_fields=True):
    procedure: str
    files: list[str]
    report: str = ""
    subject: dict[str, str] = {}


class OnArea(Struct, forbid_unknown_fields=True):
    id: AreaId
    accreditation: _Line | list[_Line] = ""
    reason: _Paragraph = ""
    seen: str = ""

    @property
    def accreditations(self) -> list[str]:
        listed = [self.accreditation] if isinstance(self.accreditation, str) else self.accreditation
        return [each.strip() for each in listed if each.strip()]


class OnFinding(Struct, forbid_unknown_fields=True):
    rule: str
    decision: Literal["", "accepted", "returned"] = ""
    reason: _Paragraph = ""
    reference: _Line = ""
    seen: str = ""


class _Tree(Struct, forbid_unknown_fields=True):
    review: Heading
    format: int = FORMAT
    submission: Submission | None = None
    area: list[OnArea] = []
    finding: list[OnFinding] = []


class ReviewFile(Struct):
    name: str
    text: str
    heading: Heading
    submission: Submission | None
    areas: list[OnArea]
    findings: list[OnFinding]


def _tree(file: File) -> tuple[str, _Tree]:
    try:
        text = file.data[:_LARGEST].decode("utf-8-sig")
        tree = json.loads(text) if text.lstrip().startswith("{") else tomllib.loads(text)
        if isinstance(heading := tree.get("review"), dict) and isinstance(heading.get("received"), date):
            heading["received"] = heading["received"].isoformat()
        if len(file.data) > _LARGEST:
            raise ValueError("too large")
        # Half a surrogate pair, which JSON allows, could not be written again.
        json.dumps(tree, ensure_ascii=False, default=str).encode()
        return text, msgspec.convert(tree, _Tree)
    except (ValueError, RecursionError, msgspec.ValidationError) as error:
        text = str(error).replace("`$.", "`")
        reason = _("The review cannot be read: {reason}. Correct it, or draft it with “shedcheck review”.", reason=text)
        raise refusal(file.name, reason) from None


def read_review(file: File) -> ReviewFile:
    text, tree = _tree(file)
    heading = tree.review

    def require(given: str, place: str) -> None:
        if not given.strip():
            raise refusal(file.name, _("This is empty. Fill it in."), place)

    if tree.format != FORMAT:
        raise refusal(file.name, _("Format {number} is unknown here. Upgrade shedcheck.", number=tree.format))
    if not tree.submission and (tree.finding or heading.decision or heading.number):
        reason = _(
            "A standing policy has no number, decision or findings. Remove them, or draft a review of one submission."
        )
        raise refusal(file.name, reason)
    if not tree.submission or heading.decision or any(each.decision for each in tree.finding):
        require(heading.body, "review.body")
    if heading.decision:
        require(heading.number, "review.number")
    if heading.decision == "rejected":
        require(heading.reason, "review.reason")
    if heading.amends and heading.decision:
        require(heading.amendment, "review.amendment")
    for each in (each for each in tree.finding if each.decision):
        require(each.reason, f"{each.rule[:80]}: reason")
        require(each.reference if each.decision == "accepted" else "–", f"{each.rule[:80]}: reference")
    return ReviewFile(file.name, text, heading, tree.submission, tree.area, tree.finding)
