"""Solving a matrix of operators for its unknowns. An operator is a transform, whatever its variable stands for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from symresp.algebra.echelon import RowReduction
from symresp.algebra.linear import polynomial_inverse
from symresp.algebra.rational import RationalFunction
from symresp.model.transform import NOTHING, UNITY, DelaySum, Transform, divide

Combination = Sequence[Transform]  # a multiplier for the right side of each equation


@dataclass(frozen=True)
class Elimination:
    """What is left of operators·unknowns = sides when the unknowns are solved for."""

    solved: Sequence[Combination]  # each unknown as a combination of the sides, if none is undetermined
    spare: dict[int, Combination]  # by the index of each equation that was not needed, a combination that must vanish
    undetermined: Sequence[int]  # the indices of the unknowns that nothing fixes


def combined(combination: Combination, sides: Sequence[DelaySum]) -> Transform:
    """The value of a combination."""
    terms = [multiplier * Transform(side) for multiplier, side in zip(combination, sides) if multiplier.top and side]
    first, *others = terms or [NOTHING]
    return sum(others, first)


def eliminate(operators: Sequence[Sequence[DelaySum]], unknown_count: int) -> Elimination:
    """Solve for the unknowns: by Bareiss's method for a regular polynomial matrix, and else by Gauss–Jordan."""
    entries = [entry for row in operators for entry in row]
    are_polynomials = not any(entry.has_delays or entry.undelayed.bottom for entry in entries)
    if are_polynomials and len(operators) == unknown_count:
        inverse = polynomial_inverse([[entry.undelayed.num for entry in row] for row in operators])
        if inverse is not None:
            adjugate, determinant = inverse
            solved = [[Transform.of(RationalFunction.of(p, determinant)) for p in row] for row in adjugate]
            return Elimination(solved, {}, [])
    return _gauss_jordan(operators, unknown_count)


def _in_lowest_terms(quotient: Transform) -> Transform:
    top = DelaySum((delay, function.reduced) for delay, function in quotient.top)
    bottom = DelaySum((delay, function.reduced) for delay, function in quotient.bottom)
    return divide(top, bottom)


class _OperatorEchelon(RowReduction[Transform]):
    """An echelon form of operators, each kept in lowest terms."""

    def _is_nonzero(self, entry: Transform) -> bool:
        return bool(entry.top)

    def _divided(self, row: list[Transform], pivot: Transform) -> list[Transform]:
        return [_in_lowest_terms(entry / pivot) if entry.top else NOTHING for entry in row]

    def _minus(self, row: list[Transform], multiple: Transform, other: list[Transform]) -> list[Transform]:
        return [_in_lowest_terms(a - multiple * b) if b.top else a for a, b in zip(row, other)]


def _gauss_jordan(operators: Sequence[Sequence[DelaySum]], unknown_count: int) -> Elimination:
    """Each row carries, as its right sides, the combination of the equations that it has become."""
    echelon = _OperatorEchelon(unknown_count)
    spare: dict[int, Combination] = {}
    for index, row in enumerate(operators):
        own_side = [Transform(UNITY) if other == index else NOTHING for other in range(len(operators))]
        left_over = echelon.add([*map(Transform, row), *own_side])
        if left_over is not None:
            spare[index] = left_over
    return Elimination([row[unknown_count:] for row in echelon.reduced().values()], spare, echelon.free_columns)
