"""What a document says against the figures that were read from it. Until a person has seen it, nothing conforms."""

import re
from collections.abc import Collection, Iterator, Sequence

from shedcheck.model.messages import _
from shedcheck.model.record import Notice
from shedcheck.reading.claims import Raw
from shedcheck.reading.finding.cells import is_number
from shedcheck.reading.finding.form.layout import Layout
from shedcheck.reading.finding.form.spots import ideas_of
from shedcheck.reading.spelling.headings import plain
from shedcheck.reading.spelling.text import shown
from shedcheck.reading.spelling.values import ticked

_NOT_THIS_TEST = re.compile(
    r"\b(?:void|invalid(?:ated)?|not valid|aborted|cancell?ed|superseded|for (?:information|reference|comparison)"
    r"|(?:reference|comparison|correlation) (?:vehicle|car|test)|original (?:type )?approval)\b"
    r"|作[廢废]|[無无]效|中止|供[參参]考|[參参]考[車车]|[對对]照[車车]|比[對对][車车]",
    re.IGNORECASE,
)
# “The report is void if it is altered” stands on most of them.
_OF_THE_PAPER = re.compile(
    r"\b(?:this|the) (?:report|certificate)|copy|unless|without|\bif\b|本[報报證证]|[無无未].*[章簽签]|[複复][製制印]|[塗涂]改",
    re.IGNORECASE,
)
_CORRECTS = re.compile(
    r"\b(?:errat(?:um|a)|corrigend(?:um|a)|should (?:read|be \d))|勘[誤误]|更正[為为]", re.IGNORECASE
)
_FAILED = re.compile(
    r"\bFAIL(?:ED|S)?\b|(?:^|: )(?:Fail(?:ed)?|NG|N\.G\.|NOK|Void|Invalid|Rejected)\.?$"
    r"|(?i:\b(?:exceeded|exceeds|above|over) the (?:\w+ )?limit|\bd(?:oes|id) not (?:comply|conform|meet|pass)"
    r"|\b(?:not |non-?)(?:compliant|conforming|passed)\b|\b(?:vehicle|car|motorcycle|sample|test) (?:has )?(?:failed|fails)"
    r"|\btest\b.{0,30}\b(?:void(?:ed)?|invalid(?:ated)?|not valid|aborted|was repeated)\b|\b(?:is|was) a re-?test"
    r"|\bvalid(?:ity)?\??: no\b|\b(?:second|another|other|further) (?:vehicle|car|motorcycle|sample)\b.*\btested)"
    r"|不合格|[不未]符合|[不未]通[過过]|超[標标]|超[過过出][^,，。]{0,6}(?:限值|[標标][準准])|(?:測試|试验|試驗|测试)[^,，。]{0,4}(?:[無无]效|作[廢废])"
)
_NO_FINDING = re.compile(
    r"pass ?/ ?fail|\b(?:not|never|no) (?:\w+ )?(?:exceed|above|over)|\b(?:if|shall|must|unless)\b|\bwhen\b(?! tested)"
    r"|\bnone\b|\bdecision rule|\b\w{1,2} ?= ?fail|[未不無无][^,，。]{0,2}超|(?<!不)合格[\Wa-z]{0,9}不合格|(?<!不)符合\W{0,3}不符合|[若如]|[無无]不"
    r"|判定[規规準准][則则]|者判|: ?[無无]$",
    re.IGNORECASE,
)
_FOR_AGEING = re.compile(r"fuel.*\bage?ing\b|\bage?ing fuel|[劣老]化用?(?:燃[油料]|汽油|油品)", re.IGNORECASE)
_PER_TEST = re.compile(r"(?<![\d.,])(\d+(?:[.,]\d+)?)\s*g/(?:test|次|[試试][驗验])")
_ROWS_TO_A_TITLE, _LONGEST_TITLE = 3, 80


def _grams(raw: Raw) -> float:
    """Roughly: only to tell whether another figure is greater."""
    match = re.search(r"\d+(?:[.,]\d+)?", shown(raw.value).replace(" ", ""))
    figure = float(match[0].replace(",", ".")) if match else 0
    return figure / 1000 if figure > 50 else figure


