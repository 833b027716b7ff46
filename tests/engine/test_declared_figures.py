"""A report that gives only grams is judged as declared, and never conforms."""

import pytest

from support import GONE, PROCEDURES, VALIDATOR, check, example, finding, status

LIMITED = [each for each in PROCEDURES if "crankcase" not in each]


def declare(procedure, vehicle=None, more=None, **figures):
    return VALIDATOR.validate({"procedure": procedure, "declared": figures, "vehicle": vehicle or {}, **(more or {})})


@pytest.mark.parametrize("procedure", LIMITED)
def test_a_recomputed_result_leaves_nothing_to_judge_as_declared(procedure):
    assessment = check(procedure, logs=False)
    assert (status(assessment, "limit.declared"), assessment.declared_only) == ("not_applicable", {})
    assert {each.status for each in assessment.findings if each.rule == "declared.sum"} <= {"not_applicable"}


@pytest.mark.parametrize("procedure", LIMITED)
def test_every_procedure_with_a_limit_judges_its_declared_figures(procedure):
    record = example(procedure, logs=False)
    kept = {key: record[key] for key in ("procedure", "report", "vehicle", "limit", "fuel") if key in record}
    if procedure == "eec-diesel-ece15":
        kept["exhaust"] = {"limits": record["exhaust"]["limits"]}
    if "permeation" in record:
        kept |= {"sample": record["sample"], "permeation": {"method": record["permeation"]["method"]}}
    assert status(VALIDATOR.validate(kept), "limit.declared") == "missing"
    lawful = VALIDATOR.validate({**kept, "declared": record["declared"]})
    assert (lawful.verdict, set(lawful.declared_only)) == ("incomplete", set(record["declared"]))
    # R24's limits follow from the measured speeds, so its declared figures alone decide nothing.
    decided = procedure != "eec-diesel-r24"
    assert status(lawful, "limit.declared") == ("pass" if decided else "missing")
    high = {name: 99 if name in ("total", "smoke", "smoke_40") else 9999 for name in record["declared"]}
    high = {"total": 99} if "total" in high else high
    assert VALIDATOR.validate({**kept, "declared": high}).verdict == ("nonconforming" if decided else "incomplete")


@pytest.mark.parametrize(
    ("procedure", "vehicle", "total", "expected"),
    [
        ("tw-car-2019", {}, "2.000", "pass"),
        ("tw-car-2019", {}, "2.001", "fail"),
        ("tw-car-2019", {}, "2001 mg", "fail"),
        ("tw-car-2019", {}, "<1", "missing"),
        ("eu-car-wltp", {"stage": "euro-6"}, "2.00", "fail"),
        ("eu-car-wltp", {"stage": "euro-7"}, "1.50", "fail"),
        # With no stage, the limit is 1.5 or 2.0 g.
        ("eu-car-wltp", {}, "1.49", "pass"),
        ("eu-car-wltp", {}, "1.7", "missing"),
        ("eu-car-wltp", {}, "2.1", "fail"),
        ("cn-car-6", {}, "1.21", "fail"),
        ("cn-component", {}, "5", "not_applicable"),
    ],
)
def test_the_declared_total_against_the_limit(procedure, vehicle, total, expected):
    assert status(declare(procedure, vehicle, total=total), "limit.declared") == expected


@pytest.mark.parametrize(
    ("declared", "expected"),
    [
        ({"total": ">2.5"}, "fail"), ({"total": ">1.5"}, "missing"), ({"diurnal": "2.5"}, "fail"),
        ({"diurnal": "1.5"}, "missing"), ({"diurnal": "1.5", "hot_soak": "0.6"}, "fail"),
    ],
)  # fmt: skip
def test_a_bound_or_a_part_can_only_show_that_the_limit_is_exceeded(declared, expected):
    assessment = VALIDATOR.validate({"procedure": "tw-car-2008", "declared": declared})
    assert status(assessment, "limit.declared") == expected


def test_a_declared_total_is_rounded_as_a_recomputed_one_would_be():
    tier_3 = {"stage": "tier-3", "category": "ldv", "family_limit": 0.3}
    assert status(declare("us-car-evap", tier_3, total="0.3004"), "limit.declared") == "pass"
    assert status(declare("us-car-evap", tier_3, total="0.3006"), "limit.declared") == "fail"
    assert status(declare("cn-component", more={"limit": "0.5"}, total="0.504"), "limit.declared") == "pass"
    assert status(declare("cn-component", more={"limit": "0.5"}, total="0.505"), "limit.declared") == "fail"


