"""What changes in a car's test when it comes from production or from the road, under either method."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime
from functools import partial

from shedcheck.kit import (
    Clause,
    Outcome,
    Procedure,
    Rule,
    Term,
    Text,
    _,
    choice,
    choose,
    day,
    declaration,
    derive,
    each_within,
    general,
    given,
    number,
    only_when,
    outcome,
    results,
    rule,
    shed,
    stated,
    within,
)
from shedcheck_europe.texts import ANNEX_7, EU_WLTP

in_service = general.purpose.equals("in_service")
in_production = general.purpose.equals("production")
NOT_IN_SERVICE, NOT_PRODUCTION = _("The test is not one in service."), _("The test is not one of production.")
registered_on = day("vehicle.registered_on", _("First registered on"))
_SNIFFED = _("In service only. It must be under 100 ppm.")
_sniffed = [
    number("canister.sniff_before", _("HC beside the canister before loading"), "ppm", 0, 100_000, _SNIFFED),
    number("canister.sniff_after", _("HC beside the canister after loading"), "ppm", 0, 100_000, _SNIFFED),
]

leak_start = number("production.leak_pressure", _("Leak check: pressure applied"), "kPa", 0, 100)
leak_drop = number("production.leak_drop", _("Leak check: fall in 5 minutes"), "kPa", 0, 100)
vent_start = number("production.vent_pressure", _("Vent check: pressure applied"), "kPa", 0, 100)
vent_time = number(
    "production.vent_time",
    _("Vent check: time to fall below the text's pressure"),
    "s",
    0,
    86_400,
    _("To 100 mmH2O; under UN Regulation No. 154, to 2.5 kPa within 60 s."),
)
purge_flow = number("production.purge_flow", _("Purge check: air flow"), "L/min", 0, 1000)
_method = choice(
    "production.method",
    _("How production was checked"),
    {"shed": _("The whole test in the enclosure"), "checks": _("Leak, vent and purge checks")},
    _("Left empty, it follows from the record."),
)
_any_of = partial(derive, lambda *each: any(each))
_has_checks = _any_of(*(given(each.written) for each in (leak_start, leak_drop, vent_start, vent_time, purge_flow)))
_has_a_test = _any_of(
    *(given(table) for phase in (shed.hot_soak, shed.diurnal) for table in (phase.readings, phase.log)),
    *(given(results.declared_field(name, "", "g", 100).unasked) for name in ("hot_soak", "diurnal", "total")),
)
_says_checks = _method.otherwise(choose(_has_checks, {True: "checks", False: "shed"})).equals("checks")
# What is there of a test in the enclosure is judged, whatever else was done.
_checks_alone = choose(
    in_production, {False: False, True: derive(lambda says, read: says and not read, _says_checks, _has_a_test)}
)
_in_the_enclosure = _checks_alone.equals(False)
checked = choose(in_production, {False: False, True: _any_of(_says_checks, _has_checks)})
NOT_CHECKED = _("No production checks are recorded.")


def depending(selector: Term[object], usual: Rule, others: Mapping[object, Rule]) -> Rule:
    """The usual rule's id and wording, with another in its place where the selector names one."""
    which = derive(lambda value: value if value in others else None, selector)
    options = {None: usual, **others}
    return replace(
        usual, judge=choose(which, {key: each.judge for key, each in options.items()}), variant=choose(which, options)
    )


_test_day = derive(datetime.date, shed.test_start).otherwise(general.tested_on)


def _years_later(start: date, years: int) -> date:
    return date(start.year + years, start.month, 28 if (start.month, start.day) == (2, 29) else start.day)


def age_within(years: int, clause: Clause) -> Rule:
    def judge(registered: date, tested: date) -> Outcome:
        first, last = _years_later(registered, 1), _years_later(registered, years)
        return outcome(
            first <= tested <= last,
            _("tested on {day}", day=tested),
            _("{low} to {high}", low=first, high=last),
        )

    required = _("12 months to {years} years after its first registration", years=years)
    return rule("vehicle.age", _("Age of the vehicle"), clause, judge, registered_on, _test_day, required=required)


