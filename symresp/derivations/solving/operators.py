"""Equations as a matrix of polynomials in d/dt, or in the shift that takes n to n + 1, and their forcing."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from symresp.algebra.echelon import Echelon
from symresp.equations.linear_forms import Occurrence
from symresp.equations.problem import LinearProblem
from symresp.model.discrete import whole_shift
from symresp.model.time_base import TimeBase
from symresp.model.waveform import ORIGIN, Waveform, shifted
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import ZERO, Poly, X, coefficients_of
from symresp.scalars.properties import apparent_sign
from symresp.syntax import tree

Operators = Sequence[Sequence[Poly]]  # a row for each equation, and a column for each unknown


class FirstOrder(NamedTuple):
    """The system x′ = A·x + f, or x[n + 1] = A·x[n] + f[n]."""

    a: list[list[Scalar]]
    forcing: list[Waveform]


class OperatorForm(NamedTuple):
    """operators·unknowns = forcing, where the highest derivative or shift in each row has a positive weight."""

    operators: Operators
    forcing: list[Waveform] | None  # None unless each is one formula from time 0 on
    shift: int = 0  # that of the earliest sample, which the power 0 stands for

    def applied(self, operator: Poly, wave: Waveform, base: TimeBase) -> Waveform:
        """What a polynomial of this form makes of a sum of modes."""
        terms = []
        for power, weight in enumerate(coefficients_of(operator)):
            if base.is_discrete:
                terms.append(advanced(wave, power + self.shift, base).scaled(weight))
            else:
                terms.append(wave.scaled(weight))
                wave = wave.derivative()
        return Waveform.sum(terms)

    def first_order(self, base: TimeBase) -> FirstOrder | None:
        """The system solved for its derivatives; None if it is one equation, or cannot be written so."""
        size = len(self.operators)
        if size < 2 or self.forcing is None or any(p.degree() > 1 for row in self.operators for p in row):
            return None
        rows = [
            [*(p[1] for p in row), *(-p[0] for p in row), *(fmpq(i == k) for k in range(size))]
            for i, row in enumerate(self.operators)
        ]
        echelon = Echelon(size, rows)
        if echelon.free_columns:
            return None
        solved = list(echelon.reduced().values())
        given = [advanced(wave, -self.shift, base) for wave in self.forcing]
        forcing = [Waveform.sum(list(map(Waveform.scaled, given, row[2 * size :]))) for row in solved]
        return FirstOrder([row[size : 2 * size] for row in solved], forcing)


def advanced(wave: Waveform, count: int, base: TimeBase) -> Waveform:
    """A sum of modes with n + count for n."""
    return Waveform.sum([Waveform({None: shifted(wave.lasting, fmpq(count), base)})])


def as_one_formula(wave: Waveform) -> Waveform | None:
    """The modes that a waveform has from time 0 on; None if it switches later, has an impulse or sums over roots."""
    if wave.impulses or wave.roots or not set(wave.pieces) <= {None, ORIGIN}:
        return None
    return Waveform.sum([Waveform({None: modes}) for modes in wave.pieces.values()])


def _power(term: Occurrence, base: TimeBase) -> int:
    return -whole_shift(term.delay) if base.is_discrete else term.order


def operator_form(problem: LinearProblem, scope: Scope) -> OperatorForm | None:
    """The form of a problem; None if it has an integral, a delay, an open or periodic input, or spare equations."""
    base, unknowns = scope.base, problem.unknowns
    terms = [term for equation in problem.equations for term in equation.form if term.signal]
    if problem.open_inputs or len(problem.equations) != len(unknowns):
        return None
    if any(term.kernel or term.varying != tree.ONE or (term.delay and not base.is_discrete) for term in terms):
        return None
    shift = min(_power(term, base) for term in terms if term.signal in unknowns) if base.is_discrete else 0
    operators, forcing = [], []
    for equation in problem.equations:
        row: dict[str, Poly] = dict.fromkeys(unknowns, ZERO)
        splits, is_plain = [equation.split_forcing(scope)], True
        for term, weight in equation.form.items():
            if term.signal in row:
                row[term.signal] += X ** (_power(term, base) - shift) * weight
            elif term.signal:
                splits.append(problem.split_input(term.signal, scope).scaled(-weight))
                is_plain = is_plain and not _power(term, base)
        if any(split.repeating.top for split in splits):
            return None
        sign = apparent_sign(max(row.values(), key=lambda p: p.degree()).leading_coefficient()) or 1
        operators.append([p * sign for p in row.values()])
        wave = Waveform.sum([split.ordinary for split in splits]).scaled(fmpq(sign))
        forcing.append(as_one_formula(wave) if is_plain else None)
    smooth = [wave for wave in forcing if wave is not None]
    return OperatorForm(operators, smooth if len(smooth) == len(forcing) else None, shift)
