"""A region of convergence is accepted if it is the causal one, and refused otherwise."""

from __future__ import annotations

from collections import Counter

from symresp.algebra.stability import Location
from symresp.errors import InvalidError, UndecidableError, UnsupportedError
from symresp.model.transform import Transform
from symresp.printing.messages import quote
from symresp.reading.assumptions import finite_links
from symresp.reading.constants import constant
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar, reciprocal
from symresp.scalars.polynomials import ZERO, Poly, X, coefficients_of, monic
from symresp.scalars.properties import as_fraction_in, is_real
from symresp.syntax import tree
from symresp.syntax.tree import Name, Neg, Node, Relation, Sum


def _not_causal(region: Node, scope: Scope) -> UnsupportedError:
    variable = scope.base.frequency.name
    causal = f"|{variable}| > r" if scope.base.is_discrete else f"Re({variable}) > a"
    return UnsupportedError(
        f"the region of convergence {quote(region)} is not that of a causal signal, which is {causal}; "
        "two-sided signals are not supported"
    )


def _without_open_abs(node: Node) -> Node | None:
    """In s > |a| or s > max(a, b), the bound is just some number that is not known."""
    is_open = tree.is_call(node, "abs", "max") and tree.names(node) and not tree.mentions(node, "@region")
    return Name("@bound") if is_open else None


def _lower_bound(larger: Node, smaller: Node, region: Node, scope: Scope) -> Scalar:
    """The a of an inequality that comes to Re(s) > a, or to |z| > a."""
    variable, measure = scope.base.frequency, Name("@region")
    measures = [tree.call("abs", variable)] if scope.base.is_discrete else [tree.call("re", variable)]
    difference = tree.rewrite(Sum((larger, Neg(smaller))), lambda x: measure if x in (*measures, variable) else None)
    difference = tree.rewrite(difference, _without_open_abs)
    line = as_fraction_in(constant(difference, scope), measure.name)
    if line is None:
        raise _not_causal(region, scope)
    top, bottom = line
    if top.degree() != 1 or bottom.degree() > 0 or scope.assumptions.sign(top[1] * reciprocal(bottom[0])) != 1:
        raise _not_causal(region, scope)
    return -top[0] * reciprocal(top[1])


def _has_root_beyond(factor: Poly, bound: Scalar, scope: Scope) -> bool:
    """Move the edge of the region onto that of the stable one, and ask the time base."""
    if not is_real(bound) or (scope.base.is_discrete and not bound):
        return bool(scope.base.is_discrete and factor != X)
    argument = X * bound if scope.base.is_discrete else X + bound
    moved: Poly = ZERO
    for coefficient in reversed(coefficients_of(factor)):
        moved = moved * argument + coefficient
    try:
        return scope.base.locate(monic(moved), scope.assumptions) is Location.OTHER
    except UndecidableError:
        return False


def require_causal(region: Node, transform: Transform, scope: Scope) -> None:
    """Refuse a region that is bounded on the wrong side, or that provably holds a pole."""
    aside = Scope(scope.context)  # the names and decimals of a region are no part of the problem
    terms = [] if transform.is_loop else [function for _, function in transform.top]
    counts = Counter(str(factor) for function in terms for factor, _ in function.factored.bottom)
    lasting = [factor for function in terms for factor, _ in function.factored.bottom if counts[str(factor)] == 1]
    bounds = []
    for chain in tree.walk(region):
        for left, operator, right in finite_links(chain) if isinstance(chain, Relation) else ():
            if operator == "≠":
                continue
            larger, smaller = (left, right) if operator in ">≥" else (right, left)
            bounds.append(_lower_bound(larger, smaller, region, aside))
    if bounds and all(any(_has_root_beyond(factor, bound, aside) for factor in lasting) for bound in bounds):
        raise InvalidError(f"{quote(region)} is not a region of convergence of this transform: it contains a pole")
