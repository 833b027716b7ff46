"""Small documents. A block is a line of text, a table as a list of rows, or None for a page's end."""

import io

import docx
import pypdfium2
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Table

from shedcheck import File
from support import read_record

CAR = "eu-car-r83"


def summary(number="R-1", hot_soak="0.21", diurnal="0.55", total="0.76"):
    return [
        "Evaporative emission test report",
        [
            ["Report number", number],
            ["Hot soak loss (g)", hot_soak],
            ["Diurnal loss (g)", diurnal],
            ["Total emission (g)", total],
        ],
    ]


ACCREDITATION = [
    "Certificate of accreditation",
    "Example Laboratory meets ISO/IEC 17025:2017 for the tests in the schedule.",
    [["Accreditation number", "L-0451"], ["Valid until", "2028-05-31"]],
]


def pdf(blocks, name="report.pdf", ruled=True, **options):
    buffer, style = io.BytesIO(), getSampleStyleSheet()["Normal"]
    lines = [("GRID", (0, 0), (-1, -1), 0.5, "black")] * ruled + [("RIGHTPADDING", (0, 0), (-1, -1), 20)]
    story = [
        PageBreak()
        if block is None
        else Paragraph(block, style)
        if isinstance(block, str)
        else Table(block, style=lines, spaceBefore=14, spaceAfter=14, hAlign="LEFT")
        for block in blocks
    ]
    SimpleDocTemplate(buffer, invariant=True, **options).build(story)
    return File(name, buffer.getvalue())


def printout(lines, name="report.pdf"):
    buffer = io.BytesIO()
    canvas = Canvas(buffer, invariant=True)
    canvas.setFont("Courier", 9)
    for number, line in enumerate(["EVAPORATIVE EMISSION TEST REPORT", "", "", *lines]):
        canvas.drawString(40, 700 - 13 * number, line)
    canvas.save()
    return File(name, buffer.getvalue())


def word(blocks, name="report.docx", change=lambda document: None):
    document, buffer = docx.Document(), io.BytesIO()
    for block in filter(None, blocks):
        if isinstance(block, str):
            document.add_paragraph(block)
            continue
        table = document.add_table(len(block), max(map(len, block)))
        for row, cells in zip(table.rows, block, strict=True):
            for cell, text in zip(row.cells, cells, strict=False):
                cell.text = text
    change(document)
    document.save(buffer)
    return File(name, buffer.getvalue())


def scan(blocks, name="scan.png", turned=0.0):
    page = pypdfium2.PdfDocument(pdf(blocks).data)[0].render(scale=2.5).to_pil().convert("RGB")
    buffer, ending = io.BytesIO(), name.rpartition(".")[2]
    page.rotate(turned, 3, expand=True, fillcolor="white").save(
        buffer, {"jpg": "JPEG"}.get(ending, ending), resolution=180
    )
    return File(name, buffer.getvalue())


def values(file, parts=(), procedure=CAR):
    return {key: entry.value for key, entry in read_record(file, parts, procedure).entries.items()}
