"""What is due, the control charts, and the tests that a failed check puts in doubt."""

import json
from datetime import date
from pathlib import Path

import pytest
from click.testing import CliRunner
from lab_folder import TEST, WHOLE, checks, equipment, leaking, short_test, usual

from certificates import certificate, result, table
from pdfs import pages
from shedcheck import File
from shedcheck.cli.main import shedcheck
from shedcheck.methods.control import control_limits
from support import GONE, VALIDATOR, grams

PROPANE = WHOLE["calibration"]["propane"]


def survey(files, tests=(), on=date(2026, 3, 10), **options):
    return VALIDATOR.survey(VALIDATOR.laboratory(files), tests, on=on, **options)


def states(found):
    return {each.key: each.state for each in found.dues}


@pytest.mark.parametrize(
    ("day", "state"),
    [("03-25", "in_date"), ("03-26", "due"), ("04-02", "due"), ("04-03", "overdue"), ("03-01", "absent")],
)
def test_a_monthly_check_of_2_march(day, state):
    assert PROPANE["readings"][0]["time"].startswith("2026-03-02")
    found = survey(usual(), on=date.fromisoformat(f"2026-{day}"))
    assert states(found)["propane"] == state
    assert found.in_order == (state in ("in_date", "due"))


def test_a_failed_or_undecided_check_is_never_in_date():
    assert states(survey([equipment(), leaking("m.json")]))["propane"] == "failed"
    undecided = survey([checks("m.json")])
    assert (states(undecided)["propane"], "Enclosure volume" in undecided.warnings[0]) == ("undecided", True)


@pytest.mark.parametrize(("accuracy", "state"), [(0.5, "in_date"), (3, "failed")])
def test_a_certificate_is_held_to_the_methods_accuracy(accuracy, state):
    own = {"accuracy": accuracy, "calibrated_on": "2026-01-05", "due_on": "2027-01-05"}
    found = survey([equipment(edits={"instruments.temperature": own}), checks("m.json")])
    assert states(found)["instruments.temperature"] == state


def test_records_that_name_no_procedure_need_one():
    files = [equipment(), checks("m.json", edits={"procedure": GONE})]
    assert "--as" in survey(files).warnings[0]
    assert states(survey(files, procedure=TEST))["propane"] == "in_date"


def test_an_instruments_certificate_falls_due():
    files = [*usual(), File("t1.xml", certificate(result(table())))]
    [due] = [each for each in survey(files, on=date(2027, 1, 6)).dues if each.instrument]
    assert (due.instrument, due.due, due.state) == ("T1", "2027-01-05", "overdue")


def test_a_chart_has_the_signed_figure_and_the_methods_bounds():
    charts = {each.rule: each for each in survey([equipment(), leaking("m.json")]).charts}
    before, mixed, retained = PROPANE["readings"]
    lost = grams(before, {**retained, "hc": round(mixed["hc"] * 0.9, 3)}, 1) / grams(before, mixed, 1) - 1
    [point] = charts["calibration.retention"].points
    assert (point.value, point.low, point.high, point.passed) == (pytest.approx(100 * lost, abs=0.01), -4, 4, False)
    assert set(charts) == {"calibration.recovery", "calibration.retention", "calibration.background"}


def test_control_limits_reproduce_the_flow_rates_of_the_nist_handbook():
    """NIST/SEMATECH e-Handbook of Statistical Methods, 6.3.2.2."""
    rates = [49.6, 47.6, 49.9, 51.3, 47.8, 51.2, 52.6, 52.4, 53.6, 52.1]
    assert control_limits(rates) == pytest.approx((45.8159, 50.81, 55.8041), abs=1e-4)
    assert [control_limits(rates[:8]) is None, control_limits(rates[:7]) is None] == [False, True]


def test_the_tests_between_the_last_good_check_and_a_failed_one():
    files = [equipment(), checks("february.json", -28), leaking("march.json"), checks("repeat.json", 10)]
    days = {"early": -40, "between": -20, "after": 0, "repaired": 10}
    tests = [File(name, short_test(days=shift).data) for name, shift in days.items()]
    tests.append(File("elsewhere", short_test({"enclosure.id": "SHED-2"}, -20).data))
    found = survey(files, tests, date(2026, 3, 25))
    [failure] = found.failures
    assert [(each.file, each.ran) for each in failure.tests] == [("between", "before"), ("after", "after")]
    assert (failure.last_good[:10], failure.next_good[:10], found.in_order) == ("2026-02-02", "2026-03-12", False)
    assert found.warnings[0].startswith("elsewhere: ")


def test_the_commands(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in/lab").mkdir(parents=True)
    for each in (*usual(), leaking("<b>april.json", 31)):
        Path("in/lab", each.name).write_bytes(each.data)
    Path("in/test.json").write_bytes(short_test().data)

    def run(line):
        return CliRunner().invoke(shedcheck, line.split(), catch_exceptions=False)

    assert run("check in --lab in/lab").exit_code == 0
    assert run("package in/test.json --lab in/lab -o p.zip").exit_code == run("verify p.zip").exit_code == 0
    assert run("check in/test.json --lab in/lab --pdf in/lab/fuel.json").exit_code == 2
    assert run("lab in/lab --on 2026-03-10").exit_code == 0
    done = run("lab in/lab in/test.json --on 2026-04-10 --pdf s.pdf --lang zh-Hans")
    assert (done.exit_code, "控制图" in done.output, "SYN-2026-0310" in done.output) == (1, True, True)
    assert "<b>april.json" in "".join(pages(Path("s.pdf").read_bytes()))
    assert json.loads(run("lab in/lab --format json").output)["failures"][0]["file"] == "<b>april.json"
