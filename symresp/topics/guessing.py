"""Which topic a problem is of, where none is named."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress

from symresp.equations.problem import read_problem
from symresp.errors import SymrespError
from symresp.parsing.claims.reading import is_function_of_x
from symresp.parsing.kinds import is_equation, kind_of
from symresp.parsing.problems import leaves_open, shows_no_variable
from symresp.reading.scope import Scope
from symresp.topics.entry import Entry
from symresp.topics.registry import ENTRIES
from symresp.topics.topic import Clues

_BARE_INPUTS = frozenset("ux")


def open_variable(text: str, clues: Clues) -> str | None:
    """The variable of equations that leave it open: the name of time in print, or else the x of an answer."""
    is_in_x = clues.answer is not None and is_function_of_x(clues.answer)
    if not leaves_open(text, clues.variable or "x"):
        return "x" if is_in_x and not clues.variable and shows_no_variable(text) else None
    return clues.variable or ("x" if is_in_x else None)


def is_complete_equation(text: str, clues: Clues) -> bool:
    """Whether text is an equation that leaves no input open, so that it is no transfer function."""
    with suppress(SymrespError):
        if is_equation(text):
            scope = Scope()
            problem = read_problem(text, scope, open_variable(text, clues))
            has_input = problem.open_inputs or len(problem.unknowns) > len(problem.equations)
            return not has_input and not scope.parameters & _BARE_INPUTS
    return False


def _is_matrix(text: str) -> bool:
    with suppress(SymrespError):
        return kind_of(text).name == "matrix"
    return False


def entry_of_text(text: str, options: Mapping[str, object], clues: Clues) -> Entry:
    """The topic that the text shows. With an input or initial values, a transform or an equation is a system."""
    if options.get("input") is not None or options.get("initial") is not None:
        if _is_matrix(text):
            return ENTRIES["matrix"]
        is_solved = options.get("input") is None and is_complete_equation(text, clues)
        return ENTRIES["equation" if is_solved else "system"]
    if is_equation(text):
        return ENTRIES["equation"]
    if clues.answer_kind == "partial-fractions":
        return ENTRIES["transform"]
    return ENTRIES.get(kind_of(text).name, ENTRIES["transform"])
