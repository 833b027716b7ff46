"""The web page against the calls behind it, in Chromium. `make bench` runs this."""

import io
import json
import shutil
import statistics
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import httpx

import shedcheck

sys.path.insert(0, str(Path(__file__).parents[1] / "tests/external"))
from browser import choose, opened, settled
from outside import served

WORK, VALIDATOR, ROUNDS, SUBMISSIONS = Path(sys.argv[1]).resolve(), shedcheck.Validator(), 15, 30
# From Enter in a field until the next verdict is in the page.
EDIT = """value => new Promise((resolve) => {
  const [input, before] = [document.getElementById("type-vehicle.run_in"), document.getElementById("verdict")];
  const start = performance.now();
  new MutationObserver((_changes, observer) => {
    if (document.getElementById("verdict") === before) return;
    observer.disconnect();
    resolve((performance.now() - start) / 1000);
  }).observe(document.body, { childList: true, subtree: true });
  input.value = value;
  input.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }));
})"""
# From the choice of the zip until the table is whole, with the warnings across it.
BUSY = """() => { window.busy = new Promise((resolve) => {
  let start;
  document.addEventListener("change", () => (start = performance.now()), true);
  new MutationObserver(([{ target }]) => target.ariaBusy || resolve((performance.now() - start) / 1000))
    .observe(document.getElementById("main"), { attributeFilter: ["aria-busy"] });
}) }"""


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def row(work, ours, baseline, most):
    ratio = ours / baseline
    print(
        f"| {work} | {ours:.3f} s | {baseline:.3f} s | {ratio:.2f}× | ≤ {most}× | {'met' if ratio <= most else 'MISSED'} |"
    )


def edits(url, record):
    del record["vehicle"]["run_in"]
    workbook, times = VALIDATOR.convert(record, "xlsx"), []
    with opened(f"{url}/#laboratory") as page, httpx.Client(trust_env=False) as client:
        choose(page, "test", {"test.xlsx": workbook})
        page.click("#tab-missing")
        for number in range(ROUNDS + 1):
            edit = page.evaluate(EDIT, str(2990 + 20 * (number % 2)))
            settled(page)
            route = seconds(lambda: client.post(f"{url}/v1/validate", files={"record": ("test.xlsx", workbook)}))
            times.append((edit, route, seconds(lambda: VALIDATOR.validate(workbook))))
    edit, route, call = map(statistics.median, zip(*times[1:], strict=True))
    row("an edit on the page, against `/v1/validate`", edit, route, 2)
    row("an edit on the page, against `validate`", edit, call, 2)


def batch(url, workbook):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for number in range(SUBMISSIONS):
            archive.writestr(f"case {number}/test.xlsx", workbook)
    (WORK / "cases.zip").write_bytes(packed.getvalue())
    command = [sys.executable, "-m", "shedcheck", "check", "cases.zip", "--by-folder"]
    times = []
    for _round in range(3):
        with opened(f"{url}/#review") as page:
            settled(page)
            page.evaluate(BUSY)
            page.set_input_files("#submissions-input", WORK / "cases.zip")
            on_page = page.evaluate("() => window.busy")
            assert page.locator("#overview tr[data-verdict=conforming]").count() == SUBMISSIONS
        times.append((on_page, seconds(lambda: subprocess.run(command, cwd=WORK, check=True, capture_output=True))))
    row(
        f"{SUBMISSIONS} submissions on the page, against `check`",
        *map(statistics.median, zip(*times, strict=True)),
        1.5,
    )


if __name__ == "__main__":
    shutil.rmtree(WORK, ignore_errors=True)
    WORK.mkdir(parents=True)
    with served() as service:
        edits(service.url, json.loads(VALIDATOR.template("eu-car-wltp", example=True, format="json")))
        batch(service.url, VALIDATOR.template("eu-car-wltp", example=True))
