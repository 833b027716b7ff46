"""The web page in Chromium. Screenshots go to build/screenshots."""

import io
import re
import shutil
import zipfile
from contextlib import contextmanager
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe
from outside import ROOT
from playwright.sync_api import expect, sync_playwright

WIDE, PHONE = {"width": 1360, "height": 860}, {"width": 360, "height": 740}
MARKUP = '<img src=x onerror="document.title=1">'
expect.set_options(timeout=30_000)


@contextmanager
def opened(url, locale="en-GB"):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page, troubles = browser.new_page(locale=locale, viewport=WIDE), []
        page.on("pageerror", troubles.append)
        page.on("console", lambda said: "Content Security Policy" in said.text and troubles.append(said.text))
        own = ("http://127.0.0.1:", "blob:", "data:")
        page.on("request", lambda request: request.url.startswith(own) or troubles.append(request.url))
        page.goto(url)
        try:
            yield page
        finally:
            page.screenshot(path=ROOT / "build/screenshots/last.png")
            browser.close()
            assert troubles == []


def settled(page):
    page.wait_for_timeout(30)
    expect(page.locator("main[aria-busy]")).to_have_count(0, timeout=120_000)
    assert page.locator("#alert").inner_text() == ""


def step(page, name):
    """At both widths: a screenshot, nothing wider than the screen, nothing serious for axe, and no word of flags."""
    settled(page)
    for label, size in (("phone", PHONE), ("wide", WIDE)):
        page.set_viewport_size(size)
        page.screenshot(path=ROOT / f"build/screenshots/{name}-{label}.png", full_page=True)
        assert page.evaluate("() => document.documentElement.scrollWidth") <= size["width"]
        violations = Axe().run(page).response["violations"]
        serious = [(v["id"], v["nodes"][0]["html"]) for v in violations if v["impact"] in ("serious", "critical")]
        assert serious == []
    shown = page.locator("main").inner_text()
    for document in page.locator("#viewer-frame").all_inner_texts():
        shown = shown.replace(document, "")
    assert not re.findall(r".*(?:--[a-z]+|shedcheck [a-z]+|undefined|\[object|\{\w+\}).*", shown)
    assert page.locator("main img").count() == 0


def upload(name, data):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": data}


def choose(page, id, files):
    """By the keyboard."""
    with page.expect_file_chooser() as chooser:
        page.locator(f"#{id}").press("Enter")
    chooser.value.set_files([upload(*each) for each in files.items()])
    settled(page)


def zipped(files):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def downloaded(page, id):
    with page.expect_download(timeout=120_000) as download:
        page.locator(f"#{id}").press("Enter")
    return Path(download.value.path()).read_bytes()


def by_id(page, id):
    return page.locator(f'[id="{id}"]')
