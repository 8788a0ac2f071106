"""One unknown of a set of solutions, as users hold it: a response, a general solution, or one to an open input."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, NoReturn, TypeAlias

from symresp.caching import cached_property
from symresp.equations.formulas import SolutionFormula
from symresp.equations.regions import regions_of
from symresp.equations.solution_set import SolutionSet
from symresp.errors import InvalidError
from symresp.model.context import Context
from symresp.model.signal import ExactSignal
from symresp.model.transform import Transform
from symresp.model.wrapper import Wrapper, model_of
from symresp.printing.display import Shown, Statement
from symresp.printing.results.cases import Cases, CaseTable, HasCases
from symresp.printing.style import EXACT, Style
from symresp.printing.sympy_forms import sympy_of
from symresp.printing.values.scalar_trees import condition_tree
from symresp.reading.arguments import Expression, SignalLike, Substitution
from symresp.reading.inputs import STANDARD_INPUTS
from symresp.reading.scope import Scope
from symresp.reading.substitution import given_values, substitution
from symresp.signals.closed_form import ClosedForm, Own, read_signal
from symresp.signals.factories import singularity
from symresp.signals.sequence import Sequence
from symresp.signals.signal import Signal, wrapped
from symresp.syntax import tree
from symresp.syntax.names import resolve

if TYPE_CHECKING:
    import sympy

Solution: TypeAlias = "Signal | Sequence | OpenResponse"


@dataclass(frozen=True, eq=False, kw_only=True)
class ExactGeneral(ExactSignal):
    """The signal that has the constants as parameters, and the set that it is one unknown of."""

    solutions: SolutionSet
    unknown: str

    def __reduce__(self) -> tuple[Callable[..., ExactSignal], tuple[object, ...]]:
        return _exact_general, (self.solutions, self.unknown)


@dataclass(frozen=True, eq=False)
class OpenUnknown:
    """One unknown of a set of solutions that has open inputs."""

    solutions: SolutionSet
    unknown: str

    @property
    def context(self) -> Context:
        """The context of the formula. It lists every name that subs() accepts."""
        context = self.solutions.family_context
        return replace(context, names=context.names | set(self.solutions.kernels))

    @property
    def signals(self) -> tuple[object, ...]:
        """The signals that make up the formula, in a form that can be compared."""
        solutions, unknown = self.solutions, self.unknown

        def signal(transform: Transform) -> Signal:
            return Signal(solutions.signal(transform))

        closed = result_of(replace(solutions, kernels={}, boundary_terms=()), unknown)
        kernels = {(name, signal(vector[unknown])) for name, vector in solutions.kernels.items()}
        boundary = {(x.input, x.time, signal(x.kernel), signal(x.shape[unknown])) for x in solutions.boundary_terms}
        return closed, frozenset(kernels), frozenset(boundary)

    def refusal(self, wanted: str) -> InvalidError:
        """The error for a request that needs a signal, made while inputs are still open."""
        name = next(iter(self.solutions.kernels))
        return InvalidError(
            f"{wanted} needs the input {name}; give it with subs() or --set, or add {name} = … to the problem"
        )


def result_of(solutions: SolutionSet, unknown: str) -> Solution:
    """The public object for one unknown."""
    if solutions.kernels:
        return OpenResponse(OpenUnknown(solutions, unknown))
    if solutions.is_general:
        return _general(_exact_general(solutions, unknown))
    return wrapped(solutions.signal(solutions.member[unknown]))


def _general(y: ExactGeneral) -> GeneralSolution | GeneralSequence:
    return GeneralSequence(y) if y.base.is_discrete else GeneralSolution(y)


def _exact_general(solutions: SolutionSet, unknown: str) -> ExactGeneral:
    family = solutions.family
    y = solutions.signal(family.particular[unknown] + Transform.of(family.homogeneous(unknown)))
    return ExactGeneral(y.transform, y.known, y.context, y.until, y.forcing, solutions=solutions, unknown=unknown)


def _substituted(solutions: SolutionSet, given: Mapping[object, object]) -> SolutionSet:
    """Constants are those of the formula as it stands. If none is given, the modes are derived afresh."""
    by_name = {str(key).partition("(")[0]: value for key, value in given.items()}  # SymPy's f(t) is f
    values = {name: x for name, x in by_name.items() if resolve(name, solutions.kernels) not in solutions.kernels}
    constants = solutions.family.constants
    if any(resolve(name, constants) in constants for name in values):
        solutions = solutions.with_constants_as_parameters()
    for name in sorted(by_name.keys() - values.keys()):
        scope = Scope(solutions.context)
        signal = read_input(by_name[name], scope)
        solutions = solutions.with_input(resolve(name, solutions.kernels), signal, scope)
    if not values:
        return solutions
    scope = Scope(solutions.context)
    return solutions.map(substitution((values,), {}, scope), scope)


def read_input(value: object, scope: Scope) -> ExactSignal:
    """What is given for an open input: a signal, a function of time, or the name of a standard input."""
    if isinstance(value, str) and value.strip().lower() in STANDARD_INPUTS:
        value = singularity(STANDARD_INPUTS[value.strip().lower()])
    return read_signal(value, scope)


class _OfSolutionSet(Shown, HasCases[Own]):
    """What a general solution and a response to an open input share."""

    @property
    def _held(self) -> ExactGeneral | OpenUnknown:
        raise NotImplementedError

    def _own(self, solutions: SolutionSet) -> Own:
        """This unknown, taken from another set of solutions."""
        raise NotImplementedError

    def _formula(self, style: Style) -> SolutionFormula:
        return SolutionFormula(self._held.solutions, self._held.unknown, style)

    def _shown(self, style: Style) -> Statement:
        return self._formula(style).statement()

    def _expr(self) -> sympy.Expr:
        return sympy_of(self._formula(EXACT).node, self._held.context)

    @property
    def conditions(self) -> sympy.Basic:
        """The SymPy condition on the parameters under which the formula gives all solutions."""
        conditions = map(condition_tree, self._formula(EXACT).conditions)
        return sympy_of(tree.call("and", *conditions), self._held.context)

    @property
    def homogeneous(self) -> GeneralSolution | GeneralSequence:
        """The constants times their modes."""
        return _general(_exact_general(self._held.solutions.homogeneous(), self._held.unknown))

    def cases(self) -> Cases[Own]:
        """Disjoint (condition, solution) pairs, each with the modes of its own region of the parameters."""
        return Cases(self._case_table(), partial(sympy_of, context=self._held.context))

    def _case_table(self) -> CaseTable[Own]:
        rows = []
        for region in regions_of(self._held.solutions):
            rows.append((tuple(map(condition_tree, region.conditions)), self._own(region.solutions)))
        return CaseTable(rows)


class _WithConstants(_OfSolutionSet[Own], ClosedForm[Own]):
    """A signal or a sequence that has free constants."""

    @property
    def _held(self) -> ExactGeneral:
        assert isinstance(self._model, ExactGeneral)
        return self._model

    @cached_property
    def expr(self) -> sympy.Expr:
        """The exact SymPy expression, with a symbol for each constant."""
        return self._expr()

    @property
    def particular(self) -> Own:
        """The one solution that has no homogeneous part in it."""
        solutions = self._held.solutions
        return self._new(solutions.signal(solutions.family.particular[self._held.unknown]))

    def subs(self, /, *values: Substitution, **named: Expression) -> Own:
        """Give values to constants, as they stand in the formula, or to parameters, and derive the modes afresh."""
        return self._own(_substituted(self._held.solutions, given_values(values, named)))

    def _own(self, solutions: SolutionSet) -> Own:
        result = result_of(solutions, self._held.unknown)
        assert isinstance(result, ClosedForm)
        return self._new(model_of(result))


class GeneralSolution(_WithConstants[Signal], Signal):
    """A `Signal` with free constants: `homogeneous` plus `particular`.

    >>> import symresp as sr
    >>> y = sr.solve("y'' + 4y = 8", general=True)["y"]
    >>> y, y.subs(C1=1, C2=0)
    (C1 cos(2t) + C2 sin(2t) + 2, 2 + cos(2t))
    """

    def _new(self, y: ExactSignal) -> Signal:
        return GeneralSolution(y) if isinstance(y, ExactGeneral) else super()._new(y)


class GeneralSequence(_WithConstants[Sequence], Sequence):
    """The general solution of a difference equation, with constants that can be given values."""

    def _new(self, y: ExactSignal) -> Sequence:
        return GeneralSequence(y) if isinstance(y, ExactGeneral) else super()._new(y)


class OpenResponse(Wrapper[OpenUnknown], _OfSolutionSet["Solution"]):
    """A response with the convolution integrals of inputs that are left open. Giving those makes it a `Signal`.

    >>> import symresp as sr
    >>> y = sr.solve("y' + 2y = f(t), y(0) = 1")["y"]
    >>> y.subs(f=2)
    1
    """

    @property
    def _held(self) -> OpenUnknown:
        return self._model

    @cached_property
    def expr(self) -> sympy.Expr:
        """The exact SymPy expression, with an `Integral` for each input."""
        return self._expr()

    @property
    def particular(self) -> Solution:
        """The solution without its constants."""
        return result_of(self._model.solutions.particular(), self._model.unknown)

    def subs(self, /, *values: Substitution, **named: SignalLike) -> Solution:
        """Give an input a formula or a signal, or give values to parameters and constants."""
        return self._own(_substituted(self._model.solutions, given_values(values, named)))

    def _own(self, solutions: SolutionSet) -> Solution:
        return result_of(solutions, self._model.unknown)

    def __call__(self, t: object) -> NoReturn:
        raise self._model.refusal("a value")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, OpenResponse) and self._model.signals == model_of(other).signals

    def __hash__(self) -> int:
        return hash(self._model.signals)
