"""`ask`: the answer to an exercise with its words."""

from __future__ import annotations

from typing import Any

from symresp.errors import WrongTypeError
from symresp.macros.expansion import MacrosLike, macros_of
from symresp.printing.display import Stack
from symresp.wording.worded import Worded


def ask(text: str, macros: MacrosLike = None, *, understood: bool = False) -> Any:
    """Answer an exercise as a book or a problem sheet has it, in plain text, Markdown or LaTeX.

    The result is what the matching function returns, or for several parts a mapping by label. Equations without
    conditions ask for their general solution. A word that could change the problem, and is not understood, is refused.
    Unknown words of a story that leads up to an equation are passed over, with a `ReadingWarning`.

    Parameters
    ----------
    text : str
    macros : text or Path, optional
        The author's LaTeX definitions, or a file that has them.
    understood : bool
        Return instead a display of how the text was read, which words were passed over, and the answer.

    >>> import symresp as sr
    >>> sr.ask("Find the general solution of y'' + 4y = x.")
    y(x) = C1 cos(2x) + C2 sin(2x) + 1/4 x
    """
    if not isinstance(text, str):
        raise WrongTypeError(f"an exercise is text, not {type(text).__name__}")
    source = macros_of(macros).expand(text)
    problem = Worded(source=source.text)
    with source.placing_errors():
        if understood:
            return Stack((*problem.understood(), problem.whole(problem.results), *problem.tables()))
        result = problem.result
    problem.warn_of_story()
    return result
