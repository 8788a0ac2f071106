"""What the topics that start from a transfer function share."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from symresp.equations.problem import read_problem
from symresp.model.wrapper import model_of
from symresp.parsing.formulas import parse_constant
from symresp.printing.writers.text import to_explicit
from symresp.reading.arguments import Assume, Expression, Expressions, SystemLike
from symresp.reading.assumptions import read_assumptions
from symresp.reading.lists import entries
from symresp.reading.scope import Scope
from symresp.systems.builders import feedback, tf
from symresp.systems.transfer import TransferFunction
from symresp.topics.entry import OptionError

if TYPE_CHECKING:
    from symresp.derivations.derivation import Solution


def system_of(
    source: SystemLike, assume: Assume, back: Expression | None, dt: Expression | None = None
) -> TransferFunction:
    """The transfer function or, with a path `back`, the loop that negative feedback closes round it."""
    system = tf(source, assume=assume, dt=dt)
    return system if back is None else feedback(system, back)


def with_initial_values(equation: str, initial: Expressions, assume: Assume, variable: str | None) -> list[str]:
    """The equation, and its initial values as conditions: y(0), y'(0), …, or y[-1], y[-2], … for a recurrence."""
    scope = read_assumptions(assume, Scope())
    problem = read_problem(equation, scope, variable)
    if len(problem.unknowns) > 1 or problem.before or problem.after or problem.conditions:
        raise OptionError("{initial} goes with one unknown that has no conditions; write them all into the problem")
    (name,) = problem.unknowns
    stated = [equation]
    for order, value in enumerate(entries(initial, "the initial values")):
        place = f"{name}[{-1 - order}]" if scope.base.is_discrete else name + "'" * order + "(0)"
        text = value if isinstance(value, str) else to_explicit(scope.tree(value, parse_constant))
        stated.append(f"{place} = {text}")
    return stated


def with_loop_closed(
    solution: Solution, source: SystemLike, assume: Assume, back: Expression | None, dt: Expression | None = None
) -> Solution:
    """The worked solution, which first closes the loop if there is a path `back`."""
    from symresp.derivations.solutions.closing import Loop, closed_loop_solution

    if back is None:
        return solution
    forward = tf(source, assume=assume, dt=dt)
    return partial(closed_loop_solution, Loop(model_of(forward), model_of(tf(back, assume=assume))), solution)
