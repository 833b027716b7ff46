"""What a letter says by its form, and the names that stand in running text."""

import re
from collections.abc import Iterator

from shedcheck.reading.claims import Raw
from shedcheck.reading.finding.form.printed import Printed, claim_in_words
from shedcheck.reading.finding.form.running_values import DATE
from shedcheck.reading.spelling.headings import plain

_GREETING = re.compile(r"Dear [^:]{2,40}$")
_NO_COMPANY = re.compile(r"\d|^(?:M[rs]s?|Dr|Attn|To|For)\b|Affairs|Department|Dept|Manager|^Homologation$|[:,]")
_ADDRESSED = re.compile(r"([一-鿿（）]{2,24}(?:公司|[廠厂]))[：:]")
_FILE_NUMBER = re.compile(r"[一-鿿]{1,6}字\s*(?:[〔\[(（]\d{4}[〕\])）])?\s*第?\s*[A-Z\d-]+\s*[號号]")
_ISSUED_BY = re.compile(r"Issued by (.{4,60}?)(?: on (.{6,20}?)\.?)?$")
_SENT_TO = re.compile(
    r"\bsent to ((?:[A-Z][a-z]+ ){1,3}(?:Test Cent(?:re|er)|Laborator(?:y|ies)))|(?:委[託托]|送交?)(?![單单方人])([一-鿿]{2,10}[檢检][測测驗验](?:所|中心|站))"
)
_OTHER_THINGS = frozenset(
    {"canister", "instrument", "enclosure", "tank", "engine", "sensor", "gauge", "balance", "dynamometer", "tyre"}
)
_WORD = r"(?:[A-Z][\w-]*|\d[\w.-]*\w|\d)"
_NAMES = {
    "vehicle.make": re.compile(
        r"(?:[廠厂]牌|品牌|商[標标])[為为是 ]\s*([^，。；、（）]{2,20})|[的為为輛辆]([一-鿿]{2,4}牌) ?[A-Z]"
    ),
    "vehicle.model": re.compile(
        r"\b[Mm]odel ([A-Z][\w. -]{2,24}?)(?:,| \()|(?:[車车]型|型[號号式])(?:[為为是]\s*| (?=[A-Z]))([^，。；、（）]{2,30})|(?<![A-Za-z\d])([A-Z]{2,4}\d{3,4}[A-Z\d-]*) ?型"
    ),
    "report.operator": re.compile(r"\bTested by ((?:[A-Z]\. ?){1,2}[A-Z][a-z]+)\."),
    "report.accreditation": re.compile(r"\bAccreditation no\. ([A-Z][A-Z\d-]+\d)$"),
    "fuel.properties.ron": re.compile(r"[;,] RON (\d\d[.,]\d)\b"),
    "fuel.batch": re.compile(r"\b(?:batch|lot) (?:no\. )?([A-Z\d]*\d[A-Z\d/-]*\d|[A-Z]+-[A-Z\d/-]*\d)(?![\w/])"),
    "enclosure.id": re.compile(
        r"\b(?:in|[Cc]hamber|[Ee]nclosure) (SHED \d\d?)\b(?![.,]\d)|\b(?:SHED|[Cc]hamber) ([A-Z]{1,4}-?[A-Z]?\d+)\b"
    ),
}
_VIN = re.compile(r"(?<![\w-])(?=\d*[A-Z])[A-HJ-NPR-Z\d]{13}\d{4}(?![\w-])", re.ASCII)
_VEHICLE = re.compile(
    rf"\b(?:the|an?|your|One) ([A-Z][a-z]+) ({_WORD}(?: {_WORD}){{0,3}})(?:,? \(?(?:VIN|chassis)| was submitted|$)"
)


class Letters(Printed):
    def _lone_lines(self) -> list[tuple[str, str]]:
        lone = ((row, column, cell) for row, column, cell in self._cells if len(self._sheet.filled(row)) == 1)
        return [(cell, self._sheet.at(row, column)) for row, column, cell in lone][:14]

    def head(self) -> Iterator[tuple[str, Raw]]:
        """Above the greeting stand the sender, the date and the company that is written to."""
        lines = self._lone_lines()
        for text, place in lines:
            if match := _ADDRESSED.fullmatch(text):
                yield "report.applicant", claim_in_words(match[1], place, "addressee")
            elif match := _SENT_TO.search(text):
                yield "report.laboratory", claim_in_words(match[1] or match[2], place, match[0])
            elif match := _ISSUED_BY.fullmatch(text):
                yield "report.laboratory", claim_in_words(match[1], place, "issued by")
                if match[2] and DATE.fullmatch(match[2]):
                    yield "report.issued_on", claim_in_words(match[2], place, "issued on")
        above = lines[: next((n for n, (text, _place) in enumerate(lines) if _GREETING.match(text)), 0)]
        names = [each for each in above if not _NO_COMPANY.search(each[0]) and 1 < len(each[0].split()) < 7]
        names = [each for each in names if not self._words.ideas(each[0]) & {"synthetic", "report"}]
        if above and names[:1] == above[:1] and len(names) == 2:
            yield "report.laboratory", claim_in_words(*names[0], "letterhead")
            yield "report.applicant", claim_in_words(*names[1], "addressee")
        yield from (
            ("report.issued_on", claim_in_words(*each, "date of the letter"))
            for each in above
            if DATE.fullmatch(plain(each[0]))
        )

    def file_number(self) -> Iterator[tuple[str, Raw]]:
        lines = self._lone_lines()[:5]
        yield from (("report.number", claim_in_words(*each, "字")) for each in lines if _FILE_NUMBER.fullmatch(each[0]))

    def _is_about(self, key: str, before: str) -> bool:
        """A canister and an analyser have a make too, and propane a batch."""
        ideas = self._words.ideas(re.split(r"[。;；]|\. (?=[A-Z])", before)[-1][-100:])
        if key == "fuel.batch":
            return "fuel" in ideas and not ideas & {"propane", "butane", "gas"}
        return not (key.startswith("vehicle.") and ideas & _OTHER_THINGS)

    def names(self) -> Iterator[tuple[str, Raw]]:
        """A vehicle's first word is its make only if a company in the document begins with it."""
        for row, column, cell in self._cells:
            place, first = self._sheet.at(row, column), self._sheet.filled(row)[0][1]
            if "foreign" in self._words.ideas(first[:150]):
                continue
            lead = f"{first} " * (first is not cell)
            for key, pattern in _NAMES.items() if len(cell) > 15 else ():
                for match in (
                    each for each in pattern.finditer(cell) if self._is_about(key, lead + cell[: each.start()])
                ):
                    yield key, claim_in_words(match[match.lastindex or 0].strip(), place, match[0])
            yield from (("vehicle.vin", claim_in_words(each, place, "VIN")) for each in _VIN.findall(cell))
            vehicle = _VEHICLE.search(cell)
            if vehicle and any(other.startswith(f"{vehicle[1]} ") for _row, _column, other in self._cells):
                yield "vehicle.make", claim_in_words(vehicle[1], place, vehicle[0])
                yield "vehicle.model", claim_in_words(vehicle[2], place, vehicle[0])
