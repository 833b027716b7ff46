"""When each check of an enclosure and its instruments falls due, as a method's own rules set it."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime
from typing import Any, NamedTuple

from shedcheck.methods.calendar import months_after
from shedcheck.model.messages import Text, _, listed
from shedcheck.model.procedure import Grid
from shedcheck.model.rule import Outcome, Rule, outcome
from shedcheck.model.terms import Absent, Context, Gap, Lazy, Term, Undecided, derive, walk

_NAMES = {
    "calibration.background_age": _("Background check"),
    "calibration.propane_age": _("Propane check"),
    "calibration.analyser_age": _("Analyser calibration"),
}


class Due(NamedTuple):
    """With no `due` day, the text sets no interval."""

    label: Text
    done: date | None
    due: date | None


class Interval(Lazy[Due]):
    """A rule on a check's age holds one, so that the due date can be told without a test."""

    def __init__(self, id: str, title: Text, began: Term[datetime], months: Term[int]) -> None:
        def read(context: Context) -> Due:
            done, span = context.get(began).date(), context.get(months)
            return Due(_NAMES.get(id, title), done, months_after(done, span) if span else None)

        super().__init__(read, (began, months))


def has_an_interval(rule: Rule) -> bool:
    return any(isinstance(term, Interval) for term in walk([rule.judge]))


def due_by(age: Rule) -> Term[Due]:
    """It has no value where the rule does not bind."""
    interval = next(term for term in walk([age.judge]) if isinstance(term, Interval))

    def read(context: Context) -> Due:
        with suppress(Absent):
            context.get(age.judge)
        return context.get(interval)

    return Lazy(read, (interval,))


def dated(age: Rule) -> Rule:
    """With no test, a rule on a check's age asks only for the check's date."""

    def judge(due: Due) -> Outcome:
        return Outcome(
            "pass", _("checked {checked}, due {due}", checked=due.done, due=due.due) if due.due else str(due.done)
        )

    return replace(age, judge=derive(judge, due_by(age)), required=_("stated"), variant=None)


def _known(context: Context, terms: Sequence[Term[Due]]) -> Iterator[Due]:
    for term in terms:
        try:
            due = context.get(term)
        except Gap:
            continue
        yield from [due] * bool(due.done or due.due)


def schedule(terms: Sequence[Term[Due]]) -> Term[list[Due]]:
    optional: list[Term[Any]] = list(terms)
    return Lazy(lambda context: list(_known(context, terms)), (), optional=optional)


def latest_day(dues: Sequence[Due]) -> date:
    if not (days := [each.done for each in dues if each.done]):
        raise Undecided(_("No check has a date."))
    return max(days)


def none_overdue(dues: Sequence[Due], day: date) -> Outcome:
    late = [each.label for each in dues if each.due and each.due < day]
    return outcome(not late, listed(late) if late else _("none"), _("none on {day}", day=day))


def not_before(issued: date, checked: date) -> Outcome:
    return outcome(issued >= checked, str(issued), f"≥ {checked}")


def as_grid(dues: Sequence[Due]) -> Grid:
    rows = [[each.label, str(each.done or "–"), str(each.due) if each.due else _("Not set")] for each in dues]
    return Grid(_("Due dates"), [_("Check"), _("Done on"), _("Next due by")], rows)