def mileage_within(allowed: str, clause: Clause) -> Rule:
    return replace(
        within(general.run_in, allowed, clause, "vehicle.mileage"), title=_("Mileage of the vehicle"), subject=None
    )


def not_aged(clause: Clause) -> Rule:
    def judge(aged: bool) -> Outcome:
        return outcome(not aged, _("yes") if aged else _("no"), _("no"))

    return rule(shed.canister_aged.key, shed.canister_aged.label, clause, judge, shed.canister_aged, required=_("no"))


def run_in_after_approval(usual: Rule) -> Rule:
    """In service the mileage has a rule of its own."""

    def only_warns(found: Outcome) -> Outcome:
        advice = _("The text does not say whether a vehicle from production must be run in.")
        return replace(found, status="warning", detail=advice) if found.status == "fail" else found

    return depending(general.purpose, usual, {"production": replace(usual, judge=derive(only_warns, usual.judge))})


def from_the_road(selection: Clause, loading: Clause) -> list[Rule]:
    return only_when(
        in_service,
        NOT_IN_SERVICE,
        [
            each_within(
                "canister.sniff",
                _("HC beside the canister, at 20 °C"),
                loading,
                *((each, "< 100 ppm") for each in _sniffed),
            ),
            declaration("loaded_outside", _("The canister was loaded outside the vehicle"), loading),
            declaration(
                "selected",
                _(
                    "The vehicle passed the selection survey and the fuel system's sniff test, and its washer fluid, spare and tyres were seen to"
                ),
                selection,
            ),
        ],
    )


def limit_of(name: str, field: Term[float], allowed: str, clause: Clause) -> Rule:
    """A vehicle that fails one of the three checks does not conform."""
    return within(field, allowed, clause, f"limit.{name}")


def _beside_a_test(check: Rule) -> Rule:
    """A check at the wrong pressure does not void the test in the enclosure."""

    def judge(found: Outcome, alone: bool) -> Outcome:
        return replace(found, status="warning") if found.status == "fail" and not alone else found

    return check if check.id.startswith("limit.") else replace(check, judge=derive(judge, check.judge, _checks_alone))


def with_purposes(
    approval: Procedure, changed: Sequence[Rule], added: Sequence[Rule], checks: Sequence[Rule]
) -> Procedure:
    """Where the `checks` stand in for the test, no rule of that test binds."""
    replacing = {each.id: each for each in changed}
    instead: Text = _("The production checks stand in for the test.")

    def of_the_test(own: Rule) -> Rule:
        is_shared = own.id in ("report.identity", "vehicle.stage") or own.id.startswith("crankcase.")
        return own if is_shared else replace(own, judge=own.when(_in_the_enclosure, instead).judge)

    dated = stated("production.tested_on", general.tested_on.label, checks[0].clause, general.tested_on)
    return replace(
        approval,
        rules=[
            *(of_the_test(replacing.get(each.id, each)) for each in (*approval.rules, *added)),
            *only_when(checked, NOT_CHECKED, map(_beside_a_test, checks)),
            dated.when(_checks_alone, NOT_CHECKED),
        ],
        sections={**approval.sections, "production": _("Production checks")},
        unchecked=[
            replace(each, applies=choose(_in_the_enclosure, {False: False, True: each.applies or True}))
            for each in approval.unchecked
            if each.clause.number != "Annex 7, 7"
        ],
    )


def part_b(number: str) -> Clause:
    return EU_WLTP(f"Annex II, Part B, {number}")


ANNEX_7_CHECKS = [
    within(leak_start, "370 ± 10 mmH2O", ANNEX_7("7.2.2")),
    limit_of("leak", leak_drop, "≤ 50 mmH2O", ANNEX_7("7.2.4")),
    within(vent_start, "370 ± 10 mmH2O", ANNEX_7("7.3.2")),
    limit_of("vent", vent_time, "30 to 120 s", ANNEX_7("7.3.5")),
    limit_of("purge", purge_flow, "≥ 1.0 L/min", ANNEX_7("7.4.4")),
]
