"""Seeded properties of reading and writing."""

import contextlib
import json
from datetime import datetime

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

import files
import shedcheck
from support import RECORDS, VALIDATOR, example, example_bytes, put

SMALL = "tw-motorcycle-trap"
# A file that has lost its procedure is tried under every one that there is.
TAIWAN = shedcheck.Validator(["taiwan"])
FIELDS = RECORDS.schema("tw-car-2008").fields


def quick(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        phases=[Phase.generate],
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )


def values(field):
    if field.kind == "number":
        return st.decimals(str(field.plausible[0]), str(field.plausible[1]), places=3).map(lambda number: f"{number:f}")
    if field.kind == "text":
        return (
            st.text("=+-@<>&\"' ,.0123eAb車车😀", min_size=1, max_size=12)
            if field.key != "report.time_zone"
            else st.none()
        )
    moments = st.datetimes(datetime(1990, 1, 1), datetime(2090, 1, 1))
    return {
        "count": lambda: st.integers(*map(int, field.plausible)),
        "flag": st.booleans,
        "choice": lambda: st.sampled_from(list(field.choices)),
        "day": lambda: moments.map(lambda moment: moment.date().isoformat()),
        "moment": lambda: moments.map(lambda moment: moment.isoformat(timespec="seconds")),
    }[field.kind]()


@quick(25)
@given(
    st.fixed_dictionaries({}, optional={key: values(field) for key, field in FIELDS.items()}),
    st.sampled_from(["xlsx", "xml", "json"]),
)
def test_any_record_reads_back_the_same(entries, format):
    record = {"procedure": "tw-car-2008", **entries}
    assert (
        VALIDATOR.convert(VALIDATOR.convert(record, format), "json").splitlines()
        == VALIDATOR.convert(record, "json").splitlines()
    )


def survives(source, validator=VALIDATOR):
    with contextlib.suppress(shedcheck.InputError):
        assert not validator.validate(source).having("error")


def mutated(data, changes):
    for share, removed, inserted in changes:
        at = int(share * len(data))
        data = data[:at] + inserted + data[at + removed :]
    return data


CHANGES = st.lists(
    st.tuples(
        st.floats(0, 1),
        st.integers(0, 9),
        st.binary(max_size=3) | st.sampled_from([b"9" * 400, b"e99", b"-", b'"', b"<", b",", b"\n"]),
    ),
    min_size=1,
    max_size=3,
)
SAMPLES = {
    "json": lambda: example_bytes(SMALL),
    "xml": lambda: example_bytes(SMALL, "xml"),
    "xlsx": lambda: example_bytes(SMALL, "xlsx"),
    "xls": lambda: files.as_xls(files.book_of(SMALL)),
    "csv": lambda: files.delimited(files.book_of(SMALL)).encode(),
    "html": lambda: files.as_html(files.book_of(SMALL)),
}


@pytest.mark.parametrize("form", SAMPLES)
def test_no_mutation_of_a_file_gives_a_traceback(form):
    data = SAMPLES[form]()

    @quick(60)
    @given(CHANGES)
    def check(changes):
        survives(mutated(data, changes), TAIWAN)
        if form == "xlsx":
            survives(
                files.rezipped(
                    data, lambda name, part: mutated(part, changes) if name.endswith("sheet2.xml") else part
                ),
                TAIWAN,
            )

    check()


def paths(tree, prefix=""):
    for step, value in tree.items() if isinstance(tree, dict) else enumerate(tree[:2]):
        yield f"{prefix}{step}"
        if isinstance(value, dict | list):
            yield from paths(value, f"{prefix}{step}.")


ODD = [
    0,
    -1,
    1e308,
    1e-300,
    10**400,
    "<0",
    ">1",
    "ND",
    "0001-01-01",
    "9999-12-31T23:59:59-12:00",
    "12:00",
    [],
    {},
    [[]],
    [{}],
    [1],
    True,
    "\x00",
    "\ud800",
]


@pytest.mark.parametrize(
    "procedure",
    ["tw-car-2008", SMALL, "cn-component", "jp-diesel-10mode", "eec-diesel-r49", "eec-diesel-r24", "us-diesel-ftp"],
)
def test_no_odd_value_crashes_a_rule(procedure):
    text = json.dumps(example(procedure, logs=procedure.startswith("tw")))

    @quick(80)
    @given(st.sampled_from(list(paths(json.loads(text)))), st.sampled_from(ODD))
    def check(path, value):
        record = json.loads(text)
        put(record, path, value)
        survives(record)

    check()
