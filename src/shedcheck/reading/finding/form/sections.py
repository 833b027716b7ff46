"""The titles in force on a sheet, and the units that its notes give."""

import re
from itertools import pairwise

from shedcheck.reading.finding.cells import is_unit
from shedcheck.reading.finding.form.spots import Label, ideas_of, units_of
from shedcheck.reading.finding.form.words import Cells, Words
from shedcheck.reading.spelling.headings import units_in_note
from shedcheck.reading.vocabulary import Ideas

# In a longer title, “set” or “standard” is a word like any other.
_LONGEST_TITLE, _LONGEST_WITH_A_STRAY_WORD = 110, 60
_STEPS = frozenset({"recovery", "retention"})
_BEYOND_FUEL_AND_INSTRUMENTS = frozenset(
    {"vehicle", "enclosure", "sample", "hot_soak", "diurnal", "evaporative", "tank"}
)
_DAYS = frozenset({"day_1", "day_2", "day_3"})
_WHOLE_SHEET = frozenset({"fuel", "calibration"})


def section_of(title: Label, words: Words) -> Ideas:
    """What a title passes on. One that names two phases or two moments names neither."""
    if len(title.text) > _LONGEST_TITLE or "remark" in title.ideas:
        return frozenset()
    ideas = title.ideas & words.groups["section"]
    if words.sheet.places and not title.known and len(title.text) > _LONGEST_WITH_A_STRAY_WORD:
        ideas -= {"other", "limit"} if "exhaust" not in ideas else set()
    if {"enclosure", "check"} <= title.ideas and not title.ideas & {"evaporative", "result", *words.phases}:
        ideas |= {"calibration"}
    for group in (words.phases, _STEPS, frozenset({"initial", "final"})):
        if len(ideas & group) > 1:
            ideas -= group
    if ideas & words.phases:
        # In “24 h diurnal” the hours are the phase's length, and no moment within it.
        ideas -= {"limit", "instrument"} | (words.moments - _DAYS - {"initial", "final"})
    if title.ideas & _BEYOND_FUEL_AND_INSTRUMENTS or {"fuel", "instrument"} <= title.ideas:
        ideas -= {"fuel", "instrument"}
    if title.ideas & {"evaporative", "crankcase", "result", "fuel", "method"}:
        ideas -= {"limit"}
    return ideas - {"canister"} if "trap" in ideas else ideas


def _depth(title: Label) -> int:
    """Of its number: two for “2.3 Results”."""
    match = re.match(r"\W*(\d+(?:\.\d+)*|[一二三四五六七八九十壹貳參肆伍陸]+(?=\W))", title.text)
    return match[1].count(".") + 1 if match else 0


class Sections:
    """A section is `stale` once a blank row has followed its values."""

    def __init__(self, words: Words) -> None:
        self._words = words
        self._titles: list[tuple[Label, Ideas]] = []
        self._whole_sheet = section_of(words.label(0, 0, words.sheet.name or " "), words)
        self._at_the_top = True
        self._noted_here: tuple[str, ...] = ()
        self.noted_anywhere: list[str] = []
        self.has_values = self.stale = False

    def over(self, column: int) -> tuple[Label | None, Ideas]:
        left = [each for each in self._titles if each[0].column <= column] or self._titles[:1]
        title, ideas = left[-1] if left else (None, frozenset())
        return title, ideas if ideas - {"result"} else ideas | self._whole_sheet

    def units_over(self, column: int) -> list[tuple[str, ...]]:
        title = self.over(column)[0]
        return [self._noted_here, units_of([title] if title else [])]

    def _under_its_parent(self, title: Label) -> Ideas:
        """“Day 2” stays within the diurnal, and a subtitle within the title just above it."""
        words, ideas, outer = self._words, section_of(title, self._words), self.over(title.column)[1]
        if ideas and ideas <= words.moments | _STEPS:
            return ideas | (outer - words.moments - _STEPS)
        depth, above = _depth(title), self.over(title.column)[0]
        numbered = words.sheet.places and 0 < depth <= max(1, _depth(above) if above else 0)
        subtitle = not (numbered or self.has_values or self._at_the_top or ideas - {"result", "enclosure"})
        return ideas | outer if subtitle else ideas

    def open(self, titles: list[Label], noted: tuple[str, ...] = ()) -> None:
        self._titles = [(title, self._under_its_parent(title)) for title in titles]
        if self._at_the_top:
            self._whole_sheet |= self._titles[0][1] & _WHOLE_SHEET
        self._at_the_top &= not ideas_of(titles) & {"evaporative", "report", *self._words.phases}
        self._noted_here, self.has_values, self.stale = noted, False, False

    def saw_values(self) -> None:
        self.has_values, self._at_the_top = True, False

    def take_unit_notes(self, cells: Cells) -> tuple[Cells, tuple[str, ...]]:
        """A row without its notes such as “Unit: mg”, and their units."""
        words = self._words
        notes = {column: units for column, cell in cells if isinstance(cell, str) and (units := units_in_note(cell))}
        for (column, cell), (following, unit) in pairwise(cells if len(cells) <= 3 else []):
            if is_unit(unit) and words.ideas(cell) - {"mass", "weight", "temperature", "pressure"} == {"unit"}:
                notes |= {column: (unit,), following: ()}
        stated = tuple(unit for units in notes.values() for unit in units)
        self.noted_anywhere += stated
        self._noted_here = stated or self._noted_here

        def says_more(cell: object) -> bool:
            is_a_title = words.sheet.places and _depth(words.label(0, 0, cell))
            return bool(is_a_title or words.ideas(cell) & words.phases or words.field([words.label(0, 0, cell)]))

        return [(column, cell) for column, cell in cells if column not in notes or says_more(cell)], stated
