"""Checking a list of records: the work for each, and the bookkeeping around it."""

import hashlib
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from datetime import date
from functools import partial
from typing import TYPE_CHECKING, Literal

from msgspec import Struct

from shedcheck.cli.archives import Item
from shedcheck.cli.common import write_file
from shedcheck.cli.destinations import Destination
from shedcheck.cli.progress import Done, Journal
from shedcheck.decisions.across import Links, with_links
from shedcheck.host.batch import Task, run_all
from shedcheck.host.build_id import build_id
from shedcheck.host.choosing import Chooser
from shedcheck.host.validator import default_validator
from shedcheck.model.assessment import Assessment, File
from shedcheck.model.copies import replace
from shedcheck.model.errors import InputError, Problem
from shedcheck.model.messages import Language
from shedcheck.reports import standing
from shedcheck.reports.plugin import result_json
from shedcheck.reports.stationery import Stationery
from shedcheck.reports.summary import SummaryRow, summarise

if TYPE_CHECKING:
    from shedcheck import Laboratory

_REQUESTS: dict[str, Literal["pdf", "text", "xlsx"]] = {"request": "pdf", "request text": "text", "reply": "xlsx"}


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
    reviews: Sequence[File] = ()
    among_others: bool = False
    short: bool = False
    lab: "Laboratory | None" = None

    def _draw(self, assessment: Assessment, report: str) -> bytes:
        validator = default_validator()
        if report in _REQUESTS:
            return validator.request(
                assessment, _REQUESTS[report], language=self.language, issued=self.issued, stationery=self.stationery
            )
        if report == "json":
            return result_json(assessment, translations=self.translations, charts=self.charts)
        data = validator.render(
            assessment,
            report,
            language=self.language,
            issued=self.issued,
            stationery=self.stationery,
            everything=self.everything,
            short=self.short,
        )
        return self.sign(data) if self.sign and report == "pdf" else data

    def __call__(self, item: str, files: Sequence[File], found: bool, links: Links) -> Checked:
        validator = default_validator()
        chooser = Chooser(validator, self.parts, self.procedure, self.test, self.many, self.lab)
        assessment = chooser.folder(item, files) if self.by_folder else chooser.file(item, files[0], found)
        if assessment is None:
            return Checked(None, passed_over=chooser.passed_over)
        if self.reviews:
            assessment = validator.review(assessment, self.reviews, skip_others=self.among_others)
        assessment, drawn = with_links(assessment, links, validator.catalog), {}
        needs_no_letter = self.many and not (standing.to_answer(assessment) or standing.requests(assessment))
        for report in (each for each in self.drawn if not (each in _REQUESTS and needs_no_letter)):
            try:
                drawn[report] = self._draw(assessment, report)
            except InputError as error:
                if not (self.many and report == "annotated"):
                    raise
                chooser.passed_over += error.problems
        printed = self._draw(assessment, self.printed) if self.printed else b""
        return Checked(replace(summarise(item, assessment), noted=links), printed, drawn, chooser.passed_over)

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
                [each.sha256 for each in self.reviews],
                self.short,
                self.lab and self.lab.fingerprint,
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
        self.items, self._outputs, self._job, self._journal = items, outputs, job, journal
        self._identity = job.identity() if journal else ""
        self._new_keys: deque[str | None] = deque()
        self._resumed: set[int] = set()

    @property
    def resumed(self) -> int:
        return len(self._resumed)

    def _task(self, index: int, links: Links | None) -> Task[Checked]:
        item = self.items[index]
        try:
            files = [read() for read in (item.read, *item.others)]
        except InputError as error:
            self._new_keys.append(None)
            return item.name, error
        described = (
            f"{self._identity}{item.name}{[(file.name, file.sha256) for file in files]}" if self._journal else ""
        )
        key = hashlib.sha256(described.encode()).hexdigest()
        done = self._journal.get(key) if self._journal and links is None else None
        if done and _intact(done, self._outputs[index]):
            self._resumed.add(index)
            self._new_keys.append(None)
            printing = partial(replace(self._job, drawn=()), item.name, files, item.found, done.row.noted)
            return item.name, printing if self._job.printed else partial(Checked, done.row)
        self._resumed.discard(index)
        self._new_keys.append(key)
        return item.name, partial(self._job, item.name, files, item.found, links or Links())

    def _done(
        self, wanted: Mapping[int, Links | None], executor: Executor | None, in_flight: int
    ) -> Iterator[tuple[int, Checked | InputError]]:
        tasks = (self._task(index, links) for index, links in wanted.items())
        for index, outcome in zip(wanted, run_all(tasks, executor, in_flight), strict=True):
            key = self._new_keys.popleft()
            if isinstance(outcome, Checked):
                # The journal comes first, so that a later run knows every file of ours, wherever this one stops.
                if self._journal and key and outcome.row:
                    hashes = {report: File("", data).sha256 for report, data in outcome.drawn.items()}
                    self._journal.add(Done(key, outcome.row, hashes))
                for report, data in outcome.drawn.items():
                    write_file(self._outputs[index][report].path_for(data), data)
            yield index, outcome

    def outcomes(self, executor: Executor | None, in_flight: int) -> Iterator[tuple[int, Checked | InputError]]:
        return self._done(dict.fromkeys(range(len(self.items))), executor, in_flight)

    def again(
        self, links: Mapping[int, Links], executor: Executor | None, in_flight: int
    ) -> Iterator[tuple[int, Checked | InputError]]:
        """The records whose own reports must tell of the others."""
        return self._done(links if self._job.printed or "pdf" in self._job.drawn else {}, executor, in_flight)
