"""The crankcase test: pressure in three running conditions, with the bag test as a fallback."""

from collections.abc import Iterable

from shedcheck.model.fields import Table, flag, number, section_given
from shedcheck.model.messages import Text, _, listed, qualified
from shedcheck.model.numbers import figure, settled
from shedcheck.model.procedure import Plot
from shedcheck.model.rule import Clause, Outcome, Rule, only_when, outcome
from shedcheck.model.terms import Context, Lazy, Term, Undecided, choose, derive, gather, given, term_of
from shedcheck.rules import general, summaries
from shedcheck.rules.checks import Allowed, each_within, percent_off, within

SEALED = "crankcase.sealed"
CONDITIONS = range(3)
_table = Table("crankcase.conditions", _("Crankcase conditions"), _("Idle first, then the two loaded conditions."))
speed = _table.column(number("speed", _("Speed"), "km/h", -1, 200))
load = _table.column(number("load", _("Load"), "N", -50, 10_000))
pressure = _table.column(number("pressure", _("Crankcase pressure above atmosphere"), "kPa", -50, 50))
inflated = _table.column(flag("bag_inflated", _("Bag inflated")))
bag_volume = number("crankcase.bag_volume", _("Bag volume"), "L", 0.01, 100, _("Only if the bag test was run."))
bag_time = number("crankcase.bag_time", _("Time that the bag was open in each condition"), "min", 0, 600)
road_load = number("crankcase.road_load", _("Exhaust-test load setting at the test speed"), "N", 1, 10_000)

_pressures = gather(pressure.at(row) for row in CONDITIONS)
_bags = gather(inflated.at(row).otherwise(None) for row in CONDITIONS)
_overpressure = derive(lambda values: settled(max(values)) > 0, _pressures)
highest_pressure = derive(max, _pressures)
bags_alone = derive(lambda measured, bags: not measured and None not in bags, given(pressure.at(0)), _bags)
bag_test_run = choose(
    bags_alone,
    {False: derive(lambda over, bags: over and bags != [None] * len(bags), _overpressure, _bags), True: True},
)
covered = section_given("crankcase")
_NOT_COVERED = _("The crankcase test is not covered: the record has no crankcase section.")
coverage: Term[Text] = derive(lambda covered: "" if covered else _NOT_COVERED, covered)


def _draw(pressures: list[float]) -> Plot:
    points = [(row + 1.0, value) for row, value in enumerate(pressures)]
    edges, floor = (1.0, float(len(points))), min(*pressures, 0) - 0.1
    axes = _("Condition"), qualified(pressure.label, "kPa")
    return Plot(
        _table.label,
        *axes,
        points,
        [(x, floor) for x in edges],
        [(x, 0) for x in edges],
        max(points, key=lambda p: p[1]),
    )


plot = derive(_draw, _pressures)


def sealed(clause: Clause, other_proof: Term[bool | None] | None = None, *, or_bags_alone: bool = False) -> Rule:
    """`other_proof` is a further test that decides where pressure or bags do not pass; None if it was not run."""
    required = _("≤ 0 kPa in each condition, or no bag inflates")
    proof = term_of(other_proof)

    def judge(context: Context) -> Outcome:
        values, bags = context.all([_pressures, _bags])
        further = {name: column[len(CONDITIONS) :] for name, column in context.get(_table).columns.items()}
        if any(further.get(inflated.name, ())) or any(value and value > 0 for value in further[pressure.name]):
            raise Undecided(_("A further condition shows gas escaping. Give the three that the text prescribes first."))
        found = ", ".join(map(figure, values)) + " kPa"
        if context.get(proof) is False and (not context.get(_overpressure) or bags == [False] * len(bags)):
            raise Undecided(_("The leak test failed although the other evidence passes. Check both."))
        if not context.get(_overpressure):
            if any(bags):
                raise Undecided(_("A bag inflated although no pressure is above atmosphere. Check both."))
            return outcome(True, found, required)
        if any(bags) and not context.get(proof):
            return outcome(False, listed([found, _("a bag inflated")]), required)
        if bags == [False] * len(bags):
            return outcome(True, listed([found, _("no bag inflated")]), required)
        if (tight := context.get(proof)) is not None:
            return outcome(tight, listed([found, _("leak test passed") if tight else _("leak test failed")]), required)
        raise Undecided(_("A pressure is above atmosphere, so the bag test is needed in all three conditions."))

    def by_bags(bags: list[bool], tight: bool | None) -> Outcome:
        if tight is False and not any(bags):
            raise Undecided(_("The leak test failed although the other evidence passes. Check both."))
        found = [_("a bag inflated"), *[_("leak test passed")] * bool(tight)] if any(bags) else [_("no bag inflated")]
        return outcome(bool(tight) or not any(bags), listed(found), required)

    judged: Term[Outcome] = Lazy(judge, (_pressures, _bags, proof))
    if or_bags_alone:
        judged = choose(bags_alone, {False: judged, True: derive(by_bags, inflated, proof)})
    return Rule(SEALED, _("No crankcase gas escapes"), clause, judged, required)


def speeds(idle: Allowed, loaded: Allowed, clause: Clause) -> Rule:
    pairs = [(speed.at(0), idle), (speed.at(1), loaded), (speed.at(2), loaded)]
    return each_within("crankcase.speed", _("Speed in each crankcase condition"), clause, *pairs)


def loads(second: Term[float] | float, third: Term[float] | float, allowed: str, clause: Clause) -> Rule:
    pairs = [(percent_off("", "", load.at(row), term_of(n)), allowed) for row, n in ((1, second), (2, third))]
    checked = each_within("crankcase.load", _("Load against its setting"), clause, *pairs).warning()
    return checked.reading(_("The text gives no tolerance, so a deviation is a warning."))


def idle_load(clause: Clause) -> Rule:
    return within(load.at(0).named("crankcase.idle_load", _("Load at idle")), "± 10 N", clause).cross_check()


def for_bag_test(*rules: Rule) -> list[Rule]:
    return only_when(bag_test_run, _("The bag test does not decide this result."), rules)


def if_covered(rules: Iterable[Rule]) -> list[Rule]:
    """For a record whose main subject is evaporation, and which may leave the crankcase out."""
    return only_when(covered, _NOT_COVERED, rules)


ACCEPTED = (*general.VEHICLE_EXTRAS, summaries.crankcase_sealed)
