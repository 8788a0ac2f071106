"""Gain and phase margins, at every crossover."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from symresp import limits
from symresp.caching import cached_property
from symresp.control.analysis import Report, or_note, read_system
from symresp.control.loop import Loop
from symresp.control.nyquist import ExactNyquist
from symresp.errors import InvalidError
from symresp.printing.display import Cell, Printable, Table
from symresp.printing.results.notes import Note
from symresp.reading.arguments import Assume, SampleTime, SystemLike
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import ONE, Poly, X, evaluate
from symresp.scalars.properties import PI
from symresp.syntax import tree
from symresp.syntax.tree import Name, Node
from symresp.systems.numbers.roots import positive_roots, quotient_at, sign_at_positive
from symresp.systems.numbers.values import (
    DEGREE,
    FIRST,
    INFINITY,
    NOUGHT,
    SECOND,
    UNITY,
    Exact,
    Formula,
    Value,
    affine,
    direction,
    order,
    quotient,
    rising,
    slope_of,
    square_root,
    strict_sign,
)
from symresp.systems.numbers.written import ValueWriter

if TYPE_CHECKING:
    import sympy

GM, PM, PHASE_CROSSOVER, GAIN_CROSSOVER = Name("GM"), Name("PM"), Name("omega_pc"), Name("omega_gc")


class Crossover(NamedTuple):
    """A frequency, and the gain margin as a ratio or the phase margin in degrees there."""

    frequency: Value
    margin: Value


def decibels(ratio: Value) -> Value:
    """20·log₁₀ of a positive ratio."""
    if ratio == UNITY or ratio is INFINITY:
        return NOUGHT if ratio == UNITY else ratio
    top = tree.multiply([tree.integer(20), tree.call("log", FIRST)])
    return Formula(tree.Ratio(top, tree.call("log", tree.integer(10))), (ratio,))


def _ends(loop: Loop) -> list[tuple[Value, Scalar]]:
    """The values of x at the ends of the axis, and of the loop there, where it is finite."""
    ends = [(NOUGHT, loop.at_start), (INFINITY, None if loop.delay else loop.at_end)]
    return [(x, value) for x, value in ends if value is not None]


def negative_crossings(loop: Loop, places: Poly) -> list[Crossover]:
    """Where the rational loop is real and negative, among the ends of the axis and the roots of a polynomial in x."""
    real, below = loop.axis.real, loop.axis.below
    found: list[tuple[Value, Value]] = [
        (x, Exact(-1 / value)) for x, value in _ends(loop) if strict_sign(value, loop.assumptions) < 0
    ]
    inner = [x for x in positive_roots(places, loop.assumptions) if sign_at_positive(real, x, loop.assumptions) < 0]
    place = sum(x == NOUGHT for x, _ in found)
    found[place:place] = [(x, quotient_at(-below, real, x)) for x in inner]
    return [Crossover(loop.frequency(x), margin) for x, margin in found]


def inverse_size(loop: Loop, omega: Value) -> Value:
    """1/|L| at a frequency, in continuous time."""
    below, above = (evaluate(p, X * X) for p in (loop.axis.below, loop.axis.above))
    return square_root(quotient_at(below, above, omega), loop.assumptions)


def angle_from_minus_one(loop: Loop, x: Value) -> Value:
    """The angle of minus the rational part, in degrees, at a positive x that is no pole or zero."""
    real, imaginary = loop.axis.real, loop.axis.imaginary
    rise, run = (-sign_at_positive(p, x, loop.assumptions) for p in (imaginary, real))
    if not rise or not run:
        return direction(rise, run, NOUGHT)
    return direction(rise, run, slope_of(quotient_at(X * imaginary * imaginary, real * real, x), loop.assumptions))


@dataclass(frozen=True, eq=False)
class ExactMargins(ExactNyquist):
    """The margins of a loop."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.axis.above == self.axis.below:
            raise InvalidError("the gain of this loop is 1 at every frequency, so it has no gain crossover of its own")

    @property
    def is_real_throughout(self) -> bool:
        """Whether L is real at all frequencies, as 4/s² is."""
        return not self.delay and self.axis.imaginary.is_zero()

    @cached_property
    def unit_gains(self) -> list[Value]:
        """The positive values of x at which |L| = 1."""
        return positive_roots(self.axis.above - self.axis.below, self.assumptions)

    def _delayed_gain_margins(self) -> list[Crossover]:
        """Past the last turn of |L| and its last crossover, each margin is further from 1 or each is nearer."""
        found = negative_crossings(self, ONE)
        slope = self.axis.size_slope
        turns = [square_root(x, self.assumptions) for x in positive_roots(slope, self.assumptions)]
        excess = self.axis.above - self.axis.below
        ends_above = strict_sign(excess.leading_coefficient(), self.assumptions)
        nears_one = not slope.is_zero() and strict_sign(slope.leading_coefficient(), self.assumptions) != ends_above
        turns += [square_root(x, self.assumptions) for x in self.unit_gains[-1:]]
        for omega in self.phase.frequencies_at(fmpq(1)):
            limits.CROSSOVERS.check(len(found))
            found.append(Crossover(omega, inverse_size(self, omega)))
            if all(order(omega, turn, self.assumptions) >= 0 for turn in turns):
                break
        if nears_one:
            limit = square_root(Exact(self.function.lead**-2), self.assumptions)
            found.append(Crossover(INFINITY, limit))
        return found

    @cached_property
    def gain_margins(self) -> list[Crossover]:
        if self.delay:
            return self._delayed_gain_margins()
        if not self.is_real_throughout:
            return negative_crossings(self, self.axis.imaginary)
        slope = self.axis.size_slope  # on a band, the margin is nearest to 1 at L = -1, at a turn or at an end
        return negative_crossings(self, (self.axis.real + self.axis.below) * (ONE if slope.is_zero() else slope))

    def _phase_margin_at(self, x: Value) -> Value:
        angle = angle_from_minus_one(self, x)
        if not self.delay:
            return angle
        omega = square_root(x, self.assumptions)
        if angle.exact is not None and omega.exact is not None:
            angle = Exact(angle.exact - self.delay * omega.exact * 180 / PI)
        else:
            lag = tree.Neg(tree.Ratio(SECOND, DEGREE))
            angle = Formula(tree.add([FIRST, lag]), (angle, affine(omega, self.delay)))
        turns = 0 if angle.parameters else max(0, int((-180 - float(angle)) // 360) - 1)
        while order(angle, Exact(fmpq(-180 - 360 * turns)), self.assumptions) <= 0:
            turns += 1
        return affine(angle, fmpq(1), fmpq(360 * turns))

    @cached_property
    def phase_margins(self) -> list[Crossover]:
        found = [(x, self._phase_margin_at(x)) for x in self.unit_gains]
        for x, value in _ends(self):
            if not strict_sign(value * value - 1, self.assumptions):
                found.insert(len(found) if x is INFINITY else 0, (x, Exact(fmpq(180 if value == 1 else 0))))
        return [Crossover(self.frequency(x), margin) for x, margin in found]

    @cached_property
    def nearest_gain(self) -> Crossover | None:
        """The phase crossover with the least |log GM|."""
        if len(self.gain_margins) < 2:
            return next(iter(self.gain_margins), None)

        def distance(margin: Value) -> Value:
            return margin if order(margin, UNITY, self.assumptions) >= 0 else quotient(UNITY, margin)

        return rising((((distance(one.margin),), one) for one in self.gain_margins), self.assumptions)[0]

    @cached_property
    def nearest_phase(self) -> Crossover | None:
        """The gain crossover with the least |PM|."""
        if len(self.phase_margins) < 2:
            return next(iter(self.phase_margins), None)

        def distance(margin: Value) -> Value:
            return affine(margin, fmpq(order(margin, NOUGHT, self.assumptions)))

        return rising((((distance(one.margin),), one) for one in self.phase_margins), self.assumptions)[0]

    def gain_cells(self, crossover: Crossover, write: ValueWriter) -> list[Cell]:
        """GM = …, its decibels, and its frequency."""
        cells: list[Cell] = [write.relation(GM, crossover.margin)]
        if not crossover.margin.parameters:
            cells += ["or", write.decimals(decibels(crossover.margin)), "dB"]
        return [*cells, "at", write.relation(PHASE_CROSSOVER, crossover.frequency)]

    def _gain_lines(self, write: ValueWriter) -> Iterator[Printable]:
        if self.nearest_gain is None:
            yield Note((write.relation(GM, INFINITY), "as there is no phase crossover"))
            return
        yield Note(tuple(self.gain_cells(self.nearest_gain, write)))
        if self.is_real_throughout:
            yield Note(("the phase is -180° on a whole band of frequencies",))
        if len(self.gain_margins) > 1:
            yield _table(GM, [(write.brief(omega), write.brief(margin)) for omega, margin in self.gain_margins])

    def _phase_lines(self, write: ValueWriter) -> Iterator[Printable]:
        if self.nearest_phase is None:
            yield Note((write.relation(PM, INFINITY), "as there is no gain crossover"))
            return
        omega, margin = self.nearest_phase
        yield Note((write.relation(PM, margin, True), "at", write.relation(GAIN_CROSSOVER, omega)))
        if len(self.phase_margins) > 1:
            yield _table(PM, [(write.brief(omega), write.brief(margin, True)) for omega, margin in self.phase_margins])

    def lines(self, write: ValueWriter) -> list[Printable]:
        return [
            *or_note("GM", lambda: self._gain_lines(write)),
            *or_note("PM", lambda: self._phase_lines(write)),
            *self.verdict_lines(write),
            *self.notes(),
        ]


def _table(label: Node, rows: list[tuple[Node, Node]]) -> Table:
    return Table((Name("omega"), label), tuple(rows))


class Margins(Report[ExactMargins]):
    """The margins that are nearest to instability. It unpacks as GM, PM, and the phase and the gain crossover."""

    @cached_property
    def gain_margin(self) -> sympy.Expr:
        """The factor on the gain that takes the curve through -1, or ∞ if there is none."""
        nearest = self._model.nearest_gain
        return self._sympy(nearest.margin if nearest else INFINITY)

    @cached_property
    def phase_margin(self) -> sympy.Expr:
        """In degrees, in (-180, 180], or ∞ if the gain is never 1."""
        nearest = self._model.nearest_phase
        return self._sympy(nearest.margin if nearest else INFINITY)

    @cached_property
    def phase_crossover(self) -> sympy.Expr | None:
        """The frequency of the gain margin."""
        nearest = self._model.nearest_gain
        return self._optional(nearest.frequency if nearest else None)

    @cached_property
    def gain_crossover(self) -> sympy.Expr | None:
        """The frequency of the phase margin."""
        nearest = self._model.nearest_phase
        return self._optional(nearest.frequency if nearest else None)

    @cached_property
    def gain_margins(self) -> tuple[tuple[sympy.Expr, ...], ...]:
        """(ω, GM) at each phase crossover. With a delay, it stops at the last that could be the nearest."""
        return tuple(map(self._all, self._model.gain_margins))

    @cached_property
    def phase_margins(self) -> tuple[tuple[sympy.Expr, ...], ...]:
        """(ω, PM) at each gain crossover."""
        return tuple(map(self._all, self._model.phase_margins))

    @property
    def stable(self) -> bool:
        """Whether every mode of the closed loop decays, which the margins alone do not tell."""
        return self._model.stable

    def __iter__(self) -> Iterator[sympy.Expr | None]:
        return iter((self.gain_margin, self.phase_margin, self.phase_crossover, self.gain_crossover))


def margin(L: SystemLike, *, assume: Assume = None, dt: SampleTime = None) -> Margins:
    """The gain and phase margins of the loop L in negative feedback. L is in s or z, and may have a delay.

    >>> import symresp as sr
    >>> sr.margin("30/(s(s+2)(s+5))")
    GM = 7/3 or 7.35954 dB at ω_pc = √10 ≈ 3.16228
    PM ≈ 23.6516° at ω_gc ≈ 1.98134
    the closed loop is stable
    """
    return Margins(ExactMargins(read_system(L, assume, dt)))
