"""Recognition, which needs the `ocr` extra."""

import logging
import resource
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from documents import CAR, pdf, scan, summary, values
from samples import differences

from shedcheck import File
from support import VALIDATOR, finding, status

SAMPLES = sorted((Path(__file__).parent / "scans").iterdir())
STATED = {"report.number": "R-1", "declared.hot_soak": 0.21, "declared.diurnal": 0.55, "declared.total": 0.76}


@pytest.mark.parametrize("folder", SAMPLES, ids=lambda folder: folder.name)
def test_a_sample_has_no_wrong_value_and_loses_none(folder):
    assert differences(folder) == ({}, set())


@pytest.mark.parametrize(("name", "turned"), [("a.png", 3), ("a.jpg", 88), ("a.tiff", 180), ("a.pdf", -1.5)])
def test_a_page_is_straightened(name, turned):
    assert values(scan(summary(), name, turned)) == STATED


def test_each_scan_must_be_accepted_and_shows_progress(caplog):
    first, second = scan(summary()), scan(summary(total="0.78"))
    with caplog.at_level(logging.INFO, "shedcheck.progress"):
        assert {each.how for each in VALIDATOR.validate(first, procedure=CAR).claims} == {"inferred"}
    assert "scan.png: recognising page 1 of 1" in caplog.messages
    mapping = File("lab.toml", VALIDATOR.accept(first, procedure=CAR))
    assert [status(VALIDATOR.validate(each, [mapping]), "data.confirmed") for each in (first, second)] == [
        "pass",
        "missing",
    ]


def test_a_doubtful_value_is_left_out_and_named():
    folder = Path(__file__).parent / "scans/cn-fuel-scan"
    assessment = VALIDATOR.validate(
        next(each for each in folder.iterdir() if each.suffix != ".json"), procedure="cn-car-6"
    )
    assert not assessment.value_of("fuel.properties.copper_corrosion")
    assert "“1a” was recognised with low confidence" in finding(assessment, "data.all_read").message


def capped(tmp_path, gibibytes, *arguments):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (gibibytes << 30, gibibytes << 30))

    command = [sys.executable, "-m", "shedcheck", "check", *arguments, "--as", CAR]
    return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False, preexec_fn=cap)


def test_the_largest_picture_is_read_by_workers_under_their_memory_cap(tmp_path):
    from PIL import Image

    (tmp_path / "small.png").write_bytes(scan(summary("R-1", "0.30", "1.90", "2.20")).data)
    Image.open(tmp_path / "small.png").resize((9_200, 13_000)).save(tmp_path / "large.png", compress_level=1)
    done = capped(tmp_path, 3, "small.png", "large.png", "--jobs", "2", "--format", "json")
    assert done.stdout.count('"verdict": "nonconforming"') + done.stdout.count('"verdict":"nonconforming"') == 2, (
        done.stderr
    )


def test_the_most_pages_are_read_under_a_memory_cap(tmp_path):
    filler = [[[f"Part {page}-{row}", "steel", "as drawn"] for row in range(30)] for page in range(199)]
    (tmp_path / "long.pdf").write_bytes(pdf([*summary(), *(block for table in filler for block in (None, table))]).data)
    done = capped(tmp_path, 1, "long.pdf")
    assert (done.returncode, "0.76 g" in done.stdout) == (1, True), done.stderr


def test_a_stored_acceptance_of_a_scan_still_holds():
    with zipfile.ZipFile(Path(__file__).parents[1] / "stored/documents-and-decisions.zip") as stored:
        picture, mapping = (File(name, stored.read(name)) for name in ("scan.png", "scan.toml"))
    assert status(VALIDATOR.validate(picture, [mapping]), "data.confirmed") == "pass"
