"""What is kept of each record in a batch, small enough to hold for a whole archive."""

from collections.abc import Sequence

from msgspec import Struct

from shedcheck.decisions.across import Links, links_between, marks_of
from shedcheck.engine.echo import TEST_DATE
from shedcheck.model.assessment import Assessment, Standing
from shedcheck.model.errors import InputError
from shedcheck.model.messages import SCRIPTS
from shedcheck.reports import standing, words

# A text in each language.
Worded = dict[str, str]
_MOST_REASONS, _LONGEST = 5, 300


class Figure(Struct):
    label: Worded
    reported: str
    unit: str
    limit: str | None
    margin: float | None = None
    only_declared: bool = False


class SummaryRow(Struct):
    """`noted` are the links that the record's own reports were made with."""

    file: str
    verdict: str
    procedure: str = ""
    number: str = ""
    subject: str = ""
    results: dict[str, Figure] = {}
    failed: list[str] = []
    missing: int = 0
    problems: list[str] = []
    fingerprints: dict[str, str] = {}
    shares_data_with: list[str] = []
    same_test_as: list[str] = []
    laboratory: str = ""
    applicant: str = ""
    date: str = ""
    areas: dict[str, Standing] = {}
    decision: str = ""
    decision_reason: str = ""
    reasons: list[Worded] = []
    requests: list[Worded] = []
    warnings: list[Worded] = []
    marks: list[str] = []
    noted: Links = Links()

    @property
    def links(self) -> Links:
        return Links(tuple(self.shares_data_with), tuple(self.same_test_as))


def summarise(name: str, outcome: Assessment | InputError) -> SummaryRow:
    if isinstance(outcome, InputError):
        return SummaryRow(name, "unreadable", problems=[str(problem) for problem in outcome.problems[:20]])

    def worded(text: str) -> Worded:
        return {"en": text[:_LONGEST], **{script: outcome.translate(text, script)[:_LONGEST] for script in SCRIPTS}}

    def first(texts: Sequence[str]) -> list[Worded]:
        return [*map(worded, [*texts[:_MOST_REASONS], *["…"] * (len(texts) > _MOST_REASONS)])]

    figures = {
        key: Figure(worded(r.label), r.reported, r.unit, r.limit, r.margin)
        for key, r in outcome.results.items()
        if r.headline
    }
    figures |= {
        key: Figure(worded(d.label), d.value, d.unit, d.limit, None, True)
        for key, d in outcome.declared_only.items()
        if d.limit
    }
    return SummaryRow(
        name,
        outcome.verdict,
        outcome.procedure,
        outcome.value_of("report.number"),
        outcome.value_of("vehicle.model") or outcome.value_of("sample.name"),
        figures,
        [finding.rule for finding in outcome.having("fail", "error")],
        len(outcome.having("missing")),
        fingerprints=outcome.fingerprints,
        laboratory=outcome.value_of("report.laboratory"),
        applicant=outcome.value_of("report.applicant"),
        date=outcome.value_of(TEST_DATE),
        areas={area.id: area.standing for area in standing.areas(outcome)},
        decision=outcome.review.decision if outcome.review else "",
        decision_reason=outcome.review.reason[:_LONGEST] if outcome.review else "",
        reasons=first([each.message for each in (*outcome.having("fail", "error"), *words.undecided(outcome))]),
        requests=[worded(each.title) for each in standing.requests(outcome)],
        warnings=first([each.message for each in outcome.having("warning")]),
        marks=marks_of(outcome),
    )


def link(rows: Sequence[SummaryRow]) -> None:
    """Note, in each row, a few of the other files that hold the same data or the same test."""
    links = links_between([row.file for row in rows], [row.fingerprints for row in rows], [row.marks for row in rows])
    for row, each in zip(rows, links, strict=True):
        row.shares_data_with, row.same_test_as = list(each.same_data), list(each.same_test)
