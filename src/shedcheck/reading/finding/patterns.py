"""From the ideas around a value to the one field that they name."""

import re
from collections.abc import Iterable, Iterator, Mapping
from fnmatch import fnmatchcase
from functools import cached_property, lru_cache
from typing import Any

from msgspec import Struct

from shedcheck.model import units
from shedcheck.model.fields import Field, text
from shedcheck.reading.labels import Labels
from shedcheck.reading.spelling.lazy import lazy_pattern
from shedcheck.reading.spelling.text import shown
from shedcheck.reading.spelling.values import answer_in, choice_in, ticked
from shedcheck.reading.vocabulary import Ideas, phrases, spaced

NOTHING = "nothing"
_NEGATION = lazy_pattern(r"\b(?:no[nt]|pre)\b|[非未不]", re.IGNORECASE)
_BETWEEN_ITEMS = lazy_pattern(r"[,，、;；(（)）]")
_QUALIFIES_ALL = lazy_pattern(r"\b(?:not|no|but|except|part\w*|only|if)\b|[未不但除僅仅?？]|部分", re.IGNORECASE)
_QUALIFIES = lazy_pattern(r"\b(?:no[nt]?|but|except|part\w*|only|if)\b|[非未不但除僅仅?？]|部分", re.IGNORECASE)


class Pattern(Struct, frozen=True):
    """`key` is a field's, or with `row` a table's. `rank` is its place among the patterns for the same thing."""

    key: str
    field: Field[Any]
    required: Ideas
    allowed: Ideas
    rank: int
    row: str = ""
    column: str = ""
    listed: bool = False

    @property
    def target(self) -> tuple[str, str, str]:
        return self.key, self.row, self.column

    def takes(self, stated: Iterable[str]) -> bool:
        if self.field.kind == "flag":
            return not any(units.resolve(unit, "g") for unit in stated)
        return all(not self.field.unit or units.resolve(unit, self.field.unit) for unit in stated)


def _ideas(pattern: str) -> tuple[Ideas, Ideas]:
    words = pattern.split()
    return frozenset(word for word in words if word[0] != "?"), frozenset(word.lstrip("?") for word in words)


def _answer_among_words(text: str) -> bool | None:
    """As in “是 Yes”, or “yes (canister, purge valve)”."""
    head, *rest = re.split(r"[:：(（]", text, maxsplit=1)
    answers = {answer_in(each) for each in re.split(r"[\s/／]+", head.strip())}
    return answers.pop() if len(answers) == 1 and not _QUALIFIES.search("".join(rest)) else None


