"""The span of some rows, exactly or in balls, and the coordinates of transforms."""

from __future__ import annotations

from collections.abc import Sequence

from flint import acb, fmpq

from symresp.algebra.echelon import RowReduction
from symresp.algebra.factoring import merge
from symresp.algebra.rational import RationalFunction, expand
from symresp.checking.comparing.atoms import Value
from symresp.model.transform import DelaySum
from symresp.scalars.field import Scalar


def is_nonzero(value: Scalar | acb) -> bool:
    """Whether a value is not zero. A ball counts only if it excludes zero."""
    return not value.contains(0) if isinstance(value, acb) else bool(value)


class Span(RowReduction[Value]):
    """The span of rows of one length. A ball that holds zero counts as zero."""

    def __init__(self, rows: Sequence[Sequence[Value]] = ()) -> None:
        super().__init__(0)
        for row in rows:
            self.grows_by(row)

    def _is_nonzero(self, entry: Value) -> bool:
        return is_nonzero(entry)

    def _divided(self, row: list[Value], pivot: Value) -> list[Value]:
        return [entry / pivot for entry in row]

    def _minus(self, row: list[Value], multiple: Value, other: list[Value]) -> list[Value]:
        return [a - multiple * b for a, b in zip(row, other)]

    def holds(self, row: Sequence[Value]) -> bool:
        """Whether a row is a combination of those so far."""
        return not any(map(is_nonzero, self.remainder(row)))

    def grows_by(self, row: Sequence[Value]) -> bool:
        """Add a row, and say whether it lay outside the span."""
        self.unknown_count = len(row)
        return self.add(row) is None


def dependent_sets(rows: Sequence[Sequence[Value]]) -> list[list[int]]:
    """For each row that depends on earlier ones, list the fewest of those that give it, and then the row."""
    span: Span[Value] = Span()
    basis: list[int] = []
    found = []
    for index, row in enumerate(rows):
        if span.grows_by(row):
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
