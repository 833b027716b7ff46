"""The assessment as text: the verdict, the results, then what failed and what is missing."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from shedcheck.model.assessment import Assessment, Claim, Finding, Request, Result
from shedcheck.model.messages import Text, _
from shedcheck.model.numbers import figure
from shedcheck.reports import figures, standing, words
from shedcheck.reports.report import ReportOptions, Wording

_DECISION = _("The body's decision")
_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def inert(text: str) -> str:
    """Text that cannot steer a terminal."""
    return _CONTROLS.sub(" ", text)


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)


def aligned(rows: Sequence[Sequence[str]], indent: str = "") -> Iterator[str]:
    cells = [[" ".join(inert(cell).split()) for cell in row] for row in rows]
    widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        yield (
            indent + "  ".join(cell + " " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True))
        ).rstrip()


def _results(assessment: Assessment, say: Wording) -> Iterator[str]:
    headings = ["", *map(say.both, (_("Recomputed"), _("Declared"), _("Limit"), _("Margin")))]
    rows = []
    for result in figures.result_rows(assessment):
        if isinstance(result, Result):
            margin = "" if result.margin is None else figure(result.margin, 3)
            rows.append(
                [
                    say.both(result.label),
                    figures.with_uncertainty(result),
                    result.declared or "",
                    result.limit or "",
                    margin,
                ]
            )
        else:
            rows.append([result.factor + say.both(result.label), result.value, "", "", ""])
    for each in assessment.declared_only.values():
        rows.append(
            [say.both(each.label), say.both(words.NOT_RECOMPUTED), f"{each.value} {each.unit}", each.limit or "", ""]
        )
    if rows:
        yield ""
        yield from aligned([headings, *rows], "  ")
    yield from (f"  {say.both(each.label)} = {each.working}" for each in figures.workings(assessment))
    if assessment.declared_only:
        yield from (f"  {line}" for each in words.declared_sum(assessment) for line in say.lines(each.message))
        yield from (f"  {line}" for line in say.lines(words.ONLY_DECLARED))


def _findings(title: Text, findings: Sequence[Finding], say: Wording) -> Iterator[str]:
    if findings:
        yield f"\n{say.both(title)} ({len(findings)})"
    for finding in findings:
        yield f"  {finding.rule}"
        yield from (f"    {' '.join(line.split())}" for line in say.lines(finding.message))
        yield f"    {say.both(_('Clause'))}: {finding.clause}"
        if finding.sources:
            yield f"    {say.both(_('Where'))}: {words.places(finding.sources)}"
        if finding.unconfirmed:
            yield f"    {say.both(words.UNCONFIRMED)}"


def claim_lines(title: Text, claims: Sequence[Claim], say: Wording) -> Iterator[str]:
    """What was read, from where and how."""
    if claims:
        yield f"\n{say.both(title)} ({len(claims)})"
    mixed = len({claim.how for claim in claims}) > 1
    rows = [
        [
            claim.key,
            say.both(claim.value)[:44],
            claim.place,
            say.both(words.HOW[claim.how]) * mixed,
            f"“{claim.heading[:50]}”" * bool(claim.heading),
        ]
        for claim in claims
    ]
    yield from aligned(rows, "  ") if rows else ()


def request_lines(requests: Sequence[Request], both: Callable[[str, str], str]) -> Iterator[str]:
    """What hangs on an answer stands under its condition."""
    for request in requests:
        yield f"  {both(request.title, ' ')}"
        for condition, needs in standing.by_condition(request).items():
            yield from [f"    {both(condition, ' / ')}:"] * bool(condition)
            yield from (f"    {'  ' * bool(condition)}{both(need.label, ' / ')}  ({need.key})" for need in needs)


def _areas(assessment: Assessment, say: Wording) -> Iterator[str]:
    yield ""
    rows = [
        [say.both(words.area_label(each)), say.both(standing.standing_of(each, assessment))]
        for each in standing.areas(assessment)
    ]
    yield from aligned(rows, "  ")


def _review(assessment: Assessment, say: Wording) -> Iterator[str]:
    if not (review := assessment.review):
        return
    yield f"\n{say.both(_DECISION)}: {say.both(standing.decision_text(assessment))}"
    yield from filter(str.strip, [f"  {review.body}  {review.number}", f"  {' '.join(review.reason.split())}"])
    yield from (f"  {line}" for line in say.lines(words.review_in_short(review)))
    rows = [
        [each.area or each.rule, say.both(standing.DECISIONS[each.state]), each.reason, each.reference]
        for each in review.rulings
    ]
    yield from aligned(rows, "    ") if rows else ()


def _highlights(assessment: Assessment, say: Wording) -> Iterator[str]:
    if checks := words.key_checks(assessment):
        yield ""
        rows: list[list[Text]] = [
            [each.title, each.found, each.required, words.STATUSES[each.status]] for each in checks
        ]
        yield from aligned([[say.both(cell) for cell in row] for row in rows], "  ")
    for table in assessment.highlights:
        yield f"\n{say.both(table.title)}"
        yield from aligned([[say.both(cell) for cell in row] for row in (table.headings, *table.rows)], "  ")


def _lines(assessment: Assessment, say: Wording, everything: bool) -> Iterator[str]:
    yield f"{assessment.inputs[0].name if assessment.inputs else ''}  {assessment.procedure}"
    yield f"{say.both(_('Verdict'))}: {say.both(words.VERDICTS[assessment.verdict])}"
    yield from (f"  {line}" for line in say.lines(words.meaning(assessment)))
    yield from _areas(assessment, say)
    yield from _review(assessment, say)
    yield from _results(assessment, say)
    yield from _highlights(assessment, say)
    yield from _findings(_("Failed"), assessment.having("fail", "error"), say)
    yield from _findings(_("Cannot be decided"), words.undecided(assessment), say)
    yield from () if everything else claim_lines(words.INFERRED, words.inferred(assessment), say)
    if requests := standing.requests(assessment):
        count = sum(not need.condition for each in requests for need in each.needs)
        yield f"\n{say.both(_('Still needed'))} ({count})"
        yield from request_lines(requests, say.both)
    yield from _findings(_("Warnings"), assessment.having("warning"), say)
    yield from (
        f"  {line}"
        for text in (*assessment.batch_warnings, *assessment.lab_warnings)
        for line in ["", *say.lines(text)]
    )
    if everything:
        yield from _findings(words.STATUSES["pass"], assessment.having("pass"), say)
        yield from _findings(words.STATUSES["not_applicable"], assessment.having("not_applicable"), say)
        yield from claim_lines(_("How each value was read"), assessment.claims, say)
    remarks: list[Text] = [*[words.SYNTHETIC] * assessment.synthetic, *assessment.remarks]
    if remarks:
        yield ""
        yield from (line for remark in remarks for line in say.lines(remark))
    if unconfirmed := words.resting_on_unconfirmed(assessment):
        yield f"\n{say.both(words.UNCONFIRMED)}: {', '.join(finding.rule for finding in unconfirmed)}"
    counts: Counter[str] = Counter(finding.status for finding in assessment.findings)
    yield "\n" + " · ".join(
        f"{say.both(word)} {counts[status]}" for status, word in words.STATUSES.items() if status in counts
    )


def write_text(assessment: Assessment, options: ReportOptions) -> bytes:
    say = Wording([assessment], options.language, options.catalog)
    return inert("\n".join(_lines(assessment, say, options.everything)) + "\n").encode()
