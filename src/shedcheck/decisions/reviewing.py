"""Laying reviews over an assessment."""

import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence

from shedcheck.decisions.review_file import ANY_ACCREDITATION, Heading, OnArea, OnFinding, ReviewFile
from shedcheck.engine.areas import area_of, limits_met_as_declared
from shedcheck.engine.verdict import is_emission_limit
from shedcheck.model.assessment import Assessment, Declared, Finding
from shedcheck.model.errors import refusal
from shedcheck.model.messages import _, listed
from shedcheck.model.review import MOST_REVIEWS, Decision, Review, Ruling
from shedcheck.model.rule import Status

OPEN: tuple[Status, ...] = ("fail", "error", "missing")
_MOST_NAMED = 6
_WHOSE = (
    "vehicle.vin",
    "vehicle.model",
    "sample.name",
    "fuel.batch",
    "enclosure.id",
    "report.laboratory",
    "report.accreditation",
)
# A declared total is rounded, and a part may be a little below zero.
_PART_OVER_TOTAL = 1.1


def _digest(parts: Iterable[object]) -> str:
    return hashlib.sha256("\n".join(map(str, parts)).encode()).hexdigest()[:10]


def _substance(finding: Finding, assessment: Assessment) -> tuple[object, ...]:
    """Its figures and not its words, which a later release may change; and the rows behind one that is no single value."""
    figures = re.findall(r"-?\d+(?:[.:]\d+)*", f"{finding.found} {'' if finding.needs else finding.detail}")
    section = finding.rule.partition(".")[0]
    has_rows = finding.found and not assessment.value_of(finding.rule)
    rows = [each for key, each in assessment.fingerprints.items() if has_rows and key.startswith(f"{section}.")]
    return finding.rule, finding.status, figures, sorted(need.key for need in finding.needs), rows


def seen_of(finding: Finding, assessment: Assessment) -> str:
    return f"{finding.found[:60] or finding.status} #{_digest(_substance(finding, assessment))}"


def subject_of(assessment: Assessment) -> dict[str, str]:
    return {key: value for key in _WHOSE if (value := assessment.value_of(key))}


def _in_area(assessment: Assessment, area: str) -> list[Finding]:
    return [each for each in assessment.findings if area_of(each.rule) == area]


def seen_of_area(assessment: Assessment, area: str) -> str:
    findings = [each for each in _in_area(assessment, area) if each.status != "not_applicable"]
    missing = sum(each.status == "missing" for each in findings)
    # A rule that a later release adds, and that passes, changes nothing that was accepted.
    kept = [each for each in findings if each.status != "pass" or is_emission_limit(each.rule)]
    return f"{missing} missing #{_digest(_substance(each, assessment) for each in kept)}"


def _is_as_seen(seen: str, now: str) -> bool:
    return seen.rpartition("#")[2] == now.rpartition("#")[2]


def _is_belied(total: Declared, assessment: Assessment) -> bool:
    """Every method's total holds the hot soak, and at least the highest day."""
    known = {
        name: _grams(each) for name, each in assessment.declared_only.items() if not each.value.startswith(("<", "≤"))
    }
    known |= {name: each.value for name, each in assessment.results.items()}
    days = [value for name, value in known.items() if name.startswith("diurnal")]
    return known.get("hot_soak", 0) + max(days, default=0) > _PART_OVER_TOTAL * _grams(total) + 0.005


def _grams(declared: Declared) -> float:
    return float(declared.value.lstrip("<≤>≥ND") or 0)


def covered_by_accreditation(assessment: Assessment, area: str) -> tuple[str, ...]:
    """Only absent evidence. A limit is among it only where the laboratory's own figure meets that limit."""
    declared = [
        name
        for name, each in assessment.declared_only.items()
        if each.status == "pass" and not (name == "total" and _is_belied(each, assessment))
    ]
    met = limits_met_as_declared(assessment.findings, declared)
    return tuple(
        each.rule
        for each in _in_area(assessment, area)
        if each.status == "missing" and each.needs and (each.rule in met or not is_emission_limit(each.rule))
    )


def _plain(text: str) -> str:
    return "".join(text.casefold().split())


def _has_its_files(file: ReviewFile, assessment: Assessment) -> bool:
    return file.submission is not None and set(file.submission.files) == {each.sha256 for each in assessment.inputs}


def is_about(file: ReviewFile, assessment: Assessment) -> bool:
    """By its report number, or else by its main file."""
    if not (about := file.submission) or about.procedure != assessment.procedure:
        return False
    same_number = _plain(about.report) and _plain(about.report) == _plain(assessment.value_of("report.number"))
    return bool(
        same_number
        or (assessment.inputs and assessment.inputs[0].sha256 in about.files[:1])
        or _has_its_files(file, assessment)
    )


def _latest(files: Sequence[ReviewFile], assessment: Assessment) -> ReviewFile | None:
    amended = {each.heading.amends for each in files}
    left = [each for each in files if _has_its_files(each, assessment)] or files
    left = [each for each in left if not each.heading.number or each.heading.number not in amended] or left
    if len({each.text for each in left}) > 1:
        raise refusal(left[1].name, _("“{other}” reviews the same submission. Give only one.", other=left[0].name))
    return next(iter(left), None)


