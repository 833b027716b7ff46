"""The Python API."""

import builtins
import gc
import io
import json
import socket
import subprocess
import sys
import tempfile
import typing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from datetime import date

import pytest

import shedcheck
from support import VALIDATOR, check, example, example_bytes, problems, substance

ISSUED = date(2026, 3, 20)


def test_validators_are_independent():
    japan = shedcheck.Validator(["japan"])
    assert {id.split("-")[0] for id in japan.procedures} == {"jp"}
    with pytest.raises(shedcheck.InputError, match="no procedure"):
        japan.validate(example("tw-car-2008"))
    assert check("tw-car-2008").verdict == "conforming"


def test_every_kind_of_source(tmp_path):
    data = example_bytes("tw-car-2008")
    (tmp_path / "a.json").write_bytes(data)
    sources = [
        data,
        io.BytesIO(data),
        tmp_path / "a.json",
        str(tmp_path / "a.json"),
        json.loads(data),
        shedcheck.File("a", data),
    ]
    assert {shedcheck.validate(source).verdict for source in sources} == {"conforming"}
    assert problems(tmp_path / "absent.json")[0].file.endswith("absent.json")


def test_the_api_prints_nothing_and_opens_no_file_to_write_and_no_socket(monkeypatch, capfd):
    data, real_open = example_bytes("tw-car-2008", "xlsx"), builtins.open

    def read_only(file, mode="r", *arguments, **options):
        assert not set(mode) & set("wax+"), file
        return real_open(file, mode, *arguments, **options)

    monkeypatch.setattr(builtins, "open", read_only)
    monkeypatch.setattr(socket, "socket", None)
    monkeypatch.setattr(tempfile, "_mkstemp_inner", None)
    assessment = VALIDATOR.validate(data)
    outputs = [VALIDATOR.render(assessment, report) for report in ("pdf", "json", "text", "annotated")]
    assert all([*outputs, VALIDATOR.template("tw-car-2008"), VALIDATOR.package([assessment])])
    assert capfd.readouterr() == ("", "")


def test_threads_give_identical_results_in_different_languages():
    def work(job):
        procedure, language = job
        return shedcheck.render(shedcheck.validate(example_bytes(procedure)), language=language, issued=ISSUED)

    jobs = [
        (procedure, language)
        for procedure in ("tw-car-2008", "jp-diesel-6mode")
        for language in ("zh-Hant", "zh-Hans", "en")
    ]
    with ThreadPoolExecutor(12) as pool:
        together = list(pool.map(work, jobs * 2))
    assert together == list(map(work, jobs)) * 2
    assert len(set(together)) == len(jobs)


@pytest.mark.parametrize("procedure", ["tw-car-2008", "cn-component", "jp-diesel-10mode"])
def test_an_assessment_loads_back_from_json(procedure):
    assessment = check(procedure)
    loaded = shedcheck.Assessment.from_dict(json.loads(json.dumps(assessment.to_dict())))
    assert loaded == assessment
    assert VALIDATOR.render(loaded, "text") == VALIDATOR.render(assessment, "text")
    for broken in ({}, assessment.to_dict() | {"format": 2}):
        with pytest.raises(shedcheck.InputError):
            shedcheck.Assessment.from_dict(broken)


@pytest.mark.parametrize("kind", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_a_batch_on_any_executor(kind):
    sources = [example_bytes("tw-car-2008"), b"\x00\x01", example_bytes("jp-diesel-6mode")]
    with kind(2) as executor:
        first, broken, last = VALIDATOR.validate_many(sources, executor=executor)
    assert isinstance(broken, shedcheck.InputError)
    assert [substance(first), substance(last)] == [substance(VALIDATOR.validate(sources[n])) for n in (0, 2)]


def test_validating_imports_no_heavy_library():
    script = "import sys, shedcheck; shedcheck.validate({'procedure': 'tw-car-2008'}); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert not {"reportlab", "openpyxl", "pikepdf", "fastapi", "pyhanko", "httpx"} & set(modules)
    assert not {"shedcheck_japan.six_mode", "shedcheck_europe.wltp", "shedcheck.reading.finding.form"} & set(modules)


@pytest.mark.parametrize("name", ["validate", "validate_many", "which", "verify", "render", "describe_rules"])
def test_a_framework_can_resolve_the_annotations(name):
    assert "return" in typing.get_type_hints(getattr(shedcheck.Validator, name))


def test_first_uses_on_many_threads_at_once():
    script = """
import shedcheck
from concurrent.futures import ThreadPoolExecutor
validator, ids = shedcheck.Validator(), ["eu-car-wltp", "tw-car-2019", "tw-car-2012", "cn-car-6"] * 2
print(*ThreadPoolExecutor(8).map(lambda id: validator.validate({"procedure": id}).verdict, ids), validator.known_problems())
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["incomplete"] * 8 + ["[]"]


def test_describing():
    [procedure] = [each for each in VALIDATOR.describe_procedures() if each["id"] == "tw-car-2008"]
    assert (procedure["plugin"], "蒸發" in procedure["translations"]["zh-Hant"][procedure["title"]]) == ("taiwan", True)
    rules = {each["id"]: each for each in VALIDATOR.describe_rules("tw-car-2008")}
    assert rules["diurnal.fill"]["required"] == "40 ± 2 %"
    fields = {(each["table"], each["key"]): each for each in VALIDATOR.describe_fields("tw-car-2008")}
    assert (fields["", "enclosure.volume"]["unit"], fields["hot_soak.readings", "hc"]["unit"]) == ("m³", "ppmC")
    assert VALIDATOR.catalog["zh-Hans"]["Hot soak"] == "热浸"
    with pytest.raises(shedcheck.InputError, match="nearest"):
        VALIDATOR.describe_fields("tw-car-2009")


def test_a_validation_leaves_nothing_for_the_cycle_collector():
    workbook = VALIDATOR.template("tw-car-2008", example=True)
    VALIDATOR.validate(workbook)
    gc.collect()
    gc.disable()
    try:
        VALIDATOR.validate(workbook)
        assert gc.collect() < 100
    finally:
        gc.enable()
