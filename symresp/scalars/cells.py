"""Whether polynomial sign conditions have a real solution.

Strict inequalities are decided by a cylindrical decomposition into open cells, with one rational
point from each. Equations are removed by substitution. Where that fails or costs too much the answer
is "possible", so "impossible" is always a proof.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations, count, pairwise
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_poly, fmpz

from symresp.scalars.multivariate import coefficients_in, variables_in
from symresp.scalars.polynomials import complex_roots
from symresp.scalars.precision import precision

_MOST_POLYNOMIALS = 60
_MOST_TERMS = 120
_MOST_POINTS = 5000
_FIRST_BITS = 128
_ZERO = frozenset([0])
_NONZERO = frozenset([-1, 1])
_POSITIVE = frozenset([1])
_OFFSET = fmpq(3, 7)  # keeps a sample point away from remarkable values


class Constraint(NamedTuple):
    """A polynomial and the signs that it may take."""

    polynomial: fmpq_mpoly
    signs: frozenset[int]


class _Interval(NamedTuple):
    low: fmpq
    high: fmpq


class _Level(NamedTuple):
    """A variable, and the polynomials whose roots divide its axis once the earlier variables have values."""

    variable: int
    polynomials: list[fmpq_mpoly]


class _TooCostlyError(Exception):
    pass


def _sign(number: fmpq) -> int:
    if not number:
        return 0
    return 1 if number > 0 else -1


def _constant(p: fmpq_mpoly) -> fmpq:
    return fmpq(0) if p.is_zero() else p.leading_coefficient()


def _factors(p: fmpq_mpoly) -> list[fmpq_mpoly]:
    _, factors = p.factor()
    return [factor for factor, _ in factors]


def _independent_groups(constraints: Sequence[Constraint]) -> list[list[Constraint]]:
    """The constraints in groups that share no variable."""
    groups: dict[frozenset[int], list[Constraint]] = {}
    for constraint in constraints:
        variables = frozenset(variables_in(constraint.polynomial))
        members = [constraint]
        for linked in [group for group in groups if group & variables]:
            variables |= linked
            members = groups.pop(linked) + members
        groups[variables] = members
    return list(groups.values())


def possible(constraints: Sequence[Constraint]) -> bool:
    """Whether a real point may meet all the constraints. False is proved; True may mean that it is not known."""
    if any(p.is_constant() and _sign(_constant(p)) not in signs for p, signs in constraints):
        return False
    varying = [c for c in constraints if not c.polynomial.is_constant()]
    return all(map(_group_possible, _independent_groups(varying)))


def _group_possible(constraints: list[Constraint]) -> bool:
    for i, (p, signs) in enumerate(constraints):
        if signs == _ZERO:
            others = constraints[:i] + constraints[i + 1 :]
            return any(_possible_on(factor, others) for factor in _factors(p))
    for i, (p, signs) in enumerate(constraints):
        if 0 in signs:
            others = constraints[:i] + constraints[i + 1 :]
            return any(possible([*others, Constraint(p, part)]) for part in (signs - _ZERO, _ZERO))
    try:
        return next(open_points(constraints), None) is not None
    except _TooCostlyError:
        return True


def _possible_on(factor: fmpq_mpoly, others: list[Constraint]) -> bool:
    """Whether the other constraints can hold where an irreducible polynomial vanishes."""
    linear = [i for i, degree in enumerate(factor.degrees()) if degree == 1]
    if linear:
        variable = min(linear, key=lambda i: factor.derivative(i).total_degree())
        return _possible_when_solved(factor, variable, others)
    is_sum_of_squares = all(c > 0 and not any(k % 2 for k in powers) for powers, c in factor.terms())
    if is_sum_of_squares:
        monomials = [Constraint(factor.context().term(exp_vec=powers), _ZERO) for powers in factor.monoms()]
        return possible([*monomials, *others])
    reduced = [Constraint(p * 0 if (p % factor).is_zero() else p, signs) for p, signs in others]
    if len(variables_in(factor)) == 1:
        (variable,) = variables_in(factor)
        x = factor.context().gen(variable)
        return any(
            possible([*reduced, Constraint(x - low, _POSITIVE), Constraint(high - x, _POSITIVE)])
            for low, high in _root_intervals([_univariate(factor, variable)])
        )
    for variable in variables_in(factor):
        coefficients = coefficients_in(factor, variable)
        if len(coefficients) == 3 and coefficients[-1].is_constant():
            return possible([*reduced, Constraint(factor.discriminant(variable), _ZERO | _POSITIVE)])
    return possible(reduced)


def _possible_when_solved(factor: fmpq_mpoly, variable: int, others: list[Constraint]) -> bool:
    """Whether the other constraints may hold where a factor rest + slope·variable is zero."""
    rest, slope = coefficients_in(factor, variable)
    solved = [Constraint(_at_fraction(p, variable, -rest, slope), signs) for p, signs in others]
    if possible([*solved, Constraint(slope, _NONZERO)]):
        return True
    return possible([Constraint(slope, _ZERO), Constraint(rest, _ZERO), *others])


def _at_fraction(p: fmpq_mpoly, variable: int, top: fmpq_mpoly, bottom: fmpq_mpoly) -> fmpq_mpoly:
    """p at variable = top/bottom, times an even power of bottom."""
    coefficients = coefficients_in(p, variable)
    even = len(coefficients) // 2 * 2
    return sum((c * top**k * bottom ** (even - k) for k, c in enumerate(coefficients)), p * 0)


def _univariate(p: fmpq_mpoly, variable: int) -> fmpq_poly:
    return fmpq_poly([_constant(c) for c in coefficients_in(p, variable)])


def _root_intervals(polynomials: list[fmpq_poly]) -> list[_Interval]:
    """Disjoint open intervals around the real roots, in order."""
    irreducible: set[tuple[fmpz, ...]] = set()
    for p in polynomials:
        _, factors = p.numer().factor()
        irreducible.update(tuple(q.coeffs()) for q, _ in factors)
    bits = _FIRST_BITS
    while True:
        intervals = sorted(interval for q in irreducible for interval in _intervals_of(q, bits))
        if all(left.high < right.low for left, right in pairwise(intervals)):
            return intervals
        bits *= 2


@lru_cache(maxsize=512)
def _intervals_of(coefficients: tuple[fmpz, ...], bits: int) -> list[_Interval]:
    """Isolate the real roots of an irreducible polynomial, which recurs in questions on the same conditions."""
    intervals = []
    with precision(bits):
        for root in complex_roots(fmpq_poly(list(coefficients))):
            if root.imag.is_zero():
                centre = root.real.mid().fmpq()
                radius = root.real.rad().fmpq() + fmpq(1, 4**bits)
                intervals.append(_Interval(centre - radius, centre + radius))
    return intervals


def _between(low: fmpq, high: fmpq) -> fmpq:
    """A short rational in the middle half of an interval."""
    scale = 7
    while (high - low) * scale < 4:
        scale *= 4
    return fmpq(((low + high) * scale / 2).floor(), scale)


def _irreducible(polynomials: Sequence[fmpq_mpoly]) -> list[fmpq_mpoly]:
    found: list[fmpq_mpoly] = []
    for p in polynomials:
        if len(p) > _MOST_TERMS or p.total_degree() > _MOST_TERMS:
            raise _TooCostlyError
        found += [factor for factor in _factors(p) if factor not in found]
    if len(found) > _MOST_POLYNOMIALS:
        raise _TooCostlyError
    return found


def _projection(constraints: Sequence[Constraint]) -> list[_Level]:
    """The levels of the decomposition, in the order in which their variables get values."""
    levels: list[_Level] = []
    pending = _irreducible([p for p, _ in constraints])
    remaining = set().union(*map(variables_in, pending))
    while remaining:
        costs = {v: sorted((p.degrees()[v] for p in pending), reverse=True) for v in sorted(remaining)}
        variable = min(costs, key=costs.__getitem__)
        remaining.remove(variable)
        level = [p for p in pending if variable in variables_in(p)]
        levels.insert(0, _Level(variable, level))
        if not remaining:
            break
        projected = [p for p in pending if variable not in variables_in(p)]
        projected += [coefficients_in(p, variable)[-1] for p in level]
        projected += [p.discriminant(variable) for p in level if p.degrees()[variable] > 1]
        projected += [p.resultant(q, variable) for p, q in combinations(level, 2)]
        pending = _irreducible(projected)
    return levels


def _samples(roots: list[_Interval]) -> list[fmpq]:
    """One value in each gap between the roots and beyond them, the largest first."""
    if not roots:
        return [_OFFSET]
    inner = [_between(left.high, right.low) for left, right in pairwise(roots)]
    return [roots[-1].high.ceil() + _OFFSET, *reversed(inner), roots[0].low.floor() - _OFFSET]


def open_points(constraints: Sequence[Constraint]) -> Iterator[dict[int, fmpq]]:
    """One rational point from each open cell in which the constraints hold."""
    levels = _projection(constraints)
    visits = count()

    def lift(point: dict[int, fmpq]) -> Iterator[dict[int, fmpq]]:
        if next(visits) >= _MOST_POINTS:
            raise _TooCostlyError
        values: dict[str | int, fmpq] = dict(point.items())
        for p, signs in constraints:
            if variables_in(p) <= point.keys() and _sign(_constant(p.subs(values))) not in signs:
                return
        if len(point) == len(levels):
            yield point
            return
        variable, polynomials = levels[len(point)]
        roots = _root_intervals([_univariate(p.subs(values), variable) for p in polynomials])
        for value in _samples(roots):
            yield from lift({**point, variable: value})

    return lift({})


def some_open_point(constraints: Sequence[Constraint]) -> dict[int, fmpq] | None:
    try:
        return next(open_points([Constraint(p, signs - _ZERO) for p, signs in constraints]), None)
    except _TooCostlyError:
        return None
