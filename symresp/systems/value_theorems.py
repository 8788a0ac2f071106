"""The initial- and final-value theorems."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from flint import fmpq

from symresp import limits
from symresp.model.context import Context
from symresp.model.terms import Impulse
from symresp.model.wrapper import ValueWrapper
from symresp.printing.display import Shown, Stack, Statement
from symresp.printing.results.signals import impulses_tree
from symresp.printing.style import Style
from symresp.printing.sympy_forms import sympy_scalar
from symresp.printing.values.numerals import Numerals
from symresp.reading.arguments import Assume, TransformLike
from symresp.reading.assumptions import read_assumptions
from symresp.reading.causality import exact_signal
from symresp.reading.scope import Scope
from symresp.reading.series import at_infinity
from symresp.reading.transforms import read_transform, transform_tree_of
from symresp.scalars.field import Scalar
from symresp.signals.closed_form import ClosedForm
from symresp.signals.factories import inverse_of
from symresp.signals.signal import wrapped
from symresp.syntax import tree
from symresp.systems.transfer import TransferFunction

if TYPE_CHECKING:
    import sympy


@dataclass(frozen=True)
class Start:
    """The impulses of a signal at 0, highest order first, and its value and derivatives at 0⁺."""

    impulses: tuple[Impulse, ...]
    values: tuple[Scalar, ...]
    context: Context


class InitialValues(ValueWrapper[Start], Shown):
    """The impulses of a signal at t = 0, and its value and derivatives at 0⁺."""

    @property
    def impulses(self) -> dict[int, sympy.Expr]:
        return {order: sympy_scalar(weight, self._model.context) for order, weight in self._model.impulses}

    @property
    def values(self) -> tuple[sympy.Expr, ...]:
        return tuple(sympy_scalar(value, self._model.context) for value in self._model.values)

    def _shown(self, style: Style) -> Stack:
        start = self._model
        number = Numerals(style.digits, start.context.decimal)
        values = [number(value) for value in start.values]
        rows = []
        for order, value in enumerate(values):
            label: tree.Node = tree.Applied(style.name or "f", order, tree.Constant("0+"))
            if start.context.base.is_discrete:
                label = start.context.base.marked(tree.Applied(style.name or "f", 0, tree.integer(order)))
            rows.append(Statement.of(label, value, number.rounded))
        if start.impulses:
            impulses = impulses_tree(start.impulses, start.context.base.time, number)
            rows.insert(0, Statement.of(tree.Name("impulses"), impulses, number.rounded))
        return Stack(tuple(rows))


def initial_value_expansion(F: TransformLike, terms: int = 3, *, assume: Assume = None) -> InitialValues:
    """The modified initial-value theorem (Herman 1968, Theorem 2): expand F(s) in powers of 1/s.

    Nothing is factored, and F need not be rational. A fractional power of s is refused from the first
    derivative on that it makes infinite. For a function of z, the values are the first samples.

    >>> import symresp as sr
    >>> sr.initial_value_expansion("arctan(a/s)").values
    (a, 0, -a**3/3)
    """
    count = limits.DEGREE.count(terms, "terms")
    scope = read_assumptions(assume, Scope())
    if isinstance(F, ClosedForm | TransferFunction):
        series = read_transform(F, scope).undelayed.at_infinity(-count)
    else:
        series = at_infinity(transform_tree_of(F, scope), count, scope)
    if scope.base.is_discrete:
        first = exact_signal(read_transform(F, scope), scope.context).transform.undelayed
        return InitialValues(Start((), tuple(scope.base.initial_values(first, count)), scope.context))
    impulses = tuple(Impulse(power, series[power]) for power in sorted(series, reverse=True) if power >= 0)
    values = tuple(series.get(-1 - order, fmpq(0)) for order in range(count))
    return InitialValues(Start(impulses, values, scope.context))


def final_value(F: TransformLike, *, assume: Assume = None) -> sympy.Expr:
    """The limit for large t of the signal with the transform F(s) or X(z), or an error that says why there is none.

    >>> import symresp as sr
    >>> sr.final_value("K/(s(tau s + 1))", assume="tau > 0")
    K
    """
    return wrapped(inverse_of(F, assume)).final_value()
