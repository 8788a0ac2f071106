"""Runs a command in a child process, so that progress shows and Ctrl-C works even while FLINT computes."""

from __future__ import annotations

import os
import signal
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from symresp.processes import Child

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

Progress = Callable[[str], None]
_QUIET_SECONDS = 1.0


@dataclass
class Outcome:
    """All that a command does to the world. It takes effect only once the command has finished."""

    output: str = ""
    code: int = 0
    errors: str = ""
    files: dict[Path, bytes] = field(default_factory=dict)


def _serve(work: Callable[[Progress], Outcome], channel: Connection) -> None:
    channel.send(work(channel.send))


def _wait(channel: Connection) -> Outcome:
    started, stage, shown = time.monotonic(), "working", False
    try:
        while True:
            if channel.poll(0.2):
                try:
                    message = channel.recv()
                except (EOFError, OSError):
                    return Outcome(code=2, errors="symresp: the computation was stopped, probably for lack of memory")
                if isinstance(message, Outcome):
                    return message
                stage = message
            if (elapsed := time.monotonic() - started) > _QUIET_SECONDS and sys.stderr.isatty():
                shown = True
                print(f"\r\033[K{stage[:50]}... {elapsed:.0f} s (Ctrl-C stops)", end="", file=sys.stderr, flush=True)
    finally:
        if shown:
            print("\r\033[K", end="", file=sys.stderr, flush=True)


def supervise(work: Callable[[Progress], Outcome]) -> Outcome:
    """Do the work in a child process, and show its progress on a terminal. Without fork, do it here."""
    if not hasattr(os, "fork"):
        return work(lambda stage: None)
    child = Child(partial(_serve, work))
    previous = signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    try:
        return _wait(child.channel)
    finally:
        child.stop()
        signal.signal(signal.SIGTERM, previous)
