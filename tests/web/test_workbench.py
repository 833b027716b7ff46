"""The routes behind the page: seeing a file, correcting how it is read, and sparing a second reading."""

import base64
import email
import io
import json
import re
import zipfile
from urllib.parse import unquote

import lab_folder
import pytest
from documents import pdf, summary
from fastapi.testclient import TestClient
from laboratory_files import laboratory_files
from PIL import Image

from pdfs import pages
from shedcheck import File, InputError
from shedcheck.bundle.resources import resource
from shedcheck.reading.formats.documents import pdf_file
from shedcheck.web import create_app
from shedcheck.web.rewordings import REWORDINGS
from shedcheck.web.words import WORDS
from support import GONE, VALIDATOR, example, example_bytes, finding, status

CAR = "tw-car-2008"
FILES = laboratory_files(VALIDATOR)
FORM, *PARTS = (File(*each) for each in FILES.items())


@pytest.fixture(scope="module")
def client():
    with TestClient(create_app(VALIDATOR, jobs=1)) as client:
        yield client


def claim(assessment, key):
    return next(each for each in assessment.claims if each.key == key)


def test_a_view_has_the_cells_and_each_channels_trace():
    assert VALIDATOR.view(FORM)["sheets"][0]["rows"][3][:2] == ["SHED 容積 (m3)", "47.6"]
    [log] = VALIDATOR.view(PARTS[0], procedure=CAR)["logs"]
    fuel = [row["fuel_temperature"] for row in example(CAR)["diurnal"]["log"]]
    assert (log["first"], [each["column"] for each in log["channels"]]) == (6, [2, 3])
    assert (min(log["channels"][1]["trace"]), max(log["channels"][1]["trace"])) == (min(fuel), max(fuel))


def test_a_long_file_is_viewed_in_stretches():
    sheet = VALIDATOR.view(example_bytes("eu-car-r83"), start=1500)["sheets"][0]
    assert (sheet["start"], len(sheet["rows"]), sheet["places"][0][0]) == (1500, 1000, 1500)


def test_a_pointed_cell_is_found_again_by_its_label_and_has_no_rival():
    cell = {"key": "declared.total", "file": "form.xlsx", "row": 11, "column": 1}
    mapping = File("m.toml", VALIDATOR.correct(FORM, PARTS, corrections={"accept": True, "cells": [cell]}))
    assessment = VALIDATOR.validate(FORM, [*PARTS, mapping])
    assert (claim(assessment, "declared.total").place, status(assessment, "data.confirmed")) == ("測試紀錄!B12", "pass")
    assert not re.search(rb"\bcell =", mapping.data)
    again = VALIDATOR.correct(FORM, PARTS, corrections={"cells": [{"key": "vehicle.model"}]}, mapping=mapping)
    later = VALIDATOR.validate(FORM, [*PARTS, again])
    assert (claim(later, "declared.total").place, later.value_of("vehicle.model")) == ("測試紀錄!B12", "")


def test_roles_replace_those_that_were_inferred():
    roles = {"file": "logger.csv", "channels": [{"column": 2, "role": "fuel_temperature"}]}
    mapping = VALIDATOR.correct(FORM, PARTS, corrections={"accept": True, "logs": [roles]})
    assessment = VALIDATOR.validate(FORM, [*PARTS, mapping])
    assert claim(assessment, "diurnal.log.fuel_temperature").place.startswith("logger.csv: C7")
    assert [status(assessment, each) for each in ("diurnal.fuel_ramp", "data.confirmed")] == ["fail", "pass"]


@pytest.mark.parametrize(
    "corrections",
    [
        {"cells": [{"key": "declared.total", "file": "form.xlsx", "row": 4}]},
        {"cells": [{"key": "declared.totl"}]},
        {"cells": [{"key": "declared.total", "file": "none.xlsx"}]},
        {"logs": [{"file": "logger.csv", "log": 3, "channels": []}]},
        {"logs": [{"file": "logger.csv", "channels": [{"column": 2, "role": "speed"}]}]},
        {"accept": "yes"},
    ],
)
def test_a_wrong_correction_is_refused(corrections):
    with pytest.raises(InputError):
        VALIDATOR.correct(FORM, PARTS, corrections=corrections)


def test_a_typed_value_is_marked_and_completes_a_table():
    whole = example(CAR)
    typed = {"typed": {"hot_soak.readings.2.hc": str(whole["hot_soak"]["readings"][1]["hc"])}}
    assessment = VALIDATOR.validate(example(CAR, {"hot_soak.readings.1.hc": GONE}), [typed])
    assert (assessment.verdict, claim(assessment, "hot_soak.readings.2.hc").how) == ("conforming", "typed")
    assert "typedin" in "".join(pages(VALIDATOR.render(assessment, language="en")))


def test_a_typed_value_replaces_an_inferred_one_with_a_warning_and_never_a_labelled_one():
    typed = {"typed": {"enclosure.volume": "47.7"}}
    assessment = VALIDATOR.validate(
        File("form.csv", b"Chamber volume (m3),47.6\nTotal emission (g),1"), [typed], procedure=CAR
    )
    assert assessment.value_of("enclosure.volume") == "47.7 m³"
    assert "read here as 47.6" in finding(assessment, "data.all_read").detail
    with pytest.raises(InputError, match="given twice"):
        VALIDATOR.validate(example(CAR), [typed])


