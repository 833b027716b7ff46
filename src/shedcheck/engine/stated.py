"""Judging what a summary report states about calibration and conditions, where the readings behind it are absent.

Each rule puts the stated figure through the procedure's own rule, so no bound stands twice. The procedure's rule stays
`missing`: a stated figure can make a test fail, and can never make it conform.
"""

from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from typing import Any

from shedcheck.engine.suppositions import Case, cases, cited_like, what_is_open
from shedcheck.model.copies import replace
from shedcheck.model.fields import Field
from shedcheck.model.messages import Text, _, qualified
from shedcheck.model.numbers import decimals_of, quantity
from shedcheck.model.record import Record, Rows
from shedcheck.model.rule import Outcome, Regulation, Rule, outcome
from shedcheck.model.schema import Schema
from shedcheck.model.terms import Context, Gap, Inapplicable, Lazy, Term, constant, walk
from shedcheck.model.tolerance import Note
from shedcheck.rules import crankcase, general, summaries
from shedcheck.rules.checks import show_written
from shedcheck.rules.evaporative import fields as shed

CRANKCASE_DECLARED = "limit.crankcase_declared"
_REPORTING = Regulation("ISO/IEC 17025", "2017")("7.8.2.1")
_NOT_STATED, _MEASURED = _("The record states no such figure."), _("It was judged from the readings.")
_ONLY_DECLARED = Note("declared", _("This is the laboratory's own figure. It was not recomputed."))
_Judge = Callable[[Context, Any], Outcome]


def _if_stated(field: Field[Any], judge: _Judge) -> Term[Outcome]:
    def read(context: Context) -> Outcome:
        if field.key not in context.record.entries:
            raise Inapplicable(_NOT_STATED)
        return replace(judge(context, context.get(field)), places=(context.record.entries[field.key].place,))

    return Lazy(read, ())


def _agreed(found: list[Case[Outcome]]) -> Outcome:
    outcomes = [case.value for case in found if case.value]
    if not outcomes and found[0].gap and all(isinstance(case.gap, Inapplicable) for case in found):
        raise found[0].gap
    if len(outcomes) < len(found) or len({each.status for each in outcomes}) > 1:
        raise what_is_open(found)
    return outcomes[0]


def _in_place_of(rule: Rule, id: str, field: Field[Any], judge: _Judge) -> Rule:
    def unless_measured(context: Context, value: Any) -> Outcome:
        try:
            measured = context.get(rule.judge).status in ("pass", "fail")
        except Gap:
            measured = False
        if measured:
            raise Inapplicable(_MEASURED)
        return judge(context, value)

    title, notes = (
        qualified(rule.title, _("as declared")),
        (_ONLY_DECLARED, *(n for n in rule.notes if n.kind == "unconfirmed")),
    )
    stated = Rule(
        id, title, rule.clause, _if_stated(field, unless_measured), rule.required, notes, None, rule.on_failure
    )
    return cited_like(rule, replace(stated, on_absence="not_applicable", exemptions=(_NOT_STATED, _MEASURED)))


def _calibration(rule: Rule, field: Field[float], schema: Schema) -> Rule:
    subjects = [term for term in walk([rule.judge]) if term is rule.subject or term.key == rule.id]

    def judge(context: Context, stated: float) -> Outcome:
        off = stated - 100 if field.unit == "%" and stated > 50 else stated
        swaps = dict.fromkeys(subjects, constant(off if field is summaries.recovery else abs(off)))
        return _agreed(cases(rule.judge, context.record, swaps, schema.fields))

    return _in_place_of(rule, f"{rule.id}_declared", field, judge)


def _mean_temperature(rule: Rule, schema: Schema) -> Rule:
    """If a hot soak at that temperature throughout would fail, so does any with that mean."""

    def steady(minutes: range, mean: float) -> Rows:
        times = [datetime(2000, 1, 1) + timedelta(minutes=each) for each in minutes]
        names = [name for name in schema.tables["hot_soak.log"].columns if name.startswith("temperature")]
        return Rows({"time": times, **{name: [mean] * len(times) for name in names}}, len(times), lambda *_at: "")

    def judge(context: Context, mean: float) -> Outcome:
        record = context.record
        entries = {key: each for key, each in record.entries.items() if not isinstance(each.value, datetime)}
        tables = {"hot_soak.readings": steady(range(0, 61, 60), mean), "hot_soak.log": steady(range(61), mean)}
        found = _agreed(
            cases(rule.judge, Record(record.procedure, record.filed_as, entries, tables), {}, schema.fields)
        )
        return Outcome(found.status, quantity(mean, "°C"), found.required)

    return _in_place_of(rule, "hot_soak.temperature_declared", summaries.hot_soak_temperature, judge)


