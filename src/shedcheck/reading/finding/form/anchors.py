"""A value that a finder has placed, as a claim, with the mapping entry that would find it in next week's file."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from shedcheck.model.fields import Field
from shedcheck.reading.claims import Raw
from shedcheck.reading.finding.form.spots import Spot
from shedcheck.reading.finding.label_search import LabelSearch
from shedcheck.reading.finding.patterns import Pattern
from shedcheck.reading.spelling.text import shown


@dataclass(frozen=True)
class Found:
    """With no `pattern`, it stands under our own label. `day` gives a clock time its date."""

    spot: Spot
    key: str
    field: Field[Any]
    rank: int
    pattern: Pattern | None = None
    day: Spot | None = None
    days_later: int = 0


def entry_for(spot: Spot) -> dict[str, Any]:
    sheet = spot.sheet
    beside = [each for each in spot.labels if each.row == spot.row]
    label = next((each for each in reversed(beside) if each.known), None) or next(
        reversed(beside or spot.headings), None
    )
    if label is None:
        return {"cell": sheet.address(spot.row, spot.column)}
    search, title = LabelSearch.of(sheet), spot.title
    hits = search.find(label.text)
    below = title.text if len(hits) > 1 and title and len(search.find(title.text)) == 1 else None
    hits = search.find(label.text, below) if below else hits
    places = [(hit.row, hit.column) for hit in hits]
    if (label.row, label.column) not in places:
        return {"cell": sheet.address(spot.row, spot.column)}
    right, down = spot.column - label.column, spot.row - label.row
    under = next(
        (each.text for each in reversed(spot.headings) if each.column == spot.column and each is not label), None
    )
    return {
        "sheet": sheet.name,
        "below": below,
        "label": label.text,
        "occurrence": len(hits) > 1 and places.index((label.row, label.column)) + 1,
        "right": None if right == (0 if down else 1) else right,
        "down": down or None,
        "under": None if spot.stale_headings or spot.inline else under,
    }


def _entry(found: Found, day: Spot | None) -> dict[str, Any]:
    return {
        **entry_for(found.spot),
        "date": day and entry_for(day),
        "days_later": found.days_later or None,
    }


def claim_of(found: Found) -> Raw:
    spot, sheet, day = found.spot, found.spot.sheet, found.day or found.spot.day
    plain = not (found.pattern or found.day or spot.is_part)
    names = (*spot.labels, *(() if spot.stale_headings and spot.labels else spot.headings))
    name = " / ".join(dict.fromkeys(shown(each.text) for each in names))
    return Raw(
        spot.value,
        sheet.at(spot.row, spot.column),
        decimals=partial(sheet.decimals, spot.row, spot.column),
        day=day.value if day else None,
        around=spot.around(),
        how="labelled" if plain else "inferred",
        days_later=found.days_later,
        name=name,
        entry={"says": name}.copy if spot.is_part else partial(_entry, found, day),
    )
