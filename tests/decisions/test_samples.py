"""Deciding on several vehicles: each plan against its text, then which tests count."""

import json
from datetime import date, timedelta
from functools import cache
from itertools import product
from pathlib import Path
from types import SimpleNamespace

import pytest
from click.testing import CliRunner
from reviews import completed, reviewed
from small_laboratory import moved
from vehicles import IN_SERVICE, measuring, only_checked

import shedcheck
from pdfs import pages, pdf_of, shows
from shedcheck import kit
from shedcheck.cli.main import shedcheck as command
from shedcheck.host.registry import Registry
from support import GONE, VALIDATOR

PLANS, DAY = Registry(None).plans, date(2026, 1, 15)


def ruling(plan, *shares):
    """A share is a result over its limit, with the days since the first test if they matter."""
    pairs = [each if isinstance(each, tuple) else (each, 0) for each in shares]
    ruled = PLANS[plan].decide([kit.Tested(share <= 1, share, DAY + timedelta(days)) for share, days in pairs])
    return ruled.more if ruled.outcome == "more" else ruled.outcome


# Regulation (EU) 2017/1151 Annex II Part B, Table B.2.b: for 3 to 10 cars, one letter for each count of failures from 0.
CHART = ["P??F", "PP?FF", "PP??FF", "PP???FF", "PPP??FFF", "PPP???FFF", "PPPP??FFFF", "PPPPPPFFFFF"]


@pytest.mark.parametrize(("size", "row"), list(enumerate(CHART, 3)))
def test_the_chart_for_cars_in_service(size, row):
    found = [ruling("eu-in-service", *[1.1] * failed, *[0.5] * (size - failed)) for failed in range(size + 1)]
    assert "".join({"pass": "P", "fail": "F"}.get(each, "?") for each in found) == row


@pytest.mark.parametrize(
    ("shares", "expected"),
    [
        ((), 3),
        ((0.5,), 2),
        ((1.1, 0.5, 0.5), 1),
        ((1.1, 1.1, 0.5, 0.5), 3),
        ((2.49,), 2),
        ((2.5,), "fail"),
        ((1.3, 1.29), 1),
        ((1.3, 1.3), "fail"),
        ((2.5, 0.5, 0.5, 0.5), "fail"),
    ],
)
def test_outliers_and_how_many_more_in_service(shares, expected):
    assert ruling("eu-in-service", *shares) == expected


def test_ten_cars_always_decide():
    assert {ruling("eu-in-service", *each) for each in product((0.5, 1.1), repeat=10)} == {"pass", "fail"}


FAILED_ROUND = (1.1, 1.1, 1.1, 0.5, 0.5)


@pytest.mark.parametrize(
    ("shares", "expected"),
    [
        ((), 1),
        ((0.5,), "pass"),
        ((1.1,), 4),
        ((1.1, 0.5, 0.5, 0.5), 1),
        ((1.1, 0.5, 0.5, 1.1, (0.5, 181)), "pass"),
        ((1.1, 0.5, 0.5, 1.1, (0.5, 182)), 1),
        (FAILED_ROUND, 1),
        ((*FAILED_ROUND, 0.5), "pass"),
        ((*FAILED_ROUND, 1.1), 4),
        ((*FAILED_ROUND, 1.1, 1.1, 0.5, 0.5, (0.5, 730)), "pass"),
        ((*FAILED_ROUND, 1.1, 1.1, 0.5, 0.5, (0.5, 731)), "fail"),
        ((*FAILED_ROUND, 1.1, 1.1, 1.1, 0.5, 0.5), "fail"),
    ],
)
def test_the_steps_of_r154(shares, expected):
    """Six months after 15 January are 181 days, and 24 are 730."""
    assert ruling("un-r154-production", *shares) == expected


