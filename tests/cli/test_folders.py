"""Each folder as one test."""

import json
import zipfile
from pathlib import Path

import pytest
from click.testing import CliRunner
from documents import ACCREDITATION, CAR, pdf, scan, summary, word

from logged import log_file, mapping, moments, record
from pdfs import pages
from shedcheck.cli.main import shedcheck
from shedcheck.reading.formats.documents import scans
from support import VALIDATOR

TIMES = moments(seconds=15)


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(files):
    for name, data in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(data)


def two_tests(head="Time,Temperature,Fuel temperature"):
    """The second test's fuel was not heated, which only its own logger shows."""
    main = json.dumps(record()).encode()
    return {
        "week/a/main.json": main, "week/a/log.csv": log_file(head, times=TIMES).data,
        "week/b/main.json": main, "week/b/logs/log.csv": log_file(head, "{time},{air},25", TIMES).data,
    }  # fmt: skip


def run(line):
    return CliRunner().invoke(shedcheck, line.split(), catch_exceptions=False)


def verdicts(line):
    return [json.loads(each).get("verdict") for each in run(f"check {line} --format json").stdout.splitlines()]


def test_each_test_meets_its_own_logger():
    write(two_tests())
    assert verdicts("--by-folder week") == ["conforming", "invalid"]


def test_folders_in_a_zip():
    with zipfile.ZipFile("week.zip", "w") as archive:
        for name, data in {**two_tests(), "__MACOSX/week/a/._log.csv": b"\0\5", "week/a/.DS_Store": b"\0"}.items():
            archive.writestr(name, data)
    assert verdicts("--by-folder week.zip") == ["conforming", "invalid"]


def test_a_mapping_above_the_folders_serves_them_all():
    write({**two_tests("Time,CH1,CH2"), "week/lab.toml": mapping("Time", "CH1", "CH2").data})
    assert verdicts("--by-folder week") == ["conforming", "invalid"]


def test_without_the_flag_a_loggers_file_is_never_a_test():
    write(two_tests())
    assert [each for each in verdicts("week --as tw-car-2008") if each] == ["incomplete", "incomplete"]
    alone = run("check week/a/log.csv --as tw-car-2008")
    assert (alone.exit_code, "Verdict" in alone.output) == (2, False)


def test_accepting_is_one_command_and_overwrites_no_input():
    write(two_tests("Time,SHED Temp,Tank Temp"))
    files = "week/a/main.json --with week/a/log.csv"
    assert verdicts(files) == ["incomplete"]
    assert run(f"accept {files} -o week/a/log.csv").exit_code == 2
    assert run(f"accept {files} -o week/lab.toml").exit_code == 0
    assert verdicts("--by-folder week") == ["conforming", "invalid"]


def test_documents_in_a_folder_are_checked_or_named(monkeypatch):
    monkeypatch.setattr(scans, "has_ocr", lambda: False)
    report = pdf(summary(total="2.20", diurnal="1.99"))
    ours = VALIDATOR.render(VALIDATOR.validate(report, procedure=CAR))
    files = {
        "report.pdf": report.data,
        "ours.pdf": ours,
        "scope.docx": word(ACCREDITATION).data,
        "car.png": scan(["x"]).data,
    }
    write({f"in/{name}": data for name, data in files.items()})
    for way in ("", "--by-folder"):
        done = run(f"check in {way} --as {CAR} --format json")
        assert [json.loads(each)["verdict"] for each in done.stdout.splitlines()] == ["nonconforming"]
        assert ("ours.pdf" in done.stderr, "shedcheck[ocr]" in done.stderr, "scope.docx" in done.stderr) == (
            True,
            True,
            not way,
        )


def test_a_folder_of_documents_is_led_by_its_report():
    write({"in/a.pdf": pdf(ACCREDITATION).data, "in/b.pdf": pdf(summary()).data})
    assert run(f"check in --by-folder --as {CAR} --annotate marked.pdf").exit_code == 1
    assert "0.76" in pages(Path("marked.pdf").read_bytes())[0]


def test_a_marked_pdf_has_a_name_of_its_own():
    write(
        {
            "in/a.pdf": pdf(summary()).data,
            "in/b.pdf": pdf([*summary(), None, *summary("R-2", total="0.9", diurnal="0.7")]).data,
        }
    )
    run(f"check in --as {CAR} --test 1 --pdf out --annotate out")
    assert sorted(path.name for path in Path("out").glob("*.pdf")) == ["a-marked.pdf", "a.pdf", "b-marked.pdf", "b.pdf"]
    refused = run(f"check in/a.pdf --as {CAR} --annotate marked.xlsx")
    assert (refused.exit_code, "must end in .pdf" in refused.stderr, Path("marked.xlsx").exists()) == (2, True, False)
