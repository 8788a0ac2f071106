"""`laplace` and `ztransform`: the transform of a function of time, and where it converges."""

from __future__ import annotations

from typing import TYPE_CHECKING, Self

from flint import fmpq_poly

from symresp.caching import cached_property
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.forward import ForwardTransform
from symresp.model.signal import ExactSignal
from symresp.model.wrapper import Wrapper, model_of
from symresp.printing.display import Cell, Shown, Statement, labelled
from symresp.printing.results.signals import remarks_of
from symresp.printing.results.table_form import forward_tree
from symresp.printing.style import Style
from symresp.printing.sympy_forms import sympy_of
from symresp.printing.values.numerals import Numerals, written
from symresp.printing.values.scalar_trees import polynomial_tree
from symresp.printing.writers.text import to_text
from symresp.reading.arguments import Assume, Expression, Expressions, SignalLike, Substitution
from symresp.reading.assumptions import read_assumptions
from symresp.reading.periodic import function_tree_of
from symresp.reading.scope import Scope
from symresp.reading.substitution import substitution
from symresp.signals import operations
from symresp.signals.closed_form import read_signal
from symresp.signals.factories import sequence
from symresp.syntax import bridge, tree
from symresp.systems.convergence import bound_trees, edge_of, measure_tree

if TYPE_CHECKING:
    import sympy


def region_of(y: ExactSignal, number: Numerals) -> list[Cell]:
    """The conditions under which the transform converges. The list is empty if they are not known."""
    variable = y.base.frequency
    bounds = bound_trees(y, number)
    if bounds is None:
        return []
    if bounds:
        measure = tree.call("modulus" if y.base.is_discrete else "real_part", variable)
        bound = bounds[0] if len(bounds) == 1 else tree.call("max", *sorted(bounds, key=to_text))
        return [tree.Relation((measure, bound), (">",))]
    if y.base.is_discrete and y.known.undelayed.reduced.order:
        return [tree.Relation((variable, tree.ZERO), ("≠",))]
    return [f"all {variable.name}"]


def _greatest(bounds: list[sympy.Expr]) -> sympy.Expr:
    return bounds[0] if len(bounds) == 1 else bridge.sympy().Max(*bounds)


class TransformResult(Wrapper[ForwardTransform], Shown):
    """The transform of a signal or a sequence."""

    @cached_property
    def expr(self) -> sympy.Expr:
        """The SymPy expression in `symresp.s` or `symresp.z`."""
        return sympy_of(forward_tree(self._model.signal, Numerals()), self._model.context)

    def _bounds(self) -> list[sympy.Expr]:
        sympy, y = bridge.sympy(), self._model.signal
        edge = edge_of(y)
        bounds = [sympy_of(measure_tree(measure, y, Numerals()), y.context) for measure in edge.measures]
        for factor in edge.unsolved:
            if not isinstance(factor, fmpq_poly):
                raise UnsupportedError("the bound has no closed form that SymPy can hold; print the transform for it")
            roots = sympy.Poly(sympy_of(polynomial_tree(factor, y.base.frequency), y.context)).all_roots(radicals=False)
            if y.base.is_discrete:
                bounds.append(sympy.Abs(max(roots, key=lambda root: abs(root.eval_approx(30))), evaluate=False))
            else:
                bounds.append(sympy.re(max(roots, key=lambda root: sympy.re(root.eval_approx(30)))))
        return bounds

    def subs(self, /, *values: Substitution, **named: Expression) -> Self:
        """Give parameters values, or expressions in others."""
        y = self._model.signal
        scope = Scope(y.context, parameters=y.parameters)
        change = substitution(values, named, scope)
        return type(self)(ForwardTransform(operations.substituted(y, change, scope)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, TransformResult) or type(other) is not type(self):
            return NotImplemented
        return not (self._model.signal.transform - model_of(other).signal.transform).top

    def __hash__(self) -> int:
        first = self._model.signal.transform.undelayed
        return hash(first.relative_degree if first else None)

    def _shown(self, style: Style) -> Statement:
        y = self._model.signal
        form = style.form if style.form in ("expanded", "factored") else None
        node, rounded = written(lambda number: forward_tree(y, number, form), style, y.context.decimal)
        if rounded and style.digits is None:  # a transform is shown as it is, unless digits are asked for
            node, rounded = forward_tree(y, Numerals(decimal=y.context.decimal), form), False
        remarks = region_of(y, Numerals(style.digits, y.context.decimal))
        if not y.transform.is_loop and not y.base.is_discrete and not form:
            remarks += remarks_of(y)
        return Statement.of(labelled(style, y.base.frequency), node, rounded, remarks)


class LaplaceTransform(TransformResult):
    """The Laplace transform of a signal, from 0⁻."""

    @cached_property
    def abscissa(self) -> sympy.Expr:
        """The integral converges where the real part of s is greater. It is -∞ for a signal of finite length."""
        return _greatest(self._bounds() or [-bridge.sympy().oo])


class ZTransform(TransformResult):
    """The one-sided z-transform of a sequence."""

    @cached_property
    def radius(self) -> sympy.Expr:
        """The series converges where |z| is greater. It is 0 for a sequence of finite length."""
        return _greatest(self._bounds() or [bridge.sympy().S.Zero])


def transform_result(model: ForwardTransform) -> TransformResult:
    """The public object, by the time base."""
    return ZTransform(model) if model.context.base.is_discrete else LaplaceTransform(model)


def _forward(f: object, scope: Scope) -> ForwardTransform:
    y = read_signal(f, scope)
    if isinstance(f, Wrapper):
        return ForwardTransform(operations.derived(y.transform, scope, y))
    return ForwardTransform(y, function_tree_of(f, scope))


def laplace(f: SignalLike, *, assume: Assume = None) -> LaplaceTransform:
    """The Laplace transform of a function of time or a signal, and its abscissa of convergence.

    >>> import symresp as sr
    >>> sr.laplace("t^2 + e^(-t) cos 2t")
    2/s^3 + (s + 1)/((s + 1)^2 + 4)  for Re s > 0
    """
    model = _forward(f, read_assumptions(assume, Scope()))
    if model.context.base.is_discrete:
        raise InvalidError("this is a sequence, which has no Laplace transform; use ztransform()")
    return LaplaceTransform(model)


def ztransform(x: SignalLike | Expressions, *, assume: Assume = None) -> ZTransform:
    """The z-transform of a sequence in any spelling, and its radius of convergence.

    >>> import symresp as sr
    >>> sr.ztransform("1 + 2^n")
    z/(z - 1) + z/(z - 2)  for |z| > 2
    """
    y = model_of(sequence(x, assume=assume))
    typed = function_tree_of(x, Scope(y.context)) if isinstance(x, str) else None
    return ZTransform(ForwardTransform(y, typed))
