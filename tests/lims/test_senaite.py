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
    assert "photo.heic" not in [each.name for each in assessment.inputs]


def test_the_first_run_keeps_other_attachments_and_the_second_adds_nothing():
    server = Player("first")
    run(server, SAMPLE)
    tried, created, linked, remark = server.posted
    assert VALIDATOR.verify(base64.b64decode(created["AttachmentFile"])).verified
    assert (tried["Remarks"], linked["Attachment"][:-1], "Conforming" in remark["Remarks"]) == (
        "",
        tried["Attachment"],
        True,
    )
    again = Player("second", created["AttachmentKeys"])
    done = run(again, SAMPLE)
    assert (done.attached, done.remarked, again.posted) == (False, False, [])


def test_a_read_is_tried_three_times(monkeypatch):
    monkeypatch.setattr("shedcheck.lims.site._PAUSES", (0, 0))
    server = Player("dry")
    failure = [*server.left[1][:2], 503, ""]
    server.left[1:1] = [failure] * 2
    assert run(server, SAMPLE, dry_run=True).assessment.verdict == "conforming"
    server = Player("dry")
    server.left[1:1] = [failure] * 3
    with pytest.raises(InputError, match="503"):
        run(server, SAMPLE, dry_run=True)


def test_a_filter_that_the_server_ignores_finds_no_other_sample():
    server = Player("unknown sample")
    server.left[-1][3] = Player("dry").left[1][3]
    with pytest.raises(InputError, match="no such sample"):
        run(server, "VEH-9999")


def test_a_wrong_password_is_not_taken_for_an_empty_lims():
    with pytest.raises(InputError, match="SENAITE_PASSWORD"):
        run(Player("wrong password"), SAMPLE, "wrong")
