"""`check`: a verdict on a hand calculation."""

from __future__ import annotations

from collections.abc import Mapping

from symresp.checking.claims.names import Quantities
from symresp.checking.claims.question import Question, require_kind
from symresp.checking.verdict import Verdict
from symresp.checking.working.verdicts import verdict_on
from symresp.macros.expansion import MacrosLike, expanding
from symresp.parsing.kinds import is_equation, kind_of
from symresp.reading.arguments import Assume
from symresp.syntax import bridge
from symresp.topics.guessing import has_words, is_bare_solve, is_loop_problem
from symresp.topics.quantities.values import of_value
from symresp.topics.registry import ENTRIES, pose, problem_of_result
from symresp.topics.topic import Clues


def _is_equations(problem: object) -> bool:
    if isinstance(problem, str):
        return is_equation(problem)
    return isinstance(problem, list | tuple) or (bridge.is_sympy(problem) and problem.is_Equality)


def _quantities(y: object, answer: object, kind: str | None, assume: Assume) -> Quantities:
    """A signal, a transform or a number stands for itself. Anything else is a problem of some topic."""
    require_kind(kind)
    if _is_equations(y):
        options = {"assume": assume, "general": kind in ("general", "particular")}
        clues = Clues(answer=answer if isinstance(answer, str) else None)
        return pose(ENTRIES["equation"], y, options, clues).quantities(kind)
    if isinstance(y, str) and kind != "partial-fractions" and kind_of(y).name == "matrix":
        return pose(ENTRIES["matrix"], y, {"assume": assume}).quantities(kind)
    problem = problem_of_result(y, assume=assume)
    if problem is not None:
        return problem.quantities(kind)
    if kind is None and is_loop_problem(y, answer):
        return pose(ENTRIES["margin"], y, {"assume": assume}).quantities(kind)
    if isinstance(y, Mapping) and len(y) == 1:
        (only,) = y.values()
        return _quantities(only, answer, kind, assume)
    return of_value(y, kind, assume)


def check(
    y: object,
    answer: object,
    *,
    kind: str | None = None,
    assume: Assume = None,
    tolerance: float | str | None = None,
    macros: MacrosLike = None,
) -> Verdict:
    """Judge a hand calculation, and name its slips.

    "correct" is a proof in exact arithmetic. "rounded" means that each decimal is right to the digits
    typed. "wrong" rests on a difference certified in ball arithmetic. Anything else is "undecided".

    Parameters
    ----------
    y : a result of symresp, a problem as text, or an exercise as `ask` takes it
        A signal, a transform, equations or their solutions, partial fractions, jumps, a matrix of signals,
        a frequency response, a test of stability, step metrics, a number, or a value or a condition in SymPy.
    answer : text, LaTeX, SymPy expression, a dictionary by unknown, or a list
        Several lines of working get a verdict each, in `.lines` and `.first_wrong`.
        Text may make claims about any quantity of the problem, such as Y(s), y_h or y(0+).
        A list is a vector or, for one unknown, its values at 0⁺.
    kind : {"signal", "transform", "partial-fractions", "initial-values", "general", "particular"}, optional
        What the answer is, where it does not show. An answer with constants is a general solution.
    assume : text or SymPy inequality, optional
    tolerance : number or text such as "2%", optional
        A relative error that still counts as "rounded".
    macros : text or Path, optional
        The author's LaTeX definitions.

    >>> import symresp as sr
    >>> sr.check(sr.inverse_laplace("1/(s+1)^3"), "t^2 e^(-t)")
    wrong: the answer differs from the exact result.
      [factorial] t^2 e^(-t) lacks the factor 1/k! that goes with t^k at a repeated pole; expected 1/2 t^2 e^(-t).
    >>> sr.check("y'' = 4y", "A cosh 2x + B sinh 2x")
    correct: proved to solve the problem and to hold every solution.
    """
    with expanding(macros, y, answer) as (y, answer):
        if isinstance(y, str) and (has_words(y) or is_bare_solve(y)):
            question = pose(ENTRIES["exercise"], y, {"assume": assume}).question(kind, tolerance)
        else:
            question = Question(_quantities(y, answer, kind, assume), tolerance)
            question.stated = y if isinstance(y, str) else ""
        return verdict_on(question, answer)
