"""Pole placement by state feedback, and by duality the gain of an observer."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from flint import fmpq

from symresp.caching import cached_property
from symresp.control.matrices import applied, in_sympy, minus_product, transposed
from symresp.control.reachability import Pair, grid
from symresp.errors import InvalidError
from symresp.model.state import Matrix, StateModel
from symresp.model.wrapper import model_of
from symresp.printing.display import Shown, Stack
from symresp.printing.messages import describe, describe_poles
from symresp.printing.results.notes import Note
from symresp.printing.style import Style
from symresp.printing.values.scalar_trees import condition_tree
from symresp.reading.arguments import MatrixLike, RootsLike
from symresp.reading.lists import entries
from symresp.reading.scope import Scope
from symresp.reading.systems import read_roots
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import Poly, coefficients_of, gcd, poly
from symresp.scalars.properties import conjugate_poly, is_real_poly
from symresp.syntax import tree
from symresp.systems.matrices import ss
from symresp.systems.numbers.roots import factors_of

if TYPE_CHECKING:
    import sympy


@dataclass(frozen=True, repr=False)
class Placement(Shown):
    """The gain K of u = -Kx, or the gain L of an observer, that gives a characteristic polynomial."""

    model: StateModel
    coefficients: tuple[Scalar, ...]  # of the polynomial that is wanted, lowest power first
    is_dual: bool = False

    def __post_init__(self) -> None:
        missing = self.pair.fixed // gcd(self.pair.fixed, self.wanted)
        for factor, _ in factors_of(missing):
            raise InvalidError(
                f"{describe_poles(factor, self.model.context.base)} cannot be moved, as that mode is not "
                f"{self.pair.word}; list it among the poles"
            )

    def __reduce__(self) -> tuple[type[Placement], tuple[object, ...]]:
        """Leave out what is cached."""
        return Placement, (self.model, self.coefficients, self.is_dual)

    @cached_property
    def pair(self) -> Pair:
        return Pair(self.model, self.is_dual)

    @property
    def wanted(self) -> Poly:
        return poly(self.coefficients)

    @property
    def name(self) -> str:
        return "L" if self.is_dual else "K"

    @cached_property
    def gain(self) -> Matrix:
        """Ackermann's formula through the first input of the chain, after the gain that makes that input suffice."""
        pair = self.pair
        states, inputs = pair.chain
        found: Matrix = ((fmpq(0),) * self.model.size,) * len(pair.b[0])
        if states:
            turned = transposed(minus_product(pair.a, pair.b, pair.cyclic_gain))
            last = row = pair.row_with([fmpq(0)] * (len(states) - 1) + [fmpq(1)])
            for c in reversed(coefficients_of(self.wanted // pair.fixed)[:-1]):
                row = tuple(x + c * y for x, y in zip(applied(turned, row), last))
            found = tuple(tuple(x + u * y for x, y in zip(own, row)) for own, u in zip(pair.cyclic_gain, inputs[0]))
        return transposed(found) if self.is_dual else found

    @property
    def is_unique(self) -> bool:
        return len(self.pair.b[0]) == 1 and self.pair.rank == self.model.size

    def _shown(self, style: Style) -> Stack:
        conditions = self.pair.conditions() if self.pair.rank == self.model.size else []
        notes = [Note(("for", tree.call("and", *map(condition_tree, conditions))))] if conditions else []
        notes += [] if self.is_unique else [Note(("other gains give the same poles",))]
        return Stack((grid(self.name, self.gain, self.model.context, style), *notes))


def _with_both_signs(poles: RootsLike) -> object:
    """The poles, with each a ± b written out as two."""
    if isinstance(poles, Mapping):
        return poles
    found: list[object] = []
    for item in [poles] if isinstance(poles, str) else entries(poles, "the poles"):
        if not isinstance(item, str):
            found.append(item)
            continue
        upper, lower = (entries(item.replace("\\pm", sign).replace("±", sign), "the poles") for sign in "+-")
        found += [pole for pair in zip(upper, lower) for pole in dict.fromkeys(pair)]
    return found


def placement(model: StateModel, poles: RootsLike, is_dual: bool = False) -> Placement:
    """The gain for poles as a user gave them."""
    scope = Scope(model.context)
    function = read_roots([], _with_both_signs(poles), 1, scope).top.undelayed
    if function.order != model.size:
        raise InvalidError(f"the model has {model.size} states, so it needs as many poles, and not {function.order}")
    if not is_real_poly(function.den):
        lonely = function.den // gcd(function.den, conjugate_poly(function.den))
        pole = next(-q[0] for q, _ in function.bottom if q.degree() == 1 and (lonely % q).is_zero())
        raise InvalidError(f"the pole {describe(pole)} lacks its conjugate, so no real gain gives it")
    return Placement(replace(model, context=scope.context), tuple(coefficients_of(function.den)), is_dual)


def place(A: MatrixLike, B: MatrixLike, poles: RootsLike) -> sympy.ImmutableMatrix:
    """The gain K with which A - B·K has these poles. They may repeat, and there may be several inputs.

    The gain of an observer is ``place(A.T, C.T, poles).T``.

    >>> import symresp as sr
    >>> sr.place("[0 1; 0 0]", "[0; 1]", ["-1+j", "-1-j"])
    Matrix([[2, 2]])
    """
    result = placement(model_of(ss(A, B)), poles)
    return in_sympy(result.gain, result.model.context)
