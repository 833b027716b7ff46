"""A laboratory's folder around the example of a motorcycle in Taiwan, whose logs are short."""

import json

from small_laboratory import moved

from shedcheck import File
from support import GONE, VALIDATOR, example, finding, put

TEST = "tw-motorcycle-shed"
WHOLE = example(TEST)


def file(name, tree, edits=None):
    tree = json.loads(json.dumps(tree))
    for path, value in (edits or {}).items():
        put(tree, path, value)
    return File(name, json.dumps(tree).encode())


def checks(name, days=0, edits=None, only=("background", "propane", "analyser"), enclosure="SHED-1"):
    """The example's checks, so many days later."""
    calibration = moved({key: WHOLE["calibration"][key] for key in only}, days) | {"method": TEST}
    tree = {"procedure": "tw-motorcycle-enclosure", "enclosure": {"id": enclosure}, "calibration": calibration}
    return file(name, tree, edits)


def leaking(name, days=0, **options):
    """A tenth of the propane is lost, where 4 % fails."""
    mixed = WHOLE["calibration"]["propane"]["readings"][1]["hc"]
    return checks(name, days, {"calibration.propane.readings.2.hc": round(mixed * 0.9, 3)}, **options)


def equipment(name="equipment.json", edits=None):
    rest = {
        key: value for key, value in WHOLE["calibration"].items() if key not in ("background", "propane", "analyser")
    }
    tree = {"enclosure": WHOLE["enclosure"], "instruments": WHOLE["instruments"], "calibration": rest}
    return file(name, tree, edits)


def fuel(name="fuel.json", edits=None):
    return file(name, {"procedure": "tw-fuel", "fuel": {**WHOLE["fuel"], "batch": "B-7"}}, edits)


def short_test(edits=None, days=0):
    own = {"calibration": GONE, "instruments": GONE, "enclosure": {"id": "SHED-1"}, "fuel": {"batch": "B-7"}}
    return file("test.json", moved(WHOLE, days), {**own, **(edits or {})})


def usual():
    return [equipment(), fuel(), checks("march.json")]


def judged(files, test=None, parts=()):
    """Each result must also come out of its attached files alone, as it does for `verify`."""
    assessment = VALIDATOR.validate(test or short_test(), parts, lab=VALIDATOR.laboratory(files))
    again = VALIDATOR.validate(assessment.files[0], assessment.files[1:])
    assert (again.findings, again.inputs, again.remarks) == (assessment.findings, assessment.inputs, assessment.remarks)
    return assessment


def used(assessment):
    return [each.name for each in assessment.inputs if each.from_lab]


def said(assessment):
    return finding(assessment, "data.all_read").detail
