"""The main job, signing, verifying and the service, on the lowest declared versions and on the newest Python here."""

import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from outside import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
EXTRAS = ("sign", "web", "senaite")
TESTS = ("evidence", "web", "lims", "reports", "reading/formats", "promises/test_stored_files.py")


def lowest():
    declared = [
        *PROJECT["dependencies"],
        *(each for extra in EXTRAS for each in PROJECT["optional-dependencies"][extra]),
    ]
    return ["{}=={}".format(*re.match(r"([\w-]+)(?:\[.*\])?[>=]=([\d.]+)", each).groups()) for each in declared]


def newest_python():
    folders = [*Path.home().glob(".pyenv/versions/*/bin"), *map(Path, os.get_exec_path())]
    found = [path for folder in folders if folder.name != "shims" for path in folder.glob("python3.*")]
    numbered = [(int(path.suffix[1:]), str(path)) for path in found if path.suffix[1:].isdigit()]
    return max([*numbered, (sys.version_info.minor, sys.executable)])[1]


@pytest.mark.parametrize("versions", ["lowest", "newest"])
def test_the_main_job_and_verify(versions, tmp_path):
    def run(*command):
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stdout[-9000:] + done.stderr[-3000:]

    run(sys.executable if versions == "lowest" else newest_python(), "-m", "venv", "venv")
    run(
        "venv/bin/pip",
        "install",
        "--quiet",
        "--no-compile",
        f"{ROOT}[test]",
        *(lowest() if versions == "lowest" else ()),
    )
    run("venv/bin/python", ROOT / "examples/demo.py", "demo")
    for report in ("conforming", "failing", "for-taiwan"):
        run("venv/bin/shedcheck", "verify", f"demo/{report}.pdf")
    run(
        "venv/bin/pytest",
        "-q",
        "-n2",
        "--tb=short",
        "-p",
        "no:cacheprovider",
        *(ROOT / "tests" / each for each in TESTS),
    )
