"""Many tasks on any executor, in order, with only a few in flight so that memory stays flat."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from functools import partial
from typing import TypeVar

from shedcheck.model.errors import InputError, refusal
from shedcheck.model.messages import _

T = TypeVar("T")
IN_FLIGHT = 32
Task = tuple[str, Callable[[], T] | InputError]


def _contained(name: str, work: Callable[[], T]) -> T | InputError:
    try:
        return work()
    except InputError as error:
        return error
    except Exception as error:
        reason = f"{type(error).__name__}: {error}".rstrip(": ")
        return refusal(
            name, _("The check stopped unexpectedly ({reason}). Try this file again on its own.", reason=reason)
        )


def run_all(
    tasks: Iterable[Task[T]], executor: Executor | None, in_flight: int = IN_FLIGHT
) -> Iterator[T | InputError]:
    """A task is a file's name, and its work or the reason why there can be none."""
    pending: deque[tuple[str, Future[T | InputError] | T | InputError]] = deque()

    def finished() -> T | InputError:
        name, job = pending.popleft()
        return _contained(name, job.result) if isinstance(job, Future) else job

    try:
        for name, work in tasks:
            if isinstance(work, InputError):
                pending.append((name, work))
            elif executor:
                pending.append((name, _contained(name, partial(executor.submit, _contained, name, work))))
            else:
                pending.append((name, _contained(name, work)))
            if len(pending) >= (in_flight if executor else 1):
                yield finished()
        while pending:
            yield finished()
    finally:
        for _name, job in pending:
            if isinstance(job, Future):
                job.cancel()
