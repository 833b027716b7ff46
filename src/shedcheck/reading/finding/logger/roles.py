"""What a logger's channel measures, from its names."""

import re
from collections.abc import Iterator, Sequence

from shedcheck.model import units
from shedcheck.reading.finding.logger.channels import Channels
from shedcheck.reading.finding.patterns import patterns_for
from shedcheck.reading.spelling.headings import split_heading
from shedcheck.reading.spelling.lazy import lazy_pattern
from shedcheck.reading.vocabulary import Meaning

Rank = tuple[int, int]
CHANNEL_ID = lazy_pattern(
    r"(?<![a-z])(?:ch(?:an(?:nel)?)?|tc|ai|pt|no|通道|頻道)[-_ #.]*\d+(?:-\d+)?|^[a-z]? ?\d+(?:- ?\d+)?(?![\w%])|(?<=shed)[- ]?\d+",
    re.IGNORECASE,
)
# A channel is often logged several ways. The reading itself is preferred, then its mean, and never an extreme.
_PROCESSING = {"instant": 0, "value": 0, "sensor": 0, "channel": 0, "final": 1, "mean": 2}
_OWN, BARE = (-1, 0), (99, 0)


def _without_ids(name: str) -> str:
    tagged = re.search(r"LBL:\s*([^(),]+)", name)
    return CHANNEL_ID.sub(" ", re.sub(r"\([^()]*:[^()]*\)", f" {tagged[1]}" if tagged else " ", name))


class Roles:
    """`keys` are the logs that the block may be."""

    def __init__(self, channels: Channels, keys: Sequence[str]) -> None:
        self._channels, self._keys, self._labels = channels, keys, channels.labels

    def own_name(self, column: int) -> str | None:
        """The column that our own label names. Words in brackets, as in “(set)”, make it another."""
        labels = self._labels
        found = (labels.column_indexes[key].find(name) for name in self._channels.names(column) for key in self._keys)
        name, aside = next(filter(None, found), (None, ""))
        return None if aside and not units.is_unit(aside) and labels.vocabulary.understands(aside) else name

    def is_ours(self, column: int) -> bool:
        channels = self._channels
        alone = len(channels.names(column)) == 1 and not channels.spanning(column)
        return self.own_name(column) is not None and (channels.titled or alone)

    def meaning(self, column: int) -> Meaning:
        names = [*self._channels.spanning(column), *self._channels.names(column)]
        meanings = [self._labels.vocabulary.meaning(_without_ids(name)) for name in names]
        ideas = frozenset(idea for each in meanings if each.whole for idea in each.ideas)
        unknown = [each for each in meanings if not each.whole]
        partial = frozenset(idea for each in unknown for idea in each.ideas) - {"n1", "n2", "n3"}
        # “Temp” beside a name that we do not know may be any temperature.
        specific = bool(ideas - {"temperature", *_PROCESSING}) and partial <= ideas
        return Meaning(ideas | partial, not unknown or specific)

    def candidates(self, column: int) -> Iterator[tuple[str, Rank]]:
        """What the column may be, each with its rank."""
        channels = self._channels
        if self.is_ours(column) and (own := self.own_name(column)):
            yield own, BARE if not channels.titled and self.meaning(column).ideas == {"temperature"} else _OWN
            return
        meaning = Meaning() if channels.titled else self.meaning(column)
        if not (meaning.whole and (ideas := meaning.ideas - _PROCESSING.keys())):
            return
        around, patterns = channels.around(column), patterns_for(self._labels)
        texts = (*around.units, *(unit for name in around.headings for unit in split_heading(name).units))
        stated = [unit for unit in texts if units.is_unit(unit)]
        # With no unit, “Air” or “Fuel” in a test's log is a temperature.
        offered = ideas | (patterns.of_units(stated) if stated else {"temperature"})
        for pattern in patterns.channels:
            if ideas <= pattern.allowed and pattern.required <= offered and pattern.takes(stated):
                yield (
                    pattern.key,
                    (
                        BARE[0] if ideas == {"temperature"} else pattern.rank,
                        max(_PROCESSING.get(idea, 0) for idea in meaning.ideas),
                    ),
                )

    def best(self, columns: Sequence[int]) -> dict[str, list[int]]:
        """For each of the log's columns, the channels that fit it best. More than one is a tie."""
        ranked: dict[str, list[tuple[Rank, int]]] = {}
        for column in columns:
            for name, rank in self.candidates(column):
                ranked.setdefault(name, []).append((rank, column))
        ranked.pop("time", None)
        return {name: sorted({c for rank, c in options if rank == min(options)[0]}) for name, options in ranked.items()}
