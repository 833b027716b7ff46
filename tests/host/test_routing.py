"""Which procedure applies."""

from datetime import date

import pytest

import shedcheck
from support import VALIDATOR


@pytest.mark.parametrize(
    ("vehicle", "question", "procedures"),
    [
        ("car", {"market_date": date(2012, 9, 30)}, ["tw-car-2008"]),
        ("car", {"market_date": date(2013, 9, 30)}, ["tw-car-2012", "tw-car-2008"]),
        ("car", {"market_date": date(2021, 8, 31)}, ["tw-car-2019", "tw-car-2012"]),
        ("car", {"market_date": date(2021, 9, 1)}, ["tw-car-2019"]),
        ("car", {"standard": "2019", "market_date": date(2021, 8, 31)}, ["tw-car-2019", "tw-car-2012"]),
        ("car", {"standard": "2019", "market_date": date(2021, 9, 1)}, ["tw-car-2019"]),
        ("car", {"standard": "101"}, ["tw-car-2012"]),
        ("motorcycle", {"market_date": date(2016, 12, 31)}, ["tw-motorcycle-shed", "tw-motorcycle-trap"]),
        ("motorcycle", {"market_date": date(2026, 1, 1)}, ["tw-motorcycle-2017"]),
    ],
)
def test_which_procedure(vehicle, question, procedures):
    answers = VALIDATOR.which(vehicle, **question)
    assert [answer.procedure for answer in answers] == procedures
    assert all(answer.clause and answer.evidence for answer in answers)


def test_which_goes_by_the_yearly_units():
    few, many = (VALIDATOR.which("car", standard="2019", annual_units=units)[0].notes[0] for units in (200, 201))
    assert "need not be aged" in few
    assert "must be aged" in many
    asked = [str(VALIDATOR.which("car", standard="2019", annual_units=units)[0].evidence) for units in (200, 201)]
    assert [("Canister ageing cycles" in each, "Sulfur" in each) for each in asked] == [(False, True), (True, True)]
    with pytest.raises(shedcheck.InputError, match="No procedure fits"):
        VALIDATOR.which("car", market_date=date(1999, 1, 1))
