"""The exact state-space model E·x′ = A·x + B·u, y = C·x + D·u, where E may be singular."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from symresp import limits
from symresp.algebra.linear import polynomial_inverse, resolvent_times
from symresp.algebra.rational import RationalFunction
from symresp.caching import cached_property
from symresp.errors import InvalidError
from symresp.model.context import Context
from symresp.model.transform import Transform
from symresp.scalars.field import Scalar, total
from symresp.scalars.polynomials import ONE, ZERO, Poly, X, poly

Matrix = tuple[tuple[Scalar, ...], ...]


def _bits(function: RationalFunction) -> int:
    """Roughly its size in lowest terms. Symbols count nothing, as the steps of their elimination are bounded."""
    if not function or function.parameters:
        return 0
    sides = (function.reduced.num, function.reduced.den)
    return sum(p.length() * p.numer().height_bits() for p in sides if isinstance(p, fmpq_poly))


def identity(size: int) -> Matrix:
    return tuple(tuple(fmpq(i == k) for k in range(size)) for i in range(size))


def zeros(rows: int, columns: int) -> Matrix:
    return ((fmpq(0),) * columns,) * rows


def column(matrix: Matrix, index: int) -> list[Scalar]:
    return [row[index] for row in matrix]


def dot(first: Iterable[Scalar], second: Iterable[Scalar]) -> Scalar:
    return total(a * b for a, b in zip(first, second))


def combination(polynomials: Iterable[Poly], weights: Iterable[Scalar]) -> Poly:
    """The sum of polynomials, each times its weight."""
    result: Poly = ZERO
    for polynomial, weight in zip(polynomials, weights):
        if weight:
            result = result + polynomial * weight
    return result


def _quotient(numerator: Poly, determinant: Poly) -> Transform:
    function = RationalFunction.of(numerator, determinant)
    return Transform.of(function.primitive if function.parameters else function)


class Resolvent(NamedTuple):
    """The matrix (sE - A)⁻¹, as polynomials over one denominator (Herman 1968, eq. 51)."""

    numerators: list[list[Poly]]
    denominator: Poly


class Effect(NamedTuple):
    """The transforms that one cause gives."""

    states: list[Transform]
    outputs: list[Transform]


@dataclass(frozen=True, eq=False)
class StateModel:
    """The five matrices. Without an input, the rows of B and D are empty."""

    a: Matrix
    b: Matrix
    c: Matrix
    d: Matrix
    e: Matrix
    context: Context

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, StateModel):
            return False
        return self.matrices == other.matrices and self.context.base.runs_like(other.context.base)

    def __hash__(self) -> int:
        return hash(self.a)

    def __reduce__(self) -> tuple[Callable[..., StateModel], tuple[object, ...]]:
        """Leave out what is cached."""
        return StateModel, tuple(getattr(self, part.name) for part in fields(self))

    @property
    def matrices(self) -> dict[str, Matrix]:
        return {"A": self.a, "B": self.b, "C": self.c, "D": self.d, "E": self.e}

    @property
    def size(self) -> int:
        return len(self.a)

    @property
    def input_count(self) -> int:
        return len(self.d[0])

    @property
    def is_descriptor(self) -> bool:
        return self.e != identity(self.size)

    @cached_property
    def resolvent(self) -> Resolvent:
        pencil = [[poly([-a, e]) for a, e in zip(a_row, e_row)] for a_row, e_row in zip(self.a, self.e)]
        inverse = polynomial_inverse(pencil)
        if inverse is None:
            s = self.context.base.frequency.name
            raise InvalidError(f"det({s}E - A) is zero for every {s}, so the equations do not determine the state")
        return Resolvent(*inverse)

    def resolvent_times(self, vector: Sequence[Scalar]) -> tuple[list[Poly], Poly]:
        """The numerators of (sE - A)⁻¹·v, and their denominator."""
        direct = None if self.is_descriptor else resolvent_times(self.a, vector)
        return direct or ([combination(row, vector) for row in self.resolvent.numerators], self.resolvent.denominator)

    def _effect(self, on_states: Sequence[Scalar], on_outputs: Sequence[Scalar]) -> Effect:
        """The effect of a constant term in the transformed state equations, and of one in the outputs."""
        states, determinant = self.resolvent_times(on_states)
        outputs = []
        for row, direct in zip(self.c, on_outputs):
            outputs.append(combination(states, row) + determinant * direct)
        return Effect([_quotient(x, determinant) for x in states], [_quotient(y, determinant) for y in outputs])

    def from_input(self, index: int) -> Effect:
        """The transfer functions from one input."""
        return self._effect(column(self.b, index), column(self.d, index))

    def from_state(self, state: Sequence[Scalar]) -> Effect:
        """What a state at 0⁻ gives on its own. In discrete time it is x[0], which the transform has times z."""
        effect = self._effect([dot(row, state) for row in self.e], [fmpq(0)] * len(self.c))
        if not self.context.base.is_discrete:
            return effect
        z = Transform.monomial(1)
        return Effect([x * z for x in effect.states], [y * z for y in effect.outputs])

    def transfer_rows(self) -> list[tuple[Transform, ...]]:
        """The transfer matrix C·(sE - A)⁻¹·B + D, with a row for each output."""
        if not self.input_count:
            raise InvalidError("the model has no input, so it has no transfer function; give B")
        columns = [self.from_input(index).outputs for index in range(self.input_count)]
        return list(zip(*columns))

    def transition_rows(self) -> list[tuple[Transform, ...]]:
        """The transform of the matrix that takes the initial state to the state at any time."""
        scale = X if self.context.base.is_discrete else ONE
        columns = [column(self.e, index) for index in range(self.size)]
        rows = [[combination(row, weights) for weights in columns] for row in self.resolvent.numerators]
        found, bits = [], 0
        for row in rows:
            found.append(tuple(_quotient(entry * scale, self.resolvent.denominator) for entry in row))
            bits += sum(_bits(entry.undelayed) for entry in found[-1])
            limits.TABLE_BITS.check(bits)
        return found
