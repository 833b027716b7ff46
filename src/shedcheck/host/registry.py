"""Loading plugins and collecting what they offer. One that is broken is named, and the rest go on."""

import importlib
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, partial
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar

import pluggy

from shedcheck import hookspecs
from shedcheck.bundle.catalog import Catalog
from shedcheck.bundle.resources import resource
from shedcheck.bundle.version import VERSION
from shedcheck.host.installed import Installed, installed_plugins
from shedcheck.host.procedures import Plugin, Procedures
from shedcheck.model.plan import Plan
from shedcheck.model.procedure import Applicability, Procedure
from shedcheck.reading.claims import Reader
from shedcheck.reading.vocabulary import Vocabulary
from shedcheck.reports.report import Report

T = TypeVar("T")
_BUILT_IN = {"readers": "shedcheck.reading.plugin", "reports": "shedcheck.reports.plugin"}


def _candidates(chosen: Iterable[object] | None) -> Iterator[tuple[str, str, Callable[[], object]]]:
    def installed(point: Installed) -> tuple[str, str, Callable[[], object]]:
        return point.name, point.version, point.load

    points = installed_plugins()
    yield from ((name, VERSION, partial(importlib.import_module, module)) for name, module in _BUILT_IN.items())
    if chosen is None:
        yield from (installed(point) for point in points if not (point.name in _BUILT_IN and point.bundled))
        return
    for item in chosen:
        if not isinstance(item, str):
            name = item.__name__ if isinstance(item, ModuleType | type) else type(item).__name__
            yield name, str(getattr(item, "__version__", "")), partial(lambda plugin: plugin, item)
        elif point := next((point for point in points if point.name == item), None):
            yield from () if item in _BUILT_IN else [installed(point)]
        else:
            raise ValueError(f"no plugin named {item!r} is installed; there are: {', '.join(p.name for p in points)}")


class Registry:
    def __init__(self, chosen: Iterable[object] | None) -> None:
        self.plugins: list[Plugin] = []
        self._by_name: dict[str, Plugin] = {}
        self._manager = pluggy.PluginManager(hookspecs.PROJECT)
        self._manager.add_hookspecs(hookspecs)
        for name, version, load in _candidates(chosen):
            self._register(Plugin(name, version), load)

        self.procedures = Procedures()
        self.owners = self.procedures.owners
        for plugin in self.plugins:
            self._call("shedcheck_procedure_index", self.procedures.promise, plugin)
            if not plugin.procedures:
                for _plugin, procedure in self.collect("shedcheck_procedures", Procedure, plugin):
                    self.procedures.add(plugin, procedure)
        offered = self.collect("shedcheck_readers", Reader)
        self.readers = [reader for plugin, reader in sorted(offered, key=lambda pair: pair[0].name in _BUILT_IN)]
        self.reports: dict[str, Report] = {}
        for plugin, report in self.collect("shedcheck_reports", Report):
            if self.reports.setdefault(report.name, report) is not report:
                plugin.problems.append(f"the report name {report.name!r} is already taken")
        self.catalog = Catalog()
        self.catalog.add(resource("locales"))
        self._call("shedcheck_locales", lambda _plugin, folder: self.catalog.add(folder))
        self._vocabularies: dict[Path, Plugin] = {}
        self._call("shedcheck_vocabulary", lambda plugin, path: self._vocabularies.update({Path(path): plugin}))
        self.vocabulary = Vocabulary(self._vocabulary_files, self._vocabulary_failed)

    @cached_property
    def applicability(self) -> list[Applicability]:
        return [each for _plugin, each in self.collect("shedcheck_applicability", Applicability)]

    @cached_property
    def plans(self) -> dict[str, Plan]:
        plans: dict[str, Plan] = {}
        for plugin, plan in self.collect("shedcheck_plans", Plan):
            if plans.setdefault(plan.id, plan) is not plan:
                plugin.problems.append(f"the plan {plan.id!r} is already taken")
        return plans

    def load_everything(self) -> None:
        """So that every plugin's problems are known."""
        _loaded = [*self.procedures], self.applicability, self.plans, self.vocabulary.tables

    def _vocabulary_files(self) -> list[Path]:
        return [*sorted((resource("templates") / "vocabulary").glob("*.toml")), *self._vocabularies]

    def _vocabulary_failed(self, path: Path, error: Exception) -> None:
        if path not in self._vocabularies:
            raise error
        self._vocabularies[path].problems.append(f"its vocabulary {path.name} cannot be read: {error}")

    def _register(self, plugin: Plugin, load: Callable[[], object]) -> None:
        self.plugins.append(plugin)
        if self._by_name.setdefault(plugin.name, plugin) is not plugin:
            plugin.problems.append("another plugin has the same name")
            return
        try:
            module = load()
            self._manager.register(module, plugin.name)
        except (Exception, SystemExit) as error:
            plugin.problems.append(f"could not be loaded: {type(error).__name__}: {error}")
            if self._manager.has_plugin(plugin.name):
                self._manager.unregister(name=plugin.name)
            return
        plugin.package = module.__name__.partition(".")[0] if isinstance(module, ModuleType) else ""
        callers = self._manager.get_hookcallers(module) or []
        plugin.hooks = [caller.name for caller in callers if caller.has_spec()]
        plugin.problems += [f"there is no hook named {caller.name!r}" for caller in callers if not caller.has_spec()]
        unmarked = {name for name in dir(module) if name.startswith("shedcheck_") and callable(getattr(module, name))}
        plugin.problems += [f"{name!r} lacks @hookimpl" for name in sorted(unmarked - {c.name for c in callers})]

    def _call(self, hook: str, use: Callable[[Plugin, Any], None], only: Plugin | None = None) -> None:
        for implementation in getattr(self._manager.hook, hook).get_hookimpls():
            plugin = self._by_name[implementation.plugin_name]
            if only is not None and plugin is not only:
                continue
            try:
                if (offered := implementation.function()) is not None:
                    use(plugin, offered)
            except Exception as error:
                plugin.problems.append(f"{hook} failed: {type(error).__name__}: {error}")

    def collect(self, hook: str, kind: type[T], only: Plugin | None = None) -> list[tuple[Plugin, T]]:
        collected: list[tuple[Plugin, T]] = []

        def keep(plugin: Plugin, offered: Iterable[T]) -> None:
            items = list(offered)
            if not all(isinstance(item, kind) for item in items):
                raise TypeError(f"every item must be a {kind.__name__}")
            collected.extend((plugin, item) for item in items)

        self._call(hook, keep, only)
        return collected
