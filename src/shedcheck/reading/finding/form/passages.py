"""What a document says outside its labels and values: in sentences, in its letterhead, and in a column of limits."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from shedcheck.model import units
from shedcheck.reading.claims import Around, Raw
from shedcheck.reading.finding.cells import is_number
from shedcheck.reading.finding.form.anchors import Found
from shedcheck.reading.finding.form.layout import Layout
from shedcheck.reading.finding.form.naming import stated_units
from shedcheck.reading.finding.form.sentences import DATE, said_in
from shedcheck.reading.finding.form.spots import Spot, ideas_of
from shedcheck.reading.labels import fold
from shedcheck.reading.spelling.headings import plain, split_heading
from shedcheck.reading.spelling.text import shown
from shedcheck.reading.spelling.values import answer_in, ticked
from shedcheck.reading.vocabulary import phrases, spaced

Claims = list[tuple[str, Raw]]
_FIGURE = r"\d+(?:[.,]\d+)?"
_RANGE = re.compile(rf"({_FIGURE})\s*(?:[~–-]|to)\s*({_FIGURE})")
_BOUNDS = {
    "minimum": re.compile(
        rf"(?:≥|>=?|不小[於于]|不低[於于]|最[低小]|min\.?)\s*({_FIGURE})|({_FIGURE})\s*min\.?", re.IGNORECASE
    ),
    "maximum": re.compile(
        rf"(?:≤|<=?|不大[於于]|不高[於于]|最[高大]|max\.?)\s*({_FIGURE})|({_FIGURE})\s*max\.?", re.IGNORECASE
    ),
}
_HEDGES = re.compile(
    r"\b(?:shall|must|should|if|whether|but|except|however|only|unable|cannot|(?:could|can|was|were|has) not (?:be|confirmed|shown|verified)\w*)\b"
    r"|[應应須须若但惟]|除.*外|未能|[無无]法|是否",
    re.IGNORECASE,
)
_DENIED = (" not ", " non ", " no ", " 未 ", " 非 ", " 不 ", " 无 ")
_TAKE_AN_ID = ("report.number", "report.operator", "enclosure.id", "fuel.batch", "vehicle.vin", "vehicle.family")
_AFTER_AN_ID = re.compile(r"\s*[,;(，；（·|]|(?<=[A-Za-z\d])\s+(?=[一-鿿]{2})| [-–] ")
_TESTED_ON = re.compile(
    r"(?:\b(?:tested|began|started|performed|conducted|carried out|took place)\b[^.]{0,40}?\bon |[於于]\s*)$|^On $"
)
_NUMBERED = re.compile(
    r"(?:^|\b(?:report|protocol|certificate)\s+|[報报]告\s*)(?:(?:our )?ref(?:erence)?\.?|N[or]?[.°º:]*|№|[編编][號号])\s*[:：]?\s*(\S.{2,28}?)\s*$",
    re.IGNORECASE,
)
_ENDS_IN_ITS_NUMBER = re.compile(r"\b[Rr]eport ([A-Z\d]+(?:[-/][A-Z\d]+){1,4})$")
_OF_ANOTHER_REPORT = re.compile(
    r"replac|supersed|amend|previous|earlier|\bsee\b|refer|\d\d?-[a-z]{3}-\d+$", re.IGNORECASE
)
_PLACE_AND_DATE = re.compile(r"[A-Z][\w -]{2,25}, ")
_COMMISSIONED_BY = re.compile(r"(?:^|[，。\s])[受應应]([一-鿿（）]{2,24}(?:公司|[廠厂]))之?的?委[託托]")
_REMARKS = re.compile(r"(?:[備备][註注] ?)?(?:remarks?|comments?|notes?|observations?)?(?<=.)", re.IGNORECASE)
_CLOSING_DATE = re.compile(r"(?:date|dated|日期)? ?:? ?", re.IGNORECASE)
_ROWS_OF_A_LETTERHEAD, _CLOSING_ROWS = 9, 6


def _ends_in_its_number(head: str) -> re.Match[str] | None:
    """“Test report A-22-0354”, and not “Replaces report A-21-0001” or “report 2024-05-13”."""
    match = _ENDS_IN_ITS_NUMBER.search(head)
    return match if match and not (DATE.fullmatch(match[1]) or _OF_ANOTHER_REPORT.search(head)) else None


def _claim(value: Any, place: str, words: str, around: Around | None = None) -> Raw:
    return Raw(value, place, around=around or Around(), how="inferred", name=words, entry={"says": words}.copy)


class Passages:
    def __init__(self, layout: Layout, found: Sequence[Found]) -> None:
        self._layout, self._words, self._found = layout, layout.words, found
        self._sheet, self._labels = layout.words.sheet, layout.words.labels
        self._spots = {(spot.row, spot.column): spot for spot in layout.spots}
        self._cells = [
            (row, column, cell)
            for row in layout.sections_by_row
            for column, cell in self._sheet.filled(row)
            if isinstance(cell, str)
        ]

    def _spaced(self, text: str) -> str:
        return spaced(self._labels.vocabulary.one_script(text))

    def _sentences(self) -> Iterator[tuple[str, Raw]]:
        for row, column, cell in self._cells:
            spot = self._spots.get((row, column))
            if len(cell) < 9 or not re.search(r"\d", cell) or (spot and spot.aside):
                continue
            before = (
                [label.text for label in spot.labels[-1:]]
                if spot and not spot.inline
                else [shown(each) for c, each in self._sheet.filled(row) if c < column][-1:]
            )
            section = self._layout.sections_by_row[row]
            if "limit" in section or (
                spot
                and not spot.inline
                and spot.headings
                and not spot.stale_headings
                and ideas_of(spot.headings) - {"value", "result"}
            ):
                continue
            above = self._words.ideas(shown(self._sheet.cell(row - 1, column))[:12] if row else "")
            # Of two soaks, the line above may tell which is meant.
            section |= above & {"diurnal", "before"} if "soak" in above else set()
            for text in (cell, *(f"{each}: {cell}" for each in before if len(each) < 40)):
                for said in said_in(text, self._words, section):
                    yield said.pattern.key, _claim(said.value, self._sheet.at(row, column), said.words)

    def _holds(self, text: str, wanted: str) -> bool:
        def has(phrase: str) -> bool:
            head, found, _rest = text.partition(self._spaced(phrase))
            return bool(found) and not f"{head} ".endswith(_DENIED)

        parts = [each.strip() for each in wanted.split("&")]
        return all(self._spaced(each[1:]) not in text if each[0] == "!" else has(each) for each in parts)

    def _statements(self) -> Iterator[tuple[str, Raw]]:
        answered = {
            row for row, _column, cell in self._cells if answer_in(cell[:40]) is not None and not is_number(cell)
        }
        texts = [
            (self._spaced(ticked(sentence)), self._sheet.at(row, column))
            for row, column, cell in self._cells
            if row not in answered and len(cell) < 2000
            for sentence in re.split(r"。|\. (?=[A-Z])", cell)
            if not _HEDGES.search(sentence)
        ]
        for key, answers in self._labels.vocabulary.table("statements").items():
            if key not in self._labels.fields:
                continue
            stated = {
                answer: (place, wanted)
                for answer, listing in answers.items()
                for wanted in phrases(listing)
                for text, place in reversed(texts)
                if self._holds(text, wanted) and answer in (self._labels.fields[key].choices or answers)
            }
            yield from [(key, _claim(answer, *where)) for answer, where in stated.items()] * (len(stated) == 1)

    def _letterhead(self) -> Iterator[tuple[str, Raw]]:
        kinds = {
            name: [self._spaced(each) for each in phrases(listing)]
            for name, listing in self._labels.vocabulary.table("letterheads").items()
        }
        heads = [
            (row, column, cell)
            for row, column, cell in self._cells
            if len(self._sheet.filled(row)) < 3 + (row < 3) and column < 1 and (row, column) not in self._spots
        ]
        named = []
        for row, column, cell in heads[:_ROWS_OF_A_LETTERHEAD]:
            for part in re.split(r" [·|–-] | \([a-z ]+\)$|\s{2,}|(?<=[一-鿿]) (?=[A-Za-z\d])", cell):
                text = self._spaced(part)
                has = {name for name, listing in kinds.items() if any(each in text for each in listing)}
                is_a_title = "title" in has and not ("company" in has or text.endswith(tuple(kinds["laboratory"])))
                if (
                    has - {"title"}
                    and "other" not in has
                    and not is_a_title
                    and 4 < len(part) < 70
                    and not re.search(r"[:：\d]", part)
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
            yield "report.laboratory", _claim(name, place, "letterhead")
        for row, column, cell in [each for each in self._cells if len(self._sheet.filled(each[0])) < 3 + (each[0] < 3)][
            : 2 * _ROWS_OF_A_LETTERHEAD
        ]:
            if (
                (match := _NUMBERED.search(cell) or _ends_in_its_number(cell))
                and re.search(r"\d", match[1])
                and re.match(r"\W", cell[match.start(1) - 1])
            ):
                yield "report.number", _claim(match[1], self._sheet.at(row, column), cell[: match.start(1)].strip())

    def _dates(self) -> Iterator[tuple[str, Raw]]:
        for row, column, cell in self._cells:
            text, place = plain(cell), self._sheet.at(row, column)
            if DATE.fullmatch(text) and column and fold(shown(self._sheet.cell(row, column - 1))) == "tested":
                yield "report.tested_on", _claim(text, place, "tested")
            for match in DATE.finditer(text) if len(self._sheet.filled(row)) < 3 else ():
                before = re.split(r"。|\. (?=[A-Z])", text[: match.start()])[-1]
                sentence = before + re.split(r"。|\. ", text[match.end() :])[0]
                closes = row >= len(self._sheet.rows) - _CLOSING_ROWS and len(self._sheet.filled(row)) == 1
                is_alone = _PLACE_AND_DATE.fullmatch(before) or (closes and _CLOSING_DATE.fullmatch(before))
                if is_alone and match.end() == len(text):
                    yield "report.issued_on", _claim(match[0], place, "place and date")
                elif (
                    _TESTED_ON.search(before)
                    and re.search(r"\btest|[測测試试][試试驗验定]|自查|[檢检][測测驗验]", sentence)
                    and not self._words.ideas(sentence[:150])
                    & {"calibration", "aged", "propane", "permeability", "received", "issue"}
                ):
                    yield "report.tested_on", _claim(match[0], place, "tested on")

    def _limits_of(self, result: Spot, key: str) -> Iterator[tuple[str, Raw]]:
        for column, cell in self._sheet.filled(result.row):
            headings = self._layout.headings_by_row[result.row].over(column)
            ideas, text, at = (
                ideas_of(headings),
                plain(shown(cell)).replace("≦", "≤").replace("≧", "≥"),
                self._sheet.at(result.row, column),
            )
            if (
                column == result.column
                or "other" in ideas
                or not ideas & {"limit", "specification", "lowest", "highest"}
            ):
                continue
            if "share" in ideas:
                yield from [("declared.share_of_limit", _claim(text, at, headings[-1].text, Around(units=("%",))))] * (
                    key == "declared.total"
                )
                continue
            if ends := _RANGE.fullmatch(text):
                bounds = {"minimum": ends[1], "maximum": ends[2]}
            elif is_number(text):
                bounds = {
                    end: text for end, idea in (("minimum", "lowest"), ("maximum", "highest")) if idea in ideas
                } or {"": text}
            else:
                bounds = {
                    end: match[1] or match[2] for end, pattern in _BOUNDS.items() if (match := pattern.fullmatch(text))
                }
            if key != "declared.total":
                name = key.replace(".properties.", ".limits.")
                yield from (
                    (f"{name}.{end}", _claim(figure, at, headings[-1].text, result.around()))
                    for end, figure in bounds.items()
                )
            elif unit := next(
                (
                    each
                    for each in (*(u for h in headings for u in split_heading(h.text).units), *stated_units(result))
                    if units.resolve(each, "g")
                ),
                None,
            ):
                figure = bounds.get("maximum") or bounds.get("") or re.sub(r"^[<≤]\s*", "", text)
                yield "declared.limit", _claim(figure, at, headings[-1].text, Around(units=(unit,)))

    def _applicant(self) -> Iterator[tuple[str, Raw]]:
        for row, column, cell in self._cells:
            if match := _COMMISSIONED_BY.search(cell):
                yield "report.applicant", _claim(match[1], self._sheet.at(row, column), "受 … 委託")

    def _remarks(self) -> Iterator[tuple[str, Raw]]:
        """Several notes are the document's own, and none of them is the test's remark."""
        found = []
        for row, column, cell in self._cells:
            label, *rest = re.split(r"\s*[:：]\s*", cell, maxsplit=1)
            following = [(c, each) for c, each in self._sheet.filled(row) if c > column]
            at, text = (column, rest[0]) if rest and rest[0] else following[0] if len(following) == 1 else (0, "")
            is_a_note = not column and _REMARKS.fullmatch(label) and 3 < len(text) < 400
            if is_a_note and "synthetic" not in self._words.ideas(text[:150]):
                found.append(("report.remarks", _claim(text, self._sheet.at(row, at), label)))
        yield from found * (len(found) == 1)

    def _trimmed(self) -> Iterator[tuple[str, Raw]]:
        """An id may have a remark after it."""
        for each in self._found:
            is_id = each.key in _TAKE_AN_ID and isinstance(each.spot.value, str) and each.spot.labels
            if (
                is_id
                and (short := _AFTER_AN_ID.split(each.spot.value)[0]) != each.spot.value
                and re.search(r"\d", short)
                and short.isascii()
            ):
                yield (
                    each.key,
                    _claim(short, self._sheet.at(each.spot.row, each.spot.column), each.spot.labels[-1].text),
                )

    def with_theirs(self, claims: Claims) -> Claims:
        """A sentence adds what no label gave, and takes the place of a value that runs on into one."""
        fields = self._labels.fields
        limits = [
            claim
            for each in self._found
            if each.key == "declared.total" or each.key.startswith("fuel.properties.")
            for claim in self._limits_of(each.spot, each.key)
        ]
        said, trimmed = list(self._sentences()), list(self._trimmed())
        better = {(key, raw.at) for key, raw in said if key in fields and fields[key].kind != "text"}
        kept = [
            (key, raw)
            for key, raw in claims
            if (key, raw.at) not in {(k, r.at) for k, r in trimmed}
            and not ((key, raw.at) in better and _runs_on(raw.value))
        ]
        kept += trimmed
        for more in (
            limits,
            said,
            self._statements(),
            self._letterhead(),
            self._dates(),
            self._applicant(),
            self._remarks(),
        ):
            known = {key for key, _raw in kept} | ({"declared.limit"} if "limit" in fields else set())
            kept += {(key, raw.value): (key, raw) for key, raw in more if key in fields and key not in known}.values()
        return kept


def _runs_on(value: Any) -> bool:
    text = plain(shown(value))
    rest = DATE.sub("", text, 1) if DATE.match(text) else re.sub(r"^[<>≤≥±+−-]?\s?\d[\d.,]*(?: \d{3})*", "", text)
    return bool(rest.strip()) and not units.is_unit(rest)
