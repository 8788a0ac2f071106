"""Integrals and convolutions of functions of time. A convolution is a product of transforms."""

from __future__ import annotations

from collections.abc import Callable
from itertools import product
from typing import NamedTuple

from symresp import limits
from symresp.errors import InvalidError, SymrespError, UndecidableError, UnsupportedError
from symresp.model.terms import terms_of
from symresp.model.transform import DelaySum
from symresp.model.waveform import ORIGIN, ImpulseAt, Start, Waveform, shifted, value_at
from symresp.printing.messages import describe, quote
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.reading.constants import constant
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar, parameter, total
from symresp.scalars.generators import scalar_parameters
from symresp.scalars.polynomials import ZERO, coefficients_of
from symresp.scalars.properties import real_and_imaginary
from symresp.scalars.signs import NEGATIVE, Condition
from symresp.syntax import tree
from symresp.syntax.tree import Call, Constant, Name, Neg, Node, Product, Ratio, Sum

INFINITY = Constant("inf")
MINUS_INFINITY = Neg(INFINITY)
_HELD = Name("@held")  # the variable of an integral, while it is read as a parameter


def has_integral(node: Node) -> bool:
    """Whether an integral or a convolution stands anywhere in a tree."""
    return any(tree.is_call(part, "integral", "convolve") for part in tree.walk(node))


def replaced(node: Node, variable: Name, replacement: Node) -> Node:
    """The tree with a variable replaced, except under an integral that has it as its own."""

    def rule(part: Node) -> Node | None:
        match part:
            case Call("integral", (integrand, dummy, *bounds)) if dummy == variable:
                return tree.call("integral", integrand, dummy, *(replaced(x, variable, replacement) for x in bounds))
        return replacement if part == variable else None

    return tree.rewrite(node, rule)


def depends_on(node: Node, variable: Name) -> bool:
    """Whether a variable stands in a tree, other than under an integral that has it as its own."""
    return replaced(node, variable, tree.ZERO) != node


def delay_of(argument: Node, scope: Scope) -> Scalar | None:
    """The d of an argument t - d; None for any other argument."""
    delay = parameter("@time") - constant(replaced(argument, scope.base.time, Name("@time")), scope)
    return None if "@time" in scalar_parameters(delay) else delay


class _Separated(NamedTuple):
    """outer(t)·kernel(t - τ)·inner(τ), each as a tree in t."""

    outer: Node = tree.ONE
    kernel: Node = tree.ONE
    inner: Node = tree.ONE


class IntegralReader:
    """Reads integrals and convolutions. `read` gives the waveforms of their parts."""

    def __init__(self, read: Callable[[Node, Scope], Waveform], scope: Scope) -> None:
        self._read = read
        self._scope = scope
        self._time = scope.base.time

    def convolution(self, node: Call) -> Waveform:
        """Read a convolution f ⋆ g, which uses the parts of f and g from 0 on."""
        first, second = (self._read(operand, self._scope) for operand in node.arguments)
        if any(wave.has_past and wave.lasting for wave in (first, second)):
            raise self._two_sided(node)
        return _convolved(first, second, self._scope)

    def integral(self, node: Call) -> Waveform:
        """An impulse at either limit is taken in whole, unless the limit is 0⁺ or 0⁻."""
        _, _, lower, upper = node.arguments
        return self._from_origin(node, upper, takes_edge=True) - self._from_origin(node, lower, takes_edge=False)

    def kernel(self, node: Node, dummy: Name) -> Node | None:
        """Return k(t) if the tree is k(t - τ), that is, if it stays the same when t and τ move together."""
        moved = replaced(replaced(node, dummy, _HELD), self._time, Sum((self._time, _HELD)))
        try:
            transform = self._read(moved, Scope(self._scope.context)).transform(self._scope.base)
        except SymrespError:
            if depends_on(node, dummy):
                return None
            raise
        return None if _HELD.name in transform.parameters else replaced(node, dummy, tree.ZERO)

    def _two_sided(self, node: Node) -> UnsupportedError:
        return UnsupportedError(
            f"{quote(node)} includes a two-sided signal, which is not zero before 0; multiply it by a step"
        )

    def _from_origin(self, node: Call, limit: Node, takes_edge: bool) -> Waveform:
        """The integral from 0⁻ to one limit."""
        integrand, dummy, _, _ = node.arguments
        assert isinstance(dummy, Name)
        if limit == Constant("0-") or (limit == tree.ZERO and not takes_edge):
            return Waveform()
        allows_kernels = limit in (self._time, INFINITY, MINUS_INFINITY)
        parts = []
        for part in self._separated(integrand, dummy, node, allows_kernels):
            outer, kernel, inner = (self._read(factor, self._scope) for factor in part)
            running = _convolved(kernel, inner, self._scope)
            if limit == MINUS_INFINITY:
                if inner.lasting:
                    raise self._two_sided(node)
                continue
            if limit == INFINITY and kernel.lasting:
                if part.kernel != tree.ONE:
                    raise self._two_sided(node)
                running = Waveform.constant(_final_value(running, node, self._scope), self._scope.base)
            elif not allows_kernels:
                running = self._at_limit(running, limit, node, takes_edge)
            parts.append(outer.times(running, self._scope))
        return Waveform.sum(parts)

    def _at_limit(self, running: Waveform, limit: Node, quoted: Node, takes_edge: bool) -> Waveform:
        """A running integral at t minus a delay, or at a fixed time."""
        scope = self._scope
        if depends_on(limit, self._time):
            delay = delay_of(limit, scope)
            if delay is None:
                time = self._time.name
                raise UnsupportedError(
                    f"a limit of {quote(quoted)} must be a constant, {time}, or {time} minus a delay"
                )
            return _delayed(running, delay, scope)
        if limit == Constant("0+"):
            limit, takes_edge = tree.ZERO, True
        end = constant(limit, scope)

        def has_begun(start: Start) -> bool:
            if start is None:
                return True
            return not scope.is_later(start, end) if takes_edge else scope.is_later(end, start)

        begun = [smooth for start, smooth in running.pieces.items() if has_begun(start)]
        return Waveform.constant(total(value_at(smooth, end, scope.base) for smooth in begun), scope.base)

    def _separated(self, node: Node, dummy: Name, quoted: Node, allows_kernels: bool) -> list[_Separated]:
        """Terms whose sum is the tree."""
        if not depends_on(node, dummy):
            return [_Separated(outer=node)]
        if not depends_on(node, self._time):
            return [_Separated(inner=replaced(node, dummy, self._time))]
        kernel = self.kernel(node, dummy) if allows_kernels else None
        if kernel is not None:
            return [_Separated(kernel=kernel)]
        match node:
            case Sum(terms):
                return [part for term in terms for part in self._separated(term, dummy, quoted, allows_kernels)]
            case Neg(operand):
                factors: tuple[Node, ...] = (Neg(tree.ONE), operand)
            case Ratio(top, bottom) if top != tree.ONE:
                factors = (top, Ratio(tree.ONE, bottom))
            case Product():
                factors = node.factors
            case _:
                return self._by_modes(node, dummy, quoted)
        found = [_Separated()]
        for factor in factors:
            parts = self._separated(factor, dummy, quoted, allows_kernels)
            limits.TERMS.check(200 * len(found) * len(parts))
            found = [_Separated(*map(tree.multiply, zip(left, right))) for left, right in product(found, parts)]
        return found

    def _by_modes(self, node: Node, dummy: Name, quoted: Node) -> list[_Separated]:
        """A smooth function such as sin(t + τ), as modes in t whose coefficients depend on τ."""
        time, name = self._time.name, quote(dummy)
        refusal = UnsupportedError(
            f"{quote(quoted)} has no closed form here: {quote(node)} must be a sum of products of signals in "
            f"{time} and in {name} or, for an integral up to {time}, in {time} - {name}"
        )
        try:
            wave = self._read(replaced(node, dummy, _HELD), Scope(self._scope.context))
        except SymrespError:
            raise refusal from None
        has_moving_pole = any(_HELD.name in scalar_parameters(pole) for pole in wave.lasting)
        if wave.impulses or wave.roots or set(wave.pieces) - {None} or has_moving_pole:
            raise refusal
        parts = []
        for pole, polynomial in wave.lasting.items():
            growth = self._scope.base.growth_tree(scalar_tree(pole), self._time)
            for power, coefficient in enumerate(coefficients_of(polynomial)):
                outer = tree.multiply([tree.raised(self._time, power), growth])
                parts.append(_Separated(outer, inner=replaced(scalar_tree(coefficient), _HELD, self._time)))
        return parts


