"""Where a request's work runs: in worker processes, or in threads for a validator that cannot reach them."""

import asyncio
import pickle
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any, Concatenate, ParamSpec

from pebble import ProcessExpired

from shedcheck.host.validator import Validator
from shedcheck.host.workers import Workers
from shedcheck.model.errors import InputError
from shedcheck.web.problems import Fault, TooSlow, log, without_content

P = ParamSpec("P")
Work = Callable[[Validator], bytes]


class _Stranded(Exception):
    """The validator could not be built in a worker."""


def _contained(validator: Validator, work: Work) -> bytes:
    try:
        return work(validator)
    except InputError:
        raise
    except (Exception, SystemExit) as error:
        raise Fault(without_content(error)) from None


def _in_worker(pickled: bytes, work: Work) -> bytes:
    try:
        validator = pickle.loads(pickled)
    except Exception:  # whatever importing a plugin may raise
        raise _Stranded from None
    return _contained(validator, work)


def _called(task: Callable[..., bytes], args: tuple[Any, ...], kwargs: dict[str, Any], validator: Validator) -> bytes:
    return task(validator, *args, **kwargs)


def _nothing(_validator: Validator) -> bytes:
    return b""


class Runner:
    """A mounted app is told of neither start-up nor shutdown.

    So the workers start at the first request, and end with the event loops that used them, if not before.
    """

    def __init__(self, validator: Validator, jobs: int, timeout: float) -> None:
        self._validator, self._jobs, self._timeout = validator, jobs, timeout
        self._workers: Workers | None = None
        self._threads: ThreadPoolExecutor | None = None
        self._keepers: dict[asyncio.AbstractEventLoop, asyncio.Task[None]] = {}
        self._lock, self._running = threading.Lock(), 0
        self._pickled: bytes | None = None
        try:
            self._pickled = pickle.dumps(validator)
        except (pickle.PicklingError, AttributeError, TypeError):
            self._use_threads()

    def _use_threads(self) -> None:
        self._pickled = None
        log.warning(
            "A plugin of this validator cannot be sent to worker processes, so files are read in threads: a crash or "
            "a hang is then not contained. To have workers, give the plugin as a module that can be imported."
        )

    async def _keep(self) -> None:
        try:
            await asyncio.Event().wait()
        finally:
            with self._lock:
                del self._keepers[asyncio.get_running_loop()]
                last = not self._keepers
            if last:
                self.close()

    def _submit(self, work: Work) -> asyncio.Future[bytes]:
        loop = asyncio.get_running_loop()
        with self._lock:
            if loop not in self._keepers:
                self._keepers[loop] = loop.create_task(self._keep())
            if not self._pickled:
                self._threads = self._threads or ThreadPoolExecutor(self._jobs)
                future = asyncio.wrap_future(self._threads.submit(_contained, self._validator, work))
                return loop.create_task(asyncio.wait_for(future, self._timeout))
            if self._workers and not self._workers.usable:
                self._workers.shutdown()
                self._workers = None
            self._workers = self._workers or Workers(self._jobs, self._timeout)
            return asyncio.wrap_future(self._workers.submit(_in_worker, self._pickled, work))

    async def run(self, task: Callable[Concatenate[Validator, P], bytes], *args: P.args, **kwargs: P.kwargs) -> bytes:
        work = partial(_called, task, args, kwargs)
        self._running += 1
        try:
            try:
                return await self._submit(work)
            except _Stranded:
                if self._pickled:
                    self._use_threads()
                return await self._submit(work)
        except TimeoutError:
            raise TooSlow(self._timeout) from None
        except ProcessExpired as death:
            raise Fault(f"a worker process ended with code {death.exitcode}") from None
        finally:
            self._running -= 1

    async def check_health(self) -> None:
        """Behind other work, an answer would say only how long the queue is."""
        if not self._running:
            await self.run(_nothing)

    def close(self) -> None:
        with self._lock:
            executors, self._workers, self._threads = (self._workers, self._threads), None, None
        for executor in filter(None, executors):
            executor.shutdown(wait=False, cancel_futures=True)
