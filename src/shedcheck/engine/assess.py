"""From a record to its assessment."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, TypeVar

from shedcheck.bundle.catalog import Catalog, Phrasebook
from shedcheck.engine import echo
from shedcheck.engine.areas import areas_of
from shedcheck.engine.derived import AIR
from shedcheck.engine.findings import Judged, chain_of, rules_of, run_rule
from shedcheck.engine.markets import specifications_met
from shedcheck.engine.requests import requests_of
from shedcheck.engine.results import collect_results, declared_only, facts_about_results
from shedcheck.engine.surplus import counted
from shedcheck.engine.timeline import timeline
from shedcheck.engine.verdict import verdict_of
from shedcheck.model.assessment import (
    Assessment,
    Chart,
    CitedText,
    Exclusion,
    File,
    Finding,
    InputFile,
    LabFile,
    Listing,
    SpecificationMet,
)
from shedcheck.model.messages import Text, _, listed
from shedcheck.model.procedure import Grid, Plot, Point
from shedcheck.model.record import FORMAT, Record
from shedcheck.model.rule import Clause, Regulation, Rule
from shedcheck.model.schema import Schema
from shedcheck.model.terms import Context, Gap, Term, term_of

T = TypeVar("T")


def _available(terms: Iterable[Term[T]], context: Context, crashed: list[Term[Any]]) -> list[T]:
    values = []
    for term in terms:
        try:
            values.append(context.get(term))
        except Gap:
            continue
        except Exception:
            crashed.append(term)
    return values


def _chart(plot: Plot, say: Phrasebook) -> Chart:
    def rounded(points: Iterable[Point]) -> tuple[Point, ...]:
        return tuple((round(x, 4) + 0.0, round(y, 4) + 0.0) for x, y in points)

    lines = map(rounded, (plot.measured, plot.lower, plot.upper))
    title, x_label, y_label = say.each([plot.title, plot.x_label, plot.y_label])
    return Chart(
        title, x_label, y_label, next(lines), next(lines), next(lines), plot.worst and rounded([plot.worst])[0]
    )


def _texts(clauses: Iterable[Clause], say: Phrasebook) -> tuple[CitedText, ...]:
    texts: dict[str, Regulation | None] = {}
    for each in (each for clause in clauses for each in chain_of(clause)):
        if not ((known := texts.get(each.regulation)) and known.edition):
            texts[each.regulation] = each.text
    return tuple(
        CitedText(title, text.english if text else "", say(text.edition) if text else "")
        for title, text in texts.items()
    )


def _listing(grid: Grid, say: Phrasebook) -> Listing:
    return Listing(say(grid.title), say.each(grid.headings), tuple(map(say.each, grid.rows)))


def assess(
    record: Record,
    schema: Schema,
    catalog: Catalog,
    files: Sequence[File],
    versions: dict[str, str],
    markets: Sequence[Schema] = (),
) -> Assessment:
    """`markets` are the fuel checks whose specifications the record is also held against."""
    context = Context(counted(record, schema))
    try:
        return _assessment(record, context, schema, catalog, files, versions, markets)
    finally:
        context.release()


def findings_alone(
    record: Record, schema: Schema, say: Phrasebook, rules: Sequence[Rule] | None = None
) -> list[Finding]:
    """Without the requests and all else that a report shows."""
    context = Context(counted(record, schema))
    try:
        return [each.finding for each in _judged(context, schema, say, rules)[0]]
    finally:
        context.release()


class _Shown(NamedTuple):
    exhibits: list[Plot | Grid]
    remarks: list[Text]
    highlights: list[Grid]


def _judged(
    context: Context, schema: Schema, say: Phrasebook, rules: Sequence[Rule] | None = None
) -> tuple[list[Judged], _Shown]:
    procedure, crashed = schema.procedure, list[Term[Any]]()
    _available(procedure.results, context, crashed)
    judged = [run_rule(rule, context, schema, say) for rule in (rules_of(schema) if rules is None else rules)]
    shown = _Shown(
        _available(procedure.exhibits, context, crashed),
        [remark for remark in _available(map(term_of, procedure.remarks), context, crashed) if remark],
        _available(procedure.highlights, context, crashed),
    )
    if crashed:
        broken = Rule("data.calculation", _("A calculation outside the rules"), procedure.rules[0].clause, crashed[0])
        judged.append(run_rule(broken, context, schema, say))
    return judged, shown


def _assessment(
    record: Record,
    context: Context,
    schema: Schema,
    catalog: Catalog,
    files: Sequence[File],
    versions: dict[str, str],
    markets: Sequence[Schema],
) -> Assessment:
    procedure = schema.procedure
    say = Phrasebook(catalog.reworded(procedure.wording))
    judged, (exhibits, remarks, leading_tables) = _judged(context, schema, say)
    highlights = [_listing(each, say) for each in leading_tables if each.rows]
    if record.filed_as != record.procedure:
        remarks.insert(
            0,
            _(
                "The record was made for “{filed}” and is judged here under “{judged}”.",
                filed=record.filed_title,
                judged=procedure.title,
            ),
        )

    if record.supporting:
        remarks.append(_("Attached as supporting evidence, and not checked: {files}.", files=listed(record.supporting)))

    if any(
        AIR in rows.columns and AIR not in record.tables[key].columns for key, rows in context.record.tables.items()
    ):
        remarks.append(_("The readings' temperatures were not typed, and are the log's at those times."))
    if from_lab := [file.name for file in files if isinstance(file, LabFile)]:
        remarks.append(_("From the laboratory's folder: {files}.", files=listed(from_lab)))

    findings = tuple(each.finding for each in judged)
    facts = facts_about_results(each.outcome for each in judged)
    details = echo.details(record, schema, say)
    leading = [term.key for term in procedure.identity]
    dated = [] if echo.TEST_DATE in leading and echo.TEST_DATE in record.entries else echo.test_date(record, say)
    grids = [_listing(each, say) for each in exhibits if isinstance(each, Grid)]
    specifications: tuple[SpecificationMet, ...] = ()
    if markets:
        specifications, listing = specifications_met(record, markets, say)
        highlights.append(listing)
    unchecked = [
        each for each in procedure.unchecked if not each.applies or _available([each.applies], context, []) != [False]
    ]
    texts = _texts([*(each.clause for each in judged), *(each.clause for each in unchecked)], say)
    synthetic = record.entries.get("report.synthetic")
    return Assessment(
        format=FORMAT,
        procedure=procedure.id,
        verdict=verdict_of(findings, procedure.supports_tests),
        results=collect_results(context, facts, say),
        findings=findings,
        title=say(procedure.title),
        filed_as=record.filed_as,
        language=procedure.language,
        layout=procedure.layout,
        synthetic=bool(synthetic and synthetic.value),
        inputs=tuple(InputFile(file.name, file.sha256, len(file.data), isinstance(file, LabFile)) for file in files),
        versions=versions,
        regulations=tuple(each.title for each in texts),
        identity=(*(d for key in leading for d in details if d.key == key), *dated),
        recorded=tuple(detail for detail in details if detail.key not in leading and detail not in dated),
        remarks=say.each(remarks),
        unchecked=tuple(Exclusion(str(each.clause), say(each.reason)) for each in unchecked),
        charts=tuple(_chart(plot, say) for plot in exhibits if isinstance(plot, Plot)),
        tables=(*echo.listings(record, schema, say), *grids),
        fingerprints=echo.fingerprints(record, schema),
        translations=say.translations,
        files=tuple(files),
        claims=echo.claims(record, say),
        declared_only=declared_only(context, schema, facts, say),
        timeline=timeline(judged, context),
        areas=areas_of(findings, say),
        requests=requests_of(context, schema, findings, say),
        texts=texts,
        supports_tests=procedure.supports_tests,
        highlights=tuple(highlights),
        specifications=specifications,
    )
