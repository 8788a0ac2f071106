"""All solutions of a problem in ball arithmetic, for answers whose poles and eigenvectors are rounded."""

from __future__ import annotations

from collections.abc import Sequence

from flint import acb

from symresp.checking.comparing.atoms import Atom, is_alike
from symresp.checking.comparing.rounding import Atoms, assigned
from symresp.checking.comparing.truth import Truth
from symresp.checking.families.spans import Span, is_nonzero
from symresp.checking.typed.decimals import RoundingIntervals
from symresp.checking.typed.demands import DecimalConstraint, WeightedTerm
from symresp.scalars.field import Scalar
from symresp.scalars.generators import Point, enclose


class BallFamily:
    """The true family in balls, at one point. Each atom that a solution has in some unknown is a column."""

    def __init__(self, particular: Sequence[Truth], modes: Sequence[Sequence[Truth]], point: Point) -> None:
        self._point = point
        self._columns: list[list[Atom[acb]]] = []  # by unknown
        for truths in zip(particular, *modes):
            distinct: list[Atom[acb]] = []
            for atom in (atom for truth in truths for atom in truth.atoms(point)):
                if not any(is_alike(atom, other) for other in distinct):
                    distinct.append(atom)
            self._columns.append(distinct)
        mode_rows = list(map(self._row, modes))
        self._span = Span(mode_rows)
        self._basis = self._span.reduced()  # by the column of each pivot
        self._offset = self._span.remainder(self._row(particular))
        self.modes = [[row[column] for column in self._basis] for row in mode_rows]  # as in `place_of`

    def _row(self, vector: Sequence[Truth]) -> list[acb]:
        row = []
        for truth, columns in zip(vector, self._columns):
            atoms = truth.atoms(self._point)
            row += [sum((x.coefficient for x in atoms if is_alike(x, column)), acb(0)) for column in columns]
        return row

    def _assigned(
        self, typed: Sequence[Atoms], loose: RoundingIntervals
    ) -> tuple[list[list[Scalar]], list[DecimalConstraint]]:
        coefficients: list[list[Scalar]] = []
        demands: list[DecimalConstraint] = []
        for atoms, columns in zip(typed, self._columns):
            own_coefficients, own_demands = assigned(atoms, columns, loose, self._point)
            coefficients += own_coefficients
            demands += own_demands
        return coefficients, demands

    def demands(self, typed: Sequence[Atoms], loose: RoundingIntervals, is_direction: bool) -> list[DecimalConstraint]:
        """Return the constraints that make a vector a solution or, for a direction, a combination of the modes."""
        coefficients, demands = self._assigned(typed, loose)
        for column, own in enumerate(coefficients):
            if column in self._basis:
                continue
            shares = list(map(WeightedTerm, own))
            for pivot, row in self._basis.items():
                if is_nonzero(row[column]):
                    shares += [WeightedTerm(value, -row[column]) for value in coefficients[pivot]]
            demands.append(DecimalConstraint(shares, acb(0) if is_direction else self._offset[column], self._point))
        return demands

    def place_of(self, typed: Sequence[Atoms], loose: RoundingIntervals, decimals: Point) -> list[acb]:
        """The coordinates of a direction among the modes, with these values for its decimals."""
        coefficients, _ = self._assigned(typed, loose)
        point = {**self._point, **decimals}
        return [sum((enclose(x, point) for x in coefficients[pivot]), acb(0)) for pivot in self._basis]
