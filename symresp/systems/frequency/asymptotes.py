"""Bode's asymptotes of the magnitude: the gain of the time-constant form, the corners, and the slopes."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import accumulate
from typing import TYPE_CHECKING

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.caching import cached_property
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.context import Context
from symresp.model.system import ExactSystem
from symresp.model.wrapper import Wrapper, model_of
from symresp.printing.display import Cell, Shown, Stack, Table
from symresp.printing.style import Style
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import coefficients_of
from symresp.syntax import tree
from symresp.syntax.tree import Name
from symresp.systems.numbers.roots import all_roots
from symresp.systems.numbers.values import NOUGHT, Exact, Value, affine, order, rising, square_root, squared_modulus
from symresp.systems.numbers.written import ValueWriter

if TYPE_CHECKING:
    import sympy

GAIN = Name("K_0")


@dataclass(frozen=True, eq=False)
class ExactAsymptotes:
    """A delay does not change them, and factors that cancel have no corner."""

    system: ExactSystem

    def __post_init__(self) -> None:
        if self.system.base.is_discrete:
            raise UnsupportedError("a sampled system has no straight asymptotes; plot its frequency response")
        if not self.function:
            raise InvalidError("a system that is zero has no Bode plot")
        if not self.function.is_real:
            raise UnsupportedError("asymptotes are found for systems with real coefficients only")

    def __reduce__(self) -> tuple[type[ExactAsymptotes], tuple[ExactSystem]]:
        """Leave out what is cached."""
        return ExactAsymptotes, (self.system,)

    @property
    def context(self) -> Context:
        return self.system.context

    @cached_property
    def function(self) -> RationalFunction:
        return self.system.single_term("an asymptotic Bode plot").function.reduced

    @cached_property
    def start(self) -> tuple[Scalar, int]:
        """K₀ and k, where the system is about K₀·sᵏ at low frequencies."""
        sides = (coefficients_of(p) for p in (self.function.num, self.function.den))
        (zeros, above), (poles, below) = (next((k, c) for k, c in enumerate(side) if c) for side in sides)
        return above / below, zeros - poles

    @cached_property
    def corners(self) -> list[tuple[Value, int]]:
        """Each distinct corner frequency, with the number of zeros less the number of poles there."""
        assumptions = self.context.assumptions
        found = []
        for p, side in ((self.function.num, 1), (self.function.den, -1)):
            for root in all_roots(p, assumptions):
                if root.conjugate is not None:
                    found.append((square_root(squared_modulus(root.value), assumptions), 2 * side * root.multiplicity))
                elif sign := order(root.value, NOUGHT, assumptions):
                    found.append((affine(root.value, fmpq(sign)), side * root.multiplicity))
        merged: list[tuple[Value, int]] = []
        for omega, change in rising((((one[0],), one) for one in found), assumptions):
            if merged and not order(merged[-1][0], omega, assumptions):
                earlier, count = merged.pop()
                omega, change = omega if earlier.exact is None else earlier, change + count
            merged.append((omega, change))
        return merged

    @property
    def slopes(self) -> list[int]:
        return [20 * k for k in accumulate((change for _, change in self.corners), initial=self.start[1])]


class Asymptotes(Wrapper[ExactAsymptotes], Shown):
    """The straight lines of a Bode plot of the magnitude."""

    @property
    def gain(self) -> sympy.Expr:
        """The signed K₀ of the time-constant form."""
        return Exact(self._model.start[0]).in_sympy(self._model.context)

    @cached_property
    def corners(self) -> tuple[sympy.Expr, ...]:
        """The distinct corner frequencies, rising."""
        return tuple(omega.in_sympy(self._model.context) for omega, _ in self._model.corners)

    @property
    def slopes(self) -> tuple[int, ...]:
        """In decibels a decade: before the first corner, and after each."""
        return tuple(self._model.slopes)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Asymptotes):
            return NotImplemented
        return not self._model.function - model_of(other).function

    def __hash__(self) -> int:
        return hash(self._model.start[1])

    def _shown(self, style: Style) -> Stack:
        model, write = self._model, ValueWriter(self._model.context, style)
        starts = [tree.ZERO, *(write.brief(omega) for omega, _ in model.corners)]
        rows: tuple[tuple[Cell, ...], ...] = tuple(zip(starts, map(tree.integer, model.slopes)))
        return Stack((write.statement(GAIN, Exact(model.start[0])), Table(("from ω", "dB a decade"), rows)))
