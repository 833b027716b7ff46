"""Which procedure a laboratory's own sheet says that it followed."""

from collections.abc import Collection, Iterable, Iterator

from shedcheck.reading.formats.workbook import Workbook
from shedcheck.reading.vocabulary import Vocabulary, phrases, spaced

_ROWS_SEARCHED = 150


class Clues:
    def __init__(self, workbooks: Iterable[Workbook], vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._texts = [each for workbook in workbooks for each in self._words(workbook)]

    @staticmethod
    def _words(workbook: Workbook) -> Iterator[tuple[str, str, str, str]]:
        for sheet in workbook.data_sheets:
            for row, cells in enumerate(sheet.rows[:_ROWS_SEARCHED]):
                for column, cell in enumerate(cells[:40]):
                    if type(cell) is str and 1 < len(cell) < 400:
                        yield workbook.name, sheet.at(row, column), cell, spaced(cell)

    def _first(self, listing: str) -> tuple[str, str, str] | None:
        wanted = [spaced(phrase) for phrase in phrases(listing)]
        return next((each[:3] for each in self._texts if any(phrase in each[3] for phrase in wanted)), None)

    def stated(self, known: Collection[str]) -> dict[str, tuple[str, str, str]]:
        """Each procedure that the files name, with the file, the place and the text that do."""
        found = {}
        for id, clues in self._vocabulary.table("procedures").items():
            places = [self._first(listing) for listing in clues.get("says", [])]
            if id in known and places and all(places) and not self._first(clues.get("unless", "")):
                found[id] = max(filter(None, places), key=lambda place: sum(map(str.isdigit, place[2])))
        return found

    def weight(self, procedure: str) -> int:
        clues = self._vocabulary.table("procedures").get(procedure, {})
        return sum(bool(self._first(each)) for each in (*phrases(clues.get("suggests", "")), *clues.get("says", [])))
