"""The JSON of forward transforms, frequency responses and tests of stability. Each is derived again when read."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from symresp.errors import InvalidError, SymrespError
from symresp.export.exact_data import ExactReader, context_data, scalar_text, transform_text
from symresp.export.stored_kind import Data, stored_kind
from symresp.model.forward import ForwardTransform
from symresp.model.system import ExactSystem
from symresp.model.wrapper import model_of
from symresp.printing.style import Style
from symresp.printing.values.numerals import Numerals
from symresp.printing.writers.text import to_explicit
from symresp.reading.causality import exact_signal, exact_system
from symresp.signals.endless import PeriodicSteadyState, has_unsolved_modes
from symresp.syntax.tree import Node
from symresp.systems.convergence import bound_trees
from symresp.systems.frequency.exact import response_at
from symresp.systems.frequency.response import FrequencyResponse
from symresp.systems.laplace import TransformResult, transform_result
from symresp.systems.stability import ExactStability, Stability


def write_system(system: ExactSystem) -> Data:
    """The keys from which a system is restored."""
    return {"transform": transform_text(system.transform, system.base), **context_data(system.context)}


def read_system(data: Mapping[str, object], reader: ExactReader) -> ExactSystem:
    """Restore a system from its keys."""
    return exact_system(reader.transform(data["transform"]), reader.context)


def write_forward(result: TransformResult) -> Data:
    """The keys of a forward transform."""
    y = model_of(result).signal
    bounds = bound_trees(y, Numerals())
    return {
        "transform": transform_text(y.transform, y.base, "tidy"),
        **context_data(y.context),
        "until": None if y.until is None else scalar_text(y.until),
        "bounds": None if bounds is None else list(map(to_explicit, bounds)),
    }


def read_forward(data: Mapping[str, object]) -> TransformResult:
    """Restore a forward transform from its keys."""
    reader = ExactReader(data)
    transform = reader.transform(data["transform"])
    until = None if data["until"] is None else reader.scalar(data["until"])
    return transform_result(ForwardTransform(exact_signal(transform, reader.context, until)))


def _formula(write: Callable[[Numerals], Node]) -> str | None:
    """None where there is no closed form."""
    try:
        return to_explicit(write(Numerals()))
    except SymrespError:
        return None


def write_frequency(result: FrequencyResponse) -> Data:
    """The keys of a frequency response."""
    response = model_of(result)
    return {
        **write_system(response.system),
        "frequency": scalar_text(response.frequency),
        "magnitude": _formula(response.magnitude_tree),
        "phase": _formula(response.phase_tree),
        "real": to_explicit(response.part_tree(False, Numerals())),
        "imag": to_explicit(response.part_tree(True, Numerals())),
    }


def read_frequency(data: Mapping[str, object]) -> FrequencyResponse:
    """Restore a frequency response from its keys."""
    reader = ExactReader(data)
    frequency = reader.scalar(data["frequency"])
    return FrequencyResponse(response_at(read_system(data, reader), frequency))


def write_stability(result: Stability) -> Data:
    """The keys of a test of stability."""
    model = model_of(result)
    return {
        **write_system(model.system),
        "stable": model.verdict,
        "condition": to_explicit(model.condition_tree(Numerals())) if model.verdict is None else None,
        "routh": [list(map(scalar_text, row.entries)) for row in model.table],
    }


def read_stability(data: Mapping[str, object]) -> Stability:
    """Restore a test of stability from its keys."""
    return Stability(ExactStability(read_system(data, ExactReader(data))))


def _write_steady_state(result: PeriodicSteadyState, style: Style) -> Data:
    y = model_of(result)
    return {"transform": transform_text(y.transform, y.base, "tidy"), **context_data(y.context)}


def _read_steady_state(data: Mapping[str, object]) -> PeriodicSteadyState:
    reader = ExactReader(data)
    y = exact_signal(reader.transform(data["transform"]), reader.context)
    if not has_unsolved_modes(y):
        raise InvalidError("the JSON result is damaged: its transform is not that of such a steady state")
    return PeriodicSteadyState(y)


STEADY_STATE = stored_kind("steady-state", PeriodicSteadyState, _write_steady_state, _read_steady_state)
