"""The root locus of 1 + K·L for K ≥ 0, by the rules that are used to sketch it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from symresp.caching import cached_property
from symresp.control.analysis import Report, or_note, read_system
from symresp.control.damping_line import LocusPoint, on_ray, on_spiral
from symresp.control.loop import Loop
from symresp.control.margins import negative_crossings
from symresp.control.nyquist import ExactNyquist
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.system import ExactSystem
from symresp.model.transform import Transform
from symresp.printing.display import Printable
from symresp.printing.messages import describe, quote
from symresp.printing.results.notes import Note
from symresp.printing.style import PLAIN
from symresp.reading.arguments import Assume, Expression, SampleTime, SystemLike
from symresp.reading.constants import read_scalar
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar, parameter
from symresp.scalars.polynomials import Poly, evaluate
from symresp.scalars.properties import is_real
from symresp.scalars.signs import POSITIVE, Condition
from symresp.syntax import bridge, tree
from symresp.syntax.tree import Name, Node
from symresp.systems.numbers.roots import (
    all_roots,
    is_real_at,
    positive_roots,
    quotient_at,
    real_roots,
    sign_at,
    vanishes_at,
)
from symresp.systems.numbers.values import (
    INFINITY,
    MINUS_INFINITY,
    NOUGHT,
    UNITY,
    Exact,
    Value,
    affine,
    argument,
    order,
    parts,
    rising,
    strict_sign,
)
from symresp.systems.numbers.written import ValueWriter

if TYPE_CHECKING:
    import sympy

CENTROID, OMEGA, THETA = Name("sigma_a"), Name("omega"), Name("theta")


class Crossing(NamedTuple):
    """The gain and the frequency at which a branch meets the imaginary axis or the unit circle."""

    gain: Value
    frequency: Value


class Segment(NamedTuple):
    """A closed stretch of the real axis."""

    low: Value
    high: Value


class Directions(NamedTuple):
    """The angles, in degrees, of the branches at a complex pole or zero."""

    point: Value
    angles: tuple[Value, ...]


def without_gain(system: ExactSystem) -> tuple[ExactSystem, str]:
    """The loop without its factor K, and the name of the gain."""
    function = system.rational("a root locus")
    for name in sorted(function.parameters, key=lambda name: (name != "K", name)):
        rest = function.scaled(1 / parameter(name)).primitive
        if name[0] in "Kk" and name not in rest.parameters:
            if system.context.assumptions.sign(parameter(name)) == -1:
                raise InvalidError(f"the locus is that of {name} ≥ 0; for a negative gain, give -L and drop {name} < 0")
            return ExactSystem(Transform.of(rest), system.context), name
        if name == "K":
            raise InvalidError("K is the gain of the locus, so it must be a factor of L; write the loop as 1 + K·L = 0")
    return system, "K"


@dataclass(frozen=True, eq=False)
class ExactLocus(Loop):
    """The system is the loop without its gain."""

    gain_name: str = "K"
    zeta: Scalar | None = None  # a damping whose points are shown too

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.reduced.bottom.degree():
            raise InvalidError("the loop has no pole that moves with the gain, so it has no root locus")

    @cached_property
    def sign(self) -> int:
        """1 for the rule of 180°, and -1 for that of 0°."""
        return strict_sign(self.function.lead, self.assumptions)

    @property
    def centroid(self) -> Value | None:
        if not self.function.relative_degree:
            return None
        zeros, poles = (-p[p.degree() - 1] / p.leading_coefficient() if p.degree() else fmpq(0) for p in self.reduced)
        return Exact((poles - zeros) / self.function.relative_degree)

    @property
    def angles(self) -> list[Value]:
        count = self.function.relative_degree
        return [Exact(fmpq(360 * k + (180 if self.sign > 0 else 0), count)) for k in range(count)]

    @cached_property
    def real_axis(self) -> list[Segment]:
        """Where N·D ≤ 0."""
        top, bottom = self.reduced
        found: list[Segment] = []
        high: Value = INFINITY
        is_inside = self.sign < 0
        for x, multiplicity in reversed(real_roots(top * bottom, self.assumptions)):
            if not is_inside:
                high = x
            goes_on = is_inside != bool(multiplicity % 2)
            if not goes_on:
                found.append(Segment(x, high))
            is_inside = goes_on
        return ([Segment(MINUS_INFINITY, high)] if is_inside else []) + found[::-1]

    @property
    def stationary(self) -> Poly:
        """The numerator of dK/ds."""
        top, bottom = self.reduced
        return top * bottom.derivative() - top.derivative() * bottom

    def gain_if_on_locus(self, x: Value, is_real_point: bool) -> Value | None:
        """K = -D/N at a scalar or an algebraic point, if that is finite, real and not negative."""
        top, bottom = self.reduced
        if vanishes_at(top, x):
            return None
        if is_real_point:
            return quotient_at(-bottom, top, x) if sign_at(top * bottom, x, self.assumptions) <= 0 else None
        if not is_real_at(-bottom, top, x):
            return None
        gain, _ = parts(quotient_at(-bottom, top, x))
        return gain if order(gain, NOUGHT, self.assumptions) >= 0 else None

    @cached_property
    def breakaways(self) -> list[LocusPoint]:
        found = []
        for root in all_roots(self.stationary, self.assumptions):
            gain = self.gain_if_on_locus(root.value, root.conjugate is None)
            found += [] if gain is None else [LocusPoint(gain, x) for x in root.values]
        return rising(((parts(one.point), one) for one in found), self.assumptions)

    @property
    def runs_along_axis(self) -> bool:
        """Whether L is real at all frequencies. The crossings are then where branches join or leave the axis."""
        return self.axis.imaginary.is_zero()

    @cached_property
    def crossings(self) -> list[Crossing]:
        places = self.axis.size_slope if self.runs_along_axis else self.axis.imaginary
        found = [Crossing(gain, omega) for omega, gain in negative_crossings(self, places) if omega is not INFINITY]
        return rising(((one, one) for one in found), self.assumptions)

    def _directions(self, own: Poly, other: Poly) -> list[Directions]:
        """Near a root p of multiplicity m, (s - p)ᵐ has the angle of -other/own⁽ᵐ⁾."""
        found = []
        for root in all_roots(own, self.assumptions):
            derivative = own
            for _ in range(root.multiplicity):
                derivative = derivative.derivative()
            for x in root.values if root.conjugate else ():
                value = quotient_at(-other, derivative, x)
                if value.exact is None and is_real_at(-other, derivative, x):
                    value = Exact(fmpq(order(parts(value)[0], NOUGHT, self.assumptions)))
                found.append(Directions(x, self._shares(argument(value, self.assumptions), root.multiplicity)))
        return rising(((parts(one.point), one) for one in found), self.assumptions)

    def _shares(self, angle: Value, count: int) -> tuple[Value, ...]:
        """The angles in (-180, 180] of which this one is `count` times."""
        is_positive = count % 2 == 0 and order(angle, NOUGHT, self.assumptions) > 0
        first = -((count - 1) // 2) - is_positive
        return tuple(affine(angle, fmpq(1, count), fmpq(360 * k, count)) for k in range(first, first + count))

    @cached_property
    def departures(self) -> list[Directions]:
        return self._directions(self.reduced.bottom, self.reduced.top)

    @cached_property
    def arrivals(self) -> list[Directions]:
        return self._directions(self.reduced.top, self.reduced.bottom)

    def gain_at(self, point: Scalar) -> Value:
        top, bottom = (evaluate(p, point) for p in self.reduced)
        if not top:
            return INFINITY
        gain = -bottom / top
        if is_real(gain) and strict_sign(gain, self.assumptions) >= 0:
            return Exact(gain)
        lacking = ValueWriter(self.context, PLAIN).brief(argument(Exact(gain), self.assumptions), is_angle=True)
        raise InvalidError(
            f"{describe(point)} is not on the locus: the angle of L there lacks {quote(lacking)} to make 180°"
        )

    def with_damping(self, zeta: Scalar) -> list[LocusPoint]:
        """The upper points with K > 0 that have this damping, by rising gain. For ζ = 1 they are double roots."""
        if not is_real(zeta) or self.assumptions.sign(1 - zeta * zeta) == -1 or zeta == -1:
            raise InvalidError(f"the damping of a pair of poles lies in (-1, 1], unlike {describe(zeta)}")
        if not self.is_discrete:
            found = on_ray(self, zeta)
        elif zeta == 1:
            places = positive_roots(self.stationary, self.assumptions)
            places = [x for x in places if order(x, UNITY, self.assumptions) < 0]
            gains = [(self.gain_if_on_locus(x, True), x) for x in places]
            found = [LocusPoint(gain, x) for gain, x in gains if gain is not None and gain != NOUGHT]
        elif not zeta:
            found = [LocusPoint(gain, self.point_at(omega)) for gain, omega in self.crossings if omega != NOUGHT]
        else:
            found = on_spiral(self, zeta)
        return rising((((one.gain,), one) for one in found), self.assumptions)

    @cached_property
    def chosen(self) -> list[LocusPoint]:
        return [] if self.zeta is None else self.with_damping(self.zeta)

    @cached_property
    def with_gain(self) -> ExactNyquist:
        """The loop K·L."""
        gain = parameter(self.gain_name)
        function, positive = self.function.scaled(gain), self.assumptions.given([Condition(gain, POSITIVE)])
        return ExactNyquist(ExactSystem(Transform.of(function), replace(self.context, assumptions=positive)))

    def segments_tree(self, write: ValueWriter) -> Node:
        """The stretches of the real axis as inequalities."""
        variable, pieces = self.system.base.frequency, []
        for low, high in self.real_axis:
            if low is high:
                pieces.append(tree.Relation((variable, write.brief(low)), ("=",)))
            elif high is INFINITY and low is not MINUS_INFINITY:
                pieces.append(tree.Relation((variable, write.brief(low)), ("≥",)))
            else:
                ends = [*([] if low is MINUS_INFINITY else [write.brief(low)]), variable, write.brief(high)]
                pieces.append(tree.Relation(tuple(ends), ("<" if high is INFINITY else "≤",) * (len(ends) - 1)))
        return tree.call("or", *pieces)

    def _axis_lines(self, write: ValueWriter) -> Iterator[Printable]:
        yield Note(("real axis:", self.segments_tree(write) if self.real_axis else "none"))

    def _asymptote_lines(self, write: ValueWriter) -> Iterator[Printable]:
        if self.centroid is None:
            yield Note(("asymptotes: none",))
            return
        angles = tree.call("list", *(write.brief(angle, is_angle=True) for angle in self.angles))
        yield Note(("asymptotes:", angles, "from", write.relation(CENTROID, self.centroid)))

    def _breakaway_lines(self, write: ValueWriter) -> Iterator[Printable]:
        for gain, point in self.breakaways:
            place = write.relation(self.system.base.frequency, point)
            yield Note(("breakaway:", place, "at", write.relation(Name(self.gain_name), gain)))

    def _crossing_lines(self, write: ValueWriter) -> Iterator[Printable]:
        boundary = "unit circle" if self.is_discrete else "imaginary axis"
        if self.runs_along_axis:
            yield Note((f"a branch that reaches the {boundary} runs along it",))
        for gain, omega in self.crossings:
            yield Note((f"{boundary}:", write.relation(OMEGA, omega), "at", write.relation(Name(self.gain_name), gain)))

    def _direction_lines(self, write: ValueWriter) -> Iterator[Printable]:
        for words, found in (("departure from", self.departures), ("arrival at", self.arrivals)):
            for point, angles in found:
                if order(parts(point)[1], NOUGHT, self.assumptions) > 0:
                    yield from (
                        Note((words, write.brief(point), "with", write.relation(THETA, x, True))) for x in angles
                    )

    def _chosen_lines(self, write: ValueWriter) -> Iterator[Printable]:
        if self.zeta is None:
            return
        damping = write.relation(Name("zeta"), Exact(self.zeta))
        if not self.chosen:
            yield Note(("no gain gives", damping))
        for gain, point in self.chosen:
            place = tree.Relation((self.system.base.frequency, write.decimals(point)), ("≈",))
            yield Note((damping, "at", write.relation(Name(self.gain_name), gain), "with", place))

    def lines(self, write: ValueWriter) -> list[Printable]:
        return [
            *or_note("real axis", lambda: self._axis_lines(write)),
            *or_note("asymptotes", lambda: self._asymptote_lines(write)),
            *or_note("breakaways", lambda: self._breakaway_lines(write)),
            *or_note("crossings", lambda: self._crossing_lines(write)),
            *or_note("angles", lambda: self._direction_lines(write)),
            *or_note("damping", lambda: self._chosen_lines(write)),
            *self.with_gain.verdict_lines(write),
            *self.notes(),
        ]


class RootLocus(Report[ExactLocus]):
    """The features of the root locus of 1 + K·L, for K ≥ 0. Angles are in degrees."""

    @property
    def centroid(self) -> sympy.Expr | None:
        """Where the asymptotes meet, or None if there are none."""
        return self._optional(self._model.centroid)

    @property
    def angles(self) -> tuple[sympy.Expr, ...]:
        """The angles of the asymptotes, rising in [0, 360)."""
        return self._all(self._model.angles)

    @cached_property
    def breakaways(self) -> tuple[sympy.Expr, ...]:
        """Every multiple root with K ≥ 0, by real and then by imaginary part."""
        return self._all(one.point for one in self._model.breakaways)

    @cached_property
    def crossings(self) -> tuple[tuple[sympy.Expr, ...], ...]:
        """(K, ω) where a branch meets the imaginary axis or the unit circle, by rising K > 0."""
        return tuple(map(self._all, self._model.crossings))

    def _by_point(self, found: list[Directions]) -> dict[sympy.Expr, sympy.Expr | tuple[sympy.Expr, ...]]:
        return {self._sympy(x): self._all(angles) if angles[1:] else self._sympy(angles[0]) for x, angles in found}

    @property
    def departures(self) -> dict[sympy.Expr, sympy.Expr | tuple[sympy.Expr, ...]]:
        """The angle at which a branch leaves each complex pole. A multiple pole has a tuple of them."""
        return self._by_point(self._model.departures)

    @property
    def arrivals(self) -> dict[sympy.Expr, sympy.Expr | tuple[sympy.Expr, ...]]:
        """The angle, seen from each complex zero, at which a branch arrives."""
        return self._by_point(self._model.arrivals)

    @cached_property
    def real_axis(self) -> sympy.Set:
        """The closed set of the real axis that belongs to the locus."""
        sympy = bridge.sympy()
        return sympy.Union(*(sympy.Interval(*self._all(segment)) for segment in self._model.real_axis))

    def gain_at(self, s0: Expression) -> sympy.Expr:
        """The gain that puts a pole at this point. A point off the locus is refused, with the angle that it lacks."""
        return self._sympy(self._model.gain_at(read_scalar(s0, Scope(self._model.context))))

    def gain_for(self, *, zeta: Expression) -> sympy.Expr | None:
        """The least positive gain that gives a pair of poles this damping, or None if none does."""
        found = self._model.with_damping(read_scalar(zeta, Scope(self._model.context)))
        return self._optional(found[0].gain if found else None)


def locus_of(system: ExactSystem, zeta: Expression | None = None) -> RootLocus:
    """The root locus of a model, with the points of one damping if that is given."""
    if system.transform.top.has_delays:
        raise UnsupportedError(
            "a delay gives the root locus infinitely many branches; use the margins or Nyquist's criterion, "
            "or replace the delay by a rational approximation, such as (2 - τs)/(2 + τs)"
        )
    damping = None if zeta is None else read_scalar(zeta, Scope(system.context))
    return RootLocus(ExactLocus(*without_gain(system), damping))


def rlocus(L: SystemLike, *, assume: Assume = None, dt: SampleTime = None) -> RootLocus:
    """The root locus of 1 + K·L for K ≥ 0, in s or z. A factor K in L is the gain itself.

    >>> import symresp as sr
    >>> sr.rlocus("1/(s(s+2)(s+4))").crossings
    ((48, 2*sqrt(2)),)
    """
    return locus_of(read_system(L, assume, dt))
