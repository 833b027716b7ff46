"""A synthetic summary report with the rows of Regulation (EU) 2017/1151, Annex I, Appendix 8d."""

import io

from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Table

SECTIONS = {
    "Evaporative emission test report": [
        ["Report number", "SYN-EV-26-0077"],
        ["Technical service", "Example Technical Service"],
        ["Applicant", "Example Motors"],
        ["Evaporative family identifier", "EV-EX15_01-EXM-1"],
    ],
    "1. Description of the tested vehicle": [
        ["Make", "Example"],
        ["Commercial name", "Synthetic 1.5 hatchback"],
        ["Sealed fuel tank system", "no"],
        ["Nominal tank capacity (l)", "52"],
    ],
    "2.1 Canister bench ageing": [["Date of tests", "03/11/2025"], ["Declared BWC (g)", "71,5"]],
    "2.2 Determination of the permeability factor (PF)": [
        ["Date of tests", "14/11/2025"],
        ["HC measured at week 3, HC3W (mg/24h)", "41"],
        ["HC measured at week 20, HC20W (mg/24h)", "105"],
        ["Permeability factor, PF (mg/24h)", "64"],
    ],
    "2.3 Evaporative test": [["Date of tests", "23/02/2026"], ["Mileage (km)", "3655"]],
    "2.3.5 Results": [
        ["Evaporative test", "Hot soak, MHS", "1st 24h diurnal, MD1", "2nd 24h diurnal, MD2"],
        ["Mean temperature (°C)", "26,4", "-", "-"],
        ["Evaporative emission (g/test)", "0,087", "0,402", "0,366"],
        ["Final result, MHS+MD1+MD2+(2xPF) (g/test)", "0,98"],
        ["Limit (g/test)", "2,0"],
    ],
}
_STYLE = [("GRID", (0, 0), (-1, -1), 0.5, "grey"), ("FONTSIZE", (0, 0), (-1, -1), 8)]


def european_report(log: list[list[object]] | None = None) -> bytes:
    styles, buffer = getSampleStyleSheet(), io.BytesIO()
    story = []
    for title, rows in SECTIONS.items():
        widths = [190, *[270 / (len(rows[0]) - 1)] * (len(rows[0]) - 1)]
        story += [Paragraph(title, styles["Heading3"]), Table(rows, widths, style=_STYLE, spaceAfter=6)]
    story.append(Paragraph("This report holds synthetic data.", styles["Italic"]))
    if log:
        story += [PageBreak(), Paragraph("Diurnal: log", styles["Heading3"]), Table(log, style=_STYLE, repeatRows=1)]
    SimpleDocTemplate(buffer, pagesize=A4, invariant=True).build(story)
    return buffer.getvalue()
