"""Worker processes in which a crash, a hang or a runaway allocation costs one task alone."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future
from functools import partial
from typing import Any, TypeVar

from pebble import ProcessPool

T = TypeVar("T")
_MEMORY_BYTES = 3 << 30


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _prepare() -> None:
    threading.Thread(target=_end_with_parent, daemon=True).start()
    # Ctrl-C reaches the whole process group, and the parent alone should answer it.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "linux":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_AS)
        if soft == resource.RLIM_INFINITY:
            resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_BYTES, hard))


class Workers(Executor):
    """Unlike ProcessPoolExecutor, it replaces a dead worker and goes on."""

    def __init__(self, count: int, seconds: float | None = None) -> None:
        context: Any = multiprocessing.get_context("spawn")
        self._pool, self._seconds = ProcessPool(count, initializer=_prepare, context=context), seconds

    @property
    def usable(self) -> bool:
        """A worker that is killed while it holds the shared pipe takes the whole pool with it."""
        return bool(self._pool.active)

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        pool: Any = self._pool
        future: Future[T] = pool.schedule(partial(fn, *args, **kwargs), timeout=self._seconds)
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        pool: Any = self._pool
        pool.stop()
        pool.join()
