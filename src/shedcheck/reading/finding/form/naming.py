"""Which field a value belongs to, from its labels, its headings and its section."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from shedcheck.model import units
from shedcheck.reading.finding.cells import has_clock, is_number, is_only_date, is_unit, is_value
from shedcheck.reading.finding.form.anchors import Found
from shedcheck.reading.finding.form.spots import Label, Spot, ideas_of, understood, units_of
from shedcheck.reading.finding.form.words import TEXTUAL, Words
from shedcheck.reading.finding.patterns import NOTHING, Pattern, Patterns
from shedcheck.reading.vocabulary import Ideas

_MAY_BE_A_NUMBER = frozenset({"number", "batch", "model", "zone", "operator"})
_READINGS = frozenset({"concentration", "temperature", "pressure", "time"})
_OF_THE_ENCLOSURE = ("declared.background", "declared.recovery", "declared.retention")
_BROAD = frozenset({"fuel", "instrument", "preparation"})
_WHAT_EVAPORATES = frozenset({"hc", "evaporative", "mass", "vapour", "tank", "carburettor", "fuel", "result", "value"})
_SAY_WHOSE_RESULT = frozenset({"item", "vehicle", "sample"})


def _typed_unit(spot: Spot) -> str:
    typed = spot.value.lstrip("<>≤≥±-+0123456789., ") if isinstance(spot.value, str) and is_value(spot.value) else ""
    return typed if is_unit(typed) else ""


def stated_units(spot: Spot) -> tuple[str, ...]:
    """The nearest known units, which tell a mass from a concentration."""
    above = () if spot.stale_headings else units_of(spot.headings)
    noted = [unit for each in spot.nearby[:2] for unit in each] if spot.sheet.places and not spot.labels else ()
    for stated in (
        (_typed_unit(spot),),
        (*spot.units, *units_of(spot.labels[-1:])),
        units_of(spot.labels[-2:]),
        above,
        noted,
    ):
        if known := tuple(unit.strip("[]/ ") for unit in stated if is_unit(unit)):
            return known
    return ()


def is_per_test(spot: Spot) -> bool:
    return any("test" in (units.resolve(unit, "g") or "") for unit in stated_units(spot))


class Naming:
    def __init__(self, words: Words, patterns: Patterns | None = None) -> None:
        self._words, self._patterns = words, patterns or words.patterns
        self._telling = words.asides | words.moments | words.phases

    def _label_groups(self, spot: Spot) -> Iterator[Sequence[Label]]:
        """All the labels to its left; then the last ones, where those before are another pair or name its group."""
        yield spot.labels
        telling = self._telling - {"remark", "signature", "regulation", "verdict", "method", "issue"}
        for cut in range(1, len(spot.labels)):
            before = spot.labels[:cut]
            grouping = all(each.known for each in before) and not ideas_of(before) & {"calibration", "instrument"}
            says_enough = "fuel" in spot.section or len(spot.labels[-1].ideas) > 1
            only_groups = spot.sheet.places and says_enough and not spot.labels[0].known
            if not ideas_of(before) & telling and (grouping or only_groups or cut > 1):
                yield spot.labels[cut:]

    def _stands_apart(self, spot: Spot) -> bool:
        """Whether a row's single value may have nothing to do with the heading that happens to be above it."""
        words, ideas, partial = self._words, understood(spot.headings), ideas_of(spot.headings)
        beside_label = spot.column <= spot.labels[-1].column + 2
        if spot.stale_headings:
            return beside_label or partial & words.phases <= spot.section
        if spot.sheet.places and beside_label and partial & words.phases and spot.labels[-1].ideas == {"limit"}:
            # No phase has a limit of its own.
            return True
        if spot.sheet.places and spot.only_results and "fuel" in spot.section and not partial & self._telling:
            return True
        if not partial & self._telling:
            has_own_unit = beside_label and (
                spot.units
                or units_of(spot.labels[-1:])
                or (spot.sheet.places and ideas is None and not units_of(spot.headings) and _typed_unit(spot))
            )
            return bool(has_own_unit or (ideas is None and (spot.only_results or units_of(spot.headings))))
        # It is merged across the readings' columns.
        return ideas is not None and ideas <= words.moments and (beside_label or not ideas & words.groups["day"])

    def _heading_ideas(self, spot: Spot) -> Iterator[Ideas]:
        ideas, single = understood(spot.headings), not spot.rivals
        if ideas is not None and (single or spot.headings):
            if single and spot.labels and ideas <= _SAY_WHOSE_RESULT:
                yield frozenset({"result"} if ideas else ())
            elif not (single and spot.stale_headings) or ideas & self._words.moments:
                yield ideas
                # “Hot soak loss” heads the phase's readings as well as its mass.
                if ideas & self._words.phases and spot.ideas & _READINGS:
                    yield ideas - {"mass", "evaporative"}
        if single and spot.labels and self._stands_apart(spot):
            yield frozenset()
        upper = ideas_of(spot.headings[:-1])
        if spot.sheet.places and not spot.stale_headings and "hc" in upper and upper <= _WHAT_EVAPORATES:
            yield from [spot.headings[-1].ideas | {"hc"}] * spot.headings[-1].known

    def _by_pattern(self, spot: Spot) -> Pattern | None:
        stated = stated_units(spot)
        kind = frozenset({"date"} if is_only_date(spot.value) else {"time"} if has_clock(spot.value) else ())
        for above in self._heading_ideas(spot):
            for group in self._label_groups(spot):
                if (ideas := understood(group)) is None:
                    continue
                grouped = ideas_of(spot.labels[: len(spot.labels) - len(group)]) & self._words.groups["section"] - {
                    "fuel"
                }
                shown = frozenset() if (ideas | above) & {"date", "time"} else kind
                if found := self._patterns.find(ideas | above, spot.section | grouped, stated, shown):
                    return found
        return None

    def _by_part_of_a_label(self, spot: Spot) -> Pattern | None:
        """One language of a label, or the label without its brackets, may name what the whole of it does not."""
        parts = self._words.labels.vocabulary.parts

        def variants(labels: list[Label]) -> Iterator[list[Label]]:
            for index, label in enumerate(labels):
                yield from (
                    [*labels[:index], replace(label, meaning=each), *labels[index + 1 :]] for each in parts(label.text)
                )

        spots = [replace(spot, labels=each) for each in variants(spot.labels)]
        spots += [replace(spot, headings=each) for each in variants(spot.headings)]
        found = list(filter(None, (self._by_pattern(each) or self._in_a_list(each) for each in spots)))
        return found[0] if len({each.target for each in found}) == 1 else None

    def _despite_its_section(self, spot: Spot) -> Pattern | None:
        """A document's section on the fuel or the equipment often holds the test's conditions too."""
        says_enough = spot.labels and (len(spot.labels[-1].ideas) > 1 or spot.ideas & self._words.phases)
        if not (spot.sheet.places and says_enough and spot.section & _BROAD):
            return None
        found = self._by_pattern(replace(spot, section=spot.section - _BROAD))
        return (
            found
            if found
            and found.field.kind != "text"
            and (not found.key.startswith(("report.", "declared.")) or found.key in _OF_THE_ENCLOSURE)
            else None
        )

    def _in_a_list(self, spot: Spot) -> Pattern | None:
        """A row of a list may bear any name but that of a sum or a limit."""
        words = self._words
        for naming, line in ((spot.headings, spot.labels), (spot.labels, spot.headings)):
            ideas, others = understood(naming), ideas_of(line)
            if ideas and not others & ({"total", "subtotal", "mean", "net"} | words.asides):
                found = self._patterns.find(ideas | others & words.phases, spot.section, stated_units(spot))
                if found and found.listed:
                    return found
        return None

    def _by_own_label(self, spot: Spot) -> str | None:
        naming = spot.labels or spot.headings[-1:]
        label = next((each for each in reversed(naming) if each.own), None)
        if not (label and label.own) or (spot.section & {"other", "limit"} and label.own != "limit"):
            return None
        others = [each for each in naming if each.own != label.own]
        narrowed = any(each.known and each.column > label.column and each.ideas - label.ideas for each in others)
        renamed = len([each for each in others if each.column > label.column and not each.known]) > 1
        if narrowed or renamed or ideas_of(others) & ({"limit", "other"} | self._words.moments):
            return None
        if label.own.startswith("report.") and not self._patterns.allowed_under(spot.section, label.own):
            return None
        neutral = self._words.groups["neutral"]
        plain = any(ideas <= neutral and (ideas or not spot.rivals) for ideas in self._heading_ideas(spot))
        return label.own if plain or not spot.labels else None

    def find(self, spot: Spot) -> Found | None:
        """Our own label goes first, unless its section makes it another field's."""
        if spot.stale_headings and not spot.labels:
            return None
        if spot.sheet.places and spot.ideas & {"operator", "issue"} and not spot.section & {"fuel", "calibration"}:
            # Signatures and their date close a report, under whatever section came last.
            spot.section = frozenset()
        own, pattern = self._by_own_label(spot), self._by_pattern(spot) or self._in_a_list(spot)
        pattern = pattern or (None if own else self._by_part_of_a_label(spot) or self._despite_its_section(spot))
        if own and not (pattern and pattern.key != own and (pattern.row or pattern.required & spot.section)):
            return Found(spot, own, self._words.labels.fields[own], -1)
        if not pattern or pattern.key == NOTHING or (pattern.field.kind not in TEXTUAL and not is_value(spot.value)):
            return None
        if pattern.field.kind == "text" and is_number(spot.value) and not spot.ideas & _MAY_BE_A_NUMBER:
            return None
        if pattern.key == "report.number" and spot.sheet.places and not any(map(str.isdigit, str(spot.value))):
            return None
        return Found(spot, pattern.key, pattern.field, pattern.rank, pattern)
