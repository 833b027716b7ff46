"""Files as other programs save them, and files that must be refused."""

import io
import re
import zipfile
from functools import cache

import openpyxl
import pytest
from lxml import etree
from msoffcrypto.format.ooxml import OOXMLFile

import files
from shedcheck import File
from support import VALIDATOR, example, example_bytes, finding, problems, substance

CAR = "tw-car-2008"


@cache
def clean(procedure=CAR):
    return substance(VALIDATOR.validate(example_bytes(procedure)))


def read(data):
    return substance(VALIDATOR.validate(File("misleading.txt", data)))


def strict(_name, data):
    for old, new in (
        (
            b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
            b"http://purl.oclc.org/ooxml/spreadsheetml/main",
        ),
        (
            b"http://schemas.openxmlformats.org/officeDocument/2006/relationships",
            b"http://purl.oclc.org/ooxml/officeDocument/relationships",
        ),
    ):
        data = data.replace(old, new)
    return data


def in_1904(book):
    book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904
    return files.saved(book)


SAVED_AS = {
    "xls": files.as_xls,
    "html": files.as_html,
    "spreadsheetml": files.as_spreadsheet_ml,
    "csv": lambda book: files.delimited(book).encode(),
    "csv with a mark": lambda book: files.delimited(book, ";").encode("utf-8-sig"),
    "tsv in utf-16": lambda book: files.delimited(book, "\t").encode("utf-16"),
    "utf-16 without a mark": lambda book: files.delimited(book, "\t").encode("utf-16-le"),
    "gb18030": lambda book: files.delimited(book).encode("gb18030"),
    "strict": lambda book: files.rezipped(files.saved(book), strict),
    "xlsm": lambda book: files.rezipped(
        files.saved(book),
        lambda _n, d: d.replace(
            b"openxmlformats-officedocument.spreadsheetml.sheet.main", b"ms-excel.sheet.macroEnabled.main"
        ),
    ),
    "wrong dimension": lambda book: files.rezipped(
        files.saved(book), lambda _n, d: re.sub(rb'<dimension ref="[^"]+"', b'<dimension ref="A1"', d)
    ),
    "1904": in_1904,
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_saved_by_another_program(form):
    assert read(SAVED_AS[form](files.book_of())) == clean()


@pytest.mark.parametrize(
    ("encoding", "text"),
    [("big5", "測試程序,tw-car-2008\n申請人,臺灣汽車\n"), ("gbk", "试验规程,tw-car-2008\n委托单位,台湾汽车\n")],
)
def test_legacy_encodings(encoding, text):
    assert VALIDATOR.validate(text.encode(encoding)).value_of("report.applicant") == text.split(",")[-1].strip()


@pytest.mark.parametrize("encoding", ["UTF-16", "Big5", "GBK"])
def test_xml_in_a_declared_encoding_with_a_namespace(encoding):
    root = etree.fromstring(example_bytes(CAR, "xml").replace(b"<record", b'<record xmlns="urn:example:lab"', 1))
    body = etree.tostring(root, encoding="unicode")
    assert read(f'<?xml version="1.0" encoding="{encoding}"?>{body}'.encode(encoding, "xmlcharrefreplace")) == clean()


def test_a_rearranged_workbook():
    book = files.book_of()
    for number, sheet in enumerate(book):
        for merged in list(sheet.merged_cells.ranges):
            sheet.unmerge_cells(str(merged))
        sheet.insert_rows(1, 3)
        sheet.insert_cols(1)
        sheet["B1"] = "Example Laboratory, form 7"
        sheet.merge_cells("B1:E1")
        sheet.title = f"Sheet{number}"
    book._sheets.reverse()
    assert read(files.saved(book)) == clean()


def test_one_stray_far_off_cell_is_an_ordinary_file():
    book = files.book_of()
    book.worksheets[0]["XFD1048576"] = "x"
    assessment = VALIDATOR.validate(files.saved(book))
    assert assessment.verdict == "conforming"
    assert "XFD1048576" in assessment.having("warning")[0].message


@pytest.mark.parametrize(("value", "words"), [("#DIV/0!", "#DIV/0!"), ("=20+20", "formula"), ("forty", "number")])
def test_a_cell_without_a_usable_value_is_named(value, words):
    book = files.book_of()
    cell = files.value_cell(book, "diurnal.fill")
    cell.value = value
    (problem,) = problems(File("a.xlsx", files.saved(book)))
    assert (problem.file, problem.place.endswith(cell.coordinate), words in problem.message) == ("a.xlsx", True, True)


def test_percent_format_and_a_formula_with_its_cached_value():
    book = files.book_of()
    percent = files.value_cell(book, "diurnal.fill")
    percent.value, percent.number_format = 0.4, "0%"
    files.value_cell(book, "preparation.fill").value = "=20+20"
    cached = files.rezipped(
        files.saved(book), lambda _n, data: re.sub(rb"(<f>20\+20</f>)<v ?/?>(</v>)?", rb"\1<v>40</v>", data)
    )
    assert read(cached) == clean()


def test_protected_cut_off_and_foreign_files_are_named():
    data, protected = example_bytes(CAR, "xlsx"), io.BytesIO()
    OOXMLFile(io.BytesIO(data)).encrypt("secret", protected)
    for broken, words in (
        (protected.getvalue(), "password"),
        (data[:-900], "cut off"),
        (example_bytes(CAR, "xml")[:-90], "cut off"),
        (example_bytes(CAR)[:-90], "cut off"),
        (b"", "empty"),
        (b"%PDF-1.7\n\x00\xff", "cut off"),
        (b"GIF89a" + bytes(range(200)), "not a workbook"),
        (b"a,b\n1,2\n", "No record was found"),
    ):
        assert words in problems(broken)[0].message


def test_xml_loads_no_entity(tmp_path):
    (tmp_path / "secret").write_text("classified")
    xml = f'<!DOCTYPE record [<!ENTITY e SYSTEM "{(tmp_path / "secret").as_uri()}">]><record><procedure>{CAR}</procedure><report><number>&e;</number></report></record>'
    (problem,) = problems(xml.encode())
    assert "classified" not in str(problem)


def test_limits_refuse():
    bomb = io.BytesIO(example_bytes(CAR, "xlsx"))
    with (
        zipfile.ZipFile(bomb, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/worksheets/sheet99.xml", "w") as member,
    ):
        for _ in range(257):
            member.write(b" " * (1 << 20))
    for data, words in (
        (bomb.getvalue(), "unpacked"),
        (b"[" * 100_000, "nesting"),
        (b"<a>" * 100 + b"</a>" * 100, "nesting"),
        (b"1,2\n" * 600_001, "rows"),
        (b"<html><table>" + b"<tr>" * 600_001 + b"</table>", "rows"),
        (b"," * 4_100_000 + b"1\n", "cells"),
        (b" " * (128 << 20) + b"1", "bytes"),
    ):
        assert words in problems(data)[0].message


def test_a_record_never_causes_another_file_to_be_read(tmp_path):
    (tmp_path / "log.csv").write_text("time,temperature\n2026-03-10 09:00,25\n")
    assert problems(example(CAR, {"diurnal.log": str(tmp_path / "log.csv")}))[0].place == "/diurnal/log"


@pytest.mark.parametrize("save", [files.saved, files.as_xls])
@pytest.mark.parametrize(
    ("value", "shown_as", "found"),
    [
        (0.003, '0.000" %"', "0.003 % = 30 mg/kg"),
        (5, '">"0', ">5 mg/kg"),
        (5, "\\<0", "<5 mg/kg"),
        (5, "#,##0.0_);[Red](0)", "5 mg/kg"),
    ],
)
def test_a_unit_or_bound_in_the_number_format(save, value, shown_as, found):
    book = files.book_of()
    cell = files.value_cell(book, "fuel.properties.sulfur")
    cell.value, cell.number_format = value, shown_as
    assert finding(VALIDATOR.validate(save(book)), "fuel.sulfur").found == found
