"""`TransferFunction`: its algebra, its poles and zeros, and its responses."""

from __future__ import annotations

import operator
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, cast

from flint import fmpq

from symresp import limits
from symresp.algebra.rational import RationalFunction
from symresp.caching import cached_property
from symresp.errors import InvalidError, UndefinedError, UnsupportedError
from symresp.model.context import Context
from symresp.model.continuous import CONTINUOUS
from symresp.model.continuous_only import require_continuous
from symresp.model.system import ExactSystem
from symresp.model.transform import DelaySum, Transform
from symresp.model.values import value_at
from symresp.model.wrapper import Wrapper, model_of
from symresp.printing.display import Shown, Statement
from symresp.printing.messages import describe
from symresp.printing.results.systems import system_statement
from symresp.printing.style import Style
from symresp.printing.sympy_forms import sympy_of, sympy_sample_time, sympy_scalar
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.transforms import quotient_tree
from symresp.reading.arguments import (
    Assume,
    Expression,
    Expressions,
    SignalLike,
    Substitution,
    SystemLike,
    TransformLike,
)
from symresp.reading.assumptions import read_assumptions
from symresp.reading.causality import exact_signal, exact_system
from symresp.reading.constants import read_scalar, read_time, read_until
from symresp.reading.inputs import Input
from symresp.reading.scope import Scope
from symresp.reading.substitution import substitution
from symresp.reading.systems import read_block
from symresp.reading.transforms import include_model
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import Poly, coefficients_of
from symresp.signals.jumps import Jumps
from symresp.signals.signal import AnyResponse, Signal, wrapped
from symresp.systems import responses
from symresp.systems.expansions import Expansion, KappaTable, PartialFractionForm
from symresp.systems.frequency.exact import frequency_response
from symresp.systems.frequency.response import FrequencyResponse
from symresp.systems.fundamental import ResponseParts, fundamental, theorem_2
from symresp.systems.modal_form import ModalForm
from symresp.systems.stability import ExactStability, Stability

if TYPE_CHECKING:
    import sympy


