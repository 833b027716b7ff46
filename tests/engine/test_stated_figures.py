"""What a summary states about calibration and conditions is judged as declared. The bounds are the regulations'."""

import pytest

from support import VALIDATOR, check, finding, status

CARS = ["eu-car-wltp", "eu-car-r83", "tw-car-2012", "tw-car-2019", "cn-car-6", "us-car-evap"]
MOTORCYCLES = ["eu-motorcycle", "tw-motorcycle-2017", "tw-motorcycle-shed"]
RULES = {
    "recovery": "calibration.recovery_declared",
    "retention": "calibration.retention_declared",
    "background": "calibration.background_declared",
    "hot_soak_temperature": "hot_soak.temperature_declared",
}
# Procedures, field, values that pass, values that fail
BOUNDS = [
    ([*CARS, *MOTORCYCLES, "tw-car-2008", "cn-component"], "recovery", [98, 102, -2, 2], [97.9, 102.1, -2.1, 2.1]),
    ([*CARS, "cn-component"], "retention", [97, 103, -3], [96.9, 103.1, -3.1]),
    (MOTORCYCLES, "retention", [96, 104], [95.9, 104.1]),
    (["tw-car-2008"], "retention", [96.1], [96]),
    ([*CARS, "cn-component"], "background", [0.05], [0.051]),
    (MOTORCYCLES, "background", [0.4], [0.41]),
    (["tw-car-2008"], "background", [0.39], [0.4]),
    (["eu-car-wltp", "eu-car-r83", "tw-car-2019"], "hot_soak_temperature", [23, 31], [22.9, 31.1]),
    (["cn-car-6"], "hot_soak_temperature", [33, 41], [32.9, 41.1]),
]


def declare(procedure, more=None, **figures):
    return VALIDATOR.validate({"procedure": procedure, "declared": figures, **(more or {})})


@pytest.mark.parametrize(
    ("procedure", "field", "passing", "failing"), [(each, *rest) for listed, *rest in BOUNDS for each in listed]
)
def test_each_side_of_the_bound(procedure, field, passing, failing):
    found = {value: status(declare(procedure, **{field: value}), RULES[field]) for value in [*passing, *failing]}
    assert found == {**dict.fromkeys(passing, "pass"), **dict.fromkeys(failing, "fail")}


@pytest.mark.parametrize("field", RULES)
def test_a_figure_that_is_not_stated_is_not_asked_for(field):
    assert status(declare("eu-car-wltp", total=0.7), RULES[field]) == "not_applicable"


def test_a_stated_figure_is_labelled_and_never_stands_for_the_readings():
    assessment = declare("eu-car-wltp", recovery=99.2)
    stated = finding(assessment, "calibration.recovery_declared")
    assert "as declared" in stated.title
    assert "declared" in [note.kind for note in stated.notes]
    assert (status(assessment, "calibration.recovery"), assessment.verdict) == ("missing", "incomplete")


def test_a_failed_calibration_makes_the_test_invalid():
    assert declare("eu-car-wltp", total=0.7, recovery=96.5).verdict == "invalid"


def test_readings_outrank_a_stated_figure():
    assessment = check("eu-car-wltp", {"declared.recovery": 99.9}, logs=False)
    assert status(assessment, "calibration.recovery_declared") == "not_applicable"


@pytest.mark.parametrize("procedure", ["eu-car-crankcase", "eu-motorcycle-crankcase", "tw-car-crankcase"])
def test_a_crankcase_line_can_fail_and_cannot_conform(procedure):
    sealed, leaking = (declare(procedure, crankcase_sealed=answer) for answer in (True, False))
    assert (status(sealed, "limit.crankcase_declared"), sealed.verdict) == ("pass", "incomplete")
    assert (status(leaking, "limit.crankcase_declared"), leaking.verdict) == ("fail", "nonconforming")
    assert status(declare(procedure), "limit.crankcase_declared") == "not_applicable"


@pytest.mark.parametrize(("limit", "expected"), [(2.0, "pass"), (1.5, "warning"), (None, "not_applicable")])
def test_the_reports_limit_is_compared_with_the_procedures(limit, expected):
    assert status(declare("eu-car-r83", total=0.7, limit=limit), "declared.limit") == expected


@pytest.mark.parametrize(("share", "expected"), [(35, "pass"), (47, "warning"), (None, "not_applicable")])
def test_a_share_of_the_limit_is_worked_out_again(share, expected):
    assert status(declare("eu-car-r83", total=0.7, share_of_limit=share), "declared.share_of_limit") == expected


@pytest.mark.parametrize(
    ("issued", "expected"), [("2026-03-10", "pass"), ("2026-03-09", "warning"), (None, "not_applicable")]
)
def test_a_report_is_not_older_than_its_test(issued, expected):
    report = {"report": {"tested_on": "2026-03-10", "issued_on": issued}}
    assert status(declare("eu-car-wltp", report), "report.issued_on") == expected


@pytest.mark.parametrize(
    ("procedure", "method", "expected"),
    [
        ("eu-car-wltp", "wltp-2-day", "pass"),
        ("eu-car-wltp", "nedc-2-day", "fail"),
        ("tw-car-2019", "nedc-1-day", "fail"),
        ("eu-car-r83", "nedc-1-day", "pass"),
        ("eu-car-r83", "wltp-2-day", "fail"),
        ("eu-car-r83", None, "not_applicable"),
    ],
)
def test_a_certificates_method_must_be_the_procedures(procedure, method, expected):
    assert status(declare(procedure, total=0.7, method=method), "declared.method") == expected


@pytest.mark.parametrize("section", ["canister", "permeability"])
@pytest.mark.parametrize(
    ("day", "expected"), [("2026-03-10", "pass"), ("2026-03-11", "warning"), (None, "not_applicable")]
)
def test_ageing_and_permeability_come_first(section, day, expected):
    more = {"report": {"tested_on": "2026-03-10"}, section: {"aged_on" if section == "canister" else "tested_on": day}}
    assert status(declare("eu-car-wltp", more), "canister.aged_before_test") == expected


def test_ageing_comes_before_the_readings_where_no_date_is_stated():
    assert status(check("eu-car-wltp", {"canister.aged_on": "2027-01-05"}), "canister.aged_before_test") == "warning"


@pytest.mark.parametrize(
    ("day", "expected"), [("2026-03-02", "pass"), ("2026-03-01", "warning"), (None, "not_applicable")]
)
def test_a_stated_date_is_within_a_week_of_the_readings(day, expected):
    """They begin on 2026-03-09."""
    assert status(check("eu-car-wltp", {"report.tested_on": day}, logs=False), "report.tested_on") == expected
