"""The page's frame, and the importer's path."""

import json
import time
import zipfile
from io import BytesIO

from browser import MARKUP, choose, downloaded, opened, settled, step, zipped
from documents import pdf, summary
from european_report import european_report
from outside import SHARED, served
from playwright.sync_api import expect

from pdfs import pages
from support import VALIDATOR, example


def answer(page, day="2026-03-01", units="150"):
    page.fill("#market-date", day)
    page.fill("#annual-units", units)
    page.press("#annual-units", "Enter")
    settled(page)


def test_an_importer_gets_the_answer_and_the_letter_in_four_clicks(service):
    with opened(service.url, "zh-TW") as page:
        step(page, "start")
        began = time.monotonic()
        page.press("#path-import", "Enter")
        choose(page, "report", {"報告 <1>.pdf": european_report()})
        answer(page)
        expect(page.locator("#answer")).to_have_attribute("data-limit", "declared")
        letter = downloaded(page, "letter")
        assert time.monotonic() - began < 60
        assert len(pages(letter)) <= 2
        expect(page.locator("#answer")).to_contain_text("申報值符合臺灣的排放標準")
        step(page, "importer-answer")
        page.press("#what-was-read-summary", "Enter")
        page.evaluate("() => document.querySelectorAll('#claims details').forEach((each) => (each.open = true))")
        page.locator('[id^="claim-declared.total"]').click()
        expect(page.locator("rect.lit")).to_have_count(1)
        step(page, "importer-read")
        page.click("#change-answers")
        step(page, "importer-questions")
        page.click("#start-again")
        step(page, "importer-start")


def test_the_reply_completes_it_and_the_package_verifies(service):
    whole = example("tw-car-2008", {"report.applicant": MARKUP})
    declared, number = whole.pop("declared"), whole["report"]["number"]
    whole["vehicle"] = {
        key: value for key, value in whole["vehicle"].items() if key not in ("market_date", "annual_units")
    }
    report = pdf(summary(number, declared["hot_soak"], declared["diurnal"], declared["total"]))
    with opened(f"{service.url}/#import") as page:
        choose(page, "report", {"report.pdf": report.data})
        answer(page, "2010-03-01")
        assert VALIDATOR.validate(downloaded(page, "reply_workbook")).procedure == "tw-car-2008"
        page.reload()
        choose(page, "reply", {"reply.zip": zipped({"reply/data.xlsx": VALIDATOR.convert(whole, "xlsx")})})
        expect(page.locator("#answer")).to_have_attribute("data-limit", "within")
        page.press("#what-was-read-summary", "Enter")
        page.click("#accept")
        expect(page.locator("#answer")).to_have_attribute("data-verdict", "conforming")
        step(page, "importer-done")
        package = downloaded(page, "package")
    assert VALIDATOR.verify(package).verified
    assert zipfile.ZipFile(BytesIO(package)).read("originals/report.pdf") == report.data


def test_with_no_file_the_figures_are_typed(service):
    with opened(f"{service.url}/#import", "zh-CN") as page:
        for total, state in (("2.001", "over"), ("1.7", "declared")):
            page.click("#no-file")
            page.fill("#declared-total", total)
            answer(page, units="1000")
            expect(page.locator("#answer")).to_have_attribute("data-limit", state)
            step(page, f"importer-typed-{state}")
            assert downloaded(page, "letter").startswith(b"%PDF")
            page.click("#start-again")


def test_what_the_files_say_comes_before_what_was_typed(service):
    failing = b"Report number,R-77\nTotal emission (g),2.61\n"
    with opened(f"{service.url}/#import") as page:
        page.click("#no-file")
        page.fill("#declared-total", "1.61")
        answer(page)
        choose(page, "reply", {"total.csv": failing})
        expect(page.locator("#answer")).to_have_attribute("data-limit", "over")
        choose(page, "reply", {"other.json": json.dumps(example("tw-car-2019")).encode()})
        expect(page.locator("#answer")).to_have_attribute("data-limit", "doubt")
        expect(page.locator(".notice").first).to_contain_text("2026-01-20")
        page.click("#start-again")
        choose(page, "report", {"m.json": json.dumps(example("tw-motorcycle-2017")).encode()})
        expect(page.locator("#vehicle-motorcycle")).to_be_checked()


def test_one_of_several_tests_is_chosen(service):
    report = pdf([*summary("R-1"), None, *summary("R-2", "1.21", "1.55", "2.76")])
    with opened(f"{service.url}/#import", "zh-TW") as page:
        choose(page, "report", {"two.pdf": report.data})
        answer(page, "2013-10-05")
        step(page, "importer-several")
        page.click("#choice-0-1")
        expect(page.locator("#answer")).to_have_attribute("data-limit", "over")


def test_a_scan_is_recognised_once(service):
    scan = next(
        path for path in sorted((SHARED / "submissions/report-eu-form-scan").iterdir()) if path.suffix != ".json"
    )
    with opened(f"{service.url}/#laboratory") as page:
        seconds = []
        page.on("requestfinished", lambda each: seconds.append((each.url, each.timing["responseEnd"] / 1000)))
        choose(page, "test", {scan.name: scan.read_bytes()})
        page.select_option("#procedure", "eu-car-wltp")
        settled(page)
        page.reload()
        page.locator('[id^="claim-declared.total"]').click()
        page.fill('[id="retype-declared.total"]', "2.5")
        page.keyboard.press("Enter")
        expect(page.locator("#verdict")).not_to_have_attribute("data-verdict", "incomplete")
        step(page, "laboratory-scan")
    assert sum("/extract" in url for url, _seconds in seconds) == 1


def test_one_button_forgets_it_all(service):
    with opened(f"{service.url}/#review") as page:
        choose(page, "submissions", {"a.json": json.dumps(example("tw-car-crankcase")).encode()})
        page.select_option("#language", "zh-Hans")
        page.reload()
        expect(page.locator("#overview tbody")).to_contain_text("符合")
        page.click("#forget")
        page.click("#confirm")
        page.click("#path-review")
        expect(page.locator("#submissions-zone")).to_contain_text("Drop a zip")
        assert page.evaluate("() => localStorage.length") == 0


def test_the_page_asks_for_the_token():
    with served(SHEDCHECK_TOKEN="a-long-enough-token") as guarded, opened(f"{guarded.url}/#review") as page:
        page.fill("#token", "a-long-enough-token")
        page.press("#token", "Enter")
        expect(page.locator("#procedure option")).to_have_count(len(VALIDATOR.procedures) + 1)


def test_serve_opens_the_browser(tmp_path):
    opener = tmp_path / "browser"
    opener.write_text(f'#!/bin/sh\necho "$1" > {tmp_path}/draft && mv {tmp_path}/draft {tmp_path}/opened\n')
    opener.chmod(0o755)
    with served("--open", BROWSER=str(opener)) as service:
        deadline = time.monotonic() + 30
        while not (tmp_path / "opened").exists() and time.monotonic() < deadline:
            time.sleep(0.1)
    assert (tmp_path / "opened").read_text().strip() == f"{service.url}/"
