"""The shared folder, and servers that a test starts on loopback."""

import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import httpx

ROOT = Path(__file__).parents[2]
SHARED = ROOT.parent / "shared"


@contextmanager
def running(command, url, seconds, **options):
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, **options)
    try:
        deadline = time.monotonic() + seconds
        while True:
            assert process.poll() is None and time.monotonic() < deadline, f"{command[0]} did not start"
            try:
                httpx.get(url, trust_env=False, timeout=seconds)
                break
            except httpx.TransportError:
                time.sleep(0.3)
        yield SimpleNamespace(url=url, pid=process.pid)
    finally:
        process.terminate()
        process.wait(60)


def served(*flags, **environment):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "shedcheck", "serve", "--port", str(port), *flags]
    return running(command, f"http://127.0.0.1:{port}", 60, env=os.environ | environment)
