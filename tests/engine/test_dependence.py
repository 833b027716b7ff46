"""A rule that is not judged again would have found the same."""

import pytest

from shedcheck.bundle.catalog import Phrasebook
from shedcheck.engine.assess import findings_alone
from shedcheck.engine.dependence import Dependence
from shedcheck.model.copies import replace
from support import RECORDS, VALIDATOR, example, read_record


def lessened(record):
    for key in record.entries:
        yield replace(record, entries={name: each for name, each in record.entries.items() if name != key})
    for key, rows in record.tables.items():
        yield replace(record, tables={name: each for name, each in record.tables.items() if name != key})
        for column in rows.columns.keys() - {"time"}:
            narrower = replace(rows, columns={name: each for name, each in rows.columns.items() if name != column})
            yield replace(record, tables={**record.tables, key: narrower})


@pytest.mark.parametrize("procedure", ["eu-motorcycle"])
def test_every_finding_that_changes_is_among_the_affected(procedure):
    record, schema, say = read_record(example(procedure)), RECORDS.schema(procedure), Phrasebook(VALIDATOR.catalog)
    usual, dependence = findings_alone(record, schema, say), Dependence(record, schema, say)
    shares = []
    for less in lessened(record):
        changed = {each.rule for each in set(findings_alone(less, schema, say)) - set(usual)}
        affected = {rule.id for rule in dependence.affected(less)}
        assert changed <= affected
        shares.append(len(affected) / len(usual))
    assert sum(shares) / len(shares) < 0.5
