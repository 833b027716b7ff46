"""What a sheet's notes say of its values: one quantity's unit, the zone of its times, or a remark on one cell."""

import re
from collections.abc import Sequence

from shedcheck.model import units
from shedcheck.reading.finding.cells import is_value
from shedcheck.reading.finding.form.spots import Spot
from shedcheck.reading.finding.form.words import Cells, Words
from shedcheck.reading.spelling.headings import looks_like_unit, plain, units_in_note, zone_of_times
from shedcheck.reading.spelling.text import shown

_QUANTITIES = {"hc": "ppmC", "concentration": "ppmC", "temperature": "°C", "pressure": "kPa"}
_NAMED_UNIT = re.compile(
    r"(?:\bunits?\s*(?::|is\b|are\b)|\b(?:are|is|given|expressed) in\b|[單单]位\s*均?[:為为是])\s*([^,;，；。]{1,20}?)\.?$",
    re.IGNORECASE,
)


class Notes:
    def __init__(self, words: Words) -> None:
        self._words, self._zone = words, ""
        self._units: dict[str, list[str]] = {}
        self._lone: dict[tuple[int, int], str] = {}

    def read(self, row: int, cells: Cells) -> None:
        texts = [(column, cell) for column, cell in cells if isinstance(cell, str) and not is_value(cell)]
        for _column, text in texts:
            self._read_unit(text)
        if len(cells) == len(texts) == 1:
            column, text = texts[0]
            self._zone = self._zone or zone_of_times(text)
            if not self._words.label(row, column).known:
                self._lone[row, column] = text

    def _read_unit(self, text: str) -> None:
        known, named = units_in_note(text), _NAMED_UNIT.search(plain(text[:200]))
        if not (known or named):
            return
        ideas = self._words.ideas(plain(text)[: named.start()] if named else text)
        kinds = {_QUANTITIES[idea] for idea in ideas if idea in _QUANTITIES}
        if "ppm propane" in (units.resolve(unit, "ppmC") for unit in known):
            kinds = {"ppmC"}
        elif "hc" in ideas and ideas & {"mass", "result", "total"}:
            return
        if len(kinds) != 1 or ideas & (self._words.phases | {"fuel", "calibration"}):
            return
        [kind] = kinds
        fitting = [unit for unit in known if units.resolve(unit, kind)]
        # “ppm hexane” begins like a unit that we know, and is none.
        other = named and (
            (kind == "ppmC" and named[1].startswith("ppm ")) or (not fitting and looks_like_unit(named[1]))
        )
        is_a_mass = named and units.resolve(named[1], "g")
        self._units.setdefault(kind, []).extend([named[1]] if named and other and not is_a_mass else fitting)

    def attach_to(self, spots: Sequence[Spot]) -> None:
        comments = self._words.sheet.comments() if spots else {}
        for spot in spots:
            spot.zone, ideas = self._zone, spot.ideas
            if not ideas & {"mass", "result", "total", "fuel", "differential", "crankcase"}:
                kinds = {_QUANTITIES[idea] for idea in ideas if idea in _QUANTITIES}
                spot.noted = [unit for kind in kinds for unit in self._units.get(kind, ())]
            below = self._lone.get((spot.row + 1, spot.column), "") if spot.labels and not spot.inline else ""
            remarks = (spot.remark, below, comments.get((spot.row, spot.column), ""))
            spot.remark = " ".join(shown(each) for each in remarks if each)
