"""A report's attachments against their hashes, and its result worked out again."""

import json
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from shedcheck.decisions.review_file import read_review
from shedcheck.decisions.reviewing import review_of
from shedcheck.model.assessment import Assessment, File
from shedcheck.model.errors import InputError
from shedcheck.model.messages import Text, _, listed
from shedcheck.model.review import Review
from shedcheck.model.verification import Status
from shedcheck.reading.formats.documents.kinds import RESULT_ATTACHMENT
from shedcheck.reports.names import attachment_names, review_attachments
from shedcheck.reports.standing import DECISIONS

Recompute = Callable[[Sequence[File], str], Assessment]
Found = tuple[str, Status, Text]
_QUIET = ("pass", "not_applicable")
_MOST_DIFFERENCES = 8


def _differences(stored: Assessment, fresh: Assessment) -> list[str]:
    found = [f"verdict: {stored.verdict} → {fresh.verdict}"] * (stored.verdict != fresh.verdict)
    for name in {**stored.results, **fresh.results}:
        old, new = stored.results.get(name), fresh.results.get(name)
        if not (
            old
            and new
            and math.isclose(old.value, new.value, rel_tol=1e-9, abs_tol=1e-12)
            and old.reported == new.reported
        ):
            found.append(f"{name}: {old.reported if old else '–'} → {new.reported if new else '–'}")
    before, after = ({finding.rule: finding.status for finding in each.findings} for each in (stored, fresh))
    if stored.versions != fresh.versions:
        # A rule that came later, and finds nothing, leaves the stored result true.
        after = {rule: status for rule, status in after.items() if rule in before or status not in _QUIET}
    found += [
        f"{rule}: {before.get(rule, '–')} → {after.get(rule, '–')}"
        for rule in {**before, **after}
        if before.get(rule) != after.get(rule)
    ]
    if not found and stored.versions == fresh.versions:
        parts = ("identity", "recorded", "findings", "remarks", "synthetic", "title", "filed_as", "areas", "requests")
        found += [part for part in parts if getattr(stored, part) != getattr(fresh, part)]
    return found


def _versions(assessment: Assessment) -> str:
    return ", ".join(f"{name} {version}" for name, version in assessment.versions.items())


def _review(stored: Assessment, fresh: Assessment) -> Found:
    """The attached review is laid over the fresh result, and must come to what the report says."""
    assert stored.review
    try:
        again = review_of(fresh, [read_review(File("", text.encode())) for text in stored.review.files])
    except InputError:
        again = None

    def substance(review: Review) -> Review:
        return replace(
            review, rulings=tuple(replace(each, covers=()) for each in review.rulings), open=review.open[:1] and ("",)
        )

    same_rules = stored.versions == fresh.versions
    if again and (again == stored.review if same_rules else substance(again) == substance(stored.review)):
        return (
            "review",
            "ok",
            _(
                "The attached review gives the stored decision: {decision}. Only a trusted signature proves that it is the body's, and the one on the pages.",
                decision=DECISIONS[again.decision],
            ),
        )
    text = _("The attached review does not give the stored decision and acceptances.")
    return "review", "file_changed" if same_rules else "rules_changed", text


def _recomputed(stored: Assessment, inputs: Sequence[File], recompute: Recompute) -> Iterator[Found]:
    try:
        fresh = recompute(inputs, stored.procedure)
    except InputError as error:
        text = _(
            "The attached files cannot be checked with what is installed here: {reason}", reason=error.problems[0].text
        )
        yield "result", "rules_changed", text
        return
    yield _result(stored, fresh)
    if stored.review:
        yield _review(stored, fresh)


def _result(stored: Assessment, fresh: Assessment) -> Found:
    if not (differences := _differences(stored, fresh)):
        return (
            "result",
            "ok",
            _("Recomputing from the attachments gives the stored result: {verdict}.", verdict=stored.verdict),
        )
    shown = "; ".join(differences[:_MOST_DIFFERENCES])
    if stored.versions == fresh.versions:
        return (
            "result",
            "file_changed",
            _(
                "The stored result was changed: the same rules give another from the same files ({differences}).",
                differences=shown,
            ),
        )
    text = _(
        "The input files are unchanged, but the report names other rules ({then}) than are installed ({now}), and the result differs ({differences}).",
        then=_versions(stored),
        now=_versions(fresh),
        differences=shown,
    )
    return "result", "rules_changed", text


def check_content(attached: dict[str, bytes], recompute: Recompute) -> Iterator[Found]:
    try:
        stored = Assessment.from_dict(json.loads(attached[RESULT_ATTACHMENT]))
    except (KeyError, ValueError, RecursionError):
        yield (
            "attachments",
            "file_changed",
            _("No readable shedcheck result is attached, so nothing can be recomputed."),
        )
        return
    names = attachment_names(each.name for each in stored.inputs)
    inputs = [each.holding(attached.get(name, b"")) for name, each in zip(names, stored.inputs, strict=True)]
    changed = [
        name for name, file, each in zip(names, inputs, stored.inputs, strict=True) if file.sha256 != each.sha256
    ]
    reviews = review_attachments(stored.review) if stored.review else {}
    changed += [name for name, data in reviews.items() if attached.get(name) != data]
    changed += sorted(set(attached) - {*names, *reviews, RESULT_ATTACHMENT})
    if changed or not inputs:
        yield (
            "attachments",
            "file_changed",
            _("These files were changed, added or removed: {files}.", files=listed(changed or ["–"])),
        )
        return
    yield "attachments", "ok", _("Every attached input file has the hash that the result records.")
    yield from _recomputed(stored, inputs, recompute)
