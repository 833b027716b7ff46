"""Answers that a document's sentences state, such as that the canister was aged."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from shedcheck.reading.claims import Raw
from shedcheck.reading.finding.cells import is_number
from shedcheck.reading.finding.form.printed import Printed, claim_in_words
from shedcheck.reading.finding.form.spots import ideas_of
from shedcheck.reading.spelling.text import shown
from shedcheck.reading.spelling.values import answer_in, ticked
from shedcheck.reading.vocabulary import phrases

_HEDGES = re.compile(
    r"\b(?:shall|must|should|if|whether|but|except|however|only|unable|cannot|(?:could|can|was|were|has) not (?:be|confirmed|shown|verified)\w*)\b"
    r"|[應应須须若但惟]|除.*外|未能|[無无]法|是否",
    re.IGNORECASE,
)
_DENIED = (" not ", " non ", " no ", " 未 ", " 非 ", " 不 ", " 无 ")
_DENIAL = re.compile(
    r" (?:not|non|no(?! \d)|never|without|instead|in place of|rather than|other than|\w+n t|[未非不无没沒禁]) "
)
_NOT_SO_HERE = re.compile(
    r" (?:n a|none|nil|declin\w+|refus\w+|exclud\w+|omit\w+|waiv\w+|lack\w*|unavailable|outside the scope|due|will|to be|planned|scheduled"
    r"|pending|next|future|earlier|previous\w*|separate\w*|[将將拟擬待另否]|下 次|上 次) "
)
_CONSEQUENCE = re.compile(r" (?:so|therefore|因 此|故) .*")
# These choose easier rules, or spare a result its factor.
_EASING = ("report.purpose", "vehicle.devices_aged", "vehicle.canister_aged", "permeability.assigned", "declarations.")


class _Sentence(NamedTuple):
    text: str
    next_cell: str
    place: str


class Statements(Printed):
    def _sentences(self) -> Iterator[_Sentence]:
        answered = {
            row for row, _column, cell in self._cells if answer_in(cell[:40]) is not None and not is_number(cell)
        }
        for row, column, cell in self._cells:
            following = next((shown(each) for c, each in self._sheet.filled(row) if c > column), "")
            for text in re.split(r"。|\. (?=[A-Z])", cell) if row not in answered and len(cell) < 2000 else ():
                if not _HEDGES.search(text):
                    yield _Sentence(self._spaced(ticked(text)), self._spaced(following), self._sheet.at(row, column))

    def _findings_in_words(self) -> Iterator[_Sentence]:
        """A row such as “Blow-by, no emission” is a sentence in two cells."""
        for row, headings in self._layout.headings_by_row.items():
            (_first, label), *others = self._sheet.filled(row)
            for column, cell in others:
                is_a_result = ideas_of(headings.over(column)) & {"result", "value"} and not headings.is_aside(column)
                if is_a_result and not _HEDGES.search(text := f"{label} {cell}"):
                    yield _Sentence(self._spaced(ticked(text)), "", self._sheet.at(row, column))

    def _stating(self, sentences: list[_Sentence], wanted: str, *, eases: bool) -> Iterator[_Sentence]:
        parts = [each.strip() for each in wanted.split("&")]
        needed = [self._spaced(each) for each in parts if each[0] != "!"]
        barred = [self._spaced(each[1:]) for each in parts if each[0] == "!"]
        is_a_denial = any(map(_DENIAL.search, needed))
        for each in sentences:
            if not all(phrase in each.text for phrase in needed) or any(phrase in each.text for phrase in barred):
                continue
            heads = [f"{each.text.partition(phrase)[0]} " for phrase in needed]
            whole = _CONSEQUENCE.sub(" ", each.text) + each.next_cell.lstrip()
            if is_a_denial:
                is_denied = any(head.endswith(_DENIED) for head in heads)
            else:
                is_in_doubt = eases and (_DENIAL.search(whole) or _NOT_SO_HERE.search(whole))
                is_denied = bool(is_in_doubt) or any(map(_DENIAL.search, heads))
            yield from [each] * (not is_denied)

    def claims(self) -> Iterator[tuple[str, Raw]]:
        """Only where the whole document states one answer."""
        sentences, fields = [*self._sentences(), *self._findings_in_words()][::-1], self._labels.fields
        for key, answers in self._labels.vocabulary.table("statements").items():
            stated = {
                answer: (sentence.place, wanted)
                for answer, listing in (answers.items() if key in fields else ())
                if answer in (fields[key].choices or answers)
                for wanted in phrases(listing)
                for sentence in self._stating(
                    sentences, wanted, eases=key.startswith(_EASING) and answer not in ("no", "type_approval")
                )
            }
            yield from [(key, claim_in_words(answer, *where)) for answer, where in stated.items()] * (len(stated) == 1)
