"""The command line, for one record and for archives."""

import io
import json
import os
import signal
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import openpyxl
import psutil
import pytest
from click.testing import CliRunner

import keys
from shedcheck.cli.main import shedcheck
from support import GONE, example, example_bytes

CAR = "tw-car-2008"


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("good.json").write_bytes(example_bytes(CAR))
    Path("bad.json").write_text(
        json.dumps(example(CAR, {"diurnal.fill": 47, "fuel.properties.sulfur": GONE, "report.number": "=2\x1b[2J"}))
    )
    Path("broken.xlsx").write_bytes(b"PK\x03\x04")


def run(line, **options):
    return CliRunner().invoke(shedcheck, line.split(), catch_exceptions=False, **options)


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("check good.json", 0), ("check bad.json", 1), ("check broken.xlsx", 2), ("check absent.json", 2), ("check", 2),
        ("check good.json bad.json", 1), ("check good.json broken.xlsx", 2), ("check good.json --as nothing", 2),
        ("check good.json --as tw-car-2012", 1), ("template nothing -o a.xlsx", 2), ("convert good.json a.doc", 2),
        ("rules nothing", 2), ("verify good.json", 2), ("serve --host 192.0.2.1", 2), ("senaite X --mapping good.json", 2),
    ],
)  # fmt: skip
def test_exit_status(line, status):
    assert run(line, env={"SHEDCHECK_TOKEN": None, "SENAITE_URL": None}).exit_code == status


def test_the_terminal_shows_what_is_wrong_where_and_under_which_clause():
    text = run("check bad.json").stdout
    order = [text.index(part) for part in ("Invalid", "≤ 2 g", "47 %", "肆、三、(一)、4", "/diurnal/fill", "Sulfur")]
    assert order[:3] == sorted(order[:3])
    assert "\x1b" not in text
    assert "Propane recovery" not in text
    assert "Propane recovery" in run("check bad.json --all").stdout
    assert "热浸" in run("check bad.json --lang zh-Hans").stdout
    assert "熱靜置" not in run("check bad.json --lang en").stdout


def test_json_goes_to_standard_output_and_problems_to_standard_error():
    result = run("check good.json broken.xlsx --format json")
    assert [json.loads(line)["verdict"] for line in result.stdout.splitlines()] == ["conforming", "unreadable"]
    assert "broken.xlsx" in result.stderr


def test_template_convert_and_the_listings():
    for line in (
        f"template {CAR} -o a.xlsx --example",
        "convert a.xlsx a.xml",
        "convert a.xml a.json",
        "check a.json --pdf a.pdf",
        "verify a.pdf",
    ):
        assert run(line).exit_code == 0, line
    for line, words in (
        ("procedures", "eec-diesel-r49"), (f"rules {CAR}", "hot_soak.duration"), ("plugins", "taiwan"), (f"schema {CAR}", "$schema"),
        ("map a.xlsx", "[fields]"), ("which car --date 115/03/10 --units 50", "tw-car-2019"),
    ):  # fmt: skip
        assert words in run(line).stdout, line


def test_no_input_is_overwritten_and_no_output_is_half_written():
    before = {path: path.read_bytes() for path in Path().iterdir()}
    for line in (
        "check good.json --pdf good.json",
        "convert good.json good.json",
        "check broken.xlsx --pdf a.pdf",
        "check good.json --pdf good.json/a.pdf",
    ):
        assert run(line).exit_code == 2, line
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_signing_and_packaging():
    key, certificate = keys.signing_key("Example Reviewer")
    Path("key.p12").write_bytes(key)
    Path("root.pem").write_bytes(certificate)
    assert "SHEDCHECK_KEY_PASSPHRASE" in run("check good.json --pdf a.pdf --sign key.p12").stderr
    assert (
        run("package good.json -o a.zip --sign key.p12", env={"SHEDCHECK_KEY_PASSPHRASE": "open sesame"}).exit_code == 0
    )
    assert [run(line).exit_code for line in ("verify a.zip --trust root.pem", "verify a.zip")] == [0, 1]
    with keys.stamping() as url:
        again = run(
            f"sign a.zip --key key.p12 --timestamp {url} -o b.zip", env={"SHEDCHECK_KEY_PASSPHRASE": "open sesame"}
        )
    assert (again.exit_code, run("verify b.zip --trust root.pem").stdout.count("cover.pdf: signature: ok")) == (0, 2)
    assert "needs --sign" in run(f"check good.json --pdf a.pdf --timestamp {url}").stderr


def test_a_zip_with_summaries_and_shared_data():
    with zipfile.ZipFile("archive.zip", "w") as archive:
        for name, source in (
            ("甲/a.json", "good.json"),
            ("../a.json", "bad.json"),
            ("c.xlsx", "broken.xlsx"),
            ("__MACOSX/._a.json", "broken.xlsx"),
        ):
            archive.writestr(name, Path(source).read_bytes())
    result = run("check archive.zip --jobs 2 --pdf out --summary s.xlsx --summary s.jsonl")
    rows = [json.loads(line) for line in Path("s.jsonl").read_text(encoding="utf-8").splitlines()]
    assert sorted(row["verdict"] for row in rows) == ["conforming", "invalid", "unreadable"]
    assert (result.exit_code, len(list(Path().rglob("*.pdf"))), len(list(Path("out").glob("*.pdf")))) == (2, 2, 2)
    assert "same" in result.stderr
    cells = [cell for row in openpyxl.load_workbook("s.xlsx").active.iter_rows() for cell in row]
    assert any(str(cell.value).startswith("=2") for cell in cells)
    assert "f" not in {cell.data_type for cell in cells}


