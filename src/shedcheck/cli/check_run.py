"""Checking a list of records: the work for each, and the bookkeeping around it."""

import hashlib
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from datetime import date
from functools import partial
from pathlib import Path

from msgspec import Struct

from shedcheck.cli.archives import Item
from shedcheck.cli.common import write_file
from shedcheck.cli.progress import Done, Journal
from shedcheck.host.batch import Task, run_all
from shedcheck.host.build_id import build_id
from shedcheck.host.validator import default_validator
from shedcheck.model.assessment import Assessment, File
from shedcheck.model.copies import replace
from shedcheck.model.errors import InputError, refusal
from shedcheck.model.messages import Language, _
from shedcheck.reports.plugin import result_json
from shedcheck.reports.stationery import Stationery
from shedcheck.reports.summary import SummaryRow, summarise

_RECORD_ENDINGS = (".json", ".xml", ".xlsx", ".xlsm", ".ods", ".xls")


class Checked(Struct, frozen=True):
    """With no `row`, the file is a logger's, and was passed over."""

    row: SummaryRow | None
    printed: bytes = b""
    drawn: Mapping[str, bytes] = {}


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

    def _assess_folder(self, name: str, files: Sequence[File]) -> Assessment:
        """The main file is the first that is no logger's, with workbooks and records before text."""
        records = [file for file in files if not file.name.lower().endswith(".toml")]
        ordered = sorted(records, key=lambda file: not file.name.lower().endswith(_RECORD_ENDINGS))
        if not (main := next((file for file in ordered if not default_validator().is_logger(file)), None)):
            raise refusal(name, _("It holds only a logger's files. Put the test's record in the same folder."))
        others = [file for file in files if file is not main]
        try:
            return default_validator().validate(main, [*others, *self.parts], procedure=self.procedure)
        except InputError as error:
            own = {file.name for file in files}
            problems = [replace(p, file=f"{name}/{p.file}") if p.file in own else p for p in error.problems]
            raise InputError(problems, error.language) from None

    def _assess_file(self, file: File) -> Assessment | None:
        """None for a logger's file, which is no test. Alone, it may still come first, with its record as a part."""
        try:
            assessment = default_validator().validate(file, self.parts, procedure=self.procedure)
        except InputError:
            if (self.many or not self.parts) and default_validator().is_logger(file):
                return None
            raise
        parts = tuple(each.name for each in assessment.inputs[1:]) if self.many else ()
        told = [
            c
            for c in assessment.claims
            if not (".log." in c.key or c.key.startswith("report.") or c.place.startswith(parts))
        ]
        return None if not told and default_validator().is_logger(file) else assessment

    def __call__(self, name: str, files: Sequence[File]) -> Checked:
        validator = default_validator()
        assessment = self._assess_folder(name, files) if self.by_folder else self._assess_file(files[0])
        if assessment is None:
            return Checked(None)
        render = partial(
            validator.render,
            assessment,
            language=self.language,
            issued=self.issued,
            stationery=self.stationery,
            everything=self.everything,
        )
        drawn = {report: render(report) for report in self.drawn}
        if self.sign and "pdf" in drawn:
            drawn["pdf"] = self.sign(drawn["pdf"])
        if self.printed == "json":
            printed = result_json(assessment, translations=self.translations, charts=self.charts)
        else:
            printed = render(self.printed) if self.printed else b""
        return Checked(summarise(name, assessment), printed, drawn)

    def identity(self) -> str:
        builds = [build_id(plugin.package) for plugin in default_validator().plugins]
        paper = self.stationery and (self.stationery, File("", self.stationery.logo).sha256)
        signing = getattr(self.sign, "keywords", {})
        key = signing and (signing["key"].sha256, signing["timestamp_url"])
        return repr(
            (
                [(part.name, part.sha256) for part in self.parts],
                self.procedure,
                self.language,
                self.issued,
                paper,
                key,
                self.drawn,
                builds,
            )
        )


def _intact(done: Done, outputs: Mapping[str, Path]) -> bool:
    return all(
        path.is_file() and File("", path.read_bytes()).sha256 == done.outputs.get(report)
        for report, path in outputs.items()
    )


class Run:
    """`outputs` gives, for each item, the file that each drawn report goes to."""

    def __init__(
        self, items: Sequence[Item], outputs: Sequence[Mapping[str, Path]], job: Job, journal: Journal | None
    ) -> None:
        self._items, self._outputs, self._job, self._journal = items, outputs, job, journal
        self._identity = job.identity() if journal else ""
        self._new_keys: deque[str | None] = deque()
        self.resumed = 0

    def _task(self, item: Item, outputs: Mapping[str, Path]) -> Task[Checked]:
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
        return item.name, partial(self._job, item.name, files)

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
                    write_file(outputs[report], data)
            yield item, outcome
