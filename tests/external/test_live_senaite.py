"""The connector against a real SENAITE. With RECORD_SENAITE=1 it also rewrites the recording."""

import json
import os
import subprocess
import sys

import httpx
import pytest
import senaite_recording as recording
from outside import ROOT, SHARED, running
from senaite_lab import RECORD, RESULTS, Lab

import keys
from pdfs import pages, shows
from shedcheck import InputError, Stationery
from support import VALIDATOR, finding


@pytest.fixture(scope="module")
def lab():
    tool = ["bash", SHARED / "tools/senaite/senaite"]
    subprocess.run([*tool, "install"], check=True)
    subprocess.run([*tool, "seed", ROOT / "tests/external/senaite_seed.py"], check=True, capture_output=True)
    with running([*tool, "serve"], recording.URL, 600, stderr=subprocess.DEVNULL):
        yield Lab()


def check(sample, transport=None, **options):
    return recording.run(transport or httpx.HTTPTransport(), sample["id"], **options)


def command(*words, **environment):
    login = {"SENAITE_URL": recording.URL, "SENAITE_USER": "manager", "SENAITE_PASSWORD": "manager"}
    line = [sys.executable, "-m", "shedcheck", "senaite", "--mapping", recording.MAPPING, *words]
    return subprocess.run(line, env=os.environ | login | environment, capture_output=True, text=True, check=False)


def names(lab, sample):
    return [
        each["AttachmentFile"]["filename"].removeprefix(f"{sample['id']} shedcheck report ")
        for each in lab.reports(sample)
    ]


def test_a_sample_from_dry_run_to_second_run(lab):
    sample = lab.sample()
    lab.attach(
        sample,
        {
            "photo.heic": "\0\1",
            "mail.eml": "Subject: total\n\nTotal,9",
            "mail.msg": "\0",
            "notes.txt": "Call the client.",
            "scan": "\0\1\2",
        },
    )
    scenes = {name: recording.Recorder() for name in ("dry", "first", "second", "wrong password", "unknown sample")}
    before = lab.written(sample)
    dry = check(sample, scenes["dry"], dry_run=True)
    assert (lab.written(sample), dry.assessment.verdict) == (before, "conforming")
    assert sorted(dry.passed_over) == ["mail.eml", "mail.msg", "notes.txt", "photo.heic", "scan"]
    assert dry.assessment.results["total"].value == pytest.approx(VALIDATOR.validate(RECORD).results["total"].value)
    assert finding(dry.assessment, "fuel.sulfur").found == "<3 mg/kg"

    first, second = (check(sample, scenes[name]) for name in ("first", "second"))
    assert (first.attached, first.remarked, second.attached, second.remarked) == (True, True, False, False)
    done = command(sample["id"])
    assert (done.returncode, done.stderr.count("already there")) == (0, 2)
    (report,), (remark,) = lab.reports(sample), lab.remarks(sample)
    assert (names(lab, sample), "Conforming" in remark) == (["1 conforming.pdf"], True)
    assert VALIDATOR.verify(lab.download(report)).verified

    with pytest.raises(InputError, match="SENAITE_PASSWORD"):
        check(sample, scenes["wrong password"], password="wrong")
    with pytest.raises(InputError, match="no such sample"):
        check({"id": "VEH-9999"}, scenes["unknown sample"])
    if os.environ.get("RECORD_SENAITE"):
        text = json.dumps(
            {"sample": sample["id"]} | {name: scene.exchanges for name, scene in scenes.items()}, ensure_ascii=False
        )
        text = text.replace(report["AttachmentKeys"], recording.KEYS).replace('["GET"', '\n["GET"')
        recording.PATH.write_text(text + "\n", encoding="utf-8")


