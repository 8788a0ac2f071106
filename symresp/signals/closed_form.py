"""What `Signal` and `Sequence` share: their formula, their values and their algebra."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, TypeVar

from flint import fmpq

from symresp import limits
from symresp.algebra.stability import Location
from symresp.caching import cached_property
from symresp.errors import InvalidError, WrongTypeError
from symresp.model import cases
from symresp.model.origin import ResponseSplit
from symresp.model.signal import ExactSignal
from symresp.model.wrapper import Wrapper, model_of
from symresp.numeric.balls import bits_for, to_mpmath
from symresp.printing.display import Shown, Statement
from symresp.printing.results.cases import Cases, CaseTable, HasCases
from symresp.printing.results.periodic import endless_statement, endless_tree
from symresp.printing.results.signals import formula_of, layout_of, statement_of
from symresp.printing.style import EXACT, Style
from symresp.printing.sympy_forms import sympy_of, sympy_scalar
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.scalar_trees import condition_tree
from symresp.printing.values.transforms import quotient_tree
from symresp.reading.arguments import Expression, Expressions, SignalLike, Substitution
from symresp.reading.causality import exact_signal
from symresp.reading.constants import read_scalar, read_time
from symresp.reading.scope import Scope
from symresp.reading.substitution import substitution
from symresp.reading.waveforms import read_waveform
from symresp.scalars.field import reciprocal
from symresp.signals import endless, operations, parts
from symresp.signals.sampling import any_evaluator_of, ball_at, floats_at
from symresp.syntax import bridge, tree

if TYPE_CHECKING:
    import mpmath
    import numpy
    import sympy
    from numpy.typing import NDArray

Own = TypeVar("Own")  # Signal or Sequence


class ClosedForm(Wrapper[ExactSignal], Shown, HasCases[Own]):
    """An exact function of continuous or discrete time that is zero before 0."""

    __array_ufunc__ = None

    def _new(self, y: ExactSignal) -> Own:
        """The public object of this family for another exact signal."""
        raise NotImplementedError

    def _scope(self) -> Scope:
        return Scope(self._model.context, parameters=self._model.parameters)

    def _shown(self, style: Style) -> Statement:
        y = self._model
        statement = endless_statement(y, style) if y.is_endless else statement_of(y, style)
        return statement.in_unit("" if y.unit and y.parameters else y.unit)

    @cached_property
    def expr(self) -> sympy.Expr:
        """The exact SymPy expression in `symresp.t` or `symresp.n`, from 0 on."""
        return self.as_expr(causal=False)

    def as_expr(self, var: sympy.Symbol | None = None, causal: bool = True) -> sympy.Expr:
        """The exact expression in the caller's symbol. With `causal`, it is also right before t = 0."""
        y = self._model
        replacements = {}
        if var is not None:
            if not (bridge.is_sympy(var) and var.is_Symbol):
                raise WrongTypeError(f"the variable must be a SymPy symbol, not {type(var).__name__}")
            if var.name in y.parameters:
                raise InvalidError(f"{var.name} is a parameter of this signal, so it cannot be the time as well")
            replacements[y.base.time.name] = var
        if y.is_endless:
            return sympy_of(endless_tree(y, bool(causal)), y.context, **replacements)
        formula = formula_of(y, EXACT.but(causal=bool(causal)))
        return sympy_of(formula.node, y.context, **replacements)

    @cached_property
    def transform(self) -> sympy.Expr:
        """The Laplace transform from 0⁻, or the z-transform, as a SymPy expression."""
        return sympy_of(quotient_tree(self._model.transform, self._model.base, Numerals(), "tidy"), self._model.context)

    @property
    def conditions(self) -> sympy.Basic:
        """The SymPy condition on the parameters under which the formula holds."""
        y = self._model
        pieces = [] if y.poles_may_meet else endless.finite_pieces(y)
        conditions = [x for piece in pieces for x in layout_of(piece).conditions(limits.CASE_DEGREE.most)]
        return sympy_of(tree.Call("and", tuple(map(condition_tree, conditions))), y.context)

    def evalf(self, t: Expression, digits: int = 15) -> mpmath.mpf | mpmath.mpc:
        """The value at one time as an mpmath number, with every digit right.

        The working precision doubles until ball arithmetic proves the digits. A value that stays too small
        to tell from zero is tested for zero exactly. Impulses are no part of a value.

        >>> import mpmath, symresp as sr
        >>> mpmath.nstr(sr.tf("1/(s+1)").step().evalf(1, digits=30), 30)
        '0.632120558828557678404476229839'
        """
        bits = bits_for(limits.DIGITS.count(digits, "digits", least=1))
        return to_mpmath(ball_at(self._model, t, bits), bits, any_evaluator_of(self._model).is_real)

    def __call__(self, t: Expressions) -> float | complex | NDArray[numpy.inexact]:
        """Values in float64, within 1e-12 of the largest among them."""
        return floats_at(self._model, t)

    def subs(self, /, *values: Substitution, **named: Expression) -> Own:
        """Give parameters values, or expressions in others, and derive the formula afresh.

        >>> import symresp as sr
        >>> sr.inverse_laplace("1/((s+a)(s+b))").subs({"b": "a"})
        t e^(-a t)
        """
        scope = self._scope()
        change = substitution(values, named, scope)
        return self._new(operations.substituted(self._model, change, scope))

    def cases(self) -> Cases[Own]:
        """Disjoint (condition, signal) pairs that cover all the parameter values that are allowed.

        >>> import symresp as sr
        >>> sr.inverse_laplace("1/(s(s+a))").cases()
        1/a (1 - e^(-a t))  for a ≠ 0
        t  for a = 0
        """
        return Cases(self._case_table(), partial(sympy_of, context=self._model.context))

    def _case_table(self) -> CaseTable[Own]:
        y = self._model
        rows = []
        for case in cases.split(y.known, y.context):
            conditions = cases.without_redundancy(case.conditions, y.context.assumptions)
            rows.append((tuple(map(condition_tree, conditions)), self._new(operations.in_case(y, case))))
        return CaseTable(rows)

    @property
    def impulsive(self) -> Own:
        """The impulses alone."""
        if self._model.is_endless:
            return self._new(endless.impulsive_part(self._model))
        return self._new(parts.impulsive_part(self._model))

    @property
    def transient(self) -> Own:
        """The modes that die out. With `steady_state` and `impulsive` they add up to the signal."""
        if self._model.is_endless:
            return self._new(endless.transient_part(self._model))
        return self._new(parts.part_with_poles(self._model, Location.LEFT, "the transient part"))

    @property
    def steady_state(self) -> Own | endless.PeriodicSteadyState:
        """The modes that neither die out nor grow exponentially. If any does grow so, it is refused."""
        if self._model.is_endless:
            y = endless.steady_part(self._model)
            return endless.PeriodicSteadyState(y) if endless.has_unsolved_modes(y) else self._new(y)
        return self._new(parts.part_with_poles(self._model, Location.AXIS, "the steady state"))

    def final_value(self) -> sympy.Expr:
        """The limit for large t, or an error that says why there is none."""
        return sympy_scalar(parts.final_value(self._model), self._model.context)

    def __add__(self, other: SignalLike) -> Own:
        scope = self._scope()
        return self._new(operations.added(self._model, read_signal(other, scope), scope))

    __radd__ = __add__

    def __neg__(self) -> Own:
        return self._new(operations.scaled(self._model, fmpq(-1), self._scope()))

    def __sub__(self, other: SignalLike) -> Own:
        scope = self._scope()
        opposite = operations.scaled(read_signal(other, scope), fmpq(-1), scope)
        return self._new(operations.added(self._model, opposite, scope))

    def __rsub__(self, other: SignalLike) -> Own:
        scope = self._scope()
        opposite = operations.scaled(self._model, fmpq(-1), scope)
        return self._new(operations.added(opposite, read_signal(other, scope), scope))

    def __mul__(self, other: SignalLike) -> Own:
        """A multiple, or the product in time with another signal."""
        scope = self._scope()
        if isinstance(other, ClosedForm):
            factor = operations.waveform_of_signal(model_of(other), scope, "a product in time")
        elif isinstance(other, Shown):
            raise WrongTypeError("to pass a signal through a system, use G.response(signal)")
        else:
            scope.names_time = True  # so that an x in the factor is a parameter
            factor = read_waveform(other, scope)
            scope.names_time = self._model.context.names_time
        return self._new(operations.product(self._model, factor, scope))

    __rmul__ = __mul__

    def __truediv__(self, other: Expression) -> Own:
        scope = self._scope()
        return self._new(operations.scaled(self._model, reciprocal(read_scalar(other, scope)), scope))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ClosedForm):
            return NotImplemented
        first, second = self._model, model_of(other)
        if first.base.is_discrete != second.base.is_discrete:
            return False
        if first.is_endless or second.is_endless:
            return first.is_endless == second.is_endless and not (first.transform - second.transform).top
        return first.until == second.until and not first.known - second.known

    def __hash__(self) -> int:
        if self._model.is_endless:
            return hash(self._model.transform.undelayed.relative_degree if self._model.transform.undelayed else None)
        return hash(frozenset((delay, function.relative_degree) for delay, function in self._model.known))

    def __bool__(self) -> bool:
        return self._model.is_endless or bool(self._model.known)

    def delay(self, time: Expression) -> Own:
        """The signal, started later."""
        scope = self._scope()
        return self._new(operations.delayed(self._model, read_time(time, scope), scope))

    def convolve(self, other: SignalLike) -> Own:
        """The convolution, whose transform is the product of the two."""
        y, scope = self._model, self._scope()
        factor = read_signal(other, scope)
        return self._new(operations.derived(y.transform * factor.transform, scope, y, factor))


class WithParts(ClosedForm[Own]):
    """A response: the sum of a zero-input and a zero-state part."""

    @property
    def _split(self) -> ResponseSplit:
        assert self._model.split is not None
        return self._model.split

    @property
    def zero_input(self) -> Own:
        """What the values at 0⁻ give on their own."""
        y = self._model
        return self._new(exact_signal(self._split.free, y.context, y.until))

    @property
    def zero_state(self) -> Own:
        """What the input gives from rest."""
        y = self._model
        return self._new(exact_signal(self._split.driven, y.context, y.until, y.forcing))


def read_signal(value: object, scope: Scope) -> ExactSignal:
    """A signal or a sequence, or a function of time in any spelling."""
    if isinstance(value, ClosedForm):
        scope.include(model_of(value).context)
        return model_of(value)
    return operations.signal_of_function(value, scope)
