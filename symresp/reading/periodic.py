"""Functions of time that repeat for ever, such as |sin t| and f(mod(t, T)), as transforms."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cmp_to_key
from itertools import pairwise
from math import lcm
from typing import NamedTuple

from flint import fmpq

from symresp import doubts, limits
from symresp.algebra.rational import RationalFunction
from symresp.errors import InvalidError, ParseError, SymrespError, UnsupportedError
from symresp.model.cycles import every
from symresp.model.periodic import periods_in
from symresp.model.transform import NOTHING, Transform
from symresp.model.waveform import Waveform
from symresp.parsing.problems import parse_problem
from symresp.printing.messages import quote
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.reading.constants import constant
from symresp.reading.period_clauses import with_periods_put_in
from symresp.reading.scope import Scope
from symresp.reading.waveforms import chained_waveform, time_tree_of, waveform_of
from symresp.scalars.field import Scalar, reciprocal
from symresp.scalars.properties import PI, apparent_sign, is_real
from symresp.syntax import tree
from symresp.syntax.tree import Call, Name, Neg, Node, Product, Ratio, Role, Sum

_OF_SIGN = ("abs", "sign", "step", "ramp")  # functions that a sinusoid switches as it changes its sign


class _Clock(NamedTuple):
    """What counts slope·t + offset in whole units: half turns of a sinusoid, or periods of a mod."""

    slope: Scalar
    offset: Scalar

    def count_at(self, time: Scalar, scope: Scope) -> int:
        return periods_in(self.slope * time + self.offset, fmpq(1), scope.context)


def _varies(node: Node, scope: Scope) -> bool:
    return tree.mentions(node, scope.base.time.name)


def _sinusoid_in(node: Node, scope: Scope) -> Call | None:
    """The sine or cosine of which this is a multiple."""
    node = tree.unsigned(node)
    if isinstance(node, Ratio) and not _varies(node.bottom, scope):
        return _sinusoid_in(node.top, scope)
    if isinstance(node, Product):
        varying = [factor for factor in node.factors if _varies(factor, scope)]
        return _sinusoid_in(varying[0], scope) if len(varying) == 1 else None
    if tree.is_call(node, "group"):
        return _sinusoid_in(tree.children(node)[0], scope)
    return node if isinstance(node, Call) and node.function in ("sin", "cos") and _varies(node, scope) else None


def _is_switch(node: Node, scope: Scope) -> bool:
    """Whether this is a call with edges that never end."""
    if not isinstance(node, Call) or not _varies(node, scope):
        return False
    if node.function in ("mod", "floor"):
        return True
    return node.function in _OF_SIGN and _sinusoid_in(node.arguments[0], scope) is not None


def repeats(node: Node, scope: Scope) -> bool:
    """Whether a function of continuous time has edges that never end."""
    return not scope.base.is_discrete and any(_is_switch(part, scope) for part in tree.walk(node))


def _not_periodic(node: Node) -> UnsupportedError:
    return UnsupportedError(
        f"{quote(node)} switches infinitely often, but is not periodic, nor a periodic signal plus an ordinary one; "
        "write one period as a signal, and use periodic(period) and delay(time)"
    )


def _positive(value: Scalar, quoted: Node, scope: Scope) -> Scalar:
    """A symbolic frequency or period is from now on assumed to be positive."""
    if not value or not is_real(value) or (scope.assumptions.sign(value) or apparent_sign(value)) < 0:
        raise InvalidError(f"in {quote(quoted)}, the period and the factor of the time must be positive")
    scope.rely_on_nonzero(scope.delay(value))
    scope.sign(value)
    return value


def _clock(node: Call, scope: Scope) -> _Clock:
    """The clock of a sine, a cosine or a mod."""
    argument = node.arguments[0]
    mode = None if repeats(argument, scope) else waveform_of(argument, scope).single_mode(scope.base)
    if mode is None or mode.pole or mode.polynomial.degree() != 1:
        raise _not_periodic(node)
    unit = _positive(constant(node.arguments[1], scope), node, scope) if node.function == "mod" else PI
    shift = fmpq(1, 2) if node.function == "cos" else fmpq(0)
    return _Clock(_positive(mode.polynomial[1] / unit, node, scope), mode.polynomial[0] / unit + shift)


def _switch_clock(node: Call, scope: Scope) -> _Clock:
    return _clock(node if node.function == "mod" else _sinusoid_in(node.arguments[0], scope) or node, scope)


def _periods(node: Node, scope: Scope) -> list[Scalar] | None:
    """The periods of the parts of a function, or None if time occurs outside them."""
    if not _varies(node, scope):
        return []
    if isinstance(node, Call) and _is_switch(node, scope):
        return [(1 if node.function in ("mod", "abs") else 2) / _switch_clock(node, scope).slope]
    if isinstance(node, Call) and node.function in ("sin", "cos") and not repeats(node, scope):
        return [2 / _clock(node, scope).slope]
    if isinstance(node, Name) or tree.is_call(node, "integral", "convolve", "diff"):
        return None
    found = []
    for child in tree.children(node):
        own = _periods(child, scope)
        if own is None:
            return None
        found += own
    return found


def _common_period(periods: Sequence[Scalar]) -> Scalar | None:
    ratios = [period / periods[0] for period in periods]
    if not all(isinstance(ratio, fmpq) for ratio in ratios):
        return None
    return periods[0] * lcm(*(int(ratio.p) for ratio in ratios if isinstance(ratio, fmpq)))


def _edges(clock: _Clock, period: Scalar, scope: Scope) -> list[Scalar]:
    """The times of a clock's edges, from just after 0 to the end of the period."""
    first, last = clock.count_at(fmpq(0), scope), clock.count_at(period, scope)
    limits.DELAY_TERMS.check(last - first)
    return [(count - clock.offset) / clock.slope for count in range(first + 1, last + 1)]


