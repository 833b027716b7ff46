"""Values that stand in running text, as in “the hot soak loss was 0.21 g, against a limit of 2 g”.

A value is named by the words just before it, or just after it. The rest of its sentence may only narrow that down.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from shedcheck.model import units
from shedcheck.reading.finding.form.running_values import NAME, Value, in_grams, values_in
from shedcheck.reading.finding.form.words import Words
from shedcheck.reading.finding.patterns import Pattern
from shedcheck.reading.spelling.headings import plain
from shedcheck.reading.vocabulary import Ideas

_SENTENCE = re.compile(r"[。!?\n]|(?<=[\w)%])(?<!\b[Nn]o)(?<!\bapprox)(?<!\bincl)\.\s+(?=[A-Z])|\.$")
_CLAUSE = re.compile(r"[;、()]|,(?!\d)|(?<!\d),")
_TOKEN = re.compile(r"[A-Za-z]+|\d+|[^\W\d_]|[%+#]")
# With one of these, a sentence says what should be or might be, and not what was found.
_SUPPOSES = re.compile(
    r"\b(?:shall|must|should|may|would|if|unless|previous|earlier|typical\w*|expected|e\.g)\b|[應应須须若]|不得|如果|如有|上次|前次|建[議议]",
    re.IGNORECASE,
)
_DENIES = re.compile(r"\b(?:not|without|excluding|except)\b|[不未]含|除外", re.IGNORECASE)
# The figure is then a margin.
_BY = re.compile(r"(?:\bby|超[出過过標标]\D{0,6}|[高低][出於于]\D{0,6})\s*$", re.IGNORECASE)
_A_LIMIT = re.compile(r"[未不]超|低[於于].*(?:限值|[標标][準准])|\|[的之]?(?:限值|[標标][準准])")
_THAN = re.compile(r"\s*(?:above|over|below|under|higher|lower|more|less|short|in excess)\b", re.IGNORECASE)
_NAME_A_RESULT = frozenset({"total", "result", "after", "corrected", "evaporative"})
_IS = re.compile(r"(?:\b(?:is|was|to|gives|gave)|[為为是後后])$")
_OF_THE_FACTOR = re.compile("[之的](?:劣化|[滲渗]透)")
_NAMED_BY_THE_UNIT = {
    "enclosure": "enclosure.volume",
    "tank": "vehicle.tank_capacity",
    "butane": "canister.butane_rate",
}
_OF_A_SIZE = frozenset(
    {"volume", "capacity", "nominal", "exposed", "canister", "loading", "including", "mixture", "inner"}
)
_OF_ANOTHER_SIZE = frozenset({"net", "fill", "allowance", "bag", "drained"})
_OF_THE_RESULT = frozenset({"result", "total", "final", "vehicle", "mass", "hc", "evaporative"})
_HOLDS_AGAINST = re.compile(r"\bwithin\b|\bunder\b|\bof$")
_CONDITIONS = frozenset({"at_15", "at_20", "at_38"})
_NEVER_DROPPED = frozenset({"other", "exhaust", "background", "recovery", "retention"})
_NO_FACTOR = re.compile(r"^No permeability factor [a-z ]+, so ")
_RIVALS = {"enclosure": frozenset({"vehicle", "volume"}), "tank": frozenset({"canister"})}
# In “the days gave 0.376 g and 0.421 g” the name is not the first figure's alone.
_ONE_OF_A_PAIR = re.compile(r"\s*(?:and|[和及與与])\s*[\d.,]+\s*(?:m?g\b|[公毫]?克)\s*(?:respectively|[,;]|$)")
_LONGEST_NAME = 14


class Said(NamedTuple):
    pattern: Pattern
    value: str
    words: str


class _Reader:
    def __init__(self, words: Words) -> None:
        self._words, self._meaning = words, words.labels.vocabulary.meaning
        self.masses: list[tuple[str, float]] = []
        self._telling = words.groups["telling"] | words.phases | words.moments | {"total"}

    def _names(self, before: str, after: str) -> Iterator[tuple[Ideas, str]]:
        """The longest understood end of the words before it, with and without the start of those after it."""
        after = re.split(r"\band\b|\bwhile\b|[和及與与]", after)[0]
        heads = [after[: match.end()] for match in list(_TOKEN.finditer(after))[:6]][::-1]
        head = next((each for each in heads if self._meaning(each).whole and self._meaning(each).ideas), "")
        starts = [match.start() for match in _TOKEN.finditer(before)][-_LONGEST_NAME:]
        tails = [
            before[start:]
            for start in starts
            if self._meaning(before[start:]).whole
            and not (self._meaning(before[:start]).ideas - self._meaning(before[start:]).ideas) & self._telling
        ]
        if "limit" in self._meaning(head).ideas and "share" not in self._meaning(head).ideas:
            if not _HOLDS_AGAINST.search(head):
                yield self._meaning(head).ideas, head
                return
            head = ""
        for tail in tails:
            own = self._meaning(tail).ideas
            yield from [(own | self._meaning(head).ideas, f"{tail} … {head}")] * bool(head)
            yield from [(own, tail)] * bool(own)
        if head and (tails or not starts or not self._meaning(before).ideas & self._telling):
            yield self._meaning(head).ideas, head

    def _is_a_factor(self, ideas: Ideas, before: str) -> bool:
        """In “the total including a DF of 300 mg” the figure is the factor, and in “… including the DF is 1.2 g” the sum."""
        allowances = self._words.groups["allowance"]
        if not ideas & allowances:
            return False
        stem = re.sub(r"\s+of$", "", before.strip())
        ends = (self._meaning(stem[match.start() :]) for match in list(_TOKEN.finditer(stem))[-8:])
        only_a_factor = allowances - {"corrected"} | {"value", "including"}
        is_last = any(each.whole and each.ideas & allowances and each.ideas <= only_a_factor for each in ends)
        announces_the_sum = "including" in ideas and _IS.search(stem) and not _OF_THE_FACTOR.search(stem)
        return not ideas & _NAME_A_RESULT or (is_last and not announces_the_sum)

    def _fits(self, pattern: Pattern | None, value: Value, ideas: Ideas) -> bool:
        if not pattern or pattern.row:
            return False
        if not ideas & pattern.required:
            # The section and the unit alone must not name it.
            return False
        if value.kind == "name":
            return pattern.field.kind == "text" and bool(
                ideas & {"number", "vin", "batch", "model", "operator", "family", "enclosure", "gauge", "sensor"}
            )
        if value.kind == "date" and pattern.key == "vehicle.market_date" and "date" not in ideas:
            # “On 4 July we took a vehicle from the line” dates the test.
            return False
        if value.kind == "date":
            return pattern.field.kind == ("moment" if ":" in value.texts[0] else "day")
        return pattern.field.kind == "number" and bool(pattern.field.unit)

    def _named(self, value: Value, before: str, after: str, around: Ideas) -> list[Said]:
        exact, stated = self._words.patterns, (value.unit,) * bool(value.unit)
        shown = frozenset({"date"} if value.kind == "date" else ())
        is_a_factor = False
        for ideas, words in self._names(before, after):
            if is_a_factor := is_a_factor or self._is_a_factor(ideas, before):
                ideas -= _NAME_A_RESULT | {"including", "enclosure", "final"}
            if not ideas & self._words.groups["allowance"]:
                ideas -= {"including"}
            if "second" in ideas and "diurnal" in around | ideas and not ideas & {"fill", "soak"}:
                ideas = ideas - {"second", "date"} | {"day_2"}
            ends = [ideas | {"lowest"}, ideas | {"highest"}] if value.kind == "range" else [ideas]
            for known, context in ((exact, around), (exact, around & _NEVER_DROPPED), (exact.loose, around)):
                patterns = [known.find(each, context, stated, shown) for each in ends]
                is_taken_for_the_sum = is_a_factor and any(each and each.key == "declared.total" for each in patterns)
                if all(self._fits(each, value, ideas) for each in patterns) and not is_taken_for_the_sum:
                    return [
                        Said(pattern, text, " ".join(words.split()))
                        for pattern, text in zip(patterns, value.texts, strict=True)
                        if pattern
                    ]
        return self._by_its_unit(value, before, around | self._meaning(after).ideas & _OF_ANOTHER_SIZE)

    def _by_its_unit(self, value: Value, before: str, around: Ideas) -> list[Said]:
        """An enclosure has one figure in cubic metres, a tank one in litres, and butane one in grams an hour."""
        said = self._meaning(before)
        for subject, key in _NAMED_BY_THE_UNIT.items():
            allowed, rival = _OF_A_SIZE | {subject}, _RIVALS.get(subject, frozenset())
            is_another = around & _OF_ANOTHER_SIZE or (
                rival and rival <= around and ("volume" not in said.ideas or subject == "tank")
            )
            is_plain = (said.whole or not before) and said.ideas <= allowed and not is_another
            if value.kind == "number" and is_plain and subject in around | said.ideas:
                ideas = frozenset({subject, "rate" if subject == "butane" else "volume"})
                pattern = self._words.patterns.find(ideas, frozenset(), (value.unit,))
                if pattern and pattern.key == key and (subject == "tank") == (units.resolve(value.unit, "L") == "L"):
                    return [Said(pattern, value.texts[0], f"{subject} … {value.unit}")]
        return []

    def _set_against_a_limit(self, value: Value, before: str, rest: str) -> list[Said]:
        """In “the result is 1.26 g/test, within the limit of 2 g” the figure is the total."""
        is_per_test = "test" in value.unit or re.match(r"(?: of hydrocarbons)? per test", rest)
        if value.kind != "number" or not (is_per_test and re.search(r"\blimit\b", rest)):
            return []
        said = self._meaning(_NO_FACTOR.sub("", before))
        total = self._words.patterns.find(frozenset({"total"}), frozenset(), (value.unit,))
        if not (said.whole and said.ideas <= _OF_THE_RESULT and total and total.key == "declared.total"):
            return []
        return [Said(total, value.texts[0], before.strip())]

    def read(self, sentence: str, section: Ideas) -> Iterator[Said]:
        if _SUPPOSES.search(sentence):
            return
        values = values_in(sentence)
        # “24 h” is mostly part of a name.
        bounds = [
            each
            for each in values
            if each.kind != "name"
            and not (
                self._meaning(each.texts[0]).ideas & _CONDITIONS
                and "density" in self._meaning(sentence[: each.start][-14:]).ideas
            )
            and not (
                each.unit
                and units.resolve(each.unit, "min")
                and self._meaning(each.texts[0]).ideas & self._words.moments
            )
        ]
        said: list[Said] = []
        for value in values:
            start = max((each.end for each in bounds if each.end <= value.start), default=0)
            end = min((each.start for each in bounds if each.start >= value.end), default=len(sentence))
            before, after = (
                _CLAUSE.split(sentence[start : value.start])[-1],
                _CLAUSE.split(sentence[value.end : end])[0],
            )
            taken, joined, rest = before.partition(" and ")
            if joined and said and taken.strip() and said[0].words.endswith(" ".join(taken.split())):
                # Those words named the value before this one.
                before = rest
            if not before.strip() and sentence[start : value.start].rstrip().endswith("("):
                before = _CLAUSE.split(sentence[start : value.start].rstrip()[:-1])[-1]
            if _ONE_OF_A_PAIR.match(sentence, value.end) and not value.texts[1:]:
                self._note_mass(value, [])
                continue
            if _DENIES.search(before) and "limit" not in self._meaning(before).ideas:
                self._note_mass(value, [])
                continue
            if value.kind == "number" and (
                _THAN.match(after) or (_BY.search(before) and not _A_LIMIT.search(f"{before}|{after}"))
            ):
                continue
            earlier = (
                self._meaning(re.sub(r"[()]", " ", NAME.sub(" ", sentence[: value.start]))[-150:]).ideas
                - self._words.asides
                - {"total", "result", "mass", "number", "date"}
            )
            if {"hot_soak", "diurnal"} <= earlier:
                earlier -= {"hot_soak", "diurnal"} if "evaporative" in self._meaning(before).ideas else set()
            said = self._named(value, before.strip(" :="), after if value.kind != "name" else "", earlier | section)
            if not said and section <= {"result"}:
                said = self._set_against_a_limit(value, sentence[: value.start], sentence[value.end :])
            yield from said
            self._note_mass(value, said)

    def _note_mass(self, value: Value, said: list[Said]) -> None:
        if (grams := in_grams(value)) is not None:
            self.masses.append((said[0].pattern.key if said else "", grams))


def said_in(text: str, words: Words, section: Ideas) -> list[Said]:
    """A greater mass that nothing names may be the true total, as in “1400 mg, or 1700 mg with the DF”."""
    reader = _Reader(words)
    said = [each for sentence in _SENTENCE.split(plain(text[:2000])) for each in reader.read(sentence, section)]
    total, unnamed = (max((g for key, g in reader.masses if key == one), default=0) for one in ("declared.total", ""))
    return [each for each in said if each.pattern.key != "declared.total" or total >= unnamed]
