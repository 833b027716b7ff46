"""The worked examples of 40 CFR, and the two ways of allowing for deterioration."""

from datetime import datetime, timedelta

import pytest

from support import GONE, check, status

START = datetime(2025, 7, 1, 10)


def weighings(days, first, last, **more):
    return [
        {"time": (START + timedelta(days)).isoformat(), "mass": mass, **more}
        for days, mass in ((0, first), (days, last))
    ]


def test_the_example_of_1051_515():
    edits = {"sample.area": 0.72, "permeation.weighings": weighings(14.03, 31882.3, 31813.8), "declared": GONE}
    assessment = check("us-permeation", edits | {"permeation.deterioration": "before"})
    assert (round(assessment.results["permeation"].value, 2), assessment.results["permeation"].reported) == (
        6.78,
        "6.8",
    )
    assert status(assessment, "limit.permeation") == "fail"


@pytest.mark.parametrize("rows", [weighings(10.03, -1.31, -9.86), weighings(10.03, 9998.69, 9990.14, reference=10_000)])
def test_the_example_of_1060_520_as_differences_or_as_both_masses(rows):
    edits = {"permeation.method": "1060", "sample.area": 0.720, "permeation.weighings": rows}
    result = check("us-permeation", edits).results["permeation"]
    assert (result.value, result.reported) == (pytest.approx(1.1839, abs=0.0001), "1.2")


@pytest.mark.parametrize(
    ("procedure", "final_loss", "expected"),
    [
        ("us-permeation", 6.3, 0.8 + 0.4),
        ("us-permeation", 2.1, 0.8),
        ("eu-motorcycle-permeation", 6.3, 800 * 1.5),
    ],
)
def test_one_adds_the_deterioration_and_the_other_multiplies(procedure, final_loss, expected):
    """The first run loses 4.2 g in 14 days through 0.375 m²."""
    assessment = check(procedure, {"permeation.final.weighings.14.mass": 10_498.7 - final_loss})
    assert assessment.results["permeation"].value == pytest.approx(expected)


@pytest.mark.parametrize("procedure", ["us-permeation", "eu-motorcycle-permeation"])
@pytest.mark.parametrize(
    "edits",
    [
        {"permeation.weighings.*.mass": 10_512.4},
        {"permeation.weighings.14.time": "2025-06-01T10:00"},
        {"permeation.weighings.1:": GONE},
    ],
)
def test_weighings_that_give_no_rate_are_asked_for_again(procedure, edits):
    assessment = check(procedure, edits)
    assert (assessment.verdict in ("incomplete", "invalid"), assessment.having("error")) == (True, [])


def test_scatter_is_no_trend():
    masses = [10_000 - 0.1 * day + 0.4 * (day % 2) for day in range(15)]
    rows = [{"time": (START + timedelta(day)).isoformat(), "mass": mass} for day, mass in enumerate(masses)]
    assert status(check("us-permeation", {"permeation.weighings": rows}), "data.permeation_loss") == "pass"
