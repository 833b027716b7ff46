"""A value on a laboratory's sheet, with the labels, headings and notes around it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from shedcheck.reading.claims import Around
from shedcheck.reading.formats.sheets import Sheet
from shedcheck.reading.spelling.headings import split_heading
from shedcheck.reading.vocabulary import METHOD_NAME, Ideas, Meaning

_HAN = re.compile("[一-鿿]")
_SYMBOL = re.compile(r"[A-Za-zΔδρ][\w,()]{0,1}(?:[_,][\w,]{1,8}|[A-Z0-9]{1,4}|\(\w{1,5}\))?")


@dataclass(frozen=True, slots=True)
class Label:
    """`own` is the field that it names in our own words, if any."""

    row: int
    column: int
    text: str
    meaning: Meaning
    own: str | None = None

    @property
    def known(self) -> bool:
        return self.meaning.whole or self.own is not None

    @property
    def ideas(self) -> Ideas:
        return self.meaning.ideas


def ideas_of(labels: Iterable[Label]) -> Ideas:
    return frozenset(idea for label in labels for idea in label.ideas)


def units_of(labels: Iterable[Label]) -> tuple[str, ...]:
    return tuple(unit for label in labels for unit in split_heading(label.text).units if unit != "min")


def in_other_scripts(first: Label, second: Label) -> bool:
    return bool(_HAN.search(first.text)) != bool(_HAN.search(second.text))


def understood(labels: Sequence[Label]) -> Ideas | None:
    """The ideas of labels that name one value together, if no unknown one among them could change it.

    A symbol or a method's name cannot, and nor can the same label again in the other language.
    """
    known = [label for label in labels if label.meaning.whole]
    ideas = ideas_of(known)
    for label in (label for label in labels if not label.meaning.whole):
        twin = label.ideas <= ideas and any(in_other_scripts(label, each) for each in known)
        if not (known and (twin or _SYMBOL.fullmatch(label.text) or METHOD_NAME.match(label.text))):
            return None
    return ideas


@dataclass(eq=False)
class Spot:
    """`labels` stand to its left and `headings` above it. `rivals` counts the row's other values under those labels.

    A `stale` heading or section lies beyond a blank row. An `aside` is in a column of limits, methods or the like.
    An `inline` value shares its cell with its label. `day` is the date in the cell before a clock time.
    One that `is_part` is not its cell as that stands: it is one of several there, or was completed.
    With `only_results`, no other column of its table could hold the results.
    `noted` are the units that the sheet's notes give for its quantity, and `zone` theirs for all times.
    """

    sheet: Sheet
    row: int
    column: int
    value: Any
    labels: list[Label]
    headings: list[Label] = field(default_factory=list)
    section: Ideas = frozenset()
    title: Label | None = None
    units: list[str] = field(default_factory=list)
    nearby: list[tuple[str, ...]] = field(default_factory=list)
    beside: str = ""
    remark: str = ""
    rivals: int = 0
    stale_headings: bool = False
    stale_section: bool = False
    aside: bool = False
    inline: bool = False
    only_results: bool = False
    is_part: bool = False
    day: "Spot | None" = None
    noted: list[str] = field(default_factory=list)
    zone: str = ""

    @property
    def ideas(self) -> Ideas:
        return ideas_of([*self.labels, *(() if self.stale_headings and self.labels else self.headings)])

    def around(self, by_column: bool = False) -> Around:
        """With `by_column`, its heading names it, and what stands to its left is another value."""
        texts = [label.text for label in ([] if by_column else self.labels[-4:])]
        above = tuple(label.text for label in self.headings)
        nearest = max((n for n, text in enumerate(texts) if split_heading(text).units), default=0)
        nearby = [*(split_heading(text).units for text in reversed(texts[:nearest])), *self.nearby]
        if self.stale_headings:
            nearby, above = [*(split_heading(text).units for text in above), *nearby], ()
        return Around(
            tuple(texts[nearest:]) or above,
            tuple(self.units),
            above if texts else (),
            tuple(filter(None, nearby)),
            self.beside,
            self.remark,
            self.zone,
            noted=tuple(self.noted),
        )
