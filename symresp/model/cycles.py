"""Transforms whose bottom is 1 - exp(-sT): what starts again and again, once in each period T."""

from __future__ import annotations

from math import lcm

from flint import fmpq, fmpq_poly

from symresp import limits
from symresp.algebra.rational import RationalFunction
from symresp.model.transform import UNITY, DelaySum, Transform
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import ONE, X

_ONE = RationalFunction(1)


def every(period: Scalar) -> DelaySum:
    """The factor 1 - exp(-s·period). Dividing a transform by it repeats the signal in each period."""
    return UNITY - UNITY.times(_ONE, period)


def period_of(transform: Transform) -> Scalar:
    """The period of a transform that is in the normal form of `repeating`."""
    (period,) = (delay for delay in transform.bottom.terms if delay)
    return period


def _whole_periods(time: Scalar, period: Scalar) -> int | None:
    count = time / period
    return int(count.p) if isinstance(count, fmpq) and count.q == 1 else None


def _divided(top: DelaySum, period: Scalar) -> DelaySum | None:
    """top/(1 - exp(-sT)), if that is a finite sum: the terms whose delays differ by whole periods add up to zero."""
    classes: dict[Scalar, dict[int, RationalFunction]] = {}
    for delay, function in top:
        for first, members in classes.items():
            count = _whole_periods(delay - first, period)
            if count is not None:
                members[count] = function
                break
        else:
            classes[delay] = {0: function}
    if any(RationalFunction.sum(list(members.values())) for members in classes.values()):
        return None
    terms = []
    for first, members in classes.items():
        limits.DELAY_TERMS.check(max(members) - min(members))
        so_far = RationalFunction(0)
        for count in range(min(members), max(members)):
            so_far = (so_far + members.get(count, RationalFunction(0))).reduced
            terms.append((first + count * period, so_far))
    return DelaySum(terms)


def _as_polynomial(bottom: DelaySum) -> tuple[Scalar, fmpq_poly] | None:
    """A unit delay, and the bottom as a polynomial in its factor; None unless it is one with rational coefficients."""
    first = next(delay for delay in bottom.terms if delay)
    shares = {}
    for delay, function in bottom:
        share, weight = delay / first, function.reduced
        if not isinstance(share, fmpq) or not isinstance(weight.gain, fmpq) or weight.top or weight.bottom:
            return None
        shares[share] = weight.gain
    steps = lcm(*(int(share.q) for share in shares))
    if max(shares) * steps > limits.DELAY_TERMS.most:
        return None
    return first / steps, sum((X ** int((share * steps).p) * weight for share, weight in shares.items()), ONE * 0)


def repeating(transform: Transform) -> Transform | None:
    """A causal loop as top/(1 - exp(-sT)), or as a finite sum if the repeats cancel. None if it is neither.

    Parts with different periods repeat together after the least common multiple, if there is one.
    """
    scale = _ONE / transform.bottom.undelayed
    found = _as_polynomial(transform.bottom.times(scale))
    if found is None:
        return None
    unit, bottom = found
    _, factors = bottom.numer().factor()
    orders = [int(factor.is_cyclotomic()) for factor, _ in factors]
    steps = lcm(*orders)
    if not 0 < steps <= limits.DELAY_TERMS.most:
        return None
    multiplicity = max(power for _, power in factors)
    cofactor = (1 - X**steps) ** multiplicity // bottom
    top = transform.top.times(scale)
    top *= DelaySum((unit * k, RationalFunction(c)) for k, c in enumerate(cofactor.coeffs()) if c)
    period = unit * steps
    for remaining in range(multiplicity, 0, -1):
        quotient = _divided(top, period)
        if quotient is None:
            return Transform(top, every(period)) if remaining == 1 else None
        top = quotient
    return Transform(top)
