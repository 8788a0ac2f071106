"""The linear system that conditions make for the free values of a problem, solved one condition at a time."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Generic, TypeVar

from flint import fmpq

from symresp.algebra.degeneracy import may_vanish
from symresp.algebra.echelon import Echelon
from symresp.printing.messages import quote
from symresp.scalars.field import Scalar, generate
from symresp.scalars.generators import Radical, scalar_generators
from symresp.scalars.properties import denominator
from symresp.scalars.signs import NONZERO, Assumptions, Condition
from symresp.syntax.tree import Node

State = TypeVar("State")  # a derivative at 0⁻, or a sample


class Fitter(Generic[State]):
    """Finds the free states of a differential or difference equation from linear conditions on them."""

    def __init__(self, states: Sequence[State]) -> None:
        self.states = states
        self._echelon = Echelon(len(states))

    def demand(self, weights: Sequence[Scalar], *sides: Scalar) -> list[Scalar]:
        """Demand Σ weight·state = side. Return by how much each side contradicts the earlier demands."""
        return self._echelon.add([*weights, *sides]) or [fmpq(0)] * len(sides)

    def values(self, side: int = 0) -> dict[State, Scalar]:
        """The solution for one right side in which each state that can be chosen is zero."""
        return dict(zip(self.states, self._echelon.solution(side)))

    def directions(self) -> list[dict[State, Scalar]]:
        """A basis of what may be added to a solution."""
        return [dict(zip(self.states, vector)) for vector in self._echelon.null_space()]

    def relied_on(self) -> list[Condition]:
        """The conditions on the parameters under which the solution holds."""
        return nonzero_conditions(self._echelon.minor)


def contradiction(condition: Node) -> str:
    """The message for a condition that cannot hold."""
    return f"the condition {quote(condition)} contradicts the equations and the other conditions"


def nonzero_conditions(value: Scalar) -> list[Condition]:
    """The conditions on the parameters that keep a value from being zero, ignoring any assumptions."""
    critical = []
    for factor in may_vanish([value], Assumptions()):
        root = next((g for g in scalar_generators(factor) if isinstance(g, Radical) and generate(g) == factor), None)
        if root is None:
            critical.append(factor)
        elif denominator(value * factor) == denominator(value):  # or else it is a divisor: 1/√a is held as √a/a
            critical += may_vanish([root.radicand], Assumptions())
    return [Condition(factor, NONZERO) for factor in critical]
