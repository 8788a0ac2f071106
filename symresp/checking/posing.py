"""From a value, such as a signal, a matrix or a condition, to the question that its answers are judged by."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from symresp.checking.other_questions import MatrixQuestion
from symresp.checking.quantities import ValueQuestion
from symresp.checking.question import Question
from symresp.checking.regions import EVERYWHERE, NOWHERE, RegionQuestion, region_of
from symresp.checking.signal_question import SignalQuestion
from symresp.checking.unknowns import SolvedUnknowns, Unknowns
from symresp.equations.solutions import ExactGeneral, OpenUnknown
from symresp.errors import InvalidError, WrongTypeError
from symresp.model.discrete import DISCRETE
from symresp.model.signal import ExactSignal
from symresp.model.system import ExactSystem
from symresp.model.wrapper import Wrapper, model_of
from symresp.parsing.formulas import parse_constant
from symresp.parsing.kinds import kind_of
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
from symresp.systems.stability import ExactStability
from symresp.systems.state_results import StateResponse, named_signals

if TYPE_CHECKING:
    import sympy

KINDS = ("signal", "transform", "partial-fractions", "initial-values", "general", "particular")


def require_kind(kind: str | None) -> None:
    """Refuse an unknown kind of answer."""
    if kind not in (None, *KINDS):
        raise InvalidError(f"kind must be one of {', '.join(KINDS)}, not {kind!r}")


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


def matrix_question(rows: list[list[ExactSignal]], kind: str | None, assume: Assume) -> Question:
    """For a matrix of signals, such as exp(At)."""
    if kind not in (None, "signal", "transform"):
        raise InvalidError(f"the answer for a matrix is a signal or a transform, not of the kind {kind}")
    return MatrixQuestion(rows, None if kind is None else kind == "transform", assume)


def _signals_in(matrix: sympy.Matrix, assume: Assume) -> list[list[ExactSignal]]:
    """A matrix with n and without t holds sequences."""
    scope = read_assumptions(assume, Scope())
    if {"n", "t"} & set(map(str, matrix.free_symbols)) == {"n"}:
        scope.adopt(DISCRETE)
    return [[read_signal(entry, Scope(scope.context)) for entry in row] for row in matrix.tolist()]


def _unknowns(result: object, asked: list[str] | None = None) -> Unknowns:
    if isinstance(result, StateResponse):
        result = named_signals(result)
        asked = [name for name in result if name.startswith("y")] or None
    results = result if isinstance(result, Mapping) else {"y": result}
    if not results:
        raise WrongTypeError("there is no result to check an answer against")
    models = [model_of(x) if isinstance(x, Wrapper) else None for x in results.values()]
    held = [model for model in models if isinstance(model, ExactGeneral | OpenUnknown)]
    if not held:
        return Unknowns({str(name): _exact_signal(x) for name, x in results.items()}, asked)
    if len(held) < len(models) or any(model.solutions is not held[0].solutions for model in held):
        raise InvalidError("these are not the solutions of one problem; check them one by one")
    return SolvedUnknowns(held[0].solutions, [model.unknown for model in held])


def stability_question(model: ExactStability, assume: Assume) -> Question:
    """For the region of the parameters in which a system is stable."""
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


def question_of(value: object, kind: str | None, assume: Assume = None, asked: list[str] | None = None) -> Question:
    """For a signal or its transform, several by name of which some are `asked` for, or a value in SymPy."""
    if kind is None and (of_sympy := _sympy_question(value, assume)):
        return of_sympy
    if bridge.is_sympy_matrix(value):
        return matrix_question(_signals_in(value, assume), kind, assume)
    if isinstance(value, str) and kind == "partial-fractions":
        value = rational_function(value)
    return SignalQuestion(_unknowns(value, asked), kind, assume)
