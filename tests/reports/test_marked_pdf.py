"""The submitted PDF, handed back with marks."""

import io

import pdfplumber
import pikepdf
import pytest
from documents import CAR, pdf, summary, word

import shedcheck
from shedcheck import File
from support import VALIDATOR

FAILING = summary("<b>R-1</b>", "0.30", "1.90", "2.20")


def marked(file):
    return VALIDATOR.render(VALIDATOR.validate(file, procedure=CAR), "annotated", language="en")


def notes(data, kind):
    with pikepdf.open(io.BytesIO(data)) as document:
        page = document.pages[0]
        height = float(page.mediabox[3])
        found = [(str(each.Contents), *map(float, each.Rect)) for each in page.Annots if each.Subtype == f"/{kind}"]
    return [
        {"contents": text, "x0": x0, "x1": x1, "top": height - y1, "bottom": height - y0}
        for text, x0, y0, x1, y1 in found
    ]


def test_each_value_is_outlined_and_the_failure_is_pinned_beside_it():
    data = marked(pdf(FAILING))
    with pdfplumber.open(io.BytesIO(data)) as document:
        total = document.pages[0].search("2.20")[0]
    around = [
        each["contents"]
        for each in notes(data, "Square")
        if each["x0"] < total["x0"] < total["x1"] < each["x1"] < total["x1"] + 6
        and each["top"] < total["top"] + 2 < each["bottom"]
    ]
    assert any("2.2 g" in each for each in around)
    pins = [each for each in notes(data, "Text") if abs(each["top"] - total["top"]) < 5 and each["x0"] > total["x1"]]
    assert any(each["contents"].startswith("Fail") and "Regulation No. 83" in each["contents"] for each in pins)
    assert any("Nonconforming" in each["contents"] for each in notes(data, "Text"))


def test_a_marked_copy_reads_the_same_and_is_not_marked_twice():
    once = marked(pdf(FAILING))
    assert notes(marked(File("report.pdf", once)), "Square") == notes(once, "Square")


def test_a_word_file_cannot_be_marked():
    with pytest.raises(shedcheck.InputError, match="only a PDF can be marked"):
        marked(word(FAILING))
