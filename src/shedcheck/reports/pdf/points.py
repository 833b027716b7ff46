"""What failed, what is missing and what to note, as rows."""

from collections.abc import Callable, Iterator, Sequence

from shedcheck.model.assessment import Assessment, Finding
from shedcheck.model.messages import Text, _, labelled
from shedcheck.reports import standing, words
from shedcheck.reports.pdf.composer import Composer
from shedcheck.reports.pdf.grid import Row
from shedcheck.reports.pdf.text import Span

_SHARES = (11, 69, 20)


def run_in(composer: Composer, labels: Sequence[Text], size: float, lead: str = "") -> list[Span]:
    """A list as one paragraph in each language."""
    chinese, english = "；".join(map(composer.say.chinese, labels)), "; ".join(map(str, labels))
    chinese, english = chinese.replace("？；", "？"), english.replace("?; ", "? ")
    if lead:
        chinese, english = f"{composer.say.chinese(lead)}：{chinese}", f"{lead}: {english}"
    return composer.stacked([chinese, english][composer.say.language == "en" :], size)


def _point(finding: Finding, assessment: Assessment, composer: Composer, cite: Callable[[str], str]) -> Row:
    where = [
        *composer.plain(cite(finding.clause), 6.6),
        *composer.plain(words.places(finding.sources, 3), 6.6, soft=True),
    ]
    told = composer.pair(finding.message)
    if ruling := standing.ruling_on(finding, assessment):
        told += composer.plain(composer.say.both(labelled(_("Review"), standing.DECISIONS[ruling.state])), 7, bold=True)
    return composer.row(_SHARES, [composer.toned(words.STATUSES[finding.status], finding.status, 7.2), told, where])


def _requests(assessment: Assessment, composer: Composer) -> Iterator[Row]:
    for request in standing.requests(assessment):
        labels: list[Text] = [need.label for need in request.needs if not need.condition]
        if further := len(request.needs) - len(labels):
            labels.append(_("depending on the answers, up to {count} more", count=further))
        status = composer.toned(words.STATUSES["missing"], "missing", 7.2)
        yield composer.row(_SHARES, [status, run_in(composer, labels, 7.2), composer.pair(request.title, 6.8)])


def open_points(assessment: Assessment, composer: Composer, cite: Callable[[str], str] = str) -> list[Row]:
    """What a review has accepted comes after what is still open."""
    found = [*assessment.having("fail", "error"), *words.undecided(assessment)]
    settled = [each for each in found if standing.is_settled(each, assessment)]
    warning = composer.toned(words.STATUSES["warning"], "warning", 7.2)
    return [
        *(_point(each, assessment, composer, cite) for each in found if each not in settled),
        *(
            composer.row(_SHARES, [warning, composer.pair(text), composer.pair(_("Across the batch"), 6.8)])
            for text in assessment.batch_warnings
        ),
        *_requests(assessment, composer),
        *(_point(each, assessment, composer, cite) for each in (*settled, *assessment.having("warning"))),
    ]
