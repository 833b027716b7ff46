"""The HTTP service, in process."""

import io
import json
import zipfile

import jsonschema
import lab_folder
import pytest
import vehicles
from documents import pdf, summary
from fastapi import FastAPI
from fastapi.testclient import TestClient

from pdfs import pages
from shedcheck import Assessment
from shedcheck.web import create_app
from support import VALIDATOR, example, example_bytes, substance

CAR = "tw-car-2008"
RECORD = {"record": ("試驗 <1>\r\n.json", example_bytes(CAR))}


@pytest.fixture(scope="module")
def client():
    with TestClient(create_app(VALIDATOR, jobs=1, max_upload=2 << 20)) as client:
        yield client


def is_problem(response, status):
    return (response.status_code, response.json()["status"], response.headers["content-type"]) == (
        status,
        status,
        "application/problem+json",
    )


def test_listings_templates_and_schemas(client):
    assert [each["id"] for each in client.get("/v1/procedures").json()] == list(VALIDATOR.procedures)
    assert client.get(f"/v1/procedures/{CAR}/rules").json()[0]["id"] == "limit.total"
    assert client.get(f"/v1/procedures/{CAR}/template?format=json&example=true").content == example_bytes(CAR)
    assert client.get(f"/v1/procedures/{CAR}/schema?format=xsd").content == VALIDATOR.schema(CAR, "xsd")
    assert client.get("/v1/which?vehicle=car&market_date=2026-01-01").json()[0]["procedure"] == "tw-car-2019"
    assert {"Assessment", "Problem"} <= set(client.get("/openapi.json").json()["components"]["schemas"])


def test_validate_with_a_part(client):
    record = example(CAR)
    uploads = [
        ("parts", ("fuel.json", json.dumps({"fuel": record.pop("fuel")}))),
        ("record", ("a.json", json.dumps(record))),
    ]
    assert substance(Assessment.from_dict(client.post("/v1/validate", files=uploads).json())) == substance(
        VALIDATOR.validate(example(CAR))
    )


def test_render_verify_and_package(client):
    pdf = client.post("/v1/render?language=zh-Hans", files=RECORD)
    assert pdf.headers["content-disposition"].startswith("attachment; filename*=UTF-8''%E8%A9%A6")
    assert client.post("/v1/verify", files={"report": pdf.content}).json()["verified"] is True
    assert client.post("/v1/render?report=annotated", files={"record": example_bytes(CAR, "xlsx")}).content.startswith(
        b"PK"
    )
    package = client.post("/v1/package", files={"records": RECORD["record"]})
    assert sum(name.endswith(".pdf") for name in zipfile.ZipFile(io.BytesIO(package.content)).namelist()) == 2


def test_errors_are_problem_details(client):
    unreadable = client.post(
        "/v1/validate", files={"record": ("a.json", json.dumps(example(CAR, {"diurnal.fill": "x"})))}
    )
    assert is_problem(unreadable, 422)
    assert unreadable.json()["problems"][0]["place"] == "/diurnal/fill"
    assert is_problem(client.post("/v1/validate"), 400)
    assert is_problem(client.get("/v1/procedures/nothing/rules"), 404)
    assert is_problem(client.post("/v1/validate", files={"record": b" " * (3 << 20)}), 413)
    chunks = iter([b'--x\r\nContent-Disposition: form-data; name="record"; filename="a"\r\n\r\n', b" " * (3 << 20)])
    assert is_problem(
        client.post("/v1/validate", content=chunks, headers={"content-type": "multipart/form-data; boundary=x"}), 413
    )


def test_token_hosts_and_concurrency():
    guarded = TestClient(create_app(VALIDATOR, token="a-long-enough-token"))
    assert is_problem(guarded.get("/v1/procedures"), 401)
    assert is_problem(guarded.get("/v1/procedures", headers={"authorization": "Bearer another"}), 401)
    assert guarded.get("/v1/procedures", headers={"authorization": "Bearer a-long-enough-token"}).status_code == 200
    assert is_problem(TestClient(create_app(VALIDATOR, hosts=["localhost"])).get("/"), 400)
    assert is_problem(TestClient(create_app(VALIDATOR, max_requests=0)).get("/v1/procedures"), 429)


def test_slow_work_is_stopped_and_the_service_goes_on():
    record = {"record": example_bytes("eu-car-wltp")}
    with TestClient(create_app(VALIDATOR, jobs=1, timeout=0.05)) as client:
        assert client.post("/v1/render", files=record).status_code in (408, 504)
        assert client.get("/v1/procedures").status_code == 200


def test_mounted_under_a_path():
    outer = FastAPI()
    outer.mount("/emissions", create_app(VALIDATOR))
    client = TestClient(outer)
    assert client.get("/emissions/v1/procedures").status_code == 200
    assert "http" not in client.get("/emissions/").text


def test_nothing_that_was_sent_is_dropped(client):
    record = ("record", RECORD["record"])
    for query, uploads in (("", [record, record]), ("", [record, ("part", record[1])]), ("?as=tw-car-2012", [record])):
        assert is_problem(client.post(f"/v1/validate{query}", files=uploads), 400)


def test_a_prefix_that_holds_v1():
    outer = FastAPI()
    outer.mount("/api/v1/emissions", create_app(VALIDATOR, token="a-long-enough-token"))
    client, paths = TestClient(outer), ("", "static/app.js", "openapi.json", "v1/procedures")
    assert [client.get(f"/api/v1/emissions/{path}").status_code for path in paths] == [200, 200, 200, 401]


