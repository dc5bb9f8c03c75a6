"""Servers on the loopback address that stop when we do."""

import os
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
WORK = CHECKOUT / ".work"
HOST = "127.0.0.1"

# Without bytecode files Galaxy recompiles itself at every start.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
os.environ["no_proxy"] = HOST
# Being terminated must still run the clean-up.
signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))


def free_port(wanted: int = 0) -> int:
    with socket.create_server((HOST, wanted)) as probe:
        return int(probe.getsockname()[1])


@contextmanager
def running(
    command: Sequence[str | Path], log: Path, settings: Mapping[str, str], port: int | None = None
) -> Iterator[None]:
    """Run a command beside its log; with a port, wait until it listens there."""
    with log.open("wb") as output:
        process = subprocess.Popen(
            command, cwd=log.parent, env={**os.environ, **settings}, stdin=subprocess.DEVNULL,
            stdout=output, stderr=subprocess.STDOUT, start_new_session=True,
        )  # fmt: skip
    try:
        deadline = time.monotonic() + 400
        while port and not _listens(port):
            if process.poll() is not None or time.monotonic() > deadline:
                raise SystemExit(
                    f"{log.read_text()[-3000:]}\n{command[0]} did not start; see {log}"
                )
            time.sleep(0.5)
        yield
    finally:
        for stop in (signal.SIGTERM, signal.SIGKILL):
            with suppress(ProcessLookupError, PermissionError, subprocess.TimeoutExpired):
                os.killpg(process.pid, stop)
                process.wait(15)


def _listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0
