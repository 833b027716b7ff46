"""One finding for each rule, whatever the rule does."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple, get_args

from shedcheck.bundle.catalog import Phrasebook
from shedcheck.engine.declared import declared_rules
from shedcheck.engine.stated import stated_rules
from shedcheck.model.assessment import Caveat, Finding, Labelled
from shedcheck.model.copies import replace
from shedcheck.model.messages import Text, _, clauses, labelled, listed, sentences
from shedcheck.model.record import Notice, Provenance
from shedcheck.model.rule import Clause, Outcome, Regulation, Rule, Status
from shedcheck.model.schema import Schema
from shedcheck.model.terms import Absent, Context, Gap, Inapplicable, Lazy, Need, Term, Undecided
from shedcheck.model.tolerance import Note

_STATUSES = frozenset(get_args(Status))


class Judged(NamedTuple):
    finding: Finding
    outcome: Outcome
    clause: Clause
    subject: Term[Any] | None = None


def _all_read(notices: Sequence[Notice]) -> Outcome:
    if not notices:
        return Outcome("pass", _("nothing was passed over"))
    detail = sentences(labelled(notice.place, notice.text) if notice.place else notice.text for notice in notices)
    return Outcome("warning", detail=detail, places=tuple(dict.fromkeys(n.place for n in notices if n.place)))


ALL_READ = Rule(
    "data.all_read",
    _("Reading of the files"),
    Regulation("ISO/IEC 17025", "2017")("7.11.6"),
    Lazy(lambda context: _all_read(context.record.notices), ()),
)


def _confirmed(claims: Sequence[Provenance], notices: Sequence[Notice]) -> Outcome:
    if blocking := [notice for notice in notices if notice.blocks]:
        return replace(_all_read(blocking[:3]), status="missing")
    if not (inferred := [claim for claim in claims if claim.how == "inferred"]):
        return Outcome("pass", _("nothing was inferred"))
    detail = _(
        "Values that were inferred from the laboratory's own words: {count}. Compare them with the file, then accept them with “shedcheck accept”.",
        count=len(inferred),
    )
    return Outcome("missing", detail=detail, places=tuple(dict.fromkeys(claim.place for claim in inferred)))


CONFIRMED = Rule(
    "data.confirmed",
    _("Acceptance of inferred values"),
    ALL_READ.clause,
    Lazy(lambda context: _confirmed(context.record.provenance, context.record.notices), ()),
)


@lru_cache(maxsize=256)
def rules_of(schema: Schema) -> tuple[Rule, ...]:
    """The procedure's own rules, then those that the host adds to every procedure."""
    return (*schema.procedure.rules, *declared_rules(schema), *stated_rules(schema), ALL_READ, CONFIRMED)


def chain_of(clause: Clause) -> list[Clause]:
    """From the text that adopts it to the clause itself."""
    return [*chain_of(clause.adopted_by), clause] if clause.adopted_by else [clause]


def _under(adopting: Clause, clause: Clause) -> Clause:
    if clause.adopted_by == adopting:
        return clause
    adopted_by = _under(adopting, clause.adopted_by) if clause.adopted_by else adopting
    return Clause(clause.regulation, clause.number, adopted_by, clause.text)


def _worded_for(rule: Rule, context: Context) -> tuple[Rule, Clause]:
    if not rule.variant:
        return rule, rule.clause
    try:
        variant = context.get(rule.variant)
    except Gap:
        variant = None
    if not variant:
        return rule, rule.clause
    worded, clause = _worded_for(variant, context)
    adopting = chain_of(rule.clause)[0] if rule.clause.adopted_by else None
    return worded, _under(adopting, clause) if adopting else clause


def _judge(judge: Term[Outcome], rule: Rule, context: Context) -> tuple[Outcome, tuple[Need, ...]]:
    try:
        outcome = context.get(judge)
    except Absent as absent:
        names = clauses(need.label for need in absent.needs)
        if rule.on_absence == "missing":
            return Outcome("missing", detail=_("Not given: {fields}.", fields=names)), absent.needs
        return Outcome(rule.on_absence, detail=_("Optional, and not given: {fields}.", fields=names)), ()
    except Undecided as undecided:
        return Outcome(rule.on_absence, detail=undecided.reason), ()
    except Inapplicable as exempt:
        return Outcome("not_applicable", detail=exempt.reason), ()
    if not isinstance(outcome, Outcome) or outcome.status not in _STATUSES:
        raise TypeError(f"the rule returned {outcome!r}, which is not an outcome")
    return (replace(outcome, status=rule.on_failure) if outcome.status == "fail" else outcome), ()


def _message(rule: Rule, outcome: Outcome) -> Text:
    if not outcome.found:
        return labelled(rule.title, outcome.detail) if outcome.detail else rule.title
    if required := outcome.required:
        stated = _("{title}: {found}; required: {required}.", title=rule.title, found=outcome.found, required=required)
    else:
        stated = _("{title}: {found}.", title=rule.title, found=outcome.found)
    return sentences([stated, outcome.detail])


def _distinct(notes: tuple[Note, ...]) -> Iterable[Note]:
    return notes if len(notes) < 2 else dict.fromkeys(notes)


def _finding(
    rule: Rule,
    clause: Clause,
    outcome: Outcome,
    needs: Sequence[Need],
    places: Sequence[str],
    section: Text,
    say: Phrasebook,
) -> Finding:
    exempt, notes = outcome.status == "not_applicable", (*rule.notes, *outcome.notes)
    is_asked = bool(needs) and (rule.id.startswith("declarations.") or getattr(rule.subject, "kind", "") == "flag")
    is_asked_alone = is_asked and [need.key for need in needs] == [rule.id]
    if is_asked:
        # A declaration that nobody has made must not read as a statement.
        rule = replace(rule, title=_("Not stated whether “{statement}”", statement=rule.title))
    return Finding(
        rule.id,
        outcome.status,
        str(clause),
        say(rule.title if is_asked_alone else _message(rule, outcome)),
        () if exempt else tuple(outcome.places or places),
        say(rule.title),
        say(section),
        say(outcome.found),
        "" if exempt else say(outcome.required or rule.required),
        say(outcome.detail),
        tuple(Labelled(need.key, say(need.label)) for need in needs) if needs else (),
        tuple(Caveat(note.kind, say(note.text)) for note in _distinct(notes)) if notes and not exempt else (),
    )


def run_rule(rule: Rule, context: Context, schema: Schema, say: Phrasebook) -> Judged:
    section = schema.section_label(rule.id)
    try:
        worded, clause = _worded_for(rule, context)
        outcome, needs = _judge(rule.judge, worded, context)
        finding = _finding(worded, clause, outcome, needs, context.places(rule.judge), section, say)
        return Judged(finding, outcome, clause, rule.subject)
    except Exception as error:
        reason = listed([type(error).__name__, str(error)])
        crashed = Outcome(
            "error", detail=_("The rule crashed ({reason}). Report this to its plugin's author.", reason=reason)
        )
        return Judged(
            _finding(replace(rule, required="", notes=()), rule.clause, crashed, (), (), section, say),
            crashed,
            rule.clause,
        )
