"""Hands the formulas of a solution to the checker, for one question."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress

from symresp import doubts
from symresp.checking.claims.question import Question
from symresp.checking.verdict import Line, Verdict
from symresp.checking.working.verdicts import judged_lines
from symresp.documents.judging.cautions import Claimed
from symresp.documents.judging.ruling import FOLLOWS, PROVED, ROUNDED, Ruling, unchecked
from symresp.errors import SymrespError
from symresp.printing.writers.latex import LatexPrinter
from symresp.systems.transfer import TransferFunction
from symresp.wording.judging import question_for
from symresp.wording.tasks import Task

_MOST_FORMULAS_IN_AN_ANSWER = 6
_LEAD_WORDS = 8
_CAPITAL = re.compile(r"^(?:The|An?(?= [a-z]{3})|At|It|This|No) ")
_RESPONSE = re.compile(r"[yY]\s*(?:\\left)?[(\[]")
_WHERE = re.compile(r",?\s*(?:\\q?quad\s*)?\\text\{ ?where ?\}\s*(?:\\q?quad\s*)?")
_APPROXIMATION = re.compile(r"\\approx.*(?:[A-D].*[0-9]\.[0-9]|[0-9]\.[0-9].*[A-D])")
_ACCEPTED = {"correct": PROVED, "rounded": ROUNDED, "follows": FOLLOWS}


def out_of_reach(error: SymrespError) -> Ruling:
    """The ruling on a line whose problem is not understood, or cannot be solved."""
    return unchecked(f"its problem is out of reach: {unchecked(error).message}")


def _ruling(judged: Line | Verdict, expected: str = "") -> Ruling:
    """With a correction in LaTeX, the findings lose their own."""
    if judged.verdict == "correct" and isinstance(judged, Line) and _APPROXIMATION.search(judged.text):
        return unchecked("it is an approximation with open letters")
    if judged.verdict != "wrong":
        return _ACCEPTED.get(judged.verdict) or unchecked(judged.reason or "it claims nothing about the problem")
    messages = [finding.message.rstrip(".") for finding in judged.findings[:2]] or [judged.reason.rstrip(".")]
    if expected:
        messages = [re.split(r"[;,] (?:expected|it should be|one solution is) ", message)[0] for message in messages]
    return Ruling("wrong", "; ".join(_CAPITAL.sub(lambda x: x[0].lower(), x) for x in messages), expected)


def _as_one_answer(question: Question, lines: Sequence[Claimed]) -> Verdict | None:
    """A few formulas with different names on the left may be one answer, with its constants in common."""
    texts = [line.formula.text for line in lines]
    heads = {text.partition("=")[0].strip() for text in texts}
    if len(texts) <= _MOST_FORMULAS_IN_AN_ANSWER and len(heads - {""}) == len(texts):
        with suppress(SymrespError), doubts.collected() as doubted:
            verdict = question.verdict("; ".join(texts))
            return None if doubted else verdict
    return None


def _true_value(question: Question, text: str) -> str:
    """In LaTeX, the quantity that a formula claims to give; empty if that is not one formula."""
    head, equals, _ = text.partition("=")
    with suppress(SymrespError), doubts.collected():
        return LatexPrinter()((question.quantity(head) if equals else question.quantities.subject).exact())
    return ""


def _typed(line: Claimed) -> str:
    """The words before a formula may say that it is a trial, or for which case it holds.

    Transforms that a "where" clause defines are put before their use.
    """
    words = re.findall(r"[A-Za-z]{2,}|[,:]", line.lead)[-_LEAD_WORDS:]
    text, *definitions = _WHERE.split(line.formula.text, maxsplit=1)
    first = "".join(f"${x}$, " for x in definitions if re.match(r"[A-Z](?:_\{?\w\}?)?\([sz]\) =", x))
    return f"{first}${text}$" if first else f"{' '.join(words)} ${line.formula.text}$".strip()


def rulings_on_lines(task: Task, lines: Sequence[Claimed]) -> list[Ruling]:
    """One ruling for each line."""
    try:
        question = question_for(task, None, None)
        whole = _as_one_answer(question, lines)
        if whole is not None and (whole or not hasattr(question, "quantities")):
            return [_ruling(whole)] + [_ruling(whole) if whole else FOLLOWS] * (len(lines) - 1)
        if not hasattr(question, "quantities"):
            return [unchecked("only the values that are asked for can be judged")] * len(lines)
        has_no_input = isinstance(task.problem.result, TransferFunction)  # so that y may be any response
        typed = ["" if has_no_input and _RESPONSE.match(line.formula.text) else _typed(line) for line in lines]
        with doubts.collected():
            judged = judged_lines(question, typed).lines
    except SymrespError as error:
        return [out_of_reach(error)] * len(lines)
    if len(lines) == 1 and whole is not None and whole.verdict == "wrong":
        return [_ruling(whole, judged[0].expected_latex or _true_value(question, lines[0].formula.text))]
    return [_ruling(line, line.expected_latex)._replace(is_understood=line.verdict != "undecided") for line in judged]
