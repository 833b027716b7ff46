"""The laboratory's path."""

import io
import json
import zipfile

import openpyxl
import pytest
import small_laboratory
from browser import by_id, choose, downloaded, opened, settled, step, upload, zipped
from laboratory_files import laboratory_files
from playwright.sync_api import expect

from support import GONE, VALIDATOR, example


@pytest.fixture(scope="module")
def files():
    """The demo's files, with channels that have no names, a label that says nothing, and the applicant left out."""
    made = laboratory_files(VALIDATOR)
    book = openpyxl.load_workbook(io.BytesIO(made["form.xlsx"]))
    book.active["A4"], book.active["C2"], book.active["D2"] = "V-idx (m3)", None, None
    book.save(buffer := io.BytesIO())
    logger = made["logger.csv"].replace("SHED 氣溫,油箱油溫".encode("cp950"), b"K-one,K-two")
    return {**made, "form.xlsx": buffer.getvalue(), "logger.csv": logger}


def verdict_is(page, verdict):
    settled(page)
    expect(page.locator("#verdict")).to_have_attribute("data-verdict", verdict)


def test_a_form_is_taught_once_and_next_weeks_needs_only_the_drop(service, files):
    with opened(f"{service.url}/#laboratory", "zh-TW") as page:
        step(page, "laboratory-start")
        choose(page, "test", dict(reversed(files.items())))
        verdict_is(page, "unreadable")
        page.click("#tab-channels")
        step(page, "laboratory-channels")
        page.select_option("#channel-0-2", "temperature")
        settled(page)
        page.select_option("#channel-0-3", "fuel_temperature")
        verdict_is(page, "incomplete")

        page.click("#tab-values")
        page.locator('[id^="claim-hot_soak.readings.2.hc"]').press("Enter")
        expect(page.locator("td.lit")).to_have_attribute("data-cell", "16 2")
        step(page, "laboratory-values")
        page.click("#other-cell")
        page.keyboard.press("ArrowLeft")
        page.keyboard.press("Enter")
        settled(page)
        assert page.locator('[id^="claim-hot_soak.readings.2.hc"]').inner_text().count("B17") == 1
        page.click("#undo")
        settled(page)
        page.click('[data-cell="7 1"]')
        expect(page.locator("li.chosen")).to_contain_text("B8")
        page.click("#accept")
        settled(page)

        page.click("#tab-missing")
        page.evaluate("() => document.querySelectorAll('#panel-body details').forEach((each) => (each.open = true))")
        step(page, "laboratory-missing")
        by_id(page, "point-enclosure.volume").click()
        page.click('[data-cell="3 1"]')
        settled(page)
        by_id(page, "type-report.applicant").fill("=Example Motors")
        page.keyboard.press("Enter")
        verdict_is(page, "conforming")
        page.reload()
        verdict_is(page, "conforming")
        expect(page.locator("#claims-typed")).to_contain_text("=Example Motors")
        page.click("#tab-result")
        step(page, "laboratory-conforming")
        report = downloaded(page, "pdf")
        assessment = VALIDATOR.validate(report)
        assert (VALIDATOR.verify(report).verified, assessment.verdict) == (True, "conforming")
        assert [claim.key for claim in assessment.claims if claim.how == "typed"] == ["report.applicant"]
        assert {each.name: each.data for each in assessment.files}["form.xlsx"] == files["form.xlsx"]

        page.click("#new-test")
        page.click("#confirm")
        settled(page)
        assert zipfile.ZipFile(io.BytesIO(downloaded(page, "export"))).namelist() == ["form.toml"]
        book = openpyxl.load_workbook(io.BytesIO(files["form.xlsx"]))
        book.active["C2"], book.active["D2"] = "Applicant", "Example Motors"
        book.active.insert_rows(2)
        book.save(next_week := io.BytesIO())
        choose(page, "test", {**files, "form.xlsx": next_week.getvalue()})
        verdict_is(page, "conforming")


def test_the_records_are_kept_and_a_finding_lights_its_place(service):
    made = small_laboratory.small_laboratory(VALIDATOR)
    kept = {f"{name}.json": json.dumps(tree) for name, tree in made.items() if name.startswith("lab/")}
    test = made["tests/SYN-2026-0310/test"]
    test["preparation"]["fill"] = 47
    own = {"test.xlsx": VALIDATOR.convert(test, "xlsx"), "logger.csv": made["tests/SYN-2026-0310/logger.csv"]}
    with opened(f"{service.url}/#laboratory") as page:
        choose(page, "records", {"lab.zip": zipped(kept)})
        page.reload()
        page.click("#survey")
        expect(page.locator("#dues tbody tr")).to_have_count(4)
        step(page, "laboratory-records")
        choose(page, "test", own)
        verdict_is(page, "invalid")
        page.click("#tab-findings")
        by_id(page, "finding-preparation.fill").click()
        expect(page.locator("td.lit")).to_have_text("47")
        step(page, "laboratory-finding")
        page.select_option("#finding-status", "pass")
        by_id(page, "finding-diurnal.profile").click()
        expect(page.locator("#viewer-file")).to_have_value("logger.csv")
        expect(page.locator("td.lit").first).to_be_in_viewport()


def test_what_was_typed_does_not_pass_to_another_test(service):
    def record(number):
        return {
            "test.json": json.dumps(
                example("tw-car-2008", {"report.applicant": GONE, "report.number": number})
            ).encode()
        }

    with opened(f"{service.url}/#laboratory") as page:
        choose(page, "test", record("R-1"))
        page.click("#tab-missing")
        by_id(page, "type-report.applicant").fill("Example Motors")
        page.keyboard.press("Enter")
        verdict_is(page, "conforming")
        choose(page, "add", record("R-1"))
        verdict_is(page, "conforming")
        page.set_input_files("#add-input", [upload(*each) for each in record("R-2").items()])
        expect(page.locator("#alert")).to_contain_text("another test")
        expect(page.locator("#verdict")).to_have_attribute("data-verdict", "incomplete")
