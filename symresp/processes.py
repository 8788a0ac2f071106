"""Work in child processes, which can be stopped even inside FLINT: one `Child`, or many jobs with `in_workers`."""

from __future__ import annotations

import os
import signal
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Generic, Literal, TypeVar

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

Job = TypeVar("Job")
Result = TypeVar("Result")

_LARGEST_BATCH = 16
_MOST_MEMORY = 4 << 30  # bytes, for each worker
_READY = "ready"


def _begin(serve: Callable[[Connection], None], channel: Connection, inherited: Sequence[Connection]) -> None:
    for end in inherited:
        end.close()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent stops it
    with suppress(EOFError, ConnectionError):  # the parent has gone
        serve(channel)


class Child:
    """A process that runs `serve` with the other end of `channel`. Reading raises EOFError once it has ended.

    Where there is no fork, `serve` must be picklable. The child holds no channel of its `siblings` open.
    """

    def __init__(self, serve: Callable[[Connection], None], siblings: Sequence[Child] = ()) -> None:
        import multiprocessing

        ours, theirs = multiprocessing.Pipe()
        self.channel: Connection = ours
        forks = hasattr(os, "fork")
        inherited = [ours, *(sibling.channel for sibling in siblings)] if forks else []
        context = multiprocessing.get_context("fork") if forks else multiprocessing.get_context("spawn")
        self._process = context.Process(target=_begin, args=(serve, theirs, inherited))
        with theirs:
            self._process.start()

    def stop(self) -> None:
        """End the process at once, whatever it is doing."""
        self._process.kill()
        self._process.join()
        self.channel.close()


@dataclass(frozen=True)
class Failure:
    """Why a job has no result: it ran out of time or memory, raised the error in `detail`, or crashed its process."""

    cause: Literal["time", "memory", "error", "crash"]
    detail: str = ""


@dataclass
class _Work(Generic[Job, Result]):
    prepare: Callable[[], Callable[[Job], Result]]
    jobs: Sequence[Job]
    seconds: float
    prepared: Callable[[Job], Result] | None = None  # a forked worker inherits it

    def __reduce__(self) -> tuple[object, ...]:
        return _Work, (self.prepare, self.jobs, self.seconds)


def _attempt(do: Callable[[Job], Result], job: Job) -> Result | Failure:
    try:
        return do(job)
    except MemoryError:
        return Failure("memory")
    except Exception as error:  # noqa: BLE001  it costs this job only
        return Failure("error", repr(error))


def _confine() -> None:
    """Bound the memory, and discard all output, since FLINT prints as it aborts."""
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
    """Set an alarm, so that a busy worker does not outlive a parent that was killed. 0 clears it."""
    if sys.platform != "win32":
        signal.setitimer(signal.ITIMER_REAL, seconds)


def _serve_jobs(work: _Work[Job, Result], channel: Connection) -> None:
    _confine()
    do = work.prepared or work.prepare()
    channel.send(_READY)
    while True:
        for position in channel.recv():
            _end_after(2 * work.seconds)
            result = _attempt(do, work.jobs[position])
            _end_after(0)
            channel.send((position, result))


@dataclass
class _Worker:
    child: Child
    queue: deque[int] = field(default_factory=deque)  # it is working on the first
    since: float | None = None  # when it began that; None until it is ready


class _Pool(Generic[Job, Result]):
    def __init__(self, work: _Work[Job, Result], jobs_per_worker: int) -> None:
        self._work = work
        self.waiting = deque(range(len(work.jobs)))
        self._workers: list[_Worker] = []
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        self._size = min(cores, len(work.jobs) // jobs_per_worker + 1)
        self._batch = min(_LARGEST_BATCH, jobs_per_worker)

    def _feed(self, worker: _Worker) -> None:
        if worker.since is None or len(worker.queue) > self._batch // 2 or not self.waiting:
            return
        batch = [self.waiting.popleft() for _ in range(min(self._batch, len(self.waiting)))]
        if not worker.queue:
            worker.since = time.monotonic()
        worker.queue += batch
        with suppress(OSError):  # it has died, which reading from it will show
            worker.child.channel.send(batch)

    def _drop(self, worker: _Worker, why: Failure) -> Iterator[tuple[int, Failure]]:
        """Stop a worker. The job that it was on fails, and its others wait for the next worker."""
        worker.child.stop()
        self._workers.remove(worker)
        if worker.since is None:
            raise OSError("a worker process did not start")
        if worker.queue:
            yield worker.queue.popleft(), why
        self.waiting.extendleft(reversed(worker.queue))

    def _collect(self, worker: _Worker) -> Iterator[tuple[int, Result | Failure]]:
        has_died = False
        try:
            while worker.child.channel.poll():
                message = worker.child.channel.recv()
                worker.since = time.monotonic()
                if message != _READY:
                    worker.queue.popleft()
                    yield message
        except (EOFError, OSError):
            has_died = True
        if worker.queue and worker.since is not None and time.monotonic() - worker.since > self._work.seconds:
            yield from self._drop(worker, Failure("time"))
        elif has_died:
            yield from self._drop(worker, Failure("crash"))

    def run(self) -> Iterator[tuple[int, Result | Failure]]:
        from multiprocessing.connection import wait

        try:
            while self.waiting or any(worker.queue for worker in self._workers):
                while self.waiting and len(self._workers) < self._size:
                    siblings = [worker.child for worker in self._workers]
                    self._workers.append(_Worker(Child(partial(_serve_jobs, self._work), siblings)))
                for worker in self._workers:
                    self._feed(worker)
                wait([worker.child.channel for worker in self._workers], timeout=0.1)
                for worker in list(self._workers):
                    yield from self._collect(worker)
        finally:
            for worker in self._workers:
                worker.child.stop()
                self.waiting += worker.queue


def in_workers(
    prepare: Callable[[], Callable[[Job], Result]], jobs: Sequence[Job], seconds: float, jobs_per_worker: int = 1
) -> Iterator[tuple[int, Result | Failure]]:
    """Do the jobs on all cores, and yield the position and the result of each as it ends. None can spoil another.

    `prepare` does the work that the jobs share, and returns the function that does one. It, the jobs and the results
    must be picklable. Each job may take `seconds`. For quick jobs, `jobs_per_worker` says how many are worth one more
    process. Where no process can be started, the jobs are done in this one, without a time limit.
    """
    do = prepare()
    pool = _Pool(_Work(prepare, jobs, seconds, do), jobs_per_worker)
    with suppress(OSError, ImportError):
        yield from pool.run()
    for position in pool.waiting:
        yield position, _attempt(do, jobs[position])
