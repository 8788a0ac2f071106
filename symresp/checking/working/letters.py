"""The open letters of a calculation, such as A, B and c₁, and the linear equations that pin them down."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass

from flint import fmpq

from symresp.algebra.echelon import Echelon
from symresp.caching import cached_property
from symresp.errors import UnsupportedError
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.scalars.field import Scalar
from symresp.scalars.generators import scalar_parameters
from symresp.scalars.properties import as_fraction_in
from symresp.syntax import tree
from symresp.syntax.tree import Name, Node

_MOST_ROWS = 60  # older equations are let go, so that a line costs the same however many came before


@dataclass(frozen=True)
class Row:
    """The equation Σ weight·letter = total. With `is_assigned`, the writer gave one letter its value."""

    weights: tuple[tuple[str, Scalar], ...]
    total: Scalar
    is_assigned: bool = False


def row_of(value: Scalar, letters: Collection[str], is_assigned: bool = False) -> Row:
    """The equation value = 0. Raises unless it is linear in the letters."""
    weights = []
    for letter in sorted(scalar_parameters(value) & {*letters}):
        top, bottom = as_fraction_in(value, letter) or (None, None)
        if top is None or bottom is None or top.degree() > 1 or bottom.degree():
            raise UnsupportedError(f"it is not linear in {letter}")
        weight, value = top[1] / bottom[0], top[0] / bottom[0]
        if not scalar_parameters(weight).isdisjoint(letters):
            raise UnsupportedError(f"it is not linear in {letter}")
        weights.append((letter, weight))
    return Row(tuple(weights), -value, is_assigned)


@dataclass(frozen=True)
class Equations:
    """Rows in the order in which they are trusted. One that contradicts those before it is passed over."""

    rows: tuple[Row, ...] = ()

    @cached_property
    def letters(self) -> list[str]:
        return sorted({letter for row in self.rows for letter, _ in row.weights})

    @cached_property
    def _solved(self) -> tuple[Echelon, bool]:
        echelon, is_consistent = Echelon(len(self.letters)), True
        for row in self.rows:
            weights = dict(row.weights)
            rest = echelon.add([*(weights.get(letter, fmpq(0)) for letter in self.letters), row.total])
            is_consistent = is_consistent and not (rest and rest[0])
        return echelon, is_consistent

    @property
    def is_consistent(self) -> bool:
        return self._solved[1]

    @cached_property
    def values(self) -> dict[str, Node]:
        """Each letter that is determined, as a number or in those that are still free."""
        found = {}
        for column, (*weights, total) in self._solved[0].reduced().items():
            others = ((k, weight) for k, weight in enumerate(weights) if weight and k != column)
            terms = (tree.multiply([scalar_tree(-weight), Name(self.letters[k])]) for k, weight in others)
            found[self.letters[column]] = tree.add([scalar_tree(total), *terms])
        return found

    def trusting(self, rows: Iterable[Row]) -> Equations:
        """With these rows before all others, except for the values that the writer has assigned."""
        every = [row for row in dict.fromkeys([*rows, *self.rows]) if row.weights]
        return Equations(tuple(sorted(every, key=lambda row: not row.is_assigned)[:_MOST_ROWS]))

    def without(self, letters: Collection[str]) -> Equations:
        """With these letters open again."""
        return Equations(tuple(row for row in self.rows if not any(letter in letters for letter, _ in row.weights)))

    def alternatives(self) -> Iterator[Equations]:
        """After a slip the rows disagree, and the writer may go on from any of them."""
        rows: Sequence[Row] = () if self.is_consistent else self.rows
        return (self.trusting([row]) for row in rows if not row.is_assigned)