class TransferFunction(Wrapper[ExactSystem], Shown):
    """An exact function of s or z: rational, with delays, or a loop round a delay. Build one with `tf` or `zpk`.

    Factors common to the numerator and the denominator are kept; `cancel` removes them.

    >>> import symresp as sr
    >>> G = sr.tf("(s+3)/(s^2+2s+5)")
    >>> G.step()
    3/5 - 1/5 e^(-t) (3 cos(2t) - sin(2t))
    >>> G.poles()
    {-1 + 2*I: 1, -1 - 2*I: 1}
    """

    __array_ufunc__ = None

    def _scope(self) -> Scope:
        return include_model(self._model, Scope())

    def _shown(self, style: Style) -> Statement:
        return system_statement(self._model, style)

    @cached_property
    def expr(self) -> sympy.Expr:
        """The SymPy expression in `symresp.s` or `symresp.z`."""
        return sympy_of(quotient_tree(self._model.transform, self._model.base, Numerals()), self._model.context)

    def _falling(self, polynomial: Poly) -> tuple[sympy.Expr, ...]:
        coefficients = coefficients_of(polynomial) or [fmpq(0)]
        return tuple(sympy_scalar(c, self._model.context) for c in reversed(coefficients))

    def _expansion(self, function: RationalFunction) -> Expansion:
        return Expansion(function, self._plain_context)

    @property
    def _plain_context(self) -> Context:
        """A context in which the function itself is expanded, and not G(z)/z."""
        context = self._model.context
        if not context.base.is_discrete:
            return context
        return replace(context, base=CONTINUOUS.with_variables(frequency=context.base.frequency.name))

    @property
    def dt(self) -> sympy.Expr | bool:
        """The sample time: 0 in continuous time, and True if it was not stated."""
        return sympy_sample_time(self._model.context)

    @property
    def num(self) -> tuple[sympy.Expr, ...]:
        """The numerator's coefficients, highest power first."""
        return self._falling(self._model.rational("a list of numerator coefficients").num)

    @property
    def den(self) -> tuple[sympy.Expr, ...]:
        """The denominator's coefficients, highest power first."""
        return self._falling(self._model.over_denominator.den)

    def poles(self) -> dict[sympy.Expr, int]:
        """The roots of the denominator, with their multiplicities."""
        return {pole: len(kappa) for pole, kappa in self.kappa().items()}

    def zeros(self) -> dict[sympy.Expr, int]:
        """The roots of the numerator, with their multiplicities."""
        inverse = RationalFunction(1, (), self._model.single_term("zeros()").function.top)
        return {zero: len(row) for zero, row in self._expansion(inverse).by_pole().items()}

    def kappa(self) -> dict[sympy.Expr, list[sympy.Expr]]:
        """The coefficients of 1/(s - p), 1/(s - p)², … in 1/a(s), by pole p. a is the monic denominator."""
        return self._expansion(self._model.over_denominator).basic.by_pole()

    def mu(self) -> dict[sympy.Expr, list[sympy.Expr]]:
        """The coefficients of 1/(s - p), 1/(s - p)², … in the transfer function, by pole p."""
        return self._expansion(self._model.rational("mu()")).by_pole()

    def kappa_table(self) -> KappaTable:
        """A printable table of the coefficients κ and μ."""
        return KappaTable(self._expansion(self._model.single_term("a table of κ").function))

    def partial_fractions(self) -> PartialFractionForm:
        """The partial fractions, for print and as `.expr`."""
        if self._model.transform.is_loop:
            raise UnsupportedError("a loop round a delay has no finite partial-fraction expansion")
        return PartialFractionForm(exact_signal(self._model.transform, self._plain_context), self._model)

    def modal_form(self) -> ModalForm:
        """The matrices B, H, W, V and J, and the basis ℰ(t)."""
        require_continuous(self._model.base, "modal_form()")
        function = self._model.rational("modal_form()")
        return ModalForm(self._expansion(function))

    def fundamental(self, order: int = 0) -> sympy.Expr:
        """A derivative of the fundamental solution, or for a negative order the transient part of an integral."""
        require_continuous(self._model.base, "fundamental()")
        order = limits.DEGREE.count(order, "the order", least=-limits.DEGREE.most)
        transform = Transform.of(fundamental(self._model.over_denominator, order))
        return Signal(exact_signal(transform, self._model.context)).expr

    def response_parts(self, gamma: int) -> ResponseParts:
        """The transient, forced and impulsive parts of the response to `singularity(gamma)`."""
        require_continuous(self._model.base, "response_parts()")
        term = self._model.single_term("response_parts()")
        gamma = limits.DEGREE.count(gamma, "gamma", least=-limits.DEGREE.most)
        return theorem_2(term, gamma, self._model.context)

    def response(
        self,
        u: SignalLike | None,
        initial: Expressions = None,
        *,
        until: Expression | None = None,
        assume: Assume = None,
    ) -> AnyResponse:
        """The response to an input, from the values y(0⁻), y′(0⁻), … in `initial`.

        In discrete time `initial` holds y[-1], y[-2], ….

        >>> import symresp as sr
        >>> sr.tf("1/(s^2+4)").response("sin 2t", initial=[1, 0])
        (1 - 1/4 t) cos(2t) + 1/8 sin(2t)
        """
        scope = read_assumptions(assume, self._scope())
        source = Input.read(u, scope)
        before = responses.read_initial(self._model, initial, scope)
        end = read_until(until, scope)
        return cast(AnyResponse, wrapped(responses.response(self._model, source, before, end, scope)))

    def impulse(self, initial: Expressions = None, *, until: Expression | None = None) -> AnyResponse:
        """The response to δ(t), or to the unit sample."""
        return self.response("impulse", initial, until=until)

    def step(self, initial: Expressions = None, *, until: Expression | None = None) -> AnyResponse:
        """The response to the unit step."""
        return self.response("step", initial, until=until)

    def ramp(self, initial: Expressions = None, *, until: Expression | None = None) -> AnyResponse:
        """The response to the ramp t, or n·dt."""
        return self.response("ramp", initial, until=until)

    def jumps(
        self,
        u: SignalLike | None = None,
        initial: Expressions = None,
        *,
        after: Expressions = None,
        transform: TransformLike | None = None,
        at: Expression = 0,
    ) -> Jumps:
        """The values of y and its derivatives below the system's order, around t = 0 or the time `at`.

        Give the input as `u` or by its `transform`, which need not be rational. Give the values at 0⁻ as
        `initial`, or those at 0⁺ as `after`.

        >>> import symresp as sr
        >>> sr.tf("s/(s+2)").jumps("δ(t)", [1]).after
        (-1,)
        """
        if (u is not None and transform is not None) or (initial is not None and after is not None):
            raise InvalidError("give either u or transform, and either initial or after")
        require_continuous(self._model.base, "jumps()")
        scope = self._scope()
        source = Input.read(u, scope)
        time = read_time(at, scope)
        values = responses.read_initial(self._model, initial if after is None else after, scope)
        problem = responses.JumpProblem(self._model, source, transform, values, are_after=after is not None)
        return Jumps(problem.table_at(time, scope))

    def __call__(self, s0: Expression) -> sympy.Expr:
        """The exact value at a point, which may be complex or have symbols.

        >>> import symresp as sr
        >>> sr.tf("(s+2)/(s^2+s+4)")("2j")
        1 - I
        """
        scope = self._scope()
        return self._value_at(read_scalar(s0, scope), scope)

    def _value_at(self, point: Scalar, scope: Scope) -> sympy.Expr:
        value = value_at(self._model.transform, point, scope.sign)
        if value is None:
            variable = self._model.base.frequency.name
            raise UndefinedError(f"the gain is infinite at {variable} = {describe(point)}, where the system has a pole")
        return sympy_scalar(value, scope.context)

    def dcgain(self) -> sympy.Expr:
        """The gain for a constant input: G(0), or G(1) in discrete time. Stability is not tested."""
        return self._value_at(self._model.base.constant_pole, self._scope())

    def frequency_response(self, w: Expression | None = None) -> FrequencyResponse:
        """The response G(jω). The frequency, in radians per unit of time, is a number or a symbol (omega).

        >>> import symresp as sr
        >>> sr.tf("1/(s+1)^3").frequency_response().phase
        -3*atan(omega)
        """
        return FrequencyResponse(frequency_response(self._model, w))

    def stability(self) -> Stability:
        """Routh's table of the denominator, and the exact condition on the parameters for every mode to decay.

        >>> import symresp as sr
        >>> sr.feedback("K/(s(s+1)(s+2))").stability().condition
        (0 < K) & (K < 6)
        """
        return Stability(ExactStability(self._model))

    def cancel(self) -> TransferFunction:
        """The transfer function with common factors cancelled."""
        transform = self._model.transform
        top = DelaySum((delay, function.reduced) for delay, function in transform.top)
        bottom = DelaySum((delay, function.reduced) for delay, function in transform.bottom)
        return TransferFunction(exact_system(Transform(top, bottom), self._model.context))

    def subs(self, /, *values: Substitution, **named: Expression) -> TransferFunction:
        """Give parameters values, or expressions in others."""
        scope = self._scope()
        change = substitution(values, named, scope)
        return TransferFunction(exact_system(self._model.transform.map(change), scope.context))

    def _combined(self, other: SystemLike, operation: Callable[[Transform, Transform], Transform]) -> TransferFunction:
        scope = self._scope()
        transform = operation(self._model.transform, read_block(other, scope))
        return TransferFunction(exact_system(transform, scope.context))

    def __mul__(self, other: SystemLike) -> TransferFunction:
        return self._combined(other, operator.mul)

    def __add__(self, other: SystemLike) -> TransferFunction:
        return self._combined(other, operator.add)

    def __sub__(self, other: SystemLike) -> TransferFunction:
        return self._combined(other, operator.sub)

    def __truediv__(self, other: SystemLike) -> TransferFunction:
        return self._combined(other, operator.truediv)

    __rmul__ = __mul__
    __radd__ = __add__

    def __rsub__(self, other: SystemLike) -> TransferFunction:
        return self._combined(other, lambda own, given: given - own)

    def __rtruediv__(self, other: SystemLike) -> TransferFunction:
        return self._combined(other, lambda own, given: given / own)

    def __neg__(self) -> TransferFunction:
        return TransferFunction(exact_system(-self._model.transform, self._model.context))

    def __pow__(self, exponent: int) -> TransferFunction:
        power = limits.DEGREE.count(exponent, "a power", least=-limits.DEGREE.most)
        return TransferFunction(exact_system(self._model.transform**power, self._model.context))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, TransferFunction):
            return NotImplemented
        own, given = self._model, model_of(other)
        return own.base.runs_like(given.base) and not (own.transform - given.transform).top

    def __hash__(self) -> int:
        first = self._model.transform.undelayed
        return hash(first.relative_degree if first else None)