def test_an_extract_stands_in_for_its_own_document_alone(monkeypatch):
    report, other = pdf(summary()), pdf(summary(total="0.99"))
    plain, extract = VALIDATOR.validate(report, procedure=CAR), VALIDATOR.extract(report)
    for wrong in (extract, b"{", b'{"sha256": 1}'):
        assert (
            VALIDATOR.validate(File("r.pdf", other.data, wrong), procedure=CAR).value_of("declared.total") == "0.99 g"
        )
    monkeypatch.delattr(pdf_file, "read_pdf")
    assert VALIDATOR.validate(File(report.name, report.data, extract), procedure=CAR) == plain


def test_a_document_through_the_service(client):
    sent = {"file": ("r.pdf", pdf(summary()).data)}
    extract = client.post("/v1/extract", files=sent).content
    view = client.post("/v1/view", files={**sent, "extracts": ("x", extract)}).json()
    assert view["pages"] == [pytest.approx([595.3, 841.9], abs=0.1)]
    assert Image.open(io.BytesIO(client.post("/v1/page", files=sent).content)).height == 1700
    assert client.post("/v1/page?number=2", files=sent).status_code == 422
    marked = extract.replace(b'"0.76"', b'"0.77"')
    result = client.post(f"/v1/validate?procedure={CAR}", files={"record": sent["file"], "extracts": ("x", marked)})
    assert result.json()["declared_only"]["total"]["value"] == "0.77"


def test_a_folder_is_led_by_its_record_and_a_mapping_is_made(client):
    folder = [("folder", each) for each in reversed([*FILES.items(), ("readme.txt", b"Synthetic.")])]
    result = client.post("/v1/validate", files=folder).json()
    assert result["inputs"][0]["name"].endswith(".xlsx") and len(result["inputs"]) == 3
    sent = [("record", (FORM.name, FORM.data)), *(("parts", (each.name, each.data)) for each in PARTS)]
    mapping = client.post("/v1/mapping", files=sent, data={"corrections": '{"accept": true}'}).content
    assert VALIDATOR.validate(FORM, [*PARTS, mapping]).verdict == "conforming"
    assert client.post("/v1/mapping", files=sent, data={"corrections": "{"}).status_code == 422
    assert client.post("/v1/validate", files=[*folder, sent[0]]).status_code == 400


def test_packing_and_unpacking(client):
    packed = client.post("/v1/pack", files=[("lab", ("../密閉室/a b.json", b"1"))]).content
    assert zipfile.ZipFile(io.BytesIO(packed)).namelist() == ["_/密閉室/a b.json"]
    answer = client.post("/v1/unpack", files={"file": ("a.zip", packed)})
    form = email.message_from_bytes(f"Content-Type: {answer.headers['content-type']}\r\n\r\n".encode() + answer.content)
    assert [(unquote(part.get_filename()), part.get_payload()) for part in form.get_payload()] == [
        ("_/密閉室/a b.json", "1")
    ]


def test_an_index_does_not_hide_a_file_that_came_later(client):
    lab = [("lab", (each.name, each.data)) for each in lab_folder.usual()]
    index, failed = client.post("/v1/lab/index", files=lab).content, lab_folder.leaking("later.json", 3)
    sent = [("record", ("t.json", lab_folder.short_test().data)), ("extracts", ("index", index)), *lab]
    assert client.post("/v1/validate", files=sent).json()["verdict"] == "conforming"
    assert (
        client.post("/v1/validate", files=[*sent, ("lab", (failed.name, failed.data))]).json()["verdict"] == "invalid"
    )


def test_a_letterhead_is_sent_with_the_request(client):
    record = {"record": ("t.json", example_bytes("tw-car-crankcase"))}

    def rendered(**letterhead):
        return client.post("/v1/render", files={**record, "stationery": ("s.json", json.dumps(letterhead))})

    assert "<b>Body" in pages(rendered(name="<b>Body").content)[0]
    assert rendered(nam="x").status_code == rendered(logo=base64.b64encode(b"no picture").decode()).status_code == 422


def test_a_summary_lists_what_could_not_be_read(client):
    refused = client.post("/v1/validate", files={"record": ("t.json", b"{")}).content
    row = client.post("/v1/summary?format=jsonl", files={"results": ("case 3", refused)}).json()
    assert (row["file"], row["verdict"]) == ("case 3", "unreadable")


def test_the_page_has_each_word_that_it_names():
    source = "".join(path.read_text(encoding="utf-8") for path in (resource("templates") / "web").glob("*.js"))
    assert set(re.findall(r'\bt\("([^"]+)"', source)) <= WORDS.keys()
    assert not re.search(r"innerHTML|insertAdjacentHTML|https?://(?!www\.w3\.org)", source)


def test_no_message_that_reaches_the_page_speaks_of_flags():
    never_shown = (
        "Add “--with",
        "Complete it",
        "It was changed",
        "No label was",
        "Only a workbook",
        "The input files and",
        "The sample is",
        "This procedure has no",
    )
    reworded = {usual.text for _name, usual, _own in REWORDINGS}
    speaking = {text for text in VALIDATOR.catalog["zh-Hant"] if re.search(r"--[a-z]|“shedcheck [a-z]", text)}
    assert {text for text in speaking - reworded if not text.startswith(never_shown)} == set()
