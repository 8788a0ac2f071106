"""A signal that starts again in each period, in closed form: y(t) = cycle(t mod T) + rest(t).

Let g be the inverse of the top, with all its terms moved into the first period, and h the modes that it leaves
behind. If H(t) - H(t - T) = h(t), the sum of g(t - kT) over the periods that have begun is g(θ) - H(θ) + H(t),
where θ = t mod T. So no series is summed, and at resonance H just has a higher power of t than h.
"""

from __future__ import annotations

from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass
from functools import reduce
from math import comb

from flint import fmpq, fmpq_poly

from symresp import limits
from symresp.algebra.degeneracy import is_symbolic
from symresp.algebra.factoring import identity_of
from symresp.algebra.rational import RationalFunction
from symresp.algebra.stability import Location
from symresp.errors import UndecidableError
from symresp.model.context import Context
from symresp.model.cycles import period_of
from symresp.model.signal import ExactSignal
from symresp.model.terms import Mode, Term, terms_of
from symresp.model.transform import DelaySum, Transform
from symresp.model.waveform import Smooth, Waveform, shifted
from symresp.model.wrapper import remembered
from symresp.scalars.field import Scalar
from symresp.scalars.generators import enclose, parameters_of
from symresp.scalars.polynomials import ZERO, Poly, X, poly
from symresp.scalars.precision import precision
from symresp.scalars.properties import constant_sign, is_constant

_HIGHEST_POWER = 240
_MOST_UNRELATED_FACTORS = 1
_FINEST_GRID = 20_000  # parts of a period


def periods_in(time: Scalar, period: Scalar, context: Context) -> int:
    """How many whole periods have passed at a time."""
    ratio = time / period
    if isinstance(ratio, fmpq):
        return int(ratio.floor())
    if is_constant(ratio):
        with precision(128):
            size = int(abs(enclose(ratio).real).upper().ceil().fmpq().p).bit_length()
        with precision(128 + 2 * size):
            nearest = int((enclose(ratio).real.mid().fmpq() + fmpq(1, 2)).floor())
        return nearest if constant_sign(ratio - nearest) >= 0 else nearest - 1
    for count in range(limits.DELAY_TERMS.most):
        sign = context.assumptions.sign(period * (count + 1) - time)
        if sign == 1:
            return count
        if sign is None:
            break
    names = ", ".join(sorted(parameters_of([time, period])))
    raise UndecidableError(f"the period in which a delay ends depends on {names}; give values, or use assume=")


def summed_mode(mode: Mode, period: Scalar, context: Context) -> Poly:
    """The polynomial of the mode H for which H(t) - H(t - T) is the given one."""
    ratio = context.base.growth(mode.pole, -period)
    remaining = mode.polynomial
    found: Poly = ZERO
    while not remaining.is_zero():
        power = remaining.degree() + (ratio == 1)
        earlier = poly([comb(power, k) * (-period) ** (power - k) for k in range(power + 1)])
        difference = X**power - earlier * ratio
        weight = remaining.leading_coefficient() / difference.leading_coefficient()
        found = found + X**power * weight
        remaining = remaining - difference * weight
    return found


def tail_of(terms: DelaySum, context: Context) -> Smooth:
    """The modes that are left after the last delay, in absolute time."""
    waves = []
    for term in terms_of(terms, context):
        for index in range(len(term.fractions.factors)):
            waves.append(Waveform({None: shifted(dict(term.modes(index) or ()), -term.delay, context.base)}))
    return Waveform.sum(waves).lasting


@dataclass(frozen=True, eq=False)
class Repetition:
    """An endless signal in closed form: y(t) = cycle(t mod period) + rest(t) + the inverse of `unsolved`."""

    period: Scalar
    cycle: ExactSignal  # only its first period counts
    rest: ExactSignal
    unsolved: Transform  # the modes that are left as sums over roots, over the same bottom


def _decaying_factors(terms: Sequence[Term], context: Context) -> dict[Hashable, Poly]:
    """The factors of the terms that have no parameters and whose modes decay."""
    factors = {identity_of(factor): factor for term in terms for factor, _ in term.fractions.factors}
    numeric = {key: factor for key, factor in factors.items() if not is_symbolic(factor)}
    return {key: q for key, q in numeric.items() if context.base.locate(q, context.assumptions) is Location.LEFT}


