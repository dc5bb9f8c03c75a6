"""A progress line for long jobs, shown on a terminal only."""

import sys
import time
from collections.abc import Iterator, Sequence
from typing import TypeVar

Item = TypeVar("Item")
QUIET_SECONDS = 1.0


def tracked(items: Sequence[Item], task: str) -> Iterator[Item]:
    if not sys.stderr.isatty():
        yield from items
        return
    next_report = time.monotonic() + QUIET_SECONDS
    try:
        for done, item in enumerate(items):
            if time.monotonic() >= next_report:
                print(f"\r{task}: {done / len(items):.0%}", end="", file=sys.stderr, flush=True)
                next_report = time.monotonic() + 0.2
            yield item
    finally:
        print("\r\033[K", end="", file=sys.stderr, flush=True)
