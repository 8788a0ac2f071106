"""`Signal`: inputs, responses and solutions, all held exactly by their transforms."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from flint import fmpq

from symresp import limits
from symresp.errors import InvalidError
from symresp.model.jumps import rows_at_origin
from symresp.model.signal import ExactSignal
from symresp.model.transform import Transform
from symresp.printing.results.signals import layout_of
from symresp.printing.sympy_forms import sympy_scalar
from symresp.reading.arguments import Expression
from symresp.reading.constants import read_time, read_until
from symresp.signals import operations
from symresp.signals.closed_form import ClosedForm, WithParts
from symresp.signals.jumps import Jumps, jumps_of, rows_at
from symresp.signals.sequence import Sequence, SequenceResponse

if TYPE_CHECKING:
    import sympy


class Signal(ClosedForm["Signal"]):
    """An exact function of time that is zero before t = 0.

    Build one with `signal`, `inverse_laplace` or a response of a system.

    >>> import symresp as sr
    >>> y = sr.signal("e^(-t)").convolve(sr.signal("u(t - 1)"))
    >>> y
    (1 - e^(-(t - 1))) u(t - 1)
    >>> y.diff() == sr.signal("e^(-t)").delay(1)
    True
    """

    def _new(self, y: ExactSignal) -> Signal:
        return Signal(y) if y.split is None else Response(y)

    @property
    def impulses(self) -> Mapping[tuple[sympy.Expr, int], sympy.Expr]:
        """The weights of δ and its derivatives, by (time, order)."""
        context = self._model.context
        return {
            (sympy_scalar(delay, context), order): sympy_scalar(weight, context)
            for delay, function in self._model.known
            for order, weight in function.at_infinity(0).items()
        }

    @property
    def until(self) -> sympy.Expr | None:
        """The last time at which the formula holds, or None if it holds for ever."""
        y = self._model
        return None if y.until is None else sympy_scalar(y.until, y.context)

    def jumps(self, derivatives: int = 1) -> dict[sympy.Expr, Jumps]:
        """The jumps of the signal and of its derivatives below the given order, at 0 and at each breakpoint."""
        y, scope = self._model, self._scope()
        count = limits.DEGREE.count(derivatives, "derivatives", least=1)
        tables = {}
        for time in dict.fromkeys([fmpq(0), *(term.delay for term in layout_of(y).terms)]):
            rows = rows_at("y", y.known, time, count, scope)
            tables[sympy_scalar(time, y.context)] = jumps_of(rows, y.context, time)
        return tables

    def _times_power(self, exponent: int) -> Signal:
        y = self._model
        return Signal(operations.derived(y.transform * Transform.monomial(exponent), self._scope(), y))

    def diff(self, n: int = 1) -> Signal:
        """The n-th derivative. A jump, also the one at t = 0, gives an impulse."""
        return self._times_power(limits.DEGREE.count(n, "n"))

    def integrate(self, n: int = 1) -> Signal:
        """The n-fold integral from 0⁻."""
        return self._times_power(-limits.DEGREE.count(n, "n"))

    def periodic(self, period: Expression, until: Expression | None = None) -> Signal:
        """The part on [0, period), repeated for ever. With `until`, the repeats up to that time are written out.

        >>> import symresp as sr
        >>> sr.signal("1 - u(t - 1)").periodic(2)
        1 - u(t - 1)  for 0 ≤ t < 2, with period 2
        """
        scope = self._scope()
        return Signal(operations.repeated(self._model, read_time(period, scope), read_until(until, scope), scope))


class Response(Signal, WithParts[Signal]):
    """A `Signal` that is the sum of a zero-input and a zero-state part."""

    def jumps(self, derivatives: int = 1) -> dict[sympy.Expr, Jumps]:
        """The jumps of the response and its derivatives. Those at 0 start from the given values at 0⁻."""
        tables = super().jumps(derivatives)
        if not self._split.free.top:
            return tables
        origin = self._split.origin
        if origin is None or derivatives > len(origin.before):
            raise InvalidError(
                "these values at 0⁻ are not known to this response; use jumps() of its equations or its system"
            )
        series = self._model.transform.undelayed.at_infinity(-derivatives)
        tables[0] = jumps_of(rows_at_origin("y", series, origin.before[:derivatives]), self._model.context)
        return tables


# The kind of a response shows only at run time. A type checker takes it for a `Response` until isinstance() narrows it.
AnyResponse: TypeAlias = Response | Any


def wrapped(y: ExactSignal) -> Signal | Sequence:
    """The public object for an exact signal: by its time base, and by whether it knows its parts."""
    if y.base.is_discrete:
        return Sequence(y) if y.split is None else SequenceResponse(y)
    return Signal(y) if y.split is None else Response(y)
