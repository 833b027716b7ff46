"""What a document says outside its labels and values, and which of it is added to theirs."""

import re
from collections.abc import Iterator
from typing import Any

from shedcheck.model import units
from shedcheck.reading.claims import Raw
from shedcheck.reading.finding.cells import is_number
from shedcheck.reading.finding.form.letters import Letters
from shedcheck.reading.finding.form.particulars import Particulars
from shedcheck.reading.finding.form.printed import Printed, claim_in_words
from shedcheck.reading.finding.form.printed_limits import PrintedLimits
from shedcheck.reading.finding.form.sentences import DATE, said_in
from shedcheck.reading.finding.form.spots import ideas_of
from shedcheck.reading.spelling.headings import plain
from shedcheck.reading.spelling.text import shown
from shedcheck.reading.spelling.values import answer_in, ticked
from shedcheck.reading.vocabulary import phrases

Claims = list[tuple[str, Raw]]
_HEDGES = re.compile(
    r"\b(?:shall|must|should|if|whether|but|except|however|only|unable|cannot|(?:could|can|was|were|has) not (?:be|confirmed|shown|verified)\w*)\b"
    r"|[應应須须若但惟]|除.*外|未能|[無无]法|是否",
    re.IGNORECASE,
)
_DENIED = (" not ", " non ", " no ", " 未 ", " 非 ", " 不 ", " 无 ")
_DENIAL = re.compile(r" (?:not|non|no(?! \d)|never|without|instead|in place of|rather than|other than|[未非不无]) ")
_TAKE_AN_ID = ("report.number", "report.operator", "enclosure.id", "fuel.batch", "vehicle.vin", "vehicle.family")
_AFTER_AN_ID = re.compile(r"\s*[,;(，；（·|]|(?<=[A-Za-z\d])\s+(?=[一-鿿]{2})| [-–] ")


class Passages(Printed):
    def _sentences(self) -> Iterator[tuple[str, Raw]]:
        labels = {(each.row, each.column) for spot in self._layout.spots if not spot.inline for each in spot.labels}
        for row, column, cell in self._cells:
            spot = self._spots.get((row, column))
            if (row, column) in labels or len(cell) < 9 or not re.search(r"\d", cell) or (spot and spot.aside):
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
                    yield said.pattern.key, claim_in_words(said.value, self._sheet.at(row, column), said.words)

    def _holds(self, text: str, wanted: str) -> bool:
        denies_itself = _DENIAL.search(self._spaced(re.sub(r"& ?![^&]*", "", wanted)))

        def has(phrase: str) -> bool:
            head, found, _rest = text.partition(self._spaced(phrase))
            is_denied = f"{head} ".endswith(_DENIED) if denies_itself else _DENIAL.search(f"{head} ")
            return bool(found) and not is_denied

        parts = [each.strip() for each in wanted.split("&")]
        return all(self._spaced(each[1:]) not in text if each[0] == "!" else has(each) for each in parts)

    def _findings_in_words(self) -> Iterator[tuple[str, str]]:
        """A row such as “Blow-by, no emission” is a sentence in two cells."""
        for row, headings in self._layout.headings_by_row.items():
            (_first, label), *others = self._sheet.filled(row)
            for column, cell in others:
                is_a_result = ideas_of(headings.over(column)) & {"result", "value"} and not headings.is_aside(column)
                if is_a_result and not _HEDGES.search(text := f"{label} {cell}"):
                    yield self._spaced(ticked(text)), self._sheet.at(row, column)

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
        texts += self._findings_in_words()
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
            yield from [(key, claim_in_words(answer, *where)) for answer, where in stated.items()] * (len(stated) == 1)

    def _trimmed(self) -> Iterator[tuple[str, Raw]]:
        """An id may have a remark after it."""
        for each in self._found:
            is_id = (
                (each.key in _TAKE_AN_ID or each.key.endswith(".id"))
                and isinstance(each.spot.value, str)
                and each.spot.labels
            )
            if (
                is_id
                and (short := _AFTER_AN_ID.split(re.sub(r"^[編编][號号] ?", "", each.spot.value))[0]) != each.spot.value
                and re.search(r"\d", short)
                and short.isascii()
            ):
                yield (
                    each.key,
                    claim_in_words(short, self._sheet.at(each.spot.row, each.spot.column), each.spot.labels[-1].text),
                )

    def with_theirs(self, claims: Claims) -> Claims:
        """A sentence adds what no label gave, and takes the place of a value that runs on into one."""
        fields = self._labels.fields
        said, trimmed = list(self._sentences()), list(self._trimmed())
        better = {(key, raw.at) for key, raw in said if key in fields and fields[key].kind != "text"}
        kept = [
            (key, raw)
            for key, raw in claims
            if (key, raw.at) not in {(k, r.at) for k, r in trimmed}
            and not ((key, raw.at) in better and _runs_on(raw.value))
        ]
        kept += trimmed
        limits, particulars = PrintedLimits(self._layout, self._found), Particulars(self._layout, self._found)
        letters = Letters(self._layout, self._found)
        unlabelled = (letters.head(), *particulars.in_turn(), letters.file_number(), letters.names())
        for more in (limits.claims(), said, self._statements(), *unlabelled):
            known = {key for key, _raw in kept} | ({"declared.limit"} if "limit" in fields else set())
            kept += {(key, raw.value): (key, raw) for key, raw in more if key in fields and key not in known}.values()
        return kept


def _runs_on(value: Any) -> bool:
    text = plain(shown(value))
    rest = DATE.sub("", text, 1) if DATE.match(text) else re.sub(r"^[<>≤≥±+−-]?\s?\d[\d.,]*(?: \d{3})*", "", text)
    return bool(rest.strip()) and not units.is_unit(rest)
