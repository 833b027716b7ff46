"""Take a laboratory's own form and logger's file through to a PDF, then a failing test, a European report and a laboratory's folder.

All data is synthetic.
"""

import json
import subprocess
import sys
from pathlib import Path

import small_laboratory
from european_report import european_report
from laboratory_files import PROCEDURE, laboratory_files

import shedcheck

folder, validator = Path(sys.argv[1]), shedcheck.Validator()
folder.mkdir(exist_ok=True)
for name, data in laboratory_files(validator).items():
    (folder / name).write_bytes(data)

record = json.loads(validator.template(PROCEDURE, example=True, format="json"))
record["diurnal"]["log"][34]["fuel_temperature"] += 2
record["declared"]["total"] = "0.741"
del record["fuel"]["properties"]["sulfur"]
(folder / "failing.xlsx").write_bytes(validator.convert(record, "xlsx"))
(folder / "european-report.pdf").write_bytes(european_report())
small_laboratory.write(folder, validator)

FILES = "form.xlsx --with logger.csv --with standing-data.xlsx"
for command, expected in (
    (f"check {FILES}", 1),
    (f"accept {FILES} -o our-lab.toml", 0),
    (f"check {FILES} --with our-lab.toml --pdf conforming.pdf", 0),
    ("check failing.xlsx --pdf failing.pdf", 1),
    ("check european-report.pdf --as tw-car-2019 --pdf for-taiwan.pdf --annotate marked.pdf --request letter.pdf", 1),
    ("check tests/SYN-2026-0310 --by-folder --lab lab", 0),
    ("lab lab tests --by-folder --on 2026-04-20 --pdf laboratory.pdf", 1),
):
    print("\n$ shedcheck", command, flush=True)
    if (
        subprocess.run([sys.executable, "-m", "shedcheck", *command.split()], cwd=folder, check=False).returncode
        != expected
    ):
        sys.exit("That command did not end as it should.")
