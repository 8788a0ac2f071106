"""Exact scalars, polynomials and conditions as trees, factored and ordered as a textbook would write them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import combinations, compress, zip_longest
from math import prod
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mpoly, fmpz

from symresp.algebra.phases import has_waves_below, real_denominator
from symresp.printing.values.factor_order import place_in_term
from symresp.printing.values.readability import easiest
from symresp.printing.values.squares import completed_squares
from symresp.scalars import multivariate
from symresp.scalars.elementary import split_power
from symresp.scalars.field import Element, Field, Scalar, ScalarOrBall, total
from symresp.scalars.generators import IMAGINARY_UNIT, Angle, Exponential, Generator, Logarithm, Parameter, Radical
from symresp.scalars.multivariate import Keyed, keyed
from symresp.scalars.polynomials import Poly
from symresp.scalars.properties import (
    J,
    Summand,
    apparent_sign,
    conjugate,
    denominator,
    is_constant,
    is_real,
    is_sum_of_fractions,
    real_and_imaginary,
    summands,
)
from symresp.scalars.signs import SIGNS, Condition
from symresp.syntax import tree
from symresp.syntax.fractions import over, split_fraction, times
from symresp.syntax.tree import Constant, Name, Neg, Node, Number, Ratio, call

_LONGEST_FACTORED = 400


class _Quotient(NamedTuple):
    num: fmpq_mpoly
    den: fmpq_mpoly


class _Pieces(NamedTuple):
    """A polynomial as a rational number, a power of each generator, and its other factors."""

    content: fmpq
    powers: Sequence[int]
    factors: list[tuple[fmpq_mpoly, int]]


def scalar_tree(value: Scalar) -> Node:
    """The tree of a scalar, with its numerator and denominator factored."""
    if not isinstance(value, Element):
        return rational_number(fmpq(value))
    return _element_tree(Keyed(value, value.as_written))


@lru_cache(maxsize=64)
def _element_tree(element: Keyed[Element]) -> Node:
    """The tree of a field element. It is cached, as the trial forms of a formula share many numbers."""
    value = element.value
    if _has_phase(value):
        return _with_phases(value)
    best = _in_decays(value) or _factored(value)
    if value.den.is_one() or not value.field.relations:
        return best
    for g in sorted(value.generators, key=lambda g: g.key):
        if isinstance(g, Radical) and g.parameters and g.index == 2:
            # The normal form has no radical below the line, but ζ/√(1 - ζ²) reads better with one.
            radical = value.field.images[g]
            above = value * radical
            if not _has_phase(above):
                other = over(_factored(above), _factored(radical))
                top, _ = split_fraction(other)
                if isinstance(top, Number) or tree.size(other) <= tree.size(best):
                    best = other
            if is_sum_of_fractions(g.radicand) and len(value.num) > 1:
                best = min(best, _term_by_term(value), key=tree.size)
    return best


def _in_decays(value: Element) -> Node | None:
    """A quotient of two sums in Euler's number as one in its inverse: (1 - e⁻¹)/(1 - 2e⁻¹) for (e - 1)/(e - 2)."""
    if len(value.num) < 2 or len(value.den) < 2 or len(value.generators) > 1:
        return None
    (generator,) = value.generators
    if not isinstance(generator, Exponential) or generator.exponent != 1:
        return None
    field = value.field
    offsets = [-int(max(up, down)) for up, down in zip(value.num.degrees(), value.den.degrees())]
    above, below = (_content(p) if p.leading_coefficient() > 0 else -_content(p) for p in (value.num, value.den))
    top, bottom = _polynomial(field, value.num / above, offsets), _polynomial(field, value.den / below, offsets)
    return _assemble(above / below, [top], [bottom])


def expanded_tree(value: Scalar) -> Node:
    """The value as a sum of terms, over one denominator if that has several terms itself."""
    if not isinstance(value, Element) or _has_phase(value):
        return scalar_tree(value)
    num, den = _in_true_radicals(value)
    if den.is_one():
        return _polynomial(value.field, num)
    above, below = _content(num), _content(den)
    content = above / below
    top = tree.multiply([Number(fmpq(content.p)), _polynomial(value.field, num / above)])
    return tree.divide(top, tree.multiply([Number(fmpq(content.q)), _factored(value.field.element(den / below))]))


def polynomial_tree(
    p: Poly | Sequence[ScalarOrBall], variable: Node, number: Callable[[Any], Node] = scalar_tree
) -> Node:
    """A polynomial, or its rising coefficients, with the highest power first. `number` writes each coefficient."""
    return tree.add(polynomial_terms(p, variable, number))


