"""Cars from production and from the road. The bounds of each rule are in bounds/after_approval.txt."""

import pytest
from vehicles import CHECKS, IN_SERVICE, measuring, only_checked

from support import GONE, VALIDATOR, check, finding, status

EURO_7 = {"vehicle.stage": "euro-7", "report.regulation": "un-r154"}


@pytest.mark.parametrize(
    ("purpose", "total", "limit"),
    [({}, 1.639, "fail"), (IN_SERVICE, 1.399, "pass"), ({"report.purpose": "production"}, 1.639, "fail")],
)
def test_in_service_no_permeability_factor_is_added(purpose, total, limit):
    assessment = VALIDATOR.validate(measuring(1.399, edits=EURO_7 | purpose))
    assert (assessment.results["total"].value, status(assessment, "limit.total")) == (pytest.approx(total), limit)


@pytest.mark.parametrize("procedure", ["eu-car-r83", "eu-car-wltp"])
def test_a_lawful_test_in_service_conforms_and_cites_its_own_text(procedure):
    record = measuring(1.2, procedure, IN_SERVICE)
    assessment = VALIDATOR.validate(record)
    assert assessment.verdict == "conforming"
    assert finding(assessment, "limit.total").clause.endswith("Annex II, Part B, 5.10.3")


def test_a_purpose_alone_does_not_earn_the_lower_total():
    """The example is a new car with an aged canister."""
    assessment = check("eu-car-wltp", {"report.purpose": "in_service"})
    assert {"vehicle.mileage", "vehicle.canister_aged"} <= {each.rule for each in assessment.having("fail")}


@pytest.mark.parametrize(
    ("edits", "verdict"),
    [
        ({}, "conforming"),
        ({"production.leak_drop": 0.51}, "nonconforming"),
        ({"production.leak_pressure": 3.5}, "invalid"),
        ({"vehicle.stage": "euro-7", "report.regulation": "eu-2017-1151"}, "invalid"),
        ({"production.purge_flow": GONE}, "incomplete"),
        ({"report.purpose": "type_approval"}, "incomplete"),
    ],
)
def test_the_three_checks_stand_in_for_the_test_in_production_only(edits, verdict):
    assert VALIDATOR.validate(only_checked(edits)).verdict == verdict


@pytest.mark.parametrize("edits", [{}, {"production.leak_pressure": 3.9}])
def test_checks_do_not_hide_readings_over_the_limit(edits):
    assert VALIDATOR.validate(measuring(2.5, edits=CHECKS | {"declared": GONE} | edits)).verdict == "nonconforming"


def test_checks_do_not_hide_a_declared_result_over_the_limit():
    assert VALIDATOR.validate({**only_checked(), "declared": {"total": "3.5"}}).verdict == "nonconforming"
