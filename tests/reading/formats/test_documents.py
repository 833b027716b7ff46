"""PDF and Word files: what is read from them, and what is refused."""

import io
import subprocess
import sys
import zlib

import pikepdf
import pytest
from documents import CAR, pdf, scan, summary, values, word
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import OxmlElement
from PIL import Image
from reportlab.pdfgen.canvas import Canvas

from shedcheck import File
from shedcheck.reading.formats.documents import pdf_file, scans
from support import VALIDATOR, finding, problems

STATED = {"report.number": "R-1", "declared.hot_soak": 0.21, "declared.diurnal": 0.55, "declared.total": 0.76}
LINES = ["Report number : R-1", "Hot soak loss : 0,21 g", "Diurnal loss : 550 mg", "Total emission : 0,76 g"]
SENTENCES = [
    "Report number: R-1",
    "The hot soak loss was 0.21 g and the diurnal loss was 0.55 g. The total emission was 0.76 g.",
    "The previous total emission was 0.91 g. The total emission shall not exceed 2 g.",
]


@pytest.mark.parametrize(
    "file",
    [
        pdf(summary()),
        pdf(summary(), ruled=False),
        word(summary()),
        pdf(LINES),
        word(LINES),
        pdf(SENTENCES),
        word(SENTENCES),
    ],
    ids=["ruled", "unruled", "word", "lines", "word lines", "sentences", "word sentences"],
)
def test_the_same_figures_in_each_layout(file):
    assert values(file) == pytest.approx(STATED)


def test_places():
    def place(file):
        return next(
            each.place for each in VALIDATOR.validate(file, procedure=CAR).claims if each.key == "declared.total"
        )

    assert place(word(summary())) == "table 1, row 4, column 2"
    assert place(word(LINES)) == "paragraph 4"
    assert place(pdf(["Cover", None, *summary()])).startswith("page 2 [")


def test_a_converted_figure_is_shown_both_ways():
    assert VALIDATOR.validate(pdf(LINES), procedure=CAR).value_of("declared.diurnal") == "0.55 g (550 mg)"


def test_a_fuel_certificates_limits_are_no_results_even_on_its_second_page():
    head = ["Property", "Unit", "Min.", "Max.", "Result"]
    first = [head, ["RON", "", "95.0", "", "96.4"], ["Sulphur", "mg/kg", "", "10", ""]]
    second = [head, ["DVPE", "kPa", "56.0", "60.0", "57.6"], ["Benzene", "% v/v", "", "1.0", "0.2"]]
    found = values(pdf(["Certificate of analysis", "Date of issue: 2026-01-05", first, None, second]))
    assert found == {
        "fuel.properties.ron": 96.4,
        "fuel.properties.vapour_pressure": 57.6,
        "fuel.properties.benzene": 0.2,
    }


@pytest.mark.parametrize("way", ["strike", "hidden"])
def test_words_struck_out_and_hidden_text_is_not_read(way):
    def correct(document):
        paragraph = document.tables[0].cell(3, 1).paragraphs[0]
        setattr(paragraph.runs[0].font, way, True)
        paragraph.add_run("2.31")

    assert values(word(summary(), change=correct))["declared.total"] == 2.31


def test_text_that_a_style_hides_or_that_is_white_on_white_is_not_read():
    def hide(document):
        style = document.styles.add_style("Old", WD_STYLE_TYPE.CHARACTER)
        style.font.strike = True
        document.tables[0].cell(3, 1).paragraphs[0].runs[0].style = style

    for file in (word(summary(), change=hide), pdf([*LINES[:3], 'Total emission : <font color="white">0.76 g</font>'])):
        assert "declared.total" not in values(file)


def test_a_figure_with_a_comment_is_left_out_and_named():
    def query(document):
        document.tables[0].cell(3, 1).paragraphs[0]._p.append(OxmlElement("w:commentRangeStart"))

    assessment = VALIDATOR.validate(word(summary(), change=query), procedure=CAR)
    assert (assessment.value_of("declared.total"), "comment" in finding(assessment, "data.all_read").message) == (
        "",
        True,
    )


