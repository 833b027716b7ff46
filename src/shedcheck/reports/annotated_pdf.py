"""The submitted PDF handed back: what was read is outlined, and each finding is pinned to its place."""

import io
import re
from collections.abc import Iterator
from typing import Any

import pikepdf
from pikepdf import Array, Dictionary, Name

from shedcheck.model.assessment import Assessment, File, Finding
from shedcheck.model.messages import _
from shedcheck.reading.formats.documents.pdf_checks import opened
from shedcheck.reading.spelling.text import printable
from shedcheck.reports import words
from shedcheck.reports.report import ReportOptions, Wording

_RECTANGLE = re.compile(r"page (\d+) \[(-?\d+), (-?\d+), (-?\d+), (-?\d+)\]")
_AUTHOR = "shedcheck"
_READ, _INFERRED = (0.1, 0.45, 0.8), (0.55, 0.25, 0.75)
_COLOURS = {"fail": (0.85, 0.1, 0.1), "error": (0.85, 0.1, 0.1), "missing": (0.95, 0.55, 0), "warning": (0.9, 0.75, 0)}
_PIN, _MOST_PINS = 11, 6
_Rectangle = tuple[float, float, float, float]


def _places(place: str) -> Iterator[tuple[int, _Rectangle]]:
    """None for a place in a part, which begins with that file's name."""
    for match in _RECTANGLE.finditer(place) if _RECTANGLE.match(place) else ():
        yield int(match[1]) - 1, (float(match[2]), float(match[3]), float(match[4]), float(match[5]))


class _Marker:
    def __init__(self, pdf: pikepdf.Pdf) -> None:
        self._pdf, self._pins = pdf, dict[tuple[int, _Rectangle], int]()
        for page in pdf.pages:
            earlier = page.obj.get("/Annots") or Array()
            page.obj.Annots = Array(
                each for each in iter(earlier) if isinstance(each, Dictionary) and each.get("/T") != _AUTHOR
            )

    def _on_page(self, page: pikepdf.Page, shown: _Rectangle) -> _Rectangle:
        """From the page as it is shown to its own coordinates."""
        x0, y0, x1, y1 = (float(each) for each in iter(page.mediabox))
        left, bottom, right, top = min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)
        turns = int(page.obj.get("/Rotate", 0)) // 90 % 4
        corners = [
            [(left + x, top - y), (left + y, bottom + x), (right - x, bottom + y), (right - y, top - x)][turns]
            for x, y in (shown[:2], shown[2:])
        ]
        xs, ys = zip(*corners, strict=True)
        return min(xs), min(ys), max(xs), max(ys)

    def _add(
        self, index: int, shown: _Rectangle, colour: tuple[float, ...], text: str, drawing: str, **entries: Any
    ) -> None:
        page = self._pdf.pages[index]
        x0, y0, x1, y1 = self._on_page(page, shown)
        rgb = " ".join(map(str, colour))
        content = f"{rgb} RG {rgb} rg " + drawing.format(width=x1 - x0 - 1, height=y1 - y0 - 1)
        look = self._pdf.make_stream(
            content.encode(), Type=Name.XObject, Subtype=Name.Form, BBox=[0, 0, x1 - x0, y1 - y0]
        )
        note = Dictionary(
            Type=Name.Annot,
            Rect=[x0, y0, x1, y1],
            C=list(colour),
            T=_AUTHOR,
            Contents=printable(text),
            F=4,
            AP=Dictionary(N=look),
            **entries,
        )
        page.obj.Annots.append(self._pdf.make_indirect(note))

    def outline(self, index: int, box: _Rectangle, colour: tuple[float, ...], text: str, margin: float = 1.5) -> None:
        shown = box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin
        self._add(index, shown, colour, text, "0.9 w 0.5 0.5 {width} {height} re S", Subtype=Name.Square)

    def pin(self, index: int, box: _Rectangle, colour: tuple[float, ...], text: str) -> None:
        earlier = self._pins[index, box] = self._pins.get((index, box), -1) + 1
        left, top = box[2] + 5 + earlier * (_PIN + 2), (box[1] + box[3] - _PIN) / 2
        mark = "0.5 0.5 {width} {height} re f 1 g 4.7 4.4 1.6 4.6 re f 4.7 1.9 1.6 1.6 re f"
        self._add(index, (left, top, left + _PIN, top + _PIN), colour, text, mark, Subtype=Name.Text, Name=Name.Comment)


def _corner(page: pikepdf.Page) -> _Rectangle:
    """At the top left of what is shown, which a crop box may make less than the page."""
    media, crop = ([float(each) for each in iter(box)] for box in (page.mediabox, page.cropbox))
    insets = [abs(crop[n] - media[n]) for n in (0, 1, 2, 3)]
    turns = int(page.obj.get("/Rotate", 0)) // 90 % 4
    left, top = insets[turns] + 10, insets[turns - 1] + 15
    return left, top, left, top + _PIN


def _told(finding: Finding, say: Wording) -> str:
    return "\n".join([say.both(words.STATUSES[finding.status]), *say.lines(finding.message), finding.clause])


def write_annotated_pdf(file: File, assessment: Assessment, options: ReportOptions) -> bytes:
    say, buffer = Wording([assessment], options.language, options.catalog), io.BytesIO()
    with opened(file) as pdf:
        marker, unplaced = _Marker(pdf), list[str]()
        for claim in assessment.claims:
            text = f"{say.both(claim.label)}: {say.both(claim.value)}\n{say.both(words.HOW[claim.how])}"
            for index, box in _places(claim.place):
                marker.outline(index, box, _INFERRED if claim.how == "inferred" else _READ, text)
        for finding in (
            *assessment.having("fail", "error"),
            *words.undecided(assessment),
            *assessment.having("warning"),
        ):
            # The outlines already show what was inferred.
            places = [
                each for source in finding.sources for each in _places(source) if finding.rule != "data.confirmed"
            ]
            for index, box in list(dict.fromkeys(places))[:_MOST_PINS]:
                marker.pin(index, box, _COLOURS[finding.status], _told(finding, say))
                if finding.status == "fail":
                    marker.outline(index, box, _COLOURS["fail"], _told(finding, say), 3)
            unplaced += [] if places else [_told(finding, say)]
        needed = [say.both(need.label, " / ") for need in words.still_needed(assessment)]
        summary = [f"{say.both(_('Verdict'))}: {say.both(words.VERDICTS[assessment.verdict])}", *unplaced]
        summary += ["\n".join([say.both(_("Still needed")), *needed])] * bool(needed)
        colour = {"conforming": _READ, "measured": _READ, "incomplete": _COLOURS["missing"]}.get(
            assessment.verdict, _COLOURS["fail"]
        )
        marker.pin(0, _corner(pdf.pages[0]), colour, "\n\n".join(summary))
        pdf.save(buffer, deterministic_id=not pdf.is_encrypted)
    return buffer.getvalue()
