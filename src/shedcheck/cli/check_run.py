"""Checking a list of records: the work for each, and the bookkeeping around it."""

import hashlib
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from datetime import date
from functools import partial

from msgspec import Struct

from shedcheck.cli.archives import Item
from shedcheck.cli.choosing import Chooser
from shedcheck.cli.common import write_file
from shedcheck.cli.destinations import Destination
from shedcheck.cli.progress import Done, Journal
from shedcheck.host.batch import Task, run_all
from shedcheck.host.build_id import build_id
from shedcheck.host.validator import default_validator
from shedcheck.model.assessment import File
from shedcheck.model.copies import replace
from shedcheck.model.errors import InputError, Problem
from shedcheck.model.messages import Language
from shedcheck.reports.plugin import result_json
from shedcheck.reports.stationery import Stationery
from shedcheck.reports.summary import SummaryRow, summarise


class Checked(Struct, frozen=True):
    """With no `row`, there was no test. `passed_over` says which files were not used, and why."""

    row: SummaryRow | None
    printed: bytes = b""
    drawn: Mapping[str, bytes] = {}
    passed_over: Sequence[Problem] = ()


class Job(Struct, frozen=True):
    """What is done with each record. `printed` names the report for standard output, and `drawn` those for files."""

    parts: Sequence[File]
    procedure: str | None
    language: Language | None
    issued: date | None
    stationery: Stationery | None
    sign: Callable[[bytes], bytes] | None
    everything: bool
    printed: str | None
    drawn: tuple[str, ...]
    many: bool = False
    by_folder: bool = False
    translations: bool = True
    charts: bool = True
    test: str | None = None

    def __call__(self, item: str, files: Sequence[File], found: bool = False) -> Checked:
        validator, chooser = default_validator(), Chooser(self.parts, self.procedure, self.test, self.many)
        assessment = chooser.folder(item, files) if self.by_folder else chooser.file(item, files[0], found)
        if assessment is None:
            return Checked(None, passed_over=chooser.passed_over)
        render = partial(
            validator.render,
            assessment,
            language=self.language,
            issued=self.issued,
            stationery=self.stationery,
            everything=self.everything,
        )
        drawn = {}
        for report in self.drawn:
            try:
                drawn[report] = render(report)
            except InputError as error:
                if not (self.many and report == "annotated"):
                    raise
                chooser.passed_over += error.problems
        if self.sign and "pdf" in drawn:
            drawn["pdf"] = self.sign(drawn["pdf"])
        if self.printed == "json":
            printed = result_json(assessment, translations=self.translations, charts=self.charts)
        else:
            printed = render(self.printed) if self.printed else b""
        return Checked(summarise(item, assessment), printed, drawn, chooser.passed_over)

    def identity(self) -> str:
        builds = [build_id(plugin.package) for plugin in default_validator().plugins]
        paper = self.stationery and (self.stationery, File("", self.stationery.logo).sha256)
        signing = getattr(self.sign, "keywords", {})
        key = signing and (signing["key"].sha256, signing["timestamp_url"])
        return repr(
            (
                [(part.name, part.sha256) for part in self.parts],
                self.procedure,
                self.test,
                self.language,
                self.issued,
                paper,
                key,
                self.drawn,
                builds,
            )
        )


def _intact(done: Done, outputs: Mapping[str, Destination]) -> bool:
    return all(
        any(path.is_file() and File("", path.read_bytes()).sha256 == done.outputs.get(report) for path in each.paths)
        for report, each in outputs.items()
        if report in done.outputs
    )


class Run:
    """`outputs` gives, for each item, the file that each drawn report goes to."""

    def __init__(
        self, items: Sequence[Item], outputs: Sequence[Mapping[str, Destination]], job: Job, journal: Journal | None
    ) -> None:
        self._items, self._outputs, self._job, self._journal = items, outputs, job, journal
        self._identity = job.identity() if journal else ""
        self._new_keys: deque[str | None] = deque()
        self.resumed = 0

    def _task(self, item: Item, outputs: Mapping[str, Destination]) -> Task[Checked]:
        try:
            files = [read() for read in (item.read, *item.others)]
        except InputError as error:
            self._new_keys.append(None)
            return item.name, error
        key = (
            hashlib.sha256(
                f"{self._identity}{item.name}{[(file.name, file.sha256) for file in files]}".encode()
            ).hexdigest()
            if self._journal
            else None
        )
        done = self._journal.get(key) if self._journal and key else None
        if done and _intact(done, outputs):
            self.resumed += 1
            self._new_keys.append(None)
            return item.name, partial(replace(self._job, drawn=()), item.name, files) if self._job.printed else partial(
                Checked, done.row
            )
        self._new_keys.append(key)
        return item.name, partial(self._job, item.name, files, item.found)

    def outcomes(self, executor: Executor | None, in_flight: int) -> Iterator[tuple[Item, Checked | InputError]]:
        tasks = (self._task(item, outputs) for item, outputs in zip(self._items, self._outputs, strict=True))
        for item, outputs, outcome in zip(self._items, self._outputs, run_all(tasks, executor, in_flight), strict=True):
            key = self._new_keys.popleft()
            if isinstance(outcome, Checked):
                # The journal comes first, so that a later run knows every file of ours, wherever this one stops.
                if self._journal and key and outcome.row:
                    self._journal.add(
                        Done(
                            key, outcome.row, {report: File("", data).sha256 for report, data in outcome.drawn.items()}
                        )
                    )
                for report, data in outcome.drawn.items():
                    write_file(outputs[report].path_for(data), data)
            yield item, outcome
