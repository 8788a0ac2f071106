"""`c2d`: the discrete-time equivalent of a continuous system."""

from __future__ import annotations

from dataclasses import replace

from flint import fmpq

from symresp import limits
from symresp.algebra.factoring import Factors, merge, pair_conjugates
from symresp.algebra.rational import RationalFunction
from symresp.algebra.stability import Location
from symresp.errors import InvalidError, UndecidableError, UnsupportedError
from symresp.model.context import Context
from symresp.model.discrete import DISCRETE
from symresp.model.sampling import METHODS, Sampling
from symresp.model.system import ExactSystem
from symresp.model.terms import Term
from symresp.model.transform import DelaySum, Transform
from symresp.model.wrapper import model_of
from symresp.printing.messages import describe_poles
from symresp.reading.arguments import Assume, Expression, SystemLike
from symresp.reading.causality import exact_system
from symresp.reading.constants import read_time
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar
from symresp.scalars.generators import Parameter, parameters_of, scalar_generators
from symresp.scalars.polynomials import Poly, X, coefficients_of, monic, poly
from symresp.scalars.properties import denominator, factors, term_count
from symresp.scalars.signs import NONZERO, POSITIVE, Condition
from symresp.systems.builders import tf
from symresp.systems.sampled_decimals import Path, decimal_equivalent, decimal_images
from symresp.systems.transfer import TransferFunction


def _samples_until(delay: Scalar, period: Scalar, scope: Scope) -> int:
    """The least m with delay ≤ m·period. For symbols, the assumptions must tell."""
    ratio = delay / period
    if isinstance(ratio, fmpq):
        return limits.DEGREE.count(int(ratio.ceil()), "the delay in samples")
    count = 0
    while scope.is_later(delay, period * count):
        count += 1
        limits.DEGREE.check(count)
    return count


def _with_plain_numerator(function: RationalFunction) -> RationalFunction:
    """The function with each numerator factor's leading coefficient in the gain, if it divides the others."""
    gain, top = function.gain, []
    for p, power in function.top:
        scaled = monic(p)
        if all(term_count(denominator(c)) == 1 for c in coefficients_of(scaled)):
            gain, p = gain * p.leading_coefficient() ** power, scaled
        top.append((p, power))
    return RationalFunction(gain, tuple(top), function.bottom)


def method_named(method: object) -> str:
    """The usual name of a method of `c2d`. SciPy and python-control call Tustin's rule "bilinear"."""
    if not isinstance(method, str) or method not in (*METHODS, "bilinear"):
        raise InvalidError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
    return "tustin" if method == "bilinear" else method


def _roots_of(factor: Poly, context: Context) -> list[Scalar] | None:
    """The roots of a monic squarefree factor, or None if they have no closed form."""
    term = Term.of(RationalFunction(1, (), ((factor, 1),)), context)
    found = [term.modes(index) for index in range(len(term.fractions.factors))]
    return None if None in found else [mode.pole for modes in found for mode in modes or ()]


def _is_known_stable(factor: Poly, scope: Scope) -> bool:
    try:
        return scope.base.locate(factor, scope.assumptions) is Location.LEFT
    except (UndecidableError, UnsupportedError):
        return False


def _lasting(poles: Factors, scope: Scope) -> Factors:
    """The irreducible factors that are not known to be stable."""
    return tuple((factor, power) for factor, power in poles if not _is_known_stable(factor, scope))


def _no_image(factor: Poly, scope: Scope) -> InvalidError:
    return InvalidError(
        f"this method cannot map {describe_poles(factor, scope.base)}, which a zero cancels and which may be "
        "unstable; to sample the system without it, call cancel() first"
    )


def _images(poles: Factors, method: str, period: Scalar, scope: Scope) -> Factors:
    """The factors in z that some factors of the denominator are mapped to."""
    if method == "tustin":
        return Sampling(RationalFunction(1, poles, poles), scope.context, period).tustin().bottom
    images: list[tuple[Poly, int]] = []
    for factor, power in poles:
        roots = _roots_of(factor, scope.context)
        if roots is None:
            if parameters_of([period, *coefficients_of(factor)]):
                raise _no_image(factor, scope)
            scope.decimal = True
            images += decimal_images(((factor, power),), period)
        images += [(poly([-scope.base.growth(root, period), 1]), power) for root in roots or ()]
    return pair_conjugates(merge(images))


