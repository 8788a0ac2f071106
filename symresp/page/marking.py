"""A verdict as the page shows it: each line of working typeset beside its mark, and findings with typeset formulas."""

from __future__ import annotations

from collections.abc import Sequence

from symresp import doubts
from symresp.checking.verdict import Finding
from symresp.page.blocks import prose
from symresp.page.messages import reworded
from symresp.page.reply import Block, Prose, Reply
from symresp.page.request import Request
from symresp.page.typeset import Names, cells_of_sentence


def _sentence(text: str, request: Request, names: Names) -> Prose:
    return prose(cells_of_sentence(reworded(text), names), request.style)


def _findings(findings: Sequence[Finding], request: Request, names: Names) -> tuple[Prose, ...]:
    """A finding tells what was expected. So while the result is hidden, only its kind is named."""
    if not request.hides_result:
        return tuple(_sentence(finding.message, request, names) for finding in findings)
    kinds = dict.fromkeys(finding.code.replace("-", " ") for finding in findings)
    return (prose([f"Kind of slip: {', '.join(kinds)}."], request.style),) if kinds else ()


def marked(request: Request) -> Reply:
    """The verdict on the answer box."""
    answer = request.text("answer")
    if answer is None:
        return Reply()
    question = request.solved.question(None)
    with doubts.collected() as warnings:
        verdict = question.verdict(answer)
    names = Names.of(question)
    reason = verdict.reason.partition(": ")[0] if request.hides_result else verdict.reason
    remarks = [_sentence(text, request, names) for text in (reason, verdict.remark) if text]
    blocks: list[Block] = [remarks[0], *_findings(verdict.findings, request, names), *remarks[1:]]
    spoken = f"Your answer is {verdict.verdict}: {reworded(reason)}"
    return Reply(tuple(blocks), warnings=tuple(map(reworded, warnings)), verdict=verdict.verdict, spoken=spoken)
