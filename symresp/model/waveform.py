"""Functions of time as sums of modes that are switched on at given times, and impulses."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from math import comb
from typing import NamedTuple, Protocol

from flint import fmpq

from symresp import limits
from symresp.algebra.factoring import pair_conjugates
from symresp.algebra.rational import RationalFunction, check_size
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.continuous import CONTINUOUS
from symresp.model.terms import Mode
from symresp.model.time_base import TimeBase
from symresp.model.transform import DelaySum
from symresp.scalars.field import Scalar, parameter
from symresp.scalars.generators import parameters_of
from symresp.scalars.nought import NOUGHT
from symresp.scalars.polynomials import ZERO, Poly, X, evaluate, inverse_modulo, poly
from symresp.scalars.properties import as_fraction_in, conjugate

Smooth = Mapping[Scalar, Poly]  # a sum of modes: the polynomial in time of each pole
Start = Scalar | None  # None for a piece that holds at all times, before 0 too
ORIGIN = NOUGHT


class Timeline(Protocol):
    """Decides the order of times, which may be symbolic."""

    base: TimeBase

    def order(self, first: Scalar, second: Scalar) -> int:
        """Return -1, 0 or 1 as the first time is before, at or after the second. Symbolic times may still meet."""

    def is_later(self, first: Scalar, second: Scalar) -> bool:
        """Whether the first is strictly after the second."""


class ImpulseAt(NamedTuple):
    """The derivative of δ of this order, at this time."""

    time: Scalar
    order: int


def _collect(terms: Iterable[tuple[Scalar, Poly]]) -> Smooth:
    total: dict[Scalar, Poly] = {}
    for pole, p in terms:
        total[pole] = total[pole] + p if pole in total else p
    nonzero = {pole: p for pole, p in total.items() if not p.is_zero()}
    limits.DEGREE.check(sum(p.degree() + 1 for p in nonzero.values()))
    return nonzero


def _product(left: Smooth, right: Smooth, base: TimeBase) -> Smooth:
    longest = [max(side.values(), key=lambda p: p.degree()) for side in (left, right)]
    check_size(tuple((p, 1) for p in longest))
    return _collect((base.pole_of_product(p, q), f * g) for p, f in left.items() for q, g in right.items())


def _derivative(smooth: Smooth) -> Smooth:
    return _collect((pole, p.derivative() + p * pole) for pole, p in smooth.items())


def value_at(smooth: Smooth, time: Scalar, base: TimeBase) -> Scalar:
    return sum((evaluate(p, time) * base.growth(pole, time) for pole, p in smooth.items()), fmpq(0))


def derivatives_at(smooth: Smooth, time: Scalar, count: int, base: TimeBase = CONTINUOUS) -> list[Scalar]:
    """The value and then the derivatives, which only continuous time has."""
    values = []
    for _ in range(count):
        values.append(value_at(smooth, time, base))
        smooth = _derivative(smooth)
    return values


def shifted(smooth: Smooth, start: Scalar, base: TimeBase) -> Smooth:
    """A sum of modes, rewritten in the time elapsed since `start`."""
    if not start:
        return smooth
    return {pole: evaluate(p, poly([start, 1])) * base.growth(pole, start) for pole, p in smooth.items()}


def _later(first: Start, second: Start, timeline: Timeline) -> Start:
    if first is None:
        return second
    if second is None or timeline.order(first, second) >= 0:
        return first
    return second


@dataclass(frozen=True)
class Waveform:
    """The pieces are in absolute time. A step is 1 at its own edge, also where an impulse meets it."""

    pieces: Mapping[Start, Smooth] = field(default_factory=dict)
    impulses: Mapping[ImpulseAt, Scalar] = field(default_factory=dict)
    has_past: bool = False  # it says what holds before 0, as u(-t) does
    roots: Mapping[str, Poly] = field(default_factory=dict)  # a pole of this name runs over the roots of this

    @staticmethod
    def term(polynomial: Poly, pole: Scalar, start: Start = None) -> Waveform:
        """A waveform that consists of one mode."""
        if polynomial.is_zero():
            return Waveform()
        return Waveform({start: {pole: polynomial}})

    @staticmethod
    def constant(value: Scalar, base: TimeBase, start: Start = None) -> Waveform:
        return Waveform.term(ZERO + value, base.constant_pole, start)

    @staticmethod
    def sum(waves: list[Waveform]) -> Waveform:
        grouped: dict[Start, list[tuple[Scalar, Poly]]] = {}
        impulses: dict[ImpulseAt, Scalar] = {}
        for wave in waves:
            for start, smooth in wave.pieces.items():
                grouped.setdefault(start, []).extend(smooth.items())
            for place, weight in wave.impulses.items():
                impulses[place] = impulses.get(place, 0) + weight
        limits.DELAY_TERMS.check(len(grouped) - 1)
        limits.DELAY_TERMS.check(len({place.time for place in impulses}))
        pieces = {start: _collect(terms) for start, terms in grouped.items()}
        return Waveform(
            {start: smooth for start, smooth in pieces.items() if smooth},
            {place: weight for place, weight in impulses.items() if weight},
            any(wave.has_past for wave in waves),
            {name: q for wave in waves for name, q in wave.roots.items()},
        )

    def scaled(self, factor: Scalar) -> Waveform:
        if not factor:
            return Waveform(has_past=self.has_past)
        pieces = {start: {pole: p * factor for pole, p in smooth.items()} for start, smooth in self.pieces.items()}
        impulses = {place: weight * factor for place, weight in self.impulses.items()}
        return replace(self, pieces=pieces, impulses=impulses)

    def __sub__(self, other: Waveform) -> Waveform:
        return Waveform.sum([self, other.scaled(fmpq(-1))])

    @property
    def lasting(self) -> Smooth:
        """The piece that holds at all times."""
        return self.pieces.get(None, {})

    def single_mode(self, base: TimeBase) -> Mode | None:
        """The waveform as one mode that holds at all times, or None if it is not one."""
        is_switched = any(start is not None for start in self.pieces)
        if self.impulses or is_switched or len(self.lasting) > 1:
            return None
        pole, polynomial = next(iter(self.lasting.items()), (base.constant_pole, ZERO))
        return Mode(pole, polynomial)

    def times(self, other: Waveform, timeline: Timeline) -> Waveform:
        """The product in time."""
        if self.impulses and other.impulses and not timeline.base.is_discrete:
            raise InvalidError("a product of impulses has no meaning")
        if self.roots and other.roots:
            raise UnsupportedError("a product of sums over roots is not supported")
        limits.TERMS.check(10 * _size(self) * _size(other))
        parts = [Waveform(has_past=self.has_past or other.has_past, roots={**self.roots, **other.roots})]
        for first, left in self.pieces.items():
            for second, right in other.pieces.items():
                parts.append(Waveform({_later(first, second, timeline): _product(left, right, timeline.base)}))
        shared = self.impulses.keys() & other.impulses.keys()  # unit samples
        parts.append(Waveform(impulses={place: self.impulses[place] * other.impulses[place] for place in shared}))
        parts += _sifted(self, other, timeline)
        parts += _sifted(other, self, timeline)
        return Waveform.sum(parts)

    def derivative(self) -> Waveform:
        """A piece that is switched on gives an impulse at its start."""
        raised = {ImpulseAt(place.time, place.order + 1): weight for place, weight in self.impulses.items()}
        parts = [replace(self, pieces={}, impulses=raised)]
        for start, smooth in self.pieces.items():
            parts.append(Waveform({start: _derivative(smooth)}))
            if start is not None:
                parts.append(Waveform(impulses={ImpulseAt(start, 0): value_at(smooth, start, CONTINUOUS)}))
        return Waveform.sum(parts)

    def before_zero(self, count: int) -> list[Scalar]:
        """The value and the derivatives at 0⁻."""
        return derivatives_at(self.lasting if self.has_past else {}, ORIGIN, count)

    def causal_pieces(self, base: TimeBase) -> dict[Scalar, Smooth]:
        """The pieces from 0 on, by start time, each written in the time elapsed since its start."""
        merged = Waveform.sum([Waveform({start or ORIGIN: smooth}) for start, smooth in self.pieces.items()])
        return {start: shifted(smooth, start, base) for start, smooth in merged.pieces.items() if start is not None}

    def transform(self, base: TimeBase) -> DelaySum:
        """The transform of the part from 0 on. Conjugate poles share one real denominator."""
        terms = []
        for place, weight in self.impulses.items():
            if not self.roots.keys().isdisjoint(parameters_of([weight])):
                raise UnsupportedError("a sum over roots may be multiplied only by steps and constants")
            terms.append((place.time, RationalFunction(weight, ((X, place.order),) if place.order else ())))
        for start, smooth in self.causal_pieces(base).items():
            pending = dict(smooth)
            while pending:
                pole, polynomial = pending.popitem()
                function = self._mode_transform(Mode(pole, polynomial), base)
                mirrored = conjugate(pole)
                if mirrored in pending:
                    function += self._mode_transform(Mode(mirrored, pending.pop(mirrored)), base)
                    function = RationalFunction(function.gain, function.top, pair_conjugates(function.bottom))
                terms.append((start, function))
        return base.gathered(DelaySum(terms))

    def _mode_transform(self, mode: Mode, base: TimeBase) -> RationalFunction:
        for name, factor in self.roots.items():
            if name in parameters_of([mode.pole]):
                return _transform_over_roots(name, factor, mode, base)
        return base.transform_of_mode(mode.pole, mode.polynomial)


def _size(wave: Waveform) -> int:
    return sum(map(len, wave.pieces.values())) + len(wave.impulses)


def _sifted(wave: Waveform, factor: Waveform, timeline: Timeline) -> Iterator[Waveform]:
    """f·δ⁽ⁿ⁾ = Σ (-1)ᵏ C(n, k) f⁽ᵏ⁾ δ⁽ⁿ⁻ᵏ⁾, with f and its derivatives taken at the impulse."""
    for place, weight in wave.impulses.items():
        for start, smooth in factor.pieces.items():
            if start is not None and timeline.is_later(start, place.time):
                continue
            impulses = {}
            for k, value in enumerate(derivatives_at(smooth, place.time, place.order + 1, timeline.base)):
                impulses[ImpulseAt(place.time, place.order - k)] = weight * value * (-1) ** k * comb(place.order, k)
            yield Waveform(impulses=impulses)


def _transform_over_roots(name: str, q: Poly, mode: Mode, base: TimeBase) -> RationalFunction:
    """Σ c(r)/(s - r) over the roots of q is (c·q′ mod q)/q; derivatives in s give the higher powers."""
    total: Poly = ZERO
    for k, weight in enumerate(base.mode_weights(mode.pole, mode.polynomial)):
        fraction = as_fraction_in(weight, name)
        if fraction is None or mode.pole != parameter(name):
            raise UnsupportedError("a sum over roots may be multiplied only by constants, powers of t and steps")
        above, below = fraction
        try:
            top = above * inverse_modulo(below, q) * q.derivative() % q
        except ArithmeticError:
            raise InvalidError("a term of the sum over roots divides by zero") from None
        for power in range(1, k + 1):
            top = top * q.derivative() - top.derivative() * q * fmpq(1, power)
        total = total * q + top
    numerator = RationalFunction.of(total)
    return base.unexpand(RationalFunction(numerator.gain, numerator.top, ((q, mode.polynomial.degree() + 1),)))
