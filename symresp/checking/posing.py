"""From a problem, or from any result, to the question that its answers are judged by."""

from __future__ import annotations

from collections.abc import Mapping

from symresp.checking.other_questions import JumpsQuestion, MatrixQuestion
from symresp.checking.quantities import FrequencyQuestion, ValueQuestion
from symresp.checking.question import Question
from symresp.checking.regions import EVERYWHERE, NOWHERE, RegionQuestion, region_of
from symresp.checking.signal_question import SignalQuestion
from symresp.checking.unknowns import SolvedUnknowns, Unknowns
from symresp.equations.solutions import ExactGeneral, OpenUnknown
from symresp.equations.solving import Solutions, pick_unknown, solve
from symresp.errors import InvalidError, WrongTypeError
from symresp.model.discrete import DISCRETE
from symresp.model.jumps import JumpTable
from symresp.model.signal import ExactSignal
from symresp.model.system import ExactSystem
from symresp.model.wrapper import Wrapper, model_of
from symresp.parsing.formulas import parse_constant
from symresp.parsing.kinds import is_equation, kind_of
from symresp.printing.values.numerals import Numerals
from symresp.printing.writers.text import to_text
from symresp.reading.arguments import Assume
from symresp.reading.assumptions import read_assumptions
from symresp.reading.causality import exact_signal
from symresp.reading.scope import Scope
from symresp.reading.transforms import read_transform
from symresp.signals.closed_form import read_signal
from symresp.syntax import bridge, tree
from symresp.systems.builders import rational_function
from symresp.systems.expansions import PartialFractionForm
from symresp.systems.frequency.exact import ExactFrequencyResponse
from symresp.systems.laplace import ForwardTransform
from symresp.systems.matrices import ss
from symresp.systems.stability import ExactStability
from symresp.systems.state_results import StateResponse, named_signals
from symresp.systems.state_space import StateSpace, transition_signals

KINDS = ("signal", "transform", "partial-fractions", "initial-values", "general", "particular")


def _require_kind(kind: str | None) -> None:
    if kind not in (None, *KINDS):
        raise InvalidError(f"kind must be one of {', '.join(KINDS)}, not {kind!r}")


def _is_equations(problem: object) -> bool:
    if isinstance(problem, str):
        return is_equation(problem)
    return isinstance(problem, list | tuple) or (bridge.is_sympy(problem) and problem.is_Equality)


def _exact_signal(result: object) -> ExactSignal:
    """A signal, a function of time, or the inverse of a transform."""
    model = model_of(result) if isinstance(result, Wrapper) else None
    if isinstance(model, ExactSignal):
        return model
    if isinstance(model, ExactSystem):
        return exact_signal(model.transform, model.context)
    scope = Scope()
    if isinstance(result, str):
        is_in_time = kind_of(result).name == "signal"
        if kind_of(result).discrete:
            scope.adopt(DISCRETE)
    else:
        is_in_time = bridge.is_sympy(result) and "t" in map(str, result.free_symbols)
    if is_in_time:
        return read_signal(result, scope)
    return exact_signal(read_transform(result, scope), scope.context)


def _matrix_question(result: object, kind: str | None, assume: Assume) -> Question | None:
    """A state-space model, or its matrix A as text, stands for exp(At)."""
    if isinstance(result, str) and kind_of(result).name == "matrix":
        result = ss(result, assume=assume)
    if isinstance(result, StateSpace):
        rows = [list(map(model_of, row)) for row in transition_signals(model_of(result))]
    elif bridge.is_sympy_matrix(result):
        context = read_assumptions(assume, Scope()).context
        rows = [[read_signal(entry, Scope(context)) for entry in row] for row in result.tolist()]
    else:
        return None
    if kind not in (None, "signal", "transform"):
        raise InvalidError(f"the answer for a matrix is a signal or a transform, not of the kind {kind}")
    return MatrixQuestion(rows, None if kind is None else kind == "transform", assume)


