"""How generated code computes each term of a signal without losing digits.

A term keeps its formula where that is safe for all values of the parameters, with `expm1` or a short series for
small times. Any other goes to the helper of `inverse_sources`, which needs no cases.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import factorial
from typing import NamedTuple

from flint import fmpq

from symresp import limits
from symresp.algebra.degeneracy import is_symbolic, lost_degrees, may_vanish
from symresp.algebra.phases import phases_in, real_denominator
from symresp.algebra.rational import RationalFunction, expand
from symresp.algebra.real_form import Pair, Pole, Roots
from symresp.errors import UnsupportedError
from symresp.export.cancellation import doubt_of
from symresp.model import cases
from symresp.model.signal import ExactSignal
from symresp.model.terms import Term
from symresp.printing.formulas.formula import Layout
from symresp.printing.results.signals import layout_of
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.scalar_trees import condition_tree, scalar_tree
from symresp.scalars.field import Scalar, multiply
from symresp.scalars.generators import enclose, scalar_parameters
from symresp.scalars.polynomials import Poly, coefficients_of, poly
from symresp.scalars.precision import precision
from symresp.scalars.properties import common_factor, factors, is_real, is_real_poly, term_count
from symresp.scalars.signs import POSITIVE, Assumptions
from symresp.signals.operations import in_case
from symresp.syntax import tree
from symresp.syntax.fractions import times
from symresp.syntax.tree import Node

_DOUBLE_DIGITS = 17
_SERIES_REACH = 3  # in time constants of the fastest pole
_SERIES_TERMS_TRIED = 40
_LONGEST_SERIES = 10
_HIGH_POWER = 12  # of t beside an exponential or a parameter; above it, the two may overflow and underflow apart
_HIGH_POLYNOMIAL = 60  # the same for t alone
_EXTREME = fmpq(10) ** 250
_NO_CLOSED_FORM = "some poles have no closed form in the parameters; give them values with subs() first"


@dataclass(frozen=True)
class ModeSum:
    """A sum of modes in the time since the delay. Until `switch`, a series stands in for it."""

    modes: Sequence[Node]
    series: Node | None = None
    switch: Node = tree.ZERO


@dataclass(frozen=True)
class Quotient:
    """A transform for the helper to invert. Coefficients fall in powers, and leading ones may be zero."""

    numerator: Sequence[Node]
    factors: Sequence[Sequence[Node]]
    powers: Sequence[int]
    is_real: bool


class Piece(NamedTuple):
    """One term of a signal: its delay, and how the code computes it."""

    delay: Node
    form: ModeSum | Quotient


class Branch(NamedTuple):
    """The terms that the code adds up where some conditions on the parameters hold."""

    conditions: tuple[Node, ...]
    pieces: list[Piece]


def _suits_doubles(node: Node) -> bool:
    """Whether a tree has no sum over roots, no long number, and no sum of constants, which might cancel."""
    for part in tree.walk(node):
        is_long = isinstance(part, tree.Number) and part.value > 10**6
        is_constant_sum = isinstance(part, tree.Sum) and not tree.names(part)
        if is_long or is_constant_sum or tree.is_call(part, "rootsum"):
            return False
    return True


def number_of(value: Scalar) -> Node:
    """The tree of a number for code: exact if that suits doubles, and else rounded to 17 digits."""
    exact = scalar_tree(value)
    return exact if _suits_doubles(exact) else Numerals(_DOUBLE_DIGITS)(value)


def _is_extreme(node: Node) -> bool:
    """Whether a number in it is so large or so small that a product with it may leave the range of doubles."""
    numbers = [part.value for part in tree.walk(node) if isinstance(part, tree.Number) and part.value]
    return any(not 1 / _EXTREME < value < _EXTREME for value in numbers)


def _balanced(weight: Scalar, power: int, pole: Scalar, time: Node) -> Node:
    """weight·tᵏ·exp(pt) as (c·t·exp(pt/k))ᵏ, in which no factor overflows unless the whole does."""
    constant, pieces = factors(weight) if scalar_parameters(weight) else (weight, [])
    shared = multiply(piece ** round(exponent / power) for piece, exponent in pieces)
    with precision(256):
        size = enclose(constant).real
        root, sign = Numerals(_DOUBLE_DIGITS)(abs(size).root(power)), 1 if size > 0 else -1
    decay = tree.call("exp", times(number_of(pole / power), time)) if pole else tree.ONE
    inside = tree.multiply([root, times(number_of(shared), time), decay])
    return times(number_of(weight / constant / shared**power * sign), tree.raised(inside, power))


def _high_mode(block: Pole, term: Term) -> Node:
    """The mode of a real pole of high multiplicity."""
    time, (first, *others) = term.context.base.time, block.coefficients
    terms = [_balanced(c / factorial(k), k, block.value, time) for k, c in enumerate(others, 1) if c]
    if first:
        terms.insert(0, times(number_of(first), tree.call("exp", times(number_of(block.value), time))))
    return tree.add(terms)


def _is_high(block: object, term: Term) -> bool:
    if not isinstance(block, Pole) or term.context.base.is_discrete:
        return False
    is_high = len(block.coefficients) > (_HIGH_POWER if block.value or term.function.parameters else _HIGH_POLYNOMIAL)
    return is_high and all(map(is_real, [block.value, *block.coefficients]))


def modes_of(term: Term) -> list[Node]:
    """The modes of a term in the time since its delay, in numbers that suit doubles."""
    layout = Layout([term], term.context)
    high = [block for block in term.blocks if isinstance(block, Pole) and _is_high(block, term)]
    plain = [block for block in term.blocks if not _is_high(block, term)]
    for number in (Numerals(), Numerals(_DOUBLE_DIGITS)):
        modes = [layout.mode(fmpq(0), block, number) for block in layout.written_out(plain, number)]
        if all(map(_suits_doubles, modes)):
            break
    return modes + [_high_mode(block, term) for block in high]


def _is_one_mode(term: Term) -> bool:
    """Whether a term has one pole, or one simple pair that stays complex and whose frequency is no difference."""
    match term.blocks:
        case [Pole()]:
            return True
        case [Pair(factor, real, imaginary, (_,), _)] if is_real_poly(factor):
            may_be_real = term.context.assumptions.allow(real * real - factor[0], POSITIVE)
            return not may_be_real and term_count(imaginary * imaginary) == 1
    return False


def _settling(term: Term) -> ModeSum | None:
    """A constant plus one exponential as y(0)·exp(pt) - y(∞)·expm1(pt), or None for any other term."""
    poles = [block for block in term.blocks if isinstance(block, Pole) and len(block.coefficients) == 1]
    if term.function.order != 2 or len(poles) != 2 or not term.function.is_real:
        return None
    constant, moving = sorted(poles, key=lambda pole: bool(pole.value))
    if constant.value or (term.initial_value and not term.function.parameters):
        return None
    exponent = times(number_of(moving.value), term.context.base.time)
    modes = [times(number_of(-constant.coefficients[0]), tree.call("expm1", exponent))]
    if term.initial_value:
        modes.append(times(number_of(term.initial_value), tree.call("exp", exponent)))
    return ModeSum(modes)


def _series(term: Term, until: fmpq) -> Node | None:
    """The Taylor polynomial that is right to eleven digits up to a time. None if it would be long."""
    base = term.context.base
    derivatives = base.initial_values(term.transform, term.function.order + _SERIES_TERMS_TRIED)
    coefficients = {power: value / factorial(power) for power, value in enumerate(derivatives) if value}
    with precision(256):
        sizes = {power: abs(enclose(c * until**power)).mid() for power, c in coefficients.items()}
        negligible = max(sizes.values()) / 10**11
        last = max(power for power, size in sizes.items() if size > negligible)
    summands = [
        times(number_of(c), tree.raised(base.time, power)) for power, c in coefficients.items() if power <= last
    ]
    return tree.add(summands) if len(summands) <= _LONGEST_SERIES else None


def _numeric_formula(term: Term, gain: Node) -> ModeSum | None:
    """The formula of a gain times a term without parameters, or None if it would lose digits."""
    doubt = doubt_of(term)
    if doubt.time_constants > _SERIES_REACH:
        return None
    modes = [times(gain, mode) for mode in modes_of(term)]
    if any(_is_extreme(mode) for mode in modes):
        return None
    if not doubt.until:
        return ModeSum(modes)
    series = _series(term, doubt.until)
    if series is None or _is_extreme(series):
        return None
    return ModeSum(modes, times(gain, series), Numerals(decimal=True)(doubt.until))


def _formula(term: Term) -> ModeSum | None:
    """A formula for a term that keeps its digits wherever it divides by no zero, or None if there is none."""
    settling = _settling(term)
    if settling is not None:
        return settling
    if not term.function.parameters:
        return _numeric_formula(term, tree.ONE)
    if _is_one_mode(term):
        return ModeSum(modes_of(term))
    if Layout.has_symbolic_poles(term):
        return None
    gain = common_factor(term.function.num.coeffs())
    numeric = RationalFunction.of(term.function.num * (1 / gain)) * RationalFunction(1, (), term.function.bottom)
    if numeric.parameters:
        return None
    return _numeric_formula(Term.of(numeric, term.context), scalar_tree(gain))


def _falling(p: Poly) -> list[Node]:
    return [number_of(c) for c in reversed(coefficients_of(p))]


def divisor_of(value: Scalar) -> Scalar:
    """What a value divides by. cos θ is held as a fraction over exp(jθ), which does not count."""
    below = real_denominator(value)
    if is_real(below) or not is_real(value):
        return below
    return multiply(factor**power for factor, power in factors(below).powers if not phases_in(factor))


def without_divisors(function: RationalFunction) -> RationalFunction:
    """The same function, in which only the gain divides by a parameter. Real factors stay real."""
    if all(is_real_poly(factor) for factor, _ in (*function.primitive.top, *function.primitive.bottom)):
        return function.primitive

    def cleared(factor: Poly) -> RationalFunction:
        scale: Scalar = fmpq(1)
        for c in coefficients_of(factor):
            scale *= divisor_of(c * scale)
        return RationalFunction(1 / scale, ((factor * scale, 1),))

    top = cleared(function.num) if function.top else RationalFunction(function.gain)
    return RationalFunction.product([top, *(cleared(factor) ** -power for factor, power in function.bottom)])


def _may_overflow(gain: Scalar) -> bool:
    return _is_extreme(scalar_tree(gain)) or any(abs(power) > _HIGH_POWER for _, power in factors(gain).powers)


def _with_moderate_gain(function: RationalFunction, assumptions: Assumptions) -> RationalFunction:
    """a⁴⁰/(s + a)⁴⁰ as 1/(s/a + 1)⁴⁰, if that mends a gain that may overflow."""
    if not _may_overflow(function.gain):
        return function
    lowest = [next(c for c in coefficients_of(factor) if c) for factor, _ in function.bottom]
    gain = function.gain / multiply(c**power for c, (_, power) in zip(lowest, function.bottom))
    if _may_overflow(gain) or may_vanish(lowest, assumptions):
        return function
    bottom = tuple((factor * (1 / c), power) for c, (factor, power) in zip(lowest, function.bottom))
    return RationalFunction(gain, function.top, bottom)


def _quotient(term: Term) -> Quotient:
    """A term for the helper. No coefficient divides by a parameter, so that it holds also where the order drops."""
    if any(isinstance(block, Roots) and is_symbolic(block.factor) for block in term.blocks):
        raise UnsupportedError(_NO_CLOSED_FORM)
    function = _with_moderate_gain(without_divisors(term.function), term.context.assumptions)
    divisor = divisor_of(function.gain)
    bottom = list(function.bottom)
    if term_count(divisor) > 1 or may_vanish([divisor], term.context.assumptions):
        bottom.append((poly([divisor]), 1))
        function = function.scaled(divisor)
    return Quotient(
        numerator=_falling(expand(function.top) * function.gain),
        factors=[_falling(factor) for factor, _ in bottom],
        powers=[power for _, power in bottom],
        is_real=function.is_real,
    )


def divisors_of(term: Term) -> list[Scalar]:
    """The values that a term's formula divides by, and that the assumptions allow to be zero."""
    if not term.function.parameters:
        return []
    critical = [*lost_degrees(term.function), *term.singular_values(limits.CASE_DEGREE.most)]
    return may_vanish(critical, term.context.assumptions)


