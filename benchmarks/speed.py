"""Ratios within one run, on the eu-car-wltp example. `make bench` runs this from an installed wheel."""

import io
import json
import os
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from datetime import date, datetime, timedelta
from functools import partial
from pathlib import Path

import openpyxl
import pdfplumber

import shedcheck
from shedcheck.reports.names import safe_names

sys.path.insert(0, str(Path(__file__).parents[1] / "examples"))
import small_laboratory
from european_report import european_report

WORK, COMMAND = Path(sys.argv[1]).resolve(), str(Path(sys.executable).with_name("shedcheck"))
VALIDATOR, ROUNDS, BATCH = shedcheck.Validator(), 7, 1000
SIX_PAGES = 'pdf:calc_pdf_Export:{"PageRange":{"type":"string","value":"1-6"}}'
# A process starts with its parent's peak memory, so a small one in between does the measuring.
LAUNCHER = "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL); print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss >> 10)"


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def medians(*works: Callable[[], object], rounds: int = ROUNDS) -> list[float]:
    """The works take turns, after one round to warm up, so that a slow spell hits them all."""
    times = [[seconds(work) for work in works] for _round in range(rounds + 1)][1:]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def process(*command: str) -> Callable[[], object]:
    return lambda: subprocess.run(command, cwd=WORK, check=True, capture_output=True)


def time_and_memory(*command: str) -> tuple[float, int]:
    start = time.perf_counter()
    done = subprocess.run([sys.executable, "-c", LAUNCHER, *command], cwd=WORK, check=True, capture_output=True)
    return time.perf_counter() - start, int(done.stdout)


def row(work: str, ours: float, baseline: float, most: float) -> None:
    ratio = ours / baseline
    print(
        f"| {work} | {ours:.3f} s | {baseline:.3f} s | {ratio:.2f}× | ≤ {most}× | {'met' if ratio <= most else 'MISSED'} |",
        flush=True,
    )


def one_file(data: bytes) -> None:
    def load() -> None:
        for sheet in openpyxl.load_workbook(io.BytesIO(data), read_only=True):
            list(sheet.iter_rows(values_only=True))

    validate, loading = medians(lambda: VALIDATOR.validate(data), load, rounds=21)
    row("`validate`, against openpyxl", validate, loading, 0.35)
    office, usage, check, with_pdf, warm = medians(
        process(
            "soffice",
            f"-env:UserInstallation={(WORK / 'office').as_uri()}",
            "--headless",
            "--convert-to",
            SIX_PAGES,
            "usual.xlsx",
        ),
        process(COMMAND, "--help"),
        process(COMMAND, "check", "usual.xlsx"),
        process(COMMAND, "check", "usual.xlsx", "--pdf", "report.pdf"),
        lambda: VALIDATOR.render(VALIDATOR.validate(data)),
    )
    row("`--help`, against LibreOffice", usage, office, 0.05)
    row("`check`, against LibreOffice", check, office, 0.15)
    row("`check --pdf`, against LibreOffice", with_pdf, office, 0.7)
    row("warm validate and PDF, against LibreOffice", warm, office, 0.15)


def ten_pages() -> bytes:
    """The demo's report, and then the example's diurnal log as a ruled table."""
    log = json.loads(VALIDATOR.template("eu-car-wltp", example=True, format="json"))["diurnal"]["log"]
    rows = [[each["time"].replace("T", " "), each["temperature"], each["pressure_difference"]] for each in log[:315]]
    return european_report([["Time", "Enclosure temperature (°C)", "Pressure difference (Pa)"], *rows])


def document() -> None:
    data = ten_pages()

    def extract() -> None:
        with pdfplumber.open(io.BytesIO(data)) as pdf:
            assert len(pdf.pages) == 10, len(pdf.pages)
            for page in pdf.pages:
                page.extract_text(), page.extract_tables()

    ours, theirs = medians(lambda: VALIDATOR.validate(data, procedure="eu-car-wltp"), extract)
    row("`validate` on a 10-page PDF, against pdfplumber", ours, theirs, 1.5)


