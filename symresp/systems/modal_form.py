"""The impulse response in the matrices of Hauksdóttir et al. (2005), whose equation numbers these are."""

from __future__ import annotations

from collections.abc import Callable
from math import comb
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.algebra.real_form import Roots
from symresp.algebra.stability import is_hurwitz
from symresp.caching import cached_property
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.time_base import TimeBase
from symresp.model.wrapper import ValueWrapper, model_of
from symresp.printing.display import Grid, Printable, latex_of, text_of
from symresp.printing.formulas.fractions import coefficient_rows
from symresp.printing.style import Style
from symresp.printing.sympy_forms import sympy_of, sympy_scalar
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.printing.writers.latex import LatexPrinter
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import X, coefficients_of
from symresp.syntax import bridge, tree
from symresp.syntax.tree import Name, Node
from symresp.systems.expansions import Expansion, written_for

if TYPE_CHECKING:
    import sympy


class _Mode(NamedTuple):
    """One entry of ℰ(t): the inverse of 1/(s - pole)^(power + 1)."""

    pole: sympy.Expr
    power: int


def _matrix(rows: list[list[sympy.Expr]]) -> sympy.ImmutableMatrix:
    return bridge.sympy().ImmutableMatrix(rows)


def _basis_function(pole: Node, power: int, base: TimeBase) -> Node:
    """In continuous time the polynomial of a mode does not depend on its pole."""
    unit: list[Scalar] = [fmpq(k == power) for k in range(power + 1)]
    weight = base.mode_polynomial(base.constant_pole, unit)[power]
    monomial = tree.divide(tree.raised(base.time, power), scalar_tree(1 / weight))
    return tree.multiply([monomial, base.growth_tree(pole, base.time)])


def _modes_of(expansion: Expansion) -> list[_Mode]:
    kappa = expansion.basic.by_pole()
    return [_Mode(pole, power) for pole, row in kappa.items() for power in range(len(row))]


