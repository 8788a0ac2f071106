"""The type of a loop, its error constants, and the steady-state errors in unity feedback."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from flint import fmpq

from symresp.caching import cached_property
from symresp.control.analysis import Report, read_system
from symresp.control.nyquist import ExactNyquist
from symresp.errors import InvalidError, UndecidableError
from symresp.printing.display import Printable
from symresp.printing.results.notes import Note
from symresp.reading.arguments import Assume, SampleTime, SystemLike
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import divide_out, evaluate, poly
from symresp.syntax import tree
from symresp.syntax.tree import Name
from symresp.systems.numbers.values import INFINITY, MINUS_INFINITY, NOUGHT, Exact, Value
from symresp.systems.numbers.written import ValueWriter

if TYPE_CHECKING:
    import sympy

INPUTS = ("step", "ramp", "parabola")
CONSTANTS = (Name("K_p"), Name("K_v"), Name("K_a"))
ERRORS = tuple(Name(f"e_{name}") for name in INPUTS)


@dataclass(frozen=True, eq=False)
class ExactErrors(ExactNyquist):
    """Inputs are counted by their degree: 0 for the step, 1 for t and 2 for t²/2."""

    @cached_property
    def _low_frequency(self) -> tuple[int, Scalar]:
        """The number of integrators, and the limit of sᵏ·L or of ((z - 1)/T)ᵏ·L for that number k."""
        point = self.system.base.constant_pole
        rest, count = divide_out(self.reduced.bottom, poly([-point, 1]), self.function.order)
        return count, evaluate(self.reduced.top, point) / evaluate(rest, point) / self.system.base.time_unit**count

    @property
    def system_type(self) -> int:
        return self._low_frequency[0]

    def _unbounded(self, like: Scalar) -> Value:
        return MINUS_INFINITY if self.assumptions.sign(like) == -1 else INFINITY

    def constant(self, degree: int) -> Value:
        count, gain = self._low_frequency
        if degree == count:
            return Exact(gain)
        return NOUGHT if degree > count else self._unbounded(gain)

    def error_if_stable(self, degree: int) -> Value:
        count, gain = self._low_frequency
        divisor = gain if count else 1 + gain
        if degree == count:
            return Exact(fmpq(1) / divisor)
        return NOUGHT if degree < count else self._unbounded(divisor)

    @property
    def may_be_stable(self) -> bool:
        try:
            return self.stable
        except UndecidableError:
            return True

    def error(self, degree: int) -> Value:
        if not self.stable:
            raise InvalidError("the closed loop is not stable, so its error does not settle")
        return self.error_if_stable(degree)

    def lines(self, write: ValueWriter) -> list[Printable]:
        constants = (write.relation(name, self.constant(degree)) for degree, name in enumerate(CONSTANTS))
        lines: list[Printable] = [Note((f"type {self.system_type}:", tree.call("list", *constants)))]
        if not self.may_be_stable:
            return [*lines, Note(("the closed loop is not stable, so its error does not settle",)), *self.notes()]
        errors = (write.relation(name, self.error_if_stable(degree)) for degree, name in enumerate(ERRORS))
        lines.append(Note(("steady-state errors:", tree.call("list", *errors))))
        return [*lines, *self.verdict_lines(write), *self.notes()]


class ErrorConstants(Report[ExactErrors]):
    """The type and the error constants of a loop."""

    @property
    def type(self) -> int:
        """The number of poles at s = 0, or at z = 1."""
        return self._model.system_type

    @property
    def Kp(self) -> sympy.Expr:
        """The position constant: the limit of L."""
        return self._sympy(self._model.constant(0))

    @property
    def Kv(self) -> sympy.Expr:
        """The velocity constant: the limit of s·L, or of (z - 1)·L/T."""
        return self._sympy(self._model.constant(1))

    @property
    def Ka(self) -> sympy.Expr:
        """The acceleration constant: the limit of s²·L, or of (z - 1)²·L/T²."""
        return self._sympy(self._model.constant(2))

    def error(self, input: str) -> sympy.Expr:
        """The steady-state error for "step", "ramp" or "parabola", which is t²/2. The loop must be stable."""
        if input not in INPUTS:
            raise InvalidError(f"the input must be step, ramp or parabola, not {input!r}")
        return self._sympy(self._model.error(INPUTS.index(input)))


def error_constants(L: SystemLike, *, assume: Assume = None, dt: SampleTime = None) -> ErrorConstants:
    """The type, the error constants and the steady-state errors of the loop L in unity feedback.

    >>> import symresp as sr
    >>> sr.error_constants("30/(s(s+2)(s+5))").error("ramp")
    1/3
    """
    return ErrorConstants(ExactErrors(read_system(L, assume, dt)))
