"""A fuel or an enclosure, checked without a vehicle."""

import random

import pytest

from pdfs import pages, pdf_of, shows
from shedcheck import File
from support import GONE, VALIDATOR, check, example, finding, grams, problems, put, status

METHODS = {
    "tw-car-2008": "tw-car-enclosure",
    "tw-car-2012": "tw-car-enclosure",
    "tw-car-2019": "tw-car-enclosure",
    "tw-motorcycle-shed": "tw-motorcycle-enclosure",
    "tw-motorcycle-2017": "tw-motorcycle-enclosure",
    "eu-car-r83": "eu-car-enclosure",
    "eu-car-wltp": "eu-car-enclosure",
    "eu-motorcycle": "eu-motorcycle-enclosure",
    "cn-component": "cn-enclosure",
    "cn-car-6": "cn-enclosure",
    "us-car-evap": "us-enclosure",
}
FUELS = {"tw-car-2008": "tw-fuel", "eu-car-r83": "eu-fuel", "eu-car-wltp": "eu-fuel", "us-car-evap": "us-fuel"}
EQUIPMENT = ("enclosure", "calibration", "instruments")


def taken_from(test, procedure):
    sections = ("fuel",) if procedure.endswith("fuel") else EQUIPMENT
    return {"procedure": procedure, "report": test["report"], **{name: test[name] for name in sections}}


def numbers_in(tree, path=""):
    for key, value in tree.items() if isinstance(tree, dict) else enumerate(tree):
        if isinstance(value, dict | list):
            yield from numbers_in(value, f"{path}{key}.") if key != "log" else ()
        elif isinstance(value, float | int) and not isinstance(value, bool):
            yield f"{path}{key}", value


@pytest.mark.parametrize(("test", "procedure"), [*METHODS.items(), *FUELS.items()])
def test_what_a_conforming_test_used_conforms_alone_under_that_method(test, procedure):
    alone = VALIDATOR.validate(taken_from(example(test), procedure))
    assert (alone.verdict, [each.message for each in alone.having("warning", "missing")]) == ("conforming", [])
    assert procedure.endswith("fuel") or str(VALIDATOR.procedures[test].title) in alone.remarks[0]


@pytest.mark.parametrize(("test", "procedure"), [*METHODS.items(), *FUELS.items()])
def test_each_rule_finds_what_it_finds_in_a_test(test, procedure):
    """The bounds are tried on the tests. Here values are moved or removed at random, and both must agree."""
    chance, seen = random.Random(test), set()
    for turn in range(3):
        record = example(test, logs=False)
        sections = {name: record[name] for name in ("fuel",) * (procedure in FUELS.values()) or EQUIPMENT}
        for path, value in list(numbers_in(sections)):
            if chance.random() < 0.4 and not path.endswith(("pressure", "degree", "enclosure.volume")):
                put(record, path, chance.choice([value * 0.9, value * 0.96, value * 0.96, GONE]))
        put(record, "calibration.propane.accuracy", 3 - turn)
        alone = taken_from(record, procedure)
        if procedure not in FUELS.values():
            alone["calibration"] = alone["calibration"] | {"method": test}
        whole = {each.rule: (each.status, each.found, each.clause) for each in VALIDATOR.validate(record).findings}
        for each in VALIDATOR.validate(alone).findings:
            if each.rule.startswith((*EQUIPMENT, "fuel")) and each.found and not each.rule.endswith("_age"):
                assert (
                    each.rule in ("calibration.overdue", "enclosure.id")
                    or (each.status, each.found) == whole[each.rule][:2]
                )
                seen.add(each.status)
    assert seen >= {"pass", "fail"}


@pytest.mark.parametrize(
    ("percent", "verdict"), [(1.99, "conforming"), (2.01, "nonconforming"), (-2.01, "nonconforming")]
)
def test_an_enclosure_that_misses_its_bound_is_nonconforming(percent, verdict):
    record = example("eu-motorcycle-enclosure")
    propane = record["calibration"]["propane"]
    recovered = grams(*propane["readings"][:2], 17.6 * record["enclosure"]["volume"])
    propane["injected"] = recovered / (1 + percent / 100)
    assert VALIDATOR.validate(record).verdict == verdict


@pytest.mark.parametrize(("sulfur", "verdict"), [(10, "conforming"), (10.1, "nonconforming"), (GONE, "incomplete")])
def test_a_fuel_that_misses_its_bound_is_nonconforming(sulfur, verdict):
    assert check("eu-fuel", {"fuel.properties.sulfur": sulfur}).verdict == verdict


def test_a_fuel_is_told_every_markets_specifications():
    def met(edits):
        found = check("eu-fuel", edits).specifications
        return {(each.procedure, each.specification): (each.status, each.failed, each.missing) for each in found}

    unnamed = met({"fuel.specification": GONE})
    assert sorted(key for key, (found, *_rules) in unnamed.items() if found == "pass") == [
        ("eu-fuel", "eu-e10"),
        ("tw-fuel", "eu-e10"),
    ]
    assert "fuel.ethanol" in unnamed["eu-fuel", "eu-e5"][1]
    assert ("us-fuel", "us-e10") in unnamed
    assert met({"fuel.properties.lead": GONE})["eu-fuel", "eu-e10"] == ("missing", (), ("fuel.lead",))