class ModalForm(ValueWrapper[Expansion], Printable):
    """The impulse response as B·H·ℰ(t), for t > 0. Every attribute is a SymPy matrix.

    Equation numbers are those of Hauksdóttir et al. (2005), except where 2018 is named.
    """

    @property
    def _numerator(self) -> list[Scalar]:
        return list(coefficients_of(self._model.function.factored.num)) or [fmpq(0)]

    @cached_property
    def _derivatives(self) -> list[Expansion]:
        """sᵏ/a(s), for each power in the numerator."""
        basic = self._model.basic
        powers = (RationalFunction.of(X) ** k for k in range(len(self._numerator)))
        return [Expansion(basic.function * power, basic.context) for power in powers]

    @cached_property
    def _modes(self) -> list[_Mode]:
        return _modes_of(self._model)

    def _within_blocks(self, entry: Callable[[sympy.Expr, int], sympy.Expr]) -> sympy.ImmutableMatrix:
        """A lower triangular block for each pole. `entry` takes the pole and the distance below the diagonal."""

        def between(row: _Mode, column: _Mode) -> sympy.Expr:
            if row.pole != column.pole or row.power < column.power:
                return 0
            return entry(row.pole, row.power - column.power)

        return _matrix([[between(row, column) for column in self._modes] for row in self._modes])

    @property
    def B(self) -> sympy.ImmutableMatrix:
        """The numerator's coefficients over a monic denominator, lowest power first: eq. (29)."""
        return _matrix([[sympy_scalar(c, self._model.context) for c in self._numerator]])

    @cached_property
    def H(self) -> sympy.ImmutableMatrix:
        """The matrix whose row k is κ·Wᵏ: eqs. (27) and (30)."""
        return _matrix([[c for row in part.by_pole().values() for c in row] for part in self._derivatives])

    @property
    def W(self) -> sympy.ImmutableMatrix:
        """The matrix that differentiates the basis, dℰ/dt = W·ℰ: eq. (25)."""
        return self._within_blocks(lambda pole, below: {0: pole, 1: 1}.get(below, 0))

    @property
    def J(self) -> sympy.ImmutableMatrix:
        """The Jordan matrix, Wᵀ: eq. (41) of 2018."""
        return self.W.T

    @property
    def V(self) -> sympy.ImmutableMatrix:
        """The matrix W⁻¹, which integrates the basis: eq. (38)."""
        if any(mode.pole == 0 for mode in self._modes):
            s = self._model.context.base.frequency.name
            raise InvalidError(f"V is the inverse of W, which does not exist with a pole at {s} = 0")
        return self._within_blocks(lambda pole, below: -((-1 / pole) ** (below + 1)))

    @property
    def basis(self) -> sympy.ImmutableMatrix:
        """The basis ℰ(t), a column of tᵏ·exp(pt)/k!: eq. (20)."""
        context = self._model.context
        rows = []
        for mode in self._modes:
            pole = tree.ZERO if mode.pole == 0 else Name("@pole")
            rows.append([sympy_of(_basis_function(pole, mode.power, context.base), context, **{"@pole": mode.pole})])
        return _matrix(rows)

    def gram(self, other: ModalForm | None = None) -> sympy.ImmutableMatrix:
        """The matrix ∫ ℰ(t)·ℰ_other(t)ᵀ dt from 0 to ∞: eqs. (39) and (40) of the zero-tracking paper, corrected."""
        second = model_of(other or self)
        if not all(is_hurwitz(x.function.den, x.context.assumptions) for x in (self._model, second)):
            raise InvalidError("the Gram matrix exists only if every pole is in the left half-plane")

        def integral(row: _Mode, column: _Mode) -> sympy.Expr:
            power = row.power + column.power
            return comb(power, row.power) / (-row.pole - column.pole) ** (power + 1)

        columns = _modes_of(second)
        return _matrix([[integral(row, column) for column in columns] for row in self._modes])

    def _grids(self, style: Style) -> tuple[list[Grid], bool]:
        """B, H and ℰ, and whether they are rounded."""
        context = self._model.context
        basic = self._model.basic.layout
        is_unsolved = any(isinstance(block, Roots) for term in basic.terms for block in term.blocks)
        if is_unsolved and (style.exact or self._model.function.parameters):
            raise UnsupportedError("some poles have no closed form, so the matrices can be printed only in decimals")

        def build(number: Numerals) -> list[Grid]:
            basis = []
            for pole, kappa in coefficient_rows(basic, number):
                basis += [(_basis_function(pole, power, context.base),) for power in range(len(kappa))]
            rows = []
            for part in self._derivatives:
                rows.append(tuple(c for _, mu in coefficient_rows(part.layout, number) for c in mu))
            numerator = tuple(map(number, self._numerator))
            return [Grid((numerator,)), Grid(tuple(rows)), Grid(tuple(basis))]

        return written_for(basic, build, style, context.decimal)

    def _text(self, style: Style) -> str:
        grids, rounded = self._grids(style)
        sign = "≈" if rounded else "="
        time = style.spelling(self._model.context.base.time)
        lines = [f"{style.name or 'y'}({time}) = B H ℰ({time})"]
        for name, grid in zip(("B", "H", f"ℰ({time})"), grids):
            lines += [f"{name} {sign}", text_of(grid, style.but(name=None))]
        return "\n".join(lines)

    def _tex(self, style: Style) -> str:
        grids, rounded = self._grids(style)
        sign = r"\approx" if rounded else "="
        printer = LatexPrinter(style)
        time = self._model.context.base.time
        basis = rf"\mathcal{{E}}({printer(time)})"
        rows = [f"{printer(tree.Applied(style.name or 'y', 0, time))} &= B H {basis}"]
        for name, grid in zip(("B", "H", basis), grids):
            rows.append(f"{name} &{sign} {latex_of(grid, style.but(name=None))}")
        return "\\begin{aligned}\n" + " \\\\[1ex]\n".join(rows) + "\n\\end{aligned}"
