"""Which of several tests count under a plan, and what it then decides."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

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
        self.limits = {each.status for each in own.findings if each.rule.startswith("limit.")}

    @property
    def is_accepted(self) -> bool:
        """A body's review may accept what the verdict leaves open."""
        return bool(self.assessment.review and self.assessment.review.decision == "accepted")

    @property
    def tested(self) -> Tested:
        return Tested("fail" not in self.limits, self.share, date.fromisoformat(self.day))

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


def _one_for_each_vehicle(entries: Sequence[_Entry], plan: Plan) -> list[_Entry]:
    """A retest takes the place of the first test."""
    counted, earlier = list[_Entry](), dict[str, list[_Entry]]()
    for entry in (each for each in entries if each.counts != "left_out"):
        own = earlier.setdefault(_plain(entry.vin), []) if entry.vin else []
        own.append(entry)
        if len(own) == 1:
            counted.append(entry)
        elif plan.retest and len(own) == 2 and entry.assessment.inputs != own[0].assessment.inputs:
            counted[next(n for n, each in enumerate(counted) if each is own[0])] = entry
            own[0].set("left_out", _("Its retest, {other}, is final.", other=entry.name))
        else:
            entry.set("left_out", _("A vehicle counts once, and this one was tested in {other}.", other=own[0].name))
    return counted


def _ruled(counted: Sequence[_Entry], plan: Plan) -> Ruled | None:
    """None if a test that is still open comes before the decision. It might be the one that fails."""
    taken: list[Tested] = []
    ruled: Ruled | None = plan.decide(taken)
    for entry in counted:
        if entry.counts == "open":
            ruled = ruled if ruled and ruled.outcome != "more" else None
        elif not ruled:
            entry.set("passed" if entry.tested.passed else "failed")
        elif ruled.outcome != "more":
            entry.set("not_needed", _("The sample was decided before this test."))
        elif reason := plan.leaves_out and plan.leaves_out(taken, entry.tested):
            entry.set("left_out", reason)
        else:
            taken.append(entry.tested)
            entry.set("passed" if entry.tested.passed else "failed")
            ruled = plan.decide(taken)
    return ruled


def decide(assessments: Sequence[Assessment], plan: Plan, catalog: Catalog) -> Sample:
    entries = sorted(
        map(_Entry, assessments),
        key=lambda each: (each.day, (each.assessment.timeline[:1] and each.assessment.timeline[0].start) or ""),
    )
    if problems := list(_refusals(entries, plan)):
        raise InputError(problems, plan.language)
    for entry in entries:
        _sort_out(entry, plan)
    ruled, say = _ruled(_one_for_each_vehicle(entries, plan), plan), Phrasebook(catalog)
    late = [each.name for each in entries if each.counts == "not_needed" and "fail" in each.limits]
    warnings: list[Text] = [_("A vehicle failed after the sample was decided: {files}.", files=listed(late))] * bool(
        late
    )
    prints = [
        (each, value)
        for each in entries
        if each.counts in ("passed", "failed")
        for value in each.assessment.fingerprints.values()
    ]
    first = {value: each for each, value in reversed(prints)}
    copies = dict.fromkeys((each.name, first[value].name) for each, value in prints if first[value] is not each)
    warnings += [labelled(name, _("It has the same raw data as {names}.", names=other)) for name, other in copies]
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
