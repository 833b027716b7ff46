"""What is particular to claims from a PDF, a Word file or a scan."""

import re
from collections.abc import Collection

from shedcheck.model.copies import replace
from shedcheck.model.errors import refusal
from shedcheck.model.messages import _, clauses, labelled, qualified, sentences
from shedcheck.reading.claims import Broken, Fragment, Raw, RawTable
from shedcheck.reading.finding.cells import is_value
from shedcheck.reading.finding.several import Test
from shedcheck.reading.formats.workbook import Paper
from shedcheck.reading.labels import Labels, fold
from shedcheck.reading.spelling.headings import split_heading
from shedcheck.reading.spelling.text import shown
from shedcheck.reading.vocabulary import phrases

_FEWEST_ROWS_OF_A_FORM = 4
_OF_ANY_DOCUMENT = ("report.", "conditions.", "instruments.", "vehicle.ma", "vehicle.model", "sample.name")


def chosen_test(name: str, tests: list[Test], choice: str | None) -> Paper:
    """By its name, or else by its number from 1."""
    named = [each for each in tests if choice and fold(each.name) == fold(choice)]
    if found := named or [each for number, each in enumerate(tests, 1) if str(number) == choice]:
        return found[0].paper
    listing = clauses(
        labelled(str(number), qualified(each.name, each.place) if each.name else each.place)
        for number, each in enumerate(tests, 1)
    )
    raise refusal(
        name,
        _(
            "It holds {count} tests ({tests}). Choose one with --test, by its number or its name.",
            count=len(tests),
            tests=listing,
        ),
    )


def holds_a_record(fragment: Fragment, labels: Labels) -> bool:
    """Any document has a number, a date and an issuer, and many name a product, a range or a room's temperature."""

    def is_a_finding(key: str, raw: Raw) -> bool:
        if key.startswith("declared.") or labels.cell_of(key):
            return True
        is_range = re.search(r"\d\s*\)?\s*(?:[~～–-]|to|至)\s*\d", shown(raw.value))
        return (
            not key.startswith(_OF_ANY_DOCUMENT)
            and labels.fields[key].kind in ("number", "count")
            and is_value(raw.value)
            and not is_range
        )

    return (
        bool(fragment.tables)
        or any(notice.blocks for notice in fragment.notices)
        or any(is_a_finding(key, raw) for key, raw in fragment.values if key in labels.fields or labels.cell_of(key))
    )


def _bare(name: str) -> str:
    return fold("".join(split_heading(re.sub(r"^[\d. ]+(?=[A-Z])", "", part)).name for part in name.split(" / ")))


def with_official_rows(fragment: Fragment, labels: Labels) -> None:
    """A row of an official form says what it means, so its value is not inferred."""
    for rows in labels.vocabulary.table("forms").values():
        official = {(key, _bare(name)) for key, names in rows.items() for name in phrases(names)}
        on_form = {
            index
            for index, (key, raw) in enumerate(fragment.values)
            if official & {(key, _bare(raw.name)), (key, _bare(raw.name.partition(" / ")[0]))}
            and not raw.day
            and labels.fields[key].kind != "choice"
        }
        if len(on_form) >= _FEWEST_ROWS_OF_A_FORM:
            fragment.values = [
                (key, replace(raw, how="labelled") if index in on_form and raw.how == "inferred" else raw)
                for index, (key, raw) in enumerate(fragment.values)
            ]


def with_doubts(fragment: Fragment, paper: Paper, accepted: Collection[str]) -> None:
    """Recognised print is inferred whatever points at it, and a caution stands, until a person has accepted this very file."""
    unseen = () if paper.sha256 in accepted else paper.recognised

    def value(raw: Raw) -> Raw:
        if (doubt := paper.doubts.get(raw.at)) and doubt.touches(shown(raw.value)):
            return replace(raw, value=Broken(doubt.reason), tentative=True)
        raw = replace(raw, tentative=raw.tentative or raw.at in paper.recognised)
        return replace(raw, how="inferred") if raw.at in unseen else raw

    def is_sure(table: RawTable) -> bool:
        places = (column.locate(row) for column in table.columns.values() for row in range(table.count))
        if doubted := next((place for place in places if place in paper.doubts), None):
            fragment.notice(doubted, sentences([_("This table was left out."), paper.doubts[doubted].reason]))
        return not doubted

    if paper.sha256 in accepted:
        fragment.notices = [replace(notice, blocks=False) for notice in fragment.notices]
    fragment.values = [(key, value(raw)) for key, raw in fragment.values]
    fragment.tables = list(filter(is_sure, fragment.tables))
    for table in (each for each in fragment.tables if each.at in unseen):
        table.columns = {name: replace(column, how="inferred") for name, column in table.columns.items()}
