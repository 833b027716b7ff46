"""A stored result is read as SENAITE reports it."""

import pytest

from shedcheck.lims.results import in_force, interim_of, result_of, sample_xml

OPTIONS = [{"ResultValue": 1, "ResultText": "5"}, {"ResultValue": "2", "ResultText": "500"}]


@pytest.mark.parametrize(
    ("stored", "read"),
    [
        ({"Result": "2", "ResultOptions": OPTIONS, "ResultType": "select"}, "500"),
        ({"Result": "1", "ResultOptions": OPTIONS}, "5"),
        ({"Result": "3", "ResultOptions": OPTIONS, "ResultType": "select"}, "unlisted option 3"),
        ({"Result": '["2", ""]', "ResultOptions": OPTIONS, "ResultType": "multiselect"}, "500"),
        ({"Result": '["1", "2"]', "ResultOptions": OPTIONS, "ResultType": "multichoice"}, "5 & 500"),
        ({"Result": "[]", "ResultOptions": OPTIONS, "ResultType": "multichoice"}, ""),
        ({"Result": "3", "DetectionLimitOperand": "<"}, "<3"),
        ({"Result": None, "DetectionLimitOperand": "<"}, ""),
        ({"Result": "1", "LowerLimitOfQuantification": "15"}, "<15"),
        ({"Result": "15", "LowerLimitOfQuantification": "15"}, "15"),
        ({"Result": "1", "LowerLimitOfQuantification": "0.0", "LowerDetectionLimit": "2"}, "<2"),
        ({"Result": "-0.3", "LowerLimitOfQuantification": "0.0", "LowerDetectionLimit": "0"}, "-0.3"),
        ({"Result": "101", "UpperLimitOfQuantification": "100"}, ">100"),
    ],
)
def test_results(stored, read):
    assert result_of(stored) == read


@pytest.mark.parametrize(
    ("stored", "read"),
    [
        ({"value": "2", "choices": "1:5 | 2:500"}, "500"),
        ({"value": "7", "choices": "1:5|2:500"}, "unlisted option 7"),
        ({"value": '["2"]', "choices": "1:5|2:500", "result_type": "multiselect"}, "500"),
        ({"value": '["1", "200"]', "result_type": "multivalue"}, "1 & 200"),
        ({"value": 0}, "0"),
    ],
)
def test_interim_fields(stored, read):
    assert interim_of(stored) == read


def test_only_the_last_of_a_chain_of_retests_counts():
    first = {"uid": "a", "review_state": "verified", "RetestOf": {}}
    second = {"uid": "b", "review_state": "retracted", "RetestOf": {"uid": "a"}}
    third = {"uid": "c", "review_state": "unassigned", "RetestOf": {"uid": "b"}}
    assert (in_force([first, second, third]), in_force([first, second])) == ([third], [])


def test_a_pending_retest_has_no_readings():
    readings = [{"keyword": "volume", "value": "40", "unit": "m<sup>3</sup>"}]
    retest = {"uid": "b", "Keyword": "SHED", "RetestOf": {"uid": "a"}, "InterimFields": readings}
    assert b"interim" not in sample_xml({"id": "V"}, [retest]).data
    assert 'unit="m³">40<' in sample_xml({"id": "V"}, [retest | {"Result": "1"}]).data.decode()
