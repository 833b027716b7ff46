"""The sections on deviations, and on what the issuing body accepted and decided."""

from shedcheck.engine.areas import AREAS
from shedcheck.engine.verdict import is_emission_limit
from shedcheck.model.assessment import Assessment
from shedcheck.model.messages import Text, _
from shedcheck.model.review import Ruling
from shedcheck.reports import standing
from shedcheck.reports.pdf.citations import Citations
from shedcheck.reports.pdf.composer import Composer
from shedcheck.reports.pdf.grid import Row
from shedcheck.reports.pdf.points import run_in

_SHARES = (11, 44, 29, 16)


def _ruling(ruling: Ruling, assessment: Assessment, composer: Composer, citations: Citations) -> Row:
    finding = next((each for each in assessment.findings if each.rule == ruling.rule), None)
    if ruling.area:
        area = next(label for name, label in AREAS.items() if name == ruling.area)
        said = _(
            "{area}: absent evidence is taken on the laboratory's accreditation. Checks: {count}.",
            area=area,
            count=len(ruling.covers),
        )
        subject = composer.pair(area if ruling.state == "lapsed" else said, 7.2)
    elif finding:
        subject = [
            *composer.pair(finding.message, 7.2),
            *composer.plain(citations.short(finding.clause), 6.4, soft=True),
        ]
    else:
        subject = composer.plain(ruling.rule[:80])
    if ruling.state == "lapsed":
        seen = ruling.seen.partition("#")[0].strip()
        was = (
            _("The data has changed since it was seen as {seen}.", seen=seen)
            if seen[:1].isdigit() and not ruling.area
            else _("The data has changed since it was seen.")
        )
        subject += composer.pair(was, 7.2, bold=True)
    state = composer.toned(standing.DECISIONS[ruling.state], ruling.state, 7.2)
    return composer.row(
        _SHARES, [state, subject, composer.plain(ruling.reason, 7.2), composer.plain(ruling.reference, 7.2)]
    )


def _table(rulings: list[Ruling], assessment: Assessment, composer: Composer, citations: Citations) -> list[Row]:
    names: list[Text | list[str]] = [_("Review"), composer.layout.text("item"), _("Reason"), _("Reference")]
    rows = [_ruling(each, assessment, composer, citations) for each in rulings]
    return [composer.headings(_SHARES, names, [0]), *rows] if rows else []


def _is_on_a_deviation(ruling: Ruling) -> bool:
    return bool(ruling.rule) and ruling.state != "returned"


def deviations(assessment: Assessment, composer: Composer, citations: Citations) -> list[Row]:
    rulings = [each for each in (assessment.review.rulings if assessment.review else ()) if _is_on_a_deviation(each)]
    failed = [each for each in assessment.having("fail") if not is_emission_limit(each.rule)]
    left = [each.title for each in failed if not standing.is_settled(each, assessment)]
    rows = _table(rulings, assessment, composer, citations)
    if left:
        rows.append(
            composer.paragraph(
                composer.pair(_("Not accepted, and listed among the points to resolve:"), bold=True), leads=True
            )
        )
        rows.append(composer.paragraph(run_in(composer, left, 7.2)))
    if not failed:
        rows.append(
            composer.paragraph(composer.pair(_("No deviation from the method was found in what could be checked.")))
        )
    return rows


def decision(assessment: Assessment, composer: Composer, citations: Citations) -> list[Row]:
    if not (review := assessment.review):
        return []
    facts: list[tuple[Text, str]] = [
        (_("The reviewing body"), " · ".join(filter(None, [review.body, review.address]))),
        (_("Reviewer"), review.reviewer),
        (_("The body's decision"), composer.say.both(standing.decision_text(assessment))),
        (_("Reason"), review.reason),
        (_("Replaces {number}", number=review.amends), review.amendment if review.amends else ""),
    ]
    rows = [composer.row((25, 75), [composer.pair(label, 7.2), composer.plain(text)]) for label, text in facts if text]
    rows += _table([each for each in review.rulings if not _is_on_a_deviation(each)], assessment, composer, citations)
    note = _(
        "The verdict follows from the record alone. The decision is the body's own opinion, and does not change it."
    )
    return [*rows, composer.paragraph(composer.pair(note, 6.8, colour=composer.layout.colour("soft")))]
