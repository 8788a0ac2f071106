"""Signals as single terms c·tᵏ·growth(pole, t), exact or in balls."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from flint import acb, arb, fmpq

from symresp.errors import UnsupportedError
from symresp.model.terms import Mode, Term
from symresp.model.time_base import TimeBase
from symresp.model.waveform import Waveform
from symresp.numeric.balls import modes
from symresp.scalars.field import Scalar
from symresp.scalars.generators import Point, enclose
from symresp.scalars.polynomials import coefficients_of

Value = TypeVar("Value", Scalar, acb)

_OVER_ROOTS = "a sum over roots cannot be compared term by term"


@dataclass(frozen=True)
class Atom(Generic[Value]):
    """coefficient·xᵖᵒʷᵉʳ·growth(pole, x) in x = t - delay; without a pole, an impulse of order `power`."""

    delay: Value
    pole: Value | None
    power: int
    coefficient: Value


def mode_atoms(delay: Scalar, found: Iterable[Mode]) -> list[Atom[Scalar]]:
    """Split modes into atoms, one for each power of time in each mode."""
    return [
        Atom(delay, mode.pole, power, coefficient)
        for mode in found
        for power, coefficient in enumerate(coefficients_of(mode.polynomial))
        if coefficient
    ]


def waveform_atoms(wave: Waveform, base: TimeBase) -> list[Atom[Scalar]]:
    """Split a function of time into atoms, from 0 on."""
    if wave.roots:
        raise UnsupportedError(_OVER_ROOTS)
    atoms: list[Atom[Scalar]] = [Atom(at.time, None, at.order, weight) for at, weight in wave.impulses.items()]
    for start, smooth in wave.causal_pieces(base).items():
        atoms += mode_atoms(start, map(Mode._make, smooth.items()))
    return atoms


def _impulse_atoms(term: Term) -> list[Atom[Scalar]]:
    return [Atom(term.delay, None, order, weight) for order, weight in reversed(term.impulses)]


def exact_atoms(terms: Sequence[Term]) -> list[Atom[Scalar]]:
    """Return the atoms of partial fractions whose poles have a closed form."""
    atoms = []
    for term in terms:
        atoms += _impulse_atoms(term)
        for index in range(len(term.fractions.factors)):
            found = term.modes(index)
            if found is None:
                raise UnsupportedError(_OVER_ROOTS)
            atoms += mode_atoms(term.delay, found)
    return atoms


def enclosed(atom: Atom[Scalar], point: Point) -> Atom[acb]:
    """Enclose the exact values of an atom in balls, at the working precision."""
    pole = None if atom.pole is None else enclose(atom.pole, point)
    return Atom(enclose(atom.delay, point), pole, atom.power, enclose(atom.coefficient, point))


def ball_atoms(terms: Sequence[Term], point: Point) -> list[Atom[acb]]:
    """Return the atoms of any partial fractions as balls, at the working precision."""
    atoms = []
    for term in terms:
        start = enclose(term.delay, point)
        atoms += [enclosed(atom, point) for atom in _impulse_atoms(term)]
        for mode in modes(term, point):
            atoms += [Atom(start, mode.pole, k, c) for k, c in enumerate(mode.coefficients)]
            if mode.doubled:
                atoms += [Atom(start, mode.pole.conjugate(), k, c.conjugate()) for k, c in enumerate(mode.coefficients)]
    return atoms


def is_alike(first: Atom[acb], second: Atom[acb]) -> bool:
    """Whether two atoms may be multiples of each other."""
    if first.power != second.power or not first.delay.overlaps(second.delay):
        return False
    if first.pole is None or second.pole is None:
        return first.pole is second.pole
    return first.pole.overlaps(second.pole)


def value_of(atoms: Sequence[Atom[acb]], time: fmpq, base: TimeBase) -> acb:
    """Add up the atoms at one time. The ball is not finite if the time cannot be told from a delay."""
    total = acb(0)
    for atom in atoms:
        elapsed = time - atom.delay.real
        if elapsed < 0:
            continue
        if not elapsed >= 0:
            return acb(arb.nan())
        if atom.pole is not None:
            total += atom.coefficient * elapsed**atom.power * base.growth_ball(atom.pole, elapsed)
        elif base.is_discrete and elapsed.is_zero():
            total += atom.coefficient
    return total


def certain_gap(first: Sequence[Atom[acb]], second: Sequence[Atom[acb]]) -> list[Atom[acb]]:
    """The atoms of the difference whose coefficients are provably not zero."""
    totals: list[Atom[acb]] = []
    for atom in [*first, *(replace(atom, coefficient=-atom.coefficient) for atom in second)]:
        for place, other in enumerate(totals):
            if is_alike(atom, other):
                totals[place] = replace(other, coefficient=other.coefficient + atom.coefficient)
                break
        else:
            totals.append(atom)
    return [atom for atom in totals if not atom.coefficient.contains(0)]