def _unknowns(result: object) -> Unknowns:
    if isinstance(result, StateResponse):
        named = named_signals(result)
        outputs = [name for name in named if name.startswith("y")]
        return Unknowns({name: model_of(y) for name, y in named.items()}, outputs or None)
    results = result if isinstance(result, Mapping) else {"y": result}
    if not results:
        raise WrongTypeError("there is no result to check an answer against")
    models = [model_of(x) if isinstance(x, Wrapper) else None for x in results.values()]
    held = [model for model in models if isinstance(model, ExactGeneral | OpenUnknown)]
    if not held:
        return Unknowns({str(name): _exact_signal(x) for name, x in results.items()})
    if len(held) < len(models) or any(model.solutions is not held[0].solutions for model in held):
        raise InvalidError("these are not the solutions of one problem; check them one by one")
    return SolvedUnknowns(held[0].solutions, [model.unknown for model in held])


def _stability_question(model: ExactStability, assume: Assume) -> Question:
    context = read_assumptions(assume, Scope(model.context)).context
    if model.verdict is None:
        region = [[[condition] for condition in model.conditions or ()]]
        return RegionQuestion(region, context, to_text(model.condition_tree(Numerals())), "stable")
    if model.verdict:
        return RegionQuestion(EVERYWHERE, context, "that it is stable", "stable")
    return RegionQuestion(NOWHERE, context, "that it is not stable", "stable")


def _sympy_question(result: object, assume: Assume) -> Question | None:
    """For a condition, or a value such as a gain, that a result gave as SymPy."""
    if not bridge.is_sympy(result) or bridge.is_sympy_matrix(result):
        return None
    scope = read_assumptions(assume, Scope())
    if result is bridge.sympy().false:
        return RegionQuestion(NOWHERE, scope.context, "that it never holds", "true")
    if not (result.is_Boolean or result.is_Relational or isinstance(result, bridge.sympy().Expr)):
        return None
    if {"s", "t", "z"} & set(map(str, result.free_symbols)):
        return None
    node = scope.tree(result, parse_constant)
    scope.parameters |= tree.names(node)
    if tree.is_inequality(node):
        return RegionQuestion(region_of(node, scope), scope.context, to_text(node), "true")
    return ValueQuestion(node, scope.context, lambda: SignalQuestion(_unknowns(result), None, assume))


def question_of_solutions(
    result: Solutions,
    kind: str | None,
    assume: Assume = None,
    unknown: str | None = None,
    values: Mapping[str, str] | None = None,
) -> Question:
    """`values` are given to parameters and to open inputs."""
    _require_kind(kind)
    asked = None if unknown is None else [pick_unknown(list(result), unknown)]
    return SignalQuestion(SolvedUnknowns.of(model_of(result), asked, values or {}), kind, assume)


def question_of(problem: object, kind: str | None, assume: Assume = None, variable: str | None = None) -> Question:
    """`variable` is that of equations which leave it open."""
    _require_kind(kind)
    if _is_equations(problem):
        problem = solve(problem, assume=assume, variable=variable, general=kind in ("general", "particular"))
    if isinstance(problem, Solutions):
        return question_of_solutions(problem, kind, assume)
    if isinstance(problem, Mapping) and len(problem) == 1:
        (problem,) = problem.values()
    model = model_of(problem) if isinstance(problem, Wrapper) else None
    if isinstance(model, JumpTable):
        return JumpsQuestion(model)
    if isinstance(model, ExactStability):
        return _stability_question(model, assume)
    if isinstance(model, ExactFrequencyResponse):
        return FrequencyQuestion(model, read_assumptions(assume, Scope(model.context)).context)
    if isinstance(model, ForwardTransform):
        return SignalQuestion(Unknowns({"f": model.signal}), kind or "transform", assume)
    if kind is None and (of_sympy := _sympy_question(problem, assume)):
        return of_sympy
    if isinstance(problem, PartialFractionForm):
        kind = kind or "partial-fractions"
    if isinstance(problem, str) and kind == "partial-fractions":
        problem = rational_function(problem)
    return _matrix_question(problem, kind, assume) or SignalQuestion(_unknowns(problem), kind, assume)