def polynomial_terms(p: Poly | Sequence[ScalarOrBall], variable: Node, number: Callable[[Any], Node]) -> list[Node]:
    """The terms of a polynomial, highest power first, without those whose coefficient is written as 0."""
    coefficients = p if isinstance(p, Sequence) else p.coeffs()
    written = [(k, number(c)) for k, c in enumerate(coefficients) if c != 0]
    return [times(c, tree.raised(variable, k)) for k, c in reversed(written) if c != tree.ZERO]


def condition_tree(condition: Condition) -> Node:
    """The condition with positive terms on both sides, as in a ≠ b or ζ < 1."""
    value, signs = condition.value, condition.signs
    terms = summands(value) if denominator(value) == 1 else [Summand(fmpq(1), value)]
    terms.sort(key=lambda term: is_constant(term.rest))
    scale = terms[0].coefficient if terms else fmpq(1)
    if not all(is_constant(term.rest) for term in terms[1:]):
        scale /= abs(scale)
    if scale < 0:
        signs = frozenset(-sign for sign in signs)
    terms = [Summand(c / scale, rest) for c, rest in terms]
    right = total(-c * rest for c, rest in terms[1:] if c < 0 or is_constant(rest) or len(terms) == 2)
    left = total(c * rest for c, rest in terms) + right
    operator = next(symbol for symbol, meaning in SIGNS.items() if meaning == signs)
    forms = [tree.Relation((expanded_tree(left), expanded_tree(right)), (operator,))]
    if isinstance(value, Element) and value.den.is_one() and any(completed_squares(value.num)):
        forms.append(tree.Relation((scalar_tree(left - right), tree.ZERO), (operator,)))
    return easiest(forms)


@lru_cache(maxsize=512)
def _fraction(top: int, bottom: int) -> Node:
    node: Node = tree.ONE if abs(top) == 1 else Number(fmpq(abs(top)))
    if bottom != 1:
        node = Ratio(node, Number(fmpq(bottom)))
    return Neg(node) if top < 0 else node


def rational_number(value: fmpq) -> Node:
    """An integer or a fraction, with its sign in front."""
    return _fraction(int(value.p), int(value.q)) if value else tree.ZERO


def _is_phase(generator: Generator) -> bool:
    return isinstance(generator, Exponential) and generator.imaginary


def _has_phase(value: Scalar) -> bool:
    """Whether exp(jθ) occurs outside a radical."""
    if not isinstance(value, Element) or not value.field.is_complex or not any(map(_is_phase, value.generators)):
        return False
    sides = _in_true_radicals(value)
    return any(k > 0 and _is_phase(g) for p in sides for g, k in zip(value.field.generators, p.degrees()))


def _content(p: fmpq_mpoly) -> fmpq:
    content = fmpq(0)
    for c in p.coeffs():
        content = content.gcd(c)
    return content


def _in_true_radicals(value: Element) -> _Quotient:
    """Numerator and denominator, with each variable standing for its generator itself, unscaled."""
    field = value.field
    if not field.scales or not value.has_roots:
        return _Quotient(value.num, value.den)
    num = value.num.compose(*(x * field.scales.get(i, 1) for i, x in enumerate(field.variables)))
    common = num.gcd(value.den)
    if common.is_one():
        return _Quotient(num, value.den)
    return _Quotient(num / common, value.den / common)


def _pieces(field: Field, p: fmpq_mpoly) -> _Pieces:
    if p.is_one():
        return _Pieces(fmpq(1), [0 for _ in field.variables], [])
    monomial = p if len(p) == 1 else p.term_content()
    (exponents,) = monomial.monoms()
    powers = list(map(int, exponents))
    if len(p) == 1:
        return _Pieces(p.leading_coefficient(), powers, [])
    if not monomial.is_one():
        p = p / monomial
    used = list(compress(field.generators, p.degrees()))
    has_parameters = any(g.parameters for g in used)
    if len(p) > _LONGEST_FACTORED or not has_parameters or any(isinstance(g, Exponential) for g in used):
        content = _content(p) if p.leading_coefficient() > 0 else -_content(p)
        return _Pieces(content, powers, [(p / content, 1)])
    content, factors = multivariate.factor(p)
    return _Pieces(content, powers, _with_squares(list(factors)))


def _with_squares(factors: list[tuple[fmpq_mpoly, int]]) -> list[tuple[fmpq_mpoly, int]]:
    """The factors, with each pair (a - b)(a + b) joined to a² - b²."""
    for (a, i), (b, k) in combinations(factors, 2):
        if i == k and len(a) == len(b) == len(a * b) == 2:
            return _with_squares([(a * b, k), *((p, power) for p, power in factors if p not in (a, b))])
    return factors


