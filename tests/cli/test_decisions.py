"""From a check to a decision, by the command."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from pdfs import CAR, FAULTS, pages, shows
from shedcheck.cli.main import shedcheck
from support import example


@pytest.fixture(autouse=True)
def _two_submissions(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, edits in (("in/first/test.json", FAULTS), ("in/second/test.json", {})):
        Path(name).parent.mkdir(parents=True)
        Path(name).write_text(json.dumps(example(CAR, edits)))


def run(line):
    return CliRunner().invoke(shedcheck, line.split(), catch_exceptions=False)


def decide(name, decision):
    text = (
        Path(name)
        .read_text(encoding="utf-8")
        .replace('body = ""', 'body = "Body"')
        .replace('number = ""', 'number = "B-1"')
    )
    Path(name).write_text(text.replace('decision = ""', f'decision = "{decision}"', 1), encoding="utf-8")


def test_a_request_and_its_blank_reply():
    assert run("check in/first/test.json --request letter.pdf").exit_code == 1
    assert sorted(path.name for path in Path().glob("letter*")) == ["letter-reply.xlsx", "letter.pdf", "letter.txt"]
    assert run("check in/first/test.json --with letter-reply.xlsx").exit_code == 1


def test_a_batch_writes_letters_only_where_something_is_open():
    run("check in --by-folder --request out")
    assert sorted(path.name for path in Path("out").glob("[!.]*")) == [
        "first-reply.xlsx",
        "first-request.pdf",
        "first-request.txt",
    ]


def test_a_review_keeps_the_exit_status_and_is_never_overwritten():
    assert (run("review in/first -o r.toml").exit_code, run("review in/first -o r.toml").exit_code) == (0, 2)
    decide("r.toml", "returned")
    done = run("check in/first/test.json --review r.toml --pdf r.pdf --short")
    assert (done.exit_code, "Returned" in done.stdout, "review: ok" in run("verify r.pdf").stdout) == (1, True, True)
    lines = run("check in --by-folder --review r.toml --format json").stdout.splitlines()
    assert [json.loads(each)["review"]["decision"] for each in lines] == ["returned", "lapsed"]


def test_a_batchs_warnings_reach_each_report_and_a_second_run_keeps_them():
    line = "check in --by-folder --pdf out --format json --summary s.jsonl"
    first, second = run(line), run(line)
    assert [len(json.loads(each)["batch_warnings"]) for each in first.stdout.splitlines()] == [2, 2]
    assert shows(pages(Path("out/first.pdf").read_bytes())[0], "same as in: in/second")
    assert (second.stdout, "2 of 2" in second.stderr) == (first.stdout, True)
    assert json.loads(Path("s.jsonl").read_text().splitlines()[1])["same_test_as"] == ["in/first"]


def test_compare():
    done = run("compare in/first in/second/test.json --format json --pdf c.pdf")
    tree = json.loads(done.stdout)
    assert [tree["values"][0][each] for each in ("key", "old", "new")] == ["diurnal.fill", 47, 40]
    assert (done.exit_code, {each["state"] for each in tree["findings"]}, Path("c.pdf").exists()) == (
        0,
        {"resolved"},
        True,
    )
    assert "47 % → 40 %" in run("compare in/first in/second").stdout
    assert "several tests" in run("compare in in/second").stderr
