"""Checks of a fuel or an enclosure on their own, composed from the rules of the tests that rely on them."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from shedcheck.model.fields import Column, Field, Table, choice
from shedcheck.model.messages import Text, _
from shedcheck.model.procedure import Procedure, Unchecked
from shedcheck.model.rule import Clause, Regulation, Rule, by_variant
from shedcheck.model.terms import Term, choose, constant, derive, given, walk
from shedcheck.rules import general
from shedcheck.rules.checks import identified, rule
from shedcheck.rules.equipment import instruments, schedule
from shedcheck.rules.evaporative import fields as shed
from shedcheck.rules.fuel import fields as fuel_fields

__all__ = ["enclosure_check", "fuel_check"]

_OF_THE_ENCLOSURE = ("enclosure.", "calibration.", "instruments.", "declarations.enclosure")
_OF_A_TEST = ("enclosure.blank", "instruments.speed.", "instruments.manifold_pressure.", "instruments.crankcase_")
_INSTRUMENTS = [each for each in vars(instruments).values() if isinstance(each, instruments.Instrument)]
_REPORT = (general.report_number, general.laboratory)
_ACCEPTED = (general.applicant, general.purpose_stated, general.issued_on)
_REPORTING = Regulation("ISO/IEC 17025", "2017")("7.8.2.1")
_WITH_EACH_TEST = _("This depends on a test's readings or its vehicle, and is judged with each test.")


def _fields(terms: Iterable[Term[Any]]) -> Iterator[tuple[str, Term[Any]]]:
    for term in walk(terms):
        if isinstance(term, Field | Column):
            yield term.need.key if isinstance(term, Column) else term.key, term


def _is_the_enclosures(key: str) -> bool:
    return key.startswith(_OF_THE_ENCLOSURE) and not key.startswith(_OF_A_TEST)


def _needs_a_test(checked: Rule) -> bool:
    keys = (term.key for term in walk([checked.judge]) if isinstance(term, Field | Table))
    return not all(key.startswith((*_OF_THE_ENCLOSURE, "report.")) for key in keys)


def _example(test: Procedure, sections: tuple[str, ...], **more: str) -> Callable[[], Mapping[str, Any]]:
    def example() -> Mapping[str, Any]:
        own = (*sections, "report.laboratory", "report.synthetic", "report.regulation")
        return {**{key: value for key, value in test.example().items() if key.startswith(own)}, **more}

    return example


class _Method:
    """What one test procedure asks of its enclosure."""

    def __init__(self, test: Procedure) -> None:
        own = {each.id: each for each in test.rules if _is_the_enclosures(each.id)}
        dated = {f"{each.key}.in_date": each for each in _INSTRUMENTS if f"{each.key}.in_date" in own}
        dates = [
            derive(schedule.Due, constant(each.label), each.calibrated_on.otherwise(None), each.due_on.otherwise(None))
            for each in dated.values()
        ]
        ages = [each for each in own.values() if schedule.has_an_interval(each)]
        self.dues = schedule.schedule([*map(schedule.due_by, ages), *dates])
        last_check = derive(schedule.latest_day, schedule.schedule([*map(schedule.due_by, ages)]))
        day = derive(max, general.tested_on.otherwise(last_check), last_check.otherwise(general.tested_on))
        issued = rule(
            "calibration.reported",
            _("Date of the report against its checks"),
            _REPORTING,
            schedule.not_before,
            general.issued_on.unasked,
            last_check,
            required=_("not before the last check"),
        )
        left = [each for each in own.values() if each.id not in dated and each not in ages]
        self.unchecked = [each.clause for each in left if _needs_a_test(each)]
        overdue = rule(
            "calibration.overdue",
            _("Overdue checks"),
            own["calibration.propane_age"].clause,
            schedule.none_overdue,
            self.dues,
            day,
            required=_("none on the day of this check"),
        )
        self.rules = [
            *(
                replace(each, variant=None).optional() if each.id.startswith("declarations.") else each
                for each in left
                if not _needs_a_test(each)
            ),
            *(each.in_date(day, own[id].clause) for id, each in dated.items()),
            *map(schedule.dated, ages),
            overdue.advisory(),
            issued.advisory(),
        ]


def enclosure_check(id: str, title: Text, tests: Sequence[Procedure], usual: Term[str] | None = None) -> Procedure:
    """`usual` gives the id of the test whose method applies, where a record names none. The example is the last's."""
    methods = {test.id: _Method(test) for test in tests}
    stated = choice(
        "calibration.method",
        _("Test method that the enclosure is checked for"),
        {test.id: test.title for test in tests},
        _("Left empty, it follows from the record, and the report names it."),
    )
    method = stated.otherwise(usual) if usual else constant(tests[0].id)

    def for_which(chosen: str, is_stated: bool) -> Text:
        if is_stated or not usual:
            return _("Checked for this method: {method}.", method=stated.choices[chosen])
        return _("The record names no method, and was checked for this one: {method}.", method=stated.choices[chosen])

    each_method = {key: each.rules for key, each in methods.items()}
    rules = (
        by_variant(method, each_method, _("This method has no such requirement."))
        if usual
        else each_method[tests[0].id]
    )
    terms = [term for test in tests for term in (*(each.judge for each in test.rules), *test.fields, *test.accepts)]
    exhibits = dict.fromkeys(
        exhibit
        for test in tests
        for exhibit in test.exhibits
        if all(key.startswith(_OF_THE_ENCLOSURE) for key, _term in _fields([exhibit]))
    )
    fans = [shed.air_speed] * any(term is shed.air_speed for _key, term in _fields(terms))
    unchecked: dict[Clause, list[str]] = {}
    for key, each in methods.items():
        for clause in each.unchecked:
            unchecked.setdefault(clause, []).append(key)
    return Procedure(
        id=id,
        title=title,
        subject="enclosure",
        supports_tests=True,
        identity=(*_REPORT, shed.enclosure_id),
        fields=(*general.EXTRAS, *[stated] * bool(usual), shed.enclosure_volume, *fans),
        accepts=(
            *_ACCEPTED,
            stated,
            shed.enclosure_type,
            *(t for key, t in _fields(terms) if key.startswith((*_OF_THE_ENCLOSURE, "report."))),
        ),
        rules=[replace(identified(shed.enclosure_id), id=shed.enclosure_id.key), *rules],
        exhibits=tuple(exhibits),
        highlights=(derive(schedule.as_grid, choose(method, {key: each.dues for key, each in methods.items()})),),
        remarks=(derive(for_which, method, given(stated.unasked)),),
        unchecked=[Unchecked(clause, _WITH_EACH_TEST, method.equals(*keys)) for clause, keys in unchecked.items()],
        language=tests[0].language,
        layout=tests[0].layout,
        wording=tests[-1].wording,
        example=_example(
            tests[-1],
            _OF_THE_ENCLOSURE,
            **{general.report_number.key: "SYN-CAL-1"},
            **{stated.key: tests[-1].id} if usual else {},
        ),
    )


def fuel_check(id: str, title: Text, rules: Sequence[Rule], test: Procedure) -> Procedure:
    """`test` lends its layout and its example's fuel."""
    names = {general.report_number.key: "SYN-COA-1", fuel_fields.batch.key: "SYN-B1"}
    return Procedure(
        id=id,
        title=title,
        subject="fuel",
        supports_tests=True,
        identity=(*_REPORT, fuel_fields.batch, fuel_fields.specification),
        fields=(*general.EXTRAS, general.tested_on),
        accepts=(*_ACCEPTED, *fuel_fields.PROPERTIES.values()),
        rules=rules,
        remarks=(_("Whether a test may use this fuel is judged with that test."),),
        language=test.language,
        layout=test.layout,
        example=_example(test, ("fuel.",), **names),
    )
