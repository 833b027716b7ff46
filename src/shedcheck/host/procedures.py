"""The plugins' procedures by id. One that an index names is imported at its first use."""

import threading
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from importlib import import_module

from shedcheck.model.procedure import Procedure


@dataclass
class Plugin:
    name: str
    version: str
    procedures: list[str] = field(default_factory=list)
    hooks: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    package: str = field(default="", repr=False)


def _flaw(id: str, procedure: object) -> str:
    if not isinstance(procedure, Procedure) or procedure.id != id:
        return f"the index does not point at the Procedure {id!r}"
    repeated = [name for name, times in Counter(rule.id for rule in procedure.rules).items() if times > 1]
    return f"{id!r} needs rules with unique ids; repeated: {repeated}" if repeated or not procedure.rules else ""


class Procedures(Mapping[str, Procedure]):
    """Going through it loads them all, and leaves out any that is `broken`. The keys of `owners` need no loading."""

    def __init__(self) -> None:
        self.owners: dict[str, Plugin] = {}
        self.broken: dict[str, str] = {}
        self._loaded: dict[str, Procedure] = {}
        self._promised: dict[str, str] = {}
        self._lock = threading.RLock()

    def _claim(self, plugin: Plugin, id: str) -> bool:
        if owner := self.owners.get(id):
            plugin.problems.append(f"the procedure id {id!r} is already taken by {owner.name}")
            return False
        self.owners[id] = plugin
        plugin.procedures.append(id)
        return True

    def add(self, plugin: Plugin, procedure: Procedure) -> None:
        if procedure.id not in self.owners and (flaw := _flaw(procedure.id, procedure)):
            plugin.problems.append(flaw)
        elif self._claim(plugin, procedure.id):
            self._loaded[procedure.id] = procedure

    def promise(self, plugin: Plugin, index: Mapping[str, str]) -> None:
        for id, place in index.items():
            if self._claim(plugin, id):
                self._promised[id] = place

    def _load(self, id: str) -> None:
        try:
            module, _colon, name = self._promised[id].partition(":")
            procedure = getattr(import_module(module), name)
            flaw = _flaw(id, procedure)
        except (Exception, SystemExit) as error:
            flaw = f"{id!r} could not be loaded: {type(error).__name__}: {error}"
        if flaw:
            owner = self.owners[id]
            owner.procedures.remove(id)
            owner.problems.append(flaw)
            self.broken[id] = f"Plugin {owner.name}: {flaw}"
        else:
            self._loaded[id] = procedure
        del self._promised[id]

    def __getitem__(self, id: str) -> Procedure:
        if id in self._promised:
            with self._lock:
                if id in self._promised:
                    self._load(id)
        return self._loaded[id]

    def __iter__(self) -> Iterator[str]:
        return iter([id for id in self.owners if id in self])

    def __len__(self) -> int:
        return sum(id in self for id in self.owners)

    def copy(self) -> dict[str, Procedure]:
        return dict(self)

    def __or__(self, other: Mapping[str, Procedure]) -> dict[str, Procedure]:
        return {**self, **other}

    def __ror__(self, other: Mapping[str, Procedure]) -> dict[str, Procedure]:
        return {**other, **self}

    def __reversed__(self) -> Iterator[str]:
        return reversed(self.copy())
