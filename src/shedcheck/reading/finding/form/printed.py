"""A document's texts, for those who read what has no label."""

from collections.abc import Sequence
from typing import Any

from shedcheck.reading.claims import Around, Raw
from shedcheck.reading.finding.form.anchors import Found
from shedcheck.reading.finding.form.layout import Layout
from shedcheck.reading.vocabulary import spaced


def claim_in_words(value: Any, place: str, words: str, around: Around | None = None) -> Raw:
    return Raw(value, place, around=around or Around(), how="inferred", name=words, entry={"says": words}.copy)


class Printed:
    def __init__(self, layout: Layout, found: Sequence[Found]) -> None:
        self._layout, self._words, self._found = layout, layout.words, found
        self._sheet, self._labels = layout.words.sheet, layout.words.labels
        self._spots, self._cells = layout.spots_by_place, layout.texts

    def _spaced(self, text: str) -> str:
        return spaced(self._labels.vocabulary.one_script(text))