DAYS = {"hot_soak": "0.112", "diurnal_1": "0.284", "diurnal_2": "0.251"}
FACTOR = {"permeability_factor": "0.120"}


@pytest.mark.parametrize(
    ("procedure", "vehicle", "figures", "expected"),
    [
        # 0.647 + 2 × 0.120, within 0.0005 × (3 parts + 2 for the factor + the total).
        ("eu-car-wltp", FACTOR, {**DAYS, "total": "0.890"}, "pass"),
        ("eu-car-wltp", FACTOR, {**DAYS, "total": "0.891"}, "fail"),
        ("eu-car-wltp", FACTOR, {**DAYS, "total": "0.89"}, "pass"),
        ("eu-car-wltp", FACTOR, {**DAYS, "total": "0.647"}, "fail"),
        ("eu-car-wltp", FACTOR, {**DAYS, "diurnal": "0.284", "total": "0.636"}, "fail"),
        ("eu-car-wltp", FACTOR, {"hot_soak": "0.112", "diurnal": "0.535", "total": "0.887"}, "pass"),
        ("eu-car-wltp", FACTOR, {"hot_soak": "0.112", "diurnal_1": "0.284", "total": "0.887"}, "missing"),
        ("eu-car-wltp", {}, {**DAYS, "total": "0.887"}, "missing"),
        ("eu-car-wltp", {}, {**DAYS, "total": "0.600"}, "fail"),
        # Taiwan's small volumes add 0.24 + 0.06 g instead.
        ("tw-car-2019", FACTOR, {**DAYS, "total": "0.947"}, "pass"),
        ("tw-car-2019", {**FACTOR, "canister_aged": True}, {**DAYS, "total": "0.947"}, "fail"),
        ("tw-car-2019", {**FACTOR, "annual_units": 201}, {**DAYS, "total": "0.947"}, "fail"),
        ("cn-component", {}, {**DAYS, "total": "0.396"}, "pass"),
        ("cn-component", {}, {**DAYS, "total": "0.647"}, "fail"),
        ("eu-motorcycle", {}, {"hot_soak": "0.2", "diurnal": "0.50", "total": "1.00"}, "pass"),
        ("eu-motorcycle", {"devices_aged": False}, {"hot_soak": "0.2", "diurnal": "0.50", "total": "0.70"}, "fail"),
        ("tw-car-2008", {}, {"total": "0.7"}, "missing"),
        ("eec-diesel-ece15", {}, {"hc": "1.20", "nox": "3.10", "hc_nox": "4.30"}, "pass"),
        ("eec-diesel-ece15", {}, {"hc": "1.20", "nox": "3.10", "hc_nox": "4.10"}, "fail"),
    ],
)
def test_the_declared_parts_give_the_total(procedure, vehicle, figures, expected):
    assert status(declare(procedure, vehicle, **figures), "declared.sum") == expected


def test_each_day_may_be_declared_in_place_of_their_sum():
    ours = check("eu-car-wltp", logs=False).results
    days = {f"declared.diurnal_{n}": f"{ours[f'diurnal_{n}'].value:.3f}" for n in (1, 2)}
    assert check("eu-car-wltp", {**days, "declared.diurnal": GONE}).verdict == "conforming"
    assert status(check("eu-car-wltp", {"declared.diurnal_2": "1.999"}, logs=False), "declared.diurnal_2") == "fail"
    one_day = {"declared.diurnal_1": days["declared.diurnal_1"], "declared.diurnal": GONE}
    assert status(check("eu-car-wltp", one_day, logs=False), "declared.diurnal") == "missing"


def test_the_terminal_says_that_nothing_was_recomputed():
    assessment = declare("tw-car-2019", total="3.452")
    lines = VALIDATOR.render(assessment, "text", language="en").decode().splitlines()
    assert ["Total", "not", "recomputed", "3.452", "g", "≤", "2", "g"] in [line.split() for line in lines]
    assert finding(assessment, "limit.declared").sources == ("/declared/total",)


def test_a_two_day_test_needs_no_third_day():
    figures = {"hot_soak": "0.03", "diurnal_1": "0.17", "diurnal_2": "0.15", "total": "0.23"}
    record = example("us-car-evap", logs=False)
    kept = {key: record[key] for key in ("procedure", "vehicle", "fuel")}
    assert status(VALIDATOR.validate({**kept, "diurnal": {"days": 2}, "declared": figures}), "limit.declared") == "pass"
