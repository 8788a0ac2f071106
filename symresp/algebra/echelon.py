"""Gauss–Jordan elimination, one row at a time, for any kind of entry."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Generic, TypeVar

from flint import fmpq

from symresp.scalars.field import Scalar

Entry = TypeVar("Entry")


class RowReduction(ABC, Generic[Entry]):
    """An echelon form that grows by rows. A subclass supplies the arithmetic of its entries.

    A row has a coefficient for each unknown, followed by any number of right sides.
    """

    def __init__(self, unknown_count: int, rows: Iterable[Sequence[Entry]] = ()) -> None:
        self.unknown_count = unknown_count
        self.pivots: dict[int, Entry] = {}  # by column, in the order of their rows
        self._rows: dict[int, list[Entry]] = {}  # each divided by its pivot, and not yet cleared to the right of it
        for row in rows:
            self.add(row)

    @abstractmethod
    def _is_nonzero(self, entry: Entry) -> bool:
        """Whether an entry can be a pivot."""

    @abstractmethod
    def _divided(self, row: list[Entry], pivot: Entry) -> list[Entry]:
        """The row divided by its pivot."""

    @abstractmethod
    def _minus(self, row: list[Entry], multiple: Entry, other: list[Entry]) -> list[Entry]:
        """The row minus a multiple of another."""

    def remainder(self, row: Sequence[Entry], start: int = 0) -> list[Entry]:
        """What is left of a row when the column of each pivot is cleared, from the column `start` on."""
        rest = list(row)
        for column in range(start, self.unknown_count):
            if column in self._rows:
                rest = self._minus(rest, rest[column], self._rows[column])
        return rest

    def add(self, row: Sequence[Entry]) -> list[Entry] | None:
        """Add a row. Return None if it gives a new pivot, and otherwise what is left of its right sides."""
        rest = list(row)
        for column in range(self.unknown_count):
            if column in self._rows:
                rest = self._minus(rest, rest[column], self._rows[column])
            elif self._is_nonzero(rest[column]):
                self.pivots[column] = rest[column]
                self._rows[column] = self._divided(rest, rest[column])
                return None
        return rest[self.unknown_count :]

    def reduced(self) -> dict[int, list[Entry]]:
        """The rows of the reduced echelon form, by the column of the pivot, from left to right."""
        return {column: self.remainder(self._rows[column], column + 1) for column in sorted(self._rows)}

    @property
    def free_columns(self) -> list[int]:
        """The indices of the unknowns that have no pivot, and so can be chosen."""
        return [column for column in range(self.unknown_count) if column not in self.pivots]


class Echelon(RowReduction[Scalar]):
    """An echelon form of exact scalars."""

    def _is_nonzero(self, entry: Scalar) -> bool:
        return bool(entry)

    def _divided(self, row: list[Scalar], pivot: Scalar) -> list[Scalar]:
        scale = 1 / pivot
        return [entry * scale for entry in row]

    def _minus(self, row: list[Scalar], multiple: Scalar, other: list[Scalar]) -> list[Scalar]:
        return [a - multiple * b for a, b in zip(row, other)] if multiple else row

    @property
    def minor(self) -> Scalar:
        """The product of the pivots. The solution holds wherever this is not zero."""
        product: Scalar = fmpq(1)
        for pivot in self.pivots.values():
            product *= pivot
        return product

    def solution(self, side: int = 0) -> list[Scalar]:
        """The solution for one right side in which each unknown that can be chosen is zero."""
        rows, place = self.reduced(), self.unknown_count + side
        return [rows[k][place] if k in rows else fmpq(0) for k in range(self.unknown_count)]

    def null_space(self) -> list[list[Scalar]]:
        """A basis of the vectors that may be added to a solution."""
        rows, columns = self.reduced() if self.free_columns else {}, range(self.unknown_count)
        return [[-rows[k][free] if k in rows else fmpq(int(k == free)) for k in columns] for free in self.free_columns]


def determinant(matrix: Sequence[Sequence[Scalar]]) -> Scalar:
    """The determinant of a square matrix."""
    echelon = Echelon(len(matrix), matrix)
    if echelon.free_columns:
        return fmpq(0)
    inversions = sum(first > second for first, second in combinations(echelon.pivots, 2))
    return -echelon.minor if inversions % 2 else echelon.minor
