"""An integral with a signal under it, as a convolution."""

from __future__ import annotations

from symresp.errors import UnsupportedError
from symresp.printing.messages import quote
from symresp.reading.constants import constant
from symresp.reading.integrals import MINUS_INFINITY, IntegralReader, delay_of, depends_on, replaced
from symresp.reading.scope import Scope
from symresp.reading.waveforms import waveform_of
from symresp.scalars.generators import scalar_parameters
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Call, Constant, Name, Neg, Node, Sum

_ORIGINS = (tree.ZERO, Constant("0-"))


def has_signal(node: Node) -> bool:
    """Whether a named signal stands anywhere in a tree."""
    return bool(tree.parts_of_kind(node, Applied))


class RunningIntegral:
    """The term ∫ k(t - τ)·y(τ) dτ up to t, from 0, -∞ or t minus a delay. Its transform is K(s)·Y(s)."""

    def __init__(self, node: Call, scope: Scope) -> None:
        self._integrand, dummy, self._lower, upper = node.arguments
        assert isinstance(dummy, Name)
        self._node, self._dummy, self._scope = node, dummy, scope
        self._time = time = scope.base.time
        self.looks_back = self._lower not in _ORIGINS
        self._is_window = tree.mentions(self._lower, time.name) and delay_of(self._lower, scope) is not None
        if upper != time or self.looks_back and not (self._is_window or self._lower == MINUS_INFINITY):
            raise UnsupportedError(
                f"{quote(node)} must run up to {time.name}, from 0, from -∞ or from {time.name} minus a delay"
            )

    def summands(self) -> list[Node]:
        """The terms of the integrand. Their signals are moved from τ to t, and their coefficients keep both."""
        terms = self._integrand.terms if isinstance(self._integrand, Sum) else (self._integrand,)
        return [tree.rewrite(self._with_signals_at_dummy(term), self._moved_to_time) for term in terms]

    def of(self, integrand: Node) -> Node:
        """The integral of another integrand between the same limits."""
        return tree.call("integral", integrand, self._dummy, self._lower, self._time)

    def kernel(self, coefficient: Node) -> Node:
        """The kernel k(t), found from the coefficient of a signal under the integral."""
        kernel = IntegralReader(waveform_of, self._scope).kernel(coefficient, self._dummy)
        if kernel is None:
            raise self._no_convolution()
        if self._is_window:
            return tree.multiply([kernel, Sum((tree.ONE, Neg(tree.call("step", self._lower))))])
        return kernel

    def _no_convolution(self) -> UnsupportedError:
        time, dummy = quote(self._time), quote(self._dummy)
        return UnsupportedError(
            f"{quote(self._node)} is not a convolution, so the equation is not time-invariant; "
            f"a signal at {dummy} may be multiplied only by a function of {time} - {dummy}"
        )

    def _moves_with_time(self, node: Node) -> bool:
        """Whether this is a signal whose argument changes with t."""
        if not isinstance(node, Applied) or node.argument is None:
            return False
        argument = tree.rename(node.argument, {self._time.name: Name("@time"), self._dummy.name: Name("@dummy")})
        return "@time" in scalar_parameters(constant(argument, Scope(self._scope.context)))

    def _with_signals_at_dummy(self, term: Node) -> Node:
        """k(τ)·y(t - τ) becomes k(t - τ)·y(τ)."""
        if not any(map(self._moves_with_time, tree.walk(term))):
            return term
        mirrored = replaced(term, self._dummy, Sum((self._time, Neg(self._dummy))))
        if self.looks_back or any(map(self._moves_with_time, tree.walk(mirrored))):
            raise self._no_convolution()
        return mirrored

    def _moved_to_time(self, node: Node) -> Node | None:
        if isinstance(node, Applied):
            return replaced(replaced(node, self._time, tree.ZERO), self._dummy, self._time)
        if not tree.is_call(node, "integral", "convolve", "diff") or not has_signal(node):
            return None
        if depends_on(node, self._time):
            raise self._no_convolution()
        return replaced(node, self._dummy, self._time)
