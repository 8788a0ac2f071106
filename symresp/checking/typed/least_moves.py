"""Small linear systems in floats: the solution whose largest entry is least."""

from __future__ import annotations

from collections.abc import Sequence
from math import hypot, sqrt
from operator import mul
from typing import NamedTuple

_DEPENDENT = 1e-11  # what is left of a row that follows from others
_MOST_ROUNDS = 200
_LEAST_WEIGHT = 1e-8


class Row(NamedTuple):
    """One linear equation, slopes·x = target."""

    slopes: list[float]
    target: float


def dot(left: Sequence[float], right: Sequence[float]) -> float:
    """Return the dot product of two vectors."""
    return sum(map(mul, left, right))


def _without(row: Row, unit: Row) -> Row:
    share = dot(row.slopes, unit.slopes)
    return Row([a - share * b for a, b in zip(row.slopes, unit.slopes)], row.target - share * unit.target)


def _orthonormal(rows: Sequence[Row]) -> list[Row]:
    """Gram–Schmidt with pivoting. Rows that depend on others are dropped, whatever their targets are."""
    pending, units = list(rows), []
    while pending:
        longest = max(pending, key=lambda row: hypot(*row.slopes))
        length = hypot(*longest.slopes)
        if length < _DEPENDENT:
            break
        unit = Row([x / length for x in longest.slopes], longest.target / length)
        units.append(unit)
        pending = [_without(_without(row, unit), unit) for row in pending if row is not longest]
    return units


def _shortest(rows: Sequence[Row], weights: Sequence[float]) -> list[float]:
    """The solution with the least weighted sum of squares."""
    freedom = [1 / sqrt(weight) for weight in weights]
    units = _orthonormal([Row(list(map(mul, row.slopes, freedom)), row.target) for row in rows])
    return [scale * sum(unit.slopes[k] * unit.target for unit in units) for k, scale in enumerate(freedom)]


def least_largest(rows: Sequence[Row], unknowns: int) -> list[float]:
    """Minimize the largest entry by Lawson's reweighting, until all are within 1 or no solution can be."""
    units = _orthonormal(rows)
    weights = [1.0] * unknowns
    for _ in range(_MOST_ROUNDS):
        solution = _shortest(units, weights)
        mean_square = dot(weights, [x * x for x in solution]) / sum(weights)  # no solution has less
        if len(units) == unknowns or max(map(abs, solution)) <= 1 or mean_square > 1.5:
            break
        weights = [weight * abs(x) for weight, x in zip(weights, solution)]
        weights = [max(weight / max(weights), _LEAST_WEIGHT) for weight in weights]
    return solution
