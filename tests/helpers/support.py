"""Example records, and ways to alter them."""

import json
from functools import cache

import msgspec

import shedcheck
from shedcheck.bundle.catalog import Phrasebook
from shedcheck.engine.assess import findings_alone
from shedcheck.engine.findings import rules_of, run_rule
from shedcheck.engine.surplus import counted
from shedcheck.host.records import Records
from shedcheck.host.registry import Registry
from shedcheck.model.terms import Context
from shedcheck.reading.sources import load_all

VALIDATOR = shedcheck.Validator(["taiwan", "europe", "china", "japan", "united_states"])
RECORDS = Records(Registry(None))
EVERY_PROCEDURE = list(VALIDATOR.procedures)
PROCEDURES = [id for id, each in VALIDATOR.procedures.items() if not each.supports_tests]
GONE = object()


@cache
def example_bytes(procedure, format="json", language=None):
    return VALIDATOR.template(procedure, example=True, format=format, language=language)


def without_logs(tree):
    return {
        key: without_logs(value) if isinstance(value, dict) else value for key, value in tree.items() if key != "log"
    }


@cache
def _short_example(procedure):
    return json.dumps(without_logs(json.loads(example_bytes(procedure))))


def example(procedure, edits=None, *, logs=True):
    record = msgspec.json.decode(example_bytes(procedure) if logs else _short_example(procedure))
    for path, value in (edits or {}).items():
        put(record, path, value)
    return record


def get(tree, path):
    for step in path.split("."):
        tree = tree[int(step)] if isinstance(tree, list) else tree[step]
    return tree


def put(tree, path, value):
    """A step is a key, a row index, `*` for every row, or a slice such as `5:9`."""
    step, _, rest = path.partition(".")
    if isinstance(tree, list) and (step == "*" or ":" in step):
        rows = slice(*(int(end) if end else None for end in step.replace("*", ":").split(":")))
        if not rest:
            del tree[rows]
        for row in tree[rows] if rest else ():
            put(row, rest, value)
        return
    key = int(step) if isinstance(tree, list) else step
    if rest:
        put(tree[key] if isinstance(tree, list) else tree.setdefault(key, {}), rest, value)
    elif value is GONE:
        tree.pop(key) if isinstance(tree, list) else tree.pop(key, None)
    else:
        tree[key] = value


def check(procedure, edits=None, *, logs=True, **options):
    return VALIDATOR.validate(example(procedure, edits, logs=logs), **options)


def finding(assessment, rule):
    return next(each for each in assessment.findings if each.rule == rule)


def read_record(source, parts=(), procedure=None):
    """What was read, in each field's own unit, before any rule has seen it."""
    return RECORDS.read(load_all(source, parts), procedure)


def _read_tree(record):
    return read_record(shedcheck.File("record.json", msgspec.json.encode(record)))


def one_finding(record, rule):
    """One rule alone, which is several times faster than a whole validation."""
    read = _read_tree(record)
    schema = RECORDS.schema(read.procedure)
    chosen = next(each for each in rules_of(schema) if each.id == rule)
    return run_rule(chosen, Context(counted(read, schema)), schema, Phrasebook(VALIDATOR.catalog)).finding


def all_findings(record):
    """Without the charts, requests and all else that only a report shows."""
    read = _read_tree(record)
    return findings_alone(read, RECORDS.schema(read.procedure), Phrasebook(VALIDATOR.catalog))


def status(assessment, rule):
    return finding(assessment, rule).status


def substance(assessment):
    """All of an assessment that must not depend on the file that it came from."""
    return (
        assessment.verdict,
        {
            name: (round(result.value, 7), result.reported, result.declared)
            for name, result in assessment.results.items()
        },
        [(each.rule, each.status) for each in assessment.findings],
        [(each.key, each.value) for each in assessment.identity],
    )


def problems(source, parts=(), **options):
    try:
        assessment = VALIDATOR.validate(source, parts, **options)
    except shedcheck.InputError as error:
        return error.problems
    raise AssertionError(f"the input was read, as {assessment.verdict}")


def grams(first, last, k_times_volume, zero=273.15):
    """The enclosure equation, written out apart from the product."""
    amounts = [each["hc"] * each["pressure"] / (each["temperature"] + zero) for each in (first, last)]
    return k_times_volume / 10_000 * (amounts[1] - amounts[0])
