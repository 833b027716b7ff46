"""The PDF and the marked workbook."""

import io
import json
from datetime import date, datetime
from functools import cache

import openpyxl
import pikepdf
import pypdfium2
import pytest
from PIL import Image

import files
from pdfs import CAR, FAULTS, pages, pdf_of, shows
from shedcheck import Assessment, File, InputError, Stationery
from support import EVERY_PROCEDURE, VALIDATOR, check, example, example_bytes, substance

MARKUP = '=1+1 <b>&amp;</b> {x} <img src="x">'


@cache
def report():
    return pdf_of(VALIDATOR.validate(File("試驗.json", example_bytes(CAR))))


def test_page_one_tells_a_reviewer_everything():
    first, *rest = every = pages(pdf_of(check(CAR, FAULTS)))
    assert shows(
        first,
        "範例實驗室",
        "Invalid",
        "無效",
        "≤ 2 g",
        str(example(CAR)["declared"]["total"]),
        "47 %",
        "肆、三、(一)、4",
        "民國115年3月20日",
        "2026-03-20",
        "Synthetic",
        "SYN-2026-0310",
    )
    assert all(
        shows(page, "Report number: V20260320-", f"{number} of {len(every)}") for number, page in enumerate(every, 1)
    )
    assert shows(rest[-1], "End of report")


@pytest.mark.parametrize(
    ("language", "present", "absent"),
    [("zh-Hant", "熱靜置", "热浸"), ("zh-Hans", "热浸", "熱靜置"), ("en", "Hot soak", "熱靜置")],
)
def test_each_script_has_its_own_terms(language, present, absent):
    text = "".join(pages(pdf_of(check(CAR), language=language)))
    assert shows(text, present, "Hot soak")
    assert absent not in text


@pytest.mark.parametrize("procedure", EVERY_PROCEDURE)
def test_every_procedure_draws_full_and_empty(procedure):
    full = check(procedure)
    text = "".join(pages(pdf_of(full)))
    assert shows(
        text,
        "Conforming",
        full.inputs[0].sha256[:16],
        *(result.reported for result in full.results.values() if result.headline),
    )
    assert full.charts or full.highlights or procedure in ("us-diesel-ftp", "us-diesel-heavy-duty")
    assert not set(text) & {"\x00", "\ufffd", "□"}
    assert shows(pages(pdf_of(VALIDATOR.validate({"procedure": procedure})))[0], "Incomplete")


def test_users_text_stays_text_and_long_names_wrap():
    assessment = check(CAR, {"report.applicant": MARKUP, "vehicle.model": "W" * 400, "report.laboratory": "堃喆㐀😀"})
    pdf = pdf_of(assessment)
    assert shows("".join(pages(pdf)), MARKUP, "堃喆㐀", "U+1F600")
    page = pypdfium2.PdfDocument(pdf)[0]
    text = page.get_textpage()
    assert max(text.get_charbox(n)[2] for n in range(text.count_chars())) < page.get_width() - 20
    book = openpyxl.load_workbook(io.BytesIO(VALIDATOR.convert(example(CAR, {"report.applicant": MARKUP}), "xlsx")))
    assert (files.value_cell(book, "report.applicant").value, files.value_cell(book, "report.applicant").data_type) == (
        MARKUP,
        "s",
    )


def test_the_same_input_and_date_give_the_same_bytes():
    assessment = VALIDATOR.validate(File("試驗.json", example_bytes(CAR)))
    assert pdf_of(assessment) == report() != VALIDATOR.render(assessment, issued=date(2026, 3, 21))


def test_attachments_bookmarks_and_fonts():
    with pikepdf.open(io.BytesIO(report())) as document:
        attached = {name: spec.get_file().read_bytes() for name, spec in document.attachments.items()}
        assert attached.pop("試驗.json") == example_bytes(CAR)
        assert Assessment.from_dict(json.loads(*attached.values())).verdict == "conforming"
        assert len(document.open_outline().root) > 3
        assert all(
            "/FontFile2" in font.FontDescriptor
            for page in document.pages
            for _name, font in page.Resources.Font.items()
        )


def test_stationery(tmp_path):
    Image.new("RGBA", (80, 40), "navy").save(tmp_path / "logo.png")
    (tmp_path / "paper.toml").write_text(
        'name = "甲 <Centre>"\naddress = "1 Road"\nfooter = "Foot"\nsignatories = ["Chief"]\nlogo = "logo.png"',
        encoding="utf-8",
    )
    pdf = pdf_of(check(CAR), stationery=Stationery.load(tmp_path / "paper.toml"))
    assert shows(pages(pdf)[0], "甲 <Centre>", "1 Road", "Foot", "Chief")
    assert b"/Image" in pdf
    for text in ('logo = "../elsewhere.png"', "nam = 1", 'logo = "paper.toml"'):
        (tmp_path / "paper.toml").write_text(text)
        with pytest.raises(InputError):
            pdf_of(check(CAR), stationery=Stationery.load(tmp_path / "paper.toml"))


def test_the_marked_workbook():
    data = VALIDATOR.convert(example(CAR, {**FAULTS, "report.applicant": MARKUP}), "xlsx")
    assessment = VALIDATOR.validate(File("a.xlsx", data))
    marked = VALIDATOR.render(assessment, "annotated")
    book = openpyxl.load_workbook(io.BytesIO(marked))
    cell = files.value_cell(book, "diurnal.fill")
    assert cell.fill.fgColor.rgb != files.value_cell(book, "preparation.fill").fill.fgColor.rgb
    assert shows("".join(cell.comment.text.split()), "40 ± 2 %", "Tank fill", "日間蒸發")
    links = [each.hyperlink.location for row in book.worksheets[0].iter_rows() for each in row if each.hyperlink]
    assert any(link.endswith(f"!{cell.coordinate}") for link in links)
    assert "Sulfur" in str(list(book.worksheets[0].values))
    assert substance(VALIDATOR.validate(marked)) == substance(assessment)


def test_a_corrected_workbook_loses_its_marks():
    marked = VALIDATOR.render(
        VALIDATOR.validate(VALIDATOR.convert(example(CAR, {"diurnal.fill": 47}), "xlsx")), "annotated"
    )
    book = openpyxl.load_workbook(io.BytesIO(marked))
    files.value_cell(book, "diurnal.fill").value = 40
    again = openpyxl.load_workbook(io.BytesIO(VALIDATOR.render(VALIDATOR.validate(files.saved(book)), "annotated")))
    assert (files.value_cell(again, "diurnal.fill").comment, again.sheetnames) == (None, book.sheetnames)


def test_the_timeline_runs_from_sealing_and_is_drawn():
    assessment, soak = check(CAR), example(CAR)["hot_soak"]
    step = next(each for each in assessment.timeline if each.rule == "hot_soak.duration")
    typed = (soak.get("sealed_at", soak["readings"][0]["time"]), soak["readings"][-1]["time"])
    assert [datetime.fromisoformat(time) for time in (step.start, step.end)] == list(map(datetime.fromisoformat, typed))
    assert shows("".join(pages(report())), "Timeline")
    assert not VALIDATOR.validate({"procedure": CAR}).timeline
