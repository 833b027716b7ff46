"""Which of every market's specifications a fuel meets."""

from collections.abc import Iterable, Iterator, Sequence

from shedcheck.bundle.catalog import Phrasebook
from shedcheck.engine.findings import run_rule
from shedcheck.engine.suppositions import with_entry
from shedcheck.model.assessment import Finding, Listing, SpecificationMet
from shedcheck.model.messages import Text, _, labelled, listed
from shedcheck.model.record import Entry, Record
from shedcheck.model.rule import Status
from shedcheck.model.schema import Schema
from shedcheck.model.terms import Context
from shedcheck.rules.fuel.fields import specification

_MOST_NAMED = 3


def _findings(record: Record, schema: Schema, name: str, say: Phrasebook) -> list[Finding]:
    """None, if the specification is not one of this market's."""
    context = Context(with_entry(record, specification.key, Entry(name, "")))
    named, *rows = schema.procedure.rules
    known = run_rule(named, context, schema, say).finding.status != "fail"
    findings = [run_rule(row, context, schema, say).finding for row in rows if known]
    context.release()
    return findings


def _told(failed: Sequence[Text], lacking: Sequence[Text]) -> Text:
    if not (names := failed or lacking):
        return _("Meets it")
    shown = listed([*names[:_MOST_NAMED], *["…"] * (len(names) > _MOST_NAMED)])
    return labelled(_("Does not meet it") if failed else _("Not shown"), shown)


def _judged(
    record: Record, markets: Iterable[Schema], say: Phrasebook
) -> Iterator[tuple[SpecificationMet, list[Text]]]:
    for schema in markets:
        titles = {rule.id: rule.title for rule in schema.procedure.rules}
        for name, label in specification.choices.items():
            if findings := _findings(record, schema, name, say):
                failed = tuple(each.rule for each in findings if each.status == "fail")
                lacking = tuple(each.rule for each in findings if each.status in ("missing", "error"))
                status: Status = "fail" if failed else "missing" if lacking else "pass"
                needs = dict.fromkeys(
                    schema.fields[need.key].label
                    for each in findings
                    for need in each.needs
                    if need.key in schema.fields
                )
                told = _told([titles[id] for id in failed], [*needs] or [titles[id] for id in lacking])
                yield (
                    SpecificationMet(schema.procedure.id, name, status, failed, lacking),
                    [schema.procedure.title, label, told],
                )


def specifications_met(
    record: Record, markets: Iterable[Schema], say: Phrasebook
) -> tuple[tuple[SpecificationMet, ...], Listing]:
    judged = sorted(_judged(record, markets, say), key=lambda pair: ("pass", "missing", "fail").index(pair[0].status))
    headings = say.each([_("Market"), specification.label, _("Result")])
    listing = Listing(say(_("Every market's specifications")), headings, tuple(say.each(row) for _met, row in judged))
    return tuple(met for met, _row in judged), listing
