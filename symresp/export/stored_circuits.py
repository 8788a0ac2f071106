"""The JSON of a circuit's results. A signal and a network function are stored as any other, with their unit."""

from __future__ import annotations

from symresp.circuits.results import CircuitSignal, CircuitStateSpace, NetworkFunction, Phasor, StateJumps, Thevenin
from symresp.export import stored_signals
from symresp.export.exact_data import scalar_text
from symresp.export.stored_kind import Data
from symresp.export.stored_reports import write_jumps
from symresp.model.wrapper import model_of
from symresp.printing.style import Style
from symresp.scalars.properties import real_and_imaginary


def circuit_data(result: object, style: Style) -> Data:
    """The keys of one result, with its own kind."""
    if isinstance(result, CircuitSignal | NetworkFunction):
        kind = next(kind for kind in stored_signals.KINDS if isinstance(result, kind.result_type))
        return {"kind": kind.name, **kind.write(result, style), "unit": result.unit}
    if isinstance(result, Phasor):
        phasor = model_of(result)
        real, imaginary = map(scalar_text, real_and_imaginary(phasor.value))
        omega = scalar_text(phasor.excitation.omega)
        return {"kind": "phasor", "real": real, "imag": imaginary, "omega": omega, "unit": result.unit}
    if isinstance(result, Thevenin):
        parts = {"voltage": result.voltage, "impedance": result.impedance, "phasor": result.phasor}
        return {"kind": "thevenin", **{key: circuit_data(x, style) for key, x in parts.items() if x is not None}}
    if isinstance(result, CircuitStateSpace):
        matrices = model_of(result).matrices.items()
        entries = {name: [list(map(scalar_text, row)) for row in matrix] for name, matrix in matrices}
        return {"kind": "state-space", **entries, "states": list(result.states), "inputs": list(result.inputs)}
    if isinstance(result, StateJumps) and result:
        return {"kind": "jumps", **write_jumps(result.together)}
    return {}
