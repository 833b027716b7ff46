"""No lawful test is rejected. SHEDCHECK_SEEDS sets how many are run for each procedure."""

import os

import pytest
from laboratory import METHODS, record_and_total

from support import VALIDATOR, example, problems

SEEDS = range(int(os.environ.get("SHEDCHECK_SEEDS") or 3))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("procedure", METHODS)
def test_a_lawful_test_conforms_with_the_laboratorys_total(procedure, seed):
    record, total = record_and_total(procedure, seed)
    assessment = VALIDATOR.validate(record)
    objections = [
        f"{each.rule} {each.status}: {each.message}"
        for each in assessment.findings
        if each.status in ("fail", "missing", "error")
    ]
    assert assessment.verdict == "conforming", "\n".join(objections)
    assert assessment.results["total"].value == pytest.approx(total, rel=1e-4, abs=1e-6)


def test_a_row_written_twice_harms_nothing_unless_it_differs():
    record = example("tw-car-2008")
    log = record["diurnal"]["log"]
    log.insert(9, dict(log[9]))
    assert VALIDATOR.validate(record).verdict == "conforming"
    log[9]["temperature"] += 1
    assert "/diurnal/log/10" in str(problems(record))