def _decay_taken_in(field: Field, above: _Pieces, powers: Sequence[int]) -> list[int]:
    """The power of each exponential that goes into the one sum, so that (e^T - 1)·e^(-T) is 1 - e^(-T)."""
    if [k for _, k in above.factors] != [1]:
        return [0] * len(powers)
    ((factor, _),) = above.factors
    rows = zip(field.generators, powers, factor.degrees())
    return [-int(degree) if isinstance(g, Exponential) and power <= -degree else 0 for g, power, degree in rows]


def _factored(value: Scalar) -> Node:
    if not isinstance(value, Element):
        return rational_number(value)
    field = value.field
    above, below = (_pieces(field, p) for p in _in_true_radicals(value))
    powers = [a - b for a, b in zip(above.powers, below.powers)]
    taken_in = _decay_taken_in(field, above, powers)
    powers = [outside - inside for outside, inside in zip(powers, taken_in)]
    content, top, bottom = _monomial(field, above.content / below.content, powers)
    for nodes, side in ((bottom, below), (top, above)):
        if not side.factors:
            continue
        sums = []
        for factor, k in side.factors:
            may_turn = content < 0 and k % 2 and (side is above or _has_parameters(field, factor))
            if may_turn and _has_both_signs(factor) and not any(completed_squares(factor)):
                factor, content = -factor, -content
            if side is above and any(taken_in):
                sums.append(_polynomial(field, factor, taken_in))
            else:
                sums.append(tree.raised(_factor_tree(field, keyed(factor)), k))
        place = next((i for i, x in enumerate(nodes) if tree.is_call(x, "exp")), len(nodes))
        nodes[place:place] = sorted(sums, key=_alphabetical) if len(sums) > 1 else sums
    return _assemble(content, top, bottom)


def _has_parameters(field: Field, p: fmpq_mpoly) -> bool:
    return any(g.parameters for g in compress(field.generators, p.degrees()))


def _has_both_signs(p: fmpq_mpoly) -> bool:
    return len({c > 0 for c in p.coeffs()}) == 2


@lru_cache(maxsize=32)
def _factor_tree(field: Field, factor: Keyed[fmpq_mpoly]) -> Node:
    """The tree of one factor, multiplied out or with a square completed. It is cached."""
    p = factor.value
    forms = [_polynomial(field, p)]
    for root, rest in completed_squares(p):
        forms.append(tree.add([tree.raised(_polynomial(field, root), 2), _polynomial(field, rest)]))
    return easiest(forms)


def _alphabetical(node: Node) -> tuple[int, list[str]]:
    names = tree.names(node)
    return len(names), sorted(names)


def _assemble(content: fmpq, top: list[Node], bottom: list[Node]) -> Node:
    above, below = int(content.p), int(content.q)
    node = tree.divide(tree.multiply([_fraction(abs(above), 1), *top]), tree.multiply([_fraction(below, 1), *bottom]))
    return Neg(node) if above < 0 else node


@lru_cache(maxsize=256)
def _in_print_order(field: Field) -> list[int]:
    """The indices of a field's generators, as they stand in a term."""
    return sorted(range(len(field.generators)), key=lambda index: place_in_term(field.generators[index]))


def _monomial(field: Field, content: fmpq, powers: list[int]) -> tuple[fmpq, list[Node], list[Node]]:
    """The factors above and below the line, with square roots of integers and exponentials merged."""
    top: list[Node] = []
    bottom: list[Node] = []
    surd = fmpz(1)
    exponent: Scalar = fmpq(0)
    for index in _in_print_order(field):
        g, power = field.generators[index], powers[index]
        if not power:
            continue
        if isinstance(g, Parameter):
            (top if power > 0 else bottom).append(tree.raised(Name(g.name), abs(power)))
        elif isinstance(g, Exponential):
            exponent += g.exponent * power
        elif isinstance(g, Radical) and isinstance(g.radicand, fmpq) and g.index == 2 and g.radicand > 0:
            common = surd.gcd(g.radicand.p)
            content, surd = content * common, surd * g.radicand.p // common**2
        elif isinstance(g, Radical) and isinstance(g.radicand, fmpq) and g.radicand > 0:
            share = fmpq(power, g.index)
            outside, inside = split_power(g.radicand**share.p, int(share.q))
            content *= outside
            top.append(_root(Number(fmpq(inside)), int(share.q)))
        elif isinstance(g, Radical) and isinstance(g.radicand, Element) and g.radicand.num in (1, -1):
            bottom.append(tree.raised(_root(expanded_tree(1 / g.radicand), g.index), power))
        else:
            (top if power > 0 else bottom).append(tree.raised(_generator(g), abs(power)))
    if surd != 1:
        top.insert(1 if Constant("j") in top else 0, call("sqrt", Number(fmpq(surd))))
    if exponent:
        top.append(call("exp", scalar_tree(exponent)))
    return content, top, bottom


def _root(radicand: Node, index: int) -> Node:
    return call("sqrt", radicand) if index == 2 else tree.Power(radicand, rational_number(fmpq(1, index)))