def _between_edges(node: Node, start: Scalar, scope: Scope) -> Node:
    """The function as it is from a time on, until the next edge."""

    def rule(part: Node) -> Node | None:
        if not isinstance(part, Call) or not _is_switch(part, scope):
            return None
        argument = part.arguments[0]
        count = _switch_clock(part, scope).count_at(start, scope)
        if part.function == "mod":
            return tree.add([argument, tree.multiply([tree.integer(-count), part.arguments[1]])])
        sinusoid = _sinusoid_in(argument, scope)
        amplitude = tree.rewrite(argument, lambda x: tree.ONE if x == sinusoid else None)
        sign = scalar_tree(constant(tree.call("sign", amplitude), scope) * (-1) ** (count % 2))
        step = Ratio(Sum((tree.ONE, sign)), tree.TWO)
        pieces = {"sign": sign, "step": step, "abs": Product((sign, argument)), "ramp": Product((step, argument))}
        return pieces[part.function]

    return tree.rewrite(node, rule)


def _one_period(node: Node, period: Scalar, scope: Scope) -> Waveform:
    edges = {fmpq(0): None, period: None}
    for part in tree.walk(node):
        if isinstance(part, Call) and _is_switch(part, scope):
            edges |= dict.fromkeys(_edges(_switch_clock(part, scope), period, scope))
    pieces = []
    allowed, scope.allow_past = scope.allow_past, True
    for start, end in pairwise(sorted(edges, key=cmp_to_key(scope.order))):
        window = Waveform.constant(fmpq(1), scope.base, start) - Waveform.constant(fmpq(1), scope.base, end)
        pieces.append(waveform_of(_between_edges(node, start, scope), scope).times(window, scope))
    scope.allow_past = allowed
    return Waveform.sum(pieces)


class PeriodicSplit(NamedTuple):
    """A function of time as an ordinary part and the transform of a part that repeats."""

    ordinary: Waveform
    repeating: Transform

    def scaled(self, factor: Scalar) -> PeriodicSplit:
        return PeriodicSplit(self.ordinary.scaled(factor), self.repeating * Transform.of(RationalFunction(factor)))

    @staticmethod
    def sum(parts: Sequence[PeriodicSplit]) -> PeriodicSplit:
        return PeriodicSplit(
            Waveform.sum([part.ordinary for part in parts]), sum((part.repeating for part in parts), NOTHING)
        )


