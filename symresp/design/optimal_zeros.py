"""Optimal zeros (Herjólfsson et al., "Zero Optimized Tracking for Linear Continuous-Time Systems", 2005)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq

from symresp.algebra.degeneracy import is_symbolic, lost_degrees, may_vanish
from symresp.algebra.linear import Matrix, solve_linear
from symresp.algebra.rational import RationalFunction
from symresp.algebra.stability import Location, is_hurwitz, location_conditions
from symresp.design.inner_products import pairing
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.context import Context
from symresp.printing.messages import describe_poles
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar, total
from symresp.scalars.polynomials import ONE, Poly, X, coefficients_of, inverse_modulo, series_quotient
from symresp.scalars.signs import NONZERO, Assumptions, Condition


@dataclass(frozen=True, eq=False)
class Optimum:
    """The best polynomial for a plant, and the integral squared error that it leaves."""

    coefficients: tuple[Scalar, ...]  # lowest power first
    cost: Scalar
    gram: tuple[tuple[Scalar, ...], ...]  # A of eq. (33) or (43)
    overlaps: tuple[Scalar, ...]  # D of eq. (32) or (42)
    plant: RationalFunction
    reference: RationalFunction
    order: int  # of the singularity function whose responses are compared
    held: int  # the number of Taylor coefficients at s = 0 that agree
    context: Context


def _stable(written: RationalFunction, role: str, scope: Scope) -> RationalFunction:
    """The function in lowest terms. From now on the result relies on its stability and its order."""
    function = written.reduced
    if not function.is_real:
        raise UnsupportedError(f"the {role} has complex coefficients; tracking needs real systems")
    for q, _ in function.bottom:
        if not is_hurwitz(q, scope.assumptions):
            way = "stabilise it first, as with feedback()"
            if q == X:
                way = "for an integrator, multiply both systems by s and raise the order by one, or use pid()"
            raise InvalidError(
                f"the {role} is not stable, through {describe_poles(q, scope.base)}, so "
                f"the error has no finite integral; {way}"
            )
        if is_symbolic(q):
            scope.rely_on(location_conditions(q, Location.LEFT))
    scope.rely_on(Condition(value, NONZERO) for value in may_vanish(lost_degrees(function), Assumptions()))
    return function


def _refuse_impulses(plant: RationalFunction, reference: RationalFunction, zeros: int, order: int) -> None:
    if reference and reference.relative_degree + order < 1:
        raise InvalidError(
            "the reference's response has impulses, so the error has no finite integral; "
            f"use order={1 - reference.relative_degree}"
        )
    room = plant.relative_degree + order
    if zeros < room:
        return
    way = f"use order={zeros + 1 - plant.relative_degree}"
    if room > 0:
        way = f"use at most zeros={room - 1}, or a higher order"
    raise InvalidError(f"too many zeros: with {zeros}, the controlled response has impulses; {way}")


def _transient(function: RationalFunction, order: int) -> Poly:
    """The numerator of the transient part of the `order`-fold integral: V^γ of eq. (41)."""
    den = function.den
    integrator = inverse_modulo(X**order % den, den) if den.degree() else ONE
    return function.num * integrator % den


def _taylor(function: RationalFunction, count: int) -> list[Scalar]:
    return series_quotient(coefficients_of(function.num), coefficients_of(function.den), count)


def _unmatched(series: Sequence[Scalar], wanted: Sequence[Scalar]) -> InvalidError:
    lag = next((k for k, x in enumerate(series) if x), len(series))
    if any(wanted[:lag]):
        why, way = "the plant has a zero at s = 0 that the reference lacks", "a reference with that zero"
    else:
        needed = len(series) - lag
        why, way = f"that takes {needed} coefficients", f"zeros={needed - 1} or more"
    return InvalidError(f"the steady state cannot be matched: {why}; use {way}, or match_steady_state=False")


def _bordered(gram: Matrix, series: Sequence[Scalar]) -> Matrix:
    """The Gram matrix with a row and a column for the Lagrange multiplier of each Taylor coefficient held."""
    ties = [[series[i - k] if k <= i else fmpq(0) for k in range(len(gram))] for i in range(len(series))]
    upper = [[*row, *(tie[k] for tie in ties)] for k, row in enumerate(gram)]
    lower = [[*tie, *(fmpq(0) for _ in ties)] for tie in ties]
    return upper + lower


def _dot(left: Sequence[Scalar], right: Sequence[Scalar]) -> Scalar:
    return total(a * b for a, b in zip(left, right))


def optimum(
    plant: RationalFunction, reference: RationalFunction, zeros: int, order: int, held: int, scope: Scope
) -> Optimum:
    """Minimise c·A·cᵀ - 2·D·cᵀ + ‖r‖², with the first `held` Taylor coefficients at s = 0 matched."""
    g, r = _stable(plant, "plant", scope), _stable(reference, "reference", scope)
    if not g:
        raise InvalidError("the plant is zero, so no controller has any effect")
    _refuse_impulses(g, r, zeros, order)
    first, target = _transient(g, order), _transient(r, order)
    basis = [first * X**k % g.den for k in range(zeros + 1)]
    own, cross = pairing(g.den, g.den), pairing(g.den, r.den)
    gram = tuple(tuple(own(f, h) for h in basis) for f in basis)
    overlaps = tuple(cross(f, target) for f in basis)
    series, wanted = _taylor(g, held), _taylor(r, held)
    solution = solve_linear(_bordered(gram, series), [*overlaps, *wanted], zeros + 1 + held)
    if solution is None:
        raise _unmatched(series, wanted)
    if any(k <= zeros for k in solution.undetermined):
        most = zeros - 1 if held else g.den.degree() - 1
        raise InvalidError(
            f"too many zeros: with {zeros}, the responses are not independent and no one controller is best; "
            f"use at most zeros={most}"
        )
    gains = tuple(solution.values[: zeros + 1])
    slopes = [_dot(row, gains) - 2 * overlap for row, overlap in zip(gram, overlaps)]
    cost = pairing(r.den, r.den)(target, target) + _dot(gains, slopes)
    return Optimum(gains, cost, gram, overlaps, plant, reference, order, held, scope.context)
