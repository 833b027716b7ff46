"""A plugin whose reader crashes, or takes its process down, on request."""

import os
import signal

from shedcheck.kit import Reader, hookimpl


class _Crashing:
    def __init__(self, file):
        self.file = file

    def extract(self, _labels):
        raise KeyError(self.file.data)


def _open(file, _catalog):
    if file.data.startswith(b"kill"):
        os.kill(os.getpid(), signal.SIGKILL)
    if file.data.startswith(b"raise"):
        raise RuntimeError(file.data)
    return _Crashing(file) if file.data.startswith(b"crash") else None


@hookimpl
def shedcheck_readers():
    return [Reader("faulty", _open)]