def test_a_retest_supersedes_the_result_and_its_report(lab):
    sample = lab.sample()
    lab.move_analyses(sample, "submit")
    check(sample)
    (first,) = lab.reports(sample)
    lab.move(lab.analyses(sample)["RON"], "retest")
    pending = check(sample)
    assert (finding(pending.assessment, "fuel.ron").status, names(lab, sample)) == ("missing", ["2 incomplete.pdf"])
    assert ("retest of RON" in lab.remarks(sample)[0], first["id"] in lab.remarks(sample)[0]) == (True, True)
    assert not lab.api.get(first["uid"]).json()["RenderInReport"]
    lab.enter(lab.analyses(sample)["RON"], "88")
    assert (finding(check(sample).assessment, "fuel.ron").found, names(lab, sample)) == ("88", ["3 invalid.pdf"])
    lab.enter(lab.analyses(sample)["RON"], "96.5")
    assert (check(sample).attached, names(lab, sample), lab.reports(sample)[0]["RenderInReport"]) == (
        True,
        ["4 conforming.pdf"],
        True,
    )


def test_no_passing_verdict_stands_while_any_retest_is_pending(lab):
    sample = lab.sample(RESULTS | {"SULFUR_BAND": "1"}, ron="97")
    lab.move_analyses(sample, "submit")
    check(sample)
    lab.move(lab.analyses(sample)["SULFUR_BAND"], "retest")
    done = command(sample["id"])
    assert (done.returncode, "Conforming" in done.stdout, names(lab, sample)) == (1, False, [])
    assert ("Conforming" in lab.remarks(sample)[0], check(sample).remarked) == (False, False)


def test_a_report_is_withdrawn_when_its_data_becomes_unreadable(lab):
    sample = lab.sample()
    check(sample)
    with pytest.raises(InputError):
        check(sample, mapping=recording.MAPPING.read_bytes().replace(b"tw-car-2008", b"nothing"))
    assert names(lab, sample) == ["1 conforming.pdf"]
    lab.enter(lab.analyses(sample)["RON"], "high")
    with pytest.raises(InputError, match="high"):
        check(sample)
    assert (names(lab, sample), "No verdict" in lab.remarks(sample)[0]) == ([], True)


def test_a_damaged_data_file_stops_the_check_and_mail_does_not(lab):
    sample = lab.sample()
    lab.attach(sample, {"mail.html": "<html><p>Dear laboratory"})
    check(sample)
    assert "Not read: mail.html" in lab.remarks(sample)[0]
    lab.attach(sample, {"thermometer.xml": "\0" * 99})
    with pytest.raises(InputError, match=r"thermometer\.xml"):
        check(sample)


def test_a_result_from_a_list_is_read_by_its_text(lab):
    sample = lab.sample(RESULTS | {"SULFUR_BAND": "2"}, ron="96")
    mapping = recording.MAPPING.read_bytes().replace(b"'SULFUR'", b"'SULFUR_BAND'")
    mapping = mapping.replace(b"analysis[@keyword='RON']", b"interim[@keyword='ron']")
    assessment = check(sample, mapping=mapping, dry_run=True).assessment
    assert [
        (finding(assessment, rule).found, finding(assessment, rule).status) for rule in ("fuel.sulfur", "fuel.ron")
    ] == [("500 mg/kg", "fail"), ("88", "fail")]


def test_a_partitions_results_count(lab):
    sample = lab.sample({keyword: result for keyword, result in RESULTS.items() if keyword != "RON"})
    partition = lab.register(["RON"], ParentAnalysisRequest=sample["uid"])
    if partition["review_state"] == "sample_due":
        lab.move(partition, "receive")
    lab.enter(lab.analyses(partition)["RON"], "88")
    assert finding(check(sample, dry_run=True).assessment, "fuel.ron").status == "fail"


def refused(lab, sample, reason, **options):
    before = lab.written(sample)
    with pytest.raises(InputError, match=reason):
        check(sample, **options)
    return lab.written(sample) == before


