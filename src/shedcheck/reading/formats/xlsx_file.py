"""OOXML workbooks. calamine gives the values; a scan of the XML gives what it drops: errors, formats, far cells."""

import io
import posixpath
import re
import threading
import zipfile
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from functools import partial

from msgspec import Struct
from python_calamine import CalamineSheet, CalamineWorkbook

from shedcheck.model.assessment import File
from shedcheck.model.messages import _
from shedcheck.model.record import Notice
from shedcheck.reading import limits
from shedcheck.reading.formats.sheets import (
    UNCALCULATED,
    Sheet,
    as_shown,
    column_letters,
    column_number,
    format_decimals,
)
from shedcheck.reading.formats.workbook import Workbook
from shedcheck.reading.formats.xml_file import local_name, parse_xml
from shedcheck.reading.spelling.text import error_cell

_BUILT_IN_FORMATS = {"2": "0.00", "4": "0.00", "9": "0%", "10": "0.00%", "39": "0.00", "40": "0.00"}
_CELL = re.compile(rb"<(?:\w+:)?c\s([^>]*?)(?:/>|>(.*?)</(?:\w+:)?c>)", re.DOTALL)
_REFERENCE = re.compile(rb"""\br=["']([A-Z]{1,3})(\d+)["']""")
_STYLE = re.compile(rb"""\bs=["'](\d+)["']""")
_VALUE = re.compile(rb"<(?:\w+:)?v(?:\s[^>]*)?>([^<]+)<")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_WIDE = re.compile(rb"""r=["'][A-Z]{2}""")
_FAR_REFERENCE = re.compile(rb"""r=["'][A-Z](?:[A-Z]|[5-9]\d{3}|\d{5})""")
_FAR_COLUMNS, _FAR_ROWS = 30, 5_000
_SMALL_SHEET_BYTES, _LONG_SHEET_BYTES, _NEAR_BYTES = 2**20, 2**17, 2**14


def _sheet_parts(name: str, archive: zipfile.ZipFile) -> tuple[dict[str, str], date]:
    book = parse_xml(name, archive.read("xl/workbook.xml"))
    targets = {
        each.get("Id"): each.get("Target", "") for each in parse_xml(name, archive.read("xl/_rels/workbook.xml.rels"))
    }
    members = {member.lower(): member for member in archive.namelist()}
    parts = {}
    for sheet in book.iterfind(".//{*}sheet"):
        target = targets[next(value for key, value in sheet.items() if key.endswith("}id"))]
        if "worksheets" in target or "chartsheets" not in target:
            parts[sheet.get("name")] = members[posixpath.normpath(posixpath.join("xl", target)).lstrip("/").lower()]
    settings = book.find("{*}workbookPr")
    is_1904 = settings is not None and settings.get("date1904") in ("1", "true")
    return parts, date(1904, 1, 1) if is_1904 else date(1899, 12, 30)


