"""Marking many answers. Whatever one of them holds, and however long it would take, the others get their verdicts."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

from symresp.checking.question import Question
from symresp.checking.verdict import Verdict
from symresp.errors import SymrespError
from symresp.processes import Stopped, Work, in_workers

SECONDS_PER_ANSWER = 10.0
_TOO_LARGE = Verdict("undecided", "checking it was stopped for lack of memory.")


@dataclass(frozen=True)
class NoVerdict:
    """`verdict` is "unreadable", or "fault" for an error of our own."""

    verdict: str
    reason: str

    def __bool__(self) -> bool:
        return False


Mark: TypeAlias = Verdict | NoVerdict


def fault(description: str) -> NoVerdict:
    """The mark for an answer that an error of ours left without a verdict."""
    return NoVerdict("fault", f"internal error, please report it with this answer: {description}")


def mark_of(judge: Callable[[str], Verdict], answer: str) -> Mark:
    """The verdict, or why there is none."""
    try:
        return judge(answer)
    except SymrespError as error:
        first_line, _, _ = str(error).partition("\n")
        return NoVerdict("unreadable", first_line)
    except MemoryError:
        return _TOO_LARGE
    except Exception as error:  # noqa: BLE001  a fault of ours costs this answer only
        return fault(repr(error))


def _marker(pose: Callable[[], Question]) -> Callable[[str], Mark]:
    question = pose()
    question.prepare()
    return partial(mark_of, question.verdict)


def marks_of(
    pose: Callable[[], Question],
    answers: Sequence[str],
    progress: Callable[[str], None],
    seconds: float = SECONDS_PER_ANSWER,
) -> dict[str, Mark]:
    """By answer. `pose` must be picklable, as each worker calls it where there is no fork."""
    distinct = list(dict.fromkeys(answers))
    stopped: dict[Stopped, Mark] = {
        Stopped.LATE: Verdict("undecided", f"checking it was stopped after {seconds:g} s; check it on its own."),
        Stopped.CRASHED: fault("the process that checked it ended, perhaps for lack of memory"),
    }
    marks: dict[str, Mark] = {}
    for position, result in in_workers(Work(partial(_marker, pose), distinct, seconds)):
        marks[distinct[position]] = stopped[result] if isinstance(result, Stopped) else result
        if len(marks) % 10 == 1:
            progress(f"checking answer {len(marks)} of {len(distinct)}")
    return marks
