"""Routh's table as it is written by hand, with a zero pivot and a row of zeros repaired."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from itertools import count

from symresp import limits
from symresp.algebra.degeneracy import is_symbolic
from symresp.scalars.field import Scalar, parameter
from symresp.scalars.polynomials import Poly, X, gcd, monic, poly


class Repair(Enum):
    ZERO_PIVOT = "the first entry was zero, and is a small positive number in its place"
    ZERO_ROW = "the row was zero, and is the derivative of the row above in its place"


@dataclass(frozen=True)
class RouthRow:
    """The entries are the coefficients of s^power, s^(power - 2), …."""

    power: int
    entries: tuple[Scalar, ...]
    repair: Repair | None = None
    small: str = ""  # the name of the small number, after a zero pivot

    @property
    def polynomial(self) -> Poly:
        """The polynomial of this row. Above a row of zeros, it is the auxiliary polynomial."""
        coefficients: list[Scalar | int] = [0] * (self.power + 1)
        coefficients[self.power :: -2] = self.entries
        return poly(coefficients)


def _row(p: Poly, power: int, repair: Repair | None = None, small: str = "") -> RouthRow:
    return RouthRow(power, tuple(p[k] for k in range(power, -1, -2)), repair, small)


def _small_names(taken: frozenset[str]) -> Iterator[str]:
    for index in count(1):
        name = "epsilon" if index == 1 else f"epsilon_{index}"
        if name not in taken:
            yield name


def routh_table(p: Poly, taken: frozenset[str]) -> tuple[RouthRow, ...]:
    """The rows of a real polynomial, from its degree down. The small numbers get names that are not taken.

    A zero pivot is raised by ε times the common factor of the two rows. That is the usual ε where they have none,
    and otherwise keeps the row of zeros further down, which a bare ε would hide.
    """
    limits.ROUTH_DEGREE.check(p.degree())
    if is_symbolic(p):
        limits.SYMBOLIC_ROUTH_DEGREE.check(p.degree())
    names = _small_names(taken)
    rows = [_row(p, p.degree())]
    for power in range(p.degree() - 1, -1, -1):
        above = rows[-1].polynomial
        current = _row(p, power).polynomial if len(rows) == 1 else rows[-2].polynomial % above
        if current.is_zero():
            rows.append(_row(above.derivative(), power, Repair.ZERO_ROW))
        elif current.degree() < power:
            common = monic(gcd(above, current))
            small = next(names)
            raised = current + common * X ** (power - common.degree()) * parameter(small)
            rows.append(_row(raised, power, Repair.ZERO_PIVOT, small))
        else:
            rows.append(_row(current, power))
    return tuple(rows)
