"""veraPDF, LibreOffice and Dask."""

import io
import os
import subprocess
import sys
import zipfile

import pytest
import vehicles
from outside import ROOT, SHARED
from PIL import Image

import files
import keys
from shedcheck import File, Stationery
from support import EVERY_PROCEDURE, VALIDATOR, check, example_bytes, substance


def test_every_kind_of_report_is_pdf_a_3b(tmp_path):
    logo, car = io.BytesIO(), VALIDATOR.validate(File("試驗.xlsx", example_bytes("tw-car-2008", "xlsx")))
    Image.new("RGBA", (80, 40), (0, 0, 90, 128)).save(logo, "PNG")
    package = zipfile.ZipFile(io.BytesIO(VALIDATOR.package([car])))
    signed = VALIDATOR.sign(VALIDATOR.render(car), keys.signing_key("Example Reviewer")[0], keys.PASSPHRASE)
    with keys.stamping() as url:
        signed_twice = VALIDATOR.sign(signed, keys.signing_key("Example Head")[0], keys.PASSPHRASE, timestamp_url=url)
    reports = [
        *(VALIDATOR.render(check(procedure)) for procedure in EVERY_PROCEDURE),
        *(VALIDATOR.render(car, language=language) for language in ("zh-Hans", "en")),
        VALIDATOR.render(check("tw-car-2008", {"report.applicant": "😀 <b>", "diurnal.fill": 47}, logs=False)),
        VALIDATOR.render(car, stationery=Stationery("Centre", logo=logo.getvalue())),
        VALIDATOR.render(VALIDATOR.sample([VALIDATOR.validate(vehicles.only_checked())], "un-r154-production")),
        VALIDATOR.render(VALIDATOR.compare(car, check("tw-car-2008", {"diurnal.fill": 47}))),
        signed,
        signed_twice,
        *(package.read(name) for name in package.namelist() if name.endswith(".pdf")),
    ]
    for number, report in enumerate(reports):
        (tmp_path / f"{number}.pdf").write_bytes(report)
    done = subprocess.run(
        ["bash", SHARED / "tools/pdfa-check", *tmp_path.iterdir()], capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods", "xlsm"])
def test_resaved_by_libreoffice(ending, tmp_path):
    procedures = ("tw-car-2008", "cn-component", "us-car-evap", "jp-diesel-10mode")
    for procedure in procedures:
        book = files.book_of(procedure)
        if procedure == "tw-car-2008":
            cell = files.value_cell(book, "diurnal.fill")
            cell.value, cell.number_format = "=2/5", "0%"
            cell = files.value_cell(book, "enclosure.volume")
            cell.value, cell.number_format = cell.value * 1000, '#,##0" L"'
        book.save(tmp_path / f"{procedure}.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run(
        [
            "soffice",
            profile,
            "--headless",
            "--convert-to",
            ending,
            "--outdir",
            tmp_path / "out",
            *tmp_path.glob("*.xlsx"),
        ],
        check=True,
        capture_output=True,
    )
    for procedure in procedures:
        assert substance(VALIDATOR.validate(tmp_path / f"out/{procedure}.{ending}")) == substance(check(procedure))


def test_a_batch_on_dask(tmp_path):
    samples = {
        "a.xlsx": example_bytes("tw-car-2008", "xlsx"),
        "b.json": b"{",
        "c.json": b'{"procedure": "cn-component"}',
    }
    for name, data in samples.items():
        (tmp_path / name).write_bytes(data)
    done = subprocess.run(
        [sys.executable, ROOT / "examples/dask_batch.py", *samples],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=True,
        timeout=300,
    )
    assert done.stdout.splitlines() == ["a.xlsx conforming", "b.json unreadable", "c.json incomplete"]


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed_outside_the_checkout(source, tmp_path):
    def run(*command):
        environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    run(sys.executable, "-m", "venv", "venv")
    if source == "wheel":
        run(sys.executable, "-m", "build", "--outdir", "dist", ROOT)
    package = next((tmp_path / "dist").glob("*.whl")) if source == "wheel" else f"git+{ROOT.as_uri()}"
    run("venv/bin/pip", "install", "--quiet", package, ROOT / "examples/in_house_plugin")
    for procedure in ("tw-car-2008", "example-in-house"):
        run("venv/bin/shedcheck", "template", procedure, "--example", "-o", f"{procedure}.xlsx")
        assert "熱靜置" in run("venv/bin/shedcheck", "check", f"{procedure}.xlsx", "--pdf", f"{procedure}.pdf")
        run("venv/bin/shedcheck", "verify", f"{procedure}.pdf")
    run(
        "venv/bin/python",
        "-c",
        "import shedcheck, shedcheck.testing as t; t.check_procedure(shedcheck.Validator(), 'example-in-house')",
    )
