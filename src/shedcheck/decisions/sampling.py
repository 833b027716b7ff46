"""Which of several tests count under a plan, and what it then decides."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from operator import attrgetter

from shedcheck.bundle.catalog import Catalog, Phrasebook
from shedcheck.engine.echo import TEST_DATE
from shedcheck.model.assessment import Assessment, Caveat
from shedcheck.model.errors import InputError, Problem
from shedcheck.model.messages import Text, _, labelled, listed
from shedcheck.model.numbers import settled
from shedcheck.model.plan import Plan, Ruled, Tested
from shedcheck.model.record import FORMAT
from shedcheck.model.sample import Counts, Sample, SampledTest
from shedcheck.rules import general

_NUMBER = re.compile(r"\d+(?:\.\d+)?")


def _plain(text: str) -> str:
    return "".join(character for character in text.casefold() if character.isalnum())


@dataclass
class _Entry:
    assessment: Assessment
    counts: Counts | None = None
    reason: Text = ""
    moment: tuple[str, str] = ("", "")

    def __post_init__(self) -> None:
        own = self.assessment
        self.name = own.inputs[0].name if own.inputs else ""
        self.vin, self.family, self.day = (
            own.value_of(key) for key in (general.vin.key, general.family.key, TEST_DATE)
        )
        self.result, self.limit, value = "", "", None
        if total := own.results.get("total"):
            self.result, self.limit, value = f"{total.reported} {total.unit}", total.limit or "", total.value
        elif (declared := own.declared_only.get("total")) and (figure := _NUMBER.search(declared.value)):
            self.result, self.limit, value = f"{declared.value} {declared.unit}", declared.limit or "", float(figure[0])
        bound = _NUMBER.search(self.limit)
        self.share = settled(value / float(bound[0])) if bound and value is not None else None
        limits = [each for each in own.findings if each.rule.startswith("limit.") and each.status in ("pass", "fail")]
        self.limits = {each.status for each in limits}
        self._regulations = frozenset(text.title for text in own.texts for each in limits if text.title in each.clause)
        self.began = min((step.start for step in own.timeline), default="")
        self.ended = max((step.end for step in own.timeline), default="")
        self.decision = own.review.decision if own.review else ""

    @property
    def is_accepted(self) -> bool:
        """A body's review may accept what the verdict leaves open."""
        return self.decision == "accepted"

    @property
    def is_only_misreported(self) -> bool:
        """A wrong declared figure is a fault of the report, and the test itself may stand."""
        return all(each.rule.startswith(("declared.", "limit.")) for each in self.assessment.having("fail"))

    @property
    def tested(self) -> Tested:
        return Tested("fail" not in self.limits, self.share, date.fromisoformat(self.day), self._regulations)

    def set(self, counts: Counts, reason: Text = "") -> None:
        self.counts, self.reason = counts, reason


def _refusals(entries: Sequence[_Entry], plan: Plan) -> Iterator[Problem]:
    for each in (each for each in entries if each.assessment.procedure not in plan.procedures):
        text = _(
            "This is a test of {procedure}, and the plan takes: {ids}.",
            procedure=each.assessment.procedure,
            ids=listed(plan.procedures),
        )
        yield Problem(each.name, "", text)
    named = [each for each in entries if each.family]
    for each in (each for each in named if _plain(each.family) != _plain(named[0].family)):
        text = _(
            "Its family is “{family}”, and that of {other} is “{first}”. A sample is of one family.",
            family=each.family[:60],
            other=named[0].name,
            first=named[0].family[:60],
        )
        yield Problem(each.name, general.family.key, text)


def _sort_out(entry: _Entry, plan: Plan) -> None:
    own, wanted = entry.assessment, general.purpose_stated.choices.get(plan.purpose, plan.purpose)
    if (own.value_of(general.purpose.key) or str(general.purpose_stated.choices["type_approval"])) != str(wanted):
        entry.set("open", _("Its purpose is not “{purpose}”. Correct that, or leave it out.", purpose=wanted))
    elif own.verdict == "invalid" and entry.is_only_misreported and not entry.is_accepted:
        entry.set("open", _("Its declared figures are not the recomputed ones. Correct them."))
    elif own.verdict == "invalid" and not entry.is_accepted:
        entry.set("left_out", _("The test is invalid, and does not count."))
    elif absent := [
        field.label
        for field, value in ((general.vin, entry.vin), (general.family, entry.family), (general.tested_on, entry.day))
        if not value
    ]:
        entry.set("open", _("Not given: {fields}.", fields=listed(absent)))
    elif not (own.verdict in ("conforming", "nonconforming") or entry.is_accepted) or entry.limits.isdisjoint(
        {"pass", "fail"}
    ):
        entry.set("open", _("The test is incomplete. Complete it, or lay a review over it that accepts it."))
    elif entry.decision in ("returned", "rejected") and "fail" not in entry.limits:
        entry.set("open", _("The body's review returned or rejected it. Settle that, or leave it out."))


