"""The parts of the page. Each is asked for alone, so that a slow one does not hold up the others."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pkgutil import resolve_name

from symresp.errors import SymrespError
from symresp.page.blocks import blocks_of
from symresp.page.controls import filled_options, route_controls, style_controls, title_of, topic_controls
from symresp.page.messages import message_of, reworded
from symresp.page.offers import offers_for
from symresp.page.reply import Button, Copy, Reply
from symresp.page.request import Request
from symresp.parsing.kinds import is_equation
from symresp.parsing.problems import hints_for
from symresp.printing.display import Named, Printable, Stack, latex_of, text_of
from symresp.printing.results.cases import HasCases, case_table, rows_of
from symresp.printing.results.notes import Note
from symresp.signals.sequence import Sequence
from symresp.signals.signal import Signal
from symresp.topics.guessing import is_complete_equation
from symresp.topics.registry import ENTRIES, adapter_of, misplaced

Part = Callable[[Request], Reply]

_LANGUAGES = {"python": "Python", "matlab": "MATLAB", "c": "C"}
_MOST_SPOKEN = 400  # characters


def _options(request: Request) -> Reply:
    """The controls of the topic at hand, and any other that holds text, so that it can be cleared."""
    entry, is_no_system = ENTRIES["transform"], False
    with suppress(SymrespError):
        entry = request.entry
        is_no_system = entry.key == "equation" and request.is_no_system
    wanted = list(filled_options(request.boxes))
    if not request.text("kind") and entry.key in ("transform", "equation") and not is_no_system:
        wanted += ["input", "initial"]  # these make a system of what is typed
    return Reply(controls=topic_controls(entry, wanted))


def _route(request: Request) -> Reply:
    """The routes of the topic at hand, and the chosen one, so that it can be cleared."""
    routes = [request.text("route") or ""]
    with suppress(SymrespError):
        routes += adapter_of(request.entry).routes
    return Reply(controls=route_controls(routes))


def _understood(request: Request) -> Reply:
    problem = request.problem
    with problem.noting_doubts():
        lines = problem.understood()
    if request.entry.key in ("equation", "system", "jumps") and is_equation(problem.source):
        lines += [Note((f"note: {hint}",)) for hint in hints_for(problem.source)]
    return Reply(blocks_of(lines, request.screen_style.but(name=None, digits=None, form=None)))


def _shown(request: Request, lines: list[Printable]) -> Reply:
    """The LaTeX to copy has the formulas alone, without the notes below them."""
    if not lines:
        return Reply()
    formulas = Stack(tuple(line for line in lines if not isinstance(line, Note)))
    copies = Copy("LaTeX", latex_of(formulas, request.style)), Copy("text", text_of(Stack(tuple(lines)), request.style))
    return Reply(blocks_of(lines, request.screen_style), copies)


def _doubts_about_options(request: Request) -> Reply:
    """A warning for each box that is not used or may be left over, and a button that clears them."""
    filled, entry = filled_options(request.boxes), request.entry
    names = [name for name in filled if not entry.takes(name)]
    warnings = [f"{message_of(error)}, so it is not used" for error in misplaced(entry, names)]
    if request.text("kind") not in (None, entry.key):
        names.append("kind")
        warnings.append("the words of the problem say what is asked, so “question” is not used")
    drive = filled.get("input", "step")
    if entry.key == "system" and drive != "step" and is_complete_equation(request.source, request.clues):
        names.append("input")
        warnings.append(f"u is read as the input, {drive}; clear “input” if it is the unit step")
    return Reply(buttons=tuple(Button(f"Clear “{title_of(x)}”", {x: ""}) for x in names), warnings=tuple(warnings))


def _result(request: Request) -> Reply:
    problem, doubted = request.solved, _doubts_about_options(request)
    warnings = (*map(reworded, problem.warnings), *doubted.warnings)
    if request.hides_result:
        buttons = (Button("Show the result", {"hide": ""}), *doubted.buttons)
        return Reply(buttons=buttons, warnings=warnings, spoken="The result is hidden.")
    reply = _shown(request, problem.lines(request.style.name))
    text = reply.copies[-1].text
    spoken = f"Result: {text}" if len(text) <= _MOST_SPOKEN else "The result is ready."
    return replace(reply, buttons=doubted.buttons, warnings=warnings, spoken=spoken)


def _cases(request: Request) -> Reply:
    results = request.solved.named(request.style.name)
    tables = {name: case_table(result) for name, result in results.items() if isinstance(result, HasCases)}
    return _shown(request, [Named(name, table) for name, table in tables.items() if len(rows_of(table)) > 1])


def _code(request: Request) -> Reply:
    from symresp.export.code import code

    results = request.solved.named(request.style.name)
    signals = {name: result for name, result in results.items() if isinstance(result, Signal | Sequence)}
    if not signals:
        return Reply()
    copies = []
    for language, label in _LANGUAGES.items():
        functions = [code(y, language, name=name) for name, y in signals.items()]
        copies.append(Copy(label, "\n".join(functions)))
    return Reply(copies=tuple(copies))


def _later(function: str) -> Part:
    """A part whose module loads when it is first asked for, so that the first result does not wait for it."""
    return lambda request: resolve_name(f"symresp.page.{function}")(request)


def _unless_hidden(part: Part) -> Part:
    return lambda request: Reply() if request.hides_result else part(request)


PARTS: dict[str, Part] = {
    "options": _options,
    "offers": lambda request: Reply(buttons=offers_for(request)),
    "style": lambda request: Reply(controls=style_controls()),
    "route": _route,
    "understood": _understood,
    "result": _result,
    "verdict": lambda request: _later("marking:marked")(request) if request.text("answer") else Reply(),
    "terms": _unless_hidden(_later("plotting:first_terms")),
    "values": _unless_hidden(_later("plotting:value_controls")),
    "plot": _unless_hidden(_later("plotting:plot")),
    "worked": _unless_hidden(_later("worked:worked")),
    "cases": _unless_hidden(_cases),
    "code": _unless_hidden(_code),
}
