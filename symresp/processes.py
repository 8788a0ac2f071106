"""Many small jobs in worker processes, so that they use the cores and none can hang or crash the rest."""

from __future__ import annotations

import os
import signal
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from enum import Enum
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

if TYPE_CHECKING:
    from multiprocessing.connection import Connection
    from multiprocessing.process import BaseProcess

Job = TypeVar("Job")
Result = TypeVar("Result")

_JOBS_PER_WORKER = 50  # fewer are not worth starting another
_BATCH = 16
_MOST_MEMORY = 4 << 30  # bytes, for each worker
_READY = "ready"


class Stopped(Enum):
    """Why a job has no result."""

    LATE = "late"
    CRASHED = "crashed"


class Done(NamedTuple, Generic[Result]):
    """A job, by its position, and what came of it."""

    position: int
    result: Result | Stopped


@dataclass
class Work(Generic[Job, Result]):
    """`prepare` gives the function that does one job. It must be picklable, for systems without fork."""

    prepare: Callable[[], Callable[[Job], Result]]
    jobs: Sequence[Job]
    seconds: float  # for each job
    prepared: Callable[[Job], Result] | None = None  # a forked worker inherits it

    def __reduce__(self) -> tuple[object, ...]:
        return Work, (self.prepare, self.jobs, self.seconds)


def _confine() -> None:
    """FLINT prints as it aborts, which must not reach the output."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), 1)
        os.dup2(nowhere.fileno(), 2)
    if sys.platform != "win32":
        import resource

        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):  # there is a lower limit already, or the system has none
            resource.setrlimit(resource.RLIMIT_DATA, (_MOST_MEMORY, _MOST_MEMORY))


def _end_after(seconds: float) -> None:
    """So that a busy worker does not outlive a parent that was killed. 0 means never."""
    if sys.platform != "win32":
        signal.setitimer(signal.ITIMER_REAL, seconds)


def _serve(work: Work[Job, Result], channel: Connection, parent_ends: Sequence[Connection]) -> None:
    for end in parent_ends:
        end.close()
    _confine()
    do = work.prepared or work.prepare()
    with suppress(EOFError, OSError):
        channel.send(_READY)
        while True:
            for position in channel.recv():
                _end_after(2 * work.seconds)
                result = do(work.jobs[position])
                _end_after(0)
                channel.send(Done(position, result))


@dataclass
class _Worker:
    process: BaseProcess
    channel: Connection
    queue: deque[int] = field(default_factory=deque)  # it is working on the first
    since: float | None = None  # when it began that; None until it is ready

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.channel.close()


class _Pool(Generic[Job, Result]):
    def __init__(self, work: Work[Job, Result]) -> None:
        self._work = work
        self.waiting = deque(range(len(work.jobs)))
        self._workers: list[_Worker] = []
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        self._size = min(cores, len(work.jobs) // _JOBS_PER_WORKER + 1)

    def _start(self) -> None:
        import multiprocessing

        ours, theirs = multiprocessing.Pipe()
        process: BaseProcess
        if hasattr(os, "fork"):
            inherited = [ours, *(worker.channel for worker in self._workers)]
            process = multiprocessing.get_context("fork").Process(target=_serve, args=(self._work, theirs, inherited))
        else:
            process = multiprocessing.get_context("spawn").Process(target=_serve, args=(self._work, theirs, ()))
        process.start()
        theirs.close()
        self._workers.append(_Worker(process, ours))

    def _feed(self, worker: _Worker) -> None:
        if worker.since is None or len(worker.queue) > _BATCH // 2 or not self.waiting:
            return
        batch = [self.waiting.popleft() for _ in range(min(_BATCH, len(self.waiting)))]
        if not worker.queue:
            worker.since = time.monotonic()
        worker.queue += batch
        with suppress(OSError):  # it has died, which reading from it will show
            worker.channel.send(batch)

    def _drop(self, worker: _Worker, why: Stopped) -> Iterator[Done[Result]]:
        """Only the job that it was on is lost."""
        worker.stop()
        self._workers.remove(worker)
        if worker.since is None:
            raise OSError("a worker process did not start")
        if worker.queue:
            yield Done(worker.queue.popleft(), why)
        self.waiting.extendleft(reversed(worker.queue))

    def _collect(self, worker: _Worker) -> Iterator[Done[Result]]:
        has_died = False
        try:
            while worker.channel.poll():
                message = worker.channel.recv()
                worker.since = time.monotonic()
                if isinstance(message, Done):
                    worker.queue.popleft()
                    yield message
        except (EOFError, OSError):
            has_died = True
        if worker.queue and worker.since is not None and time.monotonic() - worker.since > self._work.seconds:
            yield from self._drop(worker, Stopped.LATE)
        elif has_died:
            yield from self._drop(worker, Stopped.CRASHED)

    def run(self) -> Iterator[Done[Result]]:
        from multiprocessing.connection import wait

        try:
            while self.waiting or any(worker.queue for worker in self._workers):
                while self.waiting and len(self._workers) < self._size:
                    self._start()
                for worker in self._workers:
                    self._feed(worker)
                wait([worker.channel for worker in self._workers], timeout=0.1)
                for worker in list(self._workers):
                    yield from self._collect(worker)
        finally:
            for worker in self._workers:
                worker.stop()
                self.waiting += worker.queue


def in_workers(work: Work[Job, Result]) -> Iterator[Done[Result]]:
    """The results as they come. Where no process can be started, the jobs are done here, without a time limit."""
    do = work.prepared = work.prepare()
    pool = _Pool(work)
    with suppress(OSError, ImportError):
        yield from pool.run()
    for position in pool.waiting:
        yield Done(position, do(work.jobs[position]))