def _number_formats(name: str, archive: zipfile.ZipFile) -> list[str]:
    if "xl/styles.xml" not in archive.namelist():
        return []
    styles = parse_xml(name, archive.read("xl/styles.xml"))
    codes = _BUILT_IN_FORMATS | {
        each.get("numFmtId"): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    return [codes.get(each.get("numFmtId"), "") for each in styles.iterfind("{*}cellXfs/*") if local_name(each) == "xf"]


def _position(attributes: bytes) -> tuple[int, int] | None:
    match = _REFERENCE.search(attributes)
    return (int(match[2]) - 1, column_number(match[1].decode())) if match else None


def _before_gap(numbers: set[int], gap: int) -> int:
    last = 0
    for number in sorted(numbers):
        if number - last > gap:
            break
        last = number
    return last


def _holds_a_formula(xml: bytes) -> bool:
    """The letter f is rare in a sheet of numbers, and one byte is found many times faster than a pattern."""
    at = xml.find(b"f")
    while at >= 0 and not (xml[at - 1 : at] in b"<:" and xml[at + 1 : at + 2] in b" >/"):
        at = xml.find(b"f", at + 1)
    return at >= 0


def _holds_an_error(xml: bytes) -> bool:
    return b't="e' in xml or (b"'" in xml and b"t='e" in xml)


class _SheetXml(Struct):
    xml: bytes
    formats: list[str]
    strays: list[tuple[int, int]] = []
    _searched_to: int = 0

    def _is_small_and_narrow(self) -> bool:
        """Then no limit can be near, and nothing needs counting."""
        return len(self.xml) < _SMALL_SHEET_BYTES and not _FAR_REFERENCE.search(self.xml)

    def drop_strays(self, file: str) -> bool:
        """Remove cells far from the data, for which calamine would allocate the whole rectangle."""
        if self._is_small_and_narrow():
            return False
        rows = self.xml.count(b"<row") or self.xml.count(b":row ")
        limits.check(file, "cells", self.xml.count(b"</c>") or self.xml.count(b":c>"))
        limits.check(file, "rows", self.xml.count(b"</c></row>"))
        last = _REFERENCE.findall(self.xml[max(0, self.xml.rfind(b"row ") - 200) :][:100_000]) or _REFERENCE.findall(
            self.xml[-200_000:]
        )
        if not _WIDE.search(self.xml) and max((int(row) for _c, row in last), default=0) <= min(
            rows + _FAR_ROWS, limits.ROWS
        ):
            limits.check(file, "rows", rows if last else 0)
            return False
        held = [at for cell in _CELL.finditer(self.xml) if cell[2] and (at := _position(cell[1]))]
        bottom, right = _before_gap({r for r, _c in held}, _FAR_ROWS), _before_gap({c for _r, c in held}, _FAR_COLUMNS)
        limits.check(file, "rows", bottom)
        limits.check(file, "cells", (bottom + 1) * (right + 1) // 4)
        self.strays = [(row, column) for row, column in held if row > bottom or column > right]
        far = set(self.strays)
        if far:
            self.xml = _CELL.sub(lambda cell: b"" if _position(cell[1]) in far else cell[0], self.xml)
        return bool(far)

    def _format(self, attributes: bytes) -> str:
        style = _STYLE.search(attributes)
        return self.formats[int(style[1])] if style and int(style[1]) < len(self.formats) else ""

    def mend(self, sheet: Sheet) -> None:
        telling = [index for index, code in enumerate(self.formats) if isinstance(as_shown(1, code), str)]
        styled = any(b's="%d"' % index in self.xml for index in telling)
        if not (styled or _holds_a_formula(self.xml) or _holds_an_error(self.xml)):
            return
        for cell in _CELL.finditer(self.xml):
            attributes, body = cell[1], cell[2]
            if not body or not (at := _position(attributes)):
                continue
            if re.search(rb"""\bt=["']e["']""", attributes):
                shown = _VALUE.search(body)
                sheet.put(*at, error_cell(shown[1].decode(errors="replace") if shown else "#N/A"))
            elif (
                _FORMULA.search(body)
                and not _VALUE.search(body)
                and not re.search(rb"""t=["'](?:str|inlineStr)""", attributes)
            ):
                sheet.put(*at, UNCALCULATED)
            elif telling and type(value := sheet.cell(*at)) in (int, float):
                sheet.put(*at, as_shown(value, self._format(attributes)))

    def decimals(self, row: int, column: int) -> int:
        reference = f'r="{column_letters(column)}{row + 1}"'.encode()
        # Cells are mostly asked for in order, so the search goes on from the last one.
        start = self.xml.find(reference, self._searched_to, self._searched_to + _NEAR_BYTES)
        self._searched_to = start = start if start >= 0 else self.xml.find(reference)
        if start < 0:
            return 0
        return format_decimals(self._format(self.xml[self.xml.rfind(b"<", 0, start) : self.xml.find(b">", start)]))


def _comments_xml(archive: zipfile.ZipFile, part: str) -> bytes:
    folder, name = posixpath.split(part)
    try:
        link = re.search(rb"""Target=["']([^"']*comment[^"']*\.xml)""", archive.read(f"{folder}/_rels/{name}.rels"))
        return archive.read(posixpath.normpath(posixpath.join(folder, link[1].decode())).lstrip("/")) if link else b""
    except KeyError:
        return b""


def _comments(file: str, xml: bytes) -> dict[tuple[int, int], str]:
    found = parse_xml(file, xml).iterfind(".//{*}comment") if xml else ()
    places = ((_position(f'r="{each.get("ref")}"'.encode()), each) for each in found)
    return {at: "".join(text.text or "" for text in each.iterfind(".//{*}t")) for at, each in places if at}


def _repacked(archive: zipfile.ZipFile, replaced: dict[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as copy:
        for member in dict.fromkeys(archive.namelist()):
            copy.writestr(member, replaced.get(member) or archive.read(member))
    return buffer.getvalue()


def _load_aside(data: bytes, name: str) -> Callable[[], CalamineSheet | None]:
    """Begin to load one sheet on another core. If that fails, the caller loads it itself and meets the error."""
    loaded: list[CalamineSheet] = []

    def load() -> None:
        with suppress(BaseException):
            loaded.append(CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_name(name))

    def result() -> CalamineSheet | None:
        if thread.ident:
            thread.join()
        return next(iter(loaded), None)

    with suppress(RuntimeError):
        (thread := threading.Thread(target=load)).start()
    return result


def read_xlsx(file: File, archive: zipfile.ZipFile) -> Workbook:
    parts, epoch = _sheet_parts(file.name, archive)
    formats = _number_formats(file.name, archive)
    scans, trimmed, aside = {}, {}, {}
    by_size = sorted(parts, key=lambda name: -archive.getinfo(parts[name]).file_size)
    for name in by_size:
        scan = scans[name] = _SheetXml(archive.read(parts[name]), formats)
        if scan.drop_strays(file.name):
            trimmed[parts[name]] = scan.xml
        elif name == by_size[0] and len(scan.xml) > _LONG_SHEET_BYTES:
            aside[name] = _load_aside(file.data, name)
    book = CalamineWorkbook.from_filelike(io.BytesIO(_repacked(archive, trimmed) if trimmed else file.data))
    sheets, cells = {}, 0
    for name in reversed(by_size):
        loaded = (name in aside and aside[name]()) or book.get_sheet_by_name(name)
        cells += loaded.total_height * loaded.total_width
        limits.check(file.name, "cells", cells // 4)
        comments = partial(_comments, file.name, _comments_xml(archive, parts[name]))
        sheets[name] = Sheet(name, loaded.to_python(skip_empty_area=False), scans[name].decimals, comments)
        scans[name].mend(sheets[name])
    far = _("This cell lies far from the data and was not read.")
    notices = [Notice(sheets[name].at(*at), far) for name in parts for at in scans[name].strays[:3]]
    return Workbook(file.name, [sheets[name] for name in parts], epoch, notices)
