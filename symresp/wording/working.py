"""The worked solution of an exercise: that of each question's problem, by the method that its words name."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from functools import partial

from symresp.derivations.derivation import Solution
from symresp.derivations.solutions.problems import of_signal
from symresp.derivations.solutions.routes import first_that_works
from symresp.derivations.writing.document import Document, Inset
from symresp.errors import SymrespError, UnsupportedError
from symresp.printing.display import Named
from symresp.printing.style import Style
from symresp.topics.options import ROUTES
from symresp.wording.answering import Answer
from symresp.wording.tasks import Task

_OF_ROOTS = (
    "eigenvalues",
    "eigenvectors",
    "saddle",
    "damping ratio",
    "natural frequency",
    "damped frequency",
    "poles",
    "zeros",
    "poles, zeros",
)


def _by_route(task: Task, route: str) -> Solution | None:
    with task.reading():
        if "convolution" in task.asks.of:
            return of_signal(task.problem.source, route, task.problem.assume)
        return None if task.asks.is_judged_as_given else task.problem.steps(route)


def _steps(task: Task, route: str) -> Solution | None:
    """The steps by the method that the words name, where it applies. None where they would not lead to the answer."""
    if task.proposed or task.quantity in _OF_ROOTS or (task.asks.kind == "transform" and task.key == "system"):
        return None
    usual = _by_route(task, route)
    if usual is None or route not in ("auto", "classical") or task.route not in ROUTES:
        return usual
    named = []
    for own in (task.route, "classical") if task.route in ("eigenvectors", "variation") else (task.route,):
        with suppress(UnsupportedError):
            named.append(_by_route(task, own) or usual)
    return partial(first_that_works, [*named, usual])


def _conclusion(answer: Answer, opening: str) -> Document:
    return (((opening,), *(Inset(Named(*item)) for item in answer.results.items())),)


def steps_of(
    parts: Mapping[str, Task | SymrespError], answers: Mapping[str, Answer | SymrespError], route: str
) -> Solution | None:
    """A part that has no steps gives its answer alone. None if no part has any."""
    steps = {
        label: _steps(task, route)
        for label, task in parts.items()
        if isinstance(task, Task) and isinstance(answers[label], Answer)
    }
    if not any(steps.values()):
        return None

    def write(style: Style) -> Document:
        document: Document = ()
        for label, answer in answers.items():
            document += (((f"Part ({label}).",),),) if label else ()
            if isinstance(answer, SymrespError):
                document += (((f"This part is not answered: {getattr(answer, 'reason', answer)}.",),),)
                continue
            own, task = steps[label], parts[label]
            document += own(style) if own else ()
            ends_there = answer.is_whole or (isinstance(task, Task) and not task.quantity and not task.search)
            if not own or not ends_there:
                document += _conclusion(answer, "So the answer is" if own else "The answer is")
        return document

    return write
