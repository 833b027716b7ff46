"""A comparison in words, and as text."""

from collections.abc import Iterator

from shedcheck.model.comparison import Comparison, FindingChange, ValueChange
from shedcheck.model.messages import Message, Text, _
from shedcheck.reports import words
from shedcheck.reports.report import ReportOptions, Wording
from shedcheck.reports.terminal import aligned, inert

TITLE = _("Comparison of two records")
NO_CHANGE = _("No value and no finding differs.")
SIDES = (_("Earlier"), _("Later"))
FINDINGS = {"new": _("New findings"), "changed": _("Changed findings"), "resolved": _("Resolved findings")}
EDITED = _("Raw data that was edited")


def value_groups(comparison: Comparison) -> dict[Message, list[ValueChange]]:
    titles = {"changed": _("Changed values"), "removed": _("Removed values"), "added": _("Added values")}
    groups: dict[Message, list[ValueChange]] = {title: [] for title in (EDITED, *titles.values())}
    for each in comparison.values:
        groups[EDITED if each.raw and each.state != "added" else titles[each.state]].append(each)
    return {title: group for title, group in groups.items() if group}


def finding_groups(comparison: Comparison) -> dict[Message, list[FindingChange]]:
    groups = {title: [each for each in comparison.findings if each.state == state] for state, title in FINDINGS.items()}
    return {title: group for title, group in groups.items() if group}


def turn_of(change: FindingChange) -> Text:
    old, new = (words.STATUSES[each] if each else "–" for each in (change.old, change.new))
    return _("{old} → {new}", old=old, new=new)


def _lines(comparison: Comparison, say: Wording) -> Iterator[str]:
    yield from aligned(
        [
            [
                say.both(name),
                side.inputs[0].name if side.inputs else "",
                side.number,
                say.both(words.VERDICTS[side.verdict]),
            ]
            for name, side in zip(SIDES, (comparison.old, comparison.new), strict=True)
        ]
    )
    for title, values in value_groups(comparison).items():
        yield f"\n{say.both(title)} ({len(values)})"
        for each in values:
            yield f"  {say.both(each.label, ' / ')}  ({each.key})"
            yield from (f"    {' '.join(line.split())}" for line in say.lines(each.text))
    for title, findings in finding_groups(comparison).items():
        yield f"\n{say.both(title)} ({len(findings)})"
        for finding in findings:
            yield f"  {finding.rule}  {say.both(turn_of(finding), ' / ')}"
            messages = [finding.was] * (finding.old == "fail") + [finding.message]
            yield from (f"    {' '.join(line.split())}" for each in messages for line in say.lines(each))
    if not (comparison.values or comparison.findings):
        yield f"\n{say.both(NO_CHANGE)}"


def comparison_text(comparison: Comparison, options: ReportOptions) -> bytes:
    return inert(
        "\n".join(_lines(comparison, Wording([comparison], options.language, options.catalog))) + "\n"
    ).encode()