def laboratory() -> None:
    """The small laboratory, with a check on each earlier day until it has 1,000 workbooks."""
    small_laboratory.write(WORK, VALIDATOR)
    whole = json.loads(VALIDATOR.template(small_laboratory.PROCEDURE, example=True, format="json"))
    (WORK / "whole.xlsx").write_bytes(VALIDATOR.convert(whole, "xlsx"))
    for days in range(BATCH - sum(path.is_file() for path in (WORK / "lab").rglob("*"))):
        day = date(2025, 5, 1) - timedelta(2 * days)
        (WORK / f"lab/{day}.xlsx").write_bytes(VALIDATOR.convert(small_laboratory.monthly_check(whole, day), "xlsx"))
    test = "tests/SYN-2026-0310"
    with_lab = process(COMMAND, "check", f"{test}/test.xlsx", "--with", f"{test}/logger.csv", "--lab", "lab")
    os.environ["SHEDCHECK_CACHE"] = str(WORK / "cache")
    print(f"| reading a folder of {BATCH} files for the first time | {seconds(with_lab):.0f} s | | | | |")
    row(
        f"`check --lab` on {BATCH} files, against `check`",
        *medians(with_lab, process(COMMAND, "check", "whole.xlsx")),
        2,
    )


def names() -> None:
    few, many = medians(*(partial(safe_names, ["report.pdf"] * count) for count in (1_000, 10_000)))
    row("naming 10,000 outputs, against 1,000", many, few, 15)


def batches() -> None:
    for count in (BATCH // 10, BATCH):
        (WORK / str(count)).mkdir()
        for number in range(count):
            os.link(WORK / "usual.xlsx", WORK / f"{count}/{number}.xlsx")
    (_time, few), (alone, many), (shared, _memory) = (
        time_and_memory(COMMAND, "check", str(count), "--jobs", str(jobs))
        for count, jobs in ((BATCH // 10, 1), (BATCH, 1), (BATCH, 2))
    )
    print(
        f"| {BATCH} files, 1 job against 2 | {alone:.0f} s | {shared:.0f} s | {alone / shared:.2f}× | ≥ 1.8× | {'met' if alone / shared >= 1.8 else 'MISSED'} |"
    )
    print(
        f"| peak memory, {BATCH} files against {BATCH // 10} | {many} MiB | {few} MiB | {many / few:.2f}× | flat | |",
        flush=True,
    )


def long_log(times: int) -> bytes:
    """The example with each logged minute cut into `times` rows, and one row 1.9 °C off the profile."""
    record = json.loads(VALIDATOR.template("eu-car-wltp", example=True, format="json"))
    rows = record["diurnal"]["log"]
    record["diurnal"]["log"] = [
        {**each, "time": (datetime.fromisoformat(each["time"]) + timedelta(minutes=part / times)).isoformat()}
        for each in rows[:-1]
        for part in range(times)
    ] + rows[-1:]
    record["diurnal"]["log"][660 * times + 1]["temperature"] = 36.9
    return VALIDATOR.convert(record, "xlsx")


def long_logs(usual: bytes) -> None:
    for times in (10, 90):
        data = long_log(times)
        (WORK / "long.xlsx").write_bytes(data)
        longer, plain = medians(lambda data=data: VALIDATOR.validate(data), lambda: VALIDATOR.validate(usual), rounds=3)  # type: ignore[misc]
        row(f"a log {times}× as long, against the usual", longer, plain, times)
    memory = time_and_memory(COMMAND, "check", "long.xlsx", "--pdf", "long.pdf")[1]
    kept = max(y for _x, y in VALIDATOR.validate(data).charts[0].measured) == 36.9
    print(
        f"| peak memory at 259,201 rows, with PDF | {memory} MiB | | | < 500 MiB | {'met' if memory < 500 else 'MISSED'} |"
    )
    print(f"| the chart keeps the one worst row | | | | | {'met' if kept else 'MISSED'} |")


if __name__ == "__main__":
    shutil.rmtree(WORK, ignore_errors=True)
    WORK.mkdir(parents=True)
    workbook = VALIDATOR.template("eu-car-wltp", example=True)
    (WORK / "usual.xlsx").write_bytes(workbook)
    print("| Work | Measured | Baseline | Ratio | Aim | |\n|---|---|---|---|---|---|")
    one_file(workbook)
    long_logs(workbook)
    document()
    laboratory()
    names()
    batches()
