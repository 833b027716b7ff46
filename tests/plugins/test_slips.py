"""A vehicle 10 % over its limit passes by a single slip only where the manual says that nothing can witness it.

SHEDCHECK_SEEDS sets how many vehicles are tried for each procedure, each with every slip. Unset, a sample is tried.
"""

import json
import os
import random
import re
from pathlib import Path

import pytest
from laboratory import METHODS, lawful_test
from slips import kind_of, slips

import shedcheck
from support import VALIDATOR, one_finding, put, without_logs

AT_LENGTH = int(os.environ.get("SHEDCHECK_SEEDS") or 0)
MANUAL = (Path(__file__).parents[2] / "docs/witnesses.md").read_text(encoding="utf-8")
UNWITNESSED = set(re.findall(r"`([a-z_.0-9]+)`", MANUAL.partition("## What nothing can witness")[2]))


def spoilt(record, edits):
    copy = json.loads(json.dumps(record))
    for path, value in edits.items():
        put(copy, path, value)
    return copy


def passes_unnoticed(record, short, edits):
    """The declared figures are no witness here: a laboratory works them out from the same cells."""
    try:
        if one_finding(spoilt(short, edits), "limit.total").status != "pass":
            return False
        objections = VALIDATOR.validate(spoilt(record, edits)).having("fail", "missing")
    except shedcheck.InputError:
        return False
    return all("declared" in each.rule.split(".") for each in objections)


@pytest.mark.parametrize("seed", range(AT_LENGTH or 1))
@pytest.mark.parametrize("procedure", METHODS)
def test_a_slip_passes_only_where_the_manual_says_so(procedure, seed):
    record = lawful_test(procedure, seed, share_of_limit=1.1)
    assert VALIDATOR.validate(record).verdict == "nonconforming"
    tried, short = list(slips(record, most_swaps=400 if AT_LENGTH else 30)), without_logs(record)
    for slip, edits in tried if AT_LENGTH else random.Random(seed).sample(tried, 50):
        if not {kind_of(path).removeprefix("hot_soak.").removeprefix("diurnal.") for path in edits} <= UNWITNESSED:
            assert not passes_unnoticed(record, short, edits), f"{slip}: {edits}"