class _Rulings:
    def __init__(self, assessment: Assessment, file: ReviewFile) -> None:
        self._assessment, self._file, self._unchanged = assessment, file, _has_its_files(file, assessment)
        self._findings = {each.rule: each for each in assessment.findings}
        then, now = file.submission.subject if file.submission else {}, subject_of(assessment)
        self._is_another = any(_plain(value) != _plain(now.get(key, "")) for key, value in then.items())
        self._new_accreditation = "" if "report.accreditation" in then else now.get("report.accreditation", "")

    def _holds(self, seen: str, now: str) -> bool:
        """With nothing noted as seen, it holds for the very files that were reviewed."""
        return _is_as_seen(seen, now) and not self._is_another if seen else self._unchanged

    def _on_area(self, entry: OnArea) -> Iterator[Ruling]:
        assessment, named = self._assessment, entry.accreditations
        covers = covered_by_accreditation(assessment, entry.id)
        if not self._file.submission:
            stated = assessment.value_of("report.accreditation")
            if covers and stated and (ANY_ACCREDITATION in named or _plain(stated) in map(_plain, named)):
                yield Ruling("accepted", entry.id, "", entry.reason, stated, "", covers)
        elif named:
            holds = self._holds(entry.seen, seen_of_area(assessment, entry.id))
            holds &= _plain(self._new_accreditation) in ("", *map(_plain, named)) or self._unchanged
            if holds and entry.id == "result" and not covers:
                raise refusal(self._file.name, _("An emission limit cannot be waived."), entry.id)
            yield Ruling(
                "accepted" if holds else "lapsed",
                entry.id,
                "",
                entry.reason,
                ", ".join(named),
                entry.seen,
                covers * holds,
            )

    def _on_finding(self, entry: OnFinding) -> Iterator[Ruling]:
        name, finding = self._file.name, self._findings.get(entry.rule)
        if not entry.decision:
            return
        if entry.decision == "accepted" and is_emission_limit(entry.rule):
            raise refusal(name, _("An emission limit cannot be waived."), entry.rule)
        if not finding and not entry.seen:
            raise refusal(name, _("This procedure has no such rule. “shedcheck rules” lists them."), entry.rule[:80])
        holds = bool(finding and self._holds(entry.seen, seen_of(finding, self._assessment)))
        covers = (entry.rule,) * (holds and entry.decision == "accepted")
        yield Ruling(
            entry.decision if holds else "lapsed", "", entry.rule, entry.reason, entry.reference, entry.seen, covers
        )

    def __iter__(self) -> Iterator[Ruling]:
        for area in self._file.areas:
            yield from self._on_area(area)
        for finding in self._file.findings:
            yield from self._on_finding(finding)


def _has_a_result(assessment: Assessment) -> bool:
    if assessment.supports_tests:
        return bool(assessment.results or any(each.key.startswith("fuel.properties.") for each in assessment.recorded))
    met = any(is_emission_limit(each.rule) for each in assessment.having("pass"))
    figures = assessment.declared_only or any(each.headline for each in assessment.results.values())
    return bool(met or figures or limits_met_as_declared(assessment.findings, ()) or assessment.verdict == "measured")


def _decision(
    own: ReviewFile | None, assessment: Assessment, rulings: Sequence[Ruling], left: Sequence[str]
) -> Decision:
    if not own or not own.heading.decision:
        return "open"
    lapsed = own.heading.decision == "accepted" and left and any(each.state == "lapsed" for each in rulings)
    if lapsed or not _has_its_files(own, assessment):
        return "lapsed"
    if own.heading.decision == "accepted" and left:
        text = _(
            "A submission cannot be accepted with points left open: {rules}. Settle them, or return it.",
            rules=listed([*left[:_MOST_NAMED], *["…"] * (len(left) > _MOST_NAMED)]),
        )
        raise refusal(own.name, text, "review.decision")
    if own.heading.decision == "accepted" and not _has_a_result(assessment):
        text = _("A submission with no measured or declared result cannot be accepted. Return it.")
        raise refusal(own.name, text, "review.decision")
    return own.heading.decision


def review_of(assessment: Assessment, files: Sequence[ReviewFile]) -> Review | None:
    """From the standing policies, and the latest review that is about this submission."""
    policies = [each for each in files if not each.submission]
    own = _latest([each for each in files if is_about(each, assessment)], assessment)
    if not (used := [*filter(None, [own]), *policies]):
        return None
    if len(used) > MOST_REVIEWS:
        raise refusal(used[-1].name, _("There are too many standing policies. Join them in one file."))
    rulings: dict[tuple[str, str], Ruling] = {}
    for ruling in (ruling for file in used for ruling in _Rulings(assessment, file)):
        known = rulings.setdefault((ruling.area, ruling.rule), ruling)
        rulings[ruling.area, ruling.rule] = ruling if known.state == "lapsed" or ruling.state == "returned" else known
    returned = [each.rule for each in rulings.values() if each.state == "returned"]
    settled = {rule for each in rulings.values() for rule in each.covers} - set(returned)
    left = list(dict.fromkeys([*(f.rule for f in assessment.having(*OPEN) if f.rule not in settled), *returned]))
    heading = own.heading if own else Heading()
    return Review(
        next((each.heading.body for each in used if each.heading.body), ""),
        heading.number,
        _decision(own, assessment, list(rulings.values()), left),
        heading.decision,
        heading.reason,
        tuple(rulings.values()),
        tuple(left),
        tuple(each.text for each in used),
        next((each.heading.address for each in used if each.heading.address), ""),
        heading.reviewer,
        heading.received,
        heading.amends,
        heading.amendment,
    )
