"""What laboratories call things: words to ideas, and ideas to fields. The lists are TOML, and plugins add to them."""

import re
import tomllib
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

import msgspec
from msgspec import Struct

from shedcheck.reading.spelling.headings import plain, split_heading, without_asides, without_time_notation
from shedcheck.reading.spelling.lazy import lazy_pattern

Ideas = frozenset[str]
_Words = tuple[str, ...]
_TOKEN = lazy_pattern(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+(?:\.\d+)?|[%#+]|[^\W\d_]")
_HAN = lazy_pattern("[一-鿿]")
_NUMBERING = lazy_pattern(
    r"^(?:\(?(?:\d{1,2}(?:\.\d{1,2})*|[a-h]|[IVX]{1,4})[.)、](?!\d)|\d{1,2}(?:\.\d{1,2})+\s+(?=[A-Z一-鿿])|\(?[一二三四五六七八九十壹貳參肆]+[、.)])\s*"
)
METHOD_NAME = lazy_pattern(
    r"\b(?:(?:ASTM|EN|ISO|IP|CNS|JIS|DIN|UOP|NIEA|(?:GB|SH|NB)(?:/\w+)*)[ /-]*)+[A-Z]?[ -]?(?!\d{6})\d[\w.:/-]*|\bD ?\d{3,4}\b"
)
_DENIES = lazy_pattern(r"(?i)\b(?:no|not|non|only|ex(?:cl)?)\b|[不未非僅仅]")
_FACTOR = lazy_pattern(r"(?<![A-Za-z])[x×] ?[12]\.\d+")
_PERIOD = lazy_pattern(r"\d\d?:\d\d ?[~–-] ?\d\d?:\d\d")
_STATES_A_BOUND = lazy_pattern(r"(?i)(?:(?:limit|max\.?|min\.?|限值|[標标][準准]|要求):? ?[±≤≥<>]? ?|[±≤≥<>] ?)\d")
_FIGURE_OF_A_FACTOR = lazy_pattern(r"(?<![\w.])\d[\d.,]* ?(?:mg|g|毫?克)(?:/\w+)?$")
_FORMULA = lazy_pattern(r"[=+×]")
_LONGEST_LABEL, _LONGEST_PHRASE = 160, 9


class _Clues(msgspec.Struct, forbid_unknown_fields=True):
    says: list[str] = []
    unless: str = ""
    suggests: str = ""
    choices: dict[str, dict[str, str]] = {}
    fields: dict[str, list[str]] = {}


class _Tables(msgspec.Struct, forbid_unknown_fields=True):
    """What a vocabulary's file may hold."""

    words: dict[str, str] = {}
    symbols: dict[str, str] = {}
    scripts: dict[str, str] = {}
    ideas: dict[str, str] = {}
    units: dict[str, str] = {}
    spare: dict[str, str] = {}
    instead: dict[str, str] = {}
    otherwise: dict[str, str] = {}
    apart: dict[str, list[str]] = {}
    fields: dict[str, list[str]] = {}
    columns: dict[str, list[str]] = {}
    channels: dict[str, list[str]] = {}
    rows: dict[str, dict[str, list[str]]] = {}
    lists: dict[str, dict[str, list[str]]] = {}
    choices: dict[str, dict[str, str]] = {}
    statements: dict[str, dict[str, str]] = {}
    letterheads: dict[str, str] = {}
    forms: dict[str, dict[str, str]] = {}
    procedures: dict[str, _Clues] = {}


class Meaning(Struct, frozen=True):
    """The ideas in a text. It is `whole` if no word that matters is left over."""

    ideas: Ideas = frozenset()
    whole: bool = False
    unknown: int = 0

    def __or__(self, other: "Meaning") -> "Meaning":
        return Meaning(self.ideas | other.ideas, self.whole and other.whole, self.unknown + other.unknown)


def phrases(listing: str) -> list[str]:
    return [phrase for part in listing.split("|") if (phrase := part.strip())]


def spaced(text: str) -> str:
    """Text in which a phrase, put the same way, is found only as whole words."""
    return " " + " ".join(re.findall(r"[a-z]+|\d+|[^\W\d_]", plain(text).casefold())) + " "


def _merged(into: dict[str, Any], more: Mapping[str, Any]) -> None:
    for key, value in more.items():
        if key not in into:
            into[key] = value
        elif isinstance(value, dict):
            _merged(into[key], value)
        else:
            into[key] += value if isinstance(value, list) else f" | {value}"


class Vocabulary:
    """The files are read on first use, which a record in our own labels never makes."""

    def __init__(
        self, files: Callable[[], Iterable[Path]] = list, on_error: Callable[[Path, Exception], None] | None = None
    ) -> None:
        self._files, self._on_error = files, on_error
        self._whole = lru_cache(maxsize=16384)(self._meaning)
        self.parts = lru_cache(maxsize=4096)(self._parts)

    @cached_property
    def tables(self) -> dict[str, Any]:
        tables: dict[str, Any] = {}
        for path in self._files():
            try:
                _merged(tables, _checked(tomllib.loads(path.read_text(encoding="utf-8"))))
            except (OSError, ValueError, TypeError) as error:
                if not self._on_error:
                    raise
                self._on_error(path, error)
        return tables

    def table(self, name: str) -> dict[str, Any]:
        found: dict[str, Any] = self.tables.get(name, {})
        return found

    @cached_property
    def groups(self) -> dict[str, Ideas]:
        return {name: frozenset(ideas.split()) - {"|"} for name, ideas in self.table("ideas").items()}

    @cached_property
    def _simplified(self) -> dict[int, int]:
        pairs = "".join(self.table("scripts").values()).replace("|", " ").split()
        return {ord(pair[0]): ord(pair[1]) for pair in pairs}

    def one_script(self, text: str) -> str:
        return text.translate(self._simplified)

    def _tokens(self, text: str) -> _Words:
        return tuple(_TOKEN.findall(self.one_script(text)))

    @cached_property
    def _ideas(self) -> tuple[dict[_Words, Ideas], dict[_Words, Ideas]]:
        def indexed(table: str, fold: Callable[[str], str]) -> dict[_Words, Ideas]:
            return {
                self._tokens(fold(phrase)): frozenset(ideas.split()) - {"filler"}
                for ideas, listing in reversed(self.table(table).items())
                for phrase in phrases(listing)
            }

        return indexed("words", str.casefold), indexed("symbols", str)

    def _segmented(self, tokens: Sequence[str]) -> Meaning:
        """The reading that leaves the fewest tokens unknown, and of those the one in the fewest phrases."""
        words, symbols = self._ideas
        folded = [token.casefold() for token in tokens]
        best: list[tuple[int, int, Ideas]] = [(0, 0, frozenset())]
        for end in range(1, len(tokens) + 1):
            unknown, count, ideas = best[-1]
            options = [(unknown + 1, count, ideas)]
            for start in range(max(0, end - _LONGEST_PHRASE), end):
                found = symbols.get(tuple(tokens[start:end]))
                found = words.get(tuple(folded[start:end])) if found is None else found
                if found is not None:
                    options.append((best[start][0], best[start][1] + 1, best[start][2] | found))
            best.append(min(options, key=lambda option: option[:2]))
        return Meaning(best[-1][2], not best[-1][0], best[-1][0])

    def _in_either_language(self, name: str) -> Meaning:
        """In a bilingual label one language is enough, if the other adds no idea."""
        tokens = self._tokens(name)
        both = self._segmented(tokens)
        halves = [[token for token in tokens if bool(_HAN.match(token)) == han] for han in (True, False)]
        if both.whole or len(halves[0]) < 2 or not any(len(token) > 3 and token.isalpha() for token in halves[1]):
            return both
        return next((each for each in map(self._segmented, halves) if each.whole and each.ideas >= both.ideas), both)

    def _meaning(self, text: str) -> Meaning:
        if len(text) > _LONGEST_LABEL:
            return Meaning()
        heading = split_heading(text)
        name = METHOD_NAME.sub(" ", without_time_notation(_NUMBERING.sub("", heading.name.lstrip("+"))))
        name, summed = _PERIOD.sub(" ", _FACTOR.sub(" ", name)), False
        for aside in heading.asides:
            summed |= "+" in aside and "hot_soak" in self._segmented(self._tokens(aside)).ideas
            # A formula or a symbol in brackets repeats the name, and its own words would confuse it.
            if (
                _FORMULA.search(aside)
                or (heading.units and aside.isascii() and len(aside) <= 5 and not self.understands(aside))
                or _STATES_A_BOUND.match(aside)
            ):
                name = name.replace(aside, " ")
            elif _FIGURE_OF_A_FACTOR.search(aside):
                name = name.replace(aside, _FIGURE_OF_A_FACTOR.sub(" ", aside))
        name = name.partition("=")[0] if _FORMULA.search(name.partition("=")[2]) else name
        found = self._in_either_language(name)
        if not found.whole and heading.conditions and name.endswith(heading.conditions[-1]):
            shorter = self._in_either_language(name.removesuffix(heading.conditions[-1]))
            found = shorter if shorter.whole else found
        if summed:
            return found | Meaning(frozenset({"total"}), True)
        if "min" in heading.units and found.ideas & {"temperature", "pressure"}:
            return found | Meaning(frozenset({"lowest"}), True)
        return found

    def _parts(self, text: str) -> tuple[Meaning, ...]:
        """Of each language in a label, and of the label without its brackets, where what is left out changes nothing."""
        if len(text) > _LONGEST_LABEL:
            return ()
        whole, name = self._whole(text), split_heading(text).name
        han = "".join(re.findall(r"[^A-Za-z]+", name))
        options = [without_asides(name)] if not _DENIES.search("".join(split_heading(text).asides)) else []
        if len(_HAN.findall(name)) > 1 and (latin := re.search(r"[A-Za-z]{3}[^一-鿿]*$", name)):
            options += [name[: latin.start()], without_asides(name[: latin.start()]), latin[0]] if han else []
        # Of two languages in Latin letters, one is often unknown to us from end to end.
        pieces = re.split(r" / |\n| – ", name)
        options += [
            each
            for each in pieces
            if len(pieces) > 1
            and (each is pieces[-1] or not any(self._whole(other).ideas for other in pieces if other is not each))
        ]
        telling = self.groups["telling"] | self.groups["phase"] | self.groups["moment"]
        parts = (self._whole(each) for each in options if each != name)
        return tuple(
            dict.fromkeys(
                each for each in parts if each.whole and each.ideas and not (whole.ideas - each.ideas) & telling
            )
        )

    def meaning(self, text: str) -> Meaning:
        found = self._whole(text)
        return found if found.whole or not found.ideas else next(iter(self.parts(text)), found)

    def meaning_without_asides(self, text: str) -> Meaning:
        return self.meaning(without_asides(split_heading(text).name))

    def understands(self, text: str) -> bool:
        tokens = self._tokens(METHOD_NAME.sub(" ", without_time_notation(plain(text))))
        # “mV” is no mass and volume.
        letters = len(tokens) > 1 and all(len(token) == 1 and token.isascii() and token.isalpha() for token in tokens)
        return self._segmented(tokens[:40]).whole and not letters

    def nearly_understands(self, text: str) -> bool:
        """All but one word, or two characters, and none that denies."""
        found = self.meaning(text)
        return (
            bool(found.ideas)
            and 0 < found.unknown <= 1 + bool(_HAN.search(text))
            and not _DENIES.search(text.replace("no.", "").replace("No.", ""))
        )

    def is_harmless(self, note: str) -> bool:
        """Whether a note beside a value is only a verdict, a method's name or the like."""
        meaning = self.meaning(note)
        return meaning.whole and meaning.ideas <= {"passed", "good", "verdict", "value", "result", "method"}


def _checked(tables: dict[str, Any]) -> dict[str, Any]:
    msgspec.convert(tables, _Tables)
    return tables
