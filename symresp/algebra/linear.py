"""Linear systems over scalars and over polynomials."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import sqrt

from flint import fmpq, fmpq_mat, fmpq_poly

from symresp import limits
from symresp.algebra.echelon import Echelon
from symresp.algebra.factoring import generators_in
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import ONE, RATIONAL_TYPES, ZERO, Poly, poly
from symresp.scalars.properties import term_count

Matrix = Sequence[Sequence[Scalar]]

_ALWAYS_QUICK = 3  # rows


def _as_rational(matrix: Matrix) -> fmpq_mat | None:
    """FLINT's matrix, if there are entries and all are rational."""
    entries = [entry for row in matrix for entry in row]
    rational = [entry for entry in entries if isinstance(entry, RATIONAL_TYPES)]
    if not entries or len(rational) < len(entries):
        return None
    return fmpq_mat(len(matrix), len(matrix[0]), rational)


def row_reduce(matrix: Matrix) -> list[list[Scalar]]:
    """The nonzero rows of the reduced echelon form."""
    rational = _as_rational(matrix)
    if rational is not None:
        reduced, rank = rational.rref()
        return [list(row) for row in reduced.tolist()[:rank]]
    rows = ([entry + fmpq(0) for entry in row] for row in matrix)
    return list(Echelon(len(matrix[0]), rows).reduced().values()) if matrix else []


@dataclass(frozen=True)
class LinearSolution:
    """One solution, with the free unknowns at zero, and the indices of the unknowns that are not fixed."""

    values: list[Scalar]
    undetermined: frozenset[int]


def solve_linear(matrix: Matrix, right: Sequence[Scalar], unknowns: int) -> LinearSolution | None:
    """Solve matrix·x = right. Return None if the equations contradict each other."""
    values: list[Scalar] = [fmpq(0)] * unknowns
    undetermined = set(range(unknowns))
    for row in row_reduce([[*row, value] for row, value in zip(matrix, right)]):
        involved = [i for i, entry in enumerate(row[:-1]) if entry]
        if not involved:
            return None
        first, *others = involved
        values[first] = row[-1]
        if not others:
            undetermined.remove(first)
    return LinearSolution(values, frozenset(undetermined))


def polynomial_inverse(matrix: Sequence[Sequence[Poly]]) -> tuple[list[list[Poly]], Poly] | None:
    """The inverse as a polynomial matrix over ± the determinant, by Bareiss's method. None if it is singular."""
    size = len(matrix)
    state_matrix = _state_matrix(matrix)
    if state_matrix is not None:
        nonzero = sum(map(bool, state_matrix.entries()))
        limits.ELIMINATION_STEPS.check(size**3 * (3 + nonzero / 500))  # more entries make longer numbers
        return _resolvent(state_matrix, fmpq_mat([[int(i == k) for k in range(size)] for i in range(size)]))
    rows = [[*row, *(ONE if i == k else ZERO for k in range(size))] for i, row in enumerate(matrix)]
    previous: Poly = ONE
    steps = 0.0
    for column in range(size):
        position = next((i for i in range(column, size) if not rows[i][column].is_zero()), None)
        if position is None:
            return None
        rows[column], rows[position] = rows[position], rows[column]
        pivot = rows[column]
        if size > _ALWAYS_QUICK:
            this_column = _steps_to_clear(rows, column)
            limits.ELIMINATION_STEPS.check(steps + this_column * (size - column))  # later ones take longer still
            steps += this_column
        for i, row in enumerate(rows):
            if i != column:
                rows[i] = [(a * pivot[column] - b * row[column]) // previous for a, b in zip(row, pivot)]
        previous = pivot[column]
    return [row[size:] for row in rows], previous


def _weight(p: Poly) -> float:
    """A product of two polynomials takes about as many steps, of a microsecond, as the product of their weights."""
    if isinstance(p, fmpq_poly):
        return sqrt(p.length() * (p.numer().height_bits() + 64)) / 20
    cost_of_term = (len(generators_in([p])) + 2) / 20
    return 3 * (p.degree() + 1) + cost_of_term * sum(map(term_count, p.coeffs()))


def _steps_to_clear(rows: Sequence[Sequence[Poly]], column: int) -> float:
    """An estimate of the cost of clearing one column by Bareiss's method."""
    weights = [list(map(_weight, row)) for row in rows]
    pivot = weights[column]
    return sum(4 * len(row) + sum(row) * pivot[column] + sum(pivot) * row[column] for row in weights)


def resolvent_times(a: Matrix, vector: Sequence[Scalar]) -> tuple[list[Poly], Poly] | None:
    """Return adj(sI - A)·v and det(sI - A) without the whole inverse, or None unless all entries are rational."""
    matrix, start = _as_rational(a), _as_rational([[entry] for entry in vector])
    if matrix is None or start is None:
        return None
    rows, characteristic = _resolvent(matrix, start)
    return [entry for (entry,) in rows], characteristic


def _state_matrix(matrix: Sequence[Sequence[Poly]]) -> fmpq_mat | None:
    """A, if the matrix is sI - A with a rational A."""
    for i, row in enumerate(matrix):
        for k, p in enumerate(row):
            slope = 1 if i == k else 0
            if p.degree() > 1 or p[1] != slope:
                return None
    return _as_rational([[-p[0] for p in row] for row in matrix])


def _resolvent(a: fmpq_mat, right: fmpq_mat) -> tuple[list[list[Poly]], fmpq_poly]:
    """adj(sI - A)·right by Horner's rule on the characteristic polynomial, all inside FLINT."""
    size, characteristic = a.nrows(), a.charpoly()
    falling = [right]
    for power in range(size - 1, 0, -1):
        falling.append(a * falling[-1] + right * characteristic[power])
    tables = [m.tolist() for m in reversed(falling)]
    columns = range(right.ncols())
    return [[poly([table[i][k] for table in tables]) for k in columns] for i in range(size)], characteristic
