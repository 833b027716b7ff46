"""The reviewer's path."""

import io
import json

import openpyxl
import pytest
from browser import MARKUP, by_id, choose, downloaded, opened, settled, step, zipped
from PIL import Image
from playwright.sync_api import expect

from pdfs import pages
from support import GONE, VALIDATOR, example

CAR = "tw-car-2008"
EXCURSION = {"diurnal.log.28:33.fuel_temperature": 26}
KINDS = [{}, {"diurnal.fill": 47}, {"fuel.properties.sulfur": GONE}, {}, {"vehicle.market_date": GONE}]


def record(number, edits):
    own = {"report.number": f"SYN-{number:02}", "diurnal.readings.0.pressure": 100.9 + number / 1000}
    tree = example(CAR, {**own, **edits})
    for phase in ("diurnal", "hot_soak"):
        tree[phase]["log"][5]["temperature"] += number / 100
    tree["hot_soak"]["readings"][0]["pressure"] += number / 1000
    return tree


@pytest.fixture(scope="module")
def archive():
    files = {f"March/case {n}/test.json": json.dumps(record(n, KINDS[n % 5])) for n in range(1, 29)}
    hot = record(29, {**EXCURSION, "report.applicant": MARKUP})
    fuel = {"fuel": hot.pop("fuel")}
    files |= {
        "March/案件 29/test.xlsx": VALIDATOR.convert(hot, "xlsx"),
        "March/案件 29/油品/fuel.json": json.dumps(fuel),
    }
    return zipped({**files, "March/case 30/test.json": "{", "March/readme.txt": "Synthetic."})


def test_thirty_submissions_from_the_table_to_a_decision(service, archive):
    Image.new("RGB", (60, 30), "navy").save(logo := io.BytesIO(), "PNG")
    with opened(f"{service.url}/#review") as page:
        rows = page.locator("#overview tbody tr")
        step(page, "reviewer-start")
        page.click("#letterhead")
        page.fill("#letterhead-name", "Example Certification Centre")
        page.set_input_files("#letterhead-logo", {"name": "l.png", "mimeType": "image/png", "buffer": logo.getvalue()})
        step(page, "reviewer-letterhead")
        page.click("#confirm")
        choose(page, "submissions", {"March.zip": archive})
        expect(rows).to_have_count(30)
        step(page, "reviewer-table")
        assert page.evaluate("() => document.documentElement.scrollHeight") < 2800
        assert openpyxl.load_workbook(io.BytesIO(downloaded(page, "summary"))).worksheets[0].max_row == 31
        page.click("#sort-verdict")
        expect(rows.first).to_have_attribute("data-verdict", "unreadable")
        page.click("#only-invalid")
        expect(rows).to_have_count(7)
        page.fill("#search", "案件")
        rows.locator("a").press("Enter")

        by_id(page, "finding-diurnal.fuel_ramp").click()
        expect(page.locator("td.lit")).to_have_text("26")
        expect(page.locator(".summary")).to_contain_text(MARKUP)
        step(page, "reviewer-findings")
        page.click("#tab-result")
        page.click("#chart-0-worst")
        start, end = map(float, page.get_attribute("#chart-0 svg", "data-range").split())
        assert start <= 28 <= end < start + 20
        step(page, "reviewer-trace")

        page.click("#tab-review")
        page.fill("#review-number", "B-1")
        page.select_option("#review-decision", "accepted")
        page.click("#record")
        expect(page.locator(".review .problems")).to_contain_text("points left open: Fuel")
        by_id(page, "ruling-diurnal.fuel_ramp").select_option("returned")
        by_id(page, "ruling-diurnal.fuel_ramp-reason").fill("Explain minutes 28 to 32")
        page.select_option("#review-decision", "returned")
        page.click("#record")
        expect(page.locator("#decision")).to_have_text("Returned")
        step(page, "reviewer-review")
        page.reload()
        report = downloaded(page, "pdf")
        assert VALIDATOR.verify(report).verified and "ExampleCertificationCentre" in pages(report)[0]
        assert "Explainminutes28to32" in "".join(pages(downloaded(page, "letter")))

        page.click("#tab-compare")
        settled(page)
        choose(page, "resubmission", {"again.json": json.dumps(record(29, {"report.applicant": MARKUP})).encode()})
        expect(page.locator("#changes h3").first).to_contain_text("Raw data that was edited")
        expect(page.locator(".notice").first).to_contain_text("案件 29")
        step(page, "reviewer-comparison")
        assert downloaded(page, "comparison-pdf").startswith(b"%PDF")
        page.click("#back")
        expect(rows).to_have_count(31)


def test_folders_are_chosen_and_files_are_dropped(service, tmp_path):
    for number in (1, 3):
        (tmp_path / f"case {number}").mkdir()
        (tmp_path / f"case {number}/test.json").write_text(json.dumps(record(number, KINDS[number])))
    script = "text => { const data = new DataTransfer(); data.items.add(new File([text], '记录.json')); return data }"
    with opened(f"{service.url}/#review", "zh-CN") as page:
        page.set_input_files("#submissions-folder-input", tmp_path)
        expect(page.locator("#overview tr[data-verdict]")).to_have_count(2)
        page.dispatch_event("main", "drop", {"dataTransfer": page.evaluate_handle(script, "{")})
        expect(page.locator("#overview tr[data-verdict=unreadable]")).to_contain_text("记录.json")
        page.click("#row-1")
        page.click("#tab-review")
        by_id(page, "ruling-diurnal.fill").select_option("accepted")
        for id, text in {
            "ruling-diurnal.fill-reason": "理由",
            "ruling-diurnal.fill-reference": "函 12",
            "review-body": "机构",
            "review-number": "B-2",
        }.items():
            by_id(page, id).fill(text)
        page.select_option("#review-decision", "accepted")
        page.click("#record")
        step(page, "reviewer-accepted")
        review = downloaded(page, "review_file")
        page.select_option("#review-decision", "rejected")
        page.click("#pdf")
        expect(page.locator("#dialog")).to_contain_text("尚未登记")
    assessment = VALIDATOR.review(VALIDATOR.validate(tmp_path / "case 1/test.json"), [review])
    assert (assessment.verdict, assessment.review.decision) == ("invalid", "accepted")
