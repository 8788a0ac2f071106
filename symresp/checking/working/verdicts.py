"""The verdict on a text that may be one answer or a whole calculation."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from symresp import doubts, limits
from symresp.checking.claims.question import Question
from symresp.checking.verdict import Line, Verdict
from symresp.checking.working.calculation import Calculation
from symresp.checking.working.lines import Mark, WorkVerdict, lines_of
from symresp.errors import SymrespError
from symresp.parsing.working.sides import head_of
from symresp.parsing.working.statements import Span, Statement, statements_of

_MOST_RESULTS = 12  # that are tried as the final answer


def _final_answer(calculation: Calculation, last_line: str) -> tuple[Verdict, int] | None:
    """The verdict on the last formulas that give what was asked, and the place of the last."""
    question = calculation.problem.question
    latest: dict[str, Span] = {}
    for head, span in reversed(calculation.results[-_MOST_RESULTS:]):
        is_cell = not head and not any(map(str.isalpha, span.text)) and not last_line.strip(" $.").endswith(span.text)
        if not is_cell:  # a lone number on the way, as in a table, is no answer
            latest.setdefault(head, span)
    texts = [(f"{head} = {span.text}" if head else span.text, span) for head, span in latest.items()]
    unknowns = [x for x in texts if x[0].startswith(tuple(name[0] for name in calculation.problem.unknowns))]
    count = len(calculation.problem.unknowns)
    candidates = [*texts, *((span.text, span) for span in list(latest.values())[:1])]
    if count > 1:
        candidates += [("; ".join(x for x, _ in unknowns[k : k + count]), unknowns[k][1]) for k in range(len(unknowns))]
    for text, span in candidates:
        with suppress(SymrespError), doubts.collected():
            if (verdict := question.verdict(text)) and verdict.complete:
                return verdict, span.start
    return None


def _ends_in_no_answer(calculation: Calculation) -> bool:
    """Whether the work ends in a closed formula or a range that is wrong as an answer, whatever it is called."""
    if not calculation.results or calculation.results[-1][1].start in calculation.open_places:
        return False
    problem, (label, span) = calculation.problem, calculation.results[-1]
    head = head_of(label) if label else None
    if label and (head is None or not (head.variable or head.name in problem.names.signals)):
        return False
    texts = [f"{label} = {span.text}"] if head and head.name in problem.known else []
    for text in [*texts, span.text]:
        with suppress(SymrespError), doubts.collected():
            return problem.question.judged_text(text)[0].verdict == "wrong"
    return False


def judged_lines(question: Question, texts: Sequence[str]) -> WorkVerdict:
    """The verdict on lines of working, with one `Line` for each."""
    limits.LINES.check(len(texts))
    calculation = Calculation(question)
    marks = calculation.review(texts)
    has_slip = any(mark.verdict == "wrong" for mark in marks)
    final = _final_answer(calculation, next((text for text in reversed(texts) if text.strip()), ""))
    if final is not None:
        marks = [x for x in marks if x.place != final[1] or x.verdict not in ("undecided", "prose")]
        marks.append(Mark(final[1], final[0].verdict))
    lines = lines_of(texts, marks)
    if has_slip:
        first, *others = wrong = [line for line in lines if line.verdict == "wrong"]
        further = f"; line{'s' * (len(others) > 1)} {', '.join(str(x.number) for x in others)} too" if others else ""
        findings = (replace(x, message=f"Line {line.number}: {x.message}") for line in wrong for x in line.findings)
        reason = f"the first slip is in line {first.number}{further}."
        return WorkVerdict("wrong", reason, tuple(findings), None, final is not None, "", lines)
    if final is not None:
        return WorkVerdict(
            final[0].verdict, f"no line is wrong, and the answer is {_ACCEPTED[final[0].verdict]}.", lines=lines
        )
    verdicts = {line.verdict for line in lines} - {"prose"}
    missing = question.quantities.subject.name
    if not verdicts or "undecided" in verdicts or _ends_in_no_answer(calculation):
        reason = "no line was found wrong, but no answer was proved."
        return WorkVerdict("undecided", reason, complete=False, missing=missing, lines=lines)
    verdict = "rounded" if "rounded" in verdicts else "correct"
    return WorkVerdict(verdict, "every line holds.", complete=False, missing=missing, lines=lines)


_ACCEPTED = {"correct": "proved", "rounded": "right to the digits typed"}


def _is_one_answer(statements: Sequence[Statement]) -> bool:
    """Whether no formula is rewritten, as in pieces, a system or a formula with its definitions."""
    equations = [x for x in statements if x.relations and not x.is_inequality]
    heads = [x.sides[0].text for x in equations]
    has_ranges = any(x.is_inequality for x in statements)
    return not any(x.goes_on for x in equations) and (has_ranges or len({*heads}) == len(heads))


def _as_one(verdict: Verdict, texts: Sequence[str]) -> Verdict:
    """An answer is judged as a whole, and each of its lines has that verdict."""
    lines = (
        Line(number, text, verdict.verdict, verdict.findings, verdict.reason)
        if text.strip()
        else Line(number, text, "prose")
        for number, text in enumerate(texts, 1)
    )
    return replace(verdict, lines=tuple(lines))


def _has_false_line(question: Question, work: WorkVerdict) -> bool:
    """Whether a line that is undecided as working gives a quantity of the problem a wrong value."""
    for line in (line for line in work.lines if line.verdict == "undecided"):
        with suppress(SymrespError), doubts.collected():
            for statement in statements_of(line.text):
                question.quantity(statement.sides[0].text)  # raises unless the problem defines it
            if question.verdict(line.text).verdict == "wrong":
                return True
    return False


def verdict_on(question: Question, answer: object) -> Verdict:
    """One line is an answer, and so are several that are right as one. Any other text is working."""
    if not isinstance(answer, str):
        return question.verdict(answer)
    texts = answer.splitlines()
    if sum(bool(text.strip()) for text in texts) < 2 or not hasattr(question, "quantities"):
        return _as_one(question.verdict(answer), texts)
    limits.LINES.check(len(texts))
    limits.TEXT_LENGTH.check(len(answer))
    whole = None
    with suppress(SymrespError), doubts.collected() as doubted:
        whole = question.verdict(answer) if len(texts) <= limits.STATES.most else None
    work = judged_lines(question, texts)
    if whole is None or (work and bool(whole)) and work.complete >= whole.complete:
        return work
    looks_like_one = _is_one_answer(statements_of(answer))
    is_answer = looks_like_one and not any(line.verdict == "wrong" for line in work.lines)
    if is_answer and work and whole.verdict == "wrong" and _has_false_line(question, work):
        return _as_one(whole, texts)
    if bool(whole) and (work.verdict != "wrong" or looks_like_one) or (is_answer and not work):
        for message in doubted:
            doubts.warn(message)
        return _as_one(whole, texts)
    return work
