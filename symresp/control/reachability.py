"""Controllability and its dual, observability: the matrices, their ranks, and the modes that they miss."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from flint import fmpq

from symresp.algebra.degeneracy import may_vanish
from symresp.algebra.linear import solve_linear
from symresp.caching import cached_property
from symresp.control.matrices import Vector, applied, characteristic, in_sympy, minus_product, rank, transposed, unit
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.context import Context
from symresp.model.state import Matrix, StateModel
from symresp.model.wrapper import model_of
from symresp.printing.display import Grid, Named, Printable, Shown, Stack
from symresp.printing.results.notes import Note
from symresp.printing.style import Style
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.scalar_trees import condition_tree, polynomial_tree
from symresp.reading.arguments import MatrixLike, SystemLike
from symresp.scalars.field import Scalar
from symresp.scalars.generators import parameters_of
from symresp.scalars.polynomials import Poly, X, poly
from symresp.scalars.signs import NONZERO, Condition
from symresp.syntax import tree
from symresp.systems.matrices import ss

if TYPE_CHECKING:
    import sympy


@dataclass(frozen=True, eq=False)
class Pair:
    """The matrices A and B of a model, or for its dual the transposes of A and C."""

    model: StateModel
    is_dual: bool = False

    def __post_init__(self) -> None:
        if self.model.is_descriptor:
            raise UnsupportedError("this needs a model without E; multiply A and B by the inverse of E first")
        if not self.is_dual and not self.model.input_count:
            raise InvalidError("the model has no input; give B")

    @property
    def a(self) -> Matrix:
        return transposed(self.model.a) if self.is_dual else self.model.a

    @property
    def b(self) -> Matrix:
        return transposed(self.model.c) if self.is_dual else self.model.b

    @property
    def context(self) -> Context:
        return self.model.context

    @property
    def word(self) -> str:
        return "observable" if self.is_dual else "controllable"

    @property
    def name(self) -> str:
        return "W_o" if self.is_dual else "W_c"

    @cached_property
    def matrix(self) -> Matrix:
        """[B AB A²B …], or for the dual [C; CA; CA²; …]."""
        a, latest = self.a, list(transposed(self.b))
        columns = list(latest)
        for _ in range(self.model.size - 1):
            latest = [applied(a, column) for column in latest]
            columns += latest
        return tuple(columns) if self.is_dual else transposed(columns)

    @cached_property
    def chain(self) -> tuple[list[Vector], list[Vector]]:
        """A basis x₁, x₂, … of the reachable states, and inputs with xₖ₊₁ = A·xₖ + B·uₖ from x₀ = 0 (Heymann)."""
        a, b, count = self.a, self.b, len(self.b[0])
        choices = [(fmpq(0),) * count, *(unit(count, index) for index in range(count))]
        states: list[Vector] = []
        inputs: list[Vector] = []
        while len(states) < len(a):
            free = applied(a, states[-1]) if states else (fmpq(0),) * len(a)
            for u in choices:
                state = tuple(x + y for x, y in zip(free, applied(b, u)))
                if rank([*states, state]) > len(states):
                    states.append(state)
                    inputs.append(u)
                    break
            else:
                break
        return states, inputs

    @property
    def rank(self) -> int:
        return len(self.chain[0])

    def row_with(self, values: Sequence[Scalar]) -> Vector:
        """A row vector that has these products with the states of the chain."""
        solution = solve_linear(self.chain[0], values, self.model.size)
        assert solution is not None
        return tuple(solution.values)

    @cached_property
    def cyclic_gain(self) -> Matrix:
        """A gain K₀ with which A - B·K₀ takes each state of the chain to the next."""
        _, inputs = self.chain
        wanted = [[-u[index] for u in inputs[1:]] + [fmpq(0)] for index in range(len(self.b[0]))]
        return tuple(self.row_with(values) for values in wanted)

    @cached_property
    def fixed(self) -> Poly:
        """The polynomial of the modes that no feedback moves."""
        states, _ = self.chain
        if len(states) == self.model.size:
            return X**0
        if not states:
            return characteristic(self.a)
        a = minus_product(self.a, self.b, self.cyclic_gain)
        solution = solve_linear(transposed(states), applied(a, states[-1]), len(states))
        assert solution is not None
        return characteristic(a) // (X ** len(states) - poly(solution.values))

    def conditions(self) -> list[Condition]:
        """What keeps the rank full for all that is assumed. With several inputs it suffices, but may not be needed."""
        if not parameters_of(entry for row in self.matrix for entry in row):
            return []
        determinant = characteristic(tuple(self.chain[0]))[0]
        return [Condition(x, NONZERO) for x in may_vanish([determinant], self.context.assumptions)]

    def verdict(self) -> list[Printable]:
        """The rank, and what follows from it."""
        size = self.model.size
        if self.rank < size:
            modes = tree.Relation((polynomial_tree(self.fixed, self.context.base.frequency), tree.ZERO), ("=",))
            return [Note((f"rank {self.rank} of {size}: not {self.word}, in the modes where", modes))]
        conditions = tree.call("and", *map(condition_tree, self.conditions()))
        words = f"rank {size} of {size}: {self.word}"
        return [Note((f"{words} if", conditions) if conditions.arguments else (words,))]


def grid(name: str, matrix: Matrix, context: Context, style: Style) -> Printable:
    """A matrix under its name."""
    number = Numerals(style.digits, context.decimal and not style.exact)
    return Named(name, Grid(tuple(tuple(map(number, row)) for row in matrix)))


@dataclass(frozen=True, repr=False)
class RankTests(Shown):
    """Kalman's tests of controllability and of observability, for print."""

    model: StateModel
    duals: tuple[bool, ...]  # which tests are made: False for controllability, True for observability

    def __reduce__(self) -> tuple[type[RankTests], tuple[object, ...]]:
        """Leave out what is cached."""
        return RankTests, (self.model, self.duals)

    @cached_property
    def pairs(self) -> list[Pair]:
        return [Pair(self.model, is_dual) for is_dual in self.duals]

    def _shown(self, style: Style) -> Stack:
        lines: list[Printable] = []
        for pair in self.pairs:
            lines += [grid(pair.name, pair.matrix, self.model.context, style), *pair.verdict()]
        return Stack(tuple(lines))


def ctrb(A: MatrixLike | SystemLike, B: MatrixLike | None = None) -> sympy.ImmutableMatrix:
    """The controllability matrix [B AB A²B …] of two matrices, or of a state-space model.

    >>> import symresp as sr
    >>> sr.ctrb("[0 1; -2 -3]", "[0; 1]").tolist()
    [[0, 1], [1, -3]]
    """
    pair = Pair(model_of(ss(A, B)))
    return in_sympy(pair.matrix, pair.context)


def obsv(A: MatrixLike | SystemLike, C: MatrixLike | None = None) -> sympy.ImmutableMatrix:
    """The observability matrix [C; CA; CA²; …] of two matrices, or of a state-space model."""
    pair = Pair(model_of(ss(A, None, C)), is_dual=True)
    return in_sympy(pair.matrix, pair.context)