def _crankcase(rule: Rule) -> Rule:
    def judge(_context: Context, sealed: bool) -> Outcome:
        return outcome(sealed, _("yes") if sealed else _("no"), _("yes"))

    return _in_place_of(replace(rule, required=_("yes")), CRANKCASE_DECLARED, summaries.crankcase_sealed, judge)


def _against_the_limit(limit: Rule, total: Term[float], schema: Schema) -> Iterator[Rule]:
    """A report that was judged against another limit than this procedure's may have the wrong conclusion."""

    def limits(context: Context) -> set[float]:
        found = cases(limit.judge, context.record, {total: constant(0.0)}, schema.fields)
        if not (
            values := {float(case.value.about["total"]["margin"]) for case in found if case.value and case.value.about}
        ):
            raise what_is_open(found)
        return values

    def same_limit(context: Context, stated: float) -> Outcome:
        ours = limits(context)
        return outcome(
            any(abs(stated - each) < 1e-6 for each in ours),
            quantity(stated, "g"),
            " / ".join(quantity(each, "g") for each in sorted(ours)[:4]),
        )

    def same_share(context: Context, share: float) -> Outcome:
        declared, written = schema.fields["declared.total"], context.get(summaries.share_of_limit.written)
        stated = context.record.entries.get(summaries.limit.key)
        shares = [
            100 * context.get(declared) / each for each in sorted([stated.value] if stated else limits(context)) if each
        ]
        agrees = any(abs(share - each) <= max(10.0 ** -decimals_of(written.number), 0.01 * each) for each in shares)
        return outcome(agrees, show_written(written), " / ".join(quantity(each, "%", 3) for each in shares[:4]))

    required: Text
    for field, judge, required in (
        (summaries.limit, same_limit, _("the limit of this procedure")),
        (summaries.share_of_limit, same_share, _("the declared total over the limit")),
    ):
        yield cited_like(
            limit, Rule(field.key, field.label, limit.clause, _if_stated(field, judge), required).advisory()
        )


def _issued_after_the_test(context: Context, issued: Any) -> Outcome:
    tested = context.get(general.tested_on)
    return outcome(tested <= issued, issued.isoformat(), _("not before the test of {day}", day=tested))


def _near_the_readings(context: Context, stated: Any) -> Outcome:
    read = context.get(shed.test_start).date()
    return outcome(
        abs((stated - read).days) <= 7, stated.isoformat(), _("within a week of the readings of {day}", day=read)
    )


def stated_rules(schema: Schema) -> list[Rule]:
    own, has = {rule.id: rule for rule in schema.procedure.rules}, schema.fields.get
    rules = [
        _calibration(own[id], field, schema)
        for field in (summaries.recovery, summaries.retention, summaries.background)
        if has(field.key) is field and (id := field.key.replace("declared", "calibration")) in own and own[id].subject
    ]
    if has(summaries.hot_soak_temperature.key) and "hot_soak.temperature" in own and "hot_soak.log" in schema.tables:
        rules.append(_mean_temperature(own["hot_soak.temperature"], schema))
    if has(summaries.crankcase_sealed.key) and crankcase.SEALED in own:
        rules.append(_crankcase(own[crankcase.SEALED]))
    if (
        has(summaries.limit.key)
        and "limit.total" in own
        and (declared := own.get("declared.total"))
        and declared.subject
    ):
        rules += _against_the_limit(own["limit.total"], declared.subject, schema)
    if has(general.issued_on.key) and has(general.tested_on.key):
        judge = _if_stated(general.issued_on, _issued_after_the_test)
        rules.append(
            Rule(general.issued_on.key, general.issued_on.label, _REPORTING, judge, _("not before the test")).advisory()
        )
    if has(general.tested_on.key) and "hot_soak.readings" in schema.tables:
        judge = _if_stated(general.tested_on, _near_the_readings)
        rules.append(
            Rule(
                general.tested_on.key, general.tested_on.label, _REPORTING, judge, _("that of the readings")
            ).advisory()
        )
    return [rule for rule in rules if rule.id not in own]