class Cautions:
    def __init__(self, layout: Layout, claims: Sequence[tuple[str, Raw]]) -> None:
        self._layout, self._words, self._sheet, self._claims = layout, layout.words, layout.words.sheet, claims
        self._rows = {place: row for (row, _column), place in self._sheet.places.items()}
        self._totals = [_grams(raw) for key, raw in claims if key == "declared.total"]
        self._limits = [_grams(raw) for key, raw in claims if key in ("limit", "declared.limit")]

    def _title_above(self, row: int) -> tuple[int, str] | None:
        sheet = self._sheet
        top = next((each for each in range(row, -1, -1) if len(sheet.filled(each)) < 2), -1)
        lone = ((each, sheet.filled(each)) for each in range(top, max(top - _ROWS_TO_A_TITLE, -1), -1))
        return next(((each, shown(cells[0][1])) for each, cells in lone if len(cells) == 1), None)

    def of_another_test(self) -> Iterator[tuple[Raw, Notice]]:
        """The measured figures under a title such as “First test (void)”."""
        for key, raw in self._claims:
            is_measured = key.startswith(("declared.", "hot_soak.", "diurnal.", "crankcase.", "fuel.properties."))
            if is_measured and raw.at in self._rows and (found := self._title_above(self._rows[raw.at])):
                row, title = found
                is_another = bool(_NOT_THIS_TEST.search(title) and not _OF_THE_PAPER.search(title))
                if len(title) < _LONGEST_TITLE and (
                    is_another or (key.startswith("fuel.") and _FOR_AGEING.search(title))
                ):
                    text = _("The figures under “{title}” were left out.", title=title)
                    yield raw, Notice(self._sheet.at(row, self._sheet.filled(row)[0][0]), text, blocks=is_another)

    def _says_otherwise(self, text: str) -> bool:
        for sentence in re.split(r"[。;；]|\. ", plain(ticked(text))):
            corrects = _CORRECTS.search(sentence) and not re.search(r"(?i):\W*(?:none|[無无])\W*$", sentence)
            if corrects or (_FAILED.search(sentence) and not _NO_FINDING.search(sentence)):
                return True
            for match in _PER_TEST.finditer(sentence) if self._totals else ():
                figure = float(match[1].replace(",", "."))
                is_a_bound = (
                    figure in self._limits
                    or re.search("[<≤]", sentence)
                    or "limit" in self._words.ideas(sentence[:150])
                )
                if figure > 1.05 * max(self._totals) and not (is_a_bound or _NO_FINDING.search(sentence)):
                    return True
        return False

    def _in_its_row(self, row: int, cell: str) -> str:
        """A label is read with its one answer, as in “Test valid: No” or “Nonconformities: none”."""
        cells = [each for _column, each in self._sheet.filled(row)]
        if len(cells) == 2 and not is_number(cells[1]):
            return "" if cell is cells[0] else f"{shown(cells[0])[:200].rstrip(':： ')}: {cell[:2000]}"
        return cell[:2000]

    def against(self, used: Collection[int]) -> Iterator[Notice]:
        """`used` are the ids of the spots that were read."""
        words, keys = self._words, {key for key, _raw in self._claims}
        for spot in self._layout.spots:
            if id(spot) in used or spot.aside or not spot.labels or not is_number(spot.value):
                continue
            key = getattr(words.field(spot.labels[-1:], spot.section), "key", "")
            is_another = ideas_of(spot.headings) & (words.asides | words.moments | words.phases | {"share"})
            greater = key == "declared.total" and _grams(Raw(spot.value, "")) > 1.05 * max(self._totals, default=0)
            if not is_another and (greater or (key.startswith("fuel.properties.") and key not in keys)):
                text = _(
                    "It is not clear which value belongs to “{name}”, so none was read.", name=spot.labels[-1].text[:80]
                )
                yield Notice(self._sheet.at(spot.row, spot.column), text, blocks=True)
        asides = {(spot.row, spot.column) for spot in self._layout.spots if spot.aside or id(spot) in used}
        for row in self._layout.sections_by_row:
            for column, cell in self._sheet.filled(row):
                beside = " ".join(shown(each) for _column, each in self._sheet.filled(row))
                is_a_bound = is_number(cell) and ((row, column) in asides or "limit" in words.ideas(beside[:150]))
                if (
                    isinstance(cell, str)
                    and not is_a_bound
                    and self._says_otherwise(said := self._in_its_row(row, cell))
                ):
                    text = _(
                        "The document says “{text}”. Compare that with what was read.",
                        text=" ".join(said.split())[:120],
                    )
                    yield Notice(self._sheet.at(row, column), text, blocks=True)