def test_every_answer_has_a_type_and_keeps_to_it(client):
    document = client.get("/openapi.json").json()

    def schemas(path, method):
        return [each.get("schema") for each in document["paths"][path][method]["responses"]["200"]["content"].values()]

    assert all(all(schemas(path, method)) for path, methods in document["paths"].items() for method in methods)
    for path, query in (
        ("/v1/health", ""),
        ("/v1/procedures", ""),
        ("/v1/procedures/{procedure}/rules", ""),
        ("/v1/which", "?vehicle=car&standard=2019"),
    ):
        schema = {**schemas(path, "get")[0], "components": document["components"]}
        jsonschema.validate(client.get(path.format(procedure=CAR) + query).json(), schema)
        assert not jsonschema.Draft202012Validator(schema).is_valid([{"id": 1}])


def test_a_result_without_translations_and_charts(client):
    whole, lean = (
        client.post(f"/v1/validate{query}", files=RECORD).json() for query in ("", "?translations=false&charts=false")
    )
    assert whole["translations"] and whole["charts"]
    assert lean == whole | {"translations": {}, "charts": []}
    assert Assessment.from_dict(lean).verdict == "conforming"
    schema = jsonschema.Draft202012Validator(json.loads(VALIDATOR.schema("result")))
    assert [schema.is_valid(each) for each in (whole, lean, lean | {"verdict": "fine"})] == [True, True, False]


def test_a_documents_test_is_chosen_and_marked(client):
    files = {"record": ("報告.pdf", pdf([*summary(), None, *summary("R-2", "0.30", "1.90", "2.20")]).data)}
    assert is_problem(client.post("/v1/validate?procedure=eu-car-r83", files=files), 422)
    assert client.post("/v1/validate?procedure=eu-car-r83&test=2", files=files).json()["verdict"] == "nonconforming"
    marked = client.post("/v1/render?procedure=eu-car-r83&test=R-2&report=annotated", files=files)
    assert (marked.headers["content-type"], marked.headers["content-disposition"][-11:]) == (
        "application/pdf",
        "-marked.pdf",
    )


def test_from_a_request_to_a_decision(client):
    record = ("a.json", json.dumps(example(CAR, {"diurnal.fill": 47})).encode())
    types = {"pdf": "application/pdf", "text": "text/plain; charset=utf-8"}
    for format, kind in types.items():
        assert client.post(f"/v1/request?format={format}", files={"record": record}).headers["content-type"] == kind
    assert client.post("/v1/request?format=xlsx", files={"record": record}).content.startswith(b"PK")
    draft = client.post("/v1/review", files={"record": record}).text
    review = (
        draft.replace('body = ""', 'body = "B"')
        .replace('number = ""', 'number = "1"')
        .replace('decision = ""', 'decision = "returned"', 1)
    )
    other = ("b.json", client.post("/v1/validate", files=RECORD).content)
    sent = {"record": record, "reviews": ("r.toml", review), "others": other}
    result = client.post("/v1/validate", files=sent)
    assert (result.json()["review"]["decision"], len(result.json()["batch_warnings"])) == ("returned", 2)
    assert len(pages(client.post("/v1/render?short=true", files=sent).content)) <= 3
    assert is_problem(
        client.post("/v1/validate", files=sent | {"reviews": ("r.toml", review.replace("returned", "accepted", 1))}),
        422,
    )
    lines = client.post(
        "/v1/summary?format=jsonl", files=[("results", other), ("results", ("a.json", result.content))]
    ).text
    assert [json.loads(each)["decision"] for each in lines.splitlines()] == ["", "returned"]
    assert is_problem(client.post("/v1/summary", files={"results": record}), 422)
    compared = client.post("/v1/compare", files={"old": record, "new": RECORD["record"]}).json()
    assert [(each["key"], each["raw"]) for each in compared["values"]] == [("diurnal.fill", False)]


def test_a_sample_is_decided_from_results(client):
    record = vehicles.only_checked({"vehicle.vin": "SYN-1", "vehicle.family": "EV-1"})
    result = client.post("/v1/validate", files={"record": ("car.json", json.dumps(record))}).content
    files = {"results": ("result.json", result)}
    assert "un-r154-production" in [each["id"] for each in client.get("/v1/plans").json()]
    assert client.post("/v1/sample?plan=un-r154-production", files=files).json()["outcome"] == "pass"
    assert client.post("/v1/sample?plan=un-r154-production&format=pdf", files=files).content[:4] == b"%PDF"
    assert is_problem(client.post("/v1/sample?plan=nil", files=files), 422)


def test_a_laboratorys_folder(client):
    lab = [("lab", (f"lab/{each.name}", each.data)) for each in lab_folder.usual()]
    test = lab_folder.short_test()
    result = client.post("/v1/validate", files=[("record", (test.name, test.data)), *lab]).json()
    assert (result["verdict"], result["inputs"][1]["name"]) == ("conforming", "lab/equipment.json")
    survey = client.post("/v1/lab?on=2026-05-01", files=[("tests", (test.name, test.data)), *lab]).json()
    assert (survey["tests"], survey["dues"][0]["state"]) == (1, "overdue")
    short = client.post(f"/v1/procedures/{CAR}/template?format=json&answer=vehicle.run_in=3000", files=lab).json()
    assert (short["enclosure"], short["vehicle"]) == ({"id": "SHED-1"}, {"run_in": 3000})
    assert is_problem(client.post(f"/v1/procedures/{CAR}/template?answer=vehicle.run_in"), 400)