def test_a_struck_out_figure_in_a_pdf_is_left_out_and_named():
    assessment = VALIDATOR.validate(pdf([*LINES[:3], "Total emission : <strike>0.76 g</strike>"]), procedure=CAR)
    assert not assessment.value_of("declared.total")
    assert "struck out" in finding(assessment, "data.all_read").message


def resaved(change=lambda document: None, **options):
    document, buffer = pikepdf.open(io.BytesIO(pdf(summary()).data)), io.BytesIO()
    change(document)
    document.save(buffer, **options)
    return File("report.pdf", buffer.getvalue())


def test_a_pdf_that_only_forbids_changes_is_read():
    assert values(resaved(encryption=pikepdf.Encryption(owner="secret", user=""))) == STATED


def test_what_was_typed_into_a_form_is_read():
    buffer = io.BytesIO()
    page = Canvas(buffer)
    for top, label, typed in ((700, "Hot soak loss (g)", "0.21"), (670, "Total emission (g)", "2.4")):
        page.drawString(70, top, label)
        page.acroForm.textfield(name=label, value=typed, x=250, y=top - 5, width=80, height=18)
    page.showPage()
    page.save()
    assert values(File("form.pdf", buffer.getvalue())) == {"declared.hot_soak": 0.21, "declared.total": 2.4}


def many_pages(document):
    for _page in range(200):
        document.add_blank_page()


def endless_drawing(document):
    document.pages[0].Contents = document.make_stream(zlib.compress(b" " * (17 << 20)), Filter=pikepdf.Name.FlateDecode)


def huge_picture(document):
    picture = document.make_stream(b"", Subtype=pikepdf.Name.Image, Width=11_000, Height=11_000)
    document.pages[0].Resources.XObject = pikepdf.Dictionary(Im=picture)


def picture(size, ending="PNG", pages=1):
    buffer, page = io.BytesIO(), Image.new("1", size, 1)
    page.save(buffer, ending, **({"save_all": True, "append_images": [page] * (pages - 1)} if pages > 1 else {}))
    return File("scan", buffer.getvalue())


REFUSED = {
    "password": lambda: resaved(encryption=pikepdf.Encryption(owner="secret", user="secret")),
    "cut off": lambda: File("report.pdf", pdf(summary()).data[:-200]),
    "damaged": lambda: File("report.docx", word(summary()).data[:-200]),
    "more than 200 pages": lambda: resaved(many_pages),
    "bytes of text and drawings": lambda: resaved(endless_drawing),
    "120,000,000 pixels": lambda: resaved(huge_picture),
    "pixels in one picture": lambda: picture((11_000, 11_000)),
    "more than 40 scanned pages": lambda: picture((8, 8), "TIFF", 41),
}


@pytest.mark.parametrize("words", REFUSED)
def test_a_refusal_says_why(words):
    assert words in problems(REFUSED[words](), procedure=CAR)[0].message


@pytest.fixture
def _no_extra(monkeypatch):
    for module in (scans, pdf_file):
        monkeypatch.setattr(module, "has_ocr", lambda: False)


@pytest.mark.usefixtures("_no_extra")
@pytest.mark.parametrize("name", ["scan.png", "scan.jpg", "scan.tiff", "scan.pdf"])
def test_a_scan_says_how_to_get_the_extra(name):
    assert "pip install 'shedcheck[ocr]'" in problems(scan(summary(), name), procedure=CAR)[0].message


@pytest.mark.usefixtures("_no_extra")
def test_a_picture_page_among_text_is_named():
    photograph = pikepdf.open(io.BytesIO(scan(["Total emission : 9 g"], "scan.pdf").data))
    assessment = VALIDATOR.validate(resaved(lambda document: document.pages.extend(photograph.pages)), procedure=CAR)
    assert assessment.value_of("declared.total") == "0.76 g"
    assert "page 2" in finding(assessment, "data.all_read").message


def test_a_workbook_loads_none_of_these_libraries():
    code = (
        "import shedcheck, sys; v = shedcheck.Validator(); v.validate(v.template('eu-car-crankcase', example=True));"
        "print(*sorted({'pdfplumber', 'pdfminer', 'docx', 'pypdfium2', 'pikepdf', 'rapidocr', 'cv2'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "\n"