def test_state_and_role_are_checked_before_anything_is_written(lab):
    sample = lab.sample()
    assert refused(lab, sample, "role LabManager", user="analyst")
    assert check(sample, user="analyst", dry_run=True).assessment.verdict == "conforming"
    assert check(sample, user="clerk", language="en").attached
    lab.move_analyses(sample, "submit", "verify")
    assert refused(lab, sample, "role LabManager", user="clerk")
    assert check(sample, user="manager").withdrawn
    lab.move(sample, "publish")
    assert not check(sample).remarked
    assert refused(lab, sample, "is published", language="en")
    lab.move(sample, "invalidate")
    assert refused(lab, sample, "is invalid", dry_run=True)
    lab.move(sample, "dispatch")
    assert refused(lab, sample, "is invalid", dry_run=True)
    repeated = lab.items("analysisrequest", id=f"{sample['id']}-R01")[0]
    assert (check(repeated).assessment.verdict, names(lab, repeated)) == ("incomplete", ["1 incomplete.pdf"])
    assert lab.reports(sample)[0]["RenderInReport"]
    lab.move_analyses(repeated, "submit")
    assert check(repeated).assessment.verdict == "conforming"
    cancelled = lab.register(["RON"])
    lab.move(cancelled, "cancel")
    assert refused(lab, cancelled, "is cancelled")


class Flaky(httpx.HTTPTransport):
    """The first of each kind of request fails: before it reaches the server, or after it was carried out."""

    def __init__(self, arrives):
        super().__init__()
        self.arrives, self.seen = arrives, set()

    def handle_request(self, request):
        kind = (request.url.path, *json.loads(request.read() or "{}"))
        if kind in self.seen:
            return super().handle_request(request)
        self.seen.add(kind)
        if not self.arrives:
            raise httpx.ConnectError("no route")
        super().handle_request(request).read()
        return httpx.Response(502)


@pytest.mark.parametrize("arrives", [False, True])
def test_passing_faults_leave_one_report_and_one_remark(lab, arrives, monkeypatch):
    monkeypatch.setattr("shedcheck.lims.site._PAUSES", (0, 0))
    sample = lab.sample()
    files = lab.written(sample)[0]
    check(sample, Flaky(arrives))
    assert (lab.written(sample)[:2], len(lab.remarks(sample))) == ((files + 1, 1), 1)


def test_every_waiting_sample_signed_and_on_our_paper(lab, tmp_path):
    kind = lab.new_kind()
    good, bad, broken, at_work = (lab.sample(RESULTS | {"RON": ron}, kind) for ron in ("96.5", "88", "high", "96.5"))
    for sample in (good, bad, broken):
        lab.move_analyses(sample, "submit")
    key, certificate = keys.signing_key("Example Reviewer")
    (tmp_path / "key.p12").write_bytes(key)
    paper = ROOT / "examples/stationery.toml"

    def lines():
        options = ["--sample-type", kind["title"], "--sign", tmp_path / "key.p12", "--stationery", paper]
        done = command("--waiting", *options, SHEDCHECK_KEY_PASSPHRASE=keys.PASSPHRASE)
        assert done.returncode == 2
        return dict(line.split("  ", 1) for line in done.stdout.splitlines())

    assert lines() == {good["id"]: "conforming  written", bad["id"]: "invalid  written", broken["id"]: "not checked"}
    pdf = lab.download(lab.reports(good)[0])
    assert VALIDATOR.verify(pdf, [certificate]).verified
    assert shows(pages(pdf)[0], Stationery.load(paper).name)
    lab.move(lab.analyses(good)["RON"], "retest")
    assert lines() == {good["id"]: "incomplete  written", bad["id"]: "invalid  unchanged", broken["id"]: "not checked"}
    assert lab.written(at_work)[1:] == (0, [])


def test_waiting_samples_are_those_that_the_mapping_speaks_of(lab):
    ours, other = lab.sample(), lab.sample({"SULFUR_BAND": "1"}, ron="97")
    for sample in (ours, other):
        lab.move_analyses(sample, "submit")
    listed = command("--waiting", "--dry-run").stdout
    assert (f"{ours['id']}  conforming  would be written" in listed, other["id"] in listed) == (True, False)
