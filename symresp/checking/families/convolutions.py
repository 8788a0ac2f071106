"""An answer with an open input f: the part without f, and the kernel that f is convolved with.

Each term with f is ∫ K(t, σ)·f(σ) dσ for some K. Here K(t + σ, σ) is written as a tree in t, with σ as a parameter.
The answer is right for every f exactly if that is the impulse response, whatever σ is.
"""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from symresp.checking.comparing.answer import Answer
from symresp.checking.comparing.truth import Truth
from symresp.checking.slips.one_formula import plain_verdict
from symresp.checking.typed.summands import multiplied_out
from symresp.checking.verdict import Finding, Verdict
from symresp.errors import InvalidError, UnsupportedError
from symresp.printing.messages import quote
from symresp.reading.causality import exact_signal
from symresp.reading.constants import constant
from symresp.reading.scope import Scope
from symresp.scalars.field import parameter
from symresp.scalars.signs import POSITIVE, Condition
from symresp.syntax import tree
from symresp.syntax.fractions import factors_of, split_fraction
from symresp.syntax.tree import Applied, Call, Constant, Name, Neg, Node, Sum

_MOMENT = Name("@moment")  # σ, at which the input is taken
_DUMMY = Name("@dummy")  # τ, whatever letter was typed
_STARTS = (tree.ZERO, Constant("0-"), Constant("0+"))


class _Weighted(NamedTuple):
    """weight·carrier, where only the carrier has an input in it."""

    weight: Node
    carrier: Node


class Separated(NamedTuple):
    """The answer for inputs that are zero, and the kernel of each input."""

    rest: Answer
    kernels: dict[str, Answer]


def _minus(first: Node, second: Node) -> Node:
    return Sum((first, Neg(second)))


