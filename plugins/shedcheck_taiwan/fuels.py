"""Which fuel a test may use, and the table that it is judged against."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime, time

from shedcheck.kit import (
    Clause,
    Outcome,
    Rule,
    Term,
    Undecided,
    _,
    derive,
    fuel,
    fuel_fields,
    general,
    load_table,
    number,
)
from shedcheck_europe.terms import motorcycle
from shedcheck_europe.texts import FUELS as EUROPEAN
from shedcheck_taiwan.texts import CAR

_TABLES = fuel.fuel_tables(load_table(__package__, "fuels.toml"))
_MARKET = {date.fromisoformat(name[-10:]): table for name, table in _TABLES.items() if name.startswith("tw-market")}
altitude = number(
    "conditions.altitude", _("Altitude of the laboratory"), "m", -500, 6000, _("Needed only above 1219 m.")
)
_high = derive(lambda metres: metres > 1219, altitude.otherwise(0))

Specifications = Mapping[str, fuel.FuelTable | fuel.Alternatives]
ANNEX_1: Specifications = {
    "tw-1990": _TABLES["tw-1990"],
    "tw-tier2": fuel.alternatives(_high, {False: _TABLES["tw-tier2"], True: _TABLES["tw-tier2 > 1219 m"]}),
    "tw-eu4": _TABLES["tw-eu4"],
}
E5_AND_E10: Specifications = {name: EUROPEAN[name] for name in ("eu-e5", "eu-e10")}


def _in_force(tested: datetime) -> fuel.FuelTable:
    begun = [since for since in _MARKET if since <= tested.date()]
    if not begun:
        raise Undecided(_("No standard for market petrol is known before {day}.", day=min(_MARKET)))
    return _MARKET[max(begun)]


def _with_others(reference: Specifications, tested: Term[datetime]) -> Specifications:
    market = fuel.Alternatives(list(_MARKET.values()), derive(_in_force, tested))
    return {**reference, "tw-market": market, "commercial": _TABLES["commercial"]}


def for_cars(tested: Term[datetime], european: Specifications | None = None) -> list[Rule]:
    """`european` are the reference fuels of a method that the stage adopts."""
    reference = {**(european or {}), **ANNEX_1}

    def permitted(kind: str, purpose: str) -> Sequence[str]:
        if kind != "petrol":
            return ["commercial"]
        return [*reference, "tw-market"] if purpose == "quality_control" else list(reference)

    named, *rows = fuel.fuel_rules(
        _with_others(reference, tested), CAR("貳、三"), derive(permitted, general.fuel_kind, general.purpose)
    )
    if not european:
        return [named, *rows]
    other = _("The adopted method names another reference fuel. 貳、三 allows this one at every stage.")

    def judge(found: Outcome, name: str) -> Outcome:
        return replace(found, status="warning", detail=other) if found.status == "pass" and name in ANNEX_1 else found

    return [replace(named, judge=derive(judge, named.judge, fuel_fields.specification.otherwise(""))), *rows]


def on_its_own() -> list[Rule]:
    """Market petrol is held to the standard of the day of its analysis. Commercial fuel has no rows to meet."""
    analysed = derive(lambda day: datetime.combine(day, time()), general.tested_on.otherwise(general.issued_on))
    known = _with_others({**ANNEX_1, **E5_AND_E10}, analysed)
    return fuel.fuel_rules({name: each for name, each in known.items() if name != "commercial"}, CAR("貳、三"))


def _named_by(clause: Clause, specification: fuel.FuelTable | fuel.Alternatives) -> fuel.FuelTable | fuel.Alternatives:
    def cited(table: fuel.FuelTable) -> fuel.FuelTable:
        return table.under(clause)

    if isinstance(specification, fuel.FuelTable):
        return cited(specification)
    return fuel.Alternatives(list(map(cited, specification.tables)), derive(cited, specification.pick))


def for_motorcycles(tested: Term[datetime], clause: Clause) -> list[Rule]:
    reference = {**{name: _named_by(clause, each) for name, each in ANNEX_1.items()}, **motorcycle.FUELS_ALLOWED}
    specifications = {**_with_others(reference, tested), "commercial": _TABLES["commercial"].under(clause)}

    def permitted(kind: str, purpose: str) -> Sequence[str]:
        return [*reference, *["tw-market"] * (purpose == "quality_control"), *["commercial"] * (kind != "petrol")]

    allowed = derive(permitted, general.fuel_kind, general.purpose)
    named, *rows = fuel.fuel_rules(specifications, clause, allowed, unconfirmed=list(specifications))

    def judge(found: Outcome, name: str) -> Outcome:
        unknown = _("This specification's rows are not known. Name one of those listed, if the fuel meets it.")
        return found if name in specifications else replace(found, status="missing", detail=unknown)

    return [
        replace(named, judge=derive(judge, named.judge, fuel_fields.specification)).reading(
            _(
                "The motorcycle test fuel's table is not at hand, so the fuel is judged against the one that the record names."
            )
        ),
        *rows,
    ]