def is_long_chain_of_lags(term: Term) -> bool:
    """Whether a term has no zeros and real poles, one of them many times. The helper loses no digits on it."""
    powers = [power for _, power in term.fractions.factors]
    is_real_chain = term.function.is_real and all(factor.degree() == 1 for factor, _ in term.fractions.factors)
    return is_real_chain and not term.function.top and max(powers, default=0) > _HIGH_POWER


def _terms(y: ExactSignal) -> list[Term]:
    return [term for term in layout_of(y).terms if term.fractions.factors]


def _pieces(y: ExactSignal) -> list[Piece]:
    pieces = []
    for term in _terms(y):
        form: ModeSum | Quotient | None = _formula(term)
        if form is None or divisors_of(term):
            form = _quotient(term)
        pieces.append(Piece(scalar_tree(term.delay), form))
    return pieces


def _plain_branches(y: ExactSignal) -> list[Branch] | None:
    """A formula for each case, if the cases differ only in which parameters are zero. Else None."""
    terms = _terms(y)
    if not all(_formula(term) for term in terms):
        return None
    divisors = [divisor for term in terms for divisor in divisors_of(term)]
    if not divisors or not all(isinstance(scalar_tree(divisor), tree.Name) for divisor in divisors):
        return None
    found = []
    for case in sorted(cases.split(y.known, y.context), key=lambda case: -len(case.values)):
        if case.unsolved or any(term_count(condition.value) > 1 for condition in case.conditions):
            return None
        pieces = _pieces(in_case(y, case))
        if any(isinstance(piece.form, Quotient) for piece in pieces):
            return None
        conditions = cases.without_redundancy(case.conditions, y.context.assumptions)
        found.append(Branch(tuple(map(condition_tree, conditions)), pieces))
    return found


def branches(y: ExactSignal) -> list[Branch]:
    """The disjoint branches of a signal's code. Where none holds, the signal is not defined."""
    plain = _plain_branches(y) if y.parameters and not y.poles_may_meet else None
    return plain or [Branch((), _pieces(y))]
