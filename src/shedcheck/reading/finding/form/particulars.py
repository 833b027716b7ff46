"""Who issued a document, for whom, when and under which number, where no label says so."""

import re
from collections.abc import Iterator

from shedcheck.reading.claims import Raw
from shedcheck.reading.finding.form.printed import Printed, claim_in_words
from shedcheck.reading.finding.form.running_values import DATE
from shedcheck.reading.labels import fold
from shedcheck.reading.spelling.headings import plain
from shedcheck.reading.spelling.text import shown
from shedcheck.reading.vocabulary import phrases

_TESTED_ON = re.compile(
    r"(?:\b(?:tested|was run|began|started|performed|conducted|[Cc]arried out|took place)\b[^.]{0,40}?\bon |[於于]\s*)$|^On $"
)
_NUMBERED = re.compile(
    r"(?:^|\b(?:report|protocol|certificate)\s+|[報报]告\s*)(?:(?:our )?ref(?:erence)?\.?|N[or]?[.°º:]*|№|[編编文][號号])\s*[:：]?\s*(\S.{2,28}?)(?:\s+(?:of|dated)\s+(\d[\w ./-]{5,18}))?(?:。.*)?\s*$",
    re.IGNORECASE,
)
_ENDS_IN_ITS_NUMBER = re.compile(r"\b[Rr]eport ((?:[A-Z]{2,4} )?[A-Z\d]+(?:[-/][A-Z\d]+){1,4})$")
_OF_ANOTHER_REPORT = re.compile(
    r"replac|supersed|amend|previous|earlier|\bsee\b|refer|\d\d?-[a-z]{3}-\d+$", re.IGNORECASE
)
_PLACE_AND_DATE = re.compile(r"[A-Z][\w -]{2,25}, ")
_COMMISSIONED_BY = re.compile(
    r"(?<![接承])受([一-鿿（）]{2,24}(?:公司|[廠厂部處处所院]))之?的?委[託托]|[Aa]t the request of ((?:[A-Z][\w.&-]* ?){2,6}),"
)
_TESTER = re.compile(r"([測测試试檢检][試试驗验測测定])(?:\s*[:：]|工程[師师]|[員员者])\s*([一-鿿]{2,4}|[A-Z]+-?\d+)")
_REMARKS = re.compile(
    r"(?:[備备附][註注] ?|[補补]充[說说]明)?(?:(?:test |special )?remarks?|test notes|comments?|notes?|observations?)?(?<=.)",
    re.IGNORECASE,
)
_CLOSING_DATE = re.compile(r"(?:date|dated|日期)? ?:? ?", re.IGNORECASE)
_OF_A_TITLE = frozenset({"vehicle", "trap", "crankcase", "enclosure", "result"})
_ROWS_OF_A_LETTERHEAD, _CLOSING_ROWS = 9, 6


def _ends_in_its_number(head: str) -> re.Match[str] | None:
    """“Test report A-22-0354”, and not “Replaces report A-21-0001” or “report 2024-05-13”."""
    match = _ENDS_IN_ITS_NUMBER.search(head)
    return match if match and not (DATE.fullmatch(match[1]) or _OF_ANOTHER_REPORT.search(head)) else None


