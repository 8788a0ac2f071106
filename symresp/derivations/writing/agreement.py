"""The test that a worked solution which takes a route of its own arrives at the solver's result."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial, reduce

from flint import fmpq

from symresp.algebra.linear import row_reduce
from symresp.algebra.rational import RationalFunction
from symresp.derivations.writing.page import Page
from symresp.equations.solution_set import SolutionSet
from symresp.errors import UnsupportedError
from symresp.model.signal import ExactSignal
from symresp.model.transform import Transform
from symresp.reading.scope import Scope
from symresp.reading.waveforms import waveform_of
from symresp.scalars.elementary import substitute
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import ONE, gcd
from symresp.syntax import tree
from symresp.syntax.tree import Node

_DISAGREEMENT = (
    "the textbook steps do not lead to the solution of this problem, so there is no worked solution; "
    "ask for the result alone"
)

_Vector = Sequence[RationalFunction]  # one function for each unknown


def _rank(vectors: Sequence[_Vector]) -> int:
    """The number of vectors that are linearly independent over the constants."""
    rows: list[list[Scalar]] = [[] for _ in vectors]
    for functions in zip(*vectors):
        common = reduce(lambda p, q: p * (q // gcd(p, q)), (x.den for x in functions), ONE)
        tops = [x.num * (common // x.den) for x in functions]
        length = max(top.degree() for top in tops) + 1
        for row, top in zip(rows, tops):
            row += [top[power] for power in range(length)]
    return len(row_reduce([row for row in rows if any(row)]))


def _agrees(solutions: SolutionSet, reached: Mapping[str, Transform], constants: Sequence[str]) -> bool:
    zeros = dict.fromkeys(constants, fmpq(0))
    at_zero = {name: y.map(partial(substitute, values=zeros)) if zeros else y for name, y in reached.items()}
    offset = [y - solutions.member[name].total for name, y in at_zero.items()]
    if any(y.top.has_delays or (y.top and y.is_loop) for y in offset):
        return False
    modes = []
    for constant in constants:
        change = partial(substitute, values=zeros | {constant: fmpq(1)})
        modes.append([(y.map(change) - at_zero[name]).undelayed.reduced for name, y in reached.items()])
    directions = [[direction[name].reduced for name in reached] for direction in solutions.directions]
    return _rank(modes) == _rank(directions) == _rank([*modes, *directions, [y.undelayed.reduced for y in offset]])


def require_agreement(solutions: SolutionSet, reached: Mapping[str, Transform], constants: Sequence[str] = ()) -> None:
    """Raise unless the transforms, as their free constants vary, are exactly the solver's solutions."""
    if not _agrees(solutions, reached, constants):
        raise UnsupportedError(_DISAGREEMENT)


def require_same_signal(page: Page, formula: Node, y: ExactSignal) -> None:
    """Raise unless an exact formula, in the letters that the page has defined, is the solver's signal."""
    scope = Scope(page.context, parameters=tree.names(formula) - page.base.variables)
    require_same_transform(Transform(waveform_of(formula, scope).transform(scope.base)).map(page.resolved), y)


def require_same_transform(reached: Transform, y: ExactSignal) -> None:
    """Raise unless a transform is that of the solver's signal."""
    if (reached - y.transform).top:
        raise UnsupportedError(_DISAGREEMENT)
