"""Products, ranks and characteristic polynomials of exact matrices, and their print."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from flint import fmpq

from symresp.algebra.linear import row_reduce
from symresp.model.context import Context
from symresp.model.state import Matrix, StateModel, dot, identity, zeros
from symresp.printing.sympy_forms import sympy_scalar
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import Poly, monic
from symresp.syntax import bridge

if TYPE_CHECKING:
    import sympy

Vector = tuple[Scalar, ...]


def transposed(matrix: Sequence[Sequence[Scalar]]) -> Matrix:
    return tuple(zip(*matrix))


def applied(matrix: Matrix, vector: Sequence[Scalar]) -> Vector:
    return tuple(dot(row, vector) for row in matrix)


def rank(matrix: Sequence[Sequence[Scalar]]) -> int:
    """The rank, for general values of any parameters."""
    return len(row_reduce(matrix))


def characteristic(a: Matrix) -> Poly:
    """det(sI - A)"""
    size = len(a)
    model = StateModel(a, zeros(size, 0), identity(size), zeros(size, 0), identity(size), Context())
    return monic(model.resolvent.denominator)


def minus_product(a: Matrix, b: Matrix, k: Matrix) -> Matrix:
    """A - B·K"""
    columns = transposed(k)
    return tuple(tuple(x - dot(inputs, column) for x, column in zip(row, columns)) for row, inputs in zip(a, b))


def unit(size: int, index: int) -> Vector:
    return tuple(fmpq(k == index) for k in range(size))


def in_sympy(matrix: Matrix, context: Context) -> sympy.ImmutableMatrix:
    return bridge.sympy().ImmutableMatrix([[sympy_scalar(c, context) for c in row] for row in matrix])
