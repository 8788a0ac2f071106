"""Which method a worked solution of equations takes."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from symresp.derivations.derivation import Solution
from symresp.derivations.solutions.convolution import equation_by_convolution
from symresp.derivations.solutions.eigenvectors import ByEigenvectors
from symresp.derivations.solutions.general import ByRoots, is_classical
from symresp.derivations.solving.operators import OperatorForm, operator_form
from symresp.derivations.writing.document import Document
from symresp.equations.solution import ExactSolution
from symresp.equations.solved import SolvedProblem
from symresp.errors import UnsupportedError
from symresp.printing.style import Style
from symresp.reading.scope import Scope

OWN_METHODS = {  # the routes that never fall back on the transform, with what each needs of equations
    "eigenvectors": "a first-order system, such as x' = [1 2; 3 4] x, with a forcing that never switches",
    "variation": "one differential equation or a first-order system, with a forcing that never switches",
    "convolution": "one differential equation with an input, and all its conditions at the start",
}


def first_that_works(solutions: Sequence[Solution], style: Style) -> Document:
    """The first worked solution that is not refused. The last one's refusal stands."""
    *earlier, last = solutions
    for solution in earlier:
        with suppress(UnsupportedError):
            return solution(style)
    return last(style)


def _without_transform(solved: SolvedProblem, form: OperatorForm, wanted: Sequence[str], route: str) -> list[Solution]:
    """The solutions that begin with the characteristic equation, the best first."""
    if not is_classical(solved, form):
        return []
    system = form.first_order(solved.solutions.context.base)
    found: list[Solution] = []
    if system is not None:
        found.append(lambda style: ByEigenvectors(solved, form, system, route, style).document(wanted))
    if route != "eigenvectors" and (route != "variation" or len(form.operators) == 1):
        found.append(lambda style: ByRoots(solved, form, route, style).document(wanted))
    return found


def by_route(solved: SolvedProblem, wanted: Sequence[str], route: str, has_constants: bool) -> list[Solution]:
    """The solutions to try before the one by the transform, to which a method of its own does not fall back."""
    base = solved.solutions.context.base
    is_default = route in ("auto", "kappa")
    if route == "transform" or (is_default and not has_constants):
        return []
    form = operator_form(solved.problem, Scope(solved.solutions.context))
    found = [] if form is None else _without_transform(solved, form, wanted, route)
    if route == "convolution":
        is_plain = form is not None and len(form.operators) == 1 and not has_constants
        found = []
        if (
            form is not None
            and is_plain
            and isinstance(solved, ExactSolution)
            and not any(solved.system.input_values.values())
        ):
            found = [partial(equation_by_convolution, solved, form)]
    if route == "variation" and (base.is_discrete or form is None or form.forcing is None):
        found = []
    if route in OWN_METHODS and not found:
        raise UnsupportedError(f"the route {route} needs {OWN_METHODS[route]}; take the route transform")
    return found
