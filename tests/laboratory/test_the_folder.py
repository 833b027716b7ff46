"""Reading the folder: its mappings, its loggers' files, and its index."""

import io
import json
import zipfile

import pytest
from lab_folder import checks, equipment, file, fuel, judged, leaking, short_test, used, usual
from laboratory_files import laboratory_files

from shedcheck import File, InputError
from shedcheck.host.lab import files as lab_files
from support import GONE, VALIDATOR, example, status


@pytest.fixture(scope="module")
def form():
    main, *parts = (File(*each) for each in laboratory_files(VALIDATOR).items())
    return main, parts, File("our-form.toml", VALIDATOR.accept(main, parts))


def test_a_mapping_is_applied_to_the_form_that_it_fits_and_to_no_other(form):
    main, parts, mapping = form
    assessment = judged([mapping], main, parts)
    assert (assessment.verdict, used(assessment)) == ("conforming", ["our-form.toml"])
    assert used(judged([*usual(), mapping])) == ["equipment.json", "fuel.json", "march.json"]


def test_of_two_mappings_that_read_differently_neither_is_used(form):
    main, parts, mapping = form
    other = File("other.toml", mapping.data + b'\n[fields."vehicle.vin"]\nvalue = "X"\n')
    assessment = judged([mapping, other], main, parts)
    assert (status(assessment, "data.confirmed"), used(assessment)) == ("missing", [])
    assert "both fit" in assessment.lab_warnings[0]


def test_a_mapping_of_bare_cells_is_not_applied_unasked(form):
    cells = File("cells.toml", b'format = 1\n[fields]\n"vehicle.vin" = { cell = "B2" }\n')
    assert used(judged([cells], *form[:2])) == []


def test_values_inferred_from_the_folder_wait_for_acceptance():
    sheet = File("batch.csv", b"Certificate of analysis\nBatch No.,B-7\nSulphur content,3,mg/kg\n")
    files, test = [equipment(), checks("m.json"), sheet], short_test({"fuel.specification": "tw-eu4"})
    assert [status(judged(files, test), each) for each in ("fuel.sulfur", "data.confirmed")] == ["pass", "missing"]
    mapping = File("batch.toml", VALIDATOR.accept(sheet, procedure="tw-fuel"))
    assessment = judged([*files, mapping], test)
    assert (status(assessment, "data.confirmed"), "batch.toml" in used(assessment)) == ("pass", True)


@pytest.mark.parametrize(("name", "expected"), [("check-1 log.csv", "pass"), ("check-12.csv", "missing")])
def test_a_loggers_file_goes_with_the_record_whose_name_it_has(name, expected):
    whole = example("tw-car-2012")
    rows = "".join(f"{row['time']},{row['temperature']}\n" for row in whole["calibration"]["propane"].pop("log"))
    record = file(
        "check-1.json", {"procedure": "tw-car-enclosure", **{k: whole[k] for k in ("enclosure", "calibration")}}
    )
    test = file("test.json", example("tw-car-2012", {"calibration": GONE}, logs=False))
    assessment = judged([record, fuel(), File(name, f"Time,Air temperature\n{rows}".encode())], test)
    assert status(assessment, "calibration.profile") == expected


@pytest.fixture
def reads(monkeypatch):
    names, read = [], lab_files.LabReader.read

    def counted(self, own, test):
        names.append(own[0].name)
        return read(self, own, test)

    monkeypatch.setattr(lab_files.LabReader, "read", counted)
    return names


def write(folder, files):
    folder.mkdir(exist_ok=True)
    for each in files:
        (folder / each.name).write_bytes(each.data)


def test_the_index_spares_the_files_that_did_not_change(tmp_path, reads):
    folder, cache = tmp_path / "lab", tmp_path / "cache"
    write(folder, usual())
    first = VALIDATOR.laboratory(folder, cache=cache)
    reads.clear()
    assert (VALIDATOR.laboratory(folder, cache=cache).fingerprint, reads) == (first.fingerprint, [])
    write(folder, [leaking("march.json")])
    changed = VALIDATOR.laboratory(folder, cache=cache)
    assert (reads, changed.fingerprint == first.fingerprint) == (["march.json"], False)
    assert VALIDATOR.validate(short_test(), lab=changed).verdict == "invalid"
    assert sorted(path.name for path in folder.iterdir()) == ["equipment.json", "fuel.json", "march.json"]


def test_a_damaged_index_is_made_again(tmp_path):
    write(tmp_path / "lab", usual())
    VALIDATOR.laboratory(tmp_path / "lab", cache=tmp_path)
    next(tmp_path.glob("*.index")).write_bytes(b"\x93\x01")
    lab = VALIDATOR.laboratory(tmp_path / "lab", cache=tmp_path)
    assert VALIDATOR.validate(short_test(), lab=lab).verdict == "conforming"


def test_a_batch_reads_each_file_that_it_uses_once(reads):
    lab = VALIDATOR.laboratory([*usual(), checks("february.json", -28)])
    reads.clear()
    assert len(list(VALIDATOR.validate_many([short_test()] * 3, lab=lab))) == 3
    assert sorted(reads) == ["equipment.json", "fuel.json", "march.json"]


def test_a_zip_stands_for_the_folder():
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for each in usual():
            archive.writestr(f"lab/{each.name}", each.data)
    assert used(judged([File("lab.zip", packed.getvalue())]))[0] == "lab/equipment.json"


def test_a_folder_that_is_not_there(tmp_path):
    with pytest.raises(InputError, match="folder cannot be read"):
        VALIDATOR.laboratory(tmp_path / "none")


def test_a_result_keeps_which_files_are_the_folders():
    tree = json.loads(VALIDATOR.render(judged(usual()), "json"))
    assert [each["from_lab"] for each in tree["inputs"]] == [False, True, True, True]
