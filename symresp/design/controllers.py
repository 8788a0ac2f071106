"""The results of `track`, `pid` and `reduce`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symresp.algebra.rational import RationalFunction
from symresp.design.optimal_zeros import Optimum
from symresp.model.transform import Transform
from symresp.model.wrapper import Wrapper, model_of
from symresp.printing.display import Shown, Stack, Statement
from symresp.printing.style import DEFAULT_DIGITS, Style
from symresp.printing.sympy_forms import sympy_scalar
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.scalar_trees import polynomial_tree
from symresp.printing.values.transforms import rational_tree
from symresp.reading.causality import exact_signal, exact_system
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import X, poly
from symresp.signals.signal import Signal
from symresp.syntax import bridge, tree
from symresp.syntax.tree import Applied, Name, Node
from symresp.systems.transfer import TransferFunction

if TYPE_CHECKING:
    from collections.abc import Callable

    import sympy

_LONGEST_EXACT = 10**4  # integers in a printed result; beyond, it is rounded
_POWER_OF_GAIN = {"p": 1, "i": 0, "d": 2}  # in the numerator of Kp + Ki/s + Kd·s


def _line(label: Node, write: Callable[[Numerals], Node], style: Style) -> Statement:
    number = Numerals(style.digits)
    is_long = any(isinstance(x, tree.Number) and x.value >= _LONGEST_EXACT for x in tree.walk(write(number)))
    if is_long and not style.exact and not style.digits:
        number = Numerals(DEFAULT_DIGITS)
    node = write(number)
    return Statement.of(label, node, number.rounded)


def _scalar_line(name: str, value: Scalar, style: Style) -> Statement:
    return _line(Name(name), lambda number: number(value), style)


class Tracking(Wrapper[Optimum], Shown):
    """An optimal controller, and the integral squared error that it leaves."""

    def _controller(self) -> RationalFunction:
        return RationalFunction.of(poly(self._model.coefficients))

    def _system(self, function: RationalFunction) -> TransferFunction:
        return TransferFunction(exact_system(Transform.of(function), self._model.context))

    def _matrix(self, rows: tuple[tuple[Scalar, ...], ...]) -> sympy.ImmutableMatrix:
        return bridge.sympy().ImmutableMatrix([[sympy_scalar(c, self._model.context) for c in row] for row in rows])

    @property
    def controller(self) -> TransferFunction:
        return self._system(self._controller())

    @property
    def system(self) -> TransferFunction:
        """The controller and the plant in series."""
        return self._system(self._controller() * self._model.plant)

    @property
    def cost(self) -> sympy.Expr:
        return sympy_scalar(self._model.cost, self._model.context)

    @property
    def A(self) -> sympy.ImmutableMatrix:
        """The matrix of the quadratic error: eq. (33) or (43). Rows and columns go by rising power of s."""
        return self._matrix(self._model.gram)

    @property
    def D(self) -> sympy.ImmutableMatrix:
        """The linear term of the error: eq. (32) or (42). With no steady state to hold, the optimum is D·A⁻¹."""
        return self._matrix((self._model.overlaps,))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Tracking) or type(other) is not type(self):
            return NotImplemented
        first, second = self._model, model_of(other)
        is_same_optimum = first.coefficients == second.coefficients and first.cost == second.cost
        return is_same_optimum and first.gram == second.gram and not first.plant - second.plant

    def __hash__(self) -> int:
        return hash(self._model.coefficients)

    def _lines(self, style: Style) -> list[Statement]:
        base, polynomial = self._model.context.base, poly(self._model.coefficients)
        label = Applied(style.name or "C", 0, base.frequency)
        return [_line(label, lambda number: polynomial_tree(polynomial, base.frequency, number), style)]

    def _shown(self, style: Style) -> Stack:
        return Stack((*self._lines(style), _scalar_line("J", self._model.cost, style)))


def compared_responses(tracking: Tracking) -> tuple[Signal, ...]:
    """The responses of the controlled plant and of the reference, whose difference the controller makes least."""
    best = model_of(tracking)
    functions = (RationalFunction.of(poly(best.coefficients)) * best.plant, best.reference)
    source = Transform.monomial(-best.order)
    return tuple(Signal(exact_signal(Transform.of(function) * source, best.context)) for function in functions)


class PidTracking(Tracking):
    """An optimal controller Kp + Ki/s + Kd·s, and the integral squared error that it leaves."""

    def _controller(self) -> RationalFunction:
        return RationalFunction.of(poly(self._model.coefficients), X)

    def _gains(self) -> dict[str, Scalar]:
        return {letter: self._model.coefficients[power] for letter, power in _POWER_OF_GAIN.items()}

    @property
    def gains(self) -> dict[str, sympy.Expr]:
        return {f"K{letter}": sympy_scalar(gain, self._model.context) for letter, gain in self._gains().items()}

    def _lines(self, style: Style) -> list[Statement]:
        return [_scalar_line(f"K_{letter}", gain, style) for letter, gain in self._gains().items()]


class Reduction(Tracking):
    """An optimal reduced model, which is `system`, and the integral squared error that it leaves."""

    def _lines(self, style: Style) -> list[Statement]:
        base, function = self._model.context.base, self._controller() * self._model.plant

        def write(number: Numerals) -> Node:
            return rational_tree(function, base, number, None if number.digits else "tidy")

        return [_line(Applied(style.name or "G_r", 0, base.frequency), write, style)]
