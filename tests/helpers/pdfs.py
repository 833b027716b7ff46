"""Drawing a report, and reading its text back."""

from datetime import date

import pypdfium2

from support import GONE, VALIDATOR

CAR, ISSUED = "tw-car-2008", date(2026, 3, 20)
FAULTS = {"diurnal.fill": 47, "fuel.properties.sulfur": GONE}


def pdf_of(assessment, **options):
    return VALIDATOR.render(assessment, issued=ISSUED, **options)


def pages(pdf):
    return ["".join(page.get_textpage().get_text_range().split()) for page in pypdfium2.PdfDocument(pdf)]


def shows(page, *texts):
    return [text for text in texts if "".join(text.split()) not in page] == []