@pytest.mark.parametrize(
    ("plan", "shares", "expected"),
    [
        ("survey", (0.5,) * 4, 1),
        ("survey", (1.2, 1.1, 0.9, 0.9, 0.9), "pass"),
        ("survey", (1.2, 1.1, 0.9, 0.9, 0.901), "fail"),
        ("survey", (1.01, 1.01, 1.01, 0.1, 0.1), "fail"),
        ("confirmation", (1.1,) * 9, 1),
        ("confirmation", (1.1,) * 9 + (0.1,), "pass"),
        ("confirmation", (1.1,) * 9 + (0.101,), "fail"),
    ],
)
def test_taiwans_recall(plan, shares, expected):
    assert ruling(f"tw-recall-{plan}", *shares) == expected


def named(record, vehicle):
    record["vehicle"] = {"vin": f"SYN-{vehicle}", "family": "EV-1", **record["vehicle"]}
    return shedcheck.File(f"{vehicle}.json", json.dumps(record).encode())


def record_of(vehicle, total=1.2, edits=()):
    return named(measuring(total, "eu-car-r83", IN_SERVICE | dict(edits)), vehicle)


@cache
def car(vehicle, total=1.2, *edits):
    return VALIDATOR.validate(record_of(vehicle, total, edits))


def decided(*tests, plan="eu-in-service"):
    sample = VALIDATOR.sample(tests, plan)
    return sample.outcome, sample.more, [each.counts for each in sample.tests]


INVALID, LACKING = ("preparation.fill", 60), ("fuel.properties.sulfur", GONE)


def test_three_cars_pass_and_one_of_them_is_at_the_limit():
    sample = VALIDATOR.sample([car("a"), car("b", 1.6), car("c", 2.0)], "eu-in-service")
    assert (sample.outcome, [each.share for each in sample.tests]) == ("pass", [0.6, 0.8, 1.0])


@pytest.mark.parametrize(("failed", "expected"), [(5, "pass"), (6, "fail")])
def test_cars_whose_order_is_not_known_are_taken_together(failed, expected):
    outcome, _more, counts = decided(*(car(f"n{n}", 2.2 if n >= 11 - failed else 1.2) for n in range(11)))
    assert (outcome, counts.count("not_needed")) == (expected, 1)


def test_an_invalid_test_does_not_count_and_its_repeat_does():
    assert decided(car("a", 5.2, INVALID), car("a"), car("b")) == ("more", 1, ["left_out", "passed", "passed"])


def test_a_car_counts_once_and_by_its_first_valid_test():
    again = car("a", 1.2, ("vehicle.vin", "syn a"))
    assert decided(car("a", 2.2), again, car("b"), car("c")) == ("more", 1, ["failed", "left_out", "passed", "passed"])


@pytest.mark.parametrize(
    "edit", [LACKING, ("report.purpose", "type_approval"), ("vehicle.family", None), ("vehicle.vin", None)]
)
def test_a_test_that_is_open_holds_the_decision_back(edit):
    assert decided(car("a", 1.2, edit), car("b"), car("c"), car("d"))[0] == "incomplete"


def test_a_review_can_settle_an_open_test():
    lacking = car("a", 1.2, LACKING)
    accepted = reviewed(lacking, completed(lacking, accept=["fuel.sulfur"]))
    assert decided(accepted, car("b"), car("c"))[0] == "pass"


def test_a_later_failure_is_named_though_the_sample_was_decided():
    later = VALIDATOR.validate(named(moved(measuring(2.2, "eu-car-r83", IN_SERVICE), 7), "d"))
    sample = VALIDATOR.sample([car("a"), car("b", 1.3), car("c", 1.4), later], "eu-in-service")
    assert (sample.outcome, "d.json" in sample.warnings[0]) == ("pass", True)


@pytest.mark.parametrize(
    ("plan", "words"),
    [("eu-in-service", "one family"), ("tw-recall-survey", "the plan takes"), ("nil", "eu-in-service")],
)
def test_a_sample_that_is_none_is_refused(plan, words):
    with pytest.raises(shedcheck.InputError, match=words):
        VALIDATOR.sample([car("a"), car("b", 1.2, ("vehicle.family", "EV-2"))], plan)


def test_the_three_checks_count_in_the_first_round_only():
    drops = (0.6, 0.6, 0.6, 0.2, 0.2, 0.2)
    tests = [VALIDATOR.validate(named(only_checked({"production.leak_drop": drop}), n)) for n, drop in enumerate(drops)]
    assert decided(*tests, plan="un-r154-production") == ("more", 1, ["failed"] * 3 + ["passed"] * 2 + ["left_out"])


