"""How a doubtful reading is reported: as a `ReadingWarning`, or to the front end that collects such messages."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from symresp.errors import ReadingWarning

_collector: ContextVar[list[str] | None] = ContextVar("collector", default=None)


@contextmanager
def collected() -> Iterator[list[str]]:
    """Gather the message of each doubtful reading in this thread, once, instead of issuing a warning."""
    messages: list[str] = []
    token = _collector.set(messages)
    try:
        yield messages
    finally:
        _collector.reset(token)


def warn(message: str) -> None:
    """Report a doubtful reading. The warning points at the line of the user's program that gave the text."""
    messages = _collector.get()
    if messages is None:
        warnings.warn(message, ReadingWarning, stacklevel=_depth_in_package())
    elif message not in messages:
        messages.append(message)


def _depth_in_package() -> int:
    frame = inspect.currentframe()
    depth = 0
    while frame is not None and frame.f_globals.get("__name__", "").partition(".")[0] == "symresp":
        frame, depth = frame.f_back, depth + 1
    return depth
