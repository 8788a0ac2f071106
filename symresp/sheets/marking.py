"""Marking many answers. Whatever one of them holds, and however long it would take, the others get their verdicts."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeAlias

from symresp import doubts
from symresp.checking.claims.question import Question
from symresp.checking.verdict import Finding, Verdict
from symresp.checking.working.verdicts import verdict_on
from symresp.errors import ParseError, SymrespError
from symresp.processes import Failure, in_workers

SECONDS_PER_ANSWER = 10.0
_ANSWERS_PER_WORKER = 50
_DOUBT_ABOUT_COMMA = re.compile(r"(\d,\d+|the comma) is ambiguous")
_COMMA_IN_NUMBER = re.compile(r"(?<=\d),(?=\d)")


@dataclass(frozen=True)
class NoVerdict:
    """The mark of an answer that was not judged. `verdict` is "unreadable", or "fault" for an error of our own."""

    verdict: str
    reason: str

    def __bool__(self) -> bool:
        return False


Mark: TypeAlias = Verdict | NoVerdict


def fault(description: str) -> NoVerdict:
    """The mark for an answer that an error of ours left without a verdict."""
    return NoVerdict("fault", f"internal error, please report it with this answer: {description}")


def _mark_of(question: Question, decimal_commas: bool, answer: str) -> Mark:
    """The verdict, with each doubt about the reading as a finding, or why the answer cannot be read."""
    try:
        with doubts.collected() as doubted:
            verdict = verdict_on(question, answer)
    except SymrespError as error:
        if decimal_commas and (settled := _with_decimal_point(answer, error)):
            return _mark_of(question, decimal_commas, settled)
        first_line, _, _ = str(error).partition("\n")
        return NoVerdict("unreadable", first_line)
    return replace(verdict, findings=(*verdict.findings, *(Finding("reading", "", "", doubt) for doubt in doubted)))


def _with_decimal_point(answer: str, error: SymrespError) -> str | None:
    """The answer with a point for the one comma that the parser could not decide on. None for any other error."""
    if not isinstance(error, ParseError) or not _DOUBT_ABOUT_COMMA.search(error.reason):
        return None
    comma = _COMMA_IN_NUMBER.search(answer, max(answer.find(error.typed), 0) + (error.position or 0))
    return f"{answer[: comma.start()]}.{answer[comma.end() :]}" if comma else None


def _marker(pose: Callable[[], Question], decimal_commas: bool) -> Callable[[str], Mark]:
    question = pose()
    question.prepare()
    return partial(_mark_of, question, decimal_commas)


def _mark_of_failure(failure: Failure, seconds: float) -> Mark:
    if failure.cause == "time":
        return Verdict("undecided", f"checking it was stopped after {seconds:g} s; check it on its own.")
    if failure.cause == "memory":
        return Verdict("undecided", "checking it was stopped for lack of memory.")
    return fault(failure.detail or "the process that checked it ended, perhaps for lack of memory")


def marks_of(
    pose: Callable[[], Question],
    answers: Sequence[str],
    progress: Callable[[str], None],
    seconds: float = SECONDS_PER_ANSWER,
    decimal_commas: bool = False,
) -> dict[str, Mark]:
    """The mark of each answer. `pose` must be picklable. With `decimal_commas`, 3,606 is read as a decimal."""
    distinct = list(dict.fromkeys(answers))
    marks: dict[str, Mark] = {}
    for position, result in in_workers(partial(_marker, pose, decimal_commas), distinct, seconds, _ANSWERS_PER_WORKER):
        marks[distinct[position]] = _mark_of_failure(result, seconds) if isinstance(result, Failure) else result
        if len(marks) % 10 == 1:
            progress(f"checking answer {len(marks)} of {len(distinct)}")
    return marks
