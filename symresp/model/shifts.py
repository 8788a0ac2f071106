"""A z-transform as shifted terms, so that its formula has few steps and unit samples.

In w = 1/z the transform is P(w)/Q(w). A run of P's powers that is no longer than Q's degree gives modes alone,
behind one shift. So 1/(z - 2) is 2^(n-1)·u[n - 1], and (1 - w⁵⁰)/(1 - w) is u[n] - u[n - 50].
"""

from __future__ import annotations

from collections.abc import Iterator

from flint import fmpq

from symresp.algebra.factoring import Factors
from symresp.algebra.rational import RationalFunction, expand
from symresp.model.transform import DelaySum
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import Poly, coefficients_of, poly

Run = dict[int, Scalar]  # some coefficients of P, by rising power of w


def _without_zero_roots(factors: Factors) -> Factors:
    kept = []
    for factor, power in factors:
        coefficients = coefficients_of(factor)
        lowest = next(k for k, c in enumerate(coefficients) if c)
        if lowest < factor.degree():
            kept.append((poly(coefficients[lowest:]), power))
    return tuple(kept)


def _runs(numerator: Run, order: int) -> list[Run]:
    """A run ends at a gap, once it cannot take the next power without growing longer than the order."""
    runs: list[Run] = []
    start = previous = 0
    for power, coefficient in numerator.items():
        if not runs or (power > previous + 1 and power - start >= order):
            runs.append({})
            start = power
        runs[-1][power] = coefficient
        previous = power
    return runs


def _terms_of_run(run: Run, bottom: Factors, reversed_bottom: Poly) -> Iterator[tuple[Scalar, RationalFunction]]:
    """The run's modes behind the least shift that needs no unit sample, or else its own, and then the samples."""
    order = reversed_bottom.degree()
    first, last = min(run), max(run)
    shift = min(first, max(last - order + 1, 0))
    in_w = poly([run.get(power, fmpq(0)) for power in range(shift, last + 1)])
    samples, rest = divmod(in_w, reversed_bottom)
    top = RationalFunction.of(poly([rest[order - power] for power in range(order + 1)]))
    yield fmpq(shift), RationalFunction(top.gain, top.top, bottom)
    for offset, weight in enumerate(coefficients_of(samples)):
        yield fmpq(shift + offset), RationalFunction(weight)


def separate_shifts(function: RationalFunction) -> DelaySum:
    """Split a causal function into shifted terms without a pole at 0. Its written factors choose the shifts."""
    bottom = _without_zero_roots(function.bottom)
    falling = coefficients_of(function.num)[::-1]
    numerator = {function.relative_degree + k: c for k, c in enumerate(falling) if c}
    reversed_bottom = poly(coefficients_of(expand(bottom))[::-1])
    runs = _runs(numerator, reversed_bottom.degree())
    return DelaySum(term for run in runs for term in _terms_of_run(run, bottom, reversed_bottom))