def _in_order(entries: Sequence[_Entry]) -> list[_Entry]:
    """Of tests whose order is not known, the failures come first, so that no file's name can earn a pass."""
    untimed = {each.day for each in entries if not each.began}
    for each in entries:
        each.moment = each.day, "" if each.day in untimed else each.began
    return sorted(entries, key=lambda each: (each.moment, "fail" not in each.limits))


def _one_for_each_vehicle(entries: Sequence[_Entry], plan: Plan) -> list[_Entry]:
    """A retest takes the place of the first test."""
    counted, first, retested = list[_Entry](), dict[str, _Entry](), set[str]()
    for entry in (each for each in entries if each.counts != "left_out"):
        vehicle = _plain(entry.vin)
        earlier = first.setdefault(vehicle, entry) if vehicle else entry
        is_later = entry.began >= earlier.ended > "" or (entry.day > earlier.day and not entry.began)
        if earlier is entry:
            counted.append(entry)
        elif plan.retest and is_later and vehicle not in retested:
            retested.add(vehicle)
            counted[next(n for n, each in enumerate(counted) if each is earlier)] = entry
            earlier.set("left_out", _("Its retest, {other}, is final.", other=entry.name))
        else:
            entry.set("left_out", _("A vehicle counts once, and this one was tested in {other}.", other=earlier.name))
    return counted


def _ruled(counted: Sequence[_Entry], plan: Plan) -> Ruled | None:
    """None if a test that is still open comes before the decision. It might be the one that fails.

    Tests whose order is not known are taken together.
    """
    taken: list[Tested] = []
    ruled: Ruled | None = plan.decide(taken)
    for _moment, together in groupby(counted, attrgetter("moment")):
        was_decided = bool(ruled and ruled.outcome != "more")
        for entry in together:
            if entry.counts == "open":
                ruled = ruled if was_decided else None
            elif was_decided or len(taken) == plan.most:
                entry.set("not_needed", _("The sample was decided before this test."))
            elif reason := plan.leaves_out and plan.leaves_out(taken, entry.tested):
                entry.set("left_out", reason)
            else:
                taken.append(entry.tested)
                entry.set("passed" if entry.tested.passed else "failed")
                ruled = ruled and plan.decide(taken)
    return ruled


def _warnings(entries: Sequence[_Entry]) -> Iterator[Text]:
    counted = [each for each in entries if each.counts in ("passed", "failed")]
    if aside := [each.name for each in entries if each.counts in ("not_needed", "left_out") and "fail" in each.limits]:
        yield _("These tests are over a limit, and do not count: {files}.", files=listed(aside))
    if len({(each.assessment.procedure, each.limit) for each in counted if each.limit}) > 1:
        yield _("The tests differ in their method or their limit. Check that they are of one family.")
    prints = [(each, value) for each in counted for value in each.assessment.fingerprints.values()]
    first = {value: each for each, value in reversed(prints)}
    for name, other in dict.fromkeys(
        (each.name, first[value].name) for each, value in prints if first[value] is not each
    ):
        yield labelled(name, _("It has the same raw data as {names}.", names=other))


def decide(assessments: Sequence[Assessment], plan: Plan, catalog: Catalog) -> Sample:
    entries = _in_order([*map(_Entry, assessments)])
    if problems := list(_refusals(entries, plan)):
        raise InputError(problems, plan.language)
    for entry in entries:
        _sort_out(entry, plan)
    ruled, say = _ruled(_one_for_each_vehicle(entries, plan), plan), Phrasebook(catalog)
    warnings = filter(None, [ruled.warning if ruled else "", *_warnings(entries)])
    return Sample(
        FORMAT,
        plan.id,
        say(plan.title),
        str(plan.clause),
        next((each.family for each in entries if each.family), ""),
        ruled.outcome if ruled else "incomplete",
        ruled.more if ruled else 0,
        say(ruled.reason if ruled else _("A test that would count is still open, so the sample cannot be decided.")),
        tuple(
            SampledTest(
                each.assessment.inputs,
                each.assessment.value_of(general.report_number.key),
                each.vin,
                each.day,
                each.assessment.verdict,
                each.result,
                each.limit,
                each.share,
                each.counts or "open",
                say(each.reason),
            )
            for each in entries
        ),
        tuple(Caveat(each.kind, say(each.text)) for each in plan.notes),
        say.each(warnings),
        plan.language,
        plan.layout,
        any(each.synthetic for each in assessments),
        say.translations,
    )