def _exactly(system: ExactSystem, paths: list[Path], method: str, period: Scalar, scope: Scope) -> RationalFunction:
    """The equivalent in lowest terms, but for the poles that were cancelled or aliased away and may be unstable."""
    terms = DelaySum([(fmpq(lag), METHODS[method](path)) for lag, path in paths])
    sampled, poles = _with_plain_numerator(DISCRETE.gathered(terms).undelayed.reduced), system.over_denominator
    if sum(q.degree() * power for q, power in sampled.bottom if q != X) == poles.order:
        return sampled
    images = _images(_lasting(poles.factored.bottom, scope), method, period, scope)
    at_infinity = X - 2 / period  # under Tustin's rule
    if method == "tustin" and sampled.relative_degree >= 0 and (poles.den % at_infinity).is_zero():
        raise _no_image(at_infinity, scope)
    hidden = RationalFunction(1, sampled.bottom, images).reduced.bottom
    return sampled * RationalFunction(1, hidden, hidden)


def _in_decimals(system: ExactSystem, paths: list[Path], method: str, period: Scalar, scope: Scope) -> RationalFunction:
    """The equivalent with decimal coefficients, and with the cancelled poles that may be unstable."""
    scope.decimal = True
    paths = [(lag, replace(path, function=path.function.reduced)) for lag, path in paths]
    sampled = decimal_equivalent(paths, method)
    kept = merge((part for _, path in paths for part in path.function.bottom), max)
    cancelled = RationalFunction(1, kept, system.over_denominator.bottom).reduced.bottom
    hidden = decimal_images(_lasting(cancelled, scope), period)
    return sampled * RationalFunction(1, hidden, hidden)


def _rely_on_divisors(function: RationalFunction, scope: Scope) -> None:
    """Note what the gain divides by, so that subs() can say which values make poles meet."""
    for divisor, _ in factors(denominator(function.primitive.gain)).powers if function.parameters else ():
        if all(isinstance(generator, Parameter) for generator in scalar_generators(divisor)):
            scope.rely_on([Condition(divisor, NONZERO)])


def c2d(G: SystemLike, T: Expression, method: str = "zoh", *, assume: Assume = None) -> TransferFunction:
    """The discrete-time equivalent of a continuous system.

    It is exact if the poles have a closed form, and otherwise has decimal coefficients with 20 or more right digits.
    A cancelled pole stays in it unless it is known to be stable.

    Parameters
    ----------
    G : transfer function, or anything that `tf` takes
        Under a hold and for impulse invariance, a delay need not be a multiple of T.
    T : number or text
        The sample time, which may be a symbol.
    method : {"zoh", "foh", "impulse", "tustin", "matched"}
        Zero-order hold, triangular first-order hold, impulse invariance (scaled by T), Tustin's rule (also
        "bilinear"), or matched poles and zeros.
    assume : text or SymPy inequality, optional

    >>> import symresp as sr
    >>> sr.c2d("(s + 1)/(s + 4)", "1/2", "tustin") == sr.tf("(5z - 3)/(8z)")
    True
    """
    method = method_named(method)
    system = model_of(tf(G, assume=assume))
    if system.base.is_discrete:
        raise InvalidError("this system is in discrete time already")
    if system.transform.is_loop:
        raise UnsupportedError("a loop round a delay has no rational equivalent; sample its parts, and close the loop")
    if method == "matched":
        system.single_term("matching poles")
    if method != "tustin":
        limits.SAMPLED_ORDER.check(sum(function.order for _, function in system.transform.top))
    scope = Scope(system.context)
    period = read_time(T, scope)
    base = DISCRETE.sampled_every(period)
    scope.assume([Condition(period, POSITIVE)])
    paths = []
    for delay, function in system.transform.top:
        lag = _samples_until(delay, period, scope)
        paths.append((lag, Sampling(function, scope.context, period, period * lag - delay)))
    for name in sorted(base.variables & scope.parameters):
        raise InvalidError(f"{name} is a parameter here, but a variable in discrete time; rename it with subs()")
    try:
        function = _exactly(system, paths, method, period, scope)
    except UnsupportedError:
        if method == "tustin" or (method == "matched" and any(path.lead for _, path in paths)):
            raise
        function = _in_decimals(system, paths, method, period, scope)
    _rely_on_divisors(function, scope)
    return TransferFunction(exact_system(Transform.of(function), replace(scope.context, base=base)))
