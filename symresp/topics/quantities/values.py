"""The quantities of a value that has no problem behind it: a signal, a transform, a matrix, a number or a condition."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from math import isfinite
from typing import TYPE_CHECKING

from flint import fmpq

from symresp.checking.claims.names import Quantities
from symresp.checking.comparing.numbers import TrueNumber
from symresp.checking.families.unknowns import SolvedUnknowns, Unknowns
from symresp.checking.quantities.numbers import NumberQuantity
from symresp.checking.quantities.regions import NOWHERE, RegionQuantity, region_of
from symresp.checking.quantities.vectors import Matrix
from symresp.equations.solutions import ExactGeneral, OpenUnknown
from symresp.errors import InvalidError, WrongTypeError
from symresp.model.context import Context
from symresp.model.discrete import DISCRETE
from symresp.model.signal import ExactSignal
from symresp.model.system import ExactSystem
from symresp.model.wrapper import Wrapper, model_of
from symresp.parsing.claims.nodes import Domain
from symresp.parsing.formulas import parse_constant
from symresp.parsing.kinds import kind_of
from symresp.printing.writers.text import to_text
from symresp.reading.arguments import Assume
from symresp.reading.assumptions import read_assumptions
from symresp.reading.causality import exact_signal
from symresp.reading.scope import Scope
from symresp.reading.transforms import read_transform
from symresp.signals.closed_form import read_signal
from symresp.syntax import bridge, tree
from symresp.systems.builders import rational_function
from symresp.systems.state_results import StateResponse, TransferMatrix, named_signals
from symresp.systems.transfer import TransferFunction
from symresp.topics.quantities.roots import define_transition
from symresp.topics.quantities.signals import SignalNames

if TYPE_CHECKING:
    import sympy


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


def of_matrix(rows: list[list[ExactSignal]], kind: str | None, assume: Assume, is_transfer: bool = False) -> Quantities:
    """For a transition matrix such as exp(At), or with `is_transfer` for a matrix of transfer functions."""
    if kind not in (None, "signal", "transform"):
        raise InvalidError(f"the answer for a matrix is a signal or a transform, not of the kind {kind}")
    in_frequency = is_transfer if kind is None else kind == "transform"
    matrix = Matrix("the transfer matrix" if is_transfer else "the matrix", rows, is_transfer)
    context = read_assumptions(assume, Scope(*(y.context for row in rows for y in row))).context
    known = Quantities(context, matrix, [[matrix.transformed(in_frequency).name]], takes_lists=True)
    known.default = Domain.FREQUENCY if in_frequency else Domain.TIME
    known.parameters = frozenset().union(*(y.parameters for row in rows for y in row))
    known.define("G H" if is_transfer else "Phi", lambda: matrix, Domain.FREQUENCY if is_transfer else Domain.TIME)
    if not is_transfer and len(rows) == len(rows[0]):
        define_transition(known, matrix)
    return known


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


def of_region(holds: RegionQuantity, context: Context, yes: str, no: str) -> Quantities:
    """For where something holds. `yes` and `no` are the words for that it does, and that it does not."""
    known = Quantities(context, holds, default=Domain.NEITHER)
    known.describe(f"{yes}, always, yes", lambda: holds)
    known.describe(f"{no}, never, no, false", lambda: replace(holds, is_denied=True))
    return known


STABLE = "stable, asymptotically stable, BIBO stable, always stable, it is stable, system is stable, that is"
UNSTABLE = "unstable, not stable, never stable, always unstable, it is unstable, system is unstable"


def of_number(number: NumberQuantity, context: Context) -> Quantities:
    """For one number, which the answer may call by any name."""
    return Quantities(context, number, default=Domain.NEITHER, takes_any_label=True)


def _is_sympy_constant(value: sympy.Basic) -> bool:
    is_scalar = value.is_Boolean or value.is_Relational or isinstance(value, bridge.sympy().Expr)
    return bool(is_scalar) and {"s", "t", "z"}.isdisjoint(map(str, value.free_symbols))


def _of_constant(result: object, assume: Assume) -> Quantities | None:
    """For a condition, or a value such as a gain, that a result gave as SymPy or as a float."""
    scope = read_assumptions(assume, Scope())
    if isinstance(result, float) or type(result).__name__ in ("mpf", "float32"):
        if not isfinite(value := float(result)):  # type: ignore[arg-type]
            raise InvalidError(f"an answer cannot be checked against {value}")
        number = NumberQuantity.near("the value", fmpq(*value.as_integer_ratio()))
    elif not bridge.is_sympy(result) or bridge.is_sympy_matrix(result):
        return None
    elif result is bridge.sympy().false:
        return of_region(
            RegionQuantity("the condition", NOWHERE, "that it never holds", "true"), scope.context, STABLE, UNSTABLE
        )
    elif not _is_sympy_constant(result):
        return None
    else:
        node = scope.tree(result, parse_constant)
        scope.parameters |= tree.names(node)
        if tree.is_inequality(node):
            holds = RegionQuantity("the condition", region_of(node, scope), to_text(node), "true")
            return of_region(holds, scope.context, STABLE, UNSTABLE)
        number = NumberQuantity("the value", TrueNumber(node))
    return of_number(replace(number, as_signal=lambda: _of_signals(result, None, assume).subject), scope.context)


def _of_signals(value: object, kind: str | None, assume: Assume, asked: list[str] | None = None) -> Quantities:
    unknowns = _unknowns(value, asked)
    name, *others = unknowns.truths
    split = unknowns.truths[name].signal.split
    own = split.origin.name if split and split.origin else ""
    if own and not others and not isinstance(value, Mapping) and type(unknowns) is Unknowns:
        unknowns = Unknowns({own: unknowns.truths[name].signal})
    is_named = bool(own or others) or isinstance(value, Mapping) or isinstance(unknowns, SolvedUnknowns)
    known = SignalNames(unknowns, kind, assume, is_named).finished()
    if isinstance(value, TransferFunction) and kind is None and not is_named:
        known.asked = [*known.asked, [known.subject.transformed(True).name]]
    return known


def of_value(
    value: object, kind: str | None = None, assume: Assume = None, asked: list[str] | None = None
) -> Quantities:
    """For a signal or its transform, several by name of which some are `asked` for, a matrix, or a constant."""
    if kind is None and (known := _of_constant(value, assume)) is not None:
        return known
    if bridge.is_sympy_matrix(value):
        is_transfer = bool({"s", "z"} & set(map(str, value.free_symbols)))
        rows = [list(map(_exact_signal, row)) for row in value.tolist()] if is_transfer else _signals_in(value, assume)
        return of_matrix(rows, kind, assume, is_transfer)
    if isinstance(value, TransferMatrix):
        return of_matrix([list(map(_exact_signal, row)) for row in model_of(value)], kind, assume, is_transfer=True)
    if isinstance(value, str) and kind == "partial-fractions":
        value = rational_function(value)
    return _of_signals(value, kind, assume, asked)
