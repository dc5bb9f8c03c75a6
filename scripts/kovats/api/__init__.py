"""One function for each tool: tables in, a `Result` out. docs/python.md shows them at work."""

import importlib
from typing import TYPE_CHECKING

from kovats.errors import InputError

if TYPE_CHECKING:
    from kovats.api._estimate import estimate
    from kovats.api._holdup import holdup
    from kovats.api._import import import_
    from kovats.api._index import index
    from kovats.api._ladder import ladder
    from kovats.api._library import library
    from kovats.api._match import match
    from kovats.api._parameters import parameters
    from kovats.api._predict import predict
    from kovats.api._report import report
    from kovats.api._result import Result
    from kovats.api._verify import verify

__all__ = [
    "InputError",
    "Result",
    "estimate",
    "holdup",
    "import_",
    "index",
    "ladder",
    "library",
    "match",
    "parameters",
    "predict",
    "report",
    "verify",
]


def __getattr__(name: str) -> object:
    """A tool is imported on first use, as start-up is most of a small job."""
    if name not in __all__:
        raise AttributeError(f"module 'kovats.api' has no attribute '{name}'")
    return getattr(importlib.import_module(f"kovats.api._{name.lower().rstrip('_')}"), name)


def __dir__() -> list[str]:
    return __all__