def _without_floors(node: Node) -> Node | None:
    if not isinstance(node, Call) or node.function != "floor":
        return None
    (argument,) = node.arguments
    return Sum((argument, Neg(tree.call("mod", argument, tree.ONE))))


def _start_of_step(node: Node, scope: Scope) -> Scalar | None:
    """The time at which a rising step starts; None for anything else."""
    if not tree.is_call(node, "step") or repeats(node, scope):
        return None
    starts = list(waveform_of(node, scope).pieces)
    return starts[0] if len(starts) == 1 else None


def _split_product(node: Product, scope: Scope) -> PeriodicSplit:
    """Constants leave the product, and so does a step that switches the rest on."""
    fixed = [factor for factor in node.factors if not _varies(factor, scope)]
    varying = [factor for factor in node.factors if _varies(factor, scope)]
    if fixed:
        return split_waveform(tree.multiply(varying), scope).scaled(constant(tree.multiply(fixed), scope))
    for factor in varying:
        start = _start_of_step(factor, scope)
        if start is not None:
            rest = tree.multiply(other for other in varying if other is not factor)
            time = scope.base.time
            moved = split_waveform(tree.rename(rest, {time.name: tree.add([time, scalar_tree(start)])}), scope)
            total = moved.repeating + Transform(moved.ordinary.transform(scope.base))
            return PeriodicSplit(Waveform(), total * Transform.of(RationalFunction(1), start))
    raise _not_periodic(node)


def split_waveform(node: Node, scope: Scope) -> PeriodicSplit:
    """The exact value of any tree in the time variable."""
    if not repeats(node, scope):
        return PeriodicSplit(waveform_of(node, scope), NOTHING)
    scope.repeats = True
    node = tree.rewrite(node, _without_floors)
    periods = _periods(node, scope)
    period = None if periods is None else _common_period(periods)
    if period is not None:
        first = _one_period(node, period, scope).transform(scope.base)
        return PeriodicSplit(Waveform(), Transform(first, every(period)))
    match node:
        case Sum(terms):
            return PeriodicSplit.sum([split_waveform(term, scope) for term in terms])
        case Neg(operand):
            return split_waveform(operand, scope).scaled(fmpq(-1))
        case Ratio(top, bottom) if not _varies(bottom, scope):
            return split_waveform(top, scope).scaled(reciprocal(constant(bottom, scope)))
        case Product():
            return _split_product(node, scope)
        case Call("group", (inside,)):
            return split_waveform(inside, scope)
    raise _not_periodic(node)


def _definition_with_period(text: str, scope: Scope) -> Node | None:
    """The formula of "f(t) = …, f(t + T) = f(t)"; None for any other text."""
    try:
        with doubts.collected() as doubted:
            parsed = parse_problem(text, scope.parameters)
    except SymrespError:
        return None
    time = Name(parsed.variable, Role.TIME)
    statements = with_periods_put_in(parsed.nodes, time, scope)
    if parsed.discrete or len(parsed.nodes) != 2 or len(statements) != 1:
        return None
    for message in doubted:
        doubts.warn(message)
    scope.adopt(scope.base.with_variables(time=time.name))
    _, formula = tree.children(statements[0])
    return tree.rename(formula, {time.name: scope.base.time})


def function_tree_of(value: object, scope: Scope) -> Node:
    """The tree of a function of time, which text may define by one period and f(t + T) = f(t)."""
    try:
        return time_tree_of(value, scope)
    except ParseError:
        node = _definition_with_period(value, scope) if isinstance(value, str) else None
        if node is None:
            raise
        return node


def read_function(value: object, scope: Scope) -> Waveform | Transform:
    """Read text, SymPy or a number as a function of time: a waveform, or a transform if it repeats for ever."""
    node = function_tree_of(value, scope)
    if not repeats(node, scope):
        return chained_waveform(node, scope)
    ordinary, repeating = split_waveform(node, scope)
    if ordinary.has_past and ordinary.lasting:
        raise UnsupportedError("this is a two-sided signal: it is not zero before the start, where periodic ones begin")
    return repeating + Transform(ordinary.transform(scope.base))
