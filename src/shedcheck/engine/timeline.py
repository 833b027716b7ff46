"""The steps of a test in time, for the report to draw."""

from collections.abc import Iterable

from shedcheck.engine.findings import Judged
from shedcheck.model.assessment import Step
from shedcheck.model.spans import Span
from shedcheck.model.terms import Context


def timeline(judged: Iterable[Judged], context: Context) -> tuple[Step, ...]:
    """Each rule on a span of the test itself whose two ends are known. Calibrations lie weeks away."""
    steps = []
    for each in judged:
        span, finding = each.subject, each.finding
        if isinstance(span, Span) and finding.found and not finding.rule.startswith("calibration."):
            try:
                start, end = context.all(span.inputs)
            except Exception:  # the rule's own finding says why
                continue
            steps.append(Step(finding.rule, start.isoformat("T", "seconds"), end.isoformat("T", "seconds")))
    return tuple(sorted(steps, key=lambda step: (step.start, step.end)))