class Patterns:
    """The vocabulary's patterns for the fields that one procedure has."""

    def __init__(self, labels: Labels, spare: Mapping[str, str] | None = None) -> None:
        self._labels, self._vocabulary = labels, labels.vocabulary
        self._spare: dict[str, Ideas] = {}
        self.groups = labels.vocabulary.groups
        self._by_idea: dict[str, list[Pattern]] = {}
        for pattern in (*self._fields(), *self._readings(), *self._lists()):
            self._by_idea.setdefault(min(pattern.required), []).append(pattern)
            if spare and pattern.key not in self._spare:
                fitting = (ideas for keys, ideas in spare.items() if fnmatchcase(pattern.key, keys))
                self._spare[pattern.key] = frozenset(" ".join(fitting).split())
        logged = {n: f for key in labels.timed_logs for n, f in labels.tables[key].columns.items()}
        self.channels = [
            Pattern(name, logged[name], *_ideas(pattern), rank)
            for name, patterns in self._vocabulary.table("channels").items()
            for rank, pattern in enumerate(patterns)
            if name in logged
        ]

    @cached_property
    def loose(self) -> "Patterns":
        """The same, where a label may also hold ideas that change nothing for its field."""
        return Patterns(self._labels, self._vocabulary.table("spare"))

    def _of_the_procedure(self, table: str) -> dict[str, Any]:
        """Its entries take the place of those for all procedures."""
        id = self._labels.schema.procedure.id if self._labels.schema else ""
        own: dict[str, Any] = self._vocabulary.table("procedures").get(id, {}).get(table, {})
        return own

    def _fields(self) -> Iterator[Pattern]:
        fields, instead = self._labels.fields, self._vocabulary.table("instead")
        for named, patterns in (self._vocabulary.table("fields") | self._of_the_procedure("fields")).items():
            if named == NOTHING:
                yield from (Pattern(named, text(named, ""), *_ideas(each), 0) for each in patterns)
            elif (key := named if named in fields else instead.get(named)) in fields:
                yield from (Pattern(key, fields[key], *_ideas(each), rank) for rank, each in enumerate(patterns))

    def _readings(self) -> Iterator[Pattern]:
        for key, rows in self._vocabulary.table("rows").items():
            columns = self._labels.tables[key].columns if key in self._labels.tables else {}
            for name, quantities in self._vocabulary.table("columns").items():
                if field := columns.get("time" if name == "date" else name):
                    for row, moments in rows.items():
                        for rank, quantity in enumerate(quantities):
                            yield from (
                                Pattern(key, field, *_ideas(f"{m} {quantity}"), rank, row, name) for m in moments
                            )

    def _lists(self) -> Iterator[Pattern]:
        for key, columns in self._vocabulary.table("lists").items():
            known = self._labels.tables[key].columns if key in self._labels.tables else {}
            for name in columns.keys() & known.keys():
                yield from (Pattern(key, known[name], *_ideas(each), 0, "*", name, True) for each in columns[name])

    def of_units(self, stated: Iterable[str]) -> Ideas:
        """The quantities that units stand for."""
        table = self._vocabulary.table("units")
        return frozenset(idea for unit in stated for like, idea in table.items() if units.resolve(unit, like))

    def allowed_under(self, section: Ideas, key: str) -> bool:
        apart = self._vocabulary.table("apart")
        return key == NOTHING or all(key.startswith(tuple(apart[idea])) for idea in section if idea in apart)

    def find(
        self, own: Ideas, section: Ideas, stated: tuple[str, ...] = (), shown_by_value: Ideas = frozenset()
    ) -> Pattern | None:
        """The pattern that uses the most ideas, if no other field's does as well."""
        matter = own - self.groups["neutral"]
        if own & self.groups["phase"] or "total" in own:
            section -= self.groups["phase"]
        if "exhaust" in section and own & {"evaporative", "crankcase"}:
            section -= {"other"}
        if own & self.groups["day"] and "diurnal" in own:
            matter -= {"n1", "n2", "n3"}
        if own & self.groups["moment"]:
            section -= {"initial", "final"}
        offered = own | section | self.of_units(stated) | shown_by_value
        fitting = [
            pattern
            for idea in offered
            for pattern in self._by_idea.get(idea, ())
            if pattern.required <= offered
            and matter - pattern.allowed <= self._spare.get(pattern.key, frozenset())
            and (matter or (stated and own))
            and pattern.takes(stated)
            and self.allowed_under(section, pattern.key)
        ]

        def merit(pattern: Pattern) -> tuple[bool, int, bool]:
            return (
                pattern.row != "*" or pattern.listed or pattern.column == "date",
                len((pattern.required | pattern.allowed & section) - {"result"}),
                pattern.row not in ("last", "only"),
            )

        most = max(map(merit, fitting), default=None)
        best = [pattern for pattern in fitting if merit(pattern) == most]
        return min(best, key=lambda each: each.rank) if len({each.target for each in best}) == 1 else None

    def choices(self, key: str) -> Mapping[str, str]:
        own = self._of_the_procedure("choices")
        found: Mapping[str, str] = own.get(key) or self._vocabulary.table("choices").get(key, {})
        return found

    def is_ours(self, value: object, field: Field[Any]) -> bool:
        """Whether a yes, a no or a choice is in our own words."""
        if field.kind == "flag":
            return answer_in(value) is not None
        return choice_in(value, field, self._labels.catalog) is not None

    def choice_for(self, value: object, field: Field[Any]) -> str | None:
        """The one choice that a laboratory's words point to."""
        said = ticked(shown(value))
        if field.kind == "flag" and (answer := _answer_among_words(said)) is not None:
            return "yes" if answer else "no"
        # “Multilayer, non-sealed” answers two questions.
        items = [said] if _QUALIFIES_ALL.search(said) else [said, *_BETWEEN_ITEMS.split(said)]
        spelt = [(item, spaced(self._vocabulary.one_script(item))) for item in items]
        named = {
            choice
            for choice, listing in self.choices(field.key).items()
            for phrase in map(spaced, phrases(self._vocabulary.one_script(listing)))
            for item, words in spelt
            if (
                phrase == words
                if field.kind == "flag"
                else phrase in words and choice in field.choices and not _NEGATION.search(item)
            )
        }
        return named.pop() if len(named) == 1 else None


@lru_cache(maxsize=128)
def patterns_for(labels: Labels) -> Patterns:
    return Patterns(labels)