class Particulars(Printed):
    def _letterhead(self) -> Iterator[tuple[str, Raw]]:
        kinds = {
            name: [self._spaced(each) for each in phrases(listing)]
            for name, listing in self._labels.vocabulary.table("letterheads").items()
        }
        heads = [
            (row, column, cell)
            for row, column, cell in self._cells
            if len(self._sheet.filled(row)) < 3 + (row < 3)
            and column < 1
            and (row, column) not in self._spots
            and not any((row, other) in self._spots and not self._spots[row, other].inline for other in (1, 2))
        ]
        named = []
        for row, column, cell in heads[:_ROWS_OF_A_LETTERHEAD]:
            for part in re.split(r" [·|–-] |｜| \([a-z ]+\)$|\s{2,}|(?<=[一-鿿]) (?=[A-Za-z\d])|\s*函$", cell):
                text = self._spaced(part)
                has = {name for name, listing in kinds.items() if any(each in text for each in listing)}
                is_a_title = "title" in has and not ("company" in has or text.endswith(tuple(kinds["laboratory"])))
                if (
                    has - {"title"}
                    and "other" not in has
                    and not is_a_title
                    and 4 < len(part) < 70
                    and not re.search(r"[:：。，\d]| [a-z]{4,}\.$", part)
                    and not self._words.label(0, 0, part).meaning.whole
                ):
                    # “Validation Laboratory” alone names nobody.
                    is_a_department = (
                        len(part.split()) == 2 and part.isascii() and cell.index(part) > 0 and cell.endswith(part)
                    )
                    named.append(
                        ("company" not in has, (cell if is_a_department else part).strip(), self._sheet.at(row, column))
                    )
        others = {
            shown(each.spot.value) for each in self._found if each.key in ("report.applicant", "vehicle.manufacturer")
        }
        # A running head shortens the name, and the full one has the company's form in it.
        for _is_short, name, place in sorted(
            (each for each in named if each[1] not in others), key=lambda each: each[0]
        )[:1]:
            yield "report.laboratory", claim_in_words(name, place, "letterhead")
        for row, column, cell in [each for each in self._cells if len(self._sheet.filled(each[0])) < 3 + (each[0] < 3)][
            : 2 * _ROWS_OF_A_LETTERHEAD
        ]:
            if (
                (match := _NUMBERED.search(cell) or _ends_in_its_number(cell))
                and re.search(r"\d", match[1])
                and re.match(r"\W", cell[match.start(1) - 1])
            ):
                yield (
                    "report.number",
                    claim_in_words(match[1], self._sheet.at(row, column), cell[: match.start(1)].strip()),
                )

                if match.lastindex == 2 and DATE.fullmatch(match[2]):
                    yield "report.issued_on", claim_in_words(match[2], self._sheet.at(row, column), "dated")

    def _bare_number(self) -> Iterator[tuple[str, Raw]]:
        """At a document's head, “No.” alone is its own."""
        for row, column, cell in self._cells[:12]:
            following, ideas = shown(self._sheet.cell(row, column + 1)), self._words.ideas(cell)
            if (
                not self._layout.sections_by_row[row] - _OF_A_TITLE
                and self._words.label(row, column).known
                and re.search(r"\d\d", following)
            ):
                place = self._sheet.at(row, column + 1)
                if ideas == {"number"} and re.fullmatch(r"[A-Z][A-Z\d/-]{5,}", following):
                    yield "report.number", claim_in_words(following, place, cell)

    def _dates(self) -> Iterator[tuple[str, Raw]]:
        for row, column, cell in self._cells:
            text, place = plain(cell), self._sheet.at(row, column)
            if row < 3 and column and text.startswith("of ") and DATE.fullmatch(text[3:]):
                yield "report.issued_on", claim_in_words(text[3:], place, "of")
            if (
                DATE.fullmatch(text)
                and column
                and fold(shown(self._sheet.cell(row, column - 1))) in ("tested", "carriedouton")
            ):
                yield "report.tested_on", claim_in_words(text, place, "tested")
            for match in DATE.finditer(text) if len(self._sheet.filled(row)) < 3 else ():
                before = re.split(r"。|\. (?=[A-Z])", text[: match.start()])[-1]
                sentence = before + re.split(r"。|\. ", text[match.end() :])[0]
                closes = row >= len(self._sheet.rows) - _CLOSING_ROWS and len(self._sheet.filled(row)) == 1
                is_alone = _PLACE_AND_DATE.fullmatch(before) or (closes and _CLOSING_DATE.fullmatch(before))
                if is_alone and match.end() == len(text):
                    yield "report.issued_on", claim_in_words(match[0], place, "place and date")
                elif (
                    _TESTED_ON.search(before)
                    and re.search(r"\b[Tt]est|^Carried out|[測测試试][試试驗验定]|自查|[檢检][測测驗验]", sentence)
                    and not self._words.ideas(sentence[:150])
                    & {"calibration", "aged", "propane", "permeability", "received", "issue", "foreign"}
                ):
                    yield "report.tested_on", claim_in_words(match[0], place, "tested on")

    def _applicant(self) -> Iterator[tuple[str, Raw]]:
        for row, column, cell in self._cells:
            if match := _COMMISSIONED_BY.search(cell):
                yield (
                    "report.applicant",
                    claim_in_words(match[1] or match[2], self._sheet.at(row, column), "commissioned by"),
                )

    def _tester(self) -> Iterator[tuple[str, Raw]]:
        """In a row of signatures, a word such as “試驗” names the one who did it."""
        for row, column, cell in self._cells:
            signed = (each for _column, each in self._sheet.filled(row) if each is not cell)
            if (match := _TESTER.fullmatch(cell)) and any("signature" in self._words.ideas(each) for each in signed):
                yield "report.operator", claim_in_words(match[2], self._sheet.at(row, column), match[1])

    def _remarks(self) -> Iterator[tuple[str, Raw]]:
        """Several notes are the document's own, and none of them is the test's remark."""
        found = []
        for row, column, cell in self._cells:
            label, *rest = re.split(r"\s*[:：]\s*", re.sub(r"^\w{1,2}[、.] ?", "", cell), maxsplit=1)
            following = [(c, each) for c, each in self._sheet.filled(row) if c > column]
            at, text = (column, rest[0]) if rest and rest[0] else following[0] if len(following) == 1 else (0, "")
            is_a_note = not column and _REMARKS.fullmatch(label) and 3 < len(text) < 400
            if is_a_note and "synthetic" not in self._words.ideas(text[:150]):
                found.append(("report.remarks", claim_in_words(text, self._sheet.at(row, at), label)))
        yield from found * (len(found) == 1)

    def in_turn(self) -> Iterator[Iterator[tuple[str, Raw]]]:
        yield from (
            self._letterhead(),
            self._bare_number(),
            self._dates(),
            self._applicant(),
            self._tester(),
            self._remarks(),
        )