class _Separator:
    def __init__(self, answer: Answer, inputs: Collection[str], may_mean_convolution: bool) -> None:
        self._answer = answer
        self._inputs = inputs
        self._may_mean_convolution = may_mean_convolution
        self._time = answer.variable
        self._later: dict[str, Node] = {self._time.name: Sum((self._time, _MOMENT))}
        self.kernels: dict[str, list[Node]] = {name: [] for name in inputs}

    def has_input(self, node: Node) -> bool:
        return any(isinstance(x, Applied) and x.name in self._inputs for x in tree.walk(node))

    def terms(self, node: Node) -> list[Node]:
        return multiplied_out(node, self.has_input, lambda bottom: not self.has_input(bottom))

    def _unreadable(self, node: Node) -> UnsupportedError:
        return UnsupportedError(f"{quote(node)} is not a convolution from 0 to {self._time.name} with the input")

    def _weighted(self, term: Node) -> _Weighted:
        top, bottom = split_fraction(tree.multiply([term]))
        if isinstance(top, Neg):
            weight, carrier = self._weighted(tree.divide(top.operand, bottom))
            return _Weighted(tree.negate(weight), carrier)
        carriers = [x for x in factors_of(top) if self.has_input(x)]
        if len(carriers) != 1 or self.has_input(bottom):
            raise self._unreadable(term)
        others = [x for x in factors_of(top) if not self.has_input(x)]
        return _Weighted(tree.divide(tree.multiply(others), bottom), carriers[0])

    def _is_zero(self, node: Node) -> bool:
        held = tree.rename(node, {self._time.name: Name("@time")})
        return not constant(held, Scope(self._answer.scope.context))

    def _delay(self, argument: Node, quoted: Node) -> Node:
        """The d of t - d."""
        delay = Neg(tree.rename(argument, {self._time.name: tree.ZERO}))
        if not self._is_zero(_minus(argument, _minus(self._time, delay))):
            raise self._unreadable(quoted)
        return delay

    def add(self, term: Node) -> None:
        """Note the kernel of a term that has an input in it."""
        weight, carrier = self._weighted(term)
        match carrier:
            case Applied(name, order, argument):
                self._refuse_star(weight, term)
                elapsed = _minus(self._time, self._delay(argument or self._time, term))
                self._note(name, weight, tree.call("delta", elapsed, tree.integer(order)))
            case Call("convolve", (first, second)):
                signal, kernel = (first, second) if self.has_input(first) else (second, first)
                for piece in self.terms(signal):
                    self._add_convolution(weight, kernel, piece, term)
            case Call("integral", (integrand, Name(dummy), *_)):
                for piece in self.terms(tree.rename(integrand, {dummy: _DUMMY})):
                    self._add_integral(weight, piece, carrier)
            case _:
                raise self._unreadable(term)

    def _note(self, name: str, weight: Node, kernel: Node) -> None:
        self.kernels[name].append(tree.multiply([tree.rename(weight, self._later), kernel]))

    def _refuse_star(self, weight: Node, term: Node) -> None:
        smooth = tree.rewrite(weight, lambda x: tree.ONE if tree.is_call(x, "step") else None)
        if self._may_mean_convolution and tree.mentions(smooth, self._time.name):
            raise InvalidError(
                f"* is read as a product, which gives {quote(term)}; for a convolution write ⋆ or an integral"
            )

    def _add_convolution(self, weight: Node, kernel: Node, piece: Node, quoted: Node) -> None:
        gain, signal = self._weighted(piece)
        if not isinstance(signal, Applied) or signal.order or signal.argument not in (None, self._time):
            raise self._unreadable(quoted)
        if self.has_input(kernel) or tree.mentions(gain, self._time.name):
            raise self._unreadable(quoted)
        self._note(signal.name, weight, tree.multiply([gain, kernel]))

    def _add_integral(self, weight: Node, piece: Node, integral: Call) -> None:
        """Either f(τ) from 0 to t - d, or f(t - d - τ) up to t - d."""
        _, _, lower, upper = integral.arguments
        if not self.has_input(piece):
            raise self._unreadable(integral)
        factor, signal = self._weighted(piece)
        if not isinstance(signal, Applied) or signal.order or signal.argument is None:
            raise self._unreadable(integral)
        elapsed = _minus(self._time, self._delay(upper, integral))
        start = tree.ZERO if lower in _STARTS else lower
        if self._is_zero(_minus(signal.argument, _DUMMY)) and start == tree.ZERO:
            kernel = tree.rename(factor, {**self._later, _DUMMY.name: _MOMENT})
        elif self._is_zero(_minus(signal.argument, _minus(upper, _DUMMY))) and not tree.mentions(
            start, self._time.name
        ):
            kernel = tree.rename(factor, {**self._later, _DUMMY.name: elapsed})
        else:
            raise self._unreadable(integral)
        self._note(signal.name, weight, tree.multiply([kernel, tree.call("step", _minus(elapsed, start))]))


def separated(answer: Answer, inputs: Collection[str]) -> Separated:
    """The answer without its inputs, and the kernel that each of them is convolved with."""
    if answer.is_transform:
        raise UnsupportedError("with an input left open, give the answer in time")
    separator = _Separator(answer, inputs, "*" in answer.typing.claim.replace("**", ""))
    rest = []
    for term in separator.terms(answer.node):
        if separator.has_input(term):
            separator.add(term)
        else:
            rest.append(term)
    scope = Scope(answer.scope.context, allow_past=True)
    scope.assume([Condition(parameter(_MOMENT.name), POSITIVE)])
    kernels = {name: Answer(tree.add(terms), False, scope, answer.typing) for name, terms in separator.kernels.items()}
    return Separated(answer.with_node(tree.add(rest)), kernels)


def kernel_verdict(kernel: Answer, truth: Truth, name: str) -> Verdict:
    """Judge the kernel with which an answer convolves one open input."""
    verdict = plain_verdict(kernel, truth)
    if verdict.verdict != "wrong":
        return verdict
    expected = truth.formula_text
    given, message = "", f"The input {name} must be convolved with {expected}"
    if kernel.node == tree.ZERO:
        return Verdict(
            "wrong", verdict.reason, (Finding("input-omitted", "", expected, f"{message}, but is left out."),)
        )
    try:
        if _MOMENT.name not in kernel.transform.parameters:
            given = Truth(exact_signal(kernel.transform, kernel.scope.context)).formula_text
    except UnsupportedError:
        given = ""
    message += f", not with {given}." if given else "; the answer is no such convolution."
    return Verdict("wrong", verdict.reason, (Finding("kernel", given, expected, message),))
