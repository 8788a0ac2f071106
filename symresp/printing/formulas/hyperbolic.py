"""Real exponentials two by two as cosh and sinh."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations, zip_longest
from typing import NamedTuple

from flint import arb, fmpq

from symresp.printing.formulas.growth import RealMode
from symresp.printing.values.numerals import exact_values, is_zero
from symresp.printing.values.ordering import position
from symresp.scalars.field import ScalarOrBall
from symresp.scalars.generators import enclose
from symresp.scalars.polynomials import Poly
from symresp.scalars.properties import is_real


class Sourced(NamedTuple):
    """A mode, the factor of the denominator that it comes from, and whether an input has that factor."""

    mode: RealMode
    factor: Poly
    is_forced: bool


class _Halves(NamedTuple):
    mean: ScalarOrBall
    half_gap: ScalarOrBall


def _halves(first: ScalarOrBall, second: ScalarOrBall) -> _Halves:
    exact = exact_values([first, second])
    if exact is None:
        a, b = enclose(first).real, enclose(second).real
        return _Halves((a + b) / 2, (a - b) / 2)
    return _Halves((exact[0] + exact[1]) / 2, (exact[0] - exact[1]) / 2)


def _is_real_exponential(mode: RealMode) -> bool:
    if mode.frequency is not None or is_zero(mode.rate):
        return False
    exact = exact_values([mode.rate])
    return is_real(exact[0]) if exact else enclose(mode.rate).imag.contains(0)


def _joined(first: RealMode, second: RealMode, point: dict[str, fmpq]) -> RealMode:
    """A·e^((a + b)t) + B·e^((a - b)t) is e^(at)·((A + B)·cosh bt + (A - B)·sinh bt)."""
    if position(first.rate, point).real < position(second.rate, point).real:
        first, second = second, first
    rate, spread = _halves(first.rate, second.rate)
    weights = [_halves(a, b) for a, b in zip_longest(first.even, second.even, fillvalue=fmpq(0))]
    even = [2 * weight.mean for weight in weights]
    odd = [2 * weight.half_gap for weight in weights]
    return replace(first, rate=rate, frequency=spread, even=even, odd=odd, is_hyperbolic=True)


def _next_pair(modes: dict[int, Sourced]) -> tuple[int, int] | None:
    """The next two modes to join: opposite poles, the roots of one factor, or the only two that are left."""
    pairs = [
        (i, k)
        for i, k in combinations(modes, 2)
        if isinstance(modes[i].mode.rate, arb) == isinstance(modes[k].mode.rate, arb)
    ]
    opposite = [(i, k) for i, k in pairs if is_zero(_halves(modes[i].mode.rate, modes[k].mode.rate).mean)]
    conjugate = [(i, k) for i, k in pairs if modes[i].factor == modes[k].factor]
    free = [(i, k) for i, k in pairs if not modes[i].is_forced and not modes[k].is_forced]
    only = [found[0] for found in (pairs, free) if len(found) == 1]
    return next(iter(opposite + conjugate + only), None)


def hyperbolic_modes(sourced: Sequence[Sourced], point: dict[str, fmpq]) -> list[RealMode]:
    """The modes in their order, with each pair in the place of its first member."""
    modes = {place: item.mode for place, item in enumerate(sourced)}
    single = {place: item for place, item in enumerate(sourced) if _is_real_exponential(item.mode)}
    while pair := _next_pair(single):
        first, second = pair
        modes[first] = _joined(modes[first], modes.pop(second), point)
        del single[first], single[second]
    return list(modes.values())
