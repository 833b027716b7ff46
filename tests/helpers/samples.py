"""A sample document against its `expected.json`."""

import json
import unicodedata
from datetime import date

import pytest

from support import read_record


def values_of(record, logs=False):
    """A bound is text, such as “<3”."""
    found = {}
    for key, entry in record.entries.items():
        relation = entry.written.relation if entry.written else ""
        found[key] = f"{relation}{entry.value}" if relation else entry.value
    for key, rows in record.tables.items():
        for name, column in rows.columns.items() if logs or not key.endswith(".log") else ():
            found |= {f"{key}.{row}.{name}": value for row, value in enumerate(column, 1) if value is not None}
    return found


def agrees(found, true):
    if isinstance(found, date):
        return true.startswith(found.isoformat()[:19])
    if isinstance(found, str) and found.startswith("ND"):
        return true == "ND" or true[0] == "<"
    if isinstance(found, str) and found[0] in "<>≤≥":
        return found[0] == true[0] and agrees(float(found[1:]), true[1:])
    if isinstance(found, bool | str):
        return str(found).strip() == str(true).strip()
    return found == pytest.approx(float(true), rel=5e-4, abs=6e-4)


def _as_printed(found, true):
    """Print does not show spaces or the width of a bracket. Some sets of labels leave out a bound's sign."""
    if isinstance(found, str) and found[0] in "<>≤≥" and not isinstance(true, str):
        found = float(found[1:])
    if isinstance(found, str) and isinstance(true, str):
        found, true = ("".join(unicodedata.normalize("NFKC", each).split()) for each in (found, true))
    return agrees(found, true)


def differences(folder):
    """The wrong values, and the keys that were lost."""
    expected = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    true = expected["values"]
    found = values_of(read_record(folder / expected["files"][0], (), expected["procedure"]), logs=True)
    found = {key: value for key, value in found.items() if key not in ("report.synthetic", "report.remarks")}
    wrong = {key: value for key, value in found.items() if key not in true or not _as_printed(value, true[key])}
    return wrong, true.keys() - found.keys() - set(expected["may_be_left_out"])