def as_in_a_terminal():
    """A test run in the background would hand down an ignored Ctrl-C."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def started(count, jobs):
    Path("in").mkdir(exist_ok=True)
    for number in range(count):
        own = {"report.number": str(number), "crankcase.conditions.0.pressure": -1 - number / 100}
        Path(f"in/{number}.json").write_text(json.dumps(example("tw-car-crankcase", own)))
    command = [sys.executable, "-m", "shedcheck", *f"check in --jobs {jobs} --pdf out --summary s.jsonl".split()]
    process = subprocess.Popen(
        command,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=as_in_a_terminal,
    )
    while process.poll() is None and not list(Path("out").glob("*.pdf")):
        time.sleep(0.01)
    return process


def test_a_killed_worker_costs_one_file_at_most():
    process = started(40, 2)
    next(child for child in psutil.Process(process.pid).children() if "spawn_main" in " ".join(child.cmdline())).kill()
    assert "Traceback" not in process.communicate(timeout=300)[1]
    assert len(list(Path("out").glob("*.pdf"))) >= 39
    assert len(Path("s.jsonl").read_text(encoding="utf-8").splitlines()) == 40


@pytest.mark.parametrize("jobs", [1, 2])
def test_ctrl_c_leaves_whole_files_and_a_second_run_goes_on(jobs):
    process = started(40, jobs)
    while len(list(Path("out").glob("*.pdf"))) < 3:
        time.sleep(0.01)
    os.killpg(process.pid, signal.SIGINT)
    assert "Traceback" not in process.communicate(timeout=300)[1]
    written = {path: path.stat().st_mtime_ns for path in Path("out").glob("*.pdf")}
    assert (process.returncode, len(written) < 40, list(Path().rglob("*.part")), Path("s.jsonl").exists()) == (
        130,
        True,
        [],
        False,
    )
    assert all(path.read_bytes().rstrip().endswith(b"%%EOF") for path in written)
    assert (run("check in --pdf out --summary s.jsonl").exit_code, len(list(Path("out").glob("*.pdf")))) == (0, 40)
    assert sum(path.stat().st_mtime_ns != stamp for path, stamp in written.items()) <= 1


def test_a_crankcase_record_keeps_its_procedure_in_a_package():
    Path("crankcase.json").write_bytes(example_bytes("tw-car-crankcase"))
    Path("europe.json").write_bytes(example_bytes("eu-car-r83"))
    text = run("package europe.json crankcase.json --as tw-car-2012 -o a.zip").stdout
    assert ("tw-car-2012" in text, "tw-car-crankcase" in text) == (True, True)


def test_the_result_without_translations_and_charts_and_its_schema():
    lean = json.loads(run("check good.json --format json --no-translations --no-charts").stdout)
    assert (lean["verdict"], lean["translations"], lean["charts"]) == ("conforming", {}, [])
    assert set(json.loads(run("schema result").stdout)["properties"]) == set(lean)


def test_outputs_inside_the_archive_are_no_records_until_they_are_edited():
    Path("arch").mkdir()
    for name in "ab":
        Path(f"arch/{name}.xlsx").write_bytes(example_bytes("tw-car-crankcase", "xlsx"))
    first, second = (run("check arch --annotate arch/marked --pdf arch/reports") for _ in range(2))
    assert (first.exit_code, second.exit_code, second.stdout) == (0, 0, first.stdout)
    assert "2 of 2" in second.stderr
    assert run("check arch --annotate arch/marked").exit_code == 0
    openpyxl.load_workbook("arch/marked/a.xlsx").save("arch/marked/a.xlsx")
    assert "would be overwritten" in run("check arch --annotate arch/marked --pdf arch/reports").stderr


@pytest.mark.parametrize(
    "line", ["check good.json --pdf locked/a.pdf", "check good.json bad.json --pdf locked", "check ."]
)
def test_a_folder_that_cannot_be_entered(line, monkeypatch):
    """Permissions do not bind root, so the system's answers are stood in for."""
    Path("locked").mkdir()

    def guarded(real, is_barred):
        def call(path=".", *args, **options):
            if not isinstance(path, int) and is_barred(Path(path)):
                raise PermissionError(13, "Permission denied", str(path))
            return real(path, *args, **options)

        return call

    monkeypatch.setattr(os, "stat", guarded(os.stat, lambda path: path.parent.name == "locked"))
    monkeypatch.setattr(os, "scandir", guarded(os.scandir, lambda path: path.name == "locked"))
    monkeypatch.setattr(io, "open", guarded(io.open, lambda path: path.parent.name == "locked"))
    result = run(line)
    assert (result.exit_code, "locked" in result.stderr, "Permission denied" in result.stderr) == (2, True, True)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="no full device here")
@pytest.mark.parametrize("line", ["check good.json", "--help", "check good.json --pdf /dev/full"])
def test_a_full_output_is_no_verdict(line):
    with open("/dev/full", "w") as full:
        command = [sys.executable, "-m", "shedcheck", *line.split()]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert (done.returncode, "No space left" in done.stderr, "Traceback" in done.stderr) == (2, True, False)


def test_a_closed_pipe_is_no_verdict():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [sys.executable, "-m", "shedcheck", "check", "good.json"], stdout=writer, stderr=subprocess.PIPE, check=False
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (2, b"")
