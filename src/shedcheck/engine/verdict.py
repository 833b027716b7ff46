"""The verdict that follows from the findings."""

from collections.abc import Sequence

from shedcheck.engine.stated import CRANKCASE_DECLARED
from shedcheck.model.assessment import Finding, Verdict
from shedcheck.rules import crankcase


def is_emission_limit(rule: str) -> bool:
    """A vehicle that fails one is nonconforming. Any other rule that fails makes the test invalid."""
    return rule.startswith("limit.") or rule == crankcase.SEALED


def verdict_of(findings: Sequence[Finding], supports_tests: bool = False) -> Verdict:
    """A fuel or an enclosure is itself what must conform, so each of its rules counts as a limit."""
    seen = {(finding.status, supports_tests or is_emission_limit(finding.rule)) for finding in findings}
    if ("fail", False) in seen:
        return "invalid"
    if ("fail", True) in seen:
        return "nonconforming"
    if any(status in ("missing", "error") for status, _limit in seen):
        return "incomplete"
    met = {each.rule for each in findings if each.status == "pass" and is_emission_limit(each.rule)}
    return "conforming" if supports_tests or met - {"limit.declared", CRANKCASE_DECLARED} else "measured"
