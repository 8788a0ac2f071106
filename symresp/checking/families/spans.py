"""The span of some rows, exactly or in balls, and the coordinates of transforms."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Generic, NamedTuple

from flint import acb, fmpq

from symresp.algebra.factoring import merge
from symresp.algebra.rational import RationalFunction, expand
from symresp.checking.comparing.atoms import Value
from symresp.model.transform import DelaySum
from symresp.scalars.field import Scalar


def is_nonzero(value: Scalar | acb) -> bool:
    """Of a ball, only if that is certain."""
    return not value.contains(0) if isinstance(value, acb) else bool(value)


class Pivot(NamedTuple, Generic[Value]):
    """A row with a 1 in its own column, and 0 in those of the other pivots."""

    column: int
    row: list[Value]


class Span(Generic[Value]):
    """In reduced echelon form. A ball that holds zero counts as zero."""

    def __init__(self, rows: Sequence[Sequence[Value]] = ()) -> None:
        self.pivots: list[Pivot[Value]] = []
        for row in rows:
            self.add(row)

    def remainder(self, row: Sequence[Value]) -> list[Value]:
        """The row without its part in the span."""
        rest = list(row)
        for pivot in self.pivots:
            weight = rest[pivot.column]
            rest = [a - weight * b for a, b in zip(rest, pivot.row)]
        return rest

    def holds(self, row: Sequence[Value]) -> bool:
        return not any(map(is_nonzero, self.remainder(row)))

    def add(self, row: Sequence[Value]) -> bool:
        """Whether the span grew."""
        rest = self.remainder(row)
        column = next((k for k, x in enumerate(rest) if is_nonzero(x)), None)
        if column is None:
            return False
        unit = [x / rest[column] for x in rest]
        for pivot in self.pivots:
            weight = pivot.row[column]
            pivot.row[:] = [a - weight * b for a, b in zip(pivot.row, unit)]
        self.pivots.append(Pivot(column, unit))
        return True


def dependent_sets(rows: Sequence[Sequence[Value]]) -> list[list[int]]:
    """For each row that depends on earlier ones: the fewest of those that give it, and then itself."""
    span: Span[Value] = Span()
    basis: list[int] = []
    found = []
    for index, row in enumerate(rows):
        if span.add(row):
            basis.append(index)
            continue
        needed: list[int] = []
        for left_out in basis:
            rest: Span[Value] = Span([rows[other] for other in basis if other != left_out])
            if not rest.holds(row):
                needed.append(left_out)
        found.append([*needed, index])
    return found


def coordinates(vectors: Sequence[Sequence[DelaySum]]) -> list[list[Scalar]]:
    """A row for each vector: the coefficients of its numerators, over one denominator for each entry and delay."""
    rows: list[list[Scalar]] = [[] for _ in vectors]
    for entries in zip(*vectors):
        for delay in dict.fromkeys(delay for entry in entries for delay in entry.terms):
            functions = [entry.terms.get(delay, RationalFunction(0)) for entry in entries]
            common = expand(merge((factor for function in functions for factor in function.bottom), max))
            numerators = [function.num * (common // function.den) for function in functions]
            length = max(numerator.degree() for numerator in numerators) + 1
            for row, numerator in zip(rows, numerators):
                row += [numerator[power] + fmpq(0) for power in range(length)]
    return rows
