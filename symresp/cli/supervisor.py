"""Runs a command in a child process, so that progress shows and Ctrl-C works even while FLINT computes."""

from __future__ import annotations

import os
import pickle
import select
import signal
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

Progress = Callable[[str], None]
_QUIET_SECONDS = 1.0


@dataclass
class Outcome:
    """All that a command does to the world. It takes effect only once the command has finished."""

    output: str = ""
    code: int = 0
    errors: str = ""
    files: dict[Path, bytes] = field(default_factory=dict)


def _work_in_child(work: Callable[[Progress], Outcome], channel: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends it
    with os.fdopen(channel, "wb") as pipe:

        def send(message: str | Outcome) -> None:
            data = pickle.dumps(message)
            pipe.write(len(data).to_bytes(8, "big") + data)
            pipe.flush()

        send(work(send))


def _receive(channel: int, size: int) -> bytes:
    chunks = []
    while size and (chunk := os.read(channel, min(size, 1 << 20))):
        chunks.append(chunk)
        size -= len(chunk)
    return b"" if size else b"".join(chunks)


def _wait(channel: int) -> Outcome:
    started, stage, shown = time.monotonic(), "working", False
    try:
        while True:
            if select.select([channel], [], [], 0.2)[0]:
                data = _receive(channel, int.from_bytes(_receive(channel, 8), "big"))
                message = (
                    pickle.loads(data)
                    if data
                    else Outcome(code=2, errors="symresp: the computation was stopped, probably for lack of memory")
                )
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
    if not hasattr(os, "fork"):
        return work(lambda stage: None)
    receiving, sending = os.pipe()
    child = os.fork()
    if not child:
        try:
            os.close(receiving)
            _work_in_child(work, sending)
        finally:
            os._exit(0)
    os.close(sending)
    previous = signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    try:
        return _wait(receiving)
    finally:
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
        os.close(receiving)
        signal.signal(signal.SIGTERM, previous)
