"""Hands the formulas of a solution to the checker, for one question."""

from __future__ import annotations

from collections.abc import Sequence

from symresp import doubts
from symresp.checking.claims.question import Question
from symresp.checking.verdict import Verdict
from symresp.documents.judging.cautions import Claimed
from symresp.documents.judging.ruling import PROVED, ROUNDED, Ruling, unchecked
from symresp.errors import SymrespError
from symresp.wording.judging import question_for
from symresp.wording.tasks import Task


def _ruling(verdict: Verdict) -> Ruling:
    if verdict:
        return PROVED if verdict.verdict == "correct" else ROUNDED
    if verdict.verdict != "wrong":
        return unchecked(verdict.reason)
    return Ruling("wrong", " ".join([x.message for x in verdict.findings[:2]] or [verdict.reason]).rstrip("."))


def _as_answer(question: Question, text: str) -> Ruling:
    try:
        with doubts.collected() as doubted:
            verdict = question.verdict(text)
    except SymrespError as error:
        return unchecked(error)
    return unchecked(f"it has two readings: {doubted[0]}") if doubted else _ruling(verdict)


def rulings_on_lines(task: Task, lines: Sequence[Claimed]) -> list[Ruling]:
    """One ruling for each line."""
    try:
        question = question_for(task, None, None)
    except SymrespError as error:
        return [unchecked(f"its problem is out of reach: {unchecked(error).message}")] * len(lines)
    if len(lines) > 1:
        return [unchecked("working of several lines is not followed")] * len(lines)
    return [_as_answer(question, lines[0].formula.text)]
