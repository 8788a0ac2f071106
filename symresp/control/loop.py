"""`Loop`: a proper open loop L in negative feedback, and its values along the frequency axis."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.algebra.unit_circle import to_half_plane
from symresp.caching import cached_property
from symresp.control.analysis import Analysis
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.system import Delayed, ExactSystem
from symresp.model.transform import Transform
from symresp.printing.results.notes import Note
from symresp.printing.values.scalar_trees import condition_tree, scalar_tree
from symresp.scalars.field import Scalar, parameter
from symresp.scalars.generators import parameters_of
from symresp.scalars.polynomials import Poly, X, coefficients_of, gcd, poly, reflect
from symresp.scalars.properties import PI, J
from symresp.scalars.signs import POSITIVE, Assumptions, Condition
from symresp.syntax import tree
from symresp.syntax.fractions import times
from symresp.systems.numbers.roots import quotient_at
from symresp.systems.numbers.values import FIRST, INFINITY, Exact, Formula, Value, affine, half_turns_of, square_root
from symresp.systems.stability import ExactStability


class Fraction(NamedTuple):
    """A quotient of polynomials."""

    top: Poly
    bottom: Poly


def _in_square(p: Poly, start: int) -> Poly:
    """The even or the odd part of p(jω), over jω if it is odd, as a polynomial in ω²."""
    return reflect(poly(coefficients_of(p)[start::2]))


class AxisParts(NamedTuple):
    """N(jν)/D(jν) = (real + jν·imaginary)/below and |N|² = above, as polynomials in x = ν²."""

    real: Poly
    imaginary: Poly
    above: Poly
    below: Poly

    @staticmethod
    def of(top: Poly, bottom: Poly) -> AxisParts:
        cross = top * reflect(bottom)
        above, below = (_in_square(p * reflect(p), 0) for p in (top, bottom))
        return AxisParts(_in_square(cross, 0), _in_square(cross, 1), above, below)

    @property
    def size_slope(self) -> Poly:
        """A polynomial with the sign of the slope of |N/D|."""
        return self.above.derivative() * self.below - self.above * self.below.derivative()


@dataclass(frozen=True, eq=False)
class AxisAnalysis(Analysis):
    """An analysis along the frequency axis. There ν is ω, or tan(ωT/2) in discrete time, and x is ν²."""

    @cached_property
    def term(self) -> Delayed:
        term = self.system.single_term("this analysis")
        if not term.function.is_real:
            raise UnsupportedError("this analysis needs a system with real coefficients")
        return term

    @property
    def function(self) -> RationalFunction:
        """The rational part as it was written, with any common factors."""
        return self.term.function

    @property
    def delay(self) -> Scalar:
        return self.term.delay

    @property
    def is_discrete(self) -> bool:
        return self.system.base.is_discrete

    @cached_property
    def cancelled(self) -> Poly:
        """The factor that the numerator and the denominator share."""
        return gcd(self.function.num, self.function.den)

    @cached_property
    def reduced(self) -> Fraction:
        """The rational part in lowest terms, in s or z."""
        return Fraction(self.function.num // self.cancelled, self.function.den // self.cancelled)

    @cached_property
    def mapped(self) -> Fraction:
        """The same in s, or in w = (z - 1)/(z + 1)."""
        if not self.is_discrete:
            return self.reduced
        degree = max(p.degree() for p in self.reduced)
        return Fraction(*(to_half_plane(p) * (1 - X) ** (degree - p.degree()) for p in self.reduced))

    @cached_property
    def axis(self) -> AxisParts:
        return AxisParts.of(*self.mapped)

    @property
    def at_start(self) -> Scalar | None:
        """The value at the frequency 0, or None at a pole."""
        top, bottom = self.mapped
        return top[0] / bottom[0] if bottom[0] else None

    @property
    def at_end(self) -> Scalar | None:
        """The rational part at the frequency ∞ or π/T, or None at a pole."""
        top, bottom = self.mapped
        return top[bottom.degree()] / bottom.leading_coefficient() if top.degree() <= bottom.degree() else None

    def frequency(self, x: Value) -> Value:
        """The frequency ω at this value of x."""
        nu = square_root(x, self.assumptions)
        if not self.is_discrete:
            return nu
        period = self.system.base.time_unit
        half_turns = fmpq(1, 2) if x is INFINITY else half_turns_of(nu)
        if half_turns is not None:
            return Exact(2 * PI * half_turns / period)
        return Formula(times(scalar_tree(1 / period), tree.call("acos", FIRST)), (quotient_at(1 - X, 1 + X, x),))

    def point_at(self, omega: Value) -> Value:
        """jω, or exp(jωT)."""
        point = affine(omega, J * self.system.base.time_unit)
        return Formula(tree.call("exp", FIRST), (point,)) if self.is_discrete else point


@dataclass(frozen=True, eq=False)
class Loop(AxisAnalysis):
    """A loop whose closed-loop poles are the zeros of 1 + L."""

    def __post_init__(self) -> None:
        if not self.function:
            raise InvalidError("the loop is zero, so there is no feedback to analyse")
        if self.function.relative_degree < 0:
            raise InvalidError("the loop is improper: it has more zeros than poles; add the poles that limit its gain")

    @cached_property
    def _positive_gain(self) -> list[Condition]:
        """A parameter that is only a factor of the gain is positive, unless something is assumed of it."""
        if not self.function.parameters:
            return []
        function = self.function.primitive
        shape = RationalFunction(1, function.top, function.bottom)
        free = parameters_of([function.gain]) - shape.parameters - self.context.assumptions.parameters
        return [Condition(parameter(name), POSITIVE) for name in sorted(free)]

    @cached_property
    def assumptions(self) -> Assumptions:
        return self.context.assumptions.given(self._positive_gain)

    def notes(self) -> list[Note]:
        """What the analysis takes for granted."""
        notes = [Note(("taking", condition_tree(condition))) for condition in self._positive_gain]
        if self.cancelled.degree() > 0:
            notes.append(Note(("a pole that cancels against a zero stays a pole of the closed loop",)))
        return notes

    @cached_property
    def characteristic(self) -> Poly:
        """The closed loop's denominator, for a loop without a delay."""
        total = self.function.num + self.function.den
        if total.is_zero():
            raise InvalidError("the loop has no solution: 1 + L is zero")
        return total

    @cached_property
    def closed(self) -> ExactStability:
        """Routh's test of the closed loop, for a loop without a delay."""
        context = replace(self.context, assumptions=self.assumptions)
        return ExactStability(ExactSystem(Transform.of(RationalFunction.of(self.characteristic) ** -1), context))
