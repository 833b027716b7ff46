"""The connector against responses recorded from SENAITE 2.6.0."""

import base64
import json

import pytest
from senaite_recording import PATH, Player, run

from shedcheck import InputError
from support import VALIDATOR, example, finding, grams

SAMPLE = json.loads(PATH.read_text(encoding="utf-8"))["sample"]


def test_a_dry_run_builds_the_record_and_writes_nothing():
    server = Player("dry")
    assessment = run(server, SAMPLE, dry_run=True).assessment
    record = example("tw-car-2008")
    expected = grams(*record["hot_soak"]["readings"], 17.04 * (record["enclosure"]["volume"] - 1.42))
    assert (assessment.results["hot_soak"].value, server.posted, server.left) == (pytest.approx(expected), [], [])
    assert finding(assessment, "fuel.sulfur").found == "<3 mg/kg"
    assert "photo.png" not in [each.name for each in assessment.inputs]


def test_the_first_run_keeps_other_attachments_and_the_second_adds_nothing():
    server = Player("first")
    name = run(server, SAMPLE).report_name
    created, linked, remark = server.posted
    assert VALIDATOR.verify(base64.b64decode(created["AttachmentFile"])).verified
    assert (len(linked["Attachment"]), "Incomplete" in remark["Remarks"]) == (4, True)
    again = Player("second", name)
    done = run(again, SAMPLE)
    assert (done.attached, done.remarked, again.posted) == (False, False, [])


def test_a_create_that_answers_with_an_error_is_not_repeated():
    name = run(Player("dry"), SAMPLE, dry_run=True).report_name
    server = Player("first", name)
    at = next(index for index, exchange in enumerate(server.left) if exchange[0] == "POST")
    search, create = server.left[at - 1 : at + 1]
    server.left[at : at + 1] = [[*create[:2], 500, ""], [*search[:3], create[3]]]
    assert run(server, SAMPLE).attached
    assert [next(iter(body)) for body in server.posted] == ["portal_type", "Attachment", "Remarks"]


def test_a_filter_that_the_server_ignores_finds_no_other_sample():
    server = Player("unknown sample")
    server.left[-1][3] = Player("dry").left[1][3]
    with pytest.raises(InputError, match="no such sample"):
        run(server, "VEH-9999")


def test_a_wrong_password_is_not_taken_for_an_empty_lims():
    with pytest.raises(InputError, match="password"):
        run(Player("wrong password"), SAMPLE, "wrong")