def test_commercial_fuel_has_no_rows_and_cannot_conform():
    assert check("tw-fuel", {"fuel.specification": "commercial"}).verdict != "conforming"


@pytest.mark.parametrize(
    ("clean", "purpose", "due"), [(5, "audit", "04-02"), (6, "audit", "06-02"), (6, "type_approval", "04-02")]
)
def test_due_dates(clean, purpose, due):
    """UN R83: monthly, or quarterly after six clean checks, but always in the month before a type test."""
    edits = {"calibration.clean_checks": clean, "report.purpose": purpose, "instruments.pressure.due_on": "2026-12-31"}
    rows = {name: dates for name, *dates in check("eu-car-enclosure", edits, logs=False).highlights[0].rows}
    assert rows["Propane check"] == ["2026-03-02", f"2026-{due}"]
    assert (rows["Background check"], rows["Barometer"]) == (["2026-03-01", "2027-03-01"], ["–", "2026-12-31"])


@pytest.mark.parametrize(("day", "expected"), [("2026-04-02", "pass"), ("2026-04-03", "warning")])
def test_a_check_that_is_overdue(day, expected):
    assert status(check("eu-motorcycle-enclosure", {"report.tested_on": day}), "calibration.overdue") == expected


@pytest.mark.parametrize(
    ("due", "expected"), [("2026-03-03", "pass"), ("2026-03-02", "fail"), (GONE, "not_applicable")]
)
def test_an_instrument_is_in_date_on_the_day_of_the_latest_check(due, expected):
    assessment = check("eu-motorcycle-enclosure", {"instruments.pressure.due_on": due})
    assert status(assessment, "instruments.pressure.in_date") == expected


@pytest.mark.parametrize("procedure", sorted({*METHODS.values(), *FUELS.values()}))
def test_an_empty_record_passes_nothing(procedure):
    assessment = VALIDATOR.validate({"procedure": procedure})
    assert (assessment.verdict, {each.rule[:5] for each in assessment.having("pass", "fail", "error")}) == (
        "incomplete",
        {"data."},
    )


def test_page_1_gives_the_checks_and_their_due_dates():
    assessment = check("tw-car-enclosure")
    shown = pages(pdf_of(assessment))[0]
    assert shows(
        shown, "Propane recovery error", finding(assessment, "calibration.retention").found, "到期日", "2026-04-02"
    )


@pytest.mark.parametrize("format", ["json", "xlsx"])
def test_both_serve_as_parts_of_a_test(format):
    test = example("tw-motorcycle-2017")
    parts = [
        File(f"{id}.{format}", VALIDATOR.convert(taken_from(test, id) | {"report": {"number": id}}, format))
        for id in ("eu-fuel", "tw-motorcycle-enclosure")
    ]
    bare = {key: value for key, value in test.items() if key not in (*EQUIPMENT, "fuel")}
    assessment = VALIDATOR.validate(bare, parts)
    assert (assessment.verdict, assessment.having("warning"), assessment.procedure) == (
        "conforming",
        [],
        test["procedure"],
    )
    assert assessment.value_of("report.number") == test["report"]["number"]
    assert problems(bare | {"enclosure": {"id": "another"}}, parts)[0].file == parts[1].name


def test_a_fuel_check_cannot_stand_in_for_a_test():
    assert "cannot stand in" in problems(example("tw-fuel"), procedure="tw-car-2008")[0].message


@pytest.mark.parametrize("procedure", ["eu-fuel", "tw-car-2019"])
@pytest.mark.parametrize(("sulfur", "expected"), [(10, "missing"), (900, "fail")])
def test_an_unnamed_fuel_fails_if_it_meets_no_specification(procedure, sulfur, expected):
    edits = {"fuel.specification": GONE, "fuel.properties.sulfur": sulfur}
    assert status(check(procedure, edits, logs=False), "fuel.specification") == expected


@pytest.mark.parametrize(
    "edits",
    [
        {"instruments.pressure.due_on": "2025-06-01", "report.tested_on": "2025-03-03"},
        {"instruments.pressure.calibrated_on": "2026-03-20"},
    ],
)
def test_no_other_date_moves_the_day_of_the_checks_in_an_instruments_favour(edits):
    assert check("eu-motorcycle-enclosure", edits).verdict == "nonconforming"


@pytest.mark.parametrize(
    ("day", "expected"), [("2026-03-03", "pass"), ("2026-03-02", "warning"), (GONE, "not_applicable")]
)
def test_a_report_is_not_issued_before_its_checks(day, expected):
    assert status(check("eu-motorcycle-enclosure", {"report.issued_on": day}), "calibration.reported") == expected