def test_checks_of_one_day_do_not_pass_by_their_files_names():
    tests = [VALIDATOR.validate(named(only_checked({"production.leak_drop": drop}), drop)) for drop in (0.2, 0.6)]
    assert decided(*tests, plan="un-r154-production") == ("more", 3, ["failed", "passed"])


def test_checks_under_another_text_do_not_count():
    other = VALIDATOR.validate(named(only_checked({"report.regulation": "eu-2017-1151"}), "a"))
    assert (other.verdict, decided(other, plan="un-r154-production")) == ("conforming", ("more", 1, ["left_out"]))
    leaking = only_checked({"report.regulation": "eu-2017-1151", "production.leak_drop": 0.9})
    assert decided(VALIDATOR.validate(named(leaking, "a")), plan="un-r154-production") == ("more", 4, ["failed"])


def test_a_wrong_declared_total_does_not_take_a_failure_out_of_the_sample():
    assert decided(car("a", 6.0, ("declared.total", "1.000")), car("b"), car("c"), car("d"))[0] == "incomplete"


@pytest.mark.parametrize(("total", "counts"), [(1.2, "open"), (2.2, "failed")])
def test_a_rejected_test_counts_only_if_it_failed(total, counts):
    own = car("a", total)
    assert decided(reviewed(own, completed(own, "rejected", reason="It is in doubt.")))[2] == [counts]


def test_slow_samples_get_a_warning():
    days = [kit.Tested(True, 0.5, DAY + timedelta(each)) for each in (0, 365, 366)]
    assert [bool(PLANS["eu-in-service"].decide(days[:count]).warning) for count in (2, 3)] == [False, True]


def test_in_taiwan_one_later_retest_is_final():
    def tested(total, days):
        return VALIDATOR.validate(
            named(moved(measuring(total, "tw-car-2012", {"report.purpose": "recall"}), days), "a")
        )

    sample = VALIDATOR.sample([tested(1.2, 0), tested(1.25, 0), tested(2.4, 5), tested(1.3, 10)], "tw-recall-survey")
    assert (sample.more, [each.counts for each in sample.tests]) == (4, ["left_out", "left_out", "failed", "left_out"])
    assert "our reading" in sample.notes[0].text


def test_a_plugin_brings_a_plan():
    def decide(tests):
        return kit.Ruled("pass", "Enough.") if tests else kit.Ruled("more", "None yet.", 1)

    plan = kit.Plan("one", "One car", kit.Regulation("A house rule")("1"), ("eu-car-r83",), "in_service", decide, 1)
    validator = shedcheck.Validator(["europe", SimpleNamespace(shedcheck_plans=kit.hookimpl(lambda: [plan]))])
    assert (
        validator.sample([car("a")], "one").outcome,
        "one" in [each["id"] for each in validator.describe_plans()],
    ) == ("pass", True)


@pytest.mark.parametrize(("language", "words"), [("zh-Hant", "不予採計"), ("zh-Hans", "不予计入")])
def test_the_pdf_is_bilingual_and_a_name_stays_text(language, words):
    sample = VALIDATOR.sample([car("<b>a</b>"), car("b", 1.2, INVALID)], "eu-in-service")
    assert shows(pages(pdf_of(sample, language=language))[0], words, "Does not count", "SYN-<b>a</b>", "EV-1")


def test_the_command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for each in map(record_of, "abc"):
        Path(each.name).write_bytes(each.data)

    def run(line):
        return CliRunner().invoke(command, f"sample --plan eu-in-service {line}".split(), catch_exceptions=False)

    assert (
        run("a.json b.json").exit_code,
        run("a.json none.json").exit_code,
        run("a.json --pdf a.json").exit_code,
    ) == (1, 2, 2)
    whole = run(". --format json --pdf out.pdf")
    assert (whole.exit_code, json.loads(whole.stdout)["outcome"], Path("out.pdf").read_bytes()[:4]) == (
        0,
        "pass",
        b"%PDF",
    )
