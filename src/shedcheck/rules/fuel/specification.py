"""A test fuel against the rows of its specification."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

from shedcheck.model.fields import Field
from shedcheck.model.messages import Text, _, clauses, labelled, listed
from shedcheck.model.record import NOT_DETECTED, Written
from shedcheck.model.rule import Clause, Outcome, Regulation, Rule, outcome
from shedcheck.model.terms import Absent, Context, Inapplicable, Lazy, Term, choose, constant, derive, term_of
from shedcheck.model.tolerance import Note, tolerance
from shedcheck.rules.checks import judge_written, rule, show_written
from shedcheck.rules.fuel.fields import PROPERTIES, batch, specification

_WORDS = {"report": _("to be reported"), "undetectable": _("undetectable"), "yes": _("yes")}


@dataclass(frozen=True)
class FuelTable:
    """Each row is a tolerance, the same tolerance in several units, `report`, `undetectable` or `yes`."""

    name: str
    clause: Clause
    rows: Mapping[str, str | list[str]]
    unconfirmed: Sequence[str] = field(default=())

    def under(self, clause: Clause) -> "FuelTable":
        """The same rows, as another text prints or names them."""
        return replace(self, clause=clause)

    def requirement(self, name: str) -> Text:
        row = self.rows[name]
        if isinstance(row, str):
            return _WORDS.get(row) or tolerance(row).text
        return _("{first} or {second}", first=tolerance(row[0]).text, second=listed(tolerance(r).text for r in row[1:]))


@dataclass(frozen=True)
class Alternatives:
    """A specification with several tables, and the term that picks one."""

    tables: Sequence[FuelTable]
    pick: Term[FuelTable]


def fuel_tables(document: Mapping[str, Any]) -> dict[str, FuelTable]:
    """Read TOML tables with `regulation`, `clause`, `rows`, and perhaps `like` (rows to inherit) and `unconfirmed`."""
    tables: dict[str, FuelTable] = {}
    for name, table in document.items():
        inherited = tables[table["like"]].rows if "like" in table else {}
        clause = Regulation(table["regulation"], table.get("edition", ""), table.get("english", ""))(table["clause"])
        tables[name] = FuelTable(name, clause, {**inherited, **table.get("rows", {})}, table.get("unconfirmed", ()))
        if unknown := set(tables[name].rows) - set(PROPERTIES):
            raise ValueError(f"fuel table {name} has unknown properties: {sorted(unknown)}")
    return tables


def alternatives(selector: Term[Any], tables: Mapping[Any, FuelTable]) -> Alternatives:
    return Alternatives(list({t.name: t for t in tables.values()}.values()), choose(selector, tables))


def _in_words(name: str) -> Text:
    return specification.choices.get(name, name)


def _as_written(measured: Field[Any]) -> Term[Written]:
    if measured.kind == "number":
        return measured.written
    # A corrosion class such as 1b counts by its digit, and yes counts as 1.
    return derive(lambda value: Written(Decimal(value[0] if isinstance(value, str) else int(value)), ""), measured)


def _judge_row(row: str | list[str], written: Written, unit: str) -> Outcome:
    if row == "report":
        return outcome(True, show_written(written), _WORDS["report"])
    if row == "yes":
        return outcome(bool(written.number), _("yes") if written.number else _("no"), _WORDS["yes"])
    if row == "undetectable":
        absent = written.relation in ("<", NOT_DETECTED) or not (written.number or written.relation)
        return outcome(absent, show_written(written), _WORDS["undetectable"])
    ranges = [tolerance(text) for text in ([row] if isinstance(row, str) else row)]
    by_unit = {allowed.unit: allowed for allowed in ranges}
    return judge_written(written, by_unit.get(written.unit) or by_unit.get(unit) or ranges[0], unit)


def _is_missed(table: FuelTable, context: Context) -> bool:
    """By a value that is given, in a row that is confirmed."""
    given = (PROPERTIES[name] for name in table.rows if name not in table.unconfirmed)
    return any(
        _judge_row(table.rows[each.key.rpartition(".")[2]], context.get(_as_written(each)), each.unit).status == "fail"
        for each in given
        if each.key in context.record.entries
    )


def _property_rule(name: str, tables: Sequence[FuelTable], in_force: Term[FuelTable], clause: Clause) -> Rule:
    measured = PROPERTIES[name]
    written = _as_written(measured)

    def judge(context: Context) -> Outcome:
        table = context.get(in_force)
        if name not in table.rows:
            raise Inapplicable(_("The specification has no such row."))
        return replace(
            _judge_row(table.rows[name], context.get(written), measured.unit), places=context.places(written)
        )

    def wording(table: FuelTable) -> Rule:
        if name not in table.rows:
            return replace(general, clause=table.clause, required="")
        own = replace(general, clause=table.clause, required=table.requirement(name))
        return own.unconfirmed() if name in table.unconfirmed else own

    required = clauses(labelled(table.name, table.requirement(name)) for table in tables if name in table.rows)
    general = Rule(f"fuel.{name}", measured.label, clause, Lazy(judge, (in_force, written)), required, subject=measured)
    return replace(general, variant=derive(wording, in_force))


def fuel_rules(
    specifications: Mapping[str, FuelTable | Alternatives],
    clause: Clause,
    permitted: Term[Sequence[str]] | Sequence[str] | None = None,
    unconfirmed: Sequence[str] = (),
) -> list[Rule]:
    """`fuel.specification`, then a rule for each property that any of the tables has.

    `unconfirmed` are the specifications whose use in this test was not seen in the regulation.
    """
    choices = {
        k: s if isinstance(s, Alternatives) else Alternatives([s], constant(s)) for k, s in specifications.items()
    }
    tables = [table for each in choices.values() for table in each.tables]
    picked = choose(specification, {key: each.pick for key, each in choices.items()})

    def table_in_force(context: Context) -> FuelTable:
        if context.get(specification) not in choices:
            raise Inapplicable(_("The specification is not one of this procedure's."))
        return context.get(picked)

    def judge(named: str, allowed: Sequence[str]) -> Outcome:
        doubt = Note(
            "unconfirmed", _("That this fuel is allowed for this test was not seen in the regulation's own text.")
        )
        return replace(
            outcome(named in allowed, _in_words(named), listed(map(_in_words, allowed))),
            notes=(doubt,) * (named in unconfirmed),
        )

    allowed = term_of(list(choices) if permitted is None else permitted)
    named = rule(
        specification.key, specification.label, clause, judge, specification, allowed, required=listed(choices)
    )
    in_force = Lazy(table_in_force, (picked,))
    names = [name for name in PROPERTIES if any(name in table.rows for table in tables)]

    def named_or_none_fits(context: Context) -> Outcome:
        try:
            return context.get(named.judge)
        except Absent:
            open_to_it = context.get(allowed.otherwise(list(choices)))
            candidates = [table for key in open_to_it if key in choices for table in choices[key].tables]
            if (
                specification.key in context.record.entries
                or not candidates
                or not all(_is_missed(each, context) for each in candidates)
            ):
                raise
        advice = _("No specification is named, and the fuel's values meet none of those that are allowed.")
        return outcome(False, _("none"), listed(map(_in_words, open_to_it)), advice)

    # The batch is not judged. It is asked for here, so that the report can name it.
    with_batch = Lazy(named_or_none_fits, (named.judge,), optional=(batch,))
    return [
        replace(named, subject=specification, judge=with_batch),
        *(_property_rule(n, tables, in_force, clause) for n in names),
    ]
