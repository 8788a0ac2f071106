"""The parts of the page. Each is asked for alone, so that a slow one does not hold up the others."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace

from symresp import doubts
from symresp.derivations.derivation import document_of
from symresp.errors import SymrespError
from symresp.export.code import code
from symresp.page.blocks import block_of, blocks_of, copies_of, picture_of, prose
from symresp.page.controls import filled_options, route_controls, style_controls, topic_controls
from symresp.page.reply import Copy, Reply
from symresp.page.request import Request
from symresp.parsing.kinds import is_equation
from symresp.parsing.problems import hints_for
from symresp.printing.display import Named, Printable, Stack
from symresp.printing.results.cases import HasCases, case_table, rows_of
from symresp.printing.results.notes import Note
from symresp.signals.sequence import Sequence
from symresp.signals.signal import Signal
from symresp.topics.registry import ENTRIES, misplaced

_LANGUAGES = {"python": "Python", "matlab": "MATLAB", "c": "C"}


def _options(request: Request) -> Reply:
    """The controls of the topic at hand, and any other that holds text, so that it can be cleared."""
    entry, wanted = ENTRIES["transform"], list(filled_options(request.boxes))
    with suppress(SymrespError):
        entry = request.entry
    if not request.text("kind"):  # then these make a system of what is typed
        wanted += ["input", "initial"]
    return Reply(controls=topic_controls(entry, wanted))


def _understood(request: Request) -> Reply:
    problem = request.problem
    with problem.noting_doubts():
        lines = problem.understood()
    if is_equation(problem.source):
        lines += [Note((f"note: {hint}",)) for hint in hints_for(problem.source)]
    style = request.screen_style.but(name=None, digits=None, form=None)
    return Reply(tuple(block_of(line, style) for line in lines))


def _renamed(request: Request) -> Mapping[str, Printable]:
    """The results. The style can name a single one."""
    return request.solved.named(request.style.name)


def _shown(request: Request, lines: list[Printable]) -> Reply:
    if not lines:
        return Reply()
    blocks = tuple(block_of(line, request.screen_style) for line in lines)
    return Reply(blocks, copies_of(Stack(tuple(lines)), request.style))


def _result(request: Request) -> Reply:
    problem = request.solved
    unused = [f"{error}, so it is not used" for error in misplaced(request.entry, filled_options(request.boxes))]
    return replace(_shown(request, problem.lines(request.style.name)), warnings=(*problem.warnings, *unused))


def _verdict(request: Request) -> Reply:
    answer = request.text("answer")
    if answer is None:
        return Reply()
    question = request.solved.question(None)
    with doubts.collected() as warnings:
        verdict = question.verdict(answer)
    sentences = [verdict.reason, *(finding.message for finding in verdict.findings), *filter(None, [verdict.remark])]
    blocks = tuple(prose([sentence], request.style) for sentence in sentences)
    return Reply(blocks, warnings=tuple(warnings), verdict=verdict.verdict)


def _cases(request: Request) -> Reply:
    tables = {name: case_table(result) for name, result in _renamed(request).items() if isinstance(result, HasCases)}
    return _shown(request, [Named(name, table) for name, table in tables.items() if len(rows_of(table)) > 1])


def _code(request: Request) -> Reply:
    signals = {name: result for name, result in _renamed(request).items() if isinstance(result, Signal | Sequence)}
    if not signals:
        return Reply()
    copies = []
    for language, label in _LANGUAGES.items():
        functions = [code(y, language, name=name) for name, y in signals.items()]
        copies.append(Copy(label, "\n".join(functions)))
    return Reply(copies=tuple(copies))


def _plot(request: Request) -> Reply:
    figure = request.solved.illustration(request.style)
    if figure is None:
        return Reply()
    return Reply((picture_of(figure, request.screen_style),))


def _worked(request: Request) -> Reply:
    worked = request.solved.explained(request.text("route") or "classical")
    style = request.screen_style
    return Reply(blocks_of(document_of(worked, style), style), copies_of(worked, request.style))


PARTS: dict[str, Callable[[Request], Reply]] = {
    "options": _options,
    "style": lambda request: Reply(controls=style_controls()),
    "route": lambda request: Reply(controls=route_controls()),
    "understood": _understood,
    "result": _result,
    "verdict": _verdict,
    "cases": _cases,
    "code": _code,
    "plot": _plot,
    "worked": _worked,
}
