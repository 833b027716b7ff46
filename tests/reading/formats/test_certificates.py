"""Digital Calibration Certificates as evidence for a thermometer that must be accurate to 1.5 °C."""

import pytest

from certificates import SAMPLES
from shedcheck import File
from support import GONE, VALIDATOR, example, finding, problems

AIR = "instruments.temperature"


def record(**more):
    bare = {f"{AIR}.{name}": GONE for name in ("accuracy", "id", "calibrated_on", "due_on")}
    return example("tw-car-2008", bare | {f"instruments.{name}.id": id for name, id in more.items()}, logs=False)


def judged(sample, rule=f"{AIR}.accuracy", **ids):
    return finding(VALIDATOR.validate(record(**ids), [File("dcc.xml", SAMPLES[sample])]), rule)


@pytest.mark.parametrize(
    ("sample", "status"),
    [
        ("no uncertainty", "pass"), ("on the bound", "pass"), ("over the bound", "missing"), ("k = 1", "missing"),
        ("too large an error", "fail"), ("left as found", "fail"), ("before shipment", "fail"), ("as found, beside a final check", "fail"),
        ("left as found, beside humidity as left", "fail"), ("both under one heading", "pass"), ("wider before than after", "missing"),
        ("before repair, in a condition", "pass"), ("before adjustment, in its own result", "pass"),
        ("repaired, and not yet adjusted", "pass"), ("as found and as left", "pass"), ("temperature and humidity", "pass"),
    ],
)  # fmt: skip
def test_accuracy(sample, status):
    assert judged(sample).status == status


@pytest.mark.parametrize("sample", [name for name in SAMPLES if name.startswith("U = 5 K")])
def test_an_uncertainty_counts_in_each_of_its_forms(sample):
    found = judged(sample)
    assert (found.status, found.found, "uncertainty of 5 °C" in found.detail) == ("missing", "0.5 °C", True)


def test_a_typed_accuracy_does_not_outweigh_the_certificate():
    typed = record()
    typed["instruments"]["temperature"]["accuracy"] = 0.5
    assert finding(VALIDATOR.validate(typed, [SAMPLES["U = 5 K"]]), f"{AIR}.accuracy").status == "missing"


def test_the_uncertainty_is_kept_in_a_converted_record():
    converted = VALIDATOR.convert(record(), "xlsx", [SAMPLES["U = 5 K"]])
    assert finding(VALIDATOR.validate(converted), f"{AIR}.accuracy").status == "missing"


@pytest.mark.parametrize(
    ("sample", "reason"),
    [
        ("a relative uncertainty", "form that cannot be read"), ("three uncertainties for two points", "not readable"),
        ("an uncertainty in percent", "form that cannot"), ("a relative one beside another", "form that cannot"),
        ("only before, by its title", "only from before"), ("only before, beside humidity", "only from before"),
        ("only prior to repair", "only from before"), ("not a number", "not readable"), ("only before", "only from before"), ("two probes", "several instruments"),
    ],
)  # fmt: skip
def test_refusals(sample, reason):
    assert reason in problems(record(), [SAMPLES[sample]])[0].message


def test_each_probe_has_its_own_points():
    ids = {"temperature": "T1", "fuel_temperature": "T2"}
    assert [judged("two probes", f"instruments.{name}.accuracy", **ids).status for name in ids] == ["pass", "fail"]


@pytest.mark.parametrize(("sample", "status"), [("due in two months", "fail"), ("due in a year", "pass")])
def test_a_recalibration_period_gives_the_due_date(sample, status):
    assert judged(sample, f"{AIR}.in_date").status == status
