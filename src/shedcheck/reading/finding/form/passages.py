"""What a document says outside its labels and values, and which of it is added to theirs."""

import re
from collections.abc import Iterator
from typing import Any

from shedcheck.model import units
from shedcheck.reading.claims import Raw
from shedcheck.reading.finding.form.letters import Letters
from shedcheck.reading.finding.form.particulars import Particulars
from shedcheck.reading.finding.form.printed import Printed, claim_in_words
from shedcheck.reading.finding.form.printed_limits import PrintedLimits
from shedcheck.reading.finding.form.running_values import DATE
from shedcheck.reading.finding.form.sentences import said_in
from shedcheck.reading.finding.form.spots import Spot, ideas_of
from shedcheck.reading.finding.form.statements import Statements
from shedcheck.reading.spelling.headings import plain
from shedcheck.reading.spelling.text import shown

Claims = list[tuple[str, Raw]]
_TAKE_AN_ID = ("report.number", "report.operator", "enclosure.id", "fuel.batch", "vehicle.vin", "vehicle.family")
_AFTER_AN_ID = re.compile(r"\s*[,;(，；（·|]|(?<=[A-Za-z\d])\s+(?=[一-鿿]{2})| [-–] ")


class Passages(Printed):
    def _is_named(self, spot: Spot) -> bool:
        return any(each.spot is spot for each in self._found)

    def _sentences(self) -> Iterator[tuple[str, Raw]]:
        labels = {(each.row, each.column) for spot in self._layout.spots if not spot.inline for each in spot.labels}
        for row, column, cell in self._cells:
            spot = self._spots.get((row, column))
            if (row, column) in labels or len(cell) < 9 or not re.search(r"\d", cell) or (spot and spot.aside):
                continue
            if spot and spot.inline and len(cell) < 40 and not _runs_on(spot.value) and self._is_named(spot):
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
            for text in (cell, *(f"{each}: {cell}" for each in before if len(each) < 40 and " / " not in each)):
                for said in said_in(text, self._words, section):
                    yield said.pattern.key, claim_in_words(said.value, self._sheet.at(row, column), said.words)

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
        for more in (limits.claims(), said, Statements(self._layout, self._found).claims(), *unlabelled):
            known = {key for key, _raw in kept} | ({"declared.limit"} if "limit" in fields else set())
            kept += {(key, raw.value): (key, raw) for key, raw in more if key in fields and key not in known}.values()
        return kept


def _runs_on(value: Any) -> bool:
    text = plain(shown(value))
    rest = DATE.sub("", text, 1) if DATE.match(text) else re.sub(r"^[<>≤≥±+−-]?\s?\d[\d.,]*(?: \d{3})*", "", text)
    return bool(rest.strip()) and not units.is_unit(rest)
