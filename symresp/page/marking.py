"""A verdict as the page shows it: each line of working typeset beside its mark, and findings with typeset formulas."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from symresp import doubts
from symresp.checking.verdict import Finding, Verdict
from symresp.checking.working.lines import WorkVerdict
from symresp.checking.working.verdicts import verdict_on
from symresp.page.blocks import prose
from symresp.page.messages import reworded
from symresp.page.reply import MarkedLine, Prose, Reply
from symresp.page.request import Request
from symresp.page.typeset import Names, cells_of_line, cells_of_sentence


def _reason(reason: str, request: Request) -> str:
    """What follows a colon may give the result away."""
    return reworded(reason.partition(": ")[0] if request.hides_result else reason)


def _messages(findings: Sequence[Finding], request: Request) -> list[str]:
    """A finding tells what was expected. So while the result is hidden, only its kind is named."""
    if not request.hides_result:
        return [reworded(finding.message) for finding in findings]
    kinds = dict.fromkeys(finding.code.replace("-", " ") for finding in findings)
    return [f"Kind of slip: {', '.join(kinds)}."] if kinds else []


def _sentence(text: str, request: Request, names: Names) -> Prose:
    return prose(cells_of_sentence(text, names), request.style)


def _lines(verdict: Verdict, request: Request, names: Names) -> Iterator[MarkedLine]:
    """The lines of one answer share its findings, which then stand below the last."""
    is_working = isinstance(verdict, WorkVerdict)
    typed = [line for line in verdict.lines if line.text.strip()]
    for line in typed:
        messages = _messages(line.findings, request) if is_working or line is typed[-1] else []
        if is_working and line.verdict == "undecided" and line.reason:
            messages.append(_reason(line.reason, request))
        shown = prose(cells_of_line(line.text, names), request.style, is_full_size=True)
        is_first_slip = is_working and line.number == verdict.first_wrong
        findings = tuple(_sentence(message, request, names) for message in messages)
        yield MarkedLine(line.number, line.verdict, is_first_slip, shown, findings)


def marked(request: Request) -> Reply:
    """The verdict on the answer box."""
    question = request.solved.question(None)
    with doubts.collected() as warnings:
        verdict = verdict_on(question, request.text("answer"))
    names, reason = Names.of(question), _reason(verdict.reason, request)
    summary = _sentence(f"{reason} {verdict.remark}".strip(), request, names)
    spoken = " ".join([f"Your answer is {verdict.verdict}:", reason, *_messages(verdict.findings[:1], request)])
    return Reply(
        (*_lines(verdict, request, names), summary),
        warnings=tuple(map(reworded, warnings)),
        verdict=verdict.verdict,
        spoken=f"{spoken} {verdict.remark}".strip(),
    )
