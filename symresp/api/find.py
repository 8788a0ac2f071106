"""`find`: the values of one name at which a claim about a problem holds."""

from __future__ import annotations

from symresp.errors import WrongTypeError
from symresp.finding.problems import problem_for
from symresp.finding.search import search
from symresp.finding.values import FoundValues
from symresp.macros.expansion import MacrosLike, expanding
from symresp.reading.arguments import Assume


def find(
    problem: object, claim: str, name: str, *, count: int = 10, assume: Assume = None, macros: MacrosLike = None
) -> FoundValues:
    """Solve a claim for a time, a frequency or a parameter. The values rise, and none is missed.

    They are exact where a closed form is found, and else floats whose 15 digits are proved. Of a time or a
    frequency, those from 0 on are given.

    Parameters
    ----------
    problem : equations, a signal, a transfer function, or a result of symresp
    claim : str
        One equation in the names that `check` knows, such as ``y = 2``, ``y(∞) = 0``, ``zeta = 1`` or
        ``|G| = -3 dB``; or ``y = max``, ``y = min`` or ``resonance``.
    name : str
        ``t``, ``omega``, or a parameter.
    count : int
        The most values to give. The result's `goes_on` says whether there are more.
    assume : text or SymPy inequality, optional
    macros : text or Path, optional

    >>> import symresp as sr
    >>> sr.find("y' + y = 2", "y = 1", "t")
    (log(2),)
    >>> sr.find("3x'' + c x' + 12x = 0", "zeta = 1", "c")
    (12,)
    """
    if not isinstance(claim, str) or not isinstance(name, str):
        raise WrongTypeError("the claim and the name are text, as in find(problem, 'y = 2', 't')")
    with expanding(macros, problem, claim) as (source, stated):
        return search(problem_for(source, name, assume, str(stated)), str(stated), name, count).in_sympy()
