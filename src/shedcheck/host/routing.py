"""Which procedure applies, and what to ask the laboratory for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import product
from typing import Any

from shedcheck.bundle.catalog import Catalog, Phrasebook
from shedcheck.engine.findings import rules_of, run_rule
from shedcheck.engine.requests import requests_of
from shedcheck.model.assessment import Request
from shedcheck.model.errors import refusal
from shedcheck.model.messages import Text, _, listed
from shedcheck.model.procedure import Applicability
from shedcheck.model.record import Entry, Record, Written
from shedcheck.model.schema import Schema
from shedcheck.model.terms import Context
from shedcheck.reading.labels import fold


@dataclass(frozen=True)
class Recommendation:
    """`requests` are what a check would ask for, and `evidence` the usual part of that by section.

    Text is English; `translations` has it in both Chinese scripts."""

    procedure: str
    title: str
    clause: str
    notes: tuple[str, ...]
    settings: dict[str, Any]
    evidence: dict[str, list[str]]
    translations: dict[str, dict[str, str]]
    requests: tuple[Request, ...] = ()


def _evidence(row: Applicability, schema: Schema, say: Phrasebook, units: int | None) -> dict[str, list[str]]:
    """What an otherwise empty record would be found to lack."""
    answers = (row.settings, {**row.settings, **(row.usual(units) if row.usual else {})})
    contexts = [
        Context(Record(row.procedure, row.procedure, {k: Entry(v, "") for k, v in each.items()})) for each in answers
    ]
    evidence: dict[str, dict[str, None]] = {}
    for rule, context in product(schema.procedure.rules, contexts):
        for need in run_rule(rule, context, schema, say).finding.needs:
            table = next((known for key, known in schema.tables.items() if f"{need.key}.".startswith(f"{key}.")), None)
            label = say(table.table.label) if table else need.label
            evidence.setdefault(say(schema.section_label(need.key)), {})[label] = None
    order = say.each(schema.sections.values())
    return {section: list(evidence[section]) for section in order if section in evidence}


def _requests(
    row: Applicability, schema: Schema, say: Phrasebook, market_date: date | None, units: int | None
) -> tuple[Request, ...]:
    """Those of a record that holds only what was asked here."""
    known = {**row.settings, "vehicle.market_date": market_date, "vehicle.annual_units": units}
    entries = {key: Entry(value, "") for key, value in known.items() if value is not None and key in schema.fields}
    if units and "vehicle.annual_units" in entries:
        entries["vehicle.annual_units"] = Entry(units, "", Written(Decimal(units), ""))
    context = Context(Record(row.procedure, row.procedure, entries))
    return requests_of(
        context, schema, [run_rule(rule, context, schema, say).finding for rule in rules_of(schema)], say
    )


def _notes(row: Applicability, market_date: date | None, units: int | None) -> list[Text]:
    notes = [row.advice(units)] if row.advice else []
    if market_date and market_date > row.until:
        notes.insert(0, _("Only for a model that was already certified, until {day}.", day=row.run_out))
    return [note for note in notes if note]


def recommend(
    rows: Sequence[Applicability],
    schema_of: Callable[[str], Schema],
    catalog: Catalog,
    vehicle: str,
    market: str,
    standard: str | None,
    market_date: date | None,
    annual_units: int | None,
) -> list[Recommendation]:
    fitting = [row for row in rows if (row.market, row.subject) == (market, vehicle)]
    if not fitting:
        known = listed(dict.fromkeys(f"{row.market} {row.subject}" for row in rows))
        raise refusal("", _("No procedure is known for this market and vehicle. Known are: {known}.", known=known))
    names = listed(dict.fromkeys(row.standards[0] for row in fitting))
    if standard:
        fitting = [row for row in fitting if fold(standard) in map(fold, row.standards)]
    if market_date:
        fitting = [row for row in fitting if (standard or row.since <= market_date) and market_date <= row.run_out]
    elif standard:
        fitting = [row for row in fitting if row.run_out == max(each.run_out for each in fitting)]
    if not fitting:
        raise refusal("", _("No procedure fits that standard and date. The standards are: {known}.", known=names))
    answers: list[Recommendation] = []
    for row in sorted(fitting, key=lambda row: row.since, reverse=True):
        if any((each.procedure, each.settings) == (row.procedure, row.settings) for each in answers):
            continue
        schema = schema_of(row.procedure)
        say = Phrasebook(catalog.reworded(schema.procedure.wording))
        title, notes = say(schema.procedure.title), say.each(_notes(row, market_date, annual_units))
        evidence = _evidence(row, schema, say, annual_units)
        used = {title, *notes, *evidence, *(label for labels in evidence.values() for label in labels)}
        requests = _requests(row, schema, say, market_date, annual_units)
        used |= {text for each in requests for need in each.needs for text in (each.title, need.label, need.condition)}
        translations = {
            script: {k: v for k, v in texts.items() if k in used} for script, texts in say.translations.items()
        }
        answers.append(
            Recommendation(
                row.procedure, title, str(row.clause), notes, dict(row.settings), evidence, translations, requests
            )
        )
    return answers
