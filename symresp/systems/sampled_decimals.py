"""Sampling a system whose poles have no closed form, in ball arithmetic and with decimal coefficients."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from flint import acb_poly, arb, fmpq

from symresp import limits
from symresp.algebra.factoring import Factors, irreducible_factors, merge, pair_conjugates
from symresp.algebra.rational import RationalFunction
from symresp.errors import UnsupportedError
from symresp.model.sampling import Sampling
from symresp.model.terms import Term
from symresp.numeric.balls import bits_for, modes, precisions, roots
from symresp.printing.values.numerals import decimal_text
from symresp.scalars.field import Scalar
from symresp.scalars.generators import enclose, parameters_of
from symresp.scalars.polynomials import Poly, X, coefficients_of, evaluate, poly
from symresp.scalars.precision import precision
from symresp.scalars.properties import common_factor
from symresp.syntax.numbers import read_number

DIGITS = 20  # that are right in each coefficient, and in the distance of each pole from z = 1 and from the others
_NEGLIGIBLE = fmpq(1, 10**300)  # a coefficient that is this much smaller than the largest, and than 1, becomes 0
_INTEGRATIONS = {"impulse": 0, "zoh": 1, "foh": 2}  # from the impulse to the input whose response is kept
_ONE = fmpq(1)

Path = tuple[int, Sampling]  # the delay in whole samples, and what is left


class _TooFewBits(Exception):
    """The working precision does not prove the digits."""


def _decimals(p: acb_poly, digits: int) -> Poly:
    """The real polynomial with each coefficient rounded to this many significant digits."""
    balls = [c.real for c in p.coeffs()]
    negligible = max(c.abs_lower() for c in balls).min(arb(1)) * _NEGLIGIBLE
    found = []
    for c in balls:
        if abs(c) < negligible:
            found.append(fmpq(0))
        elif c.rel_accuracy_bits() < bits_for(digits):
            raise _TooFewBits
        else:
            limits.check_bits(abs(int(c.mid().man_exp()[1])))
            found.append(read_number(decimal_text(c, digits)).value * (1 if c > 0 else -1))
    return poly(found)


def _image(factor: Poly, period: Scalar) -> acb_poly:
    """Π(z - exp(pT)) over the roots p of a factor."""
    return acb_poly.from_roots([(root * enclose(period)).exp() for root in roots(factor)])


def _digits_for(factors: Factors, period: Scalar) -> int:
    """`DIGITS`, and those that cancel where the images of the roots crowd each other or z = 1."""
    rates = [root * enclose(period) for factor, power in factors if factor != X for root in roots(factor) * power]
    sizes = [abs(rate.expm1()) / (1 + abs(rate.exp())) for rate in rates]
    crowding = prod(sizes, start=arb(1))
    if not crowding > 0:
        raise UnsupportedError("a pole or zero is mapped to z = 1; change the sample time")
    return DIGITS + 5 + int(float(-crowding.log() / arb(10).log()))


def decimal_images(factors: Factors, period: Scalar, digits: int = DIGITS) -> Factors:
    """The factor in z that each real irreducible factor in s is mapped to, in decimals."""
    if parameters_of([period, RationalFunction(1, factors)]) or not RationalFunction(1, factors).is_real:
        raise _no_closed_form()
    with precision(2 * bits_for(digits) + 2048):
        return tuple((_decimals(_image(factor, period), digits), power) for factor, power in factors)


def _no_closed_form() -> UnsupportedError:
    return UnsupportedError(
        "some poles or zeros have no closed form, and decimals need a real system with no symbol but a gain; "
        "give the parameters and the sample time values first, or use the method tustin"
    )


def _numerator(path: Sampling, integrations: int, denominator: acb_poly) -> acb_poly:
    """The P(z) for which z·P(z)/(denominator·(z - 1)^integrations) transforms the samples of the kept response."""
    response = modes(Term.of(path.function / RationalFunction.of(X) ** integrations, path.context))
    below = denominator * acb_poly([-1, 1]) ** integrations
    times = [enclose(path.lead + path.period * k).real for k in range(below.degree())]
    samples = acb_poly([sum((mode(time) for mode in response), arb(0)) for time in times])
    series = samples * acb_poly(below.coeffs()[::-1])
    return acb_poly([series[k] for k in reversed(range(below.degree()))])


def _at_low_frequency(function: RationalFunction, variable: Poly, point: fmpq) -> tuple[Scalar, int]:
    """K and k such that the function is about K/variable^k at a point. The variable must be one of its factors."""
    value, order = function.gain, 0
    for parts, side in ((function.top, 1), (function.bottom, -1)):
        for factor, power in parts:
            if factor == variable:
                order -= side * power
            else:
                value *= evaluate(factor, point) ** (side * power)
    return value, order


def _matched(path: Sampling, zeros: Factors, poles: Factors, digits: int) -> RationalFunction:
    """The images of the poles and zeros, with the gain that agrees at low frequency."""
    at_infinity = (X + 1, max(path.function.relative_degree - 1, 0))
    top = merge([*decimal_images(zeros, path.period, digits), at_infinity])
    shape = RationalFunction(1, top, decimal_images(poles, path.period, digits))
    wanted, order = _at_low_frequency(RationalFunction(path.function.lead, zeros, poles), X, fmpq(0))
    return shape.scaled(wanted * path.period**order / _at_low_frequency(shape, X - 1, _ONE)[0])


def _invariant(paths: Sequence[Path], method: str, poles: Factors, digits: int) -> RationalFunction:
    """The system whose response to an impulse, a step or a ramp is right at the samples."""
    period, longest = paths[0][1].period, max(lag for lag, _ in paths)
    denominator = prod((_image(factor, period) ** power for factor, power in poles), start=acb_poly([1]))
    total = acb_poly([])
    for lag, path in paths:
        total += _numerator(path, _INTEGRATIONS[method], denominator).left_shift(longest - lag)
    total *= enclose(period ** (1 - _INTEGRATIONS[method]))
    numerator = _decimals(total.left_shift(int(method == "impulse")), digits)
    shape = RationalFunction(1, (), merge([*decimal_images(poles, period, digits), (X, longest)]))
    if method != "impulse":
        numerator = _with_exact_gain(numerator, [path for _, path in paths], poles, shape)
    return RationalFunction.of(numerator) * shape


def _with_exact_gain(numerator: Poly, paths: Sequence[Sampling], poles: Factors, shape: RationalFunction) -> Poly:
    """Move the last digits of the largest coefficient, so that a hold keeps the gain at low frequency exactly."""
    common = RationalFunction(1, poles)
    above = RationalFunction.sum([(path.function * common).reduced for path in paths]).num[0]
    gain, order = _at_low_frequency(RationalFunction(above, (), poles), X, fmpq(0))
    wanted = gain * paths[0].period ** order / _at_low_frequency(shape, X - 1, _ONE)[0]
    gap = wanted - evaluate(numerator, _ONE)
    sizes = [abs(enclose(c)).mid() for c in coefficients_of(numerator)]
    if not isinstance(gap, fmpq) or not abs(gap) * 10 ** (DIGITS + 1) < max(sizes):
        return numerator
    return numerator + X ** sizes.index(max(sizes)) * gap


def decimal_equivalent(paths: Sequence[Path], method: str) -> RationalFunction:
    """The discrete equivalent of a sum of delayed paths in lowest terms. Only a common gain may have symbols."""
    gain = common_factor(c for _, path in paths for c in coefficients_of(path.function.num))
    paths = [(lag, _without_gain(path, gain)) for lag, path in paths]
    (lag, first), *_ = paths
    if any(parameters_of([x.function, x.period, x.lead]) or not x.function.is_real for _, x in paths):
        raise _no_closed_form()
    poles = merge((part for _, path in paths for part in path.function.bottom), max)
    zeros = pair_conjugates(irreducible_factors(first.function.top)) if method == "matched" else ()
    with precision(1024):
        digits = _digits_for((*poles, *zeros), first.period)
    if method == "matched":
        return (_matched(first, zeros, poles, digits) / RationalFunction.of(X) ** lag).scaled(gain)
    for bits in precisions(2 * bits_for(digits)):
        try:
            with precision(bits):
                return _invariant(paths, method, poles, digits).scaled(gain)
        except _TooFewBits:
            continue
    raise AssertionError


def _without_gain(path: Sampling, gain: Scalar) -> Sampling:
    function = RationalFunction.of(path.function.num * (1 / gain)) * RationalFunction(1, (), path.function.bottom)
    return Sampling(function, path.context, path.period, path.lead)
