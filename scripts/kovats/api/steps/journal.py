"""What one call logged, and which files it read."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class Journal:
    # Each message once, with its level.
    messages: dict[str, int] = field(default_factory=dict)
    inputs: list[Path] = field(default_factory=list)

    def at_level(self, level: int) -> list[str]:
        return [message for message, own in self.messages.items() if own == level]

    @contextmanager
    def kept(self) -> Iterator[None]:
        token = CURRENT.set(self)
        try:
            yield
        finally:
            CURRENT.reset(token)


# A context variable, so that calls in several threads keep their messages apart.
CURRENT: ContextVar[Journal] = ContextVar("journal")


class _IntoJournal(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        if journal := CURRENT.get(None):
            journal.messages[record.getMessage()] = record.levelno


_log = logging.getLogger("kovats")
_log.setLevel(logging.DEBUG)
_log.addHandler(_IntoJournal())
_log.propagate = False
