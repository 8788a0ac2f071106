"""The partial fractions of a transfer function, and its table of κ and μ."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, Self, TypeVar

from flint import fmpq, fmpq_poly

from symresp import limits
from symresp.algebra.partial_fractions import PartialFractions
from symresp.algebra.rational import RationalFunction
from symresp.algebra.real_form import Roots, single_poles
from symresp.caching import cached_property
from symresp.errors import UnsupportedError
from symresp.model.context import Context
from symresp.model.signal import ExactSignal
from symresp.model.system import ExactSystem
from symresp.model.terms import Term
from symresp.model.wrapper import ValueWrapper, Wrapper, model_of
from symresp.printing.display import Cell, Shown, Statement, Table, labelled
from symresp.printing.formulas.formula import Layout
from symresp.printing.formulas.fractions import coefficient_rows, partial_fraction_tree
from symresp.printing.results.signals import layout_of, remarks_of
from symresp.printing.style import Style
from symresp.printing.sympy_forms import sympy_of, sympy_scalar
from symresp.printing.values.numerals import Numerals, written
from symresp.printing.values.ordering import in_order
from symresp.printing.values.scalar_trees import polynomial_tree
from symresp.printing.writers.text import to_text
from symresp.reading.causality import exact_system
from symresp.signals.signal import wrapped
from symresp.syntax import bridge, tree
from symresp.syntax.tree import Name, Node

if TYPE_CHECKING:
    import sympy

Built = TypeVar("Built")


def written_for(layout: Layout, build: Callable[[Numerals], Built], style: Style, decimal: bool) -> tuple[Built, bool]:
    """Build something from the coefficients of a layout, and say whether they had to be rounded."""
    return written(build, style, decimal, layout.has_numeric_roots, layout.digits_lost)


@dataclass(frozen=True, eq=False)
class Expansion:
    """A rational function in partial fractions, with its common factors kept."""

    function: RationalFunction
    context: Context

    def __reduce__(self) -> tuple[type[Expansion], tuple[RationalFunction, Context]]:
        """Leave out what is cached."""
        return Expansion, (self.function, self.context)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Expansion):
            return NotImplemented
        first, second = self.function.factored, other.function.factored
        return bool(first.num == second.num and first.den == second.den)

    def __hash__(self) -> int:
        return hash(self.function.order)

    @cached_property
    def layout(self) -> Layout:
        return Layout([Term(fmpq(0), PartialFractions(self.function.factored), self.context)], self.context)

    @cached_property
    def basic(self) -> Expansion:
        """The expansion of 1/a(s), with a the monic denominator. Its coefficients are κ."""
        return Expansion(RationalFunction(1, (), self.function.factored.bottom), self.context)

    def by_pole(self) -> dict[sympy.Expr, list[sympy.Expr]]:
        """The coefficients of 1/(s - p), 1/(s - p)², … by pole p, in SymPy."""
        (term,) = self.layout.terms
        found: dict[sympy.Expr, list[sympy.Expr]] = {}
        for block in in_order(term.blocks, self.layout.point):
            if isinstance(block, Roots):
                found |= self._by_root(block)
                continue
            for pole in single_poles([block]):
                coefficients = [sympy_scalar(c, self.context) for c in pole.coefficients]
                found[sympy_scalar(pole.value, self.context)] = coefficients
        return found

    def _by_root(self, block: Roots) -> dict[sympy.Expr, list[sympy.Expr]]:
        variable = self.context.base.frequency
        polynomial = polynomial_tree(block.factor, variable)
        if not isinstance(block.factor, fmpq_poly):
            raise UnsupportedError(
                f"the roots of {to_text(polynomial)} have no closed form that SymPy can hold one by one; "
                "kappa_table() and partial_fractions() show them"
            )
        limits.LISTED_ROOTS.check(block.factor.degree())
        coefficients = [polynomial_tree(c, variable) for c in block.fractions.exact(block.index)]
        roots = bridge.sympy().Poly(sympy_of(polynomial, self.context)).all_roots(radicals=False)
        return {root: [sympy_of(c, self.context, **{variable.name: root}) for c in coefficients] for root in roots}


class PartialFractionForm(Wrapper[ExactSignal], Shown):
    """A transform as partial fractions: real ones, or complex ones with ``form="complex"``."""

    def __init__(self, model: ExactSignal, system: ExactSystem | None = None) -> None:
        super().__init__(model)
        self._system = system  # it differs from the model in its time base, if that is discrete

    def __reduce__(self) -> tuple[type[Self], tuple[object, ...]]:  # type: ignore[override]
        return type(self), (self._model, self._system)

    @property
    def expr(self) -> sympy.Expr:
        return sympy_of(partial_fraction_tree(layout_of(self._model), Numerals(), False), self._model.context)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, PartialFractionForm):
            return NotImplemented
        return wrapped(self._model) == wrapped(model_of(other))

    def __hash__(self) -> int:
        return hash(wrapped(self._model))

    def _shown(self, style: Style) -> Statement:
        y = self._model
        layout = layout_of(y)

        def build(number: Numerals) -> Node:
            return partial_fraction_tree(layout, number, style.form == "complex")

        node, rounded = written_for(layout, build, style, y.context.decimal)
        return Statement.of(labelled(style, y.base.frequency), node, rounded, remarks_of(y))


def system_expanded_in(form: PartialFractionForm) -> ExactSystem:
    """The transfer function that these are the partial fractions of."""
    return form._system or exact_system(model_of(form).transform, model_of(form).context)


class KappaRow(NamedTuple):
    """One pole as it is printed, with its κ and μ by rising power of 1/(s - p)."""

    pole: Node
    kappa: tuple[Node, ...]
    mu: tuple[Node, ...]


def kappa_rows(expansion: Expansion, style: Style) -> tuple[list[KappaRow], bool]:
    """The rows, and whether they are rounded."""
    basic = expansion.basic.layout

    def build(number: Numerals) -> list[KappaRow]:
        pairs = zip(coefficient_rows(basic, number), coefficient_rows(expansion.layout, number))
        return [KappaRow(pole, tuple(kappa), tuple(mu)) for (pole, kappa), (_, mu) in pairs]

    return written_for(basic, build, style, expansion.context.decimal)


class KappaTable(ValueWrapper[Expansion], Shown):
    """A table of the coefficients κ and μ for each pole p and each power k of 1/(s - p)."""

    def _shown(self, style: Style) -> Table:
        rows, rounded = kappa_rows(self._model, style)
        body: list[tuple[Cell, ...]] = []
        for row in rows:
            for power, (kappa, mu) in enumerate(zip(row.kappa, row.mu), 1):
                body.append((row.pole if power == 1 else "", tree.integer(power), kappa, mu))
        heading = ("pole (rounded)" if rounded else "pole", Name("k"), Name("kappa_k"), Name("mu_k"))
        return Table(heading, tuple(body), keys=2)