def _convolved(first: Waveform, second: Waveform, scope: Scope) -> Waveform:
    """What the two lasting pieces give lasts too, so that its derivatives at 0 are the ordinary ones."""
    base = scope.base
    first_lasting, second_lasting = (Waveform({None: wave.lasting}, roots=wave.roots) for wave in (first, second))
    lasting = first_lasting.transform(base) * second_lasting.transform(base)
    switched = first.transform(base) * second.transform(base) - lasting
    smooth = _waveform_of_transform(lasting, scope).pieces.get(ORIGIN, {})
    return Waveform.sum([Waveform({None: smooth}), _waveform_of_transform(switched, scope)])


def _waveform_of_transform(transform: DelaySum, scope: Scope) -> Waveform:
    parts = []
    for term in terms_of(scope.base.gathered(transform), scope.context):
        parts.append(Waveform(impulses={ImpulseAt(term.delay, order): weight for order, weight in term.impulses}))
        for index in range(len(term.fractions.factors)):
            modes = term.modes(index)
            if modes is None:
                raise UnsupportedError("a sum over roots cannot stand in an integral; use convolve() of the signal")
            parts.append(Waveform({term.delay: shifted(dict(modes), -term.delay, scope.base)}))
    return Waveform.sum(parts)


def _delayed(wave: Waveform, delay: Scalar, scope: Scope) -> Waveform:
    pieces = {}
    for start, smooth in wave.pieces.items():
        later = None if start is None else scope.delay(start + delay)
        pieces[later] = shifted(smooth, -delay, scope.base)
    impulses = {ImpulseAt(scope.delay(at.time + delay), at.order): weight for at, weight in wave.impulses.items()}
    return Waveform(pieces, impulses)


def _final_value(running: Waveform, quoted: Node, scope: Scope) -> Scalar:
    """The limit of a running integral, all of whose other modes must decay."""
    tail = Waveform.sum([Waveform({None: smooth}) for smooth in running.pieces.values()]).lasting
    for pole, polynomial in tail.items():
        if pole == scope.base.constant_pole and polynomial.degree() < 1:
            continue
        rate = real_and_imaginary(pole).real
        if not scope.assumptions.allow(rate, NEGATIVE):
            raise InvalidError(f"{quote(quoted)} does not converge")
        if scope.assumptions.strict_sign(rate) is None:
            raise UndecidableError(f"{quote(quoted)} converges only if {describe(-rate)} > 0; say so with assume=")
        scope.rely_on([Condition(rate, NEGATIVE)])
    return tail.get(scope.base.constant_pole, ZERO)[0]
