"""The work behind the routes that take files. It runs in worker processes, and only bytes come back."""

import asyncio
import json
import threading
from collections.abc import Callable, Sequence
from datetime import date
from functools import partial

from shedcheck.host.validator import Validator, for_package
from shedcheck.host.workers import Workers
from shedcheck.model.assessment import File
from shedcheck.model.errors import InputError, refusal
from shedcheck.model.messages import Language, _
from shedcheck.reports.stationery import Stationery


def render(
    validator: Validator,
    record: File,
    parts: Sequence[File],
    procedure: str | None,
    report: str,
    language: Language | None,
    issued: date | None,
    stationery: Stationery | None,
) -> bytes:
    assessment = validator.validate(record, parts, procedure=procedure)
    return validator.render(assessment, report, language=language, issued=issued, stationery=stationery)


def verify(validator: Validator, report: File, trust: Sequence[File]) -> bytes:
    return json.dumps(validator.verify(report, trust).to_dict(), ensure_ascii=False).encode()


def package(
    validator: Validator,
    records: Sequence[File],
    parts: Sequence[File],
    documents: Sequence[File],
    procedure: str | None,
    language: Language | None,
    issued: date | None,
    stationery: Stationery | None,
) -> bytes:
    assessments = [for_package(validator, record, parts, procedure) for record in records]
    return validator.package(assessments, documents, language=language, issued=issued, stationery=stationery)


class Runner:
    """The workers start at the first request, because a mounted app is never told of start-up."""

    def __init__(self, jobs: int, timeout: float) -> None:
        self._start, self._timeout = partial(Workers, jobs, timeout), timeout
        self._workers: Workers | None = None
        self._lock = threading.Lock()

    async def run(self, name: str, work: Callable[[], bytes]) -> bytes:
        with self._lock:
            workers = self._workers = self._workers or self._start()
        try:
            return await asyncio.wrap_future(workers.submit(work))
        except InputError:
            raise
        except TimeoutError:
            raise refusal(
                name,
                _(
                    "The work took longer than {seconds} s and was stopped. Use the command line for this file.",
                    seconds=self._timeout,
                ),
            ) from None
        except Exception as error:
            raise refusal(
                name,
                _(
                    "The check stopped unexpectedly ({reason}). Try this file again on its own.",
                    reason=type(error).__name__,
                ),
            ) from error

    def close(self) -> None:
        with self._lock:
            if self._workers:
                self._workers.shutdown()
            self._workers = None
