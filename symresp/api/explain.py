"""`explain`: the worked solution of a problem or a result of any topic."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

from symresp.derivations.derivation import Derivation
from symresp.derivations.solutions.problems import of_signal
from symresp.equations.solutions import GeneralSequence, GeneralSolution, OpenResponse
from symresp.errors import InvalidError, WrongTypeError
from symresp.macros.expansion import MacrosLike, expanding
from symresp.parsing.kinds import kind_of
from symresp.printing.display import Printable
from symresp.reading.arguments import Assume, Expression, Expressions, SignalLike, TransformLike
from symresp.signals.closed_form import ClosedForm
from symresp.systems.transfer import TransferFunction
from symresp.topics.entry import Entry
from symresp.topics.guessing import entry_of_text, has_words
from symresp.topics.options import ROUTES
from symresp.topics.registry import ENTRIES, entry_of_result, misplaced, pose, problem_of_result
from symresp.topics.topic import Clues


def _entry(problem: object, options: Mapping[str, object], clues: Clues) -> Entry:
    """The topic of a problem that is no topic's result."""
    if isinstance(problem, str) and has_words(problem):
        return ENTRIES["exercise"]
    if options["input"] is not None or options["initial"] is not None:
        return entry_of_text(problem, options, clues) if isinstance(problem, str) else ENTRIES["system"]
    if isinstance(problem, str):
        shown = kind_of(problem).name
        return ENTRIES["equation" if shown == "equations" else shown]
    if isinstance(problem, list | tuple) or getattr(problem, "is_Relational", False):
        return ENTRIES["equation"]
    if isinstance(problem, GeneralSolution | GeneralSequence | OpenResponse):
        raise InvalidError("one unknown does not know its equations; give explain() the whole result of solve()")
    if isinstance(problem, Printable) and not isinstance(problem, ClosedForm | TransferFunction):
        raise WrongTypeError(f"a {type(problem).__name__} has no worked solution; give explain() the problem itself")
    return ENTRIES["transform"]


def explain(
    G: TransformLike | Expressions | Printable,
    u: SignalLike | None = None,
    initial: Expressions = None,
    *,
    route: str = "auto",
    unknown: str | None = None,
    assume: Assume = None,
    until: Expression | None = None,
    variable: str | None = None,
    general: bool = False,
    macros: MacrosLike = None,
) -> Derivation:
    """A worked solution.

    Parameters
    ----------
    G : the problem, or an exercise as `ask` takes it
        A transform to invert, a function of time to transform, equations as `solve` takes them, a transfer
        function, or a state-space model or its matrix A. Or the result of `solve`, `laplace`,
        `frequency_response`, `stability`, `partial_fractions`, `step_info`, `track`, `pid` or `reduce`.
    u, initial : optional
        The input and the values at 0⁻, as for `TransferFunction.response`. With neither, a transfer
        function is inverted, and a state-space model gives exp(At).
    route : {"auto", "transform", "classical", "kappa", "eigenvectors", "variation", "convolution"}
        The method. "auto" transforms a problem with initial values, and starts any other from its characteristic
        equation. "classical" does without the transform wherever it can. "kappa" finds partial fractions by the
        κ recursion.
    unknown : str, optional
        Solve for this one alone.
    variable, general : optional
        As for `solve`.
    macros : text or Path, optional
        The author's LaTeX definitions.

    >>> import symresp as sr
    >>> print(sr.explain("1/(s(s+2))"))
    Find the inverse transform of
    ...
        B = [1/s]_(s = -2) = -1/2.
    ...
    """
    if route not in ROUTES:
        raise InvalidError(f"route must be one of {', '.join(ROUTES)}, not {route!r}")
    options = {"input": u, "initial": initial, "unknown": unknown, "assume": assume, "until": until}
    options |= {"variable": variable, "general": general}
    with expanding(macros, G) as (problem,):
        return _explained(problem, options, route)


def _explained(G: object, options: Mapping[str, Any], route: str) -> Derivation:
    general, assume, variable = options["general"], options["assume"], options["variable"]
    solved = entry_of_result(G)
    entry = solved or _entry(G, options, Clues(variable))
    for error in misplaced(entry, [name for name in ("input", "initial") if options[name] is not None]):
        raise error
    if general and (solved or not entry.takes("general")):
        raise InvalidError("general goes with the text of equations")
    if isinstance(G, str) and entry.key == "signal":  # as text it may be a convolution, which is worked out in time
        return Derivation(of_signal(G, route, assume), partial(explain, G, route=route, assume=assume))
    taken = {name: value for name, value in options.items() if entry.takes(name)}
    return (problem_of_result(G, **taken) or pose(entry, G, taken)).explained(route)
