"""The web page in Chromium. Screenshots go to build/screenshots."""

import json
import shutil
import zipfile

import pytest
from outside import ROOT, served
from playwright.sync_api import expect, sync_playwright

from support import GONE, VALIDATOR, example, example_bytes

MARKUP = '<img src=x onerror="document.title=1">'
FAULTS = {
    "diurnal.fill": 47,
    "fuel.properties.sulfur": GONE,
    "report.applicant": MARKUP,
    "diurnal.log.30.fuel_temperature": 26,
}
expect.set_options(timeout=60_000)


def upload(name, data):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": data}


@pytest.fixture
def page(service):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page, troubles = browser.new_page(locale="zh-TW", viewport={"width": 1100, "height": 800}), []
        page.on("pageerror", troubles.append)
        page.on(
            "request",
            lambda request: (
                request.url.startswith(("http://127.0.0.1:", "blob:", "data:")) or troubles.append(request.url)
            ),
        )
        page.goto(service.url)
        yield page
        browser.close()
    assert troubles == []


def downloaded(page, selector):
    with page.expect_download(timeout=60_000) as download:
        page.locator(selector).first.press("Enter")
    return download.value


def screenshot(page, name):
    page.screenshot(path=ROOT / f"build/screenshots/{name}.png", full_page=True)


def test_an_importer_finds_the_template_by_keyboard(page):
    page.fill("[name=market_date]", "2013-01-15")
    page.locator("[name=annual_units]").press("Enter")
    expect(page.locator("#answers")).to_contain_text("tw-car-2012")
    template = downloaded(page, "#template")
    assert (template.suggested_filename, VALIDATOR.validate(template.path()).procedure) == (
        "tw-car-2012.xlsx",
        "tw-car-2012",
    )
    with page.expect_file_chooser() as chooser:
        page.locator("#choose").press("Enter")
    chooser.value.set_files(template.path())
    expect(page.locator("article")).to_have_attribute("data-verdict", "incomplete")
    expect(page.locator("article")).to_be_focused()
    screenshot(page, "importer")


def test_a_reviewer_checks_several_files(page):
    failing = VALIDATOR.convert(example("tw-car-2008", FAULTS), "xlsx")
    page.set_input_files(
        "#records", [upload("蒸發 <試驗>.xlsx", failing), upload("曲軸箱.json", example_bytes("tw-car-crankcase"))]
    )
    expect(page.locator("article")).to_have_count(2)
    card = page.locator("article").first
    for text in ("蒸發 <試驗>.xlsx", "無效", "47 %", MARKUP):
        expect(card).to_contain_text(text)
    assert (page.title(), page.locator("article img").count(), card.locator("svg").count()) == ("shedcheck", 0, 1)
    screenshot(page, "reviewer")

    card.locator(".all-findings summary").click()
    card.locator(".all-findings select").select_option("fail")
    expect(card.locator(".findings li:visible")).to_have_count(2)
    card.locator("[type=search]").fill("fuel_ramp")
    expect(card.locator(".findings li:visible")).to_have_count(1)

    assert VALIDATOR.verify(downloaded(page, "[data-report=pdf]").path()).verified
    assert VALIDATOR.validate(downloaded(page, "[data-report=annotated]").path()).verdict == "invalid"
    assert any("曲軸箱" in name for name in zipfile.ZipFile(downloaded(page, "#package").path()).namelist())


def test_dropped_files_on_a_narrow_screen(page):
    page.set_viewport_size({"width": 360, "height": 700})
    page.select_option("#language", "zh-Hans")
    script = "texts => { const data = new DataTransfer(); texts.forEach((text, n) => data.items.add(new File([text], `记录${n}.json`))); return data }"
    dropped = page.evaluate_handle(script, [json.dumps(example("tw-car-2008", FAULTS)), "{"])
    page.dispatch_event("#drop", "drop", {"dataTransfer": dropped})
    expect(page.locator("[data-verdict=unreadable]")).to_be_visible()
    expect(page.locator("[data-verdict=invalid]")).to_contain_text("热浸")
    assert page.evaluate("() => document.documentElement.scrollWidth") <= 360
    screenshot(page, "narrow")


def test_the_page_asks_for_the_token(page):
    with served(SHEDCHECK_TOKEN="a-long-enough-token") as guarded:
        page.goto(guarded.url)
        page.fill("#token", "a-long-enough-token")
        page.press("#token", "Tab")
        expect(page.locator("#procedure option")).to_have_count(len(VALIDATOR.procedures))
