"""Partial fractions and tables of their coefficients, as trees."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from symresp.algebra.rational import RationalFunction
from symresp.algebra.real_form import Pair, Pole, Roots, WrittenBlock
from symresp.model.time_base import TimeBase
from symresp.printing.formulas.formula import Layout
from symresp.printing.formulas.sums import bracketed, positive_first
from symresp.printing.values.numerals import Numerals, exact_values, is_zero
from symresp.printing.values.quadratics import quadratic_fractions
from symresp.printing.values.scalar_trees import polynomial_tree
from symresp.printing.values.transforms import delay_factor, whole_numbers
from symresp.scalars.field import Scalar, ScalarOrBall
from symresp.scalars.polynomials import Poly, coefficients_of, monic, poly
from symresp.syntax import tree
from symresp.syntax.fractions import over, times
from symresp.syntax.tree import Neg, Node, Sum, call

_ONE = fmpq(1)


class CoefficientRow(NamedTuple):
    """A pole, or the equation of some, and the coefficients of 1/(s - pole), 1/(s - pole)², …."""

    pole: Node
    coefficients: list[Node]


def conjugate_poles(block: Pole[ScalarOrBall] | Pair[ScalarOrBall]) -> Sequence[Pole[ScalarOrBall]]:
    """The one or two poles of a block."""
    return [block] if isinstance(block, Pole) else block.poles()


def minus(variable: Node, value: ScalarOrBall, number: Numerals) -> Node:
    """The tree of a variable minus a value, as in s + 2."""
    if is_zero(value):
        return variable
    node = number(-value)
    if isinstance(node, Neg) and isinstance(node.operand, Sum):
        return tree.add([variable, *map(tree.negate, node.operand.terms)])
    return tree.add([variable, node])


def fraction(top: Node, bottom: Node) -> Node:
    """The tree of a fraction, with its sign in front."""
    return over(bracketed(tree.ONE, top, tree.ONE) if isinstance(top, Sum) else top, bottom)


def _scaled(values: Sequence[ScalarOrBall], factor: Scalar) -> Sequence[ScalarOrBall]:
    exact = exact_values(values)
    return values if exact is None or factor == 1 else [value * factor for value in exact]


def _numerator(coefficients: Sequence[ScalarOrBall], base: TimeBase, number: Numerals) -> Node:
    """A polynomial, over one denominator if its coefficients are fractions."""
    fractions = [c for c in coefficients if isinstance(c, fmpq)]
    if len(fractions) < len(coefficients) or number.digits or number.decimal:
        return polynomial_tree(coefficients, base.frequency, number)
    common = fmpq(fmpq_poly(fractions).denom())
    top = polynomial_tree([c * common for c in fractions], base.frequency, number)
    return top if top == tree.ZERO or common == 1 else fraction(top, number(common))


def _terms_over(
    factor: Sequence[ScalarOrBall],
    tops: Sequence[Sequence[ScalarOrBall]],
    lead: Scalar,
    base: TimeBase,
    number: Numerals,
) -> list[Node]:
    """Σ tops[k - 1]/factorᵏ, with the monic factor multiplied by `lead`. All are lists of coefficients."""
    bottom = positive_first(polynomial_tree(_scaled(factor, lead), base.frequency, number))
    numerators = [_numerator(_scaled(top, lead**k), base, number) for k, top in enumerate(tops, 1)]
    return [fraction(top, tree.raised(bottom, k)) for k, top in enumerate(numerators, 1) if top != tree.ZERO]


def pole_terms(pole: Pole[ScalarOrBall], base: TimeBase, number: Numerals) -> list[Node]:
    """The terms c/(s - p)ᵏ."""
    bottom = minus(base.frequency, pole.value, number)
    return [fraction(number(c), tree.raised(bottom, k)) for k, c in enumerate(pole.coefficients, 1) if not is_zero(c)]


def pair_terms(pair: Pair[ScalarOrBall], base: TimeBase, number: Numerals, lead: Scalar = _ONE) -> list[Node]:
    """Real quadratic terms (A·s + B)/(lead·(s² + bs + c))ᵏ."""
    quadratic, tops = quadratic_fractions(pair)
    return _terms_over(quadratic, tops, lead, base, number)


def _root_terms(block: Roots, base: TimeBase, number: Numerals, lead: Scalar) -> list[Node]:
    _, multiplicity = block.fractions.factors[block.index]
    rest = block.fractions.part(block.index).num
    tops = []
    for _ in range(multiplicity):
        rest, top = divmod(rest, block.factor)
        tops.append(coefficients_of(top))
    return _terms_over(coefficients_of(block.factor), tops[::-1], lead, base, number)


def _sum_over_roots(block: Roots, layout: Layout) -> Node:
    bottom = tree.add([layout.base.frequency, Neg(layout.root)])
    terms = (over(layout.in_root(c), tree.raised(bottom, k)) for k, c in enumerate(block.coefficients, 1) if c)
    return call("rootsum", layout.root, polynomial_tree(block.factor, layout.root), tree.add(terms))


def block_terms(
    block: WrittenBlock, layout: Layout, number: Numerals, complex_form: bool, lead: Scalar = _ONE
) -> list[Node]:
    """The fractions of one block. In the real form, its factor of the denominator is multiplied by `lead`."""
    base = layout.base
    if isinstance(block, Roots):
        return [_sum_over_roots(block, layout)] if complex_form else _root_terms(block, base, number, lead)
    if isinstance(block, Pair) and not complex_form:
        return pair_terms(block, base, number, lead)
    if isinstance(block, Pole) and lead != 1:
        return _terms_over([-block.value, _ONE], [[c] for c in block.coefficients], lead, base, number)
    return [term for pole in conjugate_poles(block) for term in pole_terms(pole, base, number)]


def _typed_lead(block: WrittenBlock, typed: Sequence[Poly], number: Numerals) -> Scalar:
    """The leading coefficient with which a factor was typed: 2 for 2s + 1, also as part of 2s² + 3s + 1."""
    factor = block.factor
    if isinstance(block, Pole | Pair):
        is_whole_factor = factor.degree() == len(conjugate_poles(block))
        if not is_whole_factor or exact_values([block.value if isinstance(block, Pole) else block.real]) is None:
            return _ONE
    if factor == poly([0, 1]):
        return _ONE
    for p in typed:
        if p.degree() == factor.degree() and monic(p) == factor:
            return p[p.degree()]
    if number.decimal or number.digits or not any(p[p.degree()] != 1 and (p % factor).is_zero() for p in typed):
        return _ONE
    cleared = whole_numbers(RationalFunction(1, (), ((factor, 1),)).primitive)
    return cleared.gain


def partial_fraction_tree(layout: Layout, number: Numerals, complex_form: bool) -> Node:
    """The whole transform, with each factor as it was typed. In discrete time every fraction has a factor z."""
    base, groups = layout.base, []
    for term in layout.terms:
        terms = []
        for block in layout.written_out(term.blocks, number):
            terms += block_terms(block, layout, number, complex_form, _typed_lead(block, layout.typed, number))
        if base.is_discrete:
            terms = [times(node, base.frequency) for node in terms]
        total = tree.add([polynomial_tree(term.fractions.polynomial, base.frequency, number), *terms])
        groups.append(times(total, delay_factor(term.delay, base, number)))
    return tree.add(groups)


def coefficient_rows(layout: Layout, number: Numerals) -> list[CoefficientRow]:
    """Each pole with its coefficients. One row stands for all the roots of a factor that stays unsolved."""
    rows = []
    for block in layout.written_out(layout.terms[0].blocks, number):
        if isinstance(block, Roots):
            equation = tree.Relation((polynomial_tree(block.factor, layout.root), tree.ZERO), ("=",))
            rows.append(CoefficientRow(equation, [layout.in_root(c) for c in block.coefficients]))
            continue
        for pole in conjugate_poles(block):
            rows.append(CoefficientRow(number(pole.value), [number(c) for c in pole.coefficients]))
    return rows
