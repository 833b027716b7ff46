"""Outside plugins, sound and broken."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

import shedcheck
from shedcheck import kit
from shedcheck.testing import check_procedure
from support import EVERY_PROCEDURE, VALIDATOR, example, finding

CRANKCASE = VALIDATOR.procedures["tw-car-crankcase"]
CLAUSE = kit.Regulation("House standard")("1")


def plugin(*procedures, **hooks):
    offered = {"shedcheck_procedures": lambda: procedures, **hooks}
    return SimpleNamespace(**{name: kit.hookimpl(function) for name, function in offered.items()})


def house(*rules, **changes):
    return replace(CRANKCASE, id="house", rules=[*CRANKCASE.rules, *rules], **changes)


def house_record():
    return example("tw-car-crankcase") | {"procedure": "house"}


@pytest.mark.parametrize(
    ("rule", "breach"),
    [
        (
            kit.within(kit.number("vehicle.age", kit._("A label with no translation"), "d", 0, 9), "≥ 1 d", CLAUSE),
            "no zh-Hant translation",
        ),
        (kit.within(kit.number("vehicle.age", "Age", "d", 0, 9), "≥ 1 d", CLAUSE), "must be conforming"),
        (kit.rule("house.rule", "Rule", kit.Regulation("")("1"), lambda: kit.outcome(True)), "cites no regulation"),
    ],
)
def test_a_broken_contract_is_reported(rule, breach):
    with pytest.raises(AssertionError, match=breach):
        check_procedure(shedcheck.Validator([plugin(house(rule))]), "house")


def test_a_value_that_nothing_needs_is_reported():
    with pytest.raises(AssertionError, match=r"without report\.purpose, the example still conforms"):
        check_procedure(shedcheck.Validator([plugin(house())]), "house", optional=["report.synthetic"])


@pytest.mark.parametrize("judge", [lambda: 1 / 0, lambda: True, lambda: None, lambda: kit.Outcome("fine")])
def test_a_rule_that_crashes_is_an_error_and_never_a_pass(judge):
    assessment = shedcheck.Validator([plugin(house(kit.rule("house.rule", "Rule", CLAUSE, judge)))]).validate(
        house_record()
    )
    assert (assessment.verdict, finding(assessment, "house.rule").status) == ("incomplete", "error")
    assert finding(assessment, "crankcase.sealed").status == "pass"


@pytest.mark.parametrize(
    ("broken", "words"),
    [
        (plugin(shedcheck_procedurs=lambda: []), "shedcheck_procedurs"),
        (plugin(CRANKCASE), "already taken by taiwan"),
        (plugin(shedcheck_procedures=lambda: 1 / 0), "ZeroDivisionError"),
        (plugin("not a procedure"), "must be a Procedure"),
        (plugin(house(CRANKCASE.rules[0])), "unique ids"),
        (SimpleNamespace(shedcheck_procedures=lambda: []), "lacks @hookimpl"),
    ],
)
def test_a_broken_plugin_is_named_and_the_others_work(broken, words):
    validator = shedcheck.Validator(["taiwan", broken])
    assert words in " ".join(validator.plugins[-1].problems)
    assert validator.validate(example("tw-car-crankcase")).verdict == "conforming"


def indexed(index):
    return SimpleNamespace(shedcheck_procedure_index=kit.hookimpl(lambda: index))


@pytest.mark.parametrize(
    ("place", "words"),
    [("no_such_module:X", "ModuleNotFoundError"), ("shedcheck_taiwan.car_2008:PROCEDURE", "does not point")],
)
def test_an_indexed_procedure_that_is_broken_is_named_when_it_is_needed(place, words):
    validator = shedcheck.Validator(["taiwan", indexed({"house": place})])
    assert validator.known_problems() == []
    with pytest.raises(shedcheck.InputError, match=f"Plugin SimpleNamespace: .*{words}"):
        validator.validate(house_record())
    assert (len(validator.known_problems()), len(validator.procedures)) == (1, 10)
    assert words in shedcheck.Validator([indexed({"house": place})]).plugins[-1].problems[0]


def test_an_installed_plugin_that_fails_to_import_is_named(tmp_path, monkeypatch):
    (tmp_path / "broken-1.dist-info").mkdir()
    (tmp_path / "broken-1.dist-info/METADATA").write_text("Name: broken\nVersion: 1\n")
    (tmp_path / "broken-1.dist-info/entry_points.txt").write_text("[shedcheck]\nbroken = no_such_module\n")
    monkeypatch.syspath_prepend(tmp_path)
    validator = shedcheck.Validator()
    assert [each.name for each in validator.plugins if each.problems] == ["broken"]
    assert set(validator.procedures) == set(EVERY_PROCEDURE)


def test_readers_and_reports_arrive_through_hooks():
    class Lines:
        def __init__(self, file):
            self.file = file

        def extract(self, labels):
            pairs = [line.split(" := ") for line in self.file.data.decode().splitlines()]
            return kit.Fragment(
                self.file.name, [(key, kit.Raw(value, f"line {n}")) for n, (key, value) in enumerate(pairs, 1)]
            )

    reader = kit.Reader("lines", lambda file, _catalog: Lines(file) if b" := " in file.data else None)
    report = kit.Report(name="verdict", write=lambda assessment, _options: assessment.verdict.encode())
    validator = shedcheck.Validator(
        ["taiwan", plugin(shedcheck_readers=lambda: [reader], shedcheck_reports=lambda: [report])]
    )
    assessment = validator.validate(b"procedure := tw-car-2008\ndiurnal.fill := 50")
    assert validator.render(assessment, "verdict") == b"invalid"
    assert "line 2" in finding(assessment, "diurnal.fill").sources[0]


def test_an_index_hook_that_offers_nothing_leaves_the_procedures():
    assert list(shedcheck.Validator([plugin(house(), shedcheck_procedure_index=lambda: None)]).procedures) == ["house"]


def test_procedures_can_be_used_as_a_dict_and_a_subclass_may_use_any_name():
    class Own(shedcheck.Validator):
        def __init__(self):
            super().__init__([plugin(house())])
            self.catalog, self.problems = {}, []

    known = Own().procedures
    assert [list(each) for each in (known.copy(), known | {}, {} | known, reversed(known))] == [["house"]] * 4
