"""Expressions in time to waveforms."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from flint import fmpq

from symresp import limits
from symresp.algebra.real_form import ROOT
from symresp.errors import InvalidError, UndecidableError, UndefinedError, UnsupportedError
from symresp.model.waveform import ORIGIN, ImpulseAt, Start, Waveform
from symresp.parsing.formulas import parse_constant, parse_sequence, parse_time
from symresp.printing.messages import quote
from symresp.printing.writers.text import to_text
from symresp.reading.assumptions import finite_links, without_restrictions
from symresp.reading.constants import EXPONENTIAL_FORMS, constant, whole_number
from symresp.reading.integrals import IntegralReader, depends_on, has_integral
from symresp.reading.lists import entries, is_listed
from symresp.reading.scope import Scope
from symresp.scalars import elementary
from symresp.scalars.field import Scalar, parameter, reciprocal
from symresp.scalars.polynomials import ZERO, X, monic, poly, product
from symresp.scalars.properties import PI, apparent_sign, as_fraction_in, is_real
from symresp.syntax import bridge, tree
from symresp.syntax.tree import Applied, Call, Constant, Name, Neg, Node, Power, Product, Ratio, Relation, Sum

_HALF = Ratio(tree.ONE, tree.TWO)


class _Line(NamedTuple):
    """slope·t + offset"""

    slope: Scalar
    offset: Scalar


class _Crossing(NamedTuple):
    """Where a line is zero."""

    time: Scalar
    direction: int  # 1 if the line rises, and -1 if it falls


def time_tree_of(value: object, scope: Scope) -> Node:
    """The tree of a function of time. Text in another letter names the variable, unless the scope has its own."""
    if scope.base.is_discrete and is_listed(value):
        return Call("list", tuple(scope.tree(entry, parse_constant) for entry in entries(value, "the terms")))
    if scope.base.is_discrete and bridge.is_sympy(value):
        from symresp.reading.from_sympy import index_of_sequence  # loads SymPy

        if letter := index_of_sequence(value, scope.parameters, scope.base.time.name):
            scope.adopt(scope.base.with_variables(time=letter))
    parse = parse_sequence if scope.base.is_discrete else partial(parse_time, may_be_x=not scope.names_time)
    node = without_restrictions(scope.tree(value, partial(parse, variable=scope.base.time.name)), scope)
    typed = tree.variable_of(node)
    if typed is None:
        return node
    scope.names_time = True
    if typed == scope.base.time:
        return node
    scope.adopt(scope.base.with_variables(time=typed.name))
    return tree.rename(node, {typed.name: scope.base.time})


def read_waveform(value: object, scope: Scope) -> Waveform:
    """Read text, SymPy or a number as a function of time."""
    return chained_waveform(time_tree_of(value, scope), scope)


def chained_waveform(node: Node, scope: Scope) -> Waveform:
    """The value of a tree, or of a chain of trees that must all be equal."""
    first, *others = tree.children(node) if tree.is_call(node, "chain") else (node,)
    wave = waveform_of(first, scope)
    for other in others:
        if waveform_of(other, scope).transform(scope.base) - wave.transform(scope.base):
            raise InvalidError(f"{quote(first)} and {quote(other)} are not equal; give one formula")
    return wave


def _outside(node: Node, scope: Scope) -> UnsupportedError:
    time = scope.base.time
    if tree.call("abs", time) in tree.walk(node):
        return UnsupportedError(
            f"{quote(node)} is a two-sided signal, and signals start at {time.name} = 0; "
            f"for the part from there on, write {time.name} for |{time.name}|"
        )
    return UnsupportedError(
        f"{quote(node)} is outside the class of signals: sums and products of powers of {scope.base.time.name}, "
        "exponentials, sines, cosines, steps and impulses"
    )


def waveform_of(node: Node, scope: Scope) -> Waveform:
    """The exact value of a tree in the time variable."""
    time, frequency = scope.base.time.name, scope.base.frequency.name
    names = tree.names(node)
    if frequency in names and depends_on(node, scope.base.frequency):
        raise InvalidError(
            f"a signal is a function of {time}, but this has {frequency} in it; for a transform, use inverse_laplace()"
        )
    if time not in names and not tree.is_call(node, "piecewise", "diff", "list") and not has_integral(node):
        return Waveform.constant(constant(node, scope), scope.base)
    match node:
        case Name():
            return Waveform.term(X, scope.base.constant_pole)
        case Neg(operand):
            return waveform_of(operand, scope).scaled(fmpq(-1))
        case Sum(terms):
            return Waveform.sum([waveform_of(term, scope) for term in terms])
        case Product(factors):
            return _product([waveform_of(factor, scope) for factor in factors], scope)
        case Ratio(top, bottom):
            return _product([waveform_of(top, scope), _power(bottom, fmpq(-1), node, scope)], scope)
        case Power(base, exponent) if not tree.mentions(exponent, time):
            return _power(base, constant(exponent, scope), node, scope)
        case Power(Constant("e"), exponent):
            return _exponential("exp", exponent, node, scope)
        case Power(base, exponent) if not tree.mentions(base, time):
            return _geometric(constant(base, scope), _line(exponent, node, scope), scope)
        case Call():
            return _function(node, scope)
        case Applied(name):
            raise InvalidError(f"the signal {name} is not defined")
    raise _outside(node, scope)


def _unit(scope: Scope) -> Waveform:
    return Waveform.constant(fmpq(1), scope.base)


def _product(waves: list[Waveform], scope: Scope) -> Waveform:
    result, *others = waves or [_unit(scope)]
    for wave in others:
        result = result.times(wave, scope)
    return result


def _line(argument: Node, quoted: Node, scope: Scope) -> _Line:
    """Read an argument that is linear in time. Here and below, `quoted` is what an error shows."""
    mode = waveform_of(argument, scope).single_mode(scope.base)
    if mode is None or mode.pole != scope.base.constant_pole or mode.polynomial.degree() > 1:
        raise _outside(quoted, scope)
    return _Line(mode.polynomial[1], mode.polynomial[0])


def _exponential(function: str, argument: Node, quoted: Node, scope: Scope) -> Waveform:
    line = _line(argument, quoted, scope)
    modes = []
    for part in EXPONENTIAL_FORMS[function]:
        gain = part.weight * elementary.exp(part.rate * line.offset, scope.sign)
        modes.append(Waveform.term(ZERO + gain, scope.base.pole_of_rate(part.rate * line.slope, scope.sign)))
    return Waveform.sum(modes)


def _geometric(ratio: Scalar, exponent: _Line, scope: Scope) -> Waveform:
    """A constant to a power that is linear in time."""
    pole = scope.base.pole_of_ratio(ratio)
    gain = scope.base.growth(pole, exponent.offset)
    return Waveform.term(ZERO + gain, scope.base.pole_of_power(pole, exponent.slope, scope.sign))


def _power(base: Node, exponent: Scalar, quoted: Node, scope: Scope) -> Waveform:
    wave = waveform_of(base, scope)
    is_integer = isinstance(exponent, fmpq) and exponent.q == 1
    is_negative = isinstance(exponent, fmpq) and exponent < 0
    mode = wave.single_mode(scope.base)
    if mode is not None and mode.polynomial.degree() < 1:
        if mode.polynomial.is_zero() and is_negative:
            raise UndefinedError("division by zero")
        if is_integer or not scope.base.oscillates(mode.pole):
            gain = elementary.power(mode.polynomial[0], exponent, scope.sign)
            return Waveform.term(ZERO + gain, scope.base.pole_of_power(mode.pole, exponent, scope.sign))
    if not is_integer or is_negative:
        raise _outside(quoted, scope)
    result = _unit(scope)
    for bit in f"{whole_number(exponent, 'a power'):b}":
        result = result.times(result, scope)
        if bit == "1":
            result = result.times(wave, scope)
    return result


def _crossing(line: _Line, quoted: Node, scope: Scope) -> _Crossing:
    direction = scope.sign(line.slope) if is_real(line.slope) else 0
    if direction is None:
        raise UndecidableError(
            f"{quote(quoted)} depends on the sign of the factor of {scope.base.time.name}; state it with assume="
        )
    if not direction:
        raise _outside(quoted, scope)
    scope.rely_on_nonzero(line.slope)
    return _Crossing(-line.offset / line.slope, direction)


def _start(time: Scalar, scope: Scope) -> Start:
    """The start of a piece at this time: None for a time before 0, if the scope allows one."""
    if scope.allow_past and is_real(time) and (scope.assumptions.sign(time) or apparent_sign(time)) < 0:
        return None
    return scope.delay(time)


def _step(argument: Node, quoted: Node, scope: Scope, strict: bool = False) -> Waveform:
    """1 where the argument is positive. In discrete time also where it is zero, unless `strict`."""
    crossing = _crossing(_line(argument, quoted, scope), quoted, scope)
    rises = crossing.direction > 0
    edge = _start(scope.base.first_instant(crossing.time, strictly=strict == rises), scope)
    after = Waveform.constant(fmpq(1), scope.base, edge)
    if rises:
        return after
    return replace(_unit(scope) - after, has_past=ORIGIN in (edge, crossing.time))


def _sign(argument: Node, quoted: Node, scope: Scope) -> Waveform:
    """Like a constant, it says nothing of the time before 0."""
    positive = _step(argument, quoted, scope, strict=True)
    negative = _step(Neg(argument), quoted, scope, strict=True)
    return replace(positive - negative, has_past=False)


def _impulse(argument: Node, order: int, quoted: Node, scope: Scope) -> Waveform:
    """δ⁽ⁿ⁾(a·t) is δ⁽ⁿ⁾(t)/(aⁿ·|a|). A unit sample is 1 where its argument is zero, if it ever is."""
    line = _line(argument, quoted, scope)
    crossing = _crossing(line, quoted, scope)
    weight = crossing.direction * reciprocal(line.slope) ** (order + 1)
    if scope.base.is_discrete:
        if order:
            raise _outside(quoted, scope)
        if scope.base.first_instant(crossing.time, strictly=False) != crossing.time:
            return Waveform()
        weight = fmpq(1)
    time = _start(crossing.time, scope)
    return Waveform() if time is None else Waveform(impulses={ImpulseAt(time, order): weight})


def _binomial(node: Call, scope: Scope) -> Waveform:
    """C(a, k) as a polynomial in a, where k or a - k is a whole number."""
    top, bottom = (_line(argument, node, scope) for argument in node.arguments)
    if bottom.slope and bottom.slope != top.slope:
        raise _outside(node, scope)
    count = whole_number(top.offset - bottom.offset if bottom.slope else bottom.offset, "the lower index of a binomial")
    factors = [poly([top.offset - k, top.slope]) * fmpq(1, k + 1) for k in range(count)]
    return Waveform.term(product(factors), scope.base.constant_pole)


def _samples(values: tuple[Node, ...], scope: Scope) -> Waveform:
    """A finite sequence, from index 0 on."""
    limits.DELAY_TERMS.check(len(values))
    return Waveform.sum([Waveform(impulses={ImpulseAt(fmpq(k), 0): constant(x, scope)}) for k, x in enumerate(values)])


def _function(node: Call, scope: Scope) -> Waveform:
    argument = node.arguments[0]
    if node.function in EXPONENTIAL_FORMS:
        return _exponential(node.function, argument, node, scope)
    match node.function:
        case "step":
            return _step(argument, node, scope)
        case "delta":
            order = whole_number(constant(node.arguments[1], scope), "the order of an impulse")
            return _impulse(argument, order, node, scope)
        case "binomial":
            return _binomial(node, scope)
        case "list" if scope.base.is_discrete:
            return _samples(node.arguments, scope)
        case "ramp":
            return _product([waveform_of(argument, scope), _step(argument, node, scope)], scope)
        case "sign":
            return _sign(argument, node, scope)
        case "abs":
            return _product([waveform_of(argument, scope), _sign(argument, node, scope)], scope)
        case "rect":
            return _indicator(Relation((Neg(_HALF), argument, _HALF), ("<", "<")), scope)
        case "sqrt":
            return _power(argument, fmpq(1, 2), node, scope)
        case "degrees":
            return waveform_of(argument, scope).scaled(PI / 180)
        case "group":
            return waveform_of(argument, scope)
        case "diff" if not scope.base.is_discrete:
            return waveform_of(argument, scope).derivative()
        case "integral" if not scope.base.is_discrete:
            return IntegralReader(waveform_of, scope).integral(node)
        case "convolve":
            return IntegralReader(waveform_of, scope).convolution(node)
        case "piecewise":
            return _piecewise(node, scope)
        case "rootsum":
            return _over_roots(node, scope)
    raise _outside(node, scope)


def _indicator(condition: Node, scope: Scope) -> Waveform:
    """1 where a condition on time holds. In continuous time a single instant has no weight."""
    unit = _unit(scope)
    if condition == tree.TRUE:
        return unit
    if tree.is_call(condition, "or"):
        return unit - _product([unit - _indicator(part, scope) for part in tree.children(condition)], scope)
    if tree.is_call(condition, "and"):
        return _product([_indicator(part, scope) for part in tree.children(condition)], scope)
    time, is_discrete = scope.base.time.name, scope.base.is_discrete
    refusal = UnsupportedError(f"the condition {quote(condition)} must be an inequality in {time}")
    if not isinstance(condition, Relation):
        raise refusal
    varies = tree.mentions(condition, time)
    if set(condition.operators) == {"≠"} and not (is_discrete and varies):
        return unit
    if not varies or ("=" in condition.operators and not is_discrete):
        raise refusal
    return _product([_link(*link, condition, scope) for link in finite_links(condition)], scope)


def _link(left: Node, operator: str, right: Node, quoted: Node, scope: Scope) -> Waveform:
    """1 where one link of a chain of relations holds."""
    excess = Sum((left, Neg(right)))
    if operator == "=":
        return _impulse(excess, 0, quoted, scope)
    if operator == "≠":
        return _unit(scope) - _impulse(excess, 0, quoted, scope) if scope.base.is_discrete else _unit(scope)
    return _step(excess if operator in ">≥" else Neg(excess), quoted, scope, strict=operator in "<>")


def _piecewise(node: Call, scope: Scope) -> Waveform:
    """The first condition that holds decides; where none does, the value is 0."""
    remaining = _unit(scope)
    parts = []
    for value, condition in zip(node.arguments[::2], node.arguments[1::2]):
        here = remaining.times(_indicator(condition, scope), scope)
        parts.append(waveform_of(value, scope).times(here, scope))
        remaining -= here
    return Waveform.sum(parts)


def _over_roots(node: Call, scope: Scope) -> Waveform:
    variable, polynomial, summand = node.arguments
    assert isinstance(variable, Name)
    # Sums over the same roots share a name, so that their terms can cancel between the pieces of a formula.
    root = f"@{to_text(tree.rename(polynomial, {variable.name: Name(ROOT)}))}"
    renaming: dict[str, Node] = {variable.name: Name(root)}
    fraction = as_fraction_in(constant(tree.rename(polynomial, renaming), scope), root)
    wave = waveform_of(tree.rename(summand, renaming), scope)
    top, bottom = fraction or (ZERO, ZERO)
    if bottom.degree() != 0 or top.degree() < 1:
        raise InvalidError(f"{quote(polynomial)} is not a polynomial in {variable.name}")
    poles = [pole for smooth in wave.pieces.values() for pole in smooth]
    if wave.impulses or wave.roots or any(pole != parameter(root) for pole in poles):
        raise _outside(node, scope)
    return replace(wave, roots={root: monic(top)})