def radicand_tree(value: Scalar) -> Node:
    """The tree of what stands under a root sign."""
    return _term_by_term(value) if is_sum_of_fractions(value) else expanded_tree(value)


def _term_by_term(value: Scalar) -> Node:
    """Each term over its own denominator: positive ones first, and among those the short ones."""
    terms = [scalar_tree(c * rest) for c, rest in summands(value)]
    return tree.add(sorted(terms, key=lambda x: (isinstance(x, Neg), tree.size(x))))


@lru_cache(maxsize=1024)
def _generator(g: Generator) -> Node:
    if isinstance(g, Radical):
        return Constant("j") if g == IMAGINARY_UNIT else _root(radicand_tree(g.radicand), g.index)
    if isinstance(g, Logarithm):
        return call("log", scalar_tree(g.argument))
    if isinstance(g, Angle):
        return call(g.function, *map(scalar_tree, g.arguments))
    return Constant("pi")


def _polynomial(field: Field, p: fmpq_mpoly, offsets: Sequence[int] = ()) -> Node:
    """The tree of a polynomial in generators: real terms first, plain ones before radicals, a positive one ahead.

    The offsets are added to the powers of the generators in each term.
    """
    plain, with_radicals, imaginary = [], [], []
    for own_powers, c in p.terms():
        powers = [int(k + offset) for k, offset in zip_longest(own_powers, offsets, fillvalue=0)]
        used = [g for g, k in zip(field.generators, powers) if k]
        term = _assemble(*_monomial(field, c, powers))
        if IMAGINARY_UNIT in used:
            imaginary.append(term)
        elif any(g.depth or isinstance(g, Exponential) for g in used):
            with_radicals.append(term)
        else:
            plain.append(term)
    real = plain + with_radicals
    first = next((term for term in real if not isinstance(term, Neg)), None)
    if first is not None:
        real.remove(first)
        real.insert(0, first)
    return tree.add(real + imaginary)


def _over_waves(value: Element, bare: fmpq_mpoly) -> Node:
    """A value whose denominator `bare` is a sum with phases in it, over a real denominator."""
    if is_real(value):
        bottom = real_denominator(value)
        if is_real(bottom) and not has_waves_below(value * bottom):
            return over(scalar_tree(value * bottom), scalar_tree(bottom))
    field, inverse = value.field, 1 / value
    if isinstance(inverse, Element) and len(inverse.den) == 1:
        return over(tree.ONE, scalar_tree(inverse))
    middle = [k // 2 if _is_phase(g) else 0 for g, k in zip(field.generators, bare.degrees())]
    centred = Element(field, bare, field.ring.term(1, [*middle, 0]))  # as written, so that it cancels
    top = value * centred
    real, imaginary = real_and_imaginary(centred)
    if real and imaginary:
        return over(scalar_tree(top * conjugate(centred)), scalar_tree(centred * conjugate(centred)))
    return over(scalar_tree(top if real else top / J), scalar_tree(real or imaginary))


def _with_phases(value: Element) -> Node:
    """Turn the powers of exp(jθ) back into cosines and sines."""
    field = value.field
    phases = {i: g for i, g in enumerate(field.generators) if isinstance(g, Exponential) and g.imaginary}
    num, den = _in_true_radicals(value)
    bare = den / den.term_content()
    if any(bare.degrees()[i] > 0 for i in phases):
        return _over_waves(value, bare)
    (lowest,) = den.term_content().monoms()
    cosines: dict[tuple[int, ...], Scalar] = {}  # the weights, by the multiples of each θ in the angle
    sines: dict[tuple[int, ...], Scalar] = {}
    for powers, c in num.terms():
        turns = [int(powers[i] - lowest[i]) for i in phases]
        side = next((k // abs(k) for k in turns if k), 0)
        rest = field.ring.term(c, [lowest[i] if i in phases else k for i, k in enumerate(powers)])
        weight = field.element(rest, prod((scale ** powers[i] for i, scale in field.scales.items()), start=den))
        multiples = tuple(k * side for k in turns)
        cosines[multiples] = weight + cosines.get(multiples, 0)
        sines[multiples] = weight * J * side + sines.get(multiples, 0)
    terms = []
    for multiples in sorted(cosines):
        even, odd = cosines[multiples], sines[multiples]
        phase = real_and_imaginary(total(g.exponent * k for g, k in zip(phases.values(), multiples))).imaginary
        if apparent_sign(phase) < 0:
            phase, odd = -phase, -odd
        for weight, function in ((even, "cos"), (odd, "sin")):
            if weight:
                terms.append(times(scalar_tree(weight), call(function, expanded_tree(phase)) if phase else tree.ONE))
    return tree.add(terms)