def _are_too_many(factors: Sequence[Poly]) -> bool:
    """Whether the denominators 1 - exp(pT) of their poles would give a long product.

    Rational decay rates are multiples of one rate, so their exponentials are powers of one, however high.
    """
    if len(factors) < 2:
        return False
    rates = [q[q.degree() - 1] for q in factors]
    rational = [rate for rate in rates if isinstance(rate, fmpq)]
    power = sum(rational, fmpq(0)) / reduce(fmpq.gcd, rational) if rational else fmpq(0)
    unrelated = sum(1 for q in factors if q.degree() > 1 or not isinstance(q[0], fmpq))
    return power * 4**unrelated > _HIGHEST_POWER or unrelated > _MOST_UNRELATED_FACTORS


def _is_too_fine(terms: Sequence[Term], period: Scalar) -> bool:
    """Whether the delays lie on so fine a grid, as with edges of 1 ns, that exp(pT) is a huge power of exp(p·step)."""
    shares = [share for term in terms if isinstance(share := term.delay / period, fmpq)]
    return reduce(fmpq.gcd, shares, fmpq(1)) * _FINEST_GRID < 1


def _factors_that_cannot_resonate(terms: Sequence[Term]) -> list[Hashable]:
    """Those with rational or with symbolic coefficients, except that of the pole at 0."""
    factors = [factor for term in terms for factor, _ in term.fractions.factors if factor != X]
    return [identity_of(q) for q in factors if isinstance(q, fmpq_poly) or is_symbolic(q)]


def _unsolved_part(term: Term, left_out: Collection[Hashable]) -> RationalFunction:
    """The modes that have no closed form, and those of the factors that are left out."""
    parts = [RationalFunction(0)]
    for index, (factor, _) in enumerate(term.fractions.factors):
        if identity_of(factor) in left_out or term.modes(index) is None:
            parts.append(term.part(index))
    return RationalFunction.sum(parts)


def into_first_period(top: DelaySum, period: Scalar, context: Context) -> tuple[DelaySum, DelaySum]:
    """The top with each term moved back by whole periods, and the repeats that this adds too many."""
    moved = []
    surplus = []
    for delay, function in top:
        count = periods_in(delay, period, context)
        limits.DELAY_TERMS.check(count)
        moved.append((delay - count * period, function))
        surplus += [(delay - k * period, function) for k in range(1, count + 1)]
    return DelaySum(moved), DelaySum(surplus)


def _repetition(y: ExactSignal, unsolved: DelaySum) -> Repetition:
    context, base = y.context, y.base
    period = period_of(y.transform)
    first, surplus = into_first_period(y.transform.top - unsolved, period, context)
    modes = [Mode(pole, polynomial) for pole, polynomial in tail_of(first, context).items()]
    sums = {mode.pole: summed_mode(mode, period, context) for mode in modes}
    for pole, polynomial in tail_of(surplus, context).items():
        if base.growth(pole, period) == 1:  # such a mode repeats by itself, so none of it is left in the rest
            sums[pole] = sums.get(pole, ZERO) + polynomial[0]
    summed = Waveform.sum([Waveform({None: sums})]).transform(base)
    return Repetition(period, y.part(first - summed), y.part(summed - surplus), Transform(unsolved, y.transform.bottom))


@remembered
def repetition_of(y: ExactSignal) -> Repetition:
    """The closed form of an endless signal.

    Each pole brings a denominator 1 - exp(pT) of its own. Where there are too many to multiply together, the
    decaying modes are left as sums over roots, like those that have no closed form.
    """
    terms = terms_of(y.transform.top, y.context)
    decaying = _decaying_factors(terms, y.context)
    left_out = set(decaying if _are_too_many(list(decaying.values())) else ())
    if _is_too_fine(terms, period_of(y.transform)):
        left_out.update(decaying, _factors_that_cannot_resonate(terms))
    return _repetition(y, DelaySum((term.delay, _unsolved_part(term, left_out)) for term in terms))
