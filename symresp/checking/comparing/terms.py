"""Real terms in ball arithmetic, each with the text that it came from. Findings are made from these."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from flint import acb, arb

from symresp.algebra.real_form import Pair, Pole, Roots
from symresp.checking.comparing.atoms import Atom
from symresp.model.signal import ExactSignal
from symresp.model.terms import Term
from symresp.model.time_base import TimeBase
from symresp.numeric.decimal_form import ball_blocks
from symresp.printing.formulas.formula import Layout
from symresp.printing.formulas.fractions import block_terms
from symresp.printing.results.signals import layout_of
from symresp.printing.values.numerals import Numerals, is_ball, is_zero
from symresp.printing.values.transforms import delay_factor
from symresp.scalars.field import ScalarOrBall
from symresp.scalars.generators import Point, enclose
from symresp.scalars.precision import current_bits
from symresp.syntax import tree
from symresp.syntax.fractions import times
from symresp.syntax.tree import Node

_NOISE = 2.0**-100
_Solved: TypeAlias = Pole[ScalarOrBall] | Pair[ScalarOrBall]


@dataclass(frozen=True, eq=False)
class Source:
    """One summand of a typed formula. Two summands that read the same are still different objects."""

    node: Node


@dataclass(frozen=True, eq=False)
class RealTerm:
    """coefficient·xᵖᵒʷᵉʳ·envelope·shape(frequency·x) in x = t - delay, where `rate` fixes the envelope."""

    delay: arb
    rate: arb
    frequency: arb
    power: int
    shape: str  # "cos", "sin", or "delta" for an impulse of order `power`
    coefficient: acb
    sources: tuple[Source, ...] = ()

    def differences(self, other: RealTerm) -> list[str]:
        """The aspects in which two terms provably differ, their coefficients aside."""
        agreements = {
            "delay": self.delay.overlaps(other.delay),
            "rate": self.rate.overlaps(other.rate),
            "frequency": self.frequency.overlaps(other.frequency),
            "power": self.power == other.power,
            "shape": self.shape == other.shape,
        }
        return [aspect for aspect, agrees in agreements.items() if not agrees]

    def is_like(self, other: RealTerm) -> bool:
        return self.shape == other.shape and self.is_same_mode(other)

    def is_same_mode(self, other: RealTerm) -> bool:
        """Whether two terms differ at most in amplitude and phase."""
        if self.power != other.power or (self.shape == "delta") != (other.shape == "delta"):
            return False
        return (
            self.rate.overlaps(other.rate)
            and self.frequency.overlaps(other.frequency)
            and self.delay.overlaps(other.delay)
        )


def added_up(terms: Iterable[RealTerm]) -> list[RealTerm]:
    """Add up each set of like terms into one term."""
    found: list[RealTerm] = []
    for term in terms:
        for place, other in enumerate(found):
            if other.is_like(term):
                sources = tuple(dict.fromkeys(other.sources + term.sources))
                found[place] = replace(other, coefficient=other.coefficient + term.coefficient, sources=sources)
                break
        else:
            found.append(term)
    return found


def _cancels(coefficient: acb) -> bool:
    """A ball may also hold zero just because rounded decimals make it wide. Its midpoint is then not zero."""
    if not coefficient.contains(0):
        return False
    return bool(coefficient.rad() < _NOISE or abs(coefficient.mid()) < coefficient.rad() * _NOISE)


def merged(terms: Iterable[RealTerm]) -> list[RealTerm]:
    """Add up like terms, and drop those that cancel."""
    return [term for term in added_up(terms) if not _cancels(term.coefficient)]


def real_terms(atoms: Iterable[Atom[acb]], base: TimeBase, source: Source) -> list[RealTerm]:
    """Turn atoms into real terms, so that two conjugate atoms become a cosine and a sine."""
    found = []
    for atom in atoms:
        delay, power, coefficient = atom.delay.real, atom.power, atom.coefficient
        if atom.pole is None:
            found.append(RealTerm(delay, arb(0), arb(0), power, "delta", coefficient, (source,)))
        elif atom.pole.imag.contains(0):
            found.append(RealTerm(delay, atom.pole.real, abs(atom.pole.imag), power, "cos", coefficient, (source,)))
        else:
            is_upper = atom.pole.imag > 0
            rate = base.rate_ball(atom.pole if is_upper else atom.pole.conjugate())
            turned = coefficient * acb(0, 1 if is_upper else -1)
            found.append(RealTerm(delay, rate.real, rate.imag, power, "cos", coefficient, (source,)))
            found.append(RealTerm(delay, rate.real, rate.imag, power, "sin", turned, (source,)))
    return merged(found)


def _one_by_one(weights: Sequence[ScalarOrBall]) -> Iterator[tuple[ScalarOrBall, ...]]:
    for kept, weight in enumerate(weights):
        if not is_zero(weight):
            yield tuple(c if k == kept else 0 * c for k, c in enumerate(weights))


def _pieces(block: _Solved, as_fractions: bool) -> list[_Solved]:
    """Blocks with one coefficient each. The real fractions of a pair cannot be taken apart so."""
    if isinstance(block, Pole):
        return [replace(block, coefficients=weights) for weights in _one_by_one(block.coefficients)]
    if as_fractions:
        return [block]
    zeros = tuple(0 * c for c in block.even)
    cosines: list[_Solved] = [replace(block, even=weights, odd=zeros) for weights in _one_by_one(block.even)]
    return cosines + [replace(block, even=zeros, odd=weights) for weights in _one_by_one(block.odd)]


def _block_atoms(block: _Solved, start: acb, base: TimeBase, point: Point) -> Iterator[Atom[acb]]:
    for pole in [block] if isinstance(block, Pole) else block.poles():
        value = enclose(pole.value, point)
        polynomial = base.mode_polynomial(value, [enclose(c, point) for c in pole.coefficients])
        yield from (Atom(start, value, power, c) for power, c in enumerate(polynomial))


def _solved_blocks(term: Term, point: Point) -> Iterator[_Solved]:
    for block in term.blocks:
        if isinstance(block, Roots):
            yield from ball_blocks(block, current_bits() // 4, point)
        else:
            yield block


def _expected_of(term: Term, layout: Layout, point: Point, as_fractions: bool, digits: int) -> Iterator[RealTerm]:
    base, decimal = term.context.base, term.context.decimal
    start = enclose(term.delay, point)
    exact = Numerals(decimal=decimal)
    delayed = delay_factor(term.delay, base, exact)
    for order, weight in reversed(term.impulses):
        node = layout.impulse(term.delay, order, weight, exact)
        if as_fractions:
            node = tree.multiply([exact(weight), tree.raised(base.frequency, order), delayed])
        yield from real_terms([Atom(start, None, order, enclose(weight, point))], base, Source(node))
    for block in _solved_blocks(term, point):
        is_rough = is_ball(block.value if isinstance(block, Pole) else block.real)
        number = Numerals(digits, decimal) if is_rough else exact
        for piece in _pieces(block, as_fractions):
            if as_fractions:
                node = times(tree.add(block_terms(piece, layout, number, False)), delayed)
            else:
                node = layout.mode(term.delay, piece, number)
            yield from real_terms(_block_atoms(piece, start, base, point), base, Source(node))


def expected_terms(y: ExactSignal, point: Point, as_fractions: bool, digits: int) -> list[RealTerm]:
    """The true terms, spelled in time or as partial fractions."""
    layout = layout_of(y)
    found = added_up(x for term in layout.terms for x in _expected_of(term, layout, point, as_fractions, digits))
    return [term for term in found if not term.coefficient.contains(0)]
